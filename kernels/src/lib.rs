#![doc = include_str!("../README.md")]

mod backend;
mod curve;
mod floor;
mod gkr;
mod lanes;
mod linear;
mod matrix;
mod products;

pub use backend::{Backend, BackendError};
pub use gkr::{Forest, Layer, Strip};
pub use linear::Linear;
pub use matrix::Run;
pub use products::Products;
