//! Committing to a value, and the private file that opens the commitment.

use std::fmt;

use ark_bn254::Fr;
use treeproof_circuit::{Column, Id, Machine};
use treeproof_kernels::{Backend, Run};
use treeproof_layout::CommittedTable;
use treeproof_verifier::protocol::{Decoder, Encoder, FileKind, Geometry, scalar_bytes};
use treeproof_verifier::{Commitment, Error as FileError, Shape, Version};
use treeproof_vm::{NodeId, Rules, Store};

use crate::Error;
use crate::blinding::{Randomness, blinded};
use crate::segment::commit_stretches;

const MAX_NODES: usize = 1 << Shape::MAX_LOG_SEGMENT;
/// Each is a part of some node.
const MAX_NATURALS: usize = 2 * MAX_NODES;

/// The machine whose ids an opening uses.
fn machine(version: Version) -> Machine {
    if version == Version::One { Machine::Plain } else { Machine::Jets }
}

/// A value, and the blinding of a commitment to it.
#[derive(Clone)]
pub struct Opening {
    /// Of its file. From the second on, its table packs naturals.
    version: Version,
    table: CommittedTable,
    blinds: Vec<Fr>,
    commitment: Commitment,
}

impl Opening {
    /// Commits to a tree in normal form, with fresh blinding.
    pub fn new(store: &Store, tree: NodeId) -> Result<Self, Error> {
        Self::of_version(store, tree, Version::NEWEST)
    }

    /// Likewise, as a format version does it.
    pub fn of_version(store: &Store, tree: NodeId, version: Version) -> Result<Self, Error> {
        if !store.is_value(tree) {
            return Err(Error::HiddenValue);
        }
        let table = CommittedTable::new(store, tree);
        let table = if machine(version) == Machine::Jets { table.packed() } else { table };
        let geometry = Geometry::of_commitment(table.log_rows());
        let geometry = geometry.ok_or(Error::CommitmentSize(MAX_NODES as u64))?;
        let blinds = Randomness::new()?.scalars(geometry.published_points());
        Ok(Self::commit(Backend::detect()?, version, table, geometry, blinds)?)
    }

    /// The opening of a commitment that only proofs under these rules can use. The first version
    /// has no place for them.
    #[must_use]
    pub fn with_rules(self, rules: Option<Rules>) -> Self {
        let rules = rules.filter(|_| self.version != Version::One);
        Self { commitment: self.commitment.with_rules(rules), ..self }
    }

    fn commit(
        backend: Backend,
        version: Version,
        table: CommittedTable,
        geometry: Geometry,
        blinds: Vec<Fr>,
    ) -> Result<Self, FileError> {
        let (heads, arguments): (Vec<_>, Vec<_>) =
            table.stretches(1 << geometry.log_width).map(Into::into).unzip();
        let stretches = heads.iter().chain(&arguments).map(|column: &Column| {
            let planes = column.planes().last().map_or(0, |(highest, _)| highest + 1);
            let runs = |values: &[u32]| usize::from(!values.is_empty());
            let planes = (0..planes).map(|plane| column.plane(plane));
            planes
                .map(|values| (0..runs(values)).map(|start| Run { start, values }).collect())
                .collect()
        });
        let points = commit_stretches(backend, geometry.log_width, stretches.collect());
        let commitment = Commitment::new(geometry.log_rows, blinded(backend, &points, &blinds))?;
        Ok(Self { version, table, blinds, commitment })
    }

    /// Reads an opening file, and checks that it still opens the commitment that it was made for.
    pub fn from_bytes(bytes: &[u8]) -> Result<Self, FileError> {
        let damaged = || FileError::Damaged("the value or its blinding");
        let mut decoder = Decoder(bytes);
        let version = decoder.preamble(FileKind::Opening)?;
        let id: [u8; 32] = decoder.array()?;
        let (rules, naturals) = match version {
            Version::One => (None, Vec::new()),
            Version::Two => (
                decoder.choice(&Commitment::RULES, "the rule set")?,
                decoder.naturals(MAX_NATURALS)?,
            ),
        };
        let (nodes, root) = (decoder.nodes(machine(version), MAX_NODES)?, Id(decoder.number()?));

        let mut store = Store::new();
        let mut tree = treeproof_layout::term(&mut store, &nodes, &naturals, root);
        if !store.is_value(tree) || store.closure([tree]).any(|part| part == NodeId::BOTTOM) {
            return Err(damaged());
        }
        if machine(version) == Machine::Jets {
            tree = store.pack_terms(&[tree])[0];
        }
        let table = CommittedTable::new(&store, tree);
        let geometry = Geometry::of_commitment(table.log_rows()).ok_or_else(damaged)?;
        let blinds = (0..geometry.published_points()).map(|_| decoder.scalar());
        let blinds = blinds.collect::<Result<_, _>>()?;
        decoder.finish()?;
        if table.tree() != (nodes, root) || table.naturals() != naturals {
            return Err(damaged());
        }
        // A wrong setting is reported when it comes to proving. The points are the same on all.
        let backend = Backend::detect().unwrap_or_else(|_| Backend::available()[0]);
        let opening = Self::commit(backend, version, table, geometry, blinds)?.with_rules(rules);
        if opening.commitment.id() == id { Ok(opening) } else { Err(damaged()) }
    }

    /// The opening file. Whoever has it knows the value.
    pub fn to_bytes(&self) -> Vec<u8> {
        let mut encoder = Encoder::new(FileKind::Opening, self.version);
        encoder.0.extend(self.commitment.id());
        if self.version == Version::Two {
            encoder.choice(&Commitment::RULES, &self.commitment.rules());
            encoder.naturals(self.table.naturals());
        }
        let (nodes, root) = self.table.tree();
        encoder.nodes(machine(self.version), &nodes);
        encoder.number(root.index());
        encoder.0.extend(self.blinds.iter().copied().flat_map(scalar_bytes));
        encoder.0
    }

    /// The commitment, which is safe to publish.
    pub fn commitment(&self) -> &Commitment {
        &self.commitment
    }

    /// Puts the value in a store.
    pub fn tree(&self, store: &mut Store) -> NodeId {
        self.table.term(store)
    }

    /// Whether only a run that packs its naturals can use it.
    pub fn is_packed(&self) -> bool {
        machine(self.version) == Machine::Jets
    }

    pub(crate) fn table(&self) -> &CommittedTable {
        &self.table
    }

    /// The blind of each point of the commitment.
    pub fn blinds(&self) -> &[Fr] {
        &self.blinds
    }
}

/// Shows nothing of the value.
impl fmt::Debug for Opening {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Opening").field("commitment", &self.commitment).finish_non_exhaustive()
    }
}
