//! Terms, in the order of their evaluation.

use num_bigint::{BigInt, Sign};

use super::{Elaborator, Value};
use crate::syntax::{Expr, ExprId};
use crate::typed::interface::Build;
use crate::typed::syntax::Constant;
use crate::typed::term::{Kind, Step, Term};
use crate::typed::types::{Head, TypeId};
use crate::{Error, MAX_NESTING};

/// How many expressions the untyped source may have.
const MAX_EXPRESSIONS: usize = 1 << 22;

impl Elaborator<'_> {
    pub(super) fn value(&mut self, term: &Term) -> Result<Value, Error> {
        if self.depth > MAX_NESTING {
            return Err(Error::limit(format!(
                "definitions rest on one another deeper than the limit of {MAX_NESTING} levels"
            )));
        }
        if self.file.expr_ids().len() > MAX_EXPRESSIONS {
            return Err(Error::limit(format!(
                "the program is over the limit of {MAX_EXPRESSIONS} expressions"
            )));
        }
        self.depth += 1;
        let mut value = self.kind(term)?;
        self.depth -= 1;
        value.is_clean = value.is_clean || !self.holds_function(term.ty)?;
        Ok(value)
    }

    /// A value that holds no check.
    pub(super) fn settled(&mut self, term: &Term) -> Result<Value, Error> {
        self.value(term).map(|value| self.settle(value))
    }

    pub(super) fn shared(&mut self, term: &Term) -> Result<Value, Error> {
        self.value(term).map(|value| self.share(value))
    }

    pub(super) fn all<'t>(
        &mut self,
        terms: impl IntoIterator<Item = &'t Term>,
    ) -> Result<Vec<Value>, Error> {
        terms.into_iter().map(|term| self.settled(term)).collect()
    }

    fn kind(&mut self, term: &Term) -> Result<Value, Error> {
        Ok(match &*term.kind {
            Kind::Local(local) if self.frame.traced.contains(local) => {
                self.called_from(term.span, self.frame.locals[local])
            }
            Kind::Local(local) => self.frame.locals[local],
            Kind::Global(..) | Kind::Constructor(..) => self.call(term, &[], term)?,
            Kind::Primitive(name) if name == "cannot_fail" => {
                Value::pure(self.bool(self.frame.is_plain))
            }
            Kind::Primitive(name) => Value::pure(self.name(name)),
            Kind::Untyped(file, name) => Value::pure(self.untyped(*file, name)),
            Kind::Imported { file, name, arity, result } => {
                self.imported(*file, name, *arity, result, term.span)?
            }
            Kind::Constant(constant) => Value::pure(self.constant(constant, term.ty)?),
            Kind::List(items) => {
                let items = self.all(items)?;
                Value::holding(self.push(Expr::List(codes(&items))), &items)
            }
            Kind::Tuple(parts) => {
                let parts = self.all(parts)?;
                Value::holding(self.tuple(&codes(&parts)), &parts)
            }
            Kind::Record(fields) => self.record(None, fields, term.ty)?,
            Kind::Update(record, fields) => self.record(Some(record), fields, term.ty)?,
            Kind::Field(record, name) => {
                let whole = self.settled(record)?;
                Value::holding(
                    self.fields(whole.code, record.ty, std::slice::from_ref(name))?[0],
                    &[whole],
                )
            }
            Kind::Apply(head, arguments) => self.call(head, arguments, term)?,
            Kind::Lambda(..) => self.function(term, self.frame.is_plain)?,
            Kind::Recursive(itself, lambda) => self.recursive(*itself, lambda)?,
            Kind::Operator(operator, left, right) => {
                Value::pure(self.operator(*operator, left, right, term.span)?)
            }
            Kind::Negate(operand) => {
                let operand = self.settled(operand)?.code;
                Value::pure(self.helper("_negate", &[operand])?)
            }
            Kind::And(a, b) => self.conditional(a, [Ok(b), Err(false)])?,
            Kind::Or(a, b) => self.conditional(a, [Err(true), Ok(b)])?,
            Kind::If(condition, yes, no) => self.conditional(condition, [Ok(yes), Ok(no)])?,
            Kind::Match { subject, slot, decision, arms } => {
                self.matching(subject, *slot, decision, arms)?
            }
            Kind::Block(steps, value) => {
                steps.iter().try_for_each(|step| self.step(step))?;
                self.value(value)?
            }
            Kind::Assert(condition, message) => {
                // The guard looks at the condition, which needs no forcing besides.
                let condition = self.value(condition)?.code;
                self.guard(condition, true, term.span, message);
                Value::pure(self.tuple(&[]))
            }
            Kind::Fail(message) => {
                Value { can_fail: true, ..Value::pure(self.failure(term.span, message)) }
            }
            Kind::Note(_, value) if self.build == Build::Proved => self.value(value)?,
            Kind::Note(label, value) => self.note(label, value)?,
            Kind::Main(inputs) => self.main(inputs)?,
        })
    }

    pub(super) fn step(&mut self, step: &Step) -> Result<(), Error> {
        match step {
            Step::Bind(local, term) => {
                let mut value = self.value(term)?;
                let is_function = matches!(*term.kind, Kind::Lambda(..) | Kind::Recursive(..));
                self.frame.traced.remove(local);
                if self.build == Build::Traced && is_function && !value.is_clean {
                    value = self.taking_callers(value);
                    self.frame.traced.insert(*local);
                }
                let value = self.share(value);
                self.frame.locals.insert(*local, value);
                Ok(())
            }
            Step::Unpack(term, slot, decision) => {
                let value = self.shared(term)?;
                self.frame.locals.insert(*slot, value);
                self.unpack(decision).map(drop)
            }
            Step::Run(term) => self.settled(term).map(drop),
        }
    }

    /// Each branch is a term, or else a truth value.
    fn conditional(
        &mut self,
        condition: &Term,
        [yes, no]: [Result<&Term, bool>; 2],
    ) -> Result<Value, Error> {
        let branch = |this: &mut Self, branch| match branch {
            Ok(term) => this.value(term),
            Err(truth) => Ok(Value::pure(this.bool(truth))),
        };
        let condition = self.value(condition)?;
        match self.as_name(condition.code) {
            Some("true") => return branch(self, yes),
            Some("false") => return branch(self, no),
            _ => {}
        }
        let branches =
            [self.scope(|this| branch(this, yes))?, self.scope(|this| branch(this, no))?];
        let code = self.prelude("if", &[condition.code, branches[0].code, branches[1].code]);
        let value = Value::choosing(code, &branches);
        Ok(Value { can_fail: value.can_fail || condition.can_fail, ..value })
    }

    fn note(&mut self, label: &str, term: &Term) -> Result<Value, Error> {
        let (value, ty) = (self.settled(term)?.code, self.ground(term.ty)?);
        let ty = self.types.export(ty, &mut Vec::new(), 0).unwrap_or(treeproof_data::Type::Tree);
        let number = self.reports.add_note(self.frame.origin, term.span, label, ty);
        let number = self.natural(number);
        self.frame.has_checks = true;
        Ok(Value { can_fail: true, ..Value::pure(self.prelude("_note", &[number, value])) })
    }

    /// The names of a record's fields, in the order of its tree.
    fn layout(&mut self, record: TypeId) -> Result<Vec<String>, Error> {
        let (Head::Record(names), _) = self.head(record)? else {
            unreachable!("the checker found a record")
        };
        let mut names = names.to_vec();
        names.sort();
        Ok(names)
    }

    pub(super) fn fields(
        &mut self,
        record: ExprId,
        ty: TypeId,
        names: &[String],
    ) -> Result<Vec<ExprId>, Error> {
        let layout = self.layout(ty)?;
        let positions: Vec<_> =
            names.iter().filter_map(|name| layout.binary_search(name).ok()).collect();
        let parts =
            self.parts(record, layout.len(), positions.iter().max().map_or(0, |last| last + 1));
        Ok(positions.into_iter().map(|at| parts[at]).collect())
    }

    fn record(
        &mut self,
        original: Option<&Term>,
        fields: &[(String, Term)],
        ty: TypeId,
    ) -> Result<Value, Error> {
        let original = original.map(|original| self.shared(original)).transpose()?;
        let mut values = self.all(fields.iter().map(|(_, term)| term))?;
        let layout = self.layout(ty)?;
        let positions: Vec<_> =
            fields.iter().filter_map(|(name, _)| layout.binary_search(name).ok()).collect();
        let count = positions.iter().max().map_or(0, |last| last + 1);
        let mut parts = match original {
            // All that follows the last new field stays in one piece.
            Some(original) => {
                let pieces = layout.len().min(count + 1);
                self.parts(original.code, pieces, pieces)
            }
            None => codes(&values),
        };
        positions.into_iter().zip(&values).for_each(|(at, value)| parts[at] = value.code);
        values.extend(original);
        Ok(Value::holding(self.tuple(&parts), &values))
    }

    pub(super) fn constant(&mut self, constant: &Constant, ty: TypeId) -> Result<ExprId, Error> {
        Ok(match (constant, self.head(ty)?.0) {
            (Constant::Number { digits, .. }, Head::Nat) => {
                self.natural(digits.magnitude().clone())
            }
            (Constant::Number { digits, places }, head) => {
                let more = if let Head::Decimal(all) = head { all - places } else { 0 };
                let (sign, magnitude) = (digits * BigInt::from(10).pow(more)).into_parts();
                let parts = [self.natural(magnitude), self.bool(sign == Sign::Minus)];
                self.tuple(&parts)
            }
            (Constant::Bool(truth), _) => self.bool(*truth),
            (Constant::Text(text), _) => self.push(Expr::Text(text.clone())),
            (Constant::Bytes(bytes), _) => {
                self.push(Expr::Text(bytes.iter().copied().map(char::from).collect()))
            }
            (Constant::Date(date), _) => self.natural(date.days()),
        })
    }
}

pub(super) fn codes(values: &[Value]) -> Vec<ExprId> {
    values.iter().map(|value| value.code).collect()
}
