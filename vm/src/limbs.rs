//! Naturals that a store holds by their limbs, and not by their bits.
//!
//! Only a run with jets makes them. Each stands for the list of its bits, whose top level is made
//! when something first looks at it.

use foldhash::HashMap;
use num_bigint::BigUint;

use crate::{Node, NodeId, Store, footprint};

/// The natural `(low + 2^64 rest) >> skipped`, which is not zero.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Limb {
    /// The lowest 64 bits.
    pub low: u64,
    /// The others: the leaf if this is a word, and else a packed natural that skips nothing.
    pub rest: NodeId,
    /// How many bits have been taken off, which is fewer than 64. A word skips none.
    pub skipped: u8,
}

#[derive(Clone, Copy, Debug)]
struct Entry {
    limb: Limb,
    id: NodeId,
    /// The first bit and the half, once something has looked at them.
    opened: Option<[NodeId; 2]>,
}

/// The packed naturals of a store, in the order of their ids.
#[derive(Clone, Debug, Default)]
pub(crate) struct Limbs {
    entries: Vec<Entry>,
    /// Of every entry, or of none.
    index: HashMap<Limb, NodeId>,
}

impl Limbs {
    pub(crate) fn len(&self) -> usize {
        self.entries.len()
    }

    pub(crate) fn free_index(&mut self) {
        self.index = HashMap::default();
    }

    /// Forgets all that names a node past the first `nodes`.
    pub(crate) fn truncate(&mut self, nodes: usize) {
        self.entries.retain(|entry| entry.id.index() < nodes);
        self.entries.shrink_to_fit();
        for entry in &mut self.entries {
            entry.opened.take_if(|parts| parts.iter().any(|part| part.index() >= nodes));
        }
    }

    pub(crate) fn heap_bytes(&self) -> usize {
        size_of_val(&self.entries[..]) + self.index.capacity() * size_of::<(Limb, NodeId)>()
    }

    /// What may come on top of [`Self::heap_bytes`] before the next measurement.
    pub(crate) fn growth(&self) -> u64 {
        if self.entries.is_empty() {
            return 0;
        }
        let (len, capacity) = (self.index.len(), self.index.capacity());
        let peak = footprint::of_list(&self.entries, 0)
            + footprint::of_hash_table::<(Limb, NodeId)>(len, capacity);
        peak.saturating_sub(self.heap_bytes() as u64)
    }
}

impl Store {
    /// What a [`Node::Packed`] holds.
    #[inline]
    pub fn packed(&self, id: NodeId) -> Option<Limb> {
        self.limb_position(id).map(|position| self.limbs.entries[position].limb)
    }

    /// The value of the leaf, or of a packed natural below `2^64`.
    #[inline]
    pub fn word(&self, id: NodeId) -> Option<u64> {
        match self.packed(id) {
            Some(Limb { low, rest: NodeId::LEAF, .. }) => Some(low),
            _ => (id == NodeId::LEAF).then_some(0),
        }
    }

    /// The value of a natural, packed or not, that has no zero at its far end.
    pub fn natural(&self, mut id: NodeId) -> Option<BigUint> {
        let mut bits = Vec::new();
        while let Node::Fork(bit, half) = self.node(id) {
            bits.push(u8::from(self.as_bool(bit)?));
            id = half;
        }
        let skipped = match self.packed(id) {
            Some(limb) => limb.skipped,
            None => (id == NodeId::LEAF && bits.last() != Some(&0)).then_some(0)?,
        };
        let limbs = std::iter::successors(self.packed(id), |limb| self.packed(limb.rest));
        let digits = limbs.flat_map(|limb| [limb.low as u32, (limb.low >> 32) as u32]);
        let packed = BigUint::new(digits.collect()) >> skipped;
        if bits.is_empty() {
            return Some(packed);
        }
        Some(packed << bits.len() | BigUint::from_radix_le(&bits, 2)?)
    }

    /// A natural, packed.
    pub fn pack(&mut self, value: &BigUint) -> NodeId {
        let limbs = value.iter_u64_digits().rev();
        limbs.fold(NodeId::LEAF, |rest, low| self.intern_limb(Limb { low, rest, skipped: 0 }))
    }

    /// Likewise.
    #[inline]
    pub fn pack_word(&mut self, low: u64) -> NodeId {
        if low == 0 {
            return NodeId::LEAF;
        }
        self.intern_limb(Limb { low, rest: NodeId::LEAF, skipped: 0 })
    }

    /// `△ x y`, packed if it is a natural below `2^64`.
    #[inline]
    pub fn join(&mut self, x: NodeId, y: NodeId) -> NodeId {
        let doubled = self.word(y).and_then(|half| half.checked_mul(2));
        match doubled.and_then(|doubled| Some(doubled + u64::from(self.as_bool(x)?))) {
            None | Some(0) => self.fork(x, y),
            Some(word) => {
                let id = self.pack_word(word);
                self.set_opened(id, [x, y]);
                id
            }
        }
    }

    /// The first bit and the half of a packed natural, if they have been made.
    #[inline]
    pub fn opened(&self, id: NodeId) -> Option<[NodeId; 2]> {
        self.limbs.entries[self.limb_position(id)?].opened
    }

    /// Every packed natural that was built or taken apart as a fork.
    pub fn all_opened(&self) -> impl Iterator<Item = NodeId> {
        self.limbs.entries.iter().filter(|entry| entry.opened.is_some()).map(|entry| entry.id)
    }

    /// Forgets what earlier runs looked into.
    pub(crate) fn close_all(&mut self) {
        self.limbs.entries.iter_mut().for_each(|entry| entry.opened = None);
    }

    /// Makes the top level of a packed natural. Other terms have theirs.
    #[cold]
    pub(crate) fn open(&mut self, id: NodeId) {
        let Some(limb @ Limb { low, rest, skipped }) = self.packed(id) else { return };
        let bit = self.bool(low >> skipped & 1 == 1);
        let half = match (rest, skipped) {
            (NodeId::LEAF, _) => self.pack_word(low >> 1),
            (_, 63) => rest,
            _ => self.intern_limb(Limb { skipped: skipped + 1, ..limb }),
        };
        self.set_opened(id, [bit, half]);
    }

    fn set_opened(&mut self, id: NodeId, parts: [NodeId; 2]) {
        if let Some(position) = self.limb_position(id) {
            self.limbs.entries[position].opened = Some(parts);
        }
    }

    fn intern_limb(&mut self, limb: Limb) -> NodeId {
        let (fresh, Limbs { entries, index }) = (NodeId(self.len() as u32), &mut self.limbs);
        if index.len() < entries.len() {
            index.extend(entries.iter().map(|entry| (entry.limb, entry.id)));
        }
        let id = *index.entry(limb).or_insert(fresh);
        if id == fresh {
            entries.push(Entry { limb, id, opened: None });
            self.push_limb();
        }
        id
    }
}
