//! Refining a grid axis by axis: the intervals beside the solution are halved.

use super::View;
use crate::problem::logic::Mesh;
use crate::reformulate::grid::{column_names, report};
use crate::{Error, Result};

/// The added points that stay on each side of the solution.
const WINDOW: usize = 2;
/// How many times its own span a grid may grow.
const GROWTH: f64 = 1e6;

pub(super) fn span(axis: &[f64]) -> f64 {
    axis[axis.len() - 1] - axis[0]
}

impl View<'_> {
    /// The next grid, and whether this one is fine enough.
    pub fn halve(&self, axes: &[Vec<f64>], originals: &[Vec<f64>]) -> Result<(Mesh, bool)> {
        let (here, mut settled, mut refined) = (self.here(), true, Vec::new());
        for (index, (axis, original)) in axes.iter().zip(originals).enumerate() {
            let distance = |at: usize| (axis[at] - here[index]).abs();
            let nearest = (0..axis.len())
                .min_by(|&a, &b| distance(a).total_cmp(&distance(b)))
                .expect("an axis has points");
            let around = |reach: usize| {
                &axis[nearest.saturating_sub(reach)..axis.len().min(nearest + reach + 1)]
            };
            let fine = self.spacing * here[index].abs().max(1.0) / 2.0;
            let mut points: Vec<f64> = around(1)
                .windows(2)
                .filter(|pair| pair[1] - pair[0] > fine)
                .map(|pair| (pair[0] + pair[1]) / 2.0)
                .collect();
            let beyond = self.beyond(index, axis, nearest);
            settled &= points.is_empty() && beyond.is_none();
            points.extend(beyond.filter(|_| span(axis) <= GROWTH * span(original)));
            points.extend(
                original
                    .iter()
                    .chain(around(WINDOW))
                    .copied()
                    .chain(self.in_use().map(|point| point[index])),
            );
            points.sort_by(f64::total_cmp);
            points.dedup();
            refined.push(points);
        }
        let mesh = Mesh::crossed(self.mesh.columns.clone(), refined).ok_or_else(|| {
            let names = column_names(&self.rewritten.source, &self.mesh.columns).join(", ");
            Error::Unsupported(format!("the grid of {names} has too many variables to refine. Give part of the term a variable of its own, or solve the model without grids"))
        })?;
        Ok((mesh, settled))
    }

    /// A point past the end of an axis at which the solution stands, as far as the variable's bounds
    /// and the functions' domain allow.
    fn beyond(&self, index: usize, axis: &[f64], nearest: usize) -> Option<f64> {
        let (source, column, end) = (
            &self.rewritten.source,
            self.mesh.columns[index] as usize,
            axis[nearest],
        );
        let direction = if nearest == 0 { -1.0 } else { 1.0 };
        let at_end = (nearest == 0 || nearest + 1 == axis.len())
            && report::on_edge(self.rewritten, self.mesh, &self.answer.column_levels)
                .contains(&(column as u32));
        if !at_end {
            return None;
        }
        let candidates = (1..16).map(|halvings| {
            (end + direction * span(axis) / f64::from(1 << halvings)).clamp(
                source.column_lower.at(column).min(end),
                source.column_upper.at(column).max(end),
            )
        });
        candidates
            .filter(|&candidate| candidate != end)
            .find(|&candidate| {
                self.mesh
                    .points()
                    .filter(|point| point[index] == end)
                    .all(|point| {
                        let mut point = point.to_vec();
                        point[index] = candidate;
                        self.is_defined(&point)
                    })
            })
    }
}
