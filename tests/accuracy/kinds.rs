//! Random models of each kind that misleads solvers.

use fastrand::Rng;

use crate::exact::{self, Truth};
use crate::model::{INF, Model};

/// A model, its true outcome, and the least difference in the objective that matters near zero.
pub struct Case {
    pub model: Model,
    pub truth: Truth,
    pub resolution: f64,
}

fn solved(model: Model) -> Case {
    Case {
        truth: exact::solve(&model),
        model,
        resolution: 1e-9,
    }
}

fn whole(random: &mut Rng, least: i32, most: i32) -> f64 {
    random.i32(least..=most).into()
}

fn power_of_ten(random: &mut Rng, least: i32, most: i32) -> f64 {
    format!("1e{}", random.i32(least..=most)).parse().unwrap()
}

/// Rows in small numbers around a known point. Most are feasible, and many degenerate.
fn ordinary(random: &mut Rng, columns: usize, integers: usize) -> Model {
    let (mut model, mut point) = (Model::default(), Vec::new());
    for j in 0..columns + integers {
        let cost = whole(random, -6, 9);
        if j >= columns {
            model.integer(cost, 0.0, whole(random, 1, 2));
            point.push(whole(random, 0, 1));
        } else {
            let bounds = [
                (0.0, INF),
                (0.0, INF),
                (0.0, 9.0),
                (-7.0, 12.0),
                (-INF, INF),
            ];
            let (lower, upper) = bounds[random.usize(..bounds.len())];
            model.column(cost, lower, upper);
            point.push(whole(random, 0, 32) / 4.0);
        }
    }
    for _ in 0..random.usize(2..=columns + 1) {
        let terms = Vec::from_iter(
            (0..point.len()).map(|j| (j, whole(random, -5, 7) * f64::from(random.u8(..4) > 0))),
        );
        let level: f64 = terms.iter().map(|&(j, a)| a * point[j]).sum();
        let slack = whole(random, -1, 6);
        match random.u8(..5) {
            0 => model.row(level, terms, level),
            1 | 2 => model.row(level - slack, terms, INF),
            _ => model.row(-INF, terms, level + slack),
        }
    }
    model
}

/// An LP or a MIP that has an optimum.
fn bounded(random: &mut Rng) -> Model {
    let integers = 2 * random.usize(..2);
    loop {
        let columns = random.usize(2..=4);
        let model = ordinary(random, columns, integers);
        if matches!(exact::solve(&model), Truth::Optimal(_)) {
            return model;
        }
    }
}

/// Plants with a fixed cost meet one demand. With `m`, capacities are bounds, and it switches the plants.
pub fn fixed_charge(random: &mut Rng, plants: usize, m: Option<f64>) -> Model {
    let (mut model, mut supply, mut total) = (Model::default(), Vec::new(), 0.0);
    for _ in 0..plants {
        let capacity = whole(random, 8, 20);
        let open = model.integer(whole(random, 20, 90), 0.0, 1.0);
        let upper = if m.is_some() && random.bool() {
            capacity
        } else {
            INF
        };
        let made = model.column(whole(random, 1, 19) / 2.0, 0.0, upper);
        model.row(-INF, [(made, 1.0), (open, -m.unwrap_or(capacity))], 0.0);
        supply.push((made, 1.0));
        total += capacity;
    }
    model.row((total * (0.2 + 0.6 * random.f64())).round(), supply, INF);
    model
}

/// Jobs on one machine: their durations, weights and release times.
pub fn schedule(jobs: &[[f64; 3]], m: f64) -> Model {
    let mut model = Model::default();
    for &[_, weight, release] in jobs {
        model.column(weight, release, INF);
    }
    for first in 0..jobs.len() {
        for second in first + 1..jobs.len() {
            let before = model.integer(0.0, 0.0, 1.0);
            model.row(
                jobs[first][0] - m,
                [(second, 1.0), (first, -1.0), (before, -m)],
                INF,
            );
            model.row(
                jobs[second][0],
                [(first, 1.0), (second, -1.0), (before, m)],
                INF,
            );
        }
    }
    model
}

