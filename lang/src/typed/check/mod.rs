//! Syntax to terms: names are resolved, types are inferred, and matches are shown to be complete.

mod call;
mod data;
mod decision;
mod expression;
mod item;
mod mismatch;
mod names;
mod pattern;
mod statement;
mod unused;
mod written;

use std::collections::{HashMap, HashSet};

use names::{Local, Meaning, TypeName};
use unused::{Defined, Variable};

use super::interface::{Interface, Test};
use super::syntax::Item;
use super::term::{Global, GlobalId, LocalId, Main, Origin, Term};
use super::types::{Class, Outline, TypeId, Types};
use crate::library::library;
use crate::scopes::{ScopeId, Scopes};
use crate::syntax::File;
use crate::{Error, Warning};

/// The typed files of a source, and as much of the library as they use.
#[derive(Clone, Debug)]
pub(crate) struct Checked {
    pub(super) types: Types,
    pub(super) globals: Vec<Global>,
    /// What the library defines, private names of its prelude too.
    pub(super) helpers: HashMap<String, GlobalId>,
    /// The position of the file that was parsed.
    pub(super) root: usize,
    pub(super) main: Main,
    pub(crate) interface: Option<Interface>,
    pub(crate) tests: Vec<Test>,
    pub(super) test_bodies: Vec<Term>,
    pub(crate) has_notes: bool,
    pub(crate) warnings: Vec<Warning>,
}

/// What the files share while they are checked.
struct World {
    checked: Checked,
    values: Scopes<Meaning>,
    type_names: Scopes<TypeName>,
    /// The scopes of the source's files. Both kinds of name have the same.
    files: Vec<ScopeId>,
    /// Those of the library's files, once they are begun, and whether they are done.
    library: HashMap<usize, (ScopeId, bool)>,
    locals: usize,
}

/// Checks one file.
struct Checker<'a> {
    world: &'a mut World,
    file: &'a File,
    origin: Origin,
    scope: ScopeId,
    /// The number of definitions that are open.
    level: u32,
    /// By name, the variables in scope, the innermost last.
    locals: HashMap<String, Vec<Local>>,
    /// Their names, in the order in which they were bound.
    bound: Vec<String>,
    /// The variables of the written types around.
    type_variables: Vec<(String, TypeId)>,
    /// The inputs, and the definitions on them, that the statement at hand has used.
    captured: Vec<LocalId>,
    /// The names that the file defines at its top, for a hint when one is used too soon.
    defined: Vec<&'a str>,
    /// The inputs and definitions that something ought to use, in order.
    expected_in_use: Vec<Defined>,
    /// The variables that have been used.
    used: HashSet<Variable>,
    is_test: bool,
}

/// Checks the files of a source, each after those that it uses. An untyped one has no items.
pub(crate) fn check(files: &[File], items: &[Option<Vec<Item>>]) -> Result<Checked, Error> {
    let mut world = World::new()?;
    world.checked.root = files.len() - 1;
    for (position, (file, items)) in files.iter().zip(items).enumerate() {
        let scope = world.open();
        world.files.push(scope);
        match items {
            Some(items) => {
                Checker::new(&mut world, file, Origin::Source(position), scope).file(items)?
            }
            None => world.add_untyped(file, position),
        }
    }
    Ok(world.checked)
}

/// Checks the file of the library that defines a name, if one does.
pub(crate) fn check_library_name(name: &str) -> Result<Checked, Error> {
    let mut world = World::new()?;
    if let Some(&position) = library()?.values.get(name) {
        world.load(position)?;
    }
    Ok(world.checked)
}

impl World {
    fn new() -> Result<Self, Error> {
        let checked = Checked {
            types: Types::default(),
            globals: Vec::new(),
            helpers: HashMap::new(),
            root: 0,
            main: Main::default(),
            interface: None,
            tests: Vec::new(),
            test_bodies: Vec::new(),
            has_notes: false,
            warnings: Vec::new(),
        };
        let (values, type_names, files, library) = Default::default();
        let mut world = Self { checked, values, type_names, files, library, locals: 0 };
        (0..crate::library::PRELUDE_FILES)
            .try_for_each(|position| world.load(position).map(drop))?;
        Ok(world)
    }

    fn open(&mut self) -> ScopeId {
        self.type_names.open();
        self.values.open()
    }

    /// Checks a file of the library, unless that is done.
    fn load(&mut self, position: usize) -> Result<ScopeId, Error> {
        let (file, items) = &library()?.files[position];
        match self.library.get(&position) {
            Some(&(scope, true)) => return Ok(scope),
            Some(_) => {
                return Err(file.error(Default::default(), "this file needs one that needs it"));
            }
            None => {}
        }
        let scope = self.open();
        self.library.insert(position, (scope, false));
        Checker::new(self, file, Origin::Library(position), scope).file(items)?;
        self.library.insert(position, (scope, true));
        Ok(scope)
    }
}

impl<'a> Checker<'a> {
    fn new(world: &'a mut World, file: &'a File, origin: Origin, scope: ScopeId) -> Self {
        world.checked.types.allow(file.text().len());
        Self {
            world,
            file,
            origin,
            scope,
            level: 0,
            locals: HashMap::new(),
            bound: Vec::new(),
            type_variables: Vec::new(),
            captured: Vec::new(),
            defined: Vec::new(),
            expected_in_use: Vec::new(),
            used: HashSet::new(),
            is_test: false,
        }
    }

    fn types(&mut self) -> &mut Types {
        &mut self.world.checked.types
    }

    fn fresh(&mut self) -> TypeId {
        let level = self.level;
        self.types().variable(level, Class::Any, Outline::Unknown)
    }

    fn new_local(&mut self) -> LocalId {
        self.world.locals += 1;
        LocalId(self.world.locals)
    }
}
