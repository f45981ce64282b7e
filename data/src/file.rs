//! A file's content, by its extension and the type that is wanted of it.

use treeproof_vm::{NodeId, decode_text, is_blank};

use crate::error::{Error, Result};
use crate::{Builder, Reading, Type, Value, json, read_literal, toml};

impl Builder<'_> {
    /// The tree of a file that has this extension, in lower case and perhaps empty.
    pub fn file(&mut self, extension: &str, bytes: &[u8], ty: &Type) -> Result<NodeId> {
        let reading = self.reading;
        match (extension, ty) {
            ("json" | "jsonl" | "ndjson" | "toml", _) => {
                let value = read_document(extension, bytes, reading)?;
                match (ty, &value) {
                    (Type::String | Type::Bytes, Value::Record(_)) => Err(Error::new(format!(
                        "expected {ty}, not a record: text:PATH and bytes:PATH take a file as it is"
                    ))),
                    // TOML has no list but under a key, and exports often wrap theirs in one.
                    (Type::List(_), Value::Record(entries)) if entries.len() == 1 => {
                        self.value(&entries[0].1, ty)
                    }
                    _ => self.value(&value, ty),
                }
            }
            (_, Type::Option(item)) => {
                self.file(extension, bytes, item).map(|held| self.store.stem(held))
            }
            ("hex", Type::Bytes) => self.literal(&read_text(bytes, reading)?, ty),
            (_, Type::Bytes) if spells_bytes(bytes) => Err(Error::new(
                "this text may spell bytes in hex: name the file .hex if it does, \
                 and give bytes:PATH for the bytes of the text itself",
            )),
            (_, Type::Bytes) => self.bytes(bytes),
            ("jwt", Type::String) => self.string(read_text(bytes, reading)?.trim_matches(is_blank)),
            (_, Type::String) => {
                // An editor's last newline is no part of a string.
                let text = read_text(bytes, reading)?;
                self.string(text.strip_suffix('\n').unwrap_or(&text))
            }
            (_, Type::PublicKey) => {
                let value =
                    decode_text(bytes).map_or_else(|_| Value::Bytes(bytes.into()), Value::Text);
                self.value(&value, ty)
            }
            ("xlsx" | "xls" | "ods" | "numbers", _) => {
                Err(Error::new("this is a workbook: save its sheet as CSV"))
            }
            ("csv" | "tsv" | "tab", _) => self.sheet(bytes, ty, true),
            _ => {
                let text = read_text(bytes, reading);
                let is_literal = |text: &String| text.trim_start_matches(is_blank).starts_with('[');
                match ty {
                    Type::List(_) if !text.as_ref().is_ok_and(is_literal) => {
                        self.sheet(bytes, ty, false)
                    }
                    _ => self.literal(&text?, ty),
                }
            }
        }
    }
}

/// Whether a file holds bytes as a result prints them, or the hex digits of a key or a hash.
fn spells_bytes(file: &[u8]) -> bool {
    let text = file.trim_ascii();
    let marked = text.strip_prefix(b"hex:");
    let digits = marked.or(text.strip_prefix(b"0x")).unwrap_or(text);
    let is_key = [32, 40, 48, 64, 96, 128].contains(&digits.len());
    (marked.is_some() || is_key) && digits.iter().all(u8::is_ascii_hexdigit)
}

/// Reads JSON, JSON lines or TOML. Without such an extension, a record in braces is a literal, and
/// anything else is TOML.
pub fn read_document(extension: &str, bytes: &[u8], reading: Reading) -> Result<Value> {
    let text = read_text(bytes, reading)?;
    match extension {
        "json" => json::read(&text),
        "jsonl" | "ndjson" => json::read_lines(&text),
        _ if extension != "toml" && text.trim_start().starts_with('{') => read_literal(&text),
        _ => toml::read(&text),
    }
}

/// Decodes a file. `--encoding` is for every file of a command, so it applies only to those that
/// are not Unicode.
pub fn read_text(bytes: &[u8], reading: Reading) -> Result<String> {
    match (decode_text(bytes), reading.encoding) {
        (Ok(text), _) => Ok(text),
        (Err(_), Some(encoding)) => Ok(decode_text(encoding.decode(bytes)?.as_bytes())?),
        (Err(mut error), None) => {
            if is_code_page(bytes) {
                error.cause = CODE_PAGE.into();
            }
            Err(error.into())
        }
    }
}

pub(crate) const CODE_PAGE: &str = "this is not UTF-8, and one code page cannot be told from \
    another: name it, as in --encoding windows-1252, or save the file as UTF-8";

/// Whether bytes that are not Unicode may still be text.
pub(crate) fn is_code_page(bytes: &[u8]) -> bool {
    !bytes.contains(&0) && str::from_utf8(bytes).is_err()
}
