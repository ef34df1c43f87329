//! Undoing reductions, last first. Only statuses and reduced costs are carried back: the reduced
//! costs say which side a fixed variable counts as being on.

use crate::solvers::BasisStatus::{self, Basic, Lower, Upper};

/// The entries of a row or a column.
pub(super) type Line = Vec<(usize, f64)>;

/// A reduction to undo. A redundant row needs none, as its level is basic. `owns` says which of a
/// column's lower and upper bound came from the reduction.
pub(super) enum Undo {
    /// Without a status, the column's bounds were equal.
    Fix {
        column: usize,
        cost: f64,
        entries: Line,
        status: Option<BasisStatus>,
    },
    /// A row with one entry became bounds.
    SingletonRow {
        row: usize,
        column: usize,
        value: f64,
        owns: [bool; 2],
    },
    /// A row could hold only with each column at a bound.
    ForcingRow {
        row: usize,
        at_upper: bool,
        entries: Line,
    },
    /// An inequality became an equation.
    ImpliedEquation { row: usize, status: BasisStatus },
    /// A column in one equation became its slack.
    SingletonColumn {
        row: usize,
        column: usize,
        pivot: f64,
        price: f64,
    },
    /// `entries` are the column's in the other rows.
    Substitute {
        row: usize,
        column: usize,
        pivot: f64,
        cost: f64,
        entries: Line,
    },
    /// Of an equation's two columns, one took on the other's bounds.
    DoubletonEquation {
        row: usize,
        kept: (usize, f64),
        gone: (usize, f64),
        owns: [bool; 2],
    },
}

pub(super) struct RestoredBasis {
    pub status: Vec<BasisStatus>,
    reduced: Vec<f64>,
}

fn side(is_upper: bool) -> BasisStatus {
    if is_upper { Upper } else { Lower }
}

impl RestoredBasis {
    pub fn new(size: usize) -> Self {
        RestoredBasis {
            status: vec![Basic; size],
            reduced: vec![0.0; size],
        }
    }

    pub fn set(&mut self, variable: usize, status: BasisStatus, reduced: f64) {
        (self.status[variable], self.reduced[variable]) = (status, reduced);
    }

    fn set_fixed(&mut self, variable: usize, reduced: f64) {
        self.set(variable, side(reduced < 0.0), reduced);
    }

    fn net(&self, cost: f64, entries: &Line) -> f64 {
        entries
            .iter()
            .fold(cost, |net, &(row, value)| net - value * self.reduced[row])
    }

    /// Whether it is the upper one, if a column is on a bound that a reduction gave it.
    fn on_owned(&self, column: usize, [lower, upper]: [bool; 2]) -> Option<bool> {
        match self.status[column] {
            Lower if lower => Some(false),
            Upper if upper => Some(true),
            _ => None,
        }
    }

    pub fn undo(&mut self, undo: &Undo) {
        match *undo {
            Undo::Fix {
                column,
                cost,
                ref entries,
                status,
            } => {
                let reduced = self.net(cost, entries);
                self.set(column, status.unwrap_or(side(reduced < 0.0)), reduced);
            }
            Undo::SingletonRow {
                row,
                column,
                value,
                owns,
            } => {
                if let Some(is_upper) = self.on_owned(column, owns) {
                    self.set(
                        row,
                        side(is_upper == (value > 0.0)),
                        self.reduced[column] / value,
                    );
                    self.set(column, Basic, 0.0);
                }
            }
            Undo::ForcingRow {
                row,
                at_upper,
                ref entries,
            } => {
                let sign = if at_upper { -1.0 } else { 1.0 };
                let needs = entries
                    .iter()
                    .map(|&(column, value)| (column, sign * self.reduced[column] / value));
                let neediest = needs
                    .max_by(|left, right| left.1.total_cmp(&right.1))
                    .filter(|&(_, need)| need > 0.0);
                let price = neediest.map_or(0.0, |(_, need)| sign * need);
                for &(column, value) in entries {
                    self.set(
                        column,
                        side((value > 0.0) != at_upper),
                        self.reduced[column] - value * price,
                    );
                }
                if let Some((column, _)) = neediest {
                    self.set(column, Basic, 0.0);
                    self.set(row, side(at_upper), price);
                }
            }
            Undo::ImpliedEquation { row, status } if self.status[row] != Basic => {
                self.status[row] = status
            }
            Undo::ImpliedEquation { .. } => {}
            Undo::SingletonColumn {
                row,
                column,
                pivot,
                price,
            } => {
                let status = match self.status[row] {
                    Lower | Upper => side((self.status[row] == Lower) == (pivot > 0.0)),
                    other => other,
                };
                self.set(column, status, -pivot * self.reduced[row]);
                self.set_fixed(row, self.reduced[row] + price);
            }
            Undo::Substitute {
                row,
                column,
                pivot,
                cost,
                ref entries,
            } => {
                self.set_fixed(row, self.net(cost, entries) / pivot);
                self.set(column, Basic, 0.0);
            }
            Undo::DoubletonEquation {
                row,
                kept: (kept, value),
                gone: (gone, pivot),
                owns,
            } => {
                if let Some(is_upper) = self.on_owned(kept, owns) {
                    let change = self.reduced[kept] / value;
                    self.set(
                        gone,
                        side(is_upper == (pivot * value < 0.0)),
                        -change * pivot,
                    );
                    self.set(kept, Basic, 0.0);
                    self.set_fixed(row, self.reduced[row] + change);
                }
            }
        }
    }
}
