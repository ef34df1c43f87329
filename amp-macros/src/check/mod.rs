//! From statements to a checked model. A mistake is reported and checking goes on with a
//! placeholder that fits anything, so that all come out at once and none causes another.

mod aggregates;
mod calls;
mod choices;
mod class;
mod comparisons;
mod data;
mod domain;
mod doubts;
mod expr;
mod fold;
mod labels;
mod members;
mod mentions;
mod named;
mod names;
mod ranges;
mod reference;
mod rows;
mod rust_names;
mod sets;
mod stars;
mod steps;
mod symbols;
mod unions;
mod unit;
mod unknown;
mod usage;

use std::collections::{BTreeMap, BTreeSet, HashMap};

use proc_macro2::{Ident, Span};
use quote::quote;

use crate::diagnostics::{Diagnostic, Diagnostics, Lint};
use crate::model::{CheckedModel, Definition, IndexId, Mentions, SymbolId};
use crate::parse::syntax::{Body, File, Members, Statement};
use crate::source::{Site, Source};
use unit::Unit;

pub(crate) fn check(file: &File, source: &Source, diagnostics: &mut Diagnostics) -> CheckedModel {
    let header = &file.header;
    let model = CheckedModel {
        name: header.name.as_ref().map_or_else(
            || Ident::new("unnamed_model", Span::call_site()),
            |name| rust_names::field(&name.text, source.span(name.site.start)),
        ),
        visibility: header
            .visibility
            .map(|site| source.stream(site))
            .unwrap_or_default(),
        doc: header.attributes.doc.clone(),
        listing: listing(&file.statements, source, ""),
        runtime: header
            .attributes
            .runtime
            .map_or_else(|| quote!(::amp_core), |site| source.stream(site)),
        class: header.class,
        symbols: Vec::new(),
        indices: Vec::new(),
        statements: Vec::new(),
        turning: Vec::new(),
        changing: BTreeSet::new(),
        mentions: Mentions::default(),
        doubts: None,
    };
    let mut checker = Checker {
        file,
        source,
        diagnostics,
        model,
        names: BTreeMap::new(),
        missing: file.skipped.clone(),
        nameless: file.nameless,
        unresolved: BTreeSet::new(),
        stray_labels: BTreeSet::new(),
        notes: Vec::new(),
        rust_names: BTreeMap::new(),
        context: Context::default(),
        in_loop: Context::default(),
        uses: BTreeMap::new(),
        stars: BTreeMap::new(),
        unions: unions::find(file),
    };
    for statement in &file.statements {
        checker.statement(statement);
    }
    checker.close_stars();
    checker.order_parts();
    checker.gather_mentions();
    checker.warn_unused();
    checker.name_units();
    CheckedModel {
        doubts: (checker.diagnostics.errors() > 0).then(|| checker.doubts()),
        ..checker.model
    }
}

fn listing(statements: &[Statement], source: &Source, indent: &str) -> String {
    let mut text = String::new();
    for statement in statements {
        text.extend(
            statement
                .attributes
                .doc
                .lines()
                .map(|line| format!("{indent}/// {line}\n")),
        );
        text += &match (&statement.body, statement.head.items.first()) {
            (Body::Loop(body), Some(domain)) => {
                let steps = listing(body, source, &format!("{indent}    "));
                format!(
                    "{indent}for {} {{\n{steps}{indent}}}\n",
                    source.text(domain.site)
                )
            }
            _ => format!("{indent}{};\n", source.text(statement.site)),
        };
    }
    text
}

