//! The three strategies, as ways to schedule the two machines.

use super::eager::Eager;
use super::inputs::Inputs;
use super::jets::Halt;
use super::lazy::Lazy;
use super::limits::{Machine, Meter};
use super::log::Log;
use super::{EvalError, Outcome};
use crate::{Store, Trace};

pub(super) type Finished = Result<(Outcome, Trace), Halt>;

/// The steps that eager evaluation takes in each of its turns.
const TURN: u64 = 1 << 16;

/// The steps that evaluation by need is allowed, once eager evaluation has taken `steps` and left
/// `depth` of them unfinished. An eager run without end must get ever deeper, and most soon have
/// the greater part of their calls unfinished, where a run that ends seldom has a fifth.
fn lazy_share(steps: u64, depth: u64) -> u64 {
    steps / 8 + depth * depth / steps
}

enum Winner<'a> {
    Eager,
    Lazy(Box<Lazy<'a>>),
}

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
        let finished = match self.take_turns(&mut eager) {
            Ok(Winner::Eager) => return Ok(eager.finish(self.store)),
            Ok(Winner::Lazy(lazy)) => {
                drop(eager);
                // With jets, evaluation by need has nodes of its own in the store by now.
                if self.inputs.jets.is_none() {
                    self.roll_back();
                }
                return self.finish_lazy(*lazy).or_else(|_| self.eager::<L>());
            }
            Err(halt) if halt.is_final() || halt == EvalError::EagerLoop.into() => {
                drop(eager);
                self.roll_back();
                Err(halt)
            }
            Err(_) => self.finish_eager(eager),
        };
        finished.or_else(|halt| if halt.is_final() { Err(halt) } else { self.lazy() })
    }

    fn take_turns<L: Log>(&mut self, eager: &mut Eager<L>) -> Result<Winner<'a>, Halt> {
        let mut lazy = Lazy::new(self.inputs, self.store);
        loop {
            let steps = eager.usage().steps + TURN;
            if self.meter.run(eager, self.store, steps, lazy.usage().bytes)? {
                return Ok(Winner::Eager);
            }
            let share = lazy_share(steps, eager.depth());
            if self.meter.run(&mut lazy, self.store, share, eager.usage().bytes)? {
                return Ok(Winner::Lazy(Box::new(lazy)));
            }
        }
    }

    fn finish_eager<L: Log>(&mut self, mut eager: Eager<L>) -> Finished {
        let finished = self.meter.run(&mut eager, self.store, u64::MAX, 0);
        finished.map(|_| eager.finish(self.store)).inspect_err(|_| self.roll_back())
    }

    fn finish_lazy(&mut self, mut lazy: Lazy) -> Finished {
        let ran = self.meter.run(&mut lazy, self.store, u64::MAX, 0);
        let finished = ran.and_then(|_| Ok(lazy.finish(self.store, &self.meter)?));
        finished.inspect_err(|_| self.roll_back())
    }

    fn roll_back(&mut self) {
        self.store.truncate(self.inputs.nodes);
        self.store.restore_index();
    }
}
