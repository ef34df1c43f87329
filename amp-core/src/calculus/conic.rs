//! Convex quadratic rows and square roots as second-order cones.
//!
//! Each convex part gives way to a column that a cone keeps above it. The rows stay in their
//! places and keep their units, so their marginals need no conversion.

use super::extension::{Extension, Linear};
use super::quadratic::{Quadratic, is_quadratic, linear_part, with_objective};
use super::squares;
use super::terms::{Owner, owner_name, owners, with_idle_columns_fixed};
use crate::Problem;
use crate::problem::expression::{Expressions, Node, Operand, Term, merge_entries};

/// Stands for the number 1 where a constant is factored with the columns.
const ONE: u32 = u32::MAX;

/// How large the squares in each cone are taken to be.
#[derive(Clone, Copy)]
pub(crate) enum Sizes<'a> {
    /// This many times what the constants suggest.
    Guessed(f64),
    /// As they are at these levels.
    At(&'a [f64]),
}

/// The same problem with a Hessian and cones, or in words what prevents that.
pub(crate) fn rewrite(
    problem: &Problem,
    arena: &Expressions,
    sizes: Sizes,
) -> Result<Problem, String> {
    let mut cones = Cones {
        arena,
        sizes,
        extension: Extension::new(&with_idle_columns_fixed(problem)),
    };
    cones.extension.problem.expressions = None;
    for (owner, terms) in owners(arena) {
        let name = || owner_name(problem, owner);
        if let Some(term) = terms.iter().find(|term| !is_conic(arena, term.node)) {
            return Err(format!("{} has {}", name(), arena.describe(term.node)));
        }
        let (sign, size) = match owner.map(|row| (problem.row_lower[row], problem.row_upper[row])) {
            None => (problem.sense.sign(), 1.0),
            Some((f64::NEG_INFINITY, f64::INFINITY)) => continue,
            Some((f64::NEG_INFINITY, upper)) => (1.0, upper),
            Some((lower, f64::INFINITY)) => (-1.0, lower),
            Some(_) => {
                return Err(format!(
                    "{} is not convex, being nonlinear and limited on both sides",
                    name()
                ));
            }
        };
        cones
            .add(owner, terms, sign, size)
            .ok_or_else(|| format!("{} is not convex", name()))?;
    }
    Ok(with_objective(cones.extension, arena, arena.objective()))
}

fn is_conic(arena: &Expressions, node: Node) -> bool {
    match node {
        Node::Sqrt(inner) => arena
            .form(inner)
            .terms
            .iter()
            .all(|term| is_quadratic(arena, term.node)),
        _ => is_quadratic(arena, node),
    }
}

struct Cones<'a> {
    arena: &'a Expressions,
    sizes: Sizes<'a>,
    extension: Extension,
}

