//! Affine forms in the cells of one row.

use std::ops::{Add, Mul, Sub};

use ark_bn254::Fr;

use crate::Id;

/// The most cells that a row has.
pub(crate) const MAX_COLUMNS: usize = 12;

/// `constant + slope · row + Σ coefficient · cell`, where `row` is the row's position.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Affine {
    /// The constant term.
    pub constant: i64,
    /// The coefficient of the row's position in its table.
    pub slope: i64,
    coefficients: [i64; MAX_COLUMNS],
}

impl Affine {
    /// The row's position in its table.
    pub(crate) const ROW: Self = Self { constant: 0, slope: 1, coefficients: [0; MAX_COLUMNS] };

    pub(crate) fn cell(column: usize) -> Self {
        Self { coefficients: std::array::from_fn(|c| i64::from(c == column)), ..Self::default() }
    }

    /// The columns that the form reads, each with its coefficient.
    pub fn terms(&self) -> impl Iterator<Item = (usize, i64)> + use<> {
        self.coefficients.into_iter().enumerate().filter(|&(_, coefficient)| coefficient != 0)
    }

    /// The form's value on the cells of the row at a position.
    pub fn evaluate(&self, row: usize, cells: &[Fr]) -> Fr {
        let fixed = Fr::from(self.constant) + Fr::from(self.slope) * Fr::from(row as u64);
        let terms = self.coefficients.iter().zip(cells).filter(|&(&c, _)| c != 0);
        fixed + terms.map(|(&c, cell)| Fr::from(c) * cell).sum::<Fr>()
    }
}

impl From<u32> for Affine {
    fn from(constant: u32) -> Self {
        Self { constant: constant.into(), ..Self::default() }
    }
}

impl From<Id> for Affine {
    fn from(id: Id) -> Self {
        id.0.into()
    }
}

impl<T: Into<Self>> Add<T> for Affine {
    type Output = Self;

    fn add(mut self, other: T) -> Self {
        let other: Self = other.into();
        self.constant += other.constant;
        self.slope += other.slope;
        self.coefficients.iter_mut().zip(other.coefficients).for_each(|(c, d)| *c += d);
        self
    }
}

impl<T: Into<Self>> Sub<T> for Affine {
    type Output = Self;

    fn sub(self, other: T) -> Self {
        self + other.into() * -1
    }
}

impl Mul<i64> for Affine {
    type Output = Self;

    fn mul(self, factor: i64) -> Self {
        Self {
            constant: self.constant * factor,
            slope: self.slope * factor,
            coefficients: self.coefficients.map(|c| c * factor),
        }
    }
}
