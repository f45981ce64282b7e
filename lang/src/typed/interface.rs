//! What a typed source takes and gives.

use treeproof_data::Type;

/// The inputs and the result of a declared program.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Interface {
    /// In the order in which the program takes them.
    pub inputs: Vec<Input>,
    /// `Bool` if the program only asserts.
    pub result: Type,
    /// The line of the last expression, or the last line if there is none.
    pub result_line: usize,
}

/// An input that a program declares.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Input {
    /// Its name.
    pub name: String,
    /// Whether it is `secret` or `committed`, and not `public`.
    pub is_secret: bool,
    /// Whether it is `committed`.
    pub is_committed: bool,
    /// Its type, which the program tests.
    pub ty: Type,
    /// Whether [`Entry::Default`] computes it.
    pub has_default: bool,
}

/// A test in a source file.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Test {
    /// Its name.
    pub name: String,
    /// Its line.
    pub line: usize,
    /// Whether it passes by failing or by giving `false`, and not by giving `true`.
    pub must_fail: bool,
}

/// A part of a typed source that can be run.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Entry {
    /// The program, which takes all its inputs.
    Program,
    /// The default of the input at this position, which takes the inputs before it.
    Default(usize),
    /// The test at this position, which takes one argument and ignores it.
    Test(usize),
}

/// What a typed source is compiled for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Build {
    /// The tree that is proved.
    Proved,
    /// A tree that has the notes too, and whose failures name their callers. Where a program's
    /// result is false, it fails at the part of the result that is.
    Traced,
}
