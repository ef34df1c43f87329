//! Further steps for parameters, subsets and reports, and the `for` statements that repeat them.

use proc_macro2::{Ident, Span};

use super::domain::Opened;
use super::names::kind;
use super::unit::Measure;
use super::unknown::Wanted;
use super::{Checker, Context};
use crate::diagnostics::Result;
use crate::model::{self, Definition, Expr, IndexDomain, Setting, Symbol, SymbolId};
use crate::parse::syntax::{self, Body, Name, Statement};

fn conjuncts(condition: Expr) -> Vec<Expr> {
    match condition {
        Expr::And(parts) => parts.into_iter().flat_map(conjuncts).collect(),
        other => vec![other],
    }
}

impl Checker<'_> {
    fn is_report(&self, name: &Name) -> bool {
        self.find(&name.text)
            .is_some_and(|id| matches!(self.model.symbol(id).definition, Definition::Report(_)))
    }

    /// The symbol that a step changes, if it may.
    fn stepped(&mut self, statement: &Statement) -> Result<SymbolId> {
        let (name, items) = (&statement.head.name, &statement.head.items);
        let text = &name.text;
        let indices = items
            .last()
            .map(|last| format!("({})", self.source.text(items[0].site.to(last.site))))
            .unwrap_or_default();
        let wanted = Wanted::Entry(items.len());
        if !self.names.contains_key(text)
            && !self.missing.contains(text)
            && self.declaration_of(text).is_none()
            && self.nearest_name(text, wanted).is_none()
        {
            self.missing.insert(text.clone());
            self.unresolved.insert(text.clone());
            let error = self.error(
                name.site,
                format!("a step changes a symbol, and `{text}` is not declared"),
            );
            return Err(error.help(format!("declare it: `param {text}{indices} = …;`, or `report` in place of `param` if it reads results")));
        }
        let id = self.changed_symbol(name, wanted)?;
        let definition = &self.model.symbol(id).definition;
        let is_turning = self
            .in_loop
            .controlled
            .iter()
            .flat_map(|controlled| &controlled.indices)
            .any(|&index| self.model.index(index).set == id);
        let what = kind(definition);
        let (message, help) = match (definition, self.notes[id.0].reader) {
            (Definition::Report(_), _) => return Ok(id),
            (
                Definition::Input(_)
                | Definition::Computed { .. }
                | Definition::Subset { .. }
                | Definition::ComputedSet,
                Some(reader),
            ) => {
                let reader = self.model.symbol(reader);
                (
                    format!(
                        "this step comes after {} `{}`, which reads `{text}`",
                        kind(&reader.definition),
                        reader.name
                    ),
                    format!(
                        "move the step above `{}`; to solve again with other data, change `Data` in Rust",
                        reader.name
                    ),
                )
            }
            _ if is_turning => (
                format!("this step changes `{text}`, which its loop runs over"),
                format!("run over the parent set, with the condition `${text}(…)`"),
            ),
            (
                Definition::Input(_)
                | Definition::Computed { .. }
                | Definition::Subset { .. }
                | Definition::ComputedSet,
                None,
            ) => return Ok(id),
            (definition, _) => {
                let help = match definition {
                    Definition::Variable(_) => format!(
                        "write `{text}.fx{indices} = …;` to fix it, or `{text}.l{indices} = …;` for its starting level"
                    ),
                    Definition::RootSet { .. } => {
                        format!("declare a subset of `{text}`, and change that")
                    }
                    Definition::Named(_) => {
                        "make it a `param`, or put the cases in its text with `if`".into()
                    }
                    _ => "only parameters, subsets and reports have steps".into(),
                };
                (format!("a step cannot change {what} `{text}`"), help)
            }
        };
        Err(self.error(name.site, message).help(help))
    }

    pub(super) fn step(&mut self, statement: &Statement, written: &syntax::Expr) {
        self.context.in_report = self.is_report(&statement.head.name);
        let symbol = self.stepped(statement);
        let target = self.target(statement, symbol);
        let Ok((_, reference)) = &target else {
            // Where the symbol is in doubt, so is what its step may read.
            self.context.in_report = true;
            if !self.is_algebra(written) {
                self.data(written, "a step");
            }
            return;
        };
        let id = reference.symbol;
        let value = if self.is_set(id) && self.is_algebra(written) {
            let (members, roots) = (reference.arguments.clone(), self.roots_of(id));
            let Ok(condition) = self.membership(written, &members, &roots) else {
                return;
            };
            condition
        } else if self.is_set(id) {
            self.warn_of_difference(written);
            self.condition(written)
        } else {
            let value = self.data(written, "a step");
            // The labels of a `*` may well differ in their units, so one that is inferred does not bind them.
            let is_mixed = self
                .sets_of(id)
                .iter()
                .any(|set| self.stars.contains_key(set));
            let is_declared = self
                .declaration_of(&statement.head.name.text)
                .is_some_and(|declaration| declaration.head.unit.is_some());
            if is_mixed && !is_declared {
                self.notes[id.0].unit = None;
            }
            self.common_unit([
                (
                    &Measure::of(self.notes[id.0].unit.clone()),
                    statement.head.name.site,
                ),
                value.measured(),
            ]);
            value.expr
        };
        if self.is_set(id) {
            (self.notes[id.0].labels, self.notes[id.0].lists_all) = (None, false);
        }
        self.model.symbols[id.0]
            .steps
            .push(self.source.text(statement.site));
        self.assign(statement, target, Setting::Value(value));
    }

    pub(super) fn for_loop(&mut self, statement: &Statement, body: &[Statement]) {
        let inner = statement.flattened();
        let (reports, others): (Vec<&Statement>, Vec<_>) = inner.iter().partition(|step| {
            matches!(step.body, Body::Step(_)) && self.is_report(&step.head.name)
        });
        if let (Some(report), Some(other)) = (
            reports.first(),
            others
                .iter()
                .find(|other| self.find(&other.head.name.text).is_some()),
        ) {
            let message = format!(
                "the report `{}` is worked out after the solve, and `{}` before it",
                report.head.name.text, other.head.name.text
            );
            self.error(other.head.name.site, message)
                .help("give each its own `for`, or make both reports");
        }
        self.context.in_report = !reports.is_empty();
        self.context.in_setting =
            reports.is_empty() && inner.iter().all(|step| !matches!(step.body, Body::Step(_)));
        let mut opened = Opened::default();
        statement
            .head
            .items
            .iter()
            .for_each(|item| self.open(item, &mut opened));
        let IndexDomain { indices, condition } = self.close_head(&statement.head, opened).domain;
        for &index in &indices {
            self.notes[self.model.index(index).set.0].is_ordered = true;
        }
        let Context {
            controlled,
            restrictions,
            allowed,
            has_broken_domain,
            reported,
            ..
        } = std::mem::take(&mut self.context);
        let in_loop = Context {
            controlled,
            restrictions,
            allowed,
            has_broken_domain,
            reported,
            ..Context::default()
        };
        let (outer, earlier) = (
            std::mem::replace(&mut self.in_loop, in_loop),
            std::mem::take(&mut self.model.statements),
        );
        for step in body {
            if !matches!(
                step.body,
                Body::Step(_) | Body::Assignment { .. } | Body::Points(..) | Body::Loop(_)
            ) {
                self.error(step.head.name.site, "a `for` statement holds only steps, and statements about bounds or starting levels")
                    .help("move this out of the braces, and name the loop's indices in its own head");
            }
            self.statement(step);
        }
        self.in_loop = outer;
        let body = std::mem::replace(&mut self.model.statements, earlier);

        // A condition that the steps can change is tested when each turn comes.
        let changed = Vec::from_iter(body.iter().flat_map(model::Statement::targets));
        let can_change = |condition: &Expr| {
            condition.any(&|inner| {
                let sets = inner
                    .arguments()
                    .into_iter()
                    .filter_map(|argument| match argument {
                        model::Argument::Shifted { within, .. } => Some(*within),
                        _ => None,
                    });
                let own = match inner {
                    Expr::Card(set) => Some(*set),
                    Expr::Aggregate(_, domain, _) => domain
                        .indices
                        .iter()
                        .map(|&index| self.model.index(index).set)
                        .find(|set| changed.contains(set)),
                    _ => inner.reference().map(|reference| reference.symbol),
                };
                sets.chain(own).any(|read| changed.contains(&read))
            })
        };
        let (tests, fixed): (Vec<_>, Vec<_>) = condition
            .into_iter()
            .flat_map(|condition| conjuncts(*condition))
            .partition(can_change);
        let mut domain = IndexDomain {
            indices,
            condition: None,
        };
        fixed
            .into_iter()
            .for_each(|condition| domain.require(condition));
        let symbol = Symbol::bare(
            "for",
            Ident::new("__loop", Span::call_site()),
            Definition::Loop,
        );
        let head = self.add_symbol(
            statement,
            Symbol {
                head: domain,
                ..symbol
            },
        );
        self.model.statements.push(model::Statement::Loop {
            head,
            test: (!tests.is_empty()).then_some(Expr::And(tests)),
            body,
        });
    }
}
