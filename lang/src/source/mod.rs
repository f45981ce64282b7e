//! A source together with the files that it uses.

mod rules;

use std::borrow::Cow;
use std::path::Path;
use std::sync::Arc;

use treeproof_vm::{Rules, Store};

use crate::compile::{Target, compile, resolve_names};
use crate::library::{SHARED_WITH_UNTYPED, library};
use crate::limits::on_deep_stack;
use crate::loader::Loader;
use crate::project::with_renderers;
use crate::syntax::{Expr, File};
use crate::typed::{Checked, check, elaborate, elaborate_library_name};
use crate::warning::warnings;
use crate::{
    Build, Disk, Edition, Entry, Error, Expectation, Files, Interface, Program, Project, Test,
    Warning,
};

/// A parsed text and every file that it uses.
#[derive(Clone, Debug)]
pub struct Source {
    edition: Edition,
    files: Vec<File>,
    /// If the text is typed.
    checked: Option<Arc<Checked>>,
    expectations: Vec<Expectation>,
    project_rules: Option<Rules>,
    uses_module: bool,
}

impl Source {
    /// Parses a text, and checks its types if it is typed. Its `use` lines name files beside `path`,
    /// or else in the working folder.
    pub fn parse(text: &str, path: Option<&Path>) -> Result<Self, Error> {
        Self::parse_in(text, path, &Disk, &Project::default())
    }

    /// The same among these files, with the names of a project's libraries.
    pub fn parse_in(
        text: &str,
        path: Option<&Path>,
        disk: &dyn Files,
        project: &Project,
    ) -> Result<Self, Error> {
        Self::of(Loader::read(text, false, path, disk, project)?, project)
    }

    /// The same for the text of a dag module.
    pub fn parse_module(
        text: &str,
        path: &Path,
        disk: &dyn Files,
        project: &Project,
    ) -> Result<Self, Error> {
        Self::of(Loader::read(text, true, Some(path), disk, project)?, project)
    }

    fn of(loader: Loader, project: &Project) -> Result<Self, Error> {
        let Loader { files, items, expectations, uses_module, .. } = loader;
        let is_typed = items.last().is_some_and(Option::is_some);
        let checked = is_typed.then(|| on_deep_stack(|| check(&files, &items).map(Arc::new)));
        let source = Self {
            edition: Edition::default(),
            checked: checked.transpose()?,
            files,
            expectations,
            project_rules: project.rules(),
            uses_module,
        };
        if let Some(rules) = source.declared_rules() {
            source.check_rules(rules, "also declares")?;
        }
        Ok(source)
    }

    /// Each file of the built-in library, so that its tests can be run.
    pub fn of_library() -> Result<Vec<Self>, Error> {
        let sources = library()?.files.iter().map(|(file, items)| {
            let files = vec![file.clone()];
            let checked = on_deep_stack(|| check(&files, &[Some(items.clone())]))?;
            Ok(Self {
                edition: Edition::default(),
                files,
                checked: Some(Arc::new(checked)),
                expectations: Vec::new(),
                project_rules: None,
                uses_module: false,
            })
        });
        sources.collect()
    }

    /// Whether the text is in the typed language.
    pub fn is_typed(&self) -> bool {
        self.checked.is_some()
    }

    /// What the text takes and gives, if it is typed and has a program.
    pub fn interface(&self) -> Option<&Interface> {
        self.checked.as_ref()?.interface.as_ref()
    }

    /// The tests of a typed text. Those of used files do not count.
    pub fn tests(&self) -> &[Test] {
        self.checked.as_ref().map_or(&[], |checked| &checked.tests)
    }

    /// The tests of an untyped text.
    pub fn expectations(&self) -> &[Expectation] {
        &self.expectations
    }

    /// Compiles each test's expression, and after it any renderer that it has.
    pub fn compile_expectations(
        &self,
        store: &mut Store,
        rules: Rules,
    ) -> Result<Vec<Program>, Error> {
        let mut source = self.clone();
        let text = source.files.pop().map(|file| with_renderers(file, &self.expectations));
        source.files.extend(text);
        source.compile_all(store, rules)
    }

    /// Whether a [traced](Build::Traced) build may make notes.
    pub fn has_notes(&self) -> bool {
        self.checked.as_ref().is_some_and(|checked| checked.has_notes)
    }

    /// What the files hold that is likely a mistake.
    pub fn warnings(&self) -> Vec<Warning> {
        let typed = self.checked.iter().flat_map(|checked| checked.warnings.iter().cloned());
        typed.chain(warnings(&self.files, self.declared_rules().is_some())).collect()
    }

    /// Finds the mistakes that parsing leaves, and compiles nothing. There need be no program.
    pub fn check(&self, rules: Rules) -> Result<(), Error> {
        self.check_rules(rules, "is being run under")?;
        on_deep_stack(|| resolve_names(&self.untyped_files(None)?, rules, self.edition))
    }

    /// The files, each after those that it uses. The last is the text that was parsed.
    pub fn files(&self) -> &[File] {
        &self.files
    }

    /// The paths of the files.
    pub fn paths(&self) -> impl Iterator<Item = &Path> {
        self.files.iter().filter_map(File::path)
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

    /// Compiles a part of a typed text.
    pub fn compile_entry(
        &self,
        entry: Entry,
        build: Build,
        store: &mut Store,
        rules: Rules,
    ) -> Result<Program, Error> {
        let Some(checked) = &self.checked else {
            return Err(Error::new("the source is not typed"));
        };
        self.check_rules(rules, "is being run under")?;
        on_deep_stack(|| {
            let (file, reports) = elaborate(checked, &self.files, entry, build)?;
            let files = self.untyped_files(Some(file))?;
            let program =
                compile(&files, Target::Last, store, rules, Edition::default())?.remove(0);
            Ok(Program { reports: Arc::new(reports), ..program })
        })
    }

    /// Compiles what a name means at the end of an untyped text.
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
        match target {
            _ if !self.is_typed() => {}
            Target::Named(_) => return Err(Error::new("a typed source is compiled as a whole")),
            _ => {
                return Ok(vec![self.compile_entry(
                    Entry::Program,
                    Build::Proved,
                    store,
                    rules,
                )?]);
            }
        }
        self.check_rules(rules, "is being run under")?;
        on_deep_stack(|| compile(&self.untyped_files(None)?, target, store, rules, self.edition))
    }

    /// The files that the compiler takes: the source's, what they need of the library, and `last`.
    fn untyped_files(&self, last: Option<File>) -> Result<Cow<'_, [File]>, Error> {
        let mut files = Cow::from(&self.files);
        for shared in SHARED_WITH_UNTYPED.into_iter().filter(|_| self.edition != Edition::First) {
            let mentions = |file: &File| {
                file.expr_ids()
                    .any(|id| matches!(file.expr(id), Expr::Name(name) if name == shared))
            };
            if self.files.iter().any(mentions) {
                files.to_mut().extend(elaborate_library_name(shared)?);
            }
        }
        if let Some(last) = last {
            files.to_mut().push(last);
        }
        Ok(files)
    }
}
