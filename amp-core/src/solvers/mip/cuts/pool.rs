//! The cut pool: cuts that are not in the relaxation, and their selection by efficacy and
//! parallelism.

use crate::error::Limit;
use crate::solvers::mip::model::{Bounds, NEAR, Row};
use crate::solvers::simplex::Interrupt;

/// Rounds that a cut is kept without being violated.
const MAX_AGE: usize = 10;
const CAPACITY: usize = 5000;
/// The cosine above which a second cut adds too little to the first.
const MAX_PARALLELISM: f64 = 0.7;

#[derive(Default)]
pub(crate) struct CutPool {
    /// Each with its age.
    cuts: Vec<(Row, usize)>,
}

impl CutPool {
    pub fn extend(&mut self, cuts: Vec<Row>) {
        self.cuts.extend(cuts.into_iter().map(|cut| (cut, 0)));
    }

    /// Takes out deep, sparse cuts that point in different directions.
    pub fn select(
        &mut self,
        x: &[f64],
        bounds: &Bounds,
        most: usize,
        mut interrupt: Interrupt<'_>,
    ) -> Result<Vec<Row>, Limit> {
        let mut violated = Vec::new();
        for (cut, age) in std::mem::take(&mut self.cuts) {
            match score(&cut, x, bounds) {
                Some(score) => violated.push((score, cut, age)),
                None if age < MAX_AGE => self.cuts.push((cut, age + 1)),
                None => {}
            }
        }
        violated.sort_by(|a, b| b.0.total_cmp(&a.0));
        let mut chosen: Vec<Row> = Vec::new();
        // The chosen cuts as unit vectors, by column.
        let mut by_column: Vec<Vec<(usize, f64)>> = vec![Vec::new(); x.len()];
        let mut nonzeros = 0;
        for (_, cut, age) in violated {
            interrupt.step(cut.terms.len() + chosen.len())?;
            let mut closest = MAX_PARALLELISM;
            let norm = cut
                .terms
                .iter()
                .map(|term| term.1 * term.1)
                .sum::<f64>()
                .sqrt();
            if chosen.len() < most && nonzeros < 2000 + 4 * x.len() {
                let mut cosines = vec![0.0; chosen.len()];
                for &(j, a) in &cut.terms {
                    for &(other, b) in &by_column[j] {
                        cosines[other] += a * b;
                    }
                }
                closest = cosines.into_iter().fold(0.0, f64::max) / norm;
            }
            if closest < MAX_PARALLELISM {
                for &(j, a) in &cut.terms {
                    by_column[j].push((chosen.len(), a / norm));
                }
                nonzeros += cut.terms.len();
                chosen.push(cut);
            } else if closest < 1.0 - 1e-9 && age < MAX_AGE && self.cuts.len() < CAPACITY {
                self.cuts.push((cut, age + 1));
            }
        }
        Ok(chosen)
    }
}

fn score(cut: &Row, x: &[f64], bounds: &Bounds) -> Option<f64> {
    let violation = cut.level(x) - cut.upper;
    if violation < 1e-5 {
        return None;
    }
    let (mut norm, mut active) = (1e-12, 0.0);
    for &(j, a) in &cut.terms {
        if (x[j] - bounds.maximising_bound(j, -a)).abs() > NEAR {
            norm += a * a;
            active += 1.0;
        }
    }
    let efficacy = violation / norm.sqrt();
    (efficacy > 1e-5).then(|| efficacy / (1.0 + active + 0.1 * cut.terms.len() as f64))
}
