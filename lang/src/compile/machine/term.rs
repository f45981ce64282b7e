//! The terms that the optimiser reads. Each lambda keeps its variables in a row of slots.

use std::ops::Index;

use treeproof_vm::NodeId;

use super::primitive::Primitive;
use crate::compile::resolve::DefinitionId;
use crate::profile::Owner;

/// A function of up to this weight is inlined wherever it is called.
pub(super) const SMALL: u32 = 16;

#[derive(Clone, Copy, Debug)]
pub(super) struct TermId(pub(super) u32);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct LambdaId(pub(super) u32);

pub(super) type Slot = usize;

#[derive(Debug)]
pub(super) enum Term {
    Variable(Slot),
    Definition(DefinitionId),
    Constant(NodeId),
    Primitive(Primitive),
    Lambda(LambdaId),
    /// With the definition that a profile charges for the call, if that is not the caller.
    Apply(TermId, Vec<TermId>, Option<Owner>),
    Let(Slot, TermId, TermId),
    List(Vec<TermId>),
}

/// How a variable is used.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Usage {
    /// One use under a further lambda counts as two.
    pub(super) count: u32,
    /// Whether some use stands outside all branches.
    pub(super) is_unconditional: bool,
}

/// A row of lambdas, or a definition, which has no parameter.
#[derive(Debug)]
pub(super) struct Lambda {
    /// The parameters have the first slots.
    pub(super) arity: usize,
    pub(super) slots: Vec<Usage>,
    /// Each free variable's slot outside, and inside.
    pub(super) captured: Vec<(Slot, Slot)>,
    pub(super) body: TermId,
    /// About how many instructions a copy of the body takes.
    pub(super) weight: u32,
    /// Whether it holds an `x x`, so that inlining might never end.
    pub(super) applies_itself: bool,
    /// The prelude's lambdas have none, and work for their callers.
    pub(super) owner: Option<Owner>,
}

#[derive(Default)]
pub(super) struct Terms {
    pub(super) terms: Vec<Term>,
    pub(super) lambdas: Vec<Lambda>,
    /// Each after those that it uses.
    pub(super) definitions: Vec<(DefinitionId, LambdaId)>,
    /// Whether a run may print something, and so must not happen at compile time.
    pub(super) has_notes: bool,
}

impl Index<TermId> for Terms {
    type Output = Term;

    fn index(&self, id: TermId) -> &Term {
        &self.terms[id.0 as usize]
    }
}

impl Index<LambdaId> for Terms {
    type Output = Lambda;

    fn index(&self, id: LambdaId) -> &Lambda {
        &self.lambdas[id.0 as usize]
    }
}
