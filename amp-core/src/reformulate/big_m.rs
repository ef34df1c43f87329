//! The least and greatest value of an expression within the bounds: where every big M comes from.

use super::range::{Range, implied, product};
use super::rewriter::{Kind, Rewriter};
use crate::problem::expression::{Node, Operand, Term, interpolate};
use crate::problem::logic::Shape;
use crate::{Error, Result};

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
