//! From the thunks of a finished lazy run to hash-consed values and shared rows.
//!
//! A thunk's value is what the whole run came to know of it, with `⊥` for each part that was never
//! forced. Whatever a rule looked at was forced, so every forced thunk follows from its rule on
//! those values. One head and argument can have several results, forced to different depths, so
//! the result is a part of a row's key.

use foldhash::HashMap;

use super::EvalError;
use super::limits::{Meter, STRIDE, Usage};
use super::rewrite::{Rewrite, Shape};
use super::thunks::{Term, Thunks};
use crate::{Call, CallId, Node, NodeId, Rule, Rules, Store, footprint};

type RowKey = [NodeId; 3];

/// A row whose premises are being found.
struct Unfinished {
    call: Call,
    first_premise: Term,
    premise_count: u8,
}

pub(super) struct Sharing<'a> {
    rules: Rules,
    store: &'a mut Store,
    thunks: Thunks,
    calls: Vec<Call>,
    rows: HashMap<RowKey, CallId>,
    unfinished_values: Vec<Term>,
    unfinished_rows: Vec<Unfinished>,
    meter: &'a Meter<'a>,
    /// What the run itself used, and still holds.
    run: Usage,
    moves: u64,
}

impl<'a> Sharing<'a> {
    pub(super) fn new(
        rules: Rules,
        store: &'a mut Store,
        thunks: Thunks,
        meter: &'a Meter<'a>,
        run: Usage,
    ) -> Self {
        Self {
            rules,
            store,
            thunks,
            calls: Vec::new(),
            rows: HashMap::default(),
            unfinished_values: Vec::new(),
            unfinished_rows: Vec::new(),
            meter,
            run,
            moves: 0,
        }
    }

    pub(super) fn is_application(&self, term: NodeId) -> bool {
        matches!(self.store.node(term), Node::Apply(..))
    }

    pub(super) fn into_calls(self) -> Vec<Call> {
        self.calls
    }

    /// The term's value, which is added to the store.
    pub(super) fn value(&mut self, term: Term) -> Result<NodeId, EvalError> {
        loop {
            let builder = match self.unfinished_values.pop() {
                Some(builder) => builder,
                None => match self.known_value(term) {
                    Ok(value) => return Ok(value),
                    Err(builder) => builder,
                },
            };
            self.count_move()?;
            match self.build(builder) {
                Ok(value) => self.thunks[builder].result = value.into(),
                Err(part) => self.unfinished_values.extend([builder, part]),
            }
        }
    }

    /// The term's value, or the thunk of rule 1 or 2 whose node must be made first.
    fn known_value(&self, term: Term) -> Result<NodeId, Term> {
        match self.thunks.result(term) {
            Term::NONE => Ok(NodeId::BOTTOM),
            result => self.thunks.result(result).as_value().ok_or(result),
        }
    }

    fn build(&mut self, builder: Term) -> Result<NodeId, Term> {
        Ok(match self.thunks[builder].built() {
            Shape::Leaf => NodeId::LEAF,
            Shape::Stem(x) => self.store.stem(self.known_value(x)?),
            Shape::Fork(x, y) => self.store.fork(self.known_value(x)?, self.known_value(y)?),
        })
    }

    /// The thunk's row, after those of its premises. The premises of a row that is already there
    /// are not visited, so no row is made that nothing needs.
    pub(super) fn row(&mut self, thunk: Term) -> Result<CallId, EvalError> {
        let mut finished = self.begin_row(thunk)?;
        while let Some(row) = self.unfinished_rows.last_mut() {
            if let Some(premise) = finished {
                row.call.push_premise(premise);
            }
            let (call, found) = (row.call, row.call.premises().len());
            finished = if found < usize::from(row.premise_count) {
                let premise = row.first_premise.later(found);
                self.begin_row(premise)?
            } else {
                self.unfinished_rows.pop();
                let id = CallId(self.calls.len() as u32);
                self.rows.insert([call.head, call.argument, call.result], id);
                self.calls.push(call);
                Some(id)
            };
            self.count_move()?;
        }
        Ok(finished.expect("the last move finishes a row"))
    }

    /// The thunk's row if it is already there. Otherwise it is put among the unfinished.
    fn begin_row(&mut self, thunk: Term) -> Result<Option<CallId>, EvalError> {
        let head = self.value(self.thunks[thunk].head)?;
        let argument = self.value(self.thunks[thunk].argument)?;
        let result = self.value(thunk)?;
        let known = self.rows.get(&[head, argument, result]).copied();
        if known.is_none() {
            let (rule, premise_count) = match result {
                NodeId::BOTTOM => (Rule::Unforced, 0),
                _ => Rewrite::of(self.rules, self.store, head, argument).rule_and_premises(),
            };
            let call = Call::new(head, argument, result, rule);
            let first_premise = self.thunks[thunk].link;
            self.unfinished_rows.push(Unfinished { call, first_premise, premise_count });
        }
        Ok(known)
    }

    fn count_move(&mut self) -> Result<(), EvalError> {
        self.moves += 1;
        if self.moves % STRIDE != 1 {
            return Ok(());
        }
        self.meter.check(self.store, Usage { bytes: self.bytes(), ..self.run })
    }

    /// The peak until the next measurement, with what the run still holds.
    pub(super) fn bytes(&self) -> u64 {
        self.run.bytes
            + footprint::of_list(&self.calls, 0)
            + footprint::of_hash_table::<(RowKey, CallId)>(self.rows.len(), self.rows.capacity())
            + footprint::of_stack(&self.unfinished_values)
            + footprint::of_stack(&self.unfinished_rows)
    }
}
