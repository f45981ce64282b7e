//! Committing to a value, to prove things about it later.

use std::fmt;

use crate::{Error, Id, Rules, Tree};

/// A value and the blinding of a commitment to it. Keep it private, and keep it safe: the same
/// commitment cannot be made again.
///
/// ```
/// use treeproof::{Claim, Input, Opening, Rules, Run, Source, Tree};
///
/// let opening = Opening::new(&Tree::list([3, 1, 2].map(Tree::from)))?;
/// let published = opening.commitment();
///
/// let length = Source::parse("length")?.compile(Rules::Original)?;
/// let proof = Run::new(length.clone()).argument(Input::Committed(opening)).prove()?;
/// proof.check(&Claim::new().program(length).argument(published).result(Tree::from(3)))?;
/// # Ok::<(), treeproof::Error>(())
/// ```
#[derive(Clone)]
pub struct Opening(pub(crate) Box<treeproof_prover::Opening>);

impl Opening {
    /// Commits to a tree in normal form, with blinding from the operating system.
    pub fn new(tree: &Tree) -> Result<Self, Error> {
        let opening = treeproof_prover::Opening::new(&tree.store, tree.root).map_err(Error::of)?;
        Ok(Self(Box::new(opening)))
    }

    /// Records in the commitment the rules that give a function its meaning, so that no proof can
    /// use it under others. That makes it another commitment: do it before publishing.
    #[must_use]
    pub fn with_rules(self, rules: Rules) -> Self {
        Self(Box::new(self.0.with_rules(Some(rules.inner()))))
    }

    /// Reads an opening file.
    pub fn from_bytes(bytes: &[u8]) -> Result<Self, Error> {
        Ok(Self(Box::new(treeproof_prover::Opening::from_bytes(bytes).map_err(Error::input)?)))
    }

    /// The opening file. Whoever has it knows the value.
    pub fn to_bytes(&self) -> Vec<u8> {
        self.0.to_bytes()
    }

    /// What to publish.
    pub fn commitment(&self) -> Commitment {
        Commitment(self.0.commitment().clone())
    }

    /// The value.
    pub fn tree(&self) -> Tree {
        Tree::build(|store| self.0.tree(store))
    }
}

/// Shows the commitment alone.
impl fmt::Debug for Opening {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Opening").field(&self.commitment()).finish_non_exhaustive()
    }
}

/// A hiding, binding commitment to a tree.
#[derive(Clone, PartialEq, Eq)]
pub struct Commitment(pub(crate) treeproof_verifier::Commitment);

impl Commitment {
    /// Reads a commitment file.
    pub fn from_bytes(bytes: &[u8]) -> Result<Self, Error> {
        treeproof_verifier::Commitment::from_bytes(bytes).map(Self).map_err(Error::input)
    }

    /// The commitment file.
    pub fn to_bytes(&self) -> Vec<u8> {
        self.0.to_bytes()
    }

    /// The rules that its maker recorded, if any.
    pub fn rules(&self) -> Option<Rules> {
        self.0.rules().map(Rules::of)
    }

    /// A short name for it.
    pub fn id(&self) -> Id {
        Id(self.0.id())
    }
}

impl fmt::Debug for Commitment {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Commitment({})", self.id())
    }
}
