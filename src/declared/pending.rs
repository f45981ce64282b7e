//! The typed front end's interface, as it is for a source with no types.

#![allow(dead_code)]

use treeproof_data::Type;
use treeproof_lang as lang;
use treeproof_vm::{Rules, Store};

pub(super) struct Interface {
    pub inputs: Vec<Input>,
    pub result: Type,
}
pub(super) struct Input {
    pub name: String,
    pub is_secret: bool,
    pub ty: Type,
    pub has_default: bool,
}
pub(super) struct Test {
    pub name: String,
    pub line: usize,
    pub must_fail: bool,
}
pub(super) struct Note {
    pub label: String,
    pub line: usize,
    pub ty: Type,
}
pub(super) enum Entry {
    Program,
    Default(usize),
    Test(usize),
}
pub(super) enum Build {
    Traced,
}

pub(super) trait Pending {
    fn interface_(&self) -> Option<&Interface> {
        None
    }
    fn check_(&self, _: Rules) -> Result<(), lang::Error> {
        Ok(())
    }
    fn tests_(&self) -> Vec<Test> {
        Vec::new()
    }
    fn has_notes_(&self) -> bool {
        false
    }
    fn compile_entry_(
        &self,
        _: Entry,
        _: Build,
        _: &mut Store,
        _: Rules,
    ) -> Result<lang::Program, lang::Error> {
        unreachable!("no source is typed")
    }
    fn failure_(&self, _: u64) -> Option<String> {
        None
    }
    fn note_(&self, _: u64) -> Option<&Note> {
        None
    }
}

impl Pending for lang::Source {}
impl Pending for lang::Program {}
