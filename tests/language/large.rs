//! Sizes at which naive evaluation must itself be a plain loop.

use std::collections::BTreeMap;

use amp_core::{Problem, Result, model};
use fastrand::Rng;

/// Asserts that the next rows have these terms, once they are added up and rid of zeros.
fn assert_rows(problem: &Problem, equation: &str, rows: impl Iterator<Item = Vec<(usize, f64)>>) {
    let mut blocks = problem.row_names().blocks().iter();
    let mut range = blocks
        .find(|block| block.name() == equation)
        .unwrap()
        .range();
    for mut terms in rows {
        terms.sort_by_key(|term| term.0);
        let merged = terms.chunk_by(|a, b| a.0 == b.0);
        let merged = merged.map(|same| (same[0].0, same.iter().map(|term| term.1).sum::<f64>()));
        let at = range.next().expect("too few rows");
        let row = problem.matrix().outer_view(at).unwrap();
        let found = row.iter().map(|(column, &value)| (column, value));
        let name = problem.row_names().name(at);
        assert!(found.eq(merged.filter(|term| term.1 != 0.0)), "{name}");
    }
    assert!(range.is_empty(), "too many rows of {equation}");
}

model! {
    mod square;
    set i;
    alias i: j;
    param weight(i, j);
    param limit(i);
    var x(i, j);
    var y(i);
    across(i).. sum(j, weight(i, j) * x(i, j)) <= limit(i);
    down(j).. sum(i, weight(i, j) * x(i, j)) >= limit(j);
    repeats(i).. sum(j, weight(i, j) * y(j) - y(j ++ 1) + x(j, i)) == sum(j, weight(j, i));
    short(i, j).. x(i, j) - x(j, i) <= weight(i, j) * y(j - 1);
}

const SIDE: usize = 720;

fn square_data() -> Result<(square::Data, Vec<f64>)> {
    let mut rng = Rng::with_seed(2);
    let weights = Vec::from_iter((0..SIDE * SIDE).map(|_| f64::from(rng.i32(-3..=3))));
    let mut data = square::Data::new(square::Sets {
        i: (0..SIDE).collect(),
    })?;
    data.weight
        .fill(|(i, j)| weights[i.index() * SIDE + j.index()]);
    data.limit.fill(|i| i.index() as f64);
    Ok((data, weights))
}

/// Each equation has over 400,000 nonzeros, so several threads fill it.
#[test]
fn large_blocks_with_zeros_and_repeats() -> Result<()> {
    let (data, weights) = square_data()?;
    let built = data.build()?;
    let (x, y) = (|i, j| i * SIDE + j, |i| SIDE * SIDE + i);
    let (all, weight) = (|| 0..SIDE, |i, j| weights[x(i, j)]);

    let across = |i| all().map(|j| (x(i, j), weight(i, j))).collect();
    assert_rows(&built, "across", all().map(across));
    let down = |j| all().map(|i| (x(i, j), weight(i, j))).collect();
    assert_rows(&built, "down", all().map(down));
    let terms = |i, j| {
        [
            (y(j), weight(i, j)),
            (y((j + 1) % SIDE), -1.0),
            (x(j, i), 1.0),
        ]
    };
    let repeats = |i| all().flat_map(|j| terms(i, j)).collect();
    assert_rows(&built, "repeats", all().map(repeats));
    let short = |(i, j): (usize, usize)| {
        let lagged = j.checked_sub(1).map(|before| (y(before), -weight(i, j)));
        [(x(i, j), 1.0), (x(j, i), -1.0)]
            .into_iter()
            .chain(lagged)
            .collect()
    };
    let pairs = all().flat_map(|i| all().map(move |j| (i, j)));
    assert_rows(&built, "short", pairs.map(short));

    for i in all() {
        let bounds = |row| [built.row_lower()[row], built.row_upper()[row]];
        let total = all().map(|j| weight(j, i)).sum::<f64>();
        assert_eq!(bounds(i), [f64::NEG_INFINITY, i as f64]);
        assert_eq!(bounds(SIDE + i), [i as f64, f64::INFINITY]);
        assert_eq!(bounds(2 * SIDE + i), [total; 2]);
    }
    Ok(())
}

