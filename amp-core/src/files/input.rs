//! Opening a data file and decoding its text, within the limit on size.

use std::fs::File;
use std::io::Read;
use std::path::Path;

use crate::error::io_error;
use crate::{Error, Result};

/// The most bytes in one file, or in a workbook unpacked.
pub(super) const MOST_BYTES: u64 = 1 << 30;

pub(super) fn open(path: &Path) -> Result<File> {
    let file = File::open(path).map_err(io_error(path))?;
    if file.metadata().map_err(io_error(path))?.len() > MOST_BYTES {
        return Err(too_large(path));
    }
    Ok(file)
}

pub(super) fn too_large(path: &Path) -> Error {
    Error::Format {
        path: path.to_owned(),
        line: None,
        cause:
            "it holds over 1 GiB, the limit for a data file. Give such data through `set` or `fill`"
                .into(),
    }
}

pub(super) fn text_of(path: &Path) -> Result<String> {
    decode(open(path)?, path)
}

/// The text, with `\n` for every kind of line end.
pub(super) fn decode(reader: impl Read, path: &Path) -> Result<String> {
    let mut bytes = Vec::new();
    reader
        .take(MOST_BYTES + 1)
        .read_to_end(&mut bytes)
        .map_err(io_error(path))?;
    if bytes.len() as u64 > MOST_BYTES {
        return Err(too_large(path));
    }
    crate::text::decode_cleanly(bytes).map_err(|line| Error::Format {
        path: path.to_owned(),
        line: Some(line),
        cause: "it is not text in one encoding of UTF-8, UTF-16 and Windows-1252. Save it in UTF-8"
            .into(),
    })
}
