//! What the facts about naturals mean, in num-bigint's terms and with no help from the clauses.

use ark_bn254::Fr;
use ark_ff::{AdditiveGroup, Field, PrimeField};
use num_bigint::BigUint;
use treeproof_circuit::{Bus, Fact, Id};
use treeproof_vm::{Jet, Known};

use crate::CIRCUIT;

/// So many nodes are in the statement, from id 3 on.
pub const PUBLIC_NODES: usize = 48;
/// The others start at this row.
pub const HIDDEN_ROW: usize = 96;

/// The nodes that a forger has made. A natural gets its own when it is first named.
#[derive(Clone, Default)]
pub struct World {
    pub nodes: Vec<[Fr; 2]>,
}

pub fn power(bits: u32) -> BigUint {
    BigUint::from(1u8) << bits
}

pub fn word_id(word: impl Into<Fr>) -> Fr {
    word.into() * Fr::from(1u64 << 32)
}

pub fn big_id(node: Fr) -> Fr {
    node + Fr::from(1u128 << 96)
}

pub fn known(tree: impl Into<Known>) -> Fr {
    Id::of_known(tree.into()).0.into()
}

pub const TRUE: u32 = Id::K.0;

/// The integer, if it has no more than so many bits.
pub fn below(bits: u32, x: Fr) -> Option<u128> {
    let [low, high, 0, 0] = x.into_bigint().0 else { return None };
    Some(u128::from(high) << 64 | u128::from(low)).filter(|x| x.unbounded_shr(bits) == 0)
}

fn spread(half: u128) -> Fr {
    (0..32).map(|place| (half >> place & 1) << (2 * place)).sum::<u128>().into()
}

fn jet(id: Fr) -> Option<Jet> {
    let id = Id(below(32, id)? as u32);
    Jet::ALL.into_iter().find(|&jet| Id::of_known(jet.into()) == id)
}

fn on_bits(jet: Jet, a: &BigUint, b: &BigUint) -> Option<BigUint> {
    match jet {
        Jet::BitAnd => Some(a & b),
        Jet::BitOr => Some(a | b),
        _ => (jet == Jet::BitXor).then(|| a ^ b),
    }
}

fn pow_mod(a: &BigUint, e: &BigUint, m: &BigUint) -> Option<BigUint> {
    (*m != BigUint::ZERO).then(|| a.modpow(e, m))
}

impl World {
    pub fn node_id(position: usize) -> Fr {
        let hidden = position.checked_sub(PUBLIC_NODES);
        Fr::from(hidden.map_or(3 + position, |hidden| 2 + 4 * HIDDEN_ROW + hidden) as u64)
    }

    pub fn apply(&mut self, parts: [Fr; 2]) -> Fr {
        Self::node_id(self.nodes.iter().position(|&node| node == parts).unwrap_or_else(|| {
            self.nodes.push(parts);
            self.nodes.len() - 1
        }))
    }

    pub fn id(&mut self, value: impl Into<BigUint>) -> Fr {
        value.into().iter_u64_digits().rev().fold(Fr::ZERO, |rest, low| match rest == Fr::ZERO {
            true => word_id(low),
            false => big_id(self.apply([word_id(low), rest])),
        })
    }

    /// The parts of a node that the table holds.
    pub fn positional(&self, id: Fr) -> Option<[Fr; 2]> {
        let id = below(31, id)? as usize;
        let position = match id.checked_sub(2 + 4 * HIDDEN_ROW) {
            None if id == TRUE as usize => return Some([Fr::ZERO; 2]),
            None => id.checked_sub(3).filter(|&position| position < PUBLIC_NODES)?,
            Some(hidden) => PUBLIC_NODES + hidden,
        };
        self.nodes.get(position).copied()
    }

    /// The value of a packed natural.
    pub fn value(&self, id: Fr) -> Option<BigUint> {
        let word = |id| below(96, id).filter(|&id| id as u32 == 0).map(|id| id >> 32);
        word(id).map(BigUint::from).or_else(|| {
            let [low, rest] = self.positional(id - big_id(Fr::ZERO))?;
            (rest != Fr::ZERO && rest != id).then_some(())?;
            Some((self.value(rest)? << 64) + word(low)?)
        })
    }

    /// The natural that an id is a tail of, and how many bits it skips.
    fn tail(&self, id: Fr) -> Option<(BigUint, u128)> {
        let skipped = (below(128, id)? >> 96).checked_sub(1).filter(|&skipped| skipped < 64)?;
        Some((self.value(id - Fr::from(skipped << 96))?, skipped))
    }

