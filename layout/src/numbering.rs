//! From the store's stems and forks to the circuit's nodes, which are all applications.

use rustc_hash::FxHashMap;
use treeproof_circuit::{Id, KnownNodes, Natural};
use treeproof_vm::{Node, NodeId, Store};

/// A node table in the making, and the id in it of each term of a store.
pub(crate) struct Numbering {
    pub nodes: Vec<[Id; 2]>,
    /// What the ids from [`Id::NATURALS`] on are short for.
    pub naturals: Vec<Natural>,
    /// The naturals that something looks into, which no row has given their nodes yet.
    pub opened: Vec<Id>,
    /// By store node. Zero, the leaf's id, also means "not numbered yet".
    ids: Vec<u32>,
    /// By positional id: the id of its stem, or zero.
    stems: Vec<u32>,
    known: Option<&'static KnownNodes>,
    /// The parts of the known nodes and of the opened naturals.
    other_nodes: FxHashMap<Id, [Id; 2]>,
    other_stems: FxHashMap<Id, Id>,
    shorthands: FxHashMap<Natural, Id>,
    /// The big naturals, by their limb and what follows it.
    bigs: FxHashMap<[Id; 2], Id>,
}

impl Numbering {
    pub fn new(store: &Store, known: Option<&'static KnownNodes>) -> Self {
        let mut ids = vec![0; store.ids().len()];
        ids[NodeId::BOTTOM.index()] = Id::BOTTOM.0;
        let (nodes, naturals, opened, other_nodes, other_stems, shorthands, bigs) =
            Default::default();
        let stems = vec![0; Id::FIRST.index()];
        Self {
            nodes,
            naturals,
            opened,
            ids,
            stems,
            known,
            other_nodes,
            other_stems,
            shorthands,
            bigs,
        }
    }

    /// The id of a term that has been numbered.
    pub fn id(&self, term: NodeId) -> Id {
        Id(self.ids[term.index()])
    }

    /// The parts of a node, or of a natural that has been opened.
    pub fn node(&self, id: Id) -> [Id; 2] {
        if id < Id::KNOWN {
            self.nodes[id.index() - Id::FIRST.index()]
        } else {
            self.other_nodes[&id]
        }
    }

    pub fn set_node(&mut self, id: Id, node: [Id; 2]) {
        self.nodes[id.index() - Id::FIRST.index()] = node;
    }

    pub fn push(&mut self, node: [Id; 2]) -> Id {
        self.nodes.push(node);
        self.stems.push(0);
        Id::of_node(self.nodes.len() - 1)
    }

    pub fn stem(&mut self, x: Id) -> Id {
        if x >= Id::KNOWN {
            let stem =
                self.other_stems.get(&x).copied().unwrap_or_else(|| self.apply([Id::LEAF, x]));
            self.other_stems.insert(x, stem);
            return stem;
        }
        if self.stems[x.index()] == 0 {
            self.stems[x.index()] = self.apply([Id::LEAF, x]).0;
        }
        Id(self.stems[x.index()])
    }

    /// A known node, or else a new one.
    fn apply(&mut self, parts: [Id; 2]) -> Id {
        let known = self.known.filter(|_| parts.iter().all(|&id| id <= Id::K || id >= Id::KNOWN));
        let Some(id) = known.and_then(|known| known.find(parts.map(|id| self.in_full(id)))) else {
            return self.push(parts);
        };
        self.other_nodes.insert(id, parts);
        id
    }

    /// Numbers a term and all its parts, children first and left to right. The order depends on
    /// the term's shape alone, and not on when the store first met each part.
    pub fn add(&mut self, store: &Store, term: NodeId) -> Id {
        let mut pending = vec![term];
        while let Some(&next) = pending.last() {
            let rest = store.packed(next).map(|limb| limb.rest);
            match store.node(next).parts().chain(rest).find(|&part| !self.is_numbered(part)) {
                Some(part) => pending.push(part),
                None => {
                    self.add_top(store, next);
                    pending.pop();
                }
            }
        }
        self.id(term)
    }

