//! What a problem shows before it is solved.

mod checks;
mod listing;
mod picture;
mod scaling;
mod statistics;
mod svg;

pub use checks::{Finding, FindingKind, Findings};
pub use listing::{Listed, Listing};
pub use picture::{Cell, Picture};
pub use scaling::{BlockScaling, Magnitudes, Scaling};
pub use statistics::{BlockCounts, Statistics};

use crate::problem::{Block, Names};

/// The modeller's own blocks.
fn own_blocks(names: &Names) -> impl Iterator<Item = &Block> {
    names.blocks().iter().filter(|block| !block.is_helper())
}

/// For each of `count` rows or columns, its block's place among [`own_blocks`].
fn block_places(names: &Names, count: usize) -> Vec<Option<u32>> {
    let mut places = vec![None; count];
    for (place, block) in (0..).zip(own_blocks(names)) {
        places[block.range()].fill(Some(place));
    }
    places
}