    fn node(&mut self, id: Fr) -> Option<[Fr; 2]> {
        let stem = |bit| if bit { known(Known::One) } else { TRUE.into() };
        if let Some((value, skipped)) = self.tail(id) {
            let half = if skipped == 63 { self.id(&value >> 64u8) } else { big_id(id) };
            return Some([stem(value.bit(skipped as u64)), half]);
        }
        match self.value(id) {
            Some(word) => (id != Fr::ZERO).then(|| [stem(word.bit(0)), self.id(word >> 1u8)]),
            None if id == stem(true) => Some([Fr::ZERO, TRUE.into()]),
            None => self.positional(id),
        }
    }

    /// The value of a packed natural or of a tail.
    fn natural(&self, id: Fr) -> Option<BigUint> {
        self.tail(id).map(|(value, skipped)| value >> skipped).or_else(|| self.value(id))
    }

    fn op(&mut self, jet: Jet, a: Fr, b: Fr) -> Option<Fr> {
        let (zero, a) = (BigUint::ZERO, self.natural(a)?);
        if jet == Jet::PowMod {
            let [stem, m] = self.positional(b)?;
            let [_, e] = self.positional(stem).filter(|&[f, _]| f == Fr::ZERO)?;
            return Some(self.id(pow_mod(&a, &self.natural(e)?, &self.natural(m)?)?));
        }
        let (b, truth) = (self.natural(b)?, |holds| Some(Fr::from(if holds { TRUE } else { 0 })));
        let amount = u16::try_from(&b).ok().filter(|&amount| amount < 300);
        let value = match jet {
            Jet::Lt => return truth(a < b),
            Jet::Le => return truth(a <= b),
            Jet::Eq => return truth(a == b),
            Jet::IsNat => return truth(true),
            Jet::Add => a + b,
            Jet::Sub => &a - (&a).min(&b),
            Jet::Mul => a * b,
            Jet::Div if b == zero => zero,
            Jet::Div => a / b,
            Jet::Mod if b == zero => a,
            Jet::Mod => a % b,
            Jet::ShiftLeft if a == zero => zero,
            Jet::ShiftLeft => a << amount?,
            Jet::ShiftRight => a >> amount.unwrap_or(u16::MAX),
            Jet::BitAnd | Jet::BitOr | Jet::BitXor => on_bits(jet, &a, &b)?,
            _ => {
                let (a, ([i, j, k], rotates)) = (u32::try_from(a).ok()?, jet.rotations()?);
                let last = if rotates { a.rotate_right(k) } else { a >> k };
                (a.rotate_right(i) ^ a.rotate_right(j) ^ last).into()
            }
        };
        Some(self.id(value))
    }

    /// `n`, split after so many bits.
    fn split(&mut self, n: Fr, bits: u32) -> Option<(BigUint, Fr)> {
        let value = self.value(n)?;
        Some((&value % power(bits), self.id(value >> bits)))
    }

    /// The true fact that has these places, if they are enough to find it. It has no rank.
    pub fn complete(&mut self, bus: Bus, places: &[Option<Fr>]) -> Option<Vec<Fr>> {
        let number = |bits, x| below(bits, x).map(BigUint::from);
        Some(match (bus, places) {
            (Bus::Node, &[Some(n), ..]) => [&[n][..], &self.node(n)?].concat(),
            (Bus::Same, &[Some(a), _]) => {
                vec![a, self.natural(a).map_or(a, |value| self.id(value))]
            }
            (Bus::Limb, &[Some(n), ..]) if n != Fr::ZERO => {
                let (low, rest) = self.split(n, 64)?;
                vec![n, low.into(), rest, self.value(n)?.bits().div_ceil(64).into()]
            }
            (Bus::Limbs, &[Some(n), ..]) => {
                let (low, rest) = self.split(n, 128)?;
                vec![n, (&low % power(64)).into(), (low >> 64u8).into(), rest]
            }
            (Bus::Digit, &[Some(n), ..]) => {
                let (low, rest) = self.split(n, 128)?;
                vec![n, low.into(), rest]
            }
            (Bus::Digit, &[None, Some(low), Some(rest)]) => {
                vec![self.id((self.value(rest)? << 128) + number(128, low)?), low, rest]
            }
            (Bus::Strip, &[a, Some(b0), Some(b1), c, Some(k), r]) => {
                let b = (number(64, b1)? << 64) + number(64, b0)?;
                let [a, c, r] = self.linear([a, c, r], b, number(128, k)?)?;
                vec![a, b0, b1, c, k, r]
            }
            (Bus::Product, &[a, Some(b), c, r]) => {
                let [a, c, r] = self.linear([a, c, r], self.value(b)?, BigUint::ZERO)?;
                vec![a, b, c, r]
            }
            (Bus::Product, &[Some(a), None, c, r]) => {
                let [b, c, r] = self.linear([None, c, r], self.value(a)?, BigUint::ZERO)?;
                vec![a, b, c, r]
            }
            (Bus::Power, &[Some(a), Some(e), Some(m), _]) => {
                let r = pow_mod(&self.value(a)?, &self.value(e)?, &self.value(m)?)?;
                vec![a, e, m, self.id(r)]
            }
            (Bus::Op, &[Some(j), Some(a), Some(b), _]) => vec![j, a, b, self.op(jet(j)?, a, b)?],
            (Bus::Spread, &[Some(half), _]) => vec![half, spread(below(32, half)?)],
            (Bus::HalfBits | Bus::WordBits, &[Some(j), Some(a), Some(b), _]) => {
                let bits = if bus == Bus::HalfBits { 32 } else { 64 };
                vec![j, a, b, on_bits(jet(j)?, &number(bits, a)?, &number(bits, b)?)?.into()]
            }
            _ => return None,
        })
    }

