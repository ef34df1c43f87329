//! The points at which no objective can gain unless another loses.

use std::fmt;

use super::stage::Declared;
use super::{Compromise, Objective, Objectives, require};
use crate::text::{self, TextTable};
use crate::{Model, Result, Solution, Status};

/// Differences below this share of an objective's range count as none.
const CLOSE: f64 = 1e-7;
/// The least weight in a sample, which keeps its optimum efficient.
const LEAST_WEIGHT: f64 = 1e-3;

/// The Pareto frontier, from [`Objectives::frontier`]. It prints as a table of the objectives' values.
#[derive(Clone, Debug)]
pub struct Frontier<M: Model> {
    points: Vec<Compromise<M>>,
    exact: bool,
    /// The name of each objective, and its value at each point.
    columns: Vec<(&'static str, Vec<f64>)>,
}

impl<M: Model> Frontier<M> {
    /// The efficient solutions, from the best in the first objective to the worst.
    pub fn points(&self) -> &[Compromise<M>] {
        &self.points
    }

    /// Whether the points are the whole frontier rather than samples of it: all its corners for an
    /// LP, and all its points for an integer model.
    pub fn is_exact(&self) -> bool {
        self.exact
    }
}

/// A solution with its objectives as numbers to minimise, each divided by its range.
struct Point {
    solution: Solution,
    losses: Vec<f64>,
}

struct Search<'a, M> {
    objectives: &'a Objectives<M>,
    declared: Vec<&'a Declared>,
    ranges: Vec<f64>,
}

impl<M: Model> Objectives<M> {
    /// Traces the frontier between two or more objectives. It is exact for two in an LP, and in an
    /// integer model where one of the two takes only whole values. Otherwise it is sampled, at
    /// `samples` points or fewer, beside the best point for each objective.
    pub fn frontier<O: Objective<Model = M>>(
        &self,
        objectives: impl IntoIterator<Item = O>,
        samples: usize,
    ) -> Result<Frontier<M>> {
        let declared: Vec<_> = objectives
            .into_iter()
            .map(|objective| self.stated.declared(objective.symbol()))
            .collect();
        let distinct = (0..declared.len()).all(|at| {
            declared[..at]
                .iter()
                .all(|earlier| earlier.symbol != declared[at].symbol)
        });
        require(declared.len() >= 2 && distinct, || {
            "a frontier needs two or more different objectives".into()
        })?;
        let corners = self.corners(&declared)?;
        let search = Search {
            objectives: self,
            ranges: self.ranges(&declared, &corners),
            declared,
        };
        let mut points: Vec<_> = corners
            .into_iter()
            .map(|corner| search.point(corner))
            .collect();
        let exact = search.fill(&mut points, samples)?
            && points
                .iter()
                .all(|point| point.solution.status() == Status::Optimal);
        points.sort_by(|left, right| {
            left.losses
                .partial_cmp(&right.losses)
                .unwrap_or(std::cmp::Ordering::Equal)
        });
        let mut efficient: Vec<Point> = Vec::new();
        for point in points {
            if !efficient.iter().any(|kept| covers(kept, &point)) {
                efficient.retain(|kept| !covers(&point, kept));
                efficient.push(point);
            }
        }
        let values = |declared: &Declared| {
            efficient
                .iter()
                .map(|point| self.stated.value(declared, &point.solution))
                .collect()
        };
        let columns = search
            .declared
            .iter()
            .map(|declared| (declared.name, values(declared)))
            .collect();
        let points = efficient
            .into_iter()
            .map(|point| self.compromise(point.solution))
            .collect::<Result<_>>()?;
        Ok(Frontier {
            points,
            exact,
            columns,
        })
    }
}

/// Whether one point is as good as another in every objective.
fn covers(one: &Point, other: &Point) -> bool {
    one.losses
        .iter()
        .zip(&other.losses)
        .all(|(one, other)| *one <= other + CLOSE)
}

/// How far a point is on the better side of the line between two others, whose order is that of the first loss.
fn bulge(left: &[f64], point: &[f64], right: &[f64]) -> f64 {
    let normal = [left[1] - right[1], right[0] - left[0]];
    (normal[0] * (left[0] - point[0]) + normal[1] * (left[1] - point[1]))
        / normal[0].hypot(normal[1])
}

