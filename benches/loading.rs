//! `Data::read` on one and ten million rows, beside the `csv` crate parsing the same file into nothing.

use std::fmt::Write;
use std::time::Instant;

amp_core::model! {
    mod flows;
    set origin;
    set destination;
    param tons(origin, destination) default 0;
    report total = sum((origin, destination), tons(origin, destination));
}

const DESTINATIONS: usize = 1000;

fn best_of_three(mut run: impl FnMut()) -> f64 {
    let time = |_| {
        let started = Instant::now();
        run();
        started.elapsed().as_secs_f64()
    };
    (0..3).map(time).fold(f64::INFINITY, f64::min)
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    [1_000_000, 10_000_000].into_iter().try_for_each(measure)
}

fn measure(rows: usize) -> Result<(), Box<dyn std::error::Error>> {
    let (folder, mut order) = (tempfile::tempdir()?, Vec::from_iter(0..rows));
    for name in ["sorted", "shuffled"] {
        let mut text = String::from("origin,destination,tons\n");
        for at in &order {
            writeln!(
                text,
                "farm {},town {},{}.25",
                at / DESTINATIONS,
                at % DESTINATIONS,
                at % 9973
            )?;
        }
        let path = folder.path().join("tons.csv");
        std::fs::write(&path, text)?;
        let parse = best_of_three(|| {
            assert_eq!(
                csv::Reader::from_path(&path).unwrap().records().count(),
                order.len()
            )
        });
        let load = best_of_three(|| {
            assert_eq!(
                flows::Data::read(folder.path()).unwrap().tons.len(),
                order.len()
            )
        });
        println!(
            "{} {name} rows: {load:.2} s, {:.1}x the bare parse",
            order.len(),
            load / parse
        );
        fastrand::Rng::with_seed(1).shuffle(&mut order);
    }
    Ok(())
}
