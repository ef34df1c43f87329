//! Atomic writing: neither a reader nor a crash meets half a file.

use std::fs::{self, File, Permissions};
use std::io::{self, BufWriter, ErrorKind, Write};
use std::path::{Path, PathBuf};

use crate::Result;
use crate::error::io_error;

/// Writes a temporary file beside the target, and renames it once all of it is on the disk. A link
/// stays a link to the new contents. A pipe or device cannot be replaced, so it is written to directly.
pub(crate) fn replace_file(
    path: &Path,
    write: impl FnOnce(&mut BufWriter<&File>) -> io::Result<()>,
) -> Result<()> {
    replace(path, write, sync).map_err(io_error(path))
}

fn replace(
    path: &Path,
    write: impl FnOnce(&mut BufWriter<&File>) -> io::Result<()>,
    mut sync: impl FnMut(&File) -> io::Result<()>,
) -> io::Result<()> {
    let fill = |file: &File| {
        let mut buffered = BufWriter::new(file);
        write(&mut buffered)?;
        buffered.flush()
    };
    let (target, permissions) = match fs::metadata(path) {
        Ok(old) if old.is_file() => (fs::canonicalize(path)?, Some(old.permissions())),
        Ok(_) => return fill(&File::options().write(true).open(path)?),
        Err(error) if error.kind() == ErrorKind::NotFound => (end_of_links(path)?, None),
        Err(error) => return Err(error),
    };
    let folder = target.parent().unwrap_or(&target);
    // Dropping the draft deletes it.
    let draft = tempfile::Builder::new()
        .prefix(".amp-")
        .suffix(".tmp")
        .make_in(folder, |draft| create(draft, permissions.as_ref()))?;
    if let Some(permissions) = permissions {
        draft.as_file().set_permissions(permissions)?;
    }
    fill(draft.as_file())?;
    sync(draft.as_file())?;
    draft.into_temp_path().persist(&target)?;
    // The new name lasts only once the folder is synced. That takes the right to read the folder,
    // and a system that opens folders as files.
    match File::open(folder) {
        Ok(folder) if cfg!(unix) => sync(&folder),
        _ => Ok(()),
    }
}

/// The absolute path of the file that does not exist yet, at the end of any dangling links.
fn end_of_links(path: &Path) -> io::Result<PathBuf> {
    const MOST_LINKS: usize = 40;
    let mut path = std::path::absolute(path)?;
    for _ in 0..=MOST_LINKS {
        match fs::read_link(&path) {
            Ok(next) => path.set_file_name(next),
            Err(_) => return Ok(path),
        }
    }
    Err(io::Error::other("too many levels of symbolic links"))
}

/// A new file with the usual permissions, or with no more than those of the file that it replaces.
#[cfg_attr(not(unix), expect(unused_variables))]
fn create(path: &Path, old: Option<&Permissions>) -> io::Result<File> {
    let mut options = File::options();
    #[cfg(unix)]
    if let Some(old) = old {
        use std::os::unix::fs::{OpenOptionsExt, PermissionsExt};
        options.mode(old.mode());
    }
    options.write(true).create_new(true).open(path)
}

/// Some file systems cannot sync, and that is no reason to refuse to write to them.
fn sync(file: &File) -> io::Result<()> {
    file.sync_all().or_else(|error| match error.kind() {
        ErrorKind::Unsupported | ErrorKind::InvalidInput => Ok(()),
        _ => Err(error),
    })
}

#[cfg(all(test, unix))]
mod tests {
    use std::os::unix::fs::{FileTypeExt, PermissionsExt, symlink};

    use tempfile::TempDir;

    use super::*;

    fn place() -> (TempDir, PathBuf) {
        let folder = TempDir::new().unwrap();
        let path = folder.path().join("out");
        (folder, path)
    }

    fn put(path: &Path, text: &str) -> Result<()> {
        replace_file(path, |file| file.write_all(text.as_bytes()))
    }

    fn text(path: &Path) -> String {
        fs::read_to_string(path).unwrap()
    }

    fn count(folder: &TempDir) -> usize {
        fs::read_dir(folder).unwrap().count()
    }

    #[test]
    fn leftover_drafts_are_neither_in_the_way_nor_deleted() {
        let (folder, path) = place();
        for serial in 0..100 {
            let name = format!(".amp-{}-{serial}.tmp", std::process::id());
            fs::write(folder.path().join(name), "left over").unwrap();
        }
        put(&path, "new").unwrap();
        assert_eq!((text(&path), count(&folder)), ("new".into(), 101));
    }

    #[test]
    fn a_failure_to_write_or_sync_leaves_the_old_file_and_no_draft() {
        let (folder, path) = place();
        put(&path, "old").unwrap();
        let full = || Err(ErrorKind::StorageFull.into());
        assert!(replace(&path, |file| file.write_all(b"ne").and(full()), sync).is_err());
        assert!(replace(&path, |file| file.write_all(b"new"), |_| full()).is_err());
        assert_eq!((text(&path), count(&folder)), ("old".into(), 1));
    }

    #[test]
    fn the_whole_file_is_synced_before_the_rename_and_the_folder_after() {
        let (_folder, path) = place();
        put(&path, "old").unwrap();
        let mut synced = Vec::new();
        let record = |file: &File| {
            let about = file.metadata()?;
            synced.push((about.is_file().then_some(about.len()), text(&path)));
            Ok(())
        };
        replace(&path, |file| file.write_all(b"newer"), record).unwrap();
        assert_eq!(synced, [(Some(5), "old".into()), (None, "newer".into())]);
    }

    #[test]
    fn a_new_file_has_the_usual_permissions_and_an_old_one_keeps_its_own() {
        let (folder, path) = place();
        let mode = |path: &Path| fs::metadata(path).unwrap().permissions().mode() & 0o7777;
        let usual = folder.path().join("usual");
        File::create(&usual).unwrap();
        put(&path, "first").unwrap();
        assert_eq!(mode(&path), mode(&usual));
        for own in [0o600, 0o666, 0o440] {
            fs::set_permissions(&path, Permissions::from_mode(own)).unwrap();
            put(&path, "again").unwrap();
            assert_eq!(mode(&path), own);
        }
    }

    #[test]
    fn links_are_followed_whether_or_not_their_file_exists() {
        let (folder, path) = place();
        let inner = folder.path().join("inner");
        fs::create_dir(&inner).unwrap();
        symlink("inner/link", &path).unwrap();
        symlink("file", inner.join("link")).unwrap();
        for contents in ["created", "replaced"] {
            put(&path, contents).unwrap();
            assert_eq!(text(&inner.join("file")), contents);
            assert!(path.is_symlink() && inner.join("link").is_symlink());
        }
    }

    #[test]
    fn a_folder_or_a_circle_of_links_is_an_error() {
        let (folder, path) = place();
        symlink("out", &path).unwrap();
        assert!(put(&path, "new").is_err() && put(folder.path(), "new").is_err());
        assert!(path.is_symlink() && count(&folder) == 1);
    }

    #[test]
    fn a_pipe_is_written_to_and_stays_a_pipe() {
        let (_folder, path) = place();
        let made = std::process::Command::new("mkfifo").arg(&path).status();
        assert!(made.unwrap().success());
        let pipe = path.clone();
        let reader = std::thread::spawn(move || text(&pipe));
        put(&path, "through").unwrap();
        assert!(fs::metadata(&path).unwrap().file_type().is_fifo());
        assert_eq!(reader.join().unwrap(), "through");
    }
}
