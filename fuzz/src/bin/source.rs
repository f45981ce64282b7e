//! No text makes the parser or the compiler panic, and compiling twice gives one tree.

#![no_main]

use treeproof_lang::Source;
use treeproof_vm::{Rules, Store, decode_text};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let Ok(text) = decode_text(bytes) else { return };
    // `use` would open whatever file the fuzzer came up with.
    if text.contains("use") {
        return;
    }
    let compile = |store: &mut Store| {
        let source = Source::parse(&text, None)?;
        let rules = source.declared_rules().unwrap_or(Rules::Triage);
        source.compile(store, rules).map(|program| program.tree())
    };
    let store = &mut Store::new();
    match compile(store) {
        Ok(tree) => assert_eq!(compile(store).ok(), Some(tree)),
        Err(error) => assert!(!error.to_string().is_empty()),
    }
});
