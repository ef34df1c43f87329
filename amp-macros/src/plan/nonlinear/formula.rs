//! Symbolic differentiation. Equal subexpressions are one step, so derivatives share their work.

use std::collections::BTreeMap;

/// A position in a [`Graph`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Value(pub usize);

/// One operation on earlier values.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Step {
    /// The bits of an `f64`.
    Number(u64),
    Operand(usize),
    Datum(usize),
    Negate(Value),
    Add(Value, Value),
    Multiply(Value, Value),
    /// A product that is 0 where its first factor is, even if the second is infinite.
    Scale(Value, Value),
    Divide(Value, Value),
    Power(Value, Value),
    Sqrt(Value),
    Exp(Value),
    Log(Value),
    Sin(Value),
    Cos(Value),
    Tan(Value),
    Atan(Value),
    Tanh(Value),
    NormalCdf(Value),
}

impl Step {
    pub fn inputs(self) -> Vec<Value> {
        use Step::*;
        match self {
            Number(_) | Operand(_) | Datum(_) => Vec::new(),
            Negate(a) | Sqrt(a) | Exp(a) | Log(a) | Sin(a) | Cos(a) | Tan(a) | Atan(a)
            | Tanh(a) | NormalCdf(a) => vec![a],
            Add(a, b) | Multiply(a, b) | Scale(a, b) | Divide(a, b) | Power(a, b) => vec![a, b],
        }
    }
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Graph {
    steps: Vec<Step>,
    known: BTreeMap<Step, Value>,
    derivatives: BTreeMap<(Value, usize), Value>,
}

impl Graph {
    pub fn step(&self, value: Value) -> Step {
        self.steps[value.0]
    }

    pub fn number(&mut self, number: f64) -> Value {
        self.push(Step::Number(number.to_bits()))
    }

    pub fn as_number(&self, value: Value) -> Option<f64> {
        match self.step(value) {
            Step::Number(bits) => Some(f64::from_bits(bits)),
            _ => None,
        }
    }

    /// The value of a step, in its simplest form.
    pub fn push(&mut self, step: Step) -> Value {
        if let Some(simpler) = self.simplify(step) {
            return simpler;
        }
        *self.known.entry(step).or_insert_with(|| {
            self.steps.push(step);
            Value(self.steps.len() - 1)
        })
    }

    fn simplify(&mut self, step: Step) -> Option<Value> {
        use Step::*;
        let (a, b) = match step {
            Negate(a) => {
                return match self.step(a) {
                    Number(bits) => Some(self.number(0.0 - f64::from_bits(bits))),
                    Negate(inner) => Some(inner),
                    _ => None,
                };
            }
            Add(a, b) | Multiply(a, b) | Scale(a, b) | Divide(a, b) | Power(a, b) => (a, b),
            _ => return None,
        };
        Some(match (step, self.as_number(a), self.as_number(b)) {
            (Add(..), Some(a), Some(b)) => self.number(a + b),
            (Add(..), Some(0.0), _) => b,
            (Add(..), _, Some(0.0)) => a,
            (Add(..), ..) if a == b => self.times(2.0, a),
            (Scale(..), Some(_), _) | (Scale(..), _, Some(_)) => self.push(Multiply(a, b)),
            (Multiply(..), Some(a), Some(b)) => self.number(a * b),
            (Multiply(..) | Divide(..), Some(0.0), _) => a,
            (Multiply(..), Some(1.0), _) => b,
            (Multiply(..), Some(-1.0), _) => self.push(Negate(b)),
            (Multiply(..), Some(factor), _) => {
                let (inner, rest) = self.factored(b)?;
                self.times(factor * inner, rest)
            }
            (Multiply(..), _, Some(factor)) => self.times(factor, a),
            // Numbers move outwards, where they meet and fold.
            (Multiply(..), ..) => {
                let (factor, rest, other) = match (self.factored(a), self.factored(b)) {
                    (Some((factor, rest)), _) => (factor, rest, b),
                    (_, Some((factor, rest))) => (factor, rest, a),
                    _ => return (a > b).then(|| self.push(Multiply(b, a))),
                };
                let product = self.push(Multiply(rest, other));
                self.times(factor, product)
            }
            (Divide(..) | Power(..), _, Some(1.0)) => a,
            (Power(..), _, Some(0.0)) => self.number(1.0),
            (Power(..), _, Some(0.5)) => self.push(Sqrt(a)),
            _ => return None,
        })
    }

