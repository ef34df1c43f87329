use amp_core::Error;
use amp_core::study::{Comparison, Scenarios, recursive};

use crate::model::{clean, transport::Data};

fn grid(base: &Data) -> Scenarios<'_, Data> {
    Scenarios::new(base)
        .case("as now", |_| Ok(()))
        .case("road shut", |data| {
            data.closed.insert(("chicago", "minneapolis")).map(drop)
        })
        .vary("miami", [30.0, 40.0, 500.0], |data, tons| {
            data.demand.set("miami", tons)
        })
}

#[test]
fn each_scenario_starts_from_the_base_and_a_failure_loses_no_other() {
    let base = clean();
    let runs = grid(&base).run().unwrap();
    assert_eq!(
        (runs.len(), runs[4].name.as_str()),
        (6, "road shut, miami=40")
    );
    assert!(matches!(runs[2].result, Err(Error::Infeasible(_))));
    let mut alone = clean();
    alone.closed.insert(("chicago", "minneapolis")).unwrap();
    let table = runs.compare(&["required.marginal(miami)"]).unwrap();
    assert_eq!(
        table.values("objective")[..4],
        [
            Some(7425.0),
            Some(7625.0),
            None,
            Some(alone.solve().unwrap().objective())
        ]
    );
    assert_eq!(table.values("required.marginal(miami)")[0], Some(20.0));
    assert_eq!(
        runs[0].result.as_ref().unwrap().iterations(),
        0,
        "warm-started from the base"
    );
    assert_eq!(
        table
            .plot("miami", "objective")
            .unwrap()
            .to_string()
            .matches("<polyline")
            .count(),
        2
    );
    assert!(runs.compare(&["shp"]).is_err() && runs.compare(&["ship(chicago, paris)"]).is_err());
}

#[test]
fn a_panicking_change_fails_its_own_scenario() {
    let base = clean();
    let unknown_label = |data: &mut Data| {
        data.demand["paris"] = 1.0;
        Ok(())
    };
    let runs = Scenarios::new(&base)
        .case("typo", unknown_label)
        .case("fine", |_| Ok(()))
        .run()
        .unwrap();
    assert!(
        runs[0]
            .result
            .as_ref()
            .unwrap_err()
            .to_string()
            .contains("paris")
            && runs[1].result.is_ok()
    );
}

#[test]
fn neither_threads_nor_shards_change_the_table() {
    let (base, folder) = (clean(), tempfile::tempdir().unwrap());
    let table = |scenarios: Scenarios<'_, Data>| {
        scenarios
            .run()
            .unwrap()
            .compare(&["ship", "available.marginal"])
            .unwrap()
    };
    let whole = table(grid(&base).threads(1));
    assert_eq!(table(grid(&base).threads(5)), whole);
    let shard = |part: usize| {
        let path = folder.path().join(format!("{part}.json"));
        table(grid(&base).shard(part, 4)).write(&path).unwrap();
        Comparison::read(path).unwrap()
    };
    assert_eq!(Comparison::merge([3, 1, 4, 2].map(shard)).unwrap(), whole);
    assert!(
        Comparison::merge([1, 2, 3].map(shard))
            .unwrap_err()
            .to_string()
            .contains("5 of 6")
    );
    assert!(
        Comparison::merge([1, 2, 3, 4, 4].map(shard))
            .unwrap_err()
            .to_string()
            .contains("two of the shards")
    );
}

#[test]
fn a_recursive_model_feeds_each_solution_forward() {
    // Miami wants 12 tons more than it got, until supply runs out.
    let runs = recursive(&clean(), 5, |_, last, data| {
        data.demand
            .set("miami", last.required.level["miami"] + 12.0)
    });
    assert_eq!(
        runs.compare(&["required"])
            .unwrap()
            .values("required(miami)"),
        [Some(30.0), Some(42.0), None]
    );
}
