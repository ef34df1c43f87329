//! The sections of an MPS file, line by line.

use std::collections::{HashMap, HashSet};

use super::fields::Layout;
use crate::formats::ProblemBuilder;
use crate::formats::decimal::other_end;
use crate::formats::source::{Fault, bound, coefficient, quoted};
use crate::{Problem, Sense};

type Step<T = ()> = Result<T, String>;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Section {
    Name,
    Sense,
    ObjectiveName,
    Rows,
    Columns,
    Rhs,
    Ranges,
    Bounds,
    /// One triangle of Q.
    Triangle,
    /// All of Q.
    Square,
    End,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Row {
    Objective,
    /// A further `N` row, which is dropped.
    Free,
    Constraint(usize),
}

#[derive(Default)]
struct RowState<'a> {
    kind: char,
    rhs: Option<f64>,
    range: Option<(f64, &'a str)>,
    last_column: Option<usize>,
    /// The last line that gave it a number.
    line: usize,
}

#[derive(Default)]
struct ColumnState {
    /// Between integer markers, and with no bound so far.
    binary: bool,
    has_lower: bool,
    has_cost: bool,
}

pub(super) struct Reader<'a> {
    problem: ProblemBuilder,
    line: usize,
    section: Section,
    rows: HashMap<&'a str, Row>,
    columns: HashMap<&'a str, usize>,
    row_states: Vec<RowState<'a>>,
    column_states: Vec<ColumnState>,
    wanted_objective: Option<&'a str>,
    has_objective: bool,
    has_constant: bool,
    in_integers: bool,
    /// The first named set of each section. Later sets are alternatives to it, and are skipped.
    sets: HashMap<Section, &'a str>,
    /// Every entry so far; kept only once a column has come back after another.
    scattered: Option<HashSet<(usize, usize)>>,
    quadratic: HashMap<(usize, usize), f64>,
    /// Column and line.
    semicontinuous: Vec<(usize, usize)>,
}

impl<'a> Reader<'a> {
    pub(super) fn read(text: &'a str, layout: Layout) -> Result<ProblemBuilder, Fault> {
        let mut reader = Reader {
            problem: Problem::builder(Sense::Minimize),
            line: 0,
            section: Section::Name,
            rows: HashMap::new(),
            columns: HashMap::new(),
            row_states: Vec::new(),
            column_states: Vec::new(),
            wanted_objective: None,
            has_objective: false,
            has_constant: false,
            in_integers: false,
            sets: HashMap::new(),
            scattered: None,
            quadratic: HashMap::new(),
            semicontinuous: Vec::new(),
        };
        match reader.lines(text, layout).and_then(|()| reader.finish()) {
            Ok(()) => Ok(reader.problem),
            Err(cause) => Err(Fault {
                line: reader.line,
                cause,
            }),
        }
    }

    fn lines(&mut self, text: &'a str, layout: Layout) -> Step {
        let mut fields = Vec::new();
        for line in text.lines() {
            self.line += 1;
            let content = line.trim();
            if content.is_empty() || line.starts_with('*') {
                self.comment(content);
            } else if !self.heading(line)? {
                let worded = matches!(self.section, Section::Name | Section::Sense)
                    || line.contains("'MARKER'");
                if worded { Layout::Free } else { layout }.split(line, &mut fields)?;
                self.data(&mut fields)?;
            } else if self.section == Section::End {
                return Ok(());
            }
        }
        Err("the file ends without ENDATA; it may have been cut short".into())
    }

    /// PuLP states the sense only in a comment.
    fn comment(&mut self, text: &str) {
        if self.section == Section::Name && text.eq_ignore_ascii_case("*SENSE:Maximize") {
            self.problem.sense = Sense::Maximize;
        }
    }

