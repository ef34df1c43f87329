//! Files that must be refused, with the line and the cause.

use std::io::Write;

use amp_core::{Error, Problem};
use flate2::write::GzEncoder;

use crate::read;
use crate::reading::{LP, MPS};

fn gzip(bytes: &[u8]) -> Vec<u8> {
    let mut packer = GzEncoder::new(Vec::new(), flate2::Compression::default());
    packer.write_all(bytes).unwrap();
    packer.finish().unwrap()
}

#[test]
fn faults_have_their_line_and_cause() {
    let mps = [
        (" L most", " X most", 8, "row type"),
        (" G least", " G most", 9, "`most` is given twice"),
        (" a note 9", " a nose 9", 14, "`nose` is not declared"),
        (" a note 9", " a most 9", 14, "given twice"),
        (" e gain -1", " a most 9", 20, "given twice"),
        (" c above 1", " c above 1,5", 17, "expected a number"),
        (" c above 1", " c above nan", 17, "expected a number"),
        (" c above 1", " c above 1e999", 17, "must be finite"),
        (" c above 1", " c above", 17, "expected a column"),
        ("RANGES", "RANGE", 31, "not a section"),
        (" LO bnd c 2", " LO bnd z 2", 36, "`z` is not declared"),
        (" LO bnd c 2", " LO bnd c", 36, "needs a number"),
        (" LO bnd c 2", " LO bnd c inf", 36, "no number lies between"),
        ("QUADOBJ", "SOS", 46, "not supported"),
        ("ENDATA\nanything may follow\n", "", 48, "cut short"),
    ];
    let lp = [
        ("MAXIMIZE", "MAXIMIZ", 2, "`Minimize` or `Maximize`"),
        ("]/2", "]", 3, "/ 2"),
        ("a + a", "a a a", 5, "end of the row"),
        ("a + a", "a + 1,5 a", 5, "expected a number"),
        ("a + a", "a + − a", 5, "no meaning"),
        ("a + a", "[ a^2 ]", 5, "quadratic rows"),
        ("<= 0.3", "<= 3 b", 5, "one number"),
        ("<= 0.3", ">= 0.3", 5, "both relations"),
        (" end:", " most:", 9, "given twice"),
        ("c >= 2", "c >= two", 12, "expected a number"),
        ("End\n", "", 21, "cut short"),
    ];
    for (name, text, cases) in [("a.mps", MPS, &mps[..]), ("a.lp", LP, &lp[..])] {
        for &(good, bad, at, words) in cases {
            let error = read(name, text.replacen(good, bad, 1)).unwrap_err();
            let fits = matches!(&error, Error::Format { line, cause, .. } if *line == Some(at) && cause.contains(words));
            assert!(fits, "{bad}: {error}");
        }
    }
}

#[test]
fn the_size_limit_holds_before_and_after_unpacking() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("a.mps");
    let refused =
        |result: Result<Problem, Error>| result.unwrap_err().to_string().contains("size limit");
    std::fs::File::create(&path)
        .unwrap()
        .set_len((512 << 20) + 1)
        .unwrap();
    assert!(refused(Problem::read(&path)));
    let padded = MPS.to_owned() + &" ".repeat(1 << 20);
    std::fs::write(&path, gzip(padded.as_bytes())).unwrap();
    assert!(refused(Problem::read_with_limit(
        &path,
        padded.len() as u64 - 1
    )));
    assert_eq!(
        Problem::read_with_limit(&path, padded.len() as u64)
            .unwrap()
            .rows(),
        4
    );
}

#[test]
fn a_damaged_gzip_is_named() {
    let packed = gzip(MPS.as_bytes());
    let error = read("a.mps.gz", &packed[..packed.len() - 3]).unwrap_err();
    assert!(error.to_string().contains("gzip"), "{error}");
}

#[test]
fn mutated_files_never_panic() {
    const PIECES: [&str; 16] = [
        "\n",
        " ",
        "-",
        "é",
        "1e999",
        "1e308",
        "-1e30",
        "nan",
        "[",
        "]",
        ":",
        "$",
        "~one",
        " ~r_1 ",
        "\nsemi\n a\n",
        "\n SC bnd e 9\n",
    ];
    let folder = tempfile::tempdir().unwrap();
    let mut samples = vec![MPS.into(), LP.into()];
    for format in [
        amp_core::formats::Format::FixedMps,
        amp_core::formats::Format::Lp,
    ] {
        crate::awkward(amp_core::Sense::Minimize)
            .write_as(folder.path().join("sample"), format)
            .unwrap();
        samples.push(std::fs::read(folder.path().join("sample")).unwrap());
    }
    let mut random = fastrand::Rng::with_seed(2);
    let mut accepted = 0;
    for round in 0..6000 {
        let mut bytes: Vec<u8> = samples[round % samples.len()].clone();
        for _ in 0..random.usize(1..4) {
            let (at, from) = (random.usize(..bytes.len()), random.usize(..bytes.len()));
            let piece = match random.u8(..4) {
                0 => vec![random.u8(..)],
                1 => bytes[from..bytes.len().min(from + 20)].to_vec(),
                2 => Vec::new(),
                _ => PIECES[random.usize(..PIECES.len())].into(),
            };
            bytes.splice(at..bytes.len().min(at + random.usize(..6)), piece);
        }
        let path = folder.path().join(round.to_string());
        std::fs::write(&path, bytes).unwrap();
        match Problem::read(&path) {
            Ok(_) => accepted += 1,
            Err(error) => assert!(matches!(error, Error::Format { .. }), "{error}"),
        }
    }
    assert!(
        (100..5000).contains(&accepted),
        "{accepted} files were accepted"
    );
}
