//! A file gets its name only when it is whole and on the disk.

use std::fs::{self, File, OpenOptions};
use std::io::{self, Write};
use std::path::Path;

use tempfile::NamedTempFile;

/// Who may read a new file.
#[derive(Clone, Copy)]
pub(super) enum Readers {
    Owner = 0o600,
    Anyone = 0o666,
}

/// Puts a file in the place of any earlier one, whose permissions it keeps.
pub(super) fn replace(path: &Path, bytes: &[u8], readers: Readers) -> io::Result<()> {
    let draft = named(path, readers)?;
    if let Ok(earlier) = fs::metadata(path) {
        draft.as_file().set_permissions(earlier.permissions())?;
    }
    fill(draft.as_file(), bytes)?;
    draft.persist(path)?;
    sync_folder(path)
}

/// Makes a file where there is none.
pub(super) fn create(path: &Path, bytes: &[u8], readers: Readers) -> io::Result<()> {
    if create_unnamed(path, bytes, readers).is_err() {
        let draft = named(path, readers)?;
        fill(draft.as_file(), bytes)?;
        draft.persist_noclobber(path)?;
    }
    sync_folder(path)
}

/// A draft with no name cannot be left behind, where it would be a second copy of a secret.
#[cfg(target_os = "linux")]
fn create_unnamed(path: &Path, bytes: &[u8], readers: Readers) -> io::Result<()> {
    use rustix::fs::{AtFlags, CWD, Mode, OFlags, linkat, open};
    use std::os::fd::AsRawFd;
    let flags = OFlags::TMPFILE | OFlags::WRONLY | OFlags::CLOEXEC;
    let draft = File::from(open(folder_of(path), flags, Mode::from_raw_mode(readers as u32))?);
    fill(&draft, bytes)?;
    let name = format!("/proc/self/fd/{}", draft.as_raw_fd());
    Ok(linkat(CWD, name, CWD, path, AtFlags::SYMLINK_FOLLOW)?)
}

#[cfg(not(target_os = "linux"))]
fn create_unnamed(_: &Path, _: &[u8], _: Readers) -> io::Result<()> {
    Err(io::ErrorKind::Unsupported.into())
}

fn named(path: &Path, readers: Readers) -> io::Result<NamedTempFile> {
    let mut options = OpenOptions::new();
    options.write(true).create_new(true);
    #[cfg(unix)]
    std::os::unix::fs::OpenOptionsExt::mode(&mut options, readers as u32);
    tempfile::Builder::new()
        .prefix(".treeproof-")
        .make_in(folder_of(path), |path| options.open(path))
}

fn fill(mut file: &File, bytes: &[u8]) -> io::Result<()> {
    file.write_all(bytes)?;
    file.sync_all()
}

/// A name is kept in its folder. Not every system can open one, or sync it.
fn sync_folder(path: &Path) -> io::Result<()> {
    use io::ErrorKind::{InvalidInput, PermissionDenied, Unsupported};
    match File::open(folder_of(path)).and_then(|folder| folder.sync_all()) {
        Err(error) if [InvalidInput, PermissionDenied, Unsupported].contains(&error.kind()) => {
            Ok(())
        }
        synced => synced,
    }
}

pub(super) fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|parent| !parent.as_os_str().is_empty()).unwrap_or(Path::new("."))
}
