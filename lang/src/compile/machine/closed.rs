//! Running closed terms at compile time. Leaving one as it is never changes its meaning, so every
//! run has a budget, and all of them together have one that is linear in the source.

use std::collections::HashMap;

use treeproof_vm::{Evaluator, Limits, NodeId, Store};

use super::effort::Attempt;
use super::evaluate::Optimiser;
use super::graph::{Gate, Wire};
use super::value::Value;
use crate::compile::transplant::transplant;

/// The steps for the program itself, and for all of its parts together in a short source.
const PROGRAM_STEPS: u64 = 1 << 22;
const STEPS_PER_SOURCE_BYTE: u64 = 8;
/// One part gets this share of what is left, so that loops cannot starve what follows them.
const SHARE: u64 = 16;
/// More than steps take up, but not enough for a result of millions of bits that few steps made.
const BYTES: u64 = 32 << 20;
const BYTES_PER_STEP: u64 = 256;

pub(super) struct Budget {
    parts: u64,
    /// Enough for two programs that loop.
    programs: u64,
    /// What became of the nodes that have been tried, by their numbers.
    tried: HashMap<Wire, Option<NodeId>>,
}

impl Budget {
    pub(super) fn new(source_bytes: usize) -> Self {
        let parts = PROGRAM_STEPS + STEPS_PER_SOURCE_BYTE * source_bytes as u64;
        Self { parts, programs: parts + PROGRAM_STEPS, tried: HashMap::new() }
    }
}

impl Optimiser<'_> {
    /// The same value: as a constant, if it is closed and has a normal form within reach.
    pub(super) fn settle(&mut self, value: Value) -> Attempt<Value> {
        let Value::Wire(wire) = value else { return Ok(value) };
        let entry = &self.graph[wire];
        let is_data = matches!(entry.gate, Gate::Constant(_) | Gate::Stem(_) | Gate::Fork(..));
        if !entry.is_closed || is_data || self.graph.fails(wire) || self.terms.has_notes {
            return Ok(value);
        }
        let (number, steps) = (entry.number, PROGRAM_STEPS.min(self.budget.parts) / SHARE);
        if steps > 0 && !self.budget.tried.contains_key(&number) {
            let term = self.term(wire)?;
            let (result, spent) = self.normal_form(term, steps);
            self.budget.parts = self.budget.parts.saturating_sub(spent);
            self.budget.tried.insert(number, result);
        }
        let result = self.budget.tried.get(&number).copied().flatten();
        Ok(result.map_or(value, |tree| Value::Wire(self.graph.constant(tree))))
    }

    /// A whole program, which gets more steps. If they do not do, it is a term that is left to run.
    pub(super) fn program(&mut self, wire: Wire) -> Attempt<NodeId> {
        if let Some(tree) = self.graph.as_constant(wire) {
            return Ok(tree);
        }
        let term = self.term(wire)?;
        if self.terms.has_notes {
            return Ok(term);
        }
        let (result, spent) = self.normal_form(term, self.budget.programs / 2);
        self.budget.programs = self.budget.programs.saturating_sub(spent);
        Ok(result.unwrap_or(term))
    }

    /// A closure that ignores its argument, applied to one.
    fn term(&mut self, wire: Wire) -> Attempt<NodeId> {
        let code = self.emit(wire, 2)?;
        let closure = self.output.assembler.closure(self.graph.store, code, NodeId::LEAF);
        Ok(self.graph.store.apply(closure, NodeId::LEAF))
    }

    /// With the steps that it took. The evaluator takes time in the size of its store to start, so
    /// it gets one of its own.
    #[inline(never)]
    fn normal_form(&mut self, term: NodeId, steps: u64) -> (Option<NodeId>, u64) {
        let (store, mut own) = (&mut *self.graph.store, Store::new());
        let copy = transplant(store, term, &mut own, &mut HashMap::new());
        let mut evaluator = Evaluator { jets: true, ..Evaluator::new(self.graph.rules) };
        evaluator.limits = Limits { max_steps: steps, max_memory: BYTES + BYTES_PER_STEP * steps };
        let outcome = evaluator.run(&mut own, copy, &[]).ok();
        let spent = outcome.map_or(steps, |outcome| outcome.rows) + own.ids().len() as u64;
        (outcome.map(|found| transplant(&own, found.result, store, &mut HashMap::new())), spent)
    }
}
