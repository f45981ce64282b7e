//! A segment's sizes, its dense tables, and the fractions that they make.

use ark_bn254::Fr;
use ark_ff::{AdditiveGroup, Field, Zero};
use treeproof_circuit::{Affine, Assignment, Circuit, Clause, Fact, Role};

use super::linear::{Linear, power};

/// The letters of "Segments" in `docs/protocol.md`.
#[derive(Clone, Copy)]
pub struct Sizes {
    pub n: usize,
    pub b: usize,
    pub s: usize,
    pub c: usize,
    pub w: usize,
    pub columns: usize,
    /// Absent without gates.
    pub g: Option<usize>,
    /// The stretches of uses.
    pub uses: usize,
}

impl Sizes {
    /// The sizes of the first segment.
    pub fn of_run(circuit: &Circuit, m: usize, n: usize) -> Self {
        let most = |size: fn(&Clause) -> usize| circuit.clauses.iter().map(size).max().unwrap();
        let (s, c) = (log(most(|k| k.interactions.len())), log(circuit.clauses.len()));
        let products = most(|k| k.gates.iter().map(|gate| gate.products.len()).sum());
        let g = (most(|k| k.gates.len()) > 0).then(|| log(products));
        let (columns, uses) = (most(|k| k.cells.len()), circuit.fixed.len().div_ceil(256));
        let w = [(m + 6) / 2, (n + 9) / 2, n, 15].into_iter().min().unwrap();
        Self { n, b: n.saturating_sub(10), s, c, w, columns, g, uses }
    }

    pub fn of_commitment(n: usize) -> Self {
        let w = (n + 5) / 2;
        Self { n, b: w.min(12), s: 0, c: 0, w, columns: 3, g: None, uses: 0 }
    }

    pub fn blocks(self) -> usize {
        1 << (self.n - self.b)
    }

    pub fn layers(self) -> usize {
        self.n + self.s
    }

    pub fn products(self) -> usize {
        1 + 2 * self.layers() + usize::from(self.g.is_some()) + 1
    }

    /// The hidden messages that are no factors.
    pub fn messages(self) -> usize {
        let gates = self.g.map_or(0, |g| 2 * (self.n + g));
        let fixed = if self.uses > 0 { 1 + 2 * log(self.uses) } else { 0 };
        (0..self.layers()).map(|v| 2 * v).sum::<usize>()
            + gates
            + fixed
            + 2 * (self.c + self.n - self.b)
    }
}

pub fn log(count: usize) -> usize {
    (0..).find(|bits| 1 << bits >= count).unwrap()
}

/// `α` and `γ`.
#[derive(Clone, Copy)]
pub struct Fingerprints {
    pub alpha: Fr,
    pub gamma: Fr,
}

impl Fingerprints {
    /// `d`, for a fact in terms of a row's position and cells.
    fn denominator(self, fact: Fact<Affine>) -> Linear {
        let operands = (1..).zip(fact.tuple).map(|(i, t)| &linear(t) * power(self.alpha, i));
        operands.fold(Linear::from(self.gamma - Fr::from(fact.bus as u8)), |d, term| d - term)
    }

    /// `d`, for a fact that is known.
    pub fn of(self, fact: Fact<impl Into<Fr>>) -> Fr {
        let operands = (1..).zip(fact.tuple).map(|(i, t)| t.into() * power(self.alpha, i));
        self.gamma - Fr::from(fact.bus as u8) - operands.sum::<Fr>()
    }
}

/// Variable 0 is the row's position, and its cells follow.
pub fn linear(form: Affine) -> Linear {
    let fixed = Linear(vec![form.constant, form.slope]);
    form.terms().fold(fixed, |sum, (column, c)| sum + &Linear::variable(1 + column) * c)
}

/// Consecutive rows of a table, with the padding written out.
pub struct Segment<'a> {
    pub sizes: Sizes,
    pub circuit: &'a Circuit,
    /// For each row, its position and then its cells.
    pub rows: Vec<Vec<Fr>>,
    /// For each clause, its selector in each block.
    pub selectors: Vec<Vec<Fr>>,
    /// The uses of the fixed facts that it provides, with zeros up to whole stretches.
    pub uses: Vec<Fr>,
}

