//! Affine forms and multilinear tables, as dense vectors.

use std::ops::{Add, Mul, Sub};

use ark_bn254::Fr;
use ark_ff::{AdditiveGroup, Field};

/// A constant, then the coefficient of each variable.
#[derive(Clone, Default)]
pub struct Linear(pub Vec<Fr>);

impl Linear {
    pub fn variable(index: usize) -> Self {
        Self((0..index + 2).map(|place| Fr::from(place == index + 1)).collect())
    }

    pub fn at(&self, variables: &[Fr]) -> Fr {
        self.0.split_first().map_or(Fr::ZERO, |(constant, rest)| dot(rest, variables) + constant)
    }

    pub fn coefficient(&self, index: usize) -> Fr {
        self.0.get(index + 1).copied().unwrap_or_default()
    }
}

impl From<Fr> for Linear {
    fn from(constant: Fr) -> Self {
        Self(vec![constant])
    }
}

impl<T: Into<Self>> Add<T> for Linear {
    type Output = Self;

    fn add(mut self, other: T) -> Self {
        let other = other.into().0;
        self.0.resize(self.0.len().max(other.len()), Fr::ZERO);
        self.0.iter_mut().zip(other).for_each(|(sum, term)| *sum += term);
        self
    }
}

impl<T: Into<Self>> Sub<T> for Linear {
    type Output = Self;

    fn sub(self, other: T) -> Self {
        self.add(Self(other.into().0.into_iter().map(|term| -term).collect()))
    }
}

impl Mul<Fr> for &Linear {
    type Output = Linear;

    fn mul(self, factor: Fr) -> Linear {
        Linear(self.0.iter().map(|term| factor * term).collect())
    }
}

/// The shorter vector counts as ending in zeros.
pub fn dot(left: &[Fr], right: &[Fr]) -> Fr {
    left.iter().zip(right).map(|(l, r)| *l * r).sum()
}

/// `eq(point, i)` for each index `i`, whose lowest bit belongs to the first coordinate.
pub fn eq(point: &[Fr]) -> Vec<Fr> {
    let Some((first, rest)) = point.split_first() else { return vec![Fr::ONE] };
    eq(rest).into_iter().flat_map(|weight| [weight - weight * first, weight * first]).collect()
}

/// A table with its first variable set to `r`.
pub fn bind(table: &[Fr], r: Fr) -> Vec<Fr> {
    table.chunks(2).map(|pair| pair[0] + r * (pair[1] - pair[0])).collect()
}

pub fn power(base: Fr, exponent: usize) -> Fr {
    base.pow([exponent as u64])
}
