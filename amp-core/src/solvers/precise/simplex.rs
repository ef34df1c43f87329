//! The dual and the primal simplex method, as in the textbooks: every iteration factors the basis and
//! works out all values afresh, and Bland's rule takes over when the objective stalls.

use super::lp::{Kernel, Lp, Stop};
use super::real::Real;
use crate::problem::DEBRIS;
use crate::solvers::check::Activity;
use crate::solvers::simplex::FEASIBILITY_SHARE;
use crate::solvers::{Answer, BasisStatus, Status};

/// Steps of no length in a row before Bland's rule takes over.
const PATIENCE: u32 = 20;

pub(super) enum End {
    Optimal(Vertex),
    /// The multipliers of [`Outcome::Infeasible`](crate::solvers::Outcome).
    Infeasible(Vec<f64>),
    Unbounded(Vec<f64>),
    /// The objective cannot be below the cutoff.
    Cutoff,
}

pub(super) struct Vertex {
    pub values: Vec<Real>,
    reduced_costs: Vec<Real>,
    pub objective: Real,
}

/// A basic variable outside its bounds.
#[derive(Clone, Copy)]
struct Violation {
    variable: usize,
    bound: f64,
    /// The value less the bound.
    excess: f64,
}

enum Step {
    Moved {
        is_degenerate: bool,
    },
    /// Nothing can repair the violation. `size` is that of the terms which fix the variable.
    Blocked {
        proof: Vec<f64>,
        size: f64,
    },
    Endless(Vec<f64>),
}

fn rounded(values: &[Real]) -> Vec<f64> {
    values.iter().map(|value| value.rounded()).collect()
}

