//! Questions about a problem's terms that every method asks.

use crate::problem::expression::{Expressions, Node, Operand, Term};
use crate::{Error, Problem, Result};

/// A row, or `None` for the objective.
pub(crate) type Owner = Option<usize>;

/// The objective and each row that has terms.
pub(crate) fn owners(arena: &Expressions) -> impl Iterator<Item = (Owner, &[Term])> {
    let rows = arena.rows().map(|(row, terms)| (Some(row), terms));
    [(None, arena.objective())].into_iter().chain(rows)
}

/// As in `balance(corn) (src/farm.rs:12)`.
pub(crate) fn owner_name(problem: &Problem, owner: Owner) -> String {
    let Some(row) = owner else {
        return format!("the objective {}", problem.objective_name);
    };
    let name = problem.row_names.name(row);
    match problem
        .row_names
        .block(row)
        .and_then(|block| block.location())
    {
        Some((file, line)) => format!("{name} ({file}:{line})"),
        None => name,
    }
}

/// The problem's `x'Qx/2` as products.
pub(crate) fn hessian_terms(problem: &Problem) -> Vec<Term> {
    let entries = problem.hessian().into_iter().flatten();
    entries
        .map(
            |(&q, (i, j))| match (Operand::column(i), Operand::column(j)) {
                (x, _) if i == j => Term {
                    coefficient: q / 2.0,
                    node: Node::Square(x),
                },
                (x, y) => Term {
                    coefficient: q,
                    node: Node::Product(x, y),
                },
            },
        )
        .collect()
}

/// The first node that passes the test, in words: `abs in balance(corn)`.
pub(crate) fn find(problem: &Problem, test: impl Fn(Node) -> bool) -> Option<String> {
    let arena = problem.expressions.as_deref()?;
    owners(arena).find_map(|(owner, terms)| {
        let node = terms.iter().find_map(|term| arena.find(term.node, &test))?;
        Some(format!(
            "{} in {}",
            arena.describe(node),
            owner_name(problem, owner)
        ))
    })
}

/// The problem with each column that nothing mentions fixed at its start, or as near to 0 as it
/// may be. A sub-model has many, and a search would let them drift.
pub(crate) fn with_idle_columns_fixed(problem: &Problem) -> Problem {
    let mut is_idle: Vec<bool> = problem.cost.iter().map(|&cost| cost == 0.0).collect();
    let mut mention = |column: u32| is_idle[column as usize] = false;
    problem
        .matrix
        .indices()
        .iter()
        .copied()
        .for_each(&mut mention);
    problem
        .hessian()
        .into_iter()
        .flatten()
        .flat_map(|(_, (i, j))| [i, j])
        .for_each(&mut mention);
    if let Some(arena) = problem.expressions.as_deref() {
        owners(arena)
            .flat_map(|(_, terms)| terms)
            .for_each(|term| arena.for_each_column(term.node, &mut mention));
    }
    let mut fixed = problem.clone();
    for column in (0..problem.columns()).filter(|&column| is_idle[column]) {
        let given = problem
            .start
            .binary_search_by_key(&(column as u32), |start| start.0);
        let level = given.map_or(0.0, |at| problem.start[at].1);
        let (lower, upper) = (problem.column_lower[column], problem.column_upper[column]);
        if lower < upper {
            let level = level.clamp(lower, upper);
            (fixed.column_lower[column], fixed.column_upper[column]) = (level, level);
        }
    }
    fixed
}

pub(crate) fn require_smooth(problem: &Problem) -> Result<()> {
    let kinked = |node| {
        matches!(
            node,
            Node::Abs(_) | Node::Min(_) | Node::Max(_) | Node::Piecewise(..)
        )
    };
    match find(problem, kinked) {
        Some(term) => Err(Error::Unsupported(format!(
            "{term} has no derivative at its corners, and could not be rewritten as linear rows. Give it a variable and a row of its own, with only linear terms inside it"
        ))),
        None => Ok(()),
    }
}

pub(crate) fn require_continuous(problem: &Problem) -> Result<()> {
    let Some(&integer) = problem.integers.first() else {
        return Ok(());
    };
    let term = find(problem, |_| true)
        .unwrap_or_else(|| format!("the quadratic part of {}", owner_name(problem, None)));
    Err(Error::Unsupported(format!(
        "a nonlinear model cannot have integer variables: {term} is not linear, and {} is integer. Give the variables of the nonlinear terms a `grid`, which makes the model linear, or make the integer ones continuous",
        problem.column_names.name(integer as usize)
    )))
}

/// The level of each row, for a single point.
pub(crate) fn row_levels(problem: &Problem, x: &[f64]) -> Vec<f64> {
    let linear = problem
        .matrix
        .outer_iterator()
        .map(|row| row.iter().fold(0.0, |sum, (column, a)| sum + a * x[column]));
    let mut levels: Vec<f64> = linear.collect();
    if let Some(arena) = &problem.expressions {
        for (row, terms) in arena.rows() {
            levels[row] += arena.terms_value(terms, &|column| x[column as usize]);
        }
    }
    levels
}
