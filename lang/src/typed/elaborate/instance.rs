//! The copies of a definition: one for each choice of the types that shape its code, and for each
//! thing that its callers know of the functions that they give it.

use super::code::CALLERS;
use super::{Elaborator, Frame, Value};
use crate::Error;
use crate::syntax::{ExprId, Name, Span, Statement};
use crate::typed::interface::Build;
use crate::typed::term::{GlobalId, Origin, Term};
use crate::typed::types::TypeId;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Mode {
    /// Nothing is forced. It may be used only if it has no checks, on clean arguments, for data.
    Plain,
    /// Its own parameters are clean.
    CleanArguments,
    /// For any use.
    Guarded,
}

#[derive(Clone, Copy)]
pub(super) struct Instance {
    pub(super) value: Value,
    /// If so, in a traced build it takes its callers first.
    has_checks: bool,
}

impl Elaborator<'_> {
    /// The cheapest copy that is right for a call, or for the name alone.
    pub(super) fn global(
        &mut self,
        id: GlobalId,
        types: &[TypeId],
        arguments: &[Value],
        whole: &Term,
    ) -> Result<Value, Error> {
        let types = types.iter().map(|&ty| self.ground(ty)).collect::<Result<Vec<_>, _>>()?;
        let are_clean = arguments.iter().all(|argument| argument.is_clean);
        if self.frame.is_plain || (are_clean && !self.holds_function(whole.ty)?) {
            let plain = self.instance(id, types.clone(), Mode::Plain)?;
            if self.frame.is_plain || !plain.has_checks {
                self.frame.has_checks |= plain.has_checks;
                return Ok(plain.value);
            }
        }
        let is_saturated = arguments.len() >= self.checked.globals[id.0].body.arity();
        let mode = if are_clean && is_saturated { Mode::CleanArguments } else { Mode::Guarded };
        let Instance { value, has_checks } = self.instance(id, types, mode)?;
        self.frame.has_checks |= has_checks;
        let is_traced = has_checks && self.build == Build::Traced;
        Ok(if is_traced { self.called_from(whole.span, value) } else { value })
    }

    pub(super) fn taking_callers(&mut self, value: Value) -> Value {
        let callers = self.name(CALLERS);
        Value { code: self.lambda(&[callers], value.code), ..value }
    }

    /// Gives a definition its callers. The library's own calls are not among them.
    pub(super) fn called_from(&mut self, span: Span, value: Value) -> Value {
        self.frame.has_checks = true;
        let callers = match self.frame.origin {
            Origin::Library(_) => self.name(CALLERS),
            Origin::Source(_) => {
                let site = self.site(span, "");
                self.callers_with(site)
            }
        };
        Value { code: self.apply(value.code, &[callers]), ..value }
    }

    /// A call of a definition of the typed prelude that has no checks.
    pub(super) fn helper(&mut self, name: &str, arguments: &[ExprId]) -> Result<ExprId, Error> {
        let function = self.instance(self.checked.helpers[name], Vec::new(), Mode::Plain)?;
        Ok(self.apply(function.value.code, arguments))
    }

    pub(super) fn instance(
        &mut self,
        id: GlobalId,
        types: Vec<TypeId>,
        mode: Mode,
    ) -> Result<Instance, Error> {
        let key = (id, types, mode);
        if let Some(&known) = self.instances.get(&key) {
            return Ok(known);
        }
        let global = &self.checked.globals[id.0];
        let with = global.shaping.iter().copied().zip(key.1.iter().copied()).collect();
        let outer = std::mem::replace(
            &mut self.frame,
            Frame::new(global.origin, with, mode == Mode::Plain),
        );
        let mut value = self.scope(|this| this.function(&global.body, mode != Mode::Guarded))?;
        let has_checks = std::mem::replace(&mut self.frame, outer).has_checks;
        if has_checks && self.build == Build::Traced {
            value = self.taking_callers(value);
        }
        if !self.is_atom(value.code) {
            let name = self.unique(&global.name);
            value.code = self.define(&name, value.code);
        }
        self.instances.insert(key, Instance { value, has_checks });
        Ok(Instance { value, has_checks })
    }

    pub(super) fn define(&mut self, name: &str, body: ExprId) -> ExprId {
        let defined = Name { text: name.to_owned(), span: Span::default() };
        self.file.statements.push(Statement::Definition { name: defined, body });
        self.name(name)
    }
}
