//! What the verifier's module and the prover's share. A call takes JSON and answers in JSON, and
//! `package/` gives both their types.

pub mod host;
mod refusal;
mod request;
pub mod statement;

pub use refusal::{Refusal, Result};
pub use request::{Request, answer};
