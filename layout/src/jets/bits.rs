//! Operations on bits.

use treeproof_circuit::{JetKind, sigma_factors, spread};
use treeproof_vm::Jet;

use super::limbs::halves;
use super::{Answer, Writer, word, word_id};

/// The low bit of each digit in base 4.
const SPREAD_BITS: u64 = spread(u32::MAX);

impl Writer<'_, '_> {
    /// The cells of half a word and of the same spread.
    fn spread(&mut self, half: u32) -> [u128; 2] {
        if self.is_new(JetKind::Spread, [half.into(), 0]) {
            self.checked(half.into());
            let bytes = half.to_le_bytes().map(u128::from);
            self.row(JetKind::Spread, [bytes, sparse(spread(half))].as_flattened());
        }
        [half.into(), spread(half).into()]
    }

    pub(super) fn half_bits(&mut self, jet: Jet, a: u32, b: u32) -> u32 {
        let (r, other, alpha, beta) = match jet {
            Jet::BitAnd => (a & b, a ^ b, 2, 2),
            Jet::BitOr => (a | b, a ^ b, 2, 0),
            _ => (a ^ b, a & b, 1, 3),
        };
        let [u0, u1, u2, u3] = sparse(spread(other));
        let [[a, sa], [b, sb], [result, sr]] = [a, b, r].map(|half| self.spread(half));
        let cells = [u0, u1, u2, u3, self.id(jet), alpha, beta, a, sa, b, sb, result, sr];
        self.row(JetKind::HalfBits, &cells);
        r
    }

    pub(super) fn word_bits(&mut self, jet: Jet, a: u64, b: u64) -> u64 {
        let [[a0, b0, r0], [a1, b1, r1]] = [0, 32].map(|shift| {
            let [a, b] = [a, b].map(|word| u64::from((word >> shift) as u32));
            let r = self.op(jet, word_id(a), word_id(b)).id;
            [a, b, word(r).expect("it is half a word")].map(u128::from)
        });
        let (id, r) = (self.id(jet), (r1 << 32 | r0) as u64);
        if self.is_new(JetKind::WordBits, [id, u128::from(a) << 64 | u128::from(b)]) {
            self.checked(r);
            self.row(JetKind::WordBits, &[id, a0, b0, r0, a1, b1, r1]);
        }
        r
    }

    pub(super) fn long_bits(&mut self, jet: Jet, mut a: u128, mut b: u128) -> Answer {
        let mut rows = Vec::new();
        while word(a).is_none() || word(b).is_none() {
            let ((a_low, a_rest), (b_low, b_rest)) = (self.digit(a), self.digit(b));
            let ([a0, a1], [b0, b1]) = (halves(a_low), halves(b_low));
            let r = [(a0, b0), (a1, b1)]
                .map(|(a, b)| u128::from(self.word_bits(jet, a as u64, b as u64)));
            rows.push(([self.id(jet), a, a0, a1, a_rest, b, b0, b1, b_rest], r));
            (a, b) = (a_rest, b_rest);
        }
        let mut answer = self.op(jet, a, b);
        for (operands, [r0, r1]) in rows.into_iter().rev() {
            let rest = answer.id;
            answer = Answer { id: self.with_digit(r1 << 64 | r0, rest), ..answer.above() };
            let result = [answer.id, r0, r1, rest, answer.rank.into()];
            self.row(JetKind::LongBits, &[&operands[..], &result].concat());
        }
        answer
    }

    pub(super) fn sigma(&mut self, jet: Jet, a: u32) -> u32 {
        let [moved, rotated] = sigma_factors(jet).expect("it is a sigma function").map(u128::from);
        let [a, sa] = self.spread(a);
        let ([below, high], [low, above]) = (halves(sa * moved), halves(sa * rotated));
        self.need([below, above].map(|word| word as u64));
        let sum = (high + low) as u64;
        let r = (0..32).fold(0, |r, place| r | ((sum >> (2 * place)) as u32 & 1) << place);
        let ([u0, u1, u2, u3], [result, sr]) = (sparse(sum >> 1 & SPREAD_BITS), self.spread(r));
        let cells = [u0, u1, u2, u3, self.id(jet), moved, rotated, a, sa, result, sr, below, above];
        self.row(JetKind::Sigma, &cells);
        r
    }
}

/// The four spread bytes of a spread number.
fn sparse(spread: u64) -> [u128; 4] {
    [0, 16, 32, 48].map(|shift| u128::from((spread >> shift) as u16))
}
