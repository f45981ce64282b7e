//! Untyped code. Names that are made here hold a `#`, so they hide nothing of the prelude's.

use num_bigint::BigUint;

use super::{Elaborator, Value};
use crate::Error;
use crate::syntax::{Expr, ExprId, Name, Span};
use crate::typed::interface::Build;

/// The definitions by which a traced build keeps its callers: see [`crate::typed::report`].
pub(super) const CALLERS: &str = "callers#";
pub(super) const PUSH: &str = "push#";

/// What comes before a value. Each holds the variables that it binds.
pub(super) enum Line {
    Let(ExprId, ExprId),
    Force(ExprId, ExprId),
    Split([ExprId; 2], ExprId),
    /// Fails unless the condition is as wanted.
    Guard {
        condition: ExprId,
        wanted: bool,
        failure: ExprId,
    },
}

impl Elaborator<'_> {
    pub(super) fn push(&mut self, expr: Expr) -> ExprId {
        self.file.push(expr, Span::default())
    }

    pub(super) fn name(&mut self, name: &str) -> ExprId {
        self.push(Expr::Name(name.to_owned()))
    }

    pub(super) fn unique(&mut self, stem: &str) -> String {
        self.names += 1;
        format!("{stem}#{}", self.names)
    }

    pub(super) fn variable(&mut self) -> ExprId {
        let name = self.unique("");
        self.push(Expr::Name(name))
    }

    pub(super) fn natural(&mut self, value: impl Into<BigUint>) -> ExprId {
        self.push(Expr::Natural(value.into()))
    }

    pub(super) fn bool(&mut self, value: bool) -> ExprId {
        self.name(if value { "true" } else { "false" })
    }

    pub(super) fn as_natural(&self, code: ExprId) -> Option<&BigUint> {
        match self.file.expr(code) {
            Expr::Natural(value) => Some(value),
            _ => None,
        }
    }

    pub(super) fn as_name(&self, code: ExprId) -> Option<&str> {
        match self.file.expr(code) {
            Expr::Name(name) if !self.file.links.contains_key(&code) => Some(name),
            _ => None,
        }
    }

    pub(super) fn is_atom(&self, code: ExprId) -> bool {
        matches!(self.file.expr(code), Expr::Name(_) | Expr::Natural(_))
    }

    pub(super) fn apply(&mut self, head: ExprId, arguments: &[ExprId]) -> ExprId {
        if arguments.is_empty() {
            return head;
        }
        self.push(Expr::Apply { head, arguments: arguments.to_vec() })
    }

    /// A call of one of the untyped prelude's functions.
    pub(super) fn prelude(&mut self, name: &str, arguments: &[ExprId]) -> ExprId {
        let head = self.name(name);
        self.apply(head, arguments)
    }

    pub(super) fn lambda(&mut self, variables: &[ExprId], body: ExprId) -> ExprId {
        let names = variables.iter().filter_map(|&variable| self.as_name(variable));
        let binders: Vec<_> =
            names.map(|text| Name { text: text.to_owned(), span: Span::default() }).collect();
        if binders.is_empty() { body } else { self.push(Expr::Lambda { binders, body }) }
    }

    pub(super) fn tuple(&mut self, parts: &[ExprId]) -> ExprId {
        let nested =
            parts.iter().rev().copied().reduce(|rest, part| self.prelude("pair", &[part, rest]));
        nested.unwrap_or_else(|| self.name("△"))
    }

    /// The callers, with one more place.
    pub(super) fn callers_with(&mut self, site: u64) -> ExprId {
        let site = self.natural(site);
        if self.build == Build::Proved {
            return site;
        }
        let callers = self.name(CALLERS);
        self.prelude(PUSH, &[callers, site])
    }

    pub(super) fn failure(&mut self, span: Span, message: &str) -> ExprId {
        let site = self.site(span, message);
        let reason = self.callers_with(site);
        self.prelude("_fail", &[reason])
    }

    pub(super) fn guard(&mut self, condition: ExprId, wanted: bool, span: Span, message: &str) {
        let failure = self.failure(span, message);
        self.frame.lines.push(Line::Guard { condition, wanted, failure });
    }

    /// The value, after a line that makes any check that it holds.
    pub(super) fn settle(&mut self, value: Value) -> Value {
        if !value.can_fail {
            return value;
        }
        let variable = self.variable();
        self.frame.lines.push(Line::Force(variable, value.code));
        Value { code: variable, can_fail: false, ..value }
    }

    /// The same, as code that may be repeated.
    pub(super) fn share(&mut self, value: Value) -> Value {
        let value = self.settle(value);
        if self.is_atom(value.code) {
            return value;
        }
        let variable = self.variable();
        self.frame.lines.push(Line::Let(variable, value.code));
        Value { code: variable, ..value }
    }

    pub(super) fn split(&mut self, pair: ExprId) -> [ExprId; 2] {
        if let Some(&parts) = self.frame.splits.get(&pair) {
            return parts;
        }
        let parts = [self.variable(), self.variable()];
        self.frame.lines.push(Line::Split(parts, pair));
        self.frame.splits.insert(pair, parts);
        parts
    }

    /// The first `count` parts of a tuple of `length`.
    pub(super) fn parts(&mut self, mut tuple: ExprId, length: usize, count: usize) -> Vec<ExprId> {
        let part = |at| {
            if at + 1 == length {
                return tuple;
            }
            let [part, rest] = self.split(tuple);
            tuple = rest;
            part
        };
        (0..count).map(part).collect()
    }

    /// A value with its lines around it: a branch, or the body of a function.
    pub(super) fn scope(
        &mut self,
        inside: impl FnOnce(&mut Self) -> Result<Value, Error>,
    ) -> Result<Value, Error> {
        let outer = std::mem::take(&mut self.frame.lines);
        let mut value = inside(self)?;
        for line in std::mem::replace(&mut self.frame.lines, outer).into_iter().rev() {
            let rest = value.code;
            value.can_fail |= matches!(line, Line::Force(..) | Line::Guard { .. });
            value.code = match line {
                Line::Let(variable, code) | Line::Force(variable, code) if variable == rest => code,
                Line::Let(variable, code) | Line::Force(variable, code) => {
                    let body = self.lambda(&[variable], rest);
                    self.prelude(
                        if matches!(line, Line::Let(..)) { "let" } else { "_force" },
                        &[code, body],
                    )
                }
                Line::Split(variables, pair) => {
                    self.frame.splits.remove(&pair);
                    let body = self.lambda(&variables, rest);
                    self.prelude("match_pair", &[body, pair])
                }
                Line::Guard { condition, wanted: true, failure } => {
                    self.prelude("if", &[condition, rest, failure])
                }
                Line::Guard { condition, failure, .. } => {
                    self.prelude("if", &[condition, failure, rest])
                }
            };
        }
        Ok(value)
    }
}
