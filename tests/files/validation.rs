use amp_core::study::{Fit, Observed, change, tracking};
use amp_core::{Error, Options};

amp_core::model! {
    mod market;

    param cost = 2;
    var sell >= 0;
    var grow >= 0;

    maximize welfare.. 10 * sell - 0.5 * sqr(sell) - cost * grow;
    balance.. sell <= grow;
    land.. grow <= 6;
    report spending = cost * grow.l;
}

#[track_caller]
fn near(found: Option<f64>, expected: f64) {
    assert!(
        (found.unwrap() - expected).abs() < 1e-6,
        "{found:?} is not {expected}"
    );
}

fn modelled(fit: &Fit) -> Option<f64> {
    fit.pairs().next().map(|(_, _, modelled)| modelled)
}

#[test]
fn the_measures_match_hand_arithmetic() {
    let fit: Fit = [("a", 1.0, 2.0), ("b", 2.0, 2.0), ("c", 3.0, 5.0)]
        .into_iter()
        .collect();
    near(fit.mean_absolute_deviation(), 1.0);
    near(fit.percent_absolute_deviation(), 50.0);
    near(fit.correlation(), 3.0 / 12f64.sqrt());
    assert_eq!(fit.regression(), Some((0.0, 1.5)));
    near(fit.theil_u(), (5.0f64 / 14.0).sqrt());
    assert_eq!(Fit::from_iter([("a", 1.0, 2.0)]).correlation(), None);
}

#[test]
fn feasibility_experiments_name_what_conflicts() {
    let instance = market::Data::default().build().unwrap();
    let seen = |acres: f64| {
        Observed::default()
            .level("sell", acres)
            .level("grow", acres)
    };
    near(
        Some(seen(5.0).primal_feasibility(&instance).unwrap().spending),
        10.0,
    );
    let error = seen(6.2).primal_feasibility(&instance).unwrap_err();
    assert!(
        matches!(error, Error::Infeasible(_)) && error.to_string().contains("land"),
        "{error}"
    );
    assert!(
        seen(6.2)
            .tolerance(0.05)
            .primal_feasibility(&instance)
            .is_ok()
    );

    assert_eq!(
        seen(6.0).dual_feasibility(&instance).unwrap(),
        [("balance".to_owned(), 4.0), ("land".to_owned(), 2.0)]
    );
    let rounded = Observed::default().level("sell", 5.9).level("grow", 6.0);
    assert!(rounded.dual_feasibility(&instance).is_err());
    assert!(rounded.tolerance(0.02).dual_feasibility(&instance).is_ok());
    assert!(matches!(
        seen(6.0).marginal("land", 3.0).dual_feasibility(&instance),
        Err(Error::Infeasible(_))
    ));
    assert!(
        matches!(
            seen(5.0).dual_feasibility(&instance),
            Err(Error::Infeasible(_))
        ),
        "idle land earns no rent"
    );
}

#[test]
fn quantities_imply_prices_and_prices_quantities() {
    let instance = market::Data::default().build().unwrap();
    near(
        modelled(
            &Observed::default()
                .level("sell", 5.0)
                .price("sell", 5.0)
                .quantity_experiment(&instance)
                .unwrap(),
        ),
        2.0,
    );
    near(
        modelled(
            &Observed::default()
                .level("sell", 5.0)
                .price("sell", 5.0)
                .price_experiment(&instance)
                .unwrap(),
        ),
        6.0,
    );
    near(
        modelled(
            &Observed::default()
                .level("sell", 5.0)
                .price("sell", 1.0)
                .price_experiment(&instance)
                .unwrap(),
        ),
        0.0,
    );
}

#[test]
fn predictions_and_changes_are_compared() {
    let solutions = [2.0, 5.0, 7.0].map(|cost| market::Data { cost }.solve().unwrap());
    let seen = [6.0, 4.5, 3.0].map(|acres| Observed::default().level("grow", acres));
    near(
        modelled(
            &Observed::default()
                .level("spending", 11.0)
                .prediction(&solutions[0])
                .unwrap(),
        ),
        12.0,
    );
    near(
        change((&solutions[0], &seen[0]), (&solutions[1], &seen[1]))
            .unwrap()
            .mean_absolute_deviation(),
        0.5,
    );
    near(
        tracking(solutions.iter().map(|solution| &**solution).zip(&seen))
            .unwrap()
            .theil_u(),
        1.0 / 3.0,
    );
    assert!(
        Observed::default()
            .level("grwo", 1.0)
            .prediction(&solutions[0])
            .unwrap_err()
            .to_string()
            .contains("grwo")
    );
}

#[test]
fn experiments_solve_with_the_options_given() {
    let instance = market::Data::default().build().unwrap();
    let seen = Observed::default()
        .level("sell", 6.0)
        .level("grow", 6.0)
        .price("sell", 4.0);
    let succeed = |options: Options| {
        [
            seen.primal_feasibility_with(&instance, &options).is_ok(),
            seen.dual_feasibility_with(&instance, &options).is_ok(),
            seen.quantity_experiment_with(&instance, &options).is_ok(),
            seen.price_experiment_with(&instance, &options).is_ok(),
        ]
    };
    assert_eq!(succeed(Options::new()), [true; 4]);
    assert_eq!(succeed(Options::new().gap(-1.0)), [false; 4]);
}
