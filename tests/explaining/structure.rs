//! What a model shows before it is solved.

use amp_core::analysis::FindingKind::{self, *};
use amp_core::{Result, model};

use crate::random::Numbers;
use crate::sensitivity::{diet, vans};
use crate::{INF, assert_close, assert_says};

/// Rows `c1`, `c2` and `c3` are `<=`, `=` and `>=`. `changes` replaces rows, and row 0 is the cost.
#[track_caller]
fn assert_findings(changes: &[(usize, [i32; 4])], expected: &[(FindingKind, &str)], optimum: f64) {
    let mut rows = [[3, 2, 1, 0], [1, 2, 1, 10], [1, -1, 0, 0], [1, 1, -1, -2]];
    changes
        .iter()
        .for_each(|&(row, figures)| rows[row] = figures);
    let [cost, at_most, exactly, at_least] = rows.map(|row| row.map(f64::from));
    let mut numbers = Numbers::packing(&cost[..3], &[&at_most, &exactly, &at_least]);
    (numbers.limits[1], numbers.limits[2]) = ((exactly[3], exactly[3]), (at_least[3], INF));
    let findings = numbers.problem().check();
    assert_eq!(
        Vec::from_iter(findings.iter().map(|f| (f.kind, &*f.name))),
        expected
    );
    assert_eq!(findings.is_fatal(), optimum.is_infinite());
    assert_close([numbers.optimum()], [optimum]);
}

#[test]
fn every_rule_of_table_17_2() {
    assert_findings(&[], &[], 50.0 / 3.0);
    assert_findings(&[(1, [1, 2, 1, -1])], &[(InfeasibleRow, "c1")], -INF);
    assert_findings(&[(2, [1, 1, 0, -1])], &[(InfeasibleRow, "c2")], -INF);
    assert_findings(&[(2, [-1, -1, 0, 1])], &[(InfeasibleRow, "c2")], -INF);
    assert_findings(&[(3, [-1, 0, -1, 1])], &[(InfeasibleRow, "c3")], -INF);
    let forced = [(ForcedColumn, "x1"), (ForcedColumn, "x2")];
    assert_findings(&[(1, [1, 2, 0, 0])], &forced, 2.0);
    assert_findings(&[(2, [1, 1, 0, 0])], &forced, 2.0);
    assert_findings(&[(2, [-1, -1, 0, 0])], &forced, 2.0);
    assert_findings(&[(3, [-1, -1, 0, 0])], &forced, 10.0);
    assert_findings(
        &[(1, [-1, -2, 0, 10]), (3, [-1, 0, -1, -2])],
        &[(RedundantRow, "c1")],
        10.0,
    );
    assert_findings(&[(3, [1, 1, 1, -2])], &[(RedundantRow, "c3")], 50.0 / 3.0);
    assert_findings(
        &[(1, [1, 2, -1, 10]), (3, [1, -2, 1, -2])],
        &[(UnboundedColumn, "x3")],
        INF,
    );
    assert_findings(
        &[(0, [3, 2, -1, 0])],
        &[(DominatedColumn, "x3")],
        50.0 / 3.0,
    );
}

#[test]
fn empty_rows_and_columns_are_found() {
    let changes = [(0, [3, 2, 0, 0]), (1, [1, 2, 0, 10]), (3, [0, 0, 0, -2])];
    assert_findings(
        &changes,
        &[(EmptyRow, "c3"), (EmptyColumn, "x3")],
        50.0 / 3.0,
    );
    let findings = Numbers::packing(&[1.0], &[&[0.0, -1.0]]).problem().check();
    assert_says(
        findings,
        &["c1 cannot hold: it has no variables", "x1 is unbounded"],
    );
}

model! {
    mod nibbles;
    set j = {x1, x2, x3, x4};
    set i = {nibbles, gribbles, hibbles, labor};
    param c(j) = {x1: 1, x2: -500, x3: -400, x4: -5000};
    param b(i) = {hibbles: 600000, labor: 30000};
    param a(i, j) = table {
                  x1      x2     x3   x4;
        nibbles:   1  -10000  -8000    _;
        gribbles:  _       5      4  -50;
        hibbles:   _    1500   2000    _;
        labor:     _      50     45    _;
    };
    param column_unit(j) default 1;
    param row_unit(i) default 1;
    var x(j) >= 0;
    x.scale(j) = column_unit(j);
    maximize profit.. sum(j, c(j) * x(j));
    row(i).. sum(j, a(i, j) * x(j)) <= b(i);
    row.scale(i) = row_unit(i);
}

