//! Expressions. Each is checked against the type that its place expects, so that a mistake is
//! shown where it is made.

use num_bigint::Sign;

use super::Checker;
use super::written::NewVariables;
use crate::Error;
use crate::syntax::{Name, Role, Span};
use crate::typed::syntax::{Constant, Expr, Form, Literal, Operator, Spelling};
use crate::typed::term::{Kind, Term};
use crate::typed::types::{Class, Head, Node, TypeId};

impl Checker<'_> {
    pub(super) fn infer(&mut self, expr: &Expr) -> Result<Term, Error> {
        let ty = self.fresh();
        self.expression(expr, ty)
    }

    pub(super) fn simple(&mut self, expr: &Expr, head: Head) -> Result<Term, Error> {
        let ty = self.types().simple(head);
        self.expression(expr, ty)
    }

    pub(super) fn expression(&mut self, expr: &Expr, expected: TypeId) -> Result<Term, Error> {
        let (kind, found) = self.form(expr, expected)?;
        self.expect(expected, found, expr.span)?;
        Ok(Term::new(kind, found, expr.span))
    }

    fn form(&mut self, expr: &Expr, expected: TypeId) -> Result<(Kind, TypeId), Error> {
        let (span, bool) = (expr.span, self.types().simple(Head::Bool));
        Ok(match &*expr.form {
            Form::Name(name) => {
                let meaning = self.meaning(name)?;
                self.named(name, meaning, span)?
            }
            Form::Prelude(name) => {
                let meaning = self.in_library(name)?;
                self.named(name, meaning, span)?
            }
            Form::Primitive(name) if self.file.role == Role::Library => {
                (Kind::Primitive(name.clone()), expected)
            }
            Form::Primitive(_) => {
                return Err(self.file.error(span, "a name cannot start with `@`"));
            }
            Form::Literal(literal) => {
                (Kind::Constant(literal.constant.clone()), self.literal(literal))
            }
            Form::List(items) => {
                let item = self.parts(expected, &Head::List, 1)[0];
                let items = items.iter().map(|expr| self.expression(expr, item));
                (
                    Kind::List(items.collect::<Result<_, _>>()?),
                    self.types().known(Head::List, &[item]),
                )
            }
            Form::Tuple(parts) => {
                let types = self.parts(expected, &Head::Tuple, parts.len());
                let parts = parts.iter().zip(&types).map(|(part, &ty)| self.expression(part, ty));
                (
                    Kind::Tuple(parts.collect::<Result<_, _>>()?),
                    self.types().known(Head::Tuple, &types),
                )
            }
            Form::Record(fields) => {
                let is_known =
                    matches!(self.types().find(expected).1, Node::Known(Head::Record(_), _));
                let fields = self.fields(fields, is_known.then_some(expected))?;
                let ty =
                    self.types().record(fields.iter().map(|(name, term)| (name.clone(), term.ty)));
                (Kind::Record(fields), ty)
            }
            Form::Update(record, fields) => {
                let record = self.expression(record, expected)?;
                (Kind::Update(record, self.fields(fields, Some(expected))?), expected)
            }
            Form::Field(record, name) => {
                let record = self.infer(record)?;
                let ty = self.field(record.ty, name)?;
                (Kind::Field(record, name.text.clone()), ty)
            }
            Form::Apply(head, arguments) => self.call(head, arguments, span)?,
            Form::Lambda(parameters, body) => self.lambda(parameters, body, expected)?,
            Form::Operator(operator, left, right) => self.operator(*operator, left, right)?,
            Form::Negate(operand) => {
                let ty = self.of_class(Class::Signed);
                (Kind::Negate(self.expression(operand, ty)?), ty)
            }
            Form::And(a, b) => {
                (Kind::And(self.expression(a, bool)?, self.expression(b, bool)?), bool)
            }
            Form::Or(a, b) => {
                (Kind::Or(self.expression(a, bool)?, self.expression(b, bool)?), bool)
            }
            Form::If(condition, yes, no) => {
                let condition = self.expression(condition, bool)?;
                let yes = self.expression(yes, expected)?;
                (Kind::If(condition, yes, self.expression(no, expected)?), expected)
            }
            Form::Match(subject, arms) => (self.matching(subject, arms, expected, span)?, expected),
            Form::Block(statements) => self.block(statements, expected, span)?,
            Form::Annotated(inner, ty) => {
                let ty = self.written(ty, NewVariables::Inferred)?;
                (*self.expression(inner, ty)?.kind, ty)
            }
            Form::Assert(condition, message) => {
                let condition = self.expression(condition, bool)?;
                (Kind::Assert(condition, message.clone()), self.types().simple(Head::Tuple))
            }
            Form::Fail(message) => (Kind::Fail(message.clone()), expected),
            Form::Note(label, value) => self.note(label, value, span)?,
        })
    }

    fn note(&mut self, label: &str, value: &Expr, span: Span) -> Result<(Kind, TypeId), Error> {
        let value = self.infer(value)?;
        let ty = value.ty;
        self.require(ty, Class::Data, span)?;
        self.world.checked.has_notes = true;
        Ok((Kind::Note(label.to_owned(), value), ty))
    }

    /// The parts of a type if it is known to have this form, and otherwise new variables.
    pub(super) fn parts(&mut self, ty: TypeId, head: &Head, count: usize) -> Vec<TypeId> {
        match self.types().parts_if(ty, head) {
            Some(parts) if parts.len() == count => parts.to_vec(),
            _ => (0..count).map(|_| self.fresh()).collect(),
        }
    }

    pub(super) fn literal(&mut self, literal: &Literal) -> TypeId {
        let head = match (&literal.constant, literal.spelling) {
            (_, Spelling::Character) => Head::Nat,
            (&Constant::Number { places, .. }, Spelling::Point(written)) => {
                return self.of_class(Class::Decimal { needed: places, written });
            }
            (Constant::Number { digits, .. }, _) => {
                return self.of_class(if digits.sign() == Sign::Minus {
                    Class::Signed
                } else {
                    Class::Number
                });
            }
            (Constant::Bool(_), _) => Head::Bool,
            (Constant::Text(_), _) => Head::String,
            (Constant::Bytes(_), _) => Head::Bytes,
            (Constant::Date(_), _) => Head::Date,
        };
        self.types().simple(head)
    }

    fn fields(
        &mut self,
        fields: &[(Name, Expr)],
        of: Option<TypeId>,
    ) -> Result<Vec<(String, Term)>, Error> {
        self.distinct(fields.iter().map(|(name, _)| name))?;
        let checked = fields.iter().map(|(name, value)| {
            let ty = match of {
                Some(record) => self.field(record, name)?,
                None => self.fresh(),
            };
            Ok((name.text.clone(), self.expression(value, ty)?))
        });
        checked.collect()
    }

    fn operator(
        &mut self,
        operator: Operator,
        left: &Expr,
        right: &Expr,
    ) -> Result<(Kind, TypeId), Error> {
        use Operator::{AtLeast, AtMost, Equal, Greater, Less, Unequal};
        let class = match operator {
            Equal | Unequal => Class::Data,
            Less | AtMost | Greater | AtLeast => Class::Ordered,
            _ => Class::Number,
        };
        let left = self.infer(left)?;
        self.require(left.ty, class, left.span)?;
        let right = self.expression(right, left.ty)?;
        let ty = if class == Class::Number { left.ty } else { self.types().simple(Head::Bool) };
        Ok((Kind::Operator(operator, left, right), ty))
    }
}
