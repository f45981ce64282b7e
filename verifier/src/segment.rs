//! One segment's argument: from the sum of its fractions down to a linear claim on what it
//! committed to.

use std::sync::Arc;

use ark_bn254::{Fr, G1Affine};
use ark_ff::{AdditiveGroup, Field as _};
use treeproof_circuit::Circuit;

use crate::generators::Family;
use crate::hidden::{Channel, Hidden};
use crate::inner_product::{LinearClaim, Part};
use crate::logup::{Challenges, Form};
use crate::multilinear::{eq_table, index_at, powers};
use crate::shape::Geometry;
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
    /// The commitments to its fixed columns, from the statement.
    pub fixed: Vec<G1Affine>,
}

/// What a segment commits to before any challenge.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Commitments {
    /// The stretches of each column that is not fixed, column by column.
    pub cells: Vec<G1Affine>,
    /// The selector of each clause.
    pub selectors: Vec<G1Affine>,
    /// The pads.
    pub pads: G1Affine,
    /// The share of zero that masks its sum.
    pub share: G1Affine,
}

/// A layer's numerators and denominators, evaluated at a point.
struct LayerClaim {
    point: Vec<Fr>,
    numerator: Hidden,
    denominator: Hidden,
}

impl Segment {
    /// Reads the segment's messages up to its opening. Gives its masked sum, which is right if the
    /// linear claim holds.
    pub fn reduce<O: Oracle>(
        &self,
        reader: &mut Reader<'_, O>,
        commitments: &Commitments,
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
        let share = Hidden::from(masked_sum) - &root.left;
        Ok((masked_sum, self.check_leaves(channel, layer, share, commitments, challenges)?))
    }

    /// Ties the leaves of the tree of fractions to the cells, and constrains the selectors:
    ///
    /// `numerator + λ (denominator - 1) = Σ eq(blocks, b) · sel(b, k) · term(b, k)`, where
    /// `term(b, k) = leavesₖ(block b's cells at rows) + ηᵏ⁺¹ (Σⱼ θʲ sel(b, j) - θᵏ)`.
    ///
    /// The part in `η` and `θ` vanishes just if `sel(b, k) sel(b, j)` is `sel(b, k)` for `j = k`
    /// and zero otherwise: each block follows one clause or none.
    fn check_leaves<O: Oracle>(
        &self,
        mut channel: Channel<'_, '_, O>,
        leaves: LayerClaim,
        share: Hidden,
        commitments: &Commitments,
        challenges: &Challenges,
    ) -> Result<LinearClaim, Error> {
        let g = self.geometry;
        let (rows, rest) = split(&leaves.point, g.log_block)?;
        let (slots, blocks) = split(rest, g.log_slots)?;
        let [lambda, eta, theta] = ["lambda", "eta", "theta"].map(|label| channel.challenge(label));

        let (point, scale) = self.selector_sumcheck(blocks);
        let total = leaves.numerator + &(&(leaves.denominator - &Fr::ONE.into()) * lambda);
        let (point, last) = sumcheck(&mut channel, &point, &total * scale)?;
        let product = channel.product()?;
        channel.require_equal(last, &product.value);
        let (selector, term) = (product.left, product.right);

        // At that point, term = form(cells) + mix · Σⱼ θʲ sel(block, j).
        let (clause, block) = split(&point, g.log_clauses)?;
        let (clause_weights, slot_weights) = (eq_table(clause), eq_table(slots));
        let (mut form, mut mix) = (Form::zero(g.columns), Fr::ZERO);
        let mixers = powers(eta).skip(1).zip(powers(theta));
        for ((clause, &w), (eta, theta)) in
            self.circuit.clauses.iter().zip(&clause_weights).zip(mixers)
        {
            form.add(w, &challenges.leaves(clause, g.columns, &slot_weights, lambda));
            form.constant -= w * eta * theta;
            mix += w * eta;
        }
        let row = [rows, block].concat();
        let known = form.constant + form.slope * (Fr::from(self.first_row as u64) + index_at(&row));

        // One equation for all: the term, κ times the selector, κ² times the share, and the checks.
        let kappa = channel.challenge("kappa");
        let opened = term - &known.into() + &(&selector * kappa) + &(&share * kappa.square());
        let (value, pad_coefficients) = channel.combine(opened, powers(kappa).skip(3));

        let (within, stretch) = split(&row, g.log_width)?;
        let stretch = eq_table(stretch);
        let cells = form.coefficients.iter().flat_map(|c| stretch.iter().map(move |w| c * w));
        let selectors = powers(theta).zip(&clause_weights).map(|(t, w)| mix * t + kappa * w);
        let parts = [
            Part::new(
                Family::Cells,
                [&self.fixed[..], &commitments.cells].concat(),
                cells.collect(),
                eq_table(within),
            )?,
            Part::new(
                Family::Selectors,
                commitments.selectors.clone(),
                selectors.take(g.clauses).collect(),
                eq_table(block),
            )?,
            Part::new(Family::Pads, vec![commitments.pads], vec![-Fr::ONE], pad_coefficients)?,
            Part::new(Family::Share, vec![commitments.share], vec![kappa.square()], vec![Fr::ONE])?,
        ];
        Ok(LinearClaim { parts, value })
    }

    /// The point of the last sumcheck, and the factor on its sum. It runs over clauses and then
    /// blocks, and `eq(½, k)` is `½` for either bit, so the clauses are summed with equal weights.
    pub fn selector_sumcheck(&self, blocks: &[Fr]) -> (Vec<Fr>, Fr) {
        let halves = vec![Fr::ONE / Fr::from(2u8); self.geometry.log_clauses];
        ([&halves, blocks].concat(), halves.iter().product())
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

/// Reduces `claim = Σ eq(point, x) f(x)`, for `f` of degree 2 in each variable, to the value of
/// `f` at a random point.
///
/// Each round leaves out its factor of `eq`. What remains is `h = c₀ + c₁X + c₂X²`, with
/// `claim = (1 - z) h(0) + z h(1) = c₀ + z (c₁ + c₂)`. That gives `c₀`, so it is not sent.
fn sumcheck<O: Oracle>(
    channel: &mut Channel<'_, '_, O>,
    point: &[Fr],
    mut claim: Hidden,
) -> Result<(Vec<Fr>, Hidden), Error> {
    let mut random = Vec::new();
    for z in point {
        let (c1, c2) = (channel.receive(Field::Round)?, channel.receive(Field::Round)?);
        let r = channel.challenge("round");
        claim = claim + &(&c1 * (r - z)) + &(&c2 * (r.square() - z));
        random.push(r);
    }
    Ok((random, claim))
}

fn split(point: &[Fr], at: usize) -> Result<(&[Fr], &[Fr]), Error> {
    point.split_at_checked(at).ok_or(Error::Damaged("the size class"))
}