/// A random schedule, and the best cost over all orders.
pub fn jobs(random: &mut Rng, count: usize, m: f64) -> Case {
    fn best(waiting: &[[f64; 3]], now: f64) -> f64 {
        let costs = waiting
            .iter()
            .enumerate()
            .map(|(job, &[duration, weight, release])| {
                let rest = [&waiting[..job], &waiting[job + 1..]].concat();
                weight * now.max(release) + best(&rest, now.max(release) + duration)
            });
        costs.reduce(f64::min).unwrap_or(0.0)
    }
    let jobs = Vec::from_iter((0..count).map(|_| {
        [
            whole(random, 1, 9),
            whole(random, 1, 9),
            whole(random, 0, 9),
        ]
    }));
    Case {
        model: schedule(&jobs, m),
        truth: Truth::Optimal(best(&jobs, 0.0)),
        resolution: 1e-9,
    }
}

/// Gives every open side of a column a far bound.
fn widen(random: &mut Rng, model: &mut Model) {
    let far = power_of_ten(random, 9, 19);
    for column in &mut model.columns {
        (column.lower, column.upper) = (column.lower.max(-far), column.upper.min(far));
    }
}

pub fn wide_bounds(random: &mut Rng) -> Case {
    let mut model = bounded(random);
    if random.bool() {
        // Along this row the optimum reaches to the far bounds, though it need not go there.
        let terms = [model.column(1.0, -INF, INF), model.column(1.0, -INF, INF)];
        model.row(3.3, terms.map(|j| (j, 1.0)), 3.3);
        model.row(1.0, [(terms[0], 1.0), (terms[1], -1.0), (0, 1.0)], INF);
    }
    widen(random, &mut model);
    let far = power_of_ten(random, 9, 19);
    (model.rows[0].lower, model.rows[0].upper) =
        (model.rows[0].lower.max(-far), model.rows[0].upper.min(far));
    solved(model)
}

pub fn needed_far_bounds(random: &mut Rng) -> Case {
    let mut model = ordinary(random, 3, 0);
    let far = power_of_ten(random, 8, 9);
    (model.columns.iter_mut()).for_each(|column| {
        (column.lower, column.upper) = (column.lower.max(-far), column.upper.min(far))
    });
    solved(model)
}

pub fn big_m_schedule(random: &mut Rng) -> Case {
    let (count, m) = (random.usize(3..=5), power_of_ten(random, 5, 15));
    jobs(random, count, m)
}

pub fn big_m_switch(random: &mut Rng) -> Case {
    let m = power_of_ten(random, 6, 18);
    let mut model = if random.bool() {
        fixed_charge(random, 4, Some(m))
    } else {
        ordinary(random, 3, 0)
    };
    if !model.columns[0].is_integer {
        // Each inequality holds unless it is bought off.
        let m = m.min(1e15);
        for row in 0..model.rows.len() {
            let sign =
                f64::from(model.rows[row].upper == INF) - f64::from(model.rows[row].lower == -INF);
            let switch = model.integer(whole(random, 1, 30), 0.0, 1.0);
            model.rows[row]
                .terms
                .extend((sign != 0.0).then_some((switch, sign * m)));
        }
        (model.columns.iter_mut()).for_each(|column| {
            (column.lower, column.upper) = (column.lower.max(-20.0), column.upper.min(30.0))
        });
    }
    solved(model)
}

/// Lets each row fall short, at a price.
fn penalise(random: &mut Rng, model: &mut Model, rows: std::ops::Range<usize>) {
    let penalty = power_of_ten(random, 7, 15);
    for row in rows {
        let short = model.column(penalty, 0.0, INF);
        let sign = if model.rows[row].lower.is_finite() {
            1.0
        } else {
            -1.0
        };
        model.rows[row].terms.push((short, sign));
    }
}

pub fn penalty(random: &mut Rng) -> Case {
    let is_plants = random.bool();
    let mut model = if is_plants {
        fixed_charge(random, 4, None)
    } else {
        bounded(random)
    };
    let rows = model.rows.len();
    if is_plants && random.u8(..4) == 0 {
        model.rows[rows - 1].lower = 75.0;
    }
    penalise(
        random,
        &mut model,
        if is_plants { rows - 1..rows } else { 0..rows },
    );
    solved(model)
}

