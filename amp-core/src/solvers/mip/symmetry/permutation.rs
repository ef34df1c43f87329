//! A permutation of the columns, stored by what it moves.

/// Each moved column with its image, in order.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) struct Permutation(Vec<(u32, u32)>);

impl Permutation {
    pub fn new(mut moves: Vec<(u32, u32)>) -> Self {
        moves.retain(|(from, to)| from != to);
        moves.sort_unstable();
        Permutation(moves)
    }

    pub fn moves(&self) -> &[(u32, u32)] {
        &self.0
    }

    pub fn image(&self, column: u32) -> u32 {
        (self.0.binary_search_by_key(&column, |step| step.0))
            .map_or(column, |place| self.0[place].1)
    }

    /// What this does, to the columns that `other` puts in their place. From the exchanges of machine
    /// 1 with 2 and with 3, that makes the exchange of 2 with 3.
    pub fn conjugated_by(&self, other: &Permutation) -> Permutation {
        Permutation::new(
            (self
                .0
                .iter()
                .map(|&(from, to)| (other.image(from), other.image(to))))
            .collect(),
        )
    }
}
