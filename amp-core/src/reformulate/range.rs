//! The least and greatest value of an expression within the bounds: where every M comes from.

use super::rewriter::{Kind, Rewriter};
use crate::problem::expression::{Node, Operand, Term, interpolate};
use crate::problem::logic::Shape;
use crate::{Error, Problem, Result};

/// Sweeps over the rows in search of missing bounds. Each carries a bound at least one row further.
const SWEEPS: usize = 8;
/// A bound this far out stands for none, and is no use as a big M.
const NO_LIMIT: f64 = 1e15;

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

    fn magnitude(self) -> Self {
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
fn product(left: f64, right: f64) -> f64 {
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
        if bound * end.signum() >= NO_LIMIT {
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
fn implied(problem: &Problem, declared: &[Range]) -> Vec<Range> {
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
                    if bound.abs() >= NO_LIMIT {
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

impl Rewriter<'_> {
    /// The range within the variables' own bounds.
    pub fn range(&self, operand: Operand) -> Range {
        self.range_in(&self.ranges, operand)
    }

    /// The range for a big M, which falls back on the bounds that the rows imply.
    pub fn firm_range(&self, operand: Operand) -> Range {
        match self.range(operand) {
            range if range.low.is_finite() && range.high.is_finite() => range,
            _ => self.range_in(self.firm_ranges(), operand),
        }
    }

    pub fn firm_ranges(&self) -> &[Range] {
        self.implied
            .get_or_init(|| implied(&self.widened, &self.ranges))
    }

    fn range_in(&self, ranges: &[Range], operand: Operand) -> Range {
        let form = self.arena.form(operand);
        self.sum_range(ranges, form.entries().iter().copied(), form.terms)
            .plus(Range::at(form.constant))
    }

    pub fn sum_range(
        &self,
        ranges: &[Range],
        entries: impl Iterator<Item = (u32, f64)>,
        terms: &[Term],
    ) -> Range {
        let linear = entries.map(|(column, a)| ranges[column as usize].times(a));
        let others = terms
            .iter()
            .map(|term| self.node_range(ranges, term.node).times(term.coefficient));
        linear.chain(others).fold(Range::at(0.0), Range::plus)
    }

    fn node_range(&self, ranges: &[Range], node: Node) -> Range {
        if let Kind::Gridded(mesh) = self.kind(node) {
            let mesh = &self.trail.meshes[mesh];
            let values = Range::spanning(
                mesh.points()
                    .map(|point| self.arena.node_value(node, &self.level_at(mesh, point))),
            );
            return match mesh.shape {
                _ if values.low > values.high => Range::ALL,
                Shape::Rays => values.product(Range {
                    low: 0.0,
                    high: f64::INFINITY,
                }),
                _ => values,
            };
        }
        let range = |operand| self.range_in(ranges, operand);
        let all = || self.arena.operands(node).map(range);
        let extreme = |pick: fn(f64, f64) -> f64| {
            all()
                .reduce(|left, right| Range {
                    low: pick(left.low, right.low),
                    high: pick(left.high, right.high),
                })
                .unwrap_or(Range::ALL)
        };
        match node {
            Node::Abs(only) => range(only).magnitude(),
            Node::Min(_) => extreme(f64::min),
            Node::Max(_) => extreme(f64::max),
            Node::Product(..) | Node::Prod(_) => all().fold(Range::at(1.0), Range::product),
            Node::Square(only) => {
                let magnitude = range(only).magnitude();
                magnitude.product(magnitude)
            }
            Node::Sqrt(only) => {
                let Range { low, high } = range(only);
                Range::spanning([low, high].map(|end| end.max(0.0).sqrt()))
            }
            Node::Piecewise(only, points) => {
                let (points, Range { low, high }) = (self.arena.points(points), range(only));
                let ends = [low, high].map(|end| {
                    let nearest = end.clamp(points[0].0, points[points.len() - 1].0);
                    let (value, slope) = interpolate(points, nearest);
                    value + product(slope, end - nearest)
                });
                let inside = points
                    .iter()
                    .filter(|point| (low..=high).contains(&point.0));
                Range::spanning(inside.map(|point| point.1).chain(ends))
            }
            Node::Ratio(..) | Node::Element(_) => Range::ALL,
        }
    }

    /// One end of an operand's firm range. If it is infinite, the error names the bound that `what` lacks.
    pub fn firm_end(&self, operand: Operand, upper: bool, what: &str) -> Result<f64> {
        let end = self.firm_range(operand).end(upper);
        if end.is_finite() {
            return Ok(end);
        }
        let place = self.place(what);
        Err(Error::Unsupported(
            match self.missing_bound(operand, upper) {
                Some((column, upper)) => {
                    let name = self.source.column_names.name(column as usize);
                    let (bound, relation) = if upper {
                        ("an upper", "<=")
                    } else {
                        ("a lower", ">=")
                    };
                    format!(
                        "{place} needs {bound} bound on {name}, from which to work out its big M. Declare the variable with `{relation}`, as tightly as the problem allows"
                    )
                }
                None => format!(
                    "{place} needs a big M, and the range of a nonlinear function in it is not known. Give the function's variables a `grid`"
                ),
            },
        ))
    }

    /// A column that leaves one end of an operand infinite, and whether it lacks its upper bound.
    fn missing_bound(&self, operand: Operand, upper: bool) -> Option<(u32, bool)> {
        let (form, ranges) = (self.arena.form(operand), self.firm_ranges());
        let mut entries = form
            .entries()
            .iter()
            .map(|&(column, a)| (column, upper == (a > 0.0)));
        entries
            .find(|&(column, upper)| ranges[column as usize].end(upper).is_infinite())
            .or_else(|| {
                form.terms.iter().find_map(|term| {
                    let upper = upper == (term.coefficient > 0.0);
                    if self.node_range(ranges, term.node).end(upper).is_finite()
                        || matches!(term.node, Node::Ratio(..) | Node::Element(_))
                    {
                        return None;
                    }
                    [upper, !upper].into_iter().find_map(|side| {
                        self.arena
                            .operands(term.node)
                            .find_map(|inner| self.missing_bound(inner, side))
                    })
                })
            })
    }
}
