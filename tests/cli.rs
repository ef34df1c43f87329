//! The `tool` example, run as its users would.
#![cfg(feature = "cli")]

use std::fs;
use std::path::Path;
use std::process::Command;

/// The exit code, and all that was printed. The program is the one that `cargo test` builds beside this test.
fn run(folder: &Path, arguments: &str) -> (i32, String) {
    let program = std::env::current_exe()
        .unwrap()
        .parent()
        .unwrap()
        .with_file_name("examples")
        .join("tool");
    let output = Command::new(program)
        .args(arguments.split_whitespace())
        .current_dir(folder)
        .output()
        .expect("the examples are built");
    (
        output.status.code().unwrap(),
        String::from_utf8([output.stdout, output.stderr].concat()).unwrap(),
    )
}

#[test]
fn each_outcome_has_its_exit_code_and_words() {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("stock.csv"), "wood,lots").unwrap();
    for (arguments, code, words) in [
        ("", 0, "total = 1400"),
        ("--help", 0, "Margin on each piece."),
        (
            "--set margin(table)=90 --method primal --time-limit 5",
            0,
            "total = 2250",
        ),
        ("--threads 1", 0, "total = 1400"),
        ("--threads 0", 2, "from 1 to 1024"),
        ("--check", 0, "The data are complete"),
        ("--set margn=1", 2, "margin(product)"),
        ("--sweep promised=1:2", 2, "not a number"),
        ("--set margin(tabel)=1", 3, "did you mean `table`"),
        ("--data .", 3, "`lots` is not a number"),
        ("--set promised=100 --out why.html", 4, "orders"),
        (
            "--set stock(wood)=inf --set stock(labour)=inf",
            5,
            "unbounded",
        ),
        (
            "--set promised=30 --iteration-limit 0",
            6,
            "iteration limit",
        ),
    ] {
        let (found, printed) = run(folder.path(), arguments);
        assert!(
            found == code && printed.contains(words),
            "{arguments}: {found}\n{printed}"
        );
    }
    assert!(
        fs::read_to_string(folder.path().join("why.html"))
            .unwrap()
            .contains("infeasible")
    );
}

#[test]
fn files_go_out_and_come_back() {
    let folder = tempfile::tempdir().unwrap();
    assert_eq!(
        run(folder.path(), "--set margin(table)=90 --template data").0,
        0
    );
    let (_, report) = run(folder.path(), "--data data --check");
    assert!(
        report.contains("product.csv") && report.contains("values in column 2 (`margin`)"),
        "{report}"
    );
    assert_eq!(run(folder.path(), "--data data --export plan.lp").0, 0);
    assert_eq!(
        amp_core::Problem::read(folder.path().join("plan.lp"))
            .unwrap()
            .solve()
            .unwrap()
            .objective(),
        2250.0
    );
    assert_eq!(
        run(folder.path(), "--data data --quiet --out results"),
        (0, String::new())
    );
    assert!(
        fs::read_to_string(folder.path().join("results/make.csv"))
            .unwrap()
            .contains("table,25,0")
    );
}

#[test]
fn shards_merge_into_the_table_of_one_run() {
    let folder = tempfile::tempdir().unwrap();
    let sweep = "--sweep margin(table)=30:90:20 --sweep promised=0,70 --show make";
    let whole = run(folder.path(), &format!("{sweep} --out whole.csv"));
    for part in 1..=3 {
        run(
            folder.path(),
            &format!("{sweep} --shard {part}/3 --out {part}.json"),
        );
    }
    assert_eq!(
        run(
            folder.path(),
            "--merge 2.json 1.json 3.json --out merged.csv"
        ),
        whole
    );
    let table = fs::read_to_string(folder.path().join("whole.csv")).unwrap();
    assert!(
        table.contains("objective,1200,,1400,,1800,,2250,"),
        "{table}"
    );
    assert_eq!(
        fs::read_to_string(folder.path().join("merged.csv")).unwrap(),
        table
    );
}
