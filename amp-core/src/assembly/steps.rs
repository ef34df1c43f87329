//! Steps that change a parameter, a subset or a report, and the `for` statements that repeat them.

use std::sync::Arc;

use super::contract::malformed;
use super::parameters;
use super::program::{Action, NumberFn, Step};
use super::read::fault::Fault;
use super::read::{Scope, Slot};
use super::write::{Collector, Updates};
use crate::data::{KeySet, Packed};
use crate::{Error, Result};

/// What runs a program's steps: the build, or the reports after a solve.
pub(super) trait Runner {
    fn scope(&mut self) -> &mut Scope;

    fn run(&mut self, step: &'static Step) -> Result<()>;

    /// Runs `steps` for each key of a loop's domain, in order.
    fn repeat(
        &mut self,
        head: &Step,
        test: Option<NumberFn>,
        steps: &'static [Step],
    ) -> Result<()> {
        let domain = Collector::domain(self.scope(), head.symbol, head.domain)?;
        let (space, depth) = (&domain.space, self.scope().turn.len());
        for key in (0..domain.len()).map(|position| domain.key(position)) {
            let scope = self.scope();
            scope.turn.extend(space.members(key));
            let holds = test.map_or(1.0, |test| test(scope));
            if holds.is_nan() {
                let what = format!("the condition of {}", space.entry_name(key));
                return Err(Fault::behind(holds).error(
                    scope,
                    space,
                    key,
                    space.symbol.location.1,
                    &what,
                ));
            } else if holds != 0.0 {
                steps.iter().try_for_each(|step| self.run(step))?;
            }
            self.scope().turn.truncate(depth);
        }
        Ok(())
    }
}

/// Carries out a step that replaces or updates its symbol.
pub(super) fn change(scope: &mut Scope, step: &Step) -> Result<()> {
    let changed = match step.action {
        Action::Replace(_, formula) => Collector::domain(scope, step.symbol, step.domain)
            .and_then(|domain| parameters::compute(scope, step.symbol, &domain, formula))
            .map(|table| *scope.slot_mut(step.symbol) = Slot::Table(table)),
        Action::Update(line, updates) => update(scope, step.symbol, line, updates),
        _ => Ok(()),
    };
    changed.map_err(|mut error| {
        if let Error::Data(fault) = &mut error {
            fault.location.1 = step.line(scope.inputs.schema);
        }
        error
    })
}

fn update(
    scope: &mut Scope,
    symbol: usize,
    line: u32,
    step: fn(&Scope, &mut Updates),
) -> Result<()> {
    let space = match &scope.slots[symbol] {
        Slot::Set { space, .. } => space.clone(),
        Slot::Table(table) => table.space.clone(),
        _ => {
            return Err(malformed(
                scope.inputs.schema.symbols[symbol].name,
                "it has a step, but no values",
            ));
        }
    };
    let (keys, values) = Updates::gather(scope, space, line, step)?;
    if values.is_empty() {
        return Ok(());
    }
    match scope.slot_mut(symbol) {
        Slot::Table(table) => {
            table.reserve(values.len());
            keys.iter()
                .zip(values)
                .for_each(|(key, value)| *table.place(key) = value);
        }
        Slot::Set {
            space,
            keys: members,
            axis,
        } => {
            axis.take();
            update_set(members, space.bits, &keys, &values);
        }
        _ => {}
    }
    Ok(())
}

fn update_set(members: &mut Arc<KeySet>, bits: u32, keys: &Packed, values: &[f64]) {
    let mut removed = KeySet::new(bits);
    for (key, &value) in keys.iter().zip(values) {
        let changed = if value == 0.0 {
            &mut removed
        } else {
            Arc::make_mut(members)
        };
        changed.insert(key);
    }
    if removed.len() > 0 {
        let mut kept = KeySet::new(bits);
        for key in members
            .keys()
            .iter()
            .filter(|&key| removed.find(key).is_none())
        {
            kept.insert(key);
        }
        *members = Arc::new(kept);
    }
}

/// The values of a symbol before a step that follows a report, which must still read them.
#[derive(Clone, Debug)]
pub(super) struct Superseded {
    /// The step's place in the program.
    pub position: usize,
    pub symbol: usize,
    pub slot: Slot,
}
