//! Problems as plain numbers, to be changed and solved again.

use amp_core::{Error, Problem, Sense};

use crate::INF;

#[derive(Clone, Debug)]
pub struct Numbers {
    pub sense: Sense,
    pub cost: Vec<f64>,
    pub bounds: Vec<(f64, f64)>,
    pub limits: Vec<(f64, f64)>,
    pub rows: Vec<Vec<(usize, f64)>>,
    pub integers: Vec<usize>,
}

impl Numbers {
    /// `max cost'x` with `x >= 0` and each row at most its last figure.
    pub fn packing(cost: &[f64], rows: &[&[f64]]) -> Self {
        Numbers {
            sense: Sense::Maximize,
            cost: cost.to_vec(),
            bounds: vec![(0.0, INF); cost.len()],
            limits: rows.iter().map(|row| (-INF, row[cost.len()])).collect(),
            rows: (rows.iter())
                .map(|row| row[..cost.len()].iter().copied().enumerate().collect())
                .collect(),
            integers: Vec::new(),
        }
    }

    /// A feasible problem with every kind of row and bound. Whole numbers make ties common.
    pub fn random(seed: u64, whole: bool) -> Self {
        let mut rng = fastrand::Rng::with_seed(seed);
        let (rows, columns) = (rng.usize(1..7), rng.usize(1..8));
        let draw = |rng: &mut fastrand::Rng, low: f64, high: f64| {
            let value = low + rng.f64() * (high - low);
            if whole { value.round() } else { value }
        };
        let around = |rng: &mut fastrand::Rng, level: f64| {
            let (lower, upper) = (level - draw(rng, 0.0, 3.0), level + draw(rng, 0.0, 3.0));
            match rng.u8(..12) {
                0 => (-INF, INF),
                1 => (level, level),
                2..5 => (lower, INF),
                5..8 => (-INF, upper),
                _ => (lower, upper),
            }
        };
        let point: Vec<_> = (0..columns).map(|_| draw(&mut rng, -2.0, 4.0)).collect();
        let mut numbers = Numbers::packing(&point, &[]);
        numbers.sense = [Sense::Minimize, Sense::Maximize][rng.usize(..2)];
        numbers.cost.fill_with(|| draw(&mut rng, -3.0, 3.0));
        numbers.bounds = point.iter().map(|&level| around(&mut rng, level)).collect();
        for _ in 0..rows {
            let mut row: Vec<_> = (0..columns)
                .map(|j| (j, draw(&mut rng, -3.0, 3.0)))
                .collect();
            row.retain(|_| rng.u8(..4) > 0);
            let level = row
                .iter()
                .map(|&(column, value)| value * point[column])
                .sum();
            numbers.limits.push(around(&mut rng, level));
            numbers.rows.push(row);
        }
        numbers
    }

    pub fn of(problem: &Problem) -> Self {
        let pairs =
            |lower: &[f64], upper: &[f64]| lower.iter().copied().zip(upper.to_vec()).collect();
        Numbers {
            sense: problem.sense(),
            cost: problem.cost().to_vec(),
            bounds: pairs(problem.column_lower(), problem.column_upper()),
            limits: pairs(problem.row_lower(), problem.row_upper()),
            rows: (problem.matrix().outer_iterator())
                .map(|row| row.iter().map(|(column, &value)| (column, value)).collect())
                .collect(),
            integers: problem.integers().iter().map(|&j| j as usize).collect(),
        }
    }

    /// Columns are named `x1`, `x2`, ... and rows `c1`, `c2`, ...
    pub fn problem(&self) -> Problem {
        let mut builder = Problem::builder(self.sense);
        for (j, (&cost, &(lower, upper))) in (1..).zip(self.cost.iter().zip(&self.bounds)) {
            builder.column(format!("x{j}"), cost, lower..=upper);
        }
        for (i, (row, &(lower, upper))) in (1..).zip(self.rows.iter().zip(&self.limits)) {
            builder.row(format!("c{i}"), lower..=upper, row.iter().copied());
        }
        for &column in &self.integers {
            builder.integer(column);
        }
        builder.build().unwrap()
    }

    /// The optimum: infinitely bad if infeasible, and infinitely good if unbounded.
    pub fn optimum(&self) -> f64 {
        let worst = if self.sense == Sense::Minimize {
            INF
        } else {
            -INF
        };
        if self.limits.iter().any(|limits| limits.0 > limits.1) {
            return worst;
        }
        let options = amp_core::Options::default().explain_time(std::time::Duration::ZERO);
        match self.problem().solve_with(&options) {
            Ok(solution) => solution.objective(),
            Err(Error::Infeasible(_)) => worst,
            Err(Error::Unbounded(_)) => -worst,
            Err(error) => panic!("{error}"),
        }
    }

    pub fn with_cost(&self, column: usize, cost: f64) -> Self {
        let mut changed = self.clone();
        changed.cost[column] = cost;
        changed
    }

    /// The finite side of a row that is nearer to `level`.
    pub fn rhs(&self, row: usize, level: f64) -> f64 {
        let (lower, upper) = self.limits[row];
        if level - lower < upper - level {
            lower
        } else {
            upper
        }
    }

    /// The problem with the side of a row that is now `from` moved to `to`.
    pub fn with_rhs(&self, row: usize, from: f64, to: f64) -> Self {
        let mut changed = self.clone();
        let moved = |side| if side == from { to } else { side };
        changed.limits[row] = (moved(self.limits[row].0), moved(self.limits[row].1));
        changed
    }
}
