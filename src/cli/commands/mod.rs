//! Each command's options, and what it does with them.

pub(super) mod check;
pub(super) mod commit;
pub(super) mod convert;
pub(super) mod inspect;
pub(super) mod manual;
pub(super) mod normalize;
pub(super) mod prove;
pub(super) mod run;
pub(super) mod stats;
pub(super) mod trace;
pub(super) mod verify;
