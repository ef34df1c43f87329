//! Models that a reformulation gave helpers: results speak only of what was stated.

use amp_core::error::Cause;
use amp_core::{Result, model};

use crate::conflicts::conflict;
use crate::{assert_close, assert_says};

fn names<T>(result: Result<T>) -> Vec<String> {
    conflict(result)
        .conditions()
        .iter()
        .map(|c| c.name.clone())
        .collect()
}

model! {
    mod target;
    param most = 2;
    var x >= 0;
    var y >= 0;
    maximize gain.. 3 * x + y;
    near.. abs(x - 5) <= most;
    room.. x + y <= 10;
    floor.. y >= 1;
}

#[test]
fn an_absolute_value_is_ranged_summed_and_listed_as_stated() -> Result<()> {
    let instance = target::Data::default().build()?;
    let solution = instance.solve()?;
    let ranging = solution.ranging()?;
    assert_close(
        [ranging.near.upper, ranging.room.lower, ranging.x.lower],
        [4.0, 8.0, 1.0],
    );
    assert_close([solution.row_sum("near")?.nonlinear], [2.0]);
    assert!(!solution.degeneracy()?.has_alternative_optima());
    for text in [
        ranging.to_string(),
        instance.list_rows(&[])?.to_string(),
        instance.picture(&[], &[])?.to_string(),
        solution.tableau()?.to_string(),
        solution.budget("x")?.to_string(),
        solution.complementary_slackness().to_string(),
    ] {
        assert!(!text.contains("near."), "{text}");
    }
    Ok(())
}

#[test]
fn a_conflict_through_an_absolute_value() -> Result<()> {
    let data = target::Data { most: -1.0 };
    assert_eq!(names(data.solve()), ["near"]);
    assert_close([data.build()?.least_violation(&[])?.total], [1.0]);
    Ok(())
}

#[test]
fn a_conflict_with_a_rule_of_logic() -> Result<()> {
    model! {
        mod gap;
        var x >= 0, <= 10;
        var y >= 0, <= 10;
        minimize cost.. x + y;
        apart.. either(x <= 2, x >= 8);
        idle.. either(y <= 2, y >= 8);
        low.. x >= 3;
        high.. x <= 6;
    }
    let instance = gap::Data::default().build()?;
    let why = conflict(instance.solve());
    assert_eq!(why.cause(), Cause::Logic);
    assert_eq!(
        Vec::from_iter(why.rows().map(|row| &row.name)),
        ["apart", "low", "high"]
    );
    assert_says(
        &why,
        &["apart: either(x <= 2, x >= 8)", "logic is at fault"],
    );
    assert_close([instance.least_violation(&[])?.total], [1.0]);
    assert!(instance.check().is_empty(), "{}", instance.check());
    Ok(())
}

#[test]
fn a_conflict_with_a_semicontinuous_variable() {
    model! {
        mod batch;
        var x semicontinuous >= 5, <= 9;
        minimize cost.. x;
        wanted.. 1 <= x <= 3;
    }
    let why = conflict(batch::Data::default().solve());
    assert_says(&why, &["wanted: x >= 1", "wanted: x <= 3", "x >= 5, or 0"]);
}
