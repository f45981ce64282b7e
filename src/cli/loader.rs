//! From the spelling of a value to its content, with secrets kept out of every error.

use std::ffi::OsStr;
use std::path::{Path, PathBuf};

use treeproof_calculi::Reader;
use treeproof_verifier::protocol::FileKind;
use treeproof_vm::{self as vm, MAX_INPUT_NODES, MAX_TEXT_BYTES, decode_text};

use super::quantity;
use super::value::{Content, Role, Value, discreet};
use crate::error::{Error, Result};
use crate::{Calculus, Commitment, Format, Limits, Opening, Source, Term, Tree, file};

pub(super) const SECRET: &str = "secret:";
const STDIN: &str = "standard input";
/// What a node of an input comes to, by the time that it is read, copied to a run, or written.
const BYTES_PER_NODE: u64 = 80;
/// What a byte of a file comes to as it is read and decoded, with the names of a dag.
const BYTES_PER_BYTE: u64 = 4;

/// Reads values, and remembers which files it has read.
pub(super) struct Loader {
    pub files: Vec<PathBuf>,
    max_memory: u64,
    stdin_is_taken: bool,
    after_secret: bool,
}

impl Loader {
    pub fn new(limits: Limits) -> Self {
        // A small limit should meet the run, which can say how much it needs.
        let max_memory = limits.inner().max_memory.max(16 << 20);
        Self { files: Vec::new(), max_memory, stdin_is_taken: false, after_secret: false }
    }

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
        refuse_secret(spelling).map_err(|error| error.within(role))?;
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
                let tree = self.tree(format.inner(), &text);
                tree.map(Content::Bare).map_err(|error| error.within(STDIN))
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
        let named = Format::named(&extension).map(Format::inner);
        let format = match named {
            None if extension != "lamb" => {
                vm::Format::recognize(&text).map_err(Error::of).map_err(located)?
            }
            named => named,
        };
        let Some(format) = format else {
            return self.source(&text, Some(path).filter(|_| !is_stdin));
        };
        // An editor's last newline is no part of a string.
        match self.tree(format, text.strip_suffix('\n').unwrap_or(&text)) {
            Err(error @ Error::Input(_)) if named.is_none() => Err(error.reworded(|cause| {
                format!(
                    "{cause} (taken for {format}; an extension or FORMAT:- names another format)"
                )
            })),
            tree => tree.map(Content::Bare),
        }
        .map_err(located)
    }

    fn tree(&self, format: vm::Format, text: &str) -> Result<Tree> {
        let room = self.room(BYTES_PER_NODE, MAX_INPUT_NODES);
        Tree::read(format, text, room)
            .map_err(|error| self.blame_memory(error, room < MAX_INPUT_NODES))
    }

    /// How many things of this size fit in memory, up to a limit of their own.
    fn room(&self, size: u64, limit: usize) -> usize {
        (self.max_memory / size).min(limit as u64) as usize
    }

    fn blame_memory(&self, error: Error, is_short: bool) -> Error {
        match error {
            Error::Limit(_) if is_short => error.reworded(|cause| {
                let memory = quantity::size(self.max_memory);
                format!("{cause}, with {memory} of memory; --max-memory allows more")
            }),
            _ => error,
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
        refuse_secret(spelling)?;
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
        refuse_secret(path.as_os_str())?;
        let room = self.room(BYTES_PER_BYTE, limit);
        let bytes = if path != Path::new("-") {
            self.files.push(path.to_owned());
            file::read(path, room)
        } else if std::mem::replace(&mut self.stdin_is_taken, true) {
            Err(Error::input("it can give only one value"))
        } else {
            self.files.push("/dev/stdin".into());
            file::read_stream(std::io::stdin().lock(), room)
        };
        bytes.map_err(|error| self.blame_memory(error, room < limit).within(name_of(path)))
    }
}

fn refuse_secret(spelling: &OsStr) -> Result<()> {
    if spelling.to_string_lossy().starts_with(SECRET) {
        return Err(Error::input(
            "only prove, run, stats and commit take secret: values; \
             verify takes the word secret alone",
        ));
    }
    Ok(())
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
