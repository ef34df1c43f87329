//! Many threads solve at once, and each gets the answer that it would get alone.

use std::sync::Barrier;
use std::thread;

use amp_core::solvers::{Method, Solver};
use amp_core::{Options, Result, model};

const THREADS: usize = 16;

model! {
    mod plants;
    set plant = 1..=6;
    set market = 1..=9;
    param demand;
    param cost(plant, market) = 1 + mod(7 * ord(plant) * ord(market) + ord(market), 11);
    var open(plant) binary;
    var ship(plant, market) >= 0;
    minimize total.. sum(plant, 20 * open(plant) + sum(market, cost(plant, market) * ship(plant, market)));
    capacity(plant).. sum(market, ship(plant, market)) <= 25 * open(plant);
    served(market).. sum(plant, ship(plant, market)) >= demand + ord(market) / 9;
}

/// Every number of an answer, or the explanation of why there is none.
fn outcome(result: Result<impl std::ops::Deref<Target = amp_core::Solution>>) -> String {
    match result {
        Ok(solution) => format!(
            "{:?} {:?}",
            solution.column_levels(),
            solution.row_marginals()
        ),
        Err(error) => error.to_string(),
    }
}

/// Runs each job alone, then all at once, and gives the outcomes.
fn alone_and_together(job: impl Fn(usize) -> String + Sync) -> Vec<String> {
    let (alone, start) = (
        Vec::from_iter((0..THREADS).map(&job)),
        Barrier::new(THREADS),
    );
    let (job, start) = (&job, &start);
    thread::scope(|scope| {
        for (number, expected) in alone.iter().enumerate() {
            scope.spawn(move || {
                start.wait();
                (0..3).for_each(|_| assert_eq!(&job(number), expected));
            });
        }
    });
    alone
}

fn plants(demand: f64) -> plants::Data {
    plants::Data {
        demand,
        ..Default::default()
    }
}

#[test]
fn threads_build_and_solve_their_own_data() {
    let outcomes = alone_and_together(|number| outcome(plants(2.0 + number as f64).solve()));
    assert!(outcomes[0].starts_with('[') && outcomes[THREADS - 1].contains("infeasible"));
}

#[test]
fn threads_share_one_instance_among_all_solvers() -> Result<()> {
    let (instance, relaxed) = (plants(8.0).build()?, Options::new().relax(true));
    let mut options = vec![
        Options::new(),
        relaxed.clone().method(Method::PrimalSimplex),
        relaxed.clone().solver(Solver::Clarabel),
        relaxed.clone().warm_start(&instance.solve_with(&relaxed)?),
    ];
    if cfg!(feature = "highs") {
        options.extend([Options::new(), relaxed].map(|options| options.solver(Solver::Highs)));
    }
    let outcomes =
        alone_and_together(|number| outcome(instance.solve_with(&options[number % options.len()])));
    assert!(outcomes.iter().all(|outcome| outcome.starts_with('[')));
    Ok(())
}

model! {
    mod consumer;
    set good = 1..=5;
    var buy(good) >= 0.1;
    maximize utility.. sum(good, log(buy(good)));
    budget.. sum(good, ord(good) * buy(good)) <= 20;
}

#[test]
fn threads_share_a_nonlinear_instance() -> Result<()> {
    let instance = consumer::Data::default().build()?;
    let outcomes = alone_and_together(|number| {
        let has_choice = cfg!(feature = "nlp") && number % 2 == 1;
        let method = if has_choice {
            Method::Nonlinear
        } else {
            Method::SuccessiveLinear
        };
        outcome(instance.solve_with(&Options::new().method(method)))
    });
    assert!(outcomes.iter().all(|outcome| outcome.starts_with('[')));
    Ok(())
}
