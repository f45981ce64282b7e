//! No header makes the decoder panic, each has one spelling, and any statement can be shown.
//!
//! This does no arithmetic on the curve but for commitments, so it tries far more than `proof`.

#![no_main]

use treeproof::Proof;
use treeproof_verifier::Header;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let Ok(header) = Header::from_prefix(bytes) else { return };
    let mut file = header.messages().map(|(_, message)| message).concat();
    assert!(bytes.starts_with(&file));
    if header.proof_bytes() < 1 << 20 {
        file.resize(header.proof_bytes(), 0);
        let statement = Proof::from_bytes(file).unverified_statement().unwrap();
        assert_eq!(statement.arguments().len() + 1, header.statement.inputs().len());
        for shown in [statement.program(), statement.outcome()] {
            assert!(!shown.describe(72).is_empty());
        }
    }
});
