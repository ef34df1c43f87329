//! Finding generators by individualisation and refinement (McKay, 1981). As in saucy (Darga, Sakallah
//! and Markov, 2008), whatever is not yet told apart is guessed to stay in place.

use std::collections::{BTreeSet, HashSet};

use super::colouring::Colouring;
use super::permutation::Permutation;
use crate::solvers::mip::model::Mip;
use crate::solvers::simplex::Interrupt;

/// The most moves in all generators together.
const MOST_MOVES: usize = 400_000;
/// How often a wrong guess is followed up by singling out another column.
const DEEPEST: usize = 12;

struct Detector<'a> {
    model: &'a Mip,
    interrupt: Interrupt<'a>,
    /// What one pass over the model costs, and the work that is left.
    pass: usize,
    budget: usize,
    /// Every row, as its sides and terms.
    rows: HashSet<Vec<(u32, u64)>>,
}

/// Generators of the symmetries that move binary columns, or of as many as the budget allows.
pub(super) fn generators(
    model: &Mip,
    is_binary: &[bool],
    interrupt: Interrupt<'_>,
) -> Vec<Permutation> {
    let pass = 2 * model.nonzeros() + 8 * model.columns() + model.rows.len();
    let mut detector = Detector {
        model,
        interrupt,
        pass,
        budget: (600 * pass).min(40_000_000).max(30 * pass),
        rows: HashSet::new(),
    };
    let mut found = Vec::new();
    detector.search(is_binary, &mut found);
    found
}

fn by_colour(cells: &[(u64, u32)]) -> impl Iterator<Item = &[(u64, u32)]> {
    cells.chunk_by(|a, b| a.0 == b.0)
}

