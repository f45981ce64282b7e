//! RSA and P-256 public keys, from PEM, DER and JWK.

use base64ct::{Base64, Base64UrlUnpadded, Encoding};
use der::asn1::{AnyRef, BitStringRef, ObjectIdentifier, UintRef};
use der::{Decode, Tag, Tagged};
use num_bigint::BigUint;
use treeproof_vm::{NodeId, Store, is_blank};

use crate::error::{Error, Result};
use crate::numeral::{Mark, Numeral};
use crate::{Value, encoding, json};

const RSA: ObjectIdentifier = ObjectIdentifier::new_unwrap("1.2.840.113549.1.1.1");
const ELLIPTIC: ObjectIdentifier = ObjectIdentifier::new_unwrap("1.2.840.10045.2.1");
const P256: ObjectIdentifier = ObjectIdentifier::new_unwrap("1.2.840.10045.3.1.7");
const P256_PRIME: &[u8] = b"ffffffff00000001000000000000000000000000ffffffffffffffffffffffff";
const P256_B: &[u8] = b"5ac635d8aa3a93e7b3ebbd55769886bc651d06b0cc53b0f63bce3c3e27d2604b";

const UNKNOWN: &str = "this key is neither RSA nor P-256";
const PRIVATE: &str =
    "this is a private key: give its public half, which `openssl pkey -pubout` writes";

/// The number of a constructor of [`crate::Data::public_key`], and its fields.
pub(crate) struct Key(usize, [BigUint; 2]);

impl Key {
    fn rsa(modulus: BigUint, exponent: BigUint) -> Result<Self> {
        if !(modulus.bit(0) && exponent.bit(0) && exponent.bits() > 1 && exponent < modulus) {
            return Err(Error::new("an RSA key has an odd modulus, and an odd exponent above 1"));
        }
        Ok(Self(0, [modulus, exponent]))
    }

    fn p256(x: BigUint, y: BigUint) -> Result<Self> {
        let (prime, square) = curve_at(&x);
        if x >= prime || y >= prime || &y * &y % &prime != square {
            return Err(Error::new("the key's point is not on the curve P-256"));
        }
        Ok(Self(1, [x, y]))
    }

    pub fn tree(&self, store: &mut Store) -> NodeId {
        let fields = self.1.each_ref().map(|number| store.nat(number));
        encoding::constructed(store, self.0, &fields)
    }
}

/// The prime p of P-256, and x³ - 3x + b modulo p.
fn curve_at(x: &BigUint) -> (BigUint, BigUint) {
    let [prime, b] = [P256_PRIME, P256_B].map(|hex| BigUint::parse_bytes(hex, 16).expect("hex"));
    let x = x % &prime;
    let square = (x.pow(3) + (&prime - &x) * 3u8 + b) % &prime;
    (prime, square)
}

/// A key as text in PEM or JWK, as the bytes of a file, as a JWK's members, or as it is printed.
pub(crate) fn of_value(value: &Value) -> Result<Key> {
    let constructed = |name: &str, fields: &[Value]| {
        let numbers = fields.iter().map(|field| match field {
            Value::Integer(text) | Value::Text(text) => {
                Numeral::read(text, Some(Mark::Point)).ok()?.scaled(0).ok()?.to_biguint()
            }
            _ => None,
        });
        let [first, second] = numbers.collect::<Option<Vec<_>>>()?.try_into().ok()?;
        match name {
            "Rsa" => Some(Key::rsa(first, second)),
            _ => (name == "P256").then(|| Key::p256(first, second)),
        }
    };
    let key = match value {
        Value::Text(text) if text.trim_start().starts_with('{') => {
            Some(json::read(text).and_then(|value| of_value(&value)))
        }
        Value::Text(text) => text.contains("-----BEGIN ").then(|| pem(text)),
        Value::Bytes(bytes) => match str::from_utf8(bytes) {
            Ok(text) => Some(of_value(&text.into())),
            Err(_) => Some(from_der(bytes)),
        },
        Value::Constructed(name, fields) => constructed(name, fields),
        Value::Record(members) => match &members[..] {
            [(name, Value::List(fields))] if name != "keys" => constructed(name, fields),
            _ => Some(jwk(members)),
        },
        _ => None,
    };
    key.unwrap_or_else(|| Err(Error::new("expected a public key, in PEM or JWK")))
}