impl Lp<'_> {
    /// Solves from the present statuses. The dual method runs while a bound is violated, on costs that
    /// are shifted to make the basis dual feasible; then the primal method takes the true ones.
    pub fn solve(&mut self, cutoff: Option<Real>) -> Result<End, Stop> {
        self.place_nonbasic();
        let mut shifted: Option<Vec<Real>> = None;
        // Violations that could not be repaired, and are within the feasibility tolerance.
        let mut tolerated = vec![0.0; self.cost.len()];
        let mut stalled = 0;
        loop {
            let kernel = self.factor()?;
            let values = self.values(&kernel, |variable| self.nonbasic_level(variable));
            let (levels, by_bland) = (rounded(&values), stalled >= PATIENCE);
            let violation = self.choose_leaving(&values, &levels, &tolerated, by_bland);
            shifted = shifted.filter(|_| violation.is_some());
            let mut reduced = self.reduced_costs(&kernel, shifted.as_ref().unwrap_or(&self.cost));
            if !(values.iter().chain(&reduced)).all(|number| number.rounded().is_finite()) {
                return Err(Stop::GivenUp);
            }
            let gains = |variable: &usize| self.can_move(*variable, -reduced[*variable].rounded());
            let gainers: Vec<usize> = (0..values.len()).filter(gains).collect();
            let objective = self.objective(&values);
            let is_bound = shifted.is_none() && gainers.is_empty();
            if is_bound && cutoff.is_some_and(|cutoff| !objective.is_below(cutoff)) {
                return Ok(End::Cutoff);
            }
            let step = if let Some(violation) = violation {
                for variable in gainers {
                    let is_free = self.statuses[variable] == BasisStatus::Zero;
                    let wanted = if is_free {
                        Real::ZERO
                    } else {
                        -reduced[variable]
                    };
                    let cost = &mut shifted.get_or_insert_with(|| self.cost.clone())[variable];
                    *cost = *cost + (wanted - std::mem::replace(&mut reduced[variable], wanted));
                }
                self.dual_step(&kernel, violation, &reduced, by_bland)
            } else if let Some(entering) = choose_entering(&gainers, &reduced, by_bland) {
                let direction = -reduced[entering].rounded().signum();
                self.primal_step(&kernel, (entering, direction), &values)
            } else {
                return Ok(End::Optimal(Vertex {
                    values,
                    reduced_costs: reduced,
                    objective,
                }));
            };
            match (step, violation) {
                (Step::Moved { is_degenerate }, _) => {
                    stalled = if is_degenerate { stalled + 1 } else { 0 };
                    self.iterations += 1;
                }
                (Step::Blocked { proof, size }, Some(violation))
                    if self.is_tolerable(violation, size, &levels) =>
                {
                    self.has_near_miss = true;
                    if !self.is_tolerant {
                        return Ok(End::Infeasible(proof));
                    }
                    tolerated[violation.variable] = violation.excess.abs();
                }
                (Step::Blocked { proof, .. }, _) => return Ok(End::Infeasible(proof)),
                (Step::Endless(ray), _) => return Ok(End::Unbounded(ray)),
            }
        }
    }

    /// The largest violation that rounding of the data and the levels cannot explain.
    fn choose_leaving(
        &self,
        values: &[Real],
        levels: &[f64],
        tolerated: &[f64],
        by_bland: bool,
    ) -> Option<Violation> {
        let mut violations = Vec::new();
        for variable in (0..values.len()).filter(|&variable| self.is_basic(variable)) {
            for (bound, sign) in [(self.lower[variable], -1.0), (self.upper[variable], 1.0)] {
                if bound.is_finite() && sign * (levels[variable] - bound) >= 0.0 {
                    let excess = (values[variable] - bound.into()).rounded();
                    let violation = Violation {
                        variable,
                        bound,
                        excess,
                    };
                    violations.extend((sign * excess > tolerated[variable]).then_some(violation));
                }
            }
        }
        if !by_bland {
            violations.sort_by(|a, b| b.excess.abs().total_cmp(&a.excess.abs()));
        }
        violations.into_iter().find(|violation| {
            let place = (violation.variable, violation.bound);
            violation.excess.abs() > self.leeway(place, levels, negligible)
        })
    }

    /// Whether a violation is within the tolerance, both beside the numbers that cause it, whose `size`
    /// is given, and in every row that moving the variable to its bound would upset.
    fn is_tolerable(&self, violation: Violation, size: f64, levels: &[f64]) -> bool {
        let tolerance = FEASIBILITY_SHARE * self.options.feasibility_tolerance;
        // The check's allowance grows with a row's bound; the solvers' tolerance does not.
        let allowance = |row: &Activity, bound| {
            (row.allowance(bound, tolerance)).min(tolerance * row.unit) + 4.0 * row.rounding(bound)
        };
        let (place, excess) = (
            (violation.variable, violation.bound),
            violation.excess.abs(),
        );
        let debris = self.leeway(place, levels, |row, _| DEBRIS * row.unit);
        excess <= (tolerance * size).max(debris) && excess <= self.leeway(place, levels, allowance)
    }

    fn dual_step(
        &mut self,
        kernel: &Kernel,
        leaving: Violation,
        reduced: &[Real],
        by_bland: bool,
    ) -> Step {
        let mut unit = vec![Real::ZERO; reduced.len()];
        unit[leaving.variable] = 1.0.into();
        let (rates, side) = (self.reduced_costs(kernel, &unit), leaving.excess.signum());
        let mut best: Option<(usize, Real)> = None;
        for (variable, rate) in rates.iter().enumerate() {
            if self.can_move(variable, -side * rate.rounded()) {
                let ratio = (reduced[variable] / *rate).abs();
                let is_better = |(other, least): (usize, Real)| {
                    let is_larger = rate.rounded().abs() > rates[other].rounded().abs();
                    ratio.is_below(least) || !by_bland && is_larger && !least.is_below(ratio)
                };
                if best.is_none_or(is_better) {
                    best = Some((variable, ratio));
                }
            }
        }
        let Some((entering, ratio)) = best else {
            let rows = self.problem.columns()..rates.len();
            let multiplier = |row: usize| side * (rates[row] - unit[row]).rounded();
            let terms = rates
                .iter()
                .enumerate()
                .map(|(variable, rate)| rate.rounded() * self.nonbasic_level(variable));
            return Step::Blocked {
                proof: rows.map(multiplier).collect(),
                size: terms.chain([leaving.bound]).map(f64::abs).sum(),
            };
        };
        self.exchange(entering, leaving.variable, side);
        Step::Moved {
            is_degenerate: ratio.is_zero(),
        }
    }

    fn primal_step(
        &mut self,
        kernel: &Kernel,
        (entering, direction): (usize, f64),
        values: &[Real],
    ) -> Step {
        let rates = self.values(
            kernel,
            |variable| if variable == entering { direction } else { 0.0 },
        );
        let mut best: Option<(usize, Real)> = None;
        for (variable, rate) in rates.iter().enumerate().filter(|(_, rate)| !rate.is_zero()) {
            let bounds = if rate.rounded() > 0.0 {
                &self.upper
            } else {
                &self.lower
            };
            if bounds[variable].is_finite() {
                let room = (Real::from(bounds[variable]) - values[variable]) / *rate;
                let room = if room.rounded() < 0.0 {
                    Real::ZERO
                } else {
                    room
                };
                if best.is_none_or(|(_, least)| room.is_below(least)) {
                    best = Some((variable, room));
                }
            }
        }
        let Some((leaving, room)) = best else {
            return Step::Endless(rounded(&rates[..self.problem.columns()]));
        };
        self.exchange(entering, leaving, rates[leaving].rounded());
        Step::Moved {
            is_degenerate: room.is_zero(),
        }
    }

    /// The two may be the same, which takes it to its other bound.
    fn exchange(&mut self, entering: usize, leaving: usize, side: f64) {
        self.statuses[entering] = BasisStatus::Basic;
        self.statuses[leaving] = match side > 0.0 {
            true => BasisStatus::Upper,
            false => BasisStatus::Lower,
        };
    }

    /// The levels of the columns as doubles: within their bounds, and on one if only rounding is between.
    pub fn levels(&self, vertex: &Vertex) -> Vec<f64> {
        let levels = rounded(&vertex.values);
        let settled = |column: usize| {
            let (lower, level, upper) = (self.lower[column], levels[column], self.upper[column]);
            let bound = if level - lower < upper - level {
                lower
            } else {
                upper
            };
            let is_near = |bound: f64| {
                level != bound
                    && (level - bound).abs() <= self.leeway((column, bound), &levels, negligible)
            };
            match self.is_basic(column) && bound.is_finite() && is_near(bound) {
                true => bound,
                false => level.max(lower).min(upper),
            }
        };
        (0..self.problem.columns()).map(settled).collect()
    }

    pub fn answer(&self, vertex: &Vertex) -> Answer {
        let (sign, columns) = (self.problem.sense.sign(), self.problem.columns());
        let mut marginals: Vec<f64> = (vertex.reduced_costs.iter())
            .map(|cost| sign * cost.rounded())
            .collect();
        Answer {
            status: Status::Optimal,
            objective: self.problem.offset + sign * vertex.objective.rounded(),
            column_levels: self.levels(vertex),
            row_levels: rounded(&vertex.values[columns..]),
            row_marginals: marginals.split_off(columns),
            column_marginals: marginals,
            basis: Some(self.basis()),
            bound: None,
            iterations: self.iterations,
            nodes: 0,
        }
    }
}

/// What rounding can explain, as long as the check would pass it many times over.
fn negligible(row: &Activity, bound: f64) -> f64 {
    row.rounding(bound).min(row.allowance(bound, 1e-10))
}

fn choose_entering(gainers: &[usize], reduced: &[Real], by_bland: bool) -> Option<usize> {
    let rate = |&variable: &usize| reduced[variable].rounded().abs();
    match by_bland {
        true => gainers.first().copied(),
        false => gainers
            .iter()
            .copied()
            .max_by(|a, b| rate(a).total_cmp(&rate(b))),
    }
}
