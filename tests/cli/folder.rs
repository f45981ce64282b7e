//! A scratch folder with a shell in it.

use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use tempfile::TempDir;

/// The identity under the original rules.
pub const IDENTITY: &str = "ternary:211010";
/// `K`, which gives the first of two arguments under either rule set.
pub const FIRST: &str = "ternary:10";

pub struct Folder(TempDir);

pub struct Outcome {
    line: String,
    pub status: Option<i32>,
    pub stdout: String,
    pub stderr: String,
}

impl Folder {
    pub fn new() -> Self {
        Self(TempDir::new().unwrap())
    }

    pub fn path(&self, name: impl AsRef<Path>) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, content: impl AsRef<[u8]>) {
        std::fs::write(self.path(name), content).unwrap();
    }

    pub fn read(&self, name: &str) -> Vec<u8> {
        std::fs::read(self.path(name)).unwrap()
    }

    /// The names of its files, hidden ones too, in order.
    pub fn names(&self) -> Vec<String> {
        let entries = std::fs::read_dir(self.0.path()).unwrap();
        let mut names: Vec<_> =
            entries.map(|entry| entry.unwrap().file_name().into_string().unwrap()).collect();
        names.sort();
        names
    }

    /// Writes `huge.dag`: 401 lines that stand for a tree of 2^200 leaves.
    pub fn write_huge_dag(&self) {
        let levels: String = (0..200).map(|_| "s △ t\nt s t\n").collect();
        self.write("huge.dag", format!("t △\n{levels}t\n"));
    }

    /// Runs a line of `sh`, with the command under test first on the path.
    pub fn shell(&self, line: &str) -> Outcome {
        let built = Path::new(env!("CARGO_BIN_EXE_treeproof")).parent().unwrap();
        let path = format!("{}:{}", built.display(), std::env::var("PATH").unwrap());
        let mut shell = Command::new("sh");
        shell.args(["-c", line]).current_dir(self.0.path()).env("PATH", path).stdin(Stdio::null());
        // Help is wrapped to the width of the terminal that the tests run in.
        shell.env("COLUMNS", "120");
        let output = shell.output().unwrap();
        let [stdout, stderr] =
            [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
        Outcome { line: line.to_owned(), status: output.status.code(), stdout, stderr }
    }

    /// Runs `treeproof` with these arguments, and requires this exit status.
    #[track_caller]
    pub fn exits(&self, status: i32, arguments: &str) -> Outcome {
        let outcome = self.shell(&format!("treeproof {arguments}"));
        assert_eq!(outcome.status, Some(status), "{outcome}");
        outcome
    }

    #[track_caller]
    pub fn succeeds(&self, arguments: &str) -> Outcome {
        self.exits(0, arguments)
    }

    #[track_caller]
    pub fn prints(&self, arguments: &str, line: &str) {
        assert_eq!(self.succeeds(arguments).stdout, format!("{line}\n"), "{arguments}");
    }

    #[track_caller]
    pub fn json(&self, arguments: &str) -> serde_json::Value {
        serde_json::from_str(&self.succeeds(&format!("{arguments} --json")).stdout).unwrap()
    }
}

impl Outcome {
    /// Requires these words on either stream.
    #[track_caller]
    pub fn says(&self, words: &str) -> &Self {
        assert!(self.mentions(words), "no {words:?} in {self}");
        self
    }

    #[track_caller]
    pub fn never_says(&self, words: &str) -> &Self {
        assert!(!self.mentions(words), "{words:?} in {self}");
        self
    }

    pub fn mentions(&self, words: &str) -> bool {
        self.stdout.contains(words) || self.stderr.contains(words)
    }
}

impl std::fmt::Display for Outcome {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let Self { line, status, stdout, stderr } = self;
        write!(f, "$ {line}\n{stdout:.4000}[stderr]\n{stderr:.4000}[exit {status:?}]")
    }
}
