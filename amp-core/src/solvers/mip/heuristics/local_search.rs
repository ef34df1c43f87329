//! Local search without an LP, after Feasibility Jump (Luteberget and Sartor, 2023) and Local-MIP (Lin,
//! Zou and Cai, 2024). A move takes one column to where a violated row is just met. Where no move
//! helps, the violated rows gain weight. The objective is one more row, which must beat the incumbent.

use fastrand::Rng;

use crate::solvers::mip::model::{Bounds, FEASIBLE, Mip, Row, SparseVector};

/// The violated rows that one step looks at, and the most columns of each.
const ROWS: usize = 4;
const COLUMNS: usize = 24;

pub(super) struct LocalSearch<'a> {
    model: &'a Mip,
    columns: &'a [SparseVector],
    bounds: &'a Bounds,
    /// The row after the model's own.
    objective: Row,
    x: Vec<f64>,
    levels: Vec<f64>,
    /// What a unit of each row's violation counts, and what that grows by.
    weights: Vec<f64>,
    increments: Vec<f64>,
    violated: Vec<usize>,
    /// Each row's place in `violated`.
    places: Vec<Option<u32>>,
    /// For each column, the steps before which it may not fall and may not rise.
    tabu: Vec<[u64; 2]>,
    steps: u64,
    pub work: u64,
}

impl<'a> LocalSearch<'a> {
    /// Looks for a point whose objective is at most `cutoff`, from `start` made whole.
    pub fn new(
        model: &'a Mip,
        columns: &'a [SparseVector],
        bounds: &'a Bounds,
        start: &[f64],
        cutoff: f64,
    ) -> Self {
        let whole = |(j, &level): (usize, &f64)| {
            bounds.clamp(
                j,
                if model.integer[j] {
                    level.round()
                } else {
                    level
                },
            )
        };
        let x: Vec<f64> = start.iter().enumerate().map(whole).collect();
        let costs = model
            .cost
            .iter()
            .copied()
            .enumerate()
            .filter(|term| term.1 != 0.0);
        let objective = Row::at_most(costs.collect(), cutoff - model.offset);
        let rows = || model.rows.iter().chain([&objective]);
        let increment = |row: &Row| {
            row.terms.len() as f64
                / row
                    .terms
                    .iter()
                    .map(|term| term.1.abs())
                    .sum::<f64>()
                    .max(1e-9)
        };
        let mut search = LocalSearch {
            levels: rows().map(|row| row.level(&x)).collect(),
            weights: rows().map(increment).collect(),
            increments: rows().map(increment).collect(),
            violated: Vec::new(),
            places: vec![None; model.rows.len() + 1],
            tabu: vec![[0; 2]; x.len()],
            steps: 0,
            work: 3 * model.nonzeros() as u64,
            model,
            columns,
            bounds,
            objective,
            x,
        };
        (0..search.levels.len()).for_each(|row| search.file(row));
        search
    }

    fn row(&self, row: usize) -> &Row {
        self.model.rows.get(row).unwrap_or(&self.objective)
    }

    /// The column's entries, with its cost as the last.
    fn entries(&self, column: usize) -> impl Iterator<Item = (usize, f64)> + use<'a> {
        let cost = (self.model.rows.len(), self.model.cost[column]);
        self.columns[column]
            .iter()
            .copied()
            .chain((cost.1 != 0.0).then_some(cost))
    }

    /// How far a level is above a row's bounds, or below them if negative.
    fn excess(&self, row: usize, level: f64) -> f64 {
        let row = self.row(row);
        let excess = level - level.max(row.lower).min(row.upper);
        if excess.abs() > FEASIBLE { excess } else { 0.0 }
    }

    /// Lists a row as violated, or takes it off the list.
    fn file(&mut self, row: usize) {
        match (self.excess(row, self.levels[row]) != 0.0, self.places[row]) {
            (true, None) => {
                self.places[row] = Some(self.violated.len() as u32);
                self.violated.push(row);
            }
            (false, Some(place)) => {
                self.violated.swap_remove(place as usize);
                self.places[row] = None;
                if let Some(&moved) = self.violated.get(place as usize) {
                    self.places[moved] = Some(place);
                }
            }
            _ => {}
        }
    }

    /// Asks for a better objective from now on.
    pub fn demand(&mut self, cutoff: f64) {
        self.objective.upper = cutoff - self.model.offset;
        self.file(self.model.rows.len());
    }

    /// Steps until all rows are met, and gives that point; or until the work has reached `until`.
    pub fn run(&mut self, until: u64, random: &mut Rng) -> Option<&[f64]> {
        while !self.violated.is_empty() {
            if self.work >= until {
                return None;
            }
            self.step(random);
        }
        Some(&self.x)
    }

    fn step(&mut self, random: &mut Rng) {
        (self.steps, self.work) = (self.steps + 1, self.work + 20);
        let mut best: Option<(f64, usize, f64)> = None;
        let first = random.u32(..self.violated.len() as u32) as usize;
        for turn in 0..self.violated.len().min(ROWS) {
            let row = self.violated[(first + turn) % self.violated.len()];
            let (length, excess) = (
                self.row(row).terms.len(),
                self.excess(row, self.levels[row]),
            );
            let (start, mut tried) = (random.u32(..length.max(1) as u32) as usize, 0);
            for place in (start..length).chain(0..start) {
                self.work += 1;
                let (column, coefficient) = self.row(row).terms[place];
                let Some(change) = self.tight_move(column, -excess / coefficient) else {
                    continue;
                };
                let gain = self.gain(column, change);
                if best.is_none_or(|best| gain > best.0) {
                    best = Some((gain, column, change));
                }
                tried += 1;
                if tried == COLUMNS {
                    break;
                }
            }
        }
        if best.is_none_or(|best| best.0 <= 1e-9) {
            // The objective gains weight more slowly, or it would keep the rows from ever being met.
            let has_others = self.violated.len() > 1 && !self.steps.is_multiple_of(4);
            for &row in self
                .violated
                .iter()
                .filter(|&&row| row < self.model.rows.len() || !has_others)
            {
                self.weights[row] += self.increments[row];
            }
            self.work += self.violated.len() as u64;
        }
        if let Some((_, column, change)) = best {
            self.x[column] += change;
            self.tabu[column][usize::from(change < 0.0)] = self.steps + random.u64(3..10);
            for (row, coefficient) in self.entries(column) {
                self.levels[row] += coefficient * change;
                self.file(row);
            }
            self.work += 3 * self.columns[column].len() as u64;
        }
    }

    /// As much of a change as the column's bounds allow, made whole and no shorter, unless it is tabu.
    fn tight_move(&self, column: usize, wanted: f64) -> Option<f64> {
        let change = match self.model.integer[column] {
            true => (wanted.abs() - 1e-9).ceil().copysign(wanted),
            false => wanted,
        };
        let change = self.bounds.clamp(column, self.x[column] + change) - self.x[column];
        let is_allowed = self.steps >= self.tabu[column][usize::from(change > 0.0)];
        (is_allowed && change != 0.0 && (self.x[column] + change).abs() < 1e9).then_some(change)
    }

    /// The fall in the weighted violation.
    fn gain(&mut self, column: usize, change: f64) -> f64 {
        self.work += 2 + 2 * self.columns[column].len() as u64;
        let gains = self.entries(column).map(|(row, coefficient)| {
            let level = self.levels[row];
            self.weights[row]
                * (self.excess(row, level).abs()
                    - self.excess(row, level + coefficient * change).abs())
        });
        gains.sum()
    }
}
