//! The steps of a build, and a function with the loops of each.

use std::collections::BTreeSet;

use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};

use super::body::{Body, local, tainted};
use super::data::comparison;
use super::{number, steps};
use crate::model::{
    Argument, Assignment, CheckedModel, Class, Constraint, Definition, Elsewhere, Expr,
    IndexDomain, IndexId, Input, Limits, Setting, Statement, SymbolId, Variable, VariableKind,
};
use crate::plan::{self, DomainPlan, Width};

pub(super) fn emit(model: &CheckedModel) -> TokenStream {
    let model = &model.written_out();
    let mut program = Program {
        model,
        current: model.clone(),
        functions: Vec::new(),
        steps: Vec::new(),
        labels: BTreeSet::new(),
        numbered: Vec::new(),
    };
    if model.doubts.is_none() {
        program.statements();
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
        numbered,
        ..
    } = program;
    let located = numbered.iter().map(|(set, number, user)| {
        let number = Body::of_sizes(model, *user, |body| body.value(number));
        quote!(Step { symbol: #user, domain: None, action: Action::Locate(#set, #number) })
    });
    let labels = labels
        .iter()
        .map(|(set, label, user)| quote!((#set, #label, #user)));
    quote! {
        pub static PROGRAM: Program = Program { schema: &SCHEMA, class: #class, labels: &[#(#labels),*], steps: &[#(#located,)* #(#steps),*] };
        #(#functions)*
    }
}

struct Program<'a> {
    model: &'a CheckedModel,
    /// The model with what is known of its tables at the statement that is being planned.
    current: CheckedModel,
    functions: Vec<TokenStream>,
    steps: Vec<TokenStream>,
    labels: BTreeSet<(SymbolId, String, SymbolId)>,
    numbered: Vec<(SymbolId, Expr, SymbolId)>,
}

impl Program<'_> {
    fn statements(&mut self) {
        let model = self.model;
        let mut settled = vec![0; model.symbols.len()];
        for (position, statement) in model.statements.iter().enumerate() {
            match statement {
                Statement::Declaration(id) => settled[id.0] = position,
                _ => statement
                    .targets()
                    .iter()
                    .for_each(|id| settled[id.0] = position),
            }
        }
        // Data are checked once the last step has changed them and the sets that they must lie in.
        let mut due = vec![Vec::new(); model.statements.len()];
        for id in (0..model.symbols.len()).map(SymbolId) {
            let mut sets = model.sets_of(id);
            if let Definition::Subset {
                parents: Some(parents),
                ..
            } = &model.symbol(id).definition
            {
                let parents = parents.children().into_iter().chain([&**parents]);
                sets.extend(parents.filter_map(|parent| Some(parent.reference()?.symbol)));
            }
            let last = sets
                .iter()
                .fold(settled[id.0], |last, set| last.max(settled[set.0]));
            due[last].push(id);
        }
        for (statement, due) in model.statements.iter().zip(due) {
            self.statement(statement);
            due.into_iter().for_each(|id| self.checks(id));
        }
        for (id, symbol) in model.symbols.iter().enumerate() {
            if let Definition::Named(value) = &symbol.definition {
                let (id, level) = (SymbolId(id), value.clone().at_levels());
                let formula = self.entries(id, |body| body.value(&level));
                let domain = self.domain(id, Some(&level));
                self.step(id, domain, quote!(Level(#formula)));
            }
        }
    }

    fn statement(&mut self, statement: &Statement) {
        match statement {
            Statement::Declaration(id) => self.declaration(*id),
            Statement::Assignment(assignment) => self.assignment(assignment),
            Statement::Loop { head, test, body } => {
                self.for_loop(*head, test.as_ref(), body, &statement.targets())
            }
        }
    }

    fn for_loop(
        &mut self,
        head: SymbolId,
        test: Option<&Expr>,
        body: &[Statement],
        targets: &[SymbolId],
    ) {
        let (domain, depth) = (self.domain(head, None), self.current.turning.len());
        self.current
            .turning
            .extend(&self.model.symbol(head).head.indices);
        self.current.changing.extend(targets);
        let test = test.map(|test| self.number(head, |body| body.condition(test)));
        let test = test.map_or_else(|| quote!(None), |test| quote!(Some(#test)));
        let outer = std::mem::take(&mut self.steps);
        body.iter().for_each(|statement| self.statement(statement));
        let steps = std::mem::replace(&mut self.steps, outer);
        self.current.turning.truncate(depth);
        if depth == 0 {
            self.current.changing.clear();
        }
        let is_report = targets
            .iter()
            .any(|&target| matches!(self.model.symbol(target).definition, Definition::Report(_)));
        self.step(
            head,
            domain,
            quote!(Loop { is_report: #is_report, test: #test, steps: &[#(#steps),*] }),
        );
    }

    /// The steps that test a set or parameter against its declaration.
    fn checks(&mut self, id: SymbolId) {
        let (model, definition) = (self.model, &self.model.symbol(id).definition);
        let has_members = matches!(
            definition,
            Definition::Input(_) | Definition::Subset { .. } | Definition::ComputedSet
        );
        if has_members && model.sets_of(id).iter().any(|&set| model.root(set) != set) {
            self.step(id, None, quote!(Subsets));
        }
        if let Definition::Subset {
            parents: Some(parents),
            ..
        } = definition
        {
            let test = self.entries(id, |body| body.condition(parents));
            self.step(id, None, quote!(Within(#test)));
        }
        self.check_limits(id);
    }

    fn limits_of(&self, id: SymbolId) -> Option<Limits> {
        match &self.model.symbol(id).definition {
            Definition::Input(Input { limits, .. }) | Definition::Computed { limits, .. } => {
                (!limits.is_empty()).then(|| limits.clone())
            }
            _ => None,
        }
    }

    fn check_limits(&mut self, id: SymbolId) {
        let Some(rules) = self.limits_of(id) else {
            return;
        };
        let (limits, [lower, upper], kind) = (
            self.limits(id, &rules),
            rules.is_strict,
            integrality(rules.kind),
        );
        self.step(id, None, quote!(Limit(DataLimits { limits: #limits, is_strict: [#lower, #upper], integrality: #kind })));
    }

    /// A value whose zeros need no entries: they break no limit, and it does not read itself.
    fn sparse<'e>(&self, id: SymbolId, value: &'e Expr) -> Option<&'e Expr> {
        (self.limits_of(id).is_none() && !reads(value, id)).then_some(value)
    }

    /// Whether a step changes one of the sets that a symbol is declared over.
    fn has_changing_sets(&self, id: SymbolId) -> bool {
        self.model
            .sets_of(id)
            .iter()
            .any(|&set| !self.model.symbol(set).steps.is_empty())
    }

    fn input(&mut self, id: SymbolId, input: &Input) {
        let symbol = self.model.symbol(id);
        let head = &symbol.head;
        self.current.symbols[id.0].elsewhere = match (&input.formula, input.default) {
            (None, Some(0.0)) => Elsewhere::Zero,
            (None, None) => Elsewhere::Missing,
            (None, Some(_)) => Elsewhere::Unknown,
            (Some(default), _)
                if default.free_indices().is_empty()
                    && !head.indices.is_empty()
                    && !reads(default, id) =>
            {
                let default = self.number(id, |body| body.value(default));
                self.step(id, None, quote!(Default(#default)));
                Elsewhere::Unknown
            }
            (Some(default), _) => {
                let is_total = head.condition.is_none() && !self.has_changing_sets(id);
                let domain = self.domain(id, self.sparse(id, default).filter(|_| is_total));
                self.current.symbols[id.0].elsewhere = Elsewhere::Unknown;
                let formula = self.entries(id, |body| {
                    body.recursive = true;
                    let (arity, key) = (head.indices.len(), head.indices.iter().map(|&index| local(index)));
                    let (table, default) = (body.handle(quote!(scope.table::<#arity>(#id))), body.value(default));
                    quote!(match #table.given([#(#key),*]) { Some(given) => given, None => #default })
                });
                self.step(id, domain, quote!(Complete(#formula, #is_total)));
                if is_total {
                    Elsewhere::Zero
                } else {
                    Elsewhere::Missing
                }
            }
        };
        if !symbol.steps.is_empty() {
            self.check_limits(id);
        }
    }

    fn declaration(&mut self, id: SymbolId) {
        let model = self.model;
        let (domain, action) = match &model.symbol(id).definition {
            Definition::Size
            | Definition::RootSet { .. }
            | Definition::Subset { .. }
            | Definition::Named(_)
            | Definition::Loop => return,
            Definition::Input(input) => return self.input(id, input),
            Definition::ComputedSet => {
                let head = &model.symbol(id).head;
                let members = self.collector(id, |body| {
                    list(body, &head.indices, &DomainPlan::of(body.model, head))
                });
                (Some(members), quote!(Set))
            }
            Definition::Computed { value, .. } => {
                let domain = self.domain(id, self.sparse(id, value));
                // It may be read while it is still being made.
                self.current.symbols[id.0].elsewhere = Elsewhere::Unknown;
                let value = self.entries(id, |body| {
                    body.recursive = true;
                    body.value(value)
                });
                self.current.symbols[id.0].elsewhere = Elsewhere::Zero;
                (domain, quote!(Compute(#value)))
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
                let reported = model.symbol(id).is_read_back;
                (
                    None,
                    quote!(Objective { maximize: #maximize, reported: #reported, terms: #terms }),
                )
            }
            Definition::Equation(constraint) => (self.domain(id, None), self.rows(id, constraint)),
            Definition::Report(None) => (None, quote!(Blank)),
            Definition::Report(Some(value)) => {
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
        let integrality = integrality(variable.kind);
        let (domain, bounds) = (self.domain(id, None), self.limits(id, &variable.bounds));
        self.step(id, domain, quote!(Variable(#integrality, #bounds)));
        if self.model.symbol(id).is_read_back {
            self.step(id, None, quote!(Expose));
        }
        if variable.semicontinuous || variable.values.is_some() {
            let record =
                self.function(id, quote!(out: &mut Extras), |body| body.discrete(variable));
            let line = self.model.symbol(id).location.1;
            self.step(id, None, quote!(Record(#line, #record)));
        }
    }

    fn rows(&mut self, id: SymbolId, constraint: &Constraint) -> TokenStream {
        let mut widths = vec![Width::Unknown];
        let head = &self.model.symbol(id).head;
        let fill = self.over_keys(id, head, quote!(Terms<'_, '_>), |body| {
            body.behind_leads(|body| {
                let Constraint::Row(row) = constraint else {
                    return body.logic(constraint);
                };
                let statements;
                (statements, widths) = body.row(row);
                statements
            })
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
        let (id, line) = (assignment.target.symbol, assignment.line);
        let (attribute, value) = match &assignment.setting {
            Setting::Value(value) => return self.change(assignment, value),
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

    fn change(&mut self, step: &Assignment, value: &Expr) {
        let (id, line, domain) = (step.target.symbol, step.line, &step.domain);
        let is_set = matches!(
            self.model.symbol(id).definition,
            Definition::Subset { .. } | Definition::ComputedSet
        );
        let is_unlimited = self.limits_of(id).is_none();
        let is_whole = domain.condition.is_none()
            && self.current.turning.is_empty()
            && !self.has_changing_sets(id)
            && domain
                .indices
                .iter()
                .map(|&index| Argument::Index(index))
                .eq(step.target.arguments.iter().cloned())
            && domain
                .indices
                .iter()
                .map(|&index| self.model.index(index).set)
                .eq(self.model.sets_of(id));
        if is_whole && !is_set {
            let keys = self.keys(id, domain, domain, is_unlimited.then_some(value));
            let formula = self.entries_over(id, domain, |body| body.value(value));
            self.current.symbols[id.0].elsewhere = Elsewhere::Zero;
            return self.step(id, keys, quote!(Replace(#line, #formula)));
        }
        let sink = quote!(out: &mut Updates);
        let support =
            steps::support(&self.current, step, value).filter(|_| is_unlimited && !is_set);
        let sparse = support.map(|(keys, tables)| {
            (
                self.function(id, sink.clone(), |body| {
                    body.update_each_once(step, &keys, value)
                }),
                tables,
            )
        });
        let update = self.function(id, sink, |body| {
            if is_set {
                return body.update_members(step, value);
            }
            let shortcut = sparse.map(|(sparse, tables)| {
                let is_worth = body.is_worth_sparsity(&tables);
                quote!(if #is_worth { return #sparse(scope, out); })
            });
            body.before_prelude(shortcut.unwrap_or_default());
            body.update(step, &DomainPlan::of(body.model, domain), value)
        });
        self.step(id, None, quote!(Update(#line, #update)));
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

    fn domain(&mut self, id: SymbolId, value: Option<&Expr>) -> Option<Ident> {
        let model = self.model;
        self.keys(
            id,
            &model.symbol(id).head,
            &plan::head_with_leads(model, id),
            value,
        )
    }

    /// The function that lists the keys of `head` that `domain` reaches, unless those are all. Where a
    /// `value` is 0 outside some sparse data, only the keys of those are listed.
    fn keys(
        &mut self,
        id: SymbolId,
        head: &IndexDomain,
        domain: &IndexDomain,
        value: Option<&Expr>,
    ) -> Option<Ident> {
        let whole = plan::covers_its_sets(self.model, domain);
        let support = value.and_then(|value| plan::support(&self.current, domain, value));
        // A function of its own, so that its indexes are built only if it runs.
        let sparse = support.map(|(keys, tables)| {
            (
                self.collector(id, |body| list(body, &head.indices, &keys)),
                tables,
            )
        });
        (!whole || sparse.is_some()).then(|| {
            self.collector(id, |body| {
                if let Some((sparse, tables)) = sparse {
                    let is_worth = body.is_worth_sparsity(&tables);
                    body.before_prelude(quote!(if #is_worth { return #sparse(scope, out); }));
                }
                if whole {
                    quote!(out.everything();)
                } else {
                    list(body, &head.indices, &DomainPlan::of(body.model, domain))
                }
            })
        })
    }

    fn collector(
        &mut self,
        id: SymbolId,
        statements: impl FnOnce(&mut Body<'_>) -> TokenStream,
    ) -> Ident {
        self.function(id, quote!(out: &mut Collector), statements)
    }

    fn entries(&mut self, id: SymbolId, value: impl FnOnce(&mut Body<'_>) -> TokenStream) -> Ident {
        self.entries_over(id, &self.model.symbol(id).head, value)
    }

    fn entries_over(
        &mut self,
        id: SymbolId,
        head: &IndexDomain,
        value: impl FnOnce(&mut Body<'_>) -> TokenStream,
    ) -> Ident {
        self.over_keys(id, head, quote!(Entries<'_>), |body| {
            let value = value(body);
            quote!(let value = #value; out.push(value);)
        })
    }

    /// A function that runs `statements` at each key that it is given.
    fn over_keys(
        &mut self,
        id: SymbolId,
        head: &IndexDomain,
        sink: TokenStream,
        statements: impl FnOnce(&mut Body<'_>) -> TokenStream,
    ) -> Ident {
        let indices = &head.indices;
        self.function(id, quote!(keys: Keys<'_>, out: &mut #sink), |body| {
            body.bound.extend(indices);
            let (members, arity, statements) = (
                indices.iter().map(|&index| local(index)),
                indices.len(),
                statements(body),
            );
            let method = if body.has_long_rows {
                quote!(members_once)
            } else {
                quote!(members)
            };
            quote!(for [#(#members),*] in keys.#method::<#arity>() { #statements })
        })
    }

    fn number(&mut self, id: SymbolId, value: impl FnOnce(&mut Body<'_>) -> TokenStream) -> Ident {
        self.define(id, quote!((scope: &Scope) -> f64), value)
    }

    fn function(
        &mut self,
        id: SymbolId,
        parameters: TokenStream,
        statements: impl FnOnce(&mut Body<'_>) -> TokenStream,
    ) -> Ident {
        self.define(id, quote!((scope: &Scope, #parameters)), statements)
    }

    fn define(
        &mut self,
        id: SymbolId,
        signature: TokenStream,
        statements: impl FnOnce(&mut Body<'_>) -> TokenStream,
    ) -> Ident {
        let mut body = Body::new(&self.current, id);
        let statements = statements(&mut body);
        let (name, prelude) = (
            format_ident!("step{}", self.functions.len()),
            body.prelude(),
        );
        self.functions
            .push(quote!(fn #name #signature { #prelude #statements }));
        self.labels
            .extend(body.labels.into_iter().map(|(set, label)| (set, label, id)));
        for (set, number) in body.numbered {
            if !self
                .numbered
                .iter()
                .any(|known| (known.0, &known.1) == (set, &number))
            {
                self.numbered.push((set, number, id));
            }
        }
        name
    }
}

fn reads(value: &Expr, parameter: SymbolId) -> bool {
    value.any(&|inner| matches!(inner, Expr::Parameter(own) if own.symbol == parameter))
}

fn integrality(kind: VariableKind) -> TokenStream {
    match kind {
        VariableKind::Continuous => quote!(Integrality::Continuous),
        VariableKind::Integer => quote!(Integrality::Integer),
        VariableKind::Binary => quote!(Integrality::Binary),
    }
}

/// Statements that give `out` the keys that a plan lists.
fn list(body: &mut Body<'_>, indices: &[IndexId], plan: &DomainPlan) -> TokenStream {
    let members = Vec::from_iter(indices.iter().map(|&index| local(index)));
    let loops = plan.nests.iter().map(|nest| {
        body.shared = plan.nests.len() == 1 && !nest.steps.is_empty();
        body.admitted(nest, &mut |_, certainties| {
            let certainty = tainted(number(1.0), certainties);
            quote!(if !out.push([#(#members),*], #certainty) { return; })
        })
    });
    loops.collect()
}