pub fn small_costs(random: &mut Rng) -> Case {
    let mut model = if random.bool() {
        fixed_charge(random, 5, None)
    } else {
        bounded(random)
    };
    let factor = power_of_ten(random, -13, -4);
    model.scale_objective(factor);
    Case {
        resolution: 1e-9 * factor,
        ..solved(model)
    }
}

pub fn mixed_costs(random: &mut Rng) -> Case {
    let mut model = bounded(random);
    (model.columns.iter_mut()).for_each(|column| column.cost *= power_of_ten(random, -9, 6));
    Case {
        resolution: 1e-15,
        ..solved(model)
    }
}

/// A square system in free integers. Its one solution is large, and whole or not.
pub fn large_integers(random: &mut Rng) -> Case {
    let (size, reach) = (random.usize(2..=3), power_of_ten(random, 6, 11));
    let point = Vec::from_iter((0..size).map(|_| (reach * (0.1 + random.f64())).round()));
    let mut model = Model::default();
    for _ in 0..size {
        model.integer(whole(random, 1, 5), 0.0, INF);
    }
    let miss = f64::from(random.u8(..4) == 0);
    for _ in 0..size {
        let terms = Vec::from_iter((0..size).map(|j| (j, whole(random, 1, 99))));
        let level = miss + terms.iter().map(|&(j, a)| a * point[j]).sum::<f64>();
        model.row(level, terms, level);
    }
    let system = model.rows.iter().map(|row| {
        row.terms
            .iter()
            .map(|term| term.1)
            .chain([row.lower])
            .map(exact::exact)
            .collect()
    });
    let Some(x) = exact::gauss(system.collect()) else {
        return large_integers(random);
    };
    let truth = match x.iter().all(|level| level.is_integer()) {
        true => Truth::Optimal(exact::rounded(&exact::objective(&model, &x))),
        false => Truth::Infeasible,
    };
    Case {
        model,
        truth,
        resolution: 1e-9,
    }
}

/// A knapsack whose weights differ only in their last digits.
pub fn large_weights(random: &mut Rng) -> Case {
    let (mut model, base) = (Model::default(), power_of_ten(random, 6, 13));
    let items = Vec::from_iter((0..6).map(|_| {
        (
            model.integer(-whole(random, 10, 30), 0.0, 1.0),
            base + whole(random, 0, 20),
        )
    }));
    model.row(-INF, items, 3.0 * base + whole(random, 10, 30));
    solved(model)
}

/// Equations in free integers, of which a sum has a divisor that its side lacks.
pub fn no_whole_solution(random: &mut Rng) -> Case {
    let (mut model, divisor) = (Model::default(), whole(random, 2, 7));
    let (count, lower) = (random.usize(4..=7), if random.bool() { 0.0 } else { -INF });
    for _ in 0..count {
        model.integer(whole(random, 0, 2), lower, INF);
    }
    let mut last = Vec::from_iter((0..count).map(|j| (j, divisor * whole(random, -3, 3))));
    let mut side = divisor * whole(random, -9, 9) + 1.0;
    for _ in 0..random.usize(0..=2) {
        let (terms, level) = (
            Vec::from_iter((0..count).map(|j| (j, whole(random, -9, 9)))),
            whole(random, -30, 30),
        );
        last.iter_mut()
            .zip(&terms)
            .for_each(|(sum, term)| sum.1 -= term.1);
        side -= level;
        model.row(level, terms, level);
    }
    if random.bool() {
        model.row(side, last, side);
    } else {
        model.row(side, last.clone(), INF);
        model.row(-INF, last, side);
    }
    Case {
        model,
        truth: Truth::Infeasible,
        resolution: 0.0,
    }
}