impl<'a> Segment<'a> {
    pub fn cut(table: &'a Assignment, sizes: Sizes, index: usize) -> Self {
        assert_eq!(table.log_block, sizes.b);
        let sizes = Sizes { uses: if index == 0 { sizes.uses } else { 0 }, ..sizes };
        let mut uses = table.fixed_uses.clone();
        uses.resize(256 * sizes.uses, Fr::ZERO);
        let zeros = vec![Fr::ZERO; sizes.columns];
        let rows = (index << sizes.n..(index + 1) << sizes.n).map(|row| {
            [&[Fr::from(row as u64)], &table.rows.get(row).unwrap_or(&zeros)[..]].concat()
        });
        let selectors = (0..table.circuit.clauses.len()).map(|k| {
            let blocks = index * sizes.blocks()..(index + 1) * sizes.blocks();
            blocks.map(|block| table.selectors.get(block).map_or(Fr::ZERO, |s| s[k])).collect()
        });
        Self {
            sizes,
            circuit: &table.circuit,
            rows: rows.collect(),
            selectors: selectors.collect(),
            uses,
        }
    }

    /// What each cell commitment holds, column by column.
    pub fn stretches(&self) -> Vec<Vec<Fr>> {
        let of_column = |column| {
            let stretches = self.rows.chunks(1 << self.sizes.w);
            stretches.map(move |rows| rows.iter().map(|row: &Vec<Fr>| row[column]).collect())
        };
        (1..=self.sizes.columns).flat_map(of_column).collect()
    }

    /// `1/d` for each of its fixed facts, and 0 where `d` is.
    pub fn fixed_fractions(&self, fingerprints: Fingerprints) -> Vec<Fr> {
        let facts = self.circuit.fixed.iter().take(self.uses.len());
        facts.map(|&fact| fingerprints.of(fact).inverse().unwrap_or_default()).collect()
    }

    /// `[count, d - 1]` for each slot that a clause uses.
    pub fn slots(&self, clause: usize, fingerprints: Fingerprints) -> Vec<[Linear; 2]> {
        let slots = self.circuit.clauses[clause].interactions.iter().map(|slot| {
            let count = match slot.role {
                Role::LookUp => Linear::from(-Fr::ONE),
                Role::Provide(column) => Linear::variable(1 + column),
            };
            [count, fingerprints.denominator(slot.fact) - Fr::ONE]
        });
        slots.collect()
    }

    /// The tree of fractions, from the root down: each layer's numerators and denominators.
    pub fn tree(&self, fingerprints: Fingerprints) -> Vec<[Vec<Fr>; 2]> {
        let Sizes { b, s, .. } = self.sizes;
        let [mut p, mut q] = [Fr::ZERO, Fr::ONE].map(|x| vec![x; 1 << self.sizes.layers()]);
        for (clause, selectors) in self.selectors.iter().enumerate() {
            let slots = self.slots(clause, fingerprints);
            for (block, selector) in selectors.iter().enumerate().filter(|(_, s)| !s.is_zero()) {
                for (slot, [count, less_one]) in slots.iter().enumerate() {
                    for (row, cells) in self.rows[block << b..][..1 << b].iter().enumerate() {
                        let leaf = row + (slot << b) + (block << (b + s));
                        p[leaf] += count.at(cells) * selector;
                        q[leaf] += less_one.at(cells) * selector;
                    }
                }
            }
        }
        let layers = std::iter::successors(Some([p, q]), |[p, q]| {
            let sums = (p.chunks_exact(2).zip(q.chunks_exact(2)))
                .map(|(p, q)| (p[0] * q[1] + p[1] * q[0], q[0] * q[1]));
            (p.len() > 1).then(|| sums.unzip().into())
        });
        layers.collect::<Vec<_>>().into_iter().rev().collect()
    }
}
