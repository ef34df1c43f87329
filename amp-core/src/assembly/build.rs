//! Runs a model's steps over its data.

use super::checks;
use super::columns::Columns;
use super::contract::{self, FOREIGN_ENTRY, UNKNOWN_COLUMN, malformed};
use super::parameters;
use super::program::{Action, Program, Step};
use super::read::{Scope, Slot};
use super::rows::{self, Equation};
use super::write::{Collector, Costs, Extras, Settings};
use crate::calculus::extension::Extension;
use crate::data::memory::{self, MAX_ENTRIES};
use crate::data::{Domain, Input, Inputs, KeySet, Kind};
use crate::problem::Names;
use crate::problem::expression::Term;
use crate::{Problem, Result, Sense};

/// Builds the whole model, or the sub-model with this symbol.
pub(super) fn build(
    program: &Program,
    inputs: Inputs,
    submodel: Option<usize>,
) -> Result<(Problem, Scope)> {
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
        admitted: 0,
        columns: Columns::default(),
        column_names: Names::default(),
        row_names: Names::default(),
        equations: Vec::new(),
        objective: None,
        extras: Extras::default(),
    };
    for step in program.steps {
        builder.check_inputs_before(step.symbol + 1)?;
        builder.run(step)?;
    }
    builder.check_inputs_before(program.schema.symbols.len())?;
    builder.finish(program)
}

struct Builder {
    scope: Scope,
    picks: Option<&'static [usize]>,
    /// The symbols before this one have been checked against their subsets.
    admitted: usize,
    columns: Columns,
    column_names: Names,
    row_names: Names,
    equations: Vec<Equation>,
    objective: Option<&'static Step>,
    extras: Extras,
}

impl Builder {
    /// An input may be declared over a computed set, so it is checked only once that is known.
    fn check_inputs_before(&mut self, end: usize) -> Result<()> {
        for id in self.admitted..end {
            if matches!(
                self.scope.inputs.values[id],
                Input::Subset(_) | Input::Table(_)
            ) {
                checks::check_subsets(&self.scope, id)?;
            }
        }
        self.admitted = self.admitted.max(end);
        Ok(())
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
            Action::Limit(limits) => checks::check_limits(&self.scope, symbol, limits)?,
            Action::Within(test) => checks::check_parents(&self.scope, symbol, *test)?,
            Action::Set => {
                let Domain { space, listed } = domain()?;
                let keys = listed.unwrap_or_else(|| KeySet::new(space.bits).into());
                self.scope.slots[symbol] = Slot::set(space, keys);
            }
            Action::Compute(formula, limits) => {
                self.scope.slots[symbol] = Slot::Table(parameters::compute(
                    &self.scope,
                    symbol,
                    &domain()?,
                    *formula,
                )?);
                checks::check_limits(&self.scope, symbol, limits)?;
            }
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
                        .assign(&self.scope, symbol, *attribute, *line, settings)?;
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
            Action::Objective { .. } if picked => self.objective = self.objective.or(Some(step)),
            Action::Rows(fill, widths) if picked => {
                self.scope.slots[symbol] = lay_out(domain()?, &mut self.row_names)?;
                self.equations.push(Equation {
                    symbol,
                    fill: *fill,
                    widths,
                });
            }
            Action::Rows(..) => {
                self.scope.slots[symbol] =
                    lay_out(Domain::empty(self.scope.space(symbol)), &mut self.row_names)?
            }
            Action::Objective { .. } | Action::Report(_) | Action::Submodel(_) => {}
        }
        Ok(())
    }

    fn finish(mut self, program: &Program) -> Result<(Problem, Scope)> {
        let objective = self
            .objective
            .map(|step| objective(&self.scope, step, &self.column_names, &mut self.extras))
            .transpose()?;
        let (mut problem, remainders) = rows::assemble(
            &self.scope,
            &self.equations,
            self.row_names.len(),
            &self.column_names,
            &mut self.extras,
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
        Ok((problem, self.scope))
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
