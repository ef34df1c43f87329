//! Sums of products of linear expressions, and the Hessian that they make.

use super::extension::{Extension, Linear, by_rows};
use super::squares::{self, Monomial};
use crate::problem::expression::{Expressions, Node, Operand, Term};
use crate::{Problem, Result};

/// A sum with more entries than this is worth a helper column when it is squared.
const LONG: usize = 32;
/// The most products that are multiplied out only so that convexity can be seen.
const AFFORDABLE: usize = 4_000_000;

/// The sum of its fields.
#[derive(Clone, Default)]
pub(crate) struct Quadratic {
    pub linear: Linear,
    pub monomials: Vec<Monomial>,
    /// A weight times the square of an expression.
    pub squares: Vec<(f64, Linear)>,
    /// A weight times two expressions that are not multiples of each other.
    pub products: Vec<(f64, Linear, Linear)>,
}

/// Whether a node is a product of linear expressions.
pub(crate) fn is_quadratic(arena: &Expressions, node: Node) -> bool {
    let is_linear =
        |operand: Operand| operand.as_column().is_some() || arena.form(operand).is_linear();
    match node {
        Node::Product(left, right) => is_linear(left) && is_linear(right),
        Node::Square(only) => is_linear(only),
        _ => false,
    }
}

impl Quadratic {
    /// `factor` times those terms that are quadratic.
    pub fn new(arena: &Expressions, terms: &[Term], factor: f64) -> Self {
        let mut sum = Quadratic::default();
        sum.monomials.reserve(terms.len());
        for term in terms.iter().filter(|term| is_quadratic(arena, term.node)) {
            let (left, right) = match term.node {
                Node::Product(left, right) => (left, right),
                Node::Square(only) => (only, only),
                _ => continue,
            };
            let weight = factor * term.coefficient;
            match (left.as_column(), right.as_column()) {
                (Some(i), Some(j)) => sum.monomials.push((i.min(j), i.max(j), weight)),
                _ => sum.add_product(weight, linear_part(arena, left), linear_part(arena, right)),
            }
        }
        sum
    }

    fn add_product(&mut self, weight: f64, mut left: Linear, right: Linear) {
        let Some(ratio) = proportion(&left.entries, &right.entries) else {
            return self.products.push((weight, left, right));
        };
        // (a + s)(b + s) is the square of (a + b)/2 + s, less that of (a - b)/2.
        let half_gap = (left.constant - right.constant / ratio) / 2.0;
        left.constant -= half_gap;
        self.linear.constant -= weight * ratio * half_gap * half_gap;
        self.squares.push((weight * ratio, left));
    }

    fn factors(&self) -> impl Iterator<Item = (f64, &Linear, &Linear)> {
        let squares = self
            .squares
            .iter()
            .map(|(weight, base)| (*weight, base, base));
        squares.chain(
            self.products
                .iter()
                .map(|(weight, left, right)| (*weight, left, right)),
        )
    }

    /// How many products multiplying out takes, and the first and the number of the columns in them.
    fn extent(&self) -> (usize, u32, usize) {
        let work: usize = self
            .factors()
            .map(|(_, left, right)| left.entries.len() * right.entries.len())
            .sum();
        let ends = self
            .factors()
            .flat_map(|(_, left, right)| [left, right])
            .filter_map(|factor| Some((factor.entries.first()?.0, factor.entries.last()?.0)));
        let ends = ends.chain(self.monomials.iter().map(|&(i, j, _)| (i, j)));
        let (first, last) = ends
            .reduce(|a, b| (a.0.min(b.0), a.1.max(b.1)))
            .unwrap_or_default();
        (
            work + self.monomials.len(),
            first,
            (last - first) as usize + 1,
        )
    }

    /// Multiplies everything out, and returns the linear part and the monomials: sorted, merged and not zero.
    pub fn expand(&self) -> (Linear, Vec<Monomial>) {
        let mut linear = self.linear.clone();
        for (weight, left, right) in self.factors() {
            linear.constant += weight * left.constant * right.constant;
            for (fixed, other) in [(left.constant, right), (right.constant, left)] {
                if fixed != 0.0 {
                    linear.entries.extend(
                        other
                            .entries
                            .iter()
                            .map(|&(column, a)| (column, weight * fixed * a)),
                    );
                }
            }
        }
        let (work, first, width) = self.extent();
        let mut merged: Vec<Monomial> = Vec::new();
        if width.saturating_mul(width) <= 4 * work {
            let mut dense = vec![0.0; width * width];
            self.for_each_monomial(|(i, j, q)| {
                dense[(i - first) as usize * width + (j - first) as usize] += q
            });
            for (i, row) in (first..).zip(dense.chunks(width)) {
                merged.extend(
                    (first..)
                        .zip(row)
                        .skip((i - first) as usize)
                        .filter(|(_, q)| **q != 0.0)
                        .map(|(j, &q)| (i, j, q)),
                );
            }
        } else {
            let mut all = Vec::with_capacity(work);
            self.for_each_monomial(|monomial| all.push(monomial));
            all.sort_by_key(|&(i, j, _)| (i, j));
            let repeats = all.chunk_by(|a, b| (a.0, a.1) == (b.0, b.1));
            merged.extend(
                repeats
                    .map(|same| (same[0].0, same[0].1, same.iter().map(|one| one.2).sum()))
                    .filter(|sum: &Monomial| sum.2 != 0.0),
            );
        }
        (linear, merged)
    }

