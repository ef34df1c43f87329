//! A function of a sum of `n` variables has `n * n` second derivatives. With a helper column for
//! the sum it has one.

use crate::Problem;
use crate::calculus::extension::Extension;
use crate::calculus::quadratic::linear_part;
use crate::problem::expression::{Expressions, Node, Operand, Term};

/// A sum over more columns than this gets a helper. Shorter ones go by the chain rule, which keeps
/// the solver's trial points inside the functions' domains more often.
const LONG: usize = 100;

/// The problem with a helper for each long sum, if it has any. The helpers start at their values at `start`.
pub(super) fn lift(problem: &Problem, start: &[f64]) -> Option<Problem> {
    let arena = problem.expressions.as_deref()?;
    let mut lifter = Lifter {
        old: arena,
        new: arena.clone(),
        extension: Extension::new(problem),
        start,
        helper_rows: Vec::new(),
    };
    let objective = lifter.terms(arena.objective());
    let rows: Vec<_> = arena
        .rows()
        .map(|(row, terms)| (row, lifter.terms(terms)))
        .collect();
    let Lifter {
        mut new,
        extension,
        helper_rows,
        ..
    } = lifter;
    if helper_rows.is_empty() {
        return None;
    }
    new.set_objective(objective);
    new.clear_rows();
    rows.iter()
        .chain(&helper_rows)
        .for_each(|(row, terms)| new.push_row(*row, terms));
    let mut lifted = extension.finish();
    lifted.expressions = Some(new.into());
    Some(lifted)
}

struct Lifter<'a> {
    old: &'a Expressions,
    new: Expressions,
    extension: Extension,
    start: &'a [f64],
    helper_rows: Vec<(usize, Vec<Term>)>,
}

impl Lifter<'_> {
    fn terms(&mut self, terms: &[Term]) -> Vec<Term> {
        terms
            .iter()
            .map(|term| Term {
                node: self.node(term.node),
                ..*term
            })
            .collect()
    }

    fn node(&mut self, node: Node) -> Node {
        let operands = self.old.operands(node);
        let forms = operands
            .clone()
            .filter(|operand| operand.as_column().is_none())
            .count();
        // A column times a linear sum has only as many second derivatives as the sum has entries.
        let is_cheap = forms == 1
            && matches!(node, Node::Product(..))
            && operands
                .clone()
                .all(|operand| self.old.form(operand).is_linear());
        if forms == 0 || is_cheap {
            return node;
        }
        let operands: Vec<_> = operands.map(|operand| self.operand(operand)).collect();
        self.new.with_operands(node, &operands)
    }

    fn operand(&mut self, operand: Operand) -> Operand {
        if operand.as_column().is_some() {
            return operand;
        }
        let linear = linear_part(self.old, operand);
        let terms = self.terms(self.old.form(operand).terms);
        if linear.entries.len() + self.new.columns(&terms).len() <= LONG {
            return self.new.add_form(linear.constant, &linear.entries, &terms);
        }
        let helper = self.extension.define(&linear);
        let problem = &mut self.extension.problem;
        problem.start.push((
            helper,
            self.old
                .operand_value(operand, &|column| self.start[column as usize]),
        ));
        self.helper_rows.push((problem.row_lower.len() - 1, terms));
        Operand::column(helper)
    }
}
