//! Syntax to trees.

mod bracket;
mod machine;
mod resolve;
mod transplant;

pub use bracket::delay;
use resolve::Module;
use treeproof_vm::{Rules, Store};

use crate::prelude::{is_pure, prelude};
use crate::syntax::File;
use crate::{Error, Program};

/// A compiler together with its prelude. Each makes the same tree of the same source for ever.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Edition {
    /// That of format version 1: bracket abstraction, whose trees are small and use no jet.
    First,
    /// That of format version 2: machine code and jets.
    #[default]
    Second,
}

/// What to compile.
#[derive(Clone, Copy)]
pub(crate) enum Target<'a> {
    Last,
    All,
    Named(&'a str),
}

/// Sees that every name means something.
pub(crate) fn resolve_names(files: &[File], rules: Rules, edition: Edition) -> Result<(), Error> {
    Module::resolve(prelude(rules, edition)?, files).map(drop)
}

/// Gives one program or more.
pub(crate) fn compile(
    files: &[File],
    target: Target,
    store: &mut Store,
    rules: Rules,
    edition: Edition,
) -> Result<Vec<Program>, Error> {
    let module = Module::resolve(prelude(rules, edition)?, files)?;
    let roots = module.roots(target)?;
    let source_bytes = files.iter().map(|file| file.text().len()).sum();
    if edition == Edition::First {
        return bracket::compile(&module, &roots, source_bytes, store, rules);
    }
    // Lambdas and `△` alone have no use for the machine, and bracket abstraction makes them small.
    let is_plain = |id| module.prelude_name(id).is_none_or(is_pure);
    if module.needed_by(&roots).into_iter().all(is_plain) {
        return bracket::compile(&module, &roots, source_bytes, store, rules);
    }
    if let Some(programs) = machine::compile(&module, &roots, source_bytes, store, rules) {
        return Ok(programs);
    }
    // Whatever the first edition takes, the second does too.
    compile(files, target, store, rules, Edition::First).map_err(|error| match error.is_limit() {
        true => error,
        false => Error::limit("the program is past the compiler's limits on depth and size"),
    })
}
