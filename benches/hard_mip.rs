//! Branch and cut against HiGHS on the harder problems in `../shared/instances/hard/mip`, by the wall
//! clock. amp has every core unless `--one-thread` is given, and HiGHS has one.
//!
//! `cargo bench --bench hard_mip --features highs [-- --one-thread NAME...]`

#[path = "../tests/support/instances.rs"]
#[allow(dead_code, reason = "these problems have a list of their own")]
mod instances;
#[path = "support/mean.rs"]
mod mean;

use std::fmt;
use std::time::{Duration, Instant};

use amp_core::error::Limit;
use amp_core::solvers::Solver;
use amp_core::{Error, Options, Problem, Status};

/// Seconds. A miss counts as this long.
const LIMIT: f64 = 20.0;
const GAP: f64 = 1e-4;

/// What one solver made of one problem. All are minimised.
struct Run {
    /// The time in which it closed the gap.
    seconds: Option<f64>,
    objective: Option<f64>,
}

impl Run {
    /// Fails if the solver's bound cuts off `known`, the objective of a known point.
    fn of(problem: &Problem, known: f64, options: Options) -> Run {
        let options = options.gap(GAP).time_limit(Duration::from_secs_f64(LIMIT));
        let started = Instant::now();
        let solution = match problem.solve_with(&options) {
            Err(Error::Limit(_)) => None,
            result => Some(result.unwrap()),
        };
        let seconds = started.elapsed().as_secs_f64();
        if let Some(bound) = solution.as_ref().and_then(|solution| solution.bound()) {
            let highest = known + 1e-6 * (1.0 + known.abs());
            assert!(bound <= highest, "the bound {bound} cuts off {known}");
        }
        let is_solved = solution.as_ref().is_some_and(|solution| {
            matches!(
                solution.status(),
                Status::Optimal | Status::Feasible(Limit::Gap)
            )
        });
        Run {
            seconds: is_solved.then_some(seconds),
            objective: solution.map(|solution| solution.objective()),
        }
    }

    fn is_solved(&self) -> bool {
        self.seconds.is_some()
    }

    fn is_one_percent_worse_than(&self, other: &Run) -> bool {
        (self.objective.zip(other.objective))
            .is_some_and(|(own, other)| own - other > 0.01 * other.abs() + 1e-6)
    }
}

impl fmt::Display for Run {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&match (self.seconds, self.objective) {
            (Some(seconds), _) => format!("{seconds:.2} s"),
            (None, Some(objective)) => format!("at {objective:.6e}"),
            (None, None) => "no point".to_owned(),
        })
    }
}

fn summarise(runs: &[(&str, Run, Run)]) {
    let list = |heading: &str, is_listed: fn(&Run, &Run) -> bool| {
        let listed = runs.iter().filter(|run| is_listed(&run.1, &run.2));
        let names = Vec::from_iter(listed.map(|run| run.0));
        println!("{heading}: {} {names:?}", names.len());
    };
    list("solved by both", |amp, highs| {
        amp.is_solved() && highs.is_solved()
    });
    list("by amp alone", |amp, highs| {
        amp.is_solved() && !highs.is_solved()
    });
    list("by HiGHS alone", |amp, highs| {
        !amp.is_solved() && highs.is_solved()
    });
    list("a point from HiGHS alone", |amp, highs| {
        amp.objective.is_none() && highs.objective.is_some()
    });
    list("amp more than 1% worse", Run::is_one_percent_worse_than);
    list("HiGHS more than 1% worse", |amp, highs| {
        highs.is_one_percent_worse_than(amp)
    });
    let (ours, theirs): (Vec<_>, Vec<_>) = (runs.iter())
        .filter(|run| run.1.is_solved() || run.2.is_solved())
        .map(|run| {
            (
                run.1.seconds.unwrap_or(LIMIT),
                run.2.seconds.unwrap_or(LIMIT),
            )
        })
        .unzip();
    let [ours, theirs] = [ours, theirs].map(|times| mean::shifted_geometric(&times));
    println!(
        "shifted geometric mean over those that either solves: {ours:.2} s against {theirs:.2} s, {:.2}x",
        ours / theirs
    );
}

fn main() {
    if !cfg!(feature = "highs") {
        return println!("This benchmark compares with HiGHS: add `--features highs`.");
    }
    let (flags, names): (Vec<_>, Vec<_>) = std::env::args()
        .skip(1)
        .partition(|argument| argument.starts_with('-'));
    let own = match flags.iter().any(|flag| flag == "--one-thread") {
        true => Options::new().threads(1),
        false => Options::new(),
    };
    let folder = instances::folder().join("hard");
    let results = std::fs::read_to_string(folder.join("results.csv")).unwrap();
    let mut runs = Vec::new();
    println!("{:22}{:>18}{:>18}", "problem", "amp", "HiGHS");
    for line in results.lines() {
        let ["mip", name, _, known, ..] = line.split(',').collect::<Vec<_>>()[..] else {
            continue;
        };
        if !names.is_empty() && !names.iter().any(|wanted| wanted == name) {
            continue;
        }
        let paths = ["mps", "lp"].map(|format| folder.join(format!("mip/{name}.{format}.gz")));
        let problem = Problem::read(paths.iter().find(|path| path.exists()).unwrap()).unwrap();
        let [amp, highs] = [own.clone(), Options::new().solver(Solver::Highs)]
            .map(|options| Run::of(&problem, known.parse().unwrap(), options));
        println!("{name:22}{amp:>18}{highs:>18}");
        runs.push((name, amp, highs));
    }
    summarise(&runs);
}
