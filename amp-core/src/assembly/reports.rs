//! The steps that follow a solve: reports, and the levels of named expressions.

use super::build::{self, Built};
use super::parameters;
use super::program::{Action, Program, Step, ValueFn};
use super::read::{Layer, Scope, Slot};
use super::steps::{self, Runner};
use super::write::{Collector, Entries, Extras};
use crate::data::{Domain, Kind, RawTable};
use crate::{Result, Solution};

/// A named expression may be used at a few keys of a vast domain. Over more than these it has no level.
const MOST_LEVELS: usize = 1 << 24;

/// A table for each report and named expression, in order of declaration.
pub(super) fn work_out(
    program: &Program,
    built: &Built,
    solution: &Solution,
) -> Result<Vec<RawTable>> {
    let schema = program.schema;
    if !program.steps.iter().any(|step| step.follows_solve(schema)) {
        return Ok(Vec::new());
    }
    let mut reporter = Reporter(solved_scope(&built.scope, solution));
    // The data go back to what they were at the first report, and forward again with the program.
    let mut superseded = built.superseded.clone();
    for kept in superseded.iter_mut().rev() {
        std::mem::swap(reporter.0.slot_mut(kept.symbol), &mut kept.slot);
    }
    let mut later = superseded.into_iter().peekable();
    for (position, step) in program.steps.iter().enumerate() {
        while let Some(kept) = later.next_if(|kept| kept.position == position) {
            *reporter.0.slot_mut(kept.symbol) = kept.slot;
        }
        if let Action::Objective { reported: true, .. } = step.action {
            let (domain, level) = (
                Domain::whole(built.scope.space(step.symbol))?,
                objective_level(&built.scope, step, solution)?,
            );
            *reporter.0.slot_mut(step.symbol) =
                Slot::Table(RawTable::over(&domain, "", vec![level]));
        } else if step.follows_solve(schema) {
            reporter.run(step)?;
        }
    }
    let table = |(symbol, slot): (&crate::data::Symbol, Slot)| match (&symbol.kind, slot) {
        (Kind::Report, Slot::Table(table)) => Some(table),
        _ => None,
    };
    Ok(schema
        .symbols
        .iter()
        .zip(reporter.0.slots)
        .filter_map(table)
        .collect())
}

/// The data, with the levels and marginals in place of the variables and equations.
fn solved_scope(built: &Scope, solution: &Solution) -> Scope {
    let mut scope = Scope::new(built.inputs.clone(), built.slots.clone());
    for (id, symbol) in built.inputs.schema.symbols.iter().enumerate() {
        let (levels, marginals) = match symbol.kind {
            Kind::Variable => (solution.column_levels(), solution.column_marginals()),
            Kind::Equation => (solution.row_levels(), solution.row_marginals()),
            _ => continue,
        };
        let (domain, start) = built.block(id);
        for (slot, values) in [(id, levels), (scope.layer(Layer::Marginal, id), marginals)] {
            let values = values[start as usize..][..domain.len()].to_vec();
            *scope.slot_mut(slot) = Slot::Table(RawTable::over(domain, "", values));
        }
    }
    scope
}

struct Reporter(Scope);

impl Runner for Reporter {
    fn scope(&mut self) -> &mut Scope {
        &mut self.0
    }

    fn run(&mut self, step: &'static Step) -> Result<()> {
        let (scope, symbol) = (&self.0, step.symbol);
        let table = match step.action {
            Action::Report(formula) => parameters::compute(
                scope,
                symbol,
                &Collector::domain(scope, symbol, step.domain)?,
                formula,
            )?,
            Action::Blank => {
                let space = scope.space(symbol);
                space.check_width()?;
                RawTable::new(space, Some(0.0))
            }
            Action::Level(formula) => level(scope, step, formula),
            Action::Loop { test, steps, .. } => return self.repeat(step, test, steps),
            _ => return steps::change(&mut self.0, step),
        };
        *self.0.slot_mut(symbol) = Slot::Table(table);
        Ok(())
    }
}

/// Naming an expression must not make a solve fail, so a level that cannot be had is left out.
fn level(scope: &Scope, step: &Step, formula: ValueFn) -> RawTable {
    let domain = Collector::domain(scope, step.symbol, step.domain).ok();
    let table = domain
        .filter(|domain| domain.len() <= MOST_LEVELS)
        .and_then(|domain| {
            let values = Entries::evaluate_leniently(scope, step.symbol, &domain, formula).ok()?;
            Some(RawTable::over(&domain, "level", values))
        });
    table.unwrap_or_else(|| RawTable {
        part: "level",
        ..RawTable::new(scope.space(step.symbol), None)
    })
}

fn objective_level(built: &Scope, step: &Step, solution: &Solution) -> Result<f64> {
    let (mut extras, levels) = (Extras::default(), solution.column_levels());
    let objective = build::objective(built, step, solution.problem().column_names(), &mut extras)?;
    let linear: f64 = objective
        .cost
        .iter()
        .zip(levels)
        .map(|(cost, level)| cost * level)
        .sum();
    let (arena, level) = (&extras.expressions.arena, |column: u32| {
        levels[column as usize]
    });
    Ok(objective.offset + linear + arena.terms_value(&objective.terms, &level))
}
