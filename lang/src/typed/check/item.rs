//! The top of a file: its inputs, its definitions, its result and its tests.

use std::collections::{BTreeSet, HashMap};

use treeproof_data::Type;

use super::Checker;
use super::names::{Local, Meaning};
use super::unused::Variable;
use super::written::NewVariables;
use crate::library::PRELUDE_FILES;
use crate::syntax::{Name, Span};
use crate::typed::interface::{Input, Interface, Test};
use crate::typed::syntax::{Expr, Item, Statement, Visibility, Written};
use crate::typed::term::{Global, GlobalId, Kind, LocalId, Main, Origin, Parameter, Step, Term};
use crate::typed::types::Head;
use crate::{Error, WarningKind};

/// The program of a file, as far as it has been read.
#[derive(Default)]
struct Draft {
    main: Main,
    inputs: Vec<Input>,
    /// By step, the variables that it uses.
    uses: Vec<Vec<LocalId>>,
    /// By variable, the step that binds it.
    binders: HashMap<LocalId, usize>,
}

impl Draft {
    /// The steps that some variables rest on, in order.
    fn needed_by(&self, mut variables: Vec<LocalId>) -> Vec<usize> {
        let mut needed = BTreeSet::new();
        while let Some(variable) = variables.pop() {
            if let Some(&step) = self.binders.get(&variable).filter(|&&step| needed.insert(step)) {
                variables.extend(&self.uses[step]);
            }
        }
        needed.into_iter().collect()
    }
}

impl<'a> Checker<'a> {
    pub(super) fn file(mut self, items: &'a [Item]) -> Result<(), Error> {
        self.defined.extend(items.iter().filter_map(|item| match item {
            Item::Statement(Statement::Define { name, .. }) | Item::Input { name, .. } => {
                Some(&*name.text)
            }
            _ => None,
        }));
        let is_root = self.origin == Origin::Source(self.world.checked.root);
        let last = items.iter().rposition(|item| !matches!(item, Item::Test { .. }));
        let mut draft = Draft::default();
        for (position, item) in items.iter().enumerate() {
            self.captured.clear();
            self.type_variables.clear();
            match item {
                Item::Input { name, .. } if !is_root => {
                    return Err(self
                        .file
                        .error(name.span, "a file that another uses cannot have inputs"));
                }
                Item::Input { name, visibility, ty, default } => {
                    self.input(&mut draft, name, *visibility, ty, default.as_ref())?;
                }
                Item::Statement(Statement::Expression(expr)) => {
                    let term = self.infer(expr)?;
                    if Some(position) == last
                        && self
                            .types()
                            .parts_if(term.ty, &Head::Tuple)
                            .is_none_or(|parts| !parts.is_empty())
                    {
                        draft.main.result = Some(term);
                    } else if is_root {
                        let step = self.effect(term)?;
                        self.add_step(&mut draft, step, []);
                    } else {
                        let cause = "nothing would check this: in a file that another uses, put it in a function";
                        return Err(self.file.error(expr.span, cause));
                    }
                }
                Item::Statement(statement) => self.top_definition(&mut draft, statement)?,
                Item::Type(definition) => self.type_definition(definition)?,
                &Item::Use(file) => {
                    let other = self.world.files[file];
                    self.world.values.include(self.scope, other);
                    self.world.type_names.include(self.scope, other);
                }
                Item::Test { .. } => {}
            }
        }
        if is_root {
            self.finish(draft)?;
        }
        // A check that only a test calls is missing from the program.
        self.warn_of_unused(is_root && self.world.checked.interface.is_some());
        if is_root {
            self.tests(items)?;
        }
        Ok(())
    }

    fn input(
        &mut self,
        draft: &mut Draft,
        name: &Name,
        visibility: Visibility,
        written: &Written,
        default: Option<&Expr>,
    ) -> Result<(), Error> {
        if draft.inputs.iter().any(|input| input.name == name.text) {
            return Err(self.repeated(&name.text, name.span));
        }
        self.check_breadth(draft.inputs.len(), name.span)?;
        if let Some(default) = default.filter(|_| visibility != Visibility::Secret) {
            return Err(self.file.error(default.span, "only a secret can have a default"));
        }
        let ty = self.written(written, NewVariables::Refused)?;
        let exported = self.boundary(ty, "an input", written.span)?;
        let default = default.map(|it| self.outside_the_proof(|own| own.expression(it, ty)));
        let default =
            default.transpose()?.map(|term| (draft.needed_by(self.captured.clone()), term));
        let local = self.new_local();
        draft.inputs.push(Input {
            name: name.text.clone(),
            is_secret: visibility != Visibility::Public,
            is_committed: visibility == Visibility::Committed,
            ty: exported,
            has_default: default.is_some(),
        });
        draft.main.parameters.push(Parameter { local, ty, span: name.span, default });
        self.define(name, Meaning::Local(Local { id: local, ty, is_generic: false }));
        self.expect_use(name, Variable::Local(local), WarningKind::UnusedInput);
        Ok(())
    }

