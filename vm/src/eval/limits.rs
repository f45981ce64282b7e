//! The limits on a run, and the meter that holds a run to them.

use super::jets::Halt;
use crate::Store;
use crate::footprint::HEADROOM;

/// When to give up on a run.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Limits {
    /// The most rules that one strategy may apply. A remembered call costs none, and arithmetic on
    /// long naturals one for each product of two digits of 128 bits.
    pub max_steps: u64,
    /// The most bytes that the store, the trace and the evaluator may hold at any moment.
    pub max_memory: u64,
}

impl Limits {
    /// 100 million steps and 4 GiB.
    pub const DEFAULT: Self = Self { max_steps: 100_000_000, max_memory: 4 << 30 };
}

impl Default for Limits {
    fn default() -> Self {
        Self::DEFAULT
    }
}

/// Why a run gave no normal form.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum EvalError {
    /// [`Limits::max_steps`] was reached.
    #[error("no normal form within the limit of {max_steps} steps")]
    StepLimit {
        /// The limit.
        max_steps: u64,
    },
    /// [`Limits::max_memory`] was reached.
    #[error("no normal form within the memory limit of {} ({steps} steps taken)", memory_size(*max_memory))]
    MemoryLimit {
        /// The limit, in bytes.
        max_memory: u64,
        /// The steps that had been taken.
        steps: u64,
    },
    /// No strategy can find a normal form.
    #[error("the program loops, and has no normal form: a call needs its own result")]
    Loop,
    /// Eager evaluation cannot find a normal form, though evaluation by need might.
    #[error("eager evaluation loops: a call needs its own result; lazy evaluation may avoid it")]
    EagerLoop,
    /// The run outgrew the ids of nodes or calls.
    #[error("no normal form within the limit of {} nodes or calls", Store::MAX_NODES)]
    TooManyNodes,
    /// The program gave up, as it does when an assertion fails.
    #[error("the run failed")]
    Failed {
        /// The number that the program gave for the cause.
        reason: u64,
    },
}

/// An amount of memory, in whole mebibytes if there is one.
pub fn memory_size(bytes: u64) -> String {
    match bytes {
        ..0x10_0000 => format!("{bytes} bytes"),
        _ => format!("{} MiB", bytes >> 20),
    }
}

/// The most moves that a machine makes between two looks at the meter. A move adds at most 16
/// entries to a table.
pub(super) const STRIDE: u64 = HEADROOM as u64 / 16;

const STEPS_PER_REPORT: u64 = 1 << 16;

/// An evaluation that can be paused.
pub(super) trait Machine {
    /// Makes up to [`STRIDE`] moves, and returns whether the normal form is reached.
    fn advance(&mut self, store: &mut Store) -> Result<bool, Halt>;

    fn usage(&self) -> Usage;
}

/// What a machine has used, the store and the inputs aside.
#[derive(Clone, Copy)]
pub(super) struct Usage {
    pub(super) steps: u64,
    /// The calls that have been given an id.
    pub(super) calls: u64,
    /// The peak until the next measurement.
    pub(super) bytes: u64,
}

pub(super) struct Meter<'a> {
    limits: Limits,
    progress: Option<&'a (dyn Fn(u64) + Sync)>,
    input_bytes: u64,
    /// Of all machines together.
    steps: u64,
}

impl<'a> Meter<'a> {
    pub(super) fn new(
        limits: Limits,
        progress: Option<&'a (dyn Fn(u64) + Sync)>,
        input_bytes: u64,
    ) -> Self {
        Self { limits, progress, input_bytes, steps: 0 }
    }

    /// Runs a machine until it has taken `steps` in all, beside a paused one that holds
    /// `other_bytes`. Returns whether it finished. After a memory limit, it can be run again.
    pub(super) fn run(
        &mut self,
        machine: &mut impl Machine,
        store: &mut Store,
        steps: u64,
        other_bytes: u64,
    ) -> Result<bool, Halt> {
        let mut usage = machine.usage();
        while usage.steps < steps {
            self.check(store, Usage { bytes: usage.bytes + other_bytes, ..usage })?;
            let finished = machine.advance(store)?;
            let before = std::mem::replace(&mut usage, machine.usage());
            self.report(usage.steps - before.steps);
            if finished {
                return Ok(self.check_steps(usage.steps).map(|()| true)?);
            }
        }
        Ok(false)
    }

    /// Whether there is room for another stride.
    pub(super) fn check(&self, store: &Store, usage: Usage) -> Result<(), EvalError> {
        self.check_steps(usage.steps)?;
        let max_memory = self.limits.max_memory;
        // The last sixteenth is left to the allocator, which does not give back all that is freed.
        if usage.bytes + store.footprint() + self.input_bytes > max_memory - max_memory / 16 {
            return Err(EvalError::MemoryLimit { max_memory, steps: usage.steps });
        }
        if usage.calls.max(store.len() as u64) > (Store::MAX_NODES - HEADROOM) as u64 {
            return Err(EvalError::TooManyNodes);
        }
        Ok(())
    }

    fn check_steps(&self, steps: u64) -> Result<(), EvalError> {
        let max_steps = self.limits.max_steps;
        if steps > max_steps { Err(EvalError::StepLimit { max_steps }) } else { Ok(()) }
    }

    fn report(&mut self, more_steps: u64) {
        let reports = self.steps / STEPS_PER_REPORT;
        self.steps += more_steps;
        if let Some(progress) = self.progress
            && self.steps / STEPS_PER_REPORT > reports
        {
            progress(self.steps);
        }
    }
}
