//! From the spelling of a value to its content, with secrets kept out of every error.

use std::ffi::OsStr;
use std::fmt;
use std::path::{Path, PathBuf};

use treeproof_lang::{self as lang, NoFiles, Project};
use treeproof_vm::{MAX_TEXT_BYTES, decode_text};

use super::room::BYTES_PER_BYTE;
use super::{Content, Definitions, Role, Value, discreet, misplaced_secret};
use crate::error::{Error, Result};
use crate::file::{self, is_stdin, name_of};
use crate::{Calculus, Files, Format, Limits, Proof, Source};

const SECRET: &str = "secret:";
/// Above the largest statement and the largest argument together.
const MAX_PROOF_BYTES: usize = 640 << 20;

/// Reads values as the command line spells them, and remembers which files it has read.
///
/// ```
/// use treeproof::{Limits, Loader, Role, Run};
///
/// let mut loader = Loader::new(Limits::new());
/// let program = loader.load(Role::Program, "expr:sum")?;
/// let values = [program, loader.load(Role::Argument(1), "secret:[1,2]")?];
/// assert_eq!(Run::of(&values, None)?.evaluate()?.result().to_string(), "3");
/// # Ok::<(), treeproof::Error>(())
/// ```
pub struct Loader<'a> {
    pub(crate) files: &'a dyn Files,
    pub(super) paths: Vec<PathBuf>,
    pub(super) project: Project,
    limits: Limits,
    stdin_is_taken: bool,
    pub(crate) after_secret: bool,
    /// Whether the value in hand is a secret, whose file has no name in errors.
    pub(crate) in_secret: bool,
    /// What may be misread in the value in hand.
    pub(super) doubts: Vec<String>,
    pub(crate) reading: treeproof_data::Reading,
}

impl<'a> Loader<'a> {
    /// A loader that knows no files.
    pub fn new(limits: Limits) -> Self {
        let (paths, doubts, reading, stdin_is_taken, after_secret, in_secret) = Default::default();
        let limits = limits.settled();
        Self {
            files: &NoFiles,
            project: Project::default(),
            paths,
            limits,
            stdin_is_taken,
            after_secret,
            in_secret,
            doubts,
            reading,
        }
    }

    /// Lets values name these files, such as those of the [`Disk`](crate::Disk).
    #[must_use]
    pub fn files(self, files: &'a dyn Files) -> Self {
        Self { files, ..self }
    }

    /// The limits, with the free memory as it was before anything was read. That sets a proof's
    /// segment size, so a run should take these, or the size could tell of a secret.
    pub fn limits(&self) -> Limits {
        self.limits
    }

    /// Every file that has been read.
    #[doc(hidden)]
    pub fn paths(&self) -> &[PathBuf] {
        &self.paths
    }

    /// Reads a value that may be spelled `secret:VALUE`.
    pub fn load(&mut self, role: Role, spelling: impl AsRef<OsStr>) -> Result<Value> {
        let spelling = spelling.as_ref();
        if is_secret(spelling) {
            self.load_secret(role, spelling)
        } else {
            self.value(role, spelling)
        }
    }

    /// Reads a value that will be shown. For an input, the word `secret` stands for any secret.
    #[doc(hidden)]
    pub fn load_public(&mut self, role: Role, spelling: impl AsRef<OsStr>) -> Result<Value> {
        let spelling = spelling.as_ref();
        refuse_secret(spelling).map_err(|error| error.within(role))?;
        if spelling == "secret" && matches!(role, Role::Program | Role::Argument(_)) {
            return Ok(Value::new(Content::Unknown).with_role(role));
        }
        self.value(role, spelling)
    }

    /// Reads a value that is secret, with or without its prefix.
    #[doc(hidden)]
    pub fn load_secret(&mut self, role: Role, spelling: impl AsRef<OsStr>) -> Result<Value> {
        let mut spelling = spelling.as_ref();
        if is_secret(spelling) {
            // A lossy text would be another secret than the one meant.
            let text = spelling.to_str().ok_or_else(|| discreet(not_utf8(), role))?;
            spelling = text[SECRET.len()..].as_ref();
        }
        self.in_secret = true;
        let value = self.value(role, spelling);
        (self.in_secret, self.after_secret) = (false, true);
        value.map(Value::secret).map_err(|error| discreet(error, role))
    }

    /// Reads a proof file, and checks nothing yet.
    #[doc(hidden)]
    pub fn proof(&mut self, path: impl AsRef<Path>) -> Result<Proof> {
        self.bytes(path.as_ref(), MAX_PROOF_BYTES).map(Proof::from_bytes)
    }

