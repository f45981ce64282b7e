//! Functions and their calls.

use num_bigint::BigUint;
use treeproof_data::Type;

use super::term::codes;
use super::{Elaborator, Value};
use crate::Error;
use crate::syntax::{ExprId, Span};
use crate::typed::term::{Kind, LocalId, Maker, Term};
use crate::typed::types::Head;

impl Elaborator<'_> {
    /// A lambda, or any other term. A parameter may be any function, unless it is said to be clean.
    pub(super) fn function(&mut self, term: &Term, are_clean: bool) -> Result<Value, Error> {
        let Kind::Lambda(parameters, body) = &*term.kind else { return self.value(term) };
        let variables: Vec<_> = parameters.iter().map(|_| self.variable()).collect();
        for (&parameter, &variable) in parameters.iter().zip(&variables) {
            self.frame
                .locals
                .insert(parameter, Value { is_clean: are_clean, ..Value::pure(variable) });
        }
        let inside = self.scope(|this| this.function(body, are_clean))?;
        Ok(Value { arity: term.arity(), ..self.abstracted(&variables, inside) })
    }

    pub(super) fn abstracted(&mut self, variables: &[ExprId], body: Value) -> Value {
        if variables.is_empty() {
            return body;
        }
        let is_clean = body.is_clean && !body.can_fail;
        Value {
            code: self.lambda(variables, body.code),
            can_fail: false,
            is_clean,
            arity: variables.len(),
        }
    }

    /// Takes the function to be clean, and starts again if it is not.
    pub(super) fn recursive(&mut self, itself: LocalId, lambda: &Term) -> Result<Value, Error> {
        let (variable, is_clean) = (self.variable(), !self.frame.unclean.contains(&itself));
        self.frame
            .locals
            .insert(itself, Value { is_clean, arity: lambda.arity(), ..Value::pure(variable) });
        let function = self.value(lambda)?;
        if is_clean && !function.is_clean {
            self.frame.unclean.insert(itself);
            return self.recursive(itself, lambda);
        }
        let step = self.lambda(&[variable], function.code);
        Ok(Value { code: self.prelude("fix", &[step]), ..function })
    }

    /// `whole` is the call, or the head itself if there are no arguments.
    pub(super) fn call(
        &mut self,
        head: &Term,
        arguments: &[Term],
        whole: &Term,
    ) -> Result<Value, Error> {
        let (function, arguments) = match (&*head.kind, arguments) {
            (Kind::Constructor(maker, arity), _) => {
                return self.construct(maker, *arity, arguments);
            }
            (Kind::Primitive(name), [subject]) if let Some(answer) = self.ask(name, subject)? => {
                return Ok(Value::pure(answer));
            }
            (Kind::Global(global, types), _) => {
                let arguments = self.all(arguments)?;
                (self.global(*global, types, &arguments, whole)?, arguments)
            }
            _ => (self.settled(head)?, self.all(arguments)?),
        };
        Ok(self.applied(function, &arguments))
    }

    fn applied(&mut self, function: Value, arguments: &[Value]) -> Value {
        let [first, rest @ ..] = arguments else { return function };
        match (self.as_name(function.code), self.as_name(first.code)) {
            (Some("id"), _) => return self.applied(*first, rest),
            (Some("not"), Some(truth @ ("true" | "false"))) => {
                return Value::pure(self.bool(truth == "false"));
            }
            _ => {}
        }
        let function = self.settle(function);
        let value = Value::holding(self.apply(function.code, &codes(arguments)), arguments);
        let is_safe = arguments.len() < function.arity
            || (function.is_clean && (value.is_clean || arguments.len() == function.arity));
        Value {
            code: value.code,
            can_fail: !is_safe,
            is_clean: function.is_clean && value.is_clean,
            arity: function.arity.saturating_sub(arguments.len()),
        }
    }

    fn construct(
        &mut self,
        maker: &Maker,
        arity: usize,
        arguments: &[Term],
    ) -> Result<Value, Error> {
        let mut given = self.all(arguments)?;
        let missing: Vec<_> = (given.len()..arity).map(|_| self.variable()).collect();
        if !missing.is_empty() {
            given.iter_mut().for_each(|value| *value = self.share(*value));
        }
        let fields = [codes(&given), missing.clone()].concat();
        let code = match maker {
            Maker::Data(_, tag) => {
                let parts = [self.natural(*tag), self.tuple(&fields)];
                self.tuple(&parts)
            }
            _ => self.prelude(if fields.is_empty() { "none" } else { "some" }, &fields),
        };
        Ok(self.abstracted(&missing, Value::holding(code, &given)))
    }

    /// Answers what the library asks about the type of a term, which is not evaluated.
    fn ask(&mut self, question: &str, subject: &Term) -> Result<Option<ExprId>, Error> {
        Ok(Some(match (question, self.head(subject.ty)?.0) {
            ("has_sign", head) => self.bool(head != Head::Nat),
            ("unit", Head::Decimal(places)) => self.natural(BigUint::from(10u8).pow(places)),
            ("unit", _) => self.natural(1u8),
            ("test_of_shape", _) => {
                let ty = self.ground(subject.ty)?;
                let ty = self.types.export(ty, &mut Vec::new(), 0).map_err(|_| {
                    Error::new(
                        "`from_tree` cannot test a type that holds itself inside another `type`",
                    )
                })?;
                self.test_function(&ty, None)?
            }
            _ => return Ok(None),
        }))
    }

    pub(super) fn untyped(&mut self, file: usize, name: &str) -> ExprId {
        let code = self.name(name);
        self.file.links.insert(code, file);
        code
    }

    pub(super) fn imported(
        &mut self,
        file: usize,
        name: &str,
        arity: usize,
        result: &Type,
        span: Span,
    ) -> Result<Value, Error> {
        let variables: Vec<_> = (0..arity).map(|_| self.variable()).collect();
        let body = self.scope(|this| {
            let function = this.untyped(file, name);
            let answer = Value::pure(this.apply(function, &variables));
            let answer = this.share(answer);
            let fits = this.test(result, answer.code, None)?;
            this.guard(fits, true, span, &format!("the untyped `{name}` did not give a {result}"));
            Ok(answer)
        })?;
        Ok(self.abstracted(&variables, body))
    }
}
