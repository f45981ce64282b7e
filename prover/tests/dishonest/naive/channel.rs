//! Hidden messages: pads, products and sumchecks, as the verifier sees them.

use ark_bn254::Fr;
use ark_ff::{Field as _, Zero};
use treeproof_verifier::Field;

use super::curve::Dice;
use super::linear::{Linear, bind, eq};
use super::segment::Sizes;
use super::transcript::Transcript;
use super::{Cheats, Check};

/// The pads of a segment. Wrong products are 1 too high and 1 too low, in the two products of the
/// first layer, so that the errors cancel in that layer's check.
pub fn pads(sizes: Sizes, cheats: &Cheats, dice: &mut Dice) -> Vec<Fr> {
    let mut pads = Vec::new();
    for _ in 0..sizes.products() {
        let [a, b, spare] = [(); 3].map(|()| dice.scalar());
        pads.extend([a, b, a * b, spare, spare * b]);
    }
    pads.extend((0..sizes.messages()).map(|_| dice.scalar()));
    if cheats.wrong_products.is_some() {
        for (product, error) in [(1, Fr::ONE), (2, -Fr::ONE)] {
            pads[5 * product + 2] += error;
            pads[5 * product + 4] -= error * cheats.guessed_rho;
        }
    }
    pads
}

/// Sends messages, and keeps the verifier's checks as forms in the pads.
pub struct Channel<'a> {
    pub transcript: &'a mut Transcript,
    pub checks: Vec<(Check, Linear)>,
    pads: &'a [Fr],
    rho: Fr,
    next_product: usize,
    next_message: usize,
    /// Whether to choose `σ` for the second check of a product, and not for the first.
    fits_sigma: bool,
}

impl<'a> Channel<'a> {
    pub fn new(
        transcript: &'a mut Transcript,
        sizes: Sizes,
        pads: &'a [Fr],
        rho: Fr,
        cheats: &Cheats,
    ) -> Self {
        let (next_message, checks) = (5 * sizes.products(), Vec::new());
        let fits_sigma = cheats.wrong_products == Some(Check::Sigma);
        Self { transcript, checks, pads, rho, next_product: 0, next_message, fits_sigma }
    }

    pub fn value(&self, form: &Linear) -> Fr {
        form.at(self.pads)
    }

    /// The checks that do not hold.
    pub fn broken(&self) -> Vec<Check> {
        let broken = self.checks.iter().filter(|(_, form)| !self.value(form).is_zero());
        broken.map(|&(check, _)| check).collect()
    }

    pub fn send(&mut self, field: Field, message: Fr) -> Linear {
        let (pad, sent) = (self.next_message, message + self.pads[self.next_message]);
        self.next_message += 1;
        self.transcript.scalar(field, sent);
        Linear::from(sent) - Linear::variable(pad)
    }

    /// Sends two factors, and gives `[x, y, xy]`.
    pub fn product(&mut self, x: Fr, y: Fr) -> [Linear; 3] {
        let [a, b, c, spare_a, spare_c] = [0, 1, 2, 3, 4].map(|i| self.next_product + i);
        self.next_product += 5;
        let (pads, rho, pad) = (self.pads, self.rho, Linear::variable);
        let (x, y) = (x + pads[a], y + pads[b]);
        let sigma = match self.fits_sigma {
            true => (rho * pads[c] + pads[spare_c]) / pads[b],
            false => rho * pads[a] + pads[spare_a],
        };
        self.transcript.scalar(Field::Factor, x);
        self.transcript.scalar(Field::Factor, y);
        self.transcript.scalar(Field::Sacrifice, sigma);
        self.checks.push((Check::Sigma, Linear::from(sigma) - &pad(a) * rho - pad(spare_a)));
        self.checks.push((Check::Product, &pad(b) * sigma - &pad(c) * rho - pad(spare_c)));
        let xy = Linear::from(x * y) - &pad(b) * x - &pad(a) * y + pad(c);
        [Linear::from(x) - pad(a), Linear::from(y) - pad(b), xy]
    }

    /// A sumcheck of `Σ eq(z, x) Σ left(x) right(x)` over pairs of tables, which it binds. Gives
    /// the random point. Its messages are honest, so an error in the claim stays in it.
    pub fn sumcheck(
        &mut self,
        z: &[Fr],
        claim: &mut Linear,
        pairs: &mut [[Vec<Fr>; 2]],
    ) -> Vec<Fr> {
        let mut random = Vec::new();
        for (i, &coordinate) in z.iter().enumerate() {
            let (mut c1, mut c2) = (Fr::zero(), Fr::zero());
            for (x, weight) in eq(&z[i + 1..]).into_iter().enumerate() {
                for pair in &*pairs {
                    let [(f, df), (g, dg)] = [0, 1]
                        .map(|side| (pair[side][2 * x], pair[side][2 * x + 1] - pair[side][2 * x]));
                    c1 += weight * (f * dg + df * g);
                    c2 += weight * df * dg;
                }
            }
            let (c1, c2) = (self.send(Field::Round, c1), self.send(Field::Round, c2));
            let c0 = claim.clone() - &(c1.clone() + c2.clone()) * coordinate;
            let r = self.transcript.challenge("round");
            *claim = c0 + &c1 * r + &c2 * (r * r);
            pairs.as_flattened_mut().iter_mut().for_each(|table| *table = bind(table, r));
            random.push(r);
        }
        random
    }
}
