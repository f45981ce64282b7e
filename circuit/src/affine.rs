//! Affine forms in the cells of one row.

use std::iter::Sum;
use std::ops::{Add, Mul, Neg, Shl, Sub};

use ark_bn254::Fr;
use ark_ff::{AdditiveGroup, Field, Zero};
use num_bigint::{BigInt, BigUint};

use crate::{Circuit, Id};

/// `constant + slope · row + Σ coefficient · cell`, where `row` is the row's position.
///
/// Its numbers are in the field. Each stands for its [`integer`].
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Affine {
    /// The constant term.
    pub constant: Fr,
    /// The coefficient of the row's position in its table.
    pub slope: Fr,
    coefficients: [Fr; Circuit::MAX_COLUMNS],
}

/// The integer of least size that a field element stands for.
pub fn integer(element: Fr) -> BigInt {
    let [up, down] = [element, -element].map(BigUint::from);
    if up <= down { up.into() } else { -BigInt::from(down) }
}

impl Affine {
    /// The row's position in its table.
    pub const ROW: Self = Self { slope: Fr::ONE, ..Self::of(Fr::ZERO) };

    /// A constant.
    pub const fn of(constant: Fr) -> Self {
        Self { constant, slope: Fr::ZERO, coefficients: [Fr::ZERO; Circuit::MAX_COLUMNS] }
    }

    /// The constant `2^exponent`.
    pub fn power_of_two(exponent: u32) -> Self {
        Self::from(1) << exponent
    }

    pub(crate) fn cell(column: usize) -> Self {
        let mut form = Self::default();
        form.coefficients[column] = Fr::ONE;
        form
    }

    /// The columns that the form reads, each with its coefficient.
    pub fn terms(&self) -> impl Iterator<Item = (usize, Fr)> {
        self.coefficients.iter().copied().enumerate().filter(|(_, c)| !c.is_zero())
    }

    /// The form's value on the cells of the row at a position.
    pub fn evaluate(&self, row: usize, cells: &[Fr]) -> Fr {
        let terms = self.coefficients.iter().zip(cells).filter(|(c, _)| !c.is_zero());
        let sum = terms.fold(self.constant, |sum, (c, cell)| sum + c * cell);
        if self.slope.is_zero() { sum } else { sum + self.slope * Fr::from(row as u64) }
    }

    fn map(mut self, f: impl Fn(Fr) -> Fr) -> Self {
        let numbers = self.coefficients.iter_mut().chain([&mut self.constant, &mut self.slope]);
        numbers.filter(|number| !number.is_zero()).for_each(|number| *number = f(*number));
        self
    }
}

impl From<u32> for Affine {
    fn from(constant: u32) -> Self {
        Self::of(constant.into())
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

impl Sum for Affine {
    fn sum<I: Iterator<Item = Self>>(forms: I) -> Self {
        forms.fold(Self::default(), Add::add)
    }
}

impl Neg for Affine {
    type Output = Self;

    fn neg(self) -> Self {
        self.map(Fr::neg)
    }
}

impl<T: Into<Self>> Sub<T> for Affine {
    type Output = Self;

    fn sub(self, other: T) -> Self {
        self + -other.into()
    }
}

impl Mul<i64> for Affine {
    type Output = Self;

    fn mul(self, factor: i64) -> Self {
        self.map(|number| number * Fr::from(factor))
    }
}

/// The form times `2^bits`.
impl Shl<u32> for Affine {
    type Output = Self;

    fn shl(self, bits: u32) -> Self {
        let factor = Fr::from(2u8).pow([u64::from(bits)]);
        self.map(|number| number * factor)
    }
}
