//! The opening: a zero-knowledge proof, of logarithmic size, of one linear claim on committed
//! vectors.

use std::collections::BTreeMap;

use ark_bn254::{Fr, G1Affine};
use ark_ff::{AdditiveGroup, Field as _, Zero};

use crate::generators::Family;
use crate::msm::msm;
use crate::multilinear::powers;
use crate::segment::Commitments;
use crate::transcript::{Oracle, Reader};
use crate::{Error, Field};

/// `⟨Σ scalar · committed vector, weights⟩`, over commitments on one family of generators.
#[derive(Clone, Debug)]
pub struct Part {
    /// The generators.
    pub family: Family,
    /// One for each commitment.
    pub scalars: Vec<Fr>,
    /// One for each generator.
    pub weights: Vec<Fr>,
}

/// The parts add up to the value.
#[derive(Clone, Debug)]
pub struct LinearClaim {
    /// The cells, the selectors, the pads, the share, and the uses of any fixed facts.
    pub parts: Vec<Part>,
    /// Their sum.
    pub value: Fr,
}

/// The factors that join the parts into one vector and one claim.
///
/// Of the parts 0 to `k`, part `j`'s vector is scaled by `ξʲ` and its weights by `ξᵏ⁻ʲ`. Whatever a
/// commitment holds on another part's generators then lands on another power of `ξ` than the value
/// does. `ζ` does the same for the value's own generator.
#[derive(Clone, Debug)]
pub struct Scales {
    /// For each part's vector.
    pub vectors: Vec<Fr>,
    /// For each part's weights.
    pub weights: Vec<Fr>,
    /// For the value.
    pub value: Fr,
}

impl Scales {
    /// Draws them, for so many parts.
    pub fn draw(oracle: &mut impl Oracle, parts: usize) -> Self {
        let [xi, zeta] = ["xi", "zeta"].map(|label| oracle.challenge(label));
        let vectors: Vec<Fr> = powers(xi).take(parts).collect();
        let weights: Vec<Fr> = vectors.iter().rev().map(|power| zeta * power).collect();
        Self { value: weights.first().copied().unwrap_or(zeta), vectors, weights }
    }
}

/// A combination of points that must come to zero.
#[derive(Default)]
pub(crate) struct Equation {
    /// The scalars of each family's first generators.
    generators: BTreeMap<Family, Vec<Fr>>,
    points: Vec<(G1Affine, Fr)>,
}

impl LinearClaim {
    /// Reads the opening, and gives the equation that accepts it, times `batch`.
    ///
    /// The claim is `P = ⟨w, G + uU⟩ + rH` for a known `w` and `r`. Each round halves it, with
    /// `G ← G_low + x G_high` and `P ← P + xL + R/x`. On the last base `B`, a Schnorr proof
    /// shows `z₁B + z₂H = A + cP`.
    pub(crate) fn open<O: Oracle>(
        self,
        reader: &mut Reader<'_, O>,
        commitments: Commitments,
        folds: usize,
        batch: Fr,
    ) -> Result<Equation, Error> {
        if !commitments.iter().map(Vec::len).eq(self.parts.iter().map(|part| part.scalars.len())) {
            return Err(Error::Damaged("the number of commitments"));
        }
        let scales = Scales::draw(&mut reader.oracle, self.parts.len());
        let mut folded: Vec<(G1Affine, Fr)> = Vec::new();
        let mut challenges = Vec::new();
        for _ in 0..folds {
            let (left, right) = (reader.point(Field::Fold)?, reader.point(Field::Fold)?);
            let x = Fr::from(reader.oracle.short_challenge("fold"));
            folded.extend([(left, x), (right, x.inverse().ok_or(Error::Opening)?)]);
            challenges.push(x);
        }
        let announcement = reader.point(Field::Announcement)?;
        let c = batch * reader.oracle.challenge("response");
        let z1 = batch * reader.scalar(Field::Response)?;
        let z2 = batch * reader.scalar(Field::Response)?;

        // z₁B, as a scalar for each of the first bases. The first round took the highest bit.
        let shares = challenges.iter().rev().fold(vec![z1], |low, x| {
            let high: Vec<Fr> = low.iter().map(|share| x * share).collect();
            [low, high].concat()
        });
        let mut shares = shares.as_slice();
        let mut equation = Equation::default();
        let mut value = -c * scales.value * self.value;
        let scales = scales.vectors.into_iter().zip(scales.weights);
        for ((part, points), (vector, weight)) in self.parts.iter().zip(commitments).zip(scales) {
            let own = shares.split_off(..part.weights.len()).ok_or(Error::Opening)?;
            value += weight * own.iter().zip(&part.weights).map(|(s, w)| s * w).sum::<Fr>();
            equation.add_generators(part.family, own);
            let scale = -c * vector;
            equation.points.extend(points.into_iter().zip(part.scalars.iter().map(|s| scale * s)));
        }
        equation.add_generators(Family::Value, &[value]);
        equation.add_generators(Family::Blinding, &[z2]);
        equation.points.extend(folded.into_iter().map(|(point, x)| (point, -c * x)));
        equation.points.push((announcement, -batch));
        Ok(equation)
    }
}

impl Equation {
    fn add_generators(&mut self, family: Family, scalars: &[Fr]) {
        let sums = self.generators.entry(family).or_default();
        sums.resize(sums.len().max(scalars.len()), Fr::ZERO);
        sums.iter_mut().zip(scalars).for_each(|(sum, s)| *sum += s);
    }

    pub(crate) fn plus(mut self, other: Self) -> Self {
        other.generators.iter().for_each(|(&family, sums)| self.add_generators(family, sums));
        self.points.extend(other.points);
        self
    }

    pub(crate) fn check(mut self) -> Result<(), Error> {
        for (family, scalars) in self.generators {
            let bases = family.generators(scalars.len());
            if bases.len() != scalars.len() {
                return Err(Error::Opening);
            }
            self.points.extend(bases.into_iter().zip(scalars));
        }
        if msm(&self.points).is_zero() { Ok(()) } else { Err(Error::Opening) }
    }
}