fn jwk(members: &[(String, Value)]) -> Result<Key> {
    let member = |name: &str| {
        let mut found = members.iter().filter(|(other, _)| other == name).map(|(_, value)| value);
        match (found.next(), found.next()) {
            (only, None) => Ok(only),
            _ => Err(Error::new(format!("the key's member {name} is given twice"))),
        }
    };
    let text = |name: &str| match member(name)? {
        Some(Value::Text(text)) => Ok(text.as_str()),
        _ => Err(Error::new(format!("expected a JWK, with the member {name} as text"))),
    };
    let number = |name: &str| {
        let bytes = Base64UrlUnpadded::decode_vec(text(name)?.trim_end_matches('='));
        let bytes = bytes.map_err(|_| Error::new(format!("the key's {name} is not base64url")))?;
        Ok::<_, Error>(BigUint::from_bytes_be(&bytes))
    };
    if let Some(Value::List(keys)) = member("keys")? {
        let [Value::Record(key)] = &keys[..] else {
            let count = keys.len();
            return Err(Error::new(format!(
                "this set has {count} keys: give the one that is meant"
            )));
        };
        return jwk(key);
    }
    match text("kty")? {
        _ if member("d")?.is_some() => Err(Error::new(PRIVATE)),
        "RSA" => Key::rsa(number("n")?, number("e")?),
        "EC" if text("crv")? == "P-256" => Key::p256(number("x")?, number("y")?),
        _ => Err(Error::new(UNKNOWN)),
    }
}

/// The body may be wrapped or indented in any way, and notes may stand around the block.
fn pem(text: &str) -> Result<Key> {
    let blocks: Vec<&str> = text.split("-----BEGIN ").skip(1).collect();
    if text.contains("PRIVATE KEY-----") {
        return Err(Error::new(PRIVATE));
    } else if blocks.len() > 1 {
        let count = blocks.len();
        return Err(Error::new(format!("this PEM has {count} blocks: give the one that is meant")));
    }
    let body = blocks[0].split_once("-----").and_then(|(_, rest)| rest.split_once("-----END "));
    let body = body.and_then(|(body, _)| Base64::decode_vec(&body.replace(is_blank, "")).ok());
    from_der(&body.ok_or_else(|| Error::new("this PEM is cut short, or is not base64"))?)
}

/// A SubjectPublicKeyInfo (RFC 5280), a certificate that holds one, or an RSAPublicKey (RFC 8017).
fn from_der(bytes: &[u8]) -> Result<Key> {
    let parts = Vec::<AnyRef>::from_der(bytes).map_err(broken)?;
    let info = match parts[..] {
        [modulus, _] if modulus.tag() == Tag::Integer => return rsa_from_der(bytes),
        [version, ..] if version.tag() == Tag::Integer => return Err(Error::new(PRIVATE)),
        [signed, _, _] => {
            // The key follows the algorithm, the issuer, the validity and the subject.
            let fields = signed.decode_as::<Vec<AnyRef>>().map_err(broken)?;
            let info = fields.into_iter().filter(|field| field.tag() == Tag::Sequence).nth(4);
            info.unwrap_or(AnyRef::NULL).decode_as().map_err(broken)?
        }
        _ => parts,
    };
    let [algorithm, key] = info[..] else { return Err(Error::new(UNKNOWN)) };
    let algorithm = algorithm.decode_as::<Vec<AnyRef>>().map_err(broken)?;
    let names: Vec<ObjectIdentifier> =
        algorithm.into_iter().filter_map(|part| part.decode_as().ok()).collect();
    let key = key.decode_as::<BitStringRef>().map_err(broken)?.raw_bytes();
    match (&names[..], key) {
        ([RSA], _) => rsa_from_der(key),
        ([ELLIPTIC, P256], [4, point @ ..]) if point.len() == 64 => {
            Key::p256(BigUint::from_bytes_be(&point[..32]), BigUint::from_bytes_be(&point[32..]))
        }
        ([ELLIPTIC, P256], [parity @ (2 | 3), x @ ..]) if x.len() == 32 => {
            // As p = 3 mod 4, the root of a square is its power (p + 1) / 4.
            let x = BigUint::from_bytes_be(x);
            let (prime, square) = curve_at(&x);
            let y = square.modpow(&((&prime + 1u8) >> 2), &prime);
            Key::p256(x, if y.bit(0) == (*parity == 3) { y } else { prime - y })
        }
        _ => Err(Error::new(UNKNOWN)),
    }
}

fn rsa_from_der(bytes: &[u8]) -> Result<Key> {
    let numbers = Vec::<UintRef>::from_der(bytes).map_err(broken)?;
    let numbers: [UintRef; 2] = numbers.try_into().map_err(|_| Error::new(UNKNOWN))?;
    let [modulus, exponent] = numbers.map(|number| BigUint::from_bytes_be(number.as_bytes()));
    Key::rsa(modulus, exponent)
}

fn broken(_: der::Error) -> Error {
    Error::new("this is not a public key or a certificate, or it is damaged")
}
