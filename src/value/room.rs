//! Holding what is read to the memory limit.

use treeproof_vm::{MAX_INPUT_NODES, memory_size};

use super::Loader;
use crate::error::{Error, Result};
use crate::memory::PROCESS_BYTES;
use crate::{Format, Setting, Tree};

/// What a node of an input comes to, by the time that it is read, copied to a run, or written.
const BYTES_PER_NODE: u64 = 80;
/// What a byte of a file comes to as it is read and decoded, with the names of a dag.
pub(super) const BYTES_PER_BYTE: u64 = 4;

impl Loader<'_> {
    pub(crate) fn tree(&self, format: Format, text: &str) -> Result<Tree> {
        self.within_memory(|room| Tree::read(format.inner(), text, room))
    }

    /// Hands `read` the most nodes that it may make.
    pub(crate) fn within_memory<T>(&self, read: impl FnOnce(usize) -> Result<T>) -> Result<T> {
        let room = self.room(BYTES_PER_NODE, MAX_INPUT_NODES);
        read(room).map_err(|error| self.blame_memory(error, room < MAX_INPUT_NODES))
    }

    /// A small limit should meet the run, which can say how much it needs.
    fn max_memory(&self) -> u64 {
        self.limits().memory().max(16 << 20)
    }

    /// How many things of this size fit in memory, up to a limit of their own.
    pub(super) fn room(&self, size: u64, limit: usize) -> usize {
        ((self.max_memory() - PROCESS_BYTES) / size).min(limit as u64) as usize
    }

    pub(super) fn blame_memory(&self, error: Error, is_short: bool) -> Error {
        match error {
            Error::Limit(_) if is_short => error
                .reworded(|cause| {
                    format!("{cause}, with {} of memory", memory_size(self.max_memory()))
                })
                .turning_on(Setting::MaxMemory),
            _ => error,
        }
    }
}
