use hex::encode;
use num_bigint::BigUint;
use rsa::traits::PrivateKeyParts;
use serde_json::json;
use sha2::{Digest, Sha256};

use crate::keys::{Key, bytes};
use crate::program::Program;

/// Whether the library takes a signature, under a key that no reader has looked at.
fn verifier() -> impl Fn(&[BigUint; 2], &[u8], &[u8]) -> bool {
    let program = Program::new(
        "secret n : Nat; secret e : Nat; secret message : Bytes; secret signature : Bytes
Rsa.verify (Rsa n e) message signature",
    );
    move |[n, e], message, signature| {
        let inputs = json!([n.to_string(), e.to_string(), encode(message), encode(signature)]);
        program.value(inputs) == true
    }
}

/// The number that `key` raises to `block`.
fn root(key: &Key, block: &[u8]) -> BigUint {
    let Key::Rsa(secret) = key else { panic!("not RSA") };
    let exponent = BigUint::from_bytes_be(&secret.d().to_be_bytes());
    BigUint::from_bytes_be(block).modpow(&exponent, &key.parts()[0])
}

fn block(start: [u8; 2], padding: usize, name: &str, message: &[u8], after: &[u8]) -> Vec<u8> {
    let (name, digest) = (hex::decode(name).unwrap(), Sha256::digest(message));
    [&start[..], &vec![255; padding], &[0], &name, &digest, after].concat()
}

const SHA256: &str = "3031300d060960864801650304020105000420";

#[test]
fn keys_of_2048_to_4096_bits() {
    let verify = verifier();
    for (bits, exponent) in [(2048, 65537), (2048, 3), (2049, 65537), (3072, 65537), (4096, 65537)]
    {
        let key = Key::rsa(bits, exponent);
        let (public, mut signature) = (key.parts(), key.sign(b"yes"));
        assert!(verify(&public, b"yes", &signature), "{bits} bits");
        assert!(!verify(&public, b"no", &signature));
        signature[100] ^= 1;
        assert!(!verify(&public, b"yes", &signature));
    }
}

#[test]
fn keys_of_other_sizes() {
    let verify = verifier();
    for key in [2047, 4097].map(|bits| Key::rsa(bits, 65537)) {
        assert!(!verify(&key.parts(), b"yes", &key.sign(b"yes")));
    }
}

#[test]
fn under_the_exponent_one_anyone_could_sign() {
    let [modulus, _] = Key::rsa(2048, 3).parts();
    assert!(!verifier()(&[modulus, 1_u8.into()], b"yes", &block([0, 1], 202, SHA256, b"yes", &[])));
}

#[test]
fn a_signature_has_one_spelling() {
    let (verify, key) = (verifier(), Key::rsa(2049, 65537));
    let (public, signature) = (key.parts(), key.sign(b"yes"));
    let wrapped = bytes(&(BigUint::from_bytes_be(&signature) + &public[0]), 257);
    for other in [wrapped, [&[0], &signature[..]].concat(), vec![0; 257], Vec::new()] {
        assert!(!verify(&public, b"yes", &other));
    }
    let signed = (0..=255).map(|message| ([message], key.sign(&[message])));
    let (message, short) = signed.into_iter().find(|(_, signature)| signature[0] == 0).unwrap();
    assert!(verify(&public, &message, &short));
    assert!(!verify(&public, &message, &short[1..]));
}

/// A reader that parses the padding may take these, and under the exponent 3 some can be forged.
#[test]
fn no_other_padding_passes() {
    let (verify, key) = (verifier(), Key::rsa(2048, 3));
    let passes = |block: Vec<u8>| verify(&key.parts(), b"yes", &bytes(&root(&key, &block), 256));
    assert!(passes(block([0, 1], 202, SHA256, b"yes", &[])));
    assert!(!passes(block([0, 1], 8, SHA256, b"yes", &[7; 194])));
    assert!(!passes(block([0, 1], 201, SHA256, b"yes", &[])));
    assert!(!passes(block([0, 2], 202, SHA256, b"yes", &[])));
    assert!(!passes(block([1, 1], 202, SHA256, b"yes", &[])));
    assert!(!passes(block([0, 1], 221, "", b"yes", &[])));
    assert!(!passes(block([0, 1], 204, "302f300b06096086480165030402010420", b"yes", &[])));
}
