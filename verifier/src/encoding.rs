//! Bytes to values and back. Each value has one spelling, and any other is refused.

use ark_bn254::{Fr, G1Affine};
use ark_ff::{BigInt, PrimeField};
use ark_serialize::{CanonicalDeserialize, CanonicalSerialize};
use rayon::prelude::*;
use treeproof_rules::Rules;

use crate::{Error, Version};

/// The size of a scalar, and of a point.
pub const ELEMENT: usize = 32;

/// The rule sets, in the order of their numbers.
pub(crate) const RULES: [Rules; 2] = [Rules::Original, Rules::Triage];

/// The three files.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum FileKind {
    /// A proof.
    Proof,
    /// A commitment to a value.
    Commitment,
    /// The value and the blinding behind a commitment.
    Opening,
}

impl FileKind {
    /// The size of the magic number and the version.
    pub const PREAMBLE: usize = 10;

    /// How such a file starts.
    pub const fn magic(self) -> [u8; 8] {
        match self {
            Self::Proof => *b"\x89TREEPRF",
            Self::Commitment => *b"\x89TREECOM",
            Self::Opening => *b"\x89TREEOPN",
        }
    }

    const fn name(self) -> &'static str {
        match self {
            Self::Proof => "proof",
            Self::Commitment => "commitment",
            Self::Opening => "opening",
        }
    }
}

/// A scalar below the modulus, least significant byte first.
pub fn scalar_bytes(scalar: Fr) -> [u8; ELEMENT] {
    let mut bytes = [0; ELEMENT];
    let limbs = scalar.into_bigint().0.into_iter().flat_map(u64::to_le_bytes);
    bytes.iter_mut().zip(limbs).for_each(|(byte, value)| *byte = value);
    bytes
}

/// A point's `x`, with the larger-`y` flag in the top bit and the infinity flag below it.
pub fn point_bytes(point: G1Affine) -> [u8; ELEMENT] {
    let mut bytes = [0; ELEMENT];
    // Writing fails only where there is too little room.
    let _ = point.serialize_compressed(bytes.as_mut_slice());
    bytes
}

/// What is left of some bytes.
#[derive(Clone)]
pub struct Decoder<'a>(pub &'a [u8]);

impl<'a> Decoder<'a> {
    /// The next `count` bytes.
    pub fn take(&mut self, count: usize) -> Result<&'a [u8], Error> {
        self.0.split_off(..count).ok_or(Error::Truncated)
    }

    /// The next `N` bytes.
    pub fn array<const N: usize>(&mut self) -> Result<[u8; N], Error> {
        self.take(N)?.try_into().map_err(|_| Error::Truncated)
    }

    /// Insists that nothing is left.
    pub fn finish(&self) -> Result<(), Error> {
        if self.0.is_empty() { Ok(()) } else { Err(Error::Trailing) }
    }

    /// The magic number of a kind of file, and a known version.
    pub fn preamble(&mut self, kind: FileKind) -> Result<Version, Error> {
        if self.array() != Ok(kind.magic()) {
            return Err(Error::Foreign(kind.name()));
        }
        let number = u16::from_le_bytes(self.array()?);
        Version::of_number(number).ok_or(Error::Version(number))
    }

    /// One of some values, by its position among them.
    pub fn choice<T: Copy>(&mut self, values: &[T], name: &'static str) -> Result<T, Error> {
        values.get(self.number()? as usize).copied().ok_or(Error::Damaged(name))
    }

    /// A number in the fewest groups of seven bits, least significant first.
    pub fn number(&mut self) -> Result<u32, Error> {
        let mut number = 0u64;
        for shift in (0..35).step_by(7) {
            let [byte] = self.array()?;
            number |= u64::from(byte & 0x7f) << shift;
            if byte == 0 && shift > 0 {
                break;
            } else if byte < 0x80 {
                return u32::try_from(number).map_err(|_| Error::Damaged("a number"));
            }
        }
        Err(Error::Damaged("a number"))
    }

    /// A scalar. It is never reduced.
    pub fn scalar(&mut self) -> Result<Fr, Error> {
        let limbs = [self.array()?, self.array()?, self.array()?, self.array()?];
        Fr::from_bigint(BigInt(limbs.map(u64::from_le_bytes))).ok_or(Error::Damaged("a scalar"))
    }

    /// Points of the curve.
    pub fn points(&mut self, count: usize) -> Result<Vec<G1Affine>, Error> {
        let (spellings, _) = self.take(count.saturating_mul(ELEMENT))?.as_chunks::<ELEMENT>();
        let points = spellings.par_iter().with_min_len(32).map(|bytes| {
            let point = G1Affine::deserialize_compressed(bytes.as_slice()).ok();
            // Decoding alone would take any `x` beside the infinity flag.
            point.filter(|&point| point_bytes(point) == *bytes).ok_or(Error::Damaged("a point"))
        });
        points.collect()
    }
}

/// Bytes that a [`Decoder`] can read.
#[derive(Clone, Default)]
pub struct Encoder(pub Vec<u8>);

impl Encoder {
    /// The start of a file.
    pub fn new(kind: FileKind, version: Version) -> Self {
        Self([kind.magic().as_slice(), &version.number().to_le_bytes()].concat())
    }

    /// See [`Decoder::choice`].
    pub fn choice<T: PartialEq>(&mut self, values: &[T], value: &T) {
        self.number(values.iter().take_while(|&other| other != value).count());
    }

    /// See [`Decoder::number`].
    pub fn number(&mut self, mut number: usize) {
        loop {
            let [low, ..] = number.to_le_bytes();
            number >>= 7;
            self.0.push(low & 0x7f | u8::from(number > 0) << 7);
            if number == 0 {
                return;
            }
        }
    }
}
