//! The Netlib LPs, by each method.

#[path = "support/instances.rs"]
mod instances;

use std::time::Duration;

use amp_core::solvers::Method;
use amp_core::{Error, Options};

fn solves_all(options: &Options) {
    for instance in instances::list("netlib") {
        let solution = instance
            .read()
            .solve_with(options)
            .unwrap_or_else(|error| panic!("{}: {error}", instance.name));
        let (found, listed) = (solution.objective(), instance.objective.unwrap());
        assert!(
            (found - listed).abs() <= 1e-6 * listed.abs().max(1.0),
            "{}: {found}",
            instance.name
        );
    }
    for instance in instances::list("netlib-infeasible") {
        let result = instance
            .read()
            .solve_with(&options.clone().explain_time(Duration::ZERO));
        assert!(
            matches!(result, Err(Error::Infeasible(_))),
            "{}: {:?}",
            instance.name,
            result.map(|solution| solution.objective())
        );
    }
}

#[test]
#[ignore = "needs ../shared"]
fn by_default() {
    solves_all(&Options::default());
}

#[test]
#[ignore = "needs ../shared"]
fn without_presolve() {
    solves_all(&Options::default().presolve(false));
}

#[test]
#[ignore = "needs ../shared"]
fn by_the_primal_method() {
    solves_all(&Options::default().method(Method::PrimalSimplex));
}
