//! From a trace to the rows of the circuit.
//!
//! A layout decides which rows there are, which is enough to count them. Their cells are worked
//! out only when the tables are filled, a block at a time and in parallel.
//!
//! A mistake in a layout gives a proof that fails. A verifier's user relies only on [`Terms`],
//! which gives the trees that a claim is compared with.
//!
//! This crate is a part of `treeproof`, whose interface is the stable one.

#![forbid(unsafe_code)]

mod calls;
mod committed;
mod counts;
mod fill;
mod filler;
mod hidden;
mod inputs;
mod jets;
mod keys;
mod machine;
mod numbering;
mod rows;
mod sheet;
mod tally;
mod terms;

use treeproof_circuit::{Circuit, Clause, Id, Input, KnownNodes, Statement, StatementError};
use treeproof_vm::{NodeId, Rule, Rules, Store, Trace};

use crate::calls::Calls;
pub use crate::committed::CommittedTable;
pub use crate::counts::{Count, Counts, Operation};
pub use crate::filler::Filler;
use crate::jets::Arithmetic;
use crate::machine::Moves;
use crate::numbering::Numbering;
use crate::rows::Rows;
pub use crate::terms::{Terms, term};

/// Why a run has no layout.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Error {
    /// Its terms are no statement.
    #[error(transparent)]
    Statement(#[from] StatementError),
    /// A committed value is not the one in its table.
    #[error("a committed value is not that of its opening")]
    Opening,
}

/// The program or an argument, as the prover knows it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Value {
    /// A term that the statement shows.
    Public(NodeId),
    /// A tree in normal form that it does not show.
    Secret(NodeId),
    /// A tree in normal form to which it shows a commitment.
    Committed(NodeId),
}

impl Value {
    /// The term itself.
    pub fn term(self) -> NodeId {
        let (Self::Public(term) | Self::Secret(term) | Self::Committed(term)) = self;
        term
    }
}

/// A finished run.
pub struct Run {
    /// The rules that it followed.
    pub rules: Rules,
    /// The program, then the arguments.
    pub inputs: Vec<Value>,
    /// The normal form.
    pub result: NodeId,
    /// Whether the statement shows a commitment in its place.
    pub commits_result: bool,
    /// The derivation.
    pub trace: Trace,
}

impl Run {
    /// Names the inputs and the result as the trace does, and gives the result as the run found it.
    fn follow_trace(&mut self) -> NodeId {
        let Some(packed) = &self.trace.packed else { return self.result };
        for (input, &twin) in self.inputs.iter_mut().zip(&packed.inputs) {
            let (Value::Public(term) | Value::Secret(term) | Value::Committed(term)) = input;
            *term = twin;
        }
        self.result = packed.result;
        packed.found
    }
}

/// The rows that prove a run.
pub struct Layout {
    circuit: Circuit,
    statement: Statement,
    committed: Vec<CommittedTable>,
    numbering: Numbering,
    calls: Calls,
    /// The rank of each call.
    ranks: Vec<u32>,
    moves: Moves,
    rows: Rows,
}

impl Layout {
    /// Lays out a run whose terms are in `store`, with new tables for what it commits to.
    pub fn new(store: &Store, mut run: Run) -> Result<Self, Error> {
        run.follow_trace();
        let inputs = run.inputs.iter().filter(|value| matches!(value, Value::Committed(_)));
        let trees =
            inputs.map(|value| value.term()).chain(run.commits_result.then_some(run.result));
        let tables = trees.map(|tree| CommittedTable::new(store, tree)).collect();
        Self::with_tables(store, run, tables)
    }