impl<M: Model> Search<'_, M> {
    fn point(&self, solution: Solution) -> Point {
        let loss = |(declared, range): (&&Declared, &f64)| {
            declared.sense.sign() * self.objectives.stated.value(declared, &solution) / range
        };
        Point {
            losses: self.declared.iter().zip(&self.ranges).map(loss).collect(),
            solution,
        }
    }

    fn weigh(&self, weights: &[f64]) -> Result<Point> {
        let weights: Vec<f64> = weights
            .iter()
            .zip(&self.ranges)
            .map(|(weight, range)| weight / range)
            .collect();
        let largest = weights.iter().copied().fold(0.0, f64::max);
        Ok(self.point(self.objectives.weigh(
            &self.declared,
            weights.iter().map(|weight| weight / largest),
        )?))
    }

    /// Adds the points between the corners, and says whether they are all of them.
    fn fill(&self, points: &mut Vec<Point>, samples: usize) -> Result<bool> {
        if self.declared.len() > 2 {
            for weights in lattice(self.declared.len(), samples) {
                points.push(self.weigh(&weights)?);
            }
            return Ok(false);
        }
        if covers(&points[0], &points[1]) || covers(&points[1], &points[0]) {
            return Ok(true);
        }
        let problems = || points.iter().map(|point| point.solution.problem());
        let polyhedral = problems().all(|problem| {
            problem.expressions.is_none()
                && problem.hessian.is_none()
                && problem
                    .rewritten
                    .as_ref()
                    .is_none_or(|rewritten| rewritten.trail.meshes.is_empty())
        });
        if polyhedral && problems().all(|problem| problem.integers.is_empty()) {
            self.corners_between(points)?;
            return Ok(true);
        }
        let whole = (0..2)
            .rfind(|&at| self.is_whole(self.declared[at]))
            .filter(|_| polyhedral);
        let held = whole.unwrap_or(1);
        let (mut last, best) = (points[1 - held].losses[held], points[held].losses[held]);
        let step = (last - best) / (samples as f64 + 1.0);
        loop {
            let limit = match whole {
                Some(_) => last - 0.5 / self.ranges[held],
                None => best + (((last - best) / step - 1e-3).ceil() - 1.0) * step,
            };
            if limit <= best + 1e-3 * step.min(1.0 / self.ranges[held]) {
                return Ok(whole.is_some());
            }
            let (mut stage, declared) = (self.objectives.stated.stage(), self.declared[held]);
            stage.hold(declared, declared.sense.sign() * limit * self.ranges[held]);
            let point = self.point(
                self.objectives
                    .best_first(stage, [self.declared[1 - held], declared])?,
            );
            last = point.losses[held].min(limit);
            points.push(point);
        }
    }

    /// Whether an objective moves in whole numbers.
    fn is_whole(&self, declared: &Declared) -> bool {
        let integers = &self.objectives.stated.source.integers;
        declared.sum.terms.is_empty()
            && declared
                .sum
                .entries
                .iter()
                .all(|(column, cost)| cost.fract() == 0.0 && integers.binary_search(column).is_ok())
    }

    /// Aneja and Nair's search: the weights that tie two neighbours find any corner between them.
    fn corners_between(&self, points: &mut Vec<Point>) -> Result<()> {
        let mut pending: Vec<Point> = points.split_off(1);
        while let Some(right) = pending.last() {
            let (left, right) = (&points[points.len() - 1].losses, &right.losses);
            let found =
                self.weigh(&[(left[1] - right[1]).max(0.0), (right[0] - left[0]).max(0.0)])?;
            if bulge(left, &found.losses, right) > CLOSE / 10.0
                && found.solution.status() == Status::Optimal
            {
                pending.push(found);
                continue;
            }
            // An optimum may lie inside an edge that the weights tie.
            if let [.., before, middle] = &points[..]
                && bulge(&before.losses, &middle.losses, right) <= CLOSE / 100.0
            {
                points.pop();
            }
            points.extend(pending.pop());
            if found.solution.status() != Status::Optimal {
                points.push(found);
                points.append(&mut pending);
            }
        }
        Ok(())
    }
}

/// The finest even spread of weights that has at most `samples` members, its corners apart.
fn lattice(dimension: usize, samples: usize) -> Vec<Vec<f64>> {
    let size = |parts: usize| {
        (1..dimension).fold(1.0, |size, k| size * (parts + k) as f64 / k as f64) - dimension as f64
    };
    let parts = (1..)
        .find(|&parts| size(parts + 1) > samples as f64)
        .expect("the lattice grows without end");
    let mut shares: Vec<Vec<usize>> = vec![Vec::new()];
    for axis in 0..dimension {
        let extend = |start: Vec<usize>| {
            let left = parts - start.iter().sum::<usize>();
            (if axis + 1 == dimension { left } else { 0 }..=left)
                .map(move |share| [&start[..], &[share]].concat())
        };
        shares = shares.into_iter().flat_map(extend).collect();
    }
    let inner = shares.into_iter().filter(|shares| !shares.contains(&parts));
    inner
        .map(|shares| {
            shares
                .iter()
                .map(|&share| (share as f64 / parts as f64).max(LEAST_WEIGHT))
                .collect()
        })
        .collect()
}

impl<M: Model> fmt::Display for Frontier<M> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut table = TextTable::new(">");
        table.row(self.columns.iter().map(|column| column.0));
        for point in 0..self.points.len() {
            table.row(
                self.columns
                    .iter()
                    .map(|column| text::number(column.1[point])),
            );
        }
        let kind = if self.exact { "Exact" } else { "Sampled" };
        write!(
            f,
            "{kind} frontier, {}\n{table}",
            text::counted(self.points.len(), "point")
        )
    }
}
