//! The sources that `check` and `test` take, where a mistake in one does not stop the others.

use std::collections::HashSet;
use std::ffi::{OsStr, OsString};
use std::path::{Path, PathBuf};

use treeproof::{Loader, Role, Rules, Source};

use super::console;
use super::failure::{Failure, Result};
use super::settings::Settings;

/// A source with no mistake in it.
pub(super) struct Checked {
    pub name: String,
    pub source: Source,
    pub rules: Rules,
}

/// What has gone wrong so far, each once: a library's file may be one of the sources too.
#[derive(Default)]
pub(super) struct Mistakes(Vec<Failure>);

impl Mistakes {
    pub fn add(&mut self, failure: Failure) {
        if !self.0.iter().any(|known| known.to_string() == failure.to_string()) {
            self.0.push(failure);
        }
    }

    /// The same for a file's mistake, which may lie in another that it needs.
    pub fn add_of(&mut self, name: &str, failure: Failure) {
        let is_named = failure.to_string().starts_with(name);
        self.add(if is_named { failure } else { failure.within(name) });
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn messages(&self) -> Vec<String> {
        self.0.iter().map(Failure::to_string).collect()
    }

    /// All of them as one failure, which has the status of the first.
    pub fn into_result(self) -> Result<()> {
        let messages = self.messages().join("\nerror: ");
        self.0.into_iter().next().map_or(Ok(()), |first| Err(first.reworded(|_| messages)))
    }
}

/// The sources that have no mistake, and the mistakes of the others and of the libraries.
pub(super) fn load(words: &[OsString], settings: &Settings) -> Result<(Vec<Checked>, Mistakes)> {
    let (mut loader, mut mistakes) = (settings.loader_without_libraries()?, Mistakes::default());
    for path in &settings.library {
        let errors = loader.library_in_part(path, settings.library_rules())?;
        errors.into_iter().for_each(|error| mistakes.add(error.into()));
    }
    let mut spellings = Vec::new();
    for word in words {
        let path = Path::new(word);
        match path.is_dir().then(|| files_under(path)) {
            None => spellings.push(word.clone()),
            Some(Ok(found)) => spellings.extend(found.into_iter().map(OsString::from)),
            Some(Err(failure)) => mistakes.add(failure.within(console::name_of(path))),
        }
    }
    let (mut sources, mut notes) = (Vec::new(), HashSet::new());
    for spelling in &spellings {
        let path = Path::new(spelling);
        match checked(spelling, &mut loader, settings, &mut notes) {
            Ok(source) => sources.push(source),
            Err(failure) if path.is_file() => mistakes.add_of(&console::name_of(path), failure),
            // Any other word may be a misplaced secret.
            Err(failure) => mistakes.add(failure),
        }
    }
    Ok((sources, mistakes))
}

/// Prints the notes that are not among those `shown`.
fn checked(
    spelling: &OsStr,
    loader: &mut Loader<'_>,
    settings: &Settings,
    shown: &mut HashSet<String>,
) -> Result<Checked> {
    let path = Path::new(spelling);
    let name = console::name_of(path);
    let (source, rules) = if has_extension(path, "dag") && path.is_file() {
        (loader.module(path)?, settings.library_rules())
    } else {
        let values = [loader.load_public(Role::Program, spelling)?];
        let not_source = || Failure::usage("this is not source text").within(&name);
        let source = values[0].source().ok_or_else(not_source)?.clone();
        let stated = Rules::stated(settings.rules, &values)?;
        let notes = values[0].notes(stated).into_iter();
        console::notes(notes.filter(|note| shown.insert(note.clone())));
        (source, stated.unwrap_or_default())
    };
    source.check(rules)?;
    Ok(Checked { name, source, rules })
}

/// The `.lamb` files at any depth in order, or if there are none the `.dag` files. Hidden folders,
/// hidden sources and links to folders are passed over.
fn files_under(root: &Path) -> Result<Vec<PathBuf>> {
    let unreadable = |error: std::io::Error| Failure::usage(error.to_string());
    let (mut folders, mut sources, mut modules) = (vec![root.to_owned()], Vec::new(), Vec::new());
    while let Some(folder) = folders.pop() {
        for entry in folder.read_dir().map_err(unreadable)? {
            let entry = entry.map_err(unreadable)?;
            let path = entry.path();
            let is_hidden = entry.file_name().as_encoded_bytes().starts_with(b".");
            if entry.file_type().map_err(unreadable)?.is_dir() {
                folders.extend((!is_hidden).then_some(path));
            } else if has_extension(&path, "dag") {
                modules.push(path);
            } else if has_extension(&path, "lamb") && !is_hidden {
                sources.push(path);
            }
        }
    }
    let mut found = if sources.is_empty() { modules } else { sources };
    if found.is_empty() {
        return Err(Failure::usage("the folder holds no .lamb or .dag file"));
    }
    found.sort();
    Ok(found)
}

fn has_extension(path: &Path, extension: &str) -> bool {
    path.extension().is_some_and(|end| end.eq_ignore_ascii_case(extension))
}
