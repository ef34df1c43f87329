//! Rows that binaries switch, ordered sets, and variables with gaps in their range.

use super::draft::Sum;
use super::range::Range;
use super::rewriter::{Push, Rewriter};
use crate::Result;
use crate::problem::expression::Operand;
use crate::problem::logic::{Condition, Owner, Rule, Switched};

const INFINITY: f64 = f64::INFINITY;

impl Rewriter<'_> {
    /// Adds the row `excess <= most * lifted`, where `lifted` is 0 or 1.
    pub fn nonpositive_unless(
        &mut self,
        role: &'static str,
        mut excess: Sum,
        most: f64,
        lifted: &Sum,
    ) -> u32 {
        excess.add(-most, lifted);
        let row = self.draft.at_most(role, excess, 0.0);
        self.mark_switched(row, lifted);
        row
    }

    fn mark_switched(&mut self, row: u32, lifted: &Sum) {
        self.trail.switched.push(Switched {
            row,
            constant: lifted.constant,
            binaries: lifted.entries.clone(),
        });
    }

    pub fn rule(&mut self, row: u32, rule: &Rule) -> Result<()> {
        match rule {
            Rule::Indicator {
                condition,
                switch,
                on,
            } => self.indicator(row, condition, *switch, *on),
            Rule::AtLeast(count, conditions) => {
                let mut holding = Vec::new();
                for condition in conditions {
                    let holds = self.draft.binary("holds");
                    self.hold_unless(
                        condition,
                        &Sum::column(holds).complement(),
                        "option",
                        "the choice of rows",
                    )?;
                    holding.push(holds);
                }
                self.draft
                    .set_row(row, *count, Sum::total(holding), INFINITY);
                Ok(())
            }
            Rule::Ordered(width, members) => self.ordered_set(row, *width, members),
        }
    }

    /// How far a condition's body can pass its lower and its upper bound. A side that always holds has 0.
    fn overshoot(&self, condition: &Condition, shift: Range, what: &str) -> Result<(f64, f64)> {
        let Condition { body, lower, upper } = *condition;
        let under = if lower.is_finite() {
            lower - self.firm_end(body, false, what)? - shift.low
        } else {
            0.0
        };
        let over = if upper.is_finite() {
            self.firm_end(body, true, what)? + shift.high - upper
        } else {
            0.0
        };
        Ok((under.max(0.0), over.max(0.0)))
    }

    /// Helper rows that make a condition hold while `lifted` is 0.
    fn hold_unless(
        &mut self,
        condition: &Condition,
        lifted: &Sum,
        role: &'static str,
        what: &str,
    ) -> Result<()> {
        let (under, over) = self.overshoot(condition, Range::at(0.0), what)?;
        let body = self.replace(
            condition.body,
            Push {
                down: over > 0.0,
                up: under > 0.0,
            },
        )?;
        for (sign, bound, most) in [(1.0, condition.upper, over), (-1.0, condition.lower, under)] {
            if most > 0.0 {
                let mut excess = body.times(sign);
                excess.constant -= sign * bound;
                self.nonpositive_unless(role, excess, most, lifted);
            }
        }
        Ok(())
    }

    /// The user's row keeps its bounds, and so its marginal.
    fn indicator(
        &mut self,
        row: u32,
        condition: &Condition,
        switch: Option<u32>,
        on: bool,
    ) -> Result<()> {
        let Condition {
            body,
            mut lower,
            mut upper,
        } = *condition;
        let fixed = switch.map_or(Range::at(0.0), |switch| self.ranges[switch as usize]);
        let Some(switch) = switch.filter(|_| fixed.low < fixed.high) else {
            if (fixed.low > 0.5) != on {
                (lower, upper) = (-INFINITY, INFINITY);
            }
            let body = self.replace(body, Push::of_row(lower, self.range(body), upper))?;
            self.draft.set_row(row, lower, body, upper);
            return Ok(());
        };
        let lifted = if on {
            Sum::column(switch).complement()
        } else {
            Sum::column(switch)
        };
        // The switch may stand in its own row. M counts only at the value that lifts the row.
        let form = self.arena.form(body);
        let own = form
            .entries()
            .iter()
            .find(|entry| entry.0 == switch)
            .map_or(0.0, |entry| entry.1);
        let when_lifted = if on { 0.0 } else { own };
        let shift = Range {
            low: when_lifted - own.min(0.0),
            high: when_lifted - own.max(0.0),
        };
        let (under, over) = self.overshoot(condition, shift, "the `if`")?;
        let push = Push::of_row(lower, self.range(body), upper);
        let mut sum = self.replace(body, push)?;
        if push == Push::BOTH {
            let miss = self.draft.free_column("miss");
            self.nonpositive_unless("miss_over", Sum::column(miss), over, &lifted);
            self.nonpositive_unless(
                "miss_under",
                Sum::default().plus(miss, -1.0),
                under,
                &lifted,
            );
            sum = sum.plus(miss, -1.0);
        } else {
            if push.down {
                sum.add(-over, &lifted);
                lower = -INFINITY;
            } else if push.up {
                sum.add(under, &lifted);
                upper = INFINITY;
            }
            self.mark_switched(row, &lifted);
        }
        self.draft.set_row(row, lower, sum, upper);
        Ok(())
    }

    /// A binary opens each run of `width` members, and the user's row allows one run.
    fn ordered_set(&mut self, row: u32, width: usize, members: &[Operand]) -> Result<()> {
        let mut runs = Vec::new();
        if members.len() > width {
            runs.extend((width..=members.len()).map(|_| self.draft.binary("open")));
            for (at, &body) in members.iter().enumerate() {
                let covering = &runs[(at + 1).saturating_sub(width)..runs.len().min(at + 1)];
                let zero = Condition {
                    body,
                    lower: 0.0,
                    upper: 0.0,
                };
                self.hold_unless(
                    &zero,
                    &Sum::total(covering.iter().copied()),
                    "member",
                    "the ordered set",
                )?;
            }
        }
        self.draft.set_row(row, -INFINITY, Sum::total(runs), 1.0);
        Ok(())
    }

    pub fn semicontinuous(&mut self) -> Result<()> {
        for &column in &self.logic.semicontinuous {
            let bounds = Range {
                low: self.source.column_lower.at(column as usize),
                high: self.source.column_upper.at(column as usize),
            };
            let sign = if bounds.low > 0.0 { 1.0 } else { -1.0 };
            let least = bounds.times(sign).low;
            if least <= 0.0 {
                continue;
            }
            self.draft.serve(Owner::Column(column));
            let most =
                sign * self.firm_end(Operand::column(column), sign > 0.0, "`semicontinuous`")?;
            let on = self.draft.binary("on");
            let magnitude = Sum::default().plus(column, sign);
            let off =
                self.nonpositive_unless("zero_if_off", magnitude.clone(), most, &Sum::column(on));
            let floor = self
                .draft
                .row("least_if_on", 0.0, magnitude.plus(on, -least), INFINITY);
            self.trail.bounds.extend([(off, column), (floor, column)]);
        }
        Ok(())
    }

    pub fn listed_values(&mut self) {
        for (column, values) in &self.logic.values {
            self.draft.serve(Owner::Column(*column));
            let range = &mut self.ranges[*column as usize];
            *range = range.within(Range::spanning(values.iter().copied()));
            let picks: Vec<_> = values.iter().map(|_| self.draft.binary("pick")).collect();
            let link = picks
                .iter()
                .zip(values)
                .fold(Sum::column(*column), |link, (&pick, value)| {
                    link.plus(pick, -value)
                });
            let link = self.draft.equal("value", link, 0.0);
            self.draft.equal("pick_one", Sum::total(picks), 1.0);
            self.trail.bounds.push((link, *column));
        }
    }
}
