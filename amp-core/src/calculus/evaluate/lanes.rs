//! Where the elements of a chunk read and write.

/// One position for each element. Sums over sets mostly give neighbours or a single position,
/// and those need no list.
#[derive(Clone, Debug)]
pub(super) enum Lane {
    Same(usize),
    From(usize),
    Listed(Box<[u32]>),
}

impl Lane {
    pub fn new(positions: impl Iterator<Item = u32>) -> Self {
        let positions: Box<[u32]> = positions.collect();
        let steps_by = |step| positions.windows(2).all(|pair| pair[1] == pair[0] + step);
        if steps_by(1) {
            Lane::From(positions[0] as usize)
        } else if steps_by(0) {
            Lane::Same(positions[0] as usize)
        } else {
            Lane::Listed(positions)
        }
    }

    pub fn position(&self, element: usize) -> u32 {
        match self {
            Lane::Same(position) => *position as u32,
            Lane::From(first) => (first + element) as u32,
            Lane::Listed(positions) => positions[element],
        }
    }

    /// The numbers at its positions, as many as `buffer` holds.
    #[inline]
    pub fn read<'a>(&self, source: &'a [f64], buffer: &'a mut [f64]) -> &'a [f64] {
        match self {
            Lane::From(first) => return &source[*first..][..buffer.len()],
            Lane::Same(position) => buffer.fill(source[*position]),
            Lane::Listed(positions) => {
                for (number, &position) in buffer.iter_mut().zip(positions) {
                    *number = source[position as usize];
                }
            }
        }
        buffer
    }

    /// Adds a number to each of its positions.
    #[inline]
    pub fn add(&self, numbers: &[f64], target: &mut [f64]) {
        match self {
            Lane::From(first) => {
                for (sum, number) in target[*first..].iter_mut().zip(numbers) {
                    *sum += number;
                }
            }
            Lane::Same(position) => target[*position] += numbers.iter().sum::<f64>(),
            Lane::Listed(positions) => {
                for (&position, number) in positions.iter().zip(numbers) {
                    target[position as usize] += number;
                }
            }
        }
    }
}
