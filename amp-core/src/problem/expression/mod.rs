//! The terms of the objective and the rows that are not linear, with all data folded to numbers.
//!
//! A *term* is a coefficient times a [`Node`]. A node applies one operation to *operands*, and an
//! operand is a column or a nested [`Form`]: a constant, linear entries and further terms. So
//! `3 * sqrt(sqr(x - 1) + y)` is one term, whose form has the entry `y` and a term of its own.
//!
//! Forms are only ever appended. One that no term reaches is garbage, so readers start from
//! [`Expressions::objective`] and [`Expressions::rows`].

mod build;
mod kernel;
mod value;

pub(crate) use build::{Builder, merge_entries};
pub(crate) use kernel::{CHUNK, Elements, MAX_ARITY};
pub use kernel::{Formula, Kernel};
pub(crate) use value::interpolate;

/// The terms of the objective and the rows that are not linear.
#[derive(Clone, Debug, Default)]
pub(crate) struct Expressions {
    objective: Vec<Term>,
    /// The rows that have terms, ascending, and where those are in `terms`.
    rows: Vec<(u32, Span)>,
    forms: Vec<StoredForm>,
    terms: Vec<Term>,
    entries: Vec<(u32, f64)>,
    operands: Vec<Operand>,
    points: Vec<(f64, f64)>,
    data: Vec<f64>,
    kernels: Vec<&'static Kernel>,
}

/// A coefficient times a node.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Term {
    pub coefficient: f64,
    pub node: Node,
}

/// An operation on operands.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Node {
    Product(Operand, Operand),
    Square(Operand),
    Sqrt(Operand),
    /// Numerator and denominator.
    Ratio(Operand, Operand),
    Abs(Operand),
    /// The least of a [`Expressions::list`].
    Min(Span),
    /// The greatest of a [`Expressions::list`].
    Max(Span),
    /// The product of a [`Expressions::list`].
    Prod(Span),
    /// Straight lines through [`Expressions::points`].
    Piecewise(Operand, Span),
    /// Any other smooth function.
    Element(Element),
}

/// A column or a form, in four bytes: the top bit tells which.
#[doc(hidden)]
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Operand(u32);

/// Consecutive items in one of the arena's lists.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Span {
    start: u32,
    end: u32,
}

/// One use of a [`Kernel`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Element {
    kernel: u32,
    operands: u32,
    data: u32,
}

#[derive(Clone, Debug)]
struct StoredForm {
    constant: f64,
    entries: Span,
    terms: Span,
}

/// An operand as `constant + entries + terms`. A column reads as a form with one entry.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Form<'a> {
    pub constant: f64,
    pub terms: &'a [Term],
    stored: &'a [(u32, f64)],
    column: Option<[(u32, f64); 1]>,
}

impl Operand {
    const FORM: u32 = 1 << 31;

    #[inline]
    pub(crate) fn column(column: u32) -> Self {
        assert!(column < Self::FORM, "columns are counted in 31 bits");
        Operand(column)
    }

    /// The column, where it is a plain one.
    #[inline]
    pub(crate) fn as_column(self) -> Option<u32> {
        (self.0 < Self::FORM).then_some(self.0)
    }
}

impl Span {
    fn of<T>(self, items: &[T]) -> &[T] {
        &items[self.start as usize..self.end as usize]
    }
}

impl Form<'_> {
    /// The linear entries as `(column, coefficient)`: ascending, merged and free of zeros.
    pub fn entries(&self) -> &[(u32, f64)] {
        self.column.as_ref().map_or(self.stored, |entry| entry)
    }

    pub fn is_linear(&self) -> bool {
        self.terms.is_empty()
    }

    /// Its value, where it holds no variables.
    pub fn as_constant(&self) -> Option<f64> {
        (self.is_linear() && self.entries().is_empty()).then_some(self.constant)
    }
}

impl Expressions {
    /// Whether neither the objective nor any row has a term.
    pub fn is_empty(&self) -> bool {
        self.objective.is_empty() && self.rows.is_empty()
    }

    pub fn objective(&self) -> &[Term] {
        &self.objective
    }

