//! No data file makes a reader panic, and what is read prints as a literal of the same tree.
//!
//! An input's first line is `FILE|TYPE|OPTION=VALUE|…`, and the rest is that file.

#![no_main]

use treeproof::{Role, Rules, Type};
use treeproof_fuzz::{Memory, heading};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let Some((line, content)) = heading(bytes) else { return };
    let mut words = line.split('|');
    let (Some(name), Some(Ok(ty))) = (words.next(), words.next().map(str::parse::<Type>)) else {
        return;
    };
    let files = Memory(vec![(name, content)]);
    let mut loader = files.loader();
    for (option, value) in words.filter_map(|word| word.split_once('=')) {
        let _ = loader.set_option(option, value);
    }
    let rules = Rules::Original;
    let read = loader.load_as(Role::Result, &ty, rules, name);
    let Ok(tree) = read.and_then(|value| value.tree(rules)) else { return };
    let literal = match ty.decode(&tree) {
        Err(treeproof::Error::Limit(_)) => return,
        data => data.expect("what is read has its type").to_string(),
    };
    let again = Memory(Vec::new()).loader().load_as(Role::Result, &ty, rules, &literal);
    assert_eq!(again.and_then(|value| value.tree(rules)).ok(), Some(tree), "{literal}");
});
