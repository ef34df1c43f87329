//! Functions replaced by their interpolation on grids, rays and steps.

mod adjacency;
mod curvature;
mod meshes;
mod refine;
mod report;

pub(crate) use refine::refine;
pub use report::{Approximation, FunctionValue, Grid, GridPoint};

use super::draft::Sum;
use super::rewriter::{Push, Rewriter, place};
use crate::problem::expression::Term;
use crate::problem::logic::{Interpolated, Mesh, Owner, Rewritten, Shape, Trail};
use crate::solvers::Answer;
use crate::{Error, Problem, Result, text};

/// The level of each column at a point of a mesh. A column outside the mesh is a fixed one.
fn level_at<'a>(source: &'a Problem, mesh: &'a Mesh, point: &'a [f64]) -> impl Fn(u32) -> f64 + 'a {
    move |column| match mesh.columns.binary_search(&column) {
        Ok(axis) => point[axis],
        Err(_) => source.column_lower.at(column as usize),
    }
}

fn column_names(source: &Problem, columns: &[u32]) -> Vec<String> {
    columns
        .iter()
        .map(|&column| source.column_names.name(column as usize))
        .collect()
}

impl Rewriter<'_> {
    pub fn level_at<'b>(&'b self, mesh: &'b Mesh, point: &'b [f64]) -> impl Fn(u32) -> f64 + 'b {
        level_at(self.source, mesh, point)
    }

    /// The sum of some terms as their values at the points of a mesh, times the weights.
    pub fn interpolate(&mut self, index: usize, terms: Vec<Term>, push: Push) -> Result<Sum> {
        let (mesh, source, arena) = (&self.trail.meshes[index], self.source, self.arena);
        let function = |point: &[f64]| arena.terms_value(&terms, &level_at(source, mesh, point));
        let what = || {
            format!(
                "the function of {}",
                column_names(source, &mesh.columns).join(", ")
            )
        };
        let values: Vec<f64> = mesh.points().map(function).collect();
        if let Some((point, _)) = mesh
            .points()
            .zip(&values)
            .find(|(_, value)| !value.is_finite())
        {
            let at: Vec<_> = point
                .iter()
                .map(|&coordinate| text::number(coordinate))
                .collect();
            return Err(Error::Invalid(format!(
                "{} is undefined at the grid point {}. Keep the grid where the function is finite",
                self.place(&what()),
                at.join(", ")
            )));
        }
        if mesh.shape == Shape::Rays && !curvature::is_homogeneous(mesh, &values, function) {
            return Err(Error::Invalid(format!(
                "{} is not homogeneous of degree one, so `rays` alone cannot stand for it. Add `steps`, or use a `grid`",
                self.place(&what())
            )));
        }
        let sound = curvature::withstands(mesh, &values, function);
        let mut presumed_push = None;
        if push.down && !sound.down || push.up && !sound.up {
            let what = what();
            if let Shape::Grid(_) = mesh.shape {
                let remedy = if push == Push::BOTH && sound != Push::default() {
                    ", or write the equation as an inequality"
                } else {
                    ""
                };
                self.allow_binaries(&what, remedy)?;
                self.trail.meshes[index].bent = true;
            } else if push == Push::BOTH && sound != Push::default() {
                presumed_push = Some(if sound.up { 1.0 } else { -1.0 });
            } else {
                return Err(Error::Unsupported(wrong_side(&self.place(&what))));
            }
        }
        let mesh = &mut self.trail.meshes[index];
        mesh.functions.push(Interpolated {
            owner: self.draft.owner(),
            terms,
            presumed_push,
        });
        Ok(Sum {
            entries: (mesh.first_weight..).zip(values).collect(),
            ..Sum::default()
        })
    }
}

fn wrong_side(place: &str) -> String {
    format!(
        "{place} is not on its convex side, so mixing its rays would misstate it. Give its variables a `grid` instead, on which neighbouring points are enforced"
    )
}

/// Where a variable stands at a bound that is also the end of its grid, the weights may take the
/// bound's marginal. This gives it back, as far as the other points allow.
pub(crate) fn price_bounds(problem: &Problem, trail: &Trail, answer: &mut Answer) {
    for mesh in &trail.meshes {
        let Some(convexity) = mesh.convexity else {
            continue;
        };
        let first_link = convexity as usize - mesh.columns.len();
        for (axis, column) in mesh
            .columns
            .iter()
            .map(|&column| column as usize)
            .enumerate()
        {
            let level = answer.column_levels[column];
            let distances = || mesh.points().map(|point| point[axis] - level);
            let at_bound = level == problem.column_lower.at(column)
                && distances().all(|distance| distance >= 0.0)
                || level == problem.column_upper.at(column)
                    && distances().all(|distance| distance <= 0.0);
            if !at_bound {
                continue;
            }
            let marginals = &mut answer.column_marginals[mesh.weights()];
            let slopes = distances()
                .zip(&*marginals)
                .filter(|(distance, _)| *distance != 0.0)
                .map(|(distance, marginal)| marginal / distance);
            let slope = slopes
                .min_by(|left, right| left.abs().total_cmp(&right.abs()))
                .unwrap_or(0.0);
            marginals
                .iter_mut()
                .zip(distances())
                .for_each(|(marginal, distance)| *marginal -= slope * distance);
            answer.column_marginals[column] += slope;
            answer.row_marginals[first_link + axis] += slope;
            answer.row_marginals[convexity as usize] -= slope * level;
        }
    }
}

/// Refuses an answer that gains by mixing the rays of a function in an equality.
pub(crate) fn check_presumptions(rewritten: &Rewritten, answer: &Answer) -> Result<()> {
    let source = &rewritten.source;
    for mesh in &rewritten.trail.meshes {
        for function in &mesh.functions {
            let Some(presumed) = function.presumed_push else {
                continue;
            };
            // A larger function acts as a smaller right-hand side.
            let as_presumed = match function.owner {
                Owner::Row(row) if is_plain_term(source, row, &function.terms) => {
                    presumed * source.sense.sign() * answer.row_marginals[row as usize] >= -1e-9
                }
                _ => {
                    let exact = report::exact(rewritten, function, &answer.column_levels);
                    (report::interpolated(rewritten, mesh, function, &answer.column_levels) - exact)
                        .abs()
                        <= 1e-6 * exact.abs().max(1.0)
                }
            };
            if !as_presumed {
                let what = format!(
                    "the function of {}",
                    column_names(source, &mesh.columns).join(", ")
                );
                return Err(Error::Unsupported(wrong_side(&place(
                    source,
                    Vec::new(),
                    function.owner,
                    &what,
                ))));
            }
        }
    }
    Ok(())
}

/// Whether the terms stand in the row itself, not inside another function.
fn is_plain_term(source: &Problem, row: u32, terms: &[Term]) -> bool {
    source
        .expressions
        .as_ref()
        .is_some_and(|arena| arena.row(row as usize).contains(&terms[0]))
}
