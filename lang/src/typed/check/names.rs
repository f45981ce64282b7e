//! What names mean: variables first, then the file's definitions, then the library's.

use super::unused::Variable;
use super::{Checker, World};
use crate::Error;
use crate::error::shortened;
use crate::library::library;
use crate::scopes::{ScopeId, Scopes, suggestion};
use crate::syntax::{File, Span, Statement};
use crate::typed::generic::Substitution;
use crate::typed::term::{GlobalId, Kind, LocalId, Maker, Origin};
use crate::typed::types::{DataId, Head, TypeId};

#[derive(Clone, Copy, Debug)]
pub(super) struct Local {
    pub(super) id: LocalId,
    pub(super) ty: TypeId,
    /// Whether its type may hold generic variables.
    pub(super) is_generic: bool,
}

#[derive(Clone, Debug)]
pub(super) enum Meaning {
    Global(GlobalId),
    /// An input, or a definition that uses one.
    Local(Local),
    /// With the file that alone may use it, if its type is opaque.
    Constructor(DataId, usize, Option<Origin>),
    /// A definition of the untyped file at this position.
    Untyped(usize),
}

/// A type's name: `body`, with the arguments in place of the generic `parameters`.
#[derive(Clone, Debug)]
pub(super) struct TypeName {
    pub(super) parameters: Vec<TypeId>,
    pub(super) body: TypeId,
}

