//! A published commitment to a value.

use ark_bn254::G1Affine;
use treeproof_rules::Rules;

use crate::encoding::{Decoder, Encoder, FileKind, point_bytes};
use crate::geometry::Geometry;
use crate::{Error, Version};

/// Blinded Pedersen commitments to the two columns of a value's node table.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Commitment {
    geometry: Geometry,
    points: Vec<G1Affine>,
    rules: Option<Rules>,
}

impl Commitment {
    /// What a commitment can record of its rules, in the order of their numbers.
    pub const RULES: [Option<Rules>; 3] = [None, Some(Rules::Original), Some(Rules::Triage)];

    /// The commitment to a table of `2^log_rows` rows that these points make up.
    pub fn new(log_rows: usize, points: Vec<G1Affine>) -> Result<Self, Error> {
        let geometry = Self::geometry_of(log_rows)?;
        if points.len() != geometry.published_points() {
            return Err(Error::Damaged("the size of a commitment"));
        }
        Ok(Self { geometry, points, rules: None })
    }

    /// The commitment that only proofs under these rules can use. A tree is another function under
    /// each rule set, so without them a commitment to a function would be one to two.
    #[must_use]
    pub fn with_rules(self, rules: Option<Rules>) -> Self {
        Self { rules, ..self }
    }

    /// The rules that it records.
    pub fn rules(&self) -> Option<Rules> {
        self.rules
    }

    /// The version of its file: the first that can spell it, so that it has one file and one id.
    pub fn version(&self) -> Version {
        if self.rules.is_some() { Version::Two } else { Version::One }
    }

    /// Reads a commitment file.
    pub fn from_bytes(bytes: &[u8]) -> Result<Self, Error> {
        let mut decoder = Decoder(bytes);
        let version = decoder.preamble(FileKind::Commitment)?;
        let commitment = Self::decode(&mut decoder, version)?;
        if commitment.version() != version {
            return Err(Error::Damaged("the version of a commitment"));
        }
        decoder.finish().map(|()| commitment)
    }

    /// The commitment file.
    pub fn to_bytes(&self) -> Vec<u8> {
        let mut encoder = Encoder::new(FileKind::Commitment, self.version());
        self.encode(&mut encoder, self.version());
        encoder.0
    }

    /// The BLAKE3 hash of all that it holds: a name for it that people can compare.
    pub fn id(&self) -> [u8; 32] {
        let mut encoder = Encoder::default();
        self.encode(&mut encoder, self.version());
        let purpose = format!("treeproof {} commitment id", self.version().number());
        blake3::derive_key(&purpose, &encoder.0)
    }

    /// The sizes of its table. `2^log_rows` is all that it shows of the value.
    pub fn geometry(&self) -> Geometry {
        self.geometry
    }

    pub(crate) fn points(&self) -> &[G1Affine] {
        &self.points
    }

    pub(crate) fn decode(decoder: &mut Decoder<'_>, version: Version) -> Result<Self, Error> {
        let rules = match version {
            Version::One => None,
            Version::Two => decoder.choice(&Self::RULES, "the rule set of a commitment")?,
        };
        let geometry = Self::geometry_of(decoder.number()? as usize)?;
        let points = decoder.points(geometry.published_points())?;
        Ok(Self { geometry, points, rules })
    }

    pub(crate) fn encode(&self, encoder: &mut Encoder, version: Version) {
        if version == Version::Two {
            encoder.choice(&Self::RULES, &self.rules);
        }
        encoder.number(self.geometry.log_rows);
        encoder.0.extend(self.points.iter().copied().flat_map(point_bytes));
    }

    fn geometry_of(log_rows: usize) -> Result<Geometry, Error> {
        Geometry::of_commitment(log_rows).ok_or(Error::Damaged("the size class of a commitment"))
    }
}
