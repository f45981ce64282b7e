//! A map from pairs of nodes to numbers, which is kind to the cache.
//!
//! Nearly every new node or call involves a node that was made or used a moment ago. So a pair is
//! filed under its newer node, its *owner*, in a short chain whose memory is still warm, and a
//! filter beside the chain's head tells most new pairs from known ones without a walk.
//!
//! A full chain splits in eight by the next three bits of its keys, so each owner has a trie.
//! Keys are distinct and 32 bits long, which bounds every lookup by ten branches and one chain,
//! whatever the input. So there is no hash to attack, no seed, and no table to rebuild.

use std::ops::{Index, IndexMut};

use crate::{NodeId, footprint};

/// An ordered pair of nodes, with one spare bit.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Pair {
    owner: u32,
    /// The older node, then the spare bit, then whether the older node is the left one.
    partner: u32,
}

impl Pair {
    #[inline]
    pub(crate) fn new(NodeId(left): NodeId, NodeId(right): NodeId) -> Self {
        Self { owner: left.max(right), partner: left.min(right) << 2 | u32::from(left < right) }
    }

    /// The same nodes as another pair.
    #[inline]
    pub(crate) fn marked(self) -> Self {
        Self { partner: self.partner | 2, ..self }
    }

    /// The partner under a bijection that spreads nearby ids over the high bits.
    #[inline]
    fn key(self) -> u32 {
        self.partner.wrapping_mul(0x9E37_79B9)
    }
}

/// Where a pair's value is kept, for as long as the map lives.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Slot(u32);

#[derive(Clone, Copy, Debug)]
struct Entry {
    key: u32,
    value: u32,
    older: Slot,
}

const BRANCH_BITS: u32 = 3;
const BRANCHES: usize = 1 << BRANCH_BITS;

/// Which way a key goes at this depth of a trie.
#[inline]
fn branch(key: u32, depth: u32) -> usize {
    (key << (depth * BRANCH_BITS) >> (u32::BITS - BRANCH_BITS)) as usize
}

/// A vertex of a trie: a chain of entries, or one that has been split.
#[derive(Clone, Copy, Debug, Default)]
struct Chain {
    /// The slot of the newest entry; once split, the position of its branches.
    link: u32,
    /// The length in the low bits, and above them the filter bits of each key.
    summary: u32,
}

impl Chain {
    const LENGTH_BITS: u32 = 4;
    const MAX_LENGTH: u32 = 10;
    /// In place of a length.
    const SPLIT: u32 = (1 << Self::LENGTH_BITS) - 1;

    #[inline]
    fn len(self) -> u32 {
        self.summary & Self::SPLIT
    }

    /// Two bits that depend on the whole key, since the keys of a chain share their first bits.
    #[inline]
    fn filter(key: u32) -> u32 {
        let mixed = u64::from(key).wrapping_mul(0x9E37_79B9_7F4A_7C15);
        (1 << (mixed >> 59) | 1 << (mixed >> 54 & 31)) & !Self::SPLIT
    }

    #[inline]
    fn find(self, key: u32, entries: &[Entry]) -> Option<u32> {
        if Self::filter(key) & !self.summary != 0 {
            return None;
        }
        let mut slot = Slot(self.link);
        for _ in 0..self.len() {
            let entry = entries[slot.0 as usize];
            if entry.key == key {
                return Some(entry.value);
            }
            slot = entry.older;
        }
        None
    }

    /// Makes `slot` the newest entry, and returns the one that was.
    #[inline]
    fn push(&mut self, key: u32, slot: Slot) -> Slot {
        self.summary = (self.summary | Self::filter(key)) + 1;
        Slot(std::mem::replace(&mut self.link, slot.0))
    }

