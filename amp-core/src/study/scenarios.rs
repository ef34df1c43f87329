use std::fmt;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::Arc;

use super::progress::Bar;
use super::{Run, Runs};
use crate::system::threads;
use crate::{Error, Model, Options, Result};

type Change<'a, M> = Arc<dyn Fn(&mut M, f64) -> Result<()> + Send + Sync + 'a>;

/// The most scenarios in one grid.
const MOST_SCENARIOS: usize = 1_000_000;

/// Changes to a model's data, each made to a fresh copy of the base and solved.
///
/// The scenarios are the grid of the named cases and the values of each [`vary`](Self::vary), the
/// last running fastest. Every one starts from the basis of the base, so no result depends on the
/// number of threads or on the shard.
#[must_use]
pub struct Scenarios<'a, M> {
    base: &'a M,
    cases: Vec<Step<'a, M>>,
    axes: Vec<Vec<Step<'a, M>>>,
    threads: Option<usize>,
    progress: bool,
    shard: (usize, usize),
}

struct Step<'a, M> {
    name: Arc<str>,
    value: Option<f64>,
    change: Change<'a, M>,
}

impl<'a, M: Model> Scenarios<'a, M> {
    /// No changes yet: running now solves the base alone.
    pub fn new(base: &'a M) -> Self {
        Scenarios {
            base,
            cases: Vec::new(),
            axes: Vec::new(),
            threads: None,
            progress: false,
            shard: (1, 1),
        }
    }

    /// Adds a named case.
    pub fn case(
        mut self,
        name: impl Into<String>,
        change: impl Fn(&mut M) -> Result<()> + Send + Sync + 'a,
    ) -> Self {
        self.cases.push(Step {
            name: name.into().into(),
            value: None,
            change: Arc::new(move |data, _| change(data)),
        });
        self
    }

    /// Repeats all that is there for each of these values.
    pub fn vary(
        mut self,
        name: &str,
        values: impl IntoIterator<Item = f64>,
        change: impl Fn(&mut M, f64) -> Result<()> + Send + Sync + 'a,
    ) -> Self {
        let (name, change): (Arc<str>, Change<'a, M>) = (name.into(), Arc::new(change));
        let step = |value| Step {
            name: name.clone(),
            value: Some(value),
            change: change.clone(),
        };
        self.axes.push(
            values
                .into_iter()
                .take(MOST_SCENARIOS + 1)
                .map(step)
                .collect(),
        );
        self
    }

    /// How many are solved at once. The default is one for each core.
    pub fn threads(self, threads: usize) -> Self {
        Scenarios {
            threads: Some(threads),
            ..self
        }
    }

    /// Whether to show a progress bar where standard error is a terminal.
    pub fn progress_bar(self, progress: bool) -> Self {
        Scenarios { progress, ..self }
    }

    /// Runs only part `part` of `parts`, counted from 1. [`Comparison::merge`](super::Comparison::merge) joins them.
    pub fn shard(self, part: usize, parts: usize) -> Self {
        Scenarios {
            shard: (part, parts),
            ..self
        }
    }

    /// Solves them. A scenario that fails keeps its error and does not stop the others.
    pub fn run(&self) -> Result<Runs<M>> {
        self.run_with(&Options::default())
    }

    /// [`run`](Self::run) with options. Their limits apply to each solve by itself.
    pub fn run_with(&self, options: &Options) -> Result<Runs<M>> {
        // The cores go to the scenarios, whose results must not depend on how many there are.
        let options = &options.clone().threads(options.threads.unwrap_or(1));
        let axes: Vec<&[Step<'a, M>]> = [&self.cases]
            .into_iter()
            .filter(|cases| !cases.is_empty())
            .chain(&self.axes)
            .map(Vec::as_slice)
            .collect();
        let total = axes
            .iter()
            .fold(1usize, |total, axis| total.saturating_mul(axis.len()));
        let (part, parts) = self.shard;
        if total > MOST_SCENARIOS {
            return Err(Error::Invalid(format!(
                "the grid has over {MOST_SCENARIOS} scenarios, which is the limit. Use fewer values"
            )));
        } else if !(1..=parts).contains(&part) {
            return Err(Error::Invalid(format!(
                "there is no shard {part} of {parts}: shards count from 1"
            )));
        }
        let numbers: Vec<usize> = (part - 1..total).step_by(parts).collect();
        let bar = Bar::new(self.progress, numbers.len());
        let options = match self.base.build().and_then(|instance| {
            if instance.integers.is_empty()
                && instance.hessian.is_none()
                && instance.expressions.is_none()
            {
                instance.solve_with(options).map(Some)
            } else {
                Ok(None)
            }
        }) {
            Ok(Some(base)) => options.clone().warm_start(&base),
            _ => options.clone(),
        };
        let threads = self
            .threads
            .unwrap_or_else(threads::cores)
            .min(numbers.len());
        let runs = threads::map(threads, numbers.into_iter(), |number| {
            let run = self.solve(&axes, number, &options);
            bar.advance(1);
            run
        });
        Ok(Runs { runs, total })
    }

    fn solve(&self, axes: &[&[Step<'a, M>]], number: usize, options: &Options) -> Run<M> {
        let mut rest = number;
        let mut steps: Vec<&Step<'a, M>> = axes
            .iter()
            .rev()
            .map(|axis| {
                let step = &axis[rest % axis.len()];
                rest /= axis.len();
                step
            })
            .collect();
        steps.reverse();
        let names: Vec<String> = steps
            .iter()
            .map(|step| {
                step.value.map_or_else(
                    || step.name.to_string(),
                    |value| format!("{}={}", step.name, crate::text::number(value)),
                )
            })
            .collect();
        let solve = || {
            let mut data = self.base.clone();
            steps
                .iter()
                .try_for_each(|step| (step.change)(&mut data, step.value.unwrap_or(0.0)))?;
            data.build()?.solve_with(options)
        };
        // `table[key]` panics on an unknown label, and the other scenarios must outlive that.
        let result = catch_unwind(AssertUnwindSafe(solve)).unwrap_or_else(|panic| {
            let message = panic
                .downcast_ref::<String>()
                .map(String::as_str)
                .or_else(|| panic.downcast_ref::<&str>().copied());
            Err(Error::Invalid(format!(
                "the scenario panicked: {}",
                message.unwrap_or("no message")
            )))
        });
        let name = if names.is_empty() {
            "base".into()
        } else {
            names.join(", ")
        };
        Run {
            name,
            number,
            settings: steps
                .iter()
                .filter_map(|step| Some((step.name.to_string(), step.value?)))
                .collect(),
            result,
        }
    }
}

impl<M> fmt::Debug for Scenarios<'_, M> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Scenarios")
            .field("cases", &self.cases.len())
            .field("varied", &self.axes.len())
            .finish_non_exhaustive()
    }
}
