//! LambAda's projects: folders of sources with no imports, and the dag modules that they ship as.
//!
//! What a file needs is what it mentions and does not define. A [`Project`] knows which file offers
//! each name, and linking makes ordinary files of those that a source needs, which stand before it.

mod compiler;
mod expectation;
mod hint;
mod link;
mod module;
mod names;

use std::collections::{HashMap, HashSet};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use treeproof_vm::Rules;

pub use compiler::Compiler;
pub use expectation::Expectation;
pub(crate) use expectation::{expectations, with_renderers};
pub(crate) use hint::{Catalogue, PRIVATE, hint};
pub(crate) use link::Linker;
pub(crate) use module::{is_module, parse_module, undefined_names};
pub(crate) use names::{hide_privates, is_localised, offers_names, words};

use crate::error::shortened;
use crate::files::read_text;
use crate::limits::on_deep_stack;
use crate::parse::{Vocabulary, declarations, is_typed, parse};
use crate::syntax::{File, Statement};
use crate::{Error, Files, MAX_SOURCE_BYTES};

/// The most bytes in all the files of a project.
const MAX_BYTES: usize = 4 * MAX_SOURCE_BYTES;

/// The libraries that a source takes names from, and the compiler for them all if it is not ours.
#[derive(Clone, Debug, Default)]
pub struct Project {
    members: Vec<Member>,
    /// For each name, the members that offer it.
    offers: HashMap<String, Vec<usize>>,
    catalogue: Arc<Catalogue>,
    compiler: Option<Compiler>,
    rules: Option<Rules>,
    identities: HashSet<PathBuf>,
    bytes: usize,
}

#[derive(Clone, Debug)]
struct Member {
    file: File,
    /// What stands before each name that it offers: `Bool.` for a source in `bool/`.
    prefix: String,
    is_module: bool,
    /// The names that it offers, without the prefix.
    exports: HashSet<String>,
}

impl Project {
    /// Adds a dag module, a source, or a folder. A folder gives the `.lamb` files at any depth in
    /// it, or if it has none the `.dag` files.
    pub fn add(&mut self, files: &dyn Files, path: &Path) -> Result<(), Error> {
        let members = members(files, path)?;
        members.iter().try_for_each(|(path, prefix)| self.add_file(files, path, prefix))
    }

    /// The same, leaving out each file that cannot be read. Gives their errors.
    pub fn add_readable(&mut self, files: &dyn Files, path: &Path) -> Result<Vec<Error>, Error> {
        let mut errors = Vec::new();
        for (path, prefix) in members(files, path)? {
            match self.add_file(files, &path, &prefix) {
                Err(error) if self.bytes > MAX_BYTES => return Err(error),
                added => errors.extend(added.err()),
            }
        }
        Ok(errors)
    }

    /// Has all source text compiled by this tree.
    pub fn set_compiler(&mut self, compiler: Compiler) {
        self.compiler = Some(compiler);
    }

    /// Sets the rules of the sources that declare none.
    pub fn set_rules(&mut self, rules: Rules) {
        self.rules = Some(rules);
    }

    /// The files that have been read.
    pub fn paths(&self) -> impl Iterator<Item = &Path> {
        self.members.iter().filter_map(|member| member.file.path())
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.members.is_empty()
    }

    pub(crate) fn catalogue(&self) -> Option<Arc<Catalogue>> {
        (!self.identities.is_empty()).then(|| self.catalogue.clone())
    }

    pub(crate) fn rules(&self) -> Option<Rules> {
        self.rules
    }

    pub(crate) fn compiler(&self) -> Option<&Compiler> {
        self.compiler.as_ref()
    }

