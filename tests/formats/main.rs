//! Reading and writing MPS, QPS and CPLEX LP files.

#[path = "../support/instances.rs"]
mod instances;
mod malformed;
mod other_solvers;
mod reading;
mod writing;

use amp_core::formats::Format;
use amp_core::{Problem, Result, Sense};

const INF: f64 = f64::INFINITY;

fn read(name: &str, contents: impl AsRef<[u8]>) -> Result<Problem> {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join(name);
    std::fs::write(&path, contents).unwrap();
    Problem::read(path)
}

/// The file has no extension, so reading it must find out its format.
fn round_trip(problem: &Problem, format: Format) -> Result<Problem> {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("copy");
    problem.write_as(&path, format)?;
    Problem::read(path)
}

#[track_caller]
fn assert_same(a: &Problem, b: &Problem) {
    assert_eq!(
        (a.sense(), a.constant(), a.cost()),
        (b.sense(), b.constant(), b.cost())
    );
    assert_eq!(
        (a.row_lower(), a.row_upper()),
        (b.row_lower(), b.row_upper())
    );
    assert_eq!(
        (a.column_lower(), a.column_upper()),
        (b.column_lower(), b.column_upper())
    );
    assert_eq!(
        (a.matrix(), a.hessian(), a.integers()),
        (b.matrix(), b.hessian(), b.integers())
    );
}

/// Every kind of row and bound, each binding, under names that no format takes as they are.
fn awkward(sense: Sense) -> Problem {
    let sign = if sense == Sense::Minimize { 1.0 } else { -1.0 };
    let mut builder = Problem::builder(sense);
    let columns = [
        ("ship(São Paulo, 東京)", 1.0, -INF..=INF),
        ("ship(Sao_Paulo, 東京)", -1.0, -INF..=INF),
        ("inflow", -1.0, 0.0..=INF),
        ("2nd: a+b", 1.0, -INF..=INF),
        ("end", -1.0, -INF..=-2.5),
        ("RHS", 1.0, -3.0..=-1.0),
        ("e1", 2.0, 1.25..=1.25),
        ("", 1.0, 2.0..=INF),
        ("~one", 0.0, 0.0..=INF),
        ("$ *", -1.0, 0.0..=1.0),
        (&"long".repeat(100), 1.0, -INF..=INF),
        (&"long".repeat(101), 1.0, 0.5..=INF),
    ];
    for (name, cost, bounds) in columns {
        builder.column(name, sign * cost, bounds);
    }
    builder
        .integer(2)
        .integer(7)
        .integer(9)
        .integer(10)
        .constant(7.5);
    builder.row("objective", -0.9..=0.95, [(0, 1.0)]);
    builder.row("a b", 1.0..=4.5, [(1, 1.0)]);
    builder.row("a_b", ..=7.0, [(2, 2.0)]);
    builder.row("a\nb", -6.0..=-6.0, [(3, 2.0), (6, 0.4)]);
    builder.row("bounds", -3.5.., [(10, 1.0)]);
    builder.row("free", .., [(0, 1.0), (1, 1.0)]);
    builder.row("'MARKER'", ..=1.0, []);
    builder.build().unwrap()
}

#[test]
#[ignore = "needs ../shared"]
fn every_public_instance_survives_both_formats() {
    for set in ["netlib", "netlib-infeasible", "miplib", "maros-meszaros"] {
        for instance in instances::list(set) {
            let problem = instance.read();
            for format in [Format::FreeMps, Format::Lp] {
                assert_same(&round_trip(&problem, format).unwrap(), &problem);
            }
        }
    }
}
