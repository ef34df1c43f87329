//! Local searches on models with known optima, and on models without one.

use amp_core::error::Limit;
use amp_core::{Error, Instance, Model, Result, Status, model};

use crate::{assert_fails, assert_near, local_methods};

fn assert_reaches<M: Model>(instance: Instance<M>, objective: f64) -> Result<()> {
    for options in local_methods() {
        let solution = amp_core::Problem::solve_with(&instance, &options)?;
        assert_eq!(solution.status(), Status::LocallyOptimal);
        assert_near(solution.objective(), objective, 1e-7);
        assert!(
            solution.kuhn_tucker()?.largest() < 1e-6,
            "{}",
            solution.kuhn_tucker()?
        );
    }
    Ok(())
}

model! {
    /// Problems from Hock and Schittkowski, "Test Examples for Nonlinear Programming Codes" (1981).
    mod classic;

    var a;
    var b;
    var c;
    var d;

    minimize f1.. 100 * sqr(b - sqr(a)) + sqr(1 - a);
    submodel hs1 = {f1};

    minimize f7.. log(1 + sqr(a)) - b;
    g7.. sqr(1 + sqr(a)) + sqr(b) == 4;
    submodel hs7 = {f7, g7};

    minimize f39.. -a;
    g39.. b - a^3 - sqr(c) == 0;
    h39.. sqr(a) - b - sqr(d) == 0;
    submodel hs39 = {f39, g39, h39};

    minimize f40.. -a * b * c * d;
    g40.. a^3 + sqr(b) == 1;
    h40.. sqr(a) * d == c;
    k40.. sqr(d) == b;
    submodel hs40 = {f40, g40, h40, k40};

    a.l = 0.8;
    b.l = 2;
}

model! {
    mod hs71;

    set i = 1..=4;
    param start(i) = {1: 1, 2: 5, 3: 5, 4: 1};
    var x(i) >= 1, <= 5;
    x.l(i) = start(i);
    minimize f.. x(1) * x(4) * (x(1) + x(2) + x(3)) + x(3);
    volume.. prod(i, x(i)) >= 25;
    sphere.. sum(i, sqr(x(i))) == 40;
}

#[test]
fn classic_problems_reach_their_optima() -> Result<()> {
    use classic::Submodel::{Hs1, Hs7, Hs39, Hs40};
    for (submodel, objective) in [
        (Hs1, 0.0),
        (Hs7, -3.0_f64.sqrt()),
        (Hs39, -1.0),
        (Hs40, -0.25),
    ] {
        assert_reaches(
            classic::Data::default().build_submodel(submodel)?,
            objective,
        )?;
    }
    assert_reaches(hs71::Data::default().build()?, 17.014_017_3)
}

#[test]
fn marginals_follow_the_sign_rule_and_bounds_are_met_exactly() -> Result<()> {
    for options in local_methods() {
        let solution = hs71::Data::default().build()?.solve_with(&options)?;
        assert_eq!(
            (solution.x.level["1"], solution.x.marginal["2"]),
            (1.0, 0.0)
        );
        assert_near(solution.x.marginal["1"], 1.087_871_2, 1e-6);
        assert_near(solution.volume.marginal, 0.552_293_7, 1e-6);
        assert_near(solution.sphere.marginal, -0.161_468_6, 1e-6);
    }
    Ok(())
}

#[test]
fn a_limit_is_not_passed_off_as_an_optimum() -> Result<()> {
    let instance = classic::Data::default().build_submodel(classic::Submodel::Hs1)?;
    for options in local_methods() {
        let solution = instance.solve_with(&options.iteration_limit(2))?;
        assert_eq!(solution.status(), Status::Feasible(Limit::Iterations));
        assert!(solution.kuhn_tucker()?.stationarity.value > 1e-3);
    }
    Ok(())
}

model! {
    mod wells;

    param from = 0;
    param depth = 1;
    var x;
    x.l = from;
    minimize f.. sqr(sqr(x) - depth);
}

#[test]
fn the_start_picks_the_optimum() -> Result<()> {
    let mut data = wells::Data::default();
    for options in local_methods() {
        (data.from, data.depth) = (-0.7, 1.0);
        let left = data.build()?.solve_with(&options)?;
        assert_near(left.x.level, -1.0, 1e-9);
        (data.from, data.depth) = (0.7, 1.21);
        assert_near(data.build()?.solve_with(&options)?.x.level, 1.1, 1e-9);
        assert_near(
            data.build()?
                .solve_with(&options.warm_start(&left))?
                .x
                .level,
            -1.1,
            1e-9,
        );
    }
    Ok(())
}

#[test]
fn a_start_on_a_maximum_is_left() -> Result<()> {
    assert_reaches(wells::Data::default().build()?, 0.0)
}

