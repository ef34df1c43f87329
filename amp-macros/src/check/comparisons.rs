//! Comparisons of numbers, and of the members of a set.

use super::Checker;
use super::members::Written;
use crate::diagnostics::{Reported, Result};
use crate::model::{Argument, Definition, Expr, IndexId, Members, Relation};
use crate::parse::syntax::{self, Comparison};

const DEEPEST_CHAIN: usize = 3;

impl Checker<'_> {
    /// `a < b <= c` is `a < b and b <= c`.
    pub(super) fn comparisons(
        &mut self,
        first: &syntax::Expr,
        rest: &[(Comparison, syntax::Expr)],
    ) -> Result<Expr> {
        if let [(comparison, right)] = rest {
            return self.compare(first, *comparison, right);
        }
        // The middle is written out twice, so nested chains would grow exponentially.
        if self.context.chains == DEEPEST_CHAIN {
            return Err(self
                .error(
                    rest[1].0.site,
                    format!("chains of comparisons are nested more than {DEEPEST_CHAIN} deep"),
                )
                .help("work out the inner one as a parameter"));
        }
        self.context.chains += 1;
        let lefts = std::iter::once(first).chain(rest.iter().map(|(_, side)| side));
        let tests: Vec<_> = lefts
            .zip(rest)
            .map(|(left, (comparison, right))| self.compare(left, *comparison, right))
            .collect();
        self.context.chains -= 1;
        tests.into_iter().collect::<Result<_>>().map(Expr::And)
    }

    fn compare(
        &mut self,
        left: &syntax::Expr,
        comparison: Comparison,
        right: &syntax::Expr,
    ) -> Result<Expr> {
        let relation = comparison.relation;
        let (member, other) = match (self.is_member(left), self.is_member(right)) {
            (false, false) => {
                let (left, right) = (
                    self.data(left, "a condition"),
                    self.data(right, "a condition"),
                );
                self.common_unit([left.measured(), right.measured()]);
                return Ok(Expr::Compare(relation, left.expr.into(), right.expr.into()));
            }
            (true, _) => (left, right),
            _ => (right, left),
        };
        let is_equality = matches!(relation, Relation::Equal | Relation::Unequal);
        let is_unknown = other
            .name()
            .is_some_and(|name| self.find(&name.text).is_none());
        if other.is_error()
            || self.is_member(other)
            || is_unknown
            || is_equality && other.label().is_some()
        {
            return match relation {
                Relation::Equal => self.same(left, right),
                Relation::Unequal => Ok(Expr::Not(self.same(left, right)?.into())),
                _ => self.in_order(left, comparison, right),
            };
        }
        let index = self.index(member, "a comparison with a number")?;
        let has_integers = self.has_integer_labels(self.model.index(index).set);
        // An integer or a size is a label. Any other number might as well be a position.
        if has_integers != Some(false) && (other.label().is_some() || self.is_sized(other)) {
            let (label, number) = (
                Expr::Val(index).into(),
                self.data(other, "a condition").expr.into(),
            );
            return Ok(if std::ptr::eq(member, left) {
                Expr::Compare(relation, label, number)
            } else {
                Expr::Compare(relation, number, label)
            });
        }
        let (found, operator) = (self.quote(other.site), self.quote(comparison.site));
        let help = self.by_label_or_position(self.model.index(index).set, |function| {
            let member = format!("{function}({})", self.quote(member.site));
            if std::ptr::eq(other, right) {
                format!("{member} {operator} {found}")
            } else {
                format!("{found} {operator} {member}")
            }
        });
        Err(self
            .error(
                other.site,
                format!("a member of a set is compared with the number `{found}`"),
            )
            .help(help))
    }

    /// One member, as a side of a comparison.
    fn side(&mut self, expr: &syntax::Expr) -> Result<Written> {
        let mut written = self.written(expr)?;
        if written.len() == 1 {
            return Ok(written.remove(0));
        }
        let found = self.quote(expr.site);
        Err(self
            .error(
                expr.site,
                format!("`{found}` stands for several indices, and not for one member"),
            )
            .help(format!("name them, as in `{found}(i, j)`, and compare one")))
    }

    fn require_related(&mut self, i: IndexId, j: IndexId, site: crate::source::Site) -> Result<()> {
        if self.root_of(i) == self.root_of(j) {
            return Ok(());
        }
        let has_integers = [i, j]
            .iter()
            .all(|&index| self.has_integer_labels(self.root_of(index)) != Some(false));
        let [(i, one), (j, other)] = [i, j].map(|index| {
            (
                self.model.index(index).name.clone(),
                self.model.symbol(self.root_of(index)).name.clone(),
            )
        });
        let by_label = if has_integers {
            format!("integer labels with `val({i})` and `val({j})`, or ")
        } else {
            String::new()
        };
        Err(self
            .error(site, format!("these are never the same member: `{one}` and `{other}` are unrelated sets"))
            .help(format!("to compare labels, declare both as subsets of one set; or compare {by_label}positions with `ord({i})` and `ord({j})`")))
    }

    /// `i == j`, `i == j - 1` or `i == "corn"`.
    fn same(&mut self, left: &syntax::Expr, right: &syntax::Expr) -> Result<Expr> {
        let (first, second, site) = (self.side(left), self.side(right), left.site.to(right.site));
        match (first?, second?) {
            (Written::Member(one, i), Written::Member(other, j)) => self
                .require_related(i, j, site)
                .map(|()| Expr::Same(one, other)),
            (Written::Member(member, index), Written::Label(label))
            | (Written::Label(label), Written::Member(member, index)) => {
                let root = self.root_of(index);
                Ok(Expr::Same(
                    member,
                    Argument::Label(root, self.label(&label, root)?),
                ))
            }
            _ => Err(self
                .error(site, "two labels are compared")
                .help("one side must be an index")),
        }
    }

    /// `i < j`, `i <= j + 1` or `i < "june"`, by the order of their set.
    fn in_order(
        &mut self,
        left: &syntax::Expr,
        comparison: Comparison,
        right: &syntax::Expr,
    ) -> Result<Expr> {
        let (first, second, site) = (self.side(left), self.side(right), left.site.to(right.site));
        let sides = [first?, second?];
        let members = Vec::from_iter(sides.iter().filter_map(|side| match side {
            Written::Member(member, index) => Some((member.clone(), *index)),
            _ => None,
        }));
        let (Some(&(_, i)), Some(&(_, j))) = (members.first(), members.last()) else {
            return Err(self
                .error(site, "two labels are compared")
                .help("one side must be an index"));
        };
        self.require_related(i, j, site)?;
        let root = self.root_of(i);
        let lags = members.iter().find_map(|(member, _)| match member {
            Argument::Shifted { within, .. } => Some(*within),
            _ => None,
        });
        let own = Some(self.model.index(i).set)
            .filter(|&set| members.len() == 2 && set == self.model.index(j).set);
        let set = lags.or(own).unwrap_or(root);
        self.notes[set.0].is_ordered = true;
        let is_ascending = match &self.model.symbol(root).definition {
            Definition::RootSet {
                members: Members::Listed(labels),
                ..
            } => {
                let numbers: Option<Vec<i64>> =
                    labels.iter().map(|(label, _)| label.parse().ok()).collect();
                numbers.is_none_or(|numbers| numbers.is_sorted())
            }
            _ => true,
        };
        let mut position = |side: Written| {
            Ok::<_, Reported>(match side {
                Written::Member(_, index)
                    if !is_ascending || !self.is_within(self.model.index(index).set, set) =>
                {
                    None
                }
                Written::Member(Argument::Index(_), index) => Some(Expr::Ord(index, set)),
                Written::Member(
                    Argument::Shifted {
                        offset,
                        circular: false,
                        within,
                        ..
                    },
                    index,
                ) if within == set => Some(Expr::Add(vec![Expr::Ord(index, set), *offset])),
                Written::Label(label) => match self.label(&label, root)? {
                    crate::model::Label::Fixed(position) if set == root => {
                        Some(Expr::Number(f64::from(position) + 1.0))
                    }
                    _ => None,
                },
                _ => None,
            })
        };
        let [first, second] = sides.map(&mut position);
        if let (Some(first), Some(second)) = (first?, second?) {
            return Ok(Expr::Compare(
                comparison.relation,
                first.into(),
                second.into(),
            ));
        }
        let index = self.model.index(i).name.clone();
        let help = self.by_label_or_position(root, |function| format!("{function}({index})"));
        Err(self
            .error(comparison.site, "the order of these members is not clear")
            .help(format!("compare numbers: {help}")))
    }
}
