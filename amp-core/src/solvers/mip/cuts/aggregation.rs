//! Row aggregation (Marchand and Wolsey, 2001): sums of rows that follow a path through the
//! continuous columns, as flows do through a network.

use super::Separator;
use crate::error::Limit;

use crate::solvers::mip::model::{NEAR, SparseVector};

const LONGEST_PATH: usize = 6;

impl Separator<'_> {
    /// Cuts from single rows, and from sums that cancel the continuous columns far from a bound.
    /// `round` varies the choice between equally good rows.
    pub fn separate_paths(&mut self, round: usize) -> Result<(), Limit> {
        let columns = self.x.len();
        let slack =
            |i: usize| self.variables[columns + i].distance() / self.variables[columns + i].scale;
        let slacks: Vec<f64> = (0..self.rows.len()).map(slack).collect();
        let mut tight_rows = vec![SparseVector::new(); columns];
        for (i, row) in self
            .rows
            .iter()
            .enumerate()
            .filter(|(i, _)| slacks[*i] <= NEAR)
        {
            for &(j, a) in &row.terms {
                let variable = &self.variables[j];
                if !variable.integer && variable.distance() > NEAR {
                    tight_rows[j].push((i, a));
                }
            }
        }
        self.work = 0;
        for offset in 0..self.rows.len() {
            // A large problem is not covered in one round, so each starts somewhere else.
            let start = (offset + round * 7919) % self.rows.len();
            let tight = slacks[start] <= NEAR;
            let before = self.work;
            if self.is_over_work_limit() {
                break;
            } else if tight {
                self.follow_path(start, &tight_rows, round);
            } else if start < self.model.rows.len() && slacks[start] < 1.0 {
                let equation = self.combine(&[(start, 1.0)]);
                self.separate_equation(&equation);
            }
            self.interrupt.step(self.work - before)?;
        }
        Ok(())
    }

    fn follow_path(&mut self, start: usize, tight_rows: &[SparseVector], round: usize) {
        let mut path = vec![(start, 1.0)];
        loop {
            let equation = self.combine(&path);
            if self.separate_equation(&equation) || path.len() == LONGEST_PATH {
                return;
            }
            // The column furthest from its bounds spoils the cut most.
            let mut best: Option<(f64, (usize, f64))> = None;
            for &(j, a) in equation.iter().filter(|term| term.0 < tight_rows.len()) {
                let distance = self.variables[j].distance();
                if best.is_some_and(|best| best.0 >= distance) {
                    continue;
                }
                let usable = tight_rows[j].iter().filter(|&&(i, b)| {
                    path.iter().all(|step| step.0 != i) && (1e-5..1e5).contains(&(a / b).abs())
                });
                let preference = |&&(i, _): &&(usize, f64)| {
                    let shuffled = (i + 1).wrapping_mul(2 * (round + start) + 40_503) % 1021;
                    (
                        i >= self.model.rows.len(),
                        !self.rows[i].is_equation(),
                        shuffled,
                    )
                };
                if let Some(&(i, b)) = usable.min_by_key(preference) {
                    best = Some((distance, (i, -a / b)));
                }
            }
            match best {
                Some((_, step)) => path.push(step),
                None => return,
            }
        }
    }
}
