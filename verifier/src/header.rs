//! The start of a proof file: what is claimed, and how large the rest is.

use std::sync::Arc;

use treeproof_circuit::{Circuit, NODES_PER_ROW, Statement};

use crate::encoding::{Decoder, ELEMENT, Encoder, FileKind};
use crate::geometry::Geometry;
use crate::segment::Segment;
use crate::transcript::{Merlin, Oracle, Reader};
use crate::{Commitment, Context, Error, Field, Shape, Version, statement};

/// All that a proof reveals.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Header {
    /// The format version.
    pub version: Version,
    /// The size class.
    pub shape: Shape,
    /// The claim.
    pub statement: Statement,
    /// One for each committed input of the statement, in order, and then one for a hidden result.
    pub commitments: Vec<Commitment>,
    /// What the proof is bound to.
    pub context: Option<Context>,
}

impl Header {
    /// No statement within the limits takes more bytes.
    const MAX_STATEMENT_BYTES: usize = 1 << 29;

    /// Reads the header at the start of some bytes, whatever follows it.
    pub fn from_prefix(bytes: &[u8]) -> Result<Self, Error> {
        Self::read(&mut Reader::new(bytes, Merlin::default()))
    }

    pub(crate) fn read<O: Oracle>(reader: &mut Reader<'_, O>) -> Result<Self, Error> {
        let preamble = reader.take(Field::Preamble, FileKind::PREAMBLE);
        let version = preamble.unwrap_or(Decoder(&[])).preamble(FileKind::Proof)?;
        let [log_rows, log_segment] = reader.take(Field::Shape, 2)?.array()?;
        let shape = Shape::new(log_rows.into(), log_segment.into())?;
        let length = u32::from_le_bytes(reader.take(Field::StatementLength, 4)?.array()?) as usize;
        if length > Self::MAX_STATEMENT_BYTES {
            return Err(Error::Damaged("the length of the statement"));
        }
        let decoder = &mut reader.take(Field::Statement, length)?;
        let statement = statement::decode(decoder, version, NODES_PER_ROW * shape.rows())?;
        let is_bound = version == Version::Two && decoder.choice(&[false, true], "the context")?;
        let context = is_bound.then(|| decoder.array().map(Context)).transpose()?;
        let commitments =
            (0..statement.commitments()).map(|_| Commitment::decode(decoder, version));
        let commitments: Vec<_> = commitments.collect::<Result<_, _>>()?;
        decoder.finish().map_err(|_| Error::Damaged("the length of the statement"))?;
        if commitments.iter().filter_map(Commitment::rules).any(|own| own != statement.rules()) {
            return Err(Error::Rules);
        }
        Ok(Self { version, shape, statement, commitments, context })
    }

    /// The header's bytes, field by field.
    pub fn messages(&self) -> [(Field, Vec<u8>); 4] {
        let mut encoder = Encoder::default();
        statement::encode(&mut encoder, self.version, &self.statement);
        if self.version == Version::Two {
            encoder.number(self.context.is_some().into());
            encoder.0.extend(self.context.iter().flat_map(|context| context.0));
        }
        self.commitments.iter().for_each(|c| c.encode(&mut encoder, self.version));
        let length = u32::try_from(encoder.0.len()).unwrap_or(u32::MAX);
        [
            (Field::Preamble, Encoder::new(FileKind::Proof, self.version).0),
            (Field::Shape, self.shape.to_bytes().to_vec()),
            (Field::StatementLength, length.to_le_bytes().to_vec()),
            (Field::Statement, encoder.0),
        ]
    }

    /// The commitment that holds the result, if that is hidden.
    pub fn result_commitment(&self) -> Option<&Commitment> {
        self.commitments.last().filter(|_| self.statement.commits_result())
    }

    /// The segments of the run's table, then one for each commitment's table.
    pub fn segments(&self) -> Vec<Segment> {
        self.segments_of(Circuit::of_statement(&self.statement))
    }

    /// The same, given the run's circuit. The first segment provides its fixed facts.
    pub fn segments_of(&self, circuit: Circuit) -> Vec<Segment> {
        let (geometry, circuit) = (self.shape.geometry(&circuit), Arc::new(circuit));
        let fixed_facts = |index| if index == 0 { circuit.fixed.len() } else { 0 };
        let run = (0..self.shape.segments()).map(|index| Segment {
            circuit: circuit.clone(),
            geometry: Geometry { fixed_facts: fixed_facts(index), ..geometry },
            first_row: index << geometry.log_rows,
            published: Vec::new(),
        });
        let committed = (0..).zip(&self.commitments).map(|(k, commitment)| Segment {
            circuit: Circuit::of_commitment(k).into(),
            geometry: commitment.geometry(),
            first_row: 0,
            published: commitment.points().to_vec(),
        });
        run.chain(committed).collect()
    }

    /// Where the bytes of the proof go. They follow from the header alone.
    pub fn breakdown(&self) -> Vec<(Field, usize)> {
        let header = self.messages().map(|(field, bytes)| (field, bytes.len()));
        let sizes = [header.to_vec(), body_bytes(&self.segments())].concat();
        let total = |field| sizes.iter().filter(|size| size.0 == field).map(|size| size.1).sum();
        let totals = Field::ALL.iter().map(|&field| (field, total(field)));
        let absent = [(Field::UseCommitment, 0), (Field::FixedSum, 0)];
        totals.filter(|size| !absent.contains(size)).collect()
    }

    /// The size of the whole file.
    pub fn proof_bytes(&self) -> usize {
        self.breakdown().into_iter().map(|(_, bytes)| bytes).sum()
    }
}

/// The sizes of all that follows the header.
pub(crate) fn body_bytes(segments: &[Segment]) -> Vec<(Field, usize)> {
    let of_segment = |(index, Segment { geometry, .. }): (usize, &Segment)| {
        let commitments = geometry.commitments(index + 1 == segments.len());
        commitments.into_iter().chain(geometry.argument())
    };
    let elements = segments.iter().enumerate().flat_map(of_segment);
    elements.map(|(field, count)| (field, count * ELEMENT)).collect()
}
