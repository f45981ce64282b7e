//! Seeded inputs, with the shapes that the kernels treat specially.

use ark_bn254::{Fr, G1Affine, G1Projective};
use ark_ec::{AffineRepr, CurveGroup, PrimeGroup};
use ark_ff::{AdditiveGroup, Field, UniformRand};
use ark_std::rand::rngs::StdRng;
use ark_std::rand::{Rng, SeedableRng};
use proptest::test_runner::{Config, RngSeed};
use treeproof_kernels::{Linear, Run};

pub fn cases(cases: u32) -> Config {
    Config { cases, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() }
}

/// A row's runs, as their starts and cells.
pub type Row = Vec<(usize, Vec<u32>)>;

pub fn runs(row: &Row) -> Vec<Run<'_>> {
    row.iter().map(|(start, values)| Run { start: *start, values }).collect()
}

/// The row with its zeros, in the field.
pub fn dense(row: &Row, width: usize) -> Vec<Fr> {
    let mut cells = vec![Fr::ZERO; width];
    for (start, values) in row {
        cells[*start..].iter_mut().zip(values).for_each(|(cell, &value)| *cell += Fr::from(value));
    }
    cells
}

pub fn value(linear: &Linear, i: usize) -> Fr {
    let terms: Fr = linear.terms.iter().map(|(k, column)| Fr::from(column[i]) * k).sum();
    linear.constant + linear.slope * Fr::from(i as u64) + terms
}

pub struct Inputs(pub StdRng);

impl Inputs {
    pub fn new(seed: u64) -> Self {
        Self(StdRng::seed_from_u64(seed))
    }

    /// Mostly uniform, and otherwise at an edge.
    pub fn scalar(&mut self) -> Fr {
        match self.0.gen_range(0..16) {
            0 => Fr::ZERO,
            1 => Fr::ONE,
            2 => -Fr::ONE,
            3 => Fr::from(2).pow([self.0.gen_range(0..254)]),
            _ => Fr::rand(&mut self.0),
        }
    }

    pub fn scalars(&mut self, count: usize) -> Vec<Fr> {
        (0..count).map(|_| self.scalar()).collect()
    }

    /// Distinct points; or, if they `collide`, the identity and small multiples of either sign.
    pub fn points(&mut self, count: usize, collide: bool) -> Vec<G1Affine> {
        let generator = G1Projective::generator();
        if collide {
            let few = [-2, -1, 0, 1, 2, 3].map(|k| (G1Affine::generator() * Fr::from(k)).into());
            return (0..count).map(|_| few[self.0.gen_range(0..few.len())]).collect();
        }
        let first = generator * Fr::rand(&mut self.0);
        let walk = std::iter::successors(Some(first), |point| Some(point.double() + generator));
        G1Projective::normalize_batch(&walk.take(count).collect::<Vec<_>>())
    }

    pub fn column(&mut self, len: usize) -> Vec<u32> {
        let rng = &mut self.0;
        let (shape, mask) = (rng.gen_range(0..8), u32::MAX >> rng.gen_range(0..32));
        let few: [u32; 3] = rng.r#gen();
        let cell = |i: u32| match shape {
            0 => u32::MAX,
            1 => few[rng.gen_range(0..3)],
            2 => few[0].wrapping_add(3 * i + rng.gen_range(0..9)),
            3 => u32::from(rng.gen_ratio(1, 20)) * (rng.r#gen::<u32>() & mask),
            4 => u32::MAX * (i / 40 % 2),
            5 => rng.r#gen(),
            _ => rng.r#gen::<u32>() & mask,
        };
        (0..len as u32).map(cell).collect()
    }

    /// Up to five of the columns, with or without a slope.
    pub fn linear<'a>(&mut self, columns: &'a [Vec<u32>]) -> Linear<'a> {
        let count = self.0.gen_range(0..=5);
        let term = |_| (self.scalar(), &columns[self.0.gen_range(0..columns.len())][..]);
        let terms = (0..count).map(term).collect();
        let slope = if self.0.gen_bool(0.5) { self.scalar() } else { Fr::ZERO };
        Linear { constant: self.scalar(), slope, terms }
    }

    /// Up to three runs, which may be empty or overlap.
    pub fn row(&mut self, width: usize) -> Row {
        let count = self.0.gen_range(0..4);
        let run = |_| {
            let len = if self.0.r#gen() { width } else { self.0.gen_range(0..=width) };
            (self.0.gen_range(0..=width - len), self.column(len))
        };
        (0..count).map(run).collect()
    }
}
