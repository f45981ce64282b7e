//! Words and limbs.

use num_bigint::BigUint;
use treeproof_circuit::JetKind;

use super::{Writer, word};

/// How far a word is from having its range checked.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Range {
    Needed,
    /// By a row that was written for something else.
    Checked,
    /// By a row of its own, which also says that it is a tree.
    Tree,
}

impl Writer<'_, '_> {
    /// A row looks up these words.
    pub(super) fn need<const N: usize>(&mut self, words: [u64; N]) {
        for word in words {
            self.known.words.entry(word).or_insert(Range::Needed);
        }
    }

    /// A row provides this word.
    pub(super) fn checked(&mut self, word: u64) {
        let range = self.known.words.entry(word).or_insert(Range::Checked);
        *range = Range::Checked.max(*range);
    }

    pub(super) fn word(&mut self, word: u64) {
        if self.known.words.insert(word, Range::Tree) != Some(Range::Tree) {
            self.checked_row(JetKind::Word, word, &[]);
        }
    }

    pub(super) fn tree(&mut self, id: u128) {
        match word(id) {
            Some(word) => self.word(word),
            None => self.natural(id, 0),
        }
    }

    pub(super) fn natural(&mut self, a: u128, modulus: u128) {
        if self.is_new(JetKind::Natural, [a, modulus]) {
            let (digit, rest) = self.digit(a);
            self.row(JetKind::Natural, &[a, rest, modulus, digit]);
        }
    }

    /// Gives each limb of a natural its row, and counts them.
    pub(super) fn length(&mut self, mut id: u128) -> u32 {
        let mut unwritten = Vec::new();
        let mut length = loop {
            match self.known.lengths.get(&id) {
                Some(&length) => break length,
                None if id == 0 => break 0,
                None => unwritten.push(id),
            }
            id = self.limb(id).1;
        };
        for id in unwritten.into_iter().rev() {
            length += 1;
            self.known.lengths.insert(id, length);
            match self.limb(id) {
                (low, 0) => self.top_limb(low),
                (low, rest) => {
                    let (node, (next, beyond)) = (id as u32, self.limb(rest));
                    let cells = [node.into(), length.into(), next.into(), rest, beyond];
                    self.checked_row(JetKind::Limb, low, &cells);
                }
            }
        }
        length
    }

    fn top_limb(&mut self, word: u64) {
        let sum: u128 = word.to_le_bytes().into_iter().map(u128::from).sum();
        self.checked_row(JetKind::TopLimb, word, &[((sum - 1) / 7).min(255)]);
    }

    /// The lowest limb, and what follows it.
    pub(super) fn limb(&self, id: u128) -> (u64, u128) {
        self.sheet.limb_of(id).map_or((0, 0), |(low, rest, _)| (low, rest))
    }

    /// The lowest two limbs and what follows them, for a row that looks them up.
    pub(super) fn digit(&mut self, id: u128) -> (u128, u128) {
        self.length(id);
        let (low, rest) = self.limb(id);
        let (high, rest) = self.limb(rest);
        (u128::from(high) << 64 | u128::from(low), rest)
    }

    /// `digit + 2^128 rest`, likewise.
    pub(super) fn with_digit(&mut self, digit: u128, rest: u128) -> u128 {
        let [low, high] = halves(digit);
        let rest = self.sheet.limb(high as u64, rest);
        let id = self.sheet.limb(low as u64, rest);
        self.length(id);
        id
    }

    pub(super) fn value(&self, id: u128) -> BigUint {
        let limbs =
            std::iter::successors(self.sheet.limb_of(id), |limb| self.sheet.limb_of(limb.1));
        BigUint::new(limbs.flat_map(|(low, ..)| [low as u32, (low >> 32) as u32]).collect())
    }

    pub(super) fn pack(&mut self, value: &BigUint) -> u128 {
        value.iter_u64_digits().rev().fold(0, |rest, low| self.sheet.limb(low, rest))
    }
}

/// The two limbs of a digit, as cells.
pub(super) fn halves(digit: u128) -> [u128; 2] {
    [digit as u64 as u128, digit >> 64]
}

/// The cells of a bit's place.
pub(super) fn place(k: u32) -> [u128; 4] {
    [k.into(), 1 << k, 1 << (64 - k), (k == 63).into()]
}
