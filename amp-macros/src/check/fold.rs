use crate::model::{Expr, Function, Operator};

/// The value of arithmetic on numbers alone. Where that is undefined, it is NaN.
pub(super) fn fold(expr: &Expr) -> Option<f64> {
    Some(match expr {
        Expr::Number(value) => *value,
        Expr::Negate(inner) => -fold(inner)?,
        Expr::Add(parts) => parts
            .iter()
            .try_fold(0.0, |sum, part| Some(sum + fold(part)?))?,
        Expr::Binary(operator, left, right) => match (operator, fold(left)?, fold(right)?) {
            (Operator::Multiply, left, right) => left * right,
            (Operator::Divide, _, 0.0) | (Operator::Power, 0.0, ..0.0) => f64::NAN,
            (Operator::Divide, left, right) => left / right,
            (Operator::Power, base, exponent) => base.powf(exponent),
        },
        Expr::Call(function, arguments) => {
            let values = arguments.iter().map(fold).collect::<Option<Vec<f64>>>()?;
            let x = *values.first()?;
            match function {
                _ if values.iter().any(|value| value.is_nan()) => f64::NAN,
                Function::Log | Function::Log10 if x == 0.0 => f64::NAN,
                Function::Abs => x.abs(),
                Function::Sqr => x * x,
                Function::Sqrt => x.sqrt(),
                Function::Exp => x.exp(),
                Function::Log => x.ln(),
                Function::Log10 => x.log10(),
                Function::Sin => x.sin(),
                Function::Cos => x.cos(),
                Function::Min => values.into_iter().fold(x, f64::min),
                Function::Max => values.into_iter().fold(x, f64::max),
                Function::Floor => x.floor(),
                Function::Ceil => x.ceil(),
                Function::Round => x.round(),
                Function::Mod => x % values.get(1)?,
                Function::NormalCdf | Function::NormalQuantile => return None,
            }
        }
        _ => return None,
    })
}
