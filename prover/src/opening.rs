//! Committing to a value, and the private file that opens the commitment.

use std::fmt;

use ark_bn254::Fr;
use treeproof_circuit::Id;
use treeproof_kernels::{Backend, Run};
use treeproof_layout::CommittedTable;
use treeproof_verifier::protocol::{Decoder, Encoder, Family, FileKind, Geometry, scalar_bytes};
use treeproof_verifier::{Commitment, Error as FileError, Shape, Version};
use treeproof_vm::{NodeId, Rules, Store};

use crate::Error;
use crate::blinding::{Randomness, blinded};

const MAX_NODES: usize = 1 << Shape::MAX_LOG_SEGMENT;

/// A value, and the blinding of a commitment to it.
#[derive(Clone)]
pub struct Opening {
    table: CommittedTable,
    blinds: Vec<Fr>,
    commitment: Commitment,
}

impl Opening {
    /// Commits to a tree in normal form, with fresh blinding.
    pub fn new(store: &Store, tree: NodeId) -> Result<Self, Error> {
        if !store.is_value(tree) {
            return Err(Error::HiddenValue);
        }
        let table = CommittedTable::new(store, tree);
        let geometry = Geometry::of_commitment(table.log_rows());
        let geometry = geometry.ok_or(Error::CommitmentSize(MAX_NODES as u64))?;
        let blinds = Randomness::new()?.scalars(geometry.published_points());
        Ok(Self::commit(Backend::detect()?, table, geometry, blinds)?)
    }

    /// The opening of a commitment that only proofs under these rules can use.
    #[must_use]
    pub fn with_rules(self, rules: Option<Rules>) -> Self {
        Self { commitment: self.commitment.with_rules(rules), ..self }
    }

    fn commit(
        backend: Backend,
        table: CommittedTable,
        geometry: Geometry,
        blinds: Vec<Fr>,
    ) -> Result<Self, FileError> {
        let (columns, width) = (table.columns(), 1 << geometry.log_width);
        let stretches = columns.iter().flat_map(|column| column.chunks(width));
        let stretches: Vec<_> = stretches.map(|values| vec![Run { start: 0, values }]).collect();
        let points = backend.commit_rows(&Family::Cells.generators(width), &stretches);
        let commitment = Commitment::new(geometry.log_rows, blinded(backend, &points, &blinds))?;
        Ok(Self { table, blinds, commitment })
    }

    /// Reads an opening file, and checks that it still opens the commitment that it was made for.
    pub fn from_bytes(bytes: &[u8]) -> Result<Self, FileError> {
        let damaged = || FileError::Damaged("the value or its blinding");
        let mut decoder = Decoder(bytes);
        let version = decoder.preamble(FileKind::Opening)?;
        let id: [u8; 32] = decoder.array()?;
        let rules = match version {
            Version::One => None,
            Version::Two => decoder.choice(&Commitment::RULES, "the rule set")?,
        };
        let (nodes, root) = (decoder.nodes(MAX_NODES)?, Id(decoder.number()?));

        let mut store = Store::new();
        let terms = treeproof_layout::terms(&mut store, &nodes);
        let tree = terms.get(root.index()).filter(|&&t| t != NodeId::BOTTOM && store.is_value(t));
        let table = CommittedTable::new(&store, *tree.ok_or_else(damaged)?);
        let geometry = Geometry::of_commitment(table.log_rows()).ok_or_else(damaged)?;
        let blinds = (0..geometry.published_points()).map(|_| decoder.scalar());
        let blinds = blinds.collect::<Result<_, _>>()?;
        decoder.finish()?;
        if table.tree() != (nodes, root) {
            return Err(damaged());
        }
        // A wrong setting is reported when it comes to proving. The points are the same on all.
        let backend = Backend::detect().unwrap_or_else(|_| Backend::available()[0]);
        let opening = Self::commit(backend, table, geometry, blinds)?.with_rules(rules);
        let is_own = (opening.commitment.id(), opening.commitment.version()) == (id, version);
        if is_own { Ok(opening) } else { Err(damaged()) }
    }

    /// The opening file. Whoever has it knows the value.
    pub fn to_bytes(&self) -> Vec<u8> {
        let mut encoder = Encoder::new(FileKind::Opening, self.commitment.version());
        encoder.0.extend(self.commitment.id());
        if self.commitment.version() == Version::Two {
            encoder.choice(&Commitment::RULES, &self.commitment.rules());
        }
        let (nodes, root) = self.table.tree();
        encoder.nodes(&nodes);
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
        let (nodes, root) = self.table.tree();
        treeproof_layout::terms(store, &nodes)[root.index()]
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
