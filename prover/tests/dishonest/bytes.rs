//! Tampering with the file: every field, every byte, and every other spelling of a value.

use ark_bn254::{Fq, Fr};
use ark_ff::{BigInteger, Field as _, PrimeField};
use rayon::prelude::*;
use treeproof_verifier::protocol::Decoder;
use treeproof_verifier::{Commitment, Error, Field, Header, Shape, Version, inspect, verify};

use crate::honest::{FULL, truth};
use crate::naive::curve::{Dice, spell_number, spell_point, spell_scalar, y_of};
use crate::naive::{Message, Prover, file};
use crate::plain_fields;

/// What a field is made of. A new field does not compile until it is here, and so is tampered with.
#[derive(Clone, Copy, PartialEq)]
enum Content {
    Header,
    Scalars,
    Points,
}

fn content(field: Field) -> Content {
    use Field::*;
    match field {
        Preamble | Shape | StatementLength | Statement => Content::Header,
        Sum | Factor | Sacrifice | Round | FixedSum | Response => Content::Scalars,
        CellCommitment | SelectorCommitment | UseCommitment | PadCommitment | ShareCommitment
        | Fold | Announcement => Content::Points,
    }
}

/// The places of a field's first and last message in each segment of [`FULL`].
fn places(field: Field) -> Vec<usize> {
    let mut places = Vec::new();
    for segment in [None, Some(0), Some(1), Some(2)] {
        let is_own = |message: &Message| message.field == field && message.segment == segment;
        places.extend(FULL.messages.iter().position(is_own));
        places.extend(FULL.messages.iter().rposition(is_own));
    }
    places.dedup();
    assert!(!places.is_empty(), "{field:?}");
    places
}

/// The verdict on [`FULL`] with other bytes at the end of one message.
fn overwritten(place: usize, bytes: &[u8]) -> Result<Header, Error> {
    let mut messages = FULL.messages.clone();
    let message = &mut messages[place].bytes;
    message.splice(message.len() - bytes.len().., bytes.iter().copied());
    verify(&file(&messages))
}

#[test]
fn the_fields_cover_every_byte() {
    let bytes = file(&FULL.messages);
    let breakdown = verify(&bytes).unwrap().breakdown();
    let size =
        |field| FULL.messages.iter().filter(move |m| m.field == field).map(|m| m.bytes.len());
    assert_eq!(breakdown, plain_fields().map(|f| (f, size(f).sum())).collect::<Vec<_>>());
    assert_eq!(breakdown.iter().map(|(_, size)| size).sum::<usize>(), bytes.len());
}

#[test]
fn another_valid_value_in_any_field_fails_the_algebra() {
    let dice = &mut Dice::new(1);
    for field in plain_fields() {
        for place in places(field) {
            let value = match (content(field), field) {
                (Content::Scalars, _) => spell_scalar(dice.scalar()),
                // The statement ends in a point of the commitment.
                (Content::Points, _) | (_, Field::Statement) => spell_point(dice.point()),
                (Content::Header, _) => continue,
            };
            let error = overwritten(place, &value).unwrap_err();
            assert!(matches!(error, Error::Unbalanced | Error::Opening), "{field:?}: {error}");
        }
    }
}

/// Only the statement has another valid value that fits the rest of the file.
#[test]
fn another_value_in_any_field_of_the_header_is_rejected() {
    for field in plain_fields().filter(|&field| content(field) == Content::Header) {
        let place = places(field)[0];
        let own = &FULL.messages[place].bytes;
        let cases = match field {
            Field::Preamble => vec![
                (b"\x89TREECOM\x01\x00".to_vec(), Error::Foreign("proof")),
                (vec![0, 0], Error::Version(0)),
                (vec![3, 0], Error::Version(3)),
            ],
            Field::Shape => vec![(vec![7, 7], Error::Trailing), (vec![8, 6], Error::Truncated)],
            Field::StatementLength => vec![
                ([&[own[0] - 1], &own[1..]].concat(), Error::Truncated),
                (
                    [&[own[0] + 1], &own[1..]].concat(),
                    Error::Damaged("the length of the statement"),
                ),
            ],
            // The inputs change places, and then the result becomes the leaf.
            Field::Statement => [[1, 0, 2], [0, 1, 0]]
                .map(|numbers| ([&own[..5], &numbers, &own[8..]].concat(), Error::Unbalanced))
                .into(),
            _ => panic!("{field:?} has no tampering test"),
        };
        for (bytes, error) in cases {
            assert_eq!(overwritten(place, &bytes), Err(error), "{field:?}");
        }
    }
}

