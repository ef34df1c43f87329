//! Runs a model's steps over its data.

use super::checks;
use super::columns::Columns;
use super::contract::{self, FOREIGN_ENTRY, UNKNOWN_COLUMN, malformed};
use super::parameters;
use super::program::{Action, Program, Step};
use super::read::{Scope, Slot};
use super::rows::{self, Equation};
use super::steps::{self, Runner, Superseded};
use super::timing::Stopwatch;
use super::write::{Collector, Costs, Extras, Settings};
use crate::calculus::extension::Extension;
use crate::data::memory::{self, MAX_ENTRIES};
use crate::data::{Domain, Inputs, KeySet, Kind};
use crate::problem::Names;
use crate::problem::expression::Term;
use crate::{Problem, Result, Sense};

/// What a build leaves beside its problem.
#[derive(Debug)]
pub(super) struct Built {
    pub scope: Scope,
    pub superseded: Vec<Superseded>,
    pub stopwatch: Stopwatch,
}

/// Builds the whole model, or the sub-model with this symbol.
pub(super) fn build(
    program: &Program,
    inputs: Inputs,
    submodel: Option<usize>,
) -> Result<(Problem, Built)> {
    let picks = program.steps.iter().find_map(|step| match step.action {
        Action::Submodel(picks) if Some(step.symbol) == submodel => Some(picks),
        _ => None,
    });
    let slots = (0..inputs.values.len())
        .map(|id| parameters::admit(&inputs, id))
        .collect::<Result<_>>()?;
    for &(set, label, user) in program.labels {
        inputs
            .labels(set)
            .locate(label, &program.schema.symbols[user])?;
    }
    let mut builder = Builder {
        scope: Scope::new(inputs, slots),
        picks,
        position: 0,
        has_reports: false,
        superseded: Vec::new(),
        stopwatch: Stopwatch::start(program.steps.len()),
        columns: Columns::default(),
        column_names: Names::default(),
        row_names: Names::default(),
        equations: Vec::new(),
        objective: None,
        extras: Extras::default(),
    };
    for (position, step) in program.steps.iter().enumerate() {
        if step.follows_solve(program.schema) {
            builder.has_reports = true;
        } else {
            builder.position = position;
            builder.run(step)?;
            builder.stopwatch.lap(position);
        }
    }
    builder.finish(program)
}

struct Builder {
    scope: Scope,
    picks: Option<&'static [usize]>,
    /// The place in the program of the current step, or of the loop that it is in.
    position: usize,
    /// A report comes before that step.
    has_reports: bool,
    superseded: Vec<Superseded>,
    stopwatch: Stopwatch,
    columns: Columns,
    column_names: Names,
    row_names: Names,
    equations: Vec<Equation>,
    /// The place in the program of the objective's step.
    objective: Option<usize>,
    extras: Extras,
}

impl Runner for Builder {
    fn scope(&mut self) -> &mut Scope {
        &mut self.scope
    }

