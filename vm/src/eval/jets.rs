//! What a run with jets has that others lack, and the operations of machine code.

use treeproof_jets::{Jet, Known};

use super::{EvalError, Limits};
use crate::footprint::HEADROOM;
use crate::jets::{Operation, on_words};
use crate::machine::{KnownTrees, NotCode};
use crate::{NodeId, Store};

/// Hears what a program has to say while it runs. The terms hold no packed naturals.
pub trait Listener: Sync {
    /// The program shows a value, with the label that it numbers so.
    fn note(&self, store: &Store, label: u64, value: NodeId);

    /// The run is about to fail. This is the code that fails, then the code that called it, and so
    /// on outwards.
    fn failure(&self, store: &Store, callers: &[NodeId]);
}

/// So many callers are named.
pub(super) const MAX_CALLERS: usize = 64;

/// The most that a store grows by for one limb, its index included.
const LIMB_BYTES: u64 = 160;

pub(super) struct Jets<'a> {
    pub(super) known: KnownTrees,
    /// Whether closures are run by the machine. If not, naturals are packed all the same.
    pub(super) enters: bool,
    pub(super) listener: Option<&'a dyn Listener>,
    pub(super) limits: Limits,
}

impl Jets<'_> {
    /// `known a b`, unless the five rules must work it out. Long arithmetic adds to `steps`.
    #[inline]
    pub(super) fn operate(
        &self,
        store: &mut Store,
        known: Known,
        [a, b]: [NodeId; 2],
        steps: &mut u64,
    ) -> Result<Option<NodeId>, EvalError> {
        match (known, store.word(a)) {
            (Known::Jet(jet), _) => {
                return match on_words(jet, store, a, b) {
                    None => self.on_naturals(store, jet, [a, b], steps),
                    result => Ok(result),
                };
            }
            (Known::Fail, Some(reason)) => return Err(EvalError::Failed { reason }),
            (Known::Note, Some(label)) => {
                if let Some(listener) = self.listener {
                    let value = store.unpack_terms(&[b])[0];
                    listener.note(store, label, value);
                }
            }
            _ => {}
        }
        Ok(None)
    }

    /// One such operation can take any time and memory, so it is held to the limits beforehand.
    fn on_naturals(
        &self,
        store: &mut Store,
        jet: Jet,
        [a, b]: [NodeId; 2],
        steps: &mut u64,
    ) -> Result<Option<NodeId>, EvalError> {
        let Some(operation) = Operation::new(jet, store, a, b) else { return Ok(None) };
        let (Limits { max_steps, max_memory }, limbs) =
            (self.limits, operation.bits().div_ceil(64));
        let after = steps.saturating_add(operation.steps());
        if after > max_steps {
            return Err(EvalError::StepLimit { max_steps });
        }
        if limbs.saturating_mul(LIMB_BYTES) > max_memory.saturating_sub(store.footprint()) {
            return Err(EvalError::MemoryLimit { max_memory, steps: *steps });
        }
        if limbs + store.len() as u64 > (Store::MAX_NODES - HEADROOM) as u64 {
            return Err(EvalError::TooManyNodes);
        }
        *steps = after;
        Ok(Some(operation.apply(store)))
    }

    /// Names the callers of a failure, innermost first.
    #[cold]
    pub(super) fn blame(&self, store: &mut Store, callers: impl Iterator<Item = NodeId>) {
        if let Some(listener) = self.listener {
            let callers = store.unpack_terms(&Vec::from_iter(callers.take(MAX_CALLERS)));
            listener.failure(store, &callers);
        }
    }
}

/// Why a machine gave up.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Halt {
    Error(EvalError),
    /// What began as machine code did not go on as such, so the run must start again without.
    NotCode,
}

impl Halt {
    /// Whether another order of evaluation would be no use.
    pub(super) fn is_final(self) -> bool {
        matches!(self, Self::NotCode | Self::Error(EvalError::Loop | EvalError::Failed { .. }))
    }
}

impl From<EvalError> for Halt {
    fn from(error: EvalError) -> Self {
        Self::Error(error)
    }
}

impl From<NotCode> for Halt {
    fn from(_: NotCode) -> Self {
        Self::NotCode
    }
}
