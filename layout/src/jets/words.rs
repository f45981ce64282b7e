//! Arithmetic on words.

use std::cmp::Ordering;

use treeproof_circuit::JetKind;
use treeproof_vm::Jet;

use super::limbs::place;
use super::{TRUE, Writer, word_id};

impl Writer<'_, '_> {
    /// The id of `jet a b`, if a clause on words proves that.
    pub(super) fn on_words(&mut self, jet: Jet, a: u64, b: u64) -> Option<u128> {
        let r = match jet {
            Jet::Add => self.result(JetKind::Add, [a, b, a.checked_add(b)?], &[0]),
            Jet::Sub if a > b => self.result(JetKind::Add, [a, b, a - b], &[1]),
            Jet::Sub | Jet::Lt | Jet::Le | Jet::Eq => return Some(self.compare(jet, a, b)),
            Jet::Mul => self.result(JetKind::Mul, [a, b, a.checked_mul(b)?], &[]),
            Jet::Div => self.div(a, b)?[0],
            Jet::Mod => self.div(a, b)?[1],
            Jet::ShiftRight if b < 64 => self.shift_word(a, b as u32),
            Jet::ShiftLeft | Jet::ShiftRight | Jet::PowMod | Jet::IsNat => return None,
            Jet::BitAnd | Jet::BitOr | Jet::BitXor => match [a, b].map(u32::try_from) {
                [Ok(a), Ok(b)] => self.half_bits(jet, a, b).into(),
                _ => self.word_bits(jet, a, b),
            },
            Jet::BigSigma0 | Jet::BigSigma1 | Jet::SmallSigma0 | Jet::SmallSigma1 => {
                self.sigma(jet, a as u32).into()
            }
        };
        Some(word_id(r))
    }

    /// A row that looks up `a` and `b`, and checks `r`.
    fn result(&mut self, kind: JetKind, [a, b, r]: [u64; 3], last: &[u128]) -> u64 {
        self.need([a, b]);
        self.checked(r);
        let cells = [a.into(), b.into(), last.first().copied().unwrap_or(0)];
        self.checked_row(kind, r, &cells[..2 + last.len()]);
        r
    }

    fn div(&mut self, a: u64, b: u64) -> Option<[u64; 2]> {
        let (q, r) = (a.checked_div(b)?, a % b);
        self.need([q, b - r - 1]);
        self.result(JetKind::Div, [a, b, r], &[q.into()]);
        self.also(Jet::Div, [a, b, q].map(word_id));
        self.also(Jet::Mod, [a, b, r].map(word_id));
        Some([q, r])
    }

    fn shift_word(&mut self, a: u64, k: u32) -> u64 {
        let (r, below, [k, power, complement, is_last]) =
            (a >> k, a.unbounded_shl(64 - k), place(k));
        self.need([a, below]);
        self.checked(r);
        let cells = [a.into(), below.into(), k, power, complement, is_last];
        self.checked_row(JetKind::ShiftWord, r, &cells);
        r
    }

    fn compare(&mut self, jet: Jet, a: u64, b: u64) -> u128 {
        let [jet, less, greater, r] = self.verdict(jet, a.cmp(&b));
        self.need([a, b]);
        let cells = [a.into(), b.into(), jet, less, greater, r];
        self.checked_row(JetKind::Compare, a.abs_diff(b).saturating_sub(1), &cells);
        r
    }

    /// The cells of a verdict, of which the last is the result.
    pub(super) fn verdict(&self, jet: Jet, order: Ordering) -> [u128; 4] {
        let holds = match jet {
            Jet::Lt => order.is_lt(),
            Jet::Le => order.is_le(),
            Jet::Eq => order.is_eq(),
            _ => false,
        };
        [self.id(jet), order.is_lt().into(), order.is_gt().into(), if holds { TRUE } else { 0 }]
    }
}
