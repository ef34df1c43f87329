//! `abs`, `min`, `max` and `piecewise`: plain rows on the convex side, binaries on the other.

use super::draft::Sum;
use super::range::Range;
use super::rewriter::{Push, Rewriter};
use crate::Result;
use crate::problem::expression::{Node, Operand, interpolate};

const INFINITY: f64 = f64::INFINITY;
const REMEDY: &str = " and bound the variables";

impl Rewriter<'_> {
    /// Adds a multiple of what stands for a node to a sum.
    pub fn add_kink(&mut self, sum: &mut Sum, factor: f64, node: Node, push: Push) -> Result<()> {
        let arena = self.arena;
        let replaced = match node {
            Node::Abs(only) => match self.sign(only) {
                Some(sign) => self.replace(only, push.times(sign))?.times(sign),
                None => {
                    sum.entries
                        .extend(self.abs(only, push)?.map(|part| (part, factor)));
                    return Ok(());
                }
            },
            Node::Max(list) => self.extreme(arena.list(list), 1.0, push)?,
            Node::Min(list) => self.extreme(arena.list(list), -1.0, push)?,
            Node::Piecewise(only, points) => self.piecewise(only, arena.points(points), push)?,
            _ => unreachable!("the node has a kink"),
        };
        sum.add(factor, &replaced);
        Ok(())
    }

    /// The sign that an operand always has. One free column settles that it has none.
    fn sign(&self, operand: Operand) -> Option<f64> {
        let is_free = |&(column, _): &(u32, f64)| self.ranges[column as usize] == Range::ALL;
        if self.arena.form(operand).entries().iter().any(is_free) {
            None
        } else {
            self.range(operand).sign()
        }
    }

    /// The columns of the positive and the negative part.
    fn abs(&mut self, operand: Operand, push: Push) -> Result<[u32; 2]> {
        let form = self.arena.form(operand);
        let inner = if form.is_linear() {
            None
        } else {
            Some(self.replace(operand, Push::BOTH)?)
        };
        let [plus, minus] =
            ["abs_plus", "abs_minus"].map(|role| self.draft.column(role, 0.0, INFINITY));
        match inner {
            Some(inner) => drop(self.draft.equal(
                "abs",
                inner.plus(plus, -1.0).plus(minus, 1.0),
                0.0,
            )),
            None => self
                .draft
                .split("abs", &form, &[(plus, -1.0), (minus, 1.0)]),
        }
        if push.up {
            self.allow_binaries("`abs`", REMEDY)?;
            let (high, low) = (
                self.firm_end(operand, true, "`abs`")?,
                self.firm_end(operand, false, "`abs`")?,
            );
            let positive = Sum::column(self.draft.binary("abs_positive"));
            self.nonpositive_unless("abs_side", Sum::column(plus), high.max(0.0), &positive);
            self.nonpositive_unless(
                "abs_side",
                Sum::column(minus),
                (-low).max(0.0),
                &positive.complement(),
            );
        }
        Ok([plus, minus])
    }

    /// The greatest of some operands, or with a `sign` of -1 the least.
    fn extreme(&mut self, operands: &[Operand], sign: f64, push: Push) -> Result<Sum> {
        let (what, role, bound, pick, reach) = if sign > 0.0 {
            (
                "`max` or `smax`",
                "max",
                "max_bound",
                "max_pick",
                "max_reach",
            )
        } else {
            (
                "`min` or `smin`",
                "min",
                "min_bound",
                "min_pick",
                "min_reach",
            )
        };
        let rivals = self.rivals(operands, sign);
        if let [only] = rivals[..] {
            return self.replace(only, push);
        }
        let sums = rivals
            .iter()
            .map(|&operand| self.replace(operand, push))
            .collect::<Result<Vec<_>>>()?;
        let result = self.draft.free_column(role);
        let push = push.times(sign);
        if push.down || !push.up {
            for sum in &sums {
                self.draft
                    .at_most(bound, sum.times(sign).plus(result, -sign), 0.0);
            }
        }
        if push.up {
            self.allow_binaries(what, REMEDY)?;
            let end = |upper: bool| {
                rivals
                    .iter()
                    .map(|&operand| Ok(sign * self.firm_end(operand, upper == (sign > 0.0), what)?))
                    .collect::<Result<Vec<_>>>()
            };
            let (highs, lows) = (end(true)?, end(false)?);
            let first = position_of_greatest(&highs);
            let second = highs
                .iter()
                .enumerate()
                .filter(|&(at, _)| at != first)
                .fold(-INFINITY, |most, (_, &high)| most.max(high));
            let picks: Vec<_> = sums.iter().map(|_| self.draft.binary(pick)).collect();
            for (at, sum) in sums.iter().enumerate() {
                let best_other = if at == first { second } else { highs[first] };
                let excess = sum.times(-sign).plus(result, sign);
                self.nonpositive_unless(
                    reach,
                    excess,
                    (best_other - lows[at]).max(0.0),
                    &Sum::column(picks[at]).complement(),
                );
            }
            self.draft.equal("pick_one", Sum::total(picks), 1.0);
        }
        Ok(Sum::column(result))
    }

    /// The operands that the bounds do not rule out as the greatest, after multiplying by `sign`.
    fn rivals(&self, operands: &[Operand], sign: f64) -> Vec<Operand> {
        let ranges: Vec<_> = operands
            .iter()
            .map(|&operand| self.range(operand).times(sign))
            .collect();
        let lows: Vec<_> = ranges.iter().map(|range| range.low).collect();
        let floor = position_of_greatest(&lows);
        (0..operands.len())
            .filter(|&at| at == floor || ranges[at].high > lows[floor])
            .map(|at| operands[at])
            .collect()
    }

    /// The argument is split into a column per piece, which fill from the left.
    fn piecewise(&mut self, operand: Operand, points: &[(f64, f64)], push: Push) -> Result<Sum> {
        let Range { low, high } = self.range(operand);
        let inner = points.iter().skip(1).take(points.len().saturating_sub(2));
        let mut knots: Vec<f64> = inner
            .map(|point| point.0)
            .filter(|&x| low < x && x < high)
            .collect();
        let slope_after = |x: f64| interpolate(points, x).1;
        let mut slopes: Vec<f64> = [low.max(points[0].0)]
            .iter()
            .chain(&knots)
            .map(|&x| slope_after(x))
            .collect();
        straighten(&mut knots, &mut slopes);
        let inner_push = slopes
            .iter()
            .fold(Push::default(), |all, &slope| all.or(push.times(slope)));
        let argument = self.replace(operand, inner_push)?;
        let Some(&anchor) = knots.first() else {
            let anchor = points[0].0.clamp(low, high);
            let mut line = argument.times(slopes[0]);
            line.constant += interpolate(points, anchor).0 - slopes[0] * anchor;
            return Ok(line);
        };
        // The first piece runs back from the first knot. The end pieces are open, so that a bound
        // that holds the argument keeps its marginal.
        let mut pieces = vec![self.draft.column("piece", -INFINITY, 0.0)];
        for (at, knot) in knots.iter().enumerate() {
            pieces.push(self.draft.column(
                "piece",
                0.0,
                knots.get(at + 1).map_or(INFINITY, |next| next - knot),
            ));
        }
        let mut link = argument;
        link.add(-1.0, &Sum::total(pieces.iter().copied()));
        self.draft.equal("pieces", link, anchor);
        let (convex, concave) = (slopes.is_sorted(), slopes.iter().rev().is_sorted());
        if push.down && !convex || push.up && !concave {
            self.allow_binaries("`piecewise`", REMEDY)?;
            let (low, high) = (
                self.firm_end(operand, false, "`piecewise`")?,
                self.firm_end(operand, true, "`piecewise`")?,
            );
            for (at, &knot) in knots.iter().enumerate() {
                let past = Sum::column(self.draft.binary("past_knot"));
                let before = knot - at.checked_sub(1).map_or(low.min(knot), |at| knots[at]);
                let after = knots.get(at + 1).copied().unwrap_or(high.max(knot)) - knot;
                let unfilled =
                    Sum::constant(if at == 0 { 0.0 } else { before }).plus(pieces[at], -1.0);
                self.nonpositive_unless("piece_full", unfilled, before, &past.complement());
                self.nonpositive_unless("piece_empty", Sum::column(pieces[at + 1]), after, &past);
            }
        }
        Ok(Sum {
            entries: pieces.into_iter().zip(slopes).collect(),
            ..Sum::constant(interpolate(points, anchor).0)
        })
    }
}

fn position_of_greatest(values: &[f64]) -> usize {
    (0..values.len()).fold(
        0,
        |best, at| if values[at] > values[best] { at } else { best },
    )
}

/// Drops the knots at which the slope changes only by rounding. Knot `k` is between slopes `k` and `k + 1`.
fn straighten(knots: &mut Vec<f64>, slopes: &mut Vec<f64>) {
    let mut kept = 0;
    for at in 0..knots.len() {
        let (before, after) = (slopes[kept], slopes[at + 1]);
        if (after - before).abs() > 1e-12 * before.abs().max(after.abs()) {
            (knots[kept], slopes[kept + 1]) = (knots[at], after);
            kept += 1;
        }
    }
    knots.truncate(kept);
    slopes.truncate(kept + 1);
}
