//! How a statement begins. A word is a keyword only when a name follows it, so `set..` and
//! `grid(i)..` begin equations.

use super::cursor::Parser;
use crate::diagnostics::{Reported, Result, nearest};
use crate::model::PointKind;
use crate::source::{Site, Token};

#[derive(Clone, Copy)]
pub(super) enum Keyword {
    Size,
    Set,
    Alias,
    Parameter,
    Check,
    Variable,
    Objective {
        maximize: bool,
    },
    Report,
    Named,
    Submodel,
    Points(PointKind),
    /// A step, which begins with the name of the symbol that it changes.
    Step,
    /// An equation or an assignment.
    None,
}

const KEYWORDS: [(&str, Keyword); 14] = [
    ("set", Keyword::Set),
    ("alias", Keyword::Alias),
    ("param", Keyword::Parameter),
    ("check", Keyword::Check),
    ("var", Keyword::Variable),
    ("minimize", Keyword::Objective { maximize: false }),
    ("maximize", Keyword::Objective { maximize: true }),
    ("report", Keyword::Report),
    ("submodel", Keyword::Submodel),
    ("grid", Keyword::Points(PointKind::Grid)),
    ("rays", Keyword::Points(PointKind::Rays)),
    ("steps", Keyword::Points(PointKind::Steps)),
    ("size", Keyword::Size),
    ("let", Keyword::Named),
];

fn lookup(word: &str) -> Option<Keyword> {
    KEYWORDS
        .iter()
        .find(|(ours, _)| *ours == word)
        .map(|&(_, keyword)| keyword)
}

/// Our keyword for a word of another language, or for a slip.
fn translation(word: &str) -> Option<&'static str> {
    match word {
        "parameter" | "parameters" | "scalar" | "scalars" | "const" => Some("param"),
        "variable" | "variables" => Some("var"),
        "min" | "minimizing" => Some("minimize"),
        "max" | "maximizing" => Some("maximize"),
        _ => nearest(word, KEYWORDS.map(|(ours, _)| ours)),
    }
}

/// What to do instead of a GAMS statement that has no counterpart.
fn advice(word: &str) -> Option<&'static str> {
    Some(match word {
        "equation" | "equations" | "constraint" | "subject" => {
            "an equation needs no keyword or declaration: write `name(i).. lhs <= rhs;`"
        }
        "table" => "write `param name(i, j) = table { x y; a: 1 2; b: 3 4; };`",
        "model" => {
            "all equations form the model; `submodel name = {objective, equation};` picks some"
        }
        "solve" => {
            "state the objective with `minimize name.. …;`, and call `data.solve()` from Rust"
        }
        "display" => "use `report name = …;`, and print the solution from Rust",
        "option" | "options" => "pass options to `solve_with` in Rust",
        "loop" | "for" => {
            "write `for t { … }`, with the steps in braces; a loop that solves is written in Rust"
        }
        "pub" => "only the `mod` statement has a visibility; all symbols are public",
        _ => return None,
    })
}

