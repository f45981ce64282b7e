//! The opening: a zero-knowledge proof, of logarithmic size, of one linear claim on committed
//! vectors.

use ark_bn254::{Fr, G1Affine};
use ark_ff::{AdditiveGroup, Field as _, Zero};

use crate::generators::{Family, generators};
use crate::msm::msm;
use crate::transcript::{Oracle, Reader};
use crate::{Error, Field};

/// `⟨Σ scalar · committed vector, weights⟩`, over commitments on one family of generators.
#[derive(Clone, Debug)]
pub struct Part {
    /// The generators.
    pub family: Family,
    /// The commitments.
    pub commitments: Vec<G1Affine>,
    /// One for each commitment.
    pub scalars: Vec<Fr>,
    /// One for each generator.
    pub weights: Vec<Fr>,
}

impl Part {
    pub(crate) fn new(
        family: Family,
        commitments: Vec<G1Affine>,
        scalars: Vec<Fr>,
        weights: Vec<Fr>,
    ) -> Result<Self, Error> {
        if commitments.len() != scalars.len() {
            return Err(Error::Damaged("the number of commitments"));
        }
        Ok(Self { family, commitments, scalars, weights })
    }
}

/// The parts add up to the value.
#[derive(Clone, Debug)]
pub struct LinearClaim {
    /// The cells, the selectors, the pads and the share.
    pub parts: [Part; 4],
    /// Their sum.
    pub value: Fr,
}

/// The factors that join the parts into one vector and one claim.
///
/// Part `j`'s vector is scaled by `ξʲ` and its weights by `ξ³⁻ʲ`. Whatever a commitment holds on
/// another part's generators then lands on another power of `ξ` than the value does. `ζ` does the
/// same for the value's own generator.
#[derive(Clone, Copy, Debug)]
pub struct Scales {
    /// For each part's vector.
    pub vectors: [Fr; 4],
    /// For each part's weights.
    pub weights: [Fr; 4],
    /// For the value.
    pub value: Fr,
}

impl Scales {
    /// Draws them.
    pub fn draw(oracle: &mut impl Oracle) -> Self {
        let [xi, zeta] = ["xi", "zeta"].map(|label| oracle.challenge(label));
        let vectors = [0, 1, 2, 3].map(|j| xi.pow([j]));
        let weights = [3, 2, 1, 0].map(|j| zeta * xi.pow([j]));
        Self { vectors, weights, value: zeta * xi.pow([3]) }
    }
}

/// A combination of points that must come to zero.
#[derive(Default)]
pub(crate) struct Equation {
    /// The scalar of each generator, by its position.
    generators: Vec<Fr>,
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
        folds: usize,
        batch: Fr,
    ) -> Result<Equation, Error> {
        let scales = Scales::draw(&mut reader.oracle);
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
        for (part, (vector, weight)) in
            self.parts.into_iter().zip(scales.vectors.into_iter().zip(scales.weights))
        {
            let own = shares.split_off(..part.weights.len()).ok_or(Error::Opening)?;
            value += weight * own.iter().zip(&part.weights).map(|(s, w)| s * w).sum::<Fr>();
            equation.add_generators(part.family.first(0).start, own);
            let scale = -c * vector;
            equation
                .points
                .extend(part.commitments.into_iter().zip(part.scalars.iter().map(|s| scale * s)));
        }
        equation.add_generators(Family::Value.first(0).start, &[value]);
        equation.add_generators(Family::Blinding.first(0).start, &[z2]);
        equation.points.extend(folded.into_iter().map(|(point, x)| (point, -c * x)));
        equation.points.push((announcement, -batch));
        Ok(equation)
    }
}

impl Equation {
    fn add_generators(&mut self, start: usize, scalars: &[Fr]) {
        self.generators.resize(self.generators.len().max(start + scalars.len()), Fr::ZERO);
        self.generators.iter_mut().skip(start).zip(scalars).for_each(|(sum, s)| *sum += s);
    }

    pub(crate) fn plus(mut self, other: Self) -> Self {
        self.add_generators(0, &other.generators);
        self.points.extend(other.points);
        self
    }

    pub(crate) fn check(mut self) -> Result<(), Error> {
        let bases = generators(0..self.generators.len());
        if bases.len() != self.generators.len() {
            return Err(Error::Opening);
        }
        self.points.extend(bases.into_iter().zip(self.generators));
        if msm(&self.points).is_zero() { Ok(()) } else { Err(Error::Opening) }
    }
}
