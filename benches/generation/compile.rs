//! The clean build time and size of a small program, and what a large model adds.

use std::fmt::Write;
use std::path::Path;
use std::process::Command;
use std::{fs, time::Instant};

fn equations(count: usize) -> String {
    let mut model = String::from(
        "set i; set j; set t; var x(i, j, t) >= 0; var y(i, t) >= 0;\nminimize total.. sum((i, t), y(i, t));\n",
    );
    for n in 0..count {
        let default = if n % 2 == 0 { "default 0" } else { "" };
        let _ = writeln!(
            model,
            "param p{n}(i, j) {default};\ne{n}(i, t).. sum(j, p{n}(i, j) * x(i, j, t)) + {n}.5 * y(i, t - 1) <= y(i, t) + {n};"
        );
    }
    model
}

fn table(side: usize) -> String {
    let numbers = |row: usize| {
        (0..side)
            .map(|column| format!("{}.25 ", row * column % 89))
            .collect::<String>()
    };
    let heading: String = (1..=side).map(|column| format!("{column} ")).collect();
    let rows: String = (1..=side)
        .map(|row| format!("{row}: {};\n", numbers(row)))
        .collect();
    format!(
        "set i = 1..={side}; set j = 1..={side}; param a(i, j) = table {{ {heading};\n{rows} }};\nvar x(j) >= 0; e(i).. sum(j, a(i, j) * x(j)) <= 1;"
    )
}

/// The seconds that cargo takes over a program with this model, compiled afresh.
fn seconds(project: &Path, statements: &str, arguments: &[&str]) -> f64 {
    let program = format!(
        "amp_core::model! {{ mod m;\n{statements}\n}}\nfn main() {{ let _ = m::Data::new(Default::default()).and_then(|data| data.solve()); }}"
    );
    fs::write(project.join("src/main.rs"), program).expect("the project can be written");
    let started = Instant::now();
    let output = Command::new(env!("CARGO"))
        .args(arguments)
        .env("CARGO_INCREMENTAL", "0")
        .env_remove("CARGO_TARGET_DIR")
        .current_dir(project)
        .output()
        .expect("cargo runs");
    assert!(
        output.status.success(),
        "{}",
        String::from_utf8_lossy(&output.stderr)
    );
    started.elapsed().as_secs_f64()
}

pub fn compare() {
    let (root, project) = (
        Path::new(env!("CARGO_MANIFEST_DIR")),
        Path::new(env!("CARGO_TARGET_TMPDIR")).join("compile-time"),
    );
    let manifest = format!(
        "[package]\nname = \"user\"\nedition = \"2024\"\n[workspace]\n[dependencies]\namp-core = {{ path = {:?} }}\n",
        root.join("amp-core")
    );
    fs::create_dir_all(project.join("src"))
        .and_then(|()| fs::write(project.join("Cargo.toml"), manifest))
        .and_then(|()| fs::copy(root.join("Cargo.lock"), project.join("Cargo.lock")))
        .expect("the project can be written");
    for arguments in [&["check"][..], &["build"], &["build", "--release"]] {
        let _ = fs::remove_dir_all(project.join("target"));
        let clean = seconds(&project, &equations(1), arguments);
        println!("cargo {}: {clean:.0} s from clean", arguments.join(" "));
        if let Ok(program) = fs::metadata(project.join("target/release/user")) {
            println!("the program has {:.1} MB", program.len() as f64 / 1e6);
        }
        let best = |statements: &str| {
            (0..2)
                .map(|_| seconds(&project, statements, arguments))
                .fold(f64::INFINITY, f64::min)
        };
        let base = best(&equations(1));
        let (model, table) = (best(&equations(200)) - base, best(&table(100)) - base);
        println!(
            "cargo {}: 200 equations and parameters add {model:.2} s, a table of 10,000 numbers {table:.2} s",
            arguments.join(" ")
        );
    }
}
