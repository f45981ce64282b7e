//! Keys whose secrets everyone knows.

use num_bigint::BigUint;
use p256::ecdsa::signature::Signer;
use p256::ecdsa::{Signature, SigningKey, VerifyingKey};
use rsa::traits::PublicKeyParts;
use rsa::{BoxedUint, Pkcs1v15Sign, PrivateKey};
use serde_json::{Value, json};
use sha2::{Digest, Sha256};

pub enum Key {
    Rsa(Box<PrivateKey>),
    P256(SigningKey),
}

impl Key {
    /// Each prime is 3 · 2^(bits - 2) and a little, and is 2 modulo 3.
    pub fn rsa(bits: u32, exponent: u32) -> Self {
        let primes: [(u32, u32); 2] = match bits {
            2047 => [(1023, 191), (1024, 1037)],
            2048 => [(1024, 1037), (1024, 1697)],
            2049 => [(1025, 203), (1024, 1697)],
            3072 => [(1536, 3797), (1536, 4181)],
            4096 => [(2048, 899), (2048, 1907)],
            4097 => [(2049, 1559), (2048, 1907)],
            _ => panic!("no primes for {bits} bits"),
        };
        let [p, q] = primes.map(|(half, more)| {
            let prime = (BigUint::from(3_u8) << (half - 2)) + more;
            BoxedUint::from_be_slice(&prime.to_bytes_be(), bits.div_ceil(2)).unwrap()
        });
        Self::Rsa(Box::new(PrivateKey::from_p_q(p, q, exponent.into()).unwrap()))
    }

    pub fn p256(seed: u8) -> Self {
        Self::P256(SigningKey::from_slice(&Sha256::digest([seed])).unwrap())
    }

    /// The two numbers of the public key.
    pub fn parts(&self) -> [BigUint; 2] {
        match self {
            Self::Rsa(key) => [key.n_bytes(), key.e_bytes()].map(|it| BigUint::from_bytes_be(&it)),
            Self::P256(key) => coordinates(key.verifying_key()),
        }
    }

    /// The public key as an input.
    pub fn public(&self) -> Value {
        let name = if matches!(self, Self::Rsa(_)) { "Rsa" } else { "P256" };
        json!({ name: self.parts().map(|part| part.to_string()) })
    }

    pub fn sign(&self, message: &[u8]) -> Vec<u8> {
        match self {
            Self::Rsa(key) => {
                key.sign(Pkcs1v15Sign::new::<Sha256>(), &Sha256::digest(message)).unwrap()
            }
            Self::P256(key) => Signer::<Signature>::sign(key, message).to_bytes().to_vec(),
        }
    }
}

pub fn coordinates(key: &VerifyingKey) -> [BigUint; 2] {
    let point = key.to_sec1_point(false);
    [point.x(), point.y()].map(|part| BigUint::from_bytes_be(part.unwrap()))
}

/// A number as `width` bytes.
pub fn bytes(number: &BigUint, width: usize) -> Vec<u8> {
    let digits = number.to_bytes_be();
    [vec![0; width - digits.len()], digits].concat()
}
