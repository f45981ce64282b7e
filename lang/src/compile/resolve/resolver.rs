//! The walk over one file.

use std::collections::HashMap;

use super::{Binding, Body, Definition, DefinitionId, Level, Module, unknown};
use crate::syntax::{Constructor, Expr, ExprId, File, Role, Span, Statement};
use crate::{Error, MAX_NESTING, MAX_VARIABLES, project};

pub(super) struct Resolver<'a, 'm> {
    module: &'m mut Module<'a>,
    unit: usize,
    file: &'a File,
    /// By name, the variables in scope, the innermost last.
    variables: HashMap<&'a str, Vec<Level>>,
    /// How many there are.
    depth: Level,
    nesting: usize,
    /// What the current statement has used so far.
    uses: Vec<DefinitionId>,
    /// The current statement's position.
    statement: usize,
}

impl<'a, 'm> Resolver<'a, 'm> {
    pub(super) fn new(module: &'m mut Module<'a>, unit: usize) -> Self {
        let (file, variables) = (module.units[unit].file, HashMap::new());
        Self { module, unit, file, variables, depth: 0, nesting: 0, uses: Vec::new(), statement: 0 }
    }

    pub(super) fn statements(mut self) -> Result<(), Error> {
        let scope = self.module.units[self.unit].scope;
        for (position, statement) in self.file.statements().iter().enumerate() {
            self.statement = position;
            match statement {
                Statement::Definition { name, body } => {
                    self.expression(*body)?;
                    self.define(Some(name.text.clone()), Body::Expression(*body));
                }
                Statement::Expression(body) => {
                    self.expression(*body)?;
                    self.define(None, Body::Expression(*body));
                }
                Statement::Type { constructors, .. } => {
                    let mut bodies = Vec::new();
                    for (index, Constructor { name, fields }) in constructors.iter().enumerate() {
                        self.check_variables(fields.len() + constructors.len(), name.span)?;
                        bodies.extend([
                            Body::Constructor(constructors, index),
                            Body::Dispatch(constructors, index),
                        ]);
                    }
                    bodies.push(Body::Match(constructors));
                    for (name, body) in statement.names().into_iter().zip(bodies) {
                        self.define(Some(name), body);
                    }
                }
                Statement::Use(file) => {
                    self.module.scopes.include(scope, self.module.units[file + 1].scope)
                }
            }
        }
        for (exported, own) in &self.file.exports {
            let definition =
                self.module.scopes.find(scope, own).ok_or_else(|| unknown(own, None))?;
            self.module.exports.insert(exported, *definition);
        }
        Ok(())
    }

    fn define(&mut self, name: Option<String>, body: Body<'a>) {
        let (id, unit) = (DefinitionId(self.module.definitions.len()), self.unit);
        match &name {
            Some(name) => self.module.scopes.define(self.module.units[unit].scope, name, id),
            None => self.module.units[unit].expressions.push(id),
        }
        let uses = std::mem::take(&mut self.uses);
        self.module.definitions.push(Definition { name, unit, body, uses });
    }

    fn expression(&mut self, id: ExprId) -> Result<(), Error> {
        // The parser has bounded what was written. Elaboration nests each line in the one before.
        if self.nesting > MAX_NESTING && self.file.role != Role::Written {
            return Err(Error::limit("a block has too many statements: move some into functions"));
        }
        self.nesting += 1;
        match self.file.expr(id) {
            Expr::Name(name) => self.bind(id, name)?,
            Expr::Lambda { binders, body } => {
                self.check_variables(self.depth + binders.len(), self.file.span(id))?;
                for binder in binders {
                    self.variables.entry(&binder.text).or_default().push(self.depth);
                    self.depth += 1;
                }
                self.expression(*body)?;
                for binder in binders {
                    self.variables.get_mut(&*binder.text).and_then(Vec::pop);
                    self.depth -= 1;
                }
            }
            Expr::Apply { head, arguments } => {
                self.expressions(std::iter::once(head).chain(arguments))?
            }
            Expr::List(items) => self.expressions(items.iter())?,
            Expr::Record(entries) => {
                self.bind(id, "Map.set")?;
                self.expressions(
                    entries.iter().flat_map(|(key, value)| value.iter().chain([key])),
                )?;
            }
            Expr::Natural(_) | Expr::Text(_) => {}
        }
        self.nesting -= 1;
        Ok(())
    }

