//! The typed definitions that are in scope in every typed file. A file is checked when a name of
//! it is first used.

use std::collections::HashMap;
use std::path::Path;
use std::sync::OnceLock;

use crate::Error;
use crate::syntax::{File, Role};
use crate::typed::parse;
use crate::typed::syntax::{Item, Statement, WrittenForm};

macro_rules! texts {
    ($($name:literal,)*) => {
        [$((concat!("library/", $name, ".lamb"), include_str!(concat!($name, ".lamb")))),*]
    };
}

/// So many of the first files are always checked, since the operators rest on them.
pub(crate) const PRELUDE_FILES: usize = 3;
/// The names that untyped files have too.
pub(crate) const SHARED_WITH_UNTYPED: [&str; 1] = ["sha256"];

const TEXTS: &[(&str, &str)] = &texts![
    "prelude/basics",
    "prelude/numbers",
    "prelude/lists",
    "arrays",
    "base64",
    "bytes",
    "dates",
    "hex",
    "hmac",
    "json",
    "jwt",
    "maps",
    "merkle",
    "p256",
    "rsa",
    "sha256",
    "strings",
    "utf8",
];

#[derive(Default)]
pub(crate) struct Library {
    pub(crate) files: Vec<(File, Vec<Item>)>,
    /// By public name, the position of the file that defines it.
    pub(crate) values: HashMap<String, usize>,
    pub(crate) types: HashMap<String, usize>,
}

pub(crate) fn library() -> Result<&'static Library, Error> {
    static LIBRARY: OnceLock<Result<Library, Error>> = OnceLock::new();
    LIBRARY.get_or_init(Library::parse).as_ref().map_err(Error::clone)
}

impl Library {
    fn parse() -> Result<Self, Error> {
        let mut library = Self::default();
        for (position, (path, text)) in TEXTS.iter().enumerate() {
            let mut file = File::new(text, Some(Path::new(path)));
            file.role = Role::Library;
            let items = parse(&file, &mut |_, _| Err(Error::new("the library uses no file")))?;
            let (mut values, mut types) = (Vec::new(), Vec::new());
            for item in &items {
                match item {
                    Item::Statement(Statement::Define { name, .. }) => values.push(name),
                    Item::Type(definition) => {
                        types.push(&definition.name);
                        // A lone alternative is a constructor only if it has the type's name.
                        let is_sum = definition.alternatives.len() > 1;
                        let open = definition.alternatives.iter().filter(|_| !definition.is_opaque);
                        values.extend(open.filter_map(|alternative| match &alternative.form {
                            WrittenForm::Named(name, _)
                                if is_sum || name.text == definition.name.text =>
                            {
                                Some(name)
                            }
                            _ => None,
                        }));
                    }
                    _ => {}
                }
            }
            for (names, index) in [(values, &mut library.values), (types, &mut library.types)] {
                for name in names.into_iter().filter(|name| !name.text.starts_with('_')) {
                    if index.insert(name.text.clone(), position).is_some() {
                        return Err(file.error(name.span, "the library has this name twice"));
                    }
                }
            }
            library.files.push((file, items));
        }
        Ok(library)
    }
}
