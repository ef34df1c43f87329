//! From a path to text, and from a fault in the text to an error.

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use flate2::bufread::MultiGzDecoder;

use crate::error::io_error;
use crate::problem::{INFINITE, as_bound};
use crate::{Error, Result};

/// What is wrong with a line.
#[derive(Debug)]
pub(super) struct LineError {
    pub line: usize,
    pub cause: String,
}

impl LineError {
    pub(super) fn in_file(self, path: &Path) -> Error {
        Error::Format {
            path: path.to_owned(),
            line: Some(self.line.max(1)),
            cause: self.cause,
        }
    }
}

/// The unpacked and decoded text of a file, with every kind of line end made to hold `\n`.
pub(super) fn read_text(path: &Path, limit: u64) -> Result<String> {
    let refuse = |cause: String| Error::Format {
        path: path.to_owned(),
        line: None,
        cause,
    };
    let too_large = || {
        refuse(format!(
            "the file holds more than the size limit of {limit} bytes; `Problem::read_with_limit` takes a larger one"
        ))
    };
    let file = File::open(path).map_err(io_error(path))?;
    if file.metadata().map_err(io_error(path))?.len() > limit {
        return Err(too_large());
    }
    let mut bytes = read_within(file, limit)
        .map_err(io_error(path))?
        .ok_or_else(too_large)?;
    if bytes.starts_with(&[0x1f, 0x8b]) {
        bytes = unpack(&bytes, limit)
            .map_err(|error| match error.kind() {
                io::ErrorKind::OutOfMemory => io_error(path)(error),
                _ => refuse(format!("the gzip data are damaged or cut short ({error})")),
            })?
            .ok_or_else(too_large)?;
    }
    // Only names and comments lie outside ASCII, so a wrong guess at a code page changes no number.
    crate::text::decode(bytes).ok_or_else(|| {
        refuse("this is not plain text or gzip; unpack it, or save it as UTF-8".into())
    })
}

fn read_within(source: impl Read, limit: u64) -> io::Result<Option<Vec<u8>>> {
    let mut bytes = Vec::new();
    source
        .take(limit.saturating_add(1))
        .read_to_end(&mut bytes)?;
    Ok((bytes.len() as u64 <= limit).then_some(bytes))
}

fn unpack(packed: &[u8], limit: u64) -> io::Result<Option<Vec<u8>>> {
    // Model files pack about tenfold. What packs far better is measured before memory is taken.
    let plausible = (packed.len() as u64 * 64).min(limit);
    if let Some(bytes) = read_within(MultiGzDecoder::new(packed), plausible)? {
        return Ok(Some(bytes));
    }
    let mut whole = MultiGzDecoder::new(packed).take(limit.saturating_add(1));
    if io::copy(&mut whole, &mut io::sink())? > limit {
        return Ok(None);
    }
    read_within(MultiGzDecoder::new(packed), limit)
}

/// A piece of the file for a message: quoted, printable and short.
pub(super) fn quoted(text: &str) -> String {
    const LONGEST: usize = 60;
    let shown: String = text
        .chars()
        .take(LONGEST)
        .map(|c| if c.is_control() { '?' } else { c })
        .collect();
    let cut = text.chars().nth(LONGEST).map_or("", |_| "…");
    format!("`{shown}{cut}`")
}

fn number(text: &str) -> Result<f64, String> {
    text.parse::<f64>()
        // Fortran writes 1D3 for 1E3.
        .or_else(|_| text.replace(['d', 'D'], "e").parse())
        .ok()
        .filter(|value| !value.is_nan())
        .ok_or_else(|| format!("expected a number, found {}", quoted(text)))
}

pub(super) fn coefficient(text: &str) -> Result<f64, String> {
    Some(number(text)?)
        .filter(|value| value.is_finite())
        .ok_or_else(|| format!("a coefficient must be finite, and {} is not", quoted(text)))
}

pub(super) fn bound(text: &str) -> Result<f64, String> {
    number(text).map(as_bound)
}

/// The range of a row. Two finite bounds can be up to twice [`INFINITE`] apart.
pub(super) fn width(text: &str) -> Result<f64, String> {
    let width = number(text)?;
    Ok(if width.abs() > INFINITE {
        2.0 * as_bound(width / 2.0)
    } else {
        as_bound(width)
    })
}
