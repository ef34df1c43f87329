//! Limits, starts, verdicts and large coefficients.

use std::time::Duration;

use amp_core::error::Limit;
use amp_core::{Error, Options, Problem, Sense, Status, model};

/// A knapsack in five dimensions, which takes a few hundred nodes.
fn packing(items: usize) -> Problem {
    let mut rng = fastrand::Rng::with_seed(5);
    let mut builder = Problem::builder(Sense::Maximize);
    for j in 0..items {
        builder.column(format!("x{j}"), f64::from(rng.u16(500..1000)), 0.0..=1.0);
        builder.integer(j);
    }
    for i in 0..5 {
        let weights: Vec<_> = (0..items)
            .map(|j| (j, f64::from(rng.u16(1..1000))))
            .collect();
        builder.row(format!("r{i}"), ..=200.0 * items as f64, weights);
    }
    builder.constant(1000.0);
    builder.build().unwrap()
}

#[test]
fn a_limit_leaves_the_best_solution_with_its_bound_and_gap() {
    let problem = packing(40);
    let optimum = problem.solve().unwrap();
    assert_eq!(
        (optimum.status(), optimum.gap()),
        (Status::Optimal, Some(0.0))
    );
    for (options, limit) in [
        (Options::default().node_limit(2), Limit::Nodes),
        (Options::default().iteration_limit(100), Limit::Iterations),
        (Options::default().gap(0.05), Limit::Gap),
    ] {
        let solution = problem.solve_with(&options).unwrap();
        assert_eq!(solution.status(), Status::Feasible(limit));
        assert!(solution.objective() <= optimum.objective());
        assert!(solution.bound().unwrap() >= optimum.objective());
        assert!(solution.gap().unwrap() > 0.0);
        assert!(limit != Limit::Gap || solution.gap().unwrap() <= 0.05);
        assert!(limit != Limit::Nodes || solution.nodes() == 2);
    }
    let no_time = problem.solve_with(&Options::default().time_limit(Duration::ZERO));
    assert!(matches!(no_time, Err(Error::Limit(Limit::Time))));
}

/// Each arc of a planar graph is given one of nine faces, which are all alike, so that each face is made of cycles.
#[test]
fn a_point_is_found_in_few_nodes_where_rounding_finds_none() -> amp_core::Result<()> {
    model! {
        mod faces: mip;
        set v = 1..=15;
        set f = 1..=9;
        alias v: i, j;
        set edge(v, v) = {
            (1, 2), (1, 5), (2, 3), (3, 4), (3, 8), (4, 9), (5, 6), (5, 7), (6, 8), (7, 8), (7, 12), (8, 9), (8, 12),
            (8, 13), (9, 10), (9, 14), (10, 11), (10, 14), (11, 15), (12, 13), (13, 14), (14, 15)
        };
        set arc(i, j) = edge(i, j) or edge(j, i);
        var x(arc(i, j), f) binary;
        one(arc(i, j)).. sum(f, x(i, j, f)) == 1;
        enter(j, f).. sum(arc(i, j), x(i, j, f)) <= 1;
        leave(j, f).. sum(arc(i, j), x(i, j, f)) == sum(arc(j, i), x(j, i, f));
        sides(edge(i, j), f).. x(i, j, f) + x(j, i, f) <= 1;
        used(f).. sum(arc(i, j), x(i, j, f)) >= 1;
    }
    let solution = faces::Data::default().solve_with(&Options::new().threads(2))?;
    assert_eq!(solution.status(), Status::Optimal);
    assert!(solution.nodes() < 5000, "{} nodes", solution.nodes());
    Ok(())
}

#[test]
fn two_runs_take_the_same_path() {
    let path = || {
        let solution = packing(30).solve().unwrap();
        (
            solution.nodes(),
            solution.iterations(),
            solution.column_levels().to_vec(),
        )
    };
    assert_eq!(path(), path());
}

model! {
    mod split: mip;

    set item = 1..=42;
    set measure = 1..=5;
    param weight(measure, item) = 1 + mod(37 * ord(item) * ord(item) * ord(measure) + 101 * ord(item), 89 + ord(measure));
    param planted(item) = 1$(mod(ord(item), 3) == 0);
    param guess(item) default -1;

    var take(item) binary;
    take.l(item)$(guess(item) >= 0) = guess(item);

    minimize count.. sum(item, take(item));
    exact(measure).. sum(item, weight(measure, item) * (take(item) - planted(item))) == 0;
}

