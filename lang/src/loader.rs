//! Reads a text, and the files that it uses.

use std::collections::{HashMap, HashSet};
use std::path::{Path, PathBuf};

use treeproof_vm::decode_text;

use crate::files::read_text;
use crate::limits::on_deep_stack;
use crate::parse::{Vocabulary, declarations, is_source, is_typed, parse};
use crate::project::{self, Linker};
use crate::scopes::ScopeId;
use crate::syntax::{File, Name, Statement};
use crate::typed::syntax::Item;
use crate::{Error, Expectation, Files, MAX_SOURCE_BYTES, MAX_USE_DEPTH, Project, typed};

pub(crate) struct Loader<'a> {
    /// Each after those that it uses.
    pub(crate) files: Vec<File>,
    /// By file, its items if it is typed.
    pub(crate) items: Vec<Option<Vec<Item>>>,
    /// Those of the text itself.
    pub(crate) expectations: Vec<Expectation>,
    /// Whether a file that declares no rules uses one of `modules`.
    pub(crate) uses_module: bool,
    /// The positions of the used modules that offer names.
    modules: HashSet<usize>,
    disk: &'a dyn Files,
    project: &'a Project,
    linker: Linker<'a>,
    /// By canonical path, the position and the vocabulary of each file that has been read.
    finished: HashMap<PathBuf, (usize, ScopeId)>,
    /// The chain of files that are being read.
    open: Vec<PathBuf>,
    /// For each file that is being parsed, the untyped ones that it has used so far.
    uses: Vec<Vec<usize>>,
    bytes: usize,
}

impl<'a> Loader<'a> {
    /// Reads the text as source, or as a module.
    pub(crate) fn read(
        text: &str,
        is_module: bool,
        path: Option<&Path>,
        disk: &'a dyn Files,
        project: &'a Project,
    ) -> Result<Self, Error> {
        let mut loader = Self {
            files: Vec::new(),
            items: Vec::new(),
            expectations: Vec::new(),
            uses_module: false,
            modules: HashSet::new(),
            disk,
            project,
            linker: Linker::new(project),
            finished: HashMap::new(),
            open: Vec::from_iter(path.map(|path| disk.identity(path))),
            uses: Vec::new(),
            bytes: 0,
        };
        loader.count(text.len())?;
        let text = decode_text(text.as_bytes());
        let text =
            text.map_err(|error| Error::new(format!("the text cannot be decoded at {error}")))?;
        let file = File::new(&text, path);
        on_deep_stack(|| match is_module {
            true => loader.add_whole_module(file),
            false => loader.add(file, &mut Vocabulary::default()),
        })?;
        loader.files.iter_mut().for_each(|file| file.catalogue = project.catalogue());
        Ok(loader)
    }

    fn add(&mut self, mut file: File, vocabulary: &mut Vocabulary) -> Result<(), Error> {
        file.declarations = declarations(&file)?;
        if !self.project.is_empty() {
            self.link(project::words(file.text()))?;
        }
        self.uses.push(Vec::new());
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
        self.uses.pop();
        if self.uses.is_empty() {
            self.expectations = project::expectations(&file);
        }
        if let (Some(compiler), None) = (self.project.compiler(), &items) {
            let uses =
                file.statements().iter().filter(|it| matches!(it, Statement::Use(_))).cloned();
            let mut compiled = compiler.compile(&file, true)?;
            compiled.statements.splice(..0, uses);
            file = compiled;
        }
        self.files.push(file);
        self.items.push(items);
        Ok(())
    }

    /// A module cannot say what it uses, so it sees all that its user has used above.
    fn add_module(&mut self, file: File) -> Result<(), Error> {
        let mut file = project::parse_module(file)?;
        let offers_names = project::offers_names(&file);
        let needs = project::hide_privates(&mut file);
        self.link(needs.iter().map(String::as_str))?;
        let above = self.uses.last().into_iter().flatten();
        file.statements.splice(..0, above.copied().map(Statement::Use));
        self.modules.extend(offers_names.then_some(self.files.len()));
        self.files.push(file);
        self.items.push(None);
        Ok(())
    }

    /// A module that nothing uses keeps its bare expressions.
    fn add_whole_module(&mut self, file: File) -> Result<(), Error> {
        let file = project::parse_module(file)?;
        self.link(project::undefined_names(&file))?;
        self.files.push(file);
        self.items.push(None);
        Ok(())
    }

    fn link<'n>(&mut self, names: impl IntoIterator<Item = &'n str>) -> Result<(), Error> {
        self.linker.link(names, &mut |file| {
            self.files.push(file);
            self.items.push(None);
        })
    }

    fn load(
        &mut self,
        user: &File,
        name: &Name,
        vocabulary: &mut Vocabulary,
    ) -> Result<usize, Error> {
        let here = |error: Error| error.at(user, name.span);
        let path = user.path().and_then(Path::parent).unwrap_or(Path::new("")).join(&name.text);
        let identity = self.disk.identity(&path);
        if self.open.contains(&identity) {
            return Err(here(Error::new("files cannot use each other in a cycle")));
        }
        if self.open.len() >= MAX_USE_DEPTH {
            let cause = format!("files use each other deeper than the limit of {MAX_USE_DEPTH}");
            return Err(here(Error::limit(cause)));
        }
        if !self.finished.contains_key(&identity) {
            let text = read_text(self.disk, &path).map_err(here)?;
            self.count(text.len()).map_err(here)?;
            let file = File::new(&text, Some(&path));
            self.open.push(identity.clone());
            let user = std::mem::replace(&mut vocabulary.file, vocabulary.words.open());
            // Source may have any extension.
            if project::is_module(&path) && !is_source(&text) {
                self.add_module(file)?
            } else {
                self.add(file, vocabulary)?
            }
            let words = std::mem::replace(&mut vocabulary.file, user);
            self.open.pop();
            self.finished.insert(identity.clone(), (self.files.len() - 1, words));
        }
        let (position, words) = self.finished[&identity];
        self.uses_module |= self.modules.contains(&position) && user.declarations.is_empty();
        if let (Some(uses), None) = (self.uses.last_mut(), &self.items[position]) {
            uses.push(position);
        }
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
