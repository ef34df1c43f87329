//! Steps, defaults, limits on data, `*` dimensions and named expressions, as Rust sees them.

use amp_core::error::DataErrorKind;
use amp_core::{Error, Result, model};

use crate::figures::assert_figures;

#[track_caller]
pub fn refusal<T>(result: Result<T>, kind: DataErrorKind, words: &str) -> u32 {
    let Err(Error::Data(error)) = result else {
        panic!("no error about the data")
    };
    assert_eq!(error.kind(), kind, "{error}");
    assert!(error.to_string().contains(words), "{error}");
    error.location().1
}

const SHOP: u32 = line!();
model! {
    mod shop;
    set good;
    set dear(good);
    param cost(good) > 0;
    param packs(good) integer default 1;
    param sale binary = 0;
    param markup default 1 + 1 / card(good);
    param price(good) < 100 default markup * cost(good);
    price(good)$sale = price(good) / (packs(good) - 1);
    dear(good) = price(good) > 5;
    var sell(good) >= 0, <= packs(good);
    let income(good) = price(good) * sell(good);
    let each(good) = income(good) / sell(good);
    maximize total.. sum(dear, income(dear)) - sum(good, sell(good));
    report sheet(*, *);
    sheet(good, "income") = income.l(good);
    sheet("all", "income") = sum(good, sheet(good, "income"));
}

fn shop() -> Result<shop::Data> {
    let mut data = shop::Data::new(shop::Sets {
        good: ["tea", "jam"].into(),
    })?;
    data.cost.fill(|good| [2.0, 6.0][good.index()]);
    Ok(data)
}

#[test]
fn a_default_is_worked_out_unless_it_is_overridden() -> Result<()> {
    let mut data = shop()?;
    assert_eq!(data.build()?.computed().price["tea"], 3.0);
    refusal(data.price.get("tea"), DataErrorKind::Missing, "computed()");
    data.markup = 4.0;
    data.price["jam"] = 1.0;
    let solution = data.solve()?;
    let computed = solution.computed();
    assert_eq!(
        (
            computed.price["tea"],
            computed.price["jam"],
            computed.markup
        ),
        (8.0, 1.0, 4.0)
    );
    assert!(computed.dear.contains("tea") && !computed.dear.contains("jam"));
    assert!(
        data.dear.is_empty(),
        "a field holds the input, before any step"
    );
    Ok(())
}

#[test]
fn data_are_held_to_their_limits_before_and_after_steps() -> Result<()> {
    let refused = |change: fn(&mut shop::Data), words| {
        let mut data = shop()?;
        change(&mut data);
        refusal(data.build(), DataErrorKind::OutsideLimits, words);
        Ok(())
    };
    refused(
        |data| data.cost["tea"] = 0.0,
        "cost(tea) is 0, but must be above 0",
    )?;
    refused(|data| data.packs["jam"] = 2.5, "must be a whole number")?;
    refused(|data| data.sale = 2.0, "must be 0 or 1")?;
    refused(
        |data| data.markup = 50.0,
        "price(tea) is 100, but must be below 100",
    )
}

#[test]
fn a_fault_in_a_step_names_its_entry_and_its_line() -> Result<()> {
    let mut data = shop()?;
    data.sale = 1.0;
    assert_eq!(
        refusal(data.build(), DataErrorKind::DivisionByZero, "price(tea)"),
        SHOP + 10
    );
    Ok(())
}

#[test]
fn a_level_without_a_value_does_not_fail_the_solve() -> Result<()> {
    let solution = shop()?.solve()?;
    assert_eq!(
        (solution.income.level["jam"], solution.each.level["jam"]),
        (9.0, 9.0)
    );
    assert!(solution.each.level["tea"].is_nan());
    assert!(
        solution
            .to_string()
            .contains("Named expressions\n\nincome.level(good)"),
        "{solution}"
    );
    assert_figures(
        &solution,
        "income(jam) = 9; sheet(jam, income) = 9; sheet(all, income) = 9",
    );
    Ok(())
}

#[test]
fn each_statement_has_its_time() -> Result<()> {
    let timings = shop()?.build()?.timings();
    assert!(timings.is_sorted_by(|slower, faster| slower.time >= faster.time));
    for (symbol, line) in [("price", 9), ("price", 10), ("sell", 12), ("total", 15)] {
        let timing = timings
            .iter()
            .find(|timing| (timing.symbol, timing.line) == (symbol, SHOP + line));
        assert!(
            timing.is_some_and(|timing| !timing.time.is_zero()),
            "{symbol} in {timings:?}"
        );
    }
    Ok(())
}

