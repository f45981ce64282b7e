//! Jets whose operands and result are words.

use treeproof_jets::Jet;

use crate::{NodeId, Store};

/// `jet a b`, if that is one step and one limb at most.
#[inline]
pub(crate) fn on_words(jet: Jet, store: &mut Store, a: NodeId, b: NodeId) -> Option<NodeId> {
    let (a, b) = (store.word(a)?, store.word(b)?);
    let word = match jet {
        Jet::Lt => return Some(store.bool(a < b)),
        Jet::Le => return Some(store.bool(a <= b)),
        Jet::Eq => return Some(store.bool(a == b)),
        Jet::IsNat => return (b == 0).then(|| store.bool(true)),
        Jet::Add => a.checked_add(b)?,
        Jet::Sub => a.saturating_sub(b),
        Jet::Mul => a.checked_mul(b)?,
        Jet::Div => a.checked_div(b).unwrap_or(0),
        Jet::Mod => a.checked_rem(b).unwrap_or(a),
        Jet::BitAnd => a & b,
        Jet::BitOr => a | b,
        Jet::BitXor => a ^ b,
        Jet::ShiftLeft => (b < a.leading_zeros().into()).then(|| a << b)?,
        Jet::ShiftRight => a.unbounded_shr(b.try_into().unwrap_or(u32::MAX)),
        Jet::PowMod => return None,
        Jet::BigSigma0 | Jet::BigSigma1 | Jet::SmallSigma0 | Jet::SmallSigma1 => {
            let (a, ([i, j, k], rotates)) =
                (u32::try_from(a).ok().filter(|_| b == 0)?, jet.rotations()?);
            let last = if rotates { a.rotate_right(k) } else { a >> k };
            (a.rotate_right(i) ^ a.rotate_right(j) ^ last).into()
        }
    };
    Some(store.pack_word(word))
}