impl Cones<'_> {
    /// Adds terms that must be convex when multiplied by `sign`. `size` is their likely magnitude.
    fn add(&mut self, owner: Owner, terms: &[Term], sign: f64, size: f64) -> Option<()> {
        for term in terms {
            if let Node::Sqrt(inner) = term.node {
                let column = if sign * term.coefficient > 0.0 {
                    self.above_root(inner)?
                } else {
                    self.below_root(inner)?
                };
                self.extension.add(owner, &times(term.coefficient, column));
            }
        }
        if owner.is_some() {
            let (bases, mut rest) = as_squares(Quadratic::new(self.arena, terms, sign), false)?;
            if !bases.is_empty() {
                let ceiling = self.extension.column();
                let at_hand: f64 = bases.iter().map(|base| self.likely(base).powi(2)).sum();
                let size = if matches!(self.sizes, Sizes::At(_)) || size == 0.0 {
                    at_hand
                } else {
                    sign * size - rest.constant
                };
                self.squares_at_most(&bases, times(1.0, ceiling), size);
                rest.entries.push((ceiling, 1.0));
            }
            self.extension.add(owner, &rest.scaled(sign));
        }
        Some(())
    }

    /// A column that is at least the root of a sum of squares.
    fn above_root(&mut self, inner: Operand) -> Option<u32> {
        let (bases, _) = as_squares(self.quadratic(inner, 1.0), true)?;
        let ceiling = self.extension.column();
        let cone = [ceiling]
            .into_iter()
            .chain(bases.iter().map(|base| self.extension.define(base)))
            .collect();
        self.extension.problem.cones.push(cone);
        Some(ceiling)
    }

    /// A column that is at most the root of something concave.
    fn below_root(&mut self, inner: Operand) -> Option<u32> {
        let (mut bases, rest) = as_squares(self.quadratic(inner, -1.0), false)?;
        let (floor, size) = (self.extension.column(), self.likely(&rest));
        bases.push(times(1.0, floor));
        self.squares_at_most(&bases, rest.scaled(-1.0), size);
        Some(floor)
    }

    /// The value of an expression at the levels at hand, or else at zero.
    fn likely(&self, expression: &Linear) -> f64 {
        let level = |column: u32| {
            if let Sizes::At(levels) = self.sizes {
                levels[column as usize]
            } else {
                0.0
            }
        };
        expression
            .entries
            .iter()
            .fold(expression.constant, |sum, &(column, a)| {
                sum + a * level(column)
            })
    }

    fn quadratic(&self, operand: Operand, sign: f64) -> Quadratic {
        let mut quadratic = Quadratic::new(self.arena, self.arena.form(operand).terms, sign);
        let linear = linear_part(self.arena, operand).scaled(sign);
        quadratic.linear.constant += linear.constant;
        quadratic.linear.entries.extend(linear.entries);
        quadratic
    }

    /// `y'y <= t` is `|(2y, t/r - r)| <= t/r + r`, which is best conditioned where `r * r` is near `t`.
    fn squares_at_most(&mut self, bases: &[Linear], ceiling: Linear, size: f64) {
        let factor = if let Sizes::Guessed(factor) = self.sizes {
            factor
        } else {
            1.0
        };
        let root = (factor * if size == 0.0 { 1.0 } else { size.abs() })
            .sqrt()
            .clamp(1e-3, 1e7);
        let ends = [root, -root].map(|shift| {
            let mut end = ceiling.clone().scaled(root.recip());
            end.constant += shift;
            end
        });
        let members = ends
            .into_iter()
            .chain(bases.iter().map(|base| base.clone().scaled(2.0)));
        let cone = members
            .map(|member| self.extension.define(&member))
            .collect();
        self.extension.problem.cones.push(cone);
    }
}

fn times(coefficient: f64, column: u32) -> Linear {
    Linear {
        constant: 0.0,
        entries: vec![(column, coefficient)],
    }
}

/// Expressions whose squares, with a linear rest, add up to a quadratic. With `wholly`, no rest is left.
fn as_squares(quadratic: Quadratic, wholly: bool) -> Option<(Vec<Linear>, Linear)> {
    // Squares that the modeller wrote are kept if the others allow, which spares multiplying them out.
    let mut others = quadratic.clone();
    let written: Vec<_> = others
        .squares
        .extract_if(.., |(weight, _)| *weight > 0.0)
        .collect();
    match factor(&others, wholly) {
        Some((mut bases, rest)) => {
            bases.extend(
                written
                    .into_iter()
                    .map(|(weight, base)| base.scaled(weight.sqrt())),
            );
            Some((bases, rest))
        }
        None if written.is_empty() => None,
        None => factor(&quadratic, wholly),
    }
}

fn factor(quadratic: &Quadratic, wholly: bool) -> Option<(Vec<Linear>, Linear)> {
    let (mut rest, mut monomials) = quadratic.expand();
    if wholly {
        let Linear {
            constant,
            mut entries,
        } = std::mem::take(&mut rest);
        entries.push((ONE, constant));
        let kept = merge_entries(&mut entries);
        monomials.extend(entries[..kept].iter().map(|&(column, a)| (column, ONE, a)));
        monomials.sort_by_key(|&(i, j, _)| (i, j));
    }
    let bases = squares::factor(&monomials)?.into_iter().map(|mut entries| {
        let constant = entries
            .extract_if(.., |entry| entry.0 == ONE)
            .map(|entry| entry.1)
            .sum();
        Linear { constant, entries }
    });
    Some((bases.collect(), rest))
}
