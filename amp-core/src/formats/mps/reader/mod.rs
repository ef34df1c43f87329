//! The sections of an MPS file, line by line.

mod records;

use std::collections::{HashMap, HashSet};

use super::fields::Layout;
use crate::formats::source::{LineError, quoted};
use crate::problem::ProblemBuilder;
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
    pub(super) fn read(text: &'a str, layout: Layout) -> Result<ProblemBuilder, LineError> {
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
            Err(cause) => Err(LineError {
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
}
