//! Intervals, and the interval of each column: as declared, and as the rows imply.

use crate::Problem;

/// Sweeps over the rows in search of missing bounds. Each carries a bound at least one row further.
const SWEEPS: usize = 8;
/// A bound this far out is no use as a big M, so it is taken as absent.
const LARGEST_M: f64 = 1e15;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Range {
    pub low: f64,
    pub high: f64,
}

impl Range {
    pub const ALL: Range = Range {
        low: f64::NEG_INFINITY,
        high: f64::INFINITY,
    };

    pub fn at(value: f64) -> Self {
        Range {
            low: value,
            high: value,
        }
    }

    /// The smallest range that holds these values.
    pub fn spanning(values: impl IntoIterator<Item = f64>) -> Self {
        let empty = Range {
            low: f64::INFINITY,
            high: f64::NEG_INFINITY,
        };
        values.into_iter().fold(empty, |range, value| Range {
            low: range.low.min(value),
            high: range.high.max(value),
        })
    }

    pub fn plus(self, other: Range) -> Self {
        Range {
            low: self.low + other.low,
            high: self.high + other.high,
        }
    }

    pub fn times(self, factor: f64) -> Self {
        Range::spanning([product(factor, self.low), product(factor, self.high)])
    }

    pub fn product(self, other: Range) -> Self {
        let (low, high) = (other.times(self.low), other.times(self.high));
        Range::spanning([low.low, low.high, high.low, high.high])
    }

    pub fn magnitude(self) -> Self {
        Range {
            low: self.low.max(-self.high).max(0.0),
            high: self.high.max(-self.low),
        }
    }

    /// The part inside another range. Where there is none the model is infeasible, and any range serves.
    pub fn within(self, other: Range) -> Self {
        let low = self.low.max(other.low);
        Range {
            low,
            high: self.high.min(other.high).max(low),
        }
    }

    /// 1 or -1, where the range lies on one side of zero.
    pub fn sign(self) -> Option<f64> {
        if self.low >= 0.0 {
            Some(1.0)
        } else {
            (self.high <= 0.0).then_some(-1.0)
        }
    }

    pub fn end(self, upper: bool) -> f64 {
        if upper { self.high } else { self.low }
    }
}

/// A product in which zero outweighs infinity.
pub(super) fn product(left: f64, right: f64) -> f64 {
    if left == 0.0 || right == 0.0 {
        0.0
    } else {
        left * right
    }
}

/// The range of each column, with integer bounds rounded inwards.
pub(super) fn declared(problem: &Problem) -> Vec<Range> {
    let bounds = problem.column_lower().iter().zip(problem.column_upper());
    let open = |bound: f64, end: f64| {
        if bound * end.signum() >= LARGEST_M {
            end
        } else {
            bound
        }
    };
    let mut ranges: Vec<_> = bounds
        .map(|(&low, &high)| Range {
            low: open(low, f64::NEG_INFINITY),
            high: open(high, f64::INFINITY),
        })
        .collect();
    for &column in &problem.integers {
        let Range { low, high } = ranges[column as usize];
        ranges[column as usize] = Range::ALL.within(Range {
            low: (low - 1e-9).ceil() + 0.0,
            high: (high + 1e-9).floor(),
        });
    }
    ranges
}

/// Fills in the missing bounds that the linear rows imply.
pub(super) fn implied(problem: &Problem, declared: &[Range]) -> Vec<Range> {
    let mut ranges = declared.to_vec();
    let nonlinear = |row| {
        problem
            .expressions
            .as_ref()
            .is_some_and(|arena| !arena.row(row).is_empty())
    };
    for _ in 0..SWEEPS {
        let before = ranges.clone();
        for (row, entries) in problem
            .matrix
            .outer_iterator()
            .enumerate()
            .filter(|(row, _)| !nonlinear(*row))
        {
            // Each side of the row, written as `sign * entries <= limit`.
            for (sign, limit) in [
                (1.0, problem.row_upper.at(row)),
                (-1.0, -problem.row_lower.at(row)),
            ] {
                let least = |column: usize, a: f64| before[column].times(sign * a).low;
                let all = entries.iter().map(|(column, &a)| least(column, a));
                let open = all.clone().filter(|least| least.is_infinite()).count();
                let room = limit - all.filter(|least| least.is_finite()).sum::<f64>();
                for (column, &a) in entries.iter() {
                    let room = match (open, least(column, a)) {
                        (0, own) => room + own,
                        (1, f64::NEG_INFINITY) => room,
                        _ => continue,
                    };
                    let (range, bound) = (&mut ranges[column], room / (sign * a));
                    if bound.abs() >= LARGEST_M {
                        continue;
                    } else if sign * a > 0.0 && declared[column].high.is_infinite() {
                        range.high = range.high.min(bound).max(range.low);
                    } else if sign * a < 0.0 && declared[column].low.is_infinite() {
                        range.low = range.low.max(bound).min(range.high);
                    }
                }
            }
        }
        if ranges == before {
            break;
        }
    }
    ranges
}
