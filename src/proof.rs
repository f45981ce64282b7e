//! A proof file, and the statement that it holds.

use std::fmt;
use std::sync::Arc;

use treeproof_circuit::Input;
use treeproof_layout::Terms;
use treeproof_verifier::Header;
use treeproof_vm::Store;

use crate::{Commitment, Error, Rules, Tree};

/// The bytes of a proof file, which may or may not be valid.
#[derive(Clone, PartialEq, Eq)]
pub struct Proof(Vec<u8>);

impl Proof {
    /// Takes a file's bytes, and checks nothing yet.
    pub fn from_bytes(bytes: impl Into<Vec<u8>>) -> Self {
        Self(bytes.into())
    }

    /// The file.
    pub fn as_bytes(&self) -> &[u8] {
        &self.0
    }

    /// The file, without a copy.
    pub fn into_bytes(self) -> Vec<u8> {
        self.0
    }

    /// Checks the proof, and gives the statement that it proves. Whether that is the statement you
    /// wanted is for you to check.
    pub fn verify(&self) -> Result<Statement, Error> {
        treeproof_verifier::verify(&self.0).map(Statement::new).map_err(rejection)
    }

    /// The statement that the file claims, which may be false.
    pub fn unverified_statement(&self) -> Result<Statement, Error> {
        treeproof_verifier::inspect(&self.0).map(Statement::new).map_err(rejection)
    }
}

fn rejection(cause: treeproof_verifier::Error) -> Error {
    Error::rejected(format!("invalid proof: {cause}"))
}

impl fmt::Debug for Proof {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Proof({} bytes)", self.0.len())
    }
}

/// What a statement shows of its program or of an argument.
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
}

/// Under these rules, this program applied to these arguments has this normal form.
#[derive(Clone)]
pub struct Statement {
    pub(crate) header: Header,
    /// The program, then the arguments.
    pub(crate) inputs: Vec<Shown>,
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
        Self { inputs: inputs.collect(), result: tree(result), header }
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

    /// The normal form.
    pub fn result(&self) -> &Tree {
        &self.result
    }

    /// The rows of the proof's table, padding included: all that it shows of the run.
    pub fn size_class(&self) -> u64 {
        self.header.shape.rows() as u64
    }
}

impl fmt::Debug for Statement {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Statement")
            .field("rules", &self.rules())
            .field("program", self.program())
            .field("arguments", &self.arguments())
            .field("result", self.result())
            .finish_non_exhaustive()
    }
}
