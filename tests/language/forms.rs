//! Each statement and expression, in the spellings that the property tests leave out.

use amp_core::{Problem, Result, model};

use crate::figures::assert_figures;

fn bounds(problem: &Problem, name: &str) -> [f64; 2] {
    match problem.row_names().find(name) {
        Some(row) => [problem.row_lower()[row], problem.row_upper()[row]],
        None => {
            let column = problem.column_names().find(name).expect(name);
            [
                problem.column_lower()[column],
                problem.column_upper()[column],
            ]
        }
    }
}

const INFINITY: f64 = f64::INFINITY;

#[test]
fn sets_and_their_labels() -> Result<()> {
    model! {
        mod farm;
        set crop = {corn, soy, "winter wheat"};
        set year = 1970..=1974;
        set size = {10, 25};
        set grain(crop) = {"winter wheat", corn};
        set follows(crop, crop) = {(soy, corn), (corn, "winter wheat")};
        alias crop: before, after;
        report position(grain) = ord(grain);
        report since(year) = val(year) - 1970 + 10 * first(year) + 20 * last(year);
        report sizes = sum(size, val(size)) + card(follows);
        report next(before) = sum(follows(before, after), ord(after));
        report picked = sum(crop$(crop == "soy" || crop == "winter wheat"), ord(crop)) + since(1972);
    }
    let mut data = farm::Data::default();
    assert_eq!(data.crop.label(farm::Crop::WinterWheat), "winter wheat");
    assert_eq!((farm::Crop::Soy.index(), data.year.len()), (1, 5));
    assert!(data.follows.contains(("soy", farm::Crop::Corn)) && !data.grain.contains("soy"));
    assert_figures(
        &*data.solve()?,
        "position(corn) = 1; position(winter wheat) = 2; since(1970) = 10; since(1974) = 24
        sizes = 37; next(corn) = 3; next(soy) = 1; picked = 7",
    );
    data.grain.insert("soy")?;
    assert_eq!(data.solve()?.position["winter wheat"], 3.0);
    Ok(())
}

#[test]
fn inline_data() -> Result<()> {
    model! {
        #[allow(unused)]
        mod inline;
        set i = {a, b};
        set j = {x, y};
        param folded = 2 * (3 + 4);
        param list(i) = {b: -2.5};
        param padded(i) default 1 = {a: inf};
        param pairs(i, j) = {(b, x): 1e3};
        param rows(i, j, j) default 7 = table {
                     x   y;
            (a, y):  1   _;
            (b, x): -2   3;
        };
        param columns(i, i, j) = table {
                (a, y)  (b, x);
            b:       4       5;
        };
        param derived = 2 * folded + list("b");
        report seen = derived;
    }
    let mut data = inline::Data::default();
    assert_eq!(
        (data.folded, data.list["a"], data.list["b"]),
        (14.0, 0.0, -2.5)
    );
    assert_eq!((data.padded["a"], data.padded["b"]), (INFINITY, 1.0));
    assert_eq!(
        (data.pairs[("b", "x")], data.pairs[("a", "x")]),
        (1000.0, 0.0)
    );
    assert_eq!(
        (data.rows[("a", "y", "y")], data.rows[("b", "x", "x")]),
        (7.0, -2.0)
    );
    assert_eq!(
        (data.columns[("b", "a", "y")], data.columns[("b", "b", "x")]),
        (4.0, 5.0)
    );

    let before = data.build()?;
    data.folded = 1.0;
    data.list["b"] = 3.0;
    assert_eq!((before.solve()?.seen, data.solve()?.seen), (25.5, 5.0));
    Ok(())
}

#[test]
fn arithmetic_and_conditions() -> Result<()> {
    model! {
        mod sums;
        set i = 1..=4;
        param two = 2;
        param zero = 0;
        report tower = two ** 3 ^ two;
        report signed = -two ^ 2 + two ** -1;
        report chained = 12 / two / 3 - two - 1;
        report tight = 1 + two$zero * 5 + (1 / zero)$zero;
        report rounded = floor(-two / 4) + 10 * ceil(two / 4) + 100 * round(two + 0.6) + 1000 * mod(7, two);
        report roots = sqrt(sqr(-two)) + abs(-two) + log(exp(two)) + log10(50 * two);
        report circle = sqr(sin(two)) + cos(two * zero);
        report extremes = min(two, 5, 1) + 10 * max(two, -inf);
        report folds = prod(i, val(i)) + 100 * smin(i, val(i) + 1) + 1000 * smax(i$(not last(i)), val(i));
        report empty = sum(i$zero, val(i)) + prod(i$zero, val(i));
        report words = 1$(two > 1 and not zero) + 2$(zero or two <= 1) + 4$(two or zero and zero);
        report signs = 1$(two != 1 && !zero) + 2$(zero || two == 2);
    }
    assert_figures(
        &*sums::Data::default().solve()?,
        "tower = 512; signed = -3.5; chained = -1; tight = 1; rounded = 1309; roots = 8
        circle = 1.8268218; extremes = 21; folds = 3224; empty = 1; words = 5; signs = 3",
    );
    Ok(())
}

