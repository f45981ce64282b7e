//! What a proof is for.

use crate::Error;

/// The hash of some bytes, such as a nonce or a site's name, to which a proof is bound.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Context(pub [u8; 32]);

impl Context {
    /// The context of these bytes. No bytes are a context too.
    pub fn of(bytes: &[u8]) -> Self {
        Self(blake3::derive_key("treeproof 2 context", bytes))
    }

    /// Insists that a proof and its verifier have the same context, or that neither has one.
    pub fn compare(bound: Option<Self>, given: Option<Self>) -> Result<(), Error> {
        match (bound, given) {
            _ if bound == given => Ok(()),
            (None, _) => Err(Error::Context("no context, and one was given")),
            (_, None) => Err(Error::Context("a context, and none was given")),
            _ => Err(Error::Context("another context")),
        }
    }
}
