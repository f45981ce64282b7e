//! Messages that the verifier computes with, but never sees.
//!
//! The prover commits to random pads before any challenge, and sends each message plus the next
//! pad. So the verifier knows every message, and every linear combination of messages, as an
//! affine form in the pads. It collects its checks as such forms, and the opening settles them.

use std::ops::{Add, Mul, RangeFrom, Sub};

use ark_bn254::Fr;
use ark_ff::{AdditiveGroup, Field as _};

use crate::geometry::Geometry;
use crate::transcript::{Oracle, Reader};
use crate::{Error, Field};

/// `constant + Σ coefficient · pad`
#[derive(Clone, Debug, Default)]
pub(crate) struct Hidden {
    constant: Fr,
    terms: Vec<(usize, Fr)>,
}

impl Hidden {
    fn next_pad(pads: &mut RangeFrom<usize>) -> Self {
        Self { constant: Fr::ZERO, terms: pads.take(1).map(|pad| (pad, Fr::ONE)).collect() }
    }
}

impl From<Fr> for Hidden {
    fn from(constant: Fr) -> Self {
        Self { constant, terms: Vec::new() }
    }
}

impl Add<&Self> for Hidden {
    type Output = Self;

    fn add(mut self, other: &Self) -> Self {
        self.constant += other.constant;
        self.terms.extend(&other.terms);
        self
    }
}

impl Sub<&Self> for Hidden {
    type Output = Self;

    fn sub(self, other: &Self) -> Self {
        self + &(other * -Fr::ONE)
    }
}

impl Mul<Fr> for &Hidden {
    type Output = Hidden;

    fn mul(self, factor: Fr) -> Hidden {
        let terms = self.terms.iter().map(|&(pad, coefficient)| (pad, coefficient * factor));
        Hidden { constant: self.constant * factor, terms: terms.collect() }
    }
}

/// Two hidden values and their product.
pub(crate) struct Product {
    pub left: Hidden,
    pub right: Hidden,
    pub value: Hidden,
}

/// Reads padded messages, and keeps the checks that are made on them.
pub(crate) struct Channel<'r, 'a, O> {
    pub reader: &'r mut Reader<'a, O>,
    rho: Fr,
    /// The pads not yet used: five for each product, and after all those, one for each message.
    product_pads: RangeFrom<usize>,
    message_pads: RangeFrom<usize>,
    zeros: Vec<Hidden>,
}

impl<'r, 'a, O: Oracle> Channel<'r, 'a, O> {
    pub fn new(reader: &'r mut Reader<'a, O>, geometry: &Geometry, rho: Fr) -> Self {
        let message_pads = 5 * geometry.products()..;
        Self { reader, rho, product_pads: 0.., message_pads, zeros: Vec::new() }
    }

    pub fn challenge(&mut self, label: &'static str) -> Fr {
        self.reader.oracle.challenge(label)
    }

    /// A message: what was sent, less its pad.
    pub fn receive(&mut self, field: Field) -> Result<Hidden, Error> {
        Ok(Hidden::from(self.reader.scalar(field)?) - &Hidden::next_pad(&mut self.message_pads))
    }

    /// Two messages and their product.
    ///
    /// `(x̂ - a)(ŷ - b) = x̂ŷ - x̂b - ŷa + c` is affine in the pads, given a pad `c = ab`. To show
    /// that it is, the prover has committed to a spare `a'` and `c' = a'b` too, and reveals
    /// `σ = ρa + a'`. Then `σb = ρc + c'` is linear, and holds for one `ρ` at most if `c ≠ ab`.
    pub fn product(&mut self) -> Result<Product, Error> {
        let [a, b, c, spare_a, spare_c] =
            [(); 5].map(|()| Hidden::next_pad(&mut self.product_pads));
        let x = self.reader.scalar(Field::Factor)?;
        let y = self.reader.scalar(Field::Factor)?;
        let sigma = self.reader.scalar(Field::Sacrifice)?;
        self.require_equal(sigma.into(), &(&a * self.rho + &spare_a));
        self.require_equal(&b * sigma, &(&c * self.rho + &spare_c));
        Ok(Product {
            value: Hidden::from(x * y) - &(&b * x) - &(&a * y) + &c,
            left: Hidden::from(x) - &a,
            right: Hidden::from(y) - &b,
        })
    }

    pub fn require_equal(&mut self, left: Hidden, right: &Hidden) {
        self.zeros.push(left - right);
    }

    /// Folds `base` and the checks, which get the given weights, into one form: its constant, and
    /// the coefficient of each pad.
    pub fn combine(self, base: Hidden, weights: impl Iterator<Item = Fr>) -> (Fr, Vec<Fr>) {
        let sum = self.zeros.iter().zip(weights).fold(base, |sum, (zero, w)| sum + &(zero * w));
        let mut coefficients = vec![Fr::ZERO; self.message_pads.start];
        for (pad, term) in sum.terms {
            if let Some(coefficient) = coefficients.get_mut(pad) {
                *coefficient += term;
            }
        }
        (sum.constant, coefficients)
    }
}
