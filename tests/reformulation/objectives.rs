//! Several objectives.

use amp_core::model;
use amp_core::objectives::{Goal, Normalize, Priority};

use crate::{all_close, all_within, close, dot, draw, lattice, refused, within};
use chairs::Objective::{IdleLabor, IdleLathes, Profit};

model! {
    mod chairs: lp;
    set p = {funct_norm, funct_maxsml, funct_maxlrg, fancy_norm, fancy_maxsml, fancy_maxlrg};
    set r = {small_lathe, large_lathe, carver, labor};
    param margin(p) = {funct_norm: 67, funct_maxsml: 66, funct_maxlrg: 66.3, fancy_norm: 80, fancy_maxsml: 78.5, fancy_maxlrg: 78.4};
    param use(r, p) = table {
                     funct_norm funct_maxsml funct_maxlrg fancy_norm fancy_maxsml fancy_maxlrg;
        small_lathe: 0.8 1.3  0.2 1.2 1.7  0.5;
        large_lathe: 0.5 0.2  1.3 0.7 0.3  1.5;
        carver:      0.4 0.4  0.4 1   1    1;
        labor:       1   1.05 1.1 0.8 0.82 0.84;
    };
    param stock(r) = {small_lathe: 140, large_lathe: 90, carver: 120, labor: 125};
    param promised(r) default 0;
    param least_profit = -inf;
    param least_idle_lathes = 0;
    var make(p) >= 0;
    var idle(r) >= promised(r);
    maximize profit.. sum(p, margin(p) * make(p));
    maximize idle_labor.. idle("labor");
    maximize idle_lathes.. idle("small_lathe") + idle("large_lathe");
    available(r).. sum(p, use(r, p) * make(p)) + idle(r) == stock(r);
    earn.. sum(p, margin(p) * make(p)) >= least_profit;
    rest$least_idle_lathes.. idle("small_lathe") + idle("large_lathe") >= least_idle_lathes;
}

const TARGETS: [(chairs::Objective, f64); 4] = [
    (Profit, 9000.0),
    (IdleLabor, 30.0),
    (IdleLathes, 25.0),
    (Profit, 9500.0),
];

/// 11-lexicographic, the pure stages.
#[test]
fn ranks_with_targets() -> amp_core::Result<()> {
    let objectives = chairs::Data::default().build()?.objectives()?;
    let ranks = TARGETS.map(|(objective, target)| Priority::new(objective).target(target));
    for (stages, shortfall) in (1..).zip([0.0, 0.0, 4.3371212, 500.0]) {
        let solution = objectives.lexicographic(ranks[..stages].iter().copied())?;
        close(solution.objective(), shortfall);
        if stages >= 3 {
            all_close(
                solution.make.level.iter(),
                &[15.151515, 0.0, 0.0, 99.810606, 0.0, 0.0],
            );
            all_close(
                [Profit, IdleLabor, IdleLathes]
                    .map(|objective| ((), solution.value(objective)))
                    .into_iter(),
                &[9000.0, 30.0, 20.662879],
            );
        }
        if stages == 3 {
            all_close(
                solution.available.marginal.iter(),
                &[-1.0, -1.0, 0.0, -0.88257576],
            );
            all_close(
                solution.make.marginal.iter(),
                &[0.0, 0.27670455, 0.31106061, 0.0, 0.16651515, 0.18742424],
            );
        }
    }
    Ok(())
}

/// 11-lexicographic, the book's stages, which break ties with small weights on the other goals.
#[test]
fn ranks_as_the_book_solves_them() -> amp_core::Result<()> {
    let mut data = chairs::Data::default();
    let stages = [
        (0.00021097561, [12.195122, 0.0, 0.0, 108.53659, 0.0, 0.0]),
        (0.000390625, [0.0, 0.0, 0.0, 115.29605, 0.0, 3.2894737]),
        (4.3421212, [15.151515, 0.0, 0.0, 99.810606, 0.0, 0.0]),
        (500.00004, [15.151515, 0.0, 0.0, 99.810606, 0.0, 0.0]),
    ];
    for (stage, (objective, make)) in stages.into_iter().enumerate() {
        let goals = TARGETS
            .iter()
            .enumerate()
            .map(|(rank, &(objective, target))| {
                Goal::new(objective, target).under(if rank == stage { 1.0 } else { 1e-5 })
            });
        let solution = data.build()?.objectives()?.goals(goals)?;
        close(solution.objective() / objective, 1.0);
        all_close(solution.make.level.iter(), &make);
        data.least_profit = 9000.0;
        data.promised[chairs::R::Labor] = if stage == 0 { 0.0 } else { 30.0 };
        data.least_idle_lathes = if stage < 2 {
            0.0
        } else {
            25.0 - 4.3371212121212
        };
    }
    Ok(())
}

