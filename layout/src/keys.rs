//! A number for each fact that tells it from the others on its bus, among those of an honest run.

use std::ops::Range;

use ark_bn254::Fr;
use num_bigint::Sign;
use treeproof_circuit::{Affine, Block, Bus, Fact, HEAD_SHAPES, Machine, Statement, integer};

/// How the facts of a bus get their numbers.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Key {
    /// By their places in the trace, which no operand shows.
    Numbered,
    /// By a sum of the first three operands, with these weights. It is seldom large.
    Sum([u32; 3]),
    /// By a hash of so many operands.
    Hash(usize),
}

/// An affine form over the integers modulo `2^128`, which hold every operand of an honest run.
pub(crate) struct Form {
    constant: u128,
    slope: u128,
    terms: Vec<(usize, u128)>,
}

impl Key {
    pub fn of(bus: Bus, statement: &Statement) -> Self {
        let commitments = statement.commitments() as u32;
        match bus {
            Bus::Call => Self::Numbered,
            Bus::Head => Self::Sum([HEAD_SHAPES as u32, 1, 0]),
            Bus::Entry => Self::Sum([1, commitments, 0]),
            // With packed naturals, a node of a commitment can have several images.
            Bus::Image if statement.machine() == Machine::Plain => Self::Sum([1, commitments, 0]),
            Bus::Node | Bus::Gap | Bus::Tree | Bus::Eval | Bus::Secret | Bus::Cell => {
                Self::Sum([1, 0, 0])
            }
            Bus::Byte | Bus::SpreadByte | Bus::Sparse | Bus::Place => Self::Sum([1, 0, 0]),
            Bus::Limb | Bus::Limbs | Bus::Digit | Bus::Spread => Self::Hash(1),
            Bus::Run => Self::Sum([0, 0, 1]),
            Bus::Operand | Bus::Let | Bus::Branch | Bus::Arguments => Self::Hash(2),
            Bus::Pass => Self::Hash(3),
            _ => Self::Hash(bus.arity()),
        }
    }

    /// Whether the small keys lie close together.
    pub fn is_dense(self) -> bool {
        !matches!(self, Self::Hash(_))
    }

    pub fn of_fact(self, fact: &Fact<u128>) -> u128 {
        match self {
            Self::Numbered => 0,
            Self::Sum(weights) => {
                fact.tuple.iter().zip(weights).map(|(x, w)| x * u128::from(w)).sum()
            }
            Self::Hash(count) => fact.tuple[1..count].iter().fold(fact.tuple[0], |h, &x| mix(h, x)),
        }
    }

    /// What [`Self::of_block`] needs of a fact.
    pub fn forms(self, fact: &Fact<Affine>) -> Vec<Form> {
        match self {
            Self::Numbered => Vec::new(),
            Self::Sum(weights) => {
                let weighted = fact.tuple.iter().zip(weights).map(|(&x, w)| x * i64::from(w));
                vec![Form::new(&weighted.sum())]
            }
            Self::Hash(count) => fact.tuple[..count].iter().map(Form::new).collect(),
        }
    }

    /// The key on each row of a block, whose rows have these positions.
    pub fn of_block(self, forms: &[Form], block: &Block, rows: Range<u32>) -> Vec<u128> {
        let operands = forms.iter().map(|form| form.values(block, rows.clone()));
        let keys = operands.reduce(|mut hashes, operands| {
            hashes.iter_mut().zip(operands).for_each(|(hash, x)| *hash = mix(*hash, x));
            hashes
        });
        keys.unwrap_or_default()
    }
}

/// A bijection in each argument. Two facts that came to one key would only give a proof that fails.
fn mix(hash: u128, operand: u128) -> u128 {
    const ODD: u128 = 0x9E37_79B9_7F4A_7C15_F39C_C060_5CED_C835;
    let stir = |x: u128| (x ^ x >> 64).wrapping_mul(ODD);
    stir(stir(hash)) ^ operand
}

impl Form {
    fn new(form: &Affine) -> Self {
        let terms = form.terms().map(|(column, c)| (column, wrapped(c))).collect();
        Self { constant: wrapped(form.constant), slope: wrapped(form.slope), terms }
    }

    fn values(&self, block: &Block, rows: Range<u32>) -> Vec<u128> {
        let value = |row| self.constant.wrapping_add(self.slope.wrapping_mul(u128::from(row)));
        let mut values: Vec<u128> = rows.map(value).collect();
        for &(column, coefficient) in &self.terms {
            let planes = block.columns[column].planes();
            for (plane, cells) in planes.take_while(|&(plane, _)| plane < 4) {
                let weight = coefficient << (32 * plane);
                for (value, &cell) in values.iter_mut().zip(cells) {
                    *value = value.wrapping_add(weight.wrapping_mul(cell.into()));
                }
            }
        }
        values
    }
}

fn wrapped(number: Fr) -> u128 {
    let (sign, digits) = integer(number).to_u64_digits();
    let size = digits.iter().take(2).rev().fold(0, |high, &digit| high << 64 | u128::from(digit));
    if sign == Sign::Minus { size.wrapping_neg() } else { size }
}
