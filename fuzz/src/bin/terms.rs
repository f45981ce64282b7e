//! No lambda or combinator file makes its reader panic, and a term that is read prints as itself.

#![no_main]

use treeproof::{Calculus, Definitions, Normalizer};
use treeproof_fuzz::Memory;

const READINGS: [(Calculus, &str, bool); 5] = [
    (Calculus::Lambda, "term.lam", false),
    (Calculus::Lambda, "term.lam", true),
    (Calculus::Lambda, "term.lamb", false),
    (Calculus::Ski, "term.ski", false),
    (Calculus::Sf, "term.sf", false),
];

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    for (calculus, name, is_recursive) in READINGS {
        let read = |bytes: &[u8]| {
            let files = Memory(vec![(name, bytes)]);
            Definitions::new(calculus).recursive_let(is_recursive).term(&mut files.loader(), name)
        };
        let Ok(term) = read(bytes) else { continue };
        let _ = Normalizer::new().eta(true).max_steps(50).max_memory(1 << 20).normalize(&term);
        let text = term.to_string();
        match read(text.as_bytes()) {
            Err(treeproof::Error::Limit(_)) => {}
            again => assert_eq!(again.ok(), Some(term), "{name}: {text}"),
        }
    }
});
