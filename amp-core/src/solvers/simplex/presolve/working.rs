//! The LP while it is being reduced. Columns and rows are numbered together, columns first.

use super::postsolve::{Line, Undo};
use crate::Problem;
use crate::error::Limit;
use crate::solvers::BasisStatus;
use crate::solvers::simplex::interrupt::Interrupt;

pub(super) const TOLERANCE: f64 = 1e-9;

/// Why presolve gives up.
pub(super) enum Abort {
    /// The proof of that must come from the original problem.
    NoOptimum,
    Interrupted(Limit),
}

impl From<Limit> for Abort {
    fn from(limit: Limit) -> Self {
        Abort::Interrupted(limit)
    }
}

/// An entry of the matrix. A value of 0 marks one that has been removed.
#[derive(Clone, Copy)]
struct Entry {
    row: u32,
    column: u32,
    value: f64,
}

/// The minimum or maximum activity of a row: the finite terms, and the number of infinite ones.
#[derive(Clone, Copy, Default)]
pub(super) struct Activity {
    sum: f64,
    infinite: u32,
}

impl Activity {
    fn add(&mut self, term: f64) {
        if term.is_finite() {
            self.sum += term
        } else {
            self.infinite += 1
        }
    }

    pub fn value(self) -> Option<f64> {
        (self.infinite == 0).then_some(self.sum)
    }

    pub fn without(self, term: f64) -> Option<f64> {
        if term.is_finite() {
            self.value().map(|sum| sum - term)
        } else {
            (self.infinite == 1).then_some(self.sum)
        }
    }
}

/// The least and the greatest of `factor * x` for `x` between two bounds.
pub(super) fn scaled(factor: f64, lower: f64, upper: f64) -> (f64, f64) {
    if factor > 0.0 {
        (factor * lower, factor * upper)
    } else {
        (factor * upper, factor * lower)
    }
}

pub(super) struct WorkingLp {
    pub columns: usize,
    pub cost: Vec<f64>,
    pub lower: Vec<f64>,
    pub upper: Vec<f64>,
    pub offset: f64,
    pub is_alive: Vec<bool>,
    pub count: Vec<u32>,
    pub removed: usize,
    pub undos: Vec<Undo>,
    /// The entries that substitutions may still read. Without a limit, long rows make them quadratic.
    pub budget: usize,
    entries: Vec<Entry>,
    lists: Vec<Vec<u32>>,
    activity: Vec<Option<(Activity, Activity)>>,
    /// Scratch: the change that is due to each column of a row.
    due: Vec<f64>,
}

impl WorkingLp {
    pub fn of(problem: &Problem, mut interrupt: Interrupt<'_>) -> Result<Self, Limit> {
        let (columns, size) = (problem.columns(), problem.columns() + problem.rows());
        let entries: Vec<Entry> = problem
            .matrix()
            .iter()
            .map(|(&value, (row, column))| Entry {
                row: row + columns as u32,
                column,
                value,
            })
            .collect();
        interrupt.check()?;
        let mut count = vec![0; size];
        entries
            .iter()
            .flat_map(|entry| [entry.row, entry.column])
            .for_each(|variable| count[variable as usize] += 1);
        let mut lists: Vec<Vec<u32>> = count
            .iter()
            .map(|&count| Vec::with_capacity(count as usize))
            .collect();
        for (id, entry) in (0..).zip(&entries) {
            if id % 64 == 0 {
                interrupt.step(64)?;
            }
            lists[entry.row as usize].push(id);
            lists[entry.column as usize].push(id);
        }
        Ok(WorkingLp {
            columns,
            cost: problem
                .cost()
                .iter()
                .map(|cost| cost * problem.sense.sign())
                .collect(),
            lower: [problem.column_lower(), problem.row_lower()].concat(),
            upper: [problem.column_upper(), problem.row_upper()].concat(),
            offset: 0.0,
            is_alive: vec![true; size],
            count,
            removed: 0,
            undos: Vec::new(),
            budget: 10_000 + 30 * entries.len(),
            entries,
            lists,
            activity: vec![None; problem.rows()],
            due: vec![0.0; columns],
        })
    }

    /// The rows of a column, or the columns of a row, with their values.
    pub fn entries(&self, variable: usize) -> impl Iterator<Item = (usize, f64)> + Clone {
        let entries = self.lists[variable]
            .iter()
            .map(|&id| self.entries[id as usize])
            .filter(|entry| entry.value != 0.0);
        entries.map(move |entry| ((entry.row ^ entry.column) as usize ^ variable, entry.value))
    }

    pub fn line(&self, variable: usize) -> Line {
        self.entries(variable).collect()
    }

