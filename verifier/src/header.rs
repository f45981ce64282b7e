//! The start of a proof file: what is claimed, and how large the rest is.

use treeproof_circuit::{Circuit, Id, Input, Statement};
use treeproof_rules::Rules;

use crate::encoding::{Decoder, ELEMENT, Encoder, FileKind};
use crate::segment::Segment;
use crate::transcript::{Merlin, Oracle, Reader};
use crate::{Commitment, Error, Field, Shape};

/// All that a proof reveals.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Header {
    /// The size class.
    pub shape: Shape,
    /// The claim.
    pub statement: Statement,
    /// One for each committed input of the statement, in order.
    pub commitments: Vec<Commitment>,
}

/// An input is a number: one of these two, or else 2 more than the id of a public term.
const SECRET: u32 = 0;
const COMMITTED: u32 = 1;

impl Header {
    /// No statement within the limits takes more bytes.
    const MAX_STATEMENT_BYTES: usize = 1 << 29;

    /// Reads the header at the start of some bytes, whatever follows it.
    pub fn from_prefix(bytes: &[u8]) -> Result<Self, Error> {
        Self::read(&mut Reader::new(bytes, Merlin::default()))
    }

    pub(crate) fn read<O: Oracle>(reader: &mut Reader<'_, O>) -> Result<Self, Error> {
        let preamble = reader.take(Field::Preamble, FileKind::PREAMBLE);
        preamble.unwrap_or(Decoder(&[])).preamble(FileKind::Proof)?;
        let [log_rows, log_segment] = reader.take(Field::Shape, 2)?.array()?;
        let shape = Shape::new(log_rows.into(), log_segment.into())?;
        let length = u32::from_le_bytes(reader.take(Field::StatementLength, 4)?.array()?) as usize;
        if length > Self::MAX_STATEMENT_BYTES {
            return Err(Error::Damaged("the length of the statement"));
        }
        let mut decoder = reader.take(Field::Statement, length)?;
        let statement = decode_statement(&mut decoder)?;
        let commitments = (0..statement.commitments()).map(|_| Commitment::decode(&mut decoder));
        let commitments = commitments.collect::<Result<_, _>>()?;
        decoder.finish().map_err(|_| Error::Damaged("the length of the statement"))?;
        Ok(Self { shape, statement, commitments })
    }

    /// The header's bytes, field by field.
    pub fn messages(&self) -> [(Field, Vec<u8>); 4] {
        let mut encoder = encode_statement(&self.statement);
        self.commitments.iter().for_each(|commitment| commitment.encode(&mut encoder));
        let length = u32::try_from(encoder.0.len()).unwrap_or(u32::MAX);
        [
            (Field::Preamble, Encoder::new(FileKind::Proof).0),
            (Field::Shape, self.shape.to_bytes().to_vec()),
            (Field::StatementLength, length.to_le_bytes().to_vec()),
            (Field::Statement, encoder.0),
        ]
    }

    /// The segments of the run's table, then one for each commitment's table.
    pub fn segments(&self) -> Vec<Segment> {
        let circuit = std::sync::Arc::new(Circuit::of_run(self.statement.rules()));
        let geometry = self.shape.geometry(&circuit);
        let run = (0..self.shape.segments()).map(|index| Segment {
            circuit: circuit.clone(),
            geometry,
            first_row: index << geometry.log_rows,
            fixed: Vec::new(),
        });
        let committed = (0..).zip(&self.commitments).map(|(k, commitment)| Segment {
            circuit: Circuit::of_commitment(k).into(),
            geometry: commitment.geometry(),
            first_row: 0,
            fixed: commitment.points().to_vec(),
        });
        run.chain(committed).collect()
    }

    /// Where the bytes of the proof go. They follow from the header alone.
    pub fn breakdown(&self) -> Vec<(Field, usize)> {
        let segments = self.segments();
        let mut sizes = self.messages().map(|(field, bytes)| (field, bytes.len())).to_vec();
        sizes.push((Field::ShareCommitment, segments.len().saturating_sub(1) * ELEMENT));
        for Segment { geometry, .. } in segments {
            sizes.extend(geometry.commitment_bytes().into_iter().chain(geometry.argument_bytes()));
        }
        let total = |field| sizes.iter().filter(|size| size.0 == field).map(|size| size.1).sum();
        Field::ALL.iter().map(|&field| (field, total(field))).collect()
    }

    /// The size of the whole file.
    pub fn proof_bytes(&self) -> usize {
        self.breakdown().into_iter().map(|(_, bytes)| bytes).sum()
    }
}

fn decode_statement(decoder: &mut Decoder<'_>) -> Result<Statement, Error> {
    let rules = match decoder.number()? {
        0 => Rules::Original,
        1 => Rules::Triage,
        _ => return Err(Error::Damaged("the rule set")),
    };
    let nodes = decoder.nodes(Statement::MAX_NODES)?;
    let mut inputs = Vec::new();
    for _ in 0..=decoder.number()? {
        inputs.push(match decoder.number()? {
            _ if inputs.len() > Statement::MAX_ARGUMENTS => {
                return Err(Error::Damaged("the number of arguments"));
            }
            SECRET => Input::Secret,
            COMMITTED => Input::Committed,
            number => Input::Public(Id(number - 2)),
        });
    }
    Ok(Statement::new(rules, nodes, inputs, Id(decoder.number()?))?)
}

fn encode_statement(statement: &Statement) -> Encoder {
    let mut encoder = Encoder::default();
    encoder.number(match statement.rules() {
        Rules::Original => 0,
        Rules::Triage => 1,
    });
    encoder.nodes(statement.nodes());
    encoder.number(statement.inputs().len().saturating_sub(1));
    for input in statement.inputs() {
        encoder.number(match input {
            Input::Secret => SECRET as usize,
            Input::Committed => COMMITTED as usize,
            Input::Public(id) => id.index() + 2,
        });
    }
    encoder.number(statement.result().index());
    encoder
}
