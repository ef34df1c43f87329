//! Other solvers reach our optimum from our files, and we reach it from theirs.

use std::io::Write;
use std::path::Path;
use std::process::Command;

use amp_core::formats::Format;
use amp_core::{Problem, Sense};

use crate::awkward;

#[track_caller]
fn assert_optimum(found: f64, problem: &Problem) {
    let expected = problem.solve().unwrap().objective();
    assert!(
        (found - expected).abs() < 1e-6,
        "{found} in place of {expected}"
    );
}

fn optimum(path: &Path) -> f64 {
    Problem::read(path).unwrap().solve().unwrap().objective()
}

fn without_rows() -> Problem {
    let mut builder = Problem::builder(Sense::Minimize);
    builder.column("x", 2.0, 3.0..);
    builder.build().unwrap()
}

#[test]
fn glpsol_agrees() {
    if Command::new("glpsol").arg("--version").output().is_err() {
        assert!(
            std::env::var_os("CI").is_none(),
            "CI must install glpk-utils"
        );
        // Written past the harness, which hides what a passing test prints.
        return writeln!(
            std::io::stderr(),
            "SKIPPED glpsol_agrees: glpsol is not installed"
        )
        .unwrap();
    }
    let folder = tempfile::tempdir().unwrap();
    // GLPK knows no OBJSENSE, so a maximum reaches it only through an LP file.
    for (problem, format, flag) in [
        (awkward(Sense::Minimize), Format::FreeMps, "--freemps"),
        (awkward(Sense::Minimize), Format::FixedMps, "--mps"),
        (awkward(Sense::Maximize), Format::Lp, "--lp"),
        (without_rows(), Format::FreeMps, "--freemps"),
        (without_rows(), Format::Lp, "--lp"),
    ] {
        problem
            .write_as(folder.path().join("ours"), format)
            .unwrap();
        let copies = [
            "--wlp",
            "theirs.lp",
            "--wfreemps",
            "free.mps",
            "--wmps",
            "fixed.mps",
        ];
        let mut glpsol = Command::new("glpsol");
        let run = glpsol
            .current_dir(&folder)
            .args([flag, "ours", "-w", "solution"])
            .args(copies)
            .output()
            .unwrap();
        assert!(
            run.status.success(),
            "{}",
            String::from_utf8_lossy(&run.stdout)
        );
        let solution = std::fs::read_to_string(folder.path().join("solution")).unwrap();
        let summary = solution
            .lines()
            .find(|line| line.starts_with("s "))
            .unwrap();
        assert_optimum(
            summary.rsplit(' ').next().unwrap().parse().unwrap(),
            &problem,
        );
        let readable = if problem.sense() == Sense::Minimize {
            3
        } else {
            1
        };
        // Without rows GLPK writes a comment in place of an LP file.
        for copy in copies
            .chunks(2)
            .take(readable)
            .skip(usize::from(problem.rows() == 0))
        {
            assert_optimum(optimum(&folder.path().join(copy[1])), &problem);
        }
    }
}

#[cfg(feature = "highs")]
#[test]
fn highs_agrees() {
    let mut quadratic = Problem::builder(Sense::Maximize);
    let (x, y) = (
        quadratic.column("x", 4.0, 0.0..),
        quadratic.column("y", 5.0, 0.0..),
    );
    quadratic
        .product(x, x, -1.0)
        .product(x, y, -1.0)
        .product(y, y, -2.0);
    quadratic.row("cap", 1.0..=2.0, [(x, 1.0), (y, 1.0)]);
    let folder = tempfile::tempdir().unwrap();
    let c_path = |name| std::ffi::CString::new(folder.path().join(name).to_str().unwrap()).unwrap();
    for problem in [
        awkward(Sense::Minimize),
        awkward(Sense::Maximize),
        without_rows(),
        quadratic.build().unwrap(),
    ] {
        for (format, ours, theirs) in [
            (Format::FreeMps, "ours.mps", "theirs.mps"),
            (Format::FixedMps, "ours.mps", "theirs.lp"),
            (Format::Lp, "ours.lp", "theirs.mps"),
        ] {
            problem.write_as(folder.path().join(ours), format).unwrap();
            // SAFETY: the instance is used only between its creation and its end, and the
            // strings end in a zero.
            let objective = unsafe {
                let highs = Highs_create();
                Highs_setBoolOptionValue(highs, c"output_flag".as_ptr(), 0);
                assert_ne!(Highs_readModel(highs, c_path(ours).as_ptr()), -1);
                Highs_writeModel(highs, c_path(theirs).as_ptr());
                Highs_run(highs);
                let objective = Highs_getObjectiveValue(highs);
                Highs_destroy(highs);
                objective
            };
            assert_optimum(objective, &problem);
            assert_optimum(optimum(&folder.path().join(theirs)), &problem);
        }
    }
}

// amp-core links HiGHS, but has no use for its file functions.
#[cfg(feature = "highs")]
unsafe extern "C" {
    fn Highs_create() -> *mut libc::c_void;
    fn Highs_destroy(highs: *mut libc::c_void);
    fn Highs_setBoolOptionValue(
        highs: *mut libc::c_void,
        name: *const libc::c_char,
        value: i32,
    ) -> i32;
    fn Highs_readModel(highs: *mut libc::c_void, path: *const libc::c_char) -> i32;
    fn Highs_writeModel(highs: *mut libc::c_void, path: *const libc::c_char) -> i32;
    fn Highs_run(highs: *mut libc::c_void) -> i32;
    fn Highs_getObjectiveValue(highs: *const libc::c_void) -> f64;
}
