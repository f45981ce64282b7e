//! Instructions that run one after another, and their tree.

use std::collections::HashMap;

use treeproof_vm::machine::{Assembler, Form};
use treeproof_vm::{NodeId, Store};

use crate::profile::Owner;

/// An instruction that another follows.
pub(super) enum Action {
    Bind(Form),
    Split(u32),
    /// A case, whose ways with no code of their own go on with the block.
    Guard(u32, [Option<NodeId>; 3]),
}

/// The last instruction.
pub(super) enum End {
    Form(Form),
    Case(u32, [Option<NodeId>; 3]),
}

/// Instructions in order, each with its depth.
pub(super) type Block = Vec<(Action, u32, Owner)>;

pub(super) struct Output {
    pub(super) assembler: Assembler,
    /// Whom the first instruction of each piece of code was first made for.
    pub(super) owners: HashMap<NodeId, Owner>,
}

impl Output {
    #[inline(never)]
    pub(super) fn assemble(
        &mut self,
        store: &mut Store,
        mut block: Block,
        (end, depth, mut owner): (End, u32, Owner),
    ) -> NodeId {
        let mut code = NodeId::LEAF;
        match end {
            End::Case(cell, ways) => block.push((Action::Guard(cell, ways), depth, owner)),
            End::Form(form) => {
                code = self.assembler.finish(store, depth, &form);
                self.owners.entry(code).or_insert(owner);
            }
        }
        for (action, depth, own) in block.into_iter().rev() {
            // A constant or a part is one node for all who use it, and is fetched for what follows.
            if !matches!(action, Action::Bind(Form::Value(_)) | Action::Split(_)) {
                owner = own;
            }
            code = match action {
                Action::Bind(form) => self.assembler.bind(store, depth, &form, code),
                Action::Split(cell) => self.assembler.split(store, depth, cell, code),
                Action::Guard(cell, ways) => {
                    self.assembler.case(store, depth, cell, ways.map(|way| way.unwrap_or(code)))
                }
            };
            self.owners.entry(code).or_insert(owner);
        }
        code
    }
}
