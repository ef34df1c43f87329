//! Where an expression of data is known to be zero before the data are seen.

use crate::model::{CheckedModel, Definition, Expr, Function, Operator};

pub(crate) fn literal(expr: &Expr) -> Option<f64> {
    match expr {
        Expr::Number(value) => Some(*value),
        Expr::Negate(inner) => literal(inner).map(|value| -value),
        _ => None,
    }
}

/// Whether this reads a table that is 0 wherever it has no entry.
pub(super) fn is_sparse(model: &CheckedModel, expr: &Expr) -> bool {
    match expr {
        Expr::Level(_) | Expr::Marginal(_) => true,
        Expr::Parameter(reference) => match &model.symbol(reference.symbol).definition {
            Definition::Input(input) => input.default == Some(0.0),
            // A recursive parameter is read while it is still being made.
            Definition::Computed { value, .. } => !value.any(
                &|inner| matches!(inner, Expr::Parameter(own) if own.symbol == reference.symbol),
            ),
            _ => true,
        },
        _ => false,
    }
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
