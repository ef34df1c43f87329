//! A symbol with its arguments: their number, their order and their sets.

use super::Checker;
use super::members::Written;
use crate::diagnostics::{Lint, Reported, Result, count};
use crate::model::{Argument, Definition, IndexId, Label, Reference, SymbolId};
use crate::parse::syntax::{self, Name};
use crate::source::{Site, Token};

impl Checker<'_> {
    /// Whether every member of `inner` is one of `outer`, by their declarations.
    pub(super) fn is_within(&self, inner: SymbolId, outer: SymbolId) -> bool {
        std::iter::successors(Some(inner), |&set| self.sets_of(set).first().copied())
            .any(|set| set == outer)
    }

    /// Whether an index has only members of a set, by its declaration or by a condition in force.
    pub(super) fn is_kept_within(&self, index: IndexId, set: SymbolId) -> bool {
        let restrictions = self
            .context
            .restrictions
            .iter()
            .filter(|(restricted, _)| *restricted == index);
        let mut kept_in = restrictions
            .map(|&(_, subset)| subset)
            .chain([self.model.index(index).set]);
        self.sets_of(set).len() <= 1
            && self.root_of(index) == self.model.root(set)
            && kept_in.any(|subset| self.is_within(subset, set))
    }

    /// The innermost controlled index that may stand for a member of a set.
    pub(super) fn index_within(&self, set: SymbolId) -> Option<&str> {
        self.context
            .controlled
            .iter()
            .rev()
            .find_map(|controlled| match controlled.indices[..] {
                [index] if self.is_within(self.model.index(index).set, set) => {
                    Some(controlled.name.as_str())
                }
                _ => None,
            })
    }

    pub(super) fn root_of(&self, index: IndexId) -> SymbolId {
        self.model.root(self.model.index(index).set)
    }

    pub(super) fn reference(
        &mut self,
        symbol: SymbolId,
        name: &Name,
        arguments: &[syntax::Expr],
    ) -> Result<Reference> {
        let (sets, outer) = (self.sets_of(symbol), self.context.expected);
        let written = Vec::from_iter(arguments.iter().enumerate().map(|(position, argument)| {
            self.context.expected = sets
                .get(position)
                .copied()
                .filter(|_| sets.len() == arguments.len());
            self.written(argument)
                .map(|written| (written, argument.site))
        }));
        self.context.expected = outer;
        self.match_arguments(symbol, name, written)
    }

    pub(super) fn match_arguments(
        &mut self,
        symbol: SymbolId,
        name: &Name,
        written: Vec<Result<(Vec<Written>, Site)>>,
    ) -> Result<Reference> {
        let is_whole = written.iter().all(Result::is_ok);
        let written: Vec<Option<(Written, Site)>> = written
            .into_iter()
            .flat_map(|written| match written {
                Ok((written, site)) => written
                    .into_iter()
                    .map(|written| Some((written, site)))
                    .collect(),
                Err(Reported) => vec![None],
            })
            .collect();
        let is_root_set = matches!(
            self.model.symbol(symbol).definition,
            Definition::RootSet { .. }
        );
        let mut sets = if is_root_set {
            vec![symbol]
        } else {
            self.sets_of(symbol)
        };
        if self.notes[symbol.0].is_broken || (!is_whole && written.len() != sets.len()) {
            return Err(Reported);
        }
        if written.len() != sets.len() {
            let site = match (written.get(sets.len()), written.last()) {
                (Some(Some((_, first))), Some(Some((_, last)))) => first.to(*last),
                _ => name.site,
            };
            let (expected, found, signature) = (
                count(sets.len(), "index", "indices"),
                count(written.len(), "index", "indices"),
                self.signature(symbol),
            );
            return Err(self
                .error(
                    site,
                    format!("`{}` takes {expected}, but has {found} here", name.text),
                )
                .help(format!("write `{signature}`")));
        }
        // Any member of the root set may be tested for being in a subset.
        if self.is_set(symbol) && sets.len() == 1 {
            sets[0] = self.model.root(sets[0]);
        }
        self.refuse_swap(symbol, &written, &sets)?;
        let arguments: Vec<Result<Argument>> = written
            .into_iter()
            .zip(sets)
            .map(|(written, set)| match written.ok_or(Reported)? {
                (Written::Label(label), _) => Ok(Argument::Label(
                    self.model.root(set),
                    self.label(&label, set)?,
                )),
                (Written::Sized(_), site) if self.has_integer_labels(set) == Some(false) => {
                    let set = self.model.symbol(set).name.clone();
                    Err(self
                        .error(
                            site,
                            format!("a size names an integer label, and `{set}` has none"),
                        )
                        .help("select the member with a condition on `ord`"))
                }
                (Written::Sized(number), _) => Ok(Argument::Label(
                    self.model.root(set),
                    Label::Sized(number.into()),
                )),
                (Written::Member(argument, index), site)
                    if self.stars.contains_key(&set) && self.root_of(index) != set =>
                {
                    self.translated(&argument, set, site)
                }
                (Written::Member(argument, index), site) => self
                    .fit(symbol, (&argument, index), set, site)
                    .map(|()| argument),
            })
            .collect();
        Ok(Reference {
            symbol,
            arguments: arguments.into_iter().collect::<Result<_>>()?,
        })
    }

    fn refuse_swap(
        &mut self,
        symbol: SymbolId,
        written: &[Option<(Written, Site)>],
        sets: &[SymbolId],
    ) -> Result<()> {
        let Some(written) = written
            .iter()
            .map(Option::as_ref)
            .collect::<Option<Vec<_>>>()
        else {
            return Ok(());
        };
        let fits = |argument: usize, dimension: usize| match &written[argument].0 {
            _ if self.stars.contains_key(&sets[dimension]) => true,
            Written::Sized(_) => self.has_integer_labels(sets[dimension]) != Some(false),
            Written::Member(_, index) => self.root_of(*index) == self.model.root(sets[dimension]),
            Written::Label(label) => self.has_label(&label.text, sets[dimension]),
        };
        let wrong: Vec<usize> = (0..sets.len()).filter(|&at| !fits(at, at)).collect();
        let (mut order, mut unplaced) = (Vec::from_iter(0..sets.len()), wrong.clone());
        for &dimension in &wrong {
            let Some(found) = unplaced
                .iter()
                .position(|&argument| fits(argument, dimension))
            else {
                return Ok(());
            };
            order[dimension] = unplaced.remove(found);
        }
        let (Some(&first), Some(&last)) = (wrong.first(), wrong.last()) else {
            return Ok(());
        };
        let (name, signature) = (
            self.model.symbol(symbol).name.clone(),
            self.signature(symbol),
        );
        let corrected = Vec::from_iter(
            order
                .into_iter()
                .map(|argument| self.quote(written[argument].1)),
        )
        .join(", ");
        Err(self
            .error(
                written[first].1.to(written[last].1),
                format!("the indices of `{name}` are swapped: it is declared as `{signature}`"),
            )
            .help(format!("write `{name}({corrected})`")))
    }

    /// A bare lag never leaves the subset that its index runs over, so it misses an opening stock.
    fn warn_of_bare_lag(
        &mut self,
        symbol: SymbolId,
        own: SymbolId,
        declared: SymbolId,
        site: Site,
    ) {
        let has_in = (site.start..site.end)
            .rev()
            .take(3)
            .any(|at| matches!(&self.source.tokens[at], Token::Word(word) if word == "in"));
        if own == declared || own == symbol || has_in {
            return;
        }
        let [name, own, declared] =
            [symbol, own, declared].map(|id| self.model.symbol(id).name.clone());
        let lag = self.source.text(site);
        self.warn(
            Lint::SubsetLag,
            site,
            format!("`{lag}` steps within `{own}`, but `{name}` is declared over `{declared}`: past the end of `{own}` this term is dropped"),
            &format!("write `{lag} in {declared}` to reach the members outside `{own}`, or `{lag} in {own}` to stay within it"),
        );
    }

    fn fit(
        &mut self,
        symbol: SymbolId,
        (argument, index): (&Argument, IndexId),
        set: SymbolId,
        site: Site,
    ) -> Result<()> {
        let (own, is_shifted) = match argument {
            Argument::Shifted { within, .. } => (*within, true),
            _ => (self.model.index(index).set, false),
        };
        if is_shifted && self.is_within(own, set) {
            self.warn_of_bare_lag(symbol, own, set, site);
            return Ok(());
        } else if !is_shifted && self.is_kept_within(index, set) {
            return Ok(());
        }
        let (text, signature) = (self.model.index(index).name.clone(), self.signature(symbol));
        let (own, expected) = (
            self.model.symbol(own).name.clone(),
            self.model.symbol(set).name.clone(),
        );
        if self.root_of(index) == self.model.root(set) {
            let help = if is_shifted && self.is_kept_within(index, set) {
                format!("step within the subset: `{text} … in {expected}`")
            } else if is_shifted {
                format!(
                    "run over the subset, `{text} in {expected}`, within which a lag then moves"
                )
            } else {
                format!(
                    "restrict the index with `${expected}({text})`, or run over the subset: \
                     `{text} in {expected}`"
                )
            };
            return Err(self
                .error(
                    site,
                    format!(
                        "`{signature}` exists only on the subset `{expected}`, but this index \
                         runs over `{own}`"
                    ),
                )
                .help(help));
        }
        let help = match self.index_within(set) {
            Some(index) => format!("write `{index}` here"),
            None => {
                format!("use an index over `{expected}`, from the head or `sum({expected}, …)`")
            }
        };
        Err(self
            .error(
                site,
                format!(
                    "`{signature}` expects a member of `{expected}` here, but this index runs \
                     over `{own}`"
                ),
            )
            .help(help))
    }
}
