//! Gives the same random data to a compiled model and to its naive evaluation, and compares them.

use amp_core::files::SavedSolution;
use amp_core::{Problem, Solution};
use fastrand::Rng;

use crate::naive::{Column, Key, Naive, Row, Table, entry};

/// A test that these statements mean the same to both, on many small sets and on sets `a`, `b`
/// and `c` of the sizes given. A table needs over 4,096 keys to be stored sparsely.
macro_rules! agrees {
    ($test:ident, $large:expr, $($statements:tt)*) => {
        amp_core::model! {
            #[allow(unused, ignored_index, subset_lag)]
            mod $test;

            size n;
            set a; set b; set c;
            set t = 3..=9;
            alias a: i, i2, i3; alias b: j, j2; alias c: k; alias t: u;
            set sa(a); set sb(b); set st(t);
            set aa(a, a); set ab(a, b); set ab2(a, b); set bc(b, c); set at(a, t);
            set abc(a, b, c);
            param za(a) default 0;
            param zab(a, b) default 0;
            param zbc(b, c) default 0;
            param zat(a, t) default 0;
            param zabc(a, b, c) default 0;
            param one(a, b) default 1;
            param given(a, b);

            $($statements)*
        }

        #[test]
        fn $test() {
            use $crate::random::{Case, cases};
            for (seed, sizes) in cases(&$large) {
                let [a, b, c] = sizes.map(|size| 0..size);
                let sets = $test::Sets { n: 1 + seed as usize % 5, a: a.collect(), b: b.collect(), c: c.collect() };
                let (mut data, mut case) = ($test::Data::new(sets).unwrap(), Case::new(seed, sizes));
                agrees!(@sets data case sa(a) sb(b) st(t) aa(a a) ab(a b) ab2(a b) bc(b c) at(a t) abc(a b c));
                agrees!(@tables data case za(a) 0 zab(a b) 0 zbc(b c) 0 zat(a t) 0 zabc(a b c) 0 one(a b) 1 given(a b) 0);
                case.naive.run(stringify!($($statements)*));
                let instance = data.build().unwrap_or_else(|error| panic!("seed {seed}: {error}"));
                case.compare(&instance);
                if !case.naive.reports.is_empty() {
                    case.compare_reports(&instance.solve().unwrap());
                }
            }
        }
    };
    (@sets $data:ident $case:ident $($name:ident($($set:ident)*))*) => {$(
        for key in $case.set(stringify!($name), &[$(stringify!($set)),*]) {
            $data.$name.insert(agrees!(@key key $($set)*)).unwrap();
        }
    )*};
    (@tables $data:ident $case:ident $($name:ident($($set:ident)*) $default:literal)*) => {$(
        if $case.is_filled() {
            $data.$name.fill(|_| $default.into());
        }
        for (key, value) in $case.table(stringify!($name), &[$(stringify!($set)),*], $default.into()) {
            $data.$name.set(agrees!(@key key $($set)*), value).unwrap();
        }
    )*};
    (@key $key:ident $a:ident) => { $key[0].to_string() };
    (@key $key:ident $a:ident $b:ident) => { ($key[0].to_string(), $key[1].to_string()) };
    (@key $key:ident $a:ident $b:ident $c:ident) => {
        ($key[0].to_string(), $key[1].to_string(), $key[2].to_string())
    };
}

/// Seeds with the sizes of `a`, `b` and `c`. Some sets are empty.
pub fn cases(large: &[[i32; 3]]) -> Vec<(u64, [i32; 3])> {
    let mut rng = Rng::with_seed(1);
    let small = (0..30).map(|_| [(); 3].map(|()| rng.i32(0..=6)));
    let large = large.iter().flat_map(|&sizes| [sizes; STYLES.len()]);
    (0..).zip(small.chain(large)).collect()
}

/// The share of keys that are given, and whether a table is first filled with its default. On
/// large sets the three give sparse storage, dense storage of mostly zeros, and full tables.
const STYLES: [(f64, bool); 3] = [(0.08, false), (0.05, true), (0.8, false)];

pub struct Case {
    pub naive: Naive,
    seed: u64,
    rng: Rng,
}