    fn top_definition(&mut self, draft: &mut Draft, statement: &Statement) -> Result<(), Error> {
        match statement {
            Statement::Define { name, ty, body } => {
                let body = self.definition(name, ty.as_ref(), body)?;
                if self.captured.is_empty() {
                    let global = Variable::Global(GlobalId(self.world.checked.globals.len()));
                    self.expect_use(name, global, WarningKind::UnusedDefinition);
                    return self.add_global(name, body);
                }
                let local = self.local_for(&body)?;
                self.expect_use(name, Variable::Local(local.id), WarningKind::UnusedDefinition);
                self.add_step(draft, Step::Bind(local.id, body), [(name.clone(), local)]);
            }
            Statement::Unpack(pattern, value) => {
                let (value, mut bound) = (self.infer(value)?, Vec::new());
                let step = self.unpack(pattern, value, &mut bound)?;
                self.distinct(bound.iter().map(|(name, _)| name))?;
                if !self.captured.is_empty() || bound.is_empty() {
                    self.add_step(draft, step, bound);
                    return Ok(());
                }
                self.check_breadth(bound.len(), pattern.span)?;
                for (name, local) in bound {
                    let part = Term::new(Kind::Local(local.id), local.ty, name.span);
                    self.add_global(
                        &name,
                        Term::new(Kind::Block(vec![step.clone()], part), local.ty, name.span),
                    )?;
                }
            }
            Statement::Declare { name, ty } => self.import(name, ty)?,
            Statement::Expression(_) => {}
        }
        Ok(())
    }

    fn define(&mut self, name: &Name, meaning: Meaning) {
        self.world.values.define(self.scope, &name.text, meaning);
    }

    fn add_step(
        &mut self,
        draft: &mut Draft,
        step: Step,
        bound: impl IntoIterator<Item = (Name, Local)>,
    ) {
        for (name, local) in bound {
            draft.binders.insert(local.id, draft.main.steps.len());
            self.define(&name, Meaning::Local(local));
        }
        draft.main.steps.push(step);
        draft.uses.push(std::mem::take(&mut self.captured));
    }

    fn add_global(&mut self, name: &Name, body: Term) -> Result<(), Error> {
        let checked = &mut self.world.checked;
        let shaping = checked.types.generalise(body.ty, 0, true)?;
        let id = GlobalId(checked.globals.len());
        checked.globals.push(Global {
            name: name.text.clone(),
            origin: self.origin,
            shaping,
            body,
        });
        if let Origin::Library(position) = self.origin
            && (position < PRELUDE_FILES || !name.text.starts_with('_'))
        {
            checked.helpers.insert(name.text.clone(), id);
        }
        self.define(name, Meaning::Global(id));
        Ok(())
    }

    /// Gives a type to a definition of an untyped file.
    fn import(&mut self, name: &Name, written: &Written) -> Result<(), Error> {
        let Some(Meaning::Untyped(file)) = self.meaning(&name.text)? else {
            return Err(self.undefined(name));
        };
        let ty = self.written(written, NewVariables::Refused)?;
        let (mut arity, mut result) = (0, ty);
        while let Some(parts) = self.types().parts_if(result, &Head::Function) {
            self.boundary(parts[0], "an argument of untyped code", written.span)?;
            (arity, result) = (arity + 1, parts[1]);
        }
        let result = self.boundary(result, "the result of untyped code", written.span)?;
        let kind = Kind::Imported { file, name: name.text.clone(), arity, result };
        self.add_global(name, Term::new(kind, ty, name.span))
    }

    fn finish(&mut self, Draft { main, inputs, .. }: Draft) -> Result<(), Error> {
        let end = self.file.text().trim_end().len();
        let (result, span) = match &main.result {
            Some(term) => {
                // What is still open is settled here, so that no test can change it.
                let ground = self.types().ground(term.ty, &mut Default::default(), 0)?;
                self.expect(ground, term.ty, term.span)?;
                (self.boundary(term.ty, "the result", term.span)?, term.span)
            }
            None if inputs.is_empty() && main.steps.is_empty() => return Ok(()),
            None if matches!(main.steps.last(), None | Some(Step::Run(_))) => {
                (Type::Bool, Span { start: end, end })
            }
            None => {
                let cause = "a program ends with its result or with an assertion, and not with a definition";
                return Err(self.file.error(Span { start: end, end }, cause));
            }
        };
        let result_line = self.file.line(span);
        self.world.checked.interface = Some(Interface { inputs, result, result_line });
        self.world.checked.main = main;
        Ok(())
    }

    fn tests(&mut self, items: &[Item]) -> Result<(), Error> {
        self.is_test = true;
        for item in items {
            if let Item::Test { name, must_fail, body } = item {
                self.captured.clear();
                self.type_variables.clear();
                let body = self.simple(body, Head::Bool)?;
                let test = Test {
                    name: name.text.clone(),
                    line: self.file.line(name.span),
                    must_fail: *must_fail,
                };
                self.world.checked.tests.push(test);
                self.world.checked.test_bodies.push(body);
            }
        }
        Ok(())
    }
}