    fn run(&mut self, step: &'static Step) -> Result<()> {
        let symbol = step.symbol;
        let picked = self.picks.is_none_or(|picks| picks.contains(&symbol));
        let domain = || Collector::domain(&self.scope, symbol, step.domain);
        let name = self.scope.inputs.schema.symbols[symbol].name;
        let defines = matches!(
            step.action,
            Action::Set | Action::Compute(..) | Action::Variable(..) | Action::Rows(..)
        );
        if defines && !matches!(self.scope.slots[symbol], Slot::Empty) {
            return Err(malformed(name, "it is defined twice"));
        }
        match &step.action {
            Action::Locate(set, number) => {
                checks::check_number(&self.scope.inputs, symbol, *set, *number)?
            }
            Action::Subsets => checks::check_subsets(&self.scope, symbol)?,
            Action::Limit(limits) => checks::check_limits(&self.scope, symbol, limits)?,
            Action::Within(test) => checks::check_parents(&self.scope, symbol, *test)?,
            Action::Set => {
                let Domain { space, listed } = domain()?;
                let keys = listed.unwrap_or_else(|| KeySet::new(space.bits).into());
                self.scope.slots[symbol] = Slot::set(space, keys);
            }
            Action::Compute(formula) => {
                self.scope.slots[symbol] = Slot::Table(parameters::compute(
                    &self.scope,
                    symbol,
                    &domain()?,
                    *formula,
                )?);
            }
            Action::Default(value) => {
                *self.scope.slot_mut(symbol) =
                    Slot::Table(parameters::with_default(&self.scope, symbol, *value)?);
            }
            &Action::Complete(formula, is_zero_outside) => {
                let table = parameters::complete(
                    &self.scope,
                    symbol,
                    &domain()?,
                    formula,
                    is_zero_outside,
                )?;
                *self.scope.slot_mut(symbol) = Slot::Table(table);
            }
            Action::Replace(..) | Action::Update(..) => {
                self.keep_for_reports(symbol);
                steps::change(&mut self.scope, step)?;
            }
            Action::Loop { test, steps, .. } => self.repeat(step, *test, steps)?,
            Action::Expose => self.columns.expose(&mut self.scope, symbol)?,
            Action::Check(condition) => checks::check(&self.scope, symbol, &domain()?, *condition)?,
            &Action::Compare(left, relation, right) => {
                checks::compare(&self.scope, symbol, &domain()?, (left, relation, right))?
            }
            Action::Variable(integrality, bounds) => {
                self.scope.slots[symbol] = lay_out(domain()?, &mut self.column_names)?;
                self.columns
                    .declare(&self.scope, symbol, *integrality, bounds)?;
            }
            Action::Assign(attribute, line, assign) => {
                if picked
                    || matches!(
                        self.scope.inputs.schema.symbols[symbol].kind,
                        Kind::Variable
                    )
                {
                    let mut settings = Settings::default();
                    assign(&self.scope, &mut settings);
                    self.columns
                        .assign(&mut self.scope, symbol, *attribute, *line, settings)?;
                }
            }
            Action::Record(line, record) => {
                record(&self.scope, &mut self.extras);
                if let Some(fault) = self.extras.refused {
                    let (domain, start) = self.scope.block(symbol);
                    let position = self
                        .extras
                        .refused_column
                        .map_or(0, |column| column.wrapping_sub(start) as usize);
                    if position >= domain.len() {
                        return Err(malformed(name, FOREIGN_ENTRY));
                    }
                    return Err(fault.error(
                        &self.scope,
                        &domain.space,
                        domain.key(position),
                        *line,
                        &domain.entry_name(position),
                    ));
                }
            }
            Action::Objective { .. } if picked => {
                self.objective = self.objective.or(Some(self.position))
            }
            Action::Rows(fill, widths) if picked => {
                self.scope.slots[symbol] = lay_out(domain()?, &mut self.row_names)?;
                self.equations.push(Equation {
                    position: self.position,
                    symbol,
                    fill: *fill,
                    widths,
                });
            }
            Action::Rows(..) => {
                self.scope.slots[symbol] =
                    lay_out(Domain::empty(self.scope.space(symbol)), &mut self.row_names)?
            }
            Action::Objective { .. }
            | Action::Blank
            | Action::Report(_)
            | Action::Level(_)
            | Action::Submodel(_) => {}
        }
        Ok(())
    }
}

impl Builder {
    fn keep_for_reports(&mut self, symbol: usize) {
        let position = self.position;
        let mut in_this_step = self
            .superseded
            .iter()
            .rev()
            .take_while(|kept| kept.position == position);
        if self.has_reports && !in_this_step.any(|kept| kept.symbol == symbol) {
            let slot = self.scope.slots[symbol].clone();
            self.superseded.push(Superseded {
                position,
                symbol,
                slot,
            });
        }
    }

