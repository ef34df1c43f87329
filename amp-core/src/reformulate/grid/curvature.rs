//! Whether a solver can gain by putting weight on points that are far apart.

use crate::problem::logic::{Mesh, Shape};
use crate::reformulate::rewriter::Push;

/// Bends below this share of the values are rounding.
const ROUNDING: f64 = 1e-11;
/// The most other points with which each point is compared, beside its neighbours.
const PARTNERS: usize = 128;

/// The pushes under which free weights are sound: down if the function is convex, up if it is concave.
/// The test is exact on one axis. On several it compares chords with the function at their middles.
pub(super) fn withstands(mesh: &Mesh, values: &[f64], function: impl Fn(&[f64]) -> f64) -> Push {
    let mut sound = Push::BOTH;
    let mut compare = |chord: f64, value: f64, size: f64| {
        sound.down &= value <= chord + ROUNDING * size;
        sound.up &= value >= chord - ROUNDING * size;
    };
    let dimension = mesh.columns.len();
    let size = values
        .iter()
        .fold(0.0, |most: f64, value| most.max(value.abs()));
    if let (Shape::Grid(_), 1) = (&mesh.shape, dimension) {
        for (x, y) in mesh.coordinates.windows(3).zip(values.windows(3)) {
            compare(
                y[0] + (y[2] - y[0]) * (x[1] - x[0]) / (x[2] - x[0]),
                y[1],
                size,
            );
        }
        return sound;
    }
    let point = |at: usize| &mesh.coordinates[at * dimension..][..dimension];
    let mut middle = vec![0.0; dimension];
    for offset in offsets(mesh, values.len()) {
        for (left, right) in (offset..values.len()).enumerate() {
            for ((middle, left), right) in middle.iter_mut().zip(point(left)).zip(point(right)) {
                *middle = (left + right) / 2.0;
            }
            compare(
                (values[left] + values[right]) / 2.0,
                function(&middle),
                size,
            );
        }
    }
    sound
}

/// The distances, in the list of points, at which pairs are compared: all of them in a small mesh.
fn offsets(mesh: &Mesh, count: usize) -> Vec<usize> {
    let mut offsets: Vec<usize> = (1..count)
        .step_by(count.div_ceil(PARTNERS).max(1))
        .collect();
    if let Shape::Grid(axes) = &mesh.shape {
        let strides: Vec<usize> = (1..=axes.len())
            .map(|axis| axes[axis..].iter().map(Vec::len).product())
            .collect();
        for (axis, &slow) in strides.iter().enumerate() {
            offsets.push(slow);
            for &fast in &strides[axis + 1..] {
                for (a, b) in [(1, 1), (1, 2), (2, 1), (1, 3), (3, 1), (2, 3), (3, 2)] {
                    offsets.extend([a * slow + b * fast, (a * slow).abs_diff(b * fast)]);
                }
            }
        }
    }
    offsets.sort_unstable();
    offsets.dedup();
    offsets
}

/// Whether the function grows in proportion along every ray.
pub(super) fn is_homogeneous(
    mesh: &Mesh,
    values: &[f64],
    function: impl Fn(&[f64]) -> f64,
) -> bool {
    let size = values
        .iter()
        .fold(0.0, |most: f64, value| most.max(value.abs()));
    mesh.points().zip(values).all(|(ray, value)| {
        [0.5, 3.0].into_iter().all(|length| {
            let point: Vec<f64> = ray.iter().map(|coordinate| length * coordinate).collect();
            (function(&point) - length * value).abs() <= 1e-7 * size
        })
    })
}
