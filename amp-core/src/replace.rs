//! Writing a file so that a reader, or a crash, never meets half of it.

use std::fs::{self, File};
use std::io::{self, BufWriter, Write};
use std::path::Path;
use std::sync::atomic::{AtomicU64, Ordering};

use crate::Result;
use crate::error::io_error;

/// Writes beside the file, and takes its name only once all is written.
pub(crate) fn replace_file(
    path: &Path,
    write: impl FnOnce(&mut BufWriter<File>) -> io::Result<()>,
) -> Result<()> {
    static SERIAL: AtomicU64 = AtomicU64::new(0);
    // A link stays a link to the new contents.
    let target = fs::canonicalize(path).unwrap_or_else(|_| path.to_owned());
    let draft = target.with_file_name(format!(
        ".amp-{}-{}.tmp",
        std::process::id(),
        SERIAL.fetch_add(1, Ordering::Relaxed)
    ));
    let replace = || {
        let mut file = BufWriter::new(File::create_new(&draft)?);
        if let Ok(old) = fs::metadata(&target)
            && old.is_file()
        {
            fs::set_permissions(&draft, old.permissions())?;
        }
        write(&mut file)?;
        file.flush()?;
        drop(file);
        fs::rename(&draft, &target)
    };
    replace().map_err(|source| {
        let _ = fs::remove_file(&draft);
        io_error(path)(source)
    })
}
