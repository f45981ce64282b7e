//! Inputs and definitions that nothing uses. In a checker, each is likely a check left out.

use super::Checker;
use crate::syntax::{Name, Span};
use crate::typed::term::{GlobalId, LocalId, Origin};
use crate::{Warning, WarningKind};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Variable {
    Local(LocalId),
    Global(GlobalId),
}

/// A variable, and the warning that it gets unless it is used.
pub(super) struct Defined {
    variable: Variable,
    span: Span,
    kind: WarningKind,
}

impl Checker<'_> {
    pub(super) fn expect_use(&mut self, name: &Name, variable: Variable, kind: WarningKind) {
        if matches!(self.origin, Origin::Source(_)) && !name.text.starts_with('_') {
            self.expected_in_use.push(Defined { variable, span: name.span, kind });
        }
    }

    /// Checks a default. It runs outside the proof, so the inputs that it reads stay unused.
    pub(super) fn outside_the_proof<T>(&mut self, inside: impl FnOnce(&mut Self) -> T) -> T {
        let inputs = self.unused(WarningKind::UnusedInput).map(|input| input.variable);
        let inputs: Vec<Variable> = inputs.collect();
        let inside = inside(self);
        for input in &inputs {
            self.used.remove(input);
        }
        inside
    }

    /// Warns of the first of each kind. The top of a file with no program is there for others.
    pub(super) fn warn_of_unused(&mut self, has_program: bool) {
        for kind in [WarningKind::UnusedInput, WarningKind::UnusedDefinition] {
            let is_own = |it: &&Defined| has_program || matches!(it.variable, Variable::Local(_));
            let first =
                self.unused(kind).filter(is_own).map(|it| it.span).min_by_key(|it| it.start);
            let warning = first.map(|span| Warning::new(kind, self.file, span));
            self.world.checked.warnings.extend(warning);
        }
    }

    fn unused(&self, kind: WarningKind) -> impl Iterator<Item = &Defined> {
        let of_kind = self.expected_in_use.iter().filter(move |it| it.kind == kind);
        of_kind.filter(|it| !self.used.contains(&it.variable))
    }
}
