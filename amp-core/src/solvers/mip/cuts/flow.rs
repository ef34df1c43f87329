//! Flow cover inequalities, lifted by rounding (Louveaux and Wolsey, 2003).
//!
//! A sum of rows is read as one node of a network, whose arcs carry flow only when a binary opens
//! them. A cover is a set of open arcs whose capacities would overfill the node. Each arc outside it
//! may enter the cut by its flow or by its binary, and here takes whichever cuts deeper, which the
//! nearest bound does not tell.

use super::Separator;
use super::rounding::MirFunction;
use super::substitution::{Item, Knapsack};
use crate::solvers::mip::model::NEAR;

/// `0 <= flow <= capacity * switch`. The weight of the flow is its coefficient in the row.
struct Arc {
    flow: Item,
    switch: Item,
    /// The term of the flow at full capacity.
    load: f64,
    in_cover: bool,
}

impl Arc {
    /// The weights of the flow and the switch in the cut, and a constant.
    fn terms(&self, rounding: &MirFunction) -> [f64; 3] {
        let (flow, load) = (
            rounding.continuous(self.flow.weight),
            rounding.continuous(self.load),
        );
        // Measured from its variable bound, a positive term leaves a slack that must be kept.
        let (kept_flow, kept_load) = if load > 0.0 { (flow, load) } else { (0.0, 0.0) };
        if self.in_cover {
            let closing = rounding.integer(-self.load);
            return [kept_flow, -closing - kept_load, closing];
        }
        let by_switch = [kept_flow, rounding.integer(self.load) - kept_load, 0.0];
        let by_flow = [flow.min(0.0), 0.0, 0.0];
        if self.value(by_switch) > self.value(by_flow) + 1e-9 {
            by_switch
        } else {
            by_flow
        }
    }

    fn value(&self, [flow, switch, constant]: [f64; 3]) -> f64 {
        flow * self.flow.level + switch * self.switch.level + constant
    }
}

impl Separator<'_> {
    /// A flow cover for `sign * equation <= 0`.
    pub(super) fn flow_cover(&self, equation: &[(usize, f64)], sign: f64) -> Option<Knapsack> {
        let mut cut = Knapsack::default();
        let mut arcs = Vec::new();
        for &(k, a) in equation {
            if let Some((switch, capacity)) = self.switch_of(k) {
                let (flow, switch) = (self.measured(k, sign * a, 0), self.measured(switch, 0.0, 0));
                cut.capacity -= flow.shift();
                let in_cover = switch.level > 1.0 - NEAR && flow.level > capacity / 2.0;
                arcs.push(Arc {
                    flow,
                    switch,
                    load: flow.weight * capacity,
                    in_cover,
                });
            } else {
                let item = self.measured(k, sign * a, self.variables[k].nearer_side(sign * a));
                cut.capacity -= item.shift();
                cut.continuous
                    .extend((item.weight < 0.0 && item.range > 0.0).then_some(item));
            }
        }
        if !cut.capacity.is_finite()
            || arcs
                .iter()
                .all(|arc| self.variables[arc.flow.variable].integer)
        {
            return None;
        }
        let excess = choose_cover(&mut arcs, cut.capacity)?;
        let slack: f64 = cut
            .continuous
            .iter()
            .map(|item| item.weight * item.level)
            .sum();
        let loads = arcs
            .iter()
            .filter(|arc| arc.switch.level > NEAR)
            .map(|arc| arc.load.abs());
        let mut divisors: Vec<f64> = loads.filter(|&load| load > excess * (1.0 + NEAR)).collect();
        divisors.sort_by(|a, b| b.total_cmp(a));
        divisors.dedup();
        divisors.truncate(4);
        divisors.push(
            arcs.iter()
                .fold(2.0 * excess, |most, arc| most.max(arc.load.abs())),
        );
        let violation = |divisor: f64| {
            let rounding = MirFunction::of_excess(excess, divisor)?;
            let sum: f64 = arcs.iter().map(|arc| arc.value(arc.terms(&rounding))).sum();
            Some((sum + rounding.continuous(slack) + 1.0, rounding))
        };
        let (violation, rounding) = divisors
            .into_iter()
            .filter_map(violation)
            .max_by(|a, b| a.0.total_cmp(&b.0))?;
        if violation < 1e-4 {
            return None;
        }
        cut.capacity = -1.0;
        for item in &mut cut.continuous {
            item.weight = rounding.continuous(item.weight);
        }
        for mut arc in arcs {
            let [flow, switch, constant] = arc.terms(&rounding);
            (arc.flow.weight, arc.switch.weight) = (flow, switch);
            cut.capacity -= constant;
            if arc.flow.variable == arc.switch.variable {
                arc.switch.weight += flow;
            } else {
                cut.continuous.push(arc.flow);
            }
            cut.integers.push(arc.switch);
        }
        Some(cut)
    }
}

/// Decides the half-open arcs so that the cover overfills the node by little, and returns by how much.
fn choose_cover(arcs: &mut [Arc], capacity: f64) -> Option<f64> {
    let mut excess = -capacity;
    let mut undecided = Vec::new();
    for arc in arcs {
        let half_open = NEAR < arc.switch.level && arc.switch.level < 1.0 - NEAR;
        arc.in_cover |= half_open && arc.load > 0.0;
        excess += if arc.in_cover { arc.load } else { 0.0 };
        undecided.extend(half_open.then_some(arc));
    }
    let activity = 1e-5 * capacity.abs().max(1.0);
    if undecided.is_empty() || excess < activity {
        return None;
    }
    let regret = |arc: &Arc| (f64::from(arc.in_cover) - arc.switch.level).abs() / arc.load.abs();
    undecided.sort_by(|a, b| regret(b).total_cmp(&regret(a)));
    for arc in undecided {
        if excess - arc.load.abs() >= activity {
            excess -= arc.load.abs();
            arc.in_cover = !arc.in_cover;
        }
    }
    Some(excess)
}
