//! One segment's argument: from the sum of its fractions down to a linear claim on what it
//! committed to.

use std::sync::Arc;

use ark_bn254::{Fr, G1Affine};
use ark_ff::Field as _;
use treeproof_circuit::Circuit;

use crate::form::Form;
use crate::geometry::Geometry;
use crate::hidden::{Channel, Hidden};
use crate::inner_product::LinearClaim;
use crate::logup::Challenges;
use crate::multilinear::eq_table;
use crate::sumcheck::{split, sumcheck};
use crate::transcript::{Oracle, Reader};
use crate::{Error, Field};

/// The public side of a segment: consecutive rows of one table.
#[derive(Clone, Debug)]
pub struct Segment {
    /// The clauses that its blocks may follow.
    pub circuit: Arc<Circuit>,
    /// Its sizes.
    pub geometry: Geometry,
    /// The position of its first row in the table.
    pub first_row: usize,
    /// The commitments to its first columns, if the statement holds them.
    pub published: Vec<G1Affine>,
}

/// What a segment commits to before any challenge, for each part of its linear claim: the stretches
/// of each column, the selector of each clause, the pads, the share of zero that masks its sum, and
/// the uses of its fixed facts if it has any.
pub type Commitments = Vec<Vec<G1Affine>>;

/// A layer's numerators and denominators, evaluated at a point.
struct LayerClaim {
    point: Vec<Fr>,
    numerator: Hidden,
    denominator: Hidden,
}

/// `value = Σ eq(blocks, b) · sel(b, k) · formₖ(block b's cells at rows)`
pub(crate) struct CellClaim {
    pub rows: Vec<Fr>,
    pub blocks: Vec<Fr>,
    pub forms: Vec<Form>,
    pub value: Hidden,
}

impl Segment {
    /// Reads the segment's messages up to its opening. Gives its masked sum, which is right if the
    /// linear claim holds.
    pub fn reduce<O: Oracle>(
        &self,
        reader: &mut Reader<'_, O>,
        challenges: &Challenges,
    ) -> Result<(Fr, LinearClaim), Error> {
        let masked_sum = reader.scalar(Field::Sum)?;
        let mut channel = Channel::new(reader, &self.geometry, challenges.rho);
        // At the root, sum · denominator = numerator.
        let root = channel.product()?;
        let mut layer =
            LayerClaim { point: Vec::new(), numerator: root.value, denominator: root.right };
        for _ in 0..self.geometry.layers() {
            layer = descend(&mut channel, layer)?;
        }

        let (rows, rest) = split(&layer.point, self.geometry.log_block)?;
        let (slots, blocks) = split(rest, self.geometry.log_slots)?;
        let lambda = channel.challenge("lambda");
        let mut cells = CellClaim {
            rows: rows.to_vec(),
            blocks: blocks.to_vec(),
            forms: self.leaves(challenges, slots, lambda),
            value: layer.numerator + &(&(layer.denominator - &Fr::ONE.into()) * lambda),
        };
        if let Some(log_products) = self.geometry.log_products {
            cells = self.check_gates(&mut channel, cells, log_products)?;
        }
        let rest = Hidden::from(masked_sum) - &root.left;
        let (rest, fixed) = self.check_fixed(&mut channel, rest, challenges)?;
        Ok((masked_sum, self.check_constraints(channel, cells, rest, fixed)?))
    }

    /// For each clause, `numerator + λ (denominator - 1)` of a row's leaves at a point in its slots.
    pub fn leaves(&self, challenges: &Challenges, slots: &[Fr], lambda: Fr) -> Vec<Form> {
        let (slots, clauses) = (eq_table(slots), self.circuit.clauses.iter());
        clauses.map(|c| challenges.leaves(c, self.geometry.columns, &slots, lambda)).collect()
    }
}

/// From a layer to the one below it, whose entries `p₀/q₀` and `p₁/q₁` it adds in pairs:
/// `numerator + λ denominator = (p₀ + λq₀) q₁ + p₁ q₀`.
fn descend<O: Oracle>(
    channel: &mut Channel<'_, '_, O>,
    layer: LayerClaim,
) -> Result<LayerClaim, Error> {
    let lambda = channel.challenge("lambda");
    let total = layer.numerator + &(&layer.denominator * lambda);
    let (point, last) = sumcheck(channel, &layer.point, total)?;
    let (first, second) = (channel.product()?, channel.product()?);
    channel.require_equal(last, &(first.value + &second.value));

    let (q1, p1, q0) = (first.right, second.left, second.right);
    let p0 = first.left - &(&q0 * lambda);
    let mu = channel.challenge("mu");
    let between = |low: Hidden, high: Hidden| &low * (Fr::ONE - mu) + &(&high * mu);
    let point = [mu].into_iter().chain(point).collect();
    Ok(LayerClaim { point, numerator: between(p0, p1), denominator: between(q0, q1) })
}
