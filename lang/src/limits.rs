//! The limits on source, which keep the compiler's time linear and its recursion on the stack.

use std::{panic, thread};

use crate::Error;

/// The most bytes in a source and the files that it uses, together.
pub const MAX_SOURCE_BYTES: usize = 16 << 20;
/// How deep brackets, lambdas and `$` may nest.
pub const MAX_NESTING: usize = 10_000;
/// How deep the expressions, patterns and types of a typed file may nest. Each operator counts.
pub const MAX_TYPED_NESTING: usize = 1_000;
/// The most places that a `Decimal` may have.
pub const MAX_PLACES: u32 = 100;
/// The most variables in scope at one place.
pub const MAX_VARIABLES: usize = 1_000;
/// The longest chain of files that use one another.
pub const MAX_USE_DEPTH: usize = 100;

/// Enough for [`MAX_NESTING`] levels in an unoptimised build. Untouched pages cost nothing.
const STACK_BYTES: usize = 128 << 20;

/// Runs a pass that recurses over syntax, whatever stack the caller has.
pub(crate) fn on_deep_stack<T: Send>(
    pass: impl FnOnce() -> Result<T, Error> + Send,
) -> Result<T, Error> {
    // WebAssembly has no threads, and its linker sets the stack.
    if cfg!(target_family = "wasm") {
        return pass();
    }
    thread::scope(|scope| {
        let thread = thread::Builder::new().stack_size(STACK_BYTES).spawn_scoped(scope, pass);
        let thread = thread.map_err(|error| {
            Error::limit(format!("no memory for the compiler's stack: {error}"))
        })?;
        thread.join().unwrap_or_else(|payload| panic::resume_unwind(payload))
    })
}
