//! Every stated limit, tried in a process with little memory. What is too large gives an error.
#![cfg(target_os = "linux")]

use std::fs::File;
use std::io::Write;
use std::path::Path;
use std::process::Command;

use amp_core::study::Scenarios;
use amp_core::{Problem, Result, model};
use flate2::Compression;
use flate2::write::GzEncoder;

const CAP: u64 = 128 << 20;
const MEBIBYTE: usize = 1 << 20;

/// Declares tests that each run again in a process of their own, under the cap.
macro_rules! capped {
    ($(fn $name:ident() $body:block)*) => {$(
        #[test]
        fn $name() -> Result<()> {
            if enter_cap(stringify!($name)) {
                $body
            }
            Ok(())
        }
    )*};
}

fn enter_cap(test: &str) -> bool {
    if std::env::var_os("AMP_TEST_CAPPED").is_some() {
        let limit = libc::rlimit {
            rlim_cur: CAP,
            rlim_max: CAP,
        };
        // SAFETY: the call only reads `limit`.
        assert_eq!(unsafe { libc::setrlimit(libc::RLIMIT_DATA, &limit) }, 0);
        keep_two_cores();
        return true;
    }
    let output = Command::new(std::env::current_exe().unwrap())
        .args([test, "--exact", "--nocapture"])
        .env("AMP_TEST_CAPPED", "1")
        .output()
        .unwrap();
    assert!(
        String::from_utf8_lossy(&output.stdout).contains("1 passed"),
        "{}",
        String::from_utf8_lossy(&output.stderr)
    );
    false
}

/// The stack of each thread counts against the cap.
fn keep_two_cores() {
    let size = size_of::<libc::cpu_set_t>();
    // SAFETY: a set of processors is plain bits, and each call stays within its size.
    unsafe {
        let mut cores = std::mem::zeroed();
        assert_eq!(libc::sched_getaffinity(0, size, &mut cores), 0);
        let allowed = Vec::from_iter((0..8 * size).filter(|&core| libc::CPU_ISSET(core, &cores)));
        (allowed.iter().skip(2)).for_each(|&core| libc::CPU_CLR(core, &mut cores));
        assert_eq!(libc::sched_setaffinity(0, size, &cores), 0);
    }
}

#[track_caller]
fn assert_refused<T>(result: Result<T>, words: &str) {
    let error = result.err().expect("it is refused").to_string();
    assert!(error.contains(words), "{error}");
}

model! {
    mod widest;
    set i = 1..=2147483647;
    param p(i) default 0;
    var x(i)$p(i) >= 0, <= 1;
    maximize total.. sum(i, p(i) * x(i));
}

model! {
    mod twelve;
    set i = 1..=1000;
    alias i: a, b, c, d, e, f, g, h, j, k, l;
    param p(a, b, c, d, e, f, g, h, i, j, k, l) default 0;
    var x >= 0, <= 1;
    maximize total.. sum((a, b, c, d, e, f, g, h, i, j, k, l), p(a, b, c, d, e, f, g, h, i, j, k, l) * x);
}

model! {
    mod long_key;
    set i = 1..=2000000000;
    #[allow(unused)]
    param p(i, i, i, i, i) default 0;
}

