//! Where an expression of data is known to be zero before the data are seen.

use crate::model::{CheckedModel, Elsewhere, Expr, Function, Operator, Reference};

pub(crate) fn literal(expr: &Expr) -> Option<f64> {
    match expr {
        Expr::Number(value) => Some(*value),
        Expr::Negate(inner) => literal(inner).map(|value| -value),
        _ => None,
    }
}

/// Whether this reads a table that is 0 wherever it has no entry.
pub(crate) fn is_sparse(model: &CheckedModel, expr: &Expr) -> bool {
    match expr {
        Expr::Level(_) | Expr::Marginal(_) => true,
        Expr::Parameter(reference) => {
            model.symbol(reference.symbol).elsewhere == Elsewhere::Zero
                && !is_slice_of_changing(model, reference)
        }
        _ => false,
    }
}

/// Whether this reads one turn's part of a symbol that a loop changes. To drive a loop, the whole
/// symbol would have to be indexed anew at every turn.
pub(super) fn is_slice_of_changing(model: &CheckedModel, reference: &Reference) -> bool {
    let mut indices = reference
        .arguments
        .iter()
        .filter_map(|argument| argument.index());
    model.changing.contains(&reference.symbol)
        && indices.any(|index| model.turning.contains(&index))
}

/// The references that make an expression 0 when they are.
pub(super) fn zero_factors(expr: &Expr) -> Vec<&Expr> {
    match expr {
        Expr::Parameter(_) | Expr::Level(_) | Expr::Marginal(_) | Expr::Member(_) => vec![expr],
        Expr::Negate(inner) | Expr::Guard { value: inner, .. } => zero_factors(inner),
        Expr::Call(Function::Abs | Function::Sqr | Function::Sqrt, arguments) => {
            arguments.iter().flat_map(zero_factors).collect()
        }
        Expr::Binary(Operator::Multiply, left, right) => {
            [zero_factors(left), zero_factors(right)].concat()
        }
        Expr::Binary(Operator::Power, base, exponent)
            if literal(exponent).is_some_and(|exponent| exponent > 0.0) =>
        {
            zero_factors(base)
        }
        // Skipping the zeros of `a` in `a(i) / b(i)` would hide 0 / 0.
        Expr::Binary(Operator::Divide, dividend, divisor) => {
            let divisor = divisor.free_indices();
            zero_factors(dividend)
                .into_iter()
                .filter(|factor| !factor.free_indices().is_subset(&divisor))
                .collect()
        }
        _ => Vec::new(),
    }
}