#[test]
fn a_flipped_bit_in_any_byte_is_rejected() {
    let proof = Prover::default().prove(&truth());
    assert_eq!(proof.verdict(), Ok(()));
    let bytes = file(&proof.messages);
    // Every bit of the header, and one of each later byte. Each element starts at another bit.
    let header = file(&proof.messages[..4]).len();
    let later = (header..bytes.len()).map(|byte| 8 * byte + (byte + byte / 32) % 8);
    (0..8 * header).chain(later).collect::<Vec<_>>().into_par_iter().for_each(|bit| {
        let mut changed = bytes.clone();
        changed[bit / 8] ^= 1 << (bit % 8);
        assert!(verify(&changed).is_err(), "bit {bit}");
    });
}

#[test]
fn any_cut_or_added_byte_is_rejected() {
    let bytes = file(&Prover::default().prove(&truth()).messages);
    (0..bytes.len()).into_par_iter().for_each(|at| {
        let (before, after) = bytes.split_at(at);
        assert!(verify(before).is_err(), "cut at {at}");
        assert!(verify(&[before, &after[1..]].concat()).is_err(), "byte {at} dropped");
        assert!(verify(&[before, &after[..1], after].concat()).is_err(), "byte {at} repeated");
    });
    for extra in [&[0][..], &[0; 32], &bytes] {
        assert_eq!(verify(&[&bytes, extra].concat()), Err(Error::Trailing));
    }
}

fn plus_modulus<F: PrimeField>(value: F) -> Vec<u8> {
    let mut number = value.into_bigint();
    assert!(!number.add_with_carry(&F::MODULUS));
    number.to_bytes_le()
}

#[test]
fn a_scalar_is_not_read_modulo_p() {
    for field in plain_fields().filter(|&field| content(field) == Content::Scalars) {
        for place in places(field) {
            let scalar = Fr::from_le_bytes_mod_order(&FULL.messages[place].bytes);
            assert_eq!(overwritten(place, &plus_modulus(scalar)), Err(Error::Damaged("a scalar")));
        }
    }
}

#[test]
fn a_point_is_on_the_curve_and_has_one_spelling() {
    let spell = |x: Fq, flags: u8| [&x.into_bigint().to_bytes_le()[..31], &[flags]].concat();
    let off_curve = (1u8..).map(Fq::from).find(|&x| y_of(x).is_none()).unwrap();
    let spellings = [
        spell(off_curve, 0),
        spell(Fq::ONE, 0x40),
        spell(Fq::from(0u8), 0xc0),
        spell(Fq::from(0u8), 0),
        plus_modulus(Fq::ONE),
    ];
    for valid in [spell(Fq::ONE, 0), spell(Fq::ONE, 0x80), spell(Fq::from(0u8), 0x40)] {
        assert!(Decoder(&valid).points(1).is_ok());
    }
    let has_points =
        |&field: &Field| content(field) == Content::Points || field == Field::Statement;
    for field in plain_fields().filter(has_points) {
        for spelling in &spellings {
            assert_eq!(overwritten(places(field)[0], spelling), Err(Error::Damaged("a point")));
        }
    }
}

/// A file that ends with its statement.
fn with_statement(shape: [u8; 2], statement: &[u8]) -> Vec<u8> {
    let length = (statement.len() as u32).to_le_bytes();
    [b"\x89TREEPRF\x01\x00", &shape[..], &length, statement].concat()
}

fn error_of(numbers: &[u64]) -> Error {
    let statement: Vec<u8> = numbers.iter().copied().flat_map(spell_number).collect();
    verify(&with_statement([6, 6], &statement)).unwrap_err()
}

