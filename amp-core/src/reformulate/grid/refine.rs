//! Solving again and again on points that close in on the solution.
//!
//! A grid's intervals are halved beside the solution. Rays and steps get a star of points around
//! it, which shrinks once the solution stays inside. The model's own points and those in the basis
//! always stay, so each LP starts from the last one's optimum.

use std::sync::Arc;
use std::time::Instant;

use super::{level_at, report};
use crate::error::Limit;
use crate::problem::logic::{Mesh, Rewritten, Shape};
use crate::solvers::{Answer, Basis, BasisStatus};
use crate::{Error, Options, Problem, Result, Solution, Status, nonlinear};

const MOST_ROUNDS: usize = 200;
/// The added points that stay on each side of the solution.
const WINDOW: usize = 2;
/// Neighbouring points differ in objective by the square of their distance, so finer ones drown in rounding.
const FINEST: f64 = 1e-7;
/// How many times its own span a grid may grow.
const GROWTH: f64 = 1e6;

/// Refines until the points beside the solution, and the functions' errors, are within `tolerance`,
/// relative to the value or to 1 if that is larger.
pub(crate) fn refine(
    problem: &Arc<Problem>,
    tolerance: f64,
    options: &Options,
    solve: impl Fn(Arc<Problem>, &Options) -> Result<Solution>,
) -> Result<Solution> {
    if !(FINEST..f64::INFINITY).contains(&tolerance) {
        return Err(Error::Invalid(format!(
            "the tolerance of a refinement must be finite and at least {FINEST:e}, not {tolerance}"
        )));
    }
    let Some(first) = problem
        .rewritten
        .as_deref()
        .filter(|rewritten| !rewritten.trail.meshes.is_empty())
    else {
        return Err(Error::Invalid(format!(
            "{} has no function on a grid to refine. Give its variables a `grid`, or call `solve`",
            problem.name
        )));
    };
    let started = Instant::now();
    let mut solution = solve(problem.clone(), options)?;
    let mut fine = options.inner();
    fine.optimality_tolerance = fine.optimality_tolerance.min(1e-11);
    fine.feasibility_tolerance = fine.feasibility_tolerance.min(1e-10);
    fine.integer_tolerance = fine.integer_tolerance.min(1e-9);
    fine.gap = fine.gap.min(1e-11);
    let mut refiners: Vec<_> = first
        .trail
        .meshes
        .iter()
        .map(|original| Refiner {
            original,
            tolerance,
            star: None,
        })
        .collect();
    let (mut iterations, mut stop) = (solution.iterations(), Some(Limit::Iterations));
    for _ in 0..MOST_ROUNDS {
        let current = solution
            .problem
            .rewritten
            .as_deref()
            .expect("a problem on grids was rewritten");
        if let Status::Feasible(limit) = solution.status() {
            stop = Some(limit);
            break;
        }
        let steps = refiners
            .iter_mut()
            .zip(&current.trail.meshes)
            .map(|(refiner, mesh)| refiner.step(current, mesh, &solution.answer));
        let (meshes, settled): (Vec<Mesh>, Vec<bool>) = steps.collect::<Result<_>>()?;
        if settled.iter().all(|&settled| settled) {
            stop = None;
            break;
        }
        let mut next = crate::reformulate::rewritten(
            first.source.clone(),
            first.logic.clone(),
            first.class,
            Some(meshes),
        )?;
        nonlinear::extract_quadratic(&mut next)?;
        fine.basis = carry_basis(&solution, &next).map(Arc::new);
        match solve(Arc::new(next), &fine.clone().remaining(started)) {
            Err(Error::Limit(limit)) => {
                stop = Some(limit);
                break;
            }
            next => solution = next?,
        }
        iterations += solution.iterations();
    }
    solution.answer.iterations = iterations;
    // With bends or integers, a better point may hide between the points that were not refined.
    if let Some(limit) = stop {
        solution.answer.status = Status::Feasible(limit);
    } else if !solution.problem.integers.is_empty() {
        (solution.answer.status, solution.answer.bound) = (Status::LocallyOptimal, None);
    }
    Ok(solution)
}

struct Refiner<'a> {
    original: &'a Mesh,
    tolerance: f64,
    /// The centre of the last star, and its radius relative to the centre.
    star: Option<(Vec<f64>, f64)>,
}

