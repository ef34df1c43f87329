//! The final tableau and the basis inverse, a row or a column at a time.

use std::fmt;
use std::sync::{Mutex, MutexGuard, PoisonError};

use super::factors::Factors;
use super::point::Point;
use crate::analysis::Entry;
use crate::analysis::linear::clean_sum;
use crate::solvers::BasisStatus;
use crate::text::TextTable;
use crate::{Error, Problem, Result, Solution};

/// The most cells in a tableau that is written out whole.
pub(super) const MOST_CELLS: usize = 20_000;

/// The final tableau of an LP. It holds the factors of the basis, and works out what is asked for.
///
/// Its variables are the columns and a slack for each row. A slack is the room below the row's upper
/// limit, or else above its lower one. It is named `slack limit(labor)`, and the row's own name
/// finds it too; by position the slacks follow the columns.
pub struct Tableau<'a> {
    point: Point<'a>,
    objective: f64,
    factors: Mutex<Factors>,
}

/// A row or column of a tableau or of a basis inverse, without its zeros.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Rates {
    /// What the rates mean.
    pub title: String,
    /// Each name with its rate, in the model's order.
    pub entries: Vec<(String, f64)>,
}

/// A whole tableau.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct FullTableau {
    /// The basic variable of each row, and last the objective.
    pub rows: Vec<String>,
    /// The columns, then the slacks.
    pub columns: Vec<String>,
    /// By row and column: how far the row's variable falls as the column's rises by one.
    pub entries: Vec<Vec<f64>>,
    /// The level of each row's variable.
    pub levels: Vec<f64>,
}

/// A variable as the tableau sees it: `sign * (level - origin)`.
fn orientation(problem: &Problem, variable: usize) -> (f64, f64) {
    match problem.limits(variable) {
        _ if variable < problem.columns() => (1.0, 0.0),
        (_, upper) if upper.is_finite() => (-1.0, upper),
        (lower, _) => (1.0, if lower.is_finite() { lower } else { 0.0 }),
    }
}

fn sign(problem: &Problem, variable: usize) -> f64 {
    orientation(problem, variable).0
}

pub(super) fn tableau_name(problem: &Problem, variable: usize) -> String {
    let prefix = if variable < problem.columns() {
        ""
    } else {
        "slack "
    };
    format!("{prefix}{}", problem.variable_name(variable))
}

impl Solution {
    /// The final tableau. It needs an LP and its basis.
    pub fn tableau(&self) -> Result<Tableau<'_>> {
        let point = Point::of_basis(self, "the tableau")?;
        Ok(Tableau {
            factors: Mutex::new(Factors::new(point.problem, &point.statuses)?),
            objective: self.objective(),
            point,
        })
    }
}

impl Tableau<'_> {
    fn factors(&self) -> MutexGuard<'_, Factors> {
        self.factors.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// The names of the basic variables.
    pub fn basics(&self) -> Vec<String> {
        let problem = self.point.problem;
        (0..problem.variables())
            .filter(|&variable| self.point.is_basic(variable) && problem.shows(variable))
            .map(|variable| tableau_name(problem, variable))
            .collect()
    }

    /// The row of a basic variable: how far it falls as each nonbasic one rises by one.
    pub fn row(&self, basic: impl Into<Entry>) -> Result<Rates> {
        let (problem, basic) = (self.point.problem, self.find(basic.into(), true)?);
        let title = format!("Fall in {} per unit of", tableau_name(problem, basic));
        let rates = tableau_row(problem, &mut self.factors(), basic);
        Ok(self.rates(title, rates, tableau_name))
    }

    /// The column of a nonbasic variable: how far each basic one falls as it rises by one. These
    /// are its substitution rates.
    pub fn column(&self, nonbasic: impl Into<Entry>) -> Result<Rates> {
        let (problem, nonbasic) = (self.point.problem, self.find(nonbasic.into(), false)?);
        let title = format!("Fall per unit of {} in", tableau_name(problem, nonbasic));
        let rates = self.responses(nonbasic, -sign(problem, nonbasic));
        Ok(self.rates(title, rates, tableau_name))
    }

    /// A row of the basis inverse: how far a basic variable rises per unit of each right-hand side.
    /// For a column, these are also the rises in the marginals per unit of its cost.
    pub fn inverse_row(&self, basic: impl Into<Entry>) -> Result<Rates> {
        let (problem, basic) = (self.point.problem, self.find(basic.into(), true)?);
        let title = format!(
            "Rise in {} per unit of the right-hand side of",
            tableau_name(problem, basic)
        );
        let own = sign(problem, basic);
        let mut rates = self.factors().marginal_rates(&[(basic, own)]);
        rates.push((basic, -own));
        rates.retain(|rate| rate.0 >= problem.columns());
        Ok(self.rates(title, rates, Problem::variable_name))
    }

    /// A column of the basis inverse: how far each basic variable rises per unit of a row's
    /// right-hand side.
    pub fn inverse_column(&self, row: impl Into<Entry>) -> Result<Rates> {
        let problem = self.point.problem;
        let variable = problem.columns() + row.into().row(problem)?;
        let title = format!(
            "Rise per unit of the right-hand side of {} in",
            problem.variable_name(variable)
        );
        let rates = match self.point.is_basic(variable) {
            true => vec![(variable, -sign(problem, variable))],
            false => self.responses(variable, 1.0),
        };
        Ok(self.rates(title, rates, tableau_name))
    }

    /// The whole tableau of a small model. Its last row is the objective's, `z - c`.
    pub fn full(&self) -> Result<FullTableau> {
        let Point {
            problem,
            statuses,
            levels,
            marginals,
            ..
        } = &self.point;
        if (problem.rows() + 1) * problem.variables() > MOST_CELLS {
            return Err(Error::Unsupported(format!(
                "a whole tableau has at most {MOST_CELLS} cells, and this one is {} by {}: ask for its `row` or `column`",
                problem.rows() + 1,
                problem.variables()
            )));
        }
        let objective = (&*problem.objective_name, self.objective, &marginals[..]);
        Ok(FullTableau::new(
            problem,
            &mut self.factors(),
            statuses,
            levels,
            objective,
        ))
    }

    /// The change in the basic variables as a nonbasic one's level changes by `amount`.
    fn responses(&self, nonbasic: usize, amount: f64) -> Vec<(usize, f64)> {
        let mut factors = self.factors();
        let rates = factors.level_rates(&[(nonbasic, amount)]).into_iter();
        rates
            .map(|(basic, rate)| (basic, rate * sign(self.point.problem, basic)))
            .collect()
    }

    fn find(&self, entry: Entry, basic: bool) -> Result<usize> {
        let problem = self.point.problem;
        let slack = match &entry {
            Entry::Name(name) => name
                .strip_prefix("slack ")
                .and_then(|row| problem.row_names.find(row)),
            Entry::Position(_) => None,
        };
        let variable = slack.map_or_else(
            || entry.variable(problem),
            |row| Ok(problem.columns() + row),
        )?;
        if self.point.is_basic(variable) == basic {
            return Ok(variable);
        }
        let (is, has) = if basic {
            ("not basic", "column")
        } else {
            ("basic", "row")
        };
        Err(Error::Invalid(format!(
            "{} is {is}: ask for its `{has}` of the tableau",
            tableau_name(problem, variable)
        )))
    }

    fn rates(
        &self,
        title: String,
        mut rates: Vec<(usize, f64)>,
        name: fn(&Problem, usize) -> String,
    ) -> Rates {
        let problem = self.point.problem;
        rates.retain(|rate| problem.shows(rate.0));
        rates.sort_by_key(|rate| rate.0);
        let entries = rates
            .into_iter()
            .map(|(variable, rate)| (name(problem, variable), rate));
        Rates {
            title,
            entries: entries.collect(),
        }
    }
}

