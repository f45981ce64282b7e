//! The rows that tie the calls to the statement.

use rustc_hash::{FxHashMap, FxHashSet};
use treeproof_vm::{CallId, Node, NodeId, Reduction, Rule, Store};

use crate::numbering::closure;
use crate::{CommittedTable, Layout, Run, Value};
use treeproof_circuit::{Id, Kind, Spine};

/// The facts `eval(term, value)` that some row looks up.
type Needed = Vec<[Id; 2]>;

impl Layout {
    pub(crate) fn place_inputs(&mut self, store: &Store, run: &Run, spine: &Spine) {
        let hidden = || {
            let inputs = run.inputs.iter().copied().zip(spine.inputs.iter().copied());
            let result = spine.result.map(|hole| (Value::Committed(run.result), hole));
            inputs.chain(result).filter(|(value, _)| !matches!(value, Value::Public(_)))
        };
        let heights = self.place_trees(store, hidden().map(|(value, _)| value.term()).collect());
        for (value, hole) in hidden() {
            let v = self.numbering.id(value.term());
            self.numbering.set_node(hole, [Id::BOTTOM, v]);
            self.rows.spell(Kind::EvalSecret, [hole.0, v.0, heights[&v]]);
            if let Value::Committed(tree) = value {
                self.place_image(CommittedTable::new(store, tree), hole);
            }
        }

        let root = spine.prefixes[spine.prefixes.len() - 1];
        let result = self.numbering.id(run.result);
        if let Some(hole) = spine.result {
            self.rows.spell(Kind::Outcome, [root.0, hole.0, result.0]);
        }
        let mut needed = vec![[root, result]];
        for reduction in &run.trace.reductions {
            self.place_reduction(store, reduction, &mut needed);
        }
        for (&prefix, &call) in spine.prefixes[1..].iter().zip(&run.trace.applications) {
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
        let number = self.calls.all.len() + self.rows.spelled.len();
        self.place_eval(term, rule, [a, z, value], number, needed);
    }

    fn place_application(&mut self, term: Id, id: CallId, needed: &mut Needed) {
        let call = self.calls.all[id.index()];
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
        let provider = match rule {
            Rule::Leaf => self.rows.spell(Kind::Leaf, [z.0, r.0]),
            Rule::Stem => self.rows.spell(Kind::Stem, [a.0, z.0, r.0]),
            Rule::ForkLeaf => self.rows.spell(Kind::ForkLeaf, [a.0, z.0, r.0]),
            Rule::ForkStem | Rule::ForkFork | Rule::Unforced | Rule::Enter => return,
        };
        provider.calls[0] = number as u32;
    }

    /// Shows that the secrets are finite trees, and gives the height of each of their subtrees.
    fn place_trees(&mut self, store: &Store, secrets: Vec<NodeId>) -> FxHashMap<Id, u32> {
        let mut heights = FxHashMap::default();
        if secrets.is_empty() {
            return heights;
        }
        for tree in closure(store, secrets) {
            let v = self.numbering.id(tree);
            let (kind, operands, children) = match store.node(tree) {
                Node::Stem(x) => (Kind::TreeStem, vec![v], vec![x]),
                Node::Fork(x, y) => {
                    (Kind::TreeFork, vec![v, self.numbering.node(v)[0]], vec![x, y])
                }
                _ => (Kind::TreeLeaf, Vec::new(), Vec::new()),
            };
            let children: Vec<Id> = children.into_iter().map(|c| self.numbering.id(c)).collect();
            let lower: Vec<u32> = children.iter().map(|child| heights[child]).collect();
            let height = self.rows.rank_above(&lower);
            let gaps = lower.iter().map(|lower| height - lower);
            let ids = operands.iter().chain(&children).map(|id| id.0);
            self.rows.spell(kind, ids.chain([height]).chain(gaps));
            heights.insert(v, height);
        }
        heights
    }

    /// Finds each node of a commitment's table in the run, from the hole down.
    fn place_image(&mut self, table: CommittedTable, hole: Id) {
        let k = self.committed.len() as u32;
        self.rows.spell(Kind::ImageAtoms, [k]);
        let nodes = table.nodes();
        let mut images = vec![hole; Id::of_node(nodes.len()).index()];
        for position in [0].into_iter().chain((1..nodes.len()).rev()) {
            let (j, [jf, jx]) = (Id::of_node(position), nodes[position]);
            let v = images[j.index()];
            let [f, x] = self.numbering.node(v);
            (images[jf.index()], images[jx.index()]) = (f, x);
            self.rows.spell(Kind::ImageNode, [k, j.0, jf.0, jx.0, v.0, f.0, x.0]);
        }
        self.committed.push(table);
    }
}
