//! Powers modulo a natural, by squaring and multiplying.

use treeproof_circuit::JetKind;
use treeproof_vm::Jet;

use super::{Answer, Writer, word_id};

/// A natural that is congruent to a power.
#[derive(Clone, Copy)]
struct Power {
    exponent: u128,
    value: u128,
    rank: u32,
}

impl Writer<'_, '_> {
    pub(super) fn pow_mod(&mut self, a: u128, pair: u128) -> Answer {
        let [stem, right] = self.sheet.open(pair);
        let [_, left] = self.sheet.open(stem);
        let [e, m] = [left, right].map(|part| self.packed(part));
        self.natural(a, m);
        let (one, exponent) = (word_id(1), self.value(e));
        let base = Power { exponent: one, value: a, rank: 0 };
        let mut power = if e == 0 { Power { exponent: 0, value: one, rank: 0 } } else { base };
        for place in (0..exponent.bits()).rev().skip(1) {
            power = self.power([a, m], power, power);
            if exponent.bit(place) {
                power = self.power([a, m], base, power);
            }
        }
        let answer = self.op(Jet::Mod, power.value, m).above();
        let ranks = [power.rank, answer.rank].map(u128::from);
        let ids = [a, pair, answer.id, stem, left, right, e, m, power.value];
        self.row(JetKind::PowMod, &[&ids[..], &ranks].concat());
        answer
    }

    fn power(&mut self, [a, m]: [u128; 2], x: Power, y: Power) -> Power {
        let exponent = self.sum(x.exponent, y.exponent, 0);
        let z = self.product(x.value, y.value, 0);
        let ([q, value], down) = self.divide(z.id, m);
        let rank = x.rank.max(y.rank) + 1;
        self.sheet.gap(rank - x.rank.min(y.rank));
        let ids = [a, m, exponent, value, x.exponent, x.value, y.exponent, y.value, z.id, q];
        let ranks = [z.rank, down, rank, rank - x.rank, rank - y.rank].map(u128::from);
        self.row(JetKind::Power, &[&ids[..], &ranks].concat());
        Power { exponent, value, rank }
    }
}