    /// Likewise with the tables of the committed inputs, and then that of a committed result. Only
    /// a run that packs its naturals can use a table that does.
    pub fn with_tables(
        store: &Store,
        mut run: Run,
        tables: Vec<CommittedTable>,
    ) -> Result<Self, Error> {
        let found = run.follow_trace();
        let known = run.trace.packed.as_ref().map(|_| KnownNodes::of(run.rules));
        let mut numbering = Numbering::new(store, known);
        let statement = state(store, &run, &mut numbering)?;
        for node in statement.spine().nodes {
            numbering.push(node.unwrap_or([Id::BOTTOM; 2]));
        }
        let calls = Calls { rules: run.rules, trace: std::mem::take(&mut run.trace) };
        let (((rows, ranks, frame_ranks), circuit), ()) = rayon::join(
            || (calls.place(store), Circuit::of_statement(&statement)),
            || number_the_rest(store, &run, &calls.trace, &mut numbering),
        );
        let (committed, moves) = (Vec::new(), Moves::new(frame_ranks));
        let mut layout =
            Self { circuit, statement, committed, numbering, calls, ranks, moves, rows };
        let mut arithmetic = Arithmetic::new();
        layout.place_moves(store, &mut arithmetic);
        layout.place_hidden(store, &mut arithmetic, &run, tables)?;
        layout.place_reductions(store, found, run.result);
        layout.place_views(arithmetic);
        layout.rows.finish(layout.numbering.nodes.len());
        Ok(layout)
    }

    /// Gives its node to each natural that a row looks into.
    fn place_views(&mut self, mut arithmetic: Arithmetic) {
        while let Some(id) = self.numbering.opened.pop() {
            let id = self.numbering.in_full(id);
            arithmetic.view(&mut self.sheet(), id);
        }
        arithmetic.finish(&mut self.sheet());
    }

    /// What the run proves.
    pub fn statement(&self) -> &Statement {
        &self.statement
    }

    /// The tables of the committed inputs, and then that of a committed result.
    pub fn committed(&self) -> &[CommittedTable] {
        &self.committed
    }

    /// The circuit of the run.
    pub fn circuit(&self) -> &Circuit {
        &self.circuit
    }

    /// Each of its clauses, and how many rows follow it.
    pub fn census(&self) -> impl Iterator<Item = (&Clause, usize)> {
        self.circuit.clauses.iter().map(|clause| (clause, self.rows.of(clause.kind).len()))
    }

    /// The size of the circuit for this run, rule by rule.
    pub fn counts(&self) -> Counts {
        Counts::new(self, &self.calls.trace)
    }

    /// The memory that the layout holds, its trace included.
    pub fn heap_bytes(&self) -> usize {
        let calls = self.calls.trace.heap_bytes() as usize + size_of_val(&self.ranks[..]);
        calls + self.moves.heap_bytes() + self.rows.heap_bytes() + self.numbering.heap_bytes()
    }
}

/// Numbers the public terms first, so that their ids say nothing of the rest.
fn state(store: &Store, run: &Run, numbering: &mut Numbering) -> Result<Statement, StatementError> {
    numbering.stem(Id::LEAF);
    let inputs = run.inputs.iter().map(|&value| match value {
        Value::Public(term) => Input::Public(numbering.add(store, term)),
        Value::Secret(_) => Input::Secret,
        Value::Committed(_) => Input::Committed,
    });
    let inputs = inputs.collect();
    let result = (!run.commits_result).then(|| numbering.add(store, run.result));
    let (nodes, naturals) = (numbering.nodes.clone(), numbering.naturals.clone());
    match run.trace.packed {
        Some(_) => Statement::with_jets(run.rules, nodes, naturals, inputs, result),
        None => Statement::new(run.rules, nodes, inputs, result),
    }
}

/// Every tree of the run is a part of an input, or of something that a rule or the machine built.
fn number_the_rest(store: &Store, run: &Run, trace: &Trace, numbering: &mut Numbering) {
    let built = trace.calls.iter().filter(|call| matches!(call.rule, Rule::Leaf | Rule::Stem));
    let opened = || trace.packed.iter().flat_map(|_| store.all_opened());
    let roots = (run.inputs.iter().map(|value| value.term()))
        .chain(trace.reductions.iter().map(|reduction| reduction.value))
        .chain([run.result])
        .chain(built.map(|call| call.result))
        .chain(trace.frames.cells.iter().copied())
        .chain(opened().chain(opened().filter_map(|natural| store.opened(natural)).flatten()));
    store.closure(roots).for_each(|term| numbering.add_top(store, term));
    for natural in opened() {
        numbering.open(numbering.id(natural));
    }
}