    fn value(&mut self, role: Role, spelling: &OsStr) -> Result<Value> {
        let content = self.content(role, spelling);
        let doubts = std::mem::take(&mut self.doubts);
        Ok(Value { role, doubts, ..Value::new(content?) })
    }

    pub(crate) fn content(&mut self, role: Role, spelling: &OsStr) -> Result<Content> {
        let text = spelling.to_string_lossy();
        let is_file = || self.files.length(Path::new(spelling)).is_some();
        let is_number = !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit());
        let (kind, rest) = match text.split_once(':') {
            _ if is_number => ("nat", &*text),
            _ if text == "true" || text == "false" => ("bool", &*text),
            _ if text.starts_with('[') && !is_file() => ("list", &*text),
            _ if text.starts_with("0x") && !text.contains('.') && !is_file() => ("nat", &*text),
            Some(("hex" | "bytes" | "text", _)) if is_file() => ("", ""),
            split => split.unwrap_or_default(),
        };
        let format = Format::named(kind);
        let calculus = Calculus::all().find(|calculus| calculus.name() == kind);
        if format.is_none()
            && calculus.is_none()
            && !["expr", "hex", "bytes", "text"].contains(&kind)
        {
            return self.file(role, Path::new(spelling));
        } else if spelling.to_str().is_none() {
            return Err(self.located(not_utf8(), role));
        }
        let path = Path::new(rest);
        match (format, calculus, kind) {
            (Some(format), ..) if is_stdin(path) => {
                let text = self.text(path)?;
                self.stored(format, &text, path)
            }
            (Some(format), ..) => {
                self.literal(format, rest).map_err(|error| self.located(error, role))
            }
            (_, Some(calculus), _) => {
                let mut definitions = Definitions::new(calculus);
                let term = definitions.term(self, rest)?;
                self.doubts.extend(definitions.notes());
                term.quote().map(Content::Data)
            }
            (.., "hex") => self.hex(rest).map_err(|error| self.located(error, role)),
            (.., "bytes") => self.raw_bytes(path),
            (.., "text") => self.whole_text(path),
            _ if is_stdin(path) => {
                self.text(path).and_then(|text| self.source(&text, None)).map(Content::Source)
            }
            _ => self.source(rest, None).map(Content::Source),
        }
    }

    /// Says where an error lies, unless that would tell of a secret.
    pub(crate) fn located(&self, error: Error, place: impl fmt::Display) -> Error {
        if self.in_secret { error } else { error.within(place) }
    }

    pub(super) fn source(&mut self, text: &str, path: Option<&Path>) -> Result<Source> {
        let source = lang::Source::parse_in(text, path, self.files, &self.project);
        let source = Source(source.map_err(Error::of)?.into());
        self.doubts.extend(source.doubts());
        self.paths.extend(source.0.paths().map(Path::to_owned));
        Ok(source)
    }

    /// The text of a file, or of standard input for `-`.
    pub(crate) fn text(&mut self, path: &Path) -> Result<String> {
        let text = decode_text(&self.bytes(path, MAX_TEXT_BYTES)?);
        text.map_err(|error| self.located(Error::of(error), name_of(path)))
    }

    /// The bytes of a file, or of standard input for `-`.
    pub(crate) fn bytes(&mut self, path: &Path, limit: usize) -> Result<Vec<u8>> {
        refuse_secret(path.as_os_str())?;
        let room = self.room(BYTES_PER_BYTE, limit);
        let bytes = if is_stdin(path) && std::mem::replace(&mut self.stdin_is_taken, true) {
            Err(Error::input("it can give only one value"))
        } else {
            self.paths.push(if is_stdin(path) { "/dev/stdin".into() } else { path.to_owned() });
            file::read(self.files, path, room)
        };
        bytes.map_err(|error| {
            let error = super::missing::with_tilde(self.blame_memory(error, room < limit), path);
            self.located(error, name_of(path))
        })
    }
}

impl fmt::Debug for Loader<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Loader").finish_non_exhaustive()
    }
}

fn not_utf8() -> Error {
    Error::input("it is not valid UTF-8").discreet()
}

fn is_secret(spelling: &OsStr) -> bool {
    spelling.as_encoded_bytes().starts_with(SECRET.as_bytes())
}

pub(super) fn refuse_secret(spelling: &OsStr) -> Result<()> {
    if is_secret(spelling) { Err(misplaced_secret()) } else { Ok(()) }
}
