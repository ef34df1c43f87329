//! From an answer by position back to the model's symbols.

use std::ops::Range;
use std::sync::Arc;

use super::build::Built;
use super::program::Program;
use super::read::Scope;
use super::reports;
use crate::analysis::Ranging;
use crate::data::{Domain, Field, Input, Kind, RawTable};
use crate::solution::{Equation, Expression, Interval, Variable};
use crate::{Result, Solution};

/// A solution with its reports, from which generated code takes the typed fields.
pub struct Results(Solution, Arc<Built>);

impl Results {
    pub(super) fn new(
        program: &Program,
        built: &Arc<Built>,
        mut solution: Solution,
    ) -> Result<Self> {
        solution.schema = Some(program.schema);
        solution.reports = reports::work_out(program, built, &solution)?;
        Ok(Results(solution, built.clone()))
    }

    /// The data as the build left them.
    pub fn scope(&self) -> &Scope {
        &self.1.scope
    }

    #[inline(never)]
    pub fn variable<T: Field>(&self, symbol: usize) -> Variable<T> {
        let place = Place::of(&self.0, symbol);
        Variable {
            level: place.table("level", self.0.column_levels()),
            marginal: place.table("marginal", self.0.column_marginals()),
        }
    }

    #[inline(never)]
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

    /// The report that was declared after `earlier` other reports and named expressions.
    #[inline(never)]
    pub fn report<T: Field>(&self, earlier: usize) -> T {
        T::from_input(Input::Table(self.0.reports[earlier].clone()))
    }

    pub fn expression<T: Field>(&self, earlier: usize) -> Expression<T> {
        Expression {
            level: self.report(earlier),
        }
    }

    pub fn into_solution(self) -> Solution {
        self.0
    }
}

/// The ranges of one variable or equation.
#[inline(never)]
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
