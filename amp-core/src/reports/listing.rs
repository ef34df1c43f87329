//! A whole solution as text.

use std::fmt;

use super::grid::{bracketed, unit, with_doc, write_cut, write_grid, write_lines, write_table};
use crate::data::{Domain, Kind, RawTable, entry_name};
use crate::problem::{Block, Names};
use crate::text::{TextTable, counted, number, shown};
use crate::{Sense, Solution, Status};

/// The objective, then levels and marginals by symbol and label, then the reports. Large symbols
/// are cut, unless the solution is printed with `{:#}`.
impl fmt::Display for Solution {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let problem = self.problem();
        self.write_summary(f)?;
        for warning in self.approximation().warnings() {
            writeln!(f, "Warning: {warning}.")?;
        }
        let columns = [
            ("level", self.column_levels()),
            ("marginal", self.column_marginals()),
        ];
        write_section(f, "Variables", problem.column_names(), &columns)?;
        let slacks: Vec<f64> = (0..problem.rows()).map(|row| self.slack(row)).collect();
        let rows = [
            ("level", self.row_levels()),
            ("slack", &slacks[..]),
            ("marginal", self.row_marginals()),
        ];
        write_section(f, "Equations", problem.row_names(), &rows)?;
        for (title, part) in [("Named expressions", "level"), ("Reports", "")] {
            let tables = self.reports.iter().filter(|table| table.part == part);
            for (position, table) in tables.enumerate() {
                if position == 0 {
                    writeln!(f, "\n{title}")?;
                }
                writeln!(f)?;
                write_table(f, table)?;
            }
        }
        let caveats = self.caveats().into_iter().map(String::from);
        let notes: Vec<String> = caveats.chain(self.approximation().warnings()).collect();
        notes.iter().try_for_each(|note| write!(f, "\n{note}\n"))
    }
}

impl Solution {
    fn write_summary(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let problem = self.problem();
        writeln!(
            f,
            "{}",
            with_doc(
                format!("Model {}", problem.name()),
                self.schema.map_or("", |schema| schema.doc)
            )
        )?;
        match self.status() {
            Status::Optimal => write!(f, "Optimal")?,
            Status::LocallyOptimal => write!(f, "Locally optimal")?,
            Status::Feasible(limit) => write!(f, "Feasible, not proven optimal ({limit})")?,
        }
        writeln!(
            f,
            ", with {}, {} and {}",
            counted(problem.rows(), "row"),
            counted(problem.columns(), "column"),
            counted(problem.nonzeros(), "nonzero")
        )?;
        let symbols = self.schema.map_or(&[][..], |schema| schema.symbols);
        let objective = symbols.iter().find(|symbol| {
            matches!(symbol.kind, Kind::Objective) && symbol.name == problem.objective_name
        });
        let (unit, doc) = objective.map_or(("", ""), |symbol| (symbol.unit, symbol.doc));
        let sense = if problem.sense() == Sense::Minimize {
            "Minimized"
        } else {
            "Maximized"
        };
        writeln!(
            f,
            "{}",
            with_doc(
                format!(
                    "{sense} {} = {}{}",
                    problem.objective_name,
                    number(self.objective()),
                    bracketed(unit)
                ),
                doc
            )
        )?;
        if let (Some(bound), Some(gap)) = (self.bound(), self.gap()) {
            writeln!(
                f,
                "Best bound {}, gap {}%. Marginals are those with the integers fixed.",
                number(bound),
                number((gap * 1e6).round() / 1e4)
            )?;
        }
        Ok(())
    }
}

fn write_section(
    f: &mut fmt::Formatter<'_>,
    title: &str,
    names: &Names,
    parts: &[(&'static str, &[f64])],
) -> fmt::Result {
    let blocks: Vec<&Block> = names
        .blocks()
        .iter()
        .filter(|block| !block.is_helper())
        .collect();
    if !blocks.is_empty() {
        writeln!(f, "\n{title}")?;
    }
    for block in blocks {
        writeln!(f)?;
        match block.domain() {
            Some(domain) => write_symbol(f, block, domain, parts)?,
            None => write_named(f, names, block, parts)?,
        }
    }
    Ok(())
}

fn write_symbol(
    f: &mut fmt::Formatter<'_>,
    block: &Block,
    domain: &Domain,
    parts: &[(&'static str, &[f64])],
) -> fmt::Result {
    writeln!(
        f,
        "{}",
        with_doc(
            entry_name(block.name(), domain.space.symbol.indices),
            block.doc()
        )
    )?;
    let tables: Vec<RawTable> = parts
        .iter()
        .map(|(part, values)| RawTable::over(domain, part, values[block.range()].to_vec()))
        .collect();
    for (position, table) in tables.iter().enumerate() {
        match write_grid(f, table, &format!("{}{}", table.part, unit(table))) {
            Some(written) => written?,
            None => return write_lines(f, &Vec::from_iter(&tables)),
        }
        if position + 1 < tables.len() {
            writeln!(f)?;
        }
    }
    Ok(())
}

/// The rows or columns of a problem that came from a file.
fn write_named(
    f: &mut fmt::Formatter<'_>,
    names: &Names,
    block: &Block,
    parts: &[(&'static str, &[f64])],
) -> fmt::Result {
    let mut text = TextTable::new("<>").indented(2);
    text.row([""].into_iter().chain(parts.iter().map(|&(part, _)| part)));
    for position in block.range().take(shown(f)) {
        text.numbers(
            names.name(position),
            parts.iter().map(|(_, values)| values[position]),
        );
    }
    write!(f, "{text}")?;
    write_cut(f, block.range().len().min(shown(f)), block.range().len())
}
