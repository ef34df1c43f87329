//! Binaries that keep a grid's weights on neighbouring points: one per bit of a Gray code of the
//! intervals (Vielma and Nemhauser's logarithmic formulation).

use super::meshes::positions;
use crate::problem::logic::{Owner, Shape, Trail};
use crate::reformulate::draft::Sum;
use crate::reformulate::rewriter::Rewriter;
use crate::solvers::{Answer, Outcome};
use crate::{Options, Problem, Result, nonlinear};

/// A weight that counts as zero.
const NEGLIGIBLE: f64 = 1e-9;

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

/// The optimum without the adjacency rows, if its weights are adjacent anyway. That spares the
/// search, and keeps the LP's marginals, in the common case of an equality that is pushed one way.
pub(in crate::reformulate) fn solve_without_adjacency(
    problem: &Problem,
    trail: &Trail,
    options: &Options,
) -> Result<Option<Box<Answer>>> {
    if trail.adjacency.is_empty()
        || problem.integers.len() != trail.adjacency.len()
        || problem.expressions.is_some()
    {
        return Ok(None);
    }
    let mut relaxed = problem.clone();
    relaxed.integers.clear();
    for &(binary, row) in &trail.adjacency {
        relaxed.column_upper[binary as usize] = 0.0;
        relaxed.row_upper[row as usize..][..2].fill(f64::INFINITY);
    }
    let Outcome::Solved(mut answer) = nonlinear::solve(&relaxed, options)? else {
        return Ok(None);
    };
    for &(binary, row) in &trail.adjacency {
        let sides = &mut answer.row_levels[row as usize..][..2];
        if sides[0] > NEGLIGIBLE {
            if sides[1] > NEGLIGIBLE {
                return Ok(None);
            }
            (sides[0], sides[1]) = (sides[0] - 1.0, sides[1] + 1.0);
            answer.column_levels[binary as usize] = 1.0;
        }
    }
    answer.bound = (answer.status == crate::Status::Optimal).then_some(answer.objective);
    answer.basis = None;
    Ok(Some(answer))
}
