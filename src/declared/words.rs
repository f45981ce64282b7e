//! Several inputs at once: the words of a command line, and a file of them.

use std::ffi::OsStr;
use std::path::Path;

use treeproof_data::{self as data, read_document};
use treeproof_vm::MAX_TEXT_BYTES;

use super::interface::refusal;
use super::spelling::held;
use crate::error::{Error, Result};
use crate::file::{extension_of, name_of};
use crate::{Data, Inputs, Loader, Type, Value};

impl Inputs<'_, '_> {
    /// Gives inputs as `NAME=VALUE`, or else with no names and in order.
    #[doc(hidden)]
    pub fn load_words(&mut self, words: &[impl AsRef<OsStr>]) -> Result<&mut Self> {
        let words = words.iter().map(AsRef::as_ref);
        let named: Vec<_> = words.clone().filter_map(split).collect();
        let declared: Vec<_> = self.interface.inputs.iter().map(|it| it.name.clone()).collect();
        if named.len() == words.len() {
            for (name, spelling) in named {
                self.load(name, spelling)?;
            }
        } else if named.is_empty() && words.len() <= declared.len() {
            for (name, spelling) in declared.iter().zip(words) {
                self.load(name, spelling)?;
            }
        } else {
            // The stray word may be the rest of a secret, so it is not repeated.
            return Err(Error::input(format!(
                "give each input as NAME=VALUE, in UTF-8, and in quotes if it has spaces; \
                 the program has {}",
                declared.join(", ")
            )));
        }
        Ok(self)
    }

    /// Gives the inputs that are the keys of a JSON or TOML file.
    pub fn load_file(&mut self, path: impl AsRef<Path>) -> Result<&mut Self> {
        let path = path.as_ref();
        let bytes = self.loader.bytes(path, MAX_TEXT_BYTES)?;
        let entries = match read_document(&extension_of(path), &bytes, self.loader.reading) {
            Ok(Data::Record(entries)) => Ok(entries),
            Ok(_) => Err(Error::input("expected an object, with a key for each input")),
            Err(error) => Err(refusal(&error, true)),
        };
        let folder = path.parent().unwrap_or(Path::new(""));
        let filled = entries.and_then(|entries| {
            entries.iter().try_for_each(|(name, data)| {
                self.loader.after_secret = false;
                self.fill(name, |loader, ty| loader.entry(data, ty, folder)).map(drop)
            })
        });
        filled.map(|()| self).map_err(|error| error.within(name_of(path)))
    }
}

impl Loader<'_> {
    /// A value of a file of inputs. Where it cannot be the data itself, it may spell it.
    fn entry(&mut self, data: &Data, ty: &Type, folder: &Path) -> Result<Value> {
        let direct = self.built(|builder| builder.value(data, &ty.0));
        let is_record = matches!(held(&ty.0), data::Type::Record(_));
        match (direct, data) {
            (Err(Error::Input(_)), Data::Text(text)) => self.spelled(ty, text.as_ref(), folder),
            (Err(error), Data::Record(entries)) if !is_record => match &entries[..] {
                [(key, Data::Text(name))] if key == "file" => {
                    self.data_file(&ty.0, &folder.join(name), None).map(Value::new)
                }
                _ => Err(error),
            },
            (direct, _) => direct.map(Value::new),
        }
    }
}

/// The name and the value of `NAME=VALUE`.
fn split(word: &OsStr) -> Option<(&str, &str)> {
    let (name, spelling) = word.to_str()?.split_once('=')?;
    let is_part = |letter: char| letter.is_alphanumeric() || "_'".contains(letter);
    (!name.is_empty() && name.chars().all(is_part)).then_some((name, spelling))
}
