//! Seeded random problems, against enumeration of their integer columns.

use amp_core::{Error, Options, Problem, Sense, Status};
use fastrand::Rng;

const INF: f64 = f64::INFINITY;

#[derive(Debug)]
struct Column {
    cost: f64,
    lower: f64,
    upper: f64,
}

#[derive(Debug)]
struct Row {
    terms: Vec<(usize, f64)>,
    lower: f64,
    upper: f64,
}

/// The integer columns come first.
#[derive(Debug)]
struct Case {
    sense: Sense,
    integers: usize,
    columns: Vec<Column>,
    rows: Vec<Row>,
}

impl Case {
    /// Rows are laid near a hidden point, so most cases are feasible and some just fail to be.
    fn new(rng: &mut Rng, most_points: f64, continuous: usize) -> Self {
        let (mut columns, mut hidden, mut points) = (Vec::new(), Vec::new(), 1.0);
        let unit = [1.0, 1.0, 0.25, 0.37][rng.usize(..4)];
        let cost = |rng: &mut Rng| unit * f64::from(rng.i32(-20..=20) * rng.i32(0..5).min(1));
        while points < most_points {
            let (lower, range) = if rng.u8(..4) == 0 {
                (rng.i32(-3..=1), rng.i32(0..=5))
            } else {
                (0, 1)
            };
            points *= f64::from(range + 1);
            hidden.push(f64::from(lower + rng.i32(0..=range)));
            columns.push(Column {
                cost: cost(rng),
                lower: lower.into(),
                upper: (lower + range).into(),
            });
        }
        let integers = columns.len();
        let mut rows = Vec::new();
        for j in integers..integers + continuous {
            let (lower, upper) = [
                (0.0, INF),
                (0.0, 7.5),
                (-4.0, 9.0),
                (-INF, INF),
                (0.0, 20.0),
            ][rng.usize(..5)];
            columns.push(Column {
                cost: cost(rng),
                lower,
                upper,
            });
            let switch = rng.usize(..integers);
            hidden.push(hidden[switch].clamp(0.0, 1.0) * f64::from(rng.u8(..12)) / 2.0);
            if rng.bool() {
                let terms = vec![(j, 1.0), (switch, -f64::from(rng.u8(6..60)))];
                rows.push(Row {
                    terms,
                    lower: -INF,
                    upper: 0.0,
                });
            }
        }
        for _ in 0..rng.usize(1..=7) {
            let (density, largest) = ([0.25, 0.5, 0.9][rng.usize(..3)], [1, 4, 30][rng.usize(..3)]);
            let (unit, signed) = ([1.0, 1.0, 0.1][rng.usize(..3)], rng.bool());
            let mut terms = Vec::new();
            for j in 0..columns.len() {
                let sign = if signed && rng.bool() { -unit } else { unit };
                if rng.f64() < density {
                    terms.push((j, sign * f64::from(rng.i32(1..=largest))));
                }
            }
            let level: f64 = terms.iter().map(|&(j, a)| a * hidden[j]).sum();
            let slack = unit * f64::from(rng.i32(-1..=2 * largest)) / 2.0;
            let (lower, upper) = match rng.u8(..8) {
                0 => (level, level),
                1 => (level - slack, level + unit),
                2..5 => (level - slack, INF),
                _ => (-INF, level + slack),
            };
            rows.push(Row {
                terms,
                lower,
                upper,
            });
        }
        let sense = if rng.bool() {
            Sense::Minimize
        } else {
            Sense::Maximize
        };
        Case {
            sense,
            integers,
            columns,
            rows,
        }
    }

    /// The problem itself, or the LP that is left with the integers at `fixed`.
    fn problem(&self, fixed: &[f64]) -> Problem {
        let mut builder = Problem::builder(self.sense);
        for (j, column) in self.columns.iter().enumerate() {
            let bounds = fixed
                .get(j)
                .map_or(column.lower..=column.upper, |&level| level..=level);
            builder.column(format!("x{j}"), column.cost, bounds);
            if (fixed.len()..self.integers).contains(&j) {
                builder.integer(j);
            }
        }
        for (i, row) in self.rows.iter().enumerate() {
            builder.row(
                format!("r{i}"),
                row.lower..=row.upper,
                row.terms.iter().copied(),
            );
        }
        builder.build().unwrap()
    }

    fn sign(&self) -> f64 {
        if self.sense == Sense::Minimize {
            1.0
        } else {
            -1.0
        }
    }

    fn holds(&self, x: &[f64]) -> bool {
        self.rows.iter().all(|row| {
            let level: f64 = row.terms.iter().map(|&(j, a)| a * x[j]).sum();
            row.lower - 1e-6 <= level && level <= row.upper + 1e-6
        })
    }

    /// The optimum as a minimum: infinite if infeasible or unbounded.
    fn solve(&self, fixed: &[f64], presolve: bool) -> f64 {
        let options = Options::default()
            .presolve(presolve)
            .explain_time(std::time::Duration::ZERO);
        match self.problem(fixed).solve_with(&options) {
            Ok(solution) => {
                let x = solution.column_levels();
                assert_eq!(solution.status(), Status::Optimal);
                assert!(
                    self.holds(x) && x[..self.integers].iter().all(|level| level.fract() == 0.0),
                    "{x:?} in {self:?}"
                );
                self.sign() * solution.objective()
            }
            Err(Error::Infeasible(_)) => INF,
            Err(Error::Unbounded(_)) => -INF,
            Err(error) => panic!("{error} in {self:?}"),
        }
    }

    fn enumerate(&self, x: &mut Vec<f64>) -> f64 {
        if x.len() < self.integers {
            let column = &self.columns[x.len()];
            return (column.lower as i32..=column.upper as i32).fold(INF, |best, level| {
                x.push(level.into());
                let value = self.enumerate(x);
                x.pop();
                best.min(value)
            });
        }
        if x.len() < self.columns.len() {
            self.solve(x, false)
        } else if self.holds(x) {
            self.sign()
                * self
                    .columns
                    .iter()
                    .zip(x)
                    .map(|(column, level)| column.cost * *level)
                    .sum::<f64>()
        } else {
            INF
        }
    }
}

/// Returns the optimum of each case.
fn compare(seeds: std::ops::Range<u64>, most_points: f64, continuous: usize) -> Vec<f64> {
    let check = |seed| {
        let case = Case::new(&mut Rng::with_seed(seed), most_points, continuous);
        let expected = case.enumerate(&mut Vec::new());
        for presolve in [true, false] {
            let found = case.solve(&[], presolve);
            let agree = found == expected
                || (found - expected).abs() < 1e-6 * (1.0 + found.abs().min(expected.abs()));
            assert!(
                agree,
                "seed {seed}, presolve {presolve}: {found}, not {expected}, in {case:?}"
            );
        }
        expected
    };
    seeds.map(check).collect()
}

#[test]
fn pure_integer_problems_agree_with_enumeration() {
    let optima = compare(0..400, 2000.0, 0);
    assert!(
        optima.contains(&INF) && optima.iter().filter(|optimum| optimum.is_finite()).count() > 300
    );
}

#[test]
fn mixed_problems_agree_with_enumeration() {
    let optima = compare(0..200, 24.0, 4);
    assert!(optima.contains(&INF) && optima.contains(&-INF));
    assert!(optima.iter().filter(|optimum| optimum.is_finite()).count() > 100);
}
