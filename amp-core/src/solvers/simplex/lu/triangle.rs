//! Solving with a triangular factor. Rows and columns both go by the row of their pivot.

use super::pool::Pool;
use crate::solvers::simplex::sparse::{TINY, Vector, scatter};

/// The scratch of the search for the places that a solve will fill.
#[derive(Clone, Debug, Default)]
pub(super) struct Reach {
    seen: Vec<bool>,
    stack: Vec<(u32, u32)>,
    found: Vec<u32>,
}

impl Reach {
    pub fn resize(&mut self, len: usize) {
        self.seen.resize(len, false);
    }

    /// Solves in time proportional to the entries touched (Gilbert and Peierls, 1988). `pivots` is
    /// empty for a unit diagonal.
    pub fn solve(&mut self, lines: &Pool, pivots: &[f64], vector: &mut Vector) {
        self.found.clear();
        for &root in &vector.places {
            if std::mem::replace(&mut self.seen[root as usize], true) {
                continue;
            }
            let (mut node, mut next) = (root, 0);
            loop {
                let children = &lines.line(node as usize).0[next as usize..];
                if let Some(step) = children
                    .iter()
                    .position(|&child| !self.seen[child as usize])
                {
                    self.stack.push((node, next + step as u32 + 1));
                    (node, next) = (children[step], 0);
                    self.seen[node as usize] = true;
                } else {
                    self.found.push(node);
                    let Some(parent) = self.stack.pop() else {
                        break;
                    };
                    (node, next) = parent;
                }
            }
        }
        self.found
            .iter()
            .for_each(|&node| self.seen[node as usize] = false);
        sweep(lines, pivots, self.found.iter().rev(), vector);
    }
}

/// Solves by visiting the pivots in `order`, and lists those that are not zero. A place past the
/// end marks a pivot that an update has moved.
#[inline]
pub(super) fn sweep<'a>(
    lines: &Pool,
    pivots: &[f64],
    order: impl Iterator<Item = &'a u32>,
    vector: &mut Vector,
) {
    let (values, places) = (&mut vector.values[..], &mut vector.places);
    places.clear();
    for &place in order {
        let Some(value) = values.get_mut(place as usize) else {
            continue;
        };
        if value.abs() > TINY {
            if let Some(pivot) = pivots.get(place as usize) {
                *value /= pivot;
            }
            let multiple = -*value;
            places.push(place);
            scatter(values, lines.line(place as usize), multiple);
        } else {
            *value = 0.0;
        }
    }
}
