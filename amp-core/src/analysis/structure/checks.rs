//! Faults that show in signs and bounds alone.
//!
//! These are the rules of McCarl and Spreen's table 17.2, widened from `x >= 0` to any bounds.

use std::fmt;

use crate::Problem;
use crate::analysis::linear::with_limits;
use crate::problem::row_entries;
use crate::text::{counted, number, shown};

/// What [`Problem::check`] found, the gravest first.
///
/// A long list is cut short when it is displayed; `{:#}` shows all of it.
#[derive(Clone, Debug, PartialEq)]
pub struct Findings(Vec<Finding>);

/// Something that is wrong, or odd, about a row or column.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Finding {
    /// What was found.
    pub kind: FindingKind,
    /// The position of the row or column.
    pub index: usize,
    /// Its name.
    pub name: String,
    /// What was found and why, as it reads after the name.
    pub reason: String,
}

/// The kinds of [`Finding`], the gravest first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum FindingKind {
    /// No levels within their bounds meet the row.
    InfeasibleRow,
    /// The column's bounds leave it no value.
    InfeasibleColumn,
    /// The column pays and nothing limits it, so the model is unbounded if it is feasible.
    UnboundedColumn,
    /// The row has no variables, and holds.
    EmptyRow,
    /// The column is in no row.
    EmptyColumn,
    /// A row can be met only with the column at a bound, most often zero.
    ForcedColumn,
    /// The objective drives the column to a bound, most often zero, and no row resists.
    DominatedColumn,
    /// All levels within their bounds meet the row.
    RedundantRow,
}

impl Problem {
    /// Looks for rows and columns whose signs and bounds alone settle their fate. Nothing is solved.
    pub fn check(&self) -> Findings {
        let mut findings = Vec::new();
        let mut report = |kind, variable: usize, reason| {
            if self.shows(variable) {
                findings.push(Finding {
                    kind,
                    index: variable.checked_sub(self.columns()).unwrap_or(variable),
                    name: self.variable_name(variable),
                    reason,
                });
            }
        };
        self.check_rows(&mut report);
        self.check_columns(&mut report);
        findings.sort_by_key(|finding| (finding.kind, finding.index));
        findings.dedup_by_key(|finding| (finding.kind, finding.index));
        Findings(findings)
    }

    fn check_rows(&self, report: &mut impl FnMut(FindingKind, usize, String)) {
        // Above, by more than rounding error.
        let exceeds = |a: f64, b: f64| a - b > 1e-12 * a.abs().min(b.abs()).min(f64::MAX);
        for row in (0..self.rows()).filter(|&row| !self.is_nonlinear_row(row) && !self.is_rule(row))
        {
            let variable = self.columns() + row;
            let ((lower, upper), (least, greatest)) = (self.limits(variable), self.reach(row));
            let is_empty = row_entries(&self.matrix, row).len() == 0;
            let comparison = || {
                let needs = with_limits("its level", (lower, upper));
                if is_empty {
                    return format!("it has no variables, and asks that {needs}");
                }
                let (least, greatest) = (number(least), number(greatest));
                format!("its terms run from {least} to {greatest}, and it asks that {needs}")
            };
            if lower > upper || exceeds(least, upper) || exceeds(lower, greatest) {
                let reason = format!("cannot hold: {}", comparison());
                report(FindingKind::InfeasibleRow, variable, reason);
            } else if is_empty {
                report(FindingKind::EmptyRow, variable, "has no variables".into());
            } else if !exceeds(lower, least) && !exceeds(greatest, upper) {
                let reason = format!("is redundant: {}", comparison());
                report(FindingKind::RedundantRow, variable, reason);
            } else if !exceeds(upper, least) || !exceeds(greatest, lower) {
                let (at_least, name) = (!exceeds(upper, least), self.row_names.name(row));
                for (column, value) in row_entries(&self.matrix, row) {
                    let (lower, upper) = self.limits(column);
                    let level = number(if (value > 0.0) == at_least {
                        lower
                    } else {
                        upper
                    });
                    if lower < upper {
                        let reason = format!("is forced to {level} by {name}");
                        report(FindingKind::ForcedColumn, column, reason);
                    }
                }
            }
        }
    }

    fn check_columns(&self, report: &mut impl FnMut(FindingKind, usize, String)) {
        #[derive(Clone, Copy, Default)]
        struct Role {
            used: bool,
            resisted_up: bool,
            resisted_down: bool,
        }
        let mut roles = vec![Role::default(); self.columns()];
        for row in 0..self.rows() {
            let (floor, ceiling) = (
                self.row_lower[row].is_finite(),
                self.row_upper[row].is_finite(),
            );
            for (column, value) in row_entries(&self.matrix, row) {
                let role = &mut roles[column];
                role.used = true;
                role.resisted_up |= if value > 0.0 { ceiling } else { floor };
                role.resisted_down |= if value > 0.0 { floor } else { ceiling };
            }
        }
        let curved = self.in_nonlinear_terms();
        for (column, role) in roles.into_iter().enumerate() {
            let (lower, upper) = self.limits(column);
            let integer = self.is_integer(column);
            let (low, high) = match integer {
                true => ((lower - 1e-9).ceil(), (upper + 1e-9).floor()),
                false => (lower, upper),
            };
            if low > high {
                let (lower, upper) = (number(lower), number(upper));
                let value = if integer { "whole value" } else { "value" };
                let reason = format!("has no {value} from its bound {lower} up to {upper}");
                report(FindingKind::InfeasibleColumn, column, reason);
            }
            if curved[column] || low > high {
                continue;
            }
            if !role.used {
                report(FindingKind::EmptyColumn, column, "is in no row".into());
            }
            let (verb, resisted, bound) = match self.sense.sign() * self.cost[column] {
                0.0 => continue,
                loss if loss < 0.0 => ("rises", role.resisted_up, high),
                _ => ("falls", role.resisted_down, low),
            };
            let why = || format!("the objective improves as it {verb}, and no row resists");
            if !resisted && bound.is_infinite() {
                let reason = format!("is unbounded: {}", why());
                report(FindingKind::UnboundedColumn, column, reason);
            } else if !resisted && low < high {
                let reason = format!("is {} in every optimum: {}", number(bound), why());
                report(FindingKind::DominatedColumn, column, reason);
            }
        }
    }
}

impl Findings {
    /// Whether any finding rules out an optimum.
    pub fn is_fatal(&self) -> bool {
        (self.0.first()).is_some_and(|finding| finding.kind <= FindingKind::UnboundedColumn)
    }
}

impl std::ops::Deref for Findings {
    type Target = [Finding];

    fn deref(&self) -> &[Finding] {
        &self.0
    }
}

impl fmt::Display for Finding {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} {}", self.name, self.reason)
    }
}

impl fmt::Display for Findings {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.0.is_empty() {
            return writeln!(f, "The structural checks found nothing.");
        }
        for alike in self.0.chunk_by(|a, b| a.kind == b.kind) {
            for finding in alike.iter().take(shown(f)) {
                writeln!(f, "{finding}")?;
            }
            if let hidden @ 1.. = alike.len().saturating_sub(shown(f)) {
                writeln!(f, "and {} like these", counted(hidden, "more finding"))?;
            }
        }
        Ok(())
    }
}
