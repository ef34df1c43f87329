use super::{Extras, Region};
use crate::assembly::contract::{TOO_MANY_ROWS, UNKNOWN_COLUMN};
use crate::assembly::read::fault::Fault;
use crate::problem::{Values, as_bound};
use crate::solvers::double_double::DoubleDouble;

/// A constant from this size on rounds away digits that matter in one of ordinary size.
const SWALLOWING: f64 = 1e8;

/// Takes the terms of consecutive rows, with everything moved to the left side.
///
/// Whatever calls it gets, it either reports a refusal or has written one row for each of `ends`,
/// with columns that exist and strictly ascend, and nothing after them. Unsafe code relies on that.
pub struct Terms<'a, 'm> {
    region: Region<'m>,
    /// Where each row ends in the region.
    ends: &'a mut [u32],
    /// The problem's row for the first of `ends`, and the rows finished since.
    first_row: usize,
    rows: usize,
    row_start: usize,
    /// The number of columns in the problem.
    columns: u32,
    constant: f64,
    /// What rounding has taken from the constant.
    remainder: f64,
    remainders: Vec<(usize, f64)>,
    lower: Side,
    upper: Side,
    unmerged: Vec<(u32, f64)>,
    refused: Option<(usize, Refusal)>,
    /// Present for rows that are written in order, on one thread.
    pub(crate) extras: Option<&'a mut Extras>,
}

/// Why a row could not be written.
pub(crate) enum Refusal {
    Coefficient(u32, Fault),
    Constant(Fault),
    /// In its logic, or in a term that is not linear.
    Recorded(Fault),
    /// No level lies between these.
    Bounds(f64, f64),
    NoRoom,
    /// The macro would not have made these calls. The text says what is wrong with them.
    Malformed(&'static str),
}

/// What is left to know of the rows that one `Terms` took.
pub(crate) struct Written {
    pub lower: Values,
    pub upper: Values,
    pub nonzeros: usize,
    /// The rows whose bounds could not hold all of their constant, each with the rest of it.
    pub remainders: Vec<(usize, f64)>,
    /// The problem's row, and what was wrong with it.
    pub refused: Option<(usize, Refusal)>,
}

/// One bound of each row. While they are all the same, nothing is stored.
struct Side {
    /// The bound of every row so far, or NaN.
    same: f64,
    listed: Vec<f64>,
}

impl Side {
    #[inline(always)]
    fn push(&mut self, bound: f64, row: usize, rows: usize) {
        if bound != self.same {
            self.list(bound, row, rows);
        }
    }

    fn list(&mut self, bound: f64, row: usize, rows: usize) {
        if row == 0 {
            self.same = bound;
            return;
        }
        if self.listed.is_empty() {
            crate::data::memory::reserve(&mut self.listed, rows);
            self.listed
                .resize(row, std::mem::replace(&mut self.same, f64::NAN));
        }
        self.listed.push(bound);
    }

    fn finish(self, rows: usize) -> Values {
        if self.listed.is_empty() {
            Values::constant(self.same, rows)
        } else {
            self.listed.into()
        }
    }
}

impl<'a, 'm> Terms<'a, 'm> {
    pub(crate) fn new(
        region: Region<'m>,
        ends: &'a mut [u32],
        first_row: usize,
        columns: u32,
    ) -> Self {
        let side = || Side {
            same: f64::NAN,
            listed: Vec::new(),
        };
        Terms {
            row_start: region.len(),
            region,
            ends,
            first_row,
            rows: 0,
            columns,
            constant: 0.0,
            remainder: 0.0,
            remainders: Vec::new(),
            lower: side(),
            upper: side(),
            unmerged: Vec::new(),
            refused: None,
            extras: None,
        }
    }

    pub(crate) fn finish(mut self) -> (Region<'m>, Written) {
        if self.rows < self.ends.len() {
            self.refuse(Refusal::Malformed("it leaves a row unfinished"));
        } else if self.region.len() != self.row_start {
            self.refuse(Refusal::Malformed(TOO_MANY_ROWS));
        }
        let written = Written {
            lower: self.lower.finish(self.rows),
            upper: self.upper.finish(self.rows),
            nonzeros: self.region.len(),
            remainders: self.remainders,
            refused: self.refused,
        };
        (self.region, written)
    }

    /// The problem's row that is being written.
    pub(crate) fn row(&self) -> usize {
        self.first_row + self.rows
    }

    pub fn extras(&mut self) -> &mut Extras {
        self.extras
            .as_deref_mut()
            .expect("rows that record extras are written on one thread")
    }

    /// Gives the row what was recorded in the extras since the last row.
    pub fn claim_extras(&mut self) {
        let row = self.row();
        self.extras().expressions.end_row(row);
        if let Some(fault) = self.extras().refused.take() {
            self.refuse(Refusal::Recorded(fault));
        }
    }

