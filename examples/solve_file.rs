//! Solves an MPS, QPS or CPLEX LP file, plain or gzipped.
//!
//! ```text
//! cargo run --release --example solve_file -- FILE [--log] [--highs | --clarabel] [--write COPY]
//! ```
//!
//! Without arguments it solves a small LP file of its own.

use std::process::ExitCode;

use amp_core::solvers::Solver;
use amp_core::{Error, Options, Problem, Result};

const USAGE: &str = "usage: solve_file FILE [--log] [--highs | --clarabel] [--write COPY]";

const SAMPLE: &str = "\
Maximize
 profit: 3 doors + 5 windows
Subject To
 glazing: 2 windows <= 12
 assembly: 3 doors + 2 windows <= 18
Bounds
 doors <= 4
End
";

fn main() -> ExitCode {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let result = if arguments.is_empty() {
        solve_sample()
    } else {
        solve_file(&arguments)
    };
    if let Err(error) = result {
        eprintln!("{error}");
        return ExitCode::FAILURE;
    }
    ExitCode::SUCCESS
}

fn solve_file(arguments: &[String]) -> Result<()> {
    let usage = || Error::Invalid(USAGE.into());
    let (mut path, mut copy, mut options) = (None, None, Options::new());
    let mut arguments = arguments.iter();
    while let Some(argument) = arguments.next() {
        match argument.as_str() {
            "--log" => options = options.log(true),
            "--highs" => options = options.solver(Solver::Highs),
            "--clarabel" => options = options.solver(Solver::Clarabel),
            "--write" => copy = Some(arguments.next().ok_or_else(usage)?),
            name if path.is_none() && !name.starts_with("--") => path = Some(name),
            _ => return Err(usage()),
        }
    }
    let problem = Problem::read(path.ok_or_else(usage)?)?;
    if let Some(copy) = copy {
        problem.write(copy)?;
    }
    println!("{}", problem.solve_with(&options)?);
    Ok(())
}

fn solve_sample() -> Result<()> {
    let path = std::env::temp_dir().join(format!("amp-sample-{}.lp", std::process::id()));
    std::fs::write(&path, SAMPLE).expect("the temporary folder is writable");
    let problem = Problem::read(&path);
    std::fs::remove_file(&path).expect("the sample was just written");
    let solution = problem?.solve()?;
    println!("{USAGE}\n\n{SAMPLE}\n{solution}");
    assert!((solution.objective() - 36.0).abs() < 1e-9);
    Ok(())
}
