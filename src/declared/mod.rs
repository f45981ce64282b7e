//! Programs that declare their inputs: reading those by type, and telling why a run failed.

mod claim;
mod inputs;
mod interface;
mod spelling;
mod traced;
mod words;

pub use inputs::Inputs;
pub use interface::{Declaration, Interface, Type};
pub use treeproof_data::Value as Data;
