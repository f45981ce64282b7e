//! A minor tries `adult.lamb`. It takes no advice, so the token is all that a prover can choose.

use base64ct::{Base64UrlUnpadded, Encoding};
use hmac::{Hmac, KeyInit, Mac};
use serde_json::{Value, json};
use sha2::Sha256;
use treeproof::{Error, Strategy, Tree};

use crate::keys::Key;
use crate::program::Program;

const TODAY: &str = "2026-12-21";
/// The first second of that day.
const MIDNIGHT: u64 = 1_797_811_200;
const ADULT: &str = r#"{"exp":4102444800,"birthdate":"1990-04-17"}"#;
const MINOR: &str = r#"{"exp":4102444800,"birthdate":"2012-09-30"}"#;

struct Shop {
    program: Program,
    issuer: Key,
    header: &'static str,
}

fn shops() -> [Shop; 2] {
    [(Key::rsa(2048, 65537), r#"{"alg":"RS256"}"#), (Key::p256(0), r#"{"alg":"ES256"}"#)].map(
        |(issuer, header)| Shop {
            program: Program::new(include_str!("../../adult.lamb")),
            issuer,
            header,
        },
    )
}

fn encode(part: impl AsRef<[u8]>) -> String {
    Base64UrlUnpadded::encode_string(part.as_ref())
}

fn token(header: &str, claims: impl AsRef<[u8]>, sign: impl Fn(&[u8]) -> Vec<u8>) -> String {
    let signed = format!("{}.{}", encode(header), encode(claims));
    format!("{signed}.{}", encode(sign(signed.as_bytes())))
}

impl Shop {
    fn genuine(&self, claims: impl AsRef<[u8]>) -> String {
        token(self.header, claims, |message| self.issuer.sign(message))
    }

    fn inputs(&self, token: &str) -> Value {
        json!([self.issuer.public(), TODAY, token])
    }

    fn admits(&self, token: &str) {
        assert_eq!(self.program.value(self.inputs(token)), true);
    }

    fn refuses(&self, token: &str, reason: &str) {
        self.program.fails(self.inputs(token), reason);
    }
}

#[test]
fn the_eighteenth_birthday() {
    for shop in shops() {
        let born = |day| shop.genuine(json!({ "birthdate": day, "exp": 4e9 }).to_string());
        shop.admits(&born("2008-12-21"));
        shop.refuses(&born("2008-12-22"), "under 18");
        shop.refuses(&born("2030-01-01"), "wrong order");
    }
}

#[test]
fn times_of_validity() {
    let [shop, _] = shops();
    let with = |times: String| shop.genuine(format!(r#"{{{times}"birthdate":"1990-04-17"}}"#));
    let tomorrow = MIDNIGHT + 86_400;
    shop.admits(&with(format!(r#""exp":{},"#, MIDNIGHT + 1)));
    shop.admits(&with(format!(r#""exp":{tomorrow}.25,"nbf":{},"#, tomorrow - 1)));
    for times in [
        format!(r#""exp":{MIDNIGHT},"#),
        format!(r#""exp":-{tomorrow},"#),
        format!(r#""exp":{tomorrow}e-1,"#),
        format!(r#""exp":4e9,"nbf":{tomorrow},"#),
        format!(r#""exp":1,"plan":{{"exp":{tomorrow}}},"#),
        String::new(),
    ] {
        shop.refuses(&with(times), "not valid today");
    }
    shop.refuses(&with(format!(r#""exp":"{tomorrow}","#)), "not a number");
}

/// An issuer signs what its users type into their profiles.
#[test]
fn an_older_date_elsewhere_in_a_genuine_token() {
    let [shop, _] = shops();
    for decoy in [
        r#""guardian":{"birthdate":"1975-06-02"}"#,
        r#""family":[{"birthdate":"1975-06-02"}]"#,
        r#""name":"\",\"birthdate\":\"1975-06-02""#,
        r#""name":"\u0022,\u0022birthdate\u0022:\u00221975-06-02""#,
        r#""a":{"b":"}","birthdate":"1975-06-02"}"#,
        r#""a":{"b":"\\","c":"\"}","birthdate":"1975-06-02"}"#,
        r#""x\"birthdate":"1975-06-02""#,
        r#""mother_birthdate":"1975-06-02","Birthdate":"1975-06-02","birthdate\u0000":"1975-06-02""#,
    ] {
        let own = r#""birthdate":"2012-09-30""#;
        shop.refuses(&shop.genuine(format!(r#"{{"exp":4e9,{decoy},{own}}}"#)), "under 18");
        shop.refuses(&shop.genuine(format!(r#"{{"exp":4e9,{own},{decoy}}}"#)), "under 18");
        shop.refuses(&shop.genuine(format!(r#"{{"exp":4e9,{decoy}}}"#)), "lacks the key");
    }
    let header = r#"{"alg":"RS256","birthdate":"1975-06-02"}"#;
    shop.refuses(&token(header, MINOR, |message| shop.issuer.sign(message)), "under 18");
}

#[test]
fn what_a_careless_issuer_signs() {
    let [shop, _] = shops();
    let cases: [(&[u8], &str); 9] = [
        (br#""birthdate":"1975-06-02","birthdate":"2012-09-30"}"#, "key twice"),
        (br#""birthdate":"2012-09-30","birthdat\u0065":"1975-06-02"}"#, "key twice"),
        (br#""birthdate":"1975-06-02"}{"birthdate":"2012-09-30"}"#, "more follows"),
        // An overlong quote.
        (b"\"a\":\"\xc0\xa2,\xc0\xa2birthdate\xc0\xa2:\xc0\xa21975-06-02\"}", "not UTF-8"),
        // OpenID Connect has the year 0000 for one that is withheld, and a year alone.
        (br#""birthdate":"0000-09-30"}"#, "no such month"),
        (br#""birthdate":"1975"}"#, "YYYY-MM-DD"),
        (br#""birthdate":"12-09-30"}"#, "YYYY-MM-DD"),
        (br#""birthdate":null}"#, "not a string"),
        (br#""birthdate":["1975-06-02"]}"#, "not a string"),
    ];
    for (rest, reason) in cases {
        shop.refuses(&shop.genuine([br#"{"exp":4e9,"#, rest].concat()), reason);
    }
}

#[test]
fn claims_that_the_issuer_did_not_sign() {
    for (shop, own) in shops().into_iter().zip([Key::rsa(2048, 3), Key::p256(1)]) {
        let genuine = shop.genuine(MINOR);
        let (signed, seal) = genuine.rsplit_once('.').unwrap();
        let (header, adult) = (encode(shop.header), encode(ADULT));
        shop.refuses(&format!("{header}.{adult}.{seal}"), "not signed");
        shop.refuses(&format!("{header}.{adult}."), "not signed");
        shop.refuses(&format!("{signed}{adult}.{seal}"), "not signed");
        shop.refuses(&format!("{signed}.{adult}.{seal}"), "three parts");
        shop.refuses(&format!("{genuine}.{adult}"), "three parts");
        shop.refuses(&format!("{header}.{adult}"), "three parts");
        shop.refuses(&token(shop.header, ADULT, |message| own.sign(message)), "not signed");
        let length = own.sign(b"").len();
        shop.refuses(&token(shop.header, ADULT, |_| vec![0; length]), "not signed");
    }
}

#[test]
fn the_header_does_not_choose_the_algorithm() {
    for (shop, other) in shops().into_iter().zip(shops().into_iter().rev()) {
        let modulus = shop.issuer.parts()[0].to_bytes_be();
        let mac = Hmac::<Sha256>::new_from_slice(&modulus).unwrap();
        let keyed =
            |message: &[u8]| mac.clone().chain_update(message).finalize().into_bytes().to_vec();
        shop.refuses(&token(r#"{"alg":"HS256"}"#, ADULT, keyed), "algorithm");
        shop.refuses(&token(r#"{"alg":"none"}"#, ADULT, |_| Vec::new()), "algorithm");
        shop.refuses(&other.genuine(ADULT), "algorithm");

        let headed = |header: &str| token(header, ADULT, |message| shop.issuer.sign(message));
        for header in [other.header, "{}", &shop.header.to_lowercase()] {
            shop.refuses(&headed(header), "algorithm");
        }
        shop.refuses(&headed(&shop.header.replace('}', r#","crit":["b64"]}"#)), "extension");
    }
}

/// The library takes a character for a number, and compares and hashes it as one.
#[test]
fn a_token_that_is_no_string() {
    let [shop, _] = shops();
    let honest = shop.program.trees(&shop.inputs(&shop.genuine(ADULT)));
    let characters = honest[2].to_list().unwrap();
    let run = |characters: Vec<Tree>, strategy| {
        let trees = vec![honest[0].clone(), honest[1].clone(), Tree::list(characters)];
        shop.program.on(trees).strategy(strategy).evaluate().map(|run| run.result().to_bool())
    };
    for strategy in [Strategy::Eager, Strategy::Lazy] {
        assert_eq!(run(characters.clone(), strategy).unwrap(), Some(true));
        for at in [0, 40, characters.len() - 1] {
            let bits = characters[at].to_list().unwrap();
            let leading_zero = Tree::list(bits.iter().cloned().chain([false.into()]));
            let stray_bit = Tree::list(bits.iter().cloned().chain([false.into(), true.into()]));
            let no_bit = Tree::list(bits[..bits.len() - 1].iter().cloned().chain([2_u64.into()]));
            for junk in [leading_zero, stray_bit, no_bit, true.into()] {
                let mut characters = characters.clone();
                characters[at] = junk;
                assert!(matches!(run(characters, strategy), Err(Error::Failed(_))));
            }
        }
    }
}