    /// The rows that have terms, ascending.
    pub fn rows(&self) -> impl ExactSizeIterator<Item = (usize, &[Term])> {
        self.rows
            .iter()
            .map(|&(row, terms)| (row as usize, terms.of(&self.terms)))
    }

    /// The terms of a row, if any.
    pub fn row(&self, row: usize) -> &[Term] {
        self.rows
            .binary_search_by_key(&row, |&(row, _)| row as usize)
            .map_or(&[], |at| self.rows[at].1.of(&self.terms))
    }

    pub fn form(&self, operand: Operand) -> Form<'_> {
        if let Some(column) = operand.as_column() {
            return Form {
                constant: 0.0,
                terms: &[],
                stored: &[],
                column: Some([(column, 1.0)]),
            };
        }
        let form = &self.forms[(operand.0 - Operand::FORM) as usize];
        Form {
            constant: form.constant,
            terms: form.terms.of(&self.terms),
            stored: form.entries.of(&self.entries),
            column: None,
        }
    }

    /// The operands of a `Min`, `Max` or `Prod`.
    pub fn list(&self, list: Span) -> &[Operand] {
        list.of(&self.operands)
    }

    /// The points of a `Piecewise`, by ascending first coordinate.
    pub fn points(&self, points: Span) -> &[(f64, f64)] {
        points.of(&self.points)
    }

    /// The kernel of an element, its operands and its data.
    pub fn element(&self, element: Element) -> (&'static Kernel, &[Operand], &[f64]) {
        let kernel = self.kernels[element.kernel as usize];
        (
            kernel,
            &self.operands[element.operands as usize..][..kernel.arity],
            &self.data[element.data as usize..][..kernel.data],
        )
    }

    /// The operands of any node, in order.
    pub fn operands(&self, node: Node) -> impl Iterator<Item = Operand> + Clone {
        let (inline, listed): (_, &[Operand]) = match node {
            Node::Product(left, right) | Node::Ratio(left, right) => {
                ([Some(left), Some(right)], &[])
            }
            Node::Square(only) | Node::Sqrt(only) | Node::Abs(only) | Node::Piecewise(only, _) => {
                ([Some(only), None], &[])
            }
            Node::Min(list) | Node::Max(list) | Node::Prod(list) => ([None; 2], self.list(list)),
            Node::Element(element) => ([None; 2], self.element(element).1),
        };
        inline.into_iter().flatten().chain(listed.iter().copied())
    }

    /// Calls `visit` with every column under a node, repeats included.
    pub fn for_each_column(&self, node: Node, visit: &mut impl FnMut(u32)) {
        for operand in self.operands(node) {
            let form = self.form(operand);
            form.entries().iter().for_each(|entry| visit(entry.0));
            for term in form.terms {
                self.for_each_column(term.node, visit);
            }
        }
    }

    /// The columns under some terms, ascending.
    pub fn columns(&self, terms: &[Term]) -> Vec<u32> {
        let mut columns = Vec::new();
        for term in terms {
            self.for_each_column(term.node, &mut |column| columns.push(column));
        }
        columns.sort_unstable();
        columns.dedup();
        columns
    }

    /// The first node that passes the test: this one, or one under it.
    pub fn find(&self, node: Node, test: &impl Fn(Node) -> bool) -> Option<Node> {
        if test(node) {
            return Some(node);
        }
        self.operands(node)
            .flat_map(|operand| self.form(operand).terms)
            .find_map(|term| self.find(term.node, test))
    }

    /// What the modeller calls the operation, for messages.
    pub fn describe(&self, node: Node) -> &'static str {
        match node {
            Node::Product(..) => "a product",
            Node::Square(_) => "a square",
            Node::Sqrt(_) => "sqrt",
            Node::Ratio(..) => "a ratio",
            Node::Abs(_) => "abs",
            Node::Min(_) => "min",
            Node::Max(_) => "max",
            Node::Prod(_) => "prod",
            Node::Piecewise(..) => "piecewise",
            Node::Element(element) => self.element(element).0.name,
        }
    }
}