    /// `a · b + c + k = r`, from any two of `a`, `c` and `r`.
    fn linear(&mut self, ids: [Option<Fr>; 3], b: BigUint, k: BigUint) -> Option<[Fr; 3]> {
        let minus = |x: BigUint, y: BigUint| (x >= y).then(|| x - y);
        Some(match ids {
            [Some(a), Some(c), _] => [a, c, self.id(self.value(a)? * b + self.value(c)? + k)],
            [Some(a), None, Some(r)] => {
                [a, self.id(minus(self.value(r)?, self.value(a)? * b + k)?), r]
            }
            [None, Some(c), Some(r)] if b != BigUint::ZERO => {
                [self.id(minus(self.value(r)?, self.value(c)? + k)? / b), c, r]
            }
            _ => return None,
        })
    }

    /// Whether a fact is true, its rank aside.
    pub fn holds(&mut self, bus: Bus, places: &[Fr]) -> bool {
        match (bus, places) {
            (Bus::Word, &[w]) => below(64, w).is_some(),
            (Bus::Byte, &[b]) => below(8, b).is_some(),
            (Bus::Carry, &[t]) => below(72, t).is_some(),
            (Bus::Tree, &[n]) => self.value(n).is_some(),
            (Bus::Same, &[a, b]) => {
                a == b || self.natural(a).is_some_and(|a| self.natural(b) == Some(a))
            }
            (Bus::Power, &[a, e, m, r]) => match [a, e, m, r].map(|id| self.value(id)) {
                [Some(a), Some(e), Some(m), Some(r)] => {
                    pow_mod(&a, &e, &m).is_none_or(|x| x == r % m)
                }
                [a, e, _, r] => a.and(e).and(r).is_some(),
            },
            // It says nothing of a multiplier or a carry that is out of range.
            (Bus::Strip, &[a, b0, b1, c, k, r])
                if below(64, b0).and(below(64, b1)).and(below(128, k)).is_none() =>
            {
                [a, c, r].iter().all(|&id| self.value(id).is_some())
            }
            _ if is_fixed(bus) => fixed(bus).any(|fact| fact.tuple.starts_with(places)),
            _ => {
                let given = Vec::from_iter(places.iter().copied().map(Some));
                self.complete(bus, &given).is_some_and(|fact| fact == places)
            }
        }
    }
}

/// Whether the bus has no facts but the verifier's.
pub fn is_fixed(bus: Bus) -> bool {
    bus >= Bus::Byte
}

pub fn fixed(bus: Bus) -> impl Iterator<Item = &'static Fact<Fr>> + Clone {
    static FACTS: std::sync::LazyLock<Vec<Fact<Fr>>> = std::sync::LazyLock::new(|| {
        let mut facts = Vec::from_iter(CIRCUIT.fixed.iter().map(|fact| fact.map(Fr::from)));
        facts.sort_by_key(|fact| fact.bus);
        facts
    });
    let [start, end] =
        [0, 1].map(|past| FACTS.partition_point(|fact| (fact.bus as u8) < bus as u8 + past));
    FACTS[start..end].iter()
}

/// Whether the last place of the bus is a rank.
pub fn is_ranked(bus: Bus) -> bool {
    matches!(bus, Bus::Op | Bus::Product | Bus::Power | Bus::Tree)
}

/// The places of a fact but for its rank.
pub fn places<T>(fact: &Fact<T>) -> &[T] {
    &fact.tuple[..fact.bus.arity() - usize::from(is_ranked(fact.bus))]
}

/// `a / b` in the field, which is quick where `b` is 1 or -1.
pub fn divide(a: Fr, b: Fr) -> Fr {
    if b.square() == Fr::ONE { a * b } else { a / b }
}
