//! Bracket abstraction, after Oleg Kiselyov's "λ to SKI, Semantically", with the K and eta rules.
//!
//! As there, the code of an open term is a closed tree that takes the term's free variables as
//! arguments, and no code is ever walked twice. Tree calculus adds two things. `S f g` is a mere
//! fork, so no combinator is called to build one. And constants that are applied to one open term
//! in a row are composed into a single *wrapper*, which is carried past each variable once and
//! whose calls repeat whenever the term's value does.

use std::collections::HashMap;

use treeproof_vm::{Node, NodeId, Rules, Store};

use crate::compile::resolve::Level;

const LEAF: NodeId = NodeId::LEAF;

/// A term with no lambdas. Every tree in it is a value.
#[derive(Clone, Debug)]
pub(super) enum Code {
    Closed(NodeId),
    Open(Open),
}

/// `wrapper (tree v1 … vn)`
#[derive(Clone, Debug)]
pub(super) struct Open {
    wrapper: NodeId,
    tree: NodeId,
    /// One or more, outermost first.
    variables: Vec<Level>,
}

impl Code {
    /// The free variables, outermost first.
    pub(super) fn variables(&self) -> &[Level] {
        match self {
            Self::Closed(_) => &[],
            Self::Open(open) => &open.variables,
        }
    }

    pub(super) fn innermost(&self) -> Option<Level> {
        self.variables().last().copied()
    }
}

/// Builds code under one rule set.
pub(super) struct Builder {
    pub(super) store: Store,
    rules: Rules,
    /// `K = △ △`
    k: NodeId,
    /// `I`
    identity: NodeId,
    /// For an unreduced term, the value that gives it when applied to anything.
    thunks: HashMap<NodeId, NodeId>,
}

impl Builder {
    pub(super) fn new(rules: Rules) -> Self {
        let mut store = Store::new();
        let k = store.stem(LEAF);
        let mut builder = Self { store, rules, k, identity: LEAF, thunks: HashMap::new() };
        builder.identity = match rules {
            // Rule 5 takes a tree apart and puts it together again, in one call.
            Rules::Triage => {
                let cases = builder.store.fork(LEAF, LEAF);
                builder.store.fork(cases, LEAF)
            }
            Rules::Original => builder.s(k, k),
        };
        builder
    }

    pub(super) fn variable(&self, level: Level) -> Code {
        Code::Open(Open { wrapper: self.identity, tree: self.identity, variables: vec![level] })
    }

    /// `λv. body`, where no variable of the body lies inside `v`.
    pub(super) fn lambda(&mut self, level: Level, body: Code) -> Code {
        match body {
            Code::Open(mut open) if open.variables.last() == Some(&level) => {
                open.variables.pop();
                if open.variables.is_empty() {
                    return Code::Closed(self.compose(open.wrapper, open.tree));
                }
                open.wrapper = self.composer(open.wrapper);
                Code::Open(open)
            }
            // The K rule.
            Code::Open(open) => self.wrap(self.k, open),
            Code::Closed(tree) => Code::Closed(self.constant(tree)),
        }
    }

    /// `λz. term` without the K rule: `λz. f a = S (λz. f) (λz. a)`.
    pub(super) fn thunk(&mut self, root: NodeId) -> NodeId {
        let mut path = vec![root];
        while let Some(&term) = path.last() {
            let node = self.store.node(term);
            let thunk = if self.store.is_value(term) {
                self.constant(term)
            } else if let Some(part) = node.parts().find(|part| !self.thunks.contains_key(part)) {
                path.push(part);
                continue;
            } else {
                let leaf = self.constant(LEAF);
                let head = (!matches!(node, Node::Apply(..))).then_some(leaf);
                let parts: Vec<_> = node.parts().map(|part| self.thunks[&part]).collect();
                head.into_iter().chain(parts).reduce(|f, a| self.s(f, a)).unwrap_or(leaf)
            };
            self.thunks.insert(term, thunk);
            path.pop();
        }
        self.thunks[&root]
    }

    /// `λz. function z` without the eta rule: `S (λz. function) I`.
    pub(super) fn delay(&mut self, function: NodeId) -> NodeId {
        let thunk = self.thunk(function);
        self.s(thunk, self.identity)
    }

