//! From the spelling of a value to its content, with secrets kept out of every error.

use std::ffi::OsStr;
use std::fmt;
use std::path::{Path, PathBuf};

use treeproof_calculi::Reader;
use treeproof_verifier::protocol::FileKind;
use treeproof_vm::{self as vm, MAX_TEXT_BYTES, decode_text};

use crate::error::{Error, Result};
use crate::{Calculus, Commitment, Format, Input, Opening, Rules, Source, Term, Tree, file};

pub(super) const SECRET: &str = "secret:";
const STDIN: &str = "standard input";

/// Where a value stands on the command line. Errors name it by this, not by its spelling.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Role {
    Program,
    /// From 1.
    Argument(usize),
    Result,
    Value,
}

impl Role {
    /// The role of the program, at 0, or of an argument.
    pub fn of_input(place: usize) -> Self {
        if place == 0 { Self::Program } else { Self::Argument(place) }
    }
}

impl fmt::Display for Role {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Program => f.write_str("program"),
            Self::Argument(place) => write!(f, "argument {place}"),
            Self::Result => f.write_str("result"),
            Self::Value => f.write_str("value"),
        }
    }
}

pub(super) enum Content {
    /// A tree spelled out on the command line.
    Literal(Tree),
    /// A tree from a file, which does not say what rules it is for.
    Bare(Tree),
    Source(Source),
    Opening(Opening),
    Commitment(Commitment),
}

/// A value that has been read. Source is not compiled until the rules are known.
pub(super) struct Value {
    pub role: Role,
    pub content: Content,
    pub is_secret: bool,
}

impl Value {
    pub fn declared_rules(&self) -> Option<Rules> {
        if let Content::Source(source) = &self.content { source.rules() } else { None }
    }

    /// The value as a prover has it.
    pub fn input(&self, rules: Rules) -> Result<Input> {
        let tree = match &self.content {
            Content::Literal(tree) | Content::Bare(tree) => tree.clone(),
            Content::Source(source) if self.is_secret => {
                source.compile(rules).map_err(|error| discreet(error, self.role))?
            }
            Content::Source(source) => source.compile(rules)?,
            Content::Opening(opening) if self.is_secret => opening.tree(),
            Content::Opening(opening) => return Ok(Input::Committed(opening.clone())),
            Content::Commitment(_) => {
                let cause = "a commitment hides its value: this takes the .opening file";
                return Err(Error::input(cause).within(self.role));
            }
        };
        Ok(if self.is_secret { Input::Secret(tree) } else { Input::Public(tree) })
    }

    /// The tree, however it is hidden.
    pub fn tree(&self, rules: Rules) -> Result<Tree> {
        Ok(match self.input(rules)? {
            Input::Public(tree) | Input::Secret(tree) => tree,
            Input::Committed(opening) => opening.tree(),
        })
    }
}

/// Even a line and a column tell of a secret's size, so only the kind of error is kept.
fn discreet(error: Error, role: Role) -> Error {
    let fault = match error {
        Error::Limit(_) => "is past a limit",
        Error::System(_) => "is neither a value nor a file that can be read",
        _ => "is not well formed",
    };
    error.reworded(|_| {
        format!("the secret {role} {fault}; `treeproof convert VALUE --as term` shows the cause")
    })
}

/// The rules that the option and the sources agree on, if any of them says.
pub(super) fn stated_rules(option: Option<Rules>, values: &[Value]) -> Result<Option<Rules>> {
    let mut stated = option.map(|rules| (rules, "--rules asks for".to_owned()));
    for value in values {
        let Some(declared) = value.declared_rules() else { continue };
        let claim = format!("the source of the {} declares", value.role);
        let (rules, earlier) = stated.get_or_insert((declared, claim.clone()));
        if *rules != declared {
            return Err(Error::input(format!(
                "{claim} the {declared} rules, but {earlier} {rules}"
            )));
        }
    }
    Ok(stated.map(|(rules, _)| rules))
}

