//! A value of the command line once it is read, and the rules that it speaks for.

use std::fmt;

use crate::error::{Error, Result};
use crate::{Commitment, Input, Opening, Rules, Source, Tree};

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
pub(super) fn discreet(error: Error, role: Role) -> Error {
    let fault = match error {
        Error::Limit(_) => "is past a limit",
        Error::System(_) => "is neither a value nor a file that can be read",
        _ => "is not well formed, or is ambiguous (as 10 is in a file with no extension)",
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
