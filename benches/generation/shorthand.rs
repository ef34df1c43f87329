//! A model with `let`, `if` and steps, beside the same model written out.

use std::hint::black_box;
use std::time::Instant;

use amp_core::{Model, Result, model};

const ROUNDS: usize = 9;

model! {
    mod short;
    set i = 1..=1000;
    set j = 1..=1000;
    param base(i, j) = mod(ord(i) * ord(j), 97);
    param cost(i, j);
    cost(i, j) = 2 * base(i, j);
    cost(i, j)$last(j) = 3 * base(i, j);
    var x(i, j) >= 0;
    let spent(i) = sum(j, cost(i, j) * x(i, j));
    minimize total.. sum(i, spent(i));
    budget(i).. spent(i) <= 9;
    need(j).. sum(i, if ord(i) < 500 { 2 } else { 1 } * x(i, j)) >= 1;
}

model! {
    mod long;
    set i = 1..=1000;
    set j = 1..=1000;
    param base(i, j) = mod(ord(i) * ord(j), 97);
    param cost(i, j) = (2 + 1$last(j)) * base(i, j);
    var x(i, j) >= 0;
    minimize total.. sum((i, j), cost(i, j) * x(i, j));
    budget(i).. sum(j, cost(i, j) * x(i, j)) <= 9;
    need(j).. sum(i, (2$(ord(i) < 500) + 1$(ord(i) >= 500)) * x(i, j)) >= 1;
}

fn seconds(data: &impl Model) -> Result<f64> {
    let started = Instant::now();
    black_box(data.build()?);
    Ok(started.elapsed().as_secs_f64())
}

pub fn compare() -> Result<()> {
    let (short, long) = (short::Data::default(), long::Data::default());
    assert_eq!(short.build()?.matrix(), long.build()?.matrix());
    let mut best = [f64::INFINITY; 2];
    for _ in 0..ROUNDS {
        best = [best[0].min(seconds(&short)?), best[1].min(seconds(&long)?)];
    }
    let [short, long] = best.map(|seconds| seconds * 1e3);
    println!("with `let`, `if` and steps {short:.1} ms, written out {long:.1} ms");
    Ok(())
}
