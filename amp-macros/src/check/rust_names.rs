//! The Rust names of symbols and labels.

use proc_macro2::{Ident, Span};

use super::Checker;
use crate::parse::syntax::{Body, Name};

/// The keywords of every edition that are legal as raw identifiers.
const KEYWORDS: &str = "abstract as async await become box break const continue do dyn else enum extern false final fn for \
                        gen if impl in let loop macro match mod move mut override priv pub ref return static struct trait \
                        true try type typeof unsafe unsized use virtual where while yield";

/// A field or module. It is raw only where it must be, as an editor finds references by their text.
pub(super) fn field(name: &str, span: Span) -> Ident {
    match name {
        "self" | "Self" | "super" | "crate" | "_" => Ident::new(&format!("{name}_"), span),
        "$crate" => Ident::new("crate_", span),
        _ if KEYWORDS.split(' ').any(|keyword| keyword == name) => Ident::new_raw(name, span),
        _ => Ident::new(name, span),
    }
}

/// The signs that tell labels apart, longest first, each with what stands for it in a name.
const SIGNS: [(&str, &str); 20] = [
    ("<=", " AtMost "),
    (">=", " AtLeast "),
    ("≤", " AtMost "),
    ("≥", " AtLeast "),
    ("<", " Under "),
    (">", " Over "),
    ("=", " Equal "),
    ("+", " Plus "),
    ("%", " Percent "),
    ("*", " Star "),
    ("#", " Hash "),
    ("&", " And "),
    ("$", " Dollar "),
    ("€", " Euro "),
    ("£", " Pound "),
    ("°", " Degree "),
    ("¹", "1"),
    ("²", "2"),
    ("³", "3"),
    ("₂", "2"),
];

/// A hyphen is a minus only at either end, and a dot is a point only between digits.
fn spell_signs(text: &str) -> String {
    let letters: Vec<char> = text.chars().collect();
    let is_digit = |at: usize| letters.get(at).is_some_and(char::is_ascii_digit);
    let mut spelled = String::new();
    for (at, &letter) in letters.iter().enumerate() {
        match letter {
            '-' if at == 0 || letters[at..].iter().all(|&rest| rest == '-') => spelled += " Minus ",
            '.' if at > 0 && is_digit(at - 1) && is_digit(at + 1) => spelled += " Point ",
            _ => spelled.push(letter),
        }
    }
    SIGNS
        .iter()
        .fold(spelled, |text, (sign, word)| text.replace(sign, word))
}

/// `winter wheat` is `WinterWheat`, `1970` is `_1970` and `A+` is `APlus`. It may be empty.
pub(super) fn camel_case(text: &str) -> String {
    let mut name = String::new();
    for word in spell_signs(text)
        .split(|c: char| c == '_' || !unicode_ident::is_xid_continue(c))
        .filter(|word| !word.is_empty())
    {
        let is_digit = |c: char| c.is_ascii_digit();
        if (name.is_empty() && !word.starts_with(unicode_ident::is_xid_start))
            || (name.ends_with(is_digit) && word.starts_with(is_digit))
        {
            name.push('_');
        }
        let mut letters = word.chars();
        name.extend(
            letters
                .next()
                .into_iter()
                .flat_map(char::to_uppercase)
                .chain(letters),
        );
    }
    if name == "Self" { "Self_".into() } else { name }
}

impl Checker<'_> {
    /// Takes a Rust name in a namespace. If it is taken already that is an error, and the result is another.
    fn claim(&mut self, namespace: &str, rust: String, name: &Name, help: &str) -> Ident {
        let mut free = rust.clone();
        if let Some(first) = self.rust_names.get(&format!("{namespace} {rust}")) {
            let message = format!("`{}` and {first} would both be `{rust}` in Rust", name.text);
            self.error(name.site, message).help(help);
            free = format!("{rust}__{}", self.rust_names.len());
        }
        self.rust_names
            .insert(format!("{namespace} {free}"), format!("`{}`", name.text));
        let is_label = namespace.starts_with("set ");
        Ident::new(
            &free,
            if is_label {
                self.source.span(name.site.start)
            } else {
                self.aside(name.site)
            },
        )
    }

    pub(super) fn field_name(&mut self, name: &Name) -> Ident {
        let field = field(&name.text, self.source.span(name.site.start));
        for generated in ["field __untyped", "field __computed"] {
            self.rust_names
                .insert(generated.into(), "a generated field".into());
        }
        let plain = field.to_string().trim_start_matches("r#").to_owned();
        let claimed = self.claim("field", plain.clone(), name, "rename one of them");
        if claimed == plain { field } else { claimed }
    }

    pub(super) fn type_name(&mut self, name: &Name) -> Ident {
        let count = |wanted: fn(&Body) -> bool| {
            self.file
                .statements
                .iter()
                .filter(|statement| wanted(&statement.body))
                .count()
        };
        let optional = [
            (
                count(|body| matches!(body, Body::Submodel(_))) > 0,
                "Submodel",
            ),
            (
                count(|body| matches!(body, Body::Objective { .. })) > 1,
                "Objective",
            ),
        ];
        for (_, generated) in ["Sets", "Data", "Instance", "Solution", "Ranging"]
            .map(|name| (true, name))
            .into_iter()
            .chain(optional)
            .filter(|&(exists, _)| exists)
        {
            self.rust_names
                .insert(format!("type {generated}"), "a generated type".into());
        }
        self.variant(
            "type",
            name,
            "Set",
            &format!(
                "a set's members have a type named after it; rename the set, as in `{}_item`",
                name.text
            ),
        )
    }

    /// A name in upper camel case, or `fallback` for one without a letter or digit.
    pub(super) fn variant(
        &mut self,
        namespace: &str,
        name: &Name,
        fallback: &str,
        help: &str,
    ) -> Ident {
        let rust = Some(camel_case(&name.text))
            .filter(|rust| !rust.is_empty())
            .unwrap_or_else(|| fallback.to_owned());
        self.claim(namespace, rust, name, help)
    }
}