    fn expressions(&mut self, mut ids: impl Iterator<Item = &'a ExprId>) -> Result<(), Error> {
        ids.try_for_each(|&id| self.expression(id))
    }

    fn bind(&mut self, id: ExprId, name: &str) -> Result<(), Error> {
        let unit = self.file.links.get(&id).map_or(self.unit, |file| file + 1);
        let variable = self.variables.get(name).and_then(|levels| levels.last());
        self.module.units[self.unit].bindings[id.index()] = if let Some(&level) = variable {
            Binding::Variable(level)
        } else if let Some(definition) = self.module.lookup(&self.module.units[unit], name) {
            self.uses.push(definition);
            Binding::Definition(definition)
        } else if matches!(name, "△" | "Δ" | "_") {
            Binding::Leaf
        } else {
            return Err(self.place(unknown(name, self.hint(id, name)), self.file.span(id)));
        };
        Ok(())
    }

    fn hint(&self, id: ExprId, name: &str) -> Option<String> {
        let is_localised = |defined: &str| project::is_localised(defined, name);
        let defines = |statement: &Statement| match statement {
            Statement::Definition { name: defined, .. } => {
                defined.text == name || is_localised(&defined.text)
            }
            _ => false,
        };
        let catalogue = self.file.catalogue.as_deref();
        let unit = &self.module.units[self.unit];
        let variables =
            self.variables.iter().filter(|(_, levels)| !levels.is_empty()).map(|(&name, _)| name);
        match self.file.statements()[self.statement..].iter().position(defines) {
            Some(0) => Some(r"a definition cannot see itself: recur with `fix \self ...`".into()),
            Some(_) => Some("it is defined further down, and must come first".into()),
            None if matches!(name, "import" | "include" | "use") => {
                Some(r#"another file's definitions come in with `use "file.lamb"`"#.into())
            }
            None if name.starts_with(['“', '”', '„', '‘', '’']) => {
                Some(r#"quotes must be straight: " or '"#.into())
            }
            None if self.module.scopes.names(unit.scope).any(is_localised) => {
                Some(project::PRIVATE.into())
            }
            None => catalogue
                .and_then(|catalogue| catalogue.hint(name))
                .or_else(|| self.module.suggestion(unit, variables, name))
                .or_else(|| self.dot_hint(id, name))
                .or_else(|| project::hint(name, catalogue)),
        }
    }

    /// In `\f Xs.f Xs` the dot is read as a part of a name, which then is unknown.
    fn dot_hint(&self, id: ExprId, name: &str) -> Option<String> {
        let (before, after) = name.split_once('.')?;
        let is_bound = self.variables.get(after).is_some_and(|levels| !levels.is_empty());
        let start = self.file.text()[..self.file.span(id).start]
            .trim_end_matches(|c: char| c != 'λ' && (c.is_alphanumeric() || " _'".contains(c)));
        let is_variable = start.ends_with(['\\', 'λ']) && (is_bound || after == before);
        is_variable.then(|| "if the dot ends a lambda's variables, put a space after it".into())
    }

    fn check_variables(&self, count: usize, span: Span) -> Result<(), Error> {
        if count > MAX_VARIABLES {
            let cause = format!("more variables are in scope than the limit of {MAX_VARIABLES}");
            return Err(self.place(Error::limit(cause), span));
        }
        Ok(())
    }

    fn place(&self, error: Error, span: Span) -> Error {
        if self.file.role == Role::Written { error.at(self.file, span) } else { error }
    }
}
