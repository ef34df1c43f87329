//! Where the marginals, or the levels, are not the only optimal ones.

use std::fmt;
use std::sync::Arc;

use super::direction::Moved;
use super::factors::Factors;
use super::point::{Point, ZERO, levels_of, lost_accuracy, require_optimal};
use super::ranging::{Steps, rhs_steps};
use super::walk::Walk;
use crate::analysis::Entry;
use crate::analysis::linear::matrix_of;
use crate::problem::row_entries;
use crate::route;
use crate::solvers::{BasisStatus, Outcome};
use crate::text::{TextTable, counted, number, shown};
use crate::{Options, Problem, Result, Sense, Solution};

/// The most rows whose two sides one report works out, at two small solves each.
const EXAMINED: usize = 250;
/// Figures that differ by less than this share are the same.
const SAME: f64 = 1e-7;

/// Whether an LP's optimum is unique in its levels and in its marginals.
///
/// Long lists are cut short when it is displayed; `{:#}` shows all of them.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Degeneracy {
    /// The columns and rows that are basic although they stand at a limit.
    pub degenerate: Vec<String>,
    /// The rows whose shadow price differs between a rise and a fall.
    pub one_sided: Vec<OneSided>,
    /// The rows past the first 250 that may be one-sided too: ask [`Solution::shadow_price`].
    pub unexamined: Vec<String>,
    /// The columns and rows that are out of the basis with a marginal of zero.
    pub indifferent: Vec<String>,
    /// The level of each column at another optimum, if there is one.
    pub alternative: Option<Vec<f64>>,
}

/// A marginal from both sides. Every optimal marginal lies between the two, and they differ only
/// where the optimum is degenerate. A side that is infeasible is infinite.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct OneSided {
    /// The row or column.
    pub name: String,
    /// The marginal that the solution reports.
    pub reported: f64,
    /// What the objective gains per unit as the limit rises.
    pub up: f64,
    /// What the objective loses per unit as the limit falls.
    pub down: f64,
}

/// The levels that a column takes over all optima.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct LevelRange {
    /// The column.
    pub name: String,
    /// Its least level, or `-inf`.
    pub lower: f64,
    /// Its greatest level, or `inf`.
    pub upper: f64,
}

impl Degeneracy {
    /// Whether a basic variable stands at a limit.
    pub fn is_degenerate(&self) -> bool {
        !(self.degenerate.is_empty() && self.one_sided.is_empty())
    }

    /// Whether other levels give the same objective. Another optimum was found, or there is none.
    pub fn has_alternative_optima(&self) -> bool {
        self.alternative.is_some()
    }
}

fn differ(a: f64, b: f64) -> bool {
    (a - b).abs() > SAME * a.abs().min(b.abs()).min(f64::MAX) + ZERO
}

impl Solution {
    /// Looks for degeneracy and for other optima of an LP.
    pub fn degeneracy(&self) -> Result<Degeneracy> {
        let point = Point::of_optimum(self, "the test for degeneracy")?;
        let problem = point.problem;
        let names = |variables: &mut dyn Iterator<Item = usize>| -> Vec<_> {
            let own = variables.filter(|&variable| problem.shows(variable));
            own.map(|variable| problem.variable_name(variable))
                .collect()
        };
        let mut factors = Factors::new(problem, &point.statuses)?;
        let mut suspects = (problem.columns()..problem.variables()).filter(|&variable| {
            let Steps([down, up]) = rhs_steps(&point, &mut factors, &[(variable, 1.0)]);
            let room = up.0.min(-down.0);
            problem.shows(variable)
                && room.is_finite()
                && room <= SAME * point.rhs(variable).abs().max(1.0)
        });
        let mut one_sided = Vec::new();
        for variable in suspects.by_ref().take(EXAMINED) {
            let sides = self.both_sides(&point, variable)?;
            one_sided.extend(differ(sides.up, sides.down).then_some(sides));
        }
        Ok(Degeneracy {
            degenerate: names(&mut point.degenerate()),
            one_sided,
            unexamined: names(&mut suspects),
            indifferent: names(&mut point.indifferent()),
            alternative: another_optimum(&point)?,
        })
    }

