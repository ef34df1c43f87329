//! Writing the CPLEX LP format.

use std::io::{self, Write};

use crate::formats::Format;
use crate::formats::decimal::exact;
use crate::formats::names::FileNames;
use crate::formats::stand_ins::{NO_ROW, ONE, RANGE};
use crate::{Problem, Sense};

const LINE_WIDTH: usize = 100;

pub(in crate::formats) fn write(problem: &Problem, out: &mut dyn Write) -> io::Result<()> {
    let names = FileNames::new(problem, Format::Lp);
    let has_one = problem.offset != 0.0 || problem.columns() == 0;
    writeln!(out, "\\* Problem: {} *\\", names.title)?;
    objective(problem, &names, has_one, out)?;

    writeln!(out, "Subject To")?;
    let any_column = names.columns.first().map_or(ONE, String::as_str);
    let mut ranges = Vec::new();
    for (row, entries) in problem.matrix.outer_iterator().enumerate() {
        let mut line = Line::labelled(out, &names.rows[row])?;
        for (column, &value) in entries.iter() {
            line.term(value, &names.columns[column])?;
        }
        if entries.nnz() == 0 {
            line.term(0.0, any_column)?;
        }
        let (lower, upper) = (problem.row_lower[row], problem.row_upper[row]);
        match (lower.is_finite(), upper.is_finite()) {
            _ if lower == upper => writeln!(out, " = {}", exact(lower))?,
            (true, false) => writeln!(out, " >= {}", exact(lower))?,
            (false, true) => writeln!(out, " <= {}", exact(upper))?,
            _ => {
                let name = format!("{RANGE}{}", row + 1);
                line.term(-1.0, &name)?;
                writeln!(out, " = 0")?;
                ranges.push((name, lower, upper));
            }
        }
    }
    if problem.rows() == 0 {
        writeln!(out, " {NO_ROW}: 0 {any_column} >= 0")?;
    }

    writeln!(out, "Bounds")?;
    for (column, name) in names.columns.iter().enumerate() {
        bounds(
            out,
            name,
            problem.column_lower[column],
            problem.column_upper[column],
        )?;
    }
    for (name, lower, upper) in ranges {
        bounds(out, &name, lower, upper)?;
    }
    if has_one {
        bounds(out, ONE, 1.0, 1.0)?;
    }
    if !problem.integers.is_empty() {
        writeln!(out, "Generals")?;
        for &column in &problem.integers {
            writeln!(out, " {}", names.columns[column as usize])?;
        }
    }
    writeln!(out, "End")
}

fn objective(
    problem: &Problem,
    names: &FileNames,
    has_one: bool,
    out: &mut dyn Write,
) -> io::Result<()> {
    writeln!(
        out,
        "{}",
        if problem.sense == Sense::Minimize {
            "Minimize"
        } else {
            "Maximize"
        }
    )?;
    let mut line = Line::labelled(out, &names.objective)?;
    // Columns are numbered as they first appear, so those without a cost are listed too.
    for (name, &cost) in names.columns.iter().zip(problem.cost()) {
        line.term(cost, name)?;
    }
    if has_one {
        line.term(problem.offset, ONE)?;
    }
    if let Some(hessian) = problem.hessian() {
        line.piece("+ [")?;
        for (&value, (i, j)) in hessian {
            let (first, second) = (&names.columns[i as usize], &names.columns[j as usize]);
            if i == j {
                line.term(value, &format!("{first}^2"))?;
            } else {
                line.term(2.0 * value, &format!("{first} * {second}"))?;
            }
        }
        line.piece("] / 2")?;
    }
    writeln!(out)
}

fn bounds(out: &mut dyn Write, name: &str, lower: f64, upper: f64) -> io::Result<()> {
    match (lower.is_finite(), upper.is_finite()) {
        _ if lower == upper => writeln!(out, " {name} = {}", exact(lower)),
        (false, false) => writeln!(out, " {name} free"),
        (true, false) if lower == 0.0 => Ok(()),
        (true, false) => writeln!(out, " {name} >= {}", exact(lower)),
        (_, true) => writeln!(out, " {} <= {name} <= {}", exact(lower), exact(upper)),
    }
}

/// Wraps a long expression, since some readers limit the length of a line.
struct Line<'a> {
    out: &'a mut dyn Write,
    length: usize,
}

impl<'a> Line<'a> {
    fn labelled(out: &'a mut dyn Write, label: &str) -> io::Result<Self> {
        write!(out, " {label}:")?;
        Ok(Line {
            out,
            length: label.len() + 2,
        })
    }

    fn piece(&mut self, text: &str) -> io::Result<()> {
        if self.length + text.len() >= LINE_WIDTH {
            write!(self.out, "\n  ")?;
            self.length = 2;
        }
        self.length += text.len() + 1;
        write!(self.out, " {text}")
    }

    fn term(&mut self, value: f64, name: &str) -> io::Result<()> {
        let sign = if value < 0.0 { '-' } else { '+' };
        if value.abs() == 1.0 {
            self.piece(&format!("{sign} {name}"))
        } else {
            self.piece(&format!("{sign} {} {name}", exact(value.abs())))
        }
    }
}
