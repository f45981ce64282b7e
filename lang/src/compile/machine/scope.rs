//! The lambdas around the expression that is being lowered, and their slots.

use std::collections::HashMap;

use super::term::{Lambda, Slot, TermId, Usage};
use crate::compile::resolve::Level;
use crate::profile::Owner;

/// A lambda whose body is not yet whole.
#[derive(Default)]
pub(super) struct Open {
    arity: usize,
    /// The first level that it binds.
    level: Level,
    slots: Vec<Usage>,
    captured: Vec<(Slot, Slot)>,
    captured_levels: HashMap<Level, Slot>,
    /// How many branches lie around the expression at hand.
    pub(super) guards: u32,
    pub(super) weight: u32,
    applies_itself: bool,
}

#[derive(Default)]
pub(super) struct Scope {
    lambdas: Vec<Open>,
    /// Each variable's slot in the lambda that binds it.
    levels: Vec<Slot>,
    /// How many free variables all lambdas have had together.
    pub(super) captures: usize,
}

impl Scope {
    pub(super) fn innermost(&mut self) -> &mut Open {
        self.lambdas.last_mut().expect("a definition is open")
    }

    /// Opens a lambda. Its first parameters have names, and the others are the compiler's own.
    pub(super) fn open(&mut self, named: usize, arity: usize) {
        let (level, slots) = (self.levels.len(), vec![Usage::default(); arity]);
        self.lambdas.push(Open { arity, level, slots, ..Open::default() });
        self.levels.extend(0..named);
    }

    pub(super) fn close(&mut self, body: TermId, owner: Option<Owner>) -> Lambda {
        let Open { arity, level, slots, captured, weight, applies_itself, .. } =
            self.lambdas.pop().expect("a lambda is open");
        self.levels.truncate(level);
        Lambda { arity, slots, captured, body, weight, applies_itself, owner }
    }

    /// Gives the next variable a slot in the innermost lambda.
    pub(super) fn bind(&mut self) -> Slot {
        let slot = self.innermost().add_slot();
        self.levels.push(slot);
        slot
    }

    pub(super) fn unbind(&mut self, count: usize) {
        self.levels.truncate(self.levels.len() - count);
    }

    /// Counts a use of a variable, and gives its slot in the innermost lambda.
    pub(super) fn variable(&mut self, level: Level) -> Slot {
        let find = |(position, open): (usize, &Open)| match open.level <= level {
            true => Some((position, self.levels[level])),
            false => open.captured_levels.get(&level).map(|&slot| (position, slot)),
        };
        let found = self.lambdas.iter().enumerate().rev().find_map(find);
        let (holder, mut slot) = found.expect("a definition has no free variable");
        for position in holder + 1..self.lambdas.len() {
            self.lambdas[position - 1].count(slot, 2);
            let open = &mut self.lambdas[position];
            let inner = open.add_slot();
            open.captured.push((slot, inner));
            open.captured_levels.insert(level, inner);
            self.captures += 1;
            slot = inner;
        }
        self.innermost().count(slot, 1);
        slot
    }
}

impl Open {
    fn add_slot(&mut self) -> Slot {
        self.slots.push(Usage::default());
        self.slots.len() - 1
    }

    /// Notes an `x x`. If a `let` binds `x`, it is the lambda bound there that may never end.
    pub(super) fn apply_to_itself(&mut self, slot: Slot) {
        let is_captured = self.captured.binary_search_by_key(&slot, |&(_, inner)| inner).is_ok();
        self.applies_itself |= slot < self.arity || is_captured;
    }

    pub(super) fn count(&mut self, slot: Slot, uses: u32) {
        self.slots[slot].count += uses;
        self.slots[slot].is_unconditional |= self.guards == 0;
    }
}
