//! Programs that never stop, and cyclic derivations of a result for them.
//!
//! Each is `L L`, for `L = λs. a z` with `s` inside `a` or `z`. One premise of the call `a z`
//! needs `s s` first. While `L` is being written, `⊥` stands for `s`.

use treeproof_circuit::{Kind, Premise};
use treeproof_vm::Rules;

use super::{BOTTOM, Forge, IDENTITY, K, LEAF, Term, Terms, public};

/// Writes terms in which `s` occurs.
struct Writer {
    terms: Terms,
    rules: Rules,
}

impl Writer {
    fn constant(&mut self, value: Term) -> Term {
        self.terms.apply(K, value)
    }

    /// `λz. (f z) (g z)`
    fn share(&mut self, f: Term, g: Term) -> Term {
        let [x, y] = if self.rules == Rules::Original { [g, f] } else { [f, g] };
        let stem = self.terms.apply(LEAF, x);
        self.terms.fork(stem, y)
    }

    /// `λ_. △ (s s) value △`, which gives the value if `s s` is the leaf.
    fn waiting(&mut self, value: Term) -> Term {
        let [s, leaf, value] = [BOTTOM, LEAF, value].map(|term| self.constant(term));
        let again = self.share(s, s);
        [again, value, leaf].into_iter().fold(leaf, |f, g| self.share(f, g))
    }

    /// `λs. term`
    fn lambda(&mut self, term: Term) -> Term {
        match self.terms.node(term) {
            _ if term == BOTTOM => self.terms.parse(IDENTITY),
            Some([f, x]) if !self.terms.is_tree(term) => {
                let [f, x] = [f, x].map(|part| self.lambda(part));
                self.share(f, x)
            }
            _ => self.constant(term),
        }
    }

    /// `[a, z, r]` for a call of rule 4 that needs premise number `waits`, which needs `s s`.
    fn fork_stem(&mut self, how: [Premise; 3], waits: usize) -> [Term; 3] {
        let (head, operand) = if self.rules == Rules::Original { (1, 0) } else { (0, 1) };
        let function = match how[2] {
            Premise::Build => LEAF,
            Premise::Call if waits == 2 => self.waiting(LEAF),
            Premise::Call if waits == operand => self.terms.parse(IDENTITY),
            _ => self.constant(LEAF),
        };
        let [built, z] = self.terms.node(function).unwrap_or_default();
        let parts = [(head, function, built), (operand, LEAF, LEAF)];
        let [f, g] = parts.map(|(place, value, built)| match how[place] {
            Premise::Build => built,
            _ if place == waits => self.waiting(value),
            _ => self.constant(value),
        });
        [self.share(f, g), z, if how[2] == Premise::Build { K } else { LEAF }]
    }

    /// The same for rule 5, which applies one function to two leaves.
    fn fork_fork(&mut self, waits: usize) -> [Term; 3] {
        let two_leaves = self.constant(LEAF);
        let inner = if waits == 0 { two_leaves } else { self.waiting(LEAF) };
        let function = if waits == 0 { self.waiting(inner) } else { self.constant(inner) };
        let z = if self.rules == Rules::Original { function } else { two_leaves };
        [self.terms.fork(two_leaves, function), z, LEAF]
    }

    /// Copies a term, with a value for `s`.
    fn copy(&self, term: Term, s: Term, to: &mut Terms) -> Term {
        let Some(node) = self.terms.node(term) else {
            return if term == BOTTOM { s } else { LEAF };
        };
        let [f, x] = node.map(|part| self.copy(part, s, to));
        to.apply(f, x)
    }
}

impl Forge {
    /// Claims `L L = △`, by a cycle through premise number `waits` of a row of this kind, and
    /// gives `L L`. The kind has several premises that are calls, and that is one of them.
    pub fn claim_loop(&mut self, kind: Kind, waits: usize) -> Option<Term> {
        let mut writer = Writer { terms: Terms::new(), rules: self.rules };
        let [a, z, r] = match kind {
            Kind::ForkStem(how) if how[waits] == Premise::Call => writer.fork_stem(how, waits),
            Kind::ForkFork(_) | Kind::TriageFork(_) if waits < 2 => writer.fork_fork(waits),
            _ => return None,
        };
        // If the call only builds `△ u`, then `△ u △ △` is the leaf, and needs `u`.
        let operands = if r == K { vec![z, LEAF, LEAF] } else { vec![z] };
        let body = operands.into_iter().fold(a, |f, x| writer.terms.apply(f, x));
        let half = writer.lambda(body);
        let half = writer.copy(half, BOTTOM, &mut self.terms);
        let program = self.terms.apply(half, half);
        self.state(&[public(program)], LEAF);
        let [a, z] = [a, z].map(|term| writer.copy(term, half, &mut self.terms));
        self.row(kind, &[("a", a), ("z", z), ("r", r)]).map(|_| program)
    }
}
