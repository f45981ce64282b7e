//! What a proof claims.

use std::fmt;
use std::sync::Arc;

use treeproof_circuit::Input;
use treeproof_layout::Terms;
use treeproof_verifier::Header;
use treeproof_vm::Store;

use crate::{Commitment, Id, Rules, Tree};

/// What a statement shows of its program, of an argument or of its result.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Shown {
    /// The term, as the prover gave it.
    Public(Tree),
    /// Only that the prover knows a tree. It can be any tree, unless the program tests its shape.
    Secret,
    /// That the prover knows the tree behind this commitment.
    Committed(Commitment),
}

impl Shown {
    /// The term, if it is public.
    pub fn tree(&self) -> Option<&Tree> {
        if let Self::Public(tree) = self { Some(tree) } else { None }
    }

    /// The commitment, if there is one.
    pub fn commitment(&self) -> Option<&Commitment> {
        if let Self::Committed(commitment) = self { Some(commitment) } else { None }
    }

    /// In words, with a tree as [`Tree::readable`] shows it in this width.
    #[doc(hidden)]
    pub fn describe(&self, width: usize) -> String {
        match self {
            Self::Public(tree) => tree.readable(width).to_string(),
            Self::Secret => "secret: some tree that the prover knows".to_owned(),
            Self::Committed(commitment) => format!("commitment {}", commitment.id()),
        }
    }
}

/// Under these rules, this program applied to these arguments has this normal form.
#[derive(Clone)]
pub struct Statement {
    pub(crate) header: Header,
    /// The program, then the arguments.
    pub(crate) inputs: Vec<Shown>,
    outcome: Shown,
    result: Tree,
}

impl Statement {
    pub(crate) fn new(header: Header) -> Self {
        let mut store = Store::new();
        let Terms { inputs, result } = Terms::new(&mut store, &header.statement);
        store.free_index();
        let store = Arc::new(store);
        let tree = |root| Tree { store: store.clone(), root };
        let mut commitments = header.commitments.iter().cloned().map(Commitment);
        let inputs = inputs.into_iter().filter_map(|input| match input {
            Input::Public(root) => Some(Shown::Public(tree(root))),
            Input::Secret => Some(Shown::Secret),
            Input::Committed => commitments.next().map(Shown::Committed),
        });
        let inputs = inputs.collect();
        let (outcome, result) = match header.result_commitment() {
            Some(commitment) => (Shown::Committed(Commitment(commitment.clone())), no_value()),
            None => (Shown::Public(tree(result)), tree(result)),
        };
        Self { inputs, outcome, result, header }
    }

    /// The rule set.
    pub fn rules(&self) -> Rules {
        Rules::of(self.header.statement.rules())
    }

    /// The program.
    pub fn program(&self) -> &Shown {
        &self.inputs[0]
    }

    /// The arguments, in order.
    pub fn arguments(&self) -> &[Shown] {
        &self.inputs[1..]
    }

    /// The normal form. Where that is hidden, this is a term that has none, and so equals no value.
    pub fn result(&self) -> &Tree {
        &self.result
    }

    /// The normal form, or the commitment that hides it.
    pub fn outcome(&self) -> &Shown {
        &self.outcome
    }

    /// The hash of the context that the proof is bound to, if there is one.
    pub fn context(&self) -> Option<Id> {
        self.header.context.map(|context| Id(context.0))
    }

    /// The format version of its proof.
    pub fn version(&self) -> u16 {
        self.header.version.number()
    }

    /// The rows of the proof's table, padding included: all that it shows of the run.
    pub fn size_class(&self) -> u64 {
        self.header.shape.rows() as u64
    }

    /// The parts that those rows are proved in.
    #[doc(hidden)]
    pub fn segments(&self) -> u64 {
        self.header.shape.segments() as u64
    }

    /// What the bytes of its proof go to.
    #[doc(hidden)]
    pub fn breakdown(&self) -> Vec<(&'static str, u64)> {
        let parts = self.header.breakdown().into_iter().filter(|&(_, bytes)| bytes > 0);
        parts.map(|(field, bytes)| (field.label(), bytes as u64)).collect()
    }

    /// Where the statement says less than it may seem to, a line each.
    pub fn notes(&self) -> Vec<String> {
        let is_closed = self.arguments().is_empty() && *self.program() == self.outcome;
        let note = "the program is its own result, so the proof covers no computation: the \
                    compiler works out a source that takes no argument";
        Vec::from_iter(is_closed.then(|| note.to_owned()))
    }
}

/// `S I I (S I I)`, with `I = S K K`, which loops under either rule set.
fn no_value() -> Tree {
    let s = |x: &Tree| Tree::leaf().apply(&Tree::leaf().apply(x)).apply(x);
    let half = s(&s(&Tree::from(true)));
    half.apply(&half)
}

impl fmt::Debug for Statement {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Statement")
            .field("rules", &self.rules())
            .field("program", self.program())
            .field("arguments", &self.arguments())
            .field("result", self.outcome())
            .finish_non_exhaustive()
    }
}
