//! The dual of an LP, and the two problems that stand in for an integer one.

use std::sync::Arc;

use super::require_lp;
use crate::analysis::linear::{FREE, matrix_of, transposed};
use crate::problem::Names;
use crate::problem::row_entries;
use crate::{Problem, Result, Sense, Solution};

/// A dual variable: the price of one or both limits of a primal variable.
struct Price {
    variable: usize,
    prefix: &'static str,
    limit: f64,
    range: (f64, f64),
}

impl Problem {
    /// The dual of an LP. It has the same optimum, and the signs of [`Solution`]'s marginals:
    ///
    /// - the column `dual_limit(land)` has the marginal of the row `limit(land)` as its level;
    /// - the row `dual_x(corn)` has the level of the column `x(corn)` as its marginal, unless a
    ///   bound of 0 on both sides frees it;
    /// - each bound other than 0, and each side of a row with two, is a column of its own, named
    ///   `lower_` or `upper_` and what it limits.
    pub fn dual(&self) -> Result<Problem> {
        require_lp(self, "the dual")?;
        let prices = self.prices();
        let columns = prices.iter().map(|price| {
            let row = price.variable.checked_sub(self.columns());
            let own = row.is_none().then_some((price.variable, 1.0));
            (row.into_iter()
                .flat_map(|row| row_entries(&self.matrix, row)))
            .chain(own)
        });
        let sense = match self.sense {
            Sense::Minimize => Sense::Maximize,
            Sense::Maximize => Sense::Minimize,
        };
        let mut dual = Problem::new(sense, transposed(&matrix_of(self.columns(), columns)));
        dual.name = format!("{}_dual", self.name).into();
        dual.objective_name = self.objective_name.clone();
        dual.offset = self.offset;
        for (column, price) in prices.iter().enumerate() {
            dual.cost[column] = price.limit;
            dual.set_limits(column, price.range);
        }
        for (row, &cost) in self.cost.iter().enumerate() {
            // A bound of 0 earns nothing, so its price is the row's slack.
            let mut limits = (cost, cost);
            for (_, _, range) in self.sides(row).into_iter().filter(|side| side.1 == 0.0) {
                limits = (limits.0 - range.1, limits.1 - range.0);
            }
            (dual.row_lower[row], dual.row_upper[row]) = limits;
        }
        let (of_rows, of_columns): (Vec<_>, Vec<_>) = prices
            .iter()
            .partition(|price| price.variable >= self.columns());
        let sources = of_rows
            .iter()
            .map(|p| (p.variable - self.columns(), p.prefix));
        push_prefixed(&mut dual.column_names, &self.row_names, sources.collect());
        let sources = of_columns
            .iter()
            .map(|price| (price.variable, price.prefix));
        push_prefixed(
            &mut dual.column_names,
            &self.column_names,
            sources.collect(),
        );
        let sources = (0..self.columns()).map(|column| (column, "dual"));
        push_prefixed(&mut dual.row_names, &self.column_names, sources.collect());
        Ok(dual)
    }

    /// A variable's two limits, each with its name and the values that its price may take.
    fn sides(&self, variable: usize) -> [(&'static str, f64, (f64, f64)); 2] {
        let (positive, negative) = ((0.0, f64::INFINITY), (f64::NEG_INFINITY, 0.0));
        let (lower, upper) = self.limits(variable);
        match self.sense {
            Sense::Minimize => [("lower", lower, positive), ("upper", upper, negative)],
            Sense::Maximize => [("lower", lower, negative), ("upper", upper, positive)],
        }
    }

    /// The dual variables: those of the rows, then those of the bounds.
    fn prices(&self) -> Vec<Price> {
        let mut prices = Vec::new();
        for variable in (self.columns()..self.variables()).chain(0..self.columns()) {
            let is_row = variable >= self.columns();
            let mut sides = self.sides(variable).to_vec();
            sides.retain(|side| side.1.is_finite() && (is_row || side.1 != 0.0));
            match sides[..] {
                _ if !is_row => {}
                [] => sides = vec![("dual", 0.0, (0.0, 0.0))],
                [_] => sides[0].0 = "dual",
                [lower, upper] if lower.1 == upper.1 => sides = vec![("dual", lower.1, FREE)],
                _ => {}
            }
            prices.extend(sides.into_iter().map(|(prefix, limit, range)| Price {
                variable,
                prefix,
                limit,
                range,
            }));
        }
        prices
    }
}

/// Appends names made of a prefix and a name from `source`, in a block for each of its blocks.
fn push_prefixed(names: &mut Names, source: &Names, entries: Vec<(usize, &'static str)>) {
    let shared = Arc::new(source.clone());
    let block_start = |index| source.block(index).map(|block| block.range().start);
    for run in entries.chunk_by(|a, b| block_start(a.0) == block_start(b.0)) {
        let block = source.block(run[0].0);
        let name = format!("dual_{}", block.map_or("", |block| block.name()));
        let helper = block.is_some_and(|block| block.is_helper());
        let (run, shared) = (run.to_vec(), shared.clone());
        names.push_named(name, run.len(), helper, move |at| {
            format!("{}_{}", run[at].1, shared.name(run[at].0))
        });
    }
}

impl Solution {
    /// The problem with each integer column fixed at its level here, and no longer integer. For a
    /// MIP this is the LP that gave the marginals, and its solution can be ranged.
    pub fn with_integers_fixed(&self) -> Problem {
        let mut fixed = self.problem.relaxation();
        for column in self.problem.integers.iter().map(|&column| column as usize) {
            let level = self.column_levels()[column].round();
            fixed.set_limits(column, (level, level));
        }
        fixed
    }
}
