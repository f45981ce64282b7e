//! Compiling through LambAda's own compiler: a tree that takes a statement's text to a module's.

use std::path::Path;

use treeproof_vm::{Evaluator, Limits, NodeId, Rules, Store};

use super::parse_module;
use crate::Error;
use crate::syntax::{File, Span};

/// A compiler that is a tree, under the triage rules.
#[derive(Clone, Debug)]
pub struct Compiler {
    /// The store of the tree.
    pub store: Store,
    /// The function from text to text.
    pub tree: NodeId,
    /// The module that defines the labels, such as `:k`, which its output uses.
    pub labels: String,
    /// The limits on each statement.
    pub limits: Limits,
}

impl Compiler {
    /// The module that a source compiles to, with its bare expressions or without.
    pub(crate) fn compile(&self, source: &File, keeps_expressions: bool) -> Result<File, Error> {
        let mut module = format!("{}\n", self.labels);
        for (span, text) in statements(source.text()) {
            let is_use =
                text.strip_prefix("use").is_some_and(|rest| rest.trim_start().starts_with('"'));
            if !is_use && (keeps_expressions || text.contains('=')) {
                module += &self.run(&text).map_err(|error| error.at(source, span))?;
                module.push('\n');
            }
        }
        let name = source.path().unwrap_or(Path::new("the source")).display();
        let mut file =
            parse_module(File::new(&module, Some(format!("{name}, as compiled").as_ref())))?;
        file.declarations =
            source.declarations.iter().map(|&(rules, _)| (rules, Span::default())).collect();
        Ok(file)
    }

    fn run(&self, statement: &str) -> Result<String, Error> {
        let mut store = self.store.clone();
        let text = store.string(statement);
        let evaluator =
            Evaluator { limits: self.limits, jets: true, ..Evaluator::new(Rules::Triage) };
        let outcome = evaluator.run(&mut store, self.tree, &[text]);
        let outcome =
            outcome.map_err(|error| Error::limit(format!("the compiler gave {error}")))?;
        let module = store.as_string(outcome.result).ok_or_else(|| {
            Error::new(
                "the compiler gave no text: it must give a dag's, as compile_to_dag.dag does",
            )
        })?;
        if module.trim().is_empty() || module.lines().any(|line| line.starts_with(":fail.")) {
            return Err(Error::new("the compiler refuses this statement"));
        }
        Ok(module)
    }
}

/// A statement is a line at the margin and the indented lines after it, without the comments at
/// the margin. Each comes with the place of its first line.
fn statements(text: &str) -> Vec<(Span, String)> {
    let mut statements: Vec<(Span, String)> = Vec::new();
    for line in text.lines().filter(|line| !line.trim().is_empty() && !line.starts_with('#')) {
        let start = line.as_ptr().addr() - text.as_ptr().addr();
        match statements.last_mut() {
            Some((_, statement)) if line.starts_with([' ', '\t']) => statement.extend(["\n", line]),
            _ if line.trim_start().starts_with('#') => {}
            _ => statements.push((Span { start, end: start + line.len() }, line.to_owned())),
        }
    }
    statements
}
