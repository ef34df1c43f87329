//! Opens files that the release, commit 05e5e08, wrote. Users hold such files, so those in `files`
//! are never written again: a test that fails here calls for a change to the reader.

mod data;
mod model;
mod results;

use std::path::{Path, PathBuf};

fn file(name: &str) -> PathBuf {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/release/files");
    folder.join(name)
}
