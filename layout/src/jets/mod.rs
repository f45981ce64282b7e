//! The rows of packed naturals and of the jets.

use treeproof_vm::{Jet, NodeId, Rules};

use crate::sheet::Sheet;

pub(crate) struct Arithmetic;

impl Arithmetic {
    pub fn new(_: Rules) -> Self {
        Self
    }

    pub fn op(&mut self, _: &mut Sheet, _: Jet, _: [NodeId; 3]) -> u32 {
        0
    }

    pub fn view(&mut self, _: &mut Sheet, _: u128) {}

    pub fn natural(&mut self, _: &mut Sheet, _: u128) {}

    pub fn length(&mut self, _: &mut Sheet, _: u128) -> u32 {
        0
    }

    pub fn finish(self, _: &mut Sheet) {}
}
