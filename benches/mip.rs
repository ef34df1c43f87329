//! Branch and cut against HiGHS on the MIPLIB 3 problems in `../shared/instances`.
//!
//! `cargo bench --bench mip --features highs [-- NAME...]`

#[path = "support/clock.rs"]
mod clock;
#[path = "../tests/support/instances.rs"]
mod instances;
#[path = "support/mean.rs"]
mod mean;

use std::time::Duration;

use amp_core::solvers::Solver;
use amp_core::{Options, Problem, Status};

/// Seconds. A miss counts as this long.
const LIMIT: f64 = 60.0;
/// The most that the mean time may be, against HiGHS's.
const TARGET: f64 = 2.0;

/// The time and the nodes taken to reach the optimum.
fn measure(problem: &Problem, optimum: f64, solver: Solver) -> Option<(f64, u64)> {
    let options = Options::new()
        .solver(solver)
        .time_limit(Duration::from_secs_f64(LIMIT));
    let started = clock::cpu_seconds();
    let solution = problem.solve_with(&options).ok()?;
    let right = (solution.objective() - optimum).abs() <= 1e-6 * (1.0 + optimum.abs());
    (right && solution.status() == Status::Optimal)
        .then(|| (clock::cpu_seconds() - started, solution.nodes()))
}

fn main() {
    if !cfg!(feature = "highs") {
        return println!("This benchmark compares with HiGHS: add `--features highs`.");
    }
    let names: Vec<String> = std::env::args()
        .skip(1)
        .filter(|name| !name.starts_with('-'))
        .collect();
    let mut times = [Vec::new(), Vec::new()];
    println!(
        "{:10}{:>9}{:>9}{:>9}{:>9}",
        "problem", "amp, s", "nodes", "HiGHS, s", "nodes"
    );
    for instance in instances::list("miplib") {
        if !names.is_empty() && !names.contains(&instance.name) {
            continue;
        }
        let (problem, optimum) = (instance.read(), instance.objective.unwrap());
        print!("{:10}", instance.name);
        for (solver, times) in [Solver::Embedded, Solver::Highs]
            .into_iter()
            .zip(&mut times)
        {
            let result = measure(&problem, optimum, solver);
            match result {
                Some((time, nodes)) => print!("{time:9.2}{nodes:9}"),
                None => print!("{:>18}", "missed"),
            }
            times.push(result.map_or(LIMIT, |(time, _)| time));
        }
        println!();
    }
    let [ours, theirs] = times.each_ref().map(|times| mean::shifted_geometric(times));
    println!(
        "shifted geometric mean: {ours:.2} s against {theirs:.2} s, {:.2}x",
        ours / theirs
    );
    // A miss by HiGHS would flatter the ratio.
    assert!(!times.concat().contains(&LIMIT), "a problem was missed");
    assert!(ours <= TARGET * theirs, "the target is {TARGET}x");
}
