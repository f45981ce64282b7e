//! The rows that tie the calls to the statement.

use rustc_hash::FxHashSet;
use treeproof_circuit::{Id, Kind, Machine, Spine};
use treeproof_vm::{CallId, Node, NodeId, Reduction, Rule, Store};

use crate::jets::Arithmetic;
use crate::{CommittedTable, Error, Layout, Run, Value};

/// The facts `eval(term, value)` that some row looks up.
type Needed = Vec<[Id; 2]>;

impl Layout {
    /// Fills the holes of the statement.
    pub(crate) fn place_hidden(
        &mut self,
        store: &Store,
        arithmetic: &mut Arithmetic,
        run: &Run,
        tables: Vec<CommittedTable>,
    ) -> Result<(), Error> {
        let spine = self.statement.spine();
        let hidden = || {
            let inputs = run.inputs.iter().copied().zip(spine.inputs.iter().copied());
            let result = spine.result.map(|hole| (Value::Committed(run.result), hole));
            inputs.chain(result).filter(|(value, _)| !matches!(value, Value::Public(_)))
        };
        let secrets = hidden().map(|(value, _)| value.term()).collect();
        let (heights, mut tables) =
            (self.place_trees(store, arithmetic, secrets), tables.into_iter());
        for (value, hole) in hidden() {
            let v = self.numbering.id(value.term());
            self.numbering.set_node(hole, [Id::BOTTOM, v]);
            self.rows.spell(Kind::EvalSecret, [hole.0, v.0, heights[&v]]);
            if let Value::Committed(_) = value {
                self.place_image(arithmetic, tables.next().ok_or(Error::Opening)?, hole)?;
            }
        }
        Ok(())
    }

    /// Shows that the statement reduces to `found`, which is the same tree as `result`.
    pub(crate) fn place_reductions(&mut self, store: &Store, found: NodeId, result: NodeId) {
        let Spine { prefixes, result: hole, .. } = self.statement.spine();
        let (root, [found, result]) =
            (prefixes[prefixes.len() - 1], [found, result].map(|n| self.numbering.id(n)));
        if let Some(hole) = hole {
            self.rows.spell(Kind::Outcome, [root.0, hole.0, result.0]);
        }
        if self.statement.machine() == Machine::Jets {
            self.rows.spell(Kind::Result, [root.0, found.0, result.0]);
            let [found, result] = [found, result].map(|id| self.numbering.in_full(id));
            self.sheet().same(found, result);
        }
        let mut needed = vec![[root, found]];
        for reduction in &std::mem::take(&mut self.calls.trace.reductions) {
            self.place_reduction(store, reduction, &mut needed);
        }
        for (&prefix, call) in
            prefixes[1..].iter().zip(std::mem::take(&mut self.calls.trace.applications))
        {
            self.place_application(prefix, call, &mut needed);
        }
        // What is left to prove is the terms that were values already, and those never used.
        let mut placed = FxHashSet::default();
        for [term, value] in needed.into_iter().filter(|&fact| placed.insert(fact)) {
            if value == term {
                self.rows.spell(Kind::EvalValue, [term.0]);
            } else if value == Id::BOTTOM {
                self.rows.spell(Kind::EvalUnused, [term.0]);
            }
        }
    }

    fn place_reduction(&mut self, store: &Store, reduction: &Reduction, needed: &mut Needed) {
        let [term, value] = [reduction.term, reduction.value].map(|n| self.numbering.id(n));
        match (store.node(reduction.term), reduction.call) {
            _ if value == Id::BOTTOM => {}
            (_, Some(call)) => self.place_application(term, call, needed),
            (Node::Fork(x, _), _) if !store.is_value(x) => {
                let [stem, stem_value] = [term, value].map(|fork| self.numbering.node(fork)[0]);
                self.place_construction(stem, stem_value, needed);
                self.place_construction(term, value, needed);
            }
            _ => self.place_construction(term, value, needed),
        }
    }

    /// A stem or a fork, whose parts reduce to those of `value`.
    fn place_construction(&mut self, term: Id, value: Id, needed: &mut Needed) {
        let [a, z] = self.numbering.node(value);
        let rule = if a == Id::LEAF { Rule::Leaf } else { Rule::Stem };
        // The trace need not have this call, so it gets a number after all of the trace's.
        let number = self.calls.trace.calls.len() + self.rows.spelled.len();
        self.place_eval(term, rule, [a, z, value], number, needed);
    }

    fn place_application(&mut self, term: Id, id: CallId, needed: &mut Needed) {
        let call = self.calls.trace.calls[id.index()];
        let equation = [call.head, call.argument, call.result].map(|n| self.numbering.id(n));
        self.place_eval(term, call.rule, equation, id.index(), needed);
    }

    fn place_eval(
        &mut self,
        term: Id,
        rule: Rule,
        call: [Id; 3],
        number: usize,
        needed: &mut Needed,
    ) {
        let ([f, x], [a, z, r]) = (self.numbering.node(term), call);
        let rank = self.ranks.get(number).copied().unwrap_or(0);
        needed.extend([[f, a], [x, z]]);
        self.rows.spell(Kind::EvalApply, [term.0, f.0, x.0, a.0, z.0, r.0, rank]).calls[0] =
            number as u32;
        self.provide(rule, call, number);
    }
}
