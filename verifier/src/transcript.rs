//! Fiat-Shamir. A [`Reader`] is the only way to read a proof, and it absorbs all that it reads.

use ark_bn254::{Fr, G1Affine};
use ark_ff::PrimeField;

use crate::Error;
use crate::encoding::{Decoder, ELEMENT};

macro_rules! fields {
    ($($field:ident = $label:literal,)*) => {
        /// What a stretch of a proof is. Every byte belongs to one.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub enum Field {
            $(#[doc = concat!("The ", $label, ".")] $field,)*
        }

        impl Field {
            /// Every field, in the order of its first appearance.
            pub const ALL: &[Self] = &[$(Self::$field),*];

            /// The field's name, which is also its label in the transcript.
            pub const fn label(self) -> &'static str {
                match self {
                    $(Self::$field => $label,)*
                }
            }
        }
    };
}

fields! {
    Preamble = "magic number and version",
    Shape = "size class",
    StatementLength = "statement length",
    Statement = "statement",
    CellCommitment = "cell commitments",
    SelectorCommitment = "selector commitments",
    UseCommitment = "fixed use commitments",
    PadCommitment = "pad commitments",
    ShareCommitment = "share commitments",
    Sum = "masked sums",
    Factor = "padded factors",
    Sacrifice = "product checks",
    Round = "sumcheck rounds",
    FixedSum = "fixed sums",
    Fold = "folding rounds",
    Announcement = "announcements",
    Response = "responses",
}

/// The source of challenges. Only tests use anything but [`Merlin`].
pub trait Oracle: Clone + Send + Sync {
    /// Takes in a message of the prover.
    fn absorb(&mut self, field: Field, bytes: &[u8]);

    /// A copy that goes its own way, for one segment.
    fn fork(&self, segment: usize) -> Self;

    /// Random bytes that depend on all that came before.
    fn squeeze(&mut self, label: &'static str) -> [u8; 64];

    /// A uniform scalar.
    fn challenge(&mut self, label: &'static str) -> Fr {
        Fr::from_le_bytes_mod_order(&self.squeeze(label))
    }

    /// A number of 128 bits with the top one set, by which points are quick to multiply.
    fn short_challenge(&mut self, label: &'static str) -> u128 {
        let bytes = self.squeeze(label).into_iter().take(16).rev();
        bytes.fold(0, |number, byte| number << 8 | u128::from(byte)) | 1 << 127
    }
}

/// A Merlin transcript.
#[derive(Clone)]
pub struct Merlin(merlin::Transcript);

impl Default for Merlin {
    fn default() -> Self {
        Self(merlin::Transcript::new(b"treeproof"))
    }
}

impl Oracle for Merlin {
    fn absorb(&mut self, field: Field, bytes: &[u8]) {
        self.0.append_message(field.label().as_bytes(), bytes);
    }

    fn fork(&self, segment: usize) -> Self {
        let mut fork = self.clone();
        fork.0.append_u64(b"segment", segment as u64);
        fork
    }

    fn squeeze(&mut self, label: &'static str) -> [u8; 64] {
        let mut bytes = [0; 64];
        self.0.challenge_bytes(label.as_bytes(), &mut bytes);
        bytes
    }
}

/// What is left of a proof, and the transcript of what was read.
pub struct Reader<'a, O> {
    unread: Decoder<'a>,
    /// The transcript.
    pub oracle: O,
}

impl<'a, O: Oracle> Reader<'a, O> {
    /// Starts on some bytes.
    pub fn new(bytes: &'a [u8], oracle: O) -> Self {
        Self { unread: Decoder(bytes), oracle }
    }

    pub(crate) fn take(&mut self, field: Field, count: usize) -> Result<Decoder<'a>, Error> {
        let bytes = self.unread.take(count)?;
        self.oracle.absorb(field, bytes);
        Ok(Decoder(bytes))
    }

    pub(crate) fn scalar(&mut self, field: Field) -> Result<Fr, Error> {
        self.take(field, ELEMENT)?.scalar()
    }

    pub(crate) fn points(&mut self, field: Field, count: usize) -> Result<Vec<G1Affine>, Error> {
        self.take(field, count.saturating_mul(ELEMENT))?.points(count)
    }

    pub(crate) fn point(&mut self, field: Field) -> Result<G1Affine, Error> {
        self.points(field, 1)?.pop().ok_or(Error::Truncated)
    }

    /// Hands the next `count` bytes to a reader for one segment.
    pub(crate) fn fork(&mut self, segment: usize, count: usize) -> Result<Self, Error> {
        Ok(Self::new(self.unread.take(count)?, self.oracle.fork(segment)))
    }

    pub(crate) fn unread(&self) -> usize {
        self.unread.0.len()
    }

    pub(crate) fn finish(&self) -> Result<(), Error> {
        self.unread.finish()
    }
}
