//! Hessians and cones: what is recognised as convex, and what is not.

use amp_core::{Error, Result, Status, model};

use crate::{assert_fails, assert_near, local_methods};

model! {
    mod plane;

    param radius = 5;
    param twist = 0;
    param exponent = 2;
    var x >= -10, <= 10;
    var y >= -10, <= 10;

    maximize far.. 3 * x + 4 * y;
    minimize near.. (x - 6)^exponent + sqr(y - 8) + twist * x * y;
    maximize roots.. sqrt(x) + 2 * sqrt(y);
    minimize apex.. x / 2 + sqrt(sqr(x - 1) + sqr(y - 2));

    disc.. sqr(x) + y * y + twist * x * y <= sqr(radius);
    negated.. sqr(radius) - sqr(x) - sqr(y) >= 0;
    norm.. sqrt(x * x + y * y) <= radius;
    multiplied_out.. sqrt(x * x - 2 * x + 1 + (y + 1) * (y - 1) + 1) <= radius;
    circle.. sqr(x) + sqr(y) == sqr(radius);
    line.. x + y <= radius;
    beyond.. x + y >= 12;

    submodel in_disc = {far, disc};
    submodel in_negated = {far, negated};
    submodel in_norm = {far, norm};
    submodel in_multiplied_out = {far, multiplied_out};
    submodel on_circle = {far, circle};
    submodel nearest = {near};
    submodel nearest_in_disc = {near, disc};
    submodel of_roots = {roots, line};
    submodel at_apex = {apex};
    submodel apart = {far, disc, beyond};
}

use plane::Submodel;

#[test]
fn a_disc_has_one_optimum_and_the_marginal_of_the_row_as_written() -> Result<()> {
    for (submodel, row, level, marginal) in [
        (Submodel::InDisc, "disc", 25.0, 0.5),
        (Submodel::InNegated, "negated", -25.0, -0.5),
        (Submodel::InNorm, "norm", 5.0, 5.0),
    ] {
        let instance = plane::Data::default().build_submodel(submodel)?;
        let row = instance.row_names().find(row).expect("the row");
        assert_eq!(instance.solve()?.status(), Status::Optimal);
        for options in local_methods().chain([Default::default()]) {
            let solution = instance.solve_with(&options)?;
            assert_near(solution.x.level, 3.0, 1e-9);
            assert_near(solution.row_levels()[row], level, 1e-9);
            assert_near(solution.row_marginals()[row], marginal, 1e-9);
            assert!(solution.kuhn_tucker()?.largest() < 1e-8);
        }
    }
    Ok(())
}

#[test]
fn convex_shapes_are_seen_however_they_are_written() -> Result<()> {
    let mut data = plane::Data::default();
    for (submodel, objective) in [
        (Submodel::InMultipliedOut, 28.0),
        (Submodel::NearestInDisc, 25.0),
        (Submodel::OfRoots, 5.0),
        (Submodel::AtApex, 0.5),
    ] {
        let solution = data.solve_submodel(submodel)?;
        assert_eq!(solution.status(), Status::Optimal);
        assert_near(solution.objective(), objective, 1e-7);
    }
    // (x + y)^2 <= 25 is singular, and leaves y on its bound.
    data.twist = 2.0;
    let solution = data.solve_submodel(Submodel::InDisc)?;
    assert_eq!(
        (solution.status(), solution.y.level),
        (Status::Optimal, 10.0)
    );
    assert_near(solution.y.marginal, 1.0, 1e-9);
    Ok(())
}

#[test]
fn what_is_not_convex_is_never_called_optimal() -> Result<()> {
    let data = plane::Data {
        twist: 2.1,
        ..Default::default()
    };
    for (submodel, culprit) in [
        (Submodel::InDisc, "disc"),
        (Submodel::OnCircle, "circle"),
        (Submodel::Nearest, "near"),
    ] {
        let result = data.solve_submodel(submodel);
        if cfg!(feature = "nlp") {
            assert_eq!(result?.status(), Status::LocallyOptimal);
        } else {
            assert!(matches!(result, Err(Error::Feature { feature: "nlp", .. })));
            assert_fails(
                result,
                &[culprit, "not convex", "`nlp`", "SuccessiveLinear"],
            );
        }
    }
    Ok(())
}

