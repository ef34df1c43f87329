//! Variables and the statements about them; checks, reports and sub-models.

use super::Checker;
use super::domain::Opened;
use super::members::Written;
use super::names::kind;
use super::unit::Measure;
use super::unknown::Wanted;
use crate::diagnostics::{Reported, Result, nearest};
use crate::model::{
    self, Argument, Assignment, Definition, Expr, IndexDomain, PointKind, Reference, Setting,
    SymbolId, Variable, VariableKind,
};
use crate::parse::syntax::{self, Name, Statement};

impl Checker<'_> {
    pub(super) fn variable(&mut self, statement: &Statement, written: &syntax::Variable) {
        let head = self.head(&statement.head, true, None);
        let bounds = self.limits(statement, &written.bounds, "a bound");
        let discrete = [
            written.kind.map(|(_, site)| site),
            written.semicontinuous,
            written.values.as_ref().map(|&(_, site)| site),
        ];
        if let Some(site) = discrete.into_iter().flatten().next() {
            self.needs_integers(site, &format!("`{}`", statement.head.name.text));
        }
        let values = written.values.as_ref().map(|(values, _)| {
            self.list(values, &mut |checker, value| {
                let value = checker.data(value, "a list of values");
                checker.settle_unit(statement, value.measured());
                Ok(value.expr)
            })
        });
        let variable = Variable {
            kind: written
                .kind
                .map_or(VariableKind::Continuous, |(kind, _)| kind),
            bounds,
            semicontinuous: written.semicontinuous.is_some(),
            values,
        };
        let may_be_binary = variable.kind == VariableKind::Binary || !written.is_whole;
        let unit = Self::declared_unit(statement);
        if let Some(id) = self.declare(statement, head, Definition::Variable(variable), unit) {
            self.notes[id.0].may_be_binary = may_be_binary;
        }
    }

    pub(super) fn check(&mut self, statement: &Statement, condition: &syntax::Expr) {
        let (head, condition) = (
            self.head(&statement.head, false, None),
            self.data(condition, "a check").expr,
        );
        self.declare(statement, head, Definition::Check(condition), None);
    }

    pub(super) fn report(&mut self, statement: &Statement, value: Option<&syntax::Expr>) {
        self.context.in_report = true;
        let Some(value) = value else {
            if let Some(condition) = statement.head.conditions.first() {
                self.error(condition.site, "a report without a value has no condition")
                    .help("move the condition to its steps");
            }
            let head = self.head(&statement.head, true, None);
            self.declare(
                statement,
                head,
                Definition::Report(None),
                Self::declared_unit(statement),
            );
            return;
        };
        let (head, value) = (
            self.head(&statement.head, false, None),
            self.data(value, "a report"),
        );
        let unit = self.settle_unit(statement, value.measured());
        self.declare(statement, head, Definition::Report(Some(value.expr)), unit);
    }

    /// Refuses indices or a condition on a statement that has one value.
    pub(super) fn scalar_head(&mut self, statement: &Statement, what: &str) -> super::names::Head {
        if let Some(extra) = statement
            .head
            .items
            .iter()
            .chain(&statement.head.conditions)
            .next()
        {
            self.error(
                extra.site,
                format!("{what} has no indices and no condition"),
            )
            .help("move them into a sum, or into the equations");
            self.head(&statement.head, true, None);
        }
        super::names::Head {
            domain: IndexDomain::default(),
            is_whole: true,
        }
    }

    pub(super) fn submodel(&mut self, statement: &Statement, names: &[Name]) {
        let (head, mut objective, mut equations) =
            (self.scalar_head(statement, "a sub-model"), None, Vec::new());
        for name in names {
            let Ok(id) = self.resolve(name, Wanted::Row) else {
                continue;
            };
            match &self.model.symbol(id).definition {
                _ if equations.contains(&id) || objective == Some(id) => {
                    self.repeated(name.site, "this sub-model");
                }
                Definition::Equation(_) => equations.push(id),
                Definition::Objective { .. } if objective.is_none() => objective = Some(id),
                Definition::Objective { .. } => {
                    self.error(
                        name.site,
                        "a sub-model has one objective, and this is its second",
                    )
                    .help("keep one");
                }
                other => {
                    let found = kind(other);
                    self.error(
                        name.site,
                        format!(
                            "a sub-model picks equations and an objective, not {found} `{}`",
                            name.text
                        ),
                    )
                    .help("remove it; every sub-model has all the variables and data");
                }
            }
        }
        if self.is_new(&statement.head.name) {
            let variant = self.variant(
                "submodel",
                &statement.head.name,
                "Unnamed",
                "each sub-model is a variant of `Submodel`; rename one of them",
            );
            self.declare(
                statement,
                head,
                Definition::Submodel {
                    variant,
                    objective,
                    equations,
                },
                None,
            );
        }
    }

    /// The symbol that a statement changes. That is no use of it.
    pub(super) fn changed_symbol(&mut self, name: &Name, wanted: Wanted) -> Result<SymbolId> {
        let was_used = self
            .find(&name.text)
            .is_some_and(|id| self.notes[id.0].is_used);
        let symbol = self.resolve(name, wanted)?;
        self.notes[symbol.0].is_used = was_used;
        Ok(symbol)
    }

    /// The part of a variable that a statement such as `x.lo(i)$cond = …` is about.
    fn variable_target(
        &mut self,
        statement: &Statement,
        may_be_equation: bool,
    ) -> Result<(IndexDomain, Reference)> {
        let name = &statement.head.name;
        self.context.in_setting = true;
        let symbol = self.changed_symbol(name, Wanted::Entry(statement.head.items.len())).and_then(|symbol| {
            match &self.model.symbol(symbol).definition {
                Definition::Variable(_) => Ok(symbol),
                Definition::Equation(_) if may_be_equation => Ok(symbol),
                other => {
                    let message = format!("expected a variable, found {} `{}`", kind(other), name.text);
                    Err(self.error(name.site, message).help("bounds, starting levels and grids are for variables; an equation takes only `.scale`"))
                }
            }
        });
        self.target(statement, symbol)
    }

    /// The entries of a symbol that the head of a statement names.
    pub(super) fn target(
        &mut self,
        statement: &Statement,
        symbol: Result<SymbolId>,
    ) -> Result<(IndexDomain, Reference)> {
        let (head, mut opened) = (&statement.head, Opened::default());
        let mut spans = Vec::new();
        for item in &head.items {
            let before = opened.indices.len();
            let leading = item.shifted().unwrap_or(item);
            let is_number = leading
                .name()
                .and_then(|name| self.find(&name.text))
                .is_some_and(|id| !self.is_set(id));
            if item.label().is_none()
                && !is_number
                && leading
                    .name()
                    .is_none_or(|name| self.controlled(&name.text).is_none())
            {
                self.open(leading, &mut opened);
            }
            spans.push(before..opened.indices.len());
        }
        opened.conditions.extend(&head.conditions);
        let checked = self.close(opened);
        let (symbol, domain) = (
            symbol?,
            checked.is_whole.then_some(checked.domain).ok_or(Reported)?,
        );
        let sets = self.sets_of(symbol);
        let written = head
            .items
            .iter()
            .zip(spans)
            .enumerate()
            .map(|(position, (item, span))| match item.kind {
                _ if span.is_empty() || item.shifted().is_some() => {
                    self.context.expected = sets.get(position).copied();
                    self.written(item).map(|written| (written, item.site))
                }
                _ => Ok((
                    domain.indices[span]
                        .iter()
                        .map(|&index| Written::Member(Argument::Index(index), index))
                        .collect(),
                    item.site,
                )),
            })
            .collect();
        (self.context.expected, self.context.gives_labels) = (None, true);
        let target = self.match_arguments(symbol, &head.name, written);
        self.context.gives_labels = false;
        Ok((domain, target?))
    }

    /// Data in the unit of the variable that a statement is about.
    fn in_unit_of(
        &mut self,
        statement: &Statement,
        target: &Result<(IndexDomain, Reference)>,
        value: &syntax::Expr,
        place: &'static str,
    ) -> Expr {
        let (value, unit) = (
            self.data(value, place),
            target
                .as_ref()
                .ok()
                .and_then(|(_, target)| self.notes[target.symbol.0].unit.clone()),
        );
        self.common_unit([
            (&Measure::of(unit), statement.head.name.site),
            value.measured(),
        ]);
        value.expr
    }

    pub(super) fn assign(
        &mut self,
        statement: &Statement,
        target: Result<(IndexDomain, Reference)>,
        setting: Setting,
    ) {
        if let Ok((domain, target)) = target {
            let line = self.source.location(statement.head.name.site.start).1;
            self.model
                .statements
                .push(model::Statement::Assignment(Assignment {
                    line,
                    domain,
                    target,
                    setting,
                }));
        }
    }

    pub(super) fn assignment(
        &mut self,
        statement: &Statement,
        attribute: &Name,
        value: &syntax::Expr,
    ) {
        let word = attribute.text.to_lowercase();
        let target = self.variable_target(statement, word == "scale");
        let value = if word == "scale" {
            self.data(value, "a scale").expr
        } else {
            self.in_unit_of(statement, &target, value, "a bound or starting level")
        };
        let setting = match word.as_str() {
            "lo" => Setting::Lower(value),
            "up" => Setting::Upper(value),
            "fx" => Setting::Fixed(value),
            "l" => Setting::Start(value),
            "scale" => Setting::Scale(value),
            _ => {
                let meant = [
                    ("lower", "lo"),
                    ("lb", "lo"),
                    ("upper", "up"),
                    ("ub", "up"),
                    ("fix", "fx"),
                    ("level", "l"),
                    ("start", "l"),
                ]
                .into_iter()
                .find(|(slip, _)| *slip == word)
                .map(|(_, ours)| ours);
                let help = meant
                    .or_else(|| nearest(&word, ["lo", "up", "fx", "scale"]))
                    .map_or_else(
                        || "write `.lo`, `.up`, `.fx`, `.l` or `.scale`".into(),
                        |ours| format!("write `.{ours}`"),
                    );
                self.error(
                    attribute.site,
                    format!("`.{}` cannot be set", attribute.text),
                )
                .help(help);
                return;
            }
        };
        self.assign(statement, target, setting);
    }

    pub(super) fn points(
        &mut self,
        statement: &Statement,
        kind: PointKind,
        points: &[syntax::Expr],
    ) {
        let target = self.variable_target(statement, false);
        let setting = match points.first().and_then(syntax::Expr::call) {
            Some((name, [from, to, count]))
                if name.text == "even" && points.len() == 1 && kind == PointKind::Grid =>
            {
                let [from, to] =
                    [from, to].map(|end| self.in_unit_of(statement, &target, end, "a grid"));
                Setting::EvenGrid {
                    from,
                    to,
                    count: self.data(count, "a grid").expr,
                }
            }
            Some((name, _)) if name.text == "even" && !self.names.contains_key("even") => {
                self.error(
                    name.site,
                    "`even` gives a whole `grid` from two ends and a count",
                )
                .help("write `grid x = even(0, 10, 21);`");
                return;
            }
            _ => Setting::Points(
                kind,
                self.list(points, &mut |checker, point| {
                    Ok(checker.in_unit_of(statement, &target, point, "a grid"))
                }),
            ),
        };
        self.assign(statement, target, setting);
    }
}
