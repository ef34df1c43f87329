use crate::assembly::read::arithmetic as math;
use crate::assembly::read::fault::Fault;
use crate::problem::expression::{Builder, Kernel, Node, Operand, Span};

/// What a build records beside the matrix: logic, grids and terms that are not linear.
///
/// Between `open` and `close` it is also the sink of a nested form.
#[derive(Default)]
pub struct Extras {
    pub(crate) expressions: Builder,
    pub(crate) logic: crate::problem::logic::Logic,
    /// The first fault met since the last row, objective or statement ended.
    pub(crate) refused: Option<Fault>,
    /// The column that it concerns, in a statement about a variable.
    pub(crate) refused_column: Option<u32>,
    /// What the last term came to, where the data made it linear. The constant has no column.
    linear: Vec<(Option<u32>, f64)>,
}

/// Nested forms.
impl Extras {
    #[inline]
    pub fn extras(&mut self) -> &mut Extras {
        self
    }

    pub fn open(&mut self) {
        self.expressions.open();
    }

    #[inline]
    pub fn add(&mut self, column: u32, coefficient: f64) {
        self.require_finite(coefficient);
        self.expressions.entry(column, coefficient);
    }

    pub fn constant(&mut self, value: f64) {
        self.expressions.constant(value);
    }

    pub fn close(&mut self) -> Operand {
        self.expressions.close()
    }

    /// A variable as an operand. One that does not exist is 0.
    #[inline]
    pub fn variable(&mut self, column: Option<u32>) -> Operand {
        column.map_or_else(|| self.number(0.0), Operand::column)
    }

    fn number(&mut self, value: f64) -> Operand {
        self.expressions.arena.add_form(value, &[], &[])
    }

    #[inline]
    pub fn require_finite(&mut self, value: f64) {
        if !value.is_finite() {
            self.refuse(Fault::behind(value));
        }
    }

    #[cold]
    fn refuse(&mut self, fault: Fault) {
        self.refused.get_or_insert(fault);
    }
}

/// Each of these adds `factor` times an operation. An operand may have no variables with these
/// data, so the caller then passes on whatever [`Extras::next_linear`] gives.
impl Extras {
    #[inline]
    pub fn next_linear(&mut self) -> Option<(Option<u32>, f64)> {
        self.linear.pop()
    }

    #[inline]
    pub fn product(&mut self, factor: f64, left: Operand, right: Operand) {
        match (self.value(left), self.value(right)) {
            (None, None) => self.term(factor, Node::Product(left, right)),
            (Some(value), _) => self.multiple(factor * value, right),
            (_, Some(value)) => self.multiple(factor * value, left),
        }
    }

    pub fn ratio(&mut self, factor: f64, above: Operand, below: Operand) {
        match (self.value(above), self.value(below)) {
            (_, Some(value)) => self.multiple(math::divide(factor, value), above),
            (Some(0.0), _) => self.require_finite(factor),
            _ => self.term(factor, Node::Ratio(above, below)),
        }
    }

    pub fn square(&mut self, factor: f64, operand: Operand) {
        self.unary(factor, operand, math::sqr, Node::Square);
    }

    pub fn sqrt(&mut self, factor: f64, operand: Operand) {
        self.unary(factor, operand, math::sqrt, Node::Sqrt);
    }

    pub fn abs(&mut self, factor: f64, operand: Operand) {
        self.unary(factor, operand, f64::abs, Node::Abs);
    }

    pub fn min(&mut self, factor: f64, operands: Vec<Operand>) {
        self.extreme(factor, operands, f64::INFINITY, math::min, Node::Min);
    }

    pub fn max(&mut self, factor: f64, operands: Vec<Operand>) {
        self.extreme(factor, operands, f64::NEG_INFINITY, math::max, Node::Max);
    }

    pub fn prod(&mut self, mut factor: f64, mut operands: Vec<Operand>) {
        operands.retain(|&operand| self.value(operand).map(|value| factor *= value).is_none());
        match operands[..] {
            [] => self.linear.push((None, factor)),
            [only] => self.multiple(factor, only),
            [left, right] => self.term(factor, Node::Product(left, right)),
            _ => {
                let list = self.expressions.arena.add_list(&operands);
                self.term(factor, Node::Prod(list));
            }
        }
    }

