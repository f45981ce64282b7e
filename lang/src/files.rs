//! Where files come from.

use std::fs;
use std::io::{self, Read};
use std::path::{Component, Path, PathBuf};

use treeproof_vm::decode_text;

use crate::error::shortened;
use crate::{Error, MAX_SOURCE_BYTES};

/// The files that values and sources may name. The path `-` is standard input.
pub trait Files: Sync {
    /// Opens a file, or a stream that may never end.
    fn open(&self, path: &Path) -> io::Result<Box<dyn Read + '_>>;

    /// The length of a regular file, and `None` for anything else.
    fn length(&self, path: &Path) -> Option<u64>;

    /// The paths of what a folder holds. By default there are no folders.
    fn list(&self, _folder: &Path) -> io::Result<Vec<PathBuf>> {
        Err(io::ErrorKind::NotFound.into())
    }

    /// One path for all that lead to the same file.
    fn identity(&self, path: &Path) -> PathBuf {
        let mut plain = PathBuf::new();
        for part in path.components().filter(|&part| part != Component::CurDir) {
            if part != Component::ParentDir || plain.file_name().is_none() || !plain.pop() {
                plain.push(part);
            }
        }
        plain
    }
}

/// The files of this machine, and its standard input.
#[derive(Clone, Copy, Debug)]
pub struct Disk;

impl Files for Disk {
    fn open(&self, path: &Path) -> io::Result<Box<dyn Read + '_>> {
        let is_stdin = path.as_os_str() == "-";
        Ok(if is_stdin { Box::new(io::stdin()) } else { Box::new(fs::File::open(path)?) })
    }

    fn length(&self, path: &Path) -> Option<u64> {
        let metadata = fs::metadata(path).ok().filter(|_| path.as_os_str() != "-")?;
        metadata.is_file().then_some(metadata.len())
    }

    fn list(&self, folder: &Path) -> io::Result<Vec<PathBuf>> {
        fs::read_dir(folder)?.map(|entry| Ok(entry?.path())).collect()
    }

    fn identity(&self, path: &Path) -> PathBuf {
        path.canonicalize().unwrap_or_else(|_| path.to_owned())
    }
}

/// No files at all.
#[derive(Clone, Copy, Debug)]
pub struct NoFiles;

impl Files for NoFiles {
    fn open(&self, _: &Path) -> io::Result<Box<dyn Read + '_>> {
        Err(io::ErrorKind::NotFound.into())
    }

    fn length(&self, _: &Path) -> Option<u64> {
        None
    }
}

/// Reads no further than just past the limit on source, and never waits on a pipe or a device.
pub(crate) fn read_text(files: &dyn Files, path: &Path) -> Result<String, Error> {
    let name = || shortened(&path.to_string_lossy());
    let unreadable = |error| Error::new(format!("cannot read the file {}: {error}", name()));
    if files.length(path).is_none() {
        let is_missing = |error: &io::Error| error.kind() != io::ErrorKind::NotADirectory;
        let error = files.list(path).err().filter(is_missing);
        return Err(unreadable(error.unwrap_or_else(|| io::Error::other("not a regular file"))));
    }
    let mut bytes = Vec::new();
    let file = files.open(path).map_err(unreadable)?;
    file.take(MAX_SOURCE_BYTES as u64 + 1).read_to_end(&mut bytes).map_err(unreadable)?;
    if bytes.len() > MAX_SOURCE_BYTES {
        let limit = MAX_SOURCE_BYTES >> 20;
        return Err(Error::limit(format!("{} is over the limit of {limit} MiB", name())));
    }
    decode_text(&bytes)
        .map_err(|error| Error::new(format!("{} cannot be decoded at {error}", name())))
}
