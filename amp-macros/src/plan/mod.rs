//! From the algebra to loops. An expression is flattened into [`Term`]s, and each term's sums and
//! conditions become a [`Nest`], planned as a database plans a join: its cost follows the entries
//! that match, not the cross product of its sets.

mod domain;
mod driver;
mod join;
pub(crate) mod nonlinear;
mod row;
mod term;
mod window;
mod zeros;

pub(crate) use domain::{DomainPlan, covers_its_sets, head_with_leads, is_whole, support};
pub(crate) use driver::{Driver, DriverKind};
pub(crate) use join::{Nest, Step, nests, ordered_nests};
pub(crate) use row::{PlannedTerm, Width, plan_terms};
pub(crate) use term::{Payload, Term, sum_terms, terms};
pub(crate) use zeros::{is_sparse, literal};
