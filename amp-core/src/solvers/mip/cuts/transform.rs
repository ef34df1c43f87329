//! Turns a sum of rows into a knapsack by bound substitution, and a cut on that back into a row.

use super::Separator;
use super::implications::VariableBound;
use super::substitution::{Item, Knapsack, Origin, Variable};
use crate::solvers::mip::model::{NEAR, Row};

impl Separator<'_> {
    /// The term `a * variable`, measured from its lower or upper bound.
    pub(super) fn measured(&self, k: usize, a: f64, side: usize) -> Item {
        let Variable { level, bounds, .. } = self.variables[k];
        let (direction, constant) = ([1.0, -1.0][side], bounds[side]);
        Item {
            weight: a * direction,
            level: direction * (level - constant),
            range: bounds[1] - bounds[0],
            variable: k,
            origin: Origin {
                direction,
                constant,
                term: None,
            },
        }
    }

    /// The binary that lets a variable leave its lower bound, and how far. A binary is its own.
    pub(super) fn switch_of(&self, k: usize) -> Option<(usize, f64)> {
        let is_binary =
            |k: usize| self.variables[k].integer && self.variables[k].bounds == [0.0, 1.0];
        let variable = &self.variables[k];
        let opens = |bound: &VariableBound| {
            is_binary(bound.switch) && bound.constant == variable.bounds[0] && bound.slope > NEAR
        };
        let bound = variable.variable_bounds[1].filter(opens);
        bound
            .map(|bound| (bound.switch, bound.slope))
            .or(is_binary(k).then_some((k, 1.0)))
    }

    /// Relaxes `sign * equation <= 0` to a knapsack, if a fractional integer is left in it.
    pub(super) fn relax(&mut self, equation: &[(usize, f64)], sign: f64) -> Option<Knapsack> {
        let mut knapsack = Knapsack::default();
        for &(k, a) in equation {
            let (a, variable) = (sign * a, &self.variables[k]);
            let [lower, upper] = variable.bounds;
            if lower == upper {
                knapsack.capacity -= a * lower;
            } else if variable.integer {
                self.sum.add(k, a);
            } else {
                let origin = variable.origin(a);
                knapsack.capacity -= a * origin.constant;
                let mut from = origin.constant;
                if let Some((switch, slope)) = origin.term {
                    self.sum.add(switch, a * slope);
                    from += slope * self.x[switch];
                }
                let (weight, level) = (
                    a * origin.direction,
                    origin.direction * (variable.level - from),
                );
                if weight < 0.0 {
                    let range = if origin.term.is_some() {
                        f64::INFINITY
                    } else {
                        upper - lower
                    };
                    knapsack.continuous.push(Item {
                        weight,
                        level,
                        range,
                        variable: k,
                        origin,
                    });
                }
            }
        }
        for (k, a) in self.sum.take() {
            let item = self.measured(k, a, self.variables[k].nearer_side(a));
            knapsack.capacity -= item.shift();
            knapsack.integers.push(item);
        }
        let fractional = |item: &Item| (item.level - item.level.round()).abs() > NEAR;
        // A free variable has made the capacity infinite or undefined.
        (knapsack.capacity.abs() < 1e9 && knapsack.integers.iter().any(fractional))
            .then_some(knapsack)
    }

    /// Writes an inequality on items in the columns.
    pub(super) fn restore(&mut self, cut: &Knapsack) -> Row {
        let mut upper = cut.capacity;
        for item in cut
            .integers
            .iter()
            .chain(&cut.continuous)
            .filter(|item| item.weight != 0.0)
        {
            let a = item.weight * item.origin.direction;
            upper += a * item.origin.constant;
            if let Some((switch, slope)) = item.origin.term {
                self.sum.add(switch, -a * slope);
            }
            let Some(i) = item.variable.checked_sub(self.x.len()) else {
                self.sum.add(item.variable, a);
                continue;
            };
            for &(j, b) in &self.rows[i].terms {
                self.sum.add(j, a * b);
            }
            self.work += self.rows[i].terms.len();
        }
        Row::at_most(self.sum.take(), upper)
    }
}
