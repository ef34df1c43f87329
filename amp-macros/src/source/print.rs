//! Tokens as a modeller would space them, for messages and rustdoc.

use super::{Site, Source, Token};

const OPERATORS: [&str; 13] = [
    "<=", ">=", "==", "!=", "**", "&&", "||", "--", "++", "..", ".=", "<>", "::",
];
const OPERATOR_WORDS: [&str; 7] = ["and", "or", "not", "in", "if", "for", "default"];
/// Longer inline data print as `{…}`.
const LONGEST_LIST: usize = 40;
const LONGEST_QUOTE: usize = 60;

impl Source {
    pub fn text(&self, site: Site) -> String {
        let mut text = String::new();
        let mut in_unit = false;
        let mut position = site.start;
        while position < site.end.min(self.tokens.len()) {
            if position > site.start && !in_unit && self.space_before(position) {
                text.push(' ');
            }
            match &self.tokens[position] {
                Token::Word(word) | Token::Number(word) | Token::Other(word) => text.push_str(word),
                Token::Text(label) => text.push_str(&format!("{label:?}")),
                Token::Open { char: '{', close }
                    if close - position > LONGEST_LIST && self.holds_data(position) =>
                {
                    text.push_str("{…}");
                    position = *close;
                }
                Token::Punct { char, .. } | Token::Open { char, .. } | Token::Close(char) => {
                    text.push(*char);
                    in_unit = (in_unit || *char == '[') && *char != ']';
                }
            }
            position += 1;
        }
        text
    }

    /// The text, cut to a length that suits a message.
    pub fn quote(&self, site: Site) -> String {
        let end = site.end.min(site.start + LONGEST_QUOTE + 1);
        let text = self.text(Site { end, ..site });
        match text.char_indices().nth(LONGEST_QUOTE) {
            Some((cut, _)) => format!("{}…", text[..cut].trim_end()),
            None => text,
        }
    }

    /// Whether these braces hold inline data, and not a side of an `if` or the steps of a `for`.
    fn holds_data(&self, open: usize) -> bool {
        match self.tokens.get(open.wrapping_sub(1)) {
            Some(Token::Word(word)) => word == "table" || word == "in",
            other => matches!(other, Some(Token::Punct { .. })),
        }
    }

    fn space_before(&self, position: usize) -> bool {
        let before = position - 1;
        match (&self.tokens[before], &self.tokens[position]) {
            (Token::Punct { char: ';', .. }, Token::Close('}')) => true,
            (Token::Open { .. }, _) | (_, Token::Close(_)) => false,
            (
                _,
                Token::Punct {
                    char: ',' | ';' | ':' | '$',
                    ..
                },
            ) => false,
            (Token::Punct { char: '$', .. }, _) => false,
            (
                Token::Punct {
                    char: left,
                    joint: true,
                },
                Token::Punct { char: right, .. },
            ) if OPERATORS.contains(&format!("{left}{right}").as_str()) => false,
            (Token::Punct { .. }, Token::Punct { char: '.', .. }) => true,
            (_, Token::Punct { char: '.', .. }) => false,
            (Token::Punct { char: '.', .. }, _) => self.is_punct(before.wrapping_sub(1), '.'),
            (Token::Punct { char: '=', .. }, _) if self.is_punct(before.wrapping_sub(1), '.') => {
                false
            }
            (
                Token::Punct {
                    char: '-' | '+' | '!',
                    ..
                },
                _,
            ) => !self.is_prefix(before),
            (Token::Word(word), Token::Open { char: '(', .. }) => {
                OPERATOR_WORDS.contains(&word.as_str())
            }
            _ => !self.is_relation_letter(before) && !self.is_relation_letter(position),
        }
    }

    fn is_prefix(&self, position: usize) -> bool {
        match self.tokens.get(position.wrapping_sub(1)) {
            Some(Token::Punct {
                char: '-' | '+',
                joint: true,
            }) => false,
            Some(Token::Punct { .. } | Token::Open { .. }) | None => true,
            Some(Token::Word(word)) => OPERATOR_WORDS.contains(&word.as_str()),
            _ => false,
        }
    }

    /// Whether this is the letter of `=E=` or its like.
    pub fn is_relation_letter(&self, position: usize) -> bool {
        matches!(self.tokens.get(position), Some(Token::Word(word)) if word.len() == 1 && "LGENlgen".contains(word))
            && self.is_punct(position.wrapping_sub(1), '=')
            && self.is_punct(position + 1, '=')
    }

    fn is_punct(&self, position: usize, expected: char) -> bool {
        matches!(self.tokens.get(position), Some(Token::Punct { char, .. }) if *char == expected)
    }
}
