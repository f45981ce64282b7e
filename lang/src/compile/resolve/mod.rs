//! Names to the variables and definitions that they mean.

mod resolver;

use std::collections::HashMap;

use resolver::Resolver;

use super::Target;
use crate::Error;
use crate::error::shortened;
use crate::prelude::{is_plumbing, is_private};
use crate::scopes::{ScopeId, Scopes, suggestion};
use crate::syntax::{Constructor, ExprId, File, Role};

/// A definition, which comes after all that it uses.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct DefinitionId(pub(super) usize);

/// A variable, as the number of variables around its binder.
pub(super) type Level = usize;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Binding {
    Leaf,
    Variable(Level),
    Definition(DefinitionId),
}

#[derive(Clone, Copy)]
pub(super) enum Body<'a> {
    Expression(ExprId),
    /// `Cons`, as its place among the constructors of its type.
    Constructor(&'a [Constructor], usize),
    /// `Cons_Dispatch`
    Dispatch(&'a [Constructor], usize),
    /// `List_match`
    Match(&'a [Constructor]),
}

pub(super) struct Definition<'a> {
    /// A bare expression has none.
    name: Option<String>,
    /// Its place in [`Module::units`].
    pub(super) unit: usize,
    pub(super) body: Body<'a>,
    uses: Vec<DefinitionId>,
}

/// A file with the meaning of each of its names.
pub(super) struct Unit<'a> {
    pub(super) file: &'a File,
    /// By expression. That of a record is its `Map.set`.
    pub(super) bindings: Vec<Binding>,
    scope: ScopeId,
    expressions: Vec<DefinitionId>,
}

/// The prelude, which is unit 0, and the files of a source.
#[derive(Default)]
pub(super) struct Module<'a> {
    pub(super) units: Vec<Unit<'a>>,
    pub(super) definitions: Vec<Definition<'a>>,
    scopes: Scopes<DefinitionId>,
    /// What the files so far offer to all that follow.
    exports: HashMap<&'a str, DefinitionId>,
    /// The unit whose bare expressions are compiled.
    root: usize,
}

impl<'a> Module<'a> {
    pub(super) fn resolve(prelude: &'a File, files: &'a [File]) -> Result<Self, Error> {
        let mut module = Self::default();
        for file in std::iter::once(prelude).chain(files) {
            let bindings = vec![Binding::Leaf; file.expr_ids().len()];
            let scope = module.scopes.open();
            module.units.push(Unit { file, bindings, scope, expressions: Vec::new() });
        }
        let mut order = Vec::from_iter(0..module.units.len());
        order[1..].sort_by_key(|&unit| module.units[unit].file.role != Role::BuiltIn);
        for unit in order {
            Resolver::new(&mut module, unit).statements()?;
            module.root = unit;
        }
        Ok(module)
    }

    /// The definitions to compile, in order: one at least.
    pub(super) fn roots(&self, target: Target) -> Result<Vec<DefinitionId>, Error> {
        let root = &self.units[self.root];
        match (target, &root.expressions[..]) {
            (Target::Named(name), _) => match self.lookup(root, name) {
                Some(definition) => Ok(vec![definition]),
                None => Err(unknown(name, self.suggestion(root, [].into_iter(), name))),
            },
            (_, []) => Err(root.file.no_program()),
            (Target::Last, &[.., last]) => Ok(vec![last]),
            (Target::All, all) => Ok(all.to_vec()),
        }
    }

    /// The roots and all that they use, in order.
    pub(super) fn needed_by(&self, roots: &[DefinitionId]) -> Vec<DefinitionId> {
        let mut is_needed = vec![false; self.definitions.len()];
        let mut stack = roots.to_vec();
        while let Some(DefinitionId(index)) = stack.pop() {
            if !std::mem::replace(&mut is_needed[index], true) {
                stack.extend(&self.definitions[index].uses);
            }
        }
        (0..is_needed.len()).filter(|&index| is_needed[index]).map(DefinitionId).collect()
    }

    /// The name of a definition, if it is the prelude's.
    pub(super) fn prelude_name(&self, id: DefinitionId) -> Option<&str> {
        let definition = &self.definitions[id.0];
        definition.name.as_deref().filter(|_| definition.unit == 0)
    }

    pub(super) fn in_prelude(&self, name: &str) -> Option<DefinitionId> {
        self.scopes.own(self.units.first()?.scope, name).copied()
    }

    /// The name of a definition, if a profile should show it.
    pub(super) fn profile_name(&self, id: DefinitionId) -> Option<&str> {
        let is_plumbing = self.prelude_name(id).is_some_and(is_plumbing);
        let name = self.definitions[id.0].name.as_deref().filter(|_| !is_plumbing)?;
        // The copies of a typed definition have a `#` and a number after its name.
        name.split('#').next()
    }

    fn lookup(&self, unit: &Unit, name: &str) -> Option<DefinitionId> {
        let own = self.scopes.find(unit.scope, name).copied();
        if unit.file.role != Role::Written {
            return own.or_else(|| self.in_prelude(name));
        }
        own.or_else(|| self.exports.get(name).copied())
            .or_else(|| self.in_prelude(name).filter(|_| !is_private(name)))
    }

    /// Names what is in scope and spelled most like `name`, if anything is close.
    fn suggestion(
        &self,
        unit: &Unit,
        variables: impl Iterator<Item = &'a str>,
        name: &str,
    ) -> Option<String> {
        let prelude = self.scopes.names(self.units[0].scope).filter(|name| !name.starts_with('_'));
        let mut known: Vec<&str> = self.scopes.names(unit.scope).chain(prelude).collect();
        self.exports.keys().copied().chain(variables).for_each(|other| known.push(other));
        suggestion(name, known.into_iter())
    }
}

fn unknown(name: &str, hint: Option<String>) -> Error {
    Error::new(format!("unknown name `{}`{}", shortened(name), after_semicolon(hint)))
}

fn after_semicolon(hint: Option<String>) -> String {
    hint.map(|hint| format!("; {hint}")).unwrap_or_default()
}
