//! A value as it was spelled, once it is read, and the rules that it speaks for.

mod content;
mod guess;
mod loader;
mod missing;
mod project;
mod room;
mod terms;
mod uses;

use std::fmt;

pub(crate) use content::written;
pub use loader::Loader;
pub use terms::Definitions;

use crate::error::{Error, Result};
use crate::{Commitment, Input, Opening, Rules, Shown, Source, Tree};

/// Where a value stands. Errors name it by this, not by its spelling.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Role {
    /// The program.
    Program,
    /// An argument, from 1.
    Argument(usize),
    /// The result.
    Result,
    /// A value on its own.
    Value,
}

impl Role {
    /// The role of the program, at 0, or of an argument.
    #[doc(hidden)]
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

#[derive(Clone)]
pub(crate) enum Content {
    /// A natural, a boolean, a list or the like, which is the same under either rule set.
    Data(Tree),
    /// Data that is known to have its declared type.
    Typed(Tree),
    /// A tree that was spelled out, and does not say what rules it is for.
    Bare(Tree),
    /// The same from a file, which may have come from anywhere.
    Stored(Tree),
    Source(Source),
    Opening(Opening),
    Commitment(Commitment),
    /// A secret, as the verifier knows it.
    Unknown,
}

/// A program, an argument or a result. Source is not compiled until the rules are known.
#[derive(Clone)]
pub struct Value {
    pub(crate) role: Role,
    pub(crate) content: Content,
    pub(crate) is_secret: bool,
    /// What may have been misread.
    doubts: Vec<String>,
}

impl Value {
    pub(crate) fn new(content: Content) -> Self {
        Self { role: Role::Value, content, is_secret: false, doubts: Vec::new() }
    }

    pub(crate) fn with_role(self, role: Role) -> Self {
        Self { role, ..self }
    }

    /// The same value, kept out of a proof and out of every error.
    #[must_use]
    pub fn secret(self) -> Self {
        Self { is_secret: true, ..self }
    }

    /// Whether it is kept out of a proof.
    #[doc(hidden)]
    pub fn is_secret(&self) -> bool {
        self.is_secret
    }

    /// The source, if the value is one.
    #[doc(hidden)]
    pub fn source(&self) -> Option<&Source> {
        if let Content::Source(source) = &self.content { Some(source) } else { None }
    }

    /// The rules that a source declares, or a commitment records.
    #[doc(hidden)]
    pub fn rules(&self) -> Option<Rules> {
        match &self.content {
            Content::Source(source) => source.rules(),
            Content::Opening(opening) => opening.commitment().rules(),
            Content::Commitment(commitment) => commitment.rules(),
            _ => None,
        }
    }

    /// Whether it may mean one thing under one rule set, and another under the other.
    pub(crate) fn needs_rules(&self) -> bool {
        match &self.content {
            Content::Data(_) | Content::Typed(_) => self.role == Role::Program,
            Content::Source(source) => {
                source.spells_a_tree() || self.role == Role::Program && source.is_a_bare_tree()
            }
            Content::Unknown => false,
            _ => self.rules().is_none(),
        }
    }

    /// What its user should know about how it was read, a line each. `stated` is what
    /// [`Rules::stated`] gives.
    #[doc(hidden)]
    pub fn notes(&self, stated: Option<Rules>) -> Vec<String> {
        let role = self.role;
        let mut notes = match &self.doubts[..] {
            [_, ..] if self.is_secret => vec![format!(
                "the secret {role} may be misread; `treeproof convert VALUE --as term` shows why"
            )],
            doubts => doubts.iter().map(|doubt| format!("{role}: {doubt}")).collect(),
        };
        let advice = match &self.content {
            _ if stated.is_some() || role != Role::Program => None,
            Content::Stored(_) => Some("files from treecalcul.us need --rules triage"),
            Content::Source(source) if source.spells_a_tree() => Some(
                "the source applies a raw △ and states no rules, and one from LambAda needs --rules triage",
            ),
            Content::Opening(_) => Some("a committed function needs the --rules of its commit"),
            _ => None,
        };
        notes.extend(advice.map(|advice| format!("using the original rules; {advice}")));
        notes
    }

    /// The value as a prover has it.
    #[doc(hidden)]
    pub fn input(&self, rules: Rules) -> Result<Input> {
        let tree = match &self.content {
            Content::Data(tree)
            | Content::Typed(tree)
            | Content::Bare(tree)
            | Content::Stored(tree) => tree.clone(),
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
            Content::Unknown => {
                return Err(Error::input("this takes a value, not a bare secret").within(self.role));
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

    pub(crate) fn misplaced_secret(&self) -> Error {
        misplaced_secret().within(self.role)
    }
}

impl From<Tree> for Value {
    fn from(tree: Tree) -> Self {
        Self::new(Content::Bare(tree))
    }
}

impl From<Source> for Value {
    fn from(source: Source) -> Self {
        Self::new(Content::Source(source))
    }
}

impl From<Opening> for Value {
    fn from(opening: Opening) -> Self {
        Self::new(Content::Opening(opening))
    }
}

impl From<Commitment> for Value {
    fn from(commitment: Commitment) -> Self {
        Self::new(Content::Commitment(commitment))
    }
}

impl From<Shown> for Value {
    fn from(shown: Shown) -> Self {
        match shown {
            Shown::Public(tree) => tree.into(),
            Shown::Secret => Self::new(Content::Unknown),
            Shown::Committed(commitment) => commitment.into(),
        }
    }
}

/// Shows nothing of the content, which may be a secret.
impl fmt::Debug for Value {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Value").field(&self.role).finish_non_exhaustive()
    }
}

fn misplaced_secret() -> Error {
    Error::input(
        "only prove, run, stats and commit take secret: values; verify takes the word secret alone",
    )
}

/// Even a line and a column tell of a secret's size, so most errors keep only their kind.
pub(crate) fn discreet(error: Error, role: Role) -> Error {
    let fault = match error {
        _ if error.is_discreet() => return error.within(format!("the secret {role}")),
        Error::Limit(_) => "is past a limit",
        Error::System(_) => "is neither a value nor a file that can be read",
        _ => "is not well formed, or is ambiguous (as 10 is in a file with no extension)",
    };
    error.reworded(|_| {
        format!("the secret {role} {fault}; `treeproof convert VALUE --as term` shows the cause")
    })
}
