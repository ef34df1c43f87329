//! A symbol with its arguments: their number, their control, their sets and their labels.

use super::Checker;
use crate::diagnostics::{Reported, Result, count, enumerate, nearest};
use crate::model::{Argument, Definition, Expr, IndexId, Label, Members, Reference, SymbolId};
use crate::parse::syntax::{self, Kind, Name};
use crate::source::Site;

/// An argument as written, before it is matched to a dimension.
pub(super) enum Written {
    /// An index, perhaps shifted.
    Member(Argument, IndexId),
    Label(Name),
}

impl Checker<'_> {
    /// Whether an expression is meant as a member of a set, and not as a number.
    pub(super) fn is_member(&mut self, expr: &syntax::Expr) -> bool {
        match (&expr.kind, expr.name()) {
            (Kind::Text(_), _) => true,
            (Kind::Sum(first, _), _) => self.is_member(first),
            (_, Some(name)) => {
                self.controlled(&name.text).is_some() || self.find_set(&name.text).is_some()
            }
            _ => false,
        }
    }

    /// The indices that a controlled name stands for.
    pub(super) fn indices(&mut self, name: &Name) -> Result<Vec<IndexId>> {
        let text = &name.text;
        if let Some(controlled) = self.controlled(text) {
            controlled.is_used = true;
            let (indices, is_repeated) = (controlled.indices.clone(), controlled.is_repeated);
            if is_repeated && self.scope.reported.insert(text.clone()) {
                self.error(
                    name.site,
                    format!("`{text}` names two dimensions of `{}`", self.scope.name),
                )
                .help(format!(
                    "give them their own names: `alias {text}: from, to;`"
                ));
            }
            return if is_repeated || indices.is_empty() {
                Err(Reported)
            } else {
                Ok(indices)
            };
        }
        if self.scope.reported.contains(text) {
            return Err(Reported);
        }
        let id = self.resolve(name)?;
        if !self.is_set(id) {
            let found = super::names::kind(&self.model.symbol(id).definition);
            return Err(self
                .error(
                    name.site,
                    format!("expected an index or a label, found {found} `{text}`"),
                )
                .help(format!(
                    "select a member by number with a condition: `sum(i$(ord(i) == {text}), …)`"
                )));
        }
        self.scope.reported.insert(text.clone());
        let related = |controlled: &&super::Controlled| matches!(controlled.indices[..], [index] if self.model.root(self.model.index(index).set) == self.model.root(id));
        let instead = self
            .scope
            .controlled
            .iter()
            .rev()
            .find(related)
            .map(|controlled| format!("use `{}`, which is controlled here; or ", controlled.name))
            .unwrap_or_default();
        let head = &self.scope.name;
        let help = format!(
            "{instead}sum over it, `sum({text}, …)`, or add it to the head: `{head}(…, {text})`"
        );
        Err(self
            .error(
                name.site,
                format!(
                    "the index `{text}` is not controlled: nothing here says which member it is"
                ),
            )
            .help(help))
    }

    pub(super) fn index(&mut self, expr: &syntax::Expr, user: &str) -> Result<IndexId> {
        match expr
            .name()
            .map(|name| self.indices(name))
            .transpose()?
            .as_deref()
        {
            Some(&[index]) => Ok(index),
            _ if expr.is_error() => Err(Reported),
            _ => {
                let found = self.quote(expr.site);
                Err(self
                    .error(
                        expr.site,
                        format!("{user} takes one index, but this is `{found}`"),
                    )
                    .help("name an index that a head or a sum controls"))
            }
        }
    }

    pub(super) fn written(&mut self, expr: &syntax::Expr) -> Result<Vec<Written>> {
        if let Some(label) = expr.label() {
            return Ok(vec![Written::Label(label)]);
        }
        match (&expr.kind, expr.name()) {
            (_, Some(name)) => Ok(self
                .indices(name)?
                .into_iter()
                .map(|index| Written::Member(Argument::Index(index), index))
                .collect()),
            (Kind::Sum(first, steps), _) => {
                let (index, circular) = (self.index(first, "a lag or lead"), steps[0].0.doubled);
                let mut offsets: Vec<Expr> = steps
                    .iter()
                    .map(|(sign, step)| {
                        let offset = self.data(step, "a lag or lead").expr;
                        if sign.minus {
                            Expr::Negate(offset.into())
                        } else {
                            offset
                        }
                    })
                    .collect();
                let offset = if offsets.len() == 1 {
                    offsets.remove(0)
                } else {
                    Expr::Add(offsets)
                };
                let offset = match super::fold::fold(&offset) {
                    Some(steps) if steps.fract() != 0.0 => {
                        return Err(self
                            .error(
                                expr.site,
                                format!("a lag or lead is a whole number, but this is {steps}"),
                            )
                            .help("use `round`, `floor` or `ceil`"));
                    }
                    steps => steps.map_or(offset, Expr::Number),
                };
                let index = index?;
                Ok(vec![Written::Member(
                    Argument::Shifted {
                        index,
                        offset: offset.into(),
                        circular,
                    },
                    index,
                )])
            }
            (Kind::Error, _) => Err(Reported),
            _ => {
                let found = self.quote(expr.site);
                Err(self.error(expr.site, format!("expected an index or a label, found `{found}`")).help("write `t`, `t - 1`, `\"corn\"` or `1970`; a `$` condition follows the whole reference"))
            }
        }
    }

    /// A label as a member of a set or subset.
    pub(super) fn label(&mut self, label: &Name, set: SymbolId) -> Result<Label> {
        let (root, text) = (self.model.root(set), &label.text);
        let position = match &self.model.symbol(root).definition {
            Definition::RootSet {
                members: Members::Range { first, last },
                ..
            } => text
                .parse::<i64>()
                .ok()
                .filter(|number| (first..=last).contains(&number))
                .map(|number| (number - first) as u32),
            Definition::RootSet {
                members: Members::Listed(_),
                ..
            } => self.notes[root.0]
                .labels
                .as_ref()
                .and_then(|labels| labels.get(text).copied()),
            _ => {
                return self
                    .in_subsets(label, set)
                    .map(|()| Label::Open(text.clone()));
            }
        };
        let Some(position) = position else {
            return Err(self.not_a_member(label, root));
        };
        self.in_subsets(label, set).map(|()| Label::Fixed(position))
    }

    fn in_subsets(&mut self, label: &Name, set: SymbolId) -> Result<()> {
        let Some(&parent) = self.sets_of(set).first() else {
            return Ok(());
        };
        if self.notes[set.0]
            .labels
            .as_ref()
            .is_some_and(|labels| !labels.contains_key(&label.text))
        {
            return Err(self.not_a_member(label, set));
        }
        self.in_subsets(label, parent)
    }

    fn not_a_member(&mut self, label: &Name, set: SymbolId) -> Reported {
        if self.notes[set.0].is_broken {
            return Reported;
        }
        let mut members: Vec<(&u32, &str)> = self.notes[set.0]
            .labels
            .iter()
            .flatten()
            .map(|(label, position)| (position, label.as_str()))
            .collect();
        members.sort_unstable();
        let members = members.into_iter().map(|(_, label)| label);
        let help = match (
            &self.model.symbol(set).definition,
            nearest(&label.text, members.clone()),
        ) {
            (
                Definition::RootSet {
                    members: Members::Range { first, last },
                    ..
                },
                _,
            ) => format!("its members are `{first}..={last}`"),
            (_, Some(near)) => format!("did you mean `{near}`?"),
            _ => format!("its members are {}", enumerate(members)),
        };
        self.error(
            label.site,
            format!(
                "`{}` is not a member of the set `{}`",
                label.text,
                self.model.symbol(set).name
            ),
        )
        .help(help)
    }

    /// Whether every member of `inner` is one of `outer`, by their declarations.
    fn is_within(&self, inner: SymbolId, outer: SymbolId) -> bool {
        std::iter::successors(Some(inner), |&set| self.sets_of(set).first().copied())
            .any(|set| set == outer)
    }

    fn root_of(&self, index: IndexId) -> SymbolId {
        self.model.root(self.model.index(index).set)
    }

    pub(super) fn reference(
        &mut self,
        symbol: SymbolId,
        name: &Name,
        arguments: &[syntax::Expr],
    ) -> Result<Reference> {
        let written: Vec<_> = arguments
            .iter()
            .map(|argument| {
                self.written(argument)
                    .map(|written| (written, argument.site))
            })
            .collect();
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
                (Written::Member(argument, index), site) => self
                    .fit(symbol, index, argument.offset().is_some(), set, site)
                    .map(|()| argument),
            })
            .collect();
        Ok(Reference {
            symbol,
            arguments: arguments.into_iter().collect::<Result<_>>()?,
        })
    }

    pub(super) fn has_label(&self, label: &str, set: SymbolId) -> bool {
        match &self.model.symbol(self.model.root(set)).definition {
            Definition::RootSet {
                members: Members::Range { first, last },
                ..
            } => label
                .parse()
                .is_ok_and(|number| (*first..=*last).contains(&number)),
            _ => self.notes[self.model.root(set).0]
                .labels
                .as_ref()
                .is_none_or(|labels| labels.contains_key(label)),
        }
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

    fn fit(
        &mut self,
        symbol: SymbolId,
        index: IndexId,
        is_shifted: bool,
        set: SymbolId,
        site: Site,
    ) -> Result<()> {
        let own = self.model.index(index).set;
        let is_restricted =
            !is_shifted
                && self.scope.restrictions.iter().any(|&(restricted, subset)| {
                    restricted == index && self.is_within(subset, set)
                });
        if self.root_of(index) == self.model.root(set)
            && (self.is_within(own, set) || is_restricted)
        {
            return Ok(());
        }
        let (text, signature) = (self.model.index(index).name.clone(), self.signature(symbol));
        let (own, expected) = (
            self.model.symbol(own).name.clone(),
            self.model.symbol(set).name.clone(),
        );
        if self.root_of(index) == self.model.root(set) {
            let help = if is_shifted {
                format!(
                    "run over the subset, `{text} in {expected}`, within which a lag then moves"
                )
            } else {
                format!(
                    "restrict the index with `${expected}({text})`, or run over the subset: `{text} in {expected}`"
                )
            };
            return Err(self.error(site, format!("`{text}` runs over `{own}`, but `{signature}` exists only on the subset `{expected}`")).help(help));
        }
        let fitting = self.scope.controlled.iter().rev().find(|controlled| matches!(controlled.indices[..], [other] if self.is_within(self.model.index(other).set, set)));
        let help = fitting.map_or_else(|| format!("use an index over `{expected}`, controlled by the head or by `sum({expected}, …)`"), |controlled| format!("write `{}` here", controlled.name));
        Err(self.error(site, format!("`{signature}` expects a member of `{expected}` here, but `{text}` runs over `{own}`")).help(help))
    }

    /// `i == j`, `i == j - 1` or `i == "corn"`.
    pub(super) fn same(&mut self, left: &syntax::Expr, right: &syntax::Expr) -> Result<Expr> {
        let mut side = |expr: &syntax::Expr| {
            if expr.is_error()
                || self.is_member(expr)
                || expr.label().is_some()
                || expr
                    .name()
                    .is_some_and(|name| !self.names.contains_key(&name.text))
            {
                let mut written = self.written(expr)?;
                if written.len() == 1 {
                    return Ok(written.remove(0));
                }
            }
            let found = self.quote(expr.site);
            Err(self
                .error(
                    expr.site,
                    format!(
                        "a member of a set is compared with `{found}`, which is not one member"
                    ),
                )
                .help("compare numbers through `ord(i)` or `val(i)`"))
        };
        let (first, second) = (side(left), side(right));
        match (first?, second?) {
            (Written::Member(one, i), Written::Member(other, j))
                if self.root_of(i) == self.root_of(j) =>
            {
                Ok(Expr::Same(one, other))
            }
            (Written::Member(_, i), Written::Member(_, j)) => {
                let [(i, one), (j, other)] = [i, j].map(|index| {
                    (
                        self.model.index(index).name.clone(),
                        self.model.symbol(self.root_of(index)).name.clone(),
                    )
                });
                Err(self.error(left.site.to(right.site), format!("`{i}` and `{j}` are never the same: `{one}` and `{other}` are unrelated sets"))
                    .help(format!("compare positions with `ord({i})` and `ord({j})`, or declare both as subsets of one set")))
            }
            (Written::Member(member, index), Written::Label(label))
            | (Written::Label(label), Written::Member(member, index)) => {
                let root = self.root_of(index);
                Ok(Expr::Same(
                    member,
                    Argument::Label(root, self.label(&label, root)?),
                ))
            }
            (Written::Label(_), Written::Label(_)) => Err(self
                .error(left.site.to(right.site), "two labels are compared")
                .help("one side must be an index")),
        }
    }
}
