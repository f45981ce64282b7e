//! Reduction at compile time. Leaving a term as it is never changes its meaning, so every attempt
//! has a budget, and all of them together have one that is linear in the source.

use std::collections::HashMap;

use treeproof_vm::{Evaluator, Node, NodeId, Rules, Store};

/// The steps for the program itself, and for all of its parts together in a short source.
const PROGRAM_STEPS: u64 = 1 << 22;
const STEPS_PER_SOURCE_BYTE: u64 = 64;
/// One attempt gets this share of what is left, so that loops cannot starve what follows them.
const SHARE: u64 = 16;
/// The most steps for one part.
const PART_STEPS: u64 = PROGRAM_STEPS / SHARE;

pub(super) struct Reducer {
    rules: Rules,
    part_budget: u64,
    /// Enough for two programs that loop.
    program_budget: u64,
    /// What became of the terms that have been tried.
    attempts: HashMap<NodeId, NodeId>,
}

impl Reducer {
    pub(super) fn new(rules: Rules, source_bytes: usize) -> Self {
        let extra = STEPS_PER_SOURCE_BYTE * source_bytes as u64;
        Self {
            rules,
            part_budget: PROGRAM_STEPS + extra,
            program_budget: 2 * PROGRAM_STEPS + extra,
            attempts: HashMap::new(),
        }
    }

    /// The normal form of a definition or a closed subterm, or else the term itself.
    pub(super) fn part(&mut self, store: &mut Store, term: NodeId) -> NodeId {
        if store.is_value(term) {
            return term;
        }
        *self.attempts.entry(term).or_insert_with(|| {
            let steps = PART_STEPS.min(self.part_budget / SHARE);
            attempt(self.rules, store, term, steps, &mut self.part_budget)
        })
    }

    /// The same for a whole program, which gets more steps.
    pub(super) fn program(&mut self, store: &mut Store, term: NodeId) -> NodeId {
        let steps = self.program_budget / 2;
        attempt(self.rules, store, term, steps, &mut self.program_budget)
    }
}

/// Evaluates in a store of its own, so that the cost follows the term and not the whole source.
fn attempt(rules: Rules, store: &mut Store, term: NodeId, steps: u64, budget: &mut u64) -> NodeId {
    if steps == 0 || store.is_value(term) {
        return term;
    }
    let mut own = Store::new();
    let copy = transplant(store, term, &mut own, &mut HashMap::new());
    *budget = budget.saturating_sub(own.ids().len() as u64);
    let mut evaluator = Evaluator::new(rules);
    evaluator.limits.max_steps = steps;
    let outcome = evaluator.run(&mut own, copy, &[]);
    *budget = budget.saturating_sub(outcome.map_or(steps, |outcome| outcome.rows));
    outcome.map_or(term, |outcome| transplant(&own, outcome.result, store, &mut HashMap::new()))
}

/// The direct subterms of a node.
pub(crate) fn parts(node: Node) -> impl Iterator<Item = NodeId> {
    let parts = match node {
        Node::Leaf | Node::Bottom => [None, None],
        Node::Stem(x) => [Some(x), None],
        Node::Fork(x, y) | Node::Apply(x, y) => [Some(x), Some(y)],
    };
    parts.into_iter().flatten()
}

/// Copies a term to another store. `copies` holds the nodes that are there already.
pub(super) fn transplant(
    from: &Store,
    root: NodeId,
    to: &mut Store,
    copies: &mut HashMap<NodeId, NodeId>,
) -> NodeId {
    let mut path = vec![root];
    while let Some(&id) = path.last() {
        let node = from.node(id);
        if let Some(part) = parts(node).find(|part| !copies.contains_key(part)) {
            path.push(part);
            continue;
        }
        let copy = match node {
            Node::Leaf | Node::Bottom => id,
            Node::Stem(x) => to.stem(copies[&x]),
            Node::Fork(x, y) => to.fork(copies[&x], copies[&y]),
            Node::Apply(x, y) => to.apply(copies[&x], copies[&y]),
        };
        copies.insert(id, copy);
        path.pop();
    }
    copies[&root]
}
