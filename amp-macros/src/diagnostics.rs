//! Errors and warnings, gathered from all stages and turned into tokens that make rustc print them.

use crate::source::{Site, Source};
use proc_macro2::{Ident, Literal, Span, TokenStream};
use quote::{quote, quote_spanned};
use std::fmt::{Display, Write};

/// Stands for a mistake that is already among the diagnostics.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Reported;

pub(crate) type Result<T> = std::result::Result<T, Reported>;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Lint {
    Unused,
    IgnoredIndex,
    SubsetLag,
    SetDifference,
    HalfOpenRange,
}

impl Lint {
    pub const ALL: [Lint; 5] = [
        Lint::Unused,
        Lint::IgnoredIndex,
        Lint::SubsetLag,
        Lint::SetDifference,
        Lint::HalfOpenRange,
    ];

    /// As in `#[allow(…)]`.
    pub fn name(self) -> &'static str {
        match self {
            Lint::Unused => "unused",
            Lint::IgnoredIndex => "ignored_index",
            Lint::SubsetLag => "subset_lag",
            Lint::SetDifference => "set_difference",
            Lint::HalfOpenRange => "half_open_range",
        }
    }
}

#[derive(Debug, PartialEq)]
pub(crate) struct Diagnostic {
    pub site: Site,
    /// Set for a warning.
    pub lint: Option<Lint>,
    pub message: String,
    /// It may follow from an earlier error, and is not shown.
    is_echo: bool,
}

impl Diagnostic {
    /// On stable Rust a macro's error is one string, so help is a further line of it.
    pub fn help(&mut self, help: impl Display) -> Reported {
        let _ = write!(self.message, "\nhelp: {help}");
        Reported
    }

    pub fn note(&mut self, note: impl Display) -> &mut Self {
        let _ = write!(self.message, "\nnote: {note}");
        self
    }

    fn to_tokens(&self, source: &Source) -> TokenStream {
        let (first, last) = (source.span(self.site.start), source.span(self.site.end - 1));
        let mut message = Literal::string(&self.message);
        message.set_span(last);
        // rustc underlines a macro call or a path from its first token to its last.
        let Some(lint) = self.lint else {
            let path = quote_spanned!(first=> ::core::compile_error!);
            return quote_spanned!(last=> #path { #message });
        };
        // Stable Rust lets a macro warn only through the use of something deprecated.
        let name = Ident::new(lint.name(), Span::call_site().located_at(first));
        quote! {
            const _: () = {
                #[deprecated(note = #message)]
                const fn #name() {}
                #name();
            };
        }
    }
}

#[derive(Default)]
pub(crate) struct Diagnostics {
    list: Vec<Diagnostic>,
    errors: usize,
    muted: Vec<Site>,
}

impl Diagnostics {
    pub fn error(&mut self, site: Site, message: impl Into<String>) -> &mut Diagnostic {
        self.errors += 1;
        self.push(site, None, message.into())
    }

    pub fn warning(&mut self, lint: Lint, site: Site, message: String) -> &mut Diagnostic {
        self.push(site, Some(lint), message)
    }

    fn push(&mut self, site: Site, lint: Option<Lint>, message: String) -> &mut Diagnostic {
        let position = self.list.len();
        self.list.push(Diagnostic {
            site,
            lint,
            message,
            is_echo: (self.muted.iter())
                .any(|muted| (muted.start..muted.end).contains(&site.start)),
        });
        &mut self.list[position]
    }

    /// Hides later errors in text whose meaning an error has put in doubt.
    pub fn mute(&mut self, site: Site) {
        self.muted.push(site);
    }

    /// A point that [`Diagnostics::retract`] can go back to.
    pub fn mark(&self) -> usize {
        self.list.len()
    }

    /// Takes back all that was said since a mark, and gives the first error among it.
    pub fn retract(&mut self, mark: usize) -> Option<String> {
        let errors = Vec::from_iter(self.list.drain(mark..).filter(|said| said.lint.is_none()));
        self.errors -= errors.len();
        errors.into_iter().next().map(|error| error.message)
    }

    pub fn errors(&self) -> usize {
        self.errors
    }

    pub fn error_sites(&self) -> impl DoubleEndedIterator<Item = Site> {
        let errors = self.list.iter().filter(|error| error.lint.is_none());
        errors.map(|error| error.site)
    }

    /// In the order of the text. Warnings wait until there is no error, which they might echo.
    pub fn finish(mut self) -> Vec<Diagnostic> {
        if self.errors > 0 {
            self.list
                .retain(|diagnostic| diagnostic.lint.is_none() && !diagnostic.is_echo);
        }
        self.list.sort_by_key(|diagnostic| diagnostic.site.start);
        self.list.dedup();
        self.list
    }

    pub fn into_tokens(self, source: &Source) -> TokenStream {
        self.finish()
            .iter()
            .map(|diagnostic| diagnostic.to_tokens(source))
            .collect()
    }
}

/// The candidate that `word` is most likely a slip for.
pub(crate) fn nearest<'a>(
    word: &str,
    candidates: impl IntoIterator<Item = &'a str>,
) -> Option<&'a str> {
    let word = word.to_lowercase();
    let length = word.chars().count();
    let tolerance = if length < 2 { 0 } else { (length / 3).max(1) };
    candidates
        .into_iter()
        .filter(|candidate| candidate.chars().count().abs_diff(length) <= tolerance)
        .map(|candidate| {
            (
                strsim::osa_distance(&word, &candidate.to_lowercase()),
                candidate,
            )
        })
        .filter(|&(distance, _)| distance <= tolerance)
        .min_by_key(|&(distance, _)| distance)
        .map(|(_, candidate)| candidate)
}

/// "1 index", "2 indices".
pub(crate) fn count(number: usize, one: &str, many: &str) -> String {
    match number {
        0 => format!("no {many}"),
        1 => format!("1 {one}"),
        _ => format!("{number} {many}"),
    }
}

/// "`a`, `b` and `c`", cut after a few.
pub(crate) fn enumerate(items: impl IntoIterator<Item = impl Display>) -> String {
    const SHOWN: usize = 8;
    let mut items = items.into_iter();
    let mut shown: Vec<_> = items
        .by_ref()
        .take(SHOWN)
        .map(|item| format!("`{item}`"))
        .collect();
    if let more @ 1.. = items.count() {
        shown.push(format!("{more} more"));
    }
    match shown.pop() {
        Some(last) if !shown.is_empty() => format!("{} and {last}", shown.join(", ")),
        last => last.unwrap_or_default(),
    }
}
