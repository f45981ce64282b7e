//! The permutation check, as a sum of fractions `count / (γ - fingerprint of the fact)`.

use ark_bn254::Fr;
use ark_ff::{AdditiveGroup, Field, Zero};
use treeproof_circuit::{Affine, Clause, Fact};

use crate::Error;
use crate::multilinear::powers;
use crate::transcript::Oracle;

/// `constant + slope · row + Σ coefficient · cell`, over the field.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Form {
    /// The constant term.
    pub constant: Fr,
    /// The coefficient of the row's position.
    pub slope: Fr,
    /// The coefficient of each column.
    pub coefficients: Vec<Fr>,
}

impl Form {
    pub(crate) fn zero(columns: usize) -> Self {
        Self { constant: Fr::ZERO, slope: Fr::ZERO, coefficients: vec![Fr::ZERO; columns] }
    }

    /// Its value at a position, on some cells. Missing cells count as zero.
    pub fn evaluate(&self, row: Fr, cells: &[Fr]) -> Fr {
        let terms = self.coefficients.iter().zip(cells).chain([(&self.slope, &row)]);
        terms.filter(|(c, _)| !c.is_zero()).fold(self.constant, |sum, (c, cell)| sum + c * cell)
    }

    fn add_affine(&mut self, factor: Fr, affine: &Affine) {
        self.constant += factor * affine.constant;
        self.slope += factor * affine.slope;
        for (column, coefficient) in affine.terms() {
            if let Some(sum) = self.coefficients.get_mut(column) {
                *sum += factor * coefficient;
            }
        }
    }

    pub(crate) fn add(&mut self, factor: Fr, other: &Self) {
        self.constant += factor * other.constant;
        self.slope += factor * other.slope;
        self.coefficients.iter_mut().zip(&other.coefficients).for_each(|(c, d)| *c += factor * d);
    }
}

/// The challenges that all segments share, drawn once every table is committed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Challenges {
    /// A fact's fingerprint is `bus + α t₀ + α² t₁ + α³ t₂ + α⁴ t₃`.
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

    /// What the tables' fractions must add up to, if they provide each of these facts once more
    /// than they look it up.
    pub(crate) fn sum_of(&self, facts: &[Fact<u32>]) -> Result<Fr, Error> {
        let (mut numerator, mut denominator) = (Fr::ZERO, Fr::ONE);
        for fact in facts {
            let operands = fact.tuple.iter().rev().skip_while(|&&t| t == 0);
            let tail = operands.fold(Fr::ZERO, |sum, &t| (sum + Fr::from(t)) * self.alpha);
            let next = self.gamma - Fr::from(fact.bus as u8) - tail;
            (numerator, denominator) = (numerator * next + denominator, denominator * next);
        }
        if denominator.is_zero() { Err(Error::Unbalanced) } else { Ok(numerator / denominator) }
    }
}
