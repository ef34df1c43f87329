use super::{IndexId, SymbolId};

/// The combinations of some indices for which a condition holds.
///
/// `arc(i, j)` in a domain adds those of `i` and `j` that were free to `indices`, and a reference
/// to `arc` to the condition.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct IndexDomain {
    pub indices: Vec<IndexId>,
    pub condition: Option<Box<Expr>>,
}

impl IndexDomain {
    /// Adds a further condition.
    pub fn require(&mut self, condition: Expr) {
        let all = match self.condition.take() {
            Some(earlier) => Expr::And(vec![*earlier, condition]),
            None => condition,
        };
        self.condition = Some(all.into());
    }
}

/// One item of a list, or with `each(domain, item)` one for every member of the domain.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Each<T> {
    pub domain: IndexDomain,
    pub item: T,
}

/// A number or a condition. A condition counts as 1 or 0, and a number holds unless it is 0.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Expr {
    Number(f64),
    Size(SymbolId),
    /// A parameter or an earlier report.
    Parameter(Reference),
    /// Membership of a subset, tuple set or computed set.
    Member(Reference),
    Variable(Reference),
    /// `.l` of a variable, equation or objective.
    Level(Reference),
    /// `.m` of a variable or equation.
    Marginal(Reference),
    /// A bound or the starting level of a variable, as the statements so far have left it.
    Setting(Attribute, Reference),
    /// A use of a named expression, with its text put in. Only LaTeX sees the name: it is gone before planning.
    Named(Reference, Box<Expr>),
    /// The position in a set that has the member. `first(t)` is `ord(t) == 1`, and `last(t)` is `ord(t) == card(t)`.
    Ord(IndexId, SymbolId),
    Card(SymbolId),
    Val(IndexId),
    /// Two members of one root set are the same. At least one side has an index.
    Same(Argument, Argument),
    Negate(Box<Expr>),
    /// Terms added from left to right; `a - b` is `a` and the negation of `b`.
    Add(Vec<Expr>),
    Binary(Operator, Box<Expr>, Box<Expr>),
    Call(Function, Vec<Expr>),
    Compare(Relation, Box<Expr>, Box<Expr>),
    And(Vec<Expr>),
    Or(Vec<Expr>),
    Not(Box<Expr>),
    /// `value$condition`.
    Guard {
        value: Box<Expr>,
        condition: Box<Expr>,
    },
    Aggregate(Aggregate, IndexDomain, Box<Expr>),
    /// `piecewise(argument, (x, y), …)`: straight lines through data points.
    Piecewise {
        argument: Box<Expr>,
        points: Vec<Each<(Expr, Expr)>>,
    },
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Reference {
    pub symbol: SymbolId,
    pub arguments: Vec<Argument>,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Argument {
    Index(IndexId),
    /// A member of this root set.
    Label(SymbolId, Label),
    /// A lead, or with a negative offset a lag, within a set that has the index's member.
    Shifted {
        index: IndexId,
        offset: Box<Expr>,
        circular: bool,
        within: SymbolId,
    },
    /// The label of this `*` dimension that is the same as that of the index's member.
    Translated(IndexId, SymbolId),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Attribute {
    Lower,
    Upper,
    Start,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Label {
    /// The position in a fixed root set.
    Fixed(u32),
    /// A label that is looked up at run time.
    Open(String),
    /// An integer label that is worked out from sizes.
    Sized(Box<Expr>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Operator {
    Multiply,
    Divide,
    Power,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Relation {
    Less,
    AtMost,
    Equal,
    Unequal,
    AtLeast,
    Greater,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Aggregate {
    Sum,
    Product,
    Min,
    Max,
}

/// `Min` and `Max` take two or more arguments, `Mod` two, `Round` one or two, the others one.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Function {
    Abs,
    Sqr,
    Sqrt,
    Exp,
    Log,
    Log10,
    Sin,
    Cos,
    Tan,
    Atan,
    Tanh,
    Sign,
    Min,
    Max,
    Floor,
    Ceil,
    Round,
    Mod,
    NormalCdf,
    NormalQuantile,
}

impl Expr {
    /// The expressions directly inside this one, with conditions and offsets.
    pub fn children(&self) -> Vec<&Expr> {
        match self {
            Expr::Number(_) | Expr::Size(_) | Expr::Ord(..) | Expr::Card(_) | Expr::Val(_) => {
                Vec::new()
            }
            Expr::Parameter(_)
            | Expr::Member(_)
            | Expr::Variable(_)
            | Expr::Level(_)
            | Expr::Marginal(_)
            | Expr::Setting(..)
            | Expr::Same(..) => self
                .arguments()
                .into_iter()
                .filter_map(Argument::offset)
                .collect(),
            Expr::Negate(inner) | Expr::Not(inner) | Expr::Named(_, inner) => vec![inner],
            Expr::Add(items) | Expr::Call(_, items) | Expr::And(items) | Expr::Or(items) => {
                items.iter().collect()
            }
            Expr::Binary(_, left, right) | Expr::Compare(_, left, right) => vec![left, right],
            Expr::Guard { value, condition } => vec![value, condition],
            Expr::Aggregate(_, domain, body) => domain
                .condition
                .as_deref()
                .into_iter()
                .chain([&**body])
                .collect(),
            Expr::Piecewise { argument, points } => {
                let mut children = vec![&**argument];
                for point in points {
                    children.extend(point.domain.condition.as_deref());
                    children.extend([&point.item.0, &point.item.1]);
                }
                children
            }
        }
    }

    /// The symbol that this node itself reads.
    pub fn reference(&self) -> Option<&Reference> {
        match self {
            Expr::Parameter(reference)
            | Expr::Member(reference)
            | Expr::Variable(reference)
            | Expr::Level(reference)
            | Expr::Marginal(reference)
            | Expr::Setting(_, reference) => Some(reference),
            _ => None,
        }
    }

    pub fn arguments(&self) -> Vec<&Argument> {
        match self {
            Expr::Same(left, right) => vec![left, right],
            _ => self
                .reference()
                .into_iter()
                .flat_map(|reference| &reference.arguments)
                .collect(),
        }
    }

    /// Whether this node or one inside it passes the test.
    pub fn any(&self, test: &impl Fn(&Expr) -> bool) -> bool {
        test(self) || self.children().into_iter().any(|child| child.any(test))
    }

    /// How many nodes it has.
    pub fn weight(&self) -> usize {
        1 + self.children().into_iter().map(Expr::weight).sum::<usize>()
    }

    pub fn height(&self) -> usize {
        1 + self
            .children()
            .into_iter()
            .map(Expr::height)
            .max()
            .unwrap_or(0)
    }

    /// The expression where a condition holds, and 0 elsewhere.
    pub fn guarded(self, condition: Expr) -> Expr {
        Expr::Guard {
            value: self.into(),
            condition: condition.into(),
        }
    }

    /// The domain, if this tests that it has a member. That is how `any` and `all` are written.
    pub fn as_existence(&self) -> Option<&IndexDomain> {
        match self {
            Expr::Compare(Relation::Greater, count, zero) if **zero == Expr::Number(0.0) => {
                match &**count {
                    Expr::Aggregate(Aggregate::Sum, domain, one) if **one == Expr::Number(1.0) => {
                        Some(domain)
                    }
                    _ => None,
                }
            }
            _ => None,
        }
    }

    pub fn has_variables(&self) -> bool {
        self.any(&|expr| matches!(expr, Expr::Variable(_)))
    }

    /// The indices that it reads and does not control itself.
    pub fn free_indices(&self) -> std::collections::BTreeSet<IndexId> {
        let mut free: std::collections::BTreeSet<_> = self
            .children()
            .into_iter()
            .flat_map(Expr::free_indices)
            .collect();
        free.extend(self.arguments().into_iter().filter_map(Argument::index));
        match self {
            Expr::Ord(index, _) | Expr::Val(index) => free.extend([index]),
            Expr::Aggregate(_, domain, _) => free.retain(|index| !domain.indices.contains(index)),
            Expr::Piecewise { points, .. } => free.retain(|index| {
                points
                    .iter()
                    .all(|point| !point.domain.indices.contains(index))
            }),
            _ => {}
        }
        free
    }
}

impl Argument {
    pub fn index(&self) -> Option<IndexId> {
        match self {
            Argument::Index(index)
            | Argument::Shifted { index, .. }
            | Argument::Translated(index, _) => Some(*index),
            Argument::Label(..) => None,
        }
    }

    /// For a lag or lead, its index and the argument that leads back to it from `member`.
    pub fn inverse(&self, member: IndexId) -> Option<(IndexId, Argument)> {
        let Argument::Shifted {
            index,
            offset,
            circular,
            within,
        } = self
        else {
            return None;
        };
        let offset = match **offset {
            Expr::Number(steps) => Expr::Number(-steps),
            _ => Expr::Negate(offset.clone()),
        };
        Some((
            *index,
            Argument::Shifted {
                index: member,
                offset: offset.into(),
                circular: *circular,
                within: *within,
            },
        ))
    }

    pub fn offset(&self) -> Option<&Expr> {
        match self {
            Argument::Shifted { offset, .. } => Some(offset),
            _ => None,
        }
    }
}
