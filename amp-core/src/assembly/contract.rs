//! Checks on what a program records. The macro's programs always pass them, but safe code can write
//! a program by hand, and the solvers rely on every row and column number being in range.

use crate::problem::expression::{Expressions, Operand, Term};
use crate::problem::logic::{Logic, Rule};
use crate::{Error, Result};

/// The error for a program that the macro would not have written.
#[cold]
pub(super) fn malformed(name: &str, flaw: &str) -> Error {
    Error::Invalid(format!(
        "the code that builds `{name}` is malformed: {flaw}. Implement `Model` only through `model!`; if this came from `model!`, it is a bug in amp"
    ))
}

pub(super) const TOO_MANY_ROWS: &str = "it writes too many rows";
pub(super) const FOREIGN_ENTRY: &str = "it sets an entry that is not its own";
pub(super) const UNKNOWN_COLUMN: &str = "it names a column that does not exist";

/// Checks the rows and columns that the nonlinear terms and the logic of a model name.
pub(super) fn check_extras(
    model: &str,
    arena: &Expressions,
    logic: &Logic,
    (rows, columns): (usize, usize),
) -> Result<()> {
    let term_rows = arena.rows().map(|(row, _)| row);
    let rule_rows = logic.rules.iter().map(|&(row, _)| row as usize);
    if !ascend_below(term_rows, rows) || !ascend_below(rule_rows, rows) {
        let flaw = "it gives terms or logic to a row twice, or to one that does not exist";
        return Err(malformed(model, flaw));
    }
    let exists = |column: u32| (column as usize) < columns;
    let fits = |operand: Operand| operand_fits(arena, operand, columns);
    let rule_fits = |rule: &Rule| match rule {
        Rule::Indicator {
            condition, switch, ..
        } => fits(condition.body) && switch.is_none_or(exists),
        Rule::AtLeast(_, conditions) => conditions.iter().all(|condition| fits(condition.body)),
        Rule::Ordered(_, members) => members.iter().copied().all(fits),
    };
    let mut listed = (logic.semicontinuous.iter())
        .chain(logic.values.iter().map(|(column, _)| column))
        .chain(logic.points.keys());
    let all_fit = listed.all(|&column| exists(column))
        && logic.rules.iter().all(|(_, rule)| rule_fits(rule))
        && (arena.rows()).all(|(_, terms)| terms_fit(arena, terms, columns));
    all_fit
        .then_some(())
        .ok_or_else(|| malformed(model, UNKNOWN_COLUMN))
}

/// Whether every column under these terms is below `columns`.
pub(super) fn terms_fit(arena: &Expressions, terms: &[Term], columns: usize) -> bool {
    terms.iter().all(|term| {
        let mut operands = arena.operands(term.node);
        operands.all(|operand| operand_fits(arena, operand, columns))
    })
}

fn operand_fits(arena: &Expressions, operand: Operand, columns: usize) -> bool {
    let form = arena.form(operand);
    // A form's entries ascend.
    let last = form.entries().last();
    last.is_none_or(|&(column, _)| (column as usize) < columns)
        && terms_fit(arena, form.terms, columns)
}

fn ascend_below(rows: impl Iterator<Item = usize>, end: usize) -> bool {
    rows.chain([end]).is_sorted_by(|left, right| left < right)
}