impl Parser<'_> {
    /// Reads up to the statement's name.
    pub(super) fn keyword(&mut self) -> Result<Keyword> {
        let site = self.here();
        if self.at_header() {
            return Err(self
                .diagnostics
                .error(site, "a model has one `mod` statement, and it comes first")
                .help("give each model a `model!` of its own"));
        }
        let Some(word) = self.word() else {
            let is_comment = self.at("*") || self.at("#");
            let error = self.expected("a statement");
            return Err(if is_comment {
                error.help("a comment begins with `//`")
            } else {
                Reported
            });
        };
        if matches!(word, "minimize" | "maximize" | "check") && self.lacks_name() {
            return Err(self
                .diagnostics
                .error(site, format!("expected a name and `..` after `{word}`"))
                .help(format!("write `{word} name.. …;`")));
        }
        let Some(next) = self.word_at(self.position + 1) else {
            return self.without_keyword(word);
        };
        self.position += 1;
        if let Some(keyword) = lookup(word) {
            return Ok(keyword);
        }
        let lowercase = word.to_lowercase();
        if next.to_lowercase().starts_with("var") && self.word_at(self.position + 1).is_some() {
            let clause = match lowercase.as_str() {
                "positive" | "nonnegative" => " >= 0",
                "negative" => " <= 0",
                "binary" => " binary",
                "integer" => " integer",
                _ => "",
            };
            let site = site.to(self.advance());
            let name = self.word().unwrap_or_default();
            self.diagnostics
                .error(site, format!("`{word} {next}` does not begin a statement"))
                .help(format!(
                    "write `var {name}{clause}`, with any indices after the name"
                ));
            return Ok(Keyword::Variable);
        }
        let error = self
            .diagnostics
            .error(site, format!("`{word}` does not begin a statement"));
        if let Some(advice) = advice(&lowercase) {
            let reported = error.help(advice);
            // What follows a needless word still declares its symbol.
            return match (word, lookup(next)) {
                ("pub", Some(keyword)) => {
                    self.position += 1;
                    Ok(keyword)
                }
                ("pub" | "equation" | "constraint", _) if self.lies_ahead("..") => {
                    Ok(Keyword::None)
                }
                _ => Err(reported),
            };
        }
        let Some(ours) = translation(&lowercase) else {
            return Err(error.help(
                "a statement begins with `set`, `size`, `alias`, `param`, `var`, `let`, `minimize`, \
                 `maximize`, `check`, `report`, `for`, or an equation's name and `..`",));
        };
        error.help(format!("write `{ours}`"));
        lookup(ours).ok_or(Reported)
    }

    /// Whether an operator comes before the next `;`.
    fn lies_ahead(&self, operator: &str) -> bool {
        (self.position..)
            .take_while(|&position| self.token(position).is_some() && !self.punct_at(position, ";"))
            .any(|position| self.punct_at(position, operator))
    }

    /// Whether the algebra follows this keyword at once, as in `maximize sum(…);`.
    fn lacks_name(&self) -> bool {
        let after_name = self.position + 2;
        let has_separator = self.punct_at(after_name, "=") && !self.punct_at(after_name, "==");
        // `minimize.. x <= 5` is an equation with an unusual name.
        let is_row = ["<", ">", "="]
            .iter()
            .any(|relation| self.lies_ahead(relation));
        if self.punct_at(self.position + 1, "..") {
            return !is_row && self.word() != Some("check");
        }
        // In `minimize cost 2 * x` it is the `..` that is missing.
        let has_name = self
            .word_at(self.position + 1)
            .is_some_and(|word| word != "not")
            && matches!(
                self.token(after_name),
                Some(Token::Number(_) | Token::Word(_))
            );
        !self.punct_at(self.position + 1, ".")
            && !has_name
            && !has_separator
            && !self.lies_ahead("..")
            && !self.lies_ahead(":")
    }

    /// A statement that begins with its name must be an equation or an assignment.
    fn without_keyword(&mut self, word: &str) -> Result<Keyword> {
        let (start, site) = (self.position, self.here());
        let indices = self.opens_at(start + 1, '(').then(|| Site {
            start: start + 1,
            end: self.source.after(start + 1),
        });
        let after = indices.map_or(start + 1, |indices| indices.end);
        let ends_head = ["..", "$", ":"]
            .iter()
            .any(|operator| self.punct_at(after, operator));
        let is_assignment = indices.is_none() && self.punct_at(after, ".");
        if self.at_step() {
            return Ok(Keyword::Step);
        }
        // In `set = 1..=3` and `alias: a` the name is missing.
        let lacks_name = lookup(word).is_some()
            && (self.punct_at(start + 1, "=") || self.punct_at(start + 1, ":"));
        let is_equation = self.lies_ahead("..") || ends_head && !self.punct_at(after, "$");
        let is_range = self.punct_at(after, "=") && self.punct_at(after + 2, "..");
        if is_assignment || is_equation && !lacks_name && !is_range {
            return Ok(Keyword::None);
        }
        if let Some(indices) = indices {
            if word.eq_ignore_ascii_case("alias") {
                let names: Vec<_> = (indices.start..indices.end)
                    .filter_map(|position| self.word_at(position))
                    .collect();
                self.skipped
                    .extend(names.iter().map(|name| (*name).to_owned()));
                let (set, further) = names.split_first().unwrap_or((&"city", &["a", "b"]));
                return Err(self
                    .diagnostics
                    .error(indices, "aliases are not listed in parentheses")
                    .help(format!("write `alias {set}: {};`", further.join(", "))));
            }
            if let Some(advice) =
                advice(&word.to_lowercase()).filter(|_| word.eq_ignore_ascii_case("loop"))
            {
                return Err(self
                    .diagnostics
                    .error(site, format!("`{word}` does not begin a statement"))
                    .help(advice));
            }
            if self.punct_at(after, ".") && self.word_at(after + 1).is_some() {
                self.position = after;
                self.late_attribute(word, indices)?;
                return Err(Reported);
            }
        }
        if lookup(word).is_some() {
            self.position += 1;
            return Err(self
                .expected(&format!("a name after `{word}`"))
                .help("every symbol has a name, which is an identifier"));
        }
        let head = self.source.quote(Site { start, end: after });
        Err(
            if self.punct_at(after, "=")
                && !self.punct_at(after, "==")
                && !self.source.is_relation_letter(after + 1)
            {
                let is_list = self.opens_at(after + 1, '{')
                    && self
                        .find(after..self.source.after(after + 1), ":")
                        .is_none();
                let keyword = if is_range || is_list { "set" } else { "param" };
                self.diagnostics
                    .error(
                        site,
                        "members and inline data are given where a symbol is declared",
                    )
                    .help(format!(
                        "write `{keyword} {head} = …;`, as its one declaration"
                    ))
            } else {
                self.diagnostics.error(site, "expected a statement").help(
                    "an equation begins with its name and `..`, as in `limit(i).. x(i) <= 5;`",
                )
            },
        )
    }

    /// The position after the name here, with its indices and conditions.
    fn after_head(&self) -> usize {
        let mut position = self.position + 1;
        while self.opens_at(position, '(') || self.punct_at(position, "$") {
            let names_condition =
                self.punct_at(position, "$") && self.word_at(position + 1).is_some();
            position = self.source.after(position) + usize::from(names_condition);
        }
        position
    }

    /// Whether `name(…)$… = expression` comes next.
    fn at_step(&self) -> bool {
        let (Some(word), mut after) = (self.word(), self.after_head()) else {
            return false;
        };
        // A report's condition may be `$x.l(i)`.
        while self.punct_at(after, ".")
            && self.word_at(after + 1).is_some()
            && after > self.position + 1
        {
            after += 2;
            while self.opens_at(after, '(') || self.punct_at(after, "$") {
                after = self.source.after(after)
                    + usize::from(self.punct_at(after, "$") && self.word_at(after + 1).is_some());
            }
        }
        let has_late_attribute = self.opens_at(self.position + 1, '(')
            && self.punct_at(self.source.after(self.position + 1), ".");
        let is_data = self.opens_at(after + 1, '{')
            || self.punct_at(after + 2, "..")
            || self.word_at(after + 1) == Some("table") && self.opens_at(after + 2, '{');
        self.punct_at(after, "=")
            && !self.punct_at(after, "==")
            && !self.source.is_relation_letter(after + 1)
            && !is_data
            && !has_late_attribute
            && (lookup(word).is_none() || self.declared.contains(word))
    }

    /// Whether `for` begins a loop here, and is not the name of a symbol.
    pub(super) fn at_loop(&self) -> bool {
        self.word() == Some("for") && self.brace_ahead(&[";", "..", "="]).is_some()
    }

    pub(super) fn at_declaring_keyword(&self) -> bool {
        matches!(
            self.word(),
            Some("set" | "size" | "alias" | "param" | "var" | "let")
        )
    }

    /// Whether a comment, or a keyword and a name, come next.
    pub(super) fn at_declaration(&self) -> bool {
        let is_operator = |word| matches!(word, "and" | "or" | "in" | "if");
        self.at("#") && self.opens_at(self.position + 1, '[')
            || self.word().and_then(lookup).is_some()
                && self
                    .word_at(self.position + 1)
                    .is_some_and(|next| !is_operator(next))
    }

    /// Whether what comes next looks like the beginning of any statement.
    pub(super) fn at_statement(&self) -> bool {
        if self.at_declaration()
            || self.at_loop()
            || self.at_step() && self.word().is_some_and(|word| self.declared.contains(word))
        {
            return true;
        }
        if self.word().is_none() {
            return false;
        }
        let position = self.position + 1;
        if self.punct_at(position, ".")
            && matches!(
                self.word_at(position + 1),
                Some("lo" | "up" | "fx" | "scale")
            )
        {
            return true;
        }
        self.punct_at(self.after_head(), "..")
    }
}
