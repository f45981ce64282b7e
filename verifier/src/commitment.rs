//! A published commitment to a value.

use ark_bn254::G1Affine;

use crate::Error;
use crate::encoding::{Decoder, Encoder, FileKind, point_bytes};
use crate::shape::Geometry;

/// Blinded Pedersen commitments to the two columns of a value's node table.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Commitment {
    geometry: Geometry,
    points: Vec<G1Affine>,
}

impl Commitment {
    /// The commitment to a table of `2^log_rows` rows that these points make up.
    pub fn new(log_rows: usize, points: Vec<G1Affine>) -> Result<Self, Error> {
        let geometry = Self::geometry_of(log_rows)?;
        if points.len() != geometry.fixed_columns * geometry.stretches() {
            return Err(Error::Damaged("the size of a commitment"));
        }
        Ok(Self { geometry, points })
    }

    /// Reads a commitment file.
    pub fn from_bytes(bytes: &[u8]) -> Result<Self, Error> {
        let mut decoder = Decoder(bytes);
        decoder.preamble(FileKind::Commitment)?;
        let commitment = Self::decode(&mut decoder)?;
        decoder.finish().map(|()| commitment)
    }

    /// The commitment file.
    pub fn to_bytes(&self) -> Vec<u8> {
        let mut encoder = Encoder::new(FileKind::Commitment);
        self.encode(&mut encoder);
        encoder.0
    }

    /// The BLAKE3 hash of its size class and points: a name for it that people can compare.
    pub fn id(&self) -> [u8; 32] {
        let mut encoder = Encoder::default();
        self.encode(&mut encoder);
        blake3::derive_key("treeproof 1 commitment id", &encoder.0)
    }

    /// The sizes of its table. `2^log_rows` is all that it shows of the value.
    pub fn geometry(&self) -> Geometry {
        self.geometry
    }

    pub(crate) fn points(&self) -> &[G1Affine] {
        &self.points
    }

    pub(crate) fn decode(decoder: &mut Decoder<'_>) -> Result<Self, Error> {
        let geometry = Self::geometry_of(decoder.number()? as usize)?;
        let points = decoder.points(geometry.fixed_columns * geometry.stretches())?;
        Ok(Self { geometry, points })
    }

    pub(crate) fn encode(&self, encoder: &mut Encoder) {
        encoder.number(self.geometry.log_rows);
        encoder.0.extend(self.points.iter().copied().flat_map(point_bytes));
    }

    fn geometry_of(log_rows: usize) -> Result<Geometry, Error> {
        Geometry::of_commitment(log_rows).ok_or(Error::Damaged("the size class of a commitment"))
    }
}
