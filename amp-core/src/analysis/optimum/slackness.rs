//! Complementary slackness: only a limit that binds has a price.

use std::fmt;

use crate::Solution;
use crate::analysis::linear::{clean_sum, right_hand_side};
use crate::text::{TextTable, number};

/// The slack and the marginal of every row and column. At an optimum one of each pair is zero.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Slackness {
    /// A pair for each row.
    pub rows: Vec<Pair>,
    /// A pair for each column.
    pub columns: Vec<Pair>,
    /// The sum of the products. For an LP it is the distance between the objective and the dual's.
    pub gap: f64,
    tolerance: f64,
}

/// The slack and the marginal of a row or column.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Pair {
    /// The row or column.
    pub name: String,
    /// The distance from its level to the limit that the marginal prices, or else to the nearer
    /// one. What is integer or under a rule of logic counts as fixed.
    pub slack: f64,
    /// Its marginal.
    pub marginal: f64,
    /// Slack times marginal, without its sign. Where the marginal prices a limit that is not
    /// there, the level stands in for the slack, with a floor of 1.
    pub product: f64,
}

impl Solution {
    /// Sets each slack beside its marginal.
    pub fn complementary_slackness(&self) -> Slackness {
        let problem = self.problem();
        let is_switched = |variable: usize| match variable.checked_sub(problem.columns()) {
            Some(row) => problem.is_rule(row),
            None => problem.is_semicontinuous(variable),
        };
        let pair = |variable: usize| {
            let (level, marginal) = self.level_and_marginal(variable);
            let limits = match problem.is_integer(variable) || is_switched(variable) {
                true => (level, level),
                false => problem.limits(variable),
            };
            let limit = match marginal * problem.sense.sign() {
                0.0 => right_hand_side(limits, level).0,
                pressure if pressure > 0.0 => limits.0,
                _ => limits.1,
            };
            let slack = clean_sum([level, -limit]).abs();
            let weight = if slack.is_finite() {
                slack
            } else {
                level.abs().max(1.0)
            };
            Pair {
                name: problem.variable_name(variable),
                slack,
                marginal,
                product: weight * marginal.abs(),
            }
        };
        let pairs = |variables: std::ops::Range<usize>| -> Vec<_> {
            variables.filter(|&v| problem.shows(v)).map(pair).collect()
        };
        let rows = pairs(problem.columns()..problem.variables());
        let columns = pairs(0..problem.columns());
        Slackness {
            gap: (rows.iter().chain(&columns)).fold(0.0, |sum, pair| sum + pair.product),
            rows,
            columns,
            tolerance: 1e-6 * self.objective().abs().max(1.0),
        }
    }
}

impl Slackness {
    /// Whether the gap is within a millionth of the objective.
    pub fn holds(&self) -> bool {
        self.gap <= self.tolerance
    }
}

impl fmt::Display for Slackness {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let verdict = if self.holds() { "holds" } else { "fails" };
        let mut table = TextTable::new("<>");
        for (noun, pairs) in [("row", &self.rows), ("column", &self.columns)] {
            table.row([noun, "slack", "marginal", "product"]);
            for pair in pairs {
                table.numbers(&pair.name, [pair.slack, pair.marginal, pair.product]);
            }
        }
        let gap = number(self.gap);
        write!(
            f,
            "Complementary slackness {verdict}: the gap is {gap}\n{table}"
        )
    }
}
