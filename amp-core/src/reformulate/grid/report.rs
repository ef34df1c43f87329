//! What a solution says of its grids.

use std::fmt;

use super::{column_names, level_at};
use crate::Solution;
use crate::problem::logic::{Interpolated, Mesh, Rewritten, Shape};
use crate::reformulate::draft::OwnerNames;
use crate::text::{self, TextTable};

/// The grids of a solution, from [`Solution::approximation`]. It prints as a report.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Approximation {
    /// One for each set of weights.
    pub grids: Vec<Grid>,
}

/// One set of weights, and the functions that share it.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Grid {
    /// The variables that the weights stand for, as in `demand(us)`.
    pub variables: Vec<String>,
    /// Every point, ray or step. Steps start with the origin.
    pub points: Vec<GridPoint>,
    /// The marginal of the row that makes the weights add up to 1: in a market model, the surplus
    /// under the curve. Rays have no such row.
    pub convexity_marginal: Option<f64>,
    /// The function that each objective or row has on these points.
    pub functions: Vec<FunctionValue>,
    /// The variables that the grid, rather than their own bounds, may have held back.
    pub on_edge: Vec<String>,
}

/// A point of a [`Grid`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct GridPoint {
    /// The value of each of the grid's variables.
    pub at: Vec<f64>,
    /// The weight that the solution gives it.
    pub weight: f64,
    /// The change in the objective per unit of weight forced on to it.
    pub marginal: f64,
}

/// The terms of one objective or row on one [`Grid`], with the signs that they have on its left side.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct FunctionValue {
    /// The objective or row.
    pub name: String,
    /// The value that the solver saw.
    pub interpolated: f64,
    /// The true value at the solution's levels.
    pub exact: f64,
}

impl FunctionValue {
    /// The interpolated value less the true one.
    pub fn error(&self) -> f64 {
        self.interpolated - self.exact
    }
}

impl Approximation {
    /// The first grid that has this variable, named as in `demand(us)`.
    pub fn grid(&self, variable: &str) -> Option<&Grid> {
        self.grids
            .iter()
            .find(|grid| grid.variables.iter().any(|name| name == variable))
    }

    /// The largest error of any function, in magnitude.
    pub fn largest_error(&self) -> f64 {
        self.grids
            .iter()
            .flat_map(|grid| &grid.functions)
            .fold(0.0, |most, function| most.max(function.error().abs()))
    }

    /// A sentence for each variable on the edge of its grid.
    pub fn warnings(&self) -> impl Iterator<Item = String> {
        let on_edge = self.grids.iter().flat_map(|grid| &grid.on_edge);
        on_edge.map(|name| format!("{name} is on the edge of its grid, and the true optimum may lie beyond. Widen the grid, or refine"))
    }
}

impl Solution {
    /// The weights, surpluses and errors of the model's grids. It is empty if there are none.
    pub fn approximation(&self) -> Approximation {
        let Some(rewritten) = self.problem.rewritten.as_deref() else {
            return Approximation::default();
        };
        let (source, levels) = (&rewritten.source, self.column_levels());
        let owners = OwnerNames::new(source, Vec::new());
        let grid = |mesh: &Mesh| Grid {
            variables: column_names(source, &mesh.columns),
            points: mesh
                .points()
                .zip(mesh.weights())
                .map(|(at, weight)| GridPoint {
                    at: at.to_vec(),
                    weight: levels[weight],
                    marginal: self.column_marginals()[weight],
                })
                .collect(),
            convexity_marginal: mesh.convexity.map(|row| self.row_marginals()[row as usize]),
            functions: mesh
                .functions
                .iter()
                .map(|function| FunctionValue {
                    name: owners.name(function.owner),
                    interpolated: interpolated(rewritten, mesh, function, levels),
                    exact: exact(rewritten, function, levels),
                })
                .collect(),
            on_edge: column_names(source, &on_edge(rewritten, mesh, levels)),
        };
        Approximation {
            grids: rewritten.trail.meshes.iter().map(grid).collect(),
        }
    }
}

pub(super) fn interpolated(
    rewritten: &Rewritten,
    mesh: &Mesh,
    function: &Interpolated,
    levels: &[f64],
) -> f64 {
    let used = mesh
        .points()
        .zip(&levels[mesh.weights()])
        .filter(|(_, weight)| **weight != 0.0);
    used.fold(0.0, |sum, (point, weight)| {
        sum + weight
            * rewritten
                .arena()
                .terms_value(&function.terms, &level_at(&rewritten.source, mesh, point))
    })
}

pub(super) fn exact(rewritten: &Rewritten, function: &Interpolated, levels: &[f64]) -> f64 {
    rewritten
        .arena()
        .terms_value(&function.terms, &|column| levels[column as usize])
}

/// The columns at an end of the mesh's points, or of its ratios, that their bounds would let go further.
pub(super) fn on_edge(rewritten: &Rewritten, mesh: &Mesh, levels: &[f64]) -> Vec<u32> {
    let source = &rewritten.source;
    let here: Vec<f64> = mesh
        .columns
        .iter()
        .map(|&column| levels[column as usize])
        .collect();
    let is_held = |axis: usize, direction: f64| {
        let column = mesh.columns[axis] as usize;
        let bound = if direction > 0.0 {
            source.column_upper.at(column)
        } else {
            source.column_lower.at(column)
        };
        let tolerance = 1e-9 * here[axis].abs().max(1.0);
        let outermost = mesh.shape != Shape::Rays
            && mesh
                .points()
                .all(|point| direction * (point[axis] - here[axis]) <= tolerance);
        let outermost_ratio = !matches!(mesh.shape, Shape::Grid(_))
            && (0..here.len())
                .filter(|&other| other != axis && here[other] > 0.0)
                .any(|other| {
                    mesh.points().all(|point| {
                        direction * (point[axis] * here[other] - here[axis] * point[other])
                            <= tolerance * point[other].abs()
                    })
                });
        direction * (bound - here[axis]) > tolerance && (outermost || outermost_ratio)
    };
    (0..here.len())
        .filter(|&axis| is_held(axis, 1.0) || is_held(axis, -1.0))
        .map(|axis| mesh.columns[axis])
        .collect()
}

impl fmt::Display for Approximation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for grid in &self.grids {
            write!(
                f,
                "Grid of {}: {}",
                grid.variables.join(", "),
                text::counted(grid.points.len(), "point")
            )?;
            match grid.convexity_marginal {
                Some(marginal) => writeln!(f, ", convexity marginal {}", text::number(marginal))?,
                None => writeln!(f)?,
            }
            let mut weights = TextTable::new(">").indented(2);
            weights.row(grid.variables.iter().map(String::as_str).chain(["weight"]));
            for point in grid.points.iter().filter(|point| point.weight != 0.0) {
                weights.row(
                    point
                        .at
                        .iter()
                        .chain([&point.weight])
                        .map(|&value| text::number(value)),
                );
            }
            let mut functions = TextTable::new("<>").indented(2);
            functions.row(["in", "interpolated", "true", "error"]);
            for function in &grid.functions {
                functions.numbers(
                    &function.name,
                    [function.interpolated, function.exact, function.error()],
                );
            }
            writeln!(f, "{weights}{functions}")?;
        }
        self.warnings()
            .try_for_each(|warning| writeln!(f, "Warning: {warning}."))
    }
}
