//! Trees as values that stand on their own.

use std::hash::{Hash, Hasher};
use std::sync::Arc;

use treeproof_vm::{self as vm, NodeId, Store};

use crate::{Error, Format, Id, Natural, Rules};

/// A tree, or a term with applications that are still to be reduced.
///
/// Equal subtrees are stored once. A clone is cheap, and the other operations are linear in the
/// distinct subtrees. Two terms are equal when their structure is, with nothing reduced.
///
/// ```
/// use treeproof::{Format, Tree};
///
/// let identity = Tree::parse(Format::Ternary, "21100")?;
/// assert_eq!(identity.to_text(Format::Term)?, "△ (△ (△ △)) △");
/// assert_eq!(Tree::list([3, 1, 2].map(Tree::from)).to_string(), "[3,1,2]");
/// # Ok::<(), treeproof::Error>(())
/// ```
#[derive(Clone)]
pub struct Tree {
    pub(crate) store: Arc<Store>,
    pub(crate) root: NodeId,
}

impl Tree {
    /// `△`, which is also false, zero and the empty list.
    pub fn leaf() -> Self {
        Self::build(|_| NodeId::LEAF)
    }

    /// The term `self argument`, with nothing reduced. Stems and forks are the leaf applied to one
    /// and to two children.
    #[must_use]
    pub fn apply(&self, argument: &Self) -> Self {
        Self::build(|store| {
            let (head, argument) = (self.copy_into(store), argument.copy_into(store));
            store.apply(head, argument)
        })
    }

    /// The list of these items.
    pub fn list(items: impl IntoIterator<Item = Self>) -> Self {
        Self::build(|store| {
            let items: Vec<_> = items.into_iter().map(|item| item.copy_into(store)).collect();
            store.list(&items)
        })
    }

    /// Reads a text. An error gives the line, the column and the cause.
    pub fn parse(format: Format, text: &str) -> Result<Self, Error> {
        Self::read(format.inner(), text, usize::MAX)
    }

    /// Writes the tree. Sharing can make a text astronomically long, and then it is refused.
    pub fn to_text(&self, format: Format) -> Result<String, Error> {
        format.inner().write(&self.store, self.root).map_err(Error::of)
    }

    /// The tree with this code.
    pub fn from_code(code: &Natural) -> Self {
        Self::build(|store| store.tree_of_code(&code.0))
    }

    /// The code of a tree in normal form.
    pub fn to_code(&self) -> Result<Natural, Error> {
        self.store.code_of_tree(self.root).map(Natural).map_err(Error::of)
    }

    /// The boolean that the tree stands for, if any.
    pub fn to_bool(&self) -> Option<bool> {
        self.store.as_bool(self.root)
    }

    /// The natural that the tree stands for, if it is a list of booleans.
    pub fn to_natural(&self) -> Option<Natural> {
        self.store.as_nat(self.root).map(Natural)
    }

    /// The items of the list that the tree stands for, if any.
    pub fn to_list(&self) -> Option<Vec<Self>> {
        let items = self.store.as_list(self.root)?;
        Some(items.into_iter().map(|root| Self { store: self.store.clone(), root }).collect())
    }

    /// Whether no application is left to reduce.
    pub fn is_normal(&self) -> bool {
        self.store.is_value(self.root)
    }

    /// The tree's id as a program: a hash of its structure and of the rules that give it meaning.
    pub fn id(&self, rules: Rules) -> Id {
        let material =
            [&self.store.structural_hash(self.root), rules.to_string().as_bytes()].concat();
        Id(blake3::derive_key("treeproof 1 program id", &material))
    }

    pub(crate) fn read(format: vm::Format, text: &str, max_nodes: usize) -> Result<Self, Error> {
        Self::try_build(|store| {
            store.limit_input(max_nodes);
            format.read(store, text).map_err(Error::of)
        })
    }

    pub(crate) fn build(make: impl FnOnce(&mut Store) -> NodeId) -> Self {
        let Ok(tree) = Self::try_build(|store| Ok::<_, std::convert::Infallible>(make(store)));
        tree
    }

    pub(crate) fn try_build<E>(
        make: impl FnOnce(&mut Store) -> Result<NodeId, E>,
    ) -> Result<Self, E> {
        let mut store = Store::new();
        let root = make(&mut store)?;
        store.free_index();
        Ok(Self { store: Arc::new(store), root })
    }

    /// A copy of one term, without the rest of its store.
    pub(crate) fn extract(from: &Store, root: NodeId) -> Self {
        Self::build(|store| store.copy(from, root))
    }

    pub(crate) fn copy_into(&self, store: &mut Store) -> NodeId {
        store.copy(&self.store, self.root)
    }
}

/// False is `△` and true is `△ △`.
impl From<bool> for Tree {
    fn from(value: bool) -> Self {
        Self::build(|store| store.bool(value))
    }
}

/// The list of the number's bits, least significant first.
impl From<u64> for Tree {
    fn from(number: u64) -> Self {
        Natural::from(number).into()
    }
}

/// The list of the number's bits, least significant first.
impl From<Natural> for Tree {
    fn from(number: Natural) -> Self {
        Self::build(|store| store.nat(&number.0))
    }
}

/// The list of the text's code points.
impl From<&str> for Tree {
    fn from(text: &str) -> Self {
        Self::build(|store| store.string(text))
    }
}

impl PartialEq for Tree {
    fn eq(&self, other: &Self) -> bool {
        let mut store = Store::new();
        self.copy_into(&mut store) == other.copy_into(&mut store)
    }
}

impl Eq for Tree {}

impl Hash for Tree {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.store.structural_hash(self.root).hash(state);
    }
}
