//! Which variables share a set of weights, and the rows that tie the weights to them.

use std::cmp::Reverse;

use super::column_names;
use crate::problem::expression::{Node, Term};
use crate::problem::logic::{Mesh, Owner, Points, Rule, Shape};
use crate::reformulate::draft::Sum;
use crate::reformulate::range::Range;
use crate::reformulate::rewriter::{Kind, Rewriter};
use crate::{Error, Result};

/// The most points in a grid over several variables.
pub(super) const MOST_POINTS: usize = 2_000_000;

impl Mesh {
    pub(super) fn listed(columns: Vec<u32>, shape: Shape, coordinates: Vec<f64>) -> Self {
        Mesh {
            columns,
            shape,
            coordinates,
            first_weight: 0,
            convexity: None,
            functions: Vec::new(),
            bent: false,
        }
    }

    /// Every combination of the axes' points, unless they are too many.
    pub(super) fn crossed(columns: Vec<u32>, axes: Vec<Vec<f64>>) -> Option<Self> {
        let count = axes
            .iter()
            .try_fold(1usize, |count, axis| count.checked_mul(axis.len()));
        let count = count.filter(|&count| count <= MOST_POINTS || axes.len() == 1)?;
        let coordinates = (0..count)
            .flat_map(|point| {
                positions(&axes, point)
                    .zip(&axes)
                    .map(|(at, axis)| axis[at])
            })
            .collect();
        Some(Mesh::listed(columns, Shape::Grid(axes), coordinates))
    }
}

/// Where a point of a grid is on each axis.
pub(super) fn positions(axes: &[Vec<f64>], point: usize) -> impl Iterator<Item = usize> {
    (0..axes.len()).map(move |axis| {
        point / axes[axis + 1..].iter().map(Vec::len).product::<usize>() % axes[axis].len()
    })
}

