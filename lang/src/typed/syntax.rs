//! A typed file as it is written.

use std::fmt;

use num_bigint::BigInt;
use treeproof_data::Date;

use crate::syntax::{Name, Span};

/// Equal values have equal constants.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Constant {
    /// `digits / 10^places`, with as few places as can be.
    Number {
        digits: BigInt,
        places: u32,
    },
    Bool(bool),
    Text(String),
    Bytes(Vec<u8>),
    Date(Date),
}

#[derive(Clone, Debug)]
pub(crate) struct Literal {
    pub(crate) constant: Constant,
    pub(crate) spelling: Spelling,
}

/// What a literal says of its type, besides its value.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Spelling {
    Plain,
    Character,
    /// With so many digits after a point.
    Point(u32),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Operator {
    Add,
    Subtract,
    Multiply,
    Divide,
    Remainder,
    Equal,
    Unequal,
    Less,
    AtMost,
    Greater,
    AtLeast,
}

#[derive(Clone, Debug)]
pub(crate) struct Expr {
    pub(crate) form: Box<Form>,
    pub(crate) span: Span,
}

#[derive(Clone, Debug)]
pub(crate) enum Form {
    Name(String),
    /// What an operator stands for: the prelude's name, whatever hides it.
    Prelude(&'static str),
    /// `@name`, in the library.
    Primitive(String),
    Literal(Literal),
    List(Vec<Expr>),
    Tuple(Vec<Expr>),
    Record(Vec<(Name, Expr)>),
    Update(Expr, Vec<(Name, Expr)>),
    Field(Expr, Name),
    Apply(Expr, Vec<Expr>),
    Lambda(Vec<Pattern>, Expr),
    Operator(Operator, Expr, Expr),
    Negate(Expr),
    And(Expr, Expr),
    Or(Expr, Expr),
    If(Expr, Expr, Expr),
    Match(Expr, Vec<(Pattern, Expr)>),
    Block(Vec<Statement>),
    Annotated(Expr, Written),
    Assert(Expr, String),
    Fail(String),
    Note(String, Expr),
}

#[derive(Clone, Debug)]
pub(crate) struct Pattern {
    pub(crate) form: PatternForm,
    pub(crate) span: Span,
}

#[derive(Clone, Debug)]
pub(crate) enum PatternForm {
    Any,
    Name(String),
    Literal(Literal),
    Tuple(Vec<Pattern>),
    Record(Vec<(Name, Pattern)>),
    /// The first items, and the rest if there may be more.
    List(Vec<Pattern>, Option<Box<Pattern>>),
    Constructor(Name, Vec<Pattern>),
    Annotated(Box<Pattern>, Written),
}

/// A type as it is written.
#[derive(Clone, Debug)]
pub(crate) struct Written {
    pub(crate) form: WrittenForm,
    pub(crate) span: Span,
}

#[derive(Clone, Debug)]
pub(crate) enum WrittenForm {
    Named(Name, Vec<Written>),
    Variable(Name, Vec<Written>),
    /// The 2 of `Decimal 2`.
    Places(u32),
    Tuple(Vec<Written>),
    Record(Vec<(Name, Written)>),
    Function(Box<[Written; 2]>),
}

/// What may stand in a block.
#[derive(Clone, Debug)]
pub(crate) enum Statement {
    /// A function's parameters are in its body, as a lambda.
    Define {
        name: Name,
        ty: Option<Written>,
        body: Expr,
    },
    /// A type that no definition follows.
    Declare {
        name: Name,
        ty: Written,
    },
    Unpack(Pattern, Expr),
    Expression(Expr),
}

/// The word that starts an input.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Visibility {
    Public,
    Secret,
    Committed,
}

/// What may stand at the top of a file.
#[derive(Clone, Debug)]
pub(crate) enum Item {
    Statement(Statement),
    Input {
        name: Name,
        visibility: Visibility,
        ty: Written,
        default: Option<Expr>,
    },
    Type(TypeDefinition),
    Test {
        name: Name,
        must_fail: bool,
        body: Expr,
    },
    /// The file's position in its source.
    Use(usize),
}

#[derive(Clone, Debug)]
pub(crate) struct TypeDefinition {
    pub(crate) name: Name,
    pub(crate) is_opaque: bool,
    pub(crate) parameters: Vec<Name>,
    /// Constructors with their fields, or the one type that this is another name for.
    pub(crate) alternatives: Vec<Written>,
}

impl Expr {
    pub(crate) fn new(form: Form, span: Span) -> Self {
        Self { form: Box::new(form), span }
    }
}

impl fmt::Display for Constant {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Number { digits, places: 0 } => write!(f, "{digits}"),
            Self::Number { digits, places } => {
                let (sign, places) =
                    (if *digits < BigInt::ZERO { "-" } else { "" }, *places as usize);
                let digits = format!("{:0width$}", digits.magnitude(), width = places + 1);
                let (whole, fraction) = digits.split_at(digits.len() - places);
                write!(f, "{sign}{whole}.{fraction}")
            }
            Self::Bool(value) => write!(f, "{value}"),
            Self::Text(text) => write!(f, "{text:?}"),
            Self::Bytes(bytes) => {
                write!(
                    f,
                    "hex\"{}\"",
                    String::from_iter(bytes.iter().map(|byte| format!("{byte:02x}")))
                )
            }
            Self::Date(date) => write!(f, "{date}"),
        }
    }
}
