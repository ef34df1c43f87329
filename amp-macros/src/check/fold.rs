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
                Function::Round => match values.get(1) {
                    Some(&digits) => round_to(x, digits),
                    None => x.round(),
                },
                Function::Sign => f64::from(i8::from(x > 0.0) - i8::from(x < 0.0)),
                Function::Tan => x.tan(),
                Function::Atan => x.atan(),
                Function::Tanh => x.tanh(),
                Function::Mod => x % values.get(1)?,
                Function::NormalCdf | Function::NormalQuantile => return None,
            }
        }
        _ => return None,
    })
}

fn round_to(value: f64, digits: f64) -> f64 {
    let scale = 10f64.powf(digits.abs()).min(f64::MAX);
    if digits.fract() != 0.0 {
        f64::NAN
    } else if digits < 0.0 {
        (value / scale).round() * scale
    } else {
        Some((value * scale).round() / scale)
            .filter(|rounded| rounded.is_finite())
            .unwrap_or(value)
    }
}
