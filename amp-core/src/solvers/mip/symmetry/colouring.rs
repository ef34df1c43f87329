//! Colour refinement: columns and rows get colours that no symmetry can change. A colour is a hash,
//! so two may coincide by chance; that only costs a guess, as each guess is checked.

use crate::solvers::mip::model::Mip;

#[derive(Clone)]
pub(super) struct Colouring {
    pub columns: Vec<u64>,
    rows: Vec<u64>,
}

fn mix(a: u64, b: u64) -> u64 {
    let mixed = (a.rotate_left(23) ^ b).wrapping_mul(0x9E37_79B9_7F4A_7C15);
    (mixed ^ mixed >> 29).wrapping_mul(0xBF58_476D_1CE4_E5B9) ^ mixed >> 32
}

fn of_numbers(numbers: &[f64]) -> u64 {
    // Adding zero turns -0 into 0.
    numbers
        .iter()
        .fold(1, |colour, number| mix(colour, (number + 0.0).to_bits()))
}

impl Colouring {
    /// By costs, bounds and kinds alone.
    pub fn new(model: &Mip) -> Self {
        let bounds = &model.bounds;
        let column = |j: usize| {
            of_numbers(&[
                model.cost[j],
                bounds.lower[j],
                bounds.upper[j],
                model.integer[j].into(),
            ])
        };
        Colouring {
            columns: (0..model.columns()).map(column).collect(),
            rows: model
                .rows
                .iter()
                .map(|row| of_numbers(&[row.lower, row.upper]))
                .collect(),
        }
    }

    /// Gives one column a colour of its own.
    pub fn single_out(&mut self, column: usize) {
        self.columns[column] = mix(self.columns[column], 7);
    }

    /// Mixes each colour with those of its neighbours, once.
    pub fn spread(&mut self, model: &Mip) {
        let mut sums = vec![0u64; self.columns.len()];
        for (row, colour) in model.rows.iter().zip(&mut self.rows) {
            let neighbours = row
                .terms
                .iter()
                .map(|&(j, a)| mix(self.columns[j], a.to_bits()));
            *colour = mix(*colour, neighbours.fold(0, u64::wrapping_add));
            for &(j, a) in &row.terms {
                sums[j] = sums[j].wrapping_add(mix(*colour, a.to_bits()));
            }
        }
        self.columns
            .iter_mut()
            .zip(sums)
            .for_each(|(colour, sum)| *colour = mix(*colour, sum));
    }

    /// The columns with their colours, by colour and then by number.
    pub fn cells(&self) -> Vec<(u64, u32)> {
        let mut cells = Vec::from_iter(self.columns.iter().copied().zip(0..));
        cells.sort_unstable();
        cells
    }
}
