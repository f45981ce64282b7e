//! A map from pairs of nodes to numbers, which is kind to the cache.
//!
//! Nearly every new node or call involves a node that was made a moment ago. So a pair is filed
//! under its newer node, its *owner*, in a short chain whose memory is still warm, and a filter
//! beside the chain's head tells most new pairs from known ones without a walk. An owner with many
//! pairs moves them to a hash table with a random seed, so no input makes a lookup slow. Nothing
//! that can be observed depends on that seed.

use std::collections::hash_map::Entry::{Occupied, Vacant};
use std::ops::{Index, IndexMut};

use foldhash::HashMap;

use crate::{NodeId, footprint};

/// An ordered pair of nodes, with one spare bit.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Pair {
    owner: u32,
    /// The older node, then the spare bit, then whether the older node is the left one.
    key: u32,
}

impl Pair {
    #[inline]
    pub(crate) fn new(NodeId(left): NodeId, NodeId(right): NodeId) -> Self {
        Self { owner: left.max(right), key: left.min(right) << 2 | u32::from(left < right) }
    }

    /// The same nodes as another key.
    #[inline]
    pub(crate) fn marked(self) -> Self {
        Self { key: self.key | 2, ..self }
    }
}

/// Where a pair's value is kept, for as long as the map lives.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Slot(u32);

/// The pairs of one owner.
#[derive(Clone, Copy, Debug, Default)]
struct Chain {
    newest: Slot,
    /// The chain's length in the low bits; above them, one bit set for each key.
    summary: u32,
}

impl Chain {
    const LENGTH_BITS: u32 = 4;
    /// The length at which a chain's pairs move to the hash table.
    const CROWDED: u32 = (1 << Self::LENGTH_BITS) - 1;

    fn len(self) -> u32 {
        self.summary & Self::CROWDED
    }

    fn filter_bit(key: u32) -> u32 {
        let hash = u64::from(key.wrapping_mul(0x9E37_79B9));
        1 << Self::LENGTH_BITS << ((hash * u64::from(u32::BITS - Self::LENGTH_BITS)) >> 32)
    }

    fn slots(self, entries: &[Entry]) -> impl Iterator<Item = (Slot, u32)> {
        (0..self.len()).scan(self.newest, |next, _| {
            let (slot, entry) = (*next, entries[next.0 as usize]);
            *next = entry.older;
            Some((slot, entry.key))
        })
    }
}

#[derive(Clone, Copy, Debug)]
struct Entry {
    key: u32,
    value: u32,
    older: Slot,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct PairMap {
    /// By owner.
    chains: Vec<Chain>,
    entries: Vec<Entry>,
    crowded: HashMap<Pair, Slot>,
}

impl PairMap {
    pub(crate) fn len(&self) -> usize {
        self.entries.len()
    }

    /// The pair's value; or, if it has none, gives it `value` and returns where that is kept.
    #[inline(always)]
    pub(crate) fn get_or_insert(&mut self, pair: Pair, value: u32) -> Result<u32, Slot> {
        let owner = pair.owner as usize;
        if owner >= self.chains.len() {
            self.add_chains(owner);
        }
        let chain = self.chains[owner];
        if chain.len() == Chain::CROWDED {
            return self.get_or_insert_crowded(pair, value);
        }
        let bit = Chain::filter_bit(pair.key);
        if chain.summary & bit != 0
            && let Some((slot, _)) = chain.slots(&self.entries).find(|&(_, key)| key == pair.key)
        {
            return Ok(self[slot]);
        }
        let slot = Slot(self.entries.len() as u32);
        self.entries.push(Entry { key: pair.key, value, older: chain.newest });
        self.chains[owner] = Chain { newest: slot, summary: (chain.summary | bit) + 1 };
        if chain.len() + 1 == Chain::CROWDED {
            self.move_to_hash_table(pair.owner);
        }
        Err(slot)
    }

    #[cold]
    fn add_chains(&mut self, owner: usize) {
        self.chains.resize((owner + 1).next_multiple_of(256), Chain::default());
    }

    #[cold]
    fn move_to_hash_table(&mut self, owner: u32) {
        for (slot, key) in self.chains[owner as usize].slots(&self.entries) {
            self.crowded.insert(Pair { owner, key }, slot);
        }
    }

    fn get_or_insert_crowded(&mut self, pair: Pair, value: u32) -> Result<u32, Slot> {
        match self.crowded.entry(pair) {
            Occupied(known) => Ok(self.entries[known.get().0 as usize].value),
            Vacant(vacant) => {
                let slot = *vacant.insert(Slot(self.entries.len() as u32));
                self.entries.push(Entry { key: pair.key, value, older: Slot::default() });
                Err(slot)
            }
        }
    }

    pub(crate) fn heap_bytes(&self) -> u64 {
        (size_of_val(&self.chains[..]) + size_of_val(&self.entries[..])) as u64
            + footprint::of_slots::<(Pair, Slot)>(self.crowded.capacity())
    }

    /// The peak until the next measurement, for pairs from a store of `nodes` nodes.
    pub(crate) fn footprint(&self, nodes: usize) -> u64 {
        footprint::of_list(&self.chains, nodes)
            + footprint::of_list(&self.entries, 0)
            + footprint::of_hash_table::<(Pair, Slot)>(self.crowded.len(), self.crowded.capacity())
    }
}

impl Index<Slot> for PairMap {
    type Output = u32;

    #[inline]
    fn index(&self, slot: Slot) -> &u32 {
        &self.entries[slot.0 as usize].value
    }
}

impl IndexMut<Slot> for PairMap {
    #[inline]
    fn index_mut(&mut self, slot: Slot) -> &mut u32 {
        &mut self.entries[slot.0 as usize].value
    }
}
