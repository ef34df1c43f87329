//! Lifted cover inequalities: a cover is a set of binary items too heavy to be taken together.

use super::substitution::Knapsack;
use crate::solvers::mip::model::NEAR;

pub(super) fn separate(knapsack: &Knapsack) -> Option<Knapsack> {
    if (knapsack.integers.iter()).any(|item| item.weight < 0.0 && item.range > 1e4) {
        return None;
    }
    let mut cut = knapsack.clone();
    for position in 0..cut.integers.len() {
        if cut.integers[position].weight < 0.0 {
            cut.complement(position);
        }
    }
    let least_excess = 1e-5 * cut.capacity.max(1.0);
    if cut.capacity < least_excess {
        return None;
    }
    let items = &cut.integers;
    let mut candidates: Vec<usize> = (0..items.len())
        .filter(|&k| items[k].range == 1.0 && items[k].level > NEAR)
        .collect();
    let by_load = |k: usize| {
        (
            items[k].level > 1.0 - NEAR,
            items[k].level * items[k].weight,
        )
    };
    let by_level = |k: usize| {
        (
            false,
            items[k].level + 1e-7 * items[k].weight / cut.capacity,
        )
    };
    let orders: [&dyn Fn(usize) -> (bool, f64); 2] = [&by_load, &by_level];
    let mut covers = Vec::new();
    for key in orders {
        candidates.sort_by(|&a, &b| key(b).0.cmp(&key(a).0).then(key(b).1.total_cmp(&key(a).1)));
        let mut excess = -cut.capacity;
        let last = candidates.iter().position(|&k| {
            excess += items[k].weight;
            excess > least_excess
        })?;
        let mut cover = candidates[..=last].to_vec();
        cover.sort_by(|&a, &b| items[b].weight.total_cmp(&items[a].weight).then(a.cmp(&b)));
        covers.push((cover, excess));
    }
    covers.dedup_by(|a, b| a.0 == b.0);
    let mut cuts = Vec::new();
    for (cover, excess) in covers {
        cuts.extend(lift_mixed(&cut, &cover, excess));
        if cut.continuous.is_empty() {
            cuts.push(lift_pure(&cut, &cover));
        }
    }
    cuts.into_iter()
        .max_by(|a, b| a.efficacy().total_cmp(&b.efficacy()))
}

/// The lifting of Letchford and Souli (2019). The cover is in order of falling weight.
fn lift_pure(knapsack: &Knapsack, cover: &[usize]) -> Knapsack {
    let weight = |k: usize| knapsack.integers[k].weight;
    // Capped at this weight, the items of the cover exactly fill the knapsack.
    let mut cap = knapsack.capacity / cover.len() as f64;
    let mut left = knapsack.capacity;
    for heavier in (1..cover.len()).rev() {
        if weight(cover[heavier]) > cap {
            break;
        }
        left -= weight(cover[heavier]);
        cap = left / heavier as f64;
    }
    let sums = running_sums(cover.iter().map(|&k| weight(k).min(cap)));
    let margin = NEAR * knapsack.capacity.max(1.0);
    let mut cut = knapsack.clone();
    for item in &mut cut.integers {
        item.weight = sums.partition_point(|sum| item.weight > sum + margin) as f64;
    }
    for &k in cover {
        cut.integers[k].weight = cut.integers[k].weight.max(1.0);
    }
    cut.capacity = (cover.len() - 1) as f64;
    cut
}

/// The lifting of Marchand and Wolsey (1999), which allows continuous items.
fn lift_mixed(knapsack: &Knapsack, cover: &[usize], excess: f64) -> Option<Knapsack> {
    let weights = cover.iter().map(|&k| knapsack.integers[k].weight);
    let sums = running_sums(weights.take_while(|&weight| weight > excess));
    let last = sums.len().checked_sub(1)?;
    let mut cut = knapsack.clone();
    for item in &mut cut.integers {
        let step = sums.partition_point(|&sum| sum < item.weight).min(last);
        item.weight = step as f64 * excess + (item.weight - sums[step] + excess).max(0.0);
    }
    cut.capacity = -excess;
    for &k in cover {
        cut.integers[k].weight = knapsack.integers[k].weight.min(excess);
        cut.capacity += cut.integers[k].weight;
    }
    Some(cut)
}

fn running_sums(weights: impl Iterator<Item = f64>) -> Vec<f64> {
    let add = |sum: &mut f64, weight| {
        *sum += weight;
        Some(*sum)
    };
    weights.scan(0.0, add).collect()
}
