//! Names to the variables and definitions that they mean.

use std::collections::{HashMap, HashSet};

use super::Target;
use crate::error::shortened;
use crate::prelude::{is_plumbing, is_private};
use crate::syntax::{Constructor, Expr, ExprId, File, Span, Statement};
use crate::{Error, MAX_VARIABLES};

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
    /// What its own statements and those of the files that it uses define.
    scope: HashMap<String, DefinitionId>,
    expressions: Vec<DefinitionId>,
}

/// The prelude, which is unit 0, and the files of a source.
#[derive(Default)]
pub(super) struct Module<'a> {
    pub(super) units: Vec<Unit<'a>>,
    pub(super) definitions: Vec<Definition<'a>>,
}

impl<'a> Module<'a> {
    pub(super) fn resolve(prelude: &'a File, files: &'a [File]) -> Result<Self, Error> {
        let mut module = Self::default();
        for file in std::iter::once(prelude).chain(files) {
            let unit = Unit {
                file,
                bindings: vec![Binding::Leaf; file.expr_ids().len()],
                scope: HashMap::new(),
                expressions: Vec::new(),
            };
            let mut resolver = Resolver {
                module: &mut module,
                unit,
                variables: Vec::new(),
                uses: Vec::new(),
                statement: 0,
            };
            resolver.statements()?;
            let unit = resolver.unit;
            module.units.push(unit);
        }
        Ok(module)
    }