/// Reads values, and remembers which files it has read.
#[derive(Default)]
pub(super) struct Loader {
    pub files: Vec<PathBuf>,
    stdin_is_taken: bool,
    after_secret: bool,
}

impl Loader {
    /// Reads a value that may be spelled `secret:VALUE`.
    pub fn load(&mut self, role: Role, spelling: &OsStr) -> Result<Value> {
        let text = spelling.to_string_lossy();
        if let Some(secret) = text.strip_prefix(SECRET) {
            // The lossy text would be another secret than the one meant.
            spelling.to_str().ok_or_else(|| discreet(Error::input(""), role))?;
            return self.load_secret(role, secret.as_ref());
        }
        Ok(Value { role, content: self.content(role, spelling)?, is_secret: false })
    }

    /// Reads a value for a command that shows it.
    pub fn load_public(&mut self, role: Role, spelling: &OsStr) -> Result<Value> {
        if spelling.to_string_lossy().starts_with(SECRET) {
            let cause = "only prove, run, stats and commit take secret: values; \
                         verify takes the word secret alone";
            return Err(Error::input(cause).within(role));
        }
        self.load(role, spelling)
    }

    /// Reads a value that is secret, without its prefix.
    pub fn load_secret(&mut self, role: Role, spelling: &OsStr) -> Result<Value> {
        let content = self.content(role, spelling).map_err(|error| discreet(error, role))?;
        self.after_secret = true;
        Ok(Value { role, content, is_secret: true })
    }

