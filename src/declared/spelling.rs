//! What stands after `NAME=`, read by a type.

use std::ffi::OsStr;
use std::path::Path;

use treeproof_data::{self as data, Builder};
use treeproof_vm::{MAX_TEXT_BYTES, NodeId};

use super::interface::refusal;
use crate::error::{Error, Result};
use crate::file::{extension_of, is_stdin, name_of};
use crate::value::{self, Content};
use crate::{Calculus, Data, Format, Loader, Role, Rules, Tree, Type, Value};

/// The formats of data, each of which is an extension and a prefix.
const DOCUMENTS: [&str; 5] = ["csv", "tsv", "json", "jsonl", "toml"];

impl Loader<'_> {
    /// Settles what data leaves ambiguous, as the command's option of this name does:
    /// `decimal-mark`, `date-order`, `encoding`, `separator`, `header` or `totals`.
    pub fn set_option(&mut self, option: &str, value: &str) -> Result<()> {
        self.reading.set(option, value).map_err(Error::input)
    }

    /// Reads a value by its type. The rules are for a value that is spelled as source. With
    /// [`Role::Value`] it is a secret, such as one to commit to, and no error quotes it.
    pub fn load_as(
        &mut self,
        role: Role,
        ty: &Type,
        rules: Rules,
        spelling: impl AsRef<OsStr>,
    ) -> Result<Value> {
        let value = self.hiding(role == Role::Value, |loader| {
            let value = loader.spelled(ty, spelling.as_ref(), Path::new(""))?;
            loader.fitted(value, ty, rules)
        });
        Ok(value.map_err(|error| error.within(role))?.with_role(role))
    }

    /// Does some reading, and if that is of a secret lets out no error that could tell of it.
    pub(super) fn hiding<T>(
        &mut self,
        is_secret: bool,
        read: impl FnOnce(&mut Self) -> Result<T>,
    ) -> Result<T> {
        self.in_secret = is_secret;
        let read = read(self);
        (self.in_secret, self.after_secret) = (false, self.after_secret || is_secret);
        read.map_err(|error| match error {
            _ if !is_secret || error.is_discreet() => error,
            Error::Limit(_) => error.reworded(|_| "it is past a limit".into()),
            _ => error.reworded(|_| {
                "it cannot be read; `treeproof convert VALUE --as term` shows the cause".into()
            }),
        })
    }

    /// Paths start from `folder`.
    pub(super) fn spelled(&mut self, ty: &Type, spelling: &OsStr, folder: &Path) -> Result<Value> {
        let Some(text) = spelling.to_str() else {
            return self.data_file(&ty.0, &folder.join(spelling), None).map(Value::new);
        };
        let (text, is_secret) = match text.strip_prefix("secret:") {
            Some(_) if !self.in_secret => return Err(Error::input("it cannot be a secret")),
            Some(text) => (text, true),
            None => (text, false),
        };
        let value = Value::new(self.typed(&ty.0, text, folder)?);
        Ok(if is_secret { value.secret() } else { value })
    }

    fn typed(&mut self, ty: &data::Type, text: &str, folder: &Path) -> Result<Content> {
        let (prefix, rest) = text.split_once(':').unwrap_or_default();
        let path =
            |name: &str| if is_stdin(name.as_ref()) { name.into() } else { folder.join(name) };
        let is_tree = Format::named(prefix).is_some_and(|format| !format.is_data())
            || Calculus::all().any(|calculus| calculus.name() == prefix);
        match prefix {
            _ if DOCUMENTS.contains(&prefix) => self.data_file(ty, &path(rest), Some(prefix)),
            _ if is_tree || prefix == "expr" => self.content(Role::Value, text.as_ref()),
            "string" | "hex" | "nat" | "bool" | "list" | "bytes" | "text"
                if *ty == data::Type::Tree =>
            {
                self.content(Role::Value, text.as_ref())
            }
            "bytes" => {
                let bytes = Data::Bytes(self.bytes(&path(rest), MAX_TEXT_BYTES)?);
                self.built(|builder| builder.value(&bytes, ty))
            }
            "text" => {
                let bytes = self.bytes(&path(rest), MAX_TEXT_BYTES)?;
                let text = data::read_text(&bytes, self.reading);
                self.of_text(ty, &text.map_err(|error| refusal(&error, self.in_secret))?)
            }
            "string" | "hex" | "nat" | "bool" | "list" if rest == "-" => {
                let piped = self.text(rest.as_ref())?;
                let piped = piped.strip_suffix('\n').unwrap_or(&piped);
                if ["", "-"].contains(&piped) {
                    return Err(Error::input("standard input holds no value").discreet());
                }
                self.typed(ty, &format!("{prefix}:{piped}"), folder)
            }
            "string" => self.of_text(ty, rest),
            "hex" if *held(ty) != data::Type::Bytes => {
                self.built(|builder| builder.value(&data::read_literal(text)?, ty))
            }
            "nat" | "bool" | "list" => self.built(|builder| builder.literal(rest, ty)),
            _ => self.literal_or_file(ty, text, &path(text)),
        }
    }

    /// A literal wins, so that no file can change what `today=2026-12-21` means.
    fn literal_or_file(&mut self, ty: &data::Type, text: &str, path: &Path) -> Result<Content> {
        let is_bare = !text.starts_with(['[', '"', '(', '{']) && !text.starts_with("0x");
        let literal = match held(ty) {
            data::Type::Bytes if is_bare && !text.starts_with("hex:") && text != "None" => {
                Err(Error::input("no such file; Bytes are hex:DIGITS or string:TEXT").discreet())
            }
            data::Type::String if is_bare && text != "None" && !text.starts_with("Some ") => {
                Err(Error::input("no such file; a String is string:TEXT").discreet())
            }
            _ => self.built(|builder| builder.literal(text, ty)),
        };
        let is_file_name = is_bare && extension_of(path).starts_with(char::is_alphabetic);
        match literal {
            Err(Error::Input(_)) if is_file_name && *held(ty) != data::Type::String => {
                self.data_file(ty, path, None)
            }
            Err(Error::Input(_)) if !text.is_empty() && !self.is_missing(path) => {
                self.data_file(ty, path, None)
            }
            literal => literal,
        }
    }

    pub(super) fn data_file(
        &mut self,
        ty: &data::Type,
        path: &Path,
        format: Option<&str>,
    ) -> Result<Content> {
        let extension = format.map_or_else(|| extension_of(path), str::to_owned);
        let is_tree = Format::named(&extension).is_some_and(|format| !format.is_data());
        if is_tree
            || extension == "lamb"
            || *ty == data::Type::Tree && !DOCUMENTS.contains(&&*extension)
        {
            return self.file(Role::Value, path);
        }
        let bytes = self.bytes(path, MAX_TEXT_BYTES)?;
        let content = value::written(&bytes, &extension)
            .unwrap_or_else(|| self.built(|builder| builder.file(&extension, &bytes, ty)));
        content.map_err(|error| self.located(error, name_of(path)))
    }

    fn of_text(&self, ty: &data::Type, text: &str) -> Result<Content> {
        self.built(|builder| match held(ty) {
            data::Type::String => builder.value(&text.into(), ty),
            data::Type::Bytes => builder.value(&Data::Bytes(text.into()), ty),
            _ => builder.literal(text, ty),
        })
    }

    pub(super) fn built(
        &self,
        build: impl FnOnce(&mut Builder<'_>) -> std::result::Result<NodeId, data::Error>,
    ) -> Result<Content> {
        let tree = self.within_memory(|room| {
            Tree::try_build(|store| build(&mut Builder::new(store, self.reading, room)))
                .map_err(|error| refusal(&error, self.in_secret))
        });
        tree.map(Content::Typed)
    }

    /// The value in normal form, if it has the type's shape. A program would refuse any other, but
    /// could not say where the fault lies.
    pub(super) fn fitted(&self, value: Value, ty: &Type, rules: Rules) -> Result<Value> {
        if matches!(value.content, Content::Typed(_) | Content::Commitment(_) | Content::Unknown) {
            return Ok(value);
        }
        let tree = value.tree(rules)?.normal_form(rules, self.limits())?;
        let is_misfit = |error: &Error| !matches!(error, Error::Limit(_));
        if let Some(error) = ty.decode(&tree).err().filter(is_misfit) {
            return Err(error);
        }
        Ok(match value.content {
            Content::Opening(_) => value,
            _ if value.is_secret => Value::new(Content::Typed(tree)).secret(),
            _ => Value::new(Content::Typed(tree)),
        })
    }
}

/// The type inside any `Option`.
pub(super) fn held(ty: &data::Type) -> &data::Type {
    if let data::Type::Option(item) = ty { held(item) } else { ty }
}
