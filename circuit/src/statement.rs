//! What a proof claims, and the facts that the verifier asks of the tables for it.

#![deny(clippy::indexing_slicing, clippy::unwrap_used, clippy::expect_used, clippy::panic)]

use treeproof_rules::Rules;

use crate::{Bus, Fact, Id, KnownNodes, Machine, Natural};

/// The program or an argument, as the verifier sees it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Input<T = Id> {
    /// This term.
    Public(T),
    /// A tree that the prover knows.
    Secret,
    /// The tree behind the statement's next commitment.
    Committed,
}

/// Why some nodes and inputs are no statement.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub enum StatementError {
    /// A node has a part that is `⊥` or does not come before it, or the first is not `△ △`.
    #[error("a term of the statement is not a finite term")]
    Malformed,
    /// The result holds an unreduced application.
    #[error("the result is not a normal form")]
    Unreduced,
    /// There is more of something than a statement may hold.
    #[error("the statement has more than {1} {0}")]
    TooLarge(&'static str, usize),
}

/// Under `rules`, the program applied to the arguments has the normal form `result`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Statement {
    rules: Rules,
    nodes: Vec<[Id; 2]>,
    naturals: Vec<Natural>,
    inputs: Vec<Input>,
    /// `None` stands for the tree behind the last commitment.
    result: Option<Id>,
    machine: Machine,
}

/// The nodes that follow the public ones, and make a single term of the inputs.
pub struct Spine {
    /// Each node, or `None` for a hole.
    pub nodes: Vec<Option<[Id; 2]>>,
    /// The term or hole of each input.
    pub inputs: Vec<Id>,
    /// The program, then the program applied to one argument, and so on.
    pub prefixes: Vec<Id>,
    /// The hole of a committed result, which is the last node.
    pub result: Option<Id>,
}

impl Statement {
    /// The most nodes in the public terms. A fork counts twice unless it shares its stem.
    pub const MAX_NODES: usize = 1 << 25;
    /// The most bits in their packed naturals.
    pub const MAX_BITS: usize = 1 << 26;
    /// The most arguments.
    pub const MAX_ARGUMENTS: usize = 1 << 16;
    /// The most commitments, to inputs and to the result.
    pub const MAX_COMMITMENTS: usize = 64;
    /// A commitment's table has at least `2^MIN_LOG_COMMITTED` rows: enough for any tree of 4,096
    /// distinct subtrees.
    pub const MIN_LOG_COMMITTED: usize = 13;

    /// Checks the parts of a statement. `nodes` start with `△ △`, and `inputs` with the program.
    /// Without a result, the statement's last commitment holds it.
    pub fn new(
        rules: Rules,
        nodes: Vec<[Id; 2]>,
        inputs: Vec<Input>,
        result: impl Into<Option<Id>>,
    ) -> Result<Self, StatementError> {
        let (naturals, result) = (Vec::new(), result.into());
        Self { rules, nodes, naturals, inputs, result, machine: Machine::Plain }.checked()
    }

    /// Likewise for a run with jets, whose terms may also name known nodes and these naturals.
    pub fn with_jets(
        rules: Rules,
        nodes: Vec<[Id; 2]>,
        naturals: Vec<Natural>,
        inputs: Vec<Input>,
        result: Option<Id>,
    ) -> Result<Self, StatementError> {
        Self { rules, nodes, naturals, inputs, result, machine: Machine::Jets }.checked()
    }

    fn checked(self) -> Result<Self, StatementError> {
        self.check_size()?;
        self.check_terms()?;
        Ok(self)
    }

    fn check_size(&self) -> Result<(), StatementError> {
        let arguments = self.inputs.len().checked_sub(1).ok_or(StatementError::Malformed)?;
        let bits = self.naturals.iter().map(|natural| match natural {
            Natural::Word(word) => u64::BITS - word.leading_zeros(),
            Natural::Big { .. } => u64::BITS,
        });
        let sizes = [
            (
                "bits in its naturals",
                bits.fold(0, |sum: usize, bits| sum.saturating_add(bits as usize)),
                Self::MAX_BITS,
            ),
            ("nodes", self.nodes.len(), Self::MAX_NODES),
            ("arguments", arguments, Self::MAX_ARGUMENTS),
            ("commitments", self.commitments(), Self::MAX_COMMITMENTS),
        ];
        match sizes.into_iter().find(|(_, size, limit)| size > limit) {
            Some((what, _, limit)) => Err(StatementError::TooLarge(what, limit)),
            None => Ok(()),
        }
    }

