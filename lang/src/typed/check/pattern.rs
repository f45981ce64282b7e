//! Patterns, and the matches that are made of them.

use std::collections::HashSet;

use super::Checker;
use super::decision::Fit;
use super::names::Local;
use super::written::NewVariables;
use crate::Error;
use crate::error::shortened;
use crate::syntax::{Name, Span};
use crate::typed::syntax::{Expr, Pattern, PatternForm};
use crate::typed::term::{Kind, Maker, Step, Term};
use crate::typed::types::{Head, TypeId};

/// The variables of some patterns.
pub(super) type Bound = Vec<(Name, Local)>;

impl Checker<'_> {
    pub(super) fn matching(
        &mut self,
        subject: &Expr,
        arms: &[(Pattern, Expr)],
        expected: TypeId,
        span: Span,
    ) -> Result<Kind, Error> {
        let subject = self.infer(subject)?;
        let (mut fits, mut bodies) = (Vec::new(), Vec::new());
        for (pattern, body) in arms {
            let mut bound = Vec::new();
            fits.push(self.pattern(pattern, subject.ty, &mut bound)?);
            bodies.push(self.scoped(|checker| {
                checker.bind_all(bound)?;
                checker.expression(body, expected)
            })?);
        }
        let (slot, span) = (self.new_local(), Span { start: span.start, end: subject.span.end });
        let (decision, is_used) = self.decide(slot, &fits, "this match", span)?;
        if let Some(unused) = is_used.iter().position(|is_used| !is_used) {
            let cause = "this arm is never reached: those above it fit all that it fits";
            return Err(self.file.error(arms[unused].0.span, cause));
        }
        Ok(Kind::Match { subject, slot, decision, arms: bodies })
    }

    /// Takes a value apart by a pattern that must always fit.
    pub(super) fn unpack(
        &mut self,
        pattern: &Pattern,
        whole: Term,
        bound: &mut Bound,
    ) -> Result<Step, Error> {
        Ok(match self.pattern(pattern, whole.ty, bound)? {
            Fit::Any(Some(local)) => Step::Bind(local, whole),
            Fit::Any(None) if matches!(*whole.kind, Kind::Local(_)) => {
                Step::Bind(self.new_local(), whole)
            }
            fit => {
                let slot = self.new_local();
                Step::Unpack(
                    whole,
                    slot,
                    self.decide(slot, &[fit], "this pattern", pattern.span)?.0,
                )
            }
        })
    }

    pub(super) fn bind_all(&mut self, bound: Bound) -> Result<(), Error> {
        let mut seen = HashSet::new();
        for (name, local) in &bound {
            if !seen.insert(&name.text) {
                return Err(self.repeated(&name.text, name.span));
            }
            self.bind(&name.text, *local);
        }
        Ok(())
    }

    fn pattern(&mut self, pattern: &Pattern, ty: TypeId, bound: &mut Bound) -> Result<Fit, Error> {
        let span = pattern.span;
        let (maker, parts, types): (_, Vec<_>, _) = match &pattern.form {
            PatternForm::Any => return Ok(Fit::Any(None)),
            PatternForm::Name(name) if name == "none" => {
                return Err(self.file.error(span, "in a pattern, write `None`"));
            }
            PatternForm::Name(name) => {
                let id = self.new_local();
                bound
                    .push((Name { text: name.clone(), span }, Local { id, ty, is_generic: false }));
                return Ok(Fit::Any(Some(id)));
            }
            PatternForm::Annotated(inner, written) => {
                let written = self.written(written, NewVariables::Inferred)?;
                self.expect(ty, written, span)?;
                return self.pattern(inner, ty, bound);
            }
            PatternForm::List(items, rest) => {
                return self.list(items, rest.as_deref(), ty, span, bound);
            }
            PatternForm::Literal(literal) => {
                let found = self.literal(literal);
                self.expect(ty, found, span)?;
                (Maker::Constant(literal.constant.clone()), Vec::new(), Vec::new())
            }
            PatternForm::Tuple(parts) => {
                let types = self.parts(ty, &Head::Tuple, parts.len());
                let found = self.types().known(Head::Tuple, &types);
                self.expect(ty, found, span)?;
                (Maker::Tuple, parts.iter().collect(), types)
            }
            PatternForm::Record(fields) => {
                self.distinct(fields.iter().map(|(name, _)| name))?;
                let types = fields
                    .iter()
                    .map(|(name, _)| self.field(ty, name))
                    .collect::<Result<_, _>>()?;
                let names = fields.iter().map(|(name, _)| name.text.clone()).collect();
                (Maker::Record(names), fields.iter().map(|(_, part)| part).collect(), types)
            }
            PatternForm::Constructor(name, parts) => {
                let meaning = self.meaning(&name.text)?;
                let (maker, types, found) = self.constructor(&name.text, meaning, name.span)?;
                self.expect(ty, found, span)?;
                if types.len() != parts.len() {
                    let (name, has, given) = (shortened(&name.text), types.len(), parts.len());
                    let cause = format!("expected {has} patterns after `{name}`, found {given}");
                    return Err(self.file.error(span, cause.replace(" 1 patterns", " 1 pattern")));
                }
                (maker, parts.iter().collect(), types)
            }
        };
        let parts = parts.into_iter().zip(types).map(|(part, ty)| self.pattern(part, ty, bound));
        Ok(Fit::Made(maker, ty, parts.collect::<Result<_, _>>()?))
    }

    fn list(
        &mut self,
        items: &[Pattern],
        rest: Option<&Pattern>,
        ty: TypeId,
        span: Span,
        bound: &mut Bound,
    ) -> Result<Fit, Error> {
        self.check_breadth(items.len(), span)?;
        let item = self.parts(ty, &Head::List, 1)[0];
        let found = self.types().known(Head::List, &[item]);
        self.expect(found, ty, span)?;
        let items = items.iter().map(|pattern| self.pattern(pattern, item, bound));
        let items: Vec<_> = items.collect::<Result<_, _>>()?;
        let rest = match rest {
            Some(rest) => self.pattern(rest, ty, bound)?,
            None => Fit::Made(Maker::Nil, ty, Vec::new()),
        };
        Ok(items.into_iter().rfold(rest, |rest, item| Fit::Made(Maker::Cons, ty, vec![item, rest])))
    }
}
