//! The clauses of packed naturals and of the jets. `docs/jets.md` has the argument.
//!
//! A word is an integer below `2^64`, and a digit one below `2^128`. Every gate's two sides are
//! integers below `2^202` once its lookups hold, so none wraps round the field.

mod bits;
mod limbs;
mod long;
mod powers;
mod strips;
mod tables;
mod views;
mod words;

use treeproof_jets::{Jet, Known};

pub use tables::{sigma_factors, spread};

use crate::{Affine, Bus, Circuit, Clause, Id, Kind};

/// A kind of row that proves something of naturals.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum JetKind {
    /// A word is in range.
    Word,
    /// A word that is not zero is the last limb of a natural.
    TopLimb,
    /// A limb before others.
    Limb,
    /// What holds of every natural.
    Natural,
    /// The first bit and the half of a word.
    WordView,
    /// Those of a longer natural, or of one of its tails.
    LimbView,
    /// Such a tail is the same as a packed natural.
    Tail,
    /// The operands of a jet are packed.
    Repack,
    /// A sum or a difference of words.
    Add,
    /// A product of words.
    Mul,
    /// A quotient and a remainder of words.
    Div,
    /// A word is shifted to the right.
    ShiftWord,
    /// Two words are compared.
    Compare,
    /// A carry is in range.
    Carry,
    /// One digit of a natural times a digit.
    Strip,
    /// The last carry of such a strip.
    StripEnd,
    /// One strip of a product.
    Product,
    /// The last strip of a product.
    ProductEnd,
    /// A sum or a difference of any size.
    LongAdd,
    /// A product of any size.
    LongMul,
    /// A quotient and a remainder of any size.
    LongDiv,
    /// A comparison of any size.
    LongCompare,
    /// A shift by fewer than 64 bits.
    Shift,
    /// A shift to the left by one more limb.
    ShiftLeftLimb,
    /// A shift to the right by one more limb.
    ShiftRightLimb,
    /// The product of two powers.
    Power,
    /// A power is reduced.
    PowMod,
    /// The bits of half a word are spread out.
    Spread,
    /// `and`, `or` or `xor` on 32 bits.
    HalfBits,
    /// The same on 64 bits.
    WordBits,
    /// The same on one more digit.
    LongBits,
    /// One of SHA-256's sigma functions.
    Sigma,
}

/// The planes of a cell that holds a word.
const WORD: usize = 2;
/// The planes of a cell that holds a digit.
const DIGIT: usize = 4;
/// The planes of a cell that holds the id of a natural.
const ID: usize = 4;

const BYTES: [&str; 9] = ["b0", "b1", "b2", "b3", "b4", "b5", "b6", "b7", "b8"];

/// Adds the clauses and their fixed facts.
pub(super) fn add(circuit: &mut Circuit) {
    type Write = fn(&mut Clause);
    let clauses: [(JetKind, Write); 32] = [
        (JetKind::Word, limbs::word),
        (JetKind::TopLimb, limbs::top_limb),
        (JetKind::Limb, limbs::limb),
        (JetKind::Natural, limbs::natural),
        (JetKind::WordView, views::word_view),
        (JetKind::LimbView, views::limb_view),
        (JetKind::Tail, views::tail),
        (JetKind::Repack, views::repack),
        (JetKind::Add, words::add),
        (JetKind::Mul, words::mul),
        (JetKind::Div, words::div),
        (JetKind::ShiftWord, words::shift_word),
        (JetKind::Compare, words::compare),
        (JetKind::Carry, strips::carry),
        (JetKind::Strip, strips::strip),
        (JetKind::StripEnd, strips::strip_end),
        (JetKind::Product, strips::product),
        (JetKind::ProductEnd, strips::product_end),
        (JetKind::LongAdd, long::add),
        (JetKind::LongMul, long::mul),
        (JetKind::LongDiv, long::div),
        (JetKind::LongCompare, long::compare),
        (JetKind::Shift, long::shift),
        (JetKind::ShiftLeftLimb, long::shift_left_limb),
        (JetKind::ShiftRightLimb, long::shift_right_limb),
        (JetKind::Power, powers::power),
        (JetKind::PowMod, powers::pow_mod),
        (JetKind::Spread, bits::spread),
        (JetKind::HalfBits, bits::half_bits),
        (JetKind::WordBits, bits::word_bits),
        (JetKind::LongBits, bits::long_bits),
        (JetKind::Sigma, bits::sigma),
    ];
    for (kind, write) in clauses {
        circuit.add(Kind::Jet(kind), write);
    }
    circuit.fixed.extend(tables::facts());
}

fn id(jet: Jet) -> Id {
    Id::of_known(jet.into())
}

/// The first jet if the bit is 0, and the second if it is 1.
fn either(bit: Affine, jets: [Jet; 2]) -> Affine {
    choose(bit, jets.map(id))
}

/// `△ bit`, the head of a list of bits.
fn stem_of(bit: Affine) -> Affine {
    choose(bit, [Id::K, Id::of_known(Known::One)])
}

fn choose(bit: Affine, [zero, one]: [Id; 2]) -> Affine {
    bit * (i64::from(one.0) - i64::from(zero.0)) + zero
}

fn zero() -> Affine {
    Affine::default()
}

/// A cell that is 0 or 1.
fn bit(row: &mut Clause, name: &'static str) -> Affine {
    let bit = row.cell(name);
    row.product(bit, bit, bit);
    bit
}

/// So many cells, each of which is a byte.
fn bytes(row: &mut Clause, count: usize) -> Vec<Affine> {
    let cells: Vec<_> = BYTES.iter().take(count).map(|name| row.cell(name)).collect();
    cells.iter().for_each(|&byte| row.look_up(Bus::Byte, [byte]));
    cells
}

/// The number that has these digits of so many bits, lowest first.
fn number(digits: &[Affine], bits: u32) -> Affine {
    (0..).zip(digits).map(|(place, &digit)| digit << (place * bits)).sum()
}

/// A word, by its eight bytes. They are the first cells of every row that has them.
fn checked_word(row: &mut Clause) -> Affine {
    number(&bytes(row, 8), 8)
}

/// A cell that another row shows to be a word.
fn given_word(row: &mut Clause, name: &'static str) -> Affine {
    let word = row.wide(name, WORD);
    row.look_up(Bus::Word, [word]);
    word
}

/// Provides `jet a b = r`, which rests on no other such fact.
fn conclude(row: &mut Clause, jet: impl Into<Affine>, [a, b, r]: [Affine; 3]) {
    row.provide(Bus::Op, [jet.into(), a, b, r, zero()]);
}

/// Provides one fact `jet a b = r` on the strength of another, which is one rank lower.
fn reduce(row: &mut Clause, [jet, a, b, r]: [Affine; 4], [by, x, y, z]: [Affine; 4]) {
    let rank = row.cell("rank");
    row.look_up(Bus::Op, [by, x, y, z, rank - 1]);
    row.provide(Bus::Op, [jet, a, b, r, rank]);
}