    #[inline(always)]
    pub fn add(&mut self, column: u32, coefficient: f64) {
        if !coefficient.is_finite() {
            self.refuse_coefficient(column, coefficient);
        } else if coefficient != 0.0 && !self.region.push(column, coefficient) {
            self.refuse(Refusal::NoRoom);
        }
    }

    #[inline(always)]
    pub fn constant(&mut self, value: f64) {
        let sum = self.constant + value;
        if sum.abs() >= SWALLOWING {
            self.remainder += DoubleDouble::sum(self.constant, value).low;
        }
        self.constant = sum;
    }

    /// In `x + 5.3 <= y + 1e15 * (1 - z)` the bound has no room for the last digits of 5.3, and they
    /// count once `z` cancels the rest. So they are kept, if the row has a coefficient that can do that.
    #[cold]
    fn keep_remainder(&mut self, constant: f64) {
        let (remainder, values) = (
            std::mem::take(&mut self.remainder),
            self.region.tail(self.row_start).1,
        );
        let has = |test: &dyn Fn(f64) -> bool| values.iter().any(|value| test(value.abs()));
        let can_cancel = has(&|size| size >= 1e-3 * constant.abs().max(SWALLOWING));
        if can_cancel && has(&|size| remainder.abs() >= 1e-9 * size) {
            self.remainders.push((self.row(), remainder));
        }
    }

    /// Whether the row's columns strictly ascend and exist. They were just written, so they are in
    /// the cache. The shortest rows skip the loop, which has no early exit so that it is vectorised.
    #[inline(always)]
    fn is_in_order(&self) -> bool {
        let row = self.region.tail(self.row_start).0;
        match *row {
            [] => true,
            [only] => only < self.columns,
            [first, last] => first < last && last < self.columns,
            [.., last] => {
                let pairs = row.iter().zip(&row[1..]);
                pairs.fold(last < self.columns, |all, (left, right)| {
                    all & (left < right)
                })
            }
        }
    }

    /// Sorts the row and adds up its repeated columns, or refuses it if one does not exist.
    #[inline(never)]
    fn merge(&mut self) {
        let mut terms = std::mem::take(&mut self.unmerged);
        let (columns, values) = self.region.tail(self.row_start);
        terms.clear();
        terms.extend(columns.iter().copied().zip(values.iter().copied()));
        terms.sort_by_key(|&(column, _)| column);
        if terms.last().is_some_and(|last| last.0 >= self.columns) {
            self.refuse(Refusal::Malformed(UNKNOWN_COLUMN));
        }
        self.region.truncate(self.row_start);
        for repeats in terms.chunk_by(|left, right| left.0 == right.0) {
            self.add(repeats[0].0, repeats.iter().map(|&(_, value)| value).sum());
        }
        self.unmerged = terms;
    }

    /// Ends the row as `lower <= terms <= upper`. `None` is an open side.
    #[inline(always)]
    pub fn end(&mut self, lower: Option<f64>, upper: Option<f64>) {
        if !self.is_in_order() {
            self.merge();
        }
        if self.rows >= self.ends.len() {
            return self.refuse(Refusal::Malformed(TOO_MANY_ROWS));
        }
        let constant = std::mem::take(&mut self.constant);
        if self.remainder != 0.0 {
            self.keep_remainder(constant);
        }
        let low = lower.map_or(f64::NEG_INFINITY, |lower| as_bound(lower - constant));
        let high = upper.map_or(f64::INFINITY, |upper| as_bound(upper - constant));
        if !(low <= high && low < f64::INFINITY && high > f64::NEG_INFINITY) {
            self.refuse_bounds(low, high);
        }
        self.lower.push(low, self.rows, self.ends.len());
        self.upper.push(high, self.rows, self.ends.len());
        self.row_start = self.region.len();
        self.ends[self.rows] = self.row_start as u32;
        self.rows += 1;
    }

    /// A row that has a loop gains nothing from inlining what it does once, and compiles much faster without.
    #[inline(never)]
    pub fn add_once(&mut self, column: u32, coefficient: f64) {
        self.add(column, coefficient);
    }

    #[inline(never)]
    pub fn constant_once(&mut self, value: f64) {
        self.constant(value);
    }

    #[inline(never)]
    pub fn end_once(&mut self, lower: Option<f64>, upper: Option<f64>) {
        self.end(lower, upper);
    }

    #[cold]
    fn refuse_coefficient(&mut self, column: u32, coefficient: f64) {
        self.refuse(Refusal::Coefficient(column, Fault::behind(coefficient)));
    }

    #[cold]
    fn refuse_bounds(&mut self, lower: f64, upper: f64) {
        self.refuse(
            match [lower, upper].into_iter().find(|bound| bound.is_nan()) {
                Some(fault) => Refusal::Constant(Fault::behind(fault)),
                None => Refusal::Bounds(lower, upper),
            },
        );
    }

    #[cold]
    pub(crate) fn refuse(&mut self, refusal: Refusal) {
        let row = self.row();
        self.refused.get_or_insert((row, refusal));
    }
}
