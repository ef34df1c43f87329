//! Solving again and again on points that close in on the solution. The model's own points and those
//! in the basis always stay, so each LP starts from the last one's optimum.

mod halve;
mod star;

use std::sync::Arc;

use super::{level_at, report};
use crate::error::Limit;
use crate::problem::logic::{Interpolated, Mesh, Rewritten, Shape};
use crate::solvers::{Answer, Basis, BasisStatus};
use crate::{Error, Options, Problem, Result, Solution, Status, calculus, reformulate};
use star::Star;

const MOST_ROUNDS: usize = 300;
/// Neighbouring points differ in objective by the square of their distance, so finer ones drown in rounding.
const FINEST: f64 = 1e-7;

type Solve = fn(Arc<Problem>, &Options) -> Result<Solution>;

/// Refines until the points beside the solution, and the functions' errors, are within `tolerance`,
/// relative to the value or to 1 if that is larger.
pub(crate) fn refine(
    problem: &Arc<Problem>,
    tolerance: f64,
    options: &Options,
    solve: Solve,
) -> Result<Solution> {
    if !(FINEST..f64::INFINITY).contains(&tolerance) {
        return Err(Error::Invalid(format!(
            "the tolerance of a refinement must be finite and at least {FINEST:e}, not {tolerance}"
        )));
    }
    let Some(stated) = problem
        .rewritten
        .as_deref()
        .filter(|rewritten| !rewritten.trail.meshes.is_empty())
    else {
        return Err(Error::Invalid(format!(
            "{} has no function on a grid to refine. Give its variables a `grid`, or call `solve`",
            problem.name
        )));
    };
    let options = &options.started();
    let refinement = Refinement {
        stated,
        tolerance,
        options: options.inner(),
        solve,
    };
    let first = solve(problem.clone(), options)?;
    match refinement.run(first.clone(), true) {
        // A star has found a bend that the grid did not show, and only a grid can take binaries.
        Err(Error::Unsupported(_)) => refinement.run(first, false),
        refined => refined,
    }
}

struct Refinement<'a> {
    stated: &'a Rewritten,
    tolerance: f64,
    options: Options,
    solve: Solve,
}

impl Refinement<'_> {
    fn run(&self, mut solution: Solution, stars_on_grids: bool) -> Result<Solution> {
        let stated = self.stated;
        let mut stars: Vec<Option<Star>> = stated.trail.meshes.iter().map(|_| None).collect();
        let (mut iterations, mut stop) = (solution.iterations(), Some(Limit::Iterations));
        for _ in 0..MOST_ROUNDS {
            if let Status::Feasible(limit) = solution.status() {
                stop = Some(limit);
                break;
            }
            let steps = stars
                .iter_mut()
                .enumerate()
                .map(|(mesh, star)| self.step(&solution, mesh, star, stars_on_grids));
            let (meshes, settled): (Vec<Mesh>, Vec<bool>) = steps.collect::<Result<_>>()?;
            if settled.iter().all(|&settled| settled) {
                stop = None;
                break;
            }
            let mut next = reformulate::rewritten(
                stated.source.clone(),
                stated.logic.clone(),
                stated.class,
                Some(meshes),
            )?;
            calculus::extract_quadratic(&mut next)?;
            let basis = carry_basis(&solution, &next);
            match self.solve_finely(Arc::new(next), basis) {
                Err(Error::Limit(limit)) => {
                    stop = Some(limit);
                    break;
                }
                next => solution = next?,
            }
            iterations += solution.iterations();
        }
        solution.answer.iterations = iterations;
        if let Some(limit) = stop {
            solution.answer.status = Status::Feasible(limit);
        } else if !solution.problem.integers.is_empty() {
            // A better point may hide between the points that were not refined.
            (solution.answer.status, solution.answer.bound) = (Status::LocallyOptimal, None);
        }
        Ok(solution)
    }

    /// Close points need tight tolerances, which are eased towards the user's if the solver cannot meet them.
    fn solve_finely(&self, problem: Arc<Problem>, basis: Option<Basis>) -> Result<Solution> {
        let mut basis = basis.map(Arc::new);
        let mut attempt = |ease: f64| {
            let mut options = self.options.clone().absolute_gap(0.0);
            options.optimality_tolerance = options.optimality_tolerance.min(1e-12 * ease);
            options.feasibility_tolerance = options.feasibility_tolerance.min(1e-10 * ease);
            options.integer_tolerance = options.integer_tolerance.min(1e-9 * ease);
            options.gap = options.gap.min(1e-11 * ease);
            options.basis = basis.take();
            (self.solve)(problem.clone(), &options)
        };
        [30.0, 1000.0]
            .into_iter()
            .fold(attempt(1.0), |last, ease| match last {
                Err(Error::Solver(_) | Error::Infeasible(_)) => attempt(ease),
                settled => settled,
            })
    }

    /// The next form of one mesh, and whether its present one is fine enough.
    fn step(
        &self,
        solution: &Solution,
        index: usize,
        star: &mut Option<Star>,
        stars_on_grids: bool,
    ) -> Result<(Mesh, bool)> {
        let rewritten = solution
            .problem
            .rewritten
            .as_deref()
            .expect("a problem on grids was rewritten");
        let (mesh, original, levels) = (
            &rewritten.trail.meshes[index],
            &self.stated.trail.meshes[index],
            solution.column_levels(),
        );
        let accurate = mesh.functions.iter().all(|function| {
            let exact = report::exact(rewritten, function, levels);
            (report::interpolated(rewritten, mesh, function, levels) - exact).abs()
                <= self.tolerance * exact.abs().max(1.0)
        });
        let spacing = if accurate {
            self.tolerance
        } else {
            FINEST * FINEST
        };
        let view = View {
            rewritten,
            mesh,
            answer: &solution.answer,
            spacing,
        };
        let (next, settled) = match (&mesh.shape, &original.shape) {
            (Shape::Grid(axes), Shape::Grid(originals))
                if axes.len() == 1 || original.bent || !stars_on_grids =>
            {
                view.halve(axes, originals)?
            }
            _ => {
                let next = Star::around(&view, original, star.as_ref());
                star.insert(next).mesh(&view, original)
            }
        };
        Ok((next, settled && accurate))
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

    fn value(&self, function: &Interpolated, point: &[f64]) -> f64 {
        self.rewritten.arena().terms_value(
            &function.terms,
            &level_at(&self.rewritten.source, self.mesh, point),
        )
    }

    fn is_defined(&self, point: &[f64]) -> bool {
        self.mesh
            .functions
            .iter()
            .all(|function| self.value(function, point).is_finite())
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
