//! `a · b + c`, by the schoolbook.

use treeproof_circuit::JetKind;

use super::limbs::halves;
use super::{Answer, Writer};

impl Writer<'_, '_> {
    /// `a + b + k`, where `k` is a number and no id. The rows go by the length of `a`.
    pub(super) fn sum(&mut self, a: u128, b: u128, k: u128) -> u128 {
        self.strip(a, 1, b, k)
    }

    /// `a · b + c + k`, where `b` and `k` are digits.
    pub(super) fn strip(&mut self, mut a: u128, b: u128, mut c: u128, mut k: u128) -> u128 {
        let [b0, b1] = halves(b);
        // Each with all its cells but the ids of its result, which are known only from the top down.
        let mut rows = Vec::new();
        let mut r = loop {
            let ((a_low, a_rest), (c_low, c_rest)) = (self.digit(a), self.digit(c));
            if let (0, Some(low)) = (a, c_low.checked_add(k)) {
                let r = self.with_digit(low, c_rest);
                self.row(JetKind::StripEnd, &[c, c_low, c_rest, r, b0, b1, k]);
                break r;
            }
            let [a0, a1] = halves(a_low);
            let terms = [a0 * b0, (a0 * b1) << 64, (a1 * b0) << 64, c_low, k];
            let start = (0u128, ((a0 * b1) >> 64) + ((a1 * b0) >> 64));
            let (low, t) = terms.into_iter().fold(start, |(low, t), term| {
                let (low, overflows) = low.overflowing_add(term);
                (low, t + u128::from(overflows))
            });
            self.carry(t);
            let k_next = a1 * b1 + t;
            rows.push(([a, a0, a1, a_rest, c, c_low, c_rest], low, [b0, b1, k, k_next, t]));
            (a, c, k) = (a_rest, c_rest, k_next);
        };
        for (operands, low, carries) in rows.into_iter().rev() {
            let rest = r;
            r = self.with_digit(low, rest);
            self.row(JetKind::Strip, &[&operands[..], &[r, low, rest], &carries].concat());
        }
        r
    }

    fn carry(&mut self, carry: u128) {
        if self.is_new(JetKind::Carry, [carry, 0]) {
            self.checked_row(JetKind::Carry, carry as u64, &[carry >> 64]);
        }
    }

    /// `a · b + c`, with a strip for each digit of the shorter factor.
    pub(super) fn product(&mut self, a: u128, b: u128, mut c: u128) -> Answer {
        let (a, mut b) = if self.length(a) < self.length(b) { (b, a) } else { (a, b) };
        let mut rows = Vec::new();
        let mut answer = loop {
            let (b_low, b_rest) = self.digit(b);
            let (s, [b0, b1]) = (self.strip(a, b_low, c, 0), halves(b_low));
            if b_rest == 0 {
                self.row(JetKind::ProductEnd, &[a, b, c, s, b0, b1]);
                break Answer::from(s);
            }
            let (low, s_rest) = self.digit(s);
            rows.push((low, [b, b0, b1, b_rest, s, low, s_rest, a, c]));
            (b, c) = (b_rest, s_rest);
        };
        for (low, cells) in rows.into_iter().rev() {
            let rest = answer.id;
            answer = Answer { id: self.with_digit(low, rest), ..answer.above() };
            self.row(
                JetKind::Product,
                &[&cells[..], &[answer.id, rest, answer.rank.into()]].concat(),
            );
        }
        answer
    }
}
