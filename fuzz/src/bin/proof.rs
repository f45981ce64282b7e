//! The decoders of proofs, commitments and openings never panic, and each file has one spelling.

#![no_main]

use treeproof_prover::Opening;
use treeproof_verifier::{Commitment, Header, inspect, verify_in};
use treeproof_vm::Store;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    if let Ok(commitment) = Commitment::from_bytes(bytes) {
        assert_eq!(commitment.to_bytes(), bytes);
    }
    if let Ok(opening) = Opening::from_bytes(bytes) {
        assert_eq!(opening.to_bytes(), bytes);
    }
    if let Ok(header) = inspect(bytes) {
        check_header(&header, bytes);
        if let Ok(verified) = verify_in(bytes, header.context) {
            assert_eq!(verified, header);
        }
    }
    // A random file hardly ever has the length that its header calls for, so also give it that
    // length.
    if let Ok(header) = Header::from_prefix(bytes)
        && header.proof_bytes() < 1 << 15
    {
        let mut proof = check_header(&header, bytes);
        proof.extend(filler(&header));
        assert!(verify_in(&proof, header.context).is_err());
    }
});

/// Gives the header's own bytes.
fn check_header(header: &Header, bytes: &[u8]) -> Vec<u8> {
    let written = header.messages().map(|(_, message)| message).concat();
    assert!(bytes.starts_with(&written));
    assert_eq!(
        treeproof_layout::Terms::new(&mut Store::new(), &header.statement).inputs.len(),
        header.statement.inputs().len()
    );
    written
}

/// The element 1 reads both as a scalar and as a point.
fn filler(header: &Header) -> impl Iterator<Item = u8> {
    let written: usize = header.messages().iter().map(|(_, message)| message.len()).sum();
    (0..header.proof_bytes() - written).map(|position| u8::from(position % 32 == 0))
}