#[test]
fn a_start_is_used_whole_or_completed_and_a_bad_one_is_ignored() {
    let one_node = Options::default().node_limit(1);
    let started = |guess: &dyn Fn(usize) -> f64| {
        let mut data = split::Data::default();
        data.guess.fill(|item| guess(item.index() + 1));
        data.build()
            .unwrap()
            .solve_with(&one_node)
            .map(|solution| solution.objective())
    };
    let planted = |item: usize| f64::from(item.is_multiple_of(3));
    assert!(matches!(
        started(&|_| -1.0),
        Err(Error::Limit(Limit::Nodes))
    ));
    assert_eq!(started(&planted).unwrap(), 14.0);
    assert_eq!(
        started(&|item| if item <= 32 { planted(item) } else { -1.0 }).unwrap(),
        14.0
    );
    assert!(matches!(started(&|_| 1.0), Err(Error::Limit(Limit::Nodes))));
}

/// Maximises a column with no upper bound while `first * x + second * y` is 1 in integers.
fn open_ended(first: f64, second: f64, presolve: bool) -> amp_core::Result<amp_core::Solution> {
    let mut builder = Problem::builder(Sense::Maximize);
    let [x, y] = ["x", "y"].map(|name| builder.column(name, 0.0, -50.0..=50.0));
    let z = builder.column("z", 1.0, 0.0..);
    builder.integer(x).integer(y).integer(z);
    builder.row("whole", 1.0..=1.0, [(x, first), (y, second)]);
    builder.row("above", 0.5.., [(z, 1.0), (x, -1.0)]);
    builder
        .build()?
        .solve_with(&Options::default().presolve(presolve))
}

#[test]
fn an_unbounded_relaxation_means_unbounded_only_with_an_integer_point() {
    for presolve in [true, false] {
        assert!(matches!(
            open_ended(7.0, 11.0, presolve),
            Err(Error::Unbounded(_))
        ));
        assert!(matches!(
            open_ended(6.0, 10.0, presolve),
            Err(Error::Infeasible(_))
        ));
    }
}

#[test]
fn a_nearly_closed_switch_lets_nothing_through() {
    for (large, presolve) in [1e6, 1e8, 1e10, 1e12]
        .into_iter()
        .flat_map(|large| [(large, true), (large, false)])
    {
        let mut builder = Problem::builder(Sense::Minimize);
        let mut supplies = Vec::new();
        for (k, (fixed, unit)) in [(100.0, 1.0), (20.0, 3.0), (5.0, 40.0)]
            .into_iter()
            .enumerate()
        {
            let flow = builder.column(format!("flow{k}"), unit, 0.0..);
            let open = builder.column(format!("open{k}"), fixed, 0.0..=1.0);
            builder
                .integer(open)
                .row(format!("link{k}"), ..=0.0, [(flow, 1.0), (open, -large)]);
            supplies.push((flow, 1.0));
        }
        builder.row("demand", 0.5.., supplies);
        let solution = builder
            .build()
            .unwrap()
            .solve_with(&Options::default().presolve(presolve))
            .unwrap();
        assert_eq!(
            solution.column_levels(),
            [0.0, 0.0, 0.5, 1.0, 0.0, 0.0],
            "{large}, {presolve}"
        );
    }
}

amp_core::model! {
    mod school: mip;
    set day = {mon, tue, wed, thu, fri};
    set period = 1..=5;
    set class = {"7a", "7b", "8a"};
    set subject = {maths, english, science, art, sport};
    set teacher = {ng, okafor, silva, weiss};
    set teaches(teacher, subject) = {(ng, maths), (okafor, english), (silva, science), (weiss, art), (weiss, sport)};
    set away(teacher, day) = {(ng, fri), (weiss, mon)};
    param lessons(subject) = {maths: 5, english: 5, science: 4, art: 2, sport: 2};
    var x(class, subject, day, period)$(not sum(teacher$teaches(teacher, subject), away(teacher, day))) binary;
    minimize late.. sum((class, subject, day, period), val(period) * x(class, subject, day, period))
        + 3 * sum((class, subject), smax(day, sum(period, x(class, subject, day, period))));
    all_taught(class, subject).. sum((day, period), x(class, subject, day, period)) == lessons(subject);
    one_lesson(class, day, period).. sum(subject, x(class, subject, day, period)) <= 1;
    one_place(teacher, day, period).. sum((class, teaches(teacher, subject)), x(class, subject, day, period)) <= 1;
    no_early_sport(class, day).. x(class, "sport", day, 1) == 0;
}

/// The greatest of some counts is whole. Taken as continuous, it leaves a tree without end.
#[test]
fn a_timetable_with_a_greatest_count_is_solved_in_few_nodes() {
    let instance = school::Data::default().build().unwrap();
    let solution = instance.solve_with(&Options::new().node_limit(50)).unwrap();
    assert_eq!(
        (solution.status(), solution.objective().round()),
        (Status::Optimal, 180.0)
    );
}