    fn add_file(&mut self, files: &dyn Files, path: &Path, prefix: &str) -> Result<(), Error> {
        if !self.identities.insert(files.identity(path)) {
            return Ok(());
        }
        let text = read_text(files, path)?;
        self.bytes += text.len();
        if self.bytes > MAX_BYTES {
            let limit = MAX_BYTES >> 20;
            return Err(Error::limit(format!("the libraries are over the limit of {limit} MiB")));
        }
        let (file, is_module) = (File::new(&text, Some(path)), is_module(path));
        if !is_module && is_typed(&text) {
            // A program may lie beside the library that it uses.
            return Ok(());
        }
        let file =
            if is_module { parse_module(file)? } else { on_deep_stack(|| parse_member(file))? };
        // A module's names have their prefix already.
        let prefix = if is_module { String::new() } else { prefix.to_owned() };
        let exports = names::exports(&file, is_module);
        for name in &exports {
            self.offers.entry(format!("{prefix}{name}")).or_default().push(self.members.len());
        }
        let defined = file.statements().iter().flat_map(Statement::names);
        let catalogue = Arc::make_mut(&mut self.catalogue);
        for name in defined.filter(|name| !names::is_label(name)) {
            catalogue.add(format!("{prefix}{name}"), exports.contains(&name));
        }
        self.members.push(Member { file, prefix, is_module, exports });
        Ok(())
    }
}

/// The files that a library's path stands for, each with its prefix.
fn members(files: &dyn Files, path: &Path) -> Result<Vec<(PathBuf, String)>, Error> {
    if files.length(path).is_some() {
        return Ok(vec![(path.to_owned(), String::new())]);
    }
    let is_source = |path: &Path| {
        path.extension().is_some_and(|end| end.eq_ignore_ascii_case("lamb")) && !is_hidden(path)
    };
    let mut found = walk(files, path)?;
    let has_sources = found.iter().any(|(path, _)| is_source(path));
    found.retain(|(path, _)| if has_sources { is_source(path) } else { is_module(path) });
    if found.is_empty() {
        let name = shortened(&path.to_string_lossy());
        return Err(Error::new(format!("the folder {name} holds no .lamb or .dag file")));
    }
    Ok(found)
}

fn parse_member(mut file: File) -> Result<File, Error> {
    file.declarations = declarations(&file)?;
    let cause = "a library's file has no `use`: it sees the names of the whole library";
    let mut no_files =
        |user: &File, name: &crate::syntax::Name, _: &mut _| Err(user.error(name.span, cause));
    parse(file, &mut Vocabulary::default(), &mut no_files)
}

/// The files under a folder in order, each with the prefix that its folders spell.
fn walk(files: &dyn Files, root: &Path) -> Result<Vec<(PathBuf, String)>, Error> {
    let list = |folder: &Path| {
        let name = shortened(&folder.to_string_lossy());
        files
            .list(folder)
            .map_err(|error| (error.kind(), Error::new(format!("cannot read {name}: {error}"))))
    };
    let mut pending = vec![(list(root).map_err(|(_, error)| error)?, String::new())];
    let (mut found, mut seen) = (Vec::new(), HashSet::from([files.identity(root)]));
    while let Some((paths, prefix)) = pending.pop() {
        for path in paths {
            if files.length(&path).is_some() {
                found.push((path, prefix.clone()));
            } else if !is_hidden(&path) && seen.insert(files.identity(&path)) {
                match list(&path) {
                    Ok(paths) => pending.push((paths, format!("{prefix}{}.", namespace(&path)))),
                    Err((std::io::ErrorKind::PermissionDenied, error)) => return Err(error),
                    // A pipe, or a link to nothing.
                    Err(_) => {}
                }
            }
        }
    }
    found.sort();
    Ok(found)
}

/// `My_list` for the folder `my-list`.
fn namespace(folder: &Path) -> String {
    let name = folder.file_name().unwrap_or_default().to_string_lossy();
    let letter = |(place, symbol): (usize, char)| match symbol {
        _ if !symbol.is_ascii_alphanumeric() && symbol != '.' => '_',
        _ if place == 0 => symbol.to_ascii_uppercase(),
        _ => symbol,
    };
    name.chars().enumerate().map(letter).collect()
}

fn is_hidden(path: &Path) -> bool {
    path.file_name().is_some_and(|name| name.as_encoded_bytes().starts_with(b"."))
}
