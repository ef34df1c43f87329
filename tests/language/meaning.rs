//! What levels, marginals and the matrix mean.

use amp_core::{Error, Result, model};

use crate::figures::assert_figures;

#[test]
fn variables_go_left_and_constants_right() -> Result<()> {
    model! {
        mod sides;
        var x >= 0;
        var y >= 0, <= 1;
        var z >= 0;
        minimize cost.. 10 + 2 * x + z;
        need.. x + 1 + z + x >= 6 - y + z;
    }
    let built = sides::Data::default().build()?;
    assert_eq!((built.rows(), built.matrix().data()), (1, &[2.0, 1.0][..]));
    assert_figures(
        &*built.solve()?,
        "objective = 14; need = 5; need.m = 1; y.m = -1; z.m = 1",
    );
    Ok(())
}

/// The marginal of each row and variable is checked by adding to its right side or forcing it up.
macro_rules! marginals_are_slopes {
    ($test:ident, $sense:ident, $sign:literal, $($kind:ident)?) => {
        #[test]
        fn $test() -> Result<()> {
            model! {
                mod slopes;
                set nudged = {at_most, at_least, equal, turned, between, idle};
                param more(nudged) default 0;
                var a; var b; var c; var d; var e;
                var idle >= more("idle");
                var whole $($kind)? >= 0, <= 2;
                $sense goal.. $sign * (2 * a - 3 * b + 5 * c + 7 * d - 11 * e - 13 * idle + whole);
                at_most.. a <= 4 + whole + more("at_most");
                at_least.. b >= 1 + more("at_least");
                equal.. 2 * c == 6 + more("equal");
                turned.. 8 >= d + more("turned");
                between.. 1 + more("between") <= e <= 9 + more("between");
            }
            let data = slopes::Data::default();
            let base = data.solve()?;
            let marginals = [
                base.at_most.marginal, base.at_least.marginal, base.equal.marginal,
                base.turned.marginal, base.between.marginal, base.idle.marginal,
            ];
            for (nudged, marginal) in data.nudged.iter().zip(marginals) {
                let mut changed = data.clone();
                changed.more[nudged] = 0.5;
                let slope = (changed.solve()?.objective() - base.objective()) / 0.5;
                assert!(slope != 0.0 && (slope - marginal).abs() < 1e-6, "{nudged:?}: {marginal}, not {slope}");
            }
            Ok(())
        }
    };
}

marginals_are_slopes!(marginals_of_a_maximum, maximize, 1,);
marginals_are_slopes!(marginals_of_a_minimum, minimize, -1,);
marginals_are_slopes!(marginals_with_integers_fixed, maximize, 1, integer);

#[test]
fn a_row_without_variables_is_kept() -> Result<()> {
    model! {
        mod stranded;
        set town = {near, far};
        set served(town) = {near};
        param wanted(town) = {near: 1};
        var send(town)$served(town) >= 0;
        minimize cost.. sum(town, send(town));
        required(town).. send(town) >= wanted(town);
    }
    let mut data = stranded::Data::default();
    assert_eq!((data.build()?.rows(), data.solve()?.objective()), (2, 1.0));
    data.wanted["far"] = 2.0;
    let error = data.solve().unwrap_err();
    let message = error.to_string();
    assert!(matches!(error, Error::Infeasible(_)), "{message}");
    assert!(
        message.contains("infeasible") && message.contains("required(far)"),
        "{message}"
    );
    Ok(())
}

#[test]
fn an_unbounded_model_names_its_variable() {
    model! {
        mod endless;
        set good = {tea, rice};
        var sell(good) >= 0;
        maximize income.. sum(good, sell(good));
        stock.. sell("tea") <= 3;
    }
    let message = endless::Data::default().solve().unwrap_err().to_string();
    assert!(
        message.contains("unbounded") && message.contains("sell(rice)"),
        "{message}"
    );
}

#[test]
fn the_order_of_entry_does_not_change_one_bit() -> Result<()> {
    model! {
        mod rounding;
        set i;
        alias i: j;
        param weight(i, j) default 0;
        var x(i);
        row(j).. sum(i, weight(i, j) * x(j)) <= sum(i, weight(i, j));
    }
    let mut rng = fastrand::Rng::with_seed(4);
    let mut entries = Vec::from_iter((0..900).map(|at| (at % 97, at / 97, rng.f64())));
    let mut build = || {
        let mut data = rounding::Data::new(rounding::Sets {
            i: (0..100).collect(),
        })?;
        rng.shuffle(&mut entries);
        for (i, j, weight) in &entries {
            data.weight.set((i.to_string(), j.to_string()), *weight)?;
        }
        data.build()
    };
    let (first, second) = (build()?, build()?);
    assert_eq!(
        (first.matrix(), first.row_upper()),
        (second.matrix(), second.row_upper())
    );
    Ok(())
}
