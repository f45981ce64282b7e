//! Hashes the generators to the curve once, so that no run of the program has to.

use std::path::Path;
use std::{env, fs, io};

use ark_ff::{BigInteger, PrimeField};

#[path = "src/generators/derive.rs"]
mod derive;

fn main() -> io::Result<()> {
    println!("cargo::rerun-if-changed=src/generators/derive.rs");
    let coordinates =
        (0..derive::COUNT).map(derive::generator).flat_map(|point| [point.x, point.y]);
    let bytes: Vec<u8> = coordinates.flat_map(|c| c.into_bigint().to_bytes_le()).collect();
    let folder = env::var_os("OUT_DIR").ok_or_else(|| io::Error::other("OUT_DIR is not set"))?;
    fs::write(Path::new(&folder).join("generators"), bytes)
}