impl Refiner<'_> {
    /// The next mesh, and whether the present one is fine enough.
    fn step(
        &mut self,
        rewritten: &Rewritten,
        mesh: &Mesh,
        answer: &Answer,
    ) -> Result<(Mesh, bool)> {
        let levels = &answer.column_levels;
        let accurate = mesh.functions.iter().all(|function| {
            let exact = report::exact(rewritten, function, levels);
            (report::interpolated(rewritten, mesh, function, levels) - exact).abs()
                <= self.tolerance * exact.abs().max(1.0)
        });
        let view = View {
            rewritten,
            mesh,
            answer,
            spacing: if accurate {
                self.tolerance
            } else {
                FINEST * FINEST
            },
        };
        let (next, settled) = match (&mesh.shape, &self.original.shape) {
            (Shape::Grid(axes), Shape::Grid(originals)) => view.halve(axes, originals)?,
            _ => self.move_star(&view),
        };
        Ok((next, settled && accurate))
    }

    fn move_star(&mut self, view: &View<'_>) -> (Mesh, bool) {
        let (mesh, answer) = (view.mesh, view.answer);
        let mut centre = view.here();
        if centre.iter().all(|&level| level == 0.0) {
            // Nothing is in use, so look around the point that comes nearest to paying.
            let norm = |point: &[f64]| point.iter().map(|coordinate| coordinate.abs()).sum::<f64>();
            let losses = mesh
                .points()
                .zip(&answer.column_marginals[mesh.weights()])
                .filter(|(point, _)| norm(point) > 0.0);
            let best =
                losses.min_by(|a, b| (a.1.abs() / norm(a.0)).total_cmp(&(b.1.abs() / norm(b.0))));
            centre = best.map_or(centre, |(point, _)| point.to_vec());
        }
        let largest = centre
            .iter()
            .fold(0.0, |most: f64, level| most.max(level.abs()));
        let scale = |level: f64| level.abs().max(1e-3 * largest);
        let radius = self.star.take().map_or(0.5, |(last, radius)| {
            let moved = centre
                .iter()
                .zip(&last)
                .any(|(&now, last)| (now - last).abs() > 0.75 * radius * scale(*last));
            if moved {
                (1.5 * radius).min(0.5)
            } else {
                (radius / 2.0).max(FINEST / 8.0)
            }
        });
        let mut points: Vec<Vec<f64>> = self
            .original
            .points()
            .chain(view.in_use())
            .map(<[f64]>::to_vec)
            .collect();
        points.push(centre.clone());
        for axis in 0..centre.len() {
            for direction in [-1.0, 1.0] {
                let mut point = centre.clone();
                point[axis] += direction * radius * scale(centre[axis]);
                points.push(point);
            }
        }
        let mut coordinates = Vec::new();
        for (at, point) in points.iter().enumerate() {
            if !points[..at].contains(point) && view.is_defined(point) {
                coordinates.extend(point);
            }
        }
        self.star = Some((centre, radius));
        (
            Mesh::listed(mesh.columns.clone(), mesh.shape.clone(), coordinates),
            radius <= view.spacing / 4.0,
        )
    }
}

/// One mesh at one solution.
struct View<'a> {
    rewritten: &'a Rewritten,
    mesh: &'a Mesh,
    answer: &'a Answer,
    /// The relative distance between points that is fine enough.
    spacing: f64,
}

impl View<'_> {
    fn here(&self) -> Vec<f64> {
        self.mesh
            .columns
            .iter()
            .map(|&column| self.answer.column_levels[column as usize])
            .collect()
    }

    /// The points that have weight or are in the basis.
    fn in_use(&self) -> impl Iterator<Item = &[f64]> {
        let is_basic = |weight: usize| {
            self.answer
                .basis
                .as_ref()
                .is_some_and(|basis| basis.columns[weight] == BasisStatus::Basic)
        };
        let points = self.mesh.points().zip(self.mesh.weights());
        points
            .filter(move |&(_, weight)| self.answer.column_levels[weight] > 0.0 || is_basic(weight))
            .map(|(point, _)| point)
    }

    fn is_defined(&self, point: &[f64]) -> bool {
        let level = level_at(&self.rewritten.source, self.mesh, point);
        self.mesh.functions.iter().all(|function| {
            self.rewritten
                .arena()
                .terms_value(&function.terms, &level)
                .is_finite()
        })
    }

    fn halve(&self, axes: &[Vec<f64>], originals: &[Vec<f64>]) -> Result<(Mesh, bool)> {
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
            points.extend(self.beyond(index, axis, original, nearest));
            settled &= points.is_empty();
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
            let names = super::column_names(&self.rewritten.source, &self.mesh.columns).join(", ");
            Error::Unsupported(format!("the grid of {names} has too many variables to refine. Give part of the term a variable of its own, or solve the model without grids"))
        })?;
        Ok((mesh, settled))
    }

    /// A point past the end of an axis at which the solution stands, as far as the variable's bounds
    /// and the functions' domain allow.
    fn beyond(&self, index: usize, axis: &[f64], original: &[f64], nearest: usize) -> Option<f64> {
        let (source, column, end) = (
            &self.rewritten.source,
            self.mesh.columns[index] as usize,
            axis[nearest],
        );
        let span = |points: &[f64]| points[points.len() - 1] - points[0];
        let direction = if nearest == 0 { -1.0 } else { 1.0 };
        let at_end = (nearest == 0 || nearest + 1 == axis.len())
            && report::on_edge(self.rewritten, self.mesh, &self.answer.column_levels)
                .contains(&(column as u32));
        if !at_end || span(axis) > GROWTH * span(original) {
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

/// The last basis on the next problem, which differs from the last one only in its weights.
fn carry_basis(last: &Solution, next: &Problem) -> Option<Basis> {
    let meshes = |problem: &'_ Problem| problem.rewritten.clone();
    let (basis, before, after) = (last.basis()?, meshes(&last.problem)?, meshes(next)?);
    let (mut columns, mut copied) = (Vec::new(), 0);
    for (before, after) in before.trail.meshes.iter().zip(&after.trail.meshes) {
        columns.extend(&basis.columns[copied..before.weights().start]);
        let statuses = before.points().zip(&basis.columns[before.weights()]);
        let basic: Vec<_> = statuses
            .filter(|(_, status)| **status == BasisStatus::Basic)
            .map(|(point, _)| point)
            .collect();
        columns.extend(after.points().map(|point| {
            if basic.contains(&point) {
                BasisStatus::Basic
            } else {
                BasisStatus::Lower
            }
        }));
        copied = before.weights().end;
    }
    columns.extend(&basis.columns[copied..]);
    (columns.len() == next.columns() && basis.rows.len() == next.rows()).then(|| Basis {
        columns,
        rows: basis.rows.clone(),
    })
}
