use std::fs;

use amp_core::files::SavedSolution;

use crate::model::{clean, contents, transport};

fn awkward() -> transport::Data {
    let sets = transport::Sets {
        plant: ["=cmd()", "a, \"b\"", "'+1", "-5"].into(),
        market: ["<script>", "1970"].into(),
    };
    let mut data = transport::Data::new(sets).unwrap();
    data.supply
        .fill(|plant| [0.1 + 0.2, f64::INFINITY, 1e-300, 1234.0][plant.index()]);
    data.demand.fill(|_| 1.234);
    data.distance
        .fill(|(plant, market)| (1 + plant.index() + market.index()) as f64 / 7.0);
    data.closed.insert(("=cmd()", "1970")).unwrap();
    data.rate = 2.5;
    data
}

#[test]
fn data_survive_every_form_exactly() {
    let folder = tempfile::tempdir().unwrap();
    let empty = transport::Data::new(transport::Sets {
        plant: ["a"].into(),
        market: ["b", "c"].into(),
    })
    .unwrap();
    for name in ["csv", "data.json"]
        .into_iter()
        .chain(cfg!(feature = "xlsx").then_some("data.xlsx"))
    {
        for data in [awkward(), clean(), empty.clone()] {
            let path = folder.path().join(name);
            data.write(&path).unwrap();
            assert_eq!(
                contents(&transport::Data::read(&path).unwrap()),
                contents(&data),
                "{name}"
            );
        }
    }
    assert_eq!(
        fs::read_to_string(folder.path().join("csv/distance.csv")).unwrap(),
        "plant,market,value\na,b,\na,c,\n"
    );
}

#[test]
fn the_first_format_versions_stay_readable() {
    let data: transport::Data = serde_json::from_str(r#"{"$format": "amp data 1", "plant": ["a"], "market": ["b"], "closed": [["a", "b"]], "supply": {"a": "inf"}, "demand": {"b": null}, "distance": {"a": {"b": 2.0}}, "rate": 3.0}"#).unwrap();
    assert_eq!(
        (
            data.supply["a"],
            data.demand.len(),
            data.distance[("a", "b")],
            data.rate,
            data.closed.len()
        ),
        (f64::INFINITY, 0, 2.0, 3.0, 1)
    );
    let saved: SavedSolution = serde_json::from_str(r#"{"$format": "amp solution 1", "status": "optimal", "objective": 4.0, "variables": {"x": {"level": {"a": 2.0}}}, "reports": {"r": 1.0}}"#).unwrap();
    assert_eq!(
        (
            saved.objective(),
            saved.get("x.level", &["a"]),
            saved.get("r", &[])
        ),
        (4.0, Some(2.0), Some(1.0))
    );
}

#[test]
fn results_go_to_csv_and_json() {
    let (folder, solution) = (tempfile::tempdir().unwrap(), clean().solve().unwrap());
    solution.write(folder.path().join("out")).unwrap();
    let file = |name: &str| fs::read_to_string(folder.path().join("out").join(name)).unwrap();
    assert_eq!(
        file("available.csv"),
        "plant,level,marginal,slack\nnew york,80,0,20\nchicago,75,-15,0\nsão paulo,90,-5,0\n"
    );
    assert!(
        file("_summary.csv").contains("status,optimal\nobjective,7425\n")
            && file("sent.csv").contains("chicago,75")
    );
    assert_eq!(fs::read_dir(folder.path().join("out")).unwrap().count(), 5);

    solution.write(folder.path().join("out.json")).unwrap();
    let saved = SavedSolution::read(folder.path().join("out.json")).unwrap();
    assert_eq!(
        (
            saved.status(),
            saved.get("ship.marginal", &["new york", "portland"]),
            saved.get("sent", &["chicago"])
        ),
        ("optimal", Some(75.0), Some(75.0))
    );
    assert_eq!(
        serde_json::from_str::<SavedSolution>(&serde_json::to_string(&solution).unwrap()).unwrap(),
        saved
    );
}

#[test]
fn a_label_never_becomes_a_formula() {
    let folder = tempfile::tempdir().unwrap();
    awkward().solve().unwrap().write(folder.path()).unwrap();
    assert!(
        fs::read_to_string(folder.path().join("sent.csv"))
            .unwrap()
            .contains("\n'=cmd(),")
    );
}

#[test]
fn other_formats_are_refused_with_the_way_round() {
    let (folder, solution) = (tempfile::tempdir().unwrap(), clean().solve().unwrap());
    assert!(
        solution
            .write(folder.path().join("out.pdf"))
            .unwrap_err()
            .to_string()
            .contains(".html")
    );
    match solution.write(folder.path().join("out.xlsx")) {
        Ok(()) => assert!(cfg!(feature = "xlsx") && folder.path().join("out.xlsx").is_file()),
        Err(error) => {
            assert!(error.to_string().contains("`xlsx` feature") && !cfg!(feature = "xlsx"))
        }
    }
}

#[test]
fn tables_pivot_total_and_round() {
    let ship = clean().solve().unwrap().ship.level;
    let words = |pivot: amp_core::reports::PivotTable| {
        pivot
            .to_string()
            .lines()
            .skip(1)
            .map(|line| Vec::from_iter(line.split_whitespace()).join(" "))
            .collect::<Vec<_>>()
    };
    assert_eq!(
        words(ship.pivot(&["market"], &["plant"]).unwrap().totals()),
        [
            "new york chicago são paulo total",
            "miami 30 0 0 30",
            "houston 35 0 40 75",
            "minneapolis 15 75 0 90",
            "portland 0 0 50 50",
            "total 80 75 90 245"
        ]
    );
    assert_eq!(
        words(ship.pivot(&["plant"], &[]).unwrap().round(1)),
        ["new york 80.0", "chicago 75.0", "são paulo 90.0"]
    );
    assert!(
        ship.pivot(&["plant"], &["plant"])
            .unwrap_err()
            .to_string()
            .contains("plant, market")
    );
}

#[test]
fn the_algebra_prints_as_latex() {
    let row = r"\mathit{available}: \quad & \sum_{\mathit{market}} \mathit{ship}_{\mathit{plant},\mathit{market}} \le \mathit{supply}_{\mathit{plant}} && \forall\, \mathit{plant} \\";
    assert!(
        transport::Data::latex().lines().any(|line| line == row),
        "{}",
        transport::Data::latex()
    );
}