    fn for_each_monomial(&self, mut visit: impl FnMut(Monomial)) {
        self.monomials.iter().copied().for_each(&mut visit);
        for (weight, left, right) in self.factors() {
            for &(i, a) in &left.entries {
                right
                    .entries
                    .iter()
                    .for_each(|&(j, b)| visit((i.min(j), i.max(j), weight * a * b)));
            }
        }
    }

    /// Puts a helper column in the place of each long sum that would fill the Hessian.
    fn shorten(&mut self, extension: &mut Extension) {
        let (work, _, width) = self.extent();
        let filled = work.min(width.saturating_mul(width));
        let is_long = |factor: &Linear| factor.entries.len() > LONG;
        let long_entries: usize = self
            .factors()
            .filter(|(_, left, right)| is_long(left) && is_long(right))
            .map(|(_, left, _)| left.entries.len())
            .sum();
        if long_entries == 0 || filled <= 4 * long_entries {
            return;
        }
        // A helper hides curvature that the other terms may need, as in a variance written
        // `sum(i, sqr(x(i))) - sqr(sum(i, x(i))) / n`.
        if filled <= AFFORDABLE {
            let mut rest = self.clone();
            rest.squares
                .retain(|(weight, base)| *weight < 0.0 || !is_long(base));
            if squares::factor(&rest.expand().1).is_none() {
                return;
            }
        }
        let mut replace = |factor: &mut Linear| {
            *factor = Linear {
                constant: 0.0,
                entries: vec![(extension.define(factor), 1.0)],
            }
        };
        for (weight, base) in &mut self.squares {
            if is_long(base) && (*weight > 0.0 || filled > AFFORDABLE) {
                replace(base);
            }
        }
        for (_, left, right) in &mut self.products {
            if left.entries.len() * right.entries.len() > AFFORDABLE {
                replace(left);
                replace(right);
            }
        }
    }
}

/// An operand without its terms.
pub(crate) fn linear_part(arena: &Expressions, operand: Operand) -> Linear {
    let form = arena.form(operand);
    Linear {
        constant: form.constant,
        entries: form.entries().to_vec(),
    }
}

/// The number that `left` is multiplied by to give `right`, up to rounding.
fn proportion(left: &[(u32, f64)], right: &[(u32, f64)]) -> Option<f64> {
    let ratio = right.first()?.1 / left.first()?.1;
    let matches = |(a, b): (&(u32, f64), &(u32, f64))| {
        a.0 == b.0 && (ratio * a.1 - b.1).abs() <= 4.0 * f64::EPSILON * b.1.abs()
    };
    (left.len() == right.len() && left.iter().zip(right).all(matches)).then_some(ratio)
}

/// Adds the quadratic ones among some terms to the objective. Add no columns after this.
pub(crate) fn with_objective(
    mut extension: Extension,
    arena: &Expressions,
    terms: &[Term],
) -> Problem {
    let sign = extension.problem.sense.sign();
    let mut quadratic = Quadratic::new(arena, terms, sign);
    quadratic.shorten(&mut extension);
    let (linear, monomials) = quadratic.expand();
    extension.add(None, &linear.scaled(sign));
    let mut problem = extension.finish();
    if !monomials.is_empty() {
        let mut monomials = monomials.into_iter().peekable();
        let hessian = by_rows(problem.columns(), problem.columns(), |row, found| {
            let old = problem.hessian().and_then(|old| old.outer_view(row));
            found.extend(
                old.iter()
                    .flat_map(|old| old.iter())
                    .map(|(column, &q)| (column as u32, q)),
            );
            while let Some((i, j, q)) = monomials.next_if(|monomial| monomial.0 as usize == row) {
                found.push((j, if i == j { 2.0 * sign * q } else { sign * q }));
            }
        });
        problem.hessian = Some(hessian.into());
    }
    problem
}

/// Moves an objective that is quadratic into the problem's Hessian.
pub(crate) fn extract_quadratic(problem: &mut Problem) -> Result<()> {
    let is_ready = |arena: &mut std::sync::Arc<Expressions>| {
        !arena.objective().is_empty()
            && arena
                .objective()
                .iter()
                .all(|term| is_quadratic(arena, term.node))
    };
    let Some(mut shared) = problem.expressions.take_if(is_ready) else {
        return Ok(());
    };
    let arena = std::sync::Arc::make_mut(&mut shared);
    let terms = arena.set_objective(Vec::new());
    *problem = with_objective(Extension::new(problem), arena, &terms);
    problem.expressions = (!shared.is_empty()).then_some(shared);
    let hessian = problem.hessian().map_or(&[][..], |hessian| hessian.data());
    if hessian
        .iter()
        .chain(problem.cost())
        .chain([&problem.offset])
        .all(|number| number.is_finite())
    {
        return Ok(());
    }
    Err(crate::Error::Invalid(format!(
        "a coefficient of the objective {} is infinite once its products are multiplied out. Choose units that make the data smaller",
        problem.objective_name
    )))
}