/// Names from elsewhere that people try, and what is written here.
const HINTS: [(&str, &str); 16] = [
    ("and", "write `a && b`"),
    ("or", "write `a || b`"),
    ("equal", "write `a == b`"),
    ("fix", "a function recurs by its name"),
    ("pair", "write `(a, b)`"),
    ("nil", "write `[]`"),
    ("len", "did you mean `length`?"),
    ("is_nat", "the compiler tests the shape of each input"),
    ("is_string", "the compiler tests the shape of each input"),
    ("is_list_of", "the compiler tests the shape of each input"),
    ("private", "an input is `secret name : Type`"),
    ("return", "a block's value is its last expression"),
    ("for", "loops are calls of `map`, `foldl` or `for_each`"),
    ("import", r#"another file's definitions come in with `use "file.lamb"`"#),
    ("main", "a test calls the program as `main { input: value }`"),
    ("_", "`_` stands only in patterns"),
];

fn is_private(name: &str) -> bool {
    name.starts_with('_')
}

impl World {
    pub(super) fn add_untyped(&mut self, file: &File, position: usize) {
        let scope = self.files[position];
        for statement in file.statements() {
            if let Statement::Use(other) = statement {
                self.values.include(scope, self.files[*other]);
            }
            for name in statement.names() {
                self.values.define(scope, &name, Meaning::Untyped(position));
            }
        }
    }
}

impl Checker<'_> {
    pub(super) fn bind(&mut self, name: &str, local: Local) {
        self.locals.entry(name.to_owned()).or_default().push(local);
        self.bound.push(name.to_owned());
    }

    /// Checks something whose variables end with it.
    pub(super) fn scoped<T>(&mut self, inside: impl FnOnce(&mut Self) -> T) -> T {
        let outer = self.bound.len();
        let inside = inside(self);
        for name in self.bound.drain(outer..) {
            self.locals.get_mut(&name).and_then(Vec::pop);
        }
        inside
    }

    fn find<T: Clone>(&self, scopes: &Scopes<T>, name: &str) -> Option<T> {
        let find = if is_private(name) { Scopes::own } else { Scopes::find };
        find(scopes, self.scope, name).cloned()
    }

    /// The scope of the library's file at a position, unless it is the one at hand.
    fn library_scope(&mut self, position: Option<&usize>) -> Result<Option<ScopeId>, Error> {
        let position = position.filter(|&&position| self.origin != Origin::Library(position));
        position.map(|&position| self.world.load(position)).transpose()
    }

    pub(super) fn in_library(&mut self, name: &str) -> Result<Option<Meaning>, Error> {
        let position = library()?.values.get(name);
        let scope = self.library_scope(position)?.or(position.map(|_| self.scope));
        Ok(scope.and_then(|scope| self.world.values.own(scope, name).cloned()))
    }

    pub(super) fn meaning(&mut self, name: &str) -> Result<Option<Meaning>, Error> {
        if let Some(&local) = self.locals.get(name).and_then(|locals| locals.last()) {
            self.used.insert(Variable::Local(local.id));
            return Ok(Some(Meaning::Local(local)));
        }
        let found = self.find(&self.world.values, name);
        if let Some(Meaning::Local(local)) = found {
            self.captured.push(local.id);
            self.used.insert(Variable::Local(local.id));
        } else if let Some(Meaning::Global(id)) = found {
            self.used.insert(Variable::Global(id));
        }
        if found.is_some() { Ok(found) } else { self.in_library(name) }
    }

    pub(super) fn type_name(&mut self, name: &str) -> Result<Option<TypeName>, Error> {
        if let Some(found) = self.find(&self.world.type_names, name) {
            return Ok(Some(found));
        }
        let scope = self.library_scope(library()?.types.get(name))?;
        Ok(scope.and_then(|scope| self.world.type_names.own(scope, name).cloned()))
    }

    /// The term for a name, and its type.
    pub(super) fn named(
        &mut self,
        name: &str,
        meaning: Option<Meaning>,
        span: Span,
    ) -> Result<(Kind, TypeId), Error> {
        let (level, mut with) = (self.level, Substitution::new());
        Ok(match meaning {
            Some(Meaning::Local(_)) if self.is_test && !self.captured.is_empty() => {
                let cause = format!("a test cannot see `{name}`, which depends on the inputs");
                return Err(self.file.error(span, cause));
            }
            Some(Meaning::Local(Local { id, ty, is_generic: false })) => (Kind::Local(id), ty),
            Some(Meaning::Local(Local { id, ty, .. })) => {
                (Kind::Local(id), self.types().instantiate(ty, level, &mut with, 0)?)
            }
            Some(Meaning::Global(id)) => {
                let checked = &mut self.world.checked;
                let global = &checked.globals[id.0];
                let ty = checked.types.instantiate(global.body.ty, level, &mut with, 0)?;
                (Kind::Global(id, global.shaping.iter().map(|generic| with[generic]).collect()), ty)
            }
            Some(Meaning::Untyped(file)) => {
                (Kind::Untyped(file, name.to_owned()), self.types().simple(Head::Tree))
            }
            constructor => {
                let (maker, fields, whole) = self.constructor(name, constructor, span)?;
                (Kind::Constructor(maker, fields.len()), self.types().function(&fields, whole))
            }
        })
    }

    /// A constructor, the types of its fields, and the type that it makes.
    pub(super) fn constructor(
        &mut self,
        name: &str,
        meaning: Option<Meaning>,
        span: Span,
    ) -> Result<(Maker, Vec<TypeId>, TypeId), Error> {
        let (data, index) = match (meaning, name) {
            (Some(Meaning::Constructor(_, _, Some(owner))), _) if owner != self.origin => {
                let cause =
                    format!("`{name}` makes an opaque type, and only its own file may use it");
                return Err(self.file.error(span, cause));
            }
            (Some(Meaning::Constructor(data, index, _)), _) => (data, index),
            (Some(_), _) => {
                return Err(self.file.error(span, "this is no constructor of a `type`"));
            }
            (None, "None" | "Some" | "none" | "some") => {
                let item = self.fresh();
                let whole = self.types().known(Head::Option, &[item]);
                let is_some = name.ends_with("ome");
                return Ok(if is_some {
                    (Maker::Some, vec![item], whole)
                } else {
                    (Maker::None, Vec::new(), whole)
                });
            }
            (None, _) => return Err(self.unknown(name, span)),
        };
        let (level, mut with, types) = (self.level, Substitution::new(), self.types());
        let definition = &types.datas[data.0];
        let (parameters, fields) =
            (definition.parameters.clone(), definition.constructors[index].1.clone());
        let whole = types.known(Head::Data(data), &parameters);
        let whole = types.instantiate(whole, level, &mut with, 0)?;
        let fields = fields.into_iter().map(|field| types.instantiate(field, level, &mut with, 0));
        Ok((Maker::Data(data, index), fields.collect::<Result<_, _>>()?, whole))
    }

    fn unknown(&self, name: &str, span: Span) -> Error {
        let hint = if self.defined.contains(&name) {
            Some("a name must be defined before it is used, and only a function sees itself".into())
        } else if let Some((_, hint)) = HINTS.iter().find(|(tried, _)| *tried == name) {
            Some(hint.to_string())
        } else if self.file.catalogue.as_ref().is_some_and(|it| it.offers(name)) {
            Some(
                "a typed source takes a library's names through an untyped file that it uses"
                    .into(),
            )
        } else {
            let built_in = library().into_iter().flat_map(|library| library.values.keys());
            let known = self.bound.iter().chain(built_in).map(String::as_str);
            let defined = self.world.values.names(self.scope).filter(|name| !is_private(name));
            suggestion(name, known.chain(defined).chain(["true", "false", "None", "Some"]))
        };
        let hint = hint.map(|hint| format!("; {hint}")).unwrap_or_default();
        self.file.error(span, format!("unknown name `{}`{hint}", shortened(name)))
    }
}
