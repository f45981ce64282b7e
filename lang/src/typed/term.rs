//! A typed source once it is checked: names are resolved, and every term has a type.

use treeproof_data::Type;

use super::syntax::{Constant, Operator};
use super::types::{DataId, TypeId};
use crate::syntax::Span;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct LocalId(pub(super) usize);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct GlobalId(pub(super) usize);

/// A file of the source, or of the library, by position.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Origin {
    Source(usize),
    Library(usize),
}

#[derive(Clone, Debug)]
pub(super) struct Term {
    pub(super) kind: Box<Kind>,
    pub(super) ty: TypeId,
    pub(super) span: Span,
}

#[derive(Clone, Debug)]
pub(super) enum Kind {
    Local(LocalId),
    /// With what stands for each of [`Global::shaping`].
    Global(GlobalId, Vec<TypeId>),
    /// A name of the untyped prelude, or a question that the compiler answers.
    Primitive(String),
    /// A definition of the untyped file at this position, as a tree.
    Untyped(usize, String),
    /// The same as a function of so many arguments, whose result must have a type.
    Imported {
        file: usize,
        name: String,
        arity: usize,
        result: Type,
    },
    Constant(Constant),
    /// A function of so many fields.
    Constructor(Maker, usize),
    List(Vec<Term>),
    Tuple(Vec<Term>),
    Record(Vec<(String, Term)>),
    Update(Term, Vec<(String, Term)>),
    Field(Term, String),
    Apply(Term, Vec<Term>),
    Lambda(Vec<LocalId>, Term),
    /// A lambda that sees itself.
    Recursive(LocalId, Term),
    Operator(Operator, Term, Term),
    Negate(Term),
    And(Term, Term),
    Or(Term, Term),
    If(Term, Term, Term),
    Match {
        subject: Term,
        slot: LocalId,
        decision: Decision,
        arms: Vec<Term>,
    },
    Block(Vec<Step>, Term),
    Assert(Term, String),
    Fail(String),
    Note(String, Term),
    /// The program, on these inputs by position.
    Main(Vec<Option<Term>>),
}

#[derive(Clone, Debug)]
pub(super) enum Step {
    Bind(LocalId, Term),
    /// The decision has one way through.
    Unpack(Term, LocalId, Decision),
    Run(Term),
}

/// A way to make a value, by which a pattern tells it.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) enum Maker {
    Tuple,
    /// Some of its fields.
    Record(Vec<String>),
    Nil,
    Cons,
    None,
    Some,
    Data(DataId, usize),
    Constant(Constant),
}

/// The tests that find the arm of a match.
#[derive(Clone, Debug)]
pub(super) enum Decision {
    /// The arm, and the slot that each of its variables names, in the order of the variables.
    Arm(usize, Vec<(LocalId, LocalId)>),
    Test {
        slot: LocalId,
        ty: TypeId,
        cases: Vec<Case>,
        otherwise: Option<Box<Decision>>,
    },
}

#[derive(Clone, Debug)]
pub(super) struct Case {
    pub(super) maker: Maker,
    /// The slots for its fields.
    pub(super) parts: Vec<LocalId>,
    pub(super) then: Decision,
}

/// A definition at the top of a file that uses no input.
#[derive(Clone, Debug)]
pub(super) struct Global {
    pub(super) name: String,
    pub(super) origin: Origin,
    /// The generic variables that its code depends on. It is compiled once for each choice of them.
    pub(super) shaping: Vec<TypeId>,
    pub(super) body: Term,
}

/// What a typed file computes from its inputs.
#[derive(Clone, Debug, Default)]
pub(super) struct Main {
    pub(super) parameters: Vec<Parameter>,
    pub(super) steps: Vec<Step>,
    /// With none, the result is `true`.
    pub(super) result: Option<Term>,
}

#[derive(Clone, Debug)]
pub(super) struct Parameter {
    pub(super) local: LocalId,
    pub(super) ty: TypeId,
    pub(super) span: Span,
    /// With the positions of the steps that it needs.
    pub(super) default: Option<(Vec<usize>, Term)>,
}

impl Term {
    pub(super) fn new(kind: Kind, ty: TypeId, span: Span) -> Self {
        Self { kind: Box::new(kind), ty, span }
    }

    /// How many arguments it takes before anything is evaluated.
    pub(super) fn arity(&self) -> usize {
        match &*self.kind {
            Kind::Lambda(parameters, body) => parameters.len() + body.arity(),
            _ => 0,
        }
    }
}