    /// Numbers a term whose parts are numbered.
    pub fn add_top(&mut self, store: &Store, term: NodeId) {
        if self.is_numbered(term) {
            return;
        }
        let id = match (store.node(term), store.packed(term)) {
            (_, Some(limb)) => {
                let rest = if self.is_numbered(limb.rest) {
                    self.id(limb.rest)
                } else {
                    self.add(store, limb.rest)
                };
                let whole = self.limb(limb.low, rest);
                self.skip(whole, limb.skipped)
            }
            (Node::Leaf | Node::Bottom | Node::Packed, _) => return,
            (Node::Stem(x), _) => self.stem(self.id(x)),
            (Node::Fork(x, y), _) => {
                let stem = self.stem(self.id(x));
                self.apply([stem, self.id(y)])
            }
            (Node::Apply(f, x), _) => self.push([self.id(f), self.id(x)]),
        };
        self.ids[term.index()] = id.0;
    }

    fn is_numbered(&self, term: NodeId) -> bool {
        term == NodeId::LEAF || self.ids[term.index()] != 0
    }

    pub fn heap_bytes(&self) -> usize {
        let others = self.other_nodes.capacity() + self.other_stems.capacity();
        let naturals = size_of_val(&self.naturals[..]) + 32 * self.shorthands.capacity();
        let positional = size_of_val(&self.nodes[..]) + size_of_val(&self.stems[..]);
        positional + size_of_val(&self.ids[..]) + naturals + 16 * (others + self.bigs.capacity())
    }
}

/// Naturals.
impl Numbering {
    pub fn in_full(&self, id: Id) -> u128 {
        id.in_full(&self.naturals)
    }

    /// The opposite of [`Self::in_full`].
    pub fn shorten(&mut self, id: u128) -> Id {
        let Some(natural) = Natural::of_id(id) else { return Id(id as u32) };
        *self.shorthands.entry(natural).or_insert_with(|| {
            self.naturals.push(natural);
            Id::of_natural(self.naturals.len() - 1)
        })
    }

    /// The natural `low + 2^64 rest`.
    pub fn limb(&mut self, low: u64, rest: Id) -> Id {
        let low = self.shorten(Natural::Word(low).id());
        if rest == Id::LEAF {
            return low;
        }
        self.bigs.get(&[low, rest]).copied().unwrap_or_else(|| {
            let node = self.push([low, rest]);
            let big = self.shorten(Natural::Big { node, skipped: 0 }.id());
            self.bigs.insert([low, rest], big);
            big
        })
    }

    /// A natural's lowest limb, what follows that, and how many of its bits are taken off.
    pub fn limb_of(&self, natural: Natural) -> (u64, Id, u8) {
        match natural {
            Natural::Word(low) => (low, Id::LEAF, 0),
            Natural::Big { node, skipped } => {
                let [low, rest] = self.node(node);
                ((self.in_full(low) >> Natural::WORD_SHIFT) as u64, rest, skipped)
            }
        }
    }

    /// The parts of a node or a natural.
    pub fn open(&mut self, id: Id) -> [Id; 2] {
        let Some(natural) = id.natural(&self.naturals) else { return self.node(id) };
        if !self.other_nodes.contains_key(&id) {
            let (low, rest, skipped) = self.limb_of(natural);
            let half = match (rest, skipped) {
                (Id::LEAF, _) => self.limb(low >> 1, rest),
                (_, 63) => rest,
                _ => self.skip(id, skipped + 1),
            };
            let stem = self.stem(if low >> skipped & 1 == 1 { Id::K } else { Id::LEAF });
            self.other_nodes.insert(id, [stem, half]);
            self.opened.push(id);
        }
        self.node(id)
    }

    /// The same limb with so many bits taken off.
    fn skip(&mut self, id: Id, skipped: u8) -> Id {
        match id.natural(&self.naturals) {
            Some(Natural::Big { node, .. }) => self.shorten(Natural::Big { node, skipped }.id()),
            _ => id,
        }
    }
}
