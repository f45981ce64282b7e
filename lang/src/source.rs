//! A source together with the files that it uses.

use std::collections::HashMap;
use std::fs;
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use treeproof_vm::{Rules, Store, TextError, decode_text};

use crate::compile::{Target, compile};
use crate::error::shortened;
use crate::limits::on_deep_stack;
use crate::parse::{Vocabulary, parse};
use crate::syntax::{File, Name, Span};
use crate::{Edition, Error, MAX_SOURCE_BYTES, MAX_USE_DEPTH, Program};

/// A parsed text and every file that it uses.
#[derive(Clone, Debug)]
pub struct Source {
    edition: Edition,
    files: Vec<File>,
}

impl Source {
    /// Parses a text. Its `use` lines name files beside `path`, or else in the working folder.
    pub fn parse(text: &str, path: Option<&Path>) -> Result<Self, Error> {
        let mut loader = Loader::default();
        loader.open.extend(path.and_then(|path| path.canonicalize().ok()));
        loader.count(text.len())?;
        let text = decode_text(text.as_bytes()).map_err(undecodable)?;
        on_deep_stack(|| loader.add(File::new(&text, path)))?;
        let source = Self { edition: Edition::default(), files: loader.files };
        if let Some(rules) = source.declared_rules() {
            source.check_rules(rules, "also declares")?;
        }
        Ok(source)
    }

    /// The files, each after those that it uses. The last is the text that was parsed.
    pub fn files(&self) -> &[File] {
        &self.files
    }

    /// The paths of the files.
    pub fn paths(&self) -> impl Iterator<Item = &Path> {
        self.files.iter().filter_map(File::path)
    }

    /// The rules that a `# rules:` comment names, in any of the files.
    pub fn declared_rules(&self) -> Option<Rules> {
        self.declarations().next().map(|(_, rules, _)| rules)
    }

    /// The same source, to be compiled by this edition and not by the latest.
    pub fn with_edition(self, edition: Edition) -> Self {
        Self { edition, ..self }
    }

    /// Compiles the last bare expression.
    pub fn compile(&self, store: &mut Store, rules: Rules) -> Result<Program, Error> {
        Ok(self.compile_target(store, rules, Target::Last)?.remove(0))
    }

    /// Compiles every bare expression, in order. Those of used files do not count.
    pub fn compile_all(&self, store: &mut Store, rules: Rules) -> Result<Vec<Program>, Error> {
        self.compile_target(store, rules, Target::All)
    }

    /// Compiles what a name means at the end of the text.
    pub fn compile_definition(
        &self,
        name: &str,
        store: &mut Store,
        rules: Rules,
    ) -> Result<Program, Error> {
        Ok(self.compile_target(store, rules, Target::Named(name))?.remove(0))
    }

    fn compile_target(
        &self,
        store: &mut Store,
        rules: Rules,
        target: Target,
    ) -> Result<Vec<Program>, Error> {
        self.check_rules(rules, "is being run under")?;
        on_deep_stack(|| compile(&self.files, target, store, rules, self.edition))
    }

    fn declarations(&self) -> impl Iterator<Item = (&File, Rules, Span)> {
        self.files.iter().flat_map(|file| {
            file.declarations.iter().map(move |&(rules, span)| (file, rules, span))
        })
    }

    fn check_rules(&self, wanted: Rules, verb: &str) -> Result<(), Error> {
        match self.declarations().find(|&(_, rules, _)| rules != wanted) {
            None => Ok(()),
            Some((file, rules, span)) => Err(file.error(
                span,
                format!("the source declares the {rules} rules, and {verb} the {wanted} rules"),
            )),
        }
    }
}

#[derive(Default)]
struct Loader {
    files: Vec<File>,
    /// By canonical path, the position and the vocabulary of each file that has been read.
    finished: HashMap<PathBuf, (usize, Vocabulary)>,
    /// The chain of files that are being read.
    open: Vec<PathBuf>,
    bytes: usize,
}

impl Loader {
    fn add(&mut self, file: File) -> Result<Vocabulary, Error> {
        let (file, vocabulary) =
            parse(file, &mut |user, name, vocabulary| self.load(user, name, vocabulary))?;
        self.files.push(file);
        Ok(vocabulary)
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
            let words = self.add(file)?;
            self.open.pop();
            self.finished.insert(identity.clone(), (self.files.len() - 1, words));
        }
        let (position, words) = &self.finished[&identity];
        vocabulary.extend(words.iter().cloned());
        Ok(*position)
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
