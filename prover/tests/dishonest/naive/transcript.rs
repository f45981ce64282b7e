//! The transcript of `docs/protocol.md`, and ways to weaken it.

use ark_bn254::{Fr, G1Projective};
use ark_ff::PrimeField;
use treeproof_verifier::Field;
use treeproof_verifier::protocol::Oracle;

use super::curve::{spell_point, spell_scalar};

/// The real oracle by default. A test weakens it to show what a forgery is up against.
#[derive(Clone)]
pub struct Sponge {
    merlin: merlin::Transcript,
    deaf_to: Option<Field>,
    programmed: Vec<(&'static str, Fr)>,
}

impl Default for Sponge {
    fn default() -> Self {
        Self { merlin: merlin::Transcript::new(b"treeproof"), deaf_to: None, programmed: vec![] }
    }
}

impl Sponge {
    /// It absorbs no message of this field.
    pub fn deaf_to(self, field: Field) -> Self {
        Self { deaf_to: Some(field), ..self }
    }

    /// Every challenge of this name has this value.
    pub fn programmed(mut self, label: &'static str, value: Fr) -> Self {
        self.programmed.push((label, value));
        self
    }
}

impl Oracle for Sponge {
    fn absorb(&mut self, field: Field, bytes: &[u8]) {
        if self.deaf_to != Some(field) {
            self.merlin.append_message(name(field).as_bytes(), bytes);
        }
    }

    fn fork(&self, segment: usize) -> Self {
        let mut fork = self.clone();
        fork.merlin.append_message(b"segment", &(segment as u64).to_le_bytes());
        fork
    }

    fn squeeze(&mut self, label: &'static str) -> [u8; 64] {
        let mut bytes = [0; 64];
        self.merlin.challenge_bytes(label.as_bytes(), &mut bytes);
        if let Some(&(_, value)) = self.programmed.iter().find(|(name, _)| *name == label) {
            bytes.copy_from_slice(&[spell_scalar(value), vec![0; 32]].concat());
        }
        bytes
    }
}

fn name(field: Field) -> &'static str {
    match field {
        Field::Preamble => "magic number and version",
        Field::Shape => "size class",
        Field::StatementLength => "statement length",
        Field::Statement => "statement",
        Field::CellCommitment => "cell commitments",
        Field::SelectorCommitment => "selector commitments",
        Field::UseCommitment => "fixed use commitments",
        Field::PadCommitment => "pad commitments",
        Field::ShareCommitment => "share commitments",
        Field::Sum => "masked sums",
        Field::Factor => "padded factors",
        Field::Sacrifice => "product checks",
        Field::Round => "sumcheck rounds",
        Field::FixedSum => "fixed sums",
        Field::Fold => "folding rounds",
        Field::Announcement => "announcements",
        Field::Response => "responses",
    }
}

/// A stretch of a proof file.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Message {
    /// The segment that it is about, or none in the header.
    pub segment: Option<usize>,
    pub field: Field,
    pub bytes: Vec<u8>,
}

pub fn file(messages: &[Message]) -> Vec<u8> {
    messages.iter().flat_map(|message| message.bytes.clone()).collect()
}

/// The messages so far, and the challenges that follow from them.
pub struct Transcript {
    pub oracle: Sponge,
    pub segment: Option<usize>,
    pub messages: Vec<Message>,
}

impl Transcript {
    pub fn new(oracle: Sponge) -> Self {
        Self { oracle, segment: None, messages: Vec::new() }
    }

    pub fn fork(&self, segment: usize) -> Self {
        Self { segment: Some(segment), ..Self::new(self.oracle.fork(segment)) }
    }

    pub fn send(&mut self, field: Field, bytes: Vec<u8>) {
        self.oracle.absorb(field, &bytes);
        self.messages.push(Message { segment: self.segment, field, bytes });
    }

    pub fn scalar(&mut self, field: Field, scalar: Fr) {
        self.send(field, spell_scalar(scalar));
    }

    pub fn points(&mut self, field: Field, points: impl IntoIterator<Item = G1Projective>) {
        self.send(field, points.into_iter().flat_map(spell_point).collect());
    }

    pub fn challenge(&mut self, label: &'static str) -> Fr {
        Fr::from_le_bytes_mod_order(&self.oracle.squeeze(label))
    }

    pub fn fold_challenge(&mut self) -> Fr {
        let mut bytes = self.oracle.squeeze("fold");
        bytes[15] |= 0x80;
        Fr::from_le_bytes_mod_order(&bytes[..16])
    }
}