    pub fn piecewise(&mut self, factor: f64, operand: Operand, mut points: Vec<(f64, f64)>) {
        if let Some(value) = self.value(operand) {
            return self
                .linear
                .push((None, factor * math::piecewise(value, points)));
        }
        points
            .iter()
            .flat_map(|&(x, y)| [x, y])
            .for_each(|number| self.require_finite(number));
        points.sort_by(|left, right| left.0.total_cmp(&right.0));
        points.dedup();
        if points.is_empty() {
            self.refuse(Fault::Invalid("`piecewise` has no points. Give it some, or leave the term out with a `$` condition"));
        } else if points.windows(2).any(|pair| pair[0].0 == pair[1].0) {
            self.refuse(Fault::Invalid(
                "`piecewise` has two values at one argument. Give each argument once",
            ));
        } else {
            let points = self.expressions.arena.add_points(&points);
            self.term(factor, Node::Piecewise(operand, points));
        }
    }

    /// A kernel that is its one operand to the power of its one datum.
    pub fn power(
        &mut self,
        factor: f64,
        kernel: &'static Kernel,
        base: &[Operand; 1],
        exponent: &[f64; 1],
    ) {
        match exponent[0] {
            0.0 => self.prod(factor, Vec::new()),
            0.5 => self.sqrt(factor, base[0]),
            1.0 => self.prod(factor, base.to_vec()),
            2.0 => self.square(factor, base[0]),
            _ => self.element(factor, kernel, base, exponent),
        }
    }

    pub fn element(
        &mut self,
        factor: f64,
        kernel: &'static Kernel,
        operands: &[Operand],
        data: &[f64],
    ) {
        let is_pair = |&(i, j): &(usize, usize)| j <= i && i < kernel.arity;
        if (operands.len(), data.len()) != (kernel.arity, kernel.data)
            || !kernel.pairs.iter().all(is_pair)
        {
            return self.refuse(Fault::Invalid(
                "a function does not fit its arguments. Implement `Model` only through `model!`",
            ));
        }
        data.iter().for_each(|&datum| self.require_finite(datum));
        let values: Vec<f64> = operands
            .iter()
            .filter_map(|&operand| self.value(operand))
            .collect();
        if values.len() < operands.len() {
            let node = self.expressions.arena.add_element(kernel, operands, data);
            return self.term(factor, node);
        }
        let value = (kernel.value)(&values, data);
        if !value.is_finite() {
            self.refuse(Fault::Invalid("a function is undefined where its variables do not exist, and so count as 0. Leave the term out with a `$` condition"));
        } else {
            self.linear.push((None, factor * value));
        }
    }

    fn unary(
        &mut self,
        factor: f64,
        operand: Operand,
        function: fn(f64) -> f64,
        node: fn(Operand) -> Node,
    ) {
        match self.value(operand) {
            Some(value) => self.linear.push((None, factor * function(value))),
            None => self.term(factor, node(operand)),
        }
    }

    /// `none` is the result for no operands. An operand at that infinity drops out.
    fn extreme(
        &mut self,
        factor: f64,
        mut operands: Vec<Operand>,
        none: f64,
        pick: fn(f64, f64) -> f64,
        node: fn(Span) -> Node,
    ) {
        let mut best = none;
        operands.retain(|&operand| {
            let form = self.expressions.arena.form(operand);
            let settled = form.as_constant().is_some() || !form.constant.is_finite();
            if settled {
                best = pick(best, form.constant);
            }
            !settled
        });
        if operands.is_empty() || best != none && !best.is_finite() {
            return self.linear.push((None, factor * best));
        }
        if best != none {
            operands.push(self.number(best));
        }
        match operands[..] {
            [only] => self.multiple(factor, only),
            _ => {
                let list = self.expressions.arena.add_list(&operands);
                self.term(factor, node(list));
            }
        }
    }

    /// The value of an operand that has no variables. Its constant must be finite either way.
    #[inline]
    fn value(&mut self, operand: Operand) -> Option<f64> {
        if operand.as_column().is_some() {
            return None;
        }
        let form = self.expressions.arena.form(operand);
        let (constant, value) = (form.constant, form.as_constant());
        self.require_finite(constant);
        value
    }

    #[inline]
    fn term(&mut self, factor: f64, node: Node) {
        self.require_finite(factor);
        self.expressions.term(factor, node);
    }

    fn multiple(&mut self, factor: f64, operand: Operand) {
        self.require_finite(factor);
        let form = self.expressions.arena.form(operand);
        let entries = form.entries().iter().rev();
        self.linear
            .extend(entries.map(|&(column, a)| (Some(column), factor * a)));
        self.linear.push((None, factor * form.constant));
        let terms = form.terms.to_vec();
        for term in terms {
            self.term(factor * term.coefficient, term.node);
        }
    }
}
