//! The limits on what a term and its reduction may take.

use std::cell::Cell;

use crate::Error;

/// The most nodes that a term may have, and the most cells that a reduction may allocate.
pub const MAX_NODES: usize = 1 << 24;

/// What a node of a term comes to, with the tables that reduce or print it and its text.
const BYTES_PER_NODE: u64 = 64;
/// The program itself.
const PROCESS_BYTES: u64 = 6 << 20;

/// The memory that is left. Every list that a term can make grow does so through this.
#[derive(Clone, Debug)]
pub(crate) struct Room {
    limit: u64,
    taken: Cell<u64>,
}

impl Room {
    pub(crate) fn new(limit: u64) -> Self {
        Self { limit, taken: Cell::new(0) }
    }

    pub(crate) fn push<T>(&self, items: &mut Vec<T>, item: T) -> Result<(), Error> {
        self.push_weighing(items, item, size_of::<T>() as u64)
    }

    /// Adds to a term.
    pub(crate) fn push_token<T>(&self, tokens: &mut Vec<T>, token: T) -> Result<(), Error> {
        self.push_weighing(tokens, token, BYTES_PER_NODE)
    }

    fn push_weighing<T>(&self, items: &mut Vec<T>, item: T, bytes: u64) -> Result<(), Error> {
        if items.len() >= MAX_NODES {
            return Err(Error::SizeLimit);
        } else if items.len() == items.capacity() {
            let more = items.len() / 2 + 4;
            // A list that moves is held twice for a moment.
            let peak = self.taken.get() + more as u64 * bytes + size_of_val(&items[..]) as u64;
            if peak > self.limit.saturating_sub(PROCESS_BYTES).max(1 << 20) {
                return Err(Error::MemoryLimit(self.limit));
            }
            self.taken.set(self.taken.get() + more as u64 * bytes);
            items.reserve_exact(more);
        }
        items.push(item);
        Ok(())
    }
}
