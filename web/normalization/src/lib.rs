//! All that `treeproof-data` takes from the crate of this name. JavaScript has Unicode's tables
//! already, so a page need not fetch them.

use wasm_bindgen::prelude::wasm_bindgen;

#[wasm_bindgen(raw_module = "../host.js")]
extern "C" {
    fn composed(text: &str) -> String;
}

/// Text that has normal forms.
pub trait UnicodeNormalization {
    /// The characters of its normal form C.
    fn nfc(self) -> impl Iterator<Item = char>;
}

impl UnicodeNormalization for &str {
    fn nfc(self) -> impl Iterator<Item = char> {
        composed(self).chars().collect::<Vec<_>>().into_iter()
    }
}
