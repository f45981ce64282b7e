//! Types while they are inferred: a graph in which variables become links.

use std::collections::{BTreeMap, HashMap};
use std::sync::Arc;

use crate::Error;

/// How much work the types of a source may take, besides what [`Types::allow`] adds.
const STEPS: u64 = 20_000_000;
/// The steps that a new node counts for, so that the limit on work bounds memory too.
const NODE_STEPS: u64 = 16;
const MAX_DEPTH: usize = 5_000;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct TypeId(u32);

/// A type that a file defines, as its place in [`Types::datas`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct DataId(pub(super) usize);

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) enum Head {
    Nat,
    Int,
    Decimal(u32),
    Bool,
    String,
    Bytes,
    Date,
    Tree,
    List,
    Option,
    Tuple,
    Function,
    /// The fields, as they were written.
    Record(Arc<[String]>),
    Data(DataId),
}

/// What a variable may become. Each class lies within those before it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Class {
    Any,
    Data,
    Ordered,
    Number,
    Signed,
    /// With `needed` places at least, and `written` if nothing else decides.
    Decimal {
        needed: u32,
        written: u32,
    },
}

/// What is known of a variable's parts.
#[derive(Clone, Debug)]
pub(super) enum Outline {
    Unknown,
    /// A record with these fields, and perhaps more.
    Fields(BTreeMap<String, TypeId>),
    /// A list, a string or bytes, with this type of item.
    Sequence(TypeId),
}

#[derive(Clone, Debug)]
pub(super) struct Variable {
    /// How many definitions are open around the outermost that knows it, or [`Variable::GENERIC`].
    pub(super) level: u32,
    pub(super) class: Class,
    pub(super) outline: Outline,
    /// The name of one in a written type, which stands for all types and so is equal to none.
    pub(super) rigid: Option<String>,
}

#[derive(Clone, Debug)]
pub(super) enum Node {
    Link(TypeId),
    Variable(Box<Variable>),
    Known(Head, Arc<[TypeId]>),
}

#[derive(Clone, Debug)]
pub(super) struct DataType {
    pub(super) name: String,
    /// Generic variables.
    pub(super) parameters: Vec<TypeId>,
    pub(super) constructors: Vec<(String, Vec<TypeId>)>,
    /// Whether it is data, given that its arguments are.
    pub(super) is_data: bool,
    /// Whether it can hold a function, whatever its arguments.
    pub(super) holds_function: bool,
}

/// Why two types cannot be one.
#[derive(Clone, Debug)]
pub(super) enum Clash {
    Different,
    NoField(String),
    /// This part is not of the class.
    Outside(TypeId, Class),
    Infinite,
    TooLarge,
}

#[derive(Clone, Debug, Default)]
pub(super) struct Types {
    nodes: Vec<Node>,
    pub(super) datas: Vec<DataType>,
    /// So that equal types without variables are one node.
    known: HashMap<(Head, Arc<[TypeId]>), TypeId>,
    spent: u64,
    allowance: u64,
}

impl Variable {
    /// The level of a variable that each use of a definition fills in anew.
    pub(super) const GENERIC: u32 = u32::MAX;

    /// Whether the code of a definition depends on what this becomes.
    pub(super) fn shapes_code(&self) -> bool {
        self.class != Class::Any || matches!(self.outline, Outline::Fields(_))
    }
}

impl Outline {
    pub(super) fn parts(&self) -> Vec<TypeId> {
        match self {
            Self::Unknown => Vec::new(),
            Self::Fields(fields) => fields.values().copied().collect(),
            Self::Sequence(item) => vec![*item],
        }
    }
}

impl Types {
    /// Makes room for a text of so many bytes.
    pub(super) fn allow(&mut self, bytes: usize) {
        self.allowance += 4 * NODE_STEPS * bytes as u64;
    }

    /// Counts a step of a walk over a type. A short source can have types that are vast.
    pub(super) fn spend(&mut self, depth: usize) -> Result<(), Clash> {
        self.spent += 1;
        let is_over = depth > MAX_DEPTH || self.spent > STEPS + self.allowance;
        if is_over { Err(Clash::TooLarge) } else { Ok(()) }
    }

    fn push(&mut self, node: Node) -> TypeId {
        self.spent += NODE_STEPS;
        self.nodes.push(node);
        TypeId(self.nodes.len() as u32 - 1)
    }

    pub(super) fn known(&mut self, head: Head, parts: &[TypeId]) -> TypeId {
        let key = (head, Arc::from(parts));
        if let Some(&known) = self.known.get(&key) {
            return known;
        }
        let id = self.push(Node::Known(key.0.clone(), key.1.clone()));
        self.known.insert(key, id);
        id
    }

    pub(super) fn simple(&mut self, head: Head) -> TypeId {
        self.known(head, &[])
    }

    pub(super) fn function(&mut self, parameters: &[TypeId], result: TypeId) -> TypeId {
        parameters.iter().rfold(result, |result, &from| self.known(Head::Function, &[from, result]))
    }

    pub(super) fn record(&mut self, fields: impl IntoIterator<Item = (String, TypeId)>) -> TypeId {
        let (names, parts): (Vec<_>, Vec<_>) = fields.into_iter().unzip();
        self.known(Head::Record(names.into()), &parts)
    }

    pub(super) fn variable(&mut self, level: u32, class: Class, outline: Outline) -> TypeId {
        self.push(Node::Variable(Box::new(Variable { level, class, outline, rigid: None })))
    }

    pub(super) fn set(&mut self, id: TypeId, node: Node) {
        self.nodes[id.0 as usize] = node;
    }

    /// The end of a chain of links, and what is there.
    pub(super) fn find(&self, mut id: TypeId) -> (TypeId, &Node) {
        loop {
            match &self.nodes[id.0 as usize] {
                Node::Link(next) => id = *next,
                node => return (id, node),
            }
        }
    }

    /// The same, shortening the chain.
    pub(super) fn fetch(&mut self, id: TypeId) -> (TypeId, Node) {
        let (root, node) = self.find(id);
        let node = node.clone();
        let mut at = id;
        while let Node::Link(next) = &mut self.nodes[at.0 as usize] {
            at = std::mem::replace(next, root);
        }
        (root, node)
    }

    pub(super) fn variable_mut(&mut self, id: TypeId) -> Option<&mut Variable> {
        let (root, _) = self.find(id);
        match &mut self.nodes[root.0 as usize] {
            Node::Variable(variable) => Some(variable),
            _ => None,
        }
    }

    /// The parts of a type, if it is known to have this head.
    pub(super) fn parts_if(&self, id: TypeId, wanted: &Head) -> Option<Arc<[TypeId]>> {
        match self.find(id).1 {
            Node::Known(head, parts) if head == wanted => Some(parts.clone()),
            _ => None,
        }
    }

    /// Whether a value of the type can hold a function. A variable cannot be called.
    pub(super) fn holds_function(&mut self, id: TypeId, depth: usize) -> Result<bool, Clash> {
        self.spend(depth)?;
        let (_, Node::Known(head, parts)) = self.fetch(id) else { return Ok(false) };
        let mut holds = match head {
            Head::Data(data) => self.datas[data.0].holds_function,
            head => head == Head::Function,
        };
        for &part in parts.iter() {
            holds = holds || self.holds_function(part, depth + 1)?;
        }
        Ok(holds)
    }
}

impl From<Clash> for Error {
    /// For walks that can fail in no other way.
    fn from(_: Clash) -> Self {
        Self::limit("the types of this source are too large")
    }
}
