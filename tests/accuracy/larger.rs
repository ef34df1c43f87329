//! Models too large for exact arithmetic, and for the search in extended precision. Each has a well
//! scaled twin with the same optimum.

use amp_core::{Options, Sense};
use fastrand::Rng;

use crate::exact::Truth;
use crate::kinds::{self, Case};
use crate::model::{INF, Model};
use crate::seeded::assert_none_wrong;

fn twin_of(tame: &Model, model: Model) -> Case {
    let optimum = tame.problem(Sense::Minimize).solve().unwrap().objective();
    Case {
        model,
        truth: Truth::Optimal(optimum),
        resolution: 1e-9,
    }
}

/// Depots with a fixed cost serve shops. A shop may go short at `penalty`, and `m` switches a depot.
fn depots(seed: u64, (count, shops): (usize, usize), m: f64, penalty: Option<f64>) -> Model {
    let (mut random, mut model) = (Rng::with_seed(seed), Model::default());
    let mut arrivals = vec![Vec::new(); shops];
    for _ in 0..count {
        let open = model.integer(random.u32(100..300).into(), 0.0, 1.0);
        let mut sent = Vec::new();
        for arriving in &mut arrivals {
            sent.push((model.column(random.u32(1..30).into(), 0.0, INF), 1.0));
            arriving.extend(sent.last().copied());
        }
        model.row(-INF, sent.clone(), random.u32(30..60).into());
        model.row(-INF, sent.into_iter().chain([(open, -m)]), 0.0);
    }
    for mut arriving in arrivals {
        arriving.extend(penalty.map(|penalty| (model.column(penalty, 0.0, INF), 1.0)));
        let demand = random.u32(3..12).into();
        model.row(demand, arriving, demand);
    }
    model
}

fn assert_all_right(kind: fn(&mut Rng) -> Case, count: u64) {
    assert_eq!(assert_none_wrong(kind, count, &Options::new()), 0.0);
}

#[test]
fn a_big_m_and_a_penalty_in_a_location_model() {
    assert_all_right(
        |random| {
            let (seed, size) = (random.u64(..), (24, 30));
            twin_of(
                &depots(seed, size, 60.0, None),
                depots(seed, size, 1e15, Some(1e13)),
            )
        },
        2,
    );
}

#[test]
fn a_big_m_beside_variables_without_bounds() {
    assert_all_right(|random| kinds::jobs(random, 8, 1e13), 1);
}

#[test]
fn an_lp_in_odd_units_with_far_bounds_and_a_penalty() {
    assert_all_right(
        |random| {
            let mut tame = depots(random.u64(..), (70, 90), 60.0, Some(1e3));
            tame.columns
                .iter_mut()
                .for_each(|column| column.is_integer = false);
            let mut model = tame.clone();
            for column in &mut model.columns {
                column.upper = column.upper.min(1e10);
                column.cost *= if column.cost == 1e3 { 1e10 } else { 1.0 };
            }
            kinds::change_units(random, &mut model);
            twin_of(&tame, model)
        },
        3,
    );
}
