//! What a declared program takes and gives.

use std::fmt;
use std::str::FromStr;

use treeproof_data::{self as data, Builder};

use crate::error::{Error, Result};
use crate::{Data, Rules, Shown, Source, Tree};

/// The inputs and the result of a declared program.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Interface {
    /// In the order of the program's arguments.
    pub inputs: Vec<Declaration>,
    /// A `Bool` must be true for there to be a proof.
    pub result: Type,
}

/// An input of a declared program.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Declaration {
    /// Its name.
    pub name: String,
    /// Its type.
    pub ty: Type,
    /// Whether a proof leaves it out.
    pub is_secret: bool,
    /// Whether it is a secret that must stand behind a commitment, which the verifier names.
    pub is_committed: bool,
    /// Whether it is advice, which is worked out if it is not given.
    pub has_default: bool,
}

/// The type of an input or a result. It parses and displays as a program writes it.
///
/// ```
/// use treeproof::{Data, Type};
///
/// let amounts: Type = "List (Decimal 2)".parse()?;
/// let tree = amounts.encode(&Data::from_iter(["1.5", "-3"]))?;
/// assert_eq!(amounts.decode(&tree)?.to_string(), "[1.50, -3.00]");
/// # Ok::<(), treeproof::Error>(())
/// ```
#[derive(Clone, PartialEq, Eq)]
pub struct Type(pub(crate) data::Type);

impl Source {
    /// What it takes and gives, if it is a declared program.
    pub fn interface(&self) -> Option<Interface> {
        let interface = self.0.interface()?;
        let inputs = interface.inputs.iter().map(|input| Declaration {
            name: input.name.clone(),
            ty: Type(input.ty.clone()),
            is_secret: input.is_secret,
            is_committed: input.is_committed,
            has_default: input.has_default,
        });
        Some(Interface { inputs: inputs.collect(), result: Type(interface.result.clone()) })
    }

    /// Finds the mistakes that parsing leaves, and runs nothing. The source needs no program.
    pub fn check(&self, rules: Rules) -> Result<()> {
        self.0.check(rules.inner()).map_err(Error::of)
    }
}

impl Interface {
    /// Whether the program is a check, whose result must be true.
    #[doc(hidden)]
    pub fn is_check(&self) -> bool {
        self.result.0 == data::Type::Bool
    }
}

/// As errors name it: `public input limit`.
impl fmt::Display for Declaration {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} input {}", self.keyword(), self.name)
    }
}

impl Declaration {
    /// The word that declares it: `public`, `secret` or `committed`.
    #[doc(hidden)]
    pub fn keyword(&self) -> &'static str {
        match (self.is_committed, self.is_secret) {
            (true, _) => "committed",
            (_, true) => "secret",
            _ => "public",
        }
    }
}

impl Type {
    /// The tree of some data. An error names the place and the cause, and quotes none of the data.
    pub fn encode(&self, data: &Data) -> Result<Tree> {
        Tree::try_build(|store| {
            Builder::new(store, Default::default(), usize::MAX).value(data, &self.0)
        })
        .map_err(|error| refusal(&error, true))
    }

    /// The same for data as [`Inputs::set_native`](crate::Inputs::set_native) takes it.
    #[doc(hidden)]
    pub fn encode_native(&self, data: &Data) -> Result<Tree> {
        Tree::try_build(|store| {
            Builder::new(store, Default::default(), usize::MAX).native(data, &self.0)
        })
        .map_err(|error| refusal(&error, true))
    }

    /// The data that a tree stands for, if it has this type's shape and is not too large.
    pub fn decode(&self, tree: &Tree) -> Result<Data> {
        data::decode(&tree.store, tree.root, &self.0).map_err(|error| refusal(&error, true))
    }

    /// As [`Shown::describe`], with a tree as a literal of this type.
    #[doc(hidden)]
    pub fn describe(&self, shown: &Shown, width: usize) -> String {
        match (shown, shown.tree().and_then(|tree| Some((tree, self.decode(tree).ok()?)))) {
            (_, Some((tree, data))) => {
                let mut text = data.to_string();
                if let Some((end, _)) = text.char_indices().nth(width) {
                    text.replace_range(end.., &format!("…{}", tree.fingerprint()));
                }
                text
            }
            (Shown::Secret, _) => format!("secret: some {self} that the prover knows"),
            _ => shown.describe(width),
        }
    }
}

impl FromStr for Type {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let declaration = format!("secret value : {}", text.replace(char::is_whitespace, " "));
        // The line and the column would be those of the declaration, which nobody wrote.
        let cause = |message: &str| {
            let first = message.lines().next().unwrap_or_default();
            first.split_once(": ").map_or(first, |(_, cause)| cause).to_owned()
        };
        let source = Source::parse(&declaration).map_err(|error| error.reworded(cause))?;
        let inputs = source.interface().map(|interface| interface.inputs);
        match inputs.as_deref() {
            Some([only]) if !only.has_default => Ok(only.ty.clone()),
            _ => Err(Error::input("expected a type, such as List { name : String, age : Nat }")),
        }
    }
}

impl fmt::Display for Type {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

impl fmt::Debug for Type {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Type({self})")
    }
}

/// A reader's error, which quotes the data at fault unless that is a secret.
pub(super) fn refusal(error: &data::Error, is_secret: bool) -> Error {
    let kind = if error.is_limit() { Error::limit } else { Error::input };
    if is_secret { kind(error.to_string()).discreet() } else { kind(error.quoting()) }
}
