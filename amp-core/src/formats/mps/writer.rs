//! Writing MPS and QPS.

use std::io::{self, Write};

use crate::formats::Format;
use crate::formats::decimal::{exact, exact_width};
use crate::formats::names::{FileNames, is_fixed};
use crate::formats::stand_ins::ONE;
use crate::problem::INFINITE;
use crate::{Error, Problem, Result, Sense};

/// Some readers take nothing smaller as infinite.
const WRITTEN_INFINITY: f64 = 1e30;

/// The characters of a number in the fixed layout.
const WIDTH: usize = 12;

pub(in crate::formats) struct Writer<'a> {
    problem: &'a Problem,
    format: Format,
    names: FileNames,
}

impl<'a> Writer<'a> {
    /// Refuses what the format cannot hold, before any file is touched.
    pub fn new(problem: &'a Problem, format: Format) -> Result<Self> {
        let crossed = |&row: &usize| problem.row_lower[row] > problem.row_upper[row];
        if let Some(row) = (0..problem.rows()).find(crossed) {
            return Err(Error::Unsupported(format!(
                "the bounds of {} are crossed, which MPS cannot say: write an LP file",
                problem.row_names.name(row)
            )));
        }
        let writer = Writer {
            problem,
            format,
            names: FileNames::new(problem, format),
        };
        if format == Format::FixedMps {
            writer
                .write(&mut io::sink())
                .map_err(|error| Error::Unsupported(error.to_string()))?;
        }
        Ok(writer)
    }

    pub fn write(&self, out: &mut dyn Write) -> io::Result<()> {
        let (problem, names) = (self.problem, &self.names);
        writeln!(out, "NAME          {}", names.title)?;
        if problem.sense == Sense::Maximize {
            writeln!(out, "OBJSENSE\n    MAX")?;
        }
        writeln!(out, "ROWS\n N  {}", names.objective)?;
        let rows = || {
            names
                .rows
                .iter()
                .enumerate()
                .map(|(row, name)| (name, self.row(row)))
        };
        for (name, (kind, ..)) in rows() {
            writeln!(out, " {kind}  {name}")?;
        }
        self.columns(out)?;
        writeln!(out, "RHS")?;
        for (name, (_, rhs, _)) in rows().filter(|(_, (_, rhs, _))| *rhs != 0.0) {
            self.line(out, "", "RHS", name, exact(rhs))?;
        }
        let mut heading = Some("RANGES");
        for (name, (_, near, far)) in rows() {
            if let Some(far) = far {
                heading
                    .take()
                    .map_or(Ok(()), |heading| writeln!(out, "{heading}"))?;
                self.line(out, "", "RNG", name, exact_width(near, far))?;
            }
        }
        self.bounds(out)?;
        if let Some(hessian) = problem.hessian() {
            writeln!(out, "QUADOBJ")?;
            for (&value, (i, j)) in hessian {
                self.line(
                    out,
                    "",
                    &names.columns[i as usize],
                    &names.columns[j as usize],
                    exact(value),
                )?;
            }
        }
        writeln!(out, "ENDATA")
    }

    /// A row's type, right-hand side, and the far end of its range. Readers drop `N` rows, so a
    /// free row gets an infinite side.
    fn row(&self, row: usize) -> (char, f64, Option<f64>) {
        let (lower, upper) = (self.problem.row_lower[row], self.problem.row_upper[row]);
        match (lower > -INFINITE, upper < INFINITE) {
            _ if lower == upper => ('E', lower, None),
            (false, _) => ('L', upper.min(WRITTEN_INFINITY), None),
            (true, false) => ('G', lower, None),
            (true, true) if lower.abs() <= upper.abs() => ('G', lower, Some(upper)),
            (true, true) => ('L', upper, Some(lower)),
        }
    }

    fn is_integer(&self, column: usize) -> bool {
        self.problem
            .integers
            .binary_search(&(column as u32))
            .is_ok()
    }

