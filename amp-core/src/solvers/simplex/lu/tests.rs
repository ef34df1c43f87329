use fastrand::Rng;

use super::{Factorizer, Lu};
use crate::error::Limit;
use crate::solvers::simplex::interrupt::{Countdown, Interrupt};
use crate::solvers::simplex::sparse::{Lines, Vector};

/// A basis among some columns, which end with the slacks.
struct Case {
    columns: Lines,
    basis: Vec<u32>,
    lu: Lu,
    factorizer: Factorizer,
}

impl Case {
    /// The first columns are the basis.
    fn new(dense: &[Vec<f64>]) -> Self {
        let (size, mut columns) = (dense[0].len() as u32, Lines::default());
        for column in dense {
            for (row, &value) in (0..).zip(column).filter(|entry| *entry.1 != 0.0) {
                columns.push(row, value);
            }
            columns.end_line();
        }
        for row in 0..size {
            columns.push(row, -1.0);
            columns.end_line();
        }
        Case {
            columns,
            basis: (0..size).collect(),
            lu: Lu::default(),
            factorizer: Factorizer::default(),
        }
    }

    /// Three columns for each row, with about `others` entries beside one on a shuffled diagonal.
    fn random(rng: &mut Rng, size: usize, others: usize) -> Self {
        let mut diagonal: Vec<usize> = (0..size).collect();
        rng.shuffle(&mut diagonal);
        let column = |j: usize| {
            let mut column = vec![0.0; size];
            for _ in 0..rng.usize(..=2 * others) {
                column[rng.usize(..size)] = 2.0 * rng.f64() - 1.0;
            }
            column[diagonal[j % size]] = 1.0 + rng.f64();
            column
        };
        Case::new(&Vec::from_iter((0..3 * size).map(column)))
    }

    fn try_factor(&mut self, interrupt: Interrupt<'_>) -> Result<Vec<u32>, Limit> {
        self.factorizer
            .factor(&mut self.lu, &self.columns, &mut self.basis, interrupt)
    }

    fn factor(&mut self) -> Vec<u32> {
        self.try_factor(Interrupt::default()).unwrap()
    }

    /// Gauss-Jordan elimination with partial pivoting, on the dense basis or its transpose.
    fn reference(&self, right: &[f64], transposed: bool) -> Vec<f64> {
        let size = right.len();
        let mut rows: Vec<Vec<f64>> = right
            .iter()
            .map(|&b| [vec![0.0; size], vec![b]].concat())
            .collect();
        for (j, &variable) in self.basis.iter().enumerate() {
            for (i, value) in self.columns.entries(variable as usize) {
                let (i, j) = if transposed { (j, i) } else { (i, j) };
                rows[i][j] = value;
            }
        }
        for k in 0..size {
            let largest = (k..size).max_by(|&a, &b| rows[a][k].abs().total_cmp(&rows[b][k].abs()));
            rows.swap(k, largest.unwrap());
            let pivot = rows[k].clone();
            for (_, row) in rows
                .iter_mut()
                .enumerate()
                .filter(|(i, row)| *i != k && row[k] != 0.0)
            {
                let multiple = row[k] / pivot[k];
                (k..=size).for_each(|j| row[j] -= multiple * pivot[j]);
            }
        }
        (0..size).map(|k| rows[k][size] / rows[k][k]).collect()
    }

    /// Checks FTRAN and BTRAN, each on the hypersparse and the dense path.
    #[track_caller]
    fn assert_solves(&mut self, rng: &mut Rng) {
        let size = self.basis.len();
        for (transposed, entries) in [(false, 1), (true, 1), (false, size), (true, size)] {
            let mut right = Vector::new(size);
            (0..entries).for_each(|_| right.add(rng.u32(..size as u32), 0.5 + rng.f64()));
            let expected = self.reference(&right.values, transposed);
            let scale = expected
                .iter()
                .fold(1f64, |most, value| most.max(value.abs()));
            for density in [0.0, 1.0] {
                let mut vector = Vector {
                    density,
                    ..right.clone()
                };
                if transposed {
                    self.lu.btran(&mut vector, false)
                } else {
                    self.lu.ftran(&mut vector, false)
                }
                // Summing the listed places shows one that is missing or listed twice.
                let mut found = vec![0.0; size];
                vector
                    .entries()
                    .for_each(|(place, value)| found[place] += value);
                assert_eq!(found, vector.values);
                for (found, expected) in found.iter().zip(&expected) {
                    assert!(
                        (found - expected).abs() < 1e-8 * scale,
                        "{found} for {expected}"
                    );
                }
            }
        }
    }

