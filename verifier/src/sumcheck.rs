//! The sumcheck, on hidden messages.

use ark_bn254::Fr;
use ark_ff::Field as _;

use crate::hidden::{Channel, Hidden};
use crate::transcript::Oracle;
use crate::{Error, Field};

/// Reduces `claim = Σ eq(point, x) f(x)`, for `f` of degree 2 in each variable, to the value of
/// `f` at a random point.
///
/// Each round leaves out its factor of `eq`. What remains is `h = c₀ + c₁X + c₂X²`, with
/// `claim = (1 - z) h(0) + z h(1) = c₀ + z (c₁ + c₂)`. That gives `c₀`, so it is not sent.
pub(crate) fn sumcheck<O: Oracle>(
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

/// Coordinates that sum their variables with equal weights, since `eq(½, bit)` is `½` for either
/// bit, and that weight.
pub fn halves(count: usize) -> (Vec<Fr>, Fr) {
    let halves = vec![Fr::ONE / Fr::from(2u8); count];
    let weight = halves.iter().product();
    (halves, weight)
}

pub(crate) fn split(point: &[Fr], at: usize) -> Result<(&[Fr], &[Fr]), Error> {
    point.split_at_checked(at).ok_or(Error::Damaged("the size class"))
}