    fn content(&mut self, role: Role, spelling: &OsStr) -> Result<Content> {
        let text = spelling.to_string_lossy();
        let is_number = !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit());
        let (kind, rest) = match text.split_once(':') {
            _ if is_number => ("nat", &*text),
            _ if text == "true" || text == "false" => ("bool", &*text),
            _ if text.starts_with('[') && !Path::new(spelling).is_file() => ("list", &*text),
            split => split.unwrap_or_default(),
        };
        let format = Format::named(kind);
        let calculus = Calculus::ALL.into_iter().find(|calculus| calculus.name() == kind);
        if format.is_none() && calculus.is_none() && kind != "expr" {
            return self.file(role, Path::new(spelling));
        } else if spelling.to_str().is_none() {
            return Err(Error::input("it is not valid UTF-8").within(role));
        }
        let from_stdin = rest == "-" && format != Some(Format::String);
        match (format, calculus) {
            (Some(format), _) if from_stdin => {
                let text = self.text(Path::new("-"))?;
                Tree::parse(format, &text).map(Content::Bare).map_err(|error| error.within(STDIN))
            }
            (Some(format), _) => {
                Tree::parse(format, rest).map(Content::Literal).map_err(|error| error.within(role))
            }
            (_, Some(calculus)) => {
                let term = self.term(&mut Reader::new(calculus.inner()), rest.as_ref())?;
                term.quote().map(Content::Literal)
            }
            _ if from_stdin => self.text(Path::new("-")).and_then(|text| self.source(&text, None)),
            _ => self.source(rest, None),
        }
    }

    fn file(&mut self, role: Role, path: &Path) -> Result<Content> {
        let is_stdin = path == Path::new("-");
        if !is_stdin && !path.exists() {
            return Err(self.missing(role, &path.to_string_lossy()));
        }
        let bytes = self.bytes(path, MAX_TEXT_BYTES)?;
        let located = |error: Error| error.within(name_of(path));
        let extension = extension_of(path);
        let is = |kind: FileKind| bytes.starts_with(&kind.magic());
        if is(FileKind::Proof) {
            return Err(located(Error::input("this is a proof, not a value")));
        } else if is(FileKind::Commitment) || extension == "commitment" && !is(FileKind::Opening) {
            return Commitment::from_bytes(&bytes).map(Content::Commitment).map_err(located);
        } else if is(FileKind::Opening) || extension == "opening" {
            return Opening::from_bytes(&bytes).map(Content::Opening).map_err(located);
        }
        let text = decode_text(&bytes).map_err(Error::of).map_err(located)?;
        drop(bytes);
        let format = match Format::named(&extension) {
            Some(format) => Some(format.inner()),
            None if extension == "lamb" => None,
            None => vm::Format::recognize(&text).map_err(Error::of).map_err(located)?,
        };
        match format {
            // An editor's last newline is no part of a string.
            Some(format) => Tree::read(format, text.strip_suffix('\n').unwrap_or(&text))
                .map(Content::Bare)
                .map_err(located),
            None => self.source(&text, Some(path).filter(|_| !is_stdin)),
        }
    }

    /// A word that names nothing may be a misspelt secret, or the rest of one that lacks quotes.
    fn missing(&self, role: Role, spelling: &str) -> Error {
        let is_file_name = Path::new(spelling).extension().is_some();
        let cause = match spelling.split_once([':', '=']) {
            _ if self.after_secret => "no such file; a secret with spaces needs quotes".to_owned(),
            // One letter is a drive.
            Some((prefix, _)) if prefix.len() > 1 => {
                format!("no such file, and {prefix:?} is not a prefix such as secret: or expr:")
            }
            _ if is_file_name => format!("{spelling}: no such file"),
            _ => format!("{spelling}: no such file; text needs a prefix, such as term: or expr:"),
        };
        Error::system(cause).within(role)
    }

    fn source(&mut self, text: &str, path: Option<&Path>) -> Result<Content> {
        let source = Source::located(text, path)?;
        self.files.extend(source.0.paths().map(Path::to_owned));
        Ok(Content::Source(source))
    }

    /// Reads a lambda, SK or SF term from a file or from its own text.
    pub fn term(&mut self, reader: &mut Reader, spelling: &OsStr) -> Result<Term> {
        let path = Path::new(spelling);
        let (text, path) = if names_a_file(path) {
            (self.text(path)?, Some(path).filter(|_| spelling != "-"))
        } else {
            let text =
                spelling.to_str().ok_or_else(|| Error::input("the term is not valid UTF-8"))?;
            (text.strip_prefix("expr:").unwrap_or(text).to_owned(), None)
        };
        let term = reader.term(&text, path).map_err(Error::of)?;
        if term.calculus() == Calculus::Lambda.inner() {
            // Lambda text is source too, and the files that it uses are inputs as well.
            self.source(&text, path)?;
        }
        Ok(Term(term))
    }

    /// The text of a file, or of standard input for `-`.
    pub fn text(&mut self, path: &Path) -> Result<String> {
        let text = decode_text(&self.bytes(path, MAX_TEXT_BYTES)?);
        text.map_err(|error| Error::of(error).within(name_of(path)))
    }

    /// The bytes of a file, or of standard input for `-`.
    pub fn bytes(&mut self, path: &Path, limit: usize) -> Result<Vec<u8>> {
        let bytes = if path != Path::new("-") {
            self.files.push(path.to_owned());
            file::read(path, limit)
        } else if std::mem::replace(&mut self.stdin_is_taken, true) {
            Err(Error::input("it can give only one value"))
        } else {
            self.files.push("/dev/stdin".into());
            file::read_stream(std::io::stdin().lock(), limit)
        };
        bytes.map_err(|error| error.within(name_of(path)))
    }
}

/// Whether a word that could be a term's own text is the name of its file.
fn names_a_file(path: &Path) -> bool {
    let has_suffix = ["lamb", "sk", "sf"].contains(&&*extension_of(path));
    let is_abstraction = path.to_string_lossy().contains(['\\', 'λ']);
    path == Path::new("-") || path.is_file() || has_suffix && !is_abstraction
}

pub(super) fn name_of(path: &Path) -> String {
    if path == Path::new("-") { STDIN.to_owned() } else { path.display().to_string() }
}

/// In lower case, and empty if there is none.
pub(super) fn extension_of(path: &Path) -> String {
    path.extension().unwrap_or_default().to_string_lossy().to_lowercase()
}
