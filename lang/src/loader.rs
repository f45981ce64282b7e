//! Reads a text, and the files that it uses.

use std::collections::HashMap;
use std::fs;
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use treeproof_vm::{TextError, decode_text};

use crate::error::shortened;
use crate::limits::on_deep_stack;
use crate::parse::{Vocabulary, declarations, is_typed, parse};
use crate::scopes::ScopeId;
use crate::syntax::{File, Name};
use crate::typed::syntax::Item;
use crate::{Error, MAX_SOURCE_BYTES, MAX_USE_DEPTH, typed};

#[derive(Default)]
pub(crate) struct Loader {
    /// Each after those that it uses.
    pub(crate) files: Vec<File>,
    /// By file, its items if it is typed.
    pub(crate) items: Vec<Option<Vec<Item>>>,
    /// By canonical path, the position and the vocabulary of each file that has been read.
    finished: HashMap<PathBuf, (usize, ScopeId)>,
    /// The chain of files that are being read.
    open: Vec<PathBuf>,
    bytes: usize,
}

impl Loader {
    pub(crate) fn read(text: &str, path: Option<&Path>) -> Result<Self, Error> {
        let mut loader = Self::default();
        loader.open.extend(path.and_then(|path| path.canonicalize().ok()));
        loader.count(text.len())?;
        let text = decode_text(text.as_bytes()).map_err(undecodable)?;
        on_deep_stack(|| loader.add(File::new(&text, path), &mut Vocabulary::default()))?;
        Ok(loader)
    }

    fn add(&mut self, mut file: File, vocabulary: &mut Vocabulary) -> Result<(), Error> {
        file.declarations = declarations(&file)?;
        let mut items = None;
        if is_typed(file.text()) {
            items = Some(typed::parse(&file, &mut |user, name| self.load(user, name, vocabulary))?);
        } else {
            file = parse(file, vocabulary, &mut |user, name, vocabulary| {
                let position = self.load(user, name, vocabulary)?;
                if self.items[position].is_some() {
                    let cause = "that file is typed and this one is not: declare an input here, or give a name's type";
                    return Err(user.error(name.span, cause));
                }
                Ok(position)
            })?;
        }
        self.files.push(file);
        self.items.push(items);
        Ok(())
    }

    fn load(
        &mut self,
        user: &File,
        name: &Name,
        vocabulary: &mut Vocabulary,
    ) -> Result<usize, Error> {
        let here = |error: Error| error.at(user, name.span);
        let path = user.path().and_then(Path::parent).unwrap_or(Path::new("")).join(&name.text);
        let unreadable = |error: io::Error| {
            let path = shortened(&path.to_string_lossy());
            here(Error::new(format!("cannot read the file {path}: {error}")))
        };
        let identity = path.canonicalize().map_err(unreadable)?;
        if self.open.contains(&identity) {
            return Err(here(Error::new("files cannot use each other in a cycle")));
        }
        if self.open.len() >= MAX_USE_DEPTH {
            let cause = format!("files use each other deeper than the limit of {MAX_USE_DEPTH}");
            return Err(here(Error::limit(cause)));
        }
        if !self.finished.contains_key(&identity) {
            let bytes = read(&path).map_err(unreadable)?;
            self.count(bytes.len()).map_err(here)?;
            let text = decode_text(&bytes).map_err(|error| here(undecodable(error)))?;
            let file = File::new(&text, Some(&path));
            self.open.push(identity.clone());
            let user = std::mem::replace(&mut vocabulary.file, vocabulary.words.open());
            self.add(file, vocabulary)?;
            let words = std::mem::replace(&mut vocabulary.file, user);
            self.open.pop();
            self.finished.insert(identity.clone(), (self.files.len() - 1, words));
        }
        let (position, words) = self.finished[&identity];
        vocabulary.words.include(vocabulary.file, words);
        Ok(position)
    }

    fn count(&mut self, bytes: usize) -> Result<(), Error> {
        self.bytes += bytes;
        if self.bytes > MAX_SOURCE_BYTES {
            let limit = MAX_SOURCE_BYTES >> 20;
            return Err(Error::limit(format!("the source is over the limit of {limit} MiB")));
        }
        Ok(())
    }
}

/// Reads no further than just past the limit, and never waits on a pipe or a device.
fn read(path: &Path) -> io::Result<Vec<u8>> {
    if !fs::metadata(path)?.is_file() {
        return Err(io::Error::other("not a regular file"));
    }
    let mut bytes = Vec::new();
    fs::File::open(path)?.take(MAX_SOURCE_BYTES as u64 + 1).read_to_end(&mut bytes)?;
    Ok(bytes)
}

fn undecodable(error: TextError) -> Error {
    Error::new(format!("the text cannot be decoded at {error}"))
}