struct Checker<'a> {
    file: &'a File,
    source: &'a Source,
    diagnostics: &'a mut Diagnostics,
    model: CheckedModel,
    names: BTreeMap<String, Binding>,
    /// Undeclared names that an error already accounts for.
    missing: BTreeSet<String>,
    /// Declarations without a name. Each accounts for one undeclared name.
    nameless: usize,
    /// Every name that was used and not found, and every label with the set that lacks it.
    unresolved: BTreeSet<String>,
    stray_labels: BTreeSet<(SymbolId, String)>,
    /// One for each symbol of the model.
    notes: Vec<Notes>,
    /// The generated names so far, each with the symbol that took it.
    rust_names: BTreeMap<String, String>,
    context: Context,
    /// What the enclosing `for` statements put in force.
    in_loop: Context,
    /// What the name at each token stands for.
    uses: BTreeMap<usize, Binding>,
    /// The set of each `*` dimension.
    stars: BTreeMap<SymbolId, stars::Star>,
    /// The statement of the union that each set is a part of.
    unions: BTreeMap<&'a str, &'a Statement>,
}

#[derive(Clone, Copy)]
enum Binding {
    Symbol(SymbolId),
    Alias(SymbolId),
    /// Its declaration was wrong, so its uses are not judged.
    Broken,
}

/// What checking knows of a symbol, and later stages need not.
struct Notes {
    name: Site,
    is_used: bool,
    may_be_unused: bool,
    /// Its dimensions or members are not all known.
    is_broken: bool,
    /// It is a subset whose members are written in the model, and could all be read.
    lists_all: bool,
    /// It is a binary variable, or one whose kind could not be read.
    may_be_binary: bool,
    unit: Option<Unit>,
    /// The labels of a listed set with their positions, or those of an inline subset.
    labels: Option<HashMap<String, u32>>,
    /// The first variable, equation or objective that reads it. No step may follow that.
    reader: Option<SymbolId>,
    /// A lag, a position or a loop depends on the order of this set's members.
    is_ordered: bool,
    /// The names that a named expression's text can see.
    visible: BTreeMap<String, Binding>,
}

impl Notes {
    fn new(name: Site) -> Notes {
        Notes {
            name,
            is_used: false,
            may_be_unused: false,
            is_broken: false,
            lists_all: false,
            may_be_binary: false,
            unit: None,
            labels: None,
            reader: None,
            is_ordered: false,
            visible: BTreeMap::new(),
        }
    }
}

/// What holds at one point of one statement.
#[derive(Clone, Default)]
struct Context {
    controlled: Vec<Controlled>,
    /// A `$` in force keeps this index within this subset.
    restrictions: Vec<(IndexId, SymbolId)>,
    /// What this place is called, if variables may not stand in it.
    data_only: Option<&'static str>,
    in_report: bool,
    /// This is a statement about bounds or starting levels, which may read them.
    in_setting: bool,
    /// Labels here are given to a `*` dimension, and not read from it.
    gives_labels: bool,
    /// The head may have a `*`.
    takes_star: bool,
    /// The symbols and sets that the statement has read so far.
    reads: BTreeSet<SymbolId>,
    /// The set that the argument being checked must be a member of.
    expected: Option<SymbolId>,
    /// The part of an objective that may be a ratio, and whether one was found.
    ratio: Option<Site>,
    has_ratio: bool,
    allowed: Vec<Lint>,
    /// Names that have had their error in this statement.
    reported: BTreeSet<String>,
    /// The fixed sets that a label of this statement was found in.
    fitting_sets: BTreeSet<SymbolId>,
    /// The statement's own name, for advice on its head.
    name: String,
    /// The items of its head as written, if it may have more.
    head: Option<Vec<String>>,
    /// A domain in force could not be read, and may have been meant to control any index.
    has_broken_domain: bool,
    /// How many chains of comparisons enclose this point.
    chains: usize,
    /// How deep this point lies, and how many nodes `let` and `if` have added to the statement.
    depth: usize,
    growth: usize,
}

/// A name that a head or a sum runs over. A bare tuple set stands for several indices.
#[derive(Clone)]
struct Controlled {
    name: String,
    /// The set or alias that the name stands for, unless it is a local one.
    binding: Option<Binding>,
    site: Site,
    /// Empty if its set is unknown.
    indices: Vec<IndexId>,
    is_used: bool,
    /// It names two dimensions of a head, as in `cost(node, node)`.
    is_repeated: bool,
}

