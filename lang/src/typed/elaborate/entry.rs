//! What can be run: the program, a default, a test, or a definition.

use std::collections::HashMap;

use treeproof_data::Type;

use super::code::{CALLERS, PUSH};
use super::instance::Mode;
use super::term::codes;
use super::{Elaborator, Frame, Value};
use crate::Error;
use crate::syntax::{ExprId, File, Role, Statement};
use crate::typed::check::{Checked, check_library_name};
use crate::typed::interface::{Build, Entry};
use crate::typed::report::Reports;
use crate::typed::term::{Kind, Origin, Term};

/// An untyped file whose one bare expression is the entry, and what its numbers stand for.
pub(crate) fn elaborate(
    checked: &Checked,
    files: &[File],
    entry: Entry,
    build: Build,
) -> Result<(File, Reports), Error> {
    let mut elaborator = Elaborator::new(checked, Reports::new(files), build);
    let parameters = &checked.main.parameters;
    let code = match entry {
        Entry::Program if checked.interface.is_some() => {
            elaborator.program(build == Build::Traced)?
        }
        Entry::Program => return Err(files[checked.root].no_program()),
        Entry::Default(input)
            if parameters.get(input).is_some_and(|input| input.default.is_some()) =>
        {
            elaborator.default(input)?
        }
        Entry::Test(test) if let Some(body) = checked.test_bodies.get(test) => {
            let (ignored, body) =
                (elaborator.variable(), elaborator.scope(|this| this.value(body))?);
            elaborator.abstracted(&[ignored], body)
        }
        _ => return Err(Error::new("the source has no such default or test")),
    };
    elaborator.file.statements.push(Statement::Expression(code.code));
    if build == Build::Traced {
        elaborator.define_callers();
    }
    Ok((elaborator.file, elaborator.reports))
}

/// An untyped file that exports a name of the library, if it has that name.
pub(crate) fn elaborate_library_name(name: &str) -> Result<Option<File>, Error> {
    let checked = check_library_name(name)?;
    let Some(&global) = checked.helpers.get(name) else { return Ok(None) };
    let mut elaborator = Elaborator::new(&checked, Reports::default(), Build::Proved);
    let code = elaborator.instance(global, Vec::new(), Mode::CleanArguments)?.value.code;
    let own = elaborator.unique(name);
    elaborator.define(&own, code);
    elaborator.file.exports.push((name.to_owned(), own));
    elaborator.file.role = Role::BuiltIn;
    Ok(Some(elaborator.file))
}

impl<'a> Elaborator<'a> {
    fn new(checked: &'a Checked, reports: Reports, build: Build) -> Self {
        let mut file = File::default();
        file.role = Role::Elaborated;
        Self {
            checked,
            types: checked.types.clone(),
            build,
            file,
            instances: HashMap::new(),
            reports,
            sites: HashMap::new(),
            names: 0,
            depth: 0,
            frame: Frame::new(Origin::Source(checked.root), HashMap::new(), false),
        }
    }

    /// Variables for the first inputs.
    fn inputs(&mut self, count: usize) -> Vec<ExprId> {
        let parameters = self.checked.main.parameters[..count].iter();
        let variables = parameters.map(|parameter| {
            let variable = self.variable();
            self.frame.locals.insert(parameter.local, Value::pure(variable));
            variable
        });
        variables.collect()
    }

    /// If it `demands` the result, a false one is a failure.
    fn program(&mut self, demands: bool) -> Result<Value, Error> {
        let (main, interface) =
            (&self.checked.main, self.checked.interface.as_ref().expect("there is a program"));
        let variables = self.inputs(main.parameters.len());
        let body = self.scope(|this| {
            for ((input, parameter), &variable) in
                interface.inputs.iter().zip(&main.parameters).zip(&variables)
            {
                if input.ty != Type::Tree {
                    let fits = this.test(&input.ty, variable, None)?;
                    this.guard(
                        fits,
                        true,
                        parameter.span,
                        &format!("`{}` does not have its type, {}", input.name, input.ty),
                    );
                }
            }
            main.steps.iter().try_for_each(|step| this.step(step))?;
            match &main.result {
                Some(result) if demands && interface.result == Type::Bool => this.demand(result)?,
                Some(result) => return this.value(result),
                None => {}
            }
            Ok(Value::pure(this.bool(true)))
        })?;
        Ok(self.abstracted(&variables, body))
    }

    fn demand(&mut self, term: &Term) -> Result<(), Error> {
        if let Kind::And(a, b) = &*term.kind {
            return self.demand(a).and_then(|()| self.demand(b));
        }
        let condition = self.value(term)?.code;
        self.guard(condition, true, term.span, "the result is false");
        Ok(())
    }

    fn default(&mut self, input: usize) -> Result<Value, Error> {
        let main = &self.checked.main;
        let (needed, default) =
            main.parameters[input].default.as_ref().expect("the input has a default");
        let variables = self.inputs(input);
        let body = self.scope(|this| {
            needed.iter().try_for_each(|&step| this.step(&main.steps[step]))?;
            this.value(default)
        })?;
        Ok(self.abstracted(&variables, body))
    }

    /// The program on some of its inputs, and the defaults of the others.
    pub(super) fn main(&mut self, given: &[Option<Term>]) -> Result<Value, Error> {
        let mut inputs = Vec::new();
        for (input, given) in given.iter().enumerate() {
            let value = match given {
                Some(term) => self.value(term)?,
                None => {
                    let default = self.default(input)?;
                    Value {
                        can_fail: true,
                        ..Value::pure(self.apply(default.code, &codes(&inputs)))
                    }
                }
            };
            inputs.push(self.share(value));
        }
        let program = self.program(false)?;
        Ok(Value { can_fail: true, ..Value::pure(self.apply(program.code, &codes(&inputs))) })
    }

    /// `push callers site = (callers · base + site) mod base^digits`, and no callers at the start.
    fn define_callers(&mut self) {
        let rest = std::mem::take(&mut self.file.statements);
        let none = self.natural(0u8);
        self.define(CALLERS, none);
        let (callers, site) = (self.variable(), self.variable());
        let (base, modulus) =
            (self.natural(self.reports.base()), self.natural(self.reports.modulus()));
        let shifted = self.prelude("mul", &[callers, base]);
        let pushed = self.prelude("add", &[shifted, site]);
        let kept = self.prelude("mod", &[pushed, modulus]);
        let push = self.lambda(&[callers, site], kept);
        self.define(PUSH, push);
        self.file.statements.extend(rest);
    }
}