    /// A row's shadow price for a rise, and for a fall, of its right-hand side.
    pub fn shadow_price(&self, row: impl Into<Entry>) -> Result<OneSided> {
        let point = Point::of_optimum(self, "a one-sided shadow price")?;
        self.both_sides(
            &point,
            self.problem.columns() + row.into().row(point.problem)?,
        )
    }

    /// A column's marginal for a rise, and for a fall, of the bound nearer to its level.
    pub fn reduced_cost(&self, column: impl Into<Entry>) -> Result<OneSided> {
        let point = Point::of_optimum(self, "a one-sided reduced cost")?;
        self.both_sides(&point, column.into().column(point.problem)?)
    }

    fn both_sides(&self, point: &Point, variable: usize) -> Result<OneSided> {
        let slope = |sign: f64| -> Result<f64> {
            let piece = Walk::new(point, Moved::Rhs, &[(variable, sign)]).advance()?;
            let worst = self.problem.sense.sign() * f64::INFINITY;
            Ok(sign * piece.map_or(worst, |piece| piece.slope) + 0.0)
        };
        Ok(OneSided {
            name: self.problem.variable_name(variable),
            reported: self.level_and_marginal(variable).1,
            up: slope(1.0)?,
            down: slope(-1.0)?,
        })
    }

    /// The least and the greatest level of a column over all optima of an LP or a MIP.
    pub fn level_range(&self, column: impl Into<Entry>) -> Result<LevelRange> {
        const WHAT: &str = "the range of a level over all optima";
        let problem = self.problem();
        let column = column.into().column(problem)?;
        require_optimal(self, WHAT)?;
        let is_mip = problem.has_only_linear_terms() && !problem.integers.is_empty();
        let point = (!is_mip)
            .then(|| Point::of_optimum(self, WHAT))
            .transpose()?;
        let mut optima = point.as_ref().map_or_else(|| self.no_worse(), Point::face);
        optima.cost[column] = 1.0;
        let mut end = |sense: Sense| {
            optima.sense = sense;
            let outcome = match &point {
                Some(point) => point.solve_nearby(&optima, &Options::default())?,
                None => route::solve(&optima, &Options::default())?,
            };
            match outcome {
                Outcome::Solved(answer) => Ok(answer.column_levels[column]),
                Outcome::Unbounded(_) => Ok(-sense.sign() * f64::INFINITY),
                _ => Err(lost_accuracy()),
            }
        };
        Ok(LevelRange {
            name: problem.column_names.name(column),
            lower: end(Sense::Minimize)?,
            upper: end(Sense::Maximize)?,
        })
    }

    /// The problem with no cost, and a row that keeps its objective as good as it is here.
    fn no_worse(&self) -> Problem {
        let (problem, sign) = (self.problem(), self.problem.sense.sign());
        let mut optima = problem.without_objective();
        let loss: Vec<_> = problem
            .cost()
            .iter()
            .map(|cost| sign * cost)
            .enumerate()
            .collect();
        let rows = (0..problem.rows()).map(|row| row_entries(&problem.matrix, row).collect());
        optima.matrix = Arc::new(matrix_of(problem.columns(), rows.chain([loss])));
        let best = sign * (self.objective() - problem.offset);
        optima.row_lower.repeat(f64::NEG_INFINITY, 1);
        optima.row_upper.repeat(best + 1e-12 * best.abs(), 1);
        let name = problem.objective_name.to_string();
        (optima.row_names).push_named(name.clone(), 1, true, move |_| name.clone());
        optima
    }

    /// A line for each sign in the basis that the levels or the marginals may not be unique.
    pub(crate) fn caveats(&self) -> Vec<&'static str> {
        let Ok(point) = Point::of_basis(self, "") else {
            return Vec::new();
        };
        let degenerate = point.degenerate().find(|&v| point.problem.shows(v)).map(|_| {
            "The optimum is degenerate: some marginals may hold in one direction only. See `degeneracy()`."
        });
        let indifferent = point
            .indifferent()
            .find(|&v| point.problem.shows(v))
            .map(|_| "A nonbasic marginal is zero: other optima may exist. See `degeneracy()`.");
        degenerate.into_iter().chain(indifferent).collect()
    }
}

