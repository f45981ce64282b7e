//! No source, typed or not, makes a compiler panic, and compiling twice gives one tree.

#![no_main]

use treeproof::{Role, Rules};
use treeproof_fuzz::Memory;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let files = Memory(vec![("main.lamb", bytes), ("other.lamb", b"twice = \\f \\x f (f x)")]);
    let Ok(value) = files.loader().load(Role::Program, "main.lamb") else { return };
    let Some(source) = value.source() else { return };
    let rules = source.rules().unwrap_or(Rules::Triage);
    for version in [1, 2] {
        let source = source.for_version(version).unwrap();
        match source.compile(rules) {
            Ok(tree) => assert_eq!(source.compile(rules).ok(), Some(tree)),
            Err(error) => assert!(!error.to_string().is_empty()),
        }
    }
});
