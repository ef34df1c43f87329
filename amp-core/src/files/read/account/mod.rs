//! Every cell that no symbol took is either reported as skipped or is a mistake. It is a mistake
//! where it could have been meant for a symbol that the data do not give.

mod audit;
mod left_over;
mod unread;

pub(super) use audit::Audit;