#[test]
fn a_number_has_one_spelling() {
    let spellings: [&[u8]; 4] =
        [&[0x80, 0], &[0x81, 0x80, 0], &[0x80, 0x80, 0x80, 0x80, 0x10], &[0x80; 11]];
    for number in spellings {
        let bytes = with_statement([6, 6], &[number, &[1, 0, 0, 2, 0]].concat());
        assert_eq!(verify(&bytes), Err(Error::Damaged("a number")));
    }
    assert_eq!(error_of(&[2, 1, 0, 0, 2, 0]), Error::Damaged("the rule set"));
    // The leaf is at distance 0, and not at the distance of its id.
    assert_eq!(error_of(&[0, 1, 3 * 2, 0, 2, 0]), Error::Damaged("a node"));
}

#[test]
fn huge_lengths_are_refused_or_run_out_of_bytes() {
    let most = u64::from(u32::MAX);
    assert_eq!(error_of(&[0, most]), Error::Damaged("the number of nodes"));
    assert_eq!(error_of(&[0, 4 * 64, 0]), Error::Truncated);
    assert_eq!(error_of(&[0, 4 * 64 + 1, 0]), Error::Damaged("the number of nodes"));
    // The holes and the applications that join the inputs take rows too.
    let secrets =
        |count: u64| error_of(&[&[0, 1, 0, count - 1], &vec![0; count as usize + 1][..]].concat());
    assert_eq!([128, 129].map(secrets), [Error::Truncated, Error::Damaged("the number of nodes")]);
    let largest = with_statement([28, 22], &[0, 1 << 25, 0].map(spell_number).concat());
    assert_eq!(verify(&largest), Err(Error::Truncated));
    assert_eq!(error_of(&[0, 2, 0, 2, most]), Error::Damaged("a node"));
    assert_eq!(error_of(&[0, 1, 0, most, 0]), Error::Truncated);
    let inputs = [&[0, 1, 0, most], &[0; 70_000][..]].concat();
    assert_eq!(error_of(&inputs), Error::Damaged("the number of arguments"));
    assert_eq!(error_of(&[0, 1, 0, 0, 1, 0, 22]), Error::Truncated);
    for class in [0, 12, 23, 64, most] {
        let error = Error::Damaged("the size class of a commitment");
        assert_eq!(error_of(&[0, 1, 0, 0, 1, 0, class]), error);
        let bytes = [&b"\x89TREECOM\x01\x00"[..], &spell_number(class)].concat();
        assert_eq!(Commitment::from_bytes(&bytes), Err(error));
    }
    let length = places(Field::StatementLength)[0];
    assert_eq!(overwritten(length, &[0xff; 4]), Err(Error::Damaged("the length of the statement")));
    assert_eq!(overwritten(length, &(1u32 << 29).to_le_bytes()), Err(Error::Truncated));
}

/// The verifier's vectors are those of the openings, and no file gets that far without the bytes
/// that its header calls for.
#[test]
fn the_work_of_any_size_class_is_paid_for_in_bytes() {
    let statement = truth().claim;
    let mut classes = 0;
    for (m, n) in (0..=u8::MAX).flat_map(|m| (0..=u8::MAX).map(move |n| (m, n))) {
        let is_allowed = (6..=22).contains(&n) && (n..=28).contains(&m) && m - n <= 10;
        let error = if is_allowed { Error::Truncated } else { Error::Damaged("the size class") };
        assert_eq!(inspect(&with_statement([m, n], &statement.spell())), Err(error));
        let Ok(shape) = Shape::new(m.into(), n.into()) else { continue };
        let statement = statement.statement().unwrap();
        let header =
            Header { version: Version::One, shape, statement, commitments: vec![], context: None };
        let scalars: usize = header.segments().iter().map(|s| 1 << s.geometry.folds()).sum();
        assert!(scalars <= 2 * header.proof_bytes(), "2^{m} rows in segments of 2^{n}");
        classes += 1;
    }
    assert_eq!(classes, 177);
}