    /// Enters the section that the line opens, if it opens one.
    fn heading(&mut self, line: &'a str) -> Step<bool> {
        let content = line.trim();
        let indented = line.starts_with(char::is_whitespace);
        let (word, rest) = content
            .split_once(char::is_whitespace)
            .unwrap_or((content, ""));
        let rest = rest.trim();
        if indented && !rest.is_empty() && self.section != Section::Name {
            return Ok(false);
        }
        // Free MPS need not indent its data, so a line such as `RHS limit 4` is not a heading.
        let words = rest.split_whitespace().count();
        self.section = match (word.to_ascii_uppercase().as_str(), words) {
            ("NAME", _) if self.rows.is_empty() => {
                if !rest.is_empty() {
                    self.problem.name = rest.split("  ").next().unwrap_or(rest).into();
                }
                Section::Name
            }
            ("OBJSENSE" | "OBJSENS", 0 | 1) => Section::Sense,
            ("OBJNAME", 0 | 1) => Section::ObjectiveName,
            ("ROWS" | "LAZYCONS" | "USERCUTS", 0) => Section::Rows,
            ("COLUMNS", 0) => Section::Columns,
            ("RHS", 0 | 1) => Section::Rhs,
            ("RANGES", 0 | 1) => Section::Ranges,
            ("BOUNDS", 0 | 1) => Section::Bounds,
            ("QUADOBJ", 0) => Section::Triangle,
            ("QMATRIX", 0) => Section::Square,
            ("QSECTION", 0 | 1) if words == 0 || self.row(rest)? == Row::Objective => {
                Section::Triangle
            }
            ("ENDATA", _) => Section::End,
            (
                "QSECTION" | "QCMATRIX" | "SOS" | "SETS" | "INDICATORS" | "GENCONS" | "PWLOBJ",
                0 | 1,
            )
            | ("CSECTION", _) => {
                return Err(format!(
                    "the section {word} is not supported: rows must be linear, with no special sets or logic"
                ));
            }
            (_, 0)
                if !indented
                    && !matches!(self.section, Section::Sense | Section::ObjectiveName) =>
            {
                return Err(format!("{} is not a section of an MPS file", quoted(word)));
            }
            _ => return Ok(false),
        };
        if words == 1 && matches!(self.section, Section::Sense | Section::ObjectiveName) {
            self.data(&mut vec![rest])?;
        }
        Ok(true)
    }

    fn data(&mut self, fields: &mut Vec<&'a str>) -> Step {
        let is_comment = |field: &&str| {
            field.starts_with('$')
                && !self.rows.contains_key(field)
                && !self.columns.contains_key(field)
        };
        if let Some(comment) = fields.iter().skip(2).position(is_comment) {
            fields.truncate(comment + 2);
        }
        match (self.section, &fields[..]) {
            (Section::Sense, [word]) => {
                self.problem.sense = match word.to_ascii_uppercase().as_str() {
                    "MAX" | "MAXIMIZE" | "MAXIMISE" => Sense::Maximize,
                    "MIN" | "MINIMIZE" | "MINIMISE" => Sense::Minimize,
                    _ => return Err(format!("expected MAX or MIN, found {}", quoted(word))),
                };
                Ok(())
            }
            (Section::ObjectiveName, [name]) if self.rows.is_empty() => {
                self.wanted_objective = Some(name);
                Ok(())
            }
            (Section::Rows, [kind, name]) => self.declare_row(kind, name),
            (Section::Columns, [_, "'MARKER'", marker]) => {
                self.in_integers = match *marker {
                    "'INTORG'" => true,
                    "'INTEND'" => false,
                    _ => {
                        return Err(format!(
                            "expected 'INTORG' or 'INTEND', found {}",
                            quoted(marker)
                        ));
                    }
                };
                Ok(())
            }
            (Section::Columns, [name, pairs @ ..]) if matches!(pairs.len(), 2 | 4) => {
                self.entries(name, pairs)
            }
            (Section::Rhs | Section::Ranges, fields) if (2..=5).contains(&fields.len()) => {
                let (set, pairs) = fields.split_at(fields.len() % 2);
                self.sides(set.first().copied(), pairs)
            }
            (Section::Bounds, [kind, rest @ ..]) if (1..=3).contains(&rest.len()) => {
                self.bounds(kind, rest)
            }
            (Section::Triangle | Section::Square, [first, pairs @ ..])
                if matches!(pairs.len(), 2 | 4) =>
            {
                pairs
                    .chunks(2)
                    .try_for_each(|pair| self.product(first, pair[0], pair[1]))
            }
            (section, fields) => Err(format!(
                "expected {}, found {}",
                match section {
                    Section::Name | Section::End => "a section such as NAME or ROWS",
                    Section::Sense => "MAX or MIN",
                    Section::ObjectiveName => "the name of the objective, before ROWS",
                    Section::Rows => "a row's type and name",
                    Section::Columns => "a column, then one or two rows with a number each",
                    Section::Rhs | Section::Ranges =>
                        "a set, then one or two rows with a number each",
                    Section::Bounds => "a bound's type, set, column and number",
                    Section::Triangle | Section::Square => "two columns and a number",
                },
                quoted(&fields.join(" "))
            )),
        }
    }

