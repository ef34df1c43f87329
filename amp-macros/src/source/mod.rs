//! The macro's input as one flat list of tokens, so that any stretch of it is two numbers.

mod print;

// Named here, since the fuzzer compiles this module outside a macro crate.
extern crate proc_macro;

use proc_macro2::{Delimiter, Group, Literal, Spacing, Span, TokenStream, TokenTree};

/// The tokens from `start` up to, but without, `end`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Site {
    pub start: usize,
    pub end: usize,
}

impl Site {
    pub fn token(position: usize) -> Site {
        Site {
            start: position,
            end: position + 1,
        }
    }

    pub fn to(self, last: Site) -> Site {
        Site {
            start: self.start,
            end: last.end,
        }
    }
}

#[derive(Debug, PartialEq)]
pub(crate) enum Token {
    /// An identifier or keyword, without `r#`.
    Word(String),
    /// A literal that begins with a digit, as written.
    Number(String),
    /// The value of a string literal.
    Text(String),
    /// A character, byte or C string literal.
    Other(String),
    /// `joint` when more punctuation follows without a space.
    Punct {
        char: char,
        joint: bool,
    },
    /// `close` is the position of the matching token.
    Open {
        char: char,
        close: usize,
    },
    Close(char),
}

#[derive(Default)]
pub(crate) struct Source {
    pub tokens: Vec<Token>,
    spans: Vec<Span>,
    /// The tree that begins at each token.
    trees: Vec<Option<TokenTree>>,
}

impl Source {
    pub fn new(input: TokenStream) -> Source {
        let mut source = Source::default();
        // An explicit stack, because the input may nest to any depth.
        let mut open = vec![(input.into_iter(), None)];
        while let Some((trees, opened)) = open.last_mut() {
            match trees.next() {
                Some(TokenTree::Group(group)) => {
                    let opened = brackets(&group).map(|(char, closing)| {
                        let opened = (source.tokens.len(), closing, group.span_close());
                        let tree = Some(group.clone().into());
                        source.push(Token::Open { char, close: 0 }, group.span_open(), tree);
                        opened
                    });
                    open.push((group.stream().into_iter(), opened));
                }
                Some(TokenTree::Ident(ident)) => {
                    let text = ident.to_string();
                    let word = text.strip_prefix("r#").unwrap_or(&text).to_owned();
                    source.push(Token::Word(word), ident.span(), Some(ident.into()));
                }
                Some(TokenTree::Punct(punct)) => {
                    let (char, joint) = (punct.as_char(), punct.spacing() == Spacing::Joint);
                    source.push(
                        Token::Punct { char, joint },
                        punct.span(),
                        Some(punct.into()),
                    );
                }
                Some(TokenTree::Literal(literal)) => source.push_literal(literal),
                None => {
                    if let Some((position, closing, span)) = *opened {
                        let here = source.tokens.len();
                        if let Token::Open { close, .. } = &mut source.tokens[position] {
                            *close = here;
                        }
                        source.push(Token::Close(closing), span, None);
                    }
                    open.pop();
                }
            }
        }
        source
    }

    fn push(&mut self, token: Token, span: Span, tree: Option<TokenTree>) {
        self.tokens.push(token);
        self.spans.push(span);
        self.trees.push(tree);
    }

    fn push_literal(&mut self, literal: Literal) {
        let (mut text, span) = (literal.to_string(), literal.span());
        // Another macro can put the sign inside the literal.
        if text.starts_with('-') {
            text.remove(0);
            self.push(
                Token::Punct {
                    char: '-',
                    joint: false,
                },
                span,
                None,
            );
        }
        let token = if text.starts_with(|first: char| first.is_ascii_digit()) {
            Token::Number(text)
        } else if text.starts_with(['"', 'r'])
            && let syn::Lit::Str(string) = syn::Lit::new(literal)
        {
            Token::Text(string.value())
        } else {
            Token::Other(text)
        };
        self.push(token, span, None);
    }

    /// The position after the token at `position`, or after the group that it opens.
    pub fn after(&self, position: usize) -> usize {
        match self.tokens.get(position) {
            Some(Token::Open { close, .. }) => close + 1,
            _ => position + 1,
        }
    }

    pub fn span(&self, position: usize) -> Span {
        self.spans
            .get(position)
            .copied()
            .unwrap_or_else(Span::call_site)
    }

    /// The file and line of a token. Outside the compiler there are none.
    pub fn location(&self, position: usize) -> (String, u32) {
        if !proc_macro::is_available() {
            return Default::default();
        }
        let span = self.span(position).unwrap();
        (span.file(), span.line() as u32)
    }

    /// The user's own tokens of a path or a visibility.
    pub fn stream(&self, site: Site) -> TokenStream {
        std::iter::successors(Some(site.start), |&position| Some(self.after(position)))
            .take_while(|&position| position < site.end)
            .filter_map(|position| self.trees[position].clone())
            .collect()
    }
}

/// An invisible group from `macro_rules!` counts as parentheses only if it holds an operator.
fn brackets(group: &Group) -> Option<(char, char)> {
    match group.delimiter() {
        Delimiter::Parenthesis => Some(('(', ')')),
        Delimiter::Bracket => Some(('[', ']')),
        Delimiter::Brace => Some(('{', '}')),
        Delimiter::None => {
            let is_operator = |tree| match tree {
                TokenTree::Punct(punct) => {
                    "+-*/^<>!&|".contains(punct.as_char())
                        || (punct.as_char() == '=' && punct.spacing() == Spacing::Joint)
                }
                _ => false,
            };
            group
                .stream()
                .into_iter()
                .any(is_operator)
                .then_some(('(', ')'))
        }
    }
}
