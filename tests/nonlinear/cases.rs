//! The worked examples of chapters XII to XIV and XVI of McCarl and Spreen. Most models are those
//! in `examples/`, and the answers are in `figures.txt`.

use amp_core::{Result, Solution, Status, model};

use crate::figures::assert_figures;
use crate::{assert_fails, assert_near, local_methods};

macro_rules! examples {
    ($($name:ident $path:literal)*) => {$(
        #[path = $path]
        #[allow(dead_code, clippy::duplicate_mod, reason = "an example brings its `main` and its data")]
        mod $name;
    )*};
}

examples! {
    aggregation "../../examples/aggregation.rs"
    demp "../../examples/demp.rs"
    imperfect_competition "../../examples/imperfect_competition.rs"
    implicit_supply "../../examples/implicit_supply.rs"
    mean_variance "../../examples/mean_variance.rs"
    multi_market "../../examples/multi_market.rs"
    spatial_equilibrium "../../examples/spatial_equilibrium.rs"
    two_stage_recourse "../../examples/two_stage_recourse.rs"
}

struct Run {
    title: &'static str,
    figures: &'static str,
}

fn runs(case: &str) -> Vec<Run> {
    let runs = include_str!("figures.txt")
        .split("\n\n")
        .filter_map(|run| run.split_once('\n'));
    let runs: Vec<_> = runs
        .filter(|(title, _)| title.starts_with(case))
        .map(|(title, figures)| Run { title, figures })
        .collect();
    assert!(!runs.is_empty());
    runs
}

impl Run {
    fn setting(&self) -> f64 {
        self.title
            .split_once(' ')
            .and_then(|(_, setting)| setting.parse().ok())
            .expect("a setting")
    }

    fn check(&self, solution: &Solution, status: Status) -> Result<()> {
        println!("{}", self.title);
        assert_eq!(solution.status(), status);
        assert_figures(solution, self.figures);
        assert!(
            solution.kuhn_tucker()?.largest() < 1e-6,
            "{}",
            solution.kuhn_tucker()?
        );
        Ok(())
    }

    fn check_optimal(&self, solution: &Solution) -> Result<()> {
        self.check(solution, Status::Optimal)
    }
}

model! {
    mod nearest: qp;

    set j = {x1, x2};
    var x(j);
    minimize distance.. sum(j, x(j)^2);
    line.. sum(j, x(j)) == 10;
}

model! {
    mod scalars: qp;

    var demand >= 0;
    var supply >= 0;
    maximize surplus.. 6 * demand - 0.15 * demand^2 - supply - 0.1 * supply^2;
    balance.. demand - supply <= 0;
}

model! {
    mod curves: qp;

    set c = {demand, supply};
    param intercept(c) = {demand: 6, supply: 1};
    param slope(c) = {demand: -0.3, supply: 0.2};
    param side(c) = {demand: 1, supply: -1};
    var q(c) >= 0;
    maximize welfare.. sum(c, side(c) * (intercept(c) * q(c) + 0.5 * slope(c) * q(c)^2));
    balance.. sum(c, side(c) * q(c)) <= 0;
    report price(c) = intercept(c) + slope(c) * q.l(c);
    report surplus(c) = 0.5 * abs(slope(c)) * q.l(c)^2;
}

#[test]
fn single_markets() -> Result<()> {
    runs("12-lagrangian")[0].check_optimal(&*nearest::Data::default().solve()?)?;
    runs("12-quadratic")[0].check_optimal(&*scalars::Data::default().solve()?)?;
    runs("13-simple-market")[0].check_optimal(&*curves::Data::default().solve()?)?;
    runs("13-multi-market")[0].check_optimal(&*multi_market::wheat::Data::default().solve()?)
}

#[test]
fn spatial_equilibrium_under_each_policy() -> Result<()> {
    for (run, (_, data)) in runs("13-spatial-equilibrium")
        .iter()
        .zip(spatial_equilibrium::scenarios()?)
    {
        run.check_optimal(&*data.solve()?)?;
    }
    Ok(())
}

#[test]
fn implicit_supply_by_every_method() -> Result<()> {
    let (run, instance) = (
        &runs("13-implicit-supply")[0],
        implicit_supply::furniture::Data::default().build()?,
    );
    run.check_optimal(&*instance.solve()?)?;
    local_methods()
        .try_for_each(|options| run.check(&*instance.solve_with(&options)?, Status::LocallyOptimal))
}

