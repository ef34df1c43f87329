//! What each kind of data line adds to the problem.

use super::{ColumnState, Reader, Row, RowState, Section, Step};
use crate::formats::decimal::other_end;
use crate::formats::source::{bound, coefficient, quoted, width};
use crate::problem::as_bound;

impl<'a> Reader<'a> {
    pub(super) fn declare_row(&mut self, kind: &str, name: &'a str) -> Step {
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

    pub(super) fn entries(&mut self, name: &'a str, pairs: &[&str]) -> Step {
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

    pub(super) fn sides(&mut self, set: Option<&'a str>, pairs: &[&'a str]) -> Step {
        let counts = self.is_first_set(set);
        let is_rhs = self.section == Section::Rhs;
        for pair in pairs.chunks(2) {
            let read = if is_rhs { bound } else { width };
            let (row, value) = (self.row(pair[0])?, read(pair[1])?);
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

    pub(super) fn bounds(&mut self, kind: &str, rest: &[&'a str]) -> Step {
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

    pub(super) fn product(&mut self, first: &str, second: &str, value: &str) -> Step {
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

    pub(super) fn finish(&mut self) -> Step {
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
            (row.lower, row.upper) = (as_bound(row.lower), as_bound(row.upper));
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
