//! The ids of the known trees, whose nodes the verifier provides.

use std::collections::HashMap;
use std::sync::OnceLock;

use treeproof_jets::{Known, table};
use treeproof_rules::Rules;

use crate::{Bus, Fact, Id, Natural};

/// The known trees of a rule set, as the circuit names them.
pub struct KnownNodes {
    /// By the id in their table. A natural among them has a word's id.
    ids: Vec<u128>,
    /// The parts of each that is a node of its own.
    nodes: Vec<(Id, [u128; 2])>,
    by_parts: HashMap<[u128; 2], Id>,
}

impl KnownNodes {
    /// So many ids are kept for the known trees themselves.
    const TREES: u32 = 64;

    /// They are worked out once.
    pub fn of(rules: Rules) -> &'static Self {
        static ORIGINAL: OnceLock<KnownNodes> = OnceLock::new();
        static TRIAGE: OnceLock<KnownNodes> = OnceLock::new();
        (if rules == Rules::Original { &ORIGINAL } else { &TRIAGE })
            .get_or_init(|| Self::new(rules))
    }

    fn new(rules: Rules) -> Self {
        let (leaf, k) = (u128::from(Id::LEAF.0), u128::from(Id::K.0));
        let mut known = Self { ids: vec![leaf], nodes: Vec::new(), by_parts: HashMap::new() };
        for (position, parts) in table(rules).nodes().iter().enumerate() {
            let parts = parts.map(|part| known.ids[part as usize]);
            let id = match known.word(parts) {
                Some(word) => Natural::Word(word).id(),
                None if parts == [leaf; 2] => k,
                None => {
                    let id = Self::id(rules, position as u32 + 1);
                    known.nodes.push((id, parts));
                    known.by_parts.insert(parts, id);
                    id.0.into()
                }
            };
            known.ids.push(id);
        }
        known.nodes.sort_unstable();
        known
    }

    /// The id of what has this id in the table of known trees. The trees themselves come first.
    fn id(rules: Rules, listed: u32) -> Id {
        let tree = Known::ALL.into_iter().find(|&tree| table(rules).root(tree) == listed);
        tree.map_or(Id(Id::KNOWN.0 + Self::TREES + listed), Id::of_known)
    }

    /// The opposite: where the table of known trees lists the node with an id.
    pub fn listed(rules: Rules, id: Id) -> Option<u32> {
        let place = id.0.checked_sub(Id::KNOWN.0)?;
        let root = Known::ALL.get(place as usize).map(|&tree| table(rules).root(tree));
        root.or(place.checked_sub(Self::TREES))
    }

    /// The value of the node `△ bit half`, if it is a word.
    fn word(&self, [stem, half]: [u128; 2]) -> Option<u64> {
        let one = self.find([Id::LEAF, Id::K].map(|id| id.0.into()));
        let bit =
            [Some(Id::K), one].iter().position(|id| id.is_some_and(|id| stem == id.0.into()))?;
        let half = match Natural::of_id(half) {
            Some(Natural::Word(half)) => half,
            _ => (half == 0).then_some(0)?,
        };
        Some(half.checked_mul(2)? + bit as u64).filter(|&word| word > 0)
    }

    /// The known node that has these parts.
    pub fn find(&self, parts: [u128; 2]) -> Option<Id> {
        self.by_parts.get(&parts).copied()
    }

    /// Whether an id is a known node's, and if so how many children that has.
    pub fn arity(&self, id: Id) -> Option<u8> {
        let position = self.nodes.binary_search_by_key(&id, |&(id, _)| id).ok()?;
        self.nodes.get(position).map(|(_, [f, _])| if *f == 0 { 1 } else { 2 })
    }

    /// Their facts.
    pub fn facts(&self) -> impl Iterator<Item = Fact<u128>> {
        self.nodes.iter().map(|&(id, [f, x])| Fact::new(Bus::Node, [id.0.into(), f, x]))
    }
}

impl Id {
    /// The first id of a known node.
    pub const KNOWN: Self = Self(1 << 31);

    /// The id of a known tree, under either rule set. None of them is a natural or `△ △`.
    pub const fn of_known(tree: Known) -> Self {
        Self(Self::KNOWN.0 + tree.index() as u32)
    }
}
