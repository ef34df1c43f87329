//! Adding to the arena.

use super::{Element, Expressions, Kernel, Node, Operand, Span, StoredForm, Term};

impl Expressions {
    /// Stores a form. Its entries may come in any order and repeat.
    pub fn add_form(&mut self, constant: f64, entries: &[(u32, f64)], terms: &[Term]) -> Operand {
        let start = self.entries.len();
        self.entries.extend_from_slice(entries);
        let kept = merge_entries(&mut self.entries[start..]);
        self.entries.truncate(start + kept);
        if let (0.0, &[(column, 1.0)], []) = (constant, &self.entries[start..], terms) {
            self.entries.pop();
            return Operand::column(column);
        }
        let form = StoredForm {
            constant,
            entries: span(start, self.entries.len()),
            terms: append(&mut self.terms, terms),
        };
        self.forms.push(form);
        Operand(Operand::FORM + position(self.forms.len() - 1))
    }

    /// Stores the operands of a `Min`, `Max` or `Prod`.
    pub fn add_list(&mut self, operands: &[Operand]) -> Span {
        append(&mut self.operands, operands)
    }

    /// Stores the points of a `Piecewise`: at least one, by ascending first coordinate.
    pub fn add_points(&mut self, points: &[(f64, f64)]) -> Span {
        append(&mut self.points, points)
    }

    pub fn add_element(
        &mut self,
        kernel: &'static Kernel,
        operands: &[Operand],
        data: &[f64],
    ) -> Node {
        debug_assert_eq!((operands.len(), data.len()), (kernel.arity, kernel.data));
        let known = self
            .kernels
            .iter()
            .rposition(|known| std::ptr::eq(*known, kernel));
        let kernel = known.unwrap_or_else(|| {
            self.kernels.push(kernel);
            self.kernels.len() - 1
        });
        Node::Element(Element {
            kernel: position(kernel),
            operands: self.add_list(operands).start,
            data: append(&mut self.data, data).start,
        })
    }

    /// The same operation on other operands, as many as [`Expressions::operands`] gives.
    pub fn with_operands(&mut self, node: Node, operands: &[Operand]) -> Node {
        match node {
            Node::Product(..) => Node::Product(operands[0], operands[1]),
            Node::Ratio(..) => Node::Ratio(operands[0], operands[1]),
            Node::Square(_) => Node::Square(operands[0]),
            Node::Sqrt(_) => Node::Sqrt(operands[0]),
            Node::Abs(_) => Node::Abs(operands[0]),
            Node::Piecewise(_, points) => Node::Piecewise(operands[0], points),
            Node::Min(_) => Node::Min(self.add_list(operands)),
            Node::Max(_) => Node::Max(self.add_list(operands)),
            Node::Prod(_) => Node::Prod(self.add_list(operands)),
            Node::Element(element) => Node::Element(Element {
                operands: self.add_list(operands).start,
                ..element
            }),
        }
    }

    /// Replaces the terms of the objective, and returns the old ones.
    pub fn set_objective(&mut self, terms: Vec<Term>) -> Vec<Term> {
        std::mem::replace(&mut self.objective, terms)
    }

    /// Gives a row its terms. Rows must come in ascending order.
    pub fn push_row(&mut self, row: usize, terms: &[Term]) {
        debug_assert!(self.rows.last().is_none_or(|last| (last.0 as usize) < row));
        if !terms.is_empty() {
            self.rows
                .push((position(row), append(&mut self.terms, terms)));
        }
    }

    /// Takes the terms from every row. The forms stay, so old terms may be pushed again.
    pub fn clear_rows(&mut self) {
        self.rows.clear();
    }
}

/// Sorts entries by column, adds up repeats and drops zeros. Returns how many are left at the front.
pub(crate) fn merge_entries(entries: &mut [(u32, f64)]) -> usize {
    if !entries.is_sorted_by_key(|entry| entry.0) {
        entries.sort_by_key(|entry| entry.0);
    }
    let (mut kept, mut next) = (0, 0);
    while let Some(&(column, mut sum)) = entries.get(next) {
        next += 1;
        while let Some(repeat) = entries.get(next).filter(|entry| entry.0 == column) {
            sum += repeat.1;
            next += 1;
        }
        if sum != 0.0 {
            entries[kept] = (column, sum);
            kept += 1;
        }
    }
    kept
}

fn position(index: usize) -> u32 {
    assert!(
        index < Operand::FORM as usize,
        "the arena counts in 31 bits"
    );
    index as u32
}

fn span(start: usize, end: usize) -> Span {
    Span {
        start: position(start),
        end: position(end),
    }
}

fn append<T: Copy>(list: &mut Vec<T>, items: &[T]) -> Span {
    list.extend_from_slice(items);
    span(list.len() - items.len(), list.len())
}

/// Records terms as a model's loops meet them. Forms nest, so those still open are on stacks.
#[derive(Debug, Default)]
pub(crate) struct Builder {
    pub arena: Expressions,
    open: Vec<OpenForm>,
    entries: Vec<(u32, f64)>,
    terms: Vec<Term>,
}

#[derive(Debug)]
struct OpenForm {
    constant: f64,
    entries: usize,
    terms: usize,
}

impl Builder {
    /// Starts a nested form, which takes all that is added until [`Builder::close`].
    pub fn open(&mut self) {
        self.open.push(OpenForm {
            constant: 0.0,
            entries: self.entries.len(),
            terms: self.terms.len(),
        });
    }

    /// Adds to the constant of the open form.
    pub fn constant(&mut self, value: f64) {
        self.open.last_mut().expect("a form is open").constant += value;
    }

    /// Adds a linear entry to the open form.
    #[inline]
    pub fn entry(&mut self, column: u32, coefficient: f64) {
        self.entries.push((column, coefficient));
    }

    /// Adds a term to the open form or, with none open, to the row or objective being built.
    #[inline]
    pub fn term(&mut self, coefficient: f64, node: Node) {
        if coefficient != 0.0 {
            self.terms.push(Term { coefficient, node });
        }
    }

    pub fn close(&mut self) -> Operand {
        let form = self.open.pop().expect("a form is open");
        let (entries, terms) = (&self.entries[form.entries..], &self.terms[form.terms..]);
        let operand = self.arena.add_form(form.constant, entries, terms);
        self.entries.truncate(form.entries);
        self.terms.truncate(form.terms);
        operand
    }

    /// Gives the terms added since the last row or objective to this row.
    #[inline]
    pub fn end_row(&mut self, row: usize) {
        if !self.terms.is_empty() {
            self.arena.push_row(row, &self.terms);
            self.terms.clear();
        }
    }

    /// The terms added since the last row or objective, for [`Expressions::set_objective`].
    pub fn end_objective(&mut self) -> Vec<Term> {
        std::mem::take(&mut self.terms)
    }
}