impl Rewriter<'_> {
    /// The columns of a smooth node that can move, ascending.
    fn arguments(&self, node: Node) -> Vec<u32> {
        let mut columns = Vec::new();
        self.arena.for_each_column(node, &mut |column| {
            let fixed = self.widened.column_lower.at(column as usize)
                == self.widened.column_upper.at(column as usize);
            if !fixed || self.logic.points.contains_key(&column) {
                columns.push(column);
            }
        });
        columns.sort_unstable();
        columns.dedup();
        columns
    }

    /// The mesh that has all of a smooth node's arguments.
    pub fn mesh_of(&self, node: Node) -> Option<usize> {
        if self.meshes_of.is_empty() {
            None
        } else {
            self.mesh_with(&self.arguments(node))
        }
    }

    fn mesh_with(&self, columns: &[u32]) -> Option<usize> {
        let mut candidates = self.meshes_of.get(columns.first()?)?.iter().copied();
        candidates.find(|&mesh| {
            columns.iter().all(|column| {
                self.trail.meshes[mesh]
                    .columns
                    .binary_search(column)
                    .is_ok()
            })
        })
    }

    /// Gives weights to each set of variables that stand together in a term, unless a larger set has them all.
    pub fn lay_meshes(&mut self, given: Option<Vec<Mesh>>) -> Result<()> {
        if let Some(meshes) = given {
            meshes.into_iter().for_each(|mesh| self.lay(mesh));
        } else if !self.logic.points.is_empty() {
            let mut sets = self.gridded_sets()?;
            sets.sort_by(|left, right| {
                (Reverse(left.len()), left).cmp(&(Reverse(right.len()), right))
            });
            for columns in sets {
                if self.mesh_with(&columns).is_none() {
                    self.lay(self.mesh(columns)?);
                }
            }
        }
        Ok(())
    }

    fn gridded_sets(&mut self) -> Result<Vec<Vec<u32>>> {
        let arena = self.arena;
        let mut statements = vec![(Owner::Objective, arena.objective())];
        statements.extend(
            arena
                .rows()
                .map(|(row, terms)| (Owner::Row(row as u32), terms)),
        );
        for (row, rule) in &self.logic.rules {
            let conditions = match rule {
                Rule::Indicator { condition, .. } => std::slice::from_ref(condition),
                Rule::AtLeast(_, conditions) => conditions,
                Rule::Ordered(..) => &[],
            };
            statements.extend(
                conditions
                    .iter()
                    .map(|condition| (Owner::Row(*row), arena.form(condition.body).terms)),
            );
        }
        let mut sets = Vec::new();
        for (owner, terms) in statements {
            self.draft.serve(owner);
            self.collect_sets(terms, &mut sets)?;
        }
        Ok(sets)
    }

    fn collect_sets(&self, terms: &[Term], sets: &mut Vec<Vec<u32>>) -> Result<()> {
        for &Term { node, .. } in terms {
            if self.kind(node) != Kind::Smooth {
                for operand in self.arena.operands(node) {
                    self.collect_sets(self.arena.form(operand).terms, sets)?;
                }
                continue;
            }
            let (with, without): (Vec<u32>, Vec<u32>) = self
                .arguments(node)
                .into_iter()
                .partition(|column| self.logic.points.contains_key(column));
            match (with.first(), without.first()) {
                (Some(&with), Some(&without)) => {
                    let [with, without] = [with, without]
                        .map(|column| self.source.column_names.name(column as usize));
                    return Err(Error::Invalid(format!(
                        "{} joins {with}, which has a grid, with {without}, which has none. Give {without} a grid too",
                        self.place(self.arena.describe(node))
                    )));
                }
                (Some(_), None) => sets.push(with),
                (None, _) => {}
            }
        }
        Ok(())
    }

    fn mesh(&self, columns: Vec<u32>) -> Result<Mesh> {
        let points: Vec<&Points> = columns
            .iter()
            .map(|column| &self.logic.points[column])
            .collect();
        let refuse = |why: &str| {
            Error::Invalid(format!(
                "{} stand in one nonlinear term, {why}",
                column_names(self.source, &columns).join(", ")
            ))
        };
        if points.iter().all(|points| !points.grid.is_empty()) {
            let axes = points.iter().map(|points| points.grid.clone()).collect();
            return Mesh::crossed(columns.clone(), axes).ok_or_else(|| refuse(&format!("and their grids have over {MOST_POINTS} combinations. Use fewer points and refine, or give part of the term a variable of its own")));
        }
        let (rays, steps) = (points[0].rays.len(), points[0].steps.len());
        if points.iter().any(|points| {
            !points.grid.is_empty() || (points.rays.len(), points.steps.len()) != (rays, steps)
        }) {
            return Err(refuse(
                "so each needs a `grid`, or all need the same number of `rays` and of `steps`",
            ));
        }
        let (shape, mut coordinates) = if steps == 0 {
            (Shape::Rays, Vec::new())
        } else {
            (Shape::Steps, vec![0.0; columns.len()])
        };
        let factor = |list: &[f64], at: usize| list.get(at).copied().unwrap_or(1.0);
        for ray in 0..rays.max(1) {
            for step in 0..steps.max(1) {
                coordinates.extend(
                    points
                        .iter()
                        .map(|points| factor(&points.rays, ray) * factor(&points.steps, step)),
                );
            }
        }
        Ok(Mesh::listed(columns, shape, coordinates))
    }

    fn lay(&mut self, mut mesh: Mesh) {
        let index = self.trail.meshes.len();
        self.draft.serve(Owner::Mesh(index as u32));
        mesh.first_weight = self.draft.next_column();
        let weights: Vec<u32> = mesh
            .points()
            .map(|_| self.draft.column("weight", 0.0, f64::INFINITY))
            .collect();
        for (axis, &column) in mesh.columns.iter().enumerate() {
            let coordinates = mesh.points().map(|point| point[axis]);
            let link = Sum {
                entries: weights.iter().copied().zip(coordinates.clone()).collect(),
                ..Sum::default()
            };
            self.draft.equal("link", link.plus(column, -1.0), 0.0);
            self.meshes_of.entry(column).or_default().push(index);
            if mesh.shape != Shape::Rays {
                let range = &mut self.ranges[column as usize];
                *range = range.within(Range::spanning(coordinates));
            }
        }
        mesh.convexity = (mesh.shape != Shape::Rays)
            .then(|| self.draft.equal("convexity", Sum::total(weights), 1.0));
        self.trail.meshes.push(mesh);
    }
}
