//! What is written is read back the same.

use std::collections::HashSet;

use amp_core::formats::Format;
use amp_core::{Error, Problem, Sense};

use crate::{assert_same, awkward, read, reading, round_trip};

#[test]
fn every_kind_of_row_and_bound_survives_under_legal_distinct_names() {
    let empty = Problem::builder(Sense::Maximize).build().unwrap();
    for problem in [
        awkward(Sense::Minimize),
        awkward(Sense::Maximize),
        read("a.mps", reading::MPS).unwrap(),
        empty,
    ] {
        for format in [Format::FreeMps, Format::FixedMps, Format::Lp] {
            let copy = round_trip(&problem, format).unwrap();
            assert_same(&copy, &problem);
            let names: HashSet<_> = (0..copy.columns())
                .map(|column| copy.column_names().name(column))
                .collect();
            let longest = if format == Format::FixedMps { 8 } else { 255 };
            assert_eq!(names.len(), problem.columns());
            assert!(
                names
                    .iter()
                    .all(|name| name.is_ascii() && name.len() <= longest)
            );
        }
    }
    let copy = round_trip(&awkward(Sense::Minimize), Format::Lp).unwrap();
    assert_eq!(copy.column_names().name(0), "ship(Sao_Paulo,u6771u4eac)");
    assert_eq!(
        [1, 2].map(|row| copy.row_names().name(row)),
        ["a_b~2", "a_b"]
    );
}

#[test]
fn numbers_survive_exactly() {
    let mut random = fastrand::Rng::with_seed(11);
    let mut number =
        |spread: i32| (random.f64() - 0.5) * 10f64.powi(random.i32(-spread..=spread.min(25)));
    let mut builder = Problem::builder(Sense::Minimize);
    for index in 0..3000 {
        let spread = [0, 3, 25, 300][index % 4];
        // A bound from 1e20 on is infinite.
        let (a, b) = (number(spread) % 1e20, number(spread) % 1e20);
        builder.column(format!("x{index}"), number(spread), a..=b);
        builder.row(
            format!("r{index}"),
            a.min(b)..=a.max(b),
            [(index, number(spread))],
        );
        builder
            .product(index / 2, index, number(spread))
            .constant(a);
    }
    let problem = builder.build().unwrap();
    for format in [Format::FreeMps, Format::Lp] {
        assert_same(&round_trip(&problem, format).unwrap(), &problem);
    }
    let refusal = round_trip(&problem, Format::FixedMps).unwrap_err();
    assert!(refusal.to_string().contains("FixedMpsRounded"), "{refusal}");
    let rounded = round_trip(&problem, Format::FixedMpsRounded).unwrap();
    assert!(
        rounded
            .cost()
            .iter()
            .zip(problem.cost())
            .all(|(a, b)| (a - b).abs() <= 1e-4 * b.abs())
    );
}

#[test]
fn the_extension_picks_the_format_and_a_refusal_spares_the_old_file() {
    let folder = tempfile::tempdir().unwrap();
    let problem = awkward(Sense::Maximize);
    for (name, start) in [
        ("a.mps", &b"NAME"[..]),
        ("a.QPS", b"NAME"),
        ("a.lp", b"\\"),
        ("a.lp.gz", b"\x1f\x8b"),
    ] {
        let path = folder.path().join(name);
        problem.write(&path).unwrap();
        let mut conic = Problem::builder(Sense::Minimize);
        let head = conic.column("head", 1.0, ..);
        conic.cone(head, []);
        assert!(matches!(
            conic.build().unwrap().write(&path),
            Err(Error::Unsupported(_))
        ));
        assert!(std::fs::read(&path).unwrap().starts_with(start));
        assert_same(&Problem::read(&path).unwrap(), &problem);
    }
    assert!(matches!(
        problem.write(folder.path().join("a.txt")),
        Err(Error::Invalid(_))
    ));
    assert!(matches!(
        problem.write(folder.path().join("missing/a.lp")),
        Err(Error::Io { .. })
    ));
    assert_eq!(std::fs::read_dir(folder.path()).unwrap().count(), 4);
}
