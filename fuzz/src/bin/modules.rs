//! No dag module or LambAda project makes the loader panic, and linking twice gives one tree.
//!
//! An input is the files below in order, with a `%` between them.

#![no_main]

use treeproof::{Error, Role, Rules, Tree};
use treeproof_fuzz::Memory;

const NAMES: [&str; 5] =
    ["main.lamb", "used.dag", "module.dag", "src/core.lamb", "src/bool/bool.lamb"];

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let contents = bytes.split(|&byte| byte == b'%').chain(std::iter::repeat(&[][..]));
    let files = Memory(NAMES.into_iter().zip(contents).collect());
    assert_eq!(link(&files).ok(), link(&files).ok());
});

fn link(files: &Memory<'_>) -> Result<Tree, Error> {
    let mut loader = files.loader();
    loader.library("module.dag", Rules::Triage)?;
    loader.library("src", Rules::Triage)?;
    loader.load(Role::Program, "main.lamb")?.tree(Rules::Triage)
}
