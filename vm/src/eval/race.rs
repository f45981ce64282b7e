//! The three strategies, as ways to schedule the two machines.

use super::eager::Eager;
use super::inputs::Inputs;
use super::lazy::Lazy;
use super::limits::{Machine, Meter};
use super::log::Log;
use super::{EvalError, Outcome};
use crate::{Store, Trace};

type Finished = Result<(Outcome, Trace), EvalError>;

/// The steps that eager evaluation takes before evaluation by need gets a turn.
const HEAD_START: u64 = 1 << 16;
/// Evaluation by need gets one step for this many eager ones,
const EAGER_STEPS_PER_LAZY_STEP: u64 = 16;
/// and this many for each unfinished eager call that might not be needed. Those pile up when eager
/// evaluation unrolls a recursion or a stream that has no end.
const LAZY_STEPS_PER_SPECULATION: u64 = 32;

/// One run. A strategy that fails leaves the store as it found it.
pub(super) struct Run<'a> {
    pub(super) inputs: &'a Inputs<'a>,
    pub(super) store: &'a mut Store,
    pub(super) meter: Meter<'a>,
}

impl<'a> Run<'a> {
    pub(super) fn eager<L: Log>(&mut self) -> Finished {
        self.finish_eager(Eager::<L>::new(self.inputs))
    }

    pub(super) fn lazy(&mut self) -> Finished {
        self.finish_lazy(Lazy::new(self.inputs, self.store))
    }

    /// The machines take turns until one finishes or a limit is met. From there each has the
    /// limits to itself, so this succeeds whenever either alone would.
    pub(super) fn race<L: Log>(&mut self) -> Finished {
        let mut eager = Eager::<L>::new(self.inputs);
        let mut lazy = None;
        let finished = match self.take_turns(&mut eager, &mut lazy) {
            Ok(Winner::Eager) => return Ok(eager.finish(self.store)),
            Ok(Winner::Lazy) => {
                drop(eager);
                self.roll_back();
                let lazy = lazy.expect("it has just run");
                return self.finish_lazy(lazy).or_else(|_| self.eager::<L>());
            }
            Err(error @ (EvalError::Loop | EvalError::EagerLoop)) => {
                drop((eager, lazy));
                self.roll_back();
                Err(error)
            }
            Err(_) => {
                drop(lazy);
                self.finish_eager(eager)
            }
        };
        finished.or_else(|error| if error == EvalError::Loop { Err(error) } else { self.lazy() })
    }

    fn take_turns<L: Log>(
        &mut self,
        eager: &mut Eager<L>,
        lazy: &mut Option<Lazy<'a>>,
    ) -> Result<Winner, EvalError> {
        let mut steps = HEAD_START;
        loop {
            let lazy_bytes = lazy.as_ref().map_or(0, |lazy| lazy.usage().bytes);
            if self.meter.run(eager, self.store, steps, lazy_bytes)? {
                return Ok(Winner::Eager);
            }
            let lazy = lazy.get_or_insert_with(|| Lazy::new(self.inputs, self.store));
            let share = steps / EAGER_STEPS_PER_LAZY_STEP
                + eager.speculation() * LAZY_STEPS_PER_SPECULATION;
            if self.meter.run(lazy, self.store, share.min(steps), eager.usage().bytes)? {
                return Ok(Winner::Lazy);
            }
            steps *= 2;
        }
    }

    fn finish_eager<L: Log>(&mut self, mut eager: Eager<L>) -> Finished {
        let finished = self.meter.run(&mut eager, self.store, u64::MAX, 0);
        finished.map(|_| eager.finish(self.store)).inspect_err(|_| self.roll_back())
    }

    fn finish_lazy(&mut self, mut lazy: Lazy) -> Finished {
        self.meter.run(&mut lazy, self.store, u64::MAX, 0)?;
        lazy.finish(self.store, &self.meter).inspect_err(|_| self.roll_back())
    }

    fn roll_back(&mut self) {
        self.store.truncate(self.inputs.nodes);
        self.store.restore_index();
    }
}

enum Winner {
    Eager,
    Lazy,
}
