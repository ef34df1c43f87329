//! Orders the loops of one term.
//!
//! Each round tests what can be tested, then binds more indices in the cheapest way at hand: by an
//! equality, by the entries of a sparse symbol that match what is bound, or else over a whole set.
//! Ties go by the symbols' declarations, never by the order in which the term was written.

use std::cmp::Reverse;

use super::driver::{Driver, DriverKind, drivers};
use super::term::{Payload, Term};
use super::window::Window;
use super::zeros::literal;
use crate::model::{Argument, CheckedModel, Expr, IndexId, Reference};

#[derive(Clone, Debug, Default)]
pub(crate) struct Nest {
    /// From the outside in.
    pub steps: Vec<Step>,
}

#[derive(Clone, Debug)]
pub(crate) enum Step {
    /// Runs over the index's set, within a window.
    Range(IndexId, Window),
    /// The index is this member.
    Bind(IndexId, Argument),
    /// Runs over the driver's entries that match in the `known` dimensions, binding the others.
    Scan {
        driver: Driver,
        known: Vec<usize>,
        binds: Vec<usize>,
    },
    /// Goes on where a condition holds.
    Filter(Expr),
    /// Goes on where a factor is not 0.
    Nonzero(Expr),
}

/// Loops that together visit each combination of a term's indices once. `order` lists indices as
/// the result is sorted, slowest first; it settles what is otherwise equal.
pub(crate) fn nests(model: &CheckedModel, term: &Term, order: &[IndexId]) -> Vec<Nest> {
    alternatives(model, term)
        .iter()
        .map(|term| Planner::new(model, term, order).plan())
        .collect()
}

/// Splits `a or b` into `a` and `b and not a`, where each side can drive a loop and nothing else does.
fn alternatives(model: &CheckedModel, term: &Term) -> Vec<Term> {
    let driven: Vec<IndexId> = drivers(model, term)
        .0
        .iter()
        .flat_map(Driver::indices)
        .collect();
    let drives = |branch: &Expr| match branch {
        Expr::And(parts) => parts
            .iter()
            .all(|part| Driver::of_condition(model, part).is_some()),
        _ => Driver::of_condition(model, branch).is_some(),
    };
    for (position, condition) in term.conditions.iter().enumerate() {
        let Expr::Or(branches) = condition else {
            continue;
        };
        let needed = condition
            .free_indices()
            .iter()
            .any(|index| term.indices.contains(index) && !driven.contains(index));
        if needed && branches.len() <= 8 && branches.iter().all(drives) {
            let mut rest = term.clone();
            rest.conditions.remove(position);
            return branches
                .iter()
                .map(|branch| {
                    let mut alternative = rest.clone();
                    alternative.require(branch);
                    rest.require(&Expr::Not(branch.clone().into()));
                    alternative
                })
                .collect();
        }
    }
    vec![term.clone()]
}

struct Planner<'a> {
    model: &'a CheckedModel,
    /// The indices still to bind, slowest first.
    free: Vec<IndexId>,
    drivers: Vec<Driver>,
    tests: Vec<Expr>,
    steps: Vec<Step>,
}

impl<'a> Planner<'a> {
    fn new(model: &'a CheckedModel, term: &Term, order: &[IndexId]) -> Self {
        let (mut drivers, mut tests) = drivers(model, term);
        drivers.sort_by_key(|driver| (Reverse(driver.kind), driver.reference.symbol));
        tests.sort_by_key(|test| test.any(&|inner| matches!(inner, Expr::Aggregate(..))));
        let variable = if let Payload::Variable(reference) = &term.payload {
            &reference.arguments[..]
        } else {
            &[]
        };
        let order: Vec<IndexId> = order
            .iter()
            .copied()
            .chain(variable.iter().filter_map(Argument::index))
            .collect();
        let mut free = term.indices.clone();
        free.sort_by_key(|index| {
            (
                order
                    .iter()
                    .position(|other| other == index)
                    .unwrap_or(usize::MAX),
                model.index(*index).set,
                &model.index(*index).name,
            )
        });
        Planner {
            model,
            free,
            drivers,
            tests,
            steps: Vec::new(),
        }
    }

