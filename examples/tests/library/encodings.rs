use base64ct::{Base64UrlUnpadded, Encoding};
use hex::encode;
use num_bigint::BigUint;
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;
use serde_json::json;

use crate::program::Program;
use crate::{random_bytes, samples};

fn texts(alphabet: &str) -> Vec<String> {
    let letters = select(alphabet.chars().collect::<Vec<_>>());
    samples(400, vec(letters, 0..8).prop_map(String::from_iter))
}

/// Every character to just past ASCII, before `rest`.
fn each_character(rest: &str) -> impl Iterator<Item = String> {
    ('\0'..='\u{81}').map(move |first| format!("{first}{rest}"))
}

#[test]
fn bytes_as_text_and_as_numbers() {
    let program = Program::new(
        "secret b : Bytes
n = Bytes.to_nat b
(Hex.encode b, Base64Url.encode b, String.from_nat n, Bytes.from_nat (length b) n)",
    );
    for bytes in (0..20).map(random_bytes).chain([vec![0; 17], (0..=255).collect()]) {
        let (hex, number) = (encode(&bytes), BigUint::from_bytes_be(&bytes).to_string());
        let expected = json!([hex, Base64UrlUnpadded::encode_string(&bytes), number, hex]);
        assert_eq!(program.value(json!([hex])), expected);
    }
}

#[test]
fn hex_takes_and_refuses_the_same_texts() {
    let program = Program::new("secret text : String; Hex.decode text");
    for text in texts("09afAF5cg").into_iter().chain(each_character("0")) {
        let expected = hex::decode(&text).ok().map(|bytes| json!(encode(bytes)));
        assert_eq!(program.run(json!([text])), expected, "{text:?}");
    }
}

#[test]
fn base64url_takes_and_refuses_the_same_texts() {
    let program = Program::new("secret text : String; Base64Url.decode text");
    for text in texts("AAQgwZaz09-_=+").into_iter().chain(each_character("AAA")) {
        let expected = Base64UrlUnpadded::decode_vec(&text).ok().map(|bytes| json!(encode(bytes)));
        assert_eq!(program.run(json!([text])), expected, "{text:?}");
    }
}

#[test]
fn utf8_both_ways() {
    let program = Program::new("secret t : String; (Utf8.encode t, Utf8.decode (Utf8.encode t))");
    let edges = "\0\u{7f}\u{80}\u{7ff}\u{800}\u{d7ff}\u{e000}\u{ffff}\u{10000}\u{10ffff}";
    for text in [edges.to_owned(), String::from_iter(samples(300, any::<char>()))] {
        assert_eq!(program.value(json!([text])), json!([encode(&text), text]));
    }
}

#[test]
fn utf8_refuses_the_same_bytes() {
    let program = Program::new("secret bytes : Bytes; Utf8.decode bytes");
    let leads =
        [0x7f, 0x80, 0xbf, 0xc0, 0xc1, 0xc2, 0xdf, 0xe0, 0xed, 0xef, 0xf0, 0xf4, 0xf5, 0xf8];
    for lead in leads {
        for second in [0x7f, 0x80, 0x8f, 0x90, 0x9f, 0xa0, 0xbf, 0xc0] {
            for length in 1..=4 {
                let bytes = &[lead, second, 0x80, 0xbf][..length];
                let expected = str::from_utf8(bytes).ok().map(|text| json!(text));
                assert_eq!(program.run(json!([encode(bytes)])), expected, "{bytes:x?}");
            }
        }
    }
}