/// Every other optimum moves an indifferent variable, so this drives them away from their limits.
fn another_optimum(point: &Point) -> Result<Option<Vec<f64>>> {
    let problem = point.problem;
    let (mut away, mut pushes) = (Vec::new(), Vec::new());
    for variable in point.indifferent() {
        match point.statuses[variable] {
            BasisStatus::Lower => away.push((variable, 1.0)),
            BasisStatus::Upper => away.push((variable, -1.0)),
            _ => pushes.extend([vec![(variable, 1.0)], vec![(variable, -1.0)]]),
        }
    }
    pushes.extend((!away.is_empty()).then_some(away));
    let (face, mut own_tried) = (point.face(), false);
    let own = || (0..problem.columns()).filter(|&column| problem.shows(column));
    while let Some(push) = pushes.pop() {
        let mut trial = face.clone();
        trial.sense = Sense::Maximize;
        for &(variable, sign) in &push {
            match variable.checked_sub(problem.columns()) {
                None => trial.cost[variable] += sign,
                Some(row) => row_entries(&problem.matrix, row)
                    .for_each(|(column, value)| trial.cost[column] += sign * value),
            }
        }
        let mut levels = match point.solve_nearby(&trial, &Options::default())? {
            Outcome::Solved(answer) => levels_of(&answer),
            Outcome::Unbounded(ray) => (point.levels.iter().zip(ray)).map(|(x, d)| x + d).collect(),
            _ => return Err(lost_accuracy()),
        };
        levels.truncate(problem.columns());
        let moved =
            |j: usize| (levels[j] - point.levels[j]).abs() > SAME * levels[j].abs().max(1.0);
        if own().any(moved) {
            return Ok(Some(levels));
        }
        if !own_tried && (0..levels.len()).any(moved) {
            // Only helpers moved, which does not show that the model's own columns cannot.
            pushes = own()
                .flat_map(|j| [vec![(j, 1.0)], vec![(j, -1.0)]])
                .collect();
            own_tried = true;
        }
    }
    Ok(None)
}

fn sides_table<'a>(sides: impl IntoIterator<Item = &'a OneSided>) -> TextTable {
    let mut table = TextTable::new("<>");
    table.row(["", "reported", "up", "down"]);
    for sides in sides {
        table.numbers(&sides.name, [sides.reported, sides.up, sides.down]);
    }
    table
}

impl fmt::Display for OneSided {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        sides_table([self]).fmt(f)
    }
}

impl fmt::Display for LevelRange {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (name, lower, upper) = (&self.name, number(self.lower), number(self.upper));
        if lower == upper {
            return writeln!(f, "{name} is {lower} in every optimum.");
        }
        writeln!(f, "{name} runs from {lower} to {upper} over the optima.")
    }
}

impl fmt::Display for Degeneracy {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let most = shown(f);
        let list = |names: &[String]| match names.len().saturating_sub(most) {
            0 => names.join(", "),
            hidden => format!("{} and {hidden} more", names[..most].join(", ")),
        };
        if !self.degenerate.is_empty() {
            writeln!(
                f,
                "The optimum is degenerate. Basic at a limit: {}",
                list(&self.degenerate)
            )?;
        } else if !self.is_degenerate() {
            writeln!(
                f,
                "The optimum is not degenerate: its marginals are unique."
            )?;
        }
        if !self.one_sided.is_empty() {
            let (count, table) = (
                self.one_sided.len(),
                sides_table(self.one_sided.iter().take(most)),
            );
            write!(
                f,
                "Shadow prices are one-sided in {}:\n{table}",
                counted(count, "row")
            )?;
        }
        if !self.unexamined.is_empty() {
            writeln!(f, "Not examined: {}", list(&self.unexamined))?;
        }
        if self.has_alternative_optima() {
            let names = list(&self.indifferent);
            writeln!(
                f,
                "There are alternative optima. Nonbasic with a marginal of zero: {names}"
            )
        } else {
            writeln!(f, "No other levels are optimal.")
        }
    }
}