impl Case {
    pub fn new(seed: u64, [a, b, c]: [i32; 3]) -> Case {
        let mut naive = Naive::default();
        for (name, labels) in [("a", 0..a), ("b", 0..b), ("c", 0..c), ("t", 3..10)] {
            let entries = labels.map(|label| (vec![label], 1.0)).collect();
            naive.symbols.tables.insert(
                name,
                Table {
                    entries,
                    default: 0.0,
                },
            );
        }
        let size = Table {
            entries: [(Vec::new(), (1 + seed % 5) as f64)].into(),
            default: 0.0,
        };
        naive.symbols.tables.insert("n", size);
        let aliases = ["i", "i2", "i3", "j", "j2", "k", "u"].into_iter();
        naive.symbols.aliases = aliases.zip(["a", "a", "a", "b", "b", "c", "t"]).collect();
        let rng = Rng::with_seed(seed);
        Case { naive, seed, rng }
    }

    fn style(&self) -> (f64, bool) {
        STYLES[self.seed as usize % STYLES.len()]
    }

    pub fn is_filled(&self) -> bool {
        self.style().1
    }

    /// Some of the keys over these sets, in no order.
    fn keys(&mut self, sets: &[&str]) -> Vec<Key> {
        let mut keys = vec![Key::new()];
        for set in sets {
            let members = &self.naive.symbols.tables[set].entries;
            let longer = |key: Key| members.keys().map(move |last| [&key[..], last].concat());
            keys = keys.into_iter().flat_map(longer).collect();
        }
        let share = if keys.len() < 200 {
            self.rng.f64()
        } else {
            self.style().0
        };
        keys.retain(|_| self.rng.f64() < share);
        self.rng.shuffle(&mut keys);
        keys
    }

    pub fn set(&mut self, name: &'static str, sets: &[&str]) -> Vec<Key> {
        let keys = self.keys(sets);
        let entries = keys.iter().map(|key| (key.clone(), 1.0)).collect();
        self.naive.symbols.tables.insert(
            name,
            Table {
                entries,
                default: 0.0,
            },
        );
        keys
    }

    /// The values are small whole numbers, 0 among them, so that sums are exact in any order.
    pub fn table(&mut self, name: &'static str, sets: &[&str], default: f64) -> Vec<(Key, f64)> {
        let keys = self.keys(sets).into_iter();
        let values = Vec::from_iter(keys.map(|key| (key, self.rng.i32(-3..=3).into())));
        let entries = values.iter().cloned().collect();
        self.naive
            .symbols
            .tables
            .insert(name, Table { entries, default });
        values
    }

    pub fn compare(&self, problem: &Problem) {
        let (naive, seed) = (&self.naive, self.seed);
        for (at, expected) in naive.columns.iter().enumerate().take(problem.columns()) {
            let found = Column {
                name: problem.column_names().name(at),
                bounds: [problem.column_lower()[at], problem.column_upper()[at]],
                cost: problem.cost()[at],
            };
            assert_eq!(&found, expected, "seed {seed}");
        }
        for (at, (row, expected)) in problem
            .matrix()
            .outer_iterator()
            .zip(&naive.rows)
            .enumerate()
        {
            let found = Row {
                name: problem.row_names().name(at),
                bounds: [problem.row_lower()[at], problem.row_upper()[at]],
                entries: row.iter().map(|(column, &value)| (column, value)).collect(),
            };
            assert_eq!(&found, expected, "seed {seed}");
        }
        assert_eq!(
            (problem.rows(), problem.columns(), problem.constant()),
            (naive.rows.len(), naive.columns.len(), naive.offset),
            "seed {seed}"
        );
    }

    pub fn compare_reports(&self, solution: &Solution) {
        let saved: SavedSolution =
            serde_json::from_value(serde_json::to_value(solution).unwrap()).unwrap();
        for name in &self.naive.reports {
            for (key, &expected) in &self.naive.symbols.tables[name].entries {
                let labels = Vec::from_iter(key.iter().map(i32::to_string));
                let found = saved.get(name, &Vec::from_iter(labels.iter().map(String::as_str)));
                let (found, entry) = (found.unwrap_or(0.0), entry(name, key));
                assert_eq!(found, expected, "{entry}, seed {}", self.seed);
            }
        }
    }
}