    fn check_terms(&self) -> Result<(), StatementError> {
        if self.nodes.first() != Some(&[Id::LEAF; 2]) {
            return Err(StatementError::Malformed);
        }
        // For each id: the number of its children if it is a normal form, and more than 2 if not.
        let mut arities: Vec<Option<u8>> = vec![Some(0), None];
        let arity = |arities: &[Option<u8>], id: Id| {
            let positional = arities.get(id.index()).copied().flatten();
            positional
                .or_else(|| self.other_arity(id, arities.len()))
                .ok_or(StatementError::Malformed)
        };
        for &[f, x] in &self.nodes {
            let (f, x) = (arity(&arities, f)?, arity(&arities, x)?);
            arities.push(Some(if f < 2 && x <= 2 { f + 1 } else { 3 }));
        }
        for input in &self.inputs {
            if let Input::Public(id) = *input {
                arity(&arities, id)?;
            }
        }
        match self.result {
            Some(result) if arity(&arities, result)? > 2 => Err(StatementError::Unreduced),
            _ => Ok(()),
        }
    }

    /// The arity of a known node, or of a natural whose limb is a node with an id below `end`.
    fn other_arity(&self, id: Id, end: usize) -> Option<u8> {
        let natural = |id: Id| id.natural(&self.naturals);
        match natural(id) {
            _ if self.machine == Machine::Plain => None,
            None => KnownNodes::of(self.rules).arity(id),
            Some(Natural::Word(word)) => (word > 0).then_some(2),
            Some(Natural::Big { node, skipped }) => {
                let &[low, rest] = self.nodes.get(node.index().checked_sub(Id::FIRST.index())?)?;
                let is_word = low == Id::LEAF || matches!(natural(low), Some(Natural::Word(_)));
                (node.index() < end && skipped == 0 && is_word && natural(rest).is_some())
                    .then_some(2)
            }
        }
    }

    /// The rule set.
    pub fn rules(&self) -> Rules {
        self.rules
    }

    /// The nodes of the public terms, from [`Id::FIRST`] on.
    pub fn nodes(&self) -> &[[Id; 2]] {
        &self.nodes
    }

    /// What the ids from [`Id::NATURALS`] on are short for.
    pub fn naturals(&self) -> &[Natural] {
        &self.naturals
    }

    /// The program, then the arguments.
    pub fn inputs(&self) -> &[Input] {
        &self.inputs
    }

    /// The clauses that its proof may use.
    pub fn machine(&self) -> Machine {
        self.machine
    }

    /// The normal form, or `⊥` if it is hidden.
    pub fn result(&self) -> Id {
        self.result.unwrap_or(Id::BOTTOM)
    }

    /// Whether the result is hidden, behind the last commitment.
    pub fn commits_result(&self) -> bool {
        self.result.is_none()
    }

    /// How many inputs are committed, and one more for a hidden result.
    pub fn commitments(&self) -> usize {
        let inputs = self.inputs.iter().filter(|&&input| input == Input::Committed);
        inputs.count() + usize::from(self.commits_result())
    }

    /// The nodes that join the inputs.
    pub fn spine(&self) -> Spine {
        let (mut nodes, mut inputs, mut prefixes) = (Vec::new(), Vec::new(), Vec::<Id>::new());
        let mut push = |node| {
            nodes.push(node);
            Id::of_node(self.nodes.len() + nodes.len() - 1)
        };
        for &input in &self.inputs {
            let term = if let Input::Public(id) = input { id } else { push(None) };
            inputs.push(term);
            prefixes.push(prefixes.last().map_or(term, |&prefix| push(Some([prefix, term]))));
        }
        let result = self.commits_result().then(|| push(None));
        Spine { nodes, inputs, prefixes, result }
    }

    /// The facts that the verifier looks up, once each. If the tables provide them, the statement
    /// is true.
    pub fn demands(&self) -> impl Iterator<Item = Fact<u128>> {
        let Spine { nodes, inputs, prefixes, result } = self.spine();
        let fact =
            |bus, ids: &[Id]| Fact::new(bus, ids.iter().map(|id| id.in_full(&self.naturals)));
        let nodes = self.nodes.iter().copied().map(Some).chain(nodes).enumerate();
        let nodes = nodes.map(move |(position, node)| match (Id::of_node(position), node) {
            (n, Some([f, x])) => fact(Bus::Node, &[n, f, x]),
            (hole, None) => fact(Bus::Secret, &[hole]),
        });
        let committed = self.inputs.iter().zip(inputs).filter(|(i, _)| **i == Input::Committed);
        let holes = (0..).zip(committed.map(|(_, hole)| hole).chain(result));
        let images =
            holes.map(|(k, hole)| Fact::new(Bus::Image, [k, Id::FIRST.0.into(), hole.0.into()]));
        let reduction = prefixes.last().map(|&root| match result {
            Some(hole) => fact(Bus::Outcome, &[root, hole]),
            None => fact(self.machine.reduction(), &[root, self.result()]),
        });
        nodes.chain(images).chain(reduction)
    }
}
