//! `treeproof._native`: the library, with the GIL released. What users call is in `package/`, and
//! `package/treeproof/_native.pyi` gives the shapes that cross the border.

#![forbid(unsafe_code)]

mod cluster;
mod command;
mod data;
mod fault;
mod given;
mod run;
mod values;
mod verify;
mod work;

#[pyo3::pymodule]
mod _native {
    #[pymodule_export]
    use crate::{
        cluster::{Coordinator, argue_segment, commit_segment},
        command::command,
        given::{commit, load},
        run::{Plan, evaluate, plan},
        values::{Commitment, Opening, Tree, Value, is_irreplaceable},
        verify::verify,
    };

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");
}
