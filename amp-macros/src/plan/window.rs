//! Solves comparisons for `ord(i)`, so that a loop over `i` visits only the positions that can pass.

use super::term::negate;
use super::zeros::literal;
use crate::model::{CheckedModel, Definition, Expr, IndexId, Members, Operator, Relation};

/// Limits on `ord` of an index.
#[derive(Clone, Debug, Default)]
pub(crate) struct Window {
    pub lowest: Vec<Expr>,
    pub highest: Vec<Expr>,
}

impl Window {
    /// What the conditions say of `index` without reading any of `free`.
    pub(super) fn of(
        model: &CheckedModel,
        index: IndexId,
        conditions: &[Expr],
        free: &[IndexId],
    ) -> Window {
        let mut window = Window::default();
        for condition in conditions {
            let Expr::Compare(relation, left, right) = condition else {
                continue;
            };
            let Some((slope, limit)) = solve(model, index, left, right) else {
                continue;
            };
            if limit
                .free_indices()
                .iter()
                .any(|other| free.contains(other))
            {
                continue;
            }
            let (below, above) = match relation {
                Relation::Equal => (true, true),
                Relation::Less | Relation::AtMost => (slope > 0.0, slope < 0.0),
                Relation::Greater | Relation::AtLeast => (slope < 0.0, slope > 0.0),
                Relation::Unequal => (false, false),
            };
            window.highest.extend(below.then(|| limit.clone()));
            window.lowest.extend(above.then_some(limit));
        }
        window
    }

    pub fn is_closed(&self) -> bool {
        !self.lowest.is_empty() && !self.highest.is_empty()
    }

    pub fn is_open(&self) -> bool {
        self.lowest.is_empty() && self.highest.is_empty()
    }
}

/// Writes `left - right` as `slope * (ord(index) - limit)`.
fn solve(model: &CheckedModel, index: IndexId, left: &Expr, right: &Expr) -> Option<(f64, Expr)> {
    let mut rest = Vec::new();
    let slope = collect(model, index, left, 1.0, &mut rest)?
        + collect(model, index, right, -1.0, &mut rest)?;
    let limit = if rest.is_empty() {
        Expr::Number(0.0)
    } else {
        scaled(Expr::Add(rest), -1.0 / slope)
    };
    slope.is_normal().then_some((slope, limit))
}

/// The multiple of `ord(index)` in `scale * expr`, if it is linear in that. The rest goes to `rest`.
fn collect(
    model: &CheckedModel,
    index: IndexId,
    expr: &Expr,
    scale: f64,
    rest: &mut Vec<Expr>,
) -> Option<f64> {
    match expr {
        _ if !expr.free_indices().contains(&index) => {
            rest.push(scaled(expr.clone(), scale));
            Some(0.0)
        }
        Expr::Ord(_, set) if *set == model.index(index).set => Some(scale),
        Expr::Val(_) => {
            let before_first = match &model.symbol(model.index(index).set).definition {
                Definition::RootSet {
                    members: Members::Range { first, .. },
                    ..
                } => Expr::Number(*first as f64 - 1.0),
                Definition::RootSet {
                    members: Members::Sized(ends),
                    ..
                } => Expr::Add(vec![ends[0].clone(), Expr::Number(-1.0)]),
                _ => return None,
            };
            rest.push(scaled(before_first, scale));
            Some(scale)
        }
        Expr::Negate(inner) => collect(model, index, inner, -scale, rest),
        Expr::Add(parts) => parts
            .iter()
            .map(|part| collect(model, index, part, scale, rest))
            .sum(),
        Expr::Binary(Operator::Multiply, number, inner)
        | Expr::Binary(Operator::Multiply, inner, number)
            if literal(number).is_some() =>
        {
            collect(model, index, inner, scale * literal(number)?, rest)
        }
        _ => None,
    }
}

fn scaled(expr: Expr, scale: f64) -> Expr {
    match scale {
        1.0 => expr,
        -1.0 => negate(expr),
        _ => Expr::Binary(Operator::Multiply, Expr::Number(scale).into(), expr.into()),
    }
}
