//! A smooth expression as a function of a few operands and data, with its derivatives.

use super::formula::{Graph, Step, Value};
use super::{degree, literal};
use crate::model::{Expr, Function, Operator};

/// The most operands that the runtime lets a kernel have.
const MAX_ARITY: usize = 8;

#[derive(Clone, Debug)]
pub(crate) struct Kernel {
    /// What the modeller would call it: `log`, or `a power`.
    pub name: String,
    /// Variables, and the parts that become nested forms.
    pub operands: Vec<Expr>,
    pub data: Vec<Expr>,
    pub graph: Graph,
    pub value: Value,
    pub gradient: Vec<Value>,
    /// The second derivatives by operands `(i, j)`, with `j <= i`, that are not always zero.
    pub hessian: Vec<((usize, usize), Value)>,
}

/// Where a kernel stops and its operands begin.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Cut {
    AtVariables,
    AtLinearParts,
    BelowTheTop,
}

impl Kernel {
    /// The kernel that covers as much of the expression as its operands allow.
    pub(super) fn widest(expr: &Expr) -> Kernel {
        let cuts = [Cut::AtVariables, Cut::AtLinearParts];
        let fitting = cuts
            .into_iter()
            .find(|&cut| Reader::read(expr, cut).0.operands.len() <= MAX_ARITY);
        Kernel::new(expr, fitting.unwrap_or(Cut::BelowTheTop))
    }

    pub(super) fn new(expr: &Expr, cut: Cut) -> Kernel {
        let (
            Reader {
                mut graph,
                operands,
                data,
                names,
                ..
            },
            value,
        ) = Reader::read(expr, cut);
        let gradient: Vec<_> = (0..operands.len())
            .map(|i| graph.derivative(value, i))
            .collect();
        let mut hessian = Vec::new();
        for (i, &first) in gradient.iter().enumerate() {
            for j in 0..=i {
                let second = graph.derivative(first, j);
                if graph.as_number(second) != Some(0.0) {
                    hessian.push(((i, j), second));
                }
            }
        }
        let name = if names.is_empty() {
            "a product".to_owned()
        } else {
            names.join(" or ")
        };
        Kernel {
            name,
            operands,
            data,
            graph,
            value,
            gradient,
            hessian,
        }
    }
}

struct Reader {
    cut: Cut,
    graph: Graph,
    operands: Vec<Expr>,
    data: Vec<Expr>,
    names: Vec<&'static str>,
}

impl Reader {
    fn read(expr: &Expr, cut: Cut) -> (Reader, Value) {
        let mut reader = Reader {
            cut,
            graph: Graph::default(),
            operands: Vec::new(),
            data: Vec::new(),
            names: Vec::new(),
        };
        let value = reader.operation(expr);
        (reader, value)
    }

    fn part(&mut self, expr: &Expr) -> Value {
        if let Some(number) = literal(expr).filter(|number| number.is_finite()) {
            return self.graph.number(number);
        }
        if !expr.has_variables() {
            return self.graph.push(Step::Datum(position(&mut self.data, expr)));
        }
        match self.cut {
            Cut::BelowTheTop => self.operand(expr),
            Cut::AtLinearParts if degree(expr) == Some(1) => self.operand(expr),
            _ => self.operation(expr),
        }
    }

    fn operand(&mut self, expr: &Expr) -> Value {
        self.graph
            .push(Step::Operand(position(&mut self.operands, expr)))
    }

    fn operation(&mut self, expr: &Expr) -> Value {
        let step = match expr {
            Expr::Negate(inner) => Step::Negate(self.part(inner)),
            Expr::Add(terms) => {
                let zero = self.graph.number(0.0);
                return terms.iter().fold(zero, |sum, term| {
                    let term = self.part(term);
                    self.graph.push(Step::Add(sum, term))
                });
            }
            Expr::Binary(Operator::Multiply, left, right) => {
                Step::Multiply(self.part(left), self.part(right))
            }
            // The reciprocal is a datum, so that a divisor of zero stops the build.
            Expr::Binary(Operator::Divide, above, below) if !below.has_variables() => {
                let reciprocal =
                    Expr::Binary(Operator::Divide, Box::new(Expr::Number(1.0)), below.clone());
                Step::Multiply(self.part(above), self.part(&reciprocal))
            }
            Expr::Binary(Operator::Divide, above, below) => {
                self.name("a ratio");
                Step::Divide(self.part(above), self.part(below))
            }
            Expr::Binary(Operator::Power, base, exponent) => {
                self.name("a power");
                Step::Power(self.part(base), self.part(exponent))
            }
            Expr::Call(Function::Sqr, arguments) => {
                Step::Power(self.part(&arguments[0]), self.graph.number(2.0))
            }
            Expr::Call(function, arguments) => {
                let (name, factor, step): (_, _, fn(Value) -> Step) = match function {
                    Function::Sqrt => ("sqrt", 1.0, Step::Sqrt),
                    Function::Exp => ("exp", 1.0, Step::Exp),
                    Function::Log => ("log", 1.0, Step::Log),
                    Function::Log10 => ("log10", std::f64::consts::LOG10_E, Step::Log),
                    Function::Sin => ("sin", 1.0, Step::Sin),
                    Function::Cos => ("cos", 1.0, Step::Cos),
                    Function::Tan => ("tan", 1.0, Step::Tan),
                    Function::Atan => ("atan", 1.0, Step::Atan),
                    Function::Tanh => ("tanh", 1.0, Step::Tanh),
                    Function::NormalCdf => ("normal_cdf", 1.0, Step::NormalCdf),
                    _ => return self.operand(expr),
                };
                self.name(name);
                let argument = self.part(&arguments[0]);
                let value = self.graph.push(step(argument));
                return self.graph.times(factor, value);
            }
            _ => return self.operand(expr),
        };
        self.graph.push(step)
    }

    fn name(&mut self, name: &'static str) {
        position(&mut self.names, &name);
    }
}

/// Where an item is in a list, to which it is added if new.
fn position<T: Clone + PartialEq>(list: &mut Vec<T>, item: &T) -> usize {
    list.iter()
        .position(|known| known == item)
        .unwrap_or_else(|| {
            list.push(item.clone());
            list.len() - 1
        })
}
