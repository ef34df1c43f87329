//! Values at one point. `level` gives a column's level. What is undefined comes out NaN or infinite.

use super::kernel::MAX_ARITY;
use super::{Expressions, Node, Operand, Term};

impl Expressions {
    /// The sum of some terms.
    pub fn terms_value(&self, terms: &[Term], level: &impl Fn(u32) -> f64) -> f64 {
        terms.iter().fold(0.0, |sum, term| {
            sum + term.coefficient * self.node_value(term.node, level)
        })
    }

    pub fn operand_value(&self, operand: Operand, level: &impl Fn(u32) -> f64) -> f64 {
        let form = self.form(operand);
        let entries = form.entries().iter();
        entries.fold(form.constant, |sum, &(column, a)| sum + a * level(column))
            + self.terms_value(form.terms, level)
    }

    pub fn node_value(&self, node: Node, level: &impl Fn(u32) -> f64) -> f64 {
        let value = |operand| self.operand_value(operand, level);
        let values = |list| self.list(list).iter().map(|&operand| value(operand));
        // `f64::min` and `f64::max` would hide a NaN.
        let pick = |better: fn(&f64, &f64) -> bool| {
            move |best: f64, next: f64| {
                if next.is_nan() || better(&next, &best) {
                    next
                } else {
                    best
                }
            }
        };
        match node {
            Node::Product(left, right) => value(left) * value(right),
            Node::Square(only) => value(only).powi(2),
            Node::Sqrt(only) => value(only).sqrt(),
            Node::Ratio(above, below) => value(above) / value(below),
            Node::Abs(only) => value(only).abs(),
            Node::Min(list) => values(list).fold(f64::INFINITY, pick(f64::lt)),
            Node::Max(list) => values(list).fold(f64::NEG_INFINITY, pick(f64::gt)),
            Node::Prod(list) => values(list).product(),
            Node::Piecewise(only, points) => interpolate(self.points(points), value(only)).0,
            Node::Element(element) => {
                let (kernel, operands, data) = self.element(element);
                let mut arguments = [0.0; MAX_ARITY];
                for (argument, &operand) in arguments.iter_mut().zip(operands) {
                    *argument = value(operand);
                }
                (kernel.value)(&arguments, data)
            }
        }
    }
}

/// The value and the slope at `x` of the lines through some points. The end pieces carry on.
pub(crate) fn interpolate(points: &[(f64, f64)], x: f64) -> (f64, f64) {
    if let [(_, only)] = points {
        return (*only, 0.0);
    }
    let right = points
        .partition_point(|point| point.0 <= x)
        .clamp(1, points.len() - 1);
    let ((x0, y0), (x1, y1)) = (points[right - 1], points[right]);
    let slope = (y1 - y0) / (x1 - x0);
    (y0 + slope * (x - x0), slope)
}
