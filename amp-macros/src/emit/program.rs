//! The steps of a build, and a function with the loops of each.

use std::collections::BTreeSet;

use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};

use super::body::{Body, local, tainted};
use super::data::comparison;
use super::{line, number};
use crate::model::{
    Assignment, CheckedModel, Class, Constraint, Definition, Expr, Limits, Setting, SymbolId,
    Variable, VariableKind,
};
use crate::plan::{self, DomainPlan, Width};

pub(super) fn emit(model: &CheckedModel) -> TokenStream {
    let mut program = Program {
        model,
        functions: Vec::new(),
        steps: Vec::new(),
        labels: BTreeSet::new(),
    };
    if model.doubts.is_none() {
        (0..model.symbols.len()).for_each(|id| program.declaration(SymbolId(id)));
        model
            .assignments
            .iter()
            .for_each(|assignment| program.assignment(assignment));
    }
    let class = match model.class {
        None => quote!(None),
        Some(Class::Lp) => quote!(Some(Class::Lp)),
        Some(Class::Mip) => quote!(Some(Class::Mip)),
        Some(Class::Qp) => quote!(Some(Class::Qp)),
        Some(Class::Nlp) => quote!(Some(Class::Nlp)),
    };
    let Program {
        functions,
        steps,
        labels,
        ..
    } = program;
    let labels = labels
        .iter()
        .map(|(set, label, user)| quote!((#set, #label, #user)));
    quote! {
        pub static PROGRAM: Program = Program { schema: &SCHEMA, class: #class, labels: &[#(#labels),*], steps: &[#(#steps),*] };
        #(#functions)*
    }
}

struct Program<'a> {
    model: &'a CheckedModel,
    functions: Vec<TokenStream>,
    steps: Vec<TokenStream>,
    labels: BTreeSet<(SymbolId, String, SymbolId)>,
}

impl<'a> Program<'a> {
    fn declaration(&mut self, id: SymbolId) {
        let model = self.model;
        let unlimited = |limits: &Limits| limits.lower.is_none() && limits.upper.is_none();
        let (domain, action) = match &model.symbol(id).definition {
            Definition::RootSet { .. } | Definition::Subset { parents: None, .. } => return,
            Definition::Subset {
                parents: Some(parents),
                ..
            } => {
                let test = self.entries(id, |body| body.condition(parents));
                (None, quote!(Within(#test)))
            }
            Definition::Input(input) if unlimited(&input.limits) => return,
            Definition::Input(input) => {
                let limits = self.limits(id, &input.limits);
                (None, quote!(Limit(#limits)))
            }
            Definition::ComputedSet => (
                Some(self.collector(id, |body| {
                    list(body, &DomainPlan::of(model, &model.symbol(id).head))
                })),
                quote!(Set),
            ),
            Definition::Computed { value, limits } => {
                let domain = self.domain(id, unlimited(limits).then_some(value));
                let value = self.entries(id, |body| {
                    body.recursive = true;
                    body.value(value)
                });
                let limits = self.limits(id, limits);
                (domain, quote!(Compute(#value, #limits)))
            }
            Definition::Check(Expr::Compare(relation, left, right)) => {
                let [left, right] =
                    [left, right].map(|side| self.entries(id, |body| body.value(side)));
                let relation = comparison(*relation);
                (
                    self.domain(id, None),
                    quote!(Compare(#left, #relation, #right)),
                )
            }
            Definition::Check(condition) => {
                let condition = self.entries(id, |body| body.condition(condition));
                (self.domain(id, None), quote!(Check(#condition)))
            }
            Definition::Variable(variable) => return self.variable(id, variable),
            Definition::Objective {
                maximize, value, ..
            } => {
                let terms = self.function(id, quote!(out: &mut Costs<'_>), |body| {
                    body.form(&quote!(out), value)
                });
                let reads = |inner: &Expr| matches!(inner, Expr::Level(reference) if reference.symbol == id);
                let reported = model.symbols.iter().any(|symbol| matches!(&symbol.definition, Definition::Report(value) if value.any(&reads) || symbol.head.condition.iter().any(|condition| condition.any(&reads))));
                (
                    None,
                    quote!(Objective { maximize: #maximize, reported: #reported, terms: #terms }),
                )
            }
            Definition::Equation(constraint) => (self.domain(id, None), self.rows(id, constraint)),
            Definition::Report(value) => {
                let formula = self.entries(id, |body| body.value(value));
                (self.domain(id, Some(value)), quote!(Report(#formula)))
            }
            Definition::Submodel {
                objective,
                equations,
                ..
            } => {
                let picks = objective.iter().chain(equations);
                (None, quote!(Submodel(&[#(#picks),*])))
            }
        };
        self.step(id, domain, action);
    }

    fn step(&mut self, id: SymbolId, domain: Option<Ident>, action: TokenStream) {
        let domain = domain.map_or_else(|| quote!(None), |domain| quote!(Some(#domain)));
        self.steps
            .push(quote!(Step { symbol: #id, domain: #domain, action: Action::#action }));
    }

    fn variable(&mut self, id: SymbolId, variable: &Variable) {
        let integrality = match variable.kind {
            VariableKind::Continuous => quote!(Continuous),
            VariableKind::Integer => quote!(Integer),
            VariableKind::Binary => quote!(Binary),
        };
        let (domain, bounds) = (self.domain(id, None), self.limits(id, &variable.bounds));
        self.step(
            id,
            domain,
            quote!(Variable(Integrality::#integrality, #bounds)),
        );
        if variable.semicontinuous || variable.values.is_some() {
            let record =
                self.function(id, quote!(out: &mut Extras), |body| body.discrete(variable));
            let line = line(self.model.symbol(id).field.span());
            self.step(id, None, quote!(Record(#line, #record)));
        }
    }

    fn rows(&mut self, id: SymbolId, constraint: &Constraint) -> TokenStream {
        let mut widths = vec![Width::Unknown];
        let fill = self.over_keys(id, quote!(Terms<'_, '_>), |body| {
            let Constraint::Row(row) = constraint else {
                return body.logic(constraint);
            };
            let statements;
            (statements, widths) = body.row(row);
            statements
        });
        let widths = widths.iter().map(|width| match width {
            Width::Product { sets, tables } => {
                quote!(Width::Product { sets: &[#(#sets),*], tables: &[#(#tables),*] })
            }
            Width::Like(symbol) => quote!(Width::Like(#symbol)),
            Width::Unknown => quote!(Width::Unknown),
        });
        quote!(Rows(#fill, &[#(#widths),*]))
    }

    fn assignment(&mut self, assignment: &Assignment) {
        let (id, line) = (assignment.target.symbol, line(assignment.span));
        let (attribute, value) = match &assignment.setting {
            Setting::Lower(value) => (quote!(Lower), value),
            Setting::Upper(value) => (quote!(Upper), value),
            Setting::Fixed(value) => (quote!(Fixed), value),
            Setting::Start(value) => (quote!(Start), value),
            Setting::Scale(value) => (quote!(Scale), value),
            Setting::Points(..) | Setting::EvenGrid { .. } => {
                let record =
                    self.function(id, quote!(out: &mut Extras), |body| body.grid(assignment));
                return self.step(id, None, quote!(Record(#line, #record)));
            }
        };
        let assign = self.function(id, quote!(out: &mut Settings), |body| {
            body.each(&assignment.domain, false, &mut |body, certainties| {
                body.at_column(&assignment.target, |body, column, lags| {
                    let value = tainted(tainted(body.value(value), certainties), lags);
                    quote!(out.set(#column, #value);)
                })
            })
        });
        self.step(
            id,
            None,
            quote!(Assign(Attribute::#attribute, #line, #assign)),
        );
    }

    fn limits(&mut self, id: SymbolId, limits: &Limits) -> TokenStream {
        let (lower, upper) = (
            self.formula(id, limits.lower.as_ref(), f64::NEG_INFINITY),
            self.formula(id, limits.upper.as_ref(), f64::INFINITY),
        );
        quote!(Limits(Formula::#lower, Formula::#upper))
    }

    fn formula(&mut self, id: SymbolId, expr: Option<&Expr>, absent: f64) -> TokenStream {
        match (
            expr,
            expr.map_or(Some(absent), plan::literal)
                .filter(|value| !value.is_nan()),
        ) {
            (Some(expr), None) => {
                let formula = self.entries(id, |body| body.value(expr));
                if expr.free_indices().is_empty() {
                    quote!(Uniform(#formula))
                } else {
                    quote!(Each(#formula))
                }
            }
            (_, value) => {
                let value = number(value.unwrap_or(absent));
                quote!(Number(#value))
            }
        }
    }

    /// The function that lists a symbol's keys, unless it has them all. Where its `value` is 0
    /// outside some sparse data, only the keys of those are listed.
    fn domain(&mut self, id: SymbolId, value: Option<&Expr>) -> Option<Ident> {
        let model = self.model;
        let (whole, support) = (
            plan::is_whole(model, id),
            value.and_then(|value| plan::support(model, id, value)),
        );
        (!whole || support.is_some()).then(|| self.collector(id, |body| {
            let declared = if whole { quote!(out.everything();) } else { list(body, &DomainPlan::of(model, &model.symbol(id).head)) };
            let Some((support, tables)) = support else { return declared };
            let slots: Vec<Vec<usize>> = tables.iter().map(|tables| tables.iter().map(|table| body.slot(table)).collect()).collect();
            // A body of its own, so that its indexes are built only if it runs.
            let mut sparse = Body::new(model, id);
            let listed = list(&mut sparse, &support);
            let prelude = sparse.prelude();
            quote!(if out.is_large() #(&& scope.any_sparse(&[#(#slots),*]))* { #prelude #listed } else { #declared })
        }))
    }

    fn collector(
        &mut self,
        id: SymbolId,
        statements: impl FnOnce(&mut Body<'a>) -> TokenStream,
    ) -> Ident {
        self.function(id, quote!(out: &mut Collector), statements)
    }

    fn entries(&mut self, id: SymbolId, value: impl FnOnce(&mut Body<'a>) -> TokenStream) -> Ident {
        self.over_keys(id, quote!(Entries<'_>), |body| {
            let value = value(body);
            quote!(let value = #value; out.push(value);)
        })
    }

    /// A function that runs `statements` at each key that it is given.
    fn over_keys(
        &mut self,
        id: SymbolId,
        sink: TokenStream,
        statements: impl FnOnce(&mut Body<'a>) -> TokenStream,
    ) -> Ident {
        let indices = &self.model.symbol(id).head.indices;
        self.function(id, quote!(keys: Keys<'_>, out: &mut #sink), |body| {
            body.bound.extend(indices);
            let (members, arity, statements) = (
                indices.iter().map(|&index| local(index)),
                indices.len(),
                statements(body),
            );
            quote!(for [#(#members),*] in keys.members::<#arity>() { #statements })
        })
    }

    fn function(
        &mut self,
        id: SymbolId,
        parameters: TokenStream,
        statements: impl FnOnce(&mut Body<'a>) -> TokenStream,
    ) -> Ident {
        let mut body = Body::new(self.model, id);
        let statements = statements(&mut body);
        let (name, prelude) = (
            format_ident!("step{}", self.functions.len()),
            body.prelude(),
        );
        self.functions
            .push(quote!(fn #name(scope: &Scope, #parameters) { #prelude #statements }));
        self.labels
            .extend(body.labels.into_iter().map(|(set, label)| (set, label, id)));
        name
    }
}

/// Statements that give the keys of the body's symbol to `out`.
fn list(body: &mut Body<'_>, plan: &DomainPlan) -> TokenStream {
    let model = body.model;
    let members: Vec<Ident> = model
        .symbol(body.symbol)
        .head
        .indices
        .iter()
        .map(|&index| local(index))
        .collect();
    plan.nests
        .iter()
        .map(|nest| {
            let (crossed, filtered) = (nest.crossed_sets(model), !nest.is_unconditional());
            body.shared = plan.nests.len() == 1 && !nest.steps.is_empty();
            let loops = body.nest(nest, &mut |_, certainties| {
                let certainty = tainted(number(1.0), certainties);
                quote!(if !out.push([#(#members),*], #certainty) { return; })
            });
            quote!(if !out.admits(scope, &[#(#crossed),*], #filtered) { return; } #loops)
        })
        .collect()
}
