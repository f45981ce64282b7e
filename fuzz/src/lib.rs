//! What the fuzz targets share: files that are only in memory, and limits that are soon reached.

use std::io::{self, Read};
use std::path::{Path, PathBuf};

use treeproof::{Files, Limits, Loader};

/// Files by their paths. No input can reach the disk through these.
pub struct Memory<'a>(pub Vec<(&'a str, &'a [u8])>);

impl Memory<'_> {
    /// A loader that knows these files alone.
    pub fn loader(&self) -> Loader<'_> {
        Loader::new(Limits::new().max_steps(10_000).max_memory(64 << 20)).files(self)
    }

    fn content(&self, path: &Path) -> Option<&[u8]> {
        self.0.iter().find(|(name, _)| Path::new(name) == path).map(|&(_, content)| content)
    }
}

impl Files for Memory<'_> {
    fn open(&self, path: &Path) -> io::Result<Box<dyn Read + '_>> {
        Ok(Box::new(self.content(path).ok_or(io::ErrorKind::NotFound)?))
    }

    fn length(&self, path: &Path) -> Option<u64> {
        self.content(path).map(|content| content.len() as u64)
    }

    fn list(&self, folder: &Path) -> io::Result<Vec<PathBuf>> {
        let paths = self.0.iter().flat_map(|(name, _)| Path::new(name).ancestors());
        let mut held: Vec<_> =
            paths.filter(|path| path.parent() == Some(folder)).map(Path::to_owned).collect();
        held.dedup();
        if held.is_empty() { Err(io::ErrorKind::NotFound.into()) } else { Ok(held) }
    }
}

/// The first line, which says how to read the rest, and the rest.
pub fn heading(bytes: &[u8]) -> Option<(&str, &[u8])> {
    let end = bytes.iter().position(|&byte| byte == b'\n')?;
    Some((str::from_utf8(&bytes[..end]).ok()?, &bytes[end + 1..]))
}