#[test]
fn the_first_fault_is_named_whichever_thread_meets_it() -> Result<()> {
    let (mut data, _) = square_data()?;
    data.weight.set(("700", "3"), f64::NAN)?;
    let message = data.build().unwrap_err().to_string();
    assert!(message.contains("weight(700, 3)"), "{message}");
    data.weight.set(("300", "9"), f64::NAN)?;
    let message = data.build().unwrap_err().to_string();
    assert!(message.contains("weight(300, 9)"), "{message}");
    Ok(())
}

/// No loop over the space of 160^5 > 10^11 keys would end, nor would a table of it fit.
#[test]
fn five_indices_cost_only_their_entries() -> Result<()> {
    model! {
        mod five;
        set i;
        alias i: j, k, l, m;
        param given(i, j, k, l, m) default 0;
        param doubled(i, j, k, l, m) = 2 * given(i, j, k, l, m);
        set positive(i, j, k, l, m) = given(i, j, k, l, m) > 0;
        var x(i, j, k, l, m)$given(i, j, k, l, m) >= 0, <= 1;
        var y(i) >= 0, <= 0;
        maximize total.. sum((m, l, k, j, i), given(i, j, k, l, m) * x(i, j, k, l, m));
        by_k(k).. sum((i, j, l, m), doubled(i, j, k, l, m) * y(m)) <= 1;
        by_m(m).. sum((l, k, j, i), x(i, j, k, l, m)) <= sum(positive(i, j, k, l, m), 1);
        report gain(i, j, k, l, m) = given(i, j, k, l, m) * x.l(i, j, k, l, m);
    }
    let mut data = five::Data::new(five::Sets {
        i: (0..160).collect(),
    })?;
    let members = Vec::from_iter(data.i.iter());
    let (mut rng, mut given) = (Rng::with_seed(3), BTreeMap::new());
    for _ in 0..3000 {
        let (key, value) = (
            [(); 5].map(|()| rng.usize(..160)),
            f64::from(rng.i32(-3..=3)),
        );
        let [i, j, k, l, m] = key.map(|at| members[at]);
        data.given.set((i, j, k, l, m), value)?;
        given.insert(key, value);
    }
    given.retain(|_, value| *value != 0.0);

    let built = data.build()?;
    let with = |dimension: usize, member| {
        let entries = given.iter().enumerate();
        entries.filter(move |(_, (key, _))| key[dimension] == member)
    };
    let by_k = |k| {
        with(2, k)
            .map(|(_, (key, value))| (given.len() + key[4], 2.0 * value))
            .collect()
    };
    assert_rows(&built, "by_k", (0..160).map(by_k));
    let by_m = |m| with(4, m).map(|(column, _)| (column, 1.0)).collect();
    assert_rows(&built, "by_m", (0..160).map(by_m));

    let solution = built.solve()?;
    let best: f64 = given.values().map(|value| value.max(0.0)).sum();
    let reported: f64 = solution.gain.iter().map(|(_, gain)| gain).sum();
    assert!((solution.objective() - best).abs() < 1e-6 && (reported - best).abs() < 1e-6);
    Ok(())
}

model! {
    mod vast;
    set none;
    set i = 1..=100_000;
    alias i: j, k, l;
    param weight(i, j, k, l, none) default 0;
    var x;
    row.. x <= 1 + sum((i, j, k, l, none), weight(i, j, k, l, none));
}

#[test]
fn an_empty_set_beside_vast_ones_overflows_nothing() -> Result<()> {
    let none = Default::default();
    let instance = vast::Data::new(vast::Sets { none })?.build()?;
    assert_eq!(instance.row_upper(), [1.0]);
    Ok(())
}
