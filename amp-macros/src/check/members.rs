//! What stands for one member of a set: an index, a lag or lead, or a label.

use super::Checker;
use super::unknown::Wanted;
use crate::diagnostics::{Reported, Result};
use crate::model::{Argument, Definition, Expr, IndexId, Members, SymbolId};
use crate::parse::syntax::{self, Kind, Name};
use crate::source::Site;

/// An argument as written, before it is matched to a dimension.
pub(super) enum Written {
    /// An index, perhaps shifted.
    Member(Argument, IndexId),
    Label(Name),
    /// An integer label that is worked out from sizes.
    Sized(Expr),
}

impl Checker<'_> {
    /// Whether an expression is meant as a member of a set, and not as a number.
    pub(super) fn is_member(&mut self, expr: &syntax::Expr) -> bool {
        match (&expr.kind, expr.name()) {
            (Kind::Text(_), _) => true,
            (Kind::Sum(first, _) | Kind::Within(first, _), _) => self.is_member(first),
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
            if let Some(binding) = controlled.binding {
                self.uses.insert(name.site.start, binding);
            }
            if is_repeated && self.context.reported.insert(text.clone()) {
                self.error(
                    name.site,
                    format!("`{text}` names two dimensions of `{}`", self.context.name),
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
        if self.context.reported.contains(text) {
            return Err(Reported);
        }
        // An unknown index may be local to this statement, so another use is another mistake.
        if !self.names.contains_key(text) {
            return Err(self.unknown(name, Wanted::Member));
        }
        let id = self.resolve(name, Wanted::Member)?;
        if !self.is_set(id) {
            let found = super::names::kind(&self.model.symbol(id).definition);
            return Err(self.not_a_member_but_a_number(name.site, format!("{found} `{text}`")));
        }
        if self.context.has_broken_domain {
            return Err(Reported);
        }
        self.context.reported.insert(text.clone());
        let instead = self
            .index_within(self.model.root(id))
            .map(|index| format!("use `{index}`, which is controlled here; or "))
            .unwrap_or_default();
        let in_head = self.context.head.as_ref().map(|items| {
            let items = [&items[..], std::slice::from_ref(text)].concat().join(", ");
            format!(", or add it to the head: `{}({items})`", self.context.name)
        });
        let help = format!(
            "{instead}sum over it with `sum({text}, …)`{}",
            in_head.unwrap_or_default()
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
        if self.is_sized(expr) {
            let number = self.of_sizes(expr, "an index")?;
            return Ok(vec![match super::fold::fold(&number) {
                Some(number) => Written::Label(Name {
                    text: (number + 0.0).to_string(),
                    site: expr.site,
                }),
                None => Written::Sized(number),
            }]);
        }
        match (&expr.kind, expr.name()) {
            (_, Some(name)) => Ok(self
                .indices(name)?
                .into_iter()
                .map(|index| Written::Member(Argument::Index(index), index))
                .collect()),
            (Kind::Sum(..), _)
                if self.is_member(expr)
                    || expr
                        .shifted()
                        .and_then(syntax::Expr::name)
                        .is_some_and(|name| self.find(&name.text).is_none()) =>
            {
                Ok(vec![self.shifted(expr, None)?])
            }
            (Kind::Within(shift, set), _) => Ok(vec![self.shifted(shift, Some(set))?]),
            (Kind::Star, _) => Err(self.misplaced_star(expr.site)),
            (Kind::Error, _) => Err(Reported),
            (Kind::Guard(..), _) => Err(self
                .error(expr.site, "an index takes no condition here")
                .help("a `$` condition follows the whole reference")),
            (Kind::Product(first, rest), _)
                if self.is_member(first)
                    || rest.iter().any(|(_, factor)| self.is_member(factor)) =>
            {
                let found = self.quote(expr.site);
                Err(self.error(expr.site, format!("expected an index or a label, found `{found}`")).help(
                    "an index takes only a lag or lead; select any other member with a condition, as in `sum(k in t$(val(k) == 2 * val(t)), …)`",
                ))
            }
            _ => {
                Err(self
                    .not_a_member_but_a_number(expr.site, format!("`{}`", self.quote(expr.site))))
            }
        }
    }

    /// Whether this is a size or a named number, perhaps with more added, which names an integer label.
    pub(super) fn is_sized(&mut self, expr: &syntax::Expr) -> bool {
        let Some(name) = expr.shifted().unwrap_or(expr).name() else {
            return false;
        };
        let is_size = |id| match &self.model.symbol(id).definition {
            Definition::Named(value) => {
                self.sets_of(id).is_empty() && super::ranges::is_of_sizes(value)
            }
            other => matches!(other, Definition::Size),
        };
        self.find(&name.text).is_some_and(is_size) && self.controlled(&name.text).is_none()
    }

    /// A lag or lead, which steps in the set that its index runs over unless another is named.
    fn shifted(&mut self, expr: &syntax::Expr, set: Option<&Name>) -> Result<Written> {
        let Kind::Sum(first, steps) = &expr.kind else {
            return Err(Reported);
        };
        let (index, circular) = (self.index(first, "a lag or lead"), steps[0].0.doubled);
        let mut offsets = Vec::from_iter(steps.iter().map(|(sign, step)| {
            let offset = self.data(step, "a lag or lead").expr;
            if sign.minus {
                Expr::Negate(offset.into())
            } else {
                offset
            }
        }));
        let offset = if offsets.len() == 1 {
            offsets.remove(0)
        } else {
            Expr::Add(offsets)
        };
        let offset = match super::fold::fold(&offset) {
            Some(steps) if steps.fract() != 0.0 => {
                let error = self.error(
                    expr.site,
                    format!("a lag or lead is a whole number, but this is {steps}"),
                );
                return Err(error.help("use `round`, `floor` or `ceil`"));
            }
            steps => steps.map_or(offset, Expr::Number),
        };
        let (named, index) = (set.map(|set| self.resolve_set(set)).transpose()?, index?);
        let within = named.unwrap_or(self.model.index(index).set);
        if let Some(set) = set
            && !self.is_kept_within(index, within)
        {
            let own = self.model.symbol(self.model.index(index).set).name.clone();
            let (name, text) = (&set.text, self.model.index(index).name.clone());
            return Err(self
                .error(
                    set.site,
                    format!(
                        "`{text}` runs over `{own}`, which is not declared as a subset of `{name}`"
                    ),
                )
                .help(format!(
                    "step within a set that has every member of `{text}`, as with `in {own}`"
                )));
        }
        self.notes[within.0].is_ordered = true;
        Ok(Written::Member(
            Argument::Shifted {
                index,
                offset: offset.into(),
                circular,
                within,
            },
            index,
        ))
    }

    /// Whether all the labels of a set are integers, or none is. It is not known of an open set.
    pub(super) fn has_integer_labels(&self, set: SymbolId) -> Option<bool> {
        match &self.model.symbol(self.model.root(set)).definition {
            Definition::RootSet {
                members: Members::Range { .. } | Members::Sized(_),
                ..
            } => Some(true),
            Definition::RootSet {
                members: Members::Listed(labels),
                ..
            } if !labels.is_empty() => {
                let integers = labels
                    .iter()
                    .filter(|(label, _)| label.parse::<i64>().is_ok())
                    .count();
                (integers == 0 || integers == labels.len()).then_some(integers > 0)
            }
            _ => None,
        }
    }

    /// Advice to write something with `val` or `ord`, whichever the set allows.
    pub(super) fn by_label_or_position(
        &self,
        set: SymbolId,
        with: impl Fn(&str) -> String,
    ) -> String {
        match self.has_integer_labels(set) {
            Some(false) => format!("write `{}` for the position, counted from 1", with("ord")),
            Some(true) => format!("write `{}`, as `val` gives a label's number", with("val")),
            None => format!(
                "write `{}` for an integer label, or `{}` for the position",
                with("val"),
                with("ord")
            ),
        }
    }

    /// The error for a number that stands where a member is due.
    fn not_a_member_but_a_number(&mut self, site: Site, found: String) -> Reported {
        let number = self.quote(site);
        let help = match self.context.expected {
            Some(set) if !self.stars.contains_key(&set) => {
                let name = &self.model.symbol(set).name;
                let is_free = |index: &&str| {
                    !self.names.contains_key(*index)
                        && self
                            .context
                            .controlled
                            .iter()
                            .all(|known| known.name != *index)
                };
                let index = ["k", "m", "n"]
                    .into_iter()
                    .find(is_free)
                    .unwrap_or("member");
                self.by_label_or_position(set, |function| {
                    format!("sum({index} in {name}$({function}({index}) == {number}), …)")
                })
            }
            _ => "write `t`, `t - 1`, `\"corn\"` or `1970`".into(),
        };
        self.error(site, format!("expected an index or a label, found {found}"))
            .help(help)
    }
}
