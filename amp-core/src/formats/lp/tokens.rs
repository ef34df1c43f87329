//! The words, numbers and signs of an LP file.

use crate::Sense;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Section {
    Objective(Sense),
    Rows,
    Bounds,
    Integers,
    Binaries,
    Semicontinuous,
    Unsupported,
    End,
}

/// A heading comes before any other that it starts with.
const HEADINGS: [(&[&str], Section); 9] = [
    (
        &["minimize", "minimise", "minimum", "min"],
        Section::Objective(Sense::Minimize),
    ),
    (
        &["maximize", "maximise", "maximum", "max"],
        Section::Objective(Sense::Maximize),
    ),
    (
        &[
            "subject to",
            "such that",
            "s.t.",
            "st.",
            "st",
            "lazy constraints",
            "user cuts",
        ],
        Section::Rows,
    ),
    (&["bounds", "bound"], Section::Bounds),
    (
        &["sos", "general constraints", "pwlobj", "pwl"],
        Section::Unsupported,
    ),
    (
        &["generals", "general", "gen", "integers", "integer", "int"],
        Section::Integers,
    ),
    (&["binaries", "binary", "bin"], Section::Binaries),
    (
        &["semi-continuous", "semis", "semi"],
        Section::Semicontinuous,
    ),
    (&["end"], Section::End),
];

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Token<'a> {
    Section(Section),
    /// A name with its colon.
    Label(&'a str),
    Name(&'a str),
    Number(&'a str),
    /// `<`, `>` or `=`, however it was spelt.
    Relation(char),
    Sign(char),
    Finish,
}

#[derive(Clone)]
pub(super) struct Tokens<'a> {
    /// The text after the current token.
    rest: &'a str,
    current: Token<'a>,
    /// The current token as it is written.
    pub text: &'a str,
    /// The line of the current token, and of the one before.
    pub line: usize,
    pub previous_line: usize,
}

impl<'a> Tokens<'a> {
    pub fn new(text: &'a str) -> Self {
        let mut tokens = Tokens {
            rest: text,
            current: Token::Finish,
            text: "",
            line: 1,
            previous_line: 1,
        };
        tokens.scan(true);
        tokens
    }

    pub fn peek(&self) -> Token<'a> {
        self.current
    }

    pub fn advance(&mut self) {
        self.previous_line = self.line;
        self.scan(false);
    }

    /// Passes the current token if it is this one.
    pub fn eat(&mut self, token: Token<'_>) -> bool {
        let found = self.current == token;
        if found {
            self.advance();
        }
        found
    }

    fn scan(&mut self, mut starts_line: bool) {
        loop {
            self.rest = self.rest.trim_start_matches(is_blank);
            if self.rest.starts_with('\\') {
                self.rest = self.rest.trim_start_matches(|c| c != '\n');
            }
            let Some(rest) = self.rest.strip_prefix('\n') else {
                break;
            };
            (self.rest, starts_line) = (rest, true);
            self.line += usize::from(!rest.is_empty());
        }
        let rest = self.rest;
        let (token, length) = starts_line
            .then(|| heading(rest))
            .flatten()
            .unwrap_or_else(|| token(rest));
        self.current = token;
        (self.text, self.rest) = rest.split_at(length);
    }
}

fn is_blank(c: char) -> bool {
    c.is_whitespace() && c != '\n'
}

fn heading(text: &str) -> Option<(Token<'static>, usize)> {
    let length_of = |heading: &str| {
        let mut rest = text;
        for word in heading.split(' ') {
            let (_, after) = rest
                .split_at_checked(word.len())
                .filter(|(start, _)| start.eq_ignore_ascii_case(word))?;
            if !after.is_empty() && !after.starts_with(|c: char| c.is_whitespace() || c == '\\') {
                return None;
            }
            rest = after.trim_start_matches(is_blank);
        }
        // A row or column may have the name of a heading: `end: x >= 1`, `gen <= 4`.
        (!rest.starts_with([':', '<', '>', '='])).then_some(text.len() - rest.len())
    };
    HEADINGS.iter().find_map(|(spellings, section)| {
        Some((
            Token::Section(*section),
            spellings.iter().find_map(|spelling| length_of(spelling))?,
        ))
    })
}

fn token(text: &str) -> (Token<'_>, usize) {
    match text.as_bytes() {
        [] => (Token::Finish, 0),
        [relation @ (b'<' | b'>' | b'='), b'=', ..] | [b'=', relation @ (b'<' | b'>'), ..] => {
            (Token::Relation((*relation).into()), 2)
        }
        [relation @ (b'<' | b'>' | b'='), ..] => (Token::Relation((*relation).into()), 1),
        [
            sign @ (b'+' | b'-' | b'*' | b'^' | b'/' | b'[' | b']' | b':'),
            ..,
        ] => (Token::Sign((*sign).into()), 1),
        [first, ..] => {
            let length = name_length(text);
            let after = text[length..].trim_start_matches(is_blank);
            if after.starts_with(':') {
                (Token::Label(&text[..length]), text.len() - after.len() + 1)
            } else if first.is_ascii_digit() || *first == b'.' {
                let length = number_length(text.as_bytes());
                (Token::Number(&text[..length]), length)
            } else if ["inf", "infinity", "nan"]
                .iter()
                .any(|word| word.eq_ignore_ascii_case(&text[..length]))
            {
                (Token::Number(&text[..length]), length)
            } else {
                (Token::Name(&text[..length]), length)
            }
        }
    }
}

/// Brackets that open inside a name belong to it, as in Gurobi's `x[1,2]`.
fn name_length(text: &str) -> usize {
    let mut depth = 0usize;
    let ends = |c: char| {
        match c {
            '[' => depth += 1,
            ']' if depth > 0 => depth -= 1,
            _ => return c.is_whitespace() || (depth == 0 && "+-*^<>=:]\\".contains(c)),
        }
        false
    };
    text.find(ends).unwrap_or(text.len())
}

fn number_length(text: &[u8]) -> usize {
    let digits = |from: usize| {
        from + text[from..]
            .iter()
            .take_while(|c| c.is_ascii_digit() || **c == b'.')
            .count()
    };
    let mut length = digits(0);
    // A decimal comma is kept in the number, to be refused there and not read as part of a name.
    while text.get(length) == Some(&b',') {
        length = digits(length + 1);
    }
    match text[length..] {
        [b'e' | b'E', b'0'..=b'9', ..] => digits(length + 1),
        [b'e' | b'E', b'+' | b'-', b'0'..=b'9', ..] => digits(length + 2),
        _ => length,
    }
}