/// The nonbasic entries in the row of a basic variable.
fn tableau_row(problem: &Problem, factors: &mut Factors, basic: usize) -> Vec<(usize, f64)> {
    // With a cost on this variable alone, a marginal is its rise per unit of another.
    let rises = factors
        .marginal_rates(&[(basic, sign(problem, basic))])
        .into_iter();
    rises
        .map(|(variable, rise)| (variable, -rise * sign(problem, variable)))
        .collect()
}

impl FullTableau {
    /// `objective` is its name, its value and the marginal of each variable.
    pub(super) fn new(
        problem: &Problem,
        factors: &mut Factors,
        statuses: &[BasisStatus],
        levels: &[f64],
        objective: (&str, f64, &[f64]),
    ) -> Self {
        let shown: Vec<_> = (0..problem.variables())
            .filter(|&v| problem.shows(v))
            .collect();
        let mut tableau = FullTableau {
            rows: Vec::new(),
            columns: shown.iter().map(|&v| tableau_name(problem, v)).collect(),
            entries: Vec::new(),
            levels: Vec::new(),
        };
        let mut push = |name, entries: Vec<f64>, level| {
            tableau.rows.push(name);
            tableau
                .entries
                .push(shown.iter().map(|&v| entries[v] + 0.0).collect());
            tableau.levels.push(level);
        };
        for &basic in shown.iter().filter(|&&v| statuses[v] == BasisStatus::Basic) {
            let mut entries = vec![0.0; problem.variables()];
            entries[basic] = 1.0;
            for (variable, entry) in tableau_row(problem, factors, basic) {
                entries[variable] = entry;
            }
            let (sign, origin) = orientation(problem, basic);
            push(
                tableau_name(problem, basic),
                entries,
                clean_sum([sign * levels[basic], -sign * origin]),
            );
        }
        let falls =
            (objective.2.iter().enumerate()).map(|(v, marginal)| -marginal * sign(problem, v));
        push(objective.0.to_owned(), falls.collect(), objective.1);
        tableau
    }
}

impl Rates {
    /// The rate under a name. Rates of zero have no entry.
    pub fn get(&self, name: &str) -> Option<f64> {
        let entry = self.entries.iter().find(|entry| entry.0 == name);
        entry.map(|entry| entry.1)
    }
}

impl fmt::Display for Rates {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut table = TextTable::new("<>").indented(2);
        for (name, rate) in &self.entries {
            table.numbers(name, [*rate]);
        }
        write!(f, "{}\n{table}", self.title)
    }
}

impl fmt::Display for FullTableau {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut table = TextTable::new("<>");
        let columns = self.columns.iter().map(String::as_str);
        table.row(["basis"].into_iter().chain(columns).chain(["level"]));
        for ((name, entries), &level) in self.rows.iter().zip(&self.entries).zip(&self.levels) {
            table.numbers(name, entries.iter().copied().chain([level]));
        }
        table.fmt(f)
    }
}

/// The whole tableau, or for a large model the reason why not.
impl fmt::Display for Tableau<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.full() {
            Ok(full) => full.fmt(f),
            Err(refusal) => writeln!(f, "{refusal}"),
        }
    }
}

impl fmt::Debug for Tableau<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Tableau")
            .field("basics", &self.basics())
            .finish_non_exhaustive()
    }
}
