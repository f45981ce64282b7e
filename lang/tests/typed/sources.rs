//! The tests that are written in the language: those beside this file, and the library's.

use std::path::Path;

use treeproof_lang::{Build, Entry, Source};
use treeproof_vm::{NodeId, Rules, Strategy};

use crate::{BOTH, Compiled};

fn failed_tests(source: &Source, rules: Rules, strategy: Strategy) -> Vec<String> {
    let failed = source.tests().iter().enumerate().filter_map(|(at, test)| {
        let mut compiled = Compiled::new(source, Entry::Test(at), Build::Proved, rules);
        let outcome =
            compiled.on_trees(strategy, &[NodeId::LEAF]).map(|result| result != NodeId::LEAF);
        let path = source.paths().last().unwrap().display();
        (test.must_fail == (outcome == Ok(true)))
            .then(|| format!("{path}: {}: {outcome:?}", test.name))
    });
    failed.collect()
}

#[test]
fn the_library_passes_its_tests() {
    let sources = Source::of_library().unwrap_or_else(|error| panic!("{error}"));
    assert!(sources.iter().any(|source| !source.tests().is_empty()));
    let failed =
        sources.iter().flat_map(|source| failed_tests(source, Rules::Original, Strategy::Eager));
    assert_eq!(failed.collect::<Vec<_>>(), [""; 0]);
}

#[test]
fn the_sources_pass_their_tests() {
    let mut failed = Vec::new();
    for entry in
        Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/typed/sources").read_dir().unwrap()
    {
        let path = entry.unwrap().path();
        let source = Source::parse(&std::fs::read_to_string(&path).unwrap(), Some(&path));
        let source = source.unwrap_or_else(|error| panic!("{error}"));
        assert!(!source.tests().is_empty());
        for (rules, strategy) in BOTH.into_iter().zip([Strategy::Eager, Strategy::Lazy]) {
            failed.extend(failed_tests(&source, rules, strategy));
        }
    }
    assert_eq!(failed, [""; 0]);
}
