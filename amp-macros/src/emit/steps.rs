//! The loops of a step that changes some entries of a parameter, a report or a subset.

use proc_macro2::{Ident, TokenStream};
use quote::quote;

use super::body::{Body, local, tainted};
use crate::model::{Argument, Assignment, CheckedModel, Expr, IndexDomain};
use crate::plan::{self, DomainPlan};

/// The keys of a step at which the old or the new value can differ from 0, as [`plan::support`] gives them.
pub(super) fn support(
    model: &CheckedModel,
    step: &Assignment,
    value: &Expr,
) -> Option<(DomainPlan, Vec<Vec<Expr>>)> {
    let old = Expr::Parameter(step.target.clone());
    let can_drive = |argument: &Argument| {
        !matches!(argument, Argument::Translated(..))
            && argument
                .offset()
                .is_none_or(|offset| plan::literal(offset).is_some())
    };
    if !plan::is_sparse(model, &old) || !step.target.arguments.iter().all(can_drive) {
        return None;
    }
    let (mut keys, tables) = plan::support(model, &step.domain, value)?;
    keys.nests
        .extend(narrowed(model, &step.domain, [old]).nests);
    Some((keys, tables))
}

fn narrowed(
    model: &CheckedModel,
    domain: &IndexDomain,
    conditions: impl IntoIterator<Item = Expr>,
) -> DomainPlan {
    let mut domain = domain.clone();
    conditions
        .into_iter()
        .for_each(|condition| domain.require(condition));
    DomainPlan::of(model, &domain)
}

impl Body<'_> {
    /// Statements that give `out`, an `Updates`, a value at each key that a plan lists.
    pub fn update(&mut self, step: &Assignment, keys: &DomainPlan, value: &Expr) -> TokenStream {
        let mut leaf =
            |body: &mut Self, certainties: &[Ident]| body.set(step, value, certainties, false);
        keys.nests
            .iter()
            .map(|nest| self.admitted(nest, &mut leaf))
            .collect()
    }

    /// The same where loops bind further indices, and meet a key more than once.
    pub fn update_each_once(
        &mut self,
        step: &Assignment,
        keys: &DomainPlan,
        value: &Expr,
    ) -> TokenStream {
        let members = Vec::from_iter(step.domain.indices.iter().map(|&index| local(index)));
        let certainty = self.fresh("c");
        self.bound.extend(&step.domain.indices);
        let set = self.set(step, value, std::slice::from_ref(&certainty), true);
        self.bound.clear();
        let mut leaf = |_: &mut Self, certainties: &[Ident]| {
            let certainty = tainted(quote!(1.0), certainties);
            quote!(visit(out, #certainty, #(#members),*);)
        };
        let loops =
            TokenStream::from_iter(keys.nests.iter().map(|nest| self.admitted(nest, &mut leaf)));
        quote!(let mut visit = |out: &mut Updates, #certainty: f64, #(#members: u32),*| { #set }; #loops)
    }

    /// Statements that take members out of a subset where a condition fails, and put them in where it holds.
    pub fn update_members(&mut self, step: &Assignment, condition: &Expr) -> TokenStream {
        let leaving = vec![
            Expr::Member(step.target.clone()),
            Expr::Not(condition.clone().into()),
        ];
        let known = plan::literal(condition).map(|number| number != 0.0);
        let changes = [(false, leaving), (true, vec![condition.clone()])];
        let needed = changes
            .into_iter()
            .filter(|(is_member, _)| known.is_none_or(|known| known == *is_member));
        let update = |(is_member, conditions)| {
            self.update(
                step,
                &narrowed(self.model, &step.domain, conditions),
                &Expr::Number(f64::from(is_member)),
            )
        };
        needed.map(update).collect()
    }

    fn set(
        &mut self,
        step: &Assignment,
        value: &Expr,
        certainties: &[Ident],
        may_repeat: bool,
    ) -> TokenStream {
        let members = self.members(&step.target.arguments);
        let (key, value) = (
            members.array(),
            tainted(
                tainted(self.value(value), certainties),
                &members.certainties,
            ),
        );
        let set = quote!(let value = #value; out.set(&#key, value););
        let set = if may_repeat {
            quote!(if out.is_new(&#key) { #set })
        } else {
            set
        };
        members.wrap(set, TokenStream::new())
    }
}
