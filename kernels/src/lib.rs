#![doc = include_str!("../README.md")]

mod backend;
mod curve;
mod floor;
mod gkr;
mod lanes;
mod matrix;

pub use backend::{Backend, BackendError};
pub use gkr::{Forest, Layer, Strip};
pub use matrix::Run;
