//! The bounds on the optimiser. They count steps and not time, so a source always has one tree.

/// An attempt went past its bounds.
#[derive(Debug)]
pub(super) struct TooMuch;

pub(super) type Attempt<T> = Result<T, TooMuch>;

/// How far to go in one attempt.
#[derive(Clone, Copy)]
pub(super) struct Effort {
    /// The longest chain of small functions that are inlined into one another.
    pub(super) inlining: u32,
    /// How large a description of known functions a specialisation may have.
    pub(super) shape: usize,
}

/// In the order in which they are tried.
pub(super) const EFFORTS: [Effort; 2] =
    [Effort { inlining: 48, shape: 256 }, Effort { inlining: 2, shape: 4 }];

const STEPS: usize = 1 << 20;
const STEPS_PER_TERM: usize = 64;
const MAX_STEPS: usize = 1 << 25;
/// How deep the passes recurse, on the compiler's own stack.
const MAX_DEPTH: u32 = 32_000;

pub(super) struct Fuel {
    steps: usize,
    depth: u32,
}

impl Fuel {
    pub(super) fn new(terms: usize) -> Self {
        Self { steps: MAX_STEPS.min(STEPS + STEPS_PER_TERM.saturating_mul(terms)), depth: 0 }
    }

    pub(super) fn spend(&mut self, steps: usize) -> Attempt<()> {
        self.steps = self.steps.checked_sub(steps).ok_or(TooMuch)?;
        Ok(())
    }

    /// To be followed by [`Self::ascend`], unless the attempt is given up.
    pub(super) fn descend(&mut self) -> Attempt<()> {
        self.depth += 1;
        if self.depth > MAX_DEPTH { Err(TooMuch) } else { self.spend(1) }
    }

    pub(super) fn ascend(&mut self) {
        self.depth -= 1;
    }
}