    pub fn is_fixed(&self, variable: usize) -> bool {
        self.lower[variable] == self.upper[variable]
    }

    /// The least and the greatest level of a row within the columns' bounds.
    pub fn activity(&mut self, row: usize) -> (Activity, Activity) {
        if let Some(known) = self.activity[row - self.columns] {
            return known;
        }
        let (mut least, mut most) = (Activity::default(), Activity::default());
        for (column, value) in self.entries(row) {
            let (low, high) = scaled(value, self.lower[column], self.upper[column]);
            least.add(low);
            most.add(high);
        }
        self.budget = self.budget.saturating_sub(self.lists[row].len());
        *self.activity[row - self.columns].insert((least, most))
    }

    fn erase(&mut self, id: u32) {
        let entry = &mut self.entries[id as usize];
        if std::mem::take(&mut entry.value) != 0.0 {
            self.count[entry.row as usize] -= 1;
            self.count[entry.column as usize] -= 1;
            self.activity[entry.row as usize - self.columns] = None;
        }
    }

    /// Takes out a row or a column, and gives its entries.
    pub fn remove(&mut self, variable: usize) -> Line {
        let line = self.line(variable);
        std::mem::take(&mut self.lists[variable])
            .into_iter()
            .for_each(|id| self.erase(id));
        self.is_alive[variable] = false;
        self.removed += 1;
        line
    }

    pub fn shift_row(&mut self, row: usize, change: f64) {
        self.lower[row] += change;
        self.upper[row] += change;
    }

    /// Takes out a column at one of its bounds.
    pub fn fix(&mut self, column: usize, status: BasisStatus) {
        let value = match status {
            BasisStatus::Lower => self.lower[column],
            BasisStatus::Upper => self.upper[column],
            _ => 0.0,
        };
        let entries = self.remove(column);
        entries
            .iter()
            .for_each(|&(row, entry)| self.shift_row(row, -entry * value));
        self.offset += self.cost[column] * value;
        self.undos.push(Undo::Fix {
            column,
            cost: self.cost[column],
            entries,
            status: (!self.is_fixed(column)).then_some(status),
        });
    }

    /// Narrows a column's bounds, and says which of the two changed.
    pub fn tighten(
        &mut self,
        column: usize,
        (lower, upper): (f64, f64),
    ) -> Result<[bool; 2], Abort> {
        let changed = [lower > self.lower[column], upper < self.upper[column]];
        let (lower, upper) = (lower.max(self.lower[column]), upper.min(self.upper[column]));
        if lower > upper + TOLERANCE {
            return Err(Abort::NoOptimum);
        }
        (self.lower[column], self.upper[column]) = if upper - lower < 1e-12 {
            (lower, lower)
        } else {
            (lower, upper)
        };
        self.lists[column].iter().for_each(|&id| {
            self.activity[self.entries[id as usize].row as usize - self.columns] = None
        });
        Ok(changed)
    }

    /// Moves a column's cost to the others of an equation that defines it.
    pub fn spread_cost(&mut self, price: f64, others: &Line, level: f64) {
        others
            .iter()
            .for_each(|&(other, value)| self.cost[other] -= price * value);
        self.offset += price * level;
    }

    /// Takes out an equation, and with it a column, which it replaces in the other rows.
    pub fn substitute(&mut self, row: usize, column: usize, pivot: f64) {
        let (level, cost, mut others) = (self.lower[row], self.cost[column], self.remove(row));
        others.retain(|&(other, _)| other != column);
        let entries = self.remove(column);
        self.spread_cost(cost / pivot, &others, level);
        for &(target, value) in &entries {
            self.shift_row(target, -value / pivot * level);
            others
                .iter()
                .for_each(|&(other, entry)| self.due[other] = -value / pivot * entry);
            self.budget = self.budget.saturating_sub(self.lists[target].len());
            for position in 0..self.lists[target].len() {
                let id = self.lists[target][position];
                let Entry { column, value, .. } = self.entries[id as usize];
                let change = if value == 0.0 {
                    0.0
                } else {
                    std::mem::take(&mut self.due[column as usize])
                };
                if (value + change).abs() <= 1e-11 * value.abs() {
                    self.erase(id)
                } else {
                    self.entries[id as usize].value += change
                }
            }
            for &(other, _) in &others {
                let value = std::mem::take(&mut self.due[other]);
                if value != 0.0 {
                    for variable in [target, other] {
                        self.lists[variable].push(self.entries.len() as u32);
                        self.count[variable] += 1;
                    }
                    self.entries.push(Entry {
                        row: target as u32,
                        column: other as u32,
                        value,
                    });
                }
            }
        }
        self.undos.push(Undo::Substitute {
            row,
            column,
            pivot,
            cost,
            entries,
        });
    }
}
