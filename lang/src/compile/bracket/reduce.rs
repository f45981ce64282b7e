//! Reduction at compile time. Leaving a term as it is never changes its meaning, so every attempt
//! has a budget, and all of them together have one that is linear in the source.

use std::collections::HashMap;

use treeproof_vm::{Evaluator, Node, NodeId, Rewrite, Rules, Store};

use crate::compile::transplant::transplant;

/// The steps for the program itself, and for all of its parts together in a short source.
const PROGRAM_STEPS: u64 = 1 << 22;
const STEPS_PER_SOURCE_BYTE: u64 = 8;
/// One attempt gets this share of what is left, so that loops cannot starve what follows them.
const SHARE: u64 = 16;
/// The most steps for one part.
const PART_STEPS: u64 = PROGRAM_STEPS / SHARE;
/// The steps that a part gets even when the budget is spent.
const FREE_STEPS: u64 = 256;
/// How deep [`InPlace`] recurses.
const MAX_DEPTH: u32 = 20_000;

pub(super) struct Reducer {
    rules: Rules,
    part_budget: u64,
    /// Enough for two programs that loop.
    program_budget: u64,
    /// What became of the terms that have been tried.
    attempts: HashMap<NodeId, NodeId>,
    calls: HashMap<(NodeId, NodeId), NodeId>,
}

impl Reducer {
    pub(super) fn new(rules: Rules, source_bytes: usize) -> Self {
        let extra = STEPS_PER_SOURCE_BYTE * source_bytes as u64;
        Self {
            rules,
            part_budget: PROGRAM_STEPS + extra,
            program_budget: 2 * PROGRAM_STEPS + extra,
            attempts: HashMap::new(),
            calls: HashMap::new(),
        }
    }

    /// The normal form of a definition or a closed subterm, or else the term itself.
    pub(super) fn part(&mut self, store: &mut Store, term: NodeId) -> NodeId {
        if let Some(&known) = self.attempts.get(&term) {
            return known;
        }
        let steps = PART_STEPS.min(self.part_budget / SHARE);
        let mut in_place = InPlace { reducer: self, store, steps: steps + FREE_STEPS };
        let value = in_place.value(term, 0);
        let spent = steps.saturating_sub(in_place.steps);
        self.part_budget -= spent;
        value.unwrap_or_else(|| {
            let reduced = evaluate(self.rules, store, term, steps, &mut self.part_budget);
            self.attempts.insert(term, reduced);
            reduced
        })
    }

    /// The same for a whole program, which gets more steps.
    pub(super) fn program(&mut self, store: &mut Store, term: NodeId) -> NodeId {
        let term = self.part(store, term);
        evaluate(self.rules, store, term, self.program_budget / 2, &mut self.program_budget)
    }
}

/// A first, eager try. The VM's evaluator takes time in the size of its store to start, and most
/// closed terms are a few steps on definitions of any size.
struct InPlace<'a> {
    reducer: &'a mut Reducer,
    store: &'a mut Store,
    steps: u64,
}

impl InPlace<'_> {
    /// Takes a step, and gives the depth below it.
    fn step(&mut self, depth: u32) -> Option<u32> {
        self.steps = self.steps.checked_sub(1)?;
        (depth < MAX_DEPTH).then_some(depth + 1)
    }

    fn value(&mut self, term: NodeId, depth: u32) -> Option<NodeId> {
        if self.store.is_value(term) {
            return Some(term);
        }
        if let Some(&known) = self.reducer.attempts.get(&term) {
            return self.store.is_value(known).then_some(known);
        }
        let depth = self.step(depth)?;
        let node = self.store.node(term);
        let mut head = (!matches!(node, Node::Apply(..))).then_some(NodeId::LEAF);
        for part in node.parts() {
            let part = self.value(part, depth)?;
            head = Some(head.map_or(Some(part), |head| self.call(head, part, depth))?);
        }
        self.reducer.attempts.insert(term, head?);
        head
    }

    fn call(&mut self, head: NodeId, z: NodeId, depth: u32) -> Option<NodeId> {
        if !matches!(self.store.node(head), Node::Fork(..)) {
            return Some(self.store.apply(head, z));
        }
        if let Some(&result) = self.reducer.calls.get(&(head, z)) {
            return Some(result);
        }
        let depth = self.step(depth)?;
        let (function, argument) = match Rewrite::of(self.reducer.rules, self.store, head, z) {
            Rewrite::Stem | Rewrite::Fork { .. } => unreachable!("the head is a fork"),
            Rewrite::Part(_, part) => return Some(part),
            Rewrite::Distribute { f, g } => (self.call(f, z, depth)?, self.call(g, z, depth)?),
            Rewrite::Call { f, u } => (f, u),
            Rewrite::CallTwice { f, u, v } => (self.call(f, u, depth)?, v),
        };
        let result = self.call(function, argument, depth)?;
        self.reducer.calls.insert((head, z), result);
        Some(result)
    }
}

/// Hands a term to the VM, which finds a normal form whenever normal order would, in a store of
/// its own.
fn evaluate(rules: Rules, store: &mut Store, term: NodeId, steps: u64, budget: &mut u64) -> NodeId {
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