#[test]
fn a_tolerance_gives_later_ranks_room() -> amp_core::Result<()> {
    let objectives = chairs::Data::default().build()?.objectives()?;
    close(
        objectives.lexicographic([Profit, IdleLabor])?.value(Profit),
        10417.291,
    );
    let share = objectives.lexicographic([
        Priority::new(Profit).relative_tolerance(0.1),
        IdleLabor.into(),
    ])?;
    close(share.value(Profit), 0.9 * 10417.291);
    let amount =
        objectives.lexicographic([Priority::new(Profit).tolerance(1417.291), IdleLabor.into()])?;
    within(1e-5, amount.objective(), 35.0);
    refused(
        objectives.lexicographic([Priority::new(Profit).tolerance(-1.0)]),
        &["profit", "at least 0"],
    );
    Ok(())
}

/// 11-weighted. Its idle hours have a marginal of their own, which here is part of the row's.
#[test]
fn weights_on_normalised_objectives() -> amp_core::Result<()> {
    let objectives = chairs::Data::default().build()?.objectives()?;
    let solution = objectives.weighted(
        [
            (Profit, 1.0 / 10500.0),
            (IdleLabor, 0.4 / 125.0),
            (IdleLathes, 0.4 / 230.0),
        ],
        Normalize::No,
    )?;
    close(solution.objective(), 1.0079937);
    all_close(
        solution.make.level.iter(),
        &[2.4390244, 0.0, 0.0, 112.19512, 0.0, 6.8292683],
    );
    all_within(
        1e-9,
        solution.available.marginal.iter(),
        &[0.0024086597, 0.001757101, 0.00093868525, 0.0032],
    );
    all_within(
        1e-9,
        solution.make.marginal.iter(),
        &[
            0.0,
            -0.00093243763,
            -0.00034715168,
            0.0,
            -0.00070834657,
            0.0,
        ],
    );

    let by_best = objectives.weighted(
        [(Profit, 1.0), (IdleLabor, 0.4), (IdleLathes, 0.4)],
        Normalize::ByBest,
    )?;
    close(
        by_best.objective(),
        by_best.value(Profit) / 10417.291
            + 0.4 * by_best.value(IdleLabor) / 125.0
            + 0.4 * by_best.value(IdleLathes) / 230.0,
    );
    let by_range = objectives.weighted([(Profit, 1.0), (IdleLabor, 1.0)], Normalize::ByRange)?;
    close(
        by_range.objective(),
        by_range.value(Profit) / 10417.291 + by_range.value(IdleLabor) / 125.0,
    );
    refused(
        objectives.weighted([(Profit, -1.0)], Normalize::No),
        &["weight of profit"],
    );
    Ok(())
}

/// 11-weighted-targets. The book maximises the negative of this cost.
#[test]
fn goals_with_rewards_and_penalties() -> amp_core::Result<()> {
    let objectives = chairs::Data::default().build()?.objectives()?;
    let prices = [(10.0, 1.0), (0.4, 0.1), (0.4, 0.1), (1.0, 0.9)];
    let solution = objectives.goals(TARGETS.into_iter().zip(prices).map(
        |((objective, target), (penalty, reward))| {
            Goal::new(objective, target)
                .under(penalty)
                .over(-reward)
                .relative()
        },
    ))?;
    close(solution.objective(), 0.11815375);
    all_close(
        solution.make.level.iter(),
        &[30.042918, 0.0, 0.0, 87.339056, 0.0, 0.0],
    );
    all_close(
        solution.idle.level.iter(),
        &[11.158798, 13.841202, 20.643777, 25.085837],
    );
    all_within(
        1e-8,
        solution.available.marginal.iter(),
        &[-0.015107296, -0.015107296, 0.0, -0.013333333],
    );
    refused(
        objectives.goals([Goal::new(Profit, 9000.0).over(-2.0)]),
        &["goal for profit", "reward"],
    );
    Ok(())
}

model! {
    mod two_goals: lp;
    set j = {x1, x2};
    set i = {r1, r2};
    param a(i, j) = table { x1 x2; r1: 1 -1; r2: 1 1; };
    param b(i) = {r1: 5, r2: 10};
    var x(j) >= 0;
    maximize gain.. 10 * x("x1") + x("x2");
    minimize harm.. 7 * x("x1") - x("x2");
    limit(i).. sum(j, a(i, j) * x(j)) <= b(i);
}

/// 11-shadow-prices, with the second goal written as one to minimise.
#[test]
fn each_objective_has_its_own_shadow_prices() -> amp_core::Result<()> {
    use two_goals::Objective::{Gain, Harm};
    let solution = two_goals::Data::default()
        .build()?
        .objectives()?
        .weighted([(Gain, 1.0), (Harm, 1.0)], Normalize::No)?;
    close(solution.objective(), 27.5);
    all_close(solution.x.level.iter(), &[7.5, 2.5]);
    all_close(solution.limit.marginal.iter(), &[0.5, 2.5]);
    let (gain, harm) = (solution.shadow_prices(Gain)?, solution.shadow_prices(Harm)?);
    close(gain.objective(), 77.5);
    close(harm.objective(), 50.0);
    all_close(gain.limit.marginal.iter(), &[4.5, 5.5]);
    all_close(harm.limit.marginal.iter(), &[4.0, 3.0]);
    Ok(())
}

