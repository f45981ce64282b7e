//! A run that is laid out and sized, and so is known to be provable.

use treeproof_kernels::Backend;
use treeproof_layout::{Counts, Filler, Layout, Run, Value};
use treeproof_verifier::protocol::Geometry;
use treeproof_verifier::{Context, Header, Version};
use treeproof_vm::{NodeId, Rules, Store, Trace};

use crate::budget::{Budget, Fit};
use crate::{Coordinator, Error, Opening, Phase, Progress, proof};

/// The program or an argument, and what the proof shows of it.
#[derive(Clone, Debug)]
pub enum Witness {
    /// The statement holds this term.
    Public(NodeId),
    /// The statement says only that the prover knows a tree. It is a normal form.
    Secret(NodeId),
    /// The statement holds the opening's commitment. The tree is [`Opening::tree`].
    Committed(NodeId, Box<Opening>),
}

impl Witness {
    /// The term to evaluate.
    pub fn term(&self) -> NodeId {
        self.value().term()
    }

    fn value(&self) -> Value {
        match *self {
            Self::Public(term) => Value::Public(term),
            Self::Secret(tree) => Value::Secret(tree),
            Self::Committed(tree, _) => Value::Committed(tree),
        }
    }
}

/// The choices that shape a proof.
#[derive(Clone, Debug)]
pub struct Options {
    /// Make the size class that of this many rows, and refuse a run that has more.
    pub pad: Option<u64>,
    /// The most memory that the user allows the process, in bytes, or `u64::MAX`.
    pub max_memory: u64,
    /// The most that happens to be free. It is a limit too, but has no say in a padded proof's shape.
    pub free_memory: u64,
    /// Bind the proof to this context.
    pub context: Option<Context>,
    /// Show this opening's commitment in place of the result, which must be its value.
    pub result: Option<Opening>,
    /// Cut the run into segments of `2^log_segment` rows, whatever the memory allows.
    pub log_segment: Option<usize>,
    /// Use these kernels, and not the ones that [`Backend::detect`] picks.
    pub backend: Option<Backend>,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            pad: None,
            max_memory: u64::MAX,
            free_memory: u64::MAX,
            context: None,
            result: None,
            log_segment: None,
            backend: None,
        }
    }
}

/// A run that is ready to be proved.
pub struct Plan {
    header: Header,
    layout: Layout,
    openings: Vec<Opening>,
    backend: Backend,
    fit: Fit,
}

impl Plan {
    /// Lays out the trace of `inputs`, the program and then its arguments, or refuses it with what
    /// it would need. Memory is reckoned for a caller that drops the store before it proves.
    pub fn new(
        store: &Store,
        rules: Rules,
        inputs: Vec<Witness>,
        result: NodeId,
        trace: Trace,
        options: &Options,
    ) -> Result<Self, Error> {
        let backend = options.backend.map_or_else(Backend::detect, Ok)?;
        let values: Vec<Value> = inputs.iter().map(Witness::value).collect();
        if values.iter().any(|&v| !matches!(v, Value::Public(_)) && !store.is_value(v.term())) {
            return Err(Error::HiddenValue);
        }
        let commits_result = options.result.is_some();
        let openings: Vec<Opening> = (inputs.into_iter())
            .filter_map(|input| if let Witness::Committed(_, o) = input { Some(*o) } else { None })
            .chain(options.result.clone())
            .collect();
        let mut recorded = openings.iter().filter_map(|opening| opening.commitment().rules());
        if let Some(other) = recorded.find(|&own| own != rules) {
            return Err(Error::Rules(other));
        }
        let tables = openings.iter().map(|opening| opening.table().clone()).collect();
        let run = Run { rules, inputs: values, result, commits_result, trace };
        let layout = Layout::with_tables(store, run, tables).map_err(|error| match error {
            treeproof_layout::Error::Statement(error) => error.into(),
            treeproof_layout::Error::Opening => Error::HiddenValue,
        })?;
        let resident = store.heap_bytes();
        let fit = Budget { layout: &layout, options, backend, resident }.fit()?;
        let commitments = openings.iter().map(|opening| opening.commitment().clone()).collect();
        let (statement, context) = (layout.statement().clone(), options.context);
        let header =
            Header { version: Version::NEWEST, shape: fit.shape, statement, commitments, context };
        Ok(Self { header, layout, openings, backend, fit })
    }

    /// All that the proof will reveal, and from that its exact size.
    pub fn header(&self) -> &Header {
        &self.header
    }

    /// The size of the circuit, rule by rule.
    pub fn counts(&self) -> Counts {
        self.layout.counts()
    }

    /// The fewest rows that the run can be padded to.
    pub fn rows(&self) -> u64 {
        self.fit.rows
    }

    /// The predicted peak memory of the process while it proves, in bytes.
    pub fn memory(&self) -> u64 {
        self.fit.peak.expected
    }

    /// The threads that will do the work: those of rayon's current pool, if there is memory for all.
    pub fn threads(&self) -> usize {
        self.fit.threads
    }

    /// The kernels that will do the work.
    pub fn backend(&self) -> Backend {
        self.backend
    }

    /// Makes the proof file.
    pub fn prove(self, report: &(dyn Fn(Progress) + Sync)) -> Result<Vec<u8>, Error> {
        self.prove_unless(&|| false, report)
    }

    /// The same, but gives up once `is_cancelled` says so. It is asked before each phase of each
    /// segment, and between the layers of the permutation check.
    pub fn prove_unless(
        self,
        is_cancelled: &(dyn Fn() -> bool + Sync),
        report: &(dyn Fn(Progress) + Sync),
    ) -> Result<Vec<u8>, Error> {
        let Self { header, layout, openings, backend, fit: Fit { threads, .. } } = self;
        let prove = || {
            report(Progress { phase: Phase::Tables, done: 0.0 });
            let (g, committed) = block_sizes(&layout, &header);
            let tables = layout.fill(g.log_block, &committed);
            proof::prove(backend, &header, &tables, &openings, report, is_cancelled)
        };
        if threads >= rayon::current_num_threads() {
            return prove();
        }
        rayon::ThreadPoolBuilder::new().num_threads(threads).build()?.install(prove)
    }

    /// Leaves the segments to other processes.
    pub fn distribute(self) -> Result<Coordinator, Error> {
        let (g, committed) = block_sizes(&self.layout, &self.header);
        let filler = Filler::new(self.layout, g.log_block, 1 << g.log_blocks(), &committed);
        Coordinator::new(self.header, filler, &self.openings)
    }
}

/// The geometry of the run's segments, and the `log_block` of each commitment.
fn block_sizes(layout: &Layout, header: &Header) -> (Geometry, Vec<usize>) {
    let committed = header.commitments.iter().map(|c| c.geometry().log_block);
    (header.shape.geometry(layout.circuit()), committed.collect())
}
