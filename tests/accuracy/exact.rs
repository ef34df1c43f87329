//! The true optimum of a small model, in rational arithmetic. It shares no code with the solvers.

use num_rational::BigRational as Q;
use num_traits::{One, Signed, ToPrimitive, Zero};

use crate::model::Model;

#[derive(Clone, Debug, PartialEq)]
pub enum Truth {
    Optimal(f64),
    Infeasible,
    Unbounded,
}

pub fn exact(number: f64) -> Q {
    Q::from_float(number).unwrap()
}

pub fn rounded(number: &Q) -> f64 {
    number.to_f64().unwrap()
}

pub fn objective(model: &Model, x: &[Q]) -> Q {
    let linear = model
        .columns
        .iter()
        .zip(x)
        .map(|(column, x)| exact(column.cost) * x);
    linear
        .chain(
            model
                .products
                .iter()
                .map(|&(i, j, q)| exact(q) * &x[i] * &x[j]),
        )
        .sum()
}

/// Tries every value of the integer columns.
pub fn solve(model: &Model) -> Truth {
    let is_open = |j: &usize| {
        model.columns[*j].is_integer && model.columns[*j].lower < model.columns[*j].upper
    };
    let Some(j) = (0..model.columns.len()).find(is_open) else {
        return if model.products.is_empty() {
            linear(model)
        } else {
            quadratic(model)
        };
    };
    let (mut fixed, mut best) = (model.clone(), Truth::Infeasible);
    for level in model.columns[j].lower as i64..=model.columns[j].upper as i64 {
        (fixed.columns[j].lower, fixed.columns[j].upper) = (level as f64, level as f64);
        best = match (best, solve(&fixed)) {
            (Truth::Optimal(a), Truth::Optimal(b)) => Truth::Optimal(a.min(b)),
            (Truth::Unbounded, _) | (_, Truth::Unbounded) => Truth::Unbounded,
            (Truth::Infeasible, other) | (other, Truth::Infeasible) => other,
        };
    }
    best
}

/// Every finite side of a row or a column as `terms <= limit`.
fn inequalities(model: &Model) -> Vec<(Vec<(usize, f64)>, f64)> {
    let rows = model
        .rows
        .iter()
        .map(|row| (row.terms.clone(), row.lower, row.upper));
    let columns = model
        .columns
        .iter()
        .enumerate()
        .map(|(j, column)| (vec![(j, 1.0)], column.lower, column.upper));
    let sides = rows.chain(columns).flat_map(|(terms, lower, upper)| {
        let negated = terms.iter().map(|&(j, a)| (j, -a)).collect();
        [(terms, upper), (negated, -lower)]
    });
    sides.filter(|side| side.1.is_finite()).collect()
}

/// A dictionary of the simplex method. A row is a constant and then a rate for each nonbasic variable.
struct Dictionary {
    rows: Vec<Vec<Q>>,
    objective: Vec<Q>,
    basic: Vec<usize>,
    nonbasic: Vec<usize>,
}

impl Dictionary {
    fn pivot(&mut self, row: usize, place: usize) {
        let pivot = std::mem::replace(&mut self.rows[row][place], -Q::one());
        let solved: Vec<Q> = self.rows[row].iter().map(|rate| -rate / &pivot).collect();
        for other in self.rows.iter_mut().chain([&mut self.objective]) {
            let factor = std::mem::take(&mut other[place]);
            for (rate, by) in other
                .iter_mut()
                .zip(&solved)
                .filter(|pair| !factor.is_zero() && !pair.1.is_zero())
            {
                *rate += &factor * by;
            }
        }
        self.rows[row] = solved;
        std::mem::swap(&mut self.basic[row], &mut self.nonbasic[place]);
    }

    /// The criss-cross method: always the variable with the least number among those that are wrong.
    fn solve(&mut self) -> Truth {
        let (rows, places) = (0..self.rows.len(), 1..self.objective.len());
        loop {
            let row = rows
                .clone()
                .filter(|&i| self.rows[i][0].is_negative())
                .min_by_key(|&i| self.basic[i]);
            let place = places
                .clone()
                .filter(|&k| self.objective[k].is_negative())
                .min_by_key(|&k| self.nonbasic[k]);
            match (row, place) {
                (None, None) => return Truth::Optimal(rounded(&self.objective[0])),
                (Some(row), _)
                    if place.is_none_or(|place| self.basic[row] < self.nonbasic[place]) =>
                {
                    let raising = places.clone().filter(|&k| self.rows[row][k].is_positive());
                    match raising.min_by_key(|&k| self.nonbasic[k]) {
                        Some(place) => self.pivot(row, place),
                        None => return Truth::Infeasible,
                    }
                }
                (_, place) => {
                    let place = place.unwrap();
                    let falling = rows.clone().filter(|&i| self.rows[i][place].is_negative());
                    if let Some(row) = falling.min_by_key(|&i| self.basic[i]) {
                        self.pivot(row, place);
                        continue;
                    }
                    self.objective.fill(Q::zero());
                    return if self.solve() == Truth::Infeasible {
                        Truth::Infeasible
                    } else {
                        Truth::Unbounded
                    };
                }
            }
        }
    }
}