    fn row(&self, name: &str) -> Step<Row> {
        let missing = || format!("the row {} is not declared under ROWS", quoted(name));
        self.rows.get(name).copied().ok_or_else(missing)
    }

    fn column(&self, name: &str) -> Step<usize> {
        let missing = || format!("the column {} is not declared under COLUMNS", quoted(name));
        self.columns.get(name).copied().ok_or_else(missing)
    }

    fn declare_row(&mut self, kind: &str, name: &'a str) -> Step {
        let row = match kind.to_ascii_uppercase().as_bytes() {
            b"N" if !self.has_objective
                && self.wanted_objective.is_none_or(|wanted| wanted == name) =>
            {
                self.has_objective = true;
                self.problem.objective_name = name.into();
                Row::Objective
            }
            b"N" => Row::Free,
            &[kind @ (b'L' | b'G' | b'E')] => {
                self.row_states.push(RowState {
                    kind: kind.into(),
                    ..RowState::default()
                });
                Row::Constraint(self.problem.row(name, .., []))
            }
            _ => {
                return Err(format!(
                    "expected the row type N, L, G or E, found {}",
                    quoted(kind)
                ));
            }
        };
        once(self.rows.insert(name, row).is_some(), || {
            format!("the row {}", quoted(name))
        })
    }

    fn entries(&mut self, name: &'a str, pairs: &[&str]) -> Step {
        let column = *self.columns.entry(name).or_insert_with(|| {
            self.column_states.push(ColumnState {
                binary: self.in_integers,
                ..ColumnState::default()
            });
            let column = self.problem.column(name, 0.0, 0.0..);
            if self.in_integers {
                self.problem.integer(column);
            }
            column
        });
        if column + 1 != self.columns.len() && self.scattered.is_none() {
            self.scattered = Some(
                self.problem
                    .entries
                    .iter()
                    .map(|entry| (entry.0, entry.1))
                    .collect(),
            );
        }
        for pair in pairs.chunks(2) {
            let (row, value) = (self.row(pair[0])?, coefficient(pair[1])?);
            let repeated = match row {
                Row::Free => false,
                Row::Objective => {
                    self.problem.cost[column] = value;
                    std::mem::replace(&mut self.column_states[column].has_cost, true)
                }
                Row::Constraint(row) => {
                    self.problem.entries.push((row, column, value));
                    match &mut self.scattered {
                        Some(seen) => !seen.insert((row, column)),
                        None => self.row_states[row].last_column.replace(column) == Some(column),
                    }
                }
            };
            once(repeated, || {
                format!("the coefficient of {} in {}", quoted(name), quoted(pair[0]))
            })?;
        }
        Ok(())
    }

    fn is_first_set(&mut self, set: Option<&'a str>) -> bool {
        set.is_none_or(|set| *self.sets.entry(self.section).or_insert(set) == set)
    }

