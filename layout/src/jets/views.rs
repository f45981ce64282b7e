//! Packed naturals as lists of bits.

use num_bigint::BigUint;
use treeproof_circuit::{Id, JetKind, Natural};
use treeproof_vm::Jet;

use super::limbs::place;
use super::{Answer, Writer, word_id};

impl Writer<'_, '_> {
    pub(super) fn word_view(&mut self, word: u64) {
        let (half, bit) = (word / 2, word % 2);
        self.need([word]);
        self.checked(half);
        self.checked_row(JetKind::WordView, half + bit - 1, &[bit.into()]);
    }

    pub(super) fn limb_view(&mut self, tail: u128) {
        let ((cells, low, k), [_, half]) = (self.big(tail), self.sheet.open(tail));
        let (above, bit, below) = (low >> k >> 1, low >> k & 1, low.unbounded_shl(64 - k));
        self.need([above, below]);
        let parts = [above.into(), bit.into(), below.into(), half];
        self.row(JetKind::LimbView, &[&cells[..], &place(k), &parts].concat());
    }

    fn tail(&mut self, tail: u128) -> u128 {
        let (cells, low, k) = self.big(tail);
        let ([q, r], level) = self.divide(cells[0], word_id(1 << k));
        let between = word_id(!low % (1 << k));
        self.sum(between, r, 1);
        self.row(JetKind::Tail, &[&cells[..], &place(k), &[q, r, between, level.into()]].concat());
        q
    }

    /// The cells of the natural that this is a tail of, its lowest limb, and the bits skipped.
    fn big(&mut self, tail: u128) -> ([u128; 6], u64, u32) {
        let (low, rest, k) = self.sheet.limb_of(tail).expect("it is a packed natural");
        let (n, (next, beyond)) = (tail - (u128::from(k) << Natural::BIG_SHIFT), self.limb(rest));
        ([n, rest, beyond, low.into(), next.into(), self.length(n).into()], low, k)
    }

    /// `jet a b`, where the operands may be naturals that ordinary code built or took apart.
    pub(super) fn repack(&mut self, jet: Jet, a: u128, b: u128) -> Answer {
        // The clause of a power packs the parts of its pair itself.
        if is_packed(a) && (is_packed(b) || jet == Jet::PowMod) {
            return self.op(jet, a, b);
        }
        if let Some(&answer) = self.known.ops.get(&(jet, [a, b])) {
            return answer;
        }
        let y = if jet == Jet::PowMod {
            self.sheet.same(b, b);
            b
        } else {
            self.packed(b)
        };
        let x = self.packed(a);
        let answer = self.op(jet, x, y).above();
        self.row(JetKind::Repack, &[self.id(jet), a, b, x, y, answer.id, answer.rank.into()]);
        self.known.ops.insert((jet, [a, b]), answer);
        answer
    }

    /// Shows that a natural is the same as a packed one, and gives that.
    pub(super) fn packed(&mut self, id: u128) -> u128 {
        if let Some(&packed) = self.known.packed.get(&id) {
            return packed;
        }
        let packed = if !is_packed(id) && Natural::of_id(id).is_some() {
            self.tail(id)
        } else {
            let packed = self.pack_bits(id);
            self.sheet.same(id, packed);
            packed
        };
        self.known.packed.insert(id, packed);
        packed
    }

    fn pack_bits(&mut self, mut id: u128) -> u128 {
        let mut bits = Vec::new();
        while !is_packed(id) {
            let [head, half] = self.sheet.open(id);
            bits.push(u8::from(head != Id::K.0.into()));
            id = half;
        }
        let low = BigUint::from_radix_le(&bits, 2).unwrap_or_default();
        self.pack(&(self.value(id) << bits.len() | low))
    }
}

/// Whether an id is a natural's that starts on a limb.
fn is_packed(id: u128) -> bool {
    id == 0
        || matches!(Natural::of_id(id), Some(Natural::Word(_) | Natural::Big { skipped: 0, .. }))
}
