//! From an answer by position back to the model's symbols.

use std::ops::Range;

use super::program::{Action, Program, Step};
use super::read::{Scope, Slot};
use super::write::{Collector, Extras};
use super::{build, parameters};
use crate::analysis::Ranging;
use crate::data::{Domain, Field, Input, Kind, RawTable};
use crate::solution::{Equation, Interval, Variable};
use crate::{Result, Solution};

/// A solution with its reports, from which generated code takes the typed fields.
pub struct Results(Solution);

impl Results {
    pub(super) fn new(program: &Program, built: &Scope, mut solution: Solution) -> Result<Self> {
        solution.schema = Some(program.schema);
        if !program
            .steps
            .iter()
            .any(|step| matches!(step.action, Action::Report(_)))
        {
            return Ok(Results(solution));
        }
        let symbols = program.schema.symbols;
        let mut scope = Scope::new(built.inputs.clone(), built.slots.clone());
        scope.slots.resize(2 * symbols.len(), Slot::Empty);
        for (id, symbol) in symbols.iter().enumerate() {
            let (levels, marginals) = match symbol.kind {
                Kind::Variable => (solution.column_levels(), solution.column_marginals()),
                Kind::Equation => (solution.row_levels(), solution.row_marginals()),
                _ => continue,
            };
            let (domain, start) = built.block(id);
            let table = |values: &[f64]| {
                Slot::Table(RawTable::over(
                    domain,
                    "",
                    values[start as usize..][..domain.len()].to_vec(),
                ))
            };
            (scope.slots[id], scope.slots[symbols.len() + id]) = (table(levels), table(marginals));
        }
        for step in program.steps {
            let table = match step.action {
                Action::Objective { reported: true, .. } => RawTable::over(
                    &Domain::whole(scope.space(step.symbol))?,
                    "",
                    vec![objective_level(built, step, &solution)?],
                ),
                Action::Report(formula) => {
                    let table = parameters::compute(
                        &scope,
                        step.symbol,
                        &Collector::domain(&scope, step.symbol, step.domain)?,
                        formula,
                    )?;
                    solution.reports.push(table.clone());
                    table
                }
                _ => continue,
            };
            scope.slots[step.symbol] = Slot::Table(table);
        }
        Ok(Results(solution))
    }

    pub fn variable<T: Field>(&self, symbol: usize) -> Variable<T> {
        let place = Place::of(&self.0, symbol);
        Variable {
            level: place.table("level", self.0.column_levels()),
            marginal: place.table("marginal", self.0.column_marginals()),
        }
    }

    pub fn equation<T: Field>(&self, symbol: usize) -> Equation<T> {
        let place = Place::of(&self.0, symbol);
        let slack = place.field(
            "slack",
            place.range.clone().map(|row| self.0.slack(row)).collect(),
        );
        Equation {
            level: place.table("level", self.0.row_levels()),
            marginal: place.table("marginal", self.0.row_marginals()),
            slack,
        }
    }

    /// The report that was declared after `earlier` others.
    pub fn report<T: Field>(&self, earlier: usize) -> T {
        T::from_input(Input::Table(self.0.reports[earlier].clone()))
    }

    pub fn into_solution(self) -> Solution {
        self.0
    }
}

fn objective_level(built: &Scope, step: &Step, solution: &Solution) -> Result<f64> {
    let mut extras = Extras::default();
    let objective = build::objective(built, step, solution.problem().column_names(), &mut extras)?;
    let linear: f64 = objective
        .cost
        .iter()
        .zip(solution.column_levels())
        .map(|(cost, level)| cost * level)
        .sum();
    let level = |column: u32| solution.column_levels()[column as usize];
    Ok(objective.offset
        + linear
        + extras
            .expressions
            .arena
            .terms_value(&objective.terms, &level))
}

/// The ranges of one variable or equation.
pub fn interval<T: Field>(solution: &Solution, ranging: &Ranging, symbol: usize) -> Interval<T> {
    let place = Place::of(solution, symbol);
    let (lower, upper) = match place.domain.space.symbol.kind {
        Kind::Variable => (ranging.cost_lower(), ranging.cost_upper()),
        _ => (ranging.rhs_lower(), ranging.rhs_upper()),
    };
    Interval {
        lower: place.table("lower", lower),
        upper: place.table("upper", upper),
    }
}

/// Where a symbol's columns or rows are.
struct Place {
    domain: Domain,
    range: Range<usize>,
}

impl Place {
    fn table<T: Field>(&self, part: &'static str, values: &[f64]) -> T {
        self.field(part, values[self.range.clone()].to_vec())
    }

    fn field<T: Field>(&self, part: &'static str, values: Vec<f64>) -> T {
        T::from_input(Input::Table(RawTable::over(&self.domain, part, values)))
    }

    fn of(solution: &Solution, symbol: usize) -> Self {
        let problem = solution.problem();
        let symbol = solution.schema.map(|schema| &schema.symbols[symbol]);
        let mut blocks = problem
            .column_names()
            .blocks()
            .iter()
            .chain(problem.row_names().blocks());
        let place = blocks.find_map(|block| {
            let domain = block.domain().filter(|domain| {
                symbol.is_some_and(|symbol| std::ptr::eq(domain.space.symbol, symbol))
            })?;
            Some(Place {
                domain: domain.clone(),
                range: block.range(),
            })
        });
        place.expect("every variable and equation has a block, if an empty one")
    }
}
