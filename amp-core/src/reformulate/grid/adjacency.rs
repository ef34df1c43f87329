//! Binaries that keep a grid's weights on neighbouring points: one per bit of a Gray code of the
//! intervals (Vielma and Nemhauser's logarithmic formulation).

use super::meshes::positions;
use crate::problem::logic::{Owner, Shape};
use crate::reformulate::draft::Sum;
use crate::reformulate::rewriter::Rewriter;

impl Rewriter<'_> {
    pub fn keep_weights_adjacent(&mut self) {
        for index in 0..self.trail.meshes.len() {
            let mesh = &self.trail.meshes[index];
            let (true, Shape::Grid(axes)) = (mesh.bent, &mesh.shape) else {
                continue;
            };
            let places: Vec<Vec<usize>> = (0..mesh.points().len())
                .map(|point| positions(axes, point).collect())
                .collect();
            let (first, lengths) = (
                mesh.first_weight,
                axes.iter().map(Vec::len).collect::<Vec<_>>(),
            );
            self.draft.serve(Owner::Mesh(index as u32));
            for axis in 0..lengths.len() {
                self.two_neighbouring_ranks(
                    first,
                    places.iter().map(|place| place[axis]).collect(),
                );
                // Neighbouring diagonals as well cut each cell into simplices, on which the weights are unique.
                for other in 0..axis {
                    self.two_neighbouring_ranks(
                        first,
                        places
                            .iter()
                            .map(|place| place[axis] + lengths[other] - 1 - place[other])
                            .collect(),
                    );
                }
            }
        }
    }

    /// Allows weight only on points whose ranks are two consecutive numbers.
    fn two_neighbouring_ranks(&mut self, first_weight: u32, ranks: Vec<usize>) {
        let intervals = ranks.iter().copied().max().unwrap_or(0);
        for bit in 0..intervals.next_power_of_two().trailing_zeros() {
            let code = |interval: usize| (interval ^ (interval >> 1)) >> bit & 1;
            let needing = |value: usize| {
                let weights = (first_weight..).zip(&ranks);
                Sum::total(
                    weights
                        .filter(|&(_, &rank)| {
                            code(rank.saturating_sub(1)) == value
                                && code(rank.min(intervals - 1)) == value
                        })
                        .map(|(weight, _)| weight),
                )
            };
            let binary = self.draft.binary("interval_bit");
            let row = self.nonpositive_unless("adjacent", needing(1), 1.0, &Sum::column(binary));
            self.nonpositive_unless(
                "adjacent",
                needing(0),
                1.0,
                &Sum::column(binary).complement(),
            );
            self.trail.adjacency.push((binary, row));
        }
    }
}
