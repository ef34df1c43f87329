//! Recognises products of binaries, and of binaries with one other factor.

use crate::Problem;
use crate::problem::expression::{Expressions, Node, Operand};

/// The factors of a product or square. Any other node has none.
pub(super) fn factors(arena: &Expressions, node: Node) -> impl Iterator<Item = Operand> {
    let copies = match node {
        Node::Square(_) => 2,
        Node::Product(..) | Node::Prod(_) => 1,
        _ => 0,
    };
    std::iter::repeat_n(arena.operands(node), copies).flatten()
}

/// Whether an operand is a polynomial in binaries alone.
pub(super) fn is_binary(problem: &Problem, arena: &Expressions, operand: Operand) -> bool {
    let form = arena.form(operand);
    form.entries().iter().all(|&(column, _)| {
        problem.integers.binary_search(&column).is_ok()
            && problem.column_lower.at(column as usize) > -1.0
            && problem.column_upper.at(column as usize) < 2.0
    }) && form
        .terms
        .iter()
        .all(|term| other_factors(problem, arena, term.node) == Some(0))
}

/// How many factors of a product are not polynomials in binaries.
fn other_factors(problem: &Problem, arena: &Expressions, node: Node) -> Option<usize> {
    factors(arena, node)
        .map(|factor| usize::from(!is_binary(problem, arena, factor)))
        .reduce(|count, one| count + one)
}

/// Whether a node is a product in which all factors but one are polynomials in binaries.
pub(super) fn is_switched(problem: &Problem, arena: &Expressions, node: Node) -> bool {
    !problem.integers.is_empty()
        && other_factors(problem, arena, node).is_some_and(|others| others <= 1)
}
