//! Named expressions. Each use checks the text again where it stands, so it is allowed exactly
//! where that text would be.

use super::class::Shape;
use super::expr::Typed;
use super::unit::Measure;
use super::{Checker, Context};
use crate::diagnostics::{Reported, Result};
use crate::model::{
    Aggregate, Argument, Attribute, Definition, Expr, IndexDomain, IndexId, Reference, SymbolId,
};
use crate::parse::DEEPEST;
use crate::parse::syntax::{self, Body, Statement};
use crate::source::Site;

/// The most nodes that `let` and `if` may add to a statement. Within each other they multiply.
const MOST_GROWTH: usize = 50_000;

impl Checker<'_> {
    pub(super) fn named(&mut self, statement: &Statement, value: &syntax::Expr) {
        let (errors, visible) = (self.diagnostics.errors(), self.names.clone());
        // Whether it may read results, and whether it fits the class, depends on each use.
        self.context.in_report = true;
        let class = self.model.class.take();
        let (mut head, value) = (self.head(&statement.head, false, None), self.expr(value));
        self.model.class = class;
        let unit = self.settle_unit(statement, value.measured());
        head.is_whole &= self.diagnostics.errors() == errors
            && !value
                .expr
                .any(&|inner| *inner == super::expr::placeholder());
        if let Some(id) = self.declare(statement, head, Definition::Named(value.expr), unit) {
            self.notes[id.0].visible = visible;
        }
    }

    pub(super) fn grow(&mut self, nodes: usize, site: Site) -> Result<()> {
        self.context.growth += nodes;
        if self.context.growth <= MOST_GROWTH {
            Ok(())
        } else {
            Err(self.too_large(site))
        }
    }

    fn too_large(&mut self, site: Site) -> Reported {
        if self.context.reported.insert("too large".into()) {
            self.error(
                site,
                "this is too large or too deep once each `let` and `if` in it is written out",
            )
            .help("make a part of it a `param`, or a variable with an equation of its own");
        }
        Reported
    }

    /// A named expression with its variables at their levels: after the solve, or else at the start.
    pub(super) fn level_of_named(&mut self, reference: Reference, site: Site) -> Result<Typed> {
        let (class, place) = (self.model.class.take(), self.context.data_only.take());
        let expanded = self.expand(reference, site);
        (self.model.class, self.context.data_only) = (class, place);
        let mut typed = Typed {
            shape: Shape::DATA,
            ..expanded?
        };
        if self.context.in_report {
            return Ok(Typed {
                expr: typed.expr.at_levels(),
                ..typed
            });
        }
        for read in &self.context.reads {
            let symbol = &mut self.model.symbols[read.0];
            symbol.is_read_back |= matches!(symbol.definition, Definition::Variable(_));
        }
        typed.expr.rewrite(&|expr| {
            if let Expr::Variable(variable) = expr {
                *expr = Expr::Setting(Attribute::Start, variable.clone());
            }
        });
        Ok(typed)
    }

    /// The text of a named expression, at these members.
    pub(super) fn expand(&mut self, reference: Reference, site: Site) -> Result<Typed> {
        let (id, file) = (reference.symbol, self.file);
        let statement = file
            .statements
            .iter()
            .find(|statement| statement.head.name.site == self.notes[id.0].name);
        let Some(
            statement @ Statement {
                body: Body::Named(text),
                ..
            },
        ) = statement
        else {
            return Err(Reported);
        };
        let Definition::Named(known) = &self.model.symbol(id).definition else {
            return Err(Reported);
        };
        let (height, weight) = (known.height(), known.weight());
        if self.context.depth + height > 2 * DEEPEST {
            return Err(self.too_large(site));
        }
        self.grow(weight, site)?;

        let outer = &self.context;
        let inner = Context {
            data_only: outer.data_only,
            in_report: outer.in_report,
            in_setting: outer.in_setting,
            ratio: outer
                .ratio
                .filter(|&ratio| ratio == site)
                .map(|_| text.site),
            name: statement.head.name.text.clone(),
            ..Context::default()
        };
        let outer = std::mem::replace(&mut self.context, inner);
        let (names, mark) = (
            std::mem::replace(&mut self.names, self.notes[id.0].visible.clone()),
            self.diagnostics.mark(),
        );
        let (head, value) = (
            self.head(&statement.head, false, None).domain,
            self.expr(text),
        );
        self.names = names;
        let inner = std::mem::replace(&mut self.context, outer);
        self.context.reads.extend(inner.reads);
        self.context.has_ratio |= inner.has_ratio;
        if let Some(message) = self.diagnostics.retract(mark) {
            self.error(
                site,
                format!(
                    "in `{}`, which is used here: {message}",
                    statement.head.name.text
                ),
            );
            return Err(Reported);
        }

        let mut expr = match head.condition {
            Some(condition) => value.expr.guarded(*condition),
            None => value.expr,
        };
        expr.write_out();
        for (&index, argument) in head.indices.iter().zip(&reference.arguments) {
            expr = self.put_in(expr, index, argument);
        }
        let measure = self.notes[id.0]
            .unit
            .clone()
            .map_or(value.measure, Measure::Known);
        Ok(Typed {
            expr: Expr::Named(reference, expr.into()),
            site,
            measure,
            shape: value.shape,
        })
    }

    /// An expression at one member of an index.
    fn put_in(&self, mut expr: Expr, index: IndexId, member: &Argument) -> Expr {
        let needs_an_index = |inner: &Expr| {
            matches!(inner, Expr::Ord(own, _) | Expr::Val(own) if *own == index)
                || inner.arguments().iter().any(|argument| {
                    argument.index() == Some(index) && !matches!(argument, Argument::Index(_))
                })
        };
        let is_plain = match member {
            Argument::Index(_) => true,
            Argument::Label(..) => !self.model.over_subset(index) && !expr.any(&needs_an_index),
            _ => false,
        };
        if is_plain {
            expr.substitute(index, member);
            return expr;
        }
        // A sum over the one member, which is empty where a lag is off the end of its set.
        let is_member = Expr::Same(Argument::Index(index), member.clone());
        Expr::Aggregate(
            Aggregate::Sum,
            IndexDomain {
                indices: vec![index],
                condition: Some(is_member.into()),
            },
            expr.into(),
        )
    }

    pub(super) fn holds_variables(&self, id: SymbolId) -> bool {
        match &self.model.symbol(id).definition {
            Definition::Named(value) => value.has_variables(),
            other => matches!(other, Definition::Variable(_)),
        }
    }
}
