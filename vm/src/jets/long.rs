//! Jets on naturals of any size.

use num_bigint::BigUint;
use treeproof_jets::Jet;

use crate::{Node, NodeId, Store};

/// A jet and the values of its operands. What it would take is known before it is done.
pub(crate) struct Operation {
    jet: Jet,
    a: BigUint,
    /// For a power, the exponent.
    b: BigUint,
    modulus: BigUint,
}

impl Operation {
    /// `jet a b`, unless the five rules must work it out.
    pub(crate) fn new(jet: Jet, store: &mut Store, a: NodeId, b: NodeId) -> Option<Self> {
        let [b, modulus] = match (jet, store.node(b)) {
            (Jet::PowMod, Node::Fork(exponent, modulus)) => [exponent, modulus],
            // With the exponent 0, the pair is also the natural that is twice the modulus.
            (Jet::PowMod, _) => {
                store.open(b);
                store.opened(b)?
            }
            (Jet::IsNat, _) if b != NodeId::LEAF => return None,
            _ if jet.rotations().is_some() => return None,
            _ => [b, NodeId::LEAF],
        };
        let (a, b, modulus) = (store.natural(a)?, store.natural(b)?, store.natural(modulus)?);
        Some(Self { jet, a, b, modulus })
    }

    /// The most bits that its result has.
    pub(crate) fn bits(&self) -> u64 {
        let (a, b) = (self.a.bits(), self.b.bits());
        match self.jet {
            Jet::ShiftLeft if a > 0 => a.saturating_add(self.amount()),
            Jet::PowMod if self.modulus.bits() > 0 => self.modulus.bits(),
            Jet::PowMod if a > 1 => a.saturating_mul(self.amount()).max(1),
            _ => a + b + 1,
        }
    }

    /// The steps that it counts for: one for each digit of 128 bits that it reads or writes, or for
    /// each product of two that the schoolbook has. Its rows in a proof go by the same.
    pub(crate) fn steps(&self) -> u64 {
        let digits = |bits: u64| bits.div_ceil(128).max(1);
        let [a, b, result] = [self.a.bits(), self.b.bits(), self.bits()].map(digits);
        match self.jet {
            Jet::Mul => a * b,
            Jet::Div | Jet::Mod => (a.saturating_sub(b) + 1) * b,
            Jet::PowMod => {
                let squares = if self.modulus.bits() > 0 { 2 * self.b.bits() } else { 1 };
                let products = result.saturating_mul(result).saturating_mul(squares);
                products.saturating_add(a.saturating_mul(result)).saturating_add(b)
            }
            _ => a.max(b).max(result),
        }
    }

    /// Its result, packed.
    pub(crate) fn apply(self, store: &mut Store) -> NodeId {
        let amount = self.amount();
        let Self { jet, a, b, modulus } = self;
        let result = match jet {
            Jet::Lt => return store.bool(a < b),
            Jet::Le => return store.bool(a <= b),
            Jet::Eq => return store.bool(a == b),
            Jet::IsNat => return store.bool(true),
            Jet::Add => a + b,
            Jet::Sub if a <= b => BigUint::ZERO,
            Jet::Sub => a - b,
            Jet::Mul => a * b,
            Jet::Div if b == BigUint::ZERO => b,
            Jet::Div => a / b,
            Jet::Mod if b == BigUint::ZERO => a,
            Jet::Mod => a % b,
            Jet::BitAnd => a & b,
            Jet::BitOr => a | b,
            Jet::BitXor => a ^ b,
            Jet::ShiftLeft => a << amount,
            Jet::ShiftRight => a >> amount,
            Jet::PowMod if modulus == BigUint::ZERO => power(&a, &b),
            Jet::PowMod => a.modpow(&b, &modulus),
            Jet::BigSigma0 | Jet::BigSigma1 | Jet::SmallSigma0 | Jet::SmallSigma1 => {
                unreachable!("a sigma function is native on words alone")
            }
        };
        store.pack(&result)
    }

    fn amount(&self) -> u64 {
        u64::try_from(&self.b).unwrap_or(u64::MAX)
    }
}

/// The exponent may be of any size, as the base may be 0 or 1.
fn power(base: &BigUint, exponent: &BigUint) -> BigUint {
    (0..exponent.bits()).rev().fold(1u8.into(), |power, place| {
        let square = &power * &power;
        if exponent.bit(place) { square * base } else { square }
    })
}
