//! Output files: checked before the work starts, and written whole or not at all.

use std::fs::{self, File, OpenOptions};
use std::io::{self, ErrorKind, Read, Write};
use std::path::{Path, PathBuf};

use treeproof::FileKind;

use super::console::one_line;
use super::failure::{Failure, Result};
use super::signals::uninterrupted;

/// A path that is known to be writable, and to be none of the command's inputs.
pub(super) struct Destination {
    /// As the user spelled it.
    name: PathBuf,
    /// With symbolic links followed, so that they survive the write.
    path: PathBuf,
    /// What is there already.
    existing: Option<fs::Metadata>,
}

impl Destination {
    pub fn new(name: &Path, inputs: &[PathBuf]) -> Result<Self> {
        Self::check(name, inputs).map_err(|cause| unwritable(name, &cause))
    }

    fn check(name: &Path, inputs: &[PathBuf]) -> io::Result<Self> {
        let refuse = |cause| Err(io::Error::other(cause));
        let existing = match fs::metadata(name) {
            Err(error) if error.kind() == ErrorKind::NotFound => None,
            found => Some(found?),
        };
        let ends_in_separator = name.to_string_lossy().ends_with(std::path::is_separator);
        let mut path = name.to_owned();
        match &existing {
            _ if name == Path::new("-") => return refuse("-o takes the name of a file"),
            Some(metadata) if metadata.is_dir() => return refuse("it is a folder"),
            None if ends_in_separator || name.file_name().is_none() => {
                return refuse("it is a folder");
            }
            // A device or a pipe is written as it is.
            Some(metadata) if !metadata.is_file() => {
                return Ok(Self { name: path.clone(), path, existing });
            }
            Some(_) if inputs.iter().any(|input| is_same_file(input, name)) => {
                return refuse("it is one of this command's inputs");
            }
            Some(_) if holds(name, FileKind::Opening) => {
                return refuse("it is an opening, which cannot be made again");
            }
            Some(_) if holds(name, FileKind::Commitment) => {
                return refuse("it is a commitment, which may have been published");
            }
            Some(_) => {
                OpenOptions::new().write(true).open(name)?;
                path = fs::canonicalize(name)?;
            }
            None => {}
        }
        // The error of a temporary file would name that file.
        tempfile::tempfile_in(folder_of(&path)).map_err(|error| match error.kind() {
            ErrorKind::NotFound => io::Error::other("its folder does not exist"),
            kind => kind.into(),
        })?;
        Ok(Self { name: name.to_owned(), path, existing })
    }

    /// Replaces the file in one step, so that a failure leaves an earlier one whole.
    pub fn write(&self, bytes: &[u8]) -> Result<()> {
        let written = match &self.existing {
            Some(metadata) if !metadata.is_file() => {
                fs::write(&self.path, bytes).or_else(|error| {
                    if error.kind() == ErrorKind::BrokenPipe { Ok(()) } else { Err(error) }
                })
            }
            _ => uninterrupted(|| self.replace(bytes)),
        };
        written.map_err(|cause| unwritable(&self.name, &cause))
    }

    fn replace(&self, bytes: &[u8]) -> io::Result<()> {
        let mut draft = tempfile::Builder::new()
            .prefix(".treeproof-")
            .make_in(folder_of(&self.path), |path| File::create_new(path))?;
        if let Some(earlier) = &self.existing {
            draft.as_file().set_permissions(earlier.permissions())?;
        }
        draft.as_file_mut().write_all(bytes)?;
        draft.as_file().sync_all()?;
        draft.persist(&self.path)?;
        Ok(())
    }
}

/// Who may read a new file.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Readers {
    Owner,
    Anyone,
}

/// Creates all of these files or none, and replaces nothing. They are written in place, as a
/// temporary file would be a second copy of a secret.
pub(super) fn create_all(files: &[(&Path, Vec<u8>, Readers)]) -> Result<()> {
    uninterrupted(|| {
        let mut created = Vec::new();
        let outcome = files.iter().try_for_each(|(path, bytes, readers)| {
            let written = create(path, *readers).and_then(|mut file| {
                created.push(path);
                file.write_all(bytes)?;
                file.sync_all()
            });
            written.map_err(|cause| unwritable(path, &cause))
        });
        if outcome.is_err() {
            for path in created {
                let _ = fs::remove_file(path);
            }
        }
        outcome
    })
}

fn create(path: &Path, readers: Readers) -> io::Result<File> {
    let mut options = OpenOptions::new();
    if readers == Readers::Owner {
        #[cfg(unix)]
        std::os::unix::fs::OpenOptionsExt::mode(&mut options, 0o600);
    }
    options.write(true).create_new(true).open(path)
}

fn unwritable(path: &Path, cause: &io::Error) -> Failure {
    Failure::usage(format!("cannot write {}: {cause}", one_line(&path.to_string_lossy())))
}

fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|parent| !parent.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

fn holds(path: &Path, kind: FileKind) -> bool {
    let mut magic = [0; 8];
    File::open(path).and_then(|mut file| file.read_exact(&mut magic)).is_ok()
        && FileKind::of(&magic) == Some(kind)
}

fn is_same_file(first: &Path, second: &Path) -> bool {
    #[cfg(unix)]
    let identity = |path| {
        use std::os::unix::fs::MetadataExt;
        fs::metadata(path).map(|metadata| (metadata.dev(), metadata.ino())).ok()
    };
    #[cfg(not(unix))]
    let identity = |path| fs::canonicalize(path).ok();
    identity(first).is_some_and(|first| identity(second) == Some(first))
}
