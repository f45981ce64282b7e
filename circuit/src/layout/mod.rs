//! From a trace to the rows of the circuit.
//!
//! A layout decides which rows there are, which is enough to count them. Their cells are worked
//! out only when the tables are filled, a block at a time and in parallel.

mod calls;
mod fill;
mod inputs;
mod tally;

use rustc_hash::FxHashMap;
use treeproof_vm::{Call, NodeId, Rule, Rules, Store, Trace};

use crate::affine::MAX_COLUMNS;
use crate::clauses::{GAPS_PER_ROW, NODES_PER_ROW};
use crate::numbering::{Numbering, closure};
use crate::{Circuit, Clause, CommittedTable, Counts, Id, Input, Kind, Statement, StatementError};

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
    /// The derivation.
    pub trace: Trace,
}

/// A row, before its multiplicities are known.
#[derive(Clone, Copy, Default)]
struct Row {
    /// Its cells in the order of its clause. What follows the clause's operands is ignored.
    cells: [u32; MAX_COLUMNS],
    /// For each of its interactions with the call bus, a number that only that call has.
    calls: [u32; 4],
}

impl Row {
    fn new(values: impl IntoIterator<Item = u32>) -> Self {
        let mut row = Self::default();
        row.cells.iter_mut().zip(values).for_each(|(cell, value)| *cell = value);
        row
    }
}

/// The rows that prove a run.
pub struct Layout {
    circuit: Circuit,
    statement: Statement,
    committed: Vec<CommittedTable>,
    numbering: Numbering,
    calls: Vec<Call>,
    /// The rank of each call.
    ranks: Vec<u32>,
    /// The rows of each kind, as what `row` makes of them.
    rows: FxHashMap<Kind, Vec<u32>>,
    /// The rows that have no shorter description.
    spelled: Vec<Row>,
    widest_gap: u32,
}

impl Layout {
    /// Lays out a run whose terms are in `store`.
    pub fn new(store: &Store, mut run: Run) -> Result<Self, StatementError> {
        let mut numbering = Numbering::new(store);
        let statement = state(store, &run, &mut numbering)?;
        let spine = statement.spine();
        for node in &spine.nodes {
            numbering.push(node.unwrap_or([Id::BOTTOM; 2]));
        }
        // Every tree of the run is a part of an input, or of something that a rule built.
        let built = run.trace.calls.iter().filter(|c| matches!(c.rule, Rule::Leaf | Rule::Stem));
        let roots = (run.inputs.iter().map(|value| value.term()))
            .chain(run.trace.reductions.iter().map(|reduction| reduction.value))
            .chain(built.map(|call| call.result));
        closure(store, roots).for_each(|term| numbering.add_top(store, term));

        let mut layout = Self {
            circuit: Circuit::of_run(run.rules),
            statement,
            committed: Vec::new(),
            numbering,
            calls: std::mem::take(&mut run.trace.calls),
            ranks: Vec::new(),
            rows: FxHashMap::default(),
            spelled: Vec::new(),
            widest_gap: 0,
        };
        layout.place_calls();
        layout.place_inputs(store, &run, &spine);
        layout.place_nodes_and_gaps();
        Ok(layout)
    }

    fn place_nodes_and_gaps(&mut self) {
        let node_rows = self.numbering.nodes.len().div_ceil(NODES_PER_ROW) as u32;
        self.rows.insert(Kind::Nodes, (0..node_rows).collect());
        if self.widest_gap > 0 {
            self.spell(Kind::FirstGap, []);
            self.rows.insert(Kind::Gaps, (1..self.widest_gap).step_by(GAPS_PER_ROW).collect());
        }
    }

    fn place(&mut self, kind: Kind, row: u32) {
        self.rows.entry(kind).or_default().push(row);
    }

    fn spell(&mut self, kind: Kind, cells: impl IntoIterator<Item = u32>) -> &mut Row {
        self.place(kind, self.spelled.len() as u32);
        self.spelled.push_mut(Row::new(cells))
    }

    /// The rank of a row whose ranked premises have these ranks.
    fn rank_above(&mut self, lower: &[u32]) -> u32 {
        let rank = lower.iter().max().map_or(0, |highest| highest + 1);
        if lower.len() > 1 {
            self.widest_gap =
                lower.iter().map(|lower| rank - lower).fold(self.widest_gap, u32::max);
        }
        rank
    }

    /// What the run proves.
    pub fn statement(&self) -> &Statement {
        &self.statement
    }

    /// The tables of the committed inputs.
    pub fn committed(&self) -> &[CommittedTable] {
        &self.committed
    }

    /// The circuit of the run.
    pub fn circuit(&self) -> &Circuit {
        &self.circuit
    }

    /// Each of its clauses, and how many rows follow it.
    pub fn census(&self) -> impl Iterator<Item = (&Clause, usize)> {
        self.circuit.clauses.iter().map(|clause| (clause, self.rows_of(clause.kind).len()))
    }

    /// The size of the circuit for this run, rule by rule.
    pub fn counts(&self) -> Counts {
        Counts::new(self, &self.calls)
    }

    /// The memory that the layout holds, its trace included.
    pub fn heap_bytes(&self) -> usize {
        let rows: usize = self.rows.values().map(|rows| size_of_val(&rows[..])).sum();
        let calls = size_of_val(&self.calls[..]) + size_of_val(&self.ranks[..]);
        rows + calls + size_of_val(&self.spelled[..]) + self.numbering.heap_bytes()
    }

    fn rows_of(&self, kind: Kind) -> &[u32] {
        self.rows.get(&kind).map_or(&[], Vec::as_slice)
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
    let result = numbering.add(store, run.result);
    Statement::new(run.rules, numbering.nodes.clone(), inputs, result)
}
