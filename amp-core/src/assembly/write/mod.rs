//! What generated loops write to. Each sink remembers the first number that it had to refuse.

mod collector;
mod costs;
mod entries;
mod extras;
mod logic;
mod region;
mod settings;
mod terms;
mod updates;

pub use collector::Collector;
pub use costs::Costs;
pub use entries::Entries;
pub use extras::Extras;
pub(super) use region::{Arrays, Region};
pub use settings::Settings;
pub use terms::Terms;
pub(super) use terms::{Refusal, Written};
pub use updates::Updates;
