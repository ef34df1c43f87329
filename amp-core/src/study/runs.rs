use std::fmt;
use std::ops::Deref;

use crate::{Model, Options, Result};

/// One solve of a study.
#[derive(Debug)]
#[non_exhaustive]
pub struct Run<M: Model> {
    /// Its case and settings, as in `drought, price=4`.
    pub name: String,
    /// Its position among all the scenarios, from 0.
    pub number: usize,
    /// The value of each thing that was varied.
    pub settings: Vec<(String, f64)>,
    /// Its solution, or why it has none.
    pub result: Result<M::Solution>,
}

/// The solves of a study, in order. It dereferences to a slice, and prints as its default [`compare`](Self::compare).
pub struct Runs<M: Model> {
    pub(super) runs: Vec<Run<M>>,
    /// With those of the other shards.
    pub(super) total: usize,
}

impl<M: Model> Deref for Runs<M> {
    type Target = [Run<M>];

    fn deref(&self) -> &[Run<M>] {
        &self.runs
    }
}

impl<M: Model> IntoIterator for Runs<M> {
    type Item = Run<M>;
    type IntoIter = std::vec::IntoIter<Run<M>>;

    fn into_iter(self) -> Self::IntoIter {
        self.runs.into_iter()
    }
}

impl<M: Model> fmt::Display for Runs<M> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(&self.compare(&[]).map_err(|_| fmt::Error)?, f)
    }
}

impl<M: Model> fmt::Debug for Runs<M> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

/// Solves one period after another. Before each but the first, `advance` gets the number of the
/// period, counted from 1, and the last solution, and changes the data. Each solve starts from the
/// last basis. A period that fails is the last.
pub fn recursive<M: Model>(
    first: &M,
    periods: usize,
    advance: impl FnMut(usize, &M::Solution, &mut M) -> Result<()>,
) -> Runs<M> {
    recursive_with(first, periods, advance, &Options::default())
}

/// [`recursive`] with options. Their limits apply to each solve by itself.
pub fn recursive_with<M: Model>(
    first: &M,
    periods: usize,
    mut advance: impl FnMut(usize, &M::Solution, &mut M) -> Result<()>,
    options: &Options,
) -> Runs<M> {
    let (mut data, mut runs) = (first.clone(), Vec::<Run<M>>::new());
    for period in 1..=periods {
        let result = match runs.last().map(|run| &run.result) {
            None => data
                .build()
                .and_then(|instance| instance.solve_with(options)),
            Some(Ok(last)) => advance(period, last, &mut data)
                .and_then(|()| data.build()?.solve_with(&options.clone().warm_start(last))),
            Some(Err(_)) => break,
        };
        runs.push(Run {
            name: format!("period={period}"),
            number: period - 1,
            settings: vec![("period".into(), period as f64)],
            result,
        });
    }
    Runs {
        total: runs.len(),
        runs,
    }
}
