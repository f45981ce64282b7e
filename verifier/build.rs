//! Hashes the generators to the curve once, so that no run of the program has to.

use std::path::Path;
use std::{env, fs, io};

use ark_bn254::Fq;
use ark_ff::{BigInteger, PrimeField};

#[path = "src/generators/derive.rs"]
mod derive;

fn main() -> io::Result<()> {
    println!("cargo::rerun-if-changed=src/generators/derive.rs");
    let folder = env::var_os("OUT_DIR").ok_or_else(|| io::Error::other("OUT_DIR is not set"))?;
    let write = |name, numbers: Vec<Fq>| {
        let bytes: Vec<u8> = numbers.iter().flat_map(|n| n.into_bigint().to_bytes_le()).collect();
        fs::write(Path::new(&folder).join(name), bytes)
    };
    let points: Vec<_> = (0..derive::COUNT).filter_map(derive::generator).collect();
    write("coordinates", points.iter().flat_map(|point| [point.x, point.y]).collect())?;
    write("ordinates", derive::ORDINARY.into_iter().flatten().map(|i| points[i].y).collect())
}
