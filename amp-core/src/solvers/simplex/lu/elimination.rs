//! The pivots and entries that Gaussian elimination has produced so far.

pub(super) const NONE: u32 = u32::MAX;
/// No smaller number is a pivot.
pub(super) const SMALLEST_PIVOT: f64 = 1e-10;

/// What elimination has produced. Columns go by their position in the basis before it is reordered.
#[derive(Clone, Debug, Default)]
pub(super) struct Eliminated {
    /// The row of each column's pivot, and whether each row has one.
    pub row_of: Vec<u32>,
    pub is_done: Vec<bool>,
    pub order: Vec<u32>,
    pub pivots: Vec<f64>,
    /// Entries as `(pivot row, row, value)` for `L`, and as `(column, row, value)` for `U`.
    pub l: Vec<(u32, u32, f64)>,
    pub u: Vec<(u32, u32, f64)>,
}

impl Eliminated {
    pub fn pivot(&mut self, row: usize, column: usize, value: f64) {
        (self.row_of[column], self.is_done[row], self.pivots[row]) = (row as u32, true, value);
        self.order.push(row as u32);
    }
}

pub(super) fn refill<T: Clone>(array: &mut Vec<T>, len: usize, value: T) {
    array.clear();
    array.resize(len, value);
}
