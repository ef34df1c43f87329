//! Problems as MPS, QPS and CPLEX LP files, and saved bases.

mod basis;
mod decimal;
mod lp;
mod mps;
mod names;
mod source;
mod stand_ins;

use std::io::{self, Write};
use std::path::Path;

use flate2::Compression;
use flate2::write::GzEncoder;

use crate::system::replace_file;
use crate::{Error, Problem, Result};

/// The most bytes that [`Problem::read`] accepts, after unpacking: 512 MiB.
const SIZE_LIMIT: u64 = 512 << 20;

/// A file format for [`Problem::write_as`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    /// Free MPS; with a quadratic objective, QPS.
    FreeMps,
    /// Fixed MPS, with names of at most 8 characters. A number that needs more than 12 is an error.
    FixedMps,
    /// Fixed MPS, with numbers rounded to 12 characters.
    FixedMpsRounded,
    /// CPLEX LP.
    Lp,
}

impl Format {
    fn of(path: &Path) -> Option<Format> {
        let name = path.file_name()?.to_string_lossy().to_ascii_lowercase();
        match name
            .strip_suffix(".gz")
            .unwrap_or(&name)
            .rsplit_once('.')?
            .1
        {
            "mps" | "qps" => Some(Format::FreeMps),
            "lp" => Some(Format::Lp),
            _ => None,
        }
    }
}

impl Problem {
    /// Reads an MPS, QPS or CPLEX LP file of at most 512 MiB, plain or gzipped.
    pub fn read(path: impl AsRef<Path>) -> Result<Problem> {
        Problem::read_with_limit(path, SIZE_LIMIT)
    }

    /// Like [`Problem::read`], with another limit on the unpacked size.
    pub fn read_with_limit(path: impl AsRef<Path>, bytes: u64) -> Result<Problem> {
        let path = path.as_ref();
        let text = source::read_text(path, bytes)?;
        let is_lp =
            Format::of(path).map_or_else(|| lp::recognises(&text), |format| format == Format::Lp);
        let builder = if is_lp {
            lp::read(&text)
        } else {
            mps::read(&text)
        };
        builder
            .map_err(|fault| fault.in_file(path))?
            .build()
            .map_err(|error| Error::Format {
                path: path.to_owned(),
                line: None,
                cause: error.to_string(),
            })
    }

    /// Writes free MPS to `.mps` or `.qps`, and CPLEX LP to `.lp`; a further `.gz` packs the file.
    /// An existing file is replaced only once the new one is complete.
    pub fn write(&self, path: impl AsRef<Path>) -> Result<()> {
        let path = path.as_ref();
        let format = Format::of(path).ok_or_else(|| {
            Error::Invalid(format!(
                "{}: the name does not say which format to write; end it in .mps, .qps or .lp, with .gz after that to pack it",
                path.display()
            ))
        })?;
        self.write_as(path, format)
    }

    /// Like [`Problem::write`], in the given format whatever the name.
    pub fn write_as(&self, path: impl AsRef<Path>, format: Format) -> Result<()> {
        let path = path.as_ref();
        if self.expressions.is_some() || !self.cones.is_empty() {
            return Err(Error::Unsupported(format!(
                "{} cannot be written to {}: the format holds linear rows and a linear or quadratic objective, and the model has other nonlinear terms or cones",
                self.name,
                path.display()
            )));
        }
        if format == Format::Lp {
            write_file(path, |out| lp::write(self, out))
        } else {
            let writer = mps::Writer::new(self, format)?;
            write_file(path, |out| writer.write(out))
        }
    }
}

fn write_file(path: &Path, write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<()> {
    replace_file(path, |file| {
        if !path
            .extension()
            .is_some_and(|extension| extension.eq_ignore_ascii_case("gz"))
        {
            return write(file);
        }
        let mut packer = io::BufWriter::new(GzEncoder::new(file, Compression::default()));
        write(&mut packer)?;
        packer.into_inner()?.finish().map(drop)
    })
}
