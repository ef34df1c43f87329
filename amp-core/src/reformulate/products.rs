//! Products of binaries, and of binaries with anything bounded.

use super::draft::Sum;
use super::range::Range;
use super::rewriter::{Push, Rewriter};
use crate::problem::expression::{Expressions, Node, Operand};
use crate::{Problem, Result};

const WHAT: &str = "the product with a binary";

/// Whether an operand is linear in binaries alone.
fn is_binary(problem: &Problem, arena: &Expressions, operand: Operand) -> bool {
    let form = arena.form(operand);
    form.is_linear()
        && form.entries().iter().all(|&(column, _)| {
            problem.integers.binary_search(&column).is_ok()
                && problem.column_lower.at(column as usize) > -1.0
                && problem.column_upper.at(column as usize) < 2.0
        })
}

/// Whether a node is a product in which all factors but one are linear in binaries.
pub(super) fn is_switched(problem: &Problem, arena: &Expressions, node: Node) -> bool {
    let others = || {
        arena
            .operands(node)
            .filter(|&factor| !is_binary(problem, arena, factor))
            .count()
    };
    match node {
        _ if problem.integers.is_empty() => false,
        Node::Square(_) => others() == 0,
        Node::Product(..) | Node::Prod(_) => others() <= 1,
        _ => false,
    }
}

impl Rewriter<'_> {
    pub fn is_switched(&self, node: Node) -> bool {
        is_switched(self.source, self.arena, node)
    }

    pub fn switched_product(&mut self, node: Node, push: Push) -> Result<Sum> {
        let arena = self.arena;
        let mut factors: Vec<_> = arena.operands(node).collect();
        if let Node::Square(only) = node {
            factors.push(only);
        }
        // Each binary of the outer factors costs a column, so the longest factor goes innermost.
        factors.sort_by_key(|&factor| {
            (
                !is_binary(self.source, arena, factor),
                arena.form(factor).entries().len(),
                factor,
            )
        });
        let innermost = factors.pop().expect("a product has factors");
        let mut pushes = vec![push];
        for &factor in &factors {
            let (form, outer) = (arena.form(factor), pushes[pushes.len() - 1]);
            let coefficients = form.entries().iter().map(|entry| entry.1);
            pushes.push(
                coefficients.fold(outer.times(form.constant), |all, a| all.or(outer.times(a))),
            );
        }
        let mut range = Range {
            low: self.firm_end(innermost, false, WHAT)?,
            high: self.firm_end(innermost, true, WHAT)?,
        };
        let mut product = self.replace(innermost, pushes[factors.len()])?;
        for (&factor, &push) in factors.iter().zip(&pushes).rev() {
            let form = arena.form(factor);
            let mut next = product.times(form.constant);
            for &(binary, a) in form.entries() {
                next.entries
                    .push((self.gate(binary, &product, range, push.times(a)), a));
            }
            let Range { low, high } = self.range(factor);
            let (low, high) = (range.times(low), range.times(high));
            (product, range) = (
                next,
                Range::spanning([low.low, low.high, high.low, high.high]),
            );
        }
        Ok(product)
    }

    /// A column that equals `value` while the binary is 1, and 0 while it is 0.
    fn gate(&mut self, binary: u32, value: &Sum, range: Range, push: Push) -> u32 {
        let key = match (value.constant, &value.entries[..], &value.terms[..]) {
            (0.0, &[(column, 1.0)], []) if column == binary => return binary,
            (0.0, &[(column, 1.0)], []) => Some((binary, column)),
            _ => None,
        };
        let known = key.and_then(|key| self.products.get(&key).copied());
        let (gate, done) =
            known.unwrap_or_else(|| (self.draft.free_column("product"), Push::default()));
        let on = Sum::column(binary);
        for (sign, wanted, range) in [
            (1.0, push.up && !done.up, range),
            (-1.0, push.down && !done.down, range.times(-1.0)),
        ] {
            if wanted {
                self.nonpositive_unless(
                    "product_off",
                    Sum::default().plus(gate, sign),
                    range.high,
                    &on,
                );
                self.nonpositive_unless(
                    "product_on",
                    value.times(-sign).plus(gate, sign),
                    -range.low,
                    &on.complement(),
                );
            }
        }
        if let Some(key) = key {
            self.products.insert(key, (gate, done.or(push)));
        }
        gate
    }
}