#[test]
fn steps_and_names_print_as_latex() {
    let latex = shop::Data::latex();
    for line in [
        r"\text{default} \quad & \mathit{price}_{\mathit{good}} = \mathit{markup} \cdot \mathit{cost}_{\mathit{good}}",
        r"[\mathit{good} \in \mathit{dear}] \leftarrow \mathit{price}_{\mathit{good}} > 5",
        r"\max \quad & \sum_{\mathit{dear}} \mathit{income}_{\mathit{dear}}",
    ] {
        assert!(latex.contains(line), "no {line} in {latex}");
    }
    let latex = spellings::Data::latex();
    for part in [
        r"\begin{cases}",
        r"\exists",
        r"\text{for}",
        r"\mathit{next}_{t+1}:",
    ] {
        assert!(latex.contains(part), "no {part} in {latex}");
    }
}

model! {
    mod spellings;
    set t = {t08..=t11};
    set hour = 0..3;
    set site = {a, b};
    set pair(site, t) = {(a, {t08, t10}), (b, t09..t11)};
    param rate(t) = {t08..=t09: 2, {t10, t11}: 3};
    param load(site, t) = table { t08..=t09; a: 1 2; } + table { t10 t11; {a, b}: 3 _; };
    param facts(site, *) = table { 0 1 2 spare; a: 1 2 3 4; };
    param carried(t) default carried(t - 1) + rate(t) = {t10: 100};
    param k(t) default 0;
    param y(t) default 0;
    for t { k(t) = if first(t) { 1 } else { y(t - 1) }; y(t) = 2 * k(t) }
    var x(t) >= 0;
    minimize least.. sum(t, x(t));
    next(t + 1).. x(t + 1) >= k(t);
    report pairs = sum(pair(site, t), ord(site) * ord(t));
    report loads = sum((site, t), load(site, t) * rate(t));
    report by_hour = sum(hour, facts("a", hour));
    report carried_on = carried("t11");
    report early = sum(t$(t < "t10"), 1) + any(t, rate(t) > 2);
}

#[test]
fn inline_data_take_ranges_tuples_and_blocks() -> Result<()> {
    let figures = "pairs = 14; loads = 24; by_hour = 6; carried_on = 103; early = 3; objective = 7; next(t11) = 4";
    assert_figures(&*spellings::Data::default().solve()?, figures);
    Ok(())
}

model! {
    mod old_words;
    set for = {a, b};
    set all(for) = {a};
    set arc(for, for) = {(a, b)};
    set computed = {any};
    alias all: any;
    param size(for) = 2;
    param let = 3;
    param sign(for, for) = 4;
    param if(for) = 5;
    param tan = 6;
    size(for)$any(for) = let;
    var else(for) <= size(for) + if(for);
    maximize atan.. sum(for, else(for)) + sum(arc, sign(arc)) + sum(for$all(for), tan) + sign(-2) + card(computed);
}

#[test]
fn the_new_words_still_name_symbols() -> Result<()> {
    assert_figures(&*old_words::Data::default().solve()?, "objective = 25");
    Ok(())
}

model! {
    mod sparse;
    set node = 1..=200_000;
    set year = 1..=50_000;
    alias node: i, j, k;
    param link(i, j) = {(1, 2): 1, (2, 3): 4, (2, 200_000): 5};
    param big = 9;
    param limit(i, j) default big;
    param twice(i, j) default 2 * link(i, j);
    param cost(i, j);
    cost(i, j) = 3 * link(i, j);
    cost(i, j)$(i != j) = twice(j, i) + cost(i, j);
    set far(i, k) = any(j, link(i, j) and link(j, k));
    far(j, i)$link(i, j) = 1;
    param stock(year) default 0;
    param flow(year) default 0;
    for year { flow(year) = stock(year) + 1; stock(year + 1) = flow(year); }
    var x(far);
    x.fx(far(i, j)) = cost(i, j);
    let spread(i, j) = ord(i) - ord(j);
    minimize total.. sum(far(i, j), x(i, j) + limit(i, j) + spread(i, j)) + flow(50_000);
}

/// Each statement would take hours over the product of its sets, or over all the years at each turn.
#[test]
fn steps_cost_only_their_matches() -> Result<()> {
    let solution = sparse::Data::default().solve()?;
    assert_eq!(solution.objective(), 20.0 + 45.0 - 1.0 + 50_000.0);
    refusal(
        solution.spread.level.get((1, 2)),
        DataErrorKind::Missing,
        "too large",
    );
    Ok(())
}