    /// The value as a number times the rest, where it has such a factor.
    fn factored(&self, value: Value) -> Option<(f64, Value)> {
        match self.step(value) {
            Step::Negate(rest) => Some((-1.0, rest)),
            Step::Multiply(factor, rest) => Some((self.as_number(factor)?, rest)),
            _ => None,
        }
    }

    pub fn times(&mut self, factor: f64, value: Value) -> Value {
        let factor = self.number(factor);
        self.push(Step::Multiply(factor, value))
    }

    /// The derivative of a value by an operand.
    pub fn derivative(&mut self, value: Value, operand: usize) -> Value {
        if let Some(&known) = self.derivatives.get(&(value, operand)) {
            return known;
        }
        let step = self.step(value);
        let mut sum = self.number(f64::from(step == Step::Operand(operand)));
        for (position, input) in step.inputs().into_iter().enumerate() {
            let inner = self.derivative(input, operand);
            if self.as_number(inner) != Some(0.0) {
                let term = self.chain(value, position, inner);
                sum = self.push(Step::Add(sum, term));
            }
        }
        self.derivatives.insert((value, operand), sum);
        sum
    }

    /// The derivative of a step by its input at `position`, times `inner`.
    fn chain(&mut self, value: Value, position: usize, inner: Value) -> Value {
        use Step::*;
        let outer = match (self.step(value), position) {
            (Number(_) | Operand(_) | Datum(_) | Add(..), _) => return inner,
            (Negate(_), _) => return self.push(Negate(inner)),
            (Scale(a, _), 1) => return self.push(Scale(a, inner)),
            (Scale(_, b), _) => return self.push(Scale(inner, b)),
            (Log(below), _) | (Divide(_, below), 0) => return self.push(Divide(inner, below)),
            (Multiply(_, other), 0) | (Multiply(other, _), _) => other,
            (Divide(_, below), _) => {
                let quotient = self.push(Divide(value, below));
                self.push(Negate(quotient))
            }
            (Power(base, exponent), 0) => {
                let minus_one = self.number(-1.0);
                let lowered = self.push(Add(exponent, minus_one));
                let power = self.push(Power(base, lowered));
                self.push(Scale(exponent, power))
            }
            (Power(base, _), _) => {
                let log = self.push(Log(base));
                self.push(Scale(value, log))
            }
            (Sqrt(_), _) => {
                let half = self.number(0.5);
                self.push(Divide(half, value))
            }
            (Exp(_), _) => value,
            (Sin(angle), _) => self.push(Cos(angle)),
            (Cos(angle), _) => {
                let sine = self.push(Sin(angle));
                self.push(Negate(sine))
            }
            (Tan(_), _) => self.one_plus_square(1.0, value),
            (Tanh(_), _) => self.one_plus_square(-1.0, value),
            (Atan(slope), _) => {
                let below = self.one_plus_square(1.0, slope);
                return self.push(Divide(inner, below));
            }
            (NormalCdf(deviate), _) => {
                let square = self.push(Multiply(deviate, deviate));
                let exponent = self.times(-0.5, square);
                let bell = self.push(Exp(exponent));
                self.times(std::f64::consts::TAU.sqrt().recip(), bell)
            }
        };
        self.push(Multiply(outer, inner))
    }

    /// `1 + sign * value²`.
    fn one_plus_square(&mut self, sign: f64, value: Value) -> Value {
        let square = self.push(Step::Multiply(value, value));
        let (one, square) = (self.number(1.0), self.times(sign, square));
        self.push(Step::Add(one, square))
    }

    /// The steps that some results need, each after its inputs.
    pub fn needed(&self, results: &[Value]) -> Vec<Value> {
        let mut needed = vec![false; self.steps.len()];
        results.iter().for_each(|result| needed[result.0] = true);
        for (position, step) in self.steps.iter().enumerate().rev() {
            if needed[position] {
                step.inputs()
                    .iter()
                    .for_each(|input| needed[input.0] = true);
            }
        }
        (0..needed.len())
            .filter(|&position| needed[position])
            .map(Value)
            .collect()
    }
}
