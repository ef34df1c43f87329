//! Permutations of the columns that map a model to itself, such as the exchange of two identical
//! machines, and the part of the tree that they make needless.

mod colouring;
mod detection;
mod permutation;

use super::domain::BoundChange;
use super::model::Mip;
use crate::solvers::simplex::Interrupt;
use permutation::Permutation;

pub(super) struct Symmetry {
    generators: Vec<Permutation>,
    /// For each integer column, the generators that move it, each with the column's image.
    images: Vec<Vec<(u32, u32)>>,
    is_binary: Vec<bool>,
}

impl Symmetry {
    /// Nothing if no symmetry moves a binary column, or none is found with a modest effort.
    pub fn detect(model: &Mip, interrupt: Interrupt<'_>) -> Option<Self> {
        let bounds = &model.bounds;
        let is_binary =
            |j: usize| model.integer[j] && bounds.lower[j] == 0.0 && bounds.upper[j] == 1.0;
        let is_binary: Vec<bool> = (0..model.columns()).map(is_binary).collect();
        let generators = detection::generators(model, &is_binary, interrupt);
        let mut images = vec![Vec::new(); model.columns()];
        for (number, generator) in (0..).zip(&generators) {
            for &(from, to) in generator
                .moves()
                .iter()
                .filter(|step| model.integer[step.0 as usize])
            {
                images[from as usize].push((number, to));
            }
        }
        (!generators.is_empty()).then_some(Symmetry {
            generators,
            images,
            is_binary,
        })
    }

    /// The share of the binary columns that some symmetry moves.
    pub fn moved_share(&self) -> f64 {
        let binaries = || {
            self.images
                .iter()
                .zip(&self.is_binary)
                .filter(|column| *column.1)
        };
        binaries().filter(|column| !column.0.is_empty()).count() as f64 / binaries().count() as f64
    }

    /// Orbital fixing (Margot, 2003; Ostrowski et al., 2011): the columns that may be fixed at 0 below
    /// these branches. A solution with one of them at 1 has a twin on an up branch of this path.
    /// `work` is increased by the effort.
    pub fn implied_zeros(
        &self,
        branches: impl Iterator<Item = BoundChange>,
        work: &mut usize,
    ) -> Vec<usize> {
        let (mut zeros, mut ones, mut others) = (Vec::new(), Vec::new(), Vec::new());
        for branch in branches.filter(|branch| !self.images[branch.column].is_empty()) {
            match (self.is_binary[branch.column], branch.lower > 0.0) {
                (true, false) => zeros.push(branch.column),
                (true, true) => ones.push(branch.column),
                (false, _) => others.push(branch.column),
            }
        }
        if zeros.is_empty() {
            return zeros;
        }
        // Only the generators serve that keep the ones among themselves, and the other branches in place.
        ones.sort_unstable();
        let mut serves = vec![true; self.generators.len()];
        for &column in ones.iter().chain(&others) {
            *work += self.images[column].len();
            for &(generator, image) in &self.images[column] {
                serves[generator as usize] &= ones.binary_search(&(image as usize)).is_ok();
            }
        }
        let (branched, mut is_zero) = (zeros.len(), vec![false; self.images.len()]);
        zeros.iter().for_each(|&column| is_zero[column] = true);
        let mut next = 0;
        while let Some(&column) = zeros.get(next) {
            *work += self.images[column].len();
            for &(generator, image) in &self.images[column] {
                if serves[generator as usize]
                    && !std::mem::replace(&mut is_zero[image as usize], true)
                {
                    zeros.push(image as usize);
                }
            }
            next += 1;
        }
        zeros.split_off(branched)
    }
}
