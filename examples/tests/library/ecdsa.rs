use hex::encode;
use num_bigint::BigUint;
use p256::ecdsa::signature::Verifier;
use p256::ecdsa::{Signature, SigningKey, VerifyingKey};
use p256::elliptic_curve::PrimeField;
use p256::{ProjectivePoint, Scalar};
use serde_json::json;
use sha2::{Digest, Sha256};

use crate::keys::{Key, bytes, coordinates};
use crate::program::Program;

const G: ProjectivePoint = ProjectivePoint::GENERATOR;
const MESSAGE: &[u8] = b"yes";

fn number(digits: &str) -> BigUint {
    BigUint::parse_bytes(digits.as_bytes(), 16).unwrap()
}

fn prime() -> BigUint {
    number("ffffffff00000001000000000000000000000000ffffffffffffffffffffffff")
}

fn order() -> BigUint {
    number(Scalar::MODULUS)
}

fn scalar(number: &BigUint) -> Scalar {
    Scalar::from_str_vartime(&(number % order()).to_string()).unwrap()
}

fn digest() -> Scalar {
    scalar(&BigUint::from_bytes_be(&Sha256::digest(MESSAGE)))
}

fn public(point: ProjectivePoint) -> [BigUint; 2] {
    coordinates(&VerifyingKey::from_affine(point.to_affine()).unwrap())
}

/// The first point whose x is `least` or more, and that x.
fn point_from(least: BigUint) -> (ProjectivePoint, BigUint) {
    let lift = |x: BigUint| {
        let key = VerifyingKey::from_sec1_bytes(&[vec![2], bytes(&x, 32)].concat()).ok()?;
        Some(((*key.as_affine()).into(), x))
    };
    (0_u8..).find_map(|more| lift(&least + more)).unwrap()
}

/// The key under which verifying (r, s) comes to `point`.
fn key_for(point: ProjectivePoint, r: Scalar, s: Scalar) -> [BigUint; 2] {
    public((point * s - G * digest()) * r.invert().unwrap())
}

fn signature(r: Scalar, s: Scalar) -> Vec<u8> {
    [r.to_bytes(), s.to_bytes()].concat()
}

/// Whether the library takes a signature of the message. The other crate must say the same.
fn verifier() -> impl Fn(&[BigUint; 2], &[u8]) -> bool {
    let program = Program::new(
        "secret x : Nat; secret y : Nat; secret message : Bytes; secret signature : Bytes
P256.verify (P256 x y) message signature",
    );
    move |[x, y], signature| {
        let width = if x.max(y).bits() > 256 { 33 } else { 32 };
        let key = [vec![4], bytes(x, width), bytes(y, width)].concat();
        let expected = VerifyingKey::from_sec1_bytes(&key)
            .and_then(|key| key.verify(MESSAGE, &Signature::from_slice(signature)?))
            .is_ok();
        let inputs = json!([x.to_string(), y.to_string(), encode(MESSAGE), encode(signature)]);
        assert_eq!(program.value(inputs), expected, "({x}, {y}), {}", encode(signature));
        expected
    }
}

#[test]
fn random_keys() {
    let verify = verifier();
    for seed in 0..8 {
        let key = Key::p256(seed);
        let mut signature = key.sign(MESSAGE);
        assert!(verify(&key.parts(), &signature));
        assert!(!verify(&key.parts(), &key.sign(b"no")));
        signature[8 * usize::from(seed)] ^= 1;
        assert!(!verify(&key.parts(), &signature));
    }
}

#[test]
fn either_sign_of_s_passes() {
    let (verify, key) = (verifier(), Key::p256(0));
    let (r, s) = Signature::from_slice(&key.sign(MESSAGE)).unwrap().split_scalars();
    assert!(verify(&key.parts(), &signature(*r, -*s)));
}

#[test]
fn zero_and_numbers_past_the_order() {
    let verify = verifier();
    let (point, r) = point_from(1_u8.into());
    let (s, zero) = (BigUint::from(1_u8), BigUint::ZERO);
    let key = key_for(point, scalar(&r), Scalar::ONE);
    let passes = |r: &BigUint, s: &BigUint| verify(&key, &[bytes(r, 32), bytes(s, 32)].concat());
    assert!(passes(&r, &s));
    for other_r in [&r, &zero, &order(), &(&r + order())] {
        for other_s in [&s, &zero, &order(), &(&s + order())] {
            assert_eq!(passes(other_r, other_s), (other_r, other_s) == (&r, &s));
        }
    }
    for width in [0, 31, 33] {
        let s = if width == 0 { Vec::new() } else { bytes(&s, width) };
        assert!(!verify(&key, &[bytes(&r, 32), s].concat()));
    }
}

#[test]
fn x_is_taken_modulo_the_order_and_not_the_prime() {
    let (verify, s) = (verifier(), Scalar::from(5_u32));
    let (point, x) = point_from(order() + 1_u8);
    assert!(verify(&key_for(point, scalar(&x), s), &signature(scalar(&x), s)));
    let (point, x) = point_from(1_u8.into());
    let r = scalar(&(x + prime()));
    assert!(!verify(&key_for(point, r, s), &signature(r, s)));
}

#[test]
fn a_sum_at_infinity() {
    let (r, s) = (Scalar::from(3_u32), Scalar::from(5_u32));
    assert!(!verifier()(&key_for(ProjectivePoint::IDENTITY, r, s), &signature(r, s)));
}

/// With the generator or its opposite for a key, equal first digits bring such points together.
#[test]
fn equal_and_opposite_points_on_the_way() {
    let verify = verifier();
    for secret in [Scalar::ONE, -Scalar::ONE] {
        let key = Key::P256(SigningKey::from_bytes(&secret.to_bytes()).unwrap());
        // A small nonce would not do: it is the sum or the difference of the two factors.
        let met = (1..5000_u32).map(|n| digest() * Scalar::from(n)).filter_map(|nonce| {
            let r = scalar(&public(G * nonce)[0]);
            let s = (digest() + r * secret) * nonce.invert().unwrap();
            let [u, v] = [digest(), r].map(|it| (it * s.invert().unwrap()).to_bytes());
            (u[0] == v[0]).then(|| signature(r, s))
        });
        let verdicts: Vec<_> = met.take(3).map(|it| verify(&key.parts(), &it)).collect();
        assert_eq!(verdicts, [true; 3]);
    }
}

#[test]
fn keys_off_the_curve() {
    let (verify, key) = (verifier(), Key::p256(0));
    let ([x, y], signed) = (key.parts(), key.sign(MESSAGE));
    let zero = BigUint::ZERO;
    for key in [[&x + prime(), y.clone()], [x.clone(), &y + prime()], [zero.clone(), zero]] {
        assert!(!verify(&key, &signed));
    }
    // The formulas never use b. On another curve (x, 0) has the order two, so an even multiple of
    // it drops out, and then anyone can sign.
    for nonce in (1..12_u32).map(Scalar::from) {
        let (r, s) = (scalar(&public(G * nonce)[0]), digest() * nonce.invert().unwrap());
        assert!(!verify(&[x.clone(), BigUint::ZERO], &signature(r, s)));
    }
}
