use std::fs::{self, File};

use amp_core::Options;
use amp_core::files::SavedSolution;
use amp_core::solvers::{Solver, WarmStart};
use amp_core::study::Comparison;

use crate::file;
use crate::model::{self, MARKETS, PLANTS, ROUTES};

const INF: f64 = f64::INFINITY;
const SENT: [f64; 3] = [30.0, 26.0, 4.0];

#[test]
fn a_saved_solution_holds_its_results() {
    let saved = SavedSolution::read(file("solution.json")).unwrap();
    assert_eq!((saved.status(), saved.objective()), ("optimal", 235.0));
    let routes = ROUTES.map(|(plant, market)| vec![PLANTS[plant], MARKETS[market]]);
    let (plants, markets) = (PLANTS.map(|one| vec![one]), MARKETS.map(|one| vec![one]));
    let holds = |table: &str, keys: &[Vec<&str>], expected: &[f64]| {
        let found = Vec::from_iter(keys.iter().filter_map(|key| saved.get(table, key)));
        assert_eq!(found, expected, "{table}");
    };
    holds("ship.level", &routes, &[30.0, 0.0, 10.0, 16.0, 4.0]);
    holds("ship.marginal", &routes, &[0.0, 10.0, 0.0, 0.0, -3.75]);
    holds("available.level", &plants, &SENT);
    holds("available.marginal", &plants, &[-5.0, 0.0, 0.0]);
    holds("available.slack", &plants, &[0.0, INF, 1.0]);
    holds("required.level", &markets, &[40.0, 20.0]);
    holds("required.marginal", &markets, &[7.5, 5.0]);
    holds("required.slack", &markets, &[0.0, 0.0]);
    holds("sent", &plants, &SENT);
    holds("headroom", &[vec![]], &[INF]);
    holds("wet", &[vec![]], &[-2.468]);
    assert_eq!(saved.get("ship.level", &[PLANTS[2], MARKETS[0]]), None);

    let text = fs::read_to_string(file("solution.json")).unwrap();
    assert_eq!(serde_json::from_str::<SavedSolution>(&text).unwrap(), saved);
}

#[test]
fn a_report_in_csv_loads_as_a_table() {
    let mut table = model::data().unwrap().supply;
    table.read(File::open(file("sent.csv")).unwrap()).unwrap();
    assert_eq!(PLANTS.map(|plant| table[plant]), SENT);
}

#[test]
fn a_comparison_holds_its_scenarios() {
    let whole = Comparison::read(file("comparison.json")).unwrap();
    assert_eq!(
        Vec::from_iter(whole.scenarios()),
        [
            "usual, rate=1",
            "usual, rate=2.5",
            "strike, rate=1",
            "strike, rate=2.5"
        ]
    );
    assert_eq!(whole.values("rate"), [1.0, 2.5, 1.0, 2.5].map(Some));
    // The strike leaves no feasible plan.
    let holds = |item: &str, [low, high]: [f64; 2]| {
        let expected = [Some(low), Some(high), None, None];
        assert_eq!(whole.values(item), expected, "{item}");
    };
    holds("objective", [94.0, 235.0]);
    holds("headroom", [INF, INF]);
    for (plant, sent) in PLANTS.into_iter().zip(SENT) {
        holds(&format!("sent({plant})"), [sent, sent]);
    }
    for (market, prices) in MARKETS.into_iter().zip([[3.0, 7.5], [2.0, 5.0]]) {
        holds(&format!("required.marginal({market})"), prices);
    }
    let shown = whole.to_string();
    assert!(shown.contains("optimal") && shown.contains("infeasible"));

    let shards = ["shard-2.json", "shard-1.json"].map(|name| Comparison::read(file(name)).unwrap());
    assert_eq!(Comparison::merge(shards).unwrap(), whole);
}

#[test]
fn a_saved_basis_is_the_optimal_one() {
    let (data, folder) = (model::data().unwrap(), tempfile::tempdir().unwrap());
    // A warm start shows its statuses, levels and names only when it is written.
    let contents = |start: &WarmStart| {
        let path = folder.path().join("basis.txt");
        start.write(&path).unwrap();
        fs::read_to_string(path).unwrap()
    };
    let options = Options::new().solver(Solver::Embedded);
    // The optimum is unique and not degenerate, so there is one optimal basis.
    let optimal = contents(&data.solve_with(&options).unwrap().warm_start());
    for name in ["basis.txt", "basis.txt.gz"] {
        let start = WarmStart::read(file(name)).unwrap();
        assert_eq!(contents(&start), optimal, "{name}");
        let solution = data.solve_with(&options.clone().warm_start(start)).unwrap();
        assert_eq!((solution.objective(), solution.iterations()), (235.0, 0));
    }
}