#[test]
fn scales_change_the_report_and_not_the_results_17_2_3() -> Result<()> {
    let mut data = nibbles::Data::default();
    for (rows, columns, range) in [
        ([1.0; 4], [1.0; 4], [1.0, 10000.0]),
        ([1000.0, 1.0, 100.0, 10.0], [1.0; 4], [0.001, 50.0]),
        (
            [1000.0, 1.0, 100.0, 10.0],
            [1000.0, 1.0, 1.0, 0.02],
            [1.0, 20.0],
        ),
    ] {
        data.row_unit.fill(|i| rows[i.index()]);
        data.column_unit.fill(|j| columns[j.index()]);
        let scaling = data.build()?.scaling();
        assert_close(<[f64; 2]>::from(scaling.matrix.range().unwrap()), range);
        assert_eq!(scaling.advice.is_empty(), rows[0] > 1.0, "{scaling}");
        let solution = data.solve()?;
        assert_close([solution.objective()], [3600000.0]);
        assert_close(solution.column_levels(), [4e6, 400.0, 0.0, 40.0]);
        assert_close(solution.column_marginals(), [0.0, 0.0, -4800.0, 0.0]);
        assert_close(solution.row_marginals(), [1.0, 100.0, 6.0, 0.0]);
        assert_close([solution.row_sum("row(labor)")?.slack], [10000.0]);
    }
    Ok(())
}

#[test]
fn scaled_objective_and_right_hand_sides_table_17_7() -> Result<()> {
    let mut data = nibbles::Data::default();
    let (rows, columns) = ([1000.0, 1.0, 100.0, 10.0], [1000.0, 1.0, 1.0, 0.02]);
    let own = data.clone();
    data.a
        .fill(|(i, j)| own.a[(i, j)] * columns[j.index()] / rows[i.index()]);
    data.b.fill(|i| own.b[i] / (100.0 * rows[i.index()]));
    data.c.fill(|j| own.c[j] * columns[j.index()] / 1000.0);
    let solution = data.solve()?;
    assert_close([solution.objective()], [36.0]);
    assert_close(solution.column_levels(), [40.0, 4.0, 0.0, 20.0]);
    assert_close(solution.row_marginals(), [1.0, 0.1, 0.6, 0.0]);
    Ok(())
}

#[test]
fn advice_on_scaling_does_what_it_promises() -> Result<()> {
    let mut data = nibbles::Data::default();
    let before = data.build()?.scaling();
    assert_says(
        &before,
        &["`.scale` of row by 100", "from 1..10000 to 0.01..100"],
    );
    data.row_unit.fill(|_| before.equations[0].suggested);
    assert_says(
        data.build()?.scaling(),
        &["Coefficients: 0.01..100", "well scaled"],
    );
    Ok(())
}

#[test]
fn listings_are_filtered_by_symbol_or_entry() -> Result<()> {
    let instance = vans::Data::default().build()?;
    let rows = instance.list_rows(&["limit(labor)"])?;
    assert_eq!(
        rows.to_string(),
        "limit(labor): 25 x(fancy) + 20 x(fine) <= 280\n"
    );
    let columns = instance.list_columns(&["x"])?;
    assert_eq!(columns[1].coefficients[2], ("limit(labor)".into(), 20.0));
    assert_says(&columns, &["x(fancy) >= 0\n  profit           2000"]);
    assert_says(
        instance.list_rows(&["limt"]).unwrap_err(),
        &["no row `limt`", "limit"],
    );

    let instance = diet::Data::default().build()?;
    assert_eq!(instance.list_rows(&["at_most", "weight"])?.len(), 6);
    let statistics = instance.statistics();
    let counts = statistics
        .equations
        .iter()
        .map(|b| (&*b.name, b.count, b.positive));
    assert_eq!(
        Vec::from_iter(counts),
        [("at_most", 5, 21), ("at_least", 6, 25), ("weight", 1, 8)]
    );
    assert_eq!(statistics.variables[0].positive, instance.nonzeros());
    Ok(())
}

#[test]
fn pictures_show_sign_and_magnitude() -> Result<()> {
    let instance = nibbles::Data::default().build()?;
    let picture = instance.picture(&["row(nibbles)", "row(hibbles)"], &[])?;
    let text = "              x(x1)  x(x2)  x(x3)  x(x4)       rhs
profit           +1     -C     -C     -D  max    .
row(nibbles)     +1     -E     -D      .   <=    .
row(hibbles)      .     +D     +D      .   <=   +F
";
    assert_says(&picture, &[text]);
    let svg = picture.svg();
    assert_eq!(svg.matches("<title>").count(), picture.cells.len());
    assert_says(
        &svg,
        &["<svg xmlns", "x(x2) in row(nibbles)", "&lt;=", "</svg>"],
    );
    let blocks = instance.block_picture();
    let cell = blocks.cells[&(1, 0)];
    assert_eq!(
        (cell.positive, cell.negative, cell.to_string()),
        (7, 3, "*E".into())
    );
    Ok(())
}