    /// Deals the entries out to the branches below this depth.
    #[cold]
    fn split(self, depth: u32, entries: &mut [Entry]) -> [Self; BRANCHES] {
        let mut branches = [Self::default(); BRANCHES];
        let mut slot = Slot(self.link);
        for _ in 0..self.len() {
            let entry = &mut entries[slot.0 as usize];
            let older = branches[branch(entry.key, depth)].push(entry.key, slot);
            slot = std::mem::replace(&mut entry.older, older);
        }
        branches
    }
}

#[derive(Clone, Debug, Default)]
pub(crate) struct PairMap {
    /// By owner.
    roots: Vec<Chain>,
    branches: Vec<[Chain; BRANCHES]>,
    entries: Vec<Entry>,
}

impl PairMap {
    pub(crate) fn len(&self) -> usize {
        self.entries.len()
    }

    /// The pair's value; or, if it has none, gives it `value` and returns where that is kept.
    #[inline(always)]
    pub(crate) fn get_or_insert(&mut self, pair: Pair, value: u32) -> Result<u32, Slot> {
        let (owner, key) = (pair.owner as usize, pair.key());
        if owner >= self.roots.len() {
            self.add_roots(owner);
        }
        let (mut chain, mut depth) = (&mut self.roots[owner], 0);
        let mut unused = self.branches.len() as u32;
        loop {
            let mut below = chain.link;
            if chain.len() != Chain::SPLIT {
                if let Some(known) = chain.find(key, &self.entries) {
                    return Ok(known);
                }
                if chain.len() < Chain::MAX_LENGTH {
                    let slot = Slot(self.entries.len() as u32);
                    self.entries.push(Entry { key, value, older: chain.push(key, slot) });
                    return Err(slot);
                }
                let full = std::mem::replace(chain, Chain { link: unused, summary: Chain::SPLIT });
                self.branches.push(full.split(depth, &mut self.entries));
                (below, unused) = (unused, unused + 1);
            }
            chain = &mut self.branches[below as usize][branch(key, depth)];
            depth += 1;
        }
    }

    #[cold]
    fn add_roots(&mut self, owner: usize) {
        self.roots.resize((owner + 1).next_multiple_of(256), Chain::default());
    }

    /// The memory that each of the map's vectors takes up.
    pub(crate) fn table_bytes(&self) -> [usize; 3] {
        let Self { roots, branches, entries } = self;
        [size_of_val(&roots[..]), size_of_val(&branches[..]), size_of_val(&entries[..])]
    }

    /// The peak until the next measurement, for pairs from a store of `nodes` nodes.
    pub(crate) fn footprint(&self, nodes: usize) -> u64 {
        footprint::of_list(&self.roots, nodes)
            + footprint::of_list(&self.branches, 0)
            + footprint::of_list(&self.entries, 0)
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

#[cfg(test)]
mod tests {
    use super::*;

    fn assert_keeps_apart(pairs: impl Iterator<Item = Pair> + Clone) -> PairMap {
        let mut map = PairMap::default();
        for (pair, value) in pairs.clone().zip(0..) {
            assert!(map.get_or_insert(pair, value).is_err(), "{pair:?} is new");
        }
        for (pair, value) in pairs.zip(0..) {
            assert_eq!(map.get_or_insert(pair, u32::MAX).ok(), Some(value));
        }
        map
    }

    #[test]
    fn order_and_mark_tell_pairs_apart() {
        let square = (0..300).flat_map(|x| (0..300).map(move |y| Pair::new(NodeId(x), NodeId(y))));
        assert_keeps_apart(square.flat_map(|pair| [pair, pair.marked()]));
    }

    #[test]
    fn keys_that_differ_only_in_their_last_bits_end_ten_branches_down() {
        const INVERSE_OF_MULTIPLIER: u32 = 0x144C_BC89;
        let pair = |key: u32| Pair { owner: 7, partner: key.wrapping_mul(INVERSE_OF_MULTIPLIER) };
        assert_eq!(pair(31).key(), 31);
        assert_eq!(assert_keeps_apart((0..32).map(pair)).branches.len(), 10);
    }
}
