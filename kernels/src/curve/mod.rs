//! Sums of points of BN254's G1, all made of affine additions that share their inversions.

pub mod affine;
mod buckets;
mod commit;
mod fold;
mod inverse;
mod msm;
mod multiples;
mod pool;
mod windows;
