//! Logic and grids, as a model's loops meet them.

use super::{Extras, Terms};
use crate::assembly::read::fault::Fault;
use crate::problem::expression::Operand;
use crate::problem::logic::{Condition, Points, Rule};

/// The most points that `even` makes.
const MOST_EVEN_POINTS: f64 = 1e6;

/// The rows of logic. Each ends the current row, and leaves it empty for the rewrite to fill.
#[doc(hidden)]
impl Terms<'_, '_> {
    pub fn indicator(&mut self, condition: Condition, switch: Operand, on: bool) {
        self.end_rule(Rule::Indicator {
            condition,
            switch: switch.as_column(),
            on,
        });
    }

    pub fn at_least(&mut self, count: f64, conditions: Vec<Condition>) {
        self.extras().require_finite(count);
        self.end_rule(Rule::AtLeast(count, conditions));
    }

    pub fn ordered_set(&mut self, width: usize, members: Vec<Operand>) {
        self.end_rule(Rule::Ordered(width, members));
    }

    fn end_rule(&mut self, rule: Rule) {
        let row = self.row() as u32;
        self.extras().logic.rules.push((row, rule));
        self.claim_extras();
        self.end(None, None);
    }
}

#[doc(hidden)]
impl Extras {
    /// Closes the open form as the row `lower <= form <= upper`. `None` is an open side.
    pub fn condition(&mut self, lower: Option<f64>, upper: Option<f64>) -> Condition {
        let whole = self.close();
        let arena = &mut self.expressions.arena;
        let form = arena.form(whole);
        let lower = lower.map_or(f64::NEG_INFINITY, |lower| lower - form.constant);
        let upper = upper.map_or(f64::INFINITY, |upper| upper - form.constant);
        let (entries, terms) = (form.entries().to_vec(), form.terms.to_vec());
        let body = arena.add_form(0.0, &entries, &terms);
        // Only the open side of a row may be infinite.
        for (bound, open) in [(lower, f64::NEG_INFINITY), (upper, f64::INFINITY)] {
            if bound != open {
                self.require_finite(bound);
            }
        }
        if lower > upper {
            self.refused.get_or_insert(Fault::Invalid("the lower bound of a row is above its upper bound. Correct the data that they come from"));
        }
        Condition { body, lower, upper }
    }

    pub fn semicontinuous(&mut self, column: u32) {
        self.logic.semicontinuous.push(column);
    }

    pub fn values(&mut self, column: u32, values: Vec<f64>) {
        if self.accept(column, &values, 1, "the list of values is empty. Give it some, or leave the variable out with a `$` condition") {
            self.logic.values.push((column, ascending(values)));
        }
    }

    pub fn grid(&mut self, column: u32, points: Vec<f64>) {
        let grid = ascending(points);
        if self.accept(
            column,
            &grid,
            1,
            "the grid has no points. Give it some, or leave the statement out with a `$` condition",
        ) {
            self.logic.points.insert(
                column,
                Points {
                    grid,
                    ..Points::default()
                },
            );
        }
    }

    pub fn even_grid(&mut self, column: u32, from: f64, to: f64, count: f64) {
        let sensible = count.fract() == 0.0 && (2.0..=MOST_EVEN_POINTS).contains(&count);
        if self.accept(
            column,
            &[from, to, count],
            if sensible { 0 } else { usize::MAX },
            "`even` needs a whole number of points, from 2 to a million",
        ) {
            let inner = (0..count as usize - 1)
                .map(|point| from + (to - from) * point as f64 / (count - 1.0));
            self.grid(column, inner.chain([to]).collect());
        }
    }

    pub fn rays(&mut self, column: u32, rays: Vec<f64>) {
        if self.accept(
            column,
            &rays,
            1,
            "there are no rays. Give some, or leave the statement out with a `$` condition",
        ) {
            self.off_grid(column).rays = rays;
        }
    }

    pub fn steps(&mut self, column: u32, steps: Vec<f64>) {
        if self.accept(
            column,
            &steps,
            1,
            "there are no steps. Give some, or leave the statement out with a `$` condition",
        ) {
            self.off_grid(column).steps = steps;
        }
    }

    /// Later statements win, so rays and steps take a grid away.
    fn off_grid(&mut self, column: u32) -> &mut Points {
        let points = self.logic.points.entry(column).or_default();
        points.grid.clear();
        points
    }

    /// Refuses a column's numbers unless they are finite and there are `fewest` of them.
    fn accept(
        &mut self,
        column: u32,
        numbers: &[f64],
        fewest: usize,
        otherwise: &'static str,
    ) -> bool {
        numbers
            .iter()
            .for_each(|&number| self.require_finite(number));
        if numbers.len() < fewest {
            self.refused.get_or_insert(Fault::Invalid(otherwise));
        }
        if self.refused.is_some() {
            self.refused_column.get_or_insert(column);
        }
        self.refused.is_none()
    }
}

fn ascending(mut numbers: Vec<f64>) -> Vec<f64> {
    numbers.sort_by(f64::total_cmp);
    numbers.dedup();
    numbers
}
