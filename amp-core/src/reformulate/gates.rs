//! Products with binaries as linear rows. A gate is a column that equals a binary times a bounded value.

use super::draft::Sum;
use super::products::{factors, is_binary};
use super::range::Range;
use super::rewriter::{Push, Rewriter};
use crate::Result;
use crate::problem::expression::{Node, Operand};

const WHAT: &str = "the product with a binary";

impl Rewriter<'_> {
    pub fn switched_product(&mut self, node: Node, push: Push) -> Result<Sum> {
        let arena = self.arena;
        let mut factors: Vec<_> = factors(arena, node).collect();
        // Each binary of the outer factors costs a column, so the longest factor goes innermost.
        factors.sort_by_key(|&factor| {
            let form = arena.form(factor);
            (
                !is_binary(self.source, arena, factor),
                form.terms.len(),
                form.entries().len(),
                factor,
            )
        });
        let innermost = factors.pop().expect("a product has factors");
        let range = Range {
            low: self.firm_end(innermost, false, WHAT)?,
            high: self.firm_end(innermost, true, WHAT)?,
        };
        let inner_push = factors
            .iter()
            .fold(push, |push, &factor| self.push_through(factor, push));
        let value = self.replace(innermost, inner_push)?;
        Ok(self.times_binaries(&factors, value, range, push))
    }

    /// The push on whatever a polynomial in binaries multiplies.
    fn push_through(&self, factor: Operand, push: Push) -> Push {
        let form = self.arena.form(factor);
        let linear = form.entries().iter().map(|entry| push.times(entry.1));
        let nested = form.terms.iter().map(|term| {
            factors(self.arena, term.node).fold(push.times(term.coefficient), |push, factor| {
                self.push_through(factor, push)
            })
        });
        linear
            .chain(nested)
            .fold(push.times(form.constant), Push::or)
    }

    /// A value within `range`, times some polynomials in binaries.
    fn times_binaries(
        &mut self,
        binaries: &[Operand],
        mut value: Sum,
        mut range: Range,
        push: Push,
    ) -> Sum {
        let arena = self.arena;
        let mut pushes = vec![push];
        for (at, &factor) in binaries.iter().enumerate() {
            pushes.push(self.push_through(factor, pushes[at]));
        }
        for (&factor, push) in binaries.iter().zip(pushes).rev() {
            let form = arena.form(factor);
            let mut product = value.times(form.constant);
            for &(binary, a) in form.entries() {
                product
                    .entries
                    .push((self.gate(binary, &value, range, push.times(a)), a));
            }
            for term in form.terms {
                let nested: Vec<_> = factors(arena, term.node).collect();
                product.add(
                    term.coefficient,
                    &self.times_binaries(
                        &nested,
                        value.clone(),
                        range,
                        push.times(term.coefficient),
                    ),
                );
            }
            (value, range) = (product, range.product(self.range(factor)));
        }
        value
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