    fn columns(&self, out: &mut dyn Write) -> io::Result<()> {
        let (problem, names) = (self.problem, &self.names);
        let marker = |out: &mut dyn Write, word| {
            writeln!(out, "    MARKER    'MARKER'                 '{word}'")
        };
        writeln!(out, "COLUMNS")?;
        for (column, entries) in problem.matrix.to_csc().outer_iterator().enumerate() {
            let (name, cost, integer) = (
                &names.columns[column],
                problem.cost[column],
                self.is_integer(column),
            );
            if integer && (column == 0 || !self.is_integer(column - 1)) {
                marker(out, "INTORG")?;
            }
            if cost != 0.0 || entries.nnz() == 0 {
                self.line(out, "", name, &names.objective, exact(cost))?;
            }
            for (row, &value) in entries.iter() {
                self.line(out, "", name, &names.rows[row], exact(value))?;
            }
            if integer && !self.is_integer(column + 1) {
                marker(out, "INTEND")?;
            }
        }
        if problem.offset != 0.0 {
            self.line(out, "", ONE, &names.objective, exact(problem.offset))?;
        }
        Ok(())
    }

    fn bounds(&self, out: &mut dyn Write) -> io::Result<()> {
        let problem = self.problem;
        let mut heading = Some("BOUNDS");
        let mut bound = |kind, name: &str, value: Option<f64>| {
            heading
                .take()
                .map_or(Ok(()), |heading| writeln!(out, "{heading}"))?;
            self.line(out, kind, "BND", name, value.map(exact).unwrap_or_default())
        };
        for (column, name) in self.names.columns.iter().enumerate() {
            let (lower, upper) = (problem.column_lower[column], problem.column_upper[column]);
            if lower == upper {
                bound("FX", name, Some(lower))?;
            } else if lower.is_infinite() && upper.is_infinite() {
                bound("FR", name, None)?;
            } else {
                // Left unsaid, a lower bound gives way to a negative upper one, and an integer is binary.
                if lower.is_infinite() {
                    bound("MI", name, None)?;
                } else if lower != 0.0 || upper < 0.0 {
                    bound("LO", name, Some(lower))?;
                }
                if upper.is_finite() {
                    bound("UP", name, Some(upper))?;
                } else if self.is_integer(column) {
                    bound("PL", name, None)?;
                }
            }
        }
        if problem.offset != 0.0 {
            bound("FX", ONE, Some(1.0))?;
        }
        Ok(())
    }

    /// Free files are laid out like fixed ones as far as their names allow.
    fn line(
        &self,
        out: &mut dyn Write,
        kind: &str,
        first: &str,
        second: &str,
        mut number: String,
    ) -> io::Result<()> {
        if number.is_empty() {
            return writeln!(out, " {kind:2} {first:8}  {second}");
        }
        if is_fixed(self.format) && number.len() > WIDTH {
            let value: f64 = number.parse().map_err(io::Error::other)?;
            let short = shorten(value);
            if self.format == Format::FixedMps && short.parse() != Ok(value) {
                return Err(io::Error::other(format!(
                    "{number} (for {first} and {second}) does not fit the {WIDTH} characters of fixed MPS: use `Format::FreeMps`, or `Format::FixedMpsRounded` to round it"
                )));
            }
            number = short;
        }
        writeln!(out, " {kind:2} {first:8}  {second:8}  {number}")
    }
}

/// The closest spelling within [`WIDTH`] characters.
fn shorten(value: f64) -> String {
    let error = |text: &String| {
        text.parse()
            .map_or(f64::INFINITY, |read: f64| (read - value).abs())
    };
    let plain = |digits| {
        let text = format!("{value:.digits$}");
        if value.abs() < 1.0 {
            text.replacen("0.", ".", 1)
        } else {
            text
        }
    };
    (0..WIDTH)
        .flat_map(|digits| [plain(digits), format!("{value:.digits$e}")])
        .filter(|text| text.len() <= WIDTH)
        .min_by(|a, b| error(a).total_cmp(&error(b)))
        .unwrap_or_default()
}
