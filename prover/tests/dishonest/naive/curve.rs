//! Generators, commitments and the spelling of values, from `docs/files.md`.

use std::sync::LazyLock;

use ark_bn254::{Fq, Fr, G1Affine, G1Projective};
use ark_ec::{AffineRepr, CurveGroup, VariableBaseMSM};
use ark_ff::{BigInteger, Field, PrimeField, Zero};

// The first generator of each family.
pub const BLINDING: usize = 0;
pub const VALUE: usize = 1;
pub const SHARE: usize = 2;
pub const PADS: usize = 3;
pub const SELECTORS: usize = 1027;
pub const CELLS: usize = 2051;
pub const USES: usize = 34_819;

/// As many as the tests' tables need, and the identity between them.
pub static GENERATORS: LazyLock<Vec<G1Affine>> = LazyLock::new(|| {
    let needed =
        |i| if (CELLS + 512..USES).contains(&i) { G1Affine::zero() } else { generator(i as u32) };
    (0..USES + 256).map(needed).collect()
});

fn generator(index: u32) -> G1Affine {
    let mut hasher = blake3::Hasher::new_derive_key("treeproof 1 generators");
    let mut output = hasher.update(&index.to_le_bytes()).finalize_xof();
    let mut candidates = std::iter::repeat_with(|| {
        let mut block = [0; 64];
        output.fill(&mut block);
        Fq::from_le_bytes_mod_order(&block)
    });
    let on_curve = |x: Fq| y_of(x).map(|y| G1Affine::new(x, y.min(-y)));
    candidates.find_map(on_curve).unwrap()
}

/// One of the two `y` of an `x`, if it has any.
pub fn y_of(x: Fq) -> Option<Fq> {
    (x * x * x + Fq::from(3u8)).sqrt()
}

pub fn msm(bases: &[G1Affine], scalars: &[Fr]) -> G1Projective {
    assert!(scalars.len() <= bases.len());
    let terms = bases.iter().zip(scalars).filter(|(base, s)| !base.is_zero() && !s.is_zero());
    let (bases, scalars): (Vec<G1Affine>, Vec<Fr>) = terms.unzip();
    G1Projective::msm_unchecked(&bases, &scalars)
}

/// A vector on one family of generators, and its blind.
#[derive(Clone)]
pub struct Blinded {
    pub family: usize,
    pub vector: Vec<Fr>,
    pub blind: Fr,
}

impl Blinded {
    pub fn point(&self) -> G1Projective {
        let blinding = GENERATORS[BLINDING].into_group() * self.blind;
        msm(&GENERATORS[self.family..], &self.vector) + blinding
    }

    /// What stands behind `Σ scalar · commitment`.
    pub fn combine(all: &[Self], scalars: &[Fr]) -> Self {
        assert_eq!(all.len(), scalars.len());
        let sum = |of: &dyn Fn(&Self) -> Fr| all.iter().zip(scalars).map(|(c, s)| of(c) * s).sum();
        let vector = (0..all[0].vector.len()).map(|i| sum(&|c| c.vector[i])).collect();
        Self { family: all[0].family, vector, blind: sum(&|c| c.blind) }
    }
}

pub fn spell_scalar(scalar: Fr) -> Vec<u8> {
    scalar.into_bigint().to_bytes_le()
}

pub fn spell_point(point: G1Projective) -> Vec<u8> {
    let (x, flag) = match point.into_affine().xy() {
        Some((x, y)) => (x, u8::from(y > -y) << 7),
        None => (Fq::zero(), 1 << 6),
    };
    let mut bytes = x.into_bigint().to_bytes_le();
    bytes[31] |= flag;
    bytes
}

pub fn spell_number(number: u64) -> Vec<u8> {
    match number >> 7 {
        0 => vec![number as u8],
        rest => [vec![number as u8 | 0x80], spell_number(rest)].concat(),
    }
}

/// Scalars that look random, and are the same for the same seed.
pub struct Dice(blake3::OutputReader);

impl Dice {
    pub fn new(seed: u64) -> Self {
        Self(blake3::Hasher::new().update(&seed.to_le_bytes()).finalize_xof())
    }

    pub fn scalar(&mut self) -> Fr {
        let mut bytes = [0; 64];
        self.0.fill(&mut bytes);
        Fr::from_le_bytes_mod_order(&bytes)
    }

    pub fn point(&mut self) -> G1Projective {
        G1Affine::generator().into_group() * self.scalar()
    }

    pub fn blind(&mut self, family: usize, vector: Vec<Fr>) -> Blinded {
        Blinded { family, vector, blind: self.scalar() }
    }
}
