//! Logic and nonlinear terms rewritten as linear rows.
//!
//! Every build ends here. Helper rows and columns follow the model's own and are named after the
//! statement that they serve.

mod big_m;
pub(crate) mod draft;
pub(crate) mod fraction;
mod gates;
mod grid;
mod kinks;
mod products;
mod range;
mod rewriter;
mod rules;

use std::sync::Arc;

pub use grid::{Approximation, FunctionValue, Grid, GridPoint};
pub(crate) use grid::{check_presumptions, price_bounds, refine};

use crate::problem::Class;
use crate::problem::expression::{Expressions, Node};
use crate::problem::logic::{Logic, Mesh, Rewritten};
use crate::{Problem, Result};

/// Gives a problem its logic and its terms that are not linear, as rows where that is possible.
pub(crate) fn rewrite(
    problem: &mut Problem,
    arena: Expressions,
    logic: Logic,
    class: Option<Class>,
) -> Result<()> {
    let replaceable = |node| {
        matches!(
            node,
            Node::Abs(_) | Node::Min(_) | Node::Max(_) | Node::Piecewise(..)
        ) || products::is_switched(problem, &arena, node)
    };
    let mut terms = arena
        .rows()
        .flat_map(|(_, terms)| terms)
        .chain(arena.objective());
    let idle = logic.is_empty() && terms.all(|term| arena.find(term.node, &replaceable).is_none());
    drop(terms);
    if idle {
        problem.expressions = (!arena.is_empty()).then(|| arena.into());
        return rewriter::require_class(problem, class, &[]);
    }
    problem.expressions = Some(arena.into());
    *problem = rewritten(problem.clone(), logic, class, None)?;
    Ok(())
}

fn rewritten(
    source: Problem,
    logic: Logic,
    class: Option<Class>,
    meshes: Option<Vec<Mesh>>,
) -> Result<Problem> {
    let (mut problem, trail) = rewriter::run(&source, &logic, class, meshes)?;
    problem.rewritten = Some(Arc::new(Rewritten {
        source,
        logic,
        class,
        trail,
    }));
    Ok(problem)
}
