//! What a model's tool does with its options.

use std::fmt::Display;
use std::io::Write;
use std::path::PathBuf;
use std::process::ExitCode;
use std::time::Duration;

use clap::ArgMatches;

use super::{arguments, exit_code, settings};
use crate::data::{Inputs, Kind};
use crate::files::{Loader, extension, write_template};
use crate::solvers::{Method, Solver};
use crate::study::{Comparison, Scenarios};
use crate::{Error, Model, Options, Result};

pub(super) fn run<M: Model>() -> Result<ExitCode> {
    let tool = Tool(arguments::command(M::program().schema).get_matches());
    if tool.0.contains_id("merge") {
        let parts = tool
            .all::<PathBuf>("merge")
            .map(Comparison::read)
            .collect::<Result<Vec<_>>>()?;
        return tool
            .report(&Comparison::merge(parts)?)
            .map(|()| ExitCode::SUCCESS);
    }
    let data = tool.data::<M>()?;
    if tool.0.contains_id("sweep") {
        return tool.sweep(&data);
    }
    if let Some(path) = tool.0.get_one::<PathBuf>("template") {
        return write_template(&data, path).map(|()| ExitCode::SUCCESS);
    }
    let instance = data.build()?;
    if let Some(path) = tool.0.get_one::<PathBuf>("export") {
        instance.write(path)?;
    }
    if tool.0.get_flag("check") {
        tool.print(format_args!(
            "The data are complete.\n{}\n{}",
            instance.statistics(),
            instance.check()
        ));
    } else if !tool.0.contains_id("export") {
        let solution = instance.solve_with(&tool.options()?).or_else(|error| {
            let mut pages = tool
                .all::<PathBuf>("out")
                .filter(|path| extension(path).starts_with("htm"));
            pages.try_for_each(|path| error.write(path)).and(Err(error))
        })?;
        tool.print(&solution);
        tool.all::<PathBuf>("out")
            .try_for_each(|path| solution.write(path))?;
    }
    Ok(ExitCode::SUCCESS)
}

struct Tool(ArgMatches);

impl Tool {
    fn all<T: Clone + Send + Sync + 'static>(&self, option: &str) -> impl Iterator<Item = &T> {
        self.0.get_many(option).into_iter().flatten()
    }

    fn print(&self, text: impl Display) {
        if !self.0.get_flag("quiet") {
            // A closed pipe, as after `| head`, must not lose the files still to be written.
            let _ = write!(std::io::stdout(), "{text}");
        }
    }

    fn data<M: Model>(&self) -> Result<M> {
        let schema = M::program().schema;
        let required = schema
            .symbols
            .iter()
            .find(|symbol| symbol.takes_members() || matches!(symbol.kind, Kind::Size));
        let mut inputs = match (self.0.get_one::<PathBuf>("data"), required) {
            (Some(path), _) => {
                let (data, report) = Loader::new().path(path).load::<M>()?;
                if self.0.get_flag("check") {
                    self.print(format_args!("{report}\n"));
                }
                data.to_inputs()
            }
            (None, Some(symbol)) if !self.0.contains_id("template") => {
                return Err(Error::Invalid(format!(
                    "`{}` comes from the data: give --data, or --template to see its form",
                    symbol.name
                )));
            }
            (None, _) => Inputs::new(schema, Vec::new())?,
        };
        for setting in self.all::<String>("set") {
            let (name, value) = settings::split(setting)?;
            settings::set(&mut inputs, name, settings::number(value)?)?;
        }
        Ok(M::from_inputs(&mut inputs))
    }

    fn options(&self) -> Result<Options> {
        let mut options = Options::default().log(self.0.get_flag("log"));
        options = match self.0.get_one::<String>("solver").map(String::as_str) {
            Some("embedded") => options.solver(Solver::Embedded),
            Some("highs") => options.solver(Solver::Highs),
            Some("clarabel") => options.solver(Solver::Clarabel),
            _ => options,
        };
        options.method = match self.0.get_one::<String>("method").map(String::as_str) {
            Some("dual") => Method::DualSimplex,
            Some("primal") => Method::PrimalSimplex,
            Some("interior") => Method::InteriorPoint,
            Some("slp") => Method::SuccessiveLinear,
            _ => Method::Automatic,
        };
        let duration = |&seconds: &f64| {
            Duration::try_from_secs_f64(seconds)
                .map_err(|_| Error::Invalid(format!("{seconds} is not a time limit in seconds")))
        };
        if let Some(seconds) = self.0.get_one("time-limit") {
            options = options.time_limit(duration(seconds)?);
        }
        options.iteration_limit = self.0.get_one("iteration-limit").copied();
        options.node_limit = self.0.get_one("node-limit").copied();
        if !self.0.contains_id("sweep") {
            options.threads = self.0.get_one("threads").copied();
        }
        options.gap = self.0.get_one("gap").copied().unwrap_or(options.gap);
        Ok(options)
    }

    /// The exit code is 0 if any scenario was solved, since the table says which were not.
    fn sweep<M: Model>(&self, base: &M) -> Result<ExitCode> {
        let mut scenarios = Scenarios::new(base).progress_bar(!self.0.get_flag("quiet"));
        for sweep in self.all::<String>("sweep") {
            let (name, values) = settings::split(sweep)?;
            let change = move |data: &mut M, value: f64| {
                let mut inputs = data.to_inputs();
                settings::set(&mut inputs, name, value)
                    .map(|()| *data = M::from_inputs(&mut inputs))
            };
            // A wrong name is refused once, not in every scenario.
            change(&mut base.clone(), 0.0)?;
            scenarios = scenarios.vary(name, settings::values(values)?, change);
        }
        if let Some(shard) = self.0.get_one::<String>("shard") {
            let parsed = shard
                .split_once('/')
                .and_then(|(part, parts)| part.parse().ok().zip(parts.parse().ok()));
            let (part, parts) = parsed.ok_or_else(|| {
                Error::Invalid(format!(
                    "`{shard}` is not a shard. Write 2/8 for the second of eight"
                ))
            })?;
            scenarios = scenarios.shard(part, parts);
        }
        if let Some(&threads) = self.0.get_one("threads") {
            scenarios = scenarios.threads(threads);
        }
        let shown = Vec::from_iter(self.all::<String>("show").map(String::as_str));
        shown
            .iter()
            .try_for_each(|name| crate::study::Pick::new(name).check(M::program().schema))?;
        let runs = scenarios.run_with(&self.options()?)?;
        self.report(&runs.compare(&shown)?)?;
        let errors: Option<Vec<&Error>> =
            runs.iter().map(|run| run.result.as_ref().err()).collect();
        Ok(errors
            .and_then(|errors| errors.first().copied())
            .map_or(ExitCode::SUCCESS, exit_code))
    }

    fn report(&self, comparison: &Comparison) -> Result<()> {
        self.print(comparison);
        self.all::<PathBuf>("out")
            .try_for_each(|path| comparison.write(path))
    }
}
