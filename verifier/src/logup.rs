//! The permutation check, as a sum of fractions `count / (γ - fingerprint of the fact)`.

use ark_bn254::Fr;
use ark_ff::{AdditiveGroup, Field, Zero, batch_inversion};
use treeproof_circuit::{Affine, Clause, Fact};

use crate::Error;
use crate::form::Form;
use crate::multilinear::powers;
use crate::transcript::Oracle;

/// The challenges that all segments share, drawn once every table is committed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Challenges {
    /// A fact's fingerprint is `bus + α t₀ + α² t₁ + α³ t₂ + ...`.
    pub alpha: Fr,
    /// The fractions have their poles where this equals a fingerprint.
    pub gamma: Fr,
    /// Checks the committed products of pads.
    pub rho: Fr,
}

impl Challenges {
    /// Draws them.
    pub fn draw(oracle: &mut impl Oracle) -> Self {
        let [alpha, gamma, rho] = ["alpha", "gamma", "rho"].map(|label| oracle.challenge(label));
        Self { alpha, gamma, rho }
    }

    /// `γ - fingerprint`, for a fact in terms of a row's cells.
    pub fn denominator(&self, fact: &Fact<Affine>, columns: usize) -> Form {
        let mut form = Form::zero(columns);
        form.constant = self.gamma - Fr::from(fact.bus as u8);
        for (operand, power) in fact.tuple.iter().zip(powers(self.alpha).skip(1)) {
            form.add_affine(-power, operand);
        }
        form
    }

    /// `Σ weight · (numerator + λ (denominator - 1))` over the slots of a clause. An empty slot
    /// holds `0 / 1`, and so adds nothing.
    pub fn leaves(&self, clause: &Clause, columns: usize, slots: &[Fr], lambda: Fr) -> Form {
        let mut form = Form::zero(columns);
        for (interaction, &weight) in clause.interactions.iter().zip(slots) {
            form.add_affine(weight, &interaction.count());
            form.add(weight * lambda, &self.denominator(&interaction.fact, columns));
            form.constant -= weight * lambda;
        }
        form
    }

    /// `γ - fingerprint`, for a fact that is known.
    fn of_known<T: Copy + Default + PartialEq + Into<Fr>>(&self, fact: &Fact<T>) -> Fr {
        let operands = fact.tuple.iter().rev().skip_while(|&&t| t == T::default());
        let tail = operands.fold(Fr::ZERO, |sum, &t| (sum + t.into()) * self.alpha);
        self.gamma - Fr::from(fact.bus as u8) - tail
    }

    /// What one use of each of these facts adds to the sum.
    pub fn fractions(&self, facts: &[Fact<u128>]) -> Result<Vec<Fr>, Error> {
        let mut fractions: Vec<Fr> = facts.iter().map(|fact| self.of_known(fact)).collect();
        if fractions.iter().any(Fr::is_zero) {
            return Err(Error::Unbalanced);
        }
        batch_inversion(&mut fractions);
        Ok(fractions)
    }

    /// What the tables' fractions must add up to, if they provide each of these facts once more
    /// than they look it up.
    pub(crate) fn sum_of(&self, facts: impl Iterator<Item = Fact<u128>>) -> Result<Fr, Error> {
        let (mut numerator, mut denominator) = (Fr::ZERO, Fr::ONE);
        for next in facts.map(|fact| self.of_known(&fact)) {
            (numerator, denominator) = (numerator * next + denominator, denominator * next);
        }
        if denominator.is_zero() { Err(Error::Unbalanced) } else { Ok(numerator / denominator) }
    }
}