impl Checker<'_> {
    fn statement(&mut self, statement: &Statement) {
        let allowed = [
            &self.file.header.attributes.allowed[..],
            &self.in_loop.allowed[..],
            &statement.attributes.allowed[..],
        ]
        .concat();
        self.context = Context {
            allowed,
            name: statement.head.name.text.clone(),
            head: (!matches!(
                statement.body,
                Body::Objective { .. }
                    | Body::Assignment { .. }
                    | Body::Points(..)
                    | Body::Step(_)
                    | Body::Loop(_)
            ))
            .then(|| {
                statement
                    .head
                    .items
                    .iter()
                    .map(|item| self.quote(item.site))
                    .collect()
            }),
            takes_star: matches!(
                statement.body,
                Body::Parameter(_)
                    | Body::Report(_)
                    | Body::Set(Members::Open | Members::Listed { .. })
            ),
            ..self.in_loop.clone()
        };
        let declared = self.model.symbols.len();
        match &statement.body {
            Body::Size => self.size(statement),
            Body::Named(value) => self.named(statement, value),
            Body::Step(value) => self.step(statement, value),
            Body::Loop(body) => self.for_loop(statement, body),
            Body::Set(members) => self.set(statement, members),
            Body::Alias(names) => self.alias(statement, names),
            Body::Parameter(parameter) => self.parameter(statement, parameter),
            Body::Check(condition) => self.check(statement, condition),
            Body::Variable(variable) => self.variable(statement, variable),
            Body::Objective { maximize, value } => self.objective(statement, *maximize, value),
            Body::Equation { row, switch } => self.equation(statement, row, switch.as_ref()),
            Body::Report(value) => self.report(statement, value.as_ref()),
            Body::Submodel(names) => self.submodel(statement, names),
            Body::Assignment { attribute, value } => self.assignment(statement, attribute, value),
            Body::Points(kind, points) => self.points(statement, *kind, points),
        }
        if matches!(
            statement.body,
            Body::Variable(_) | Body::Objective { .. } | Body::Equation { .. }
        ) && self.model.symbols.len() > declared
        {
            let reader = SymbolId(self.model.symbols.len() - 1);
            for read in &self.context.reads {
                self.notes[read.0].reader.get_or_insert(reader);
            }
        }
    }

    fn error(&mut self, site: Site, message: impl Into<String>) -> &mut Diagnostic {
        self.diagnostics.error(site, message)
    }

    fn warn(&mut self, lint: Lint, site: Site, message: String, help: &str) {
        if !self.context.allowed.contains(&lint) {
            let warning = self.diagnostics.warning(lint, site, message);
            warning.help(help);
            warning.note(format!(
                "`#[allow({})]` before the statement silences this",
                lint.name()
            ));
        }
    }

    fn quote(&self, site: Site) -> String {
        self.source.quote(site)
    }

    fn warn_unused(&mut self) {
        self.context = Context::default();
        for id in (0..self.notes.len()).map(SymbolId) {
            let (symbol, notes) = (self.model.symbol(id), &self.notes[id.0]);
            let can_be_used = !matches!(
                symbol.definition,
                Definition::Check(_)
                    | Definition::Objective { .. }
                    | Definition::Equation(_)
                    | Definition::Report(_)
                    | Definition::Named(_)
                    | Definition::Loop
                    | Definition::Submodel { .. }
            );
            if can_be_used && !notes.is_used && !notes.may_be_unused {
                self.warn(
                    Lint::Unused,
                    notes.name,
                    format!(
                        "{} `{}` is never used",
                        names::kind(&symbol.definition),
                        symbol.name
                    ),
                    "use it or remove it",
                );
            }
        }
    }
}