    /// Brings a random column into the basis, on its largest pivot.
    fn update(&mut self, rng: &mut Rng) {
        let size = self.basis.len();
        let nonbasic =
            Vec::from_iter((0..self.columns.len() as u32).filter(|j| !self.basis.contains(j)));
        let entering = rng.choice(nonbasic).unwrap();
        let (mut column, mut unit) = (Vector::new(size), Vector::new(size));
        (column.density, unit.density) = (f64::from(rng.bool()), f64::from(rng.bool()));
        column.add_multiple(self.columns.line(entering as usize), 1.0);
        self.lu.ftran(&mut column, true);
        let (row, alpha) = column
            .entries()
            .max_by(|a, b| a.1.abs().total_cmp(&b.1.abs()))
            .unwrap();
        unit.add(row as u32, 1.0);
        self.lu.btran(&mut unit, true);
        self.lu.update(row, alpha);
        self.basis[row] = entering;
    }
}

#[test]
fn solves_agree_with_dense_elimination() {
    for (seed, (size, others)) in (0..40).zip(
        [(1, 0), (5, 2), (80, 1), (60, 3), (30, 60)]
            .into_iter()
            .cycle(),
    ) {
        let mut rng = Rng::with_seed(seed);
        let mut case = Case::random(&mut rng, size, others);
        case.factorizer.strict_pivoting = seed % 2 == 0;
        assert!(case.factor().is_empty(), "seed {seed}");
        let mut variables = case.basis.clone();
        variables.sort_unstable();
        assert!(variables.into_iter().eq(0..size as u32));
        case.assert_solves(&mut rng);
    }
}

#[test]
fn long_chains_of_updates_stay_accurate_until_the_factors_are_stale() {
    for (seed, size, others) in [(1, 80, 1), (2, 50, 3), (3, 20, 30)] {
        let mut rng = Rng::with_seed(seed);
        let mut case = Case::random(&mut rng, size, others);
        case.factor();
        assert!(!case.lu.is_stale(0.0));
        for count in 1..=400 {
            case.update(&mut rng);
            assert_eq!(case.lu.updates(), count);
            if count < 4 || count % 50 == 0 {
                case.assert_solves(&mut rng);
            }
        }
        assert!(case.lu.is_stale(0.0));
        assert!(case.factor().is_empty());
        assert_eq!(case.lu.updates(), 0);
        case.assert_solves(&mut rng);
    }
}

#[test]
fn slacks_replace_the_dependent_columns_of_a_singular_basis() {
    let (a, b) = ([1.0, 2.0, 3.0, 1.0], [2.0, -1.0, 1.0, 4.0]);
    let (sum, unit) = ([3.0, 1.0, 4.0, 5.0], [0.0, 0.0, 1.0, 0.0]);
    for (columns, rank) in [
        ([a, b, sum, unit], 3),
        ([a, a, b, b], 2),
        ([unit, unit, a, [0.0; 4]], 2),
        ([a, b, unit, [1e-13, 0.0, 0.0, 0.0]], 3),
        ([[0.0; 4]; 4], 0),
    ] {
        let mut case = Case::new(&columns.map(Vec::from));
        let dropped = case.factor();
        assert_eq!(dropped.len(), 4 - rank, "{columns:?}");
        assert!((0..4).all(|j| dropped.contains(&j) != case.basis.contains(&j)));
        case.assert_solves(&mut Rng::with_seed(0));
        assert!(case.factor().is_empty());
    }
}

#[test]
fn an_interrupted_factoring_leaves_the_basis_and_the_old_factors() {
    let mut rng = Rng::with_seed(5);
    let mut case = Case::random(&mut rng, 60, 100);
    case.factor();
    (0..5).for_each(|_| case.update(&mut rng));
    let basis = case.basis.clone();
    for checks in [0, 3, 15] {
        let signal = Countdown(checks.into());
        assert_eq!(
            case.try_factor(Interrupt::by(&signal)),
            Err(Limit::Cancelled)
        );
        assert_eq!((&case.basis, case.lu.updates()), (&basis, 5));
        case.assert_solves(&mut rng);
    }
    assert!(case.factor().is_empty());
    case.assert_solves(&mut rng);
}
