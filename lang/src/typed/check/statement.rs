//! Definitions and blocks.

use super::Checker;
use super::names::Local;
use super::unused::Variable;
use super::written::NewVariables;
use crate::syntax::{Name, Span};
use crate::typed::show::Shown;
use crate::typed::syntax::{Expr, Form, Statement, Written};
use crate::typed::term::{Kind, Step, Term};
use crate::typed::types::{Head, TypeId};
use crate::{Error, WarningKind};

impl Checker<'_> {
    pub(super) fn block(
        &mut self,
        statements: &[Statement],
        expected: TypeId,
        span: Span,
    ) -> Result<(Kind, TypeId), Error> {
        let Some((Statement::Expression(value), before)) = statements.split_last() else {
            let end = Span { start: span.end, end: span.end };
            return Err(self.file.error(end, "this block has no value: end it with an expression"));
        };
        self.scoped(|checker| {
            let steps = before.iter().map(|statement| checker.step(statement));
            let steps = steps.collect::<Result<_, _>>()?;
            Ok((Kind::Block(steps, checker.expression(value, expected)?), expected))
        })
    }

    fn step(&mut self, statement: &Statement) -> Result<Step, Error> {
        match statement {
            Statement::Define { name, ty, body } => {
                let body = self.definition(name, ty.as_ref(), body)?;
                let local = self.local_for(&body)?;
                self.bind(&name.text, local);
                self.expect_use(name, Variable::Local(local.id), WarningKind::UnusedDefinition);
                Ok(Step::Bind(local.id, body))
            }
            Statement::Declare { name, .. } => Err(self.undefined(name)),
            Statement::Unpack(pattern, value) => {
                let (value, mut bound) = (self.infer(value)?, Vec::new());
                let step = self.unpack(pattern, value, &mut bound)?;
                self.bind_all(bound)?;
                Ok(step)
            }
            Statement::Expression(expr) => {
                let term = self.infer(expr)?;
                self.effect(term)
            }
        }
    }

    pub(super) fn undefined(&self, name: &Name) -> Error {
        let cause = "no definition follows this type; an input starts with `public` or `secret`";
        self.file.error(name.span, cause)
    }

    /// An expression whose value nothing takes. A condition there would be checked by nobody.
    pub(super) fn effect(&mut self, term: Term) -> Result<Step, Error> {
        let unit = self.types().simple(Head::Tuple);
        if matches!(*term.kind, Kind::Note(..)) || self.types().unify(unit, term.ty, 0).is_ok() {
            return Ok(Step::Run(term));
        }
        let types = &self.world.checked.types;
        let cause = if types.parts_if(term.ty, &Head::Bool).is_some() {
            r#"this condition is not used: write `assert (condition) "message"`"#.into()
        } else {
            let ty = Shown::new(types).describe(term.ty);
            format!("this value, {ty}, is not used; to go on with the line above, indent further")
        };
        Err(self.file.error(term.span, cause))
    }

    /// The body of a definition, with its variables one level in.
    pub(super) fn definition(
        &mut self,
        name: &Name,
        ty: Option<&Written>,
        body: &Expr,
    ) -> Result<Term, Error> {
        let outer = self.type_variables.len();
        self.level += 1;
        let ty = match ty {
            Some(written) => self.written(written, NewVariables::Rigid)?,
            None => self.fresh(),
        };
        let mut term = self.scoped(|checker| {
            if !matches!(*body.form, Form::Lambda(..)) {
                return checker.expression(body, ty);
            }
            let itself = checker.new_local();
            checker.bind(&name.text, Local { id: itself, ty, is_generic: false });
            let lambda = checker.expression(body, ty)?;
            if !checker.used.contains(&Variable::Local(itself)) {
                return Ok(lambda);
            }
            Ok(Term::new(Kind::Recursive(itself, lambda), ty, body.span))
        })?;
        term.ty = ty;
        self.level -= 1;
        for (_, written) in self.type_variables.split_off(outer) {
            // One that was inferred may have become a rigid one of a definition further out.
            let is_own = self.types().find(written).0 == written;
            if let Some(variable) = self.types().variable_mut(written).filter(|_| is_own) {
                variable.rigid = None;
            }
        }
        Ok(term)
    }

    /// A variable for a definition that is compiled once.
    pub(super) fn local_for(&mut self, body: &Term) -> Result<Local, Error> {
        let level = self.level;
        self.types().generalise(body.ty, level, false)?;
        Ok(Local { id: self.new_local(), ty: body.ty, is_generic: true })
    }
}
