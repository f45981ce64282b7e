//! Checked terms to untyped source, in which the result depends on every check.
//!
//! A proof may leave out any value that nothing looks at. So a check in the function at hand
//! becomes an `if` around all that follows it, and a call that can fail is forced before anything
//! follows. A variable then never stands for a check that is still to be made.

mod call;
mod code;
mod entry;
mod instance;
mod matching;
mod operator;
mod shape;
mod term;

use std::collections::{HashMap, HashSet};

use code::Line;
pub(crate) use entry::{elaborate, elaborate_library_name};
use instance::{Instance, Mode};

use super::check::Checked;
use super::generic::Substitution;
use super::interface::Build;
use super::report::Reports;
use super::term::{GlobalId, LocalId, Origin};
use super::types::{Head, Node, TypeId, Types};
use crate::Error;
use crate::syntax::{ExprId, File, Span};

/// Untyped code, and what is known of its effects.
#[derive(Clone, Copy)]
struct Value {
    code: ExprId,
    /// Whether evaluating the code can fail.
    can_fail: bool,
    /// Whether no function in the value can fail, or calls a function that it is given.
    is_clean: bool,
    /// With fewer arguments than this, a call does nothing.
    arity: usize,
}

struct Elaborator<'a> {
    checked: &'a Checked,
    types: Types,
    build: Build,
    file: File,
    instances: HashMap<(GlobalId, Vec<TypeId>, Mode), Instance>,
    reports: Reports,
    /// The number of each place in [`Self::reports`].
    sites: HashMap<(Origin, usize, usize, String), u64>,
    names: usize,
    depth: usize,
    frame: Frame,
}

/// The state of one copy of a definition.
struct Frame {
    origin: Origin,
    with: Substitution,
    /// Whether it is made in the hope that it meets no check, here or in what it is given.
    is_plain: bool,
    /// Whether it has met one, or a note.
    has_checks: bool,
    locals: HashMap<LocalId, Value>,
    /// What comes before the value of the innermost scope.
    lines: Vec<Line>,
    /// The pairs that the scopes around have taken apart.
    splits: HashMap<ExprId, [ExprId; 2]>,
    /// The recursive functions that have turned out not to be clean.
    unclean: HashSet<LocalId>,
    /// The local functions that take their callers first.
    traced: HashSet<LocalId>,
}

impl Value {
    fn pure(code: ExprId) -> Self {
        Self { code, can_fail: false, is_clean: true, arity: 0 }
    }

    /// Code that holds some settled values.
    fn holding(code: ExprId, parts: &[Self]) -> Self {
        Self { is_clean: parts.iter().all(|part| part.is_clean), ..Self::pure(code) }
    }

    /// Code that evaluates one of the branches.
    fn choosing(code: ExprId, branches: &[Self]) -> Self {
        Self {
            can_fail: branches.iter().any(|branch| branch.can_fail),
            arity: branches.iter().map(|branch| branch.arity).min().unwrap_or(0),
            ..Self::holding(code, branches)
        }
    }
}

impl Frame {
    fn new(origin: Origin, with: Substitution, is_plain: bool) -> Self {
        let (locals, lines, splits, unclean, traced) = Default::default();
        Self { origin, with, is_plain, has_checks: false, locals, lines, splits, unclean, traced }
    }
}

impl Elaborator<'_> {
    /// A type of the definition at hand, as it is in this copy.
    fn ground(&mut self, ty: TypeId) -> Result<TypeId, Error> {
        Ok(self.types.ground(ty, &mut self.frame.with, 0)?)
    }

    fn head(&mut self, ty: TypeId) -> Result<(Head, Vec<TypeId>), Error> {
        let ground = self.ground(ty)?;
        match self.types.find(ground).1 {
            Node::Known(head, parts) => Ok((head.clone(), parts.to_vec())),
            _ => unreachable!("a ground type has no variable"),
        }
    }

    fn holds_function(&mut self, ty: TypeId) -> Result<bool, Error> {
        let ground = self.ground(ty)?;
        Ok(self.types.holds_function(ground, 0)?)
    }

    /// The number by which a failure names a place and a message.
    fn site(&mut self, span: Span, message: &str) -> u64 {
        self.frame.has_checks = true;
        let origin = self.frame.origin;
        let key = (origin, span.start, span.end, message.to_owned());
        *self.sites.entry(key).or_insert_with(|| self.reports.add_site(origin, span, message))
    }
}