#[test]
fn aggregation_before_and_after() -> Result<()> {
    use aggregation::sector::{Data, Submodel};
    let before = [(33.26, 2.0), (3326.0, 1.0)].map(|setting| (Submodel::Farms, setting));
    let after =
        [(33.26, 1.0), (3326.0, 1.0), (33.26, 2.0)].map(|setting| (Submodel::Mixes, setting));
    for (run, (submodel, (cotton, hours))) in runs("13-aggregation")
        .iter()
        .zip(before.into_iter().chain(after))
    {
        let mut data = Data::default();
        data.base_quantity.set("cotton", cotton)?;
        data.hours_per_hire = hours;
        run.check_optimal(&*data.solve_submodel(submodel)?)?;
    }
    Ok(())
}

#[test]
fn each_kind_of_market_power() -> Result<()> {
    let mut data = imperfect_competition::wheat::Data::default();
    for (run, market) in runs("13-imperfect-competition")
        .iter()
        .zip(imperfect_competition::MARKETS)
    {
        (data.sellers, data.buyers) = market;
        run.check_optimal(&*data.solve()?)?;
    }
    Ok(())
}

#[test]
fn the_mean_variance_frontier() -> Result<()> {
    let mut data = mean_variance::data();
    runs("14-ev-portfolio").iter().try_for_each(|run| {
        data.aversion = run.setting();
        run.check_optimal(&*data.solve()?)
    })
}

model! {
    mod unified;

    set s = 1..=4;
    set e = 1..=10;
    param price(s);
    param gain(e, s);
    param on_variance = 0;
    param on_stdev = 0;

    var invest(s) >= 0;
    var income(e);
    var mean_income;
    var above(e) >= 0;
    var below(e) >= 0;

    maximize utility.. mean_income - on_variance * sum(e, (above(e)^2 + below(e)^2) / card(e))
        - on_stdev * sqrt(sum(e, (above(e)^2 + below(e)^2) / card(e)));
    budget.. sum(s, price(s) * invest(s)) <= 500;
    income_def(e).. sum(s, gain(e, s) * invest(s)) == income(e);
    mean_def.. sum(e, income(e)) / card(e) == mean_income;
    deviation(e).. income(e) - mean_income == above(e) - below(e);
}

#[test]
fn the_unified_model_with_variance_and_with_standard_deviation() -> Result<()> {
    let (stocks, mut data) = (mean_variance::data(), unified::Data::default());
    for (stock, price) in stocks.price.iter() {
        data.price.set(stocks.stock.label(stock), price)?;
    }
    for ((year, stock), gain) in stocks.gain.iter() {
        data.gain
            .set((stocks.year.label(year), stocks.stock.label(stock)), gain)?;
    }
    for (case, [variance, stdev]) in [
        ("14-unified-ev", [1.0, 0.0]),
        ("14-unified-stdev", [0.0, 1.0]),
    ] {
        for run in runs(case) {
            (data.on_variance, data.on_stdev) = (variance * run.setting(), stdev * run.setting());
            run.check_optimal(&*data.solve()?)?;
        }
    }
    Ok(())
}

#[test]
fn recourse_with_risk_aversion() -> Result<()> {
    let mut data = two_stage_recourse::data();
    runs("14-spr-feed-risk").iter().try_for_each(|run| {
        data.aversion = run.setting();
        run.check_optimal(&*data.solve()?)
    })
}

#[test]
fn expected_utility_down_to_a_tiny_exponent() -> Result<()> {
    let mut data = demp::data();
    for run in runs("14-demp") {
        data.exponent = run.setting();
        for options in local_methods() {
            run.check(
                &*data.build()?.solve_with(&options)?,
                Status::LocallyOptimal,
            )?;
        }
    }
    Ok(())
}

model! {
    mod discount;

    param most = 10;
    param from = 1;
    var y >= 0;
    var x >= 0, <= 5;
    var z >= 0;
    y.l = 1;
    x.l = 1;
    z.l = from;

    maximize profit.. 4 * y - (3 - 0.125 * z) * z;
    y_balance.. y <= 2 * x;
    z_balance.. x <= z;
    z_range.. z <= most;
}

#[test]
fn a_decreasing_cost_has_a_local_optimum_and_no_global_one() -> Result<()> {
    let mut data = discount::Data::default();
    for options in local_methods() {
        for (run, most) in runs("16-decreasing-cost-smooth")
            .iter()
            .zip([10.0, f64::INFINITY])
        {
            (data.most, data.from) = (most, 1.0);
            let solution = data.build()?.solve_with(&options)?;
            run.check(&solution, Status::LocallyOptimal)?;
            assert_near(solution.z.level, 5.0, 1e-12);
        }
        data.from = 30.0;
        assert_fails(data.build()?.solve_with(&options), &["unbounded", "z"]);
    }
    Ok(())
}
