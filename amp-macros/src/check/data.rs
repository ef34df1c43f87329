//! Parameters, and their inline data.

use std::collections::HashSet;

use super::Checker;
use super::expr::placeholder;
use super::fold::fold;
use super::unit::{Measure, Unit};
use crate::diagnostics::{Reported, Result, count};
use crate::model::{
    Argument, Definition, Expr, Input, Label, Limits, Reference, SymbolId, VariableKind,
};
use crate::parse::syntax::{self, Data, Key, Kind, Parameter, Statement, Table};
use crate::source::Site;

impl Checker<'_> {
    pub(super) fn declared_unit(statement: &Statement) -> Option<Unit> {
        statement.head.unit.as_ref().map(Unit::declared)
    }

    /// The unit that a symbol is declared in or, without one, that of its value.
    pub(super) fn settle_unit(
        &mut self,
        statement: &Statement,
        value: (&Measure, Site),
    ) -> Option<Unit> {
        let declared = Self::declared_unit(statement);
        let inferred = self.common_unit([
            (&Measure::of(declared.clone()), statement.head.name.site),
            value,
        ]);
        declared.or(inferred.known())
    }

    pub(super) fn limits(
        &mut self,
        statement: &Statement,
        limits: &syntax::Limits,
        place: &'static str,
    ) -> Limits {
        let [lower, upper] = [&limits.lower, &limits.upper].map(|limit| {
            let limit = self.data(limit.as_ref()?, place);
            self.settle_unit(statement, limit.measured());
            Some(limit.expr)
        });
        if let (Some(low), Some(high), Some(written)) = (
            lower.as_ref().and_then(fold),
            upper.as_ref().and_then(fold),
            &limits.upper,
        ) && low > high
        {
            self.error(
                written.site,
                format!(
                    "the limits of `{}` cross: it is at least {low}, but at most {high}",
                    statement.head.name.text
                ),
            )
            .help("write `>= lower, <= upper`");
            return Limits::default();
        }
        Limits {
            lower,
            upper,
            is_strict: limits.is_strict,
            kind: VariableKind::Continuous,
        }
    }

    pub(super) fn parameter(&mut self, statement: &Statement, parameter: &Parameter) {
        let name = &statement.head.name.text;
        let head = self.head(&statement.head, true, None);
        let kind = parameter.kind.map(|(kind, _)| kind).unwrap_or_default();
        let limits = Limits {
            kind,
            ..self.limits(statement, &parameter.limits, "a limit")
        };
        let sets: Vec<SymbolId> = head
            .domain
            .indices
            .iter()
            .map(|&index| self.model.index(index).set)
            .collect();
        let entries = match &parameter.data {
            Some(Data::Formula(value)) => {
                return self.computed(statement, parameter, head, limits, value);
            }
            _ if !head.is_whole => Vec::new(),
            Some(Data::List(entries)) => {
                let mut seen = HashSet::new();
                let mut given = Vec::new();
                for (keys, value) in entries {
                    let keys = Vec::from_iter(
                        keys.iter()
                            .filter_map(|key| self.key(key, &sets, name, &mut seen).ok()),
                    );
                    if let Ok(value) = self.datum(value, &limits) {
                        given.extend(keys.into_iter().map(|key| (key, value)));
                    }
                }
                given
            }
            Some(Data::Table(blocks)) => {
                let mut seen = HashSet::new();
                blocks
                    .iter()
                    .flat_map(|block| {
                        self.table(statement, block, &sets, &limits, &mut seen)
                            .unwrap_or_default()
                    })
                    .collect()
            }
            None => Vec::new(),
        };
        if let Some(condition) = statement.head.conditions.first() {
            self.error(
                condition.site,
                format!("`{name}` is data, and only a computed parameter has a `$` condition"),
            )
            .help("remove the condition; entries that are not given take no memory");
        }
        let input = Input {
            entries,
            default: parameter.data.as_ref().map(|_| 0.0),
            formula: None,
            limits,
        };
        let id = self.declare(
            statement,
            head,
            Definition::Input(input.clone()),
            Self::declared_unit(statement),
        );
        // The default comes last, as it may read the parameter's own earlier entries.
        let (Some(id), Some(written)) = (id, &parameter.default) else {
            return;
        };
        let default = self.data(written, "a default");
        self.settle_unit(statement, default.measured());
        self.notes[id.0].is_used = false;
        self.refuse_circle(id, &default.expr, written.site);
        self.model.symbols[id.0].definition = Definition::Input(match fold(&default.expr) {
            Some(number) => Input {
                default: self.admit(number, written.site, &input.limits).ok(),
                ..input
            },
            None => Input {
                default: None,
                formula: Some(default.expr),
                ..input
            },
        });
    }

    fn refuse_circle(&mut self, id: SymbolId, value: &Expr, site: Site) {
        let symbol = self.model.symbol(id);
        let (name, arguments) = (
            symbol.name.clone(),
            symbol
                .head
                .indices
                .iter()
                .copied()
                .map(Argument::Index)
                .collect(),
        );
        let itself = Expr::Parameter(Reference {
            symbol: id,
            arguments,
        });
        if value.any(&|inner| *inner == itself) {
            self.error(site, format!("`{name}` is computed from the very entry that it defines")).help(format!(
                "read an earlier one through a lag, as in `{name}(t - 1)`; or declare `{name}` with its first value, and change it in a step"
            ));
        }
    }

    fn computed(
        &mut self,
        statement: &Statement,
        parameter: &Parameter,
        head: super::names::Head,
        limits: Limits,
        written: &syntax::Expr,
    ) {
        // It is declared first, as its value may read its own earlier entries.
        let is_conditional = head.domain.condition.is_some();
        let id = self.declare(
            statement,
            head,
            Definition::Computed {
                value: placeholder(),
                limits: limits.clone(),
            },
            Self::declared_unit(statement),
        );
        let value = self.data(written, "a parameter");
        let unit = self.settle_unit(statement, value.measured());
        let Some(id) = id else { return };
        (self.notes[id.0].unit, self.notes[id.0].is_used) = (unit, false);
        let name = &statement.head.name.text;
        self.refuse_circle(id, &value.expr, written.site);
        if let Some(default) = &parameter.default {
            self.error(
                default.site,
                format!("every entry of `{name}` has a value, so it has no default"),
            )
            .help("remove the `default`; or, for a value that data may override, keep only `default` with the formula after it");
        }
        let is_broken = value.expr.any(&|inner| *inner == placeholder())
            && !value.expr.any(&|inner| inner.reference().is_some());
        self.model.symbols[id.0].definition = match fold(&value.expr) {
            Some(number) if !is_conditional => Definition::Input(Input {
                entries: Vec::new(),
                formula: None,
                default: self.admit(number, written.site, &limits).ok(),
                limits,
            }),
            // It keeps the field that it may have been meant to have.
            None if is_broken => Definition::Input(Input::default()),
            _ => Definition::Computed {
                value: value.expr,
                limits,
            },
        };
    }

    fn datum(&mut self, written: &syntax::Expr, limits: &Limits) -> Result<f64> {
        let errors = self.diagnostics.errors();
        let number = match written.kind {
            Kind::Number { value, .. } => Some(value),
            Kind::Error => return Err(Reported),
            _ => fold(&self.data(written, "inline data").expr),
        };
        match number {
            Some(number) => self.admit(number, written.site, limits),
            None if self.diagnostics.errors() > errors => Err(Reported),
            None => {
                let (found, name) = (self.quote(written.site), self.context.name.clone());
                Err(self
                    .error(
                        written.site,
                        format!("inline data are plain numbers, but this is `{found}`"),
                    )
                    .help(format!(
                        "give this entry in a step after the declaration: `{name}(…) = {found};`"
                    )))
            }
        }
    }

    fn admit(&mut self, number: f64, site: Site, limits: &Limits) -> Result<f64> {
        let limit = |limit: &Option<Expr>| limit.as_ref().and_then(fold);
        let name = self.context.name.clone();
        let breach = match (limit(&limits.lower), limit(&limits.upper)) {
            _ if number.is_nan() => {
                let found = self.quote(site);
                return Err(self
                    .error(
                        site,
                        format!(
                            "`{found}` is not a number: it divides by zero, or is otherwise \
                             undefined"
                        ),
                    )
                    .help("correct it; `inf` is infinity"));
            }
            (Some(lower), _) if number < lower => {
                format!("below {lower}, the lower limit of `{name}`")
            }
            (_, Some(upper)) if number > upper => {
                format!("above {upper}, the upper limit of `{name}`")
            }
            (Some(lower), _) if number == lower && limits.is_strict[0] => {
                format!("not above {lower}, as `{name}` must be")
            }
            (_, Some(upper)) if number == upper && limits.is_strict[1] => {
                format!("not below {upper}, as `{name}` must be")
            }
            _ if limits.kind == VariableKind::Integer && number != number.floor() => {
                format!("not a whole number, as `{name}` must be")
            }
            _ if limits.kind == VariableKind::Binary && number != 0.0 && number != 1.0 => {
                format!("not 0 or 1, as `{name}` must be")
            }
            _ => return Ok(number),
        };
        Err(self
            .error(site, format!("{number} is {breach}"))
            .help("correct the number, or widen the limit"))
    }

    fn table(
        &mut self,
        statement: &Statement,
        table: &Table,
        sets: &[SymbolId],
        limits: &Limits,
        in_other_blocks: &mut HashSet<Vec<String>>,
    ) -> Result<Vec<(Vec<Label>, f64)>> {
        let name = &statement.head.name.text;
        let (Some(column), Some(row)) = (
            table.columns.first(),
            table.rows.iter().find_map(|(keys, _)| keys.first()),
        ) else {
            return Ok(Vec::new());
        };
        let over =
            Vec::from_iter(sets.iter().map(|&set| self.model.symbol(set).name.as_str())).join(", ");
        if row.labels.len() + column.labels.len() != sets.len() {
            let (expected, found) = (
                count(sets.len(), "index", "indices"),
                row.labels.len() + column.labels.len(),
            );
            return Err(self
                .error(
                    row.site,
                    format!(
                        "`{name}` has {expected}, but a row and a column of this table name \
                         {found}"
                    ),
                )
                .help(format!(
                    "their keys together give a label for each of `({over})`; a key may be a tuple"
                )));
        }
        let (down, across) = sets.split_at(row.labels.len());
        let fits = |key: &Key, sets: &[SymbolId]| {
            key.labels.len() == sets.len()
                && key
                    .labels
                    .iter()
                    .zip(sets)
                    .all(|(label, &set)| self.has_label(&label.text, set))
        };
        if !across.iter().any(|set| self.stars.contains_key(set))
            && !fits(row, down)
            && fits(row, across)
            && fits(column, down)
        {
            return Err(self
                .error(
                    row.site,
                    format!(
                        "the rows and columns of this table are swapped: `{name}` is declared \
                         over `({over})`"
                    ),
                )
                .help(
                    "the first sets run down the side and the last across the top; turn the \
                     table, or swap the sets in the declaration",
                ));
        }
        let (mut columns_seen, mut rows_seen, mut entries) =
            (HashSet::new(), HashSet::new(), Vec::new());
        let columns: Vec<_> = table
            .columns
            .iter()
            .map(|key| self.key(key, across, name, &mut columns_seen))
            .collect();
        for (key, cells) in table
            .rows
            .iter()
            .flat_map(|(keys, cells)| keys.iter().map(move |key| (key, cells)))
        {
            let row = self.key(key, down, name, &mut rows_seen);
            for ((cell, column), heading) in cells.iter().zip(&columns).zip(&table.columns) {
                let Some(cell) = cell else { continue };
                if let (Ok(value), Ok(row), Ok(column)) = (self.datum(cell, limits), &row, column) {
                    let labels = Vec::from_iter(
                        key.labels
                            .iter()
                            .chain(&heading.labels)
                            .map(|label| label.text.clone()),
                    );
                    if !in_other_blocks.insert(labels.clone()) {
                        self.error(
                            cell.site,
                            format!(
                                "`{name}({})` is in two blocks of the table",
                                labels.join(", ")
                            ),
                        )
                        .help("write `_` in one of them");
                    }
                    entries.push(([&row[..], column].concat(), value));
                }
            }
        }
        Ok(entries)
    }
}
