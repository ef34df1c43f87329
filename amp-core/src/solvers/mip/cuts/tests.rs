use fastrand::Rng;

use super::{Implications, Separator};
use crate::solvers::mip::domain::LocalDomain;
use crate::solvers::mip::model::{Bounds, Mip, Row};
use crate::solvers::simplex::Interrupt;

/// Five integer columns and two continuous ones, of which the first has a variable bound.
fn random_model(rng: &mut Rng) -> Mip {
    let mut rows = vec![Row::at_most(vec![(0, -2.5), (5, 1.0)], 0.0)];
    for _ in 0..3 {
        let columns = if rng.bool() { 5 } else { 7 };
        let terms = (0..columns).map(|j| (j, f64::from(rng.i32(-6..=12))));
        let terms = terms.filter(|term| term.1 != 0.0).collect();
        rows.push(Row::at_most(terms, f64::from(rng.i32(4..40)) / 2.0));
    }
    Mip {
        sign: 1.0,
        offset: 0.0,
        cost: vec![0.0; 7],
        rows,
        bounds: Bounds {
            lower: vec![0.0, 0.0, 0.0, 0.0, -1.0, 0.0, -0.5],
            upper: vec![1.0, 1.0, 1.0, 1.0, 2.0, 3.0, 1.5],
        },
        integer: (0..7).map(|j| j < 5).collect(),
    }
}

/// The feasible points whose continuous columns are multiples of a half.
fn feasible_points(model: &Mip) -> Vec<Vec<f64>> {
    let mut points = vec![Vec::new()];
    for j in 0..model.columns() {
        let step = if model.integer[j] { 1.0 } else { 0.5 };
        let levels = (0..=(model.bounds.range(j) / step) as u32)
            .map(|k| model.bounds.lower[j] + step * f64::from(k));
        points = levels
            .flat_map(|level| points.iter().map(move |x| [&x[..], &[level]].concat()))
            .collect();
    }
    points.retain(|x| model.satisfies_rows(x, 0.0));
    points
}

#[test]
fn no_cut_removes_a_feasible_point() {
    let mut count = 0;
    for seed in 0..200 {
        let mut rng = Rng::with_seed(seed);
        let model = random_model(&mut rng);
        let points = feasible_points(&model);
        let mut domain = LocalDomain::new(&model, Interrupt::default()).unwrap();
        let mut implications = Implications::new(&model);
        if implications.probe(&mut domain, &[0.5; 7]).is_err() {
            assert!(points.is_empty(), "seed {seed}");
            continue;
        }
        for round in 0..10 {
            let bounds = &domain.bounds;
            let level = |j| {
                bounds.clamp(
                    j,
                    bounds.lower[j] + (2.0 * rng.f64() - 0.5) * bounds.range(j),
                )
            };
            let x: Vec<f64> = (0..7).map(level).collect();
            let mut separator = Separator::new(
                &model,
                model.rows.iter().collect(),
                bounds,
                &x,
                &implications,
                Interrupt::default(),
            )
            .unwrap();
            separator.separate_paths(round).unwrap();
            separator
                .separate_tableau_row(&[(rng.usize(..2), rng.f64()), (rng.usize(2..4), rng.f64())]);
            for cut in separator.finish() {
                count += 1;
                let removed = points
                    .iter()
                    .find(|point| cut.level(point) > cut.upper + 1e-7);
                assert_eq!(removed, None, "seed {seed}: {cut:?}");
            }
        }
    }
    assert!(count > 1000, "only {count} cuts were tried");
}
