//! Runs every example. Each asserts its own answer, so it is enough that it succeeds.

use std::collections::BTreeMap;
use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::Mutex;
use std::{fs, thread};

const ROOT: &str = env!("CARGO_MANIFEST_DIR");
const FEATURES: [(&str, bool); 4] = [
    ("cli", cfg!(feature = "cli")),
    ("highs", cfg!(feature = "highs")),
    ("nlp", cfg!(feature = "nlp")),
    ("xlsx", cfg!(feature = "xlsx")),
];

/// The argument of `solve_file`.
const SMALL_LP: &str = "\
NAME small
ROWS
 N cost
 G need
COLUMNS
 buy cost 3 need 1
RHS
 rhs need 2
ENDATA
";

#[test]
fn every_example_succeeds() {
    let programs = build();
    assert!(programs.contains_key("transport"), "built {programs:?}");
    for entry in fs::read_dir(Path::new(ROOT).join("examples")).unwrap() {
        let path = entry.unwrap().path();
        let name = path.file_stem().unwrap().to_str().unwrap();
        if path.extension().is_some_and(|end| end == "rs") && !programs.contains_key(name) {
            // Unlike `eprintln!`, this shows when the test passes.
            writeln!(std::io::stderr(), "skipped {name}: its features are off").unwrap();
        }
    }

    let waiting = Mutex::new(programs.iter());
    let work = || {
        let taken = std::iter::from_fn(|| waiting.lock().unwrap().next());
        Vec::from_iter(taken.filter_map(|(name, program)| run(name, program).err()))
    };
    let failures = thread::scope(|scope| {
        let other = scope.spawn(work);
        [work(), other.join().unwrap()].concat()
    });
    assert!(failures.is_empty(), "{}", failures.join("\n"));
}

/// The program of each example whose features are on. `cargo test` has built them already, but
/// `cargo test --test examples` would leave them missing or stale.
fn build() -> BTreeMap<String, PathBuf> {
    let features = FEATURES.iter().filter(|(_, on)| *on);
    let output = Command::new(env!("CARGO"))
        .current_dir(ROOT)
        .args([
            "build",
            "--examples",
            "--message-format=json-render-diagnostics",
        ])
        .args(features.flat_map(|(name, _)| ["--features", name]))
        .args((!cfg!(debug_assertions)).then_some("--release"))
        .output()
        .expect("cargo runs");
    let log = String::from_utf8_lossy(&output.stderr);
    assert!(output.status.success(), "{log}");

    let example = |line: &str| {
        let message: serde_json::Value = serde_json::from_str(line).ok()?;
        let (target, program) = (&message["target"], message["executable"].as_str()?);
        let name = target["name"].as_str()?;
        (target["kind"][0] == "example").then(|| (name.into(), program.into()))
    };
    let messages = String::from_utf8_lossy(&output.stdout);
    messages.lines().filter_map(example).collect()
}

fn run(name: &str, program: &Path) -> Result<(), String> {
    let scratch = tempfile::tempdir().unwrap();
    let mut command = Command::new(program);
    command.current_dir(ROOT).env("TMPDIR", scratch.path());
    if name == "solve_file" {
        let file = scratch.path().join("small.mps");
        fs::write(&file, SMALL_LP).unwrap();
        command.arg(file);
    }
    let output = command.output().expect("the example starts");
    if output.status.success() {
        return Ok(());
    }
    let complaint = String::from_utf8_lossy(&output.stderr);
    Err(format!("{name} ended with {}:\n{complaint}", output.status))
}
