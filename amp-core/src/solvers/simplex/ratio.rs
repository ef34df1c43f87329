//! The bound-flipping (long-step) dual ratio test: it passes the breakpoints of boxed variables while
//! the dual objective still rises, and takes a large pivot among those within tolerance of the last
//! (Harris, 1973).

use super::state::Snapshot;

#[derive(Clone, Copy, Debug)]
struct Breakpoint {
    variable: u32,
    /// The size of the pivot, and the room that the reduced cost has before it changes sign.
    rate: f64,
    room: f64,
}

#[derive(Clone, Debug, Default)]
pub(super) struct RatioTest {
    points: Vec<Breakpoint>,
    group_ends: Vec<usize>,
    flipped: usize,
}

impl RatioTest {
    /// The variables that go to their other bound with the last choice.
    pub fn flips(&self) -> impl Iterator<Item = usize> {
        self.points[..self.flipped]
            .iter()
            .map(|point| point.variable as usize)
    }

    /// The entering variable and its entry of `row`, for a leaving one that is `excess` outside its bounds.
    pub fn choose(
        &mut self,
        state: &Snapshot,
        row: &[(u32, f64)],
        excess: f64,
        smallest: f64,
        tolerance: f64,
    ) -> Option<(usize, f64)> {
        let sign = excess.signum();
        self.points.clear();
        let mut reach = f64::INFINITY;
        for &(variable, alpha) in row {
            let direction = match state.direction[variable as usize] {
                0 => (sign * alpha).signum(),
                direction => f64::from(direction),
            };
            let (rate, room) = (
                sign * alpha * direction,
                direction * state.reduced[variable as usize],
            );
            if rate > smallest {
                self.points.push(Breakpoint {
                    variable,
                    rate,
                    room,
                });
                if reach * rate > room + tolerance {
                    reach = (room + tolerance) / rate;
                }
            }
        }
        // A coarse pass first leaves few points for the exact groups.
        let (mut near, mut slope, mut coarse) = (0, excess.abs(), reach.max(0.0));
        while slope > 0.0 && near < self.points.len() {
            coarse = 10.0 * coarse + 1e-7;
            let next = self.pass(state, &mut near, &mut slope, coarse, tolerance);
            coarse = coarse.max(next / 10.0);
        }
        self.points.truncate(near);
        self.group_ends.clear();
        let (mut passed, mut slope) = (0, excess.abs());
        while slope > 0.0 && passed < self.points.len() {
            reach = self.pass(state, &mut passed, &mut slope, reach, tolerance);
            self.group_ends.push(passed);
        }
        let wanted = self.points[..passed]
            .iter()
            .fold(0f64, |largest, point| largest.max(0.1 * point.rate))
            .min(1.0);
        while let Some(end) = self.group_ends.pop() {
            self.flipped = self.group_ends.last().copied().unwrap_or(0);
            let best = self.points[self.flipped..end]
                .iter()
                .max_by(|left, right| left.rate.total_cmp(&right.rate));
            if let Some(best) = best.filter(|best| best.rate >= wanted) {
                return row
                    .iter()
                    .find(|&&(variable, _)| variable == best.variable)
                    .map(|&(variable, alpha)| (variable as usize, alpha));
            }
        }
        None
    }

    /// Moves the points up to `step` to the front, and gives the longest step that the others allow.
    fn pass(
        &mut self,
        state: &Snapshot,
        passed: &mut usize,
        slope: &mut f64,
        step: f64,
        tolerance: f64,
    ) -> f64 {
        let (mut reach, before) = (f64::INFINITY, *passed);
        for at in before..self.points.len() {
            let Breakpoint {
                variable,
                rate,
                room,
            } = self.points[at];
            if room <= step * rate {
                *slope -= rate * (state.upper[variable as usize] - state.lower[variable as usize]);
                self.points.swap(at, *passed);
                *passed += 1;
            } else if reach * rate > room + tolerance {
                reach = (room + tolerance) / rate;
            }
        }
        // With huge reduced costs the tolerance is lost in rounding, and the step must still grow.
        if *passed == before && reach <= step {
            reach = step + step.abs() * 1e-12;
            if !reach.is_finite() {
                *slope = 0.0;
            }
        }
        reach
    }
}

#[cfg(test)]
mod tests {
    use super::{RatioTest, Snapshot};

    /// Variables are `(alpha, reduced cost, range)`, at the bound that suits the reduced cost.
    /// Gives the entering one and those that flip.
    fn choose(variables: &[(f64, f64, f64)], violation: f64) -> Option<(usize, Vec<usize>)> {
        let (mut state, mut row) = (Snapshot::default(), Vec::new());
        for (variable, &(alpha, reduced, range)) in (0..).zip(variables) {
            row.push((variable, alpha));
            state.reduced.push(reduced);
            state.direction.push(reduced.signum() as i8);
            state.lower.push(0.0);
            state.upper.push(range);
        }
        let mut test = RatioTest::default();
        let (entering, alpha) = test.choose(&state, &row, violation, 1e-9, 1e-7)?;
        assert_eq!(alpha, variables[entering].0);
        let mut flips: Vec<usize> = test.flips().collect();
        flips.sort_unstable();
        Some((entering, flips))
    }

    #[test]
    fn boxed_variables_flip_while_a_violation_is_left() {
        let variables = [
            (1.0, 3.0, f64::INFINITY),
            (1.0, 1.0, 1.0),
            (-1.0, -2.0, 2.0),
        ];
        assert_eq!(choose(&variables, 0.5), Some((1, vec![])));
        assert_eq!(choose(&variables, 2.5), Some((2, vec![1])));
        assert_eq!(choose(&variables, 3.5), Some((0, vec![1, 2])));
    }

    #[test]
    fn a_large_pivot_wins_a_near_tie() {
        let variables = [
            (1e-5, 1e-5, f64::INFINITY),
            (1.0, 1.0 + 1e-8, f64::INFINITY),
        ];
        assert_eq!(choose(&variables, 1.0), Some((1, vec![])));
    }

    #[test]
    fn only_a_variable_that_reduces_the_violation_enters() {
        let variables = [(-1.0, 1.0, 1.0), (1e-12, 1.0, 1.0)];
        assert_eq!(choose(&variables, 0.5), None);
        assert_eq!(choose(&variables, -0.5), Some((0, vec![])));
    }
}