#[test]
fn variables_and_their_attributes() -> Result<()> {
    model! {
        mod kinds;
        set i = {a, b, c};
        var free;
        var count(i) integer >= 1, <= 3 * ord(i);
        var pick binary;
        count.up(i)$(ord(i) > 1) = 20;
        count.fx("c") = 4;
        count.lo("c") = 2;
        count.l("b") = 5;
        count.scale(i) = 100;
        all.. free + pick + sum(i, count(i)) <= 9;
    }
    let built = kinds::Data::default().build()?;
    let found =
        ["free", "count(a)", "count(b)", "count(c)", "pick"].map(|name| bounds(&built, name));
    assert_eq!(
        found,
        [
            [-INFINITY, INFINITY],
            [1.0, 3.0],
            [1.0, 20.0],
            [2.0, 4.0],
            [0.0, 1.0]
        ]
    );
    assert_eq!(
        (built.integers(), built.start()),
        (&[1, 2, 3, 4][..], &[(2, 5.0)][..])
    );
    assert_eq!(built.matrix().data(), [1.0; 5]);
    Ok(())
}

#[test]
fn every_relation() -> Result<()> {
    model! {
        mod relations: lp;
        var x;
        at_most.. x =L= 3;
        at_least.. x =g= 1;
        equal.. 2 * x =e= 4;
        reversed.. 5 >= x;
        between.. 1 <= x + 1 <= 7;
        no_limit.. x <= inf;
    }
    let built = relations::Data::default().build()?;
    assert_eq!(
        built.row_lower(),
        [-INFINITY, 1.0, 4.0, -5.0, 0.0, -INFINITY]
    );
    assert_eq!(
        built.row_upper(),
        [3.0, INFINITY, 4.0, INFINITY, 6.0, INFINITY]
    );
    // With no objective, any feasible point will do.
    assert_figures(&*built.solve()?, "objective = 0; x = 2");
    Ok(())
}

#[test]
fn keywords_as_names() -> Result<()> {
    model! {
        mod words;
        set type = {gen, table};
        param yield(type) = {gen: 2, table: 3};
        param set = 4;
        var use(type) >= 0;
        maximize return.. sum(type, yield(type) * use(type));
        objective.. sum(type, use(type)) <= set;
        report match = use.l("table");
    }
    let mut data = words::Data::default();
    data.r#yield[words::Type::Table] = 5.0;
    let solution = data.solve()?;
    assert_eq!(
        (solution.objective(), solution.objective.marginal),
        (20.0, 5.0)
    );
    assert_eq!(
        (solution.r#use.level["table"], solution.r#match),
        (4.0, 4.0)
    );
    Ok(())
}

#[test]
fn submodels_pick_equations_and_an_objective() -> Result<()> {
    model! {
        mod plant;
        set line = {old, new};
        var run(line) >= 0;
        maximize output.. sum(line, run(line));
        minimize smoke.. 3 * run("old") + run("new");
        capacity(line).. run(line) <= 10 / ord(line);
        orders.. sum(line, run(line)) >= 8;
        permit.. run("old") <= 4;
        submodel unregulated = {output, capacity};
        submodel clean = {smoke, capacity, orders};
    }
    use plant::Submodel::{Clean, Unregulated};
    let data = plant::Data::default();
    assert_figures(&*data.solve()?, "objective = 9; permit.m = 1");
    assert_figures(
        &*data.solve_submodel(Clean)?,
        "objective = 14; orders.m = 3",
    );
    let unregulated = data.solve_submodel(Unregulated)?;
    assert_eq!(
        (unregulated.objective(), unregulated.problem().rows()),
        (15.0, 2)
    );
    Ok(())
}
