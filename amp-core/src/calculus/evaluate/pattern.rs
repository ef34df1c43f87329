//! Which derivatives are not always zero, and where each is stored.

use std::collections::HashMap;
use std::ops::Range;

/// The columns of each row of a sparse matrix, ascending.
#[derive(Clone, Debug)]
pub(super) struct Rows {
    starts: Vec<usize>,
    pub columns: Vec<u32>,
}

impl Rows {
    /// From `(row, column)` pairs in any order, with repeats.
    pub fn new(rows: usize, mut pairs: Vec<(u32, u32)>) -> Self {
        pairs.sort();
        pairs.dedup();
        let mut starts = vec![0; rows + 1];
        pairs
            .iter()
            .for_each(|&(row, _)| starts[row as usize + 1] += 1);
        (0..rows).for_each(|row| starts[row + 1] += starts[row]);
        Rows {
            starts,
            columns: pairs.into_iter().map(|(_, column)| column).collect(),
        }
    }

    pub fn range(&self, row: usize) -> Range<usize> {
        self.starts[row]..self.starts[row + 1]
    }

    /// Where an entry of the pattern is stored.
    pub fn find(&self, row: u32, column: u32) -> u32 {
        let range = self.range(row as usize);
        (range.start + self.columns[range].partition_point(|&other| other < column)) as u32
    }

    /// The `(row, column)` of each entry in the first rows.
    pub fn pairs(&self, rows: usize) -> impl Iterator<Item = (u32, u32)> {
        (0..rows).flat_map(|row| {
            self.columns[self.range(row)]
                .iter()
                .map(move |&column| (row as u32, column))
        })
    }
}

/// The entries of a lower triangle, stored in the order in which they are first asked for.
#[derive(Default)]
pub(super) struct Triangle {
    pub pairs: Vec<(u32, u32)>,
    positions: HashMap<(u32, u32), u32>,
}

impl Triangle {
    pub fn position(&mut self, i: u32, j: u32) -> u32 {
        *self
            .positions
            .entry((i.max(j), i.min(j)))
            .or_insert_with_key(|&pair| {
                self.pairs.push(pair);
                self.pairs.len() as u32 - 1
            })
    }
}
