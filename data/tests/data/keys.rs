//! OpenSSL made the keys. The `.numbers` and `.jwk` files hold the numbers that it gives for them.

use std::fs;

use treeproof_data::Type;

use crate::{assert_refused, file, literal};

fn bytes(name: &str) -> Vec<u8> {
    fs::read(format!("{}/tests/data/keys/{name}", env!("CARGO_MANIFEST_DIR"))).unwrap()
}

fn text(name: &str) -> String {
    String::from_utf8(bytes(name)).unwrap()
}

fn key(bytes: impl AsRef<[u8]>) -> String {
    file("", bytes, &Type::PublicKey)
}

#[test]
fn every_form_of_a_key_gives_its_numbers() {
    for (kind, forms) in [
        ("rsa", [".pem", "-pkcs1.pem", "-certificate.pem", ".jwk"]),
        ("p256", [".pem", "-compressed.pem", ".der", ".jwk"]),
    ] {
        let numbers = text(&format!("{kind}.numbers"));
        let numbers = numbers.trim();
        for form in forms {
            assert_eq!(key(bytes(&format!("{kind}{form}"))), numbers, "{kind}{form}");
        }
        assert_eq!(literal(numbers, &Type::PublicKey), numbers);
        assert_eq!(key(text(&format!("{kind}.pem")).replace('\n', "\r\n  ")), numbers);
        let set = format!(r#"{{"keys": [{}]}}"#, text(&format!("{kind}.jwk")));
        assert_eq!(file("json", set, &Type::PublicKey), numbers);
    }
}

#[test]
fn what_is_not_one_public_key_is_refused() {
    let (pem, jwk) = (text("rsa.pem"), text("p256.jwk"));
    for (content, cause) in [
        (text("secp256k1.pem"), "neither RSA nor P-256"),
        (jwk.replace("P-256", "P-384"), "neither RSA nor P-256"),
        (pem.replace("PUBLIC", "PRIVATE"), "private"),
        (jwk.replace('{', r#"{"d": "AQ","#), "private"),
        (pem.repeat(2), "2 blocks"),
        (format!(r#"{{"keys": [{jwk}, {jwk}]}}"#), "2 keys"),
        (jwk.replace('{', r#"{"x": "AQ","#), "twice"),
        (jwk.replace("\"x\"", "\"z\"").replace('{', r#"{"x": "AQ","#), "not on the curve"),
        (text("rsa.jwk").replace("AQAB", "AQ"), "exponent"),
        (pem[..200].into(), "cut short"),
        (String::new(), "PEM or JWK"),
    ] {
        assert_refused(&key(content), cause);
    }
}