/// A model over two open sets, and a function that builds it with this many members in each.
macro_rules! square {
    ($($name:ident { $($statements:tt)* })*) => {$(
        model! { #[allow(unused, ignored_index)] mod $name; set i; set j; $($statements)* }

        fn $name(size: u32) -> Result<$name::Instance> {
            $name::Data::new($name::Sets { i: (0..size).into(), j: (0..size).into() })?.build()
        }
    )*};
}

square! {
    columns { var x(i, j) >= 0; }
    bounds { var x(i, j) >= ord(i) + ord(j); }
    integers { var x(i, j) binary; }
    assigned { var x(i, j); x.lo(i, j) = ord(j); }
    costs { var x(i, j) >= 0; minimize total.. sum((i, j), ord(j) * x(i, j)); }
    rows { var x; limit(i, j).. x <= ord(j); }
    nonzeros { var x(j); limit(i).. sum(j, x(j)) <= 1; }
    tested_nonzeros { var x(j); limit(i).. sum(j$(sqr(ord(i) - ord(j)) > 1), x(j)) <= 1; }
    tested_domain { var x(i, j)$(sqr(ord(i) - ord(j)) > 1); }
    computed { param p(i, j) = ord(i) * ord(j); }
    checked { check positive(i, j).. ord(i) * ord(j) > 0; }
    reported { var x >= 0; report r(i, j) = x.l + ord(j); }
    fine_grid { var x; minimize total.. sqr(x); grid x = even(0, 1, card(i) * card(j)); }
    mesh { var x; var y; minimize total.. sqr(x + y) + x * y; grid x = even(0, 1, card(i)); grid y = even(0, 1, card(j)); }
}

fn gzip(path: &Path, line: &[u8], mebibytes: usize) {
    let mut packer = GzEncoder::new(Vec::new(), Compression::fast());
    packer
        .write_all(&line.repeat(MEBIBYTE / line.len()))
        .unwrap();
    std::fs::write(path, packer.finish().unwrap().repeat(mebibytes)).unwrap();
}

capped! {
    fn the_widest_set_and_key_cost_only_their_entries() {
        let mut data = widest::Data::default();
        data.p.set(i32::MAX, 3.0)?;
        assert_eq!(data.solve()?.objective(), 3.0);
        data.p.fill(|_| 1.0);
        assert_refused(data.build(), "too large");

        let mut data = twelve::Data::default();
        data.p.set((1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 1000), 5.0)?;
        assert_eq!(data.solve()?.objective(), 5.0);
        assert_refused(long_key::Data::default().p.set((1, 1, 1, 1, 1), 1.0), "128");
    }

    fn more_entries_than_can_be_indexed() {
        assert_refused(columns(50_000), "`x` is too large");
        assert_refused(rows(50_000), "`limit` is too large");
        assert_refused(nonzeros(50_000), "`limit` is too large");
        assert_refused(computed(50_000), "`p` is too large");
        assert_refused(tested_domain(100_000), "`x` is too large");
    }

    fn more_columns_than_fit() { assert_refused(columns(9000).and_then(|built| built.solve()), "too large"); }
    fn more_bounds_than_fit() { assert_refused(bounds(9000), "`x` is too large"); }
    fn more_integers_than_fit() { assert_refused(integers(9000), "`x` is too large"); }
    fn more_assignments_than_fit() { assert_refused(assigned(9000), "`x` is too large"); }
    fn more_costs_than_fit() { assert_refused(costs(9000), "too large"); }
    fn more_rows_than_fit() { assert_refused(rows(9000), "`limit` is too large"); }
    fn more_nonzeros_than_fit() { assert_refused(nonzeros(9000), "`limit` is too large"); }
    fn more_tested_nonzeros_than_fit() { assert_refused(tested_nonzeros(9000), "`limit` is too large"); }
    fn more_keys_than_fit() { assert_refused(tested_domain(9000), "`x` is too large"); }
    fn more_values_than_fit() { assert_refused(computed(9000), "`p` is too large"); }
    fn more_checks_than_fit() { assert_refused(checked(9000), "`positive` is too large"); }
    fn more_results_than_fit() { assert_refused(reported(9000)?.solve(), "`r` is too large"); }

    fn too_many_grid_points() {
        assert_refused(fine_grid(1001), "million");
        assert_refused(mesh(1415), "2000000");
    }

    fn too_many_scenarios() {
        let data = widest::Data::default();
        let values = || (0..1001).map(f64::from);
        let grid = Scenarios::new(&data).vary("a", values(), |_, _| Ok(())).vary("b", values(), |_, _| Ok(()));
        assert_refused(grid.run(), "1000000");
        let endless = Scenarios::new(&data).vary("a", std::iter::repeat(1.0), |_, _| Ok(()));
        assert_refused(endless.run(), "1000000");
    }

    fn problem_files_that_are_too_large() {
        let folder = tempfile::tempdir().unwrap();
        let (plain, packed) = (folder.path().join("a.mps"), folder.path().join("a.lp.gz"));
        File::create(&plain).unwrap().set_len((512 << 20) + 1).unwrap();
        assert_refused(Problem::read(&plain), "limit");
        File::create(&plain).unwrap().set_len(512 << 20).unwrap();
        assert_refused(Problem::read(&plain), "memory");
        gzip(&packed, b"\n", 513);
        assert_refused(Problem::read(&packed), "memory");
        assert_refused(Problem::read_with_limit(&packed, 1 << 20), "limit");
    }

    fn data_files_that_are_too_large() {
        let folder = tempfile::tempdir().unwrap();
        for (name, path) in [("data.json", "data.json"), ("p.csv", "")] {
            let (file, path) = (File::create(folder.path().join(name)).unwrap(), folder.path().join(path));
            file.set_len((1 << 30) + 1).unwrap();
            assert_refused(widest::Data::read(&path), "1 GiB");
            file.set_len(1 << 30).unwrap();
            assert_refused(widest::Data::read(&path), "memory");
        }
        assert_refused(widest::Data::default().p.read(std::io::repeat(b'1')), "memory");
    }

    fn more_cells_than_fit() {
        let cells = b"1,1\n".repeat(4 * MEBIBYTE);
        assert_refused(widest::Data::default().p.read(&cells[..]), "memory");
    }

    fn large_displays_are_refused_or_cut() {
        let solution = nonzeros(300)?.solve()?;
        assert_refused(solution.tableau()?.full(), "20000");
        let solution = reported(400)?.solve()?;
        assert!(solution.to_string().lines().count() < 100);
        let folder = tempfile::tempdir().unwrap();
        let page = folder.path().join("page.html");
        solution.write(&page)?;
        let rows = std::fs::read_to_string(page).unwrap().matches("<tr").count();
        assert!(rows < 101_000, "{rows}");
    }
}