#[test]
fn an_exponent_from_the_data_decides_the_class() -> Result<()> {
    let mut data = plane::Data::default();
    assert_eq!(
        data.build_submodel(Submodel::Nearest)?
            .hessian()
            .map(|hessian| hessian.nnz()),
        Some(2)
    );
    data.exponent = 4.0;
    assert!(data.build_submodel(Submodel::Nearest)?.hessian().is_none());
    Ok(())
}

#[test]
fn an_infeasible_cone_names_its_rows() {
    let result = plane::Data::default().solve_submodel(Submodel::Apart);
    assert!(matches!(result, Err(Error::Infeasible(_))));
    assert_fails(result, &["infeasible", "disc"]);
}

model! {
    mod market;

    set firm;
    var q(firm) >= 0;

    minimize squared.. sqr(sum(firm, q(firm)) - 10) + sum(firm, sqr(q(firm)));
    maximize revenue.. (20 - 0.3 * sum(firm, q(firm))) * sum(firm, q(firm)) - sum(firm, sqr(q(firm)));
    minimize variance.. sum(firm, sqr(q(firm))) - sqr(sum(firm, q(firm))) / card(firm);
    first_firm(firm)$first(firm).. q(firm) == 2;

    submodel square = {squared};
    submodel cartel = {revenue};
    submodel spread = {variance, first_firm};
}

#[test]
fn a_long_sum_is_squared_without_filling_the_hessian() -> Result<()> {
    let data = market::Data::new(market::Sets {
        firm: (0..3000).collect(),
    })?;
    for (submodel, each) in [
        (market::Submodel::Square, 10.0 / 3001.0),
        (market::Submodel::Cartel, 10.0 / 901.0),
    ] {
        let instance = data.build_submodel(submodel)?;
        assert_eq!(instance.hessian().map(|hessian| hessian.nnz()), Some(3001));
        let solution = instance.solve()?;
        assert_eq!(solution.status(), Status::Optimal);
        assert_near(solution.q.level["7"], each, 1e-8);
    }
    Ok(())
}

#[test]
fn a_long_sum_stays_where_convexity_depends_on_it() -> Result<()> {
    let solution = market::Data::new(market::Sets {
        firm: (0..50).collect(),
    })?
    .solve_submodel(market::Submodel::Spread)?;
    assert_eq!(solution.status(), Status::Optimal);
    assert_near(solution.q.level["49"], 2.0, 1e-6);
    Ok(())
}

model! {
    mod faulty;

    set crop = {corn, rye};
    param scale(crop) = {corn: 2, rye: 1};
    param weight(crop);
    var x(crop) >= 0;
    var trucks integer >= 0, <= 9;

    minimize cost.. sum(crop, sqr(x(crop))) + trucks;
    growth(crop).. exp(x(crop) / scale(crop)) + sqr(weight(crop) * x(crop) - 1) <= 9;
}

#[test]
fn bad_data_and_integers_in_nonlinear_terms_are_named() -> Result<()> {
    let mut data = faulty::Data::default();
    assert_fails(data.build(), &["weight(corn)", "missing"]);
    data.weight.fill(|_| 1.0);
    assert_fails(data.solve(), &["integer", "trucks", "growth(corn)"]);
    data.scale.set("rye", 0.0)?;
    assert_fails(data.build(), &["division by zero", "growth(rye)"]);
    Ok(())
}

model! {
    mod sized;

    param unit = 1;
    var x;
    var y;
    var z >= 0;
    var a >= 0;
    var b >= 0;

    minimize height.. z;
    bowl.. sqr(x) + sqr(y) <= z;
    wall.. x + y >= 7 * unit;
    submodel lowest = {height, bowl, wall};

    maximize gains.. sqrt(a) + 2 * sqrt(b) - z;
    share.. a + b <= 5 * sqr(unit);
    submodel shared = {gains, share};
}

#[test]
fn cones_are_accurate_in_any_units() -> Result<()> {
    let mut data = sized::Data::default();
    for unit in [0.01, 1.0, 100.0, 1000.0] {
        data.unit = unit;
        let lowest = data.solve_submodel(sized::Submodel::Lowest)?;
        assert_near(lowest.objective() / unit / unit, 24.5, 1e-7);
        assert_near(
            data.solve_submodel(sized::Submodel::Shared)?.objective() / unit,
            5.0,
            1e-7,
        );
    }
    Ok(())
}
