//! Source text, and compiling it to trees.

use std::fmt;
use std::path::Path;
use std::sync::Arc;

use treeproof_lang as lang;
use treeproof_lang::syntax::{Expr, Statement};
use treeproof_vm::{MAX_TEXT_BYTES, Node, NodeId, Store, Subterms, decode_text};

use crate::{Disk, Error, Limits, Rules, Tree, file};

/// A text in the source language, with the files that it uses.
///
/// Each format version has its own compiler, which later releases keep: see
/// [`Source::for_version`].
#[derive(Clone)]
pub struct Source(pub(crate) Arc<lang::Source>);

impl Source {
    /// Reads a text. The files that it uses are looked for in the working folder.
    pub fn parse(text: &str) -> Result<Self, Error> {
        Self::located(text, None)
    }

    /// Reads a file, and the files beside it that it uses.
    pub fn open(path: impl AsRef<Path>) -> Result<Self, Error> {
        let path = path.as_ref();
        let text = file::read(&Disk, path, MAX_TEXT_BYTES)
            .and_then(|bytes| decode_text(&bytes).map_err(Error::of));
        Self::located(&text.map_err(|error| error.within(file::name_of(path)))?, Some(path))
    }

    fn located(text: &str, path: Option<&Path>) -> Result<Self, Error> {
        lang::Source::parse(text, path).map(Arc::new).map(Self).map_err(Error::of)
    }

    /// The rules that a comment `# rules: ...` declares, or else triage if it uses a dag module, and
    /// then it compiles for no others; or those of its [libraries](crate::Loader::library).
    pub fn rules(&self) -> Option<Rules> {
        self.0.rules().map(Rules::of)
    }

    /// The same source, to be compiled as for proofs of a
    /// [format version](crate::Statement::version) and not of the latest. Its tree and its id are
    /// then the same in every release.
    pub fn for_version(&self, version: u16) -> Result<Self, Error> {
        let edition = match version {
            1 => lang::Edition::First,
            2 => lang::Edition::Second,
            _ => return Err(Error::input(format!("there is no format version {version}"))),
        };
        Ok(Self(Arc::new(lang::Source::clone(&self.0).with_edition(edition))))
    }

    /// Whether it applies a raw `△`, which does one thing or another by the rules.
    pub(crate) fn spells_a_tree(&self) -> bool {
        self.0.warnings().iter().any(|it| it.kind() == lang::WarningKind::RawLeafWithoutRules)
    }

    /// Whether it has no lambda at its top and is one tree under both rule sets, as data is, though
    /// the two would apply that tree differently.
    pub(crate) fn is_a_bare_tree(&self) -> bool {
        if self.interface().is_some() || self.parameters() > 0 {
            return false;
        }
        let trees = [Rules::Original, Rules::Triage].map(|rules| self.compile(rules));
        let [Ok(tree), Ok(twin)] = trees else { return false };
        let is_rule_4_or_5 = |&id: &NodeId| matches!(tree.store.node(id), Node::Fork(left, _) if left != NodeId::LEAF);
        tree == twin && Subterms::new(&tree.store, &[tree.root]).ids().iter().any(is_rule_4_or_5)
    }

    /// What in it looks like miswritten data.
    pub(crate) fn doubts(&self) -> Vec<String> {
        let warnings = self.0.warnings().into_iter();
        let of_data = warnings.filter(|it| it.kind() != lang::WarningKind::RawLeafWithoutRules);
        of_data.map(|warning| warning.to_string()).collect()
    }

    /// How many lambdas the program starts with, through the names that stand for it.
    pub(crate) fn parameters(&self) -> usize {
        let Some(file) = self.0.files().last() else { return 0 };
        let (mut count, mut wanted) = (0, None);
        for statement in file.statements().iter().rev() {
            let mut id = match (statement, wanted) {
                (Statement::Expression(id), None) => *id,
                (Statement::Definition { name, body, .. }, Some(text)) if name.text == text => {
                    *body
                }
                _ => continue,
            };
            while let Expr::Lambda { binders, body, .. } = file.expr(id) {
                (count, id) = (count + binders.len(), *body);
            }
            match file.expr(id) {
                Expr::Name(name) if count == 0 => wanted = Some(name.as_str()),
                _ => break,
            }
        }
        count
    }

    /// The program: the last bare expression.
    pub fn compile(&self, rules: Rules) -> Result<Tree, Error> {
        Tree::try_build(|store| Ok(self.0.compile(store, rules.inner())?.tree()))
            .map_err(Error::of::<lang::Error>)
    }

    /// Every bare expression, in order.
    pub fn compile_all(&self, rules: Rules) -> Result<Vec<Tree>, Error> {
        let mut store = Store::new();
        let programs = self.0.compile_all(&mut store, rules.inner()).map_err(Error::of)?;
        Ok(programs.iter().map(|program| Tree::extract(&store, program.tree())).collect())
    }
}

impl fmt::Debug for Source {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Source").finish_non_exhaustive()
    }
}

impl Tree {
    /// Makes a function `f` on naturals into a tree whose code `n` has `n @ x = f(x)`, with `x`
    /// and `f(x)` taken as codes too.
    pub fn on_codes(&self, rules: Rules, limits: Limits) -> Result<Self, Error> {
        let term = Self::build(|store| {
            let function = self.copy_into(store);
            treeproof_calculi::on_codes(store, rules.inner(), function)
        });
        term.normal_form(rules, limits)
    }
}
