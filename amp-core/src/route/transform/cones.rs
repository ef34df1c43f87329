//! Free copies of the cone columns that have bounds or lie in two cones. A cone's multipliers are
//! then just the marginals of its columns.

use super::{Applied, Transformation};
use crate::route::classify::{Algebra, Class};
use crate::route::context::Context;
use crate::solvers::{Answer, Outcome};
use crate::{Problem, Result};

pub(super) fn apply<'a>(
    original: &'a Problem,
    class: Class,
    _: Context,
) -> Result<Option<Applied<'a>>> {
    if class.algebra != Algebra::Conic {
        return Ok(None);
    }
    let (mut cones, mut links) = (original.cones.clone(), Vec::new());
    let mut taken = vec![false; original.columns()];
    for cone in &mut cones {
        for (place, member) in cone.iter_mut().enumerate() {
            let column = *member as usize;
            let implied = if place == 0 { 0.0 } else { f64::NEG_INFINITY };
            let free = original.column_lower[column] <= implied
                && original.column_upper[column] == f64::INFINITY;
            if !free || std::mem::replace(&mut taken[column], true) {
                let copy = original.columns() + links.len();
                links.push(vec![(column, 1.0), (copy, -1.0)]);
                *member = copy as u32;
            }
        }
    }
    if links.is_empty() {
        return Ok(None);
    }
    let mut wider = Problem {
        cones,
        ..original.clone()
    };
    wider.add_equations(links.len(), &links);
    let copied: Vec<_> = links.iter().map(|link| link[0].0).collect();
    for (names, block) in [
        (&mut wider.column_names, "cone_copy"),
        (&mut wider.row_names, "cone_copy_is"),
    ] {
        let (columns, copied) = (original.column_names.clone(), copied.clone());
        names.push_named(block, copied.len(), true, move |offset| {
            format!("{}.{block}", columns.name(copied[offset]))
        });
    }
    Applied::by(SeparateCones { original, wider })
}

struct SeparateCones<'a> {
    original: &'a Problem,
    wider: Problem,
}

impl Transformation for SeparateCones<'_> {
    fn problem(&self) -> &Problem {
        &self.wider
    }

    fn undo(self: Box<Self>, outcome: Result<Outcome>, _: Context) -> Result<Outcome> {
        Ok(match outcome?.restricted_to(self.original) {
            // The marginals of the copies belong to the columns.
            Outcome::Solved(wide) => Answer {
                iterations: wide.iterations,
                nodes: wide.nodes,
                bound: wide.bound,
                ..Answer::new(
                    self.original,
                    wide.status,
                    wide.column_levels,
                    wide.row_marginals,
                )
            }
            .into(),
            other => other,
        })
    }
}
