//! Running LambAda's tests, each a bare expression with its result in a comment below it.

use std::sync::OnceLock;

use sha2::{Digest, Sha256};
use treeproof_lang as lang;
use treeproof_vm::{Node, NodeId, Store};

use crate::error::{Error, Result};
use crate::{Format, Limits, Rules, Run, Source, Tree, Watcher};

/// How much of a text a failure shows.
const WIDTH: usize = 500;

/// A test's expression, and the function that makes a text of its value.
type Compiled = (NodeId, Option<NodeId>);

/// All of a source's tests, and the store of their trees.
type Suite = (Store, Vec<Compiled>);

/// The tests of one source. They share its libraries, and so are compiled together, once.
#[derive(Debug)]
pub(super) struct Expectations {
    source: Source,
    /// By rule set.
    compiled: [OnceLock<std::result::Result<Suite, lang::Error>>; 2],
}

impl Expectations {
    pub(super) fn new(source: &Source) -> Self {
        Self { source: source.clone(), compiled: Default::default() }
    }

    pub(super) fn run(
        &self,
        place: usize,
        rules: Rules,
        limits: Limits,
        watcher: Watcher<'_>,
    ) -> Result<()> {
        let compiled = self.compiled[rules as usize].get_or_init(|| self.compile(rules));
        let (store, tests) = compiled.as_ref().map_err(|error| Error::of(error.clone()))?;
        let (value, renderer) = tests[place];
        let evaluate = |run: Run| {
            Ok::<_, Error>(run.rules(rules).limits(limits).evaluate_with(watcher)?.result)
        };
        let mut value = evaluate(Run::new(Tree::extract(store, value)))?;
        let expected = &self.source.0.expectations()[place].expected;
        let mut readings = Vec::new();
        match (file(&value).zip(expected.rsplit_once(" sha256:")), renderer) {
            (Some(((name, hash), (start, _))), _) => {
                let is_named = start
                    .strip_prefix(&name)
                    .is_some_and(|rest| rest.is_empty() || rest.starts_with(' '));
                readings.push(format!("{} sha256:{hash}", if is_named { start } else { &name }));
            }
            (None, Some(renderer)) => {
                value = evaluate(Run::new(Tree::extract(store, renderer)).argument(value))?;
                readings.push(
                    value
                        .to_text(Format::String)
                        .unwrap_or_else(|_| format!("no text, but {value}")),
                );
            }
            (None, None) => {
                let readable = value.readable(expected.len().max(WIDTH));
                readings.extend([value.to_string(), readable.to_string(), readable.text]);
                let formats = [Format::String, Format::Bool, Format::List];
                readings
                    .extend(formats.into_iter().filter_map(|format| value.to_text(format).ok()));
            }
        }
        if readings.iter().any(|text| text.trim_end_matches('\n') == expected) {
            return Ok(());
        }
        let [expected, found] = [expected, &readings[0]].map(|text| {
            let cut = if text.chars().count() > WIDTH { "…" } else { "" };
            format!("{text:.WIDTH$}{cut}").replace('\n', "\n          ")
        });
        Err(Error::failed(format!("expected  {expected}\nfound     {found}")))
    }

    fn compile(&self, rules: Rules) -> std::result::Result<Suite, lang::Error> {
        let mut store = Store::new();
        let programs = self.source.0.compile_expectations(&mut store, rules.inner())?;
        let mut trees = programs.iter().map(lang::Program::tree);
        let tests = self.source.0.expectations().iter().map(|test| {
            Some((trees.next()?, if test.is_rendered { Some(trees.next()?) } else { None }))
        });
        let tests = tests.collect::<Option<_>>().ok_or_else(|| {
            let file = self.source.0.files().last().expect("a source has a file");
            file.error(Default::default(), "the compiler gave no value for some of the tests")
        })?;
        Ok((store, tests))
    }
}

/// The name and the hash of `△ (△ name type) bytes`.
fn file(tree: &Tree) -> Option<(String, String)> {
    let store = &tree.store;
    let Node::Fork(head, bytes) = store.node(tree.root) else { return None };
    let Node::Fork(name, _) = store.node(head) else { return None };
    let bytes: Option<Vec<u8>> =
        store.as_string(bytes)?.chars().map(|byte| byte.try_into().ok()).collect();
    let hash = Sha256::digest(bytes?).iter().map(|byte| format!("{byte:02x}")).collect();
    Some((store.as_string(name)?, hash))
}
