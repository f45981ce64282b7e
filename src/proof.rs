//! A proof file.

use std::fmt;

use treeproof_verifier::Context;

use crate::{Error, Statement};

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

    /// Checks the proof, and gives the statement that it proves. The prover chose that statement:
    /// [`Proof::check`] also requires that it is the one you mean. A proof with a context passes
    /// only there.
    pub fn verify(&self) -> Result<Statement, Error> {
        self.verify_in(None)
    }

    pub(crate) fn verify_in(&self, context: Option<Context>) -> Result<Statement, Error> {
        treeproof_verifier::verify_in(&self.0, context).map(Statement::new).map_err(rejection)
    }

    /// The statement that the file claims, which may be false.
    pub fn unverified_statement(&self) -> Result<Statement, Error> {
        treeproof_verifier::inspect(&self.0).map(Statement::new).map_err(rejection)
    }
}

fn rejection(cause: treeproof_verifier::Error) -> Error {
    match cause {
        treeproof_verifier::Error::Context(_) => {
            Error::rejected(format!("the proof is for another use: {cause}"))
        }
        _ => Error::rejected(format!("invalid proof: {cause}")),
    }
}

impl fmt::Debug for Proof {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Proof({} bytes)", self.0.len())
    }
}