    /// `function argument`. If both are closed, the result may not be a value.
    pub(super) fn apply(&mut self, function: Code, argument: Code) -> Code {
        match (function, argument) {
            (Code::Closed(f), Code::Closed(a)) => Code::Closed(self.store.apply(f, a)),
            (Code::Closed(f), Code::Open(a)) => self.wrap(f, a),
            (Code::Open(f), Code::Closed(a))
                if f.wrapper != self.identity || self.as_variable(&f).is_some() =>
            {
                Code::Open(Open { wrapper: self.feed(f.wrapper, a), ..f })
            }
            (function, argument) => self.distribute(function, argument),
        }
    }

    /// `f a = S (λv. f) (λv. a) v`, for the innermost variable `v`.
    fn distribute(&mut self, function: Code, argument: Code) -> Code {
        let level = function.innermost().max(argument.innermost()).expect("one is open");
        let is_eta = function.innermost() != Some(level)
            && matches!(&argument, Code::Open(open) if self.as_variable(open) == Some(level));
        let outer = if is_eta {
            function
        } else {
            let (f, g) = (self.lambda(level, function), self.lambda(level, argument));
            self.open_s(f, g)
        };
        let (tree, mut variables) = match outer {
            Code::Closed(tree) => (tree, Vec::new()),
            Code::Open(open) => (self.unwrapped(&open), open.variables),
        };
        variables.push(level);
        Code::Open(Open { wrapper: self.identity, tree, variables })
    }

    /// The code of `S f g`, which is `△ (△ x) y`.
    fn open_s(&mut self, f: Code, g: Code) -> Code {
        let (x, y) = self.in_rule_order(f, g);
        let head = match x {
            Code::Closed(x) => {
                let stem = self.store.stem(x);
                Code::Closed(self.store.stem(stem))
            }
            Code::Open(x) => {
                let two_stems = self.compose(LEAF, LEAF);
                self.wrap(two_stems, x)
            }
        };
        self.apply(head, y)
    }

    fn wrap(&mut self, outer: NodeId, open: Open) -> Code {
        Code::Open(Open { wrapper: self.compose(outer, open.wrapper), ..open })
    }

    /// The one tree that takes the variables and gives the term.
    fn unwrapped(&mut self, open: &Open) -> NodeId {
        let outer = open.variables[1..].iter().fold(open.wrapper, |inner, _| self.composer(inner));
        self.compose(outer, open.tree)
    }

    fn as_variable(&self, open: &Open) -> Option<Level> {
        let is_plain = open.wrapper == self.identity && open.tree == self.identity;
        (is_plain && open.variables.len() == 1).then(|| open.variables[0])
    }

    /// Rule 4 has the function under the stem in the triage rules, and the argument in the original.
    fn in_rule_order<T>(&self, function: T, argument: T) -> (T, T) {
        match self.rules {
            Rules::Original => (argument, function),
            Rules::Triage => (function, argument),
        }
    }

    /// `λz. c`
    pub(super) fn constant(&mut self, c: NodeId) -> NodeId {
        self.store.fork(LEAF, c)
    }

    /// `λz. f z (g z)`
    pub(super) fn s(&mut self, f: NodeId, g: NodeId) -> NodeId {
        let (x, y) = self.in_rule_order(f, g);
        let stem = self.store.stem(x);
        self.store.fork(stem, y)
    }

    /// `λz. f (g z)`
    fn compose(&mut self, f: NodeId, g: NodeId) -> NodeId {
        if f == self.identity || g == self.identity {
            return if g == self.identity { f } else { g };
        }
        let f = self.constant(f);
        self.s(f, g)
    }

    /// `λg. λz. f (g z)`
    fn composer(&mut self, f: NodeId) -> NodeId {
        if f == self.identity {
            return f;
        }
        let (f, g) = (Code::Closed(self.constant(f)), self.variable(0));
        let body = self.open_s(f, g);
        match self.lambda(0, body) {
            Code::Closed(tree) => tree,
            Code::Open(_) => unreachable!("the only variable has been bound"),
        }
    }

    /// `λz. f z a`
    fn feed(&mut self, f: NodeId, a: NodeId) -> NodeId {
        // The original rule 5 is `λz. z w x` in one call.
        if self.rules == Rules::Original
            && let Node::Fork(stem, y) = self.store.node(f)
            && let Node::Stem(x) = self.store.node(stem)
            && let Node::Fork(LEAF, w) = self.store.node(x)
            && y == self.identity
        {
            let pair = self.store.fork(w, a);
            return self.store.fork(pair, LEAF);
        }
        let a = self.constant(a);
        self.s(f, a)
    }
}
