//! The CPLEX LP format.

mod reader;
mod tokens;
mod writer;

pub(super) use reader::read;
pub(super) use writer::write;

/// Whether the text starts as an LP file does.
pub(super) fn recognises(text: &str) -> bool {
    matches!(
        tokens::Tokens::new(text).peek(),
        tokens::Token::Section(tokens::Section::Objective(_))
    )
}