    fn plan(mut self) -> Nest {
        loop {
            self.test();
            if self.free.is_empty() {
                return Nest { steps: self.steps };
            }
            let step = self
                .equality()
                .or_else(|| self.pinned())
                .or_else(|| self.scan())
                .unwrap_or_else(|| self.range());
            self.take(step);
        }
    }

    fn is_known(&self, expr: &Expr) -> bool {
        expr.free_indices()
            .iter()
            .all(|index| !self.free.contains(index))
    }

    fn test(&mut self) {
        for driver in std::mem::take(&mut self.drivers) {
            match driver.kind {
                _ if !self.is_known(&driver.expr) => self.drivers.push(driver),
                // The column is looked up where it is used.
                DriverKind::Variable => {}
                DriverKind::Factor => self.steps.push(Step::Nonzero(driver.expr)),
                DriverKind::Condition | DriverKind::Set => {
                    self.steps.push(Step::Filter(driver.expr))
                }
            }
        }
        for test in std::mem::take(&mut self.tests) {
            if self.is_known(&test) {
                self.steps.push(Step::Filter(test))
            } else {
                self.tests.push(test)
            }
        }
    }

    fn take(&mut self, step: Step) {
        let bound = step.binds();
        self.free.retain(|index| !bound.contains(index));
        // A member that came from elsewhere may lie outside the subset that its index runs over.
        let borrowed: Vec<IndexId> = match &step {
            Step::Bind(index, _) => vec![*index],
            Step::Scan { driver, binds, .. } => binds
                .iter()
                .filter_map(|&dimension| match driver.reference.arguments[dimension] {
                    Argument::Index(index) => Some(index),
                    Argument::Shifted { index, within, .. }
                        if within != self.model.index(index).set =>
                    {
                        Some(index)
                    }
                    _ => None,
                })
                .collect(),
            _ => Vec::new(),
        };
        self.steps.push(step);
        for index in borrowed
            .into_iter()
            .filter(|&index| self.model.over_subset(index))
        {
            self.steps.push(Step::Filter(Expr::Member(Reference {
                symbol: self.model.index(index).set,
                arguments: vec![Argument::Index(index)],
            })));
        }
    }

    /// `i == j`, `i == j - 1` or `i == "label"`, with either side known.
    fn equality(&mut self) -> Option<Step> {
        let solve = |unknown: &Argument, known: &Argument| {
            let (index, member) = match (unknown, known) {
                (Argument::Index(index), _) => (*index, known.clone()),
                (_, Argument::Index(index)) => unknown.inverse(*index)?,
                _ => return None,
            };
            let is_known = self.is_known(&Expr::Same(member.clone(), member.clone()));
            (self.free.contains(&index) && is_known).then_some((index, member))
        };
        let (position, (index, member)) =
            self.tests
                .iter()
                .enumerate()
                .find_map(|(position, test)| match test {
                    Expr::Same(left, right) => {
                        Some((position, solve(left, right).or_else(|| solve(right, left))?))
                    }
                    _ => None,
                })?;
        // A translation, or a lag that is worked out, may have a fault, which the test passes on.
        if !matches!(member, Argument::Translated(..))
            && member
                .offset()
                .is_none_or(|offset| literal(offset).is_some_and(|steps| steps.fract() == 0.0))
        {
            self.tests.remove(position);
        }
        Some(Step::Bind(index, member))
    }

    fn window(&self, index: IndexId) -> Window {
        Window::of(self.model, index, &self.tests, &self.free)
    }

    /// An index that is pinned to one position. A wider window waits for the drivers.
    fn pinned(&self) -> Option<Step> {
        let mut windows = self.free.iter().map(|&index| (index, self.window(index)));
        windows
            .find(|(_, window)| {
                window
                    .lowest
                    .iter()
                    .any(|limit| window.highest.contains(limit))
            })
            .map(|(index, window)| Step::Range(index, window))
    }

