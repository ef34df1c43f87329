//! Counts by block.

use std::fmt;

use super::own_blocks;
use crate::Problem;
use crate::problem::Names;
use crate::problem::row_entries;
use crate::text::{TextTable, counted};

/// How many rows, columns and coefficients each symbol made.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Statistics {
    /// The counts of each equation.
    pub equations: Vec<BlockCounts>,
    /// The counts of each variable.
    pub variables: Vec<BlockCounts>,
    /// The rows that reformulations added.
    pub helper_rows: usize,
    /// The columns that reformulations added.
    pub helper_columns: usize,
}

/// The counts of one symbol.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct BlockCounts {
    /// The symbol.
    pub name: String,
    /// Its rows or columns.
    pub count: usize,
    /// Their positive coefficients in the matrix.
    pub positive: usize,
    /// Their negative coefficients in the matrix.
    pub negative: usize,
    /// Those of them that hold, or stand in, a nonlinear term.
    pub nonlinear: usize,
    /// Its integer columns.
    pub integer: usize,
}

impl Problem {
    /// Counts the rows, columns and coefficients of each symbol.
    pub fn statistics(&self) -> Statistics {
        let mut rows = vec![[0; 2]; self.rows()];
        let mut columns = vec![[0; 2]; self.columns()];
        for (row, signs) in rows.iter_mut().enumerate() {
            for (column, value) in row_entries(&self.matrix, row) {
                signs[usize::from(value < 0.0)] += 1;
                columns[column][usize::from(value < 0.0)] += 1;
            }
        }
        let curved = self.in_nonlinear_terms();
        let equations = count(
            &self.row_names,
            &rows,
            |row| self.is_nonlinear_row(row),
            &[],
        );
        let variables = count(&self.column_names, &columns, |c| curved[c], &self.integers);
        let total = |blocks: &[BlockCounts]| blocks.iter().map(|block| block.count).sum::<usize>();
        Statistics {
            helper_rows: self.rows() - total(&equations),
            helper_columns: self.columns() - total(&variables),
            equations,
            variables,
        }
    }
}

fn count(
    names: &Names,
    signs: &[[usize; 2]],
    is_nonlinear: impl Fn(usize) -> bool,
    integers: &[u32],
) -> Vec<BlockCounts> {
    let integers_before = |end: usize| integers.partition_point(|&column| (column as usize) < end);
    own_blocks(names)
        .map(|block| BlockCounts {
            name: block.name().to_owned(),
            count: block.range().len(),
            positive: signs[block.range()].iter().map(|signs| signs[0]).sum(),
            negative: signs[block.range()].iter().map(|signs| signs[1]).sum(),
            nonlinear: block.range().filter(|&index| is_nonlinear(index)).count(),
            integer: integers_before(block.range().end) - integers_before(block.range().start),
        })
        .collect()
}

impl fmt::Display for Statistics {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut table = TextTable::new("<>");
        for (symbol, noun, blocks, width) in [
            ("equation", "rows", &self.equations, 5),
            ("variable", "columns", &self.variables, 6),
        ] {
            let heading = [symbol, noun, "positive", "negative", "nonlinear", "integer"];
            table.row(heading.into_iter().take(width));
            for b in blocks {
                let counts = [b.count, b.positive, b.negative, b.nonlinear, b.integer];
                table.numbers(
                    &b.name,
                    counts.map(|n| n as f64).into_iter().take(width - 1),
                );
            }
        }
        table.fmt(f)?;
        if self.helper_rows + self.helper_columns > 0 {
            let rows = counted(self.helper_rows, "row");
            let columns = counted(self.helper_columns, "column");
            writeln!(f, "Reformulations add {rows} and {columns}.")?;
        }
        Ok(())
    }
}
