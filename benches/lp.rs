//! The embedded simplex beside HiGHS: `cargo bench --bench lp --features highs`. The method is in
//! `docs/performance.md`.

#[path = "../tests/support/instances.rs"]
mod instances;

use std::hint::black_box;
use std::time::Instant;

use amp_core::solvers::Solver;
use amp_core::{Options, Result};

amp_core::model! {
    mod transport;

    set plant;
    set market;
    param supply(plant);
    param demand(market);
    param cost(plant, market);
    var ship(plant, market) >= 0;

    minimize total.. sum((plant, market), cost(plant, market) * ship(plant, market));
    available(plant).. sum(market, ship(plant, market)) <= supply(plant);
    required(market).. sum(plant, ship(plant, market)) >= demand(market);
}

fn transport(plants: usize, markets: usize) -> Result<transport::Data> {
    let mut data = transport::Data::new(transport::Sets {
        plant: (0..plants).collect(),
        market: (0..markets).collect(),
    })?;
    let mut random = fastrand::Rng::with_seed(5);
    data.supply
        .fill(|_| f64::from(random.u32(100..140)) * markets as f64 / plants as f64);
    data.demand.fill(|_| random.u32(80..120).into());
    data.cost.fill(|_| random.u32(1..1000).into());
    Ok(data)
}

/// The best seconds of each solver. They take turns, and must agree on the objective.
fn race(rounds: usize, solve: impl Fn(&Options) -> Result<f64>) -> Result<[f64; 2]> {
    let (mut best, mut objectives) = ([f64::INFINITY; 2], [0.0; 2]);
    for _ in 0..rounds {
        for (at, solver) in [Solver::Embedded, Solver::Highs].into_iter().enumerate() {
            let (options, started) = (Options::default().solver(solver), Instant::now());
            objectives[at] = black_box(solve(&options)?);
            best[at] = best[at].min(started.elapsed().as_secs_f64());
        }
    }
    assert!((objectives[0] - objectives[1]).abs() <= 1e-6 * objectives[0].abs().max(1.0));
    Ok(best)
}

fn main() -> Result<()> {
    const SHIFT: f64 = 0.01;
    let (instances, mut logs) = (instances::list("netlib"), [0.0; 2]);
    for instance in &instances {
        let problem = instance.read();
        let rounds = if problem.nonzeros() < 30_000 { 3 } else { 1 };
        let seconds = race(rounds, |options| {
            Ok(problem.solve_with(options)?.objective())
        })?;
        let (listed, found) = (
            instance.objective.unwrap_or(f64::NAN),
            problem.solve()?.objective(),
        );
        assert!((found - listed).abs() <= 1e-6 * listed.abs().max(1.0));
        println!(
            "{:10} {:9.1} ms, HiGHS {:9.1} ms",
            instance.name,
            seconds[0] * 1e3,
            seconds[1] * 1e3
        );
        logs = [0, 1].map(|at| logs[at] + (seconds[at] + SHIFT).ln());
    }
    let [ours, theirs] = logs.map(|sum| (sum / instances.len() as f64).exp() - SHIFT);
    println!(
        "Netlib, shifted geometric mean: {:.1} ms, {:.2}x HiGHS",
        ours * 1e3,
        ours / theirs
    );

    let large = transport(1000, 1000)?.build()?;
    let [ours, theirs] = race(1, |options| Ok(large.solve_with(options)?.objective()))?;
    println!(
        "transport 1000 x 1000: {ours:.2} s, {:.2}x HiGHS",
        ours / theirs
    );

    let small = transport(3, 4)?;
    let [ours, theirs] = race(2000, |options| Ok(small.solve_with(options)?.objective()))?;
    println!(
        "transport 3 x 4, data to solution: {:.1} microseconds, {:.0}x faster than HiGHS",
        ours * 1e6,
        theirs / ours
    );
    Ok(())
}
