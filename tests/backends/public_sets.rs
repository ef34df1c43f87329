//! The public test problems, on the back ends that have no test of their own.

use amp_core::solvers::Solver;
use amp_core::{Error, Options};

use crate::instances;

fn solves_all(set: &str, solver: Solver, most_nonzeros: usize) {
    let options = Options::new()
        .solver(solver)
        .explain_time(Default::default());
    let mut misses = Vec::new();
    for instance in instances::list(set) {
        let problem = instance.read();
        if problem.nonzeros() > most_nonzeros {
            continue;
        }
        match (
            problem
                .solve_with(&options)
                .map(|solution| solution.objective()),
            instance.objective,
        ) {
            (Ok(found), Some(listed)) if (found - listed).abs() <= 1e-6 * listed.abs() + 1e-9 => {}
            (Err(Error::Infeasible(_)), None) => {}
            (found, listed) => misses.push(format!(
                "{}: {found:?} in place of {listed:?}",
                instance.name
            )),
        }
    }
    assert!(misses.is_empty(), "{misses:#?}");
}

#[test]
#[ignore = "needs ../shared"]
fn clarabel_solves_maros_meszaros() {
    solves_all("maros-meszaros", Solver::Automatic, usize::MAX);
}

#[test]
#[ignore = "needs ../shared"]
fn clarabel_solves_the_smaller_netlib_problems() {
    solves_all("netlib", Solver::Clarabel, 10_000);
    solves_all("netlib-infeasible", Solver::Clarabel, 10_000);
}

#[cfg(feature = "highs")]
#[test]
#[ignore = "needs ../shared"]
fn highs_solves_the_smaller_netlib_problems() {
    solves_all("netlib", Solver::Highs, 10_000);
    solves_all("netlib-infeasible", Solver::Highs, 10_000);
}
