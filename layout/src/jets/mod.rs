//! The rows of the jets and of packed naturals.
//!
//! Each function here has a clause of the same name, and gives its cells in the same order. It works
//! out its result and makes sure of its premises. Naturals go by their ids in the circuit.

mod bits;
mod limbs;
mod long;
mod powers;
mod strips;
mod views;
mod words;

use rustc_hash::{FxHashMap, FxHashSet};
use treeproof_circuit::{Id, JetKind, Kind, Natural};
use treeproof_vm::{Jet, NodeId};

use crate::sheet::Sheet;
use limbs::Range;

/// The facts about naturals that have their rows.
pub(crate) struct Arithmetic {
    ops: FxHashMap<(Jet, [u128; 2]), Answer>,
    words: FxHashMap<u64, Range>,
    /// The length of each natural whose limbs have their rows.
    lengths: FxHashMap<u128, u32>,
    /// The packed natural that each operand has been shown to be the same as.
    packed: FxHashMap<u128, u128>,
    /// The rows that nothing else here keeps from being written twice, by kind and operands.
    written: FxHashSet<(JetKind, [u128; 2])>,
}

/// The result of a jet, and the rank of that fact.
#[derive(Clone, Copy)]
struct Answer {
    id: u128,
    rank: u32,
}

impl Answer {
    /// The same result, for a fact that rests on this one.
    fn above(self) -> Self {
        Self { rank: self.rank + 1, ..self }
    }
}

impl From<u128> for Answer {
    fn from(id: u128) -> Self {
        Self { id, rank: 0 }
    }
}

impl Arithmetic {
    pub fn new() -> Self {
        let (ops, words, lengths, packed, written) = Default::default();
        Self { ops, words, lengths, packed, written }
    }

    /// Proves `jet a b = r`, and gives the rank of that.
    pub fn op(&mut self, sheet: &mut Sheet, jet: Jet, terms: [NodeId; 3]) -> u32 {
        let [a, b, r] = terms.map(|term| sheet.id(term));
        let answer = self.on(sheet).repack(jet, a, b);
        debug_assert_eq!(answer.id, r, "{jet:?} and its native twin differ");
        answer.rank
    }

    /// Provides the node of a packed natural.
    pub fn view(&mut self, sheet: &mut Sheet, id: u128) {
        match word(id) {
            Some(word) => self.on(sheet).word_view(word),
            None => self.on(sheet).limb_view(id),
        }
    }

    /// Shows that a packed natural is a tree, and that a word is in range.
    pub fn natural(&mut self, sheet: &mut Sheet, id: u128) {
        self.on(sheet).tree(id);
    }

    /// Provides the limbs of a packed natural, and counts them.
    pub fn length(&mut self, sheet: &mut Sheet, id: u128) -> u32 {
        self.on(sheet).length(id)
    }

    /// Checks the range of each word that no row has checked on its way.
    pub fn finish(mut self, sheet: &mut Sheet) {
        let unchecked = self.words.iter().filter(|(_, range)| **range == Range::Needed);
        for word in Vec::from_iter(unchecked.map(|(&word, _)| word)) {
            self.on(sheet).word(word);
        }
    }

    fn on<'w, 's>(&'w mut self, sheet: &'w mut Sheet<'s>) -> Writer<'w, 's> {
        Writer { known: self, sheet }
    }
}

struct Writer<'w, 's> {
    known: &'w mut Arithmetic,
    sheet: &'w mut Sheet<'s>,
}

impl Writer<'_, '_> {
    /// `jet a b` on packed operands, once.
    fn op(&mut self, jet: Jet, a: u128, b: u128) -> Answer {
        if let Some(&answer) = self.known.ops.get(&(jet, [a, b])) {
            return answer;
        }
        let on_words = word(a).zip(word(b)).and_then(|(a, b)| self.on_words(jet, a, b));
        let answer = on_words.map_or_else(|| self.on_naturals(jet, a, b), Answer::from);
        self.known.ops.insert((jet, [a, b]), answer);
        answer
    }

    /// Notes what a row provides beside the fact that it was written for.
    fn also(&mut self, jet: Jet, [a, b, r]: [u128; 3]) {
        self.known.ops.entry((jet, [a, b])).or_insert(r.into());
    }

    /// Whether a row has not been asked for before.
    fn is_new(&mut self, kind: JetKind, operands: [u128; 2]) -> bool {
        self.known.written.insert((kind, operands))
    }

    fn row(&mut self, kind: JetKind, cells: &[u128]) {
        self.sheet.row(Kind::Jet(kind), cells);
    }

    /// A row that starts with the bytes of a word.
    fn checked_row(&mut self, kind: JetKind, word: u64, others: &[u128]) {
        let mut cells = [0; 16];
        cells[..8].copy_from_slice(&word.to_le_bytes().map(u128::from));
        cells[8..][..others.len()].copy_from_slice(others);
        self.row(kind, &cells[..8 + others.len()]);
    }

    fn id(&self, jet: Jet) -> u128 {
        Id::of_known(jet.into()).0.into()
    }
}

const TRUE: u128 = Id::K.0 as u128;

fn word_id(word: u64) -> u128 {
    Natural::Word(word).id()
}

/// The value of a word's id, or of the leaf's.
fn word(id: u128) -> Option<u64> {
    Some((id >> Natural::WORD_SHIFT) as u64).filter(|&word| word_id(word) == id)
}
