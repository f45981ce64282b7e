//! The calls of machine code that have begun, by their code and arguments.

use std::hash::BuildHasher;

use foldhash::fast::RandomState;
use hashbrown::HashTable;
use hashbrown::hash_table::Entry;

use crate::{NodeId, footprint};

/// Numbers the distinct calls, from zero.
#[derive(Default)]
pub(super) struct Recall {
    table: HashTable<u32>,
    hasher: RandomState,
    /// For each call its hash, its first instruction and where its arguments start. The instruction
    /// tells how many they are.
    calls: Vec<[u32; 3]>,
    arguments: Vec<NodeId>,
}

/// The table goes by the lowest and the highest bits of a hash.
fn spread(hash: u32) -> u64 {
    u64::from(hash) << 32 | u64::from(hash)
}

impl Recall {
    /// The number of a call that has begun before, or else the one that it now gets.
    #[inline]
    pub(super) fn find(&mut self, instruction: u32, cells: &[NodeId]) -> Result<usize, usize> {
        let Self { table, hasher, calls, arguments } = self;
        let hash = hasher.hash_one((instruction, cells)) as u32;
        let is_same = |&call: &u32| {
            let [_, first, start] = calls[call as usize];
            first == instruction && arguments[start as usize..].starts_with(cells)
        };
        match table.entry(spread(hash), is_same, |&call| spread(calls[call as usize][0])) {
            Entry::Occupied(known) => Ok(*known.get() as usize),
            Entry::Vacant(place) => {
                place.insert(calls.len() as u32);
                calls.push([hash, instruction, arguments.len() as u32]);
                arguments.extend(cells);
                Err(calls.len() - 1)
            }
        }
    }

    pub(super) fn footprint(&self) -> u64 {
        footprint::of_hash_table::<u32>(self.table.len(), self.table.capacity())
            + footprint::of_list(&self.calls, 0)
            + footprint::of_list(&self.arguments, 0)
    }
}
