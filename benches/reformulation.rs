//! `build()` of a least-absolute-deviation regression written with `abs`, beside the same LP written
//! by hand, at growing sizes. The method is in `docs/reformulations.md`.

#[path = "support/clock.rs"]
mod clock;

use std::hint::black_box;

use amp_core::{Model, model};

const ROUNDS: usize = 7;

model! {
    mod natural: lp;
    set point;
    set factor = 1..=5;
    param y(point);
    param x(point, factor);
    var b(factor);
    minimize error.. sum(point, abs(y(point) - sum(factor, x(point, factor) * b(factor))));
}

model! {
    mod by_hand: lp;
    set point;
    set factor = 1..=5;
    param y(point);
    param x(point, factor);
    var b(factor);
    var over(point) >= 0;
    var under(point) >= 0;
    minimize error.. sum(point, over(point) + under(point));
    fit(point).. sum(factor, x(point, factor) * b(factor)) + over(point) - under(point) == y(point);
}

/// The data of either model, from the same random numbers.
macro_rules! data {
    ($model:ident, $points:expr) => {{
        let mut random = fastrand::Rng::with_seed(1);
        let mut data = $model::Data::new($model::Sets {
            point: (0..$points).collect(),
        })?;
        data.y.fill(|_| random.f64());
        data.x.fill(|_| 0.5 + random.f64());
        data
    }};
}

/// The least processor time of a build in seconds, and its nonzeros.
fn time(data: &impl Model) -> amp_core::Result<(f64, usize)> {
    let (mut seconds, mut nonzeros) = (f64::INFINITY, 0);
    for _ in 0..ROUNDS {
        let started = clock::cpu_seconds();
        let instance = black_box(data.build()?);
        (seconds, nonzeros) = (
            seconds.min(clock::cpu_seconds() - started),
            instance.nonzeros(),
        );
    }
    Ok((seconds, nonzeros))
}

fn main() -> amp_core::Result<()> {
    println!("   points    abs ms  ns a point  by hand ms  x by hand");
    for points in [10_000, 100_000, 1_000_000] {
        let (natural, by_hand) = (
            time(&data!(natural, points))?,
            time(&data!(by_hand, points))?,
        );
        assert_eq!(natural.1, by_hand.1, "the two LPs have the same nonzeros");
        let (natural, by_hand) = (natural.0, by_hand.0);
        println!(
            "{points:9} {:9.1} {:11.0} {:11.1} {:10.1}",
            natural * 1e3,
            natural * 1e9 / f64::from(points),
            by_hand * 1e3,
            natural / by_hand
        );
    }
    Ok(())
}
