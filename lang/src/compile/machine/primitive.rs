//! The prelude's names that the compiler itself gives a meaning.

use treeproof_vm::Jet;

use super::graph::Side;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Primitive {
    Choice(Choice),
    Part(Side),
    Jet(Jet),
    Fix,
    Fail,
    Note,
    /// `_drop loop n xs` is `loop n xs`, or as many `tail`s if `n` is a small constant.
    Drop,
}

/// A function that looks at one of its arguments, and goes on with another.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Choice {
    pub(super) arity: u8,
    pub(super) subject: u8,
    /// For a leaf, a stem and a fork.
    pub(super) ways: [Way; 3],
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Way {
    Bool(bool),
    /// An argument, applied to so many of the subject's children.
    Branch {
        argument: u8,
        fields: u8,
    },
    /// An argument, applied to the subject.
    Whole {
        argument: u8,
    },
}

impl Primitive {
    pub(super) fn named(name: &str) -> Option<Self> {
        let choice = |arity, subject, ways| Self::Choice(Choice { arity, subject, ways });
        let two_way = |arity, subject, leaf, other| choice(arity, subject, [leaf, other, other]);
        let branch = |argument, fields| Way::Branch { argument, fields };
        Some(match name {
            "if" => two_way(3, 0, branch(2, 0), branch(1, 0)),
            "and" => two_way(2, 0, Way::Bool(false), branch(1, 0)),
            "or" => two_way(2, 0, branch(1, 0), Way::Bool(true)),
            "match_bool" => two_way(3, 2, branch(1, 0), branch(0, 0)),
            "match_option" => two_way(3, 2, branch(0, 0), branch(1, 1)),
            "match_list" => two_way(3, 2, branch(0, 0), branch(1, 2)),
            "match_pair" => two_way(2, 1, Way::Bool(false), branch(0, 2)),
            "triage" => choice(4, 3, [branch(0, 0), branch(1, 1), branch(2, 2)]),
            "_force" => choice(2, 0, [Way::Whole { argument: 1 }; 3]),
            "fst" | "head" => Self::Part(Side::Left),
            "snd" | "tail" => Self::Part(Side::Right),
            "fix" => Self::Fix,
            "_fail" => Self::Fail,
            "_note" => Self::Note,
            "_drop" => Self::Drop,
            _ => {
                let name = name.strip_prefix("_jet_")?;
                Self::Jet(*Jet::ALL.iter().find(|jet| jet.name() == name)?)
            }
        })
    }

    pub(super) fn arity(self) -> usize {
        match self {
            Self::Choice(choice) => choice.arity.into(),
            Self::Part(_) | Self::Fix | Self::Fail => 1,
            Self::Jet(_) | Self::Note => 2,
            Self::Drop => 3,
        }
    }
}

impl Choice {
    /// If this argument is a branch, how many values it is handed.
    pub(super) fn fields(self, position: usize) -> Option<usize> {
        self.ways.into_iter().find_map(|way| match way {
            Way::Branch { argument, fields } if usize::from(argument) == position => {
                Some(fields.into())
            }
            Way::Whole { argument } if usize::from(argument) == position => Some(1),
            _ => None,
        })
    }

    /// Whether so many arguments are all the branches, and not yet the subject.
    pub(super) fn awaits_subject(self, arguments: usize) -> bool {
        arguments == usize::from(self.subject) && self.subject + 1 == self.arity
    }
}