    fn sides(&mut self, set: Option<&'a str>, pairs: &[&'a str]) -> Step {
        let counts = self.is_first_set(set);
        let is_rhs = self.section == Section::Rhs;
        for pair in pairs.chunks(2) {
            let (row, value) = (self.row(pair[0])?, bound(pair[1])?);
            let repeated = match row {
                Row::Objective if counts && is_rhs => {
                    self.problem.offset = 0.0 - coefficient(pair[1])?;
                    std::mem::replace(&mut self.has_constant, true)
                }
                Row::Constraint(row) if counts => {
                    let state = &mut self.row_states[row];
                    state.line = self.line;
                    if is_rhs {
                        state.rhs.replace(value).is_some()
                    } else {
                        state.range.replace((value, pair[1])).is_some()
                    }
                }
                _ => false,
            };
            let what = if is_rhs { "right-hand side" } else { "range" };
            once(repeated, || format!("the {what} of {}", quoted(pair[0])))?;
        }
        Ok(())
    }

    fn bounds(&mut self, kind: &str, rest: &[&'a str]) -> Step {
        let kind = kind.to_ascii_uppercase();
        let valued = !matches!(&*kind, "FR" | "MI" | "PL" | "BV");
        let (set, name, value) = match *rest {
            [set, name, value] => (Some(set), name, Some(value)),
            [set, name]
                if self.columns.contains_key(name)
                    && !(valued && self.columns.contains_key(set)) =>
            {
                (Some(set), name, None)
            }
            [set, name] if !valued && !self.columns.contains_key(set) => (Some(set), name, None),
            [name, value] => (None, name, Some(value)),
            _ => (None, rest[0], None),
        };
        let column = self.column(name)?;
        let value = || {
            bound(value.ok_or_else(|| format!("a bound of type {} needs a number", quoted(&kind)))?)
        };
        let (lower, upper) = match &*kind {
            "LO" | "LI" => (Some(value()?), None),
            "UP" | "UI" | "SC" | "SI" => (None, Some(value()?)),
            "FX" => (Some(value()?), Some(value()?)),
            "FR" => (Some(f64::NEG_INFINITY), Some(f64::INFINITY)),
            "MI" => (Some(f64::NEG_INFINITY), None),
            "PL" => (None, Some(f64::INFINITY)),
            "BV" => (Some(0.0), Some(1.0)),
            _ => {
                return Err(format!(
                    "expected the bound type LO, UP, FX, FR, MI, PL, BV, LI, UI, SC or SI, found {}",
                    quoted(&kind)
                ));
            }
        };
        if !self.is_first_set(set) {
            return Ok(());
        }
        if matches!(&*kind, "LI" | "UI" | "BV" | "SI") {
            self.problem.integer(column);
        }
        if matches!(&*kind, "SC" | "SI") {
            self.semicontinuous.push((column, self.line));
        }
        let (state, bounds) = (
            &mut self.column_states[column],
            &mut self.problem.columns[column],
        );
        state.binary = false;
        state.has_lower |= lower.is_some();
        bounds.upper = upper.unwrap_or(bounds.upper);
        bounds.lower = lower.unwrap_or(bounds.lower);
        if bounds.upper < 0.0 && !state.has_lower {
            bounds.lower = f64::NEG_INFINITY;
        }
        bounds.check()
    }

    fn product(&mut self, first: &str, second: &str, value: &str) -> Step {
        let (i, j, value) = (
            self.column(first)?,
            self.column(second)?,
            coefficient(value)?,
        );
        let what = || format!("the product of {} and {}", quoted(first), quoted(second));
        let mirror = self.quadratic.get(&(j, i)).copied();
        once(self.quadratic.insert((i, j), value).is_some(), what)?;
        let entry = match mirror {
            _ if self.section == Section::Square && i != j => value / 2.0,
            Some(_) => {
                return Err(format!(
                    "{} is given in both triangles, which only QMATRIX allows",
                    what()
                ));
            }
            None => value,
        };
        self.problem.hessian.push((i.min(j), i.max(j), entry));
        Ok(())
    }

    fn finish(&mut self) -> Step {
        if let Some(name) = self.wanted_objective.filter(|_| !self.has_objective) {
            return Err(format!(
                "the objective {} is not an N row under ROWS",
                quoted(name)
            ));
        }
        for (row, state) in self.problem.rows.iter_mut().zip(&self.row_states) {
            let rhs = state.rhs.unwrap_or(0.0);
            let (width, text) = state.range.unwrap_or((f64::INFINITY, ""));
            (row.lower, row.upper) = match state.kind {
                'E' if state.range.is_none() => (rhs, rhs),
                'E' if width < 0.0 => (other_end(rhs, -1, width, text), rhs),
                'L' => (other_end(rhs, -1, width, text), rhs),
                _ => (rhs, other_end(rhs, 1, width, text)),
            };
            self.line = state.line;
            row.check()?;
        }
        for (column, state) in self.problem.columns.iter_mut().zip(&self.column_states) {
            if state.binary {
                column.upper = 1.0;
            }
        }
        self.semicontinuous.sort_unstable();
        self.semicontinuous.dedup_by_key(|entry| entry.0);
        for &(column, line) in &self.semicontinuous {
            self.line = line;
            self.problem.semicontinuous(column)?;
        }
        self.problem.remove_stand_ins();
        Ok(())
    }
}

fn once(repeated: bool, what: impl Fn() -> String) -> Step {
    if repeated {
        Err(format!("{} is given twice", what()))
    } else {
        Ok(())
    }
}
