//! Tables as planners keep them: each is read rightly, or refused with its cause.

use std::fs;
use std::path::Path;

use crate::cases::{check, read};

/// The cases of a file in `data`. Each is `== name model`, its files as `-- name` and their lines, and
/// `=> ` with what `check` expects. A case without files is the file or folder of that name.
fn run(list: &str) {
    let data = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/files/data");
    let (text, mut failures) = (fs::read_to_string(data.join(list)).unwrap(), Vec::new());
    let cases = Vec::from_iter(text.split("\n== ").skip(1));
    assert!(cases.len() > 5);
    for case in cases {
        let (files, expected) = case.split_once("\n=> ").unwrap();
        let (mut files, folder) = (files.split("\n-- "), tempfile::tempdir().unwrap());
        let (name, model) = files.next().unwrap().rsplit_once(' ').unwrap();
        let mut path = data.join(name);
        for (file, lines) in files.map(|file| file.split_once('\n').unwrap()) {
            fs::write(folder.path().join(file), lines).unwrap();
            path = folder
                .path()
                .join(if file.starts_with("only") { file } else { "" });
        }
        if let Err(found) = check(read(model, &path), expected.trim()) {
            failures.push(format!("{name}: {found}"));
        }
    }
    assert!(failures.is_empty(), "{}", failures.join("\n\n"));
}

#[test]
fn csv_files_are_read_or_refused() {
    run("csv.txt");
}

#[test]
fn json_files_are_read_or_refused() {
    run("json.txt");
}

#[cfg(feature = "xlsx")]
#[test]
fn workbooks_are_read_or_refused() {
    run("workbooks.txt");
}

#[test]
fn text_in_no_one_encoding_is_refused_at_its_line() {
    for label in [
        &b"caf\xe9"[..],
        b"M\x81nchen",
        b"\xf7\xe0\xe9\xed\xe8\xea",
        b"K\x94ln",
    ] {
        let (folder, first) = (
            tempfile::tempdir().unwrap(),
            if label.starts_with(b"caf") {
                "thé"
            } else {
                "tea"
            },
        );
        let bytes = [
            format!("product,price\n{first},1\n").as_bytes(),
            label,
            b",2\n",
        ]
        .concat();
        fs::write(folder.path().join("price.csv"), bytes).unwrap();
        check(read("plan", folder.path()), "! price.csv & line 3 & UTF-8").unwrap();
    }
}
