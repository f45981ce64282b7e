//! The two predecessors of `lambda/predecessor.lamb`, to be measured side by side.

use std::path::Path;

use treeproof_calculi::{Calculus, Error, Options, Reader, Term};
use treeproof_vm::{Rules, Store};

use crate::{Instance, Visibility};

const SOURCE: &str = include_str!("../lambda/predecessor.lamb");
const PATH: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/lambda/predecessor.lamb");

/// A predecessor on Church numerals.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Predecessor {
    /// Kleene's, which counts in pairs.
    Kleene,
    /// Kiselyov's, which counts from minus one.
    Short,
}

impl Predecessor {
    /// Both of them.
    pub const ALL: [Self; 2] = [Self::Kleene, Self::Short];

    /// The name of its definition.
    pub fn name(self) -> &'static str {
        match self {
            Self::Kleene => "kleene_pred",
            Self::Short => "short_pred",
        }
    }

    /// Its normal form.
    pub fn term(self) -> Result<Term, Error> {
        let text = format!("{SOURCE}\n{}", self.name());
        let term = Reader::new(Calculus::Lambda).term(&text, Some(Path::new(PATH)))?;
        Ok(term.normalize(&Options::default())?.term)
    }

    /// The normal-order steps that its normal form takes on the numeral for `n`.
    pub fn steps(self, n: u64) -> Result<u64, Error> {
        let call = self.term()?.apply(&Term::numeral(Calculus::Lambda, n)?)?;
        Ok(call.normalize(&Options::default())?.steps)
    }

    /// The same call as trees. A tree does not reduce under a binder, so the program then has the
    /// result count, and gives `n - 1` as a binary natural.
    pub fn instance(self, n: u64, rules: Rules) -> Result<Instance, Error> {
        let mut store = Store::new();
        let mut compile = |expression: String| {
            let text = format!("{SOURCE}\n{expression}");
            treeproof_lang::compile(&mut store, &text, Some(Path::new(PATH)), Some(rules))
        };
        let program = compile(format!("λn. to_nat (({}) n)", self.term()?))?.tree();
        let numeral = compile(format!("from_nat {n}"))?.tree();
        Ok(Instance { store, program, arguments: vec![(Visibility::Public, numeral)] })
    }
}