    fn finish(mut self, program: &Program) -> Result<(Problem, Built)> {
        let objective = self
            .objective
            .map(|position| {
                let objective = objective(
                    &self.scope,
                    &program.steps[position],
                    &self.column_names,
                    &mut self.extras,
                );
                self.stopwatch.lap(position);
                objective
            })
            .transpose()?;
        let (mut problem, remainders) = rows::assemble(
            &self.scope,
            &self.equations,
            self.row_names.len(),
            &self.column_names,
            &mut self.extras,
            &mut self.stopwatch,
        )?;
        let Extras {
            expressions, logic, ..
        } = self.extras;
        let mut expressions = expressions.arena;
        contract::check_extras(
            program.schema.name,
            &expressions,
            &logic,
            problem.matrix.shape(),
        )?;
        (problem.row_names, problem.column_names) = (self.row_names, self.column_names);
        problem.name = program.schema.name.into();
        if let Some(objective) = objective {
            expressions.set_objective(objective.terms);
            problem.objective_name = objective.name.into();
            (problem.sense, problem.offset, problem.cost) =
                (objective.sense, objective.offset, objective.cost.into());
        }
        self.columns.finish(&self.scope, &mut problem)?;
        self.scope.drop_indexes();
        if !remainders.is_empty() {
            problem = Extension::with_constants(&problem, &remainders);
        }
        crate::reformulate::rewrite(&mut problem, expressions, logic, program.class)?;
        crate::calculus::extract_quadratic(&mut problem)?;
        Ok((
            problem,
            Built {
                scope: self.scope,
                superseded: self.superseded,
                stopwatch: self.stopwatch,
            },
        ))
    }
}

/// Gives a symbol the next rows or columns.
fn lay_out(domain: Domain, names: &mut Names) -> Result<Slot> {
    let start = names.len();
    if start + domain.len() > MAX_ENTRIES {
        return Err(domain.space.too_large(domain.len() as u128));
    }
    names.push_indexed(domain.clone());
    Ok(Slot::Block {
        domain,
        start: start as u32,
    })
}

/// A declared objective.
pub(crate) struct Objective {
    pub name: &'static str,
    pub sense: Sense,
    pub offset: f64,
    pub cost: Vec<f64>,
    /// Those that are not linear, whose operands are in the extras.
    pub terms: Vec<Term>,
}

/// Works out an objective.
pub(super) fn objective(
    scope: &Scope,
    step: &Step,
    columns: &Names,
    extras: &mut Extras,
) -> Result<Objective> {
    let Action::Objective {
        maximize, terms, ..
    } = step.action
    else {
        unreachable!("the step is an objective's")
    };
    let symbol = &scope.inputs.schema.symbols[step.symbol];
    let mut cost = memory::filled(0.0, columns.len())
        .ok_or_else(|| scope.space(step.symbol).too_large(columns.len() as u128))?;
    let mut costs = Costs {
        costs: &mut cost,
        offset: 0.0,
        extras,
        refused: None,
        names_unknown_column: false,
    };
    terms(scope, &mut costs);
    if let Some((column, fault)) = costs.refused {
        let what = match column {
            Some(column) => format!(
                "the coefficient of {} in {}",
                columns.name(column as usize),
                symbol.name
            ),
            None => format!("the constant in {}", symbol.name),
        };
        return Err(fault.error(
            scope,
            &scope.space(step.symbol),
            0,
            symbol.location.1,
            &what,
        ));
    }
    if let Some(fault) = costs.extras.refused {
        return Err(fault.error(
            scope,
            &scope.space(step.symbol),
            0,
            symbol.location.1,
            symbol.name,
        ));
    }
    let terms = costs.extras.expressions.end_objective();
    let arena = &costs.extras.expressions.arena;
    if costs.names_unknown_column || !contract::terms_fit(arena, &terms, columns.len()) {
        return Err(malformed(symbol.name, UNKNOWN_COLUMN));
    }
    let sense = if maximize {
        Sense::Maximize
    } else {
        Sense::Minimize
    };
    Ok(Objective {
        name: symbol.name,
        sense,
        offset: costs.offset,
        cost,
        terms,
    })
}