#[test]
fn the_frontier_of_an_lp_has_every_corner() -> amp_core::Result<()> {
    let objectives = chairs::Data::default().build()?.objectives()?;
    let frontier = objectives.frontier([Profit, IdleLathes], 0)?;
    assert!(frontier.is_exact());
    let corners: Vec<_> = frontier
        .points()
        .iter()
        .map(|point| (point.value(Profit), point.value(IdleLathes)))
        .collect();
    close(corners[0].0, 10417.291);
    close(corners[corners.len() - 1].0, 0.0);
    close(corners[corners.len() - 1].1, 230.0);
    let slope = |pair: &[(f64, f64)]| (pair[1].1 - pair[0].1) / (pair[0].0 - pair[1].0);
    assert!(
        corners
            .windows(3)
            .all(|three| slope(three) > slope(&three[1..]) + 1e-9),
        "{frontier}"
    );
    for pair in corners.windows(2) {
        let middle = objectives.lexicographic([
            Priority::new(Profit).target((pair[0].0 + pair[1].0) / 2.0),
            IdleLathes.into(),
        ])?;
        close(middle.objective(), (pair[0].1 + pair[1].1) / 2.0);
    }
    refused(
        objectives.frontier([Profit, Profit], 5),
        &["two or more different"],
    );
    Ok(())
}

#[test]
fn samples_of_three_objectives_are_efficient() -> amp_core::Result<()> {
    let (objectives, all) = (
        chairs::Data::default().build()?.objectives()?,
        [Profit, IdleLabor, IdleLathes],
    );
    let frontier = objectives.frontier(all, 60)?;
    assert!(
        !frontier.is_exact() && frontier.points().len() > 3,
        "{frontier}"
    );
    for point in frontier.points() {
        let held = [Profit, IdleLabor]
            .map(|objective| Priority::new(objective).target(point.value(objective)));
        close(
            objectives
                .lexicographic(held.into_iter().chain([IdleLathes.into()]))?
                .objective(),
            point.value(IdleLathes),
        );
    }
    Ok(())
}

model! {
    mod knapsack;
    set j = 1..=7;
    param worth(j); param risk(j); param size(j);
    var take(j) binary;
    maximize value.. sum(j, 1.5 * worth(j) * take(j));
    minimize danger.. sum(j, risk(j) * take(j));
    room.. sum(j, size(j) * take(j)) <= 12;
}

#[test]
fn an_integer_frontier_agrees_with_enumeration() -> amp_core::Result<()> {
    use knapsack::Objective::{Danger, Value};
    for seed in 0..10 {
        let random = &mut fastrand::Rng::with_seed(seed);
        let [worth, risk, size] = [9, 9, 6].map(|most| draw::<7>(random, most).map(f64::abs));
        let mut data = knapsack::Data::default();
        data.worth.fill(|j| worth[j.index()]);
        data.risk.fill(|j| risk[j.index()]);
        data.size.fill(|j| size[j.index()]);
        let all: Vec<_> = lattice::<7>(1, 0.0)
            .filter(|take| dot(&size, take) <= 12.0)
            .map(|take| (1.5 * dot(&worth, &take), dot(&risk, &take)))
            .collect();
        let mut efficient: Vec<_> = all
            .iter()
            .copied()
            .filter(|one| {
                !all.iter()
                    .any(|other| other != one && other.0 >= one.0 && other.1 <= one.1)
            })
            .collect();
        efficient.sort_by(|left, right| right.0.total_cmp(&left.0));
        efficient.dedup();
        let frontier = data.build()?.objectives()?.frontier([Value, Danger], 0)?;
        assert!(frontier.is_exact());
        assert_eq!(
            frontier
                .points()
                .iter()
                .map(|point| (point.value(Value), point.value(Danger)))
                .collect::<Vec<_>>(),
            efficient,
            "seed {seed}"
        );
    }
    Ok(())
}

model! {
    mod portfolio;
    var safe >= 0;
    var bold >= 0;
    minimize variance.. sqr(safe) + 4 * sqr(bold);
    maximize mean.. safe + 3 * bold;
    budget.. safe + bold == 1;
}

#[test]
fn a_curved_frontier_is_sampled() -> amp_core::Result<()> {
    use portfolio::Objective::{Mean, Variance};
    let frontier = portfolio::Data::default()
        .build()?
        .objectives()?
        .frontier([Variance, Mean], 3)?;
    assert!(!frontier.is_exact());
    all_within(
        1e-3,
        frontier.points().iter().map(|point| ((), point.bold.level)),
        &[0.2, 0.4, 0.6, 0.8, 1.0],
    );
    Ok(())
}
