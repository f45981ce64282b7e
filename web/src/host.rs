//! What JavaScript provides during a call: see `package/host.ts`.

use std::io::{self, Cursor, Read};
use std::path::Path;

use wasm_bindgen::prelude::wasm_bindgen;

#[wasm_bindgen(raw_module = "../host.js")]
extern "C" {
    #[wasm_bindgen(js_name = fileLength)]
    fn file_length(path: &str) -> Option<f64>;
    #[wasm_bindgen(js_name = readFile)]
    fn read_file(path: &str) -> Option<Vec<u8>>;
    fn panicked(message: &str);
    /// Hands over bytes that the call has made.
    pub fn deliver(name: &str, bytes: &[u8]);
    /// Tells how far the work has come, in JSON.
    pub fn progress(json: &str);
    /// Hands over a program's note.
    pub fn note(text: &str);
}

/// A trap carries no message, so a panic's goes ahead of it.
pub fn report_panics() {
    std::panic::set_hook(Box::new(|panic| panicked(&panic.to_string())));
}

/// The files that the caller gave.
pub(crate) struct Files;

impl treeproof::Files for Files {
    fn open(&self, path: &Path) -> io::Result<Box<dyn Read + '_>> {
        let bytes = read_file(&self.identity(path).to_string_lossy());
        Ok(Box::new(Cursor::new(bytes.ok_or(io::ErrorKind::NotFound)?)))
    }

    fn length(&self, path: &Path) -> Option<u64> {
        file_length(&self.identity(path).to_string_lossy()).map(|length| length as u64)
    }
}
