//! The CPU time of ranging and of the conflict search, beside that of the solve.

#[path = "support/clock.rs"]
mod clock;
#[path = "../tests/support/instances.rs"]
mod instances;

use std::time::Duration;

use amp_core::{Error, Options, Problem, model};

model! {
    /// Production with stocks and shared machines: 10,000 rows.
    mod planning;
    set product = 1..=90;
    set machine = 1..=10;
    set week = 1..=100;
    param demand(product, week);
    param cost(product, week);
    param hours(product, machine);
    var make(product, week) >= 0;
    var stock(product, week) >= 0;
    param most_overtime = inf;
    var overtime(machine, week) >= 0, <= most_overtime;
    minimize total.. sum((product, week), cost(product, week) * make(product, week) + 0.3 * stock(product, week))
        + sum((machine, week), 4 * overtime(machine, week));
    balance(product, week).. stock(product, week - 1) + make(product, week) - stock(product, week) == demand(product, week);
    time(machine, week).. sum(product, hours(product, machine) * make(product, week)) <= 200 + overtime(machine, week);
}

fn timed<T>(work: impl FnOnce() -> T) -> (T, f64) {
    let started = clock::cpu_seconds();
    (work(), clock::cpu_seconds() - started)
}

fn range(name: &str, problem: &Problem) -> amp_core::Result<()> {
    let (solution, solving) = timed(|| problem.solve());
    let solution = solution?;
    let (ranging, seconds) = timed(|| solution.ranging());
    ranging?;
    println!(
        "{name:10} {:6} rows: solve {solving:.3} s, ranging {seconds:.3} s, {:.2}x",
        problem.rows(),
        seconds / solving
    );
    Ok(())
}

/// The time of the bare solve, the time with the search, and whether it proved its set minimal.
fn explain(name: &str, problem: &Problem) -> (f64, f64, bool) {
    let unexplained = Options::default().explain_time(Duration::ZERO);
    let (_, bare) = timed(|| problem.solve_with(&unexplained));
    let (outcome, seconds) = timed(|| problem.solve());
    let Err(Error::Infeasible(why)) = outcome else {
        panic!("{name} was not found infeasible");
    };
    println!(
        "{name:10} {:6} conditions, irreducible {:5}: solve {bare:.3} s, with the search {seconds:.3} s",
        why.conditions().len(),
        why.is_irreducible()
    );
    (bare, seconds, why.is_irreducible())
}

fn main() -> amp_core::Result<()> {
    let mut rng = fastrand::Rng::with_seed(1);
    let mut data = planning::Data::default();
    data.demand.fill(|_| 20.0 * rng.f64());
    data.cost.fill(|_| 5.0 + 3.0 * rng.f64());
    data.hours.fill(|_| {
        if rng.u8(..5) == 0 {
            0.5 + rng.f64()
        } else {
            0.0
        }
    });
    let instance = data.build()?;
    range("planning", &instance)?;

    // With no overtime the machines cannot keep up, and the conflict spans many weeks.
    data.most_overtime = 0.0;
    data.demand
        .fill(|(_, week)| if week.index() > 80 { 100.0 } else { 5.0 });
    let instance = data.build()?;
    explain("planning", &instance);

    let mut largest: Vec<_> = (instances::list("netlib").iter())
        .map(|instance| (instance.name.clone(), instance.read()))
        .collect();
    largest.sort_by_key(|(_, problem)| std::cmp::Reverse(problem.rows()));
    for (name, problem) in &largest[..3] {
        range(name, problem)?;
    }

    let (mut solving, mut explaining, mut proven) = (0.0, 0.0, 0);
    for instance in instances::list("netlib-infeasible") {
        assert!(instance.objective.is_none());
        let (bare, seconds, irreducible) = explain(&instance.name, &instance.read());
        (solving, explaining) = (solving + bare, explaining + seconds);
        proven += usize::from(irreducible);
    }
    println!(
        "{proven} proven irreducible: solves {solving:.2} s, with the searches {explaining:.2} s"
    );
    Ok(())
}