impl Detector<'_> {
    fn spend(&mut self, work: usize) -> Option<()> {
        self.budget = self.budget.checked_sub(work)?;
        self.interrupt.check().ok()
    }

    /// Spreads colours until no more columns are told apart, and gives the number of rounds.
    fn refine(&mut self, colouring: &mut Colouring) -> Option<usize> {
        let mut count = 0;
        for rounds in 1.. {
            self.spend(self.pass)?;
            colouring.spread(self.model);
            let now = by_colour(&colouring.cells()).count();
            if std::mem::replace(&mut count, now) == now || now == colouring.columns.len() {
                return Some(rounds);
            }
        }
        None
    }

    /// Goes down a chain of stabilisers. At each step one column is singled out, after finding the
    /// symmetries that take it to the others of its colour.
    fn search(&mut self, is_binary: &[bool], found: &mut Vec<Permutation>) -> Option<()> {
        let mut colouring = Colouring::new(self.model);
        self.refine(&mut colouring)?;
        // The generators that keep in place all that has been singled out.
        let (mut fixing, mut known, mut moves) = (Vec::<usize>::new(), HashSet::new(), 0);
        loop {
            let cells = colouring.cells();
            let open =
                by_colour(&cells).filter(|cell| cell.len() > 1 && is_binary[cell[0].1 as usize]);
            let cell = open.min_by_key(|cell| (cell.len(), cell[0].1))?;
            let (first, mut singled) = (cell[0].1, colouring.clone());
            singled.single_out(first as usize);
            let rounds = self.refine(&mut singled)?;
            let (earlier, mut orbit) = (found.len(), orbit_of(first, found, &fixing));
            for &(_, other) in &cell[1..] {
                if orbit.contains(&other) {
                    continue;
                }
                let twin = self.imitate(&colouring, other, rounds)?;
                let Some(generator) = self.complete(singled.clone(), twin)? else {
                    continue;
                };
                let conjugates = found[earlier..]
                    .iter()
                    .filter(|old| old.image(first) != first);
                let conjugates = Vec::from_iter(conjugates.map(|old| generator.conjugated_by(old)));
                for (place, new) in [generator].into_iter().chain(conjugates).enumerate() {
                    if (place == 0 || moves < MOST_MOVES) && known.insert(new.clone()) {
                        moves += new.moves().len();
                        self.spend(4 * new.moves().len())?;
                        fixing.push(found.len());
                        found.push(new);
                    }
                }
                orbit = orbit_of(first, found, &fixing);
                self.spend(orbit.len() * fixing.len())?;
            }
            fixing.retain(|&generator| found[generator].image(first) == first);
            colouring = singled;
        }
    }

    /// Singles out a column, and spreads the colours as often as was done for its counterpart.
    fn imitate(&mut self, colouring: &Colouring, column: u32, rounds: usize) -> Option<Colouring> {
        let mut twin = colouring.clone();
        twin.single_out(column as usize);
        self.spend(rounds * self.pass)?;
        (0..rounds).for_each(|_| twin.spread(self.model));
        Some(twin)
    }

    /// A symmetry that takes the first colouring to the second, if one is found. The outer nothing is
    /// the end of the budget.
    fn complete(
        &mut self,
        mut left: Colouring,
        mut right: Colouring,
    ) -> Option<Option<Permutation>> {
        for _ in 0..DEEPEST {
            let (from, to) = (left.cells(), right.cells());
            if !from.iter().zip(&to).all(|(a, b)| a.0 == b.0) {
                break;
            }
            let differs =
                |cell: &(u64, u32)| left.columns[cell.1 as usize] != right.columns[cell.1 as usize];
            let pairs = from
                .iter()
                .filter(|cell| differs(cell))
                .zip(to.iter().filter(|cell| differs(cell)));
            let guess = Permutation::new(pairs.map(|(a, b)| (a.1, b.1)).collect());
            self.spend(2 * self.pass)?;
            if self.is_symmetry(&guess) {
                return Some(Some(guess));
            }
            // What moves and is not yet told apart is where the guess is likeliest to be wrong.
            let open = || by_colour(&from).filter(|cell| cell.len() > 1).flatten();
            let Some(&(_, column)) = open().find(|cell| differs(cell)).or_else(|| open().next())
            else {
                break;
            };
            left.single_out(column as usize);
            let rounds = self.refine(&mut left)?;
            right = self.imitate(&right, guess.image(column), rounds)?;
        }
        Some(None)
    }

    /// Exactly, whatever the colours say.
    fn is_symmetry(&mut self, permutation: &Permutation) -> bool {
        let (model, bounds) = (self.model, &self.model.bounds);
        let describe = |j: usize| {
            (
                model.cost[j],
                bounds.lower[j],
                bounds.upper[j],
                model.integer[j],
            )
        };
        let key = |row: usize, image: &dyn Fn(usize) -> u32| {
            let row = &model.rows[row];
            let mut key = Vec::from_iter(row.terms.iter().map(|&(j, a)| (image(j), a.to_bits())));
            key.sort_unstable();
            key.extend([row.lower, row.upper].map(|side| (0, (side + 0.0).to_bits())));
            key
        };
        if self.rows.is_empty() {
            self.rows
                .extend((0..model.rows.len()).map(|row| key(row, &|j| j as u32)));
        }
        let mut images = Vec::from_iter(0..model.columns() as u32);
        permutation
            .moves()
            .iter()
            .for_each(|&(from, to)| images[from as usize] = to);
        let is_moved = |row: &usize| {
            model.rows[*row]
                .terms
                .iter()
                .any(|term| images[term.0] as usize != term.0)
        };
        !permutation.moves().is_empty()
            && (permutation.moves().iter())
                .all(|&(from, to)| describe(from as usize) == describe(to as usize))
            && (0..model.rows.len())
                .filter(is_moved)
                .all(|row| self.rows.contains(&key(row, &|j| images[j])))
    }
}

fn orbit_of(column: u32, generators: &[Permutation], chosen: &[usize]) -> BTreeSet<u32> {
    let (mut orbit, mut waiting) = (BTreeSet::from([column]), vec![column]);
    while let Some(column) = waiting.pop() {
        let images = chosen
            .iter()
            .map(|&generator| generators[generator].image(column));
        waiting.extend(images.filter(|&image| orbit.insert(image)));
    }
    orbit
}
