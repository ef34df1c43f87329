//! Refining a convex function of several variables: a star of points follows the solution, and
//! shrinks whenever the solution stays well inside it.

use super::halve::span;
use super::{FINEST, View};
use crate::problem::logic::{Mesh, Shape};

const LARGEST_RADIUS: f64 = 0.5;
/// The relative step of the differences that estimate curvature.
const DIFFERENCE: f64 = 1e-3;

pub(super) struct Star {
    centre: Vec<f64>,
    /// The length that counts as 1 on each axis.
    scales: Vec<f64>,
    radius: f64,
}

impl Star {
    /// The star around a solution, after the `last` one.
    pub fn around(view: &View<'_>, original: &Mesh, last: Option<&Star>) -> Self {
        let mut centre = view.here();
        let scales: Vec<f64> = if let Shape::Grid(axes) = &original.shape {
            centre
                .iter()
                .zip(axes)
                .map(|(level, axis)| level.abs().max(span(axis).clamp(FINEST, 1.0)))
                .collect()
        } else {
            if centre.iter().all(|&level| level == 0.0) {
                centre = view.nearest_to_paying().unwrap_or(centre);
            }
            let largest = centre
                .iter()
                .fold(FINEST, |most, level| most.max(level.abs()));
            centre
                .iter()
                .map(|level| level.abs().max(1e-3 * largest))
                .collect()
        };
        let radius = last.map_or(LARGEST_RADIUS, |last| {
            let steps = centre.iter().zip(&last.centre).zip(&last.scales);
            let moved: f64 = steps
                .map(|((now, before), scale)| (now - before).abs() / scale)
                .sum();
            let factor = if moved > 0.6 * last.radius { 1.6 } else { 0.5 };
            (factor * last.radius).clamp(FINEST / 8.0, LARGEST_RADIUS)
        });
        Star {
            centre,
            scales,
            radius,
        }
    }

    /// The next mesh, and whether the present one is fine enough.
    pub fn mesh(&self, view: &View<'_>, original: &Mesh) -> (Mesh, bool) {
        let (source, columns) = (&view.rewritten.source, &original.columns);
        let mut added: Vec<Vec<f64>> = view.in_use().map(<[f64]>::to_vec).collect();
        added.push(self.centre.clone());
        for direction in self.directions(view) {
            for length in [-self.radius, self.radius] {
                let mut point = self.step(direction.iter().map(|share| length * share));
                for ((coordinate, &column), &centre) in
                    point.iter_mut().zip(columns).zip(&self.centre)
                {
                    let column = column as usize;
                    *coordinate = coordinate.clamp(
                        source.column_lower.at(column).min(centre),
                        source.column_upper.at(column).max(centre),
                    );
                }
                added.push(point);
            }
        }
        let mut coordinates = original.coordinates.clone();
        for point in added {
            if view.is_defined(&point)
                && coordinates.chunks(point.len()).all(|known| known != point)
            {
                coordinates.extend(point);
            }
        }
        let shape = if original.shape == Shape::Rays {
            Shape::Rays
        } else {
            Shape::Steps
        };
        (
            Mesh::listed(columns.clone(), shape, coordinates),
            self.radius <= view.spacing / 8.0,
        )
    }

    fn step(&self, shares: impl Iterator<Item = f64>) -> Vec<f64> {
        self.centre
            .iter()
            .zip(&self.scales)
            .zip(shares)
            .map(|((centre, scale), share)| centre + scale * share)
            .collect()
    }

    /// The axes, and directions conjugate to them in the functions' curvature, which run along a
    /// valley that the axes would only zigzag down.
    fn directions(&self, view: &View<'_>) -> Vec<Vec<f64>> {
        let dimension = self.centre.len();
        let mut axes: Vec<Vec<f64>> = (0..dimension)
            .map(|axis| {
                (0..dimension)
                    .map(|other| f64::from(axis == other))
                    .collect()
            })
            .collect();
        let mut conjugates = Vec::new();
        for function in &view.mesh.functions {
            let bend = |u: &[f64], v: &[f64]| {
                let at = |a: f64, b: f64| {
                    view.value(
                        function,
                        &self.step(u.iter().zip(v).map(|(u, v)| DIFFERENCE * (a * u + b * v))),
                    )
                };
                at(1.0, 1.0) - at(1.0, -1.0) - at(-1.0, 1.0) + at(-1.0, -1.0)
            };
            let first = conjugates.len();
            for axis in &axes {
                let mut direction = axis.clone();
                for earlier in &conjugates[first..] {
                    let earlier: &Vec<f64> = earlier;
                    let share = bend(axis, earlier) / bend(earlier, earlier);
                    if share.is_finite() {
                        direction
                            .iter_mut()
                            .zip(earlier)
                            .for_each(|(part, earlier)| *part -= share * earlier);
                    }
                }
                let length: f64 = direction.iter().map(|part| part.abs()).sum();
                conjugates.push(direction.iter().map(|part| part / length).collect());
            }
        }
        axes.extend(conjugates);
        axes
    }
}

impl View<'_> {
    /// Where nothing is in use, the point that loses least for its size.
    fn nearest_to_paying(&self) -> Option<Vec<f64>> {
        let points = self
            .mesh
            .points()
            .zip(&self.answer.column_marginals[self.mesh.weights()]);
        let losses = points.map(|(point, marginal)| {
            (
                point,
                marginal.abs() / point.iter().map(|part| part.abs()).sum::<f64>(),
            )
        });
        let best = losses
            .filter(|(_, loss)| loss.is_finite())
            .min_by(|left, right| left.1.total_cmp(&right.1));
        best.map(|(point, _)| point.to_vec())
    }
}
