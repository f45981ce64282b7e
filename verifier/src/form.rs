//! Affine forms in a row's cells, with the challenges in their coefficients.

use ark_bn254::Fr;
use ark_ff::{AdditiveGroup, Zero};
use treeproof_circuit::Affine;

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
    /// `factor · affine`
    pub(crate) fn scaled(factor: Fr, affine: &Affine, columns: usize) -> Self {
        let mut form = Self::zero(columns);
        form.add_affine(factor, affine);
        form
    }

    pub(crate) fn zero(columns: usize) -> Self {
        Self { constant: Fr::ZERO, slope: Fr::ZERO, coefficients: vec![Fr::ZERO; columns] }
    }

    /// Its value at a position, on some cells. Missing cells count as zero.
    pub fn evaluate(&self, row: Fr, cells: &[Fr]) -> Fr {
        let terms = self.coefficients.iter().zip(cells).chain([(&self.slope, &row)]);
        terms.filter(|(c, _)| !c.is_zero()).fold(self.constant, |sum, (c, cell)| sum + c * cell)
    }

    pub(crate) fn add_affine(&mut self, factor: Fr, affine: &Affine) {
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
