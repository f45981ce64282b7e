//! From instructions to trees.

use treeproof_jets::Known;

use super::{Form, KnownTrees, Operand, in_order};
use crate::{NodeId, Rules, Store};

/// Writes machine code into one store. A `depth` is the number of cells in the frame so far.
pub struct Assembler {
    rules: Rules,
    known: KnownTrees,
    /// By the distance from the top cell.
    selectors: Vec<NodeId>,
}

impl Assembler {
    /// Adds the known trees to the store.
    pub fn new(store: &mut Store, rules: Rules) -> Self {
        let known = KnownTrees::new(store, rules);
        Self { rules, selectors: vec![known.tree(Known::Right)], known }
    }

    /// The known trees.
    pub fn known(&self) -> &KnownTrees {
        &self.known
    }

    /// Code that puts a value in the next cell, and goes on with `next`.
    pub fn bind(&mut self, store: &mut Store, depth: u32, form: &Form, next: NodeId) -> NodeId {
        let form = self.form(store, depth, form);
        let push = self.share(store, NodeId::LEAF, form);
        self.compose(store, next, push)
    }

    /// Code that gives a value.
    pub fn finish(&mut self, store: &mut Store, depth: u32, form: &Form) -> NodeId {
        match form {
            Form::Value(Operand::Cell(_)) | Form::Call(..) => self.form(store, depth, form),
            _ => self.bind(store, depth, form, self.selectors[0]),
        }
    }

    /// Code that goes on with the branch for a leaf, a stem or a fork. Each finds two more cells:
    /// the children, with leaves before them if there are fewer.
    pub fn case(&mut self, store: &mut Store, depth: u32, cell: u32, ways: [NodeId; 3]) -> NodeId {
        let (case, branches) = match ways {
            [leaf, stem, fork] if stem != fork => {
                let others = store.fork(stem, fork);
                (Known::Case3, store.fork(leaf, others))
            }
            [leaf, other, _] => (Known::Case2, store.fork(leaf, other)),
        };
        self.branch(store, depth, cell, case, branches)
    }

    /// Likewise with one branch, but the cell is not needed unless one of the two new ones is.
    pub fn split(&mut self, store: &mut Store, depth: u32, cell: u32, next: NodeId) -> NodeId {
        self.branch(store, depth, cell, Known::Case1, next)
    }

    fn branch(
        &mut self,
        store: &mut Store,
        depth: u32,
        cell: u32,
        case: Known,
        branches: NodeId,
    ) -> NodeId {
        let choice = self.form(store, depth, &Form::Op(case, cell, Operand::Constant(branches)));
        self.share(store, choice, self.known.tree(Known::Identity))
    }

    /// The function that runs `code` on the cells `captured` and its argument.
    pub fn closure(&self, store: &mut Store, code: NodeId, captured: NodeId) -> NodeId {
        let first = store.fork(NodeId::LEAF, captured);
        let push = store.stem(first);
        self.compose(store, code, push)
    }

    fn form(&mut self, store: &mut Store, depth: u32, form: &Form) -> NodeId {
        match *form {
            Form::Value(operand) => self.operand(store, depth, operand),
            Form::Apply(f, x) => {
                let [f, x] = [f, x].map(|cell| self.selector(store, depth, cell));
                self.share(store, f, x)
            }
            Form::Fork(a, b) | Form::Op(_, a, b) => {
                let head = match *form {
                    Form::Op(known, ..) => self.known.tree(known),
                    _ => NodeId::LEAF,
                };
                let (a, b) = (self.selector(store, depth, a), self.operand(store, depth, b));
                self.pair(store, head, a, b)
            }
            Form::Call(code, ref cells) => {
                let mut arguments = self.known.tree(Known::Nil);
                for &cell in cells {
                    let argument = self.selector(store, depth, cell);
                    arguments = self.pair(store, NodeId::LEAF, arguments, argument);
                }
                let code = self.operand(store, depth, code);
                self.share(store, code, arguments)
            }
        }
    }

    fn operand(&mut self, store: &mut Store, depth: u32, operand: Operand) -> NodeId {
        match operand {
            Operand::Cell(cell) => self.selector(store, depth, cell),
            Operand::Constant(value) => store.fork(NodeId::LEAF, value),
        }
    }

    fn selector(&mut self, store: &mut Store, depth: u32, cell: u32) -> NodeId {
        assert!(cell < depth, "cell {cell} is outside a frame of {depth}");
        let distance = (depth - 1 - cell) as usize;
        while let Some(&above) = self.selectors.last().filter(|_| self.selectors.len() <= distance)
        {
            self.selectors.push(self.compose(store, above, self.known.tree(Known::Left)));
        }
        self.selectors[distance]
    }

    /// `λz. head (a z) (b z)`
    fn pair(&self, store: &mut Store, head: NodeId, a: NodeId, b: NodeId) -> NodeId {
        let first = self.compose(store, head, a);
        self.share(store, first, b)
    }

    /// `λz. f (g z)`
    fn compose(&self, store: &mut Store, f: NodeId, g: NodeId) -> NodeId {
        let constant = store.fork(NodeId::LEAF, f);
        self.share(store, constant, g)
    }

    /// `λz. (f z) (g z)`
    fn share(&self, store: &mut Store, f: NodeId, g: NodeId) -> NodeId {
        let [x, y] = in_order(self.rules, [f, g]);
        let stem = store.stem(x);
        store.fork(stem, y)
    }
}
