//! What a run with jets has that others lack, and the operations of machine code.

use treeproof_jets::Known;

use super::EvalError;
use crate::machine::{KnownTrees, NotCode};
use crate::{NodeId, Store, jets};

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

pub(super) struct Jets<'a> {
    pub(super) known: KnownTrees,
    /// Whether closures are run by the machine. If not, naturals are packed all the same.
    pub(super) enters: bool,
    pub(super) listener: Option<&'a dyn Listener>,
}

impl Jets<'_> {
    /// `known a b`, unless the five rules must work it out.
    #[inline]
    pub(super) fn operate(
        &self,
        store: &mut Store,
        known: Known,
        [a, b]: [NodeId; 2],
    ) -> Result<Option<NodeId>, EvalError> {
        match (known, store.word(a)) {
            (Known::Jet(jet), _) => return Ok(jets::apply(jet, store, a, b)),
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
