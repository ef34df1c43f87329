//! Why a model has no optimum.

use std::fmt;

use crate::text::{TextTable, counted, number, shown};

/// Why a model is infeasible: an irreducible infeasible subsystem (IIS), that is, a set of rows and
/// bounds that cannot hold together and from which none can be dropped.
///
/// A long set is cut short when it is displayed; `{:#}` shows all of it.
#[derive(Clone, Debug, Default)]
#[doc(alias("IIS", "irreducible infeasible subsystem", "conflict"))]
pub struct Infeasible {
    pub(crate) cause: Cause,
    pub(crate) conditions: Vec<Condition>,
    pub(crate) irreducible: bool,
    /// Further remarks, a line each.
    pub(crate) notes: Vec<String>,
}

/// The part of a model that makes it infeasible.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Cause {
    /// The linear rows and the bounds, whatever else the model holds.
    Linear,
    /// Integrality: the relaxation is feasible.
    Integrality,
    /// Rules of logic: the linear rows can be met.
    Logic,
    /// Nonlinear rows: the linear ones can be met.
    Nonlinear,
    /// The search ended before it could tell.
    #[default]
    Unknown,
}

/// One member of a conflict.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Condition {
    /// What sort of condition it is.
    pub kind: ConditionKind,
    /// The position of the row or column.
    pub index: usize,
    /// The name of the row or column.
    pub name: String,
    /// The lower limit that takes part, or `-inf`.
    pub lower: f64,
    /// The upper limit that takes part, or `inf`.
    pub upper: f64,
    /// The condition written out, as in `50 x1 + x2 <= 65`.
    pub algebra: String,
}

/// The kinds of [`Condition`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum ConditionKind {
    /// An equation, one side of an inequality, or a rule of logic.
    Row,
    /// A bound on a column, or the list of its values.
    Bound,
    /// A column must be a whole number.
    Integer,
}

impl Infeasible {
    /// The part of the model that is at fault.
    pub fn cause(&self) -> Cause {
        self.cause
    }
    /// The conditions in conflict: rows first, then bounds, then integrality. There are none if
    /// the search found no set in its time.
    pub fn conditions(&self) -> &[Condition] {
        &self.conditions
    }
    /// The rows in conflict.
    pub fn rows(&self) -> impl Iterator<Item = &Condition> {
        self.of_kind(ConditionKind::Row)
    }
    /// The bounds in conflict.
    pub fn bounds(&self) -> impl Iterator<Item = &Condition> {
        self.of_kind(ConditionKind::Bound)
    }
    /// Whether it is proven that the conditions can be met once any one of them is dropped.
    #[doc(alias("is_iis", "is_minimal"))]
    pub fn is_irreducible(&self) -> bool {
        self.irreducible
    }

    fn of_kind(&self, kind: ConditionKind) -> impl Iterator<Item = &Condition> {
        self.conditions.iter().filter(move |c| c.kind == kind)
    }
}

impl fmt::Display for Infeasible {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut text = "the model is infeasible".to_owned();
        text += match (self.conditions.len(), self.irreducible) {
            (0, _) => "\n",
            (1, _) => ": this cannot hold\n",
            (_, true) => ": these cannot all hold, though without any one of them the rest can\n",
            (_, false) => ": these cannot all hold (the set is not proven minimal)\n",
        };
        for (kind, noun) in [
            (ConditionKind::Row, "row"),
            (ConditionKind::Bound, "bound"),
            (ConditionKind::Integer, "integer variable"),
        ] {
            for condition in self.of_kind(kind).take(shown(f)) {
                text += &match kind {
                    ConditionKind::Row => format!("  {}: {}\n", condition.name, condition.algebra),
                    _ => format!("  {}\n", condition.algebra),
                };
            }
            let hidden = self.of_kind(kind).skip(shown(f)).count();
            if hidden > 0 {
                text += &format!("  and {}\n", counted(hidden, &format!("more {noun}")));
            }
        }
        text += &self.notes.join("\n");
        f.write_str(text.trim_end())
    }
}

impl std::error::Error for Infeasible {}

/// Why a model is unbounded: variables that can move together for ever, with a gain at each step.
///
/// A long list is cut short when it is displayed; `{:#}` shows all of it.
#[derive(Clone, Debug, Default)]
#[doc(alias("ray", "unbounded ray"))]
pub struct Unbounded {
    pub(crate) variables: Vec<Runaway>,
    pub(crate) objective_name: String,
    pub(crate) objective_rate: Option<f64>,
}

/// A variable that moves without limit.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Runaway {
    /// The position of the column.
    pub index: usize,
    /// Its name.
    pub name: String,
    /// Its change per step. The fastest variable moves by 1.
    pub rate: f64,
}

impl Unbounded {
    /// The variables that run away together, in the model's order.
    pub fn variables(&self) -> &[Runaway] {
        &self.variables
    }
    /// The change in the objective per step, where that is constant.
    pub fn objective_rate(&self) -> Option<f64> {
        self.objective_rate
    }
}

impl fmt::Display for Unbounded {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "the model is unbounded: {} ", self.objective_name)?;
        match self.objective_rate {
            Some(rate) if rate > 0.0 => write!(f, "rises by {} a step", number(rate))?,
            Some(rate) => write!(f, "falls by {} a step", number(-rate))?,
            None => f.write_str("improves")?,
        }
        if self.variables.is_empty() {
            return f.write_str(
                " without limit. To see which variables run away, give them large bounds and solve again",
            );
        }
        let mut table = TextTable::new("<>").indented(2);
        for variable in self.variables.iter().take(shown(f)) {
            let sign = if variable.rate > 0.0 { "+" } else { "" };
            table.row([&variable.name, &format!("{sign}{}", number(variable.rate))]);
        }
        write!(f, ", without limit, when each step is\n{table}")?;
        if let hidden @ 1.. = self.variables.len().saturating_sub(shown(f)) {
            writeln!(f, "  and {}", counted(hidden, "more variable"))?;
        }
        f.write_str("Look for a missing row or bound, or a wrong sign or price, among these")
    }
}

impl std::error::Error for Unbounded {}
