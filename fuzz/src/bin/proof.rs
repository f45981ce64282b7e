//! No proof, commitment or opening makes its decoder or the verifier panic, and each file has one
//! spelling.

#![no_main]

use treeproof_prover::Opening;
use treeproof_verifier::{Commitment, Header, inspect, verify_in};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    if let Ok(commitment) = Commitment::from_bytes(bytes) {
        assert_eq!(commitment.to_bytes(), bytes);
    }
    if let Ok(opening) = Opening::from_bytes(bytes) {
        assert_eq!(opening.to_bytes(), bytes);
    }
    if let Ok(header) = inspect(bytes) {
        if let Ok(verified) = verify_in(bytes, header.context) {
            assert_eq!(verified, header);
        }
    } else if let Ok(header) = Header::from_prefix(bytes)
        && header.proof_bytes() < 1 << 15
    {
        // A changed header hardly ever has a body of the length that it calls for, so give it one.
        assert!(verify_in(&with_body(&header), header.context).is_err());
    }
});

/// The body is the element 1 over and over, which reads both as a scalar and as a point.
fn with_body(header: &Header) -> Vec<u8> {
    let mut proof = header.messages().map(|(_, message)| message).concat();
    let body = 0..header.proof_bytes() - proof.len();
    proof.extend(body.map(|position| u8::from(position % 32 == 0)));
    proof
}