    /// The definitions to compile, in order: one at least.
    pub(super) fn roots(&self, target: Target) -> Result<Vec<DefinitionId>, Error> {
        let root = &self.units[self.units.len() - 1];
        match (target, &root.expressions[..]) {
            (Target::Named(name), _) => match self.lookup(root, name) {
                Some(definition) => Ok(vec![definition]),
                None => Err(unknown(name, self.suggestion(root, &[], name))),
            },
            (_, []) => {
                let end = root.file.text().trim_end().len();
                let cause = "there is no program: end the source with a bare expression";
                Err(root.file.error(Span { start: end, end }, cause))
            }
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
        self.units.first()?.scope.get(name).copied()
    }

    /// The name of a definition, if a profile should show it.
    pub(super) fn profile_name(&self, id: DefinitionId) -> Option<&str> {
        let is_plumbing = self.prelude_name(id).is_some_and(is_plumbing);
        self.definitions[id.0].name.as_deref().filter(|_| !is_plumbing)
    }

    fn lookup(&self, unit: &Unit, name: &str) -> Option<DefinitionId> {
        unit.scope.get(name).copied().or(self.in_prelude(name).filter(|_| !is_private(name)))
    }

    /// Names what is in scope and spelled most like `name`, if anything is close.
    fn suggestion(&self, unit: &Unit, variables: &[&str], name: &str) -> Option<String> {
        let prelude = self.units.first()?.scope.keys().filter(|name| !is_private(name));
        let known = unit.scope.keys().chain(prelude).map(String::as_str);
        let length = name.chars().count();
        let tolerance = if length > 64 { 0 } else { length.div_ceil(4).min(length - 1) };
        let (distance, closest) = known
            .chain(variables.iter().copied())
            .filter(|known| tolerance > 0 && known.chars().count().abs_diff(length) <= tolerance)
            .map(|known| (strsim::osa_distance(&known.to_lowercase(), &name.to_lowercase()), known))
            .min()?;
        (distance <= tolerance).then(|| format!("did you mean `{closest}`?"))
    }
}

fn unknown(name: &str, hint: Option<String>) -> Error {
    Error::new(format!("unknown name `{}`{}", shortened(name), after_semicolon(hint)))
}

fn after_semicolon(hint: Option<String>) -> String {
    hint.map(|hint| format!("; {hint}")).unwrap_or_default()
}

struct Resolver<'a, 'm> {
    module: &'m mut Module<'a>,
    unit: Unit<'a>,
    /// The variables in scope, outermost first.
    variables: Vec<&'a str>,
    /// What the current statement has used so far.
    uses: Vec<DefinitionId>,
    /// The current statement's position.
    statement: usize,
}

impl<'a> Resolver<'a, '_> {
    fn statements(&mut self) -> Result<(), Error> {
        // A definition comes in once, so that a second way to it does not undo what has hidden it.
        let mut imported = HashSet::new();
        for (position, statement) in self.unit.file.statements().iter().enumerate() {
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
                Statement::Type { name, constructors } => {
                    for (index, Constructor { name, fields }) in constructors.iter().enumerate() {
                        self.check_variables(fields.len() + constructors.len(), name.span)?;
                        let dispatch = format!("{}_Dispatch", name.text);
                        self.define(
                            Some(name.text.clone()),
                            Body::Constructor(constructors, index),
                        );
                        self.define(Some(dispatch), Body::Dispatch(constructors, index));
                    }
                    self.define(Some(format!("{}_match", name.text)), Body::Match(constructors));
                }
                Statement::Use(file) => {
                    let theirs = self.module.units[file + 1].scope.iter();
                    let new = theirs.filter(|&(_, &id)| imported.insert(id));
                    self.unit.scope.extend(new.map(|(name, &id)| (name.clone(), id)));
                }
            }
        }
        Ok(())
    }

    fn define(&mut self, name: Option<String>, body: Body<'a>) {
        let id = DefinitionId(self.module.definitions.len());
        match &name {
            Some(name) => _ = self.unit.scope.insert(name.clone(), id),
            None => self.unit.expressions.push(id),
        }
        let (unit, uses) = (self.module.units.len(), std::mem::take(&mut self.uses));
        self.module.definitions.push(Definition { name, unit, body, uses });
    }

    fn expression(&mut self, id: ExprId) -> Result<(), Error> {
        match self.unit.file.expr(id) {
            Expr::Name(name) => self.bind(id, name),
            Expr::Lambda { binders, body } => {
                let outer = self.variables.len();
                self.check_variables(outer + binders.len(), self.unit.file.span(id))?;
                self.variables.extend(binders.iter().map(|binder| binder.text.as_str()));
                self.expression(*body)?;
                self.variables.truncate(outer);
                Ok(())
            }
            Expr::Apply { head, arguments } => {
                self.expressions(std::iter::once(head).chain(arguments))
            }
            Expr::List(items) => self.expressions(items.iter()),
            Expr::Record(entries) => {
                self.bind(id, "Map.set")?;
                self.expressions(entries.iter().flat_map(|(key, value)| value.iter().chain([key])))
            }
            Expr::Natural(_) | Expr::Text(_) => Ok(()),
        }
    }

    fn expressions(&mut self, mut ids: impl Iterator<Item = &'a ExprId>) -> Result<(), Error> {
        ids.try_for_each(|&id| self.expression(id))
    }

    fn bind(&mut self, id: ExprId, name: &str) -> Result<(), Error> {
        let variable = self.variables.iter().rposition(|&variable| variable == name);
        self.unit.bindings[id.index()] = if let Some(level) = variable {
            Binding::Variable(level)
        } else if let Some(definition) = self.module.lookup(&self.unit, name) {
            self.uses.push(definition);
            Binding::Definition(definition)
        } else if matches!(name, "△" | "Δ" | "_") {
            Binding::Leaf
        } else {
            let file = self.unit.file;
            return Err(unknown(name, self.hint(name)).at(file, file.span(id)));
        };
        Ok(())
    }

    fn hint(&self, name: &str) -> Option<String> {
        let defines = |statement: &Statement| matches!(statement, Statement::Definition { name: defined, .. } if defined.text == name);
        match self.unit.file.statements()[self.statement..].iter().position(defines) {
            Some(0) => Some(r"a definition cannot see itself: recur with `fix \self ...`".into()),
            Some(_) => Some("it is defined further down, and must come first".into()),
            None if matches!(name, "import" | "include" | "use") => {
                Some(r#"another file's definitions come in with `use "file.lamb"`"#.into())
            }
            None => self.module.suggestion(&self.unit, &self.variables, name).or_else(|| {
                let (_, last) = name.rsplit_once('.')?;
                let hint = self.module.suggestion(&self.unit, &[], last);
                Some(format!("LambAda's library is not built in{}", after_semicolon(hint)))
            }),
        }
    }

    fn check_variables(&self, count: usize, span: Span) -> Result<(), Error> {
        if count > MAX_VARIABLES {
            let cause = format!("more variables are in scope than the limit of {MAX_VARIABLES}");
            return Err(Error::limit(cause).at(self.unit.file, span));
        }
        Ok(())
    }
}
