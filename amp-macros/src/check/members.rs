//! What stands for one member of a set: an index, a lag or lead, or a label.

use super::Checker;
use crate::diagnostics::{Reported, Result};
use crate::model::{Argument, Expr, IndexId};
use crate::parse::syntax::{self, Kind, Name};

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
            return Err(self.unknown(name));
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
                Err(self
                    .error(
                        expr.site,
                        format!("expected an index or a label, found `{found}`"),
                    )
                    .help(
                        "write `t`, `t - 1`, `\"corn\"` or `1970`; a `$` condition follows the \
                         whole reference",
                    ))
            }
        }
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
                Err(self
                    .error(
                        left.site.to(right.site),
                        format!(
                            "these are never the same member: `{one}` and `{other}` are unrelated \
                             sets"
                        ),
                    )
                    .help(format!(
                        "compare positions with `ord({i})` and `ord({j})`, or declare both as \
                         subsets of one set"
                    )))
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
