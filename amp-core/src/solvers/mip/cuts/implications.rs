//! The conflict graph (Atamtürk, Nemhauser and Savelsbergh, 2000) and variable bounds that probing
//! finds, and the clique and implied-bound cuts that follow.

use std::cmp::Reverse;

use crate::solvers::mip::domain::{Infeasibility, LocalDomain};
use crate::solvers::mip::model::{Bounds, Mip, NEAR, Row, fractionality};

/// `x[column]` is at most, or at least, `constant + slope * x[switch]`, where `switch` is integer.
#[derive(Clone, Copy)]
pub(super) struct VariableBound {
    pub column: usize,
    pub upper: bool,
    pub switch: usize,
    pub constant: f64,
    pub slope: f64,
}

impl VariableBound {
    fn sign(&self) -> f64 {
        if self.upper { 1.0 } else { -1.0 }
    }

    pub fn slack(&self, x: &[f64]) -> f64 {
        self.sign() * (self.constant + self.slope * x[self.switch] - x[self.column])
    }
}

/// The results of probing. A literal is `2 * column + value`, and says that a binary has that value.
pub(crate) struct Implications {
    variable_bounds: Vec<VariableBound>,
    /// For each literal, the literals that it rules out, in order.
    conflicts: Vec<Vec<u32>>,
    probed: Vec<bool>,
    work: usize,
}

impl Implications {
    /// Starts from the rows of two terms.
    pub fn new(model: &Mip) -> Self {
        let mut variable_bounds = Vec::new();
        for row in &model.rows {
            let [first, second] = row.terms[..] else {
                continue;
            };
            for ((column, a), (switch, b)) in [(first, second), (second, first)] {
                if model.integer[switch] && !model.integer[column] {
                    variable_bounds.extend(row.sides().map(|(sign, limit)| VariableBound {
                        column,
                        upper: sign * a > 0.0,
                        switch,
                        constant: sign * limit / a,
                        slope: -b / a,
                    }));
                }
            }
        }
        Implications {
            variable_bounds,
            conflicts: vec![Vec::new(); 2 * model.columns()],
            probed: vec![false; model.columns()],
            work: 0,
        }
    }

    pub(super) fn variable_bounds(&self) -> &[VariableBound] {
        &self.variable_bounds
    }

    /// Probes the binaries that are fractional in `x`, each only once. This may narrow the domain.
    pub fn probe(&mut self, domain: &mut LocalDomain, x: &[f64]) -> Result<(), Infeasibility> {
        for j in domain.model.integers() {
            if self.probed[j]
                || fractionality(x[j]) <= NEAR
                || !domain.is_binary(j)
                || self.work > 20_000_000
            {
                continue;
            }
            if domain.interrupt.check().is_err() {
                break;
            }
            self.probed[j] = true;
            let before = domain.work;
            let implied = domain.probe(j, |_, _| {})?;
            self.work += domain.work - before;
            for (value, list) in implied.iter().flatten().enumerate() {
                for implied in list {
                    let k = implied.column;
                    if domain.is_binary(k) && implied.lower == implied.upper {
                        self.conflicts[2 * j + value]
                            .push((2 * k) as u32 + u32::from(implied.upper == 0.0));
                        continue;
                    }
                    let sides = [
                        (false, implied.lower, domain.bounds.lower[k]),
                        (true, implied.upper, domain.bounds.upper[k]),
                    ];
                    for (upper, new, old) in sides {
                        let gain = if upper { old - new } else { new - old };
                        if gain > 1e-4 && gain < 1e7 && self.variable_bounds.len() < 500_000 {
                            let [constant, on] = if value == 0 { [new, old] } else { [old, new] };
                            let slope = on - constant;
                            self.variable_bounds.push(VariableBound {
                                column: k,
                                upper,
                                switch: j,
                                constant,
                                slope,
                            });
                        }
                    }
                }
            }
        }
        Ok(())
    }

    /// The implied bounds and cliques that `x` violates.
    pub(super) fn violated(&self, bounds: &Bounds, x: &[f64]) -> Vec<Row> {
        let violated = self
            .variable_bounds
            .iter()
            .filter(|bound| bound.slack(x) < -1e-4);
        let mut cuts: Vec<Row> = violated
            .map(|bound| {
                let sign = bound.sign();
                Row::at_most(
                    vec![(bound.column, sign), (bound.switch, -sign * bound.slope)],
                    sign * bound.constant,
                )
            })
            .collect();
        for clique in self.violated_cliques(bounds, x) {
            let term = |&literal: &usize| (literal / 2, [-1.0, 1.0][literal % 2]);
            let negated = clique.iter().filter(|&&literal| literal % 2 == 0).count();
            cuts.push(Row::at_most(
                clique.iter().map(term).collect(),
                1.0 - negated as f64,
            ));
        }
        cuts
    }

    fn in_conflict(&self, a: usize, b: usize) -> bool {
        let rules_out = |a: usize, b: usize| self.conflicts[a].binary_search(&(b as u32)).is_ok();
        rules_out(a, b) || rules_out(b, a)
    }

    /// Grows a clique greedily from each fractional literal.
    fn violated_cliques(&self, bounds: &Bounds, x: &[f64]) -> Vec<Vec<usize>> {
        let level = |literal: usize| [1.0 - x[literal / 2], x[literal / 2]][literal % 2];
        let mut covered = vec![false; self.conflicts.len()];
        let mut cliques = Vec::new();
        let mut work = 0;
        for (seed, conflicts) in self.conflicts.iter().enumerate() {
            if conflicts.is_empty()
                || covered[seed]
                || fractionality(level(seed)) <= NEAR
                || work > 1_000_000
            {
                continue;
            }
            let neighbours = conflicts.iter().map(|&literal| literal as usize);
            let (mut positive, idle): (Vec<_>, Vec<_>) = neighbours
                .filter(|literal| !bounds.is_fixed(literal / 2))
                .partition(|&literal| level(literal) > NEAR);
            positive.sort_by_key(|&literal| Reverse((level(literal) * 1e6) as u32));
            let mut clique = vec![seed];
            let mut grow = |clique: &mut Vec<usize>, candidates: Vec<usize>| {
                for literal in candidates {
                    let missing = clique
                        .iter()
                        .position(|&member| !self.in_conflict(member, literal));
                    work += missing.unwrap_or(clique.len());
                    if missing.is_none() {
                        clique.push(literal);
                    }
                }
            };
            grow(&mut clique, positive);
            if clique.iter().map(|&literal| level(literal)).sum::<f64>() > 1.0 + 1e-3 {
                grow(&mut clique, idle);
                for &literal in &clique {
                    covered[literal] = true;
                }
                cliques.push(clique);
            }
        }
        cliques
    }
}