/// Changes the units of the rows and the continuous columns, which leaves the optimum as it is.
pub fn change_units(random: &mut Rng, model: &mut Model) {
    let (of_rows, of_columns) = [(9, 0), (0, 9), (9, 9), (4, 4)][random.usize(..4)];
    let units = Vec::from_iter((model.columns.iter()).map(|column| {
        if column.is_integer {
            1.0
        } else {
            power_of_ten(random, -of_columns, of_columns)
        }
    }));
    for (column, unit) in model.columns.iter_mut().zip(&units) {
        (column.cost, column.lower, column.upper) =
            (column.cost * unit, column.lower / unit, column.upper / unit);
    }
    (model.products.iter_mut()).for_each(|(i, j, q)| *q *= units[*i] * units[*j]);
    for row in &mut model.rows {
        let factor = power_of_ten(random, -of_rows, of_rows);
        (row.lower, row.upper) = (row.lower * factor, row.upper * factor);
        row.terms
            .iter_mut()
            .for_each(|(j, a)| *a *= factor * units[*j]);
    }
}

pub fn odd_units(random: &mut Rng) -> Case {
    let integers = 2 * random.usize(..2);
    let mut case = solved(ordinary(random, 4, integers));
    change_units(random, &mut case.model);
    case
}

/// A row beside a copy that is tilted a little, and crosses it at a point of ordinary size.
pub fn nearly_parallel(random: &mut Rng) -> Case {
    loop {
        let mut model = bounded(random);
        let (tilt, row) = (0.5f64.powi(random.i32(17..=40)), model.rows[0].clone());
        let side = if row.lower.is_finite() {
            row.lower
        } else {
            row.upper
        };
        let tilted = row
            .terms
            .iter()
            .map(|&(j, a)| (j, a + tilt * whole(random, -2, 2)));
        let (tilted, other) = (Vec::from_iter(tilted), side + tilt * whole(random, -8, 8));
        match random.u8(..3) {
            0 => model.row(other, tilted, other),
            1 => model.row(other, tilted, INF),
            _ => model.row(-INF, tilted, other),
        }
        // What is infeasible by so little is feasible within the tolerance.
        let case = solved(model);
        if case.truth != Truth::Infeasible {
            return case;
        }
    }
}

pub fn tiny_sides(random: &mut Rng) -> Case {
    let (mut model, factor) = (ordinary(random, 4, 0), 0.5f64.powi(random.i32(20..=40)));
    for row in &mut model.rows {
        (row.lower, row.upper) = (row.lower * factor, row.upper * factor);
    }
    if random.bool() {
        (model.columns.iter_mut()).for_each(|column| {
            (column.lower, column.upper) = (column.lower * factor, column.upper * factor)
        });
    }
    Case {
        resolution: 1e-9 * factor,
        ..solved(model)
    }
}

/// A demand so small that a tolerance would open no plant for it.
pub fn tiny_demand(random: &mut Rng) -> Case {
    let mut model = fixed_charge(random, 4, None);
    model.rows[4].lower = power_of_ten(random, -12, -5);
    solved(model)
}

fn convex(random: &mut Rng) -> Model {
    let mut model = ordinary(random, 2, 0);
    model.products = vec![
        (0, 0, whole(random, 2, 6)),
        (1, 1, whole(random, 2, 6)),
        (0, 1, whole(random, -3, 3)),
    ];
    model
}

pub fn quadratic(random: &mut Rng) -> Case {
    let mut model = convex(random);
    match random.u8(..4) {
        0 => widen(random, &mut model),
        1 => penalise(random, &mut model, 0..1),
        2 => {
            let factor = power_of_ten(random, -13, 12);
            model.scale_objective(factor);
            return Case {
                resolution: 1e-9 * factor,
                ..solved(model)
            };
        }
        _ => {
            let mut case = solved(model);
            change_units(random, &mut case.model);
            return case;
        }
    }
    solved(model)
}

/// Several of the troubles at once.
pub fn combined(random: &mut Rng) -> Case {
    let m = power_of_ten(random, 9, 15);
    let mut model = fixed_charge(random, 4, Some(m));
    penalise(random, &mut model, 4..5);
    widen(random, &mut model);
    let factor = power_of_ten(random, -9, 3);
    model.scale_objective(factor);
    Case {
        resolution: 1e-9 * factor,
        ..solved(model)
    }
}

pub fn well_scaled(random: &mut Rng) -> Case {
    let integers = random.usize(..4);
    solved(if random.u8(..5) == 0 {
        convex(random)
    } else {
        ordinary(random, 3, integers)
    })
}
