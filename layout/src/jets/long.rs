//! Arithmetic and shifts on naturals of any size.

use num_bigint::BigUint;
use treeproof_circuit::JetKind;
use treeproof_vm::Jet;

use super::limbs::place;
use super::{Answer, TRUE, Writer, word, word_id};

impl Writer<'_, '_> {
    /// `jet a b`, where no clause on words proves it.
    pub(super) fn on_naturals(&mut self, jet: Jet, a: u128, b: u128) -> Answer {
        let r = match jet {
            Jet::ShiftLeft => return self.shift_left(a, b),
            Jet::ShiftRight => return self.shift_right(a, b),
            Jet::BitAnd | Jet::BitOr | Jet::BitXor => return self.long_bits(jet, a, b),
            Jet::PowMod => return self.pow_mod(a, b),
            Jet::Add if self.length(a) > self.length(b) => self.add(b, a),
            Jet::Add => self.add(a, b),
            Jet::Sub if self.value(a) > self.value(b) => {
                let r = self.pack(&(self.value(a) - self.value(b)));
                self.add(b, r);
                r
            }
            Jet::Sub | Jet::Lt | Jet::Le | Jet::Eq => self.long_compare(jet, a, b),
            Jet::Mul => {
                let Answer { id: r, rank } = self.product(a, b, 0);
                self.row(JetKind::LongMul, &[a, b, r, rank.into()]);
                r
            }
            Jet::Div => self.long_div(a, b)[0],
            Jet::Mod => self.long_div(a, b)[1],
            Jet::IsNat => {
                self.tree(a);
                TRUE
            }
            Jet::BigSigma0 | Jet::BigSigma1 | Jet::SmallSigma0 | Jet::SmallSigma1 => {
                unreachable!("a sigma function is native on words alone")
            }
        };
        r.into()
    }

    fn add(&mut self, a: u128, b: u128) -> u128 {
        let r = self.sum(a, b, 0);
        self.row(JetKind::LongAdd, &[a, b, r]);
        r
    }

    fn long_div(&mut self, a: u128, b: u128) -> [u128; 2] {
        if b == 0 {
            self.natural(a, 0);
            return [0, a];
        }
        let ([q, r], level) = self.divide(a, b);
        let between = self.pack(&(self.value(b) - self.value(r) - 1u8));
        self.sum(between, r, 1);
        self.row(JetKind::LongDiv, &[a, b, q, r, between, level.into()]);
        self.also(Jet::Div, [a, b, q]);
        self.also(Jet::Mod, [a, b, r]);
        [q, r]
    }

    /// The quotient and the remainder, and the rank of the product `b · q + r = a`.
    pub(super) fn divide(&mut self, a: u128, b: u128) -> ([u128; 2], u32) {
        let (dividend, divisor) = (self.value(a), self.value(b));
        let quotient = if b == 0 { BigUint::ZERO } else { &dividend / &divisor };
        let [q, r] = [&quotient, &(dividend - &quotient * divisor)].map(|value| self.pack(value));
        ([q, r], self.product(b, q, r).rank)
    }

    fn long_compare(&mut self, jet: Jet, a: u128, b: u128) -> u128 {
        let (x, y) = (self.value(a), self.value(b));
        let [jet, less, greater, r] = self.verdict(jet, x.cmp(&y));
        let (lesser, distance) = if x > y { (b, x - y) } else { (a, y - x) };
        let differ = less + greater;
        let between = self.pack(&(distance - differ));
        self.strip(between, differ, lesser, differ);
        self.row(JetKind::LongCompare, &[a, b, lesser, between, jet, less, greater, r]);
        r
    }

    /// A shift of zero, or by fewer than 64 bits.
    fn short_shift(&mut self, jet: Jet, a: u128, n: u128) -> Option<Answer> {
        if a == 0 {
            self.natural(n, 0);
            return Some(0.into());
        }
        let k = word(n).filter(|&n| n < 64)? as u32;
        let is_left = jet == Jet::ShiftLeft;
        let answer = self.op(if is_left { Jet::Mul } else { Jet::Div }, a, word_id(1 << k)).above();
        let [k, power, complement, is_last] = place(k);
        let rank = answer.rank.into();
        self.row(
            JetKind::Shift,
            &[a, answer.id, is_left.into(), k, power, complement, is_last, rank],
        );
        Some(answer)
    }

    fn shift_left(&mut self, a: u128, n: u128) -> Answer {
        if let Some(answer) = self.short_shift(Jet::ShiftLeft, a, n) {
            return answer;
        }
        let bits = word(n).expect("the result fits in memory");
        let mut fewer = word_id(bits % 64);
        let mut answer = self.op(Jet::ShiftLeft, a, fewer);
        for _ in 0..bits / 64 {
            let (n, rest) = (self.sum(0, fewer, 64), answer.id);
            answer = Answer { id: self.sheet.limb(0, rest), ..answer.above() };
            let [length, rank] = [self.length(answer.id), answer.rank].map(u128::from);
            self.row(JetKind::ShiftLeftLimb, &[a, n, answer.id, fewer, rest, length, rank]);
            fewer = n;
        }
        answer
    }

    fn shift_right(&mut self, mut a: u128, mut n: u128) -> Answer {
        if let Some(answer) = self.short_shift(Jet::ShiftRight, a, n) {
            return answer;
        }
        let mut rows = Vec::new();
        while a != 0 && word(n).is_none_or(|n| n >= 64) {
            let (fewer, (low, rest)) = (self.pack(&(self.value(n) - 64u8)), self.limb(a));
            self.sum(0, fewer, 64);
            rows.push([a, n, fewer, rest, self.length(a).into(), low.into()]);
            (a, n) = (rest, fewer);
        }
        let mut answer = self.op(Jet::ShiftRight, a, n);
        for [a, n, fewer, rest, length, low] in rows.into_iter().rev() {
            answer = answer.above();
            let cells = [a, n, answer.id, fewer, rest, length, low, answer.rank.into()];
            self.row(JetKind::ShiftRightLimb, &cells);
        }
        answer
    }
}