    fn scan(&mut self) -> Option<Step> {
        let variable = self
            .drivers
            .iter()
            .find(|driver| {
                driver.kind == DriverKind::Variable && driver.split(&self.free).is_some()
            })
            .map(Driver::indices);
        let candidates = self.drivers.iter().enumerate().filter_map(|(position, driver)| {
            let (known, binds) = driver.split(&self.free)?;
            let arguments = &driver.reference.arguments;
            let joined = known.iter().filter(|&&dimension| arguments[dimension].index().is_some()).count();
            let bound: Vec<IndexId> = binds.iter().filter_map(|&dimension| arguments[dimension].index()).collect();
            // A factor may well be dense, so it yields to the variable that it multiplies, and
            // a lone index keeps to its own subset or window.
            let yields = driver.kind == DriverKind::Factor && variable.as_ref().is_some_and(|variable| driver.indices().is_subset(variable));
            let narrower = joined == 0 && matches!(bound[..], [index] if self.model.over_subset(index) || self.window(index).is_closed());
            let earliest = self.free.iter().position(|index| bound.contains(index));
            let rank = (Reverse(joined), Reverse(driver.kind), earliest, Reverse(bound.len()));
            (!yields && !narrower).then_some((rank, position, known, binds))
        });
        let (_, position, known, binds) = candidates.min()?;
        Some(Step::Scan {
            driver: self.drivers.remove(position),
            known,
            binds,
        })
    }

    fn range(&self) -> Step {
        let rank = |&index: &IndexId| {
            let unblocks = self
                .drivers
                .iter()
                .flat_map(|driver| &driver.reference.arguments)
                .filter_map(Argument::offset)
                .any(|offset| offset.free_indices().contains(&index));
            let follows = Window::of(self.model, index, &self.tests, &[index]).is_closed()
                || self.tests.iter().any(|test| matches!(test, Expr::Same(left, right) if [left, right].contains(&&Argument::Index(index))));
            // An index that could be worked out from another goes after one that could not.
            (
                !self.window(index).is_closed(),
                !unblocks,
                follows && self.has_leader(index),
            )
        };
        let index = self
            .free
            .iter()
            .copied()
            .min_by_key(rank)
            .unwrap_or(self.free[0]);
        Step::Range(index, self.window(index))
    }

    /// Whether a condition ties this index to a free one that cannot be worked out in turn.
    fn has_leader(&self, index: IndexId) -> bool {
        self.tests
            .iter()
            .filter(|test| test.free_indices().contains(&index))
            .any(|test| {
                test.free_indices()
                    .into_iter()
                    .filter(|other| *other != index && self.free.contains(other))
                    .any(|other| match test {
                        Expr::Same(left, right) => {
                            ![left, right].contains(&&Argument::Index(other))
                        }
                        _ => !Window::of(self.model, other, &self.tests, &[other]).is_closed(),
                    })
            })
    }
}

impl Step {
    /// The indices that it binds, slowest first.
    pub fn binds(&self) -> Vec<IndexId> {
        match self {
            Step::Range(index, _) | Step::Bind(index, _) => vec![*index],
            Step::Scan { driver, binds, .. } => binds
                .iter()
                .filter_map(|&dimension| driver.reference.arguments[dimension].index())
                .collect(),
            Step::Filter(_) | Step::Nonzero(_) => Vec::new(),
        }
    }
}

/// Loops that visit a term's indices in their written order, for lists whose order has a meaning.
pub(crate) fn ordered_nests(model: &CheckedModel, term: &Term) -> Vec<Nest> {
    let planned = nests(model, term, &term.indices);
    let unshifted = |step: &Step| !matches!(step, Step::Scan { driver, .. } if driver.reference.arguments.iter().any(|argument| argument.offset().is_some()));
    if matches!(&planned[..], [nest] if nest.steps.iter().flat_map(Step::binds).eq(term.indices.iter().copied()) && nest.steps.iter().all(unshifted))
    {
        return planned;
    }
    let ranges = term
        .indices
        .iter()
        .map(|&index| Step::Range(index, Window::default()));
    vec![Nest {
        steps: ranges
            .chain(term.conditions.iter().cloned().map(Step::Filter))
            .collect(),
    }]
}
