//! Segments that are dropped, repeated, reordered or taken from another proof.

use treeproof_verifier::{Error, Field, verify};

use crate::assert_rejected;
use crate::honest::{in_two_segments, truth};
use crate::naive::{Message, Prover, file};

/// A proof of two segments, cut up.
struct Pieces {
    header: Vec<Message>,
    share: Vec<Message>,
    commitments: [Vec<Message>; 2],
    arguments: [Vec<Message>; 2],
}

impl Pieces {
    fn new(seed: u64) -> Self {
        let messages = Prover { seed, ..in_two_segments() }.prove(&truth().spread()).messages;
        let pick = |segment, fields: std::ops::RangeInclusive<Field>| {
            let own = messages.iter().filter(|m| m.segment == segment && fields.contains(&m.field));
            own.cloned().collect()
        };
        Self {
            header: pick(None, Field::Preamble..=Field::Statement),
            share: pick(Some(0), Field::ShareCommitment..=Field::ShareCommitment),
            commitments: [0, 1]
                .map(|i| pick(Some(i), Field::CellCommitment..=Field::PadCommitment)),
            arguments: [0, 1].map(|i| pick(Some(i), Field::Sum..=Field::Response)),
        }
    }
}

#[test]
fn of_all_ways_to_splice_two_proofs_only_the_two_proofs_are_accepted() {
    let proofs = [Pieces::new(0), Pieces::new(1)];
    // Each place takes either segment of either proof.
    for choice in 0..1 << 8 {
        let [c0, c1, a0, a1] =
            [0, 2, 4, 6].map(|shift| (choice >> shift & 1, choice >> (shift + 1) & 1));
        let pieces = [
            &proofs[0].header,
            &proofs[c0.0].commitments[c0.1],
            &proofs[c0.0].share,
            &proofs[c1.0].commitments[c1.1],
            &proofs[a0.0].arguments[a0.1],
            &proofs[a1.0].arguments[a1.1],
        ];
        let is_whole = [0, 1].iter().any(|&p| [c0, c1, a0, a1] == [(p, 0), (p, 1), (p, 0), (p, 1)]);
        match verify(&pieces.map(|piece| file(piece)).concat()) {
            Ok(_) => assert!(is_whole, "{choice:08b}"),
            Err(error) => assert!(!is_whole && matches!(error, Error::Unbalanced | Error::Opening)),
        }
    }
}

#[test]
fn a_segment_cannot_be_dropped_or_added() {
    let Pieces { mut header, share, commitments: [c0, c1], arguments: [a0, a1] } = Pieces::new(0);
    let mut verdict = |shape: [u8; 2], pieces: &[&Vec<Message>]| {
        header[1].bytes = shape.into();
        let rest = pieces.iter().flat_map(|piece| file(piece));
        verify(&file(&header).into_iter().chain(rest).collect::<Vec<u8>>()).map(drop)
    };
    assert_eq!(verdict([7, 6], &[&c0, &share, &c1, &a0, &a1]), Ok(()));
    assert_eq!(verdict([7, 6], &[&c0, &share, &c1, &a0]), Err(Error::Truncated));
    assert_eq!(verdict([7, 6], &[&c0, &share, &c1, &a0, &a1, &a1]), Err(Error::Trailing));
    // With a header to match.
    assert_eq!(verdict([6, 6], &[&c0, &a0]), Err(Error::Unbalanced));
    assert_eq!(verdict([6, 6], &[&c1, &a1]), Err(Error::Unbalanced));
    let twice = [&c0, &share, &c1, &share, &c0, &share, &c1, &a0, &a1, &a0, &a1];
    assert_eq!(verdict([8, 6], &twice), Err(Error::Unbalanced));
}

#[test]
fn a_proof_of_only_some_of_the_segments_is_out_of_balance() {
    let mut case = truth().spread();
    case.tables[0].rows.truncate(64);
    case.tables[0].selectors.truncate(64);
    case.answer(&case.claim.demands());
    assert_rejected(&case);
}
