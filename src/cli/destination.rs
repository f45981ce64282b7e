//! Output files: checked before the work starts, and written whole or not at all.

use std::fs::{self, File, OpenOptions};
use std::io::{self, ErrorKind, Read, Write};
use std::path::{Path, PathBuf};

use treeproof::FileKind;

use super::console;
use super::draft::{self, Readers, folder_of};
use super::failure::{Failure, Result};
use super::signals::uninterrupted;

/// As many links as Linux follows.
const MAX_LINKS: usize = 40;

/// A path that is known to be writable, and to be none of the command's inputs.
pub(super) struct Destination {
    /// As the user spelled it.
    name: PathBuf,
    place: Place,
}

enum Place {
    /// With symbolic links followed, so that they survive the write.
    File(PathBuf),
    /// A device, a pipe, or a file that the shell has opened. What it holds stays.
    Stream,
    Stdout,
}

impl Destination {
    pub fn new(name: &Path, inputs: &[PathBuf]) -> Result<Self> {
        let place = Place::of(name, inputs).map_err(|cause| unwritable(name, &cause))?;
        Ok(Self { name: name.to_owned(), place })
    }

    /// The same, for a command that may print JSON as well.
    pub fn beside_json(self, json: bool) -> Result<Self> {
        if json && self.is_stdout() {
            return Err(Failure::usage("standard output cannot take both -o and --json"));
        }
        Ok(self)
    }

    /// Whether it is standard output, which then must get nothing else.
    pub fn is_stdout(&self) -> bool {
        matches!(self.place, Place::Stdout)
    }

    /// Replaces a file in one step, so that a failure leaves an earlier one whole.
    pub fn write(&self, bytes: &[u8]) -> Result<()> {
        let written = match &self.place {
            Place::File(path) => uninterrupted(|| draft::replace(path, bytes, Readers::Anyone)),
            Place::Stream => OpenOptions::new()
                .append(true)
                .open(&self.name)
                .and_then(|mut stream| stream.write_all(bytes)),
            Place::Stdout => io::stdout().write_all(bytes).and_then(|()| io::stdout().flush()),
        };
        match written {
            Err(cause) if cause.kind() != ErrorKind::BrokenPipe => {
                Err(unwritable(&self.name, &cause))
            }
            _ => Ok(()),
        }
    }
}

impl Place {
    fn of(name: &Path, inputs: &[PathBuf]) -> io::Result<Self> {
        let refuse = |cause| Err(io::Error::other(cause));
        let existing = match fs::metadata(name) {
            Err(error) if error.kind() == ErrorKind::NotFound => None,
            found => Some(found?),
        };
        let is_file = existing.as_ref().is_some_and(fs::Metadata::is_file);
        let path = follow_links(name)?;
        let names_folder = |path: &PathBuf| {
            path.file_name().is_none() || path.to_string_lossy().ends_with(std::path::is_separator)
        };
        if name.as_os_str() == "-" {
            return refuse("-o takes the name of a file, such as /dev/stdout");
        } else if name.is_dir() || path.as_ref().is_some_and(names_folder) {
            return refuse("it is a folder");
        } else if is_file && inputs.iter().any(|input| is_same_file(input, name)) {
            return refuse("it is one of this command's inputs");
        }
        match is_file.then(|| kind_of(name)).flatten() {
            Some(FileKind::Opening) => {
                return refuse("it is an opening, which cannot be made again");
            }
            Some(FileKind::Commitment) => {
                return refuse("it is a commitment, which may have been published");
            }
            _ => {}
        }
        match path {
            // Many things may share a device such as /dev/null.
            _ if (is_file || path.is_none()) && is_same_file(name, Path::new("/dev/stdout")) => {
                Ok(Self::Stdout)
            }
            None if existing.is_none() => refuse("it is not open"),
            Some(path) if is_file || existing.is_none() => {
                if is_file {
                    OpenOptions::new().write(true).open(name)?;
                }
                // The error of a temporary file would name that file.
                tempfile::tempfile_in(folder_of(&path)).map_err(|error| match error.kind() {
                    ErrorKind::NotFound => io::Error::other("its folder does not exist"),
                    kind => kind.into(),
                })?;
                Ok(Self::File(path))
            }
            _ => Ok(Self::Stream),
        }
    }
}

/// Where a path leads, whether or not a file is there. `None` if it is one of the process's open
/// files, such as `/dev/fd/3`.
fn follow_links(name: &Path) -> io::Result<Option<PathBuf>> {
    let mut path = name.to_owned();
    for _ in 0..=MAX_LINKS {
        if is_same_file(folder_of(&path), Path::new("/dev/fd")) {
            return Ok(None);
        }
        let Ok(target) = fs::read_link(&path) else { return Ok(Some(path)) };
        path = folder_of(&path).join(target);
    }
    Err(io::Error::other("its links go round in a loop"))
}

pub(super) fn unwritable(path: &Path, cause: &io::Error) -> Failure {
    Failure::usage(format!("cannot write {}: {cause}", console::one_line(&path.to_string_lossy())))
}

fn kind_of(path: &Path) -> Option<FileKind> {
    let mut magic = [0; 8];
    File::open(path).and_then(|mut file| file.read_exact(&mut magic)).ok()?;
    FileKind::of(&magic)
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