fn linear(model: &Model) -> Truth {
    // A column is its lower bound plus a variable that is not negative, or the difference of two.
    let mut parts = Vec::new();
    for (j, column) in model.columns.iter().enumerate() {
        parts.extend((column.lower < column.upper).then_some((j, 1.0)));
        parts.extend(column.lower.is_infinite().then_some((j, -1.0)));
    }
    let expand = |terms: &[(usize, f64)], sign: f64, constant: f64| -> Vec<Q> {
        let bases = terms
            .iter()
            .filter(|term| model.columns[term.0].lower.is_normal());
        let base: Q = bases
            .map(|&(j, a)| exact(sign * a) * exact(model.columns[j].lower))
            .sum();
        let rate = |&(j, way): &(usize, f64)| {
            terms
                .iter()
                .find(|term| term.0 == j)
                .map_or(Q::zero(), |term| exact(sign * way * term.1))
        };
        [base + exact(constant)]
            .into_iter()
            .chain(parts.iter().map(rate))
            .collect()
    };
    let rows = inequalities(model)
        .into_iter()
        .map(|(terms, limit)| expand(&terms, -1.0, limit));
    let rows: Vec<_> = rows.filter(|row| row.iter().any(Q::is_negative)).collect();
    let costs = Vec::from_iter(model.columns.iter().map(|column| column.cost).enumerate());
    Dictionary {
        objective: expand(&costs, 1.0, 0.0),
        basic: (parts.len() + 1..).take(rows.len()).collect(),
        nonbasic: (0..=parts.len()).collect(),
        rows,
    }
    .solve()
}

/// The best feasible point that is stationary on some face. The model must not be unbounded.
fn quadratic(model: &Model) -> Truth {
    let (sides, n) = (inequalities(model), model.columns.len());
    let faces = (0..1u32 << sides.len()).filter(|face| face.count_ones() as usize <= n);
    let values = faces.filter_map(|face| {
        let held = Vec::from_iter((0..sides.len()).filter(|side| face >> side & 1 == 1));
        let size = n + held.len();
        let mut system = vec![vec![Q::zero(); size + 1]; size];
        (0..n).for_each(|j| system[j][size] = exact(-model.columns[j].cost));
        for &(i, j, q) in &model.products {
            system[i][j] += exact(q);
            system[j][i] += exact(q);
        }
        for (place, &side) in (n..).zip(&held) {
            system[place][size] = exact(sides[side].1);
            for &(j, a) in &sides[side].0 {
                (system[place][j], system[j][place]) = (exact(a), exact(a));
            }
        }
        let x = gauss(system)?;
        let holds = |(terms, limit): &(Vec<(usize, f64)>, f64)| {
            terms.iter().map(|&(j, a)| exact(a) * &x[j]).sum::<Q>() <= exact(*limit)
        };
        sides.iter().all(holds).then(|| objective(model, &x))
    });
    values
        .min()
        .map_or(Truth::Infeasible, |least| Truth::Optimal(rounded(&least)))
}

/// Each row holds its coefficients and then its side. Nothing if the system is singular.
pub fn gauss(mut system: Vec<Vec<Q>>) -> Option<Vec<Q>> {
    let size = system.len();
    for column in 0..size {
        let row = (column..size).find(|&row| !system[row][column].is_zero())?;
        system.swap(row, column);
        let pivot = system[column].clone();
        for (_, other) in system
            .iter_mut()
            .enumerate()
            .filter(|(row, other)| *row != column && !other[column].is_zero())
        {
            let factor = &other[column] / &pivot[column];
            other
                .iter_mut()
                .zip(&pivot)
                .filter(|pair| !pair.1.is_zero())
                .for_each(|(entry, by)| *entry -= &factor * by);
        }
    }
    Some(
        (0..size)
            .map(|row| &system[row][size] / &system[row][row])
            .collect(),
    )
}
