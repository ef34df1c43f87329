//! How a term that is not linear is recorded: as an operation that the runtime can rewrite as rows,
//! a Hessian or a cone, or else as a kernel that is differentiated here.

mod formula;
mod kernel;

pub(crate) use formula::{Graph, Step, Value};
use kernel::Cut;
pub(crate) use kernel::Kernel;

use super::literal;
use crate::model::{
    Aggregate, CheckedModel, Definition, Each, Expr, Function, IndexDomain, Operator, VariableKind,
};

/// The outermost operation of a term. The expressions in it become its operands.
#[derive(Clone, Debug)]
pub(crate) enum Operation<'a> {
    Product(&'a Expr, &'a Expr),
    Ratio(&'a Expr, &'a Expr),
    Square(&'a Expr),
    Sqrt(&'a Expr),
    Abs(&'a Expr),
    /// `min`, `max` or a product, of any number of operands.
    List(Aggregate, Vec<Each<&'a Expr>>),
    Piecewise(&'a Expr, &'a [Each<(Expr, Expr)>]),
    /// A power of one operand whose exponent, the one datum, may turn out to be 0, 1/2, 1 or 2.
    Power(Kernel),
    Element(Kernel),
}

/// Plans an expression with variables that is not a sum, a guard or a multiple of another.
pub(crate) fn operation<'a>(model: &CheckedModel, expr: &'a Expr) -> Operation<'a> {
    let at_most = |expr: &Expr, most| degree(expr).is_some_and(|degree| degree <= most);
    let visible = at_most(expr, 2) || expr.any(&|part| is_rewritten(model, part));
    let each = |domain: &IndexDomain, item| Each {
        domain: domain.clone(),
        item,
    };
    let listed = |items: &'a [Expr]| {
        items
            .iter()
            .map(|item| each(&IndexDomain::default(), item))
            .collect()
    };
    match expr {
        Expr::Call(Function::Abs, arguments) => Operation::Abs(&arguments[0]),
        Expr::Call(Function::Min, items) => Operation::List(Aggregate::Min, listed(items)),
        Expr::Call(Function::Max, items) => Operation::List(Aggregate::Max, listed(items)),
        Expr::Aggregate(kind, domain, body) => Operation::List(*kind, vec![each(domain, body)]),
        Expr::Piecewise { argument, points } => Operation::Piecewise(argument, points),
        Expr::Call(Function::Sqr, arguments) if visible => Operation::Square(&arguments[0]),
        Expr::Call(Function::Sqrt, arguments) if at_most(&arguments[0], 2) => {
            Operation::Sqrt(&arguments[0])
        }
        Expr::Binary(Operator::Multiply, left, right) if visible => Operation::Product(left, right),
        Expr::Binary(Operator::Divide, above, below)
            if visible || at_most(above, 1) && at_most(below, 1) =>
        {
            Operation::Ratio(above, below)
        }
        Expr::Binary(Operator::Power, base, exponent) if !exponent.has_variables() => {
            match literal(exponent) {
                Some(2.0) if visible => Operation::Square(base),
                Some(0.5) if at_most(base, 2) => Operation::Sqrt(base),
                Some(0.0) => Operation::List(Aggregate::Product, Vec::new()),
                Some(1.0) => {
                    Operation::List(Aggregate::Product, listed(std::slice::from_ref(base)))
                }
                None if at_most(base, 2) => Operation::Power(Kernel::new(expr, Cut::BelowTheTop)),
                _ => Operation::Element(Kernel::widest(expr)),
            }
        }
        _ => Operation::Element(Kernel::widest(expr)),
    }
}

/// Whether the runtime may turn a product with this part into linear rows.
fn is_rewritten(model: &CheckedModel, part: &Expr) -> bool {
    match part {
        Expr::Variable(reference) => matches!(
            &model.symbol(reference.symbol).definition,
            Definition::Variable(variable) if variable.kind != VariableKind::Continuous || variable.values.is_some()
        ),
        Expr::Call(Function::Abs | Function::Min | Function::Max, _)
        | Expr::Aggregate(Aggregate::Min | Aggregate::Max, ..)
        | Expr::Piecewise { .. } => part.has_variables(),
        _ => false,
    }
}

/// A product of variables with its data and conditions moved to the front, where they can drive the
/// loops: `x(i) * q(i, j) * x(j)` becomes `q(i, j) * (x(i) * x(j))`. Nothing if none are inside.
pub(crate) fn data_first(expr: &Expr) -> Option<Expr> {
    let Expr::Binary(Operator::Multiply, left, right) = expr else {
        return None;
    };
    if !left.has_variables() || !right.has_variables() {
        return None;
    }
    let product =
        |left: Expr, right: Expr| Expr::Binary(Operator::Multiply, left.into(), right.into());
    let pull = |factor: &Expr, rejoin: &dyn Fn(&Expr) -> Box<Expr>| {
        Some(match data_first(factor).as_ref().unwrap_or(factor) {
            Expr::Negate(inner) => Expr::Negate(rejoin(inner)),
            Expr::Guard { value, condition } => Expr::Guard {
                value: rejoin(value),
                condition: condition.clone(),
            },
            Expr::Binary(Operator::Divide, rest, data) if !data.has_variables() => {
                Expr::Binary(Operator::Divide, rejoin(rest), data.clone())
            }
            Expr::Binary(Operator::Multiply, data, rest)
            | Expr::Binary(Operator::Multiply, rest, data)
                if !data.has_variables() =>
            {
                product((**data).clone(), *rejoin(rest))
            }
            _ => return None,
        })
    };
    pull(left, &|rest| {
        product(rest.clone(), (**right).clone()).into()
    })
    .or_else(|| {
        pull(right, &|rest| {
            product((**left).clone(), rest.clone()).into()
        })
    })
}

/// The degree in the variables, where the expression is a polynomial.
fn degree(expr: &Expr) -> Option<u32> {
    match expr {
        _ if !expr.has_variables() => Some(0),
        Expr::Variable(_) => Some(1),
        Expr::Negate(inner)
        | Expr::Guard { value: inner, .. }
        | Expr::Aggregate(Aggregate::Sum, _, inner) => degree(inner),
        Expr::Add(terms) => terms
            .iter()
            .try_fold(0, |most, term| Some(degree(term)?.max(most))),
        Expr::Call(Function::Sqr, arguments) => degree(&arguments[0])?.checked_mul(2),
        Expr::Binary(Operator::Multiply, left, right) => degree(left)?.checked_add(degree(right)?),
        Expr::Binary(Operator::Divide, above, below) if !below.has_variables() => degree(above),
        Expr::Binary(Operator::Power, base, exponent) => {
            let whole = literal(exponent).filter(|&power| f64::from(power as u32) == power)?;
            degree(base)?.checked_mul(whole as u32)
        }
        _ => None,
    }
}
