//! Cutting planes: inequalities that every integer point satisfies and a fractional one does not.
//!
//! Most come the same way: take a weighted sum of rows (one row, a path through the continuous
//! columns, or a row of the tableau), measure each variable from a bound, and round.

mod aggregation;
mod cover;
mod flow;
mod implications;
mod pool;
mod rounding;
mod substitution;
#[cfg(test)]
mod tests;
mod transform;

pub(super) use implications::Implications;
pub(super) use pool::CutPool;

use super::model::{Bounds, EPSILON, Mip, Row, SparseVector, common_divisor};
use crate::error::Limit;
use crate::solvers::simplex::Interrupt;
use substitution::{Knapsack, Variable};

/// A sparse vector under construction.
struct SparseAccumulator {
    values: Vec<f64>,
    listed: Vec<bool>,
    pattern: Vec<usize>,
}

impl SparseAccumulator {
    fn new(length: usize) -> Self {
        SparseAccumulator {
            values: vec![0.0; length],
            listed: vec![false; length],
            pattern: Vec::new(),
        }
    }

    fn add(&mut self, j: usize, a: f64) {
        if !std::mem::replace(&mut self.listed[j], true) {
            self.pattern.push(j);
        }
        let sum = self.values[j] + a;
        self.values[j] = if sum.abs() < 1e-13 * a.abs() {
            0.0
        } else {
            sum
        };
    }

    fn terms(&self) -> impl Iterator<Item = (usize, f64)> {
        (self.pattern.iter().map(|&j| (j, self.values[j]))).filter(|term| term.1 != 0.0)
    }

    fn take(&mut self) -> SparseVector {
        let terms = self.terms().collect();
        for j in self.pattern.drain(..) {
            (self.values[j], self.listed[j]) = (0.0, false);
        }
        terms
    }
}

/// Finds cuts for one point. Variables are the columns, then the levels of the rows.
pub(super) struct Separator<'a> {
    model: &'a Mip,
    rows: Vec<&'a Row>,
    bounds: &'a Bounds,
    x: &'a [f64],
    variables: Vec<Variable>,
    sum: SparseAccumulator,
    /// Whether any column has a variable bound.
    has_flows: bool,
    /// Terms visited so far.
    pub work: usize,
    interrupt: Interrupt<'a>,
    found: Vec<Row>,
}

impl<'a> Separator<'a> {
    /// `rows` are those of the relaxation, and `x` is its solution.
    pub fn new(
        model: &'a Mip,
        rows: Vec<&'a Row>,
        bounds: &'a Bounds,
        x: &'a [f64],
        implications: &Implications,
        interrupt: Interrupt<'a>,
    ) -> Result<Self, Limit> {
        let mut separator = Separator {
            variables: substitution::variables(model, &rows, bounds, x, implications),
            sum: SparseAccumulator::new(x.len() + rows.len()),
            model,
            rows,
            bounds,
            x,
            work: 0,
            interrupt,
            has_flows: !implications.variable_bounds().is_empty(),
            found: Vec::new(),
        };
        for cut in implications.violated(bounds, x) {
            separator.interrupt.step(cut.terms.len())?;
            separator.keep(cut);
        }
        Ok(separator)
    }

    pub fn finish(self) -> Vec<Row> {
        self.found
    }

    /// Whether separation has visited as many terms as one round may.
    pub fn is_over_work_limit(&self) -> bool {
        self.work > 3_000_000
    }

    /// Gomory's mixed-integer cut, and its relatives, from a row of the inverse of the basis.
    pub fn separate_tableau_row(&mut self, weights: &[(usize, f64)]) {
        let size =
            |&(i, weight): &(usize, f64)| weight.abs() * self.variables[self.x.len() + i].scale;
        let largest = weights.iter().map(size).fold(0.0, f64::max);
        let weights: SparseVector = weights
            .iter()
            .copied()
            .filter(|entry| size(entry) > 1e-10 * largest)
            .collect();
        if largest < 1e7 {
            let equation = self.combine(&weights);
            // Rounding seldom thins a row so much that its cut would be kept.
            if equation.len() <= 1000.max(2 * self.most_terms()) {
                self.separate_equation(&equation);
            }
        }
    }

    /// A denser cut slows the relaxation more than it helps.
    fn most_terms(&self) -> usize {
        150 + self.x.len() / 6
    }

    /// The weighted sum of `row - level of row`, which is zero at every point.
    fn combine(&mut self, weights: &[(usize, f64)]) -> SparseVector {
        for &(i, weight) in weights {
            for &(j, a) in &self.rows[i].terms {
                self.sum.add(j, weight * a);
            }
            self.sum.add(self.x.len() + i, -weight);
            self.work += self.rows[i].terms.len();
        }
        self.sum.take()
    }

    /// Says whether either side of `equation = 0` gave a cut.
    fn separate_equation(&mut self, equation: &[(usize, f64)]) -> bool {
        let before = self.found.len();
        for sign in [1.0, -1.0] {
            self.work += 4 * equation.len();
            if self.has_flows {
                self.keep_knapsack(self.flow_cover(equation, sign));
            }
            if let Some(knapsack) = self.relax(equation, sign) {
                let cuts = [rounding::separate(&knapsack), cover::separate(&knapsack)];
                let best = cuts
                    .into_iter()
                    .flatten()
                    .max_by(|a, b| a.efficacy().total_cmp(&b.efficacy()));
                self.keep_knapsack(best);
            }
        }
        self.found.len() > before
    }

    fn keep_knapsack(&mut self, cut: Option<Knapsack>) {
        if let Some(cut) = cut.filter(|cut| cut.efficacy() > 1e-5) {
            let cut = self.restore(&cut);
            self.keep(cut);
        }
    }

    /// Keeps a cut if, once made safe for the simplex method, it is sparse and still violated.
    fn keep(&mut self, mut cut: Row) {
        let bounds = self.bounds;
        cut.tighten_coefficients(bounds, &self.model.integer);
        let free = cut.terms.iter().filter(|term| !bounds.is_fixed(term.0));
        let largest = free.fold(0.0, |most: f64, term| most.max(term.1.abs()));
        cut.terms.retain(|&(j, a)| {
            let negligible = bounds.is_fixed(j) || a.abs() < 1e-6 * largest;
            if negligible {
                cut.upper -= a * bounds.maximising_bound(j, -a);
            }
            !negligible
        });
        if largest < EPSILON || !cut.upper.is_finite() || cut.terms.len() > self.most_terms() {
            return;
        }
        // Whole coefficients make the slack an integer, which later cuts can use.
        let all_integer = cut.terms.iter().all(|term| self.model.integer[term.0]);
        let coefficients = cut.terms.iter().map(|term| term.1);
        let divisor = all_integer
            .then(|| common_divisor(coefficients, 1e3))
            .flatten();
        let scale = divisor.unwrap_or(largest);
        for (_, a) in &mut cut.terms {
            *a = if divisor.is_some() {
                (*a / scale).round()
            } else {
                *a / scale
            };
        }
        cut.upper /= scale;
        if divisor.is_some() {
            cut.upper = (cut.upper + 1e-5).floor();
        }
        if cut.upper.abs() < 1e8 && cut.level(self.x) > cut.upper + 1e-5 {
            cut.terms.sort_unstable_by_key(|term| term.0);
            self.found.push(cut);
        }
    }
}
