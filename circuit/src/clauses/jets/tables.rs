//! The fixed facts of the jets.

use treeproof_jets::Jet;

use crate::{Bus, Fact, Id};

/// The bits of a number, read as digits in base 4.
pub const fn spread(half: u32) -> u64 {
    let mut bits = half as u64;
    bits = (bits | bits << 16) & 0x0000_FFFF_0000_FFFF;
    bits = (bits | bits << 8) & 0x00FF_00FF_00FF_00FF;
    bits = (bits | bits << 4) & 0x0F0F_0F0F_0F0F_0F0F;
    bits = (bits | bits << 2) & 0x3333_3333_3333_3333;
    (bits | bits << 1) & 0x5555_5555_5555_5555
}

/// For a sigma function: the sum of `4^(32 - k)` over its moves `k`, and over its rotations alone.
pub fn sigma_factors(jet: Jet) -> Option<[u64; 2]> {
    let (moves, rotates) = jet.rotations()?;
    let [i, j, k] = moves.map(|k| 1 << (64 - 2 * k));
    Some([i + j + k, i + j + if rotates { k } else { 0 }])
}

pub(super) fn facts() -> Vec<Fact<u128>> {
    let id = |jet: Jet| u128::from(super::id(jet).0);
    // Zero has as many digits as a row asks for, but no limb.
    let mut facts = vec![Fact::new(Bus::Limbs, []), Fact::new(Bus::Digit, [])];
    let bytes = (0..256).map(|byte| (u128::from(byte), u128::from(spread(byte))));
    facts.extend(bytes.clone().map(|(byte, _)| Fact::new(Bus::Byte, [byte])));
    facts.extend(bytes.clone().map(|(byte, spread)| Fact::new(Bus::SpreadByte, [byte, spread])));
    facts.extend(bytes.map(|(_, spread)| Fact::new(Bus::Sparse, [spread])));
    facts.extend(
        (0..64).map(|k| Fact::new(Bus::Place, [k, 1 << k, 1 << (64 - k), (k == 63).into()])),
    );

    let (no, yes) = (Some(Id::LEAF), Some(Id::K));
    // On less, equal and greater. A difference that is not positive is 0, the same tree as false.
    for (jet, verdicts) in [
        (Jet::Lt, [yes, no, no]),
        (Jet::Le, [yes, yes, no]),
        (Jet::Eq, [no, yes, no]),
        (Jet::Sub, [no, no, None]),
    ] {
        facts.extend([[1, 0], [0, 0], [0, 1]].into_iter().zip(verdicts).filter_map(
            |([less, greater], r)| {
                Some(Fact::new(Bus::Verdict, [id(jet), less, greater, r?.0.into()]))
            },
        ));
    }
    for (jet, alpha, beta) in [(Jet::BitAnd, 2, 2), (Jet::BitOr, 2, 0), (Jet::BitXor, 1, 3)] {
        facts.push(Fact::new(Bus::Weights, [id(jet), alpha, beta]));
    }
    facts.extend(Jet::ALL.into_iter().filter_map(|jet| {
        let [moved, rotated] = sigma_factors(jet)?;
        Some(Fact::new(Bus::Sigma, [id(jet), moved.into(), rotated.into()]))
    }));
    facts
}
