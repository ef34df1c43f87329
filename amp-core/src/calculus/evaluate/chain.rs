//! The chain rule: from derivatives by inputs, some of which are nested forms, to derivatives by
//! columns. Where each product lands is worked out once, and listed in the order of the loops.

use std::ops::Range;

use super::flat::Flat;
use super::pattern::{Rows, Triangle};

#[derive(Clone, Debug)]
pub(super) struct Chain {
    columns: usize,
    results: usize,
    /// The columns under each sum. Further rows, one for each column, hold that column alone.
    pub support: Rows,
    /// The gradients laid out as `support`, and where the chain rule's products go in them.
    gradients: Vec<f64>,
    gradient_targets: Vec<u32>,
    /// The columns' levels, then the forms'.
    levels: Vec<f64>,
    /// A number for each sum: its value, or its weight in a Hessian.
    by_sum: Vec<f64>,
    flat_jacobian: Vec<f64>,
    flat_pairs: Vec<(u32, u32)>,
    flat_hessian: Vec<f64>,
    hessian_targets: Vec<u32>,
}

impl Chain {
    pub fn new(flat: &Flat, columns: usize, results: usize, sums: usize) -> Self {
        // A form comes after the sum that uses it, so going backwards meets inner forms first.
        let mut under = vec![Vec::new(); sums];
        for sum in (0..sums).rev() {
            let mut found = Vec::new();
            for &input in &flat.pattern.columns[flat.pattern.range(sum)] {
                match (input as usize).checked_sub(columns) {
                    Some(form) => found.extend_from_slice(&under[results + form]),
                    None => found.push(input),
                }
            }
            found.sort_unstable();
            found.dedup();
            under[sum] = found;
        }
        let of_sums = (0..)
            .zip(under)
            .flat_map(|(sum, under)| under.into_iter().map(move |column| (sum, column)));
        let of_columns = (0..columns as u32).map(|column| (sums as u32 + column, column));
        let support = Rows::new(sums + columns, of_sums.chain(of_columns).collect());
        let mut chain = Chain {
            columns,
            results,
            gradients: vec![1.0; support.columns.len()],
            support,
            gradient_targets: Vec::new(),
            levels: vec![0.0; columns + sums - results],
            by_sum: vec![0.0; sums],
            flat_jacobian: vec![0.0; flat.pattern.columns.len()],
            flat_pairs: Vec::new(),
            flat_hessian: Vec::new(),
            hessian_targets: Vec::new(),
        };
        for sum in (0..sums).rev() {
            for &input in &flat.pattern.columns[flat.pattern.range(sum)] {
                let columns = &chain.support.columns[chain.gradient_of(input)];
                chain.gradient_targets.extend(
                    columns
                        .iter()
                        .map(|&column| chain.support.find(sum as u32, column)),
                );
            }
        }
        chain
    }

    fn gradient_of(&self, input: u32) -> Range<usize> {
        self.support
            .range(match (input as usize).checked_sub(self.columns) {
                Some(form) => self.results + form,
                None => self.by_sum.len() + input as usize,
            })
    }

    /// The gradient entries whose products make up a second derivative by two inputs.
    fn products(&self, (left, right): (u32, u32)) -> impl Iterator<Item = (usize, usize)> + use<> {
        let across = self.gradient_of(right);
        self.gradient_of(left).flat_map(move |i| {
            let end = if left == right { i + 1 } else { across.end };
            (across.start..end).map(move |j| (i, j))
        })
    }

    /// Takes the inputs of each flat second derivative, and returns the columns of each real one.
    pub fn lay_out_hessian(&mut self, flat_pairs: Vec<(u32, u32)>) -> Vec<(u32, u32)> {
        let mut triangle = Triangle::default();
        let columns = &self.support.columns;
        let products = flat_pairs.iter().flat_map(|&pair| self.products(pair));
        self.hessian_targets = products
            .map(|(i, j)| triangle.position(columns[i], columns[j]))
            .collect();
        self.flat_hessian = vec![0.0; flat_pairs.len()];
        self.flat_pairs = flat_pairs;
        triangle.pairs
    }

    pub fn values(&mut self, flat: &mut Flat, x: &[f64]) -> &[f64] {
        self.levels[..self.columns].copy_from_slice(x);
        flat.nested_values(&mut self.levels, &mut self.by_sum, self.results);
        &self.by_sum[..self.results]
    }

    /// The gradients of all sums, the results' first.
    pub fn jacobian(&mut self, flat: &mut Flat, x: &[f64]) -> &[f64] {
        self.values(flat, x);
        flat.jacobian(&self.levels, &mut self.flat_jacobian);
        let mut targets = self.gradient_targets.iter();
        for sum in (0..self.by_sum.len()).rev() {
            self.gradients[self.support.range(sum)].fill(0.0);
            for entry in flat.pattern.range(sum) {
                for (inner, &target) in self
                    .gradient_of(flat.pattern.columns[entry])
                    .zip(&mut targets)
                {
                    self.gradients[target as usize] +=
                        self.flat_jacobian[entry] * self.gradients[inner];
                }
            }
        }
        &self.gradients
    }

    pub fn hessian(&mut self, flat: &mut Flat, x: &[f64], weights: &[f64], hessian: &mut [f64]) {
        self.jacobian(flat, x);
        // A form's weight is the derivative of the weighted total by that form.
        self.by_sum.fill(0.0);
        self.by_sum[..self.results].copy_from_slice(weights);
        for sum in 0..self.by_sum.len() {
            for entry in flat.pattern.range(sum) {
                if let Some(form) = (flat.pattern.columns[entry] as usize).checked_sub(self.columns)
                {
                    self.by_sum[self.results + form] +=
                        self.by_sum[sum] * self.flat_jacobian[entry];
                }
            }
        }
        flat.hessian(&self.levels, &self.by_sum, &mut self.flat_hessian);

        hessian.fill(0.0);
        let (columns, mut targets) = (&self.support.columns, self.hessian_targets.iter());
        for (&pair, second) in self.flat_pairs.iter().zip(&self.flat_hessian) {
            for ((i, j), &target) in self.products(pair).zip(&mut targets) {
                let both_halves = if i != j && columns[i] == columns[j] {
                    2.0
                } else {
                    1.0
                };
                hessian[target as usize] +=
                    both_halves * second * self.gradients[i] * self.gradients[j];
            }
        }
    }
}
