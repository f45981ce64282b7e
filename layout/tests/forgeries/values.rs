//! The values that are worth a guess.

use ark_bn254::Fr;
use ark_ff::{AdditiveGroup, Field, PrimeField};
use num_bigint::BigUint;
use treeproof_circuit::Bus;
use treeproof_vm::{Jet, Known};

use crate::world::{PUBLIC_NODES, TRUE, World, big_id, known, power, word_id};

pub struct Values {
    /// With the nodes of all that follows.
    pub world: World,
    /// What a statement can name: naturals, `true`, and the list of one zero bit.
    pub public: Vec<Fr>,
    /// Pairs of an exponent and a modulus, which it can name too.
    pub pairs: Vec<Fr>,
    /// Two ids for -1: as a word, and with a limb that is out of range.
    pub minus_one: [Fr; 2],
    ids: Vec<Fr>,
    numbers: Vec<Fr>,
    jets: Vec<Fr>,
    heads: Vec<Fr>,
}

impl Values {
    pub fn new() -> Self {
        let mut world = World::default();
        let mut naturals = Vec::from_iter([0u8, 1, 2, 3, 5, 6, 64, 65].map(BigUint::from));
        naturals.extend([31, 32, 63, 64, 65, 128, 129].map(power));
        naturals.extend([32, 64, 128].map(|bits| power(bits) - 1u8));
        naturals.extend([64, 128].map(|bits| power(bits) + 1u8));
        // Equal to 2 in the field.
        naturals.push(BigUint::from(Fr::MODULUS) + 2u8);
        naturals.push(power(128) + 2u8);
        let mut public = Vec::from_iter(naturals.iter().map(|value| world.id(value.clone())));
        let padded = world.apply([TRUE.into(), Fr::ZERO]);
        public.extend([TRUE.into(), padded]);
        let pairs = [(1, 5), (2, 5), (3, 7)].map(|(e, m)| {
            let stem = world.apply([Fr::ZERO, word_id(e)]);
            world.apply([stem, word_id(m)])
        });
        world.nodes.resize(PUBLIC_NODES, [Fr::ZERO; 2]);

        let low = -Fr::from(power(64) + 1u8);
        let minus_one = [word_id(-1), big_id(world.apply([word_id(low), word_id(1)]))];
        let ids = [&public[..], &minus_one, &[word_id(1)]].concat();
        let mut numbers = Vec::from_iter(naturals.into_iter().map(Fr::from));
        numbers.extend([low, -Fr::ONE, 255.into(), 256.into(), Fr::ONE]);
        let (jets, heads) = (Jet::ALL.map(known).to_vec(), vec![TRUE.into(), known(Known::One)]);
        Self { world, public, pairs: pairs.to_vec(), minus_one, ids, numbers, jets, heads }
    }

    /// For a place of a bus.
    pub fn of(&self, bus: Bus, place: usize) -> &[Fr] {
        match (bus, place) {
            (
                Bus::Op | Bus::HalfBits | Bus::WordBits | Bus::Verdict | Bus::Weights | Bus::Sigma,
                0,
            ) => &self.jets,
            (Bus::Node, 1) => &self.heads,
            (Bus::Op | Bus::Node | Bus::Same | Bus::Tree | Bus::Product | Bus::Power, _)
            | (Bus::Limb | Bus::Digit, 0 | 2)
            | (Bus::Limbs, 0 | 3)
            | (Bus::Strip, 0 | 3 | 5)
            | (Bus::Verdict, 3) => &self.ids,
            _ => &self.numbers,
        }
    }
}
