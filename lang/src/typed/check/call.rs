//! Functions and their calls.

use super::Checker;
use crate::Error;
use crate::error::shortened;
use crate::syntax::{Name, Span};
use crate::typed::show::Shown;
use crate::typed::syntax::{Expr, Form, Pattern};
use crate::typed::term::{Kind, Step, Term};
use crate::typed::types::{Head, TypeId};

impl Checker<'_> {
    pub(super) fn lambda(
        &mut self,
        patterns: &[Pattern],
        body: &Expr,
        expected: TypeId,
    ) -> Result<(Kind, TypeId), Error> {
        self.scoped(|checker| {
            let (mut parameters, mut types, mut steps, mut result) = (vec![], vec![], vec![], expected);
            let mut bound = Vec::new();
            for pattern in patterns {
                let parts = checker.parts(result, &Head::Function, 2);
                let parameter = checker.new_local();
                let whole = Term::new(Kind::Local(parameter), parts[0], pattern.span);
                steps.push(checker.unpack(pattern, whole, &mut bound)?);
                parameters.push(parameter);
                types.push(parts[0]);
                result = parts[1];
            }
            checker.bind_all(bound)?;
            let mut body = checker.expression(body, result)?;
            // Naming a parameter is no work, so `\x \y body` still takes two arguments at once.
            for step in std::mem::take(&mut steps) {
                match step {
                    Step::Bind(name, whole) => {
                        let is_it = |other: &&mut _| matches!(*whole.kind, Kind::Local(id) if id == **other);
                        parameters.iter_mut().filter(is_it).for_each(|parameter| *parameter = name);
                    }
                    step => steps.push(step),
                }
            }
            if !steps.is_empty() {
                let span = body.span;
                body = Term::new(Kind::Block(steps, body), result, span);
            }
            Ok((Kind::Lambda(parameters, body), checker.types().function(&types, result)))
        })
    }

    pub(super) fn call(
        &mut self,
        head: &Expr,
        arguments: &[Expr],
        span: Span,
    ) -> Result<(Kind, TypeId), Error> {
        if let (Form::Name(name), [inputs]) = (&*head.form, arguments)
            && let Form::Record(inputs) = &*inputs.form
            && self.is_test
            && name == "main"
            && self.meaning(name)?.is_none()
        {
            return self.main(inputs, span);
        }
        let function = self.infer(head)?;
        let (mut parameters, mut result) = (Vec::new(), function.ty);
        for argument in arguments {
            let parts = self.parts(result, &Head::Function, 2);
            let wanted = self.types().known(Head::Function, &parts);
            if self.types().unify(result, wanted, 0).is_err() {
                return Err(self.too_many(&function, parameters.len(), argument.span));
            }
            parameters.push(parts[0]);
            result = parts[1];
        }
        // Lambdas go last, when the other arguments have told what their parameters are.
        let mut order: Vec<usize> = (0..arguments.len()).collect();
        order.sort_by_key(|&at| matches!(*arguments[at].form, Form::Lambda(..)));
        let mut checked = vec![None; arguments.len()];
        for at in order {
            checked[at] = Some(self.expression(&arguments[at], parameters[at])?);
        }
        Ok((Kind::Apply(function, checked.into_iter().flatten().collect()), result))
    }

    fn too_many(&self, function: &Term, taken: usize, extra: Span) -> Error {
        let text = shortened(&self.file.text()[function.span.start..function.span.end]);
        let ty = Shown::new(&self.world.checked.types).describe(function.ty);
        let cause = match (&*function.kind, taken) {
            (Kind::Untyped(..), _) => {
                format!(
                    "`{text}` is from an untyped file: to call it, give its type, as in `{text} : Nat -> Nat`"
                )
            }
            (_, 0) => format!("expected an operator or a comma: `{text}` is {ty}, and no function"),
            _ => format!("this argument is one too many: `{text}` is {ty}"),
        };
        self.file.error(extra, cause)
    }

    /// `main { name: value }`, in a test.
    fn main(&mut self, given: &[(Name, Expr)], span: Span) -> Result<(Kind, TypeId), Error> {
        self.distinct(given.iter().map(|(name, _)| name))?;
        let checked = &self.world.checked;
        let Some(inputs) = checked.interface.as_ref().map(|interface| interface.inputs.clone())
        else {
            return Err(self.file.error(span, "this file has no program"));
        };
        let result = checked.main.result.as_ref().map(|result| result.ty);
        let mut arguments = vec![None; inputs.len()];
        for (name, value) in given {
            let Some(at) = inputs.iter().position(|input| input.name == name.text) else {
                return Err(self.file.error(name.span, "the program has no such input"));
            };
            arguments[at] =
                Some(self.expression(value, self.world.checked.main.parameters[at].ty)?);
        }
        let mut inputs = inputs.iter().zip(&arguments);
        if let Some((input, _)) =
            inputs.find(|(input, given)| given.is_none() && !input.has_default)
        {
            return Err(self.file.error(span, format!("the input `{}` is missing", input.name)));
        }
        Ok((Kind::Main(arguments), result.unwrap_or(self.types().simple(Head::Bool))))
    }
}
