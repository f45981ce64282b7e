//! The readers and printers, against values and trees that are written out here.

mod documents;
mod keys;
mod literals;
mod round_trip;
mod sheets;

use treeproof_data::{Builder, Error, Reading, Type, decode};
use treeproof_vm::{NodeId, Store};

/// What was read, as it is printed, or the message that a public input would get.
fn shown(
    ty: &Type,
    options: &[(&str, &str)],
    read: impl FnOnce(&mut Builder) -> Result<NodeId, Error>,
) -> String {
    let (mut store, mut reading) = (Store::new(), Reading::default());
    options.iter().for_each(|(option, value)| reading.set(option, value).unwrap());
    match read(&mut Builder::new(&mut store, reading, usize::MAX)) {
        Ok(tree) => decode(&store, tree, ty).unwrap().to_string(),
        Err(error) => format!("error: {}", error.quoting()),
    }
}

fn literal(text: &str, ty: &Type) -> String {
    shown(ty, &[], |builder| builder.literal(text, ty))
}

fn file(extension: &str, bytes: impl AsRef<[u8]>, ty: &Type) -> String {
    file_with(&[], extension, bytes, ty)
}

fn file_with(
    options: &[(&str, &str)],
    extension: &str,
    bytes: impl AsRef<[u8]>,
    ty: &Type,
) -> String {
    shown(ty, options, |builder| builder.file(extension, bytes.as_ref(), ty))
}

#[track_caller]
fn assert_refused(message: &str, cause: &str) {
    assert!(message.starts_with("error: ") && message.contains(cause), "{message}");
}
