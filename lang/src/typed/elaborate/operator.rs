//! Arithmetic and comparison, by type.

use num_bigint::BigUint;

use super::{Elaborator, Value};
use crate::Error;
use crate::syntax::{ExprId, Span};
use crate::typed::syntax::{Constant, Operator};
use crate::typed::term::{Kind, Term};
use crate::typed::types::{Head, TypeId};

impl Elaborator<'_> {
    pub(super) fn operator(
        &mut self,
        operator: Operator,
        left: &Term,
        right: &Term,
        span: Span,
    ) -> Result<ExprId, Error> {
        let (mut a, mut b) = (self.settled(left)?.code, self.settled(right)?.code);
        let (ty, (head, _)) = (left.ty, self.head(left.ty)?);
        match operator {
            Operator::Equal => return self.equal(ty, a, b),
            Operator::Unequal => {
                return self.equal(ty, a, b).map(|equal| self.prelude("not", &[equal]));
            }
            Operator::Less => return self.less(ty, &[a, b], 0),
            Operator::Greater => return self.less(ty, &[b, a], 0),
            Operator::AtMost => return self.at_most(ty, a, b),
            Operator::AtLeast => return self.at_most(ty, b, a),
            Operator::Subtract if head == Head::Nat => {
                [a, b] = [a, b].map(|code| self.share(Value::pure(code)).code);
                let fits = self.at_most(ty, b, a)?;
                if self.as_name(fits) != Some("true") {
                    self.guard(fits, true, span, "this subtraction goes below zero");
                }
            }
            Operator::Divide | Operator::Remainder if !self.is_nonzero(right, b) => {
                b = self.share(Value::pure(b)).code;
                let magnitude = if head == Head::Nat { b } else { self.split(b)[0] };
                let is_zero = self.prelude("is_zero", &[magnitude]);
                self.guard(is_zero, false, span, "this divides by zero");
            }
            _ => {}
        }
        self.arithmetic(operator, &head, [a, b])
    }

    fn is_nonzero(&self, term: &Term, code: ExprId) -> bool {
        self.as_natural(code).is_some_and(|value| *value != BigUint::ZERO)
            || matches!(&*term.kind, Kind::Constant(Constant::Number { digits, .. }) if *digits.magnitude() != BigUint::ZERO)
    }

    fn arithmetic(
        &mut self,
        operator: Operator,
        head: &Head,
        [a, b]: [ExprId; 2],
    ) -> Result<ExprId, Error> {
        let name = match operator {
            Operator::Add => "add",
            Operator::Subtract => "sub",
            Operator::Multiply => "mul",
            Operator::Divide => "div",
            _ => "mod",
        };
        match (head, operator) {
            (Head::Nat, _) => Ok(self.prelude(name, &[a, b])),
            (&Head::Decimal(places), Operator::Multiply | Operator::Divide) => {
                let unit = self.natural(BigUint::from(10u8).pow(places));
                self.helper(&format!("_decimal_{name}"), &[unit, a, b])
            }
            _ => self.helper(&format!("_signed_{name}"), &[a, b]),
        }
    }

    pub(super) fn equal(&mut self, ty: TypeId, a: ExprId, b: ExprId) -> Result<ExprId, Error> {
        if let Some((a, b)) = self.as_natural(a).zip(self.as_natural(b)) {
            return Ok(self.bool(a == b));
        }
        let is_natural = matches!(self.head(ty)?.0, Head::Nat | Head::Date);
        Ok(self.prelude(if is_natural { "_jet_eq" } else { "equal" }, &[a, b]))
    }

    fn at_most(&mut self, ty: TypeId, a: ExprId, b: ExprId) -> Result<ExprId, Error> {
        if let Some((a, b)) = self.as_natural(a).zip(self.as_natural(b)) {
            return Ok(self.bool(a <= b));
        }
        if matches!(self.head(ty)?.0, Head::Nat | Head::Date) {
            return Ok(self.prelude("le", &[a, b]));
        }
        let greater = self.less(ty, &[b, a], 0)?;
        Ok(self.prelude("not", &[greater]))
    }

    /// `<` on a type, with two operands or none.
    fn less(&mut self, ty: TypeId, operands: &[ExprId], depth: usize) -> Result<ExprId, Error> {
        (0..16).try_for_each(|_| self.types.spend(depth))?;
        let (head, parts) = self.head(ty)?;
        let (helper, orders) = match (head, &parts[..]) {
            (Head::Nat | Head::Date, _) => return Ok(self.prelude("lt", operands)),
            (Head::String | Head::Bytes, _) => ("_list_less", vec![self.name("lt")]),
            (Head::List, &[item]) => ("_list_less", vec![self.less(item, &[], depth + 1)?]),
            (Head::Tuple, &[only]) => return self.less(only, operands, depth + 1),
            (Head::Tuple, &[first, ref rest @ ..]) => {
                let rest = self.types.known(Head::Tuple, rest);
                (
                    "_pair_less",
                    vec![self.less(first, &[], depth + 1)?, self.less(rest, &[], depth + 1)?],
                )
            }
            (Head::Tuple, _) => ("_never_less", Vec::new()),
            _ => ("_signed_less", Vec::new()),
        };
        self.helper(helper, &[&orders, operands].concat())
    }
}
