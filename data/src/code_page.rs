//! The legacy encodings of `--encoding`. WebAssembly goes without their tables, which would be an
//! eighth of what a page fetches, and which JavaScript has already.

use crate::error::{Error, Result};

#[cfg(not(target_family = "wasm"))]
#[derive(Clone, Copy, Debug)]
pub(crate) struct CodePage(&'static encoding_rs::Encoding);

#[cfg(not(target_family = "wasm"))]
impl CodePage {
    pub fn named(name: &str) -> Result<Self> {
        // The web's list of labels lacks the names that Windows and Python give these.
        let label = match &*name.to_ascii_lowercase() {
            "cp932" => "shift_jis",
            "cp936" => "gbk",
            "cp949" => "euc-kr",
            "cp950" => "big5",
            "latin-1" => "latin1",
            "macroman" | "mac-roman" => "macintosh",
            _ => name,
        };
        let found = encoding_rs::Encoding::for_label_no_replacement(label.as_bytes());
        found.map(Self).ok_or_else(|| {
            Error::new(
                "--encoding takes a name such as windows-1252, windows-1251, gbk or shift_jis",
            )
        })
    }

    pub fn decode(self, bytes: &[u8]) -> Result<String> {
        let text = self.0.decode_without_bom_handling_and_without_replacement(bytes);
        let misfit = || Error::new(format!("this is not {} (see --encoding)", self.0.name()));
        text.map(Into::into).ok_or_else(misfit)
    }
}

#[cfg(target_family = "wasm")]
#[derive(Clone, Copy, Debug)]
pub(crate) enum CodePage {}

#[cfg(target_family = "wasm")]
impl CodePage {
    pub fn named(_: &str) -> Result<Self> {
        Err(Error::new("only the command has code pages: decode the file with a TextDecoder"))
    }

    pub fn decode(self, _: &[u8]) -> Result<String> {
        match self {}
    }
}
