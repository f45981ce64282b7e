//! `NAME.opening` and `NAME.commitment`, which cannot be made again and so replace nothing.

use std::fs;
use std::path::{Path, PathBuf};

use serde_json::{Value, json};
use treeproof::Opening;

use super::console::name_of;
use super::destination::{Destination, unwritable};
use super::draft::{self, Readers};
use super::failure::{Failure, Result};
use super::signals::uninterrupted;

/// The opening is written first, as a commitment without it is worth nothing. So all that a kill
/// can leave is an opening alone, and committing to the same value again adds its commitment.
pub(super) struct CommitmentFiles {
    opening: PathBuf,
    commitment: PathBuf,
    /// An opening that is there without its commitment.
    earlier: Option<Opening>,
}

impl CommitmentFiles {
    /// Checks that both can be written.
    pub fn new(name: &Path) -> Result<Self> {
        if name.to_string_lossy().ends_with(std::path::is_separator) {
            return Err(Failure::usage("the two files need a name, not a folder"));
        }
        let [opening, commitment] = [".opening", ".commitment"].map(|extension| {
            let mut name = name.to_owned().into_os_string();
            name.push(extension);
            PathBuf::from(name)
        });
        let is_alone = opening.is_file() && !is_taken(&commitment);
        let bytes = is_alone.then(|| fs::read(&opening).ok()).flatten();
        let earlier = bytes.and_then(|bytes| Opening::from_bytes(&bytes).ok());
        for path in [&opening, &commitment].into_iter().skip(earlier.is_some().into()) {
            if is_taken(path) {
                return Err(taken(path));
            }
            Destination::new(path, &[])?;
        }
        Ok(Self { opening, commitment, earlier })
    }

    /// The earlier opening if it is of the same value, and else this one.
    pub fn keeping_earlier(&self, opening: Opening) -> Result<Opening> {
        let meaning = |opening: &Opening| (opening.tree(), opening.commitment().rules());
        match &self.earlier {
            Some(earlier) if meaning(earlier) != meaning(&opening) => Err(taken(&self.opening)),
            earlier => Ok(earlier.clone().unwrap_or(opening)),
        }
    }

    /// Refuses an earlier opening, and a proof that would take the place of either file.
    pub fn require_fresh(&self, proof: &Path) -> Result<()> {
        let place = |path: &Path| {
            (draft::folder_of(path).canonicalize().ok(), path.file_name().map(ToOwned::to_owned))
        };
        if [&self.opening, &self.commitment].into_iter().any(|path| place(path) == place(proof)) {
            return Err(Failure::usage("-o names one of the files of --commit-result"));
        }
        if self.earlier.is_some() { Err(taken(&self.opening)) } else { Ok(()) }
    }

    /// Takes back both files, which nobody has yet been told of.
    pub fn remove(&self) {
        let _ = fs::remove_file(&self.commitment).and_then(|()| fs::remove_file(&self.opening));
    }

    /// Writes both files or neither, but for an earlier opening, which stays.
    pub fn write(&self, opening: &Opening) -> Result<()> {
        let create = |path: &Path, bytes: &[u8], readers| {
            if !is_taken(path) {
                let _ = fs::remove_file(path);
            }
            draft::create(path, bytes, readers).map_err(|cause| unwritable(path, &cause))
        };
        let publish =
            || create(&self.commitment, &opening.commitment().to_bytes(), Readers::Anyone);
        uninterrupted(|| {
            if self.earlier.is_some() {
                return publish();
            }
            create(&self.opening, &opening.to_bytes(), Readers::Owner)?;
            publish().inspect_err(|_| {
                if !is_taken(&self.commitment) {
                    let _ = fs::remove_file(&self.opening);
                }
            })
        })
    }

    pub fn json(&self) -> Value {
        let [commitment, opening] =
            [&self.commitment, &self.opening].map(|path| path.display().to_string());
        json!({ "commitment": commitment, "opening": opening })
    }

    pub fn summary(&self) -> String {
        let verb = if self.earlier.is_some() { "kept" } else { "wrote" };
        format!(
            "wrote {}: publish it\n\
             {verb} {}: keep it private, and keep it safe, as it cannot be made again",
            name_of(&self.commitment),
            name_of(&self.opening),
        )
    }
}

/// An empty file holds nothing to lose.
fn is_taken(path: &Path) -> bool {
    path.symlink_metadata().is_ok_and(|file| !file.is_file() || file.len() > 0)
}

fn taken(path: &Path) -> Failure {
    let cause = "it exists, and the same commitment cannot be made again: choose another name";
    Failure::usage(cause).within(name_of(path))
}
