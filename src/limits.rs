//! When to give up.

use treeproof_vm as vm;

use crate::memory;

/// The steps and the memory that a computation may take.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Limits {
    pub(crate) max_steps: Option<u64>,
    pub(crate) max_memory: Option<u64>,
    /// The default for memory, once it has been worked out.
    free_memory: Option<u64>,
}

impl Limits {
    /// The default limits: 100 million steps, and most of the memory that the machine or its
    /// container has free when the work starts.
    pub fn new() -> Self {
        Self::default()
    }

    /// Allows this many uses of the rules.
    #[must_use]
    pub fn max_steps(self, steps: u64) -> Self {
        Self { max_steps: Some(steps), ..self }
    }

    /// Allows this many bytes. A long run is proved in smaller segments to stay within them.
    #[must_use]
    pub fn max_memory(self, bytes: u64) -> Self {
        Self { max_memory: Some(bytes), ..self }
    }

    /// The bytes allowed, which by default follow what is free now.
    #[doc(hidden)]
    pub fn memory(self) -> u64 {
        self.inner().max_memory
    }

    /// The same limits, with the default for memory worked out now.
    pub(crate) fn settled(self) -> Self {
        Self { free_memory: Some(self.memory()), ..self }
    }

    pub(crate) fn inner(self) -> vm::Limits {
        let default = vm::Limits::default();
        vm::Limits {
            max_steps: self.max_steps.unwrap_or(default.max_steps),
            max_memory: self
                .max_memory
                .or(self.free_memory)
                .or_else(memory::allowance)
                .unwrap_or(default.max_memory),
        }
    }
}