model! {
    mod entropy;

    set i;
    param closed(i) default 0;
    var share(i) >= 0;
    share.fx(i)$closed(i) = 0;

    maximize spread.. -sum(i, share(i) * log(share(i)));
    maximize roots.. sum(i, share(i)^0.3);
    minimize softest.. log(sum(i, exp(share(i))));
    maximize endless.. sum(i, log(share(i)));
    whole.. sum(i, share(i)) == 1;
    too_much.. sum(i, share(i)) >= 2;
    curved(i).. exp(share(i)) <= 1.01;

    submodel of_logs = {spread, whole};
    submodel of_roots = {roots, whole};
    submodel of_a_sum = {softest, whole};
    submodel unlimited = {endless};
    submodel linear_conflict = {spread, whole, too_much};
    submodel curved_conflict = {spread, whole, curved};
}

fn shares(count: u32) -> Result<entropy::Data> {
    entropy::Data::new(entropy::Sets {
        i: (0..count).collect(),
    })
}

#[test]
fn the_default_start_keeps_logarithms_defined() -> Result<()> {
    assert_reaches(
        shares(20)?.build_submodel(entropy::Submodel::OfLogs)?,
        20.0_f64.ln(),
    )
}

#[test]
fn a_function_of_a_long_sum_is_solved() -> Result<()> {
    assert_reaches(
        shares(150)?.build_submodel(entropy::Submodel::OfASum)?,
        150.0_f64.ln() + 1.0 / 150.0,
    )
}

#[test]
fn a_variable_fixed_at_zero_needs_a_value_but_no_derivative() -> Result<()> {
    let mut data = shares(3)?;
    data.closed.set("1", 1.0)?;
    assert_reaches(
        data.build_submodel(entropy::Submodel::OfRoots)?,
        2.0 * 0.5_f64.powf(0.3),
    )?;
    for options in local_methods() {
        assert_fails(
            data.build_submodel(entropy::Submodel::OfLogs)?
                .solve_with(&options),
            &["log", "spread", "share(1) = 0"],
        );
    }
    Ok(())
}

#[test]
fn a_model_without_an_optimum_says_why() -> Result<()> {
    let data = shares(3)?;
    for options in local_methods() {
        let solve = |submodel| data.build_submodel(submodel)?.solve_with(&options);
        assert_fails(
            solve(entropy::Submodel::Unlimited),
            &["unbounded", "share(0)"],
        );
        assert_fails(
            solve(entropy::Submodel::CurvedConflict),
            &["locally infeasible"],
        );
        let conflict = solve(entropy::Submodel::LinearConflict);
        assert!(matches!(conflict, Err(Error::Infeasible(_))));
        assert_fails(conflict, &["whole", "too_much"]);
    }
    Ok(())
}

model! {
    mod awkward;

    var x;
    var y;
    var small >= 0;
    var large >= 0;

    minimize concave.. sqrt(small) + sqrt(large);
    need.. small + 2 * large >= 4;
    submodel steep = {concave, need};

    minimize uneven.. 1e6 * sqr(x - 1000) + exp(y) - 3 * y;
    submodel badly_scaled = {uneven};

    minimize cube.. x^3;
    submodel shoulder = {cube};

    maximize margin.. log(large - small) - large;
    far.. small >= 5000;
    submodel defined_by_rows = {margin, far};
}

#[test]
fn an_optimum_where_the_slope_is_infinite_is_reached() -> Result<()> {
    for options in local_methods() {
        let solution = awkward::Data::default()
            .build_submodel(awkward::Submodel::Steep)?
            .solve_with(&options)?;
        assert_near(solution.objective(), 2.0_f64.sqrt(), 1e-9);
        assert!(solution.small.level == 0.0 && solution.small.marginal > 100.0);
        assert_eq!((solution.x.level, solution.y.level), (0.0, 0.0));
    }
    Ok(())
}

#[test]
fn poor_scaling_and_narrow_domains_are_survived() -> Result<()> {
    let data = awkward::Data::default();
    assert_reaches(
        data.build_submodel(awkward::Submodel::BadlyScaled)?,
        3.0 - 3.0 * 3.0_f64.ln(),
    )?;
    assert_reaches(
        data.build_submodel(awkward::Submodel::DefinedByRows)?,
        -5001.0,
    )
}

#[test]
fn a_shoulder_is_no_optimum() -> Result<()> {
    let instance = awkward::Data::default().build_submodel(awkward::Submodel::Shoulder)?;
    local_methods().for_each(|options| assert_fails(instance.solve_with(&options), &["unbounded"]));
    Ok(())
}

model! {
    mod charges;

    set i = 1..=6;
    alias i: j;
    set axis = 1..=3;
    var at(i, axis);
    minimize energy.. sum((i, j)$(ord(i) < ord(j)), 1 / sqrt(sum(axis, sqr(at(i, axis) - at(j, axis)))));
    on_sphere(i).. sum(axis, sqr(at(i, axis))) == 1;
}

#[test]
fn six_charges_on_a_sphere_form_an_octahedron() -> Result<()> {
    assert_reaches(
        charges::Data::default().build()?,
        12.0 / 2.0_f64.sqrt() + 1.5,
    )
}
