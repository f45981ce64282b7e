//! The tests in a source.

mod expectation;

use std::sync::Arc;

use treeproof_lang::Entry;

use crate::error::{Error, Result};

use crate::{Limits, Rules, Run, Source, Tree, Watcher};
use expectation::Expectations;

/// A `test` of a typed source, or a bare expression above `# = result` in an untyped one.
#[derive(Clone, Debug)]
pub struct Test {
    source: Source,
    place: usize,
    name: String,
    line: usize,
    must_fail: bool,
    /// If it is one of LambAda's.
    expectations: Option<Arc<Expectations>>,
}

impl Source {
    /// Its own tests, and none of the files that it uses.
    #[doc(hidden)]
    pub fn tests(&self) -> Vec<Test> {
        let tests = self.0.tests().iter().enumerate().map(|(place, test)| Test {
            source: self.clone(),
            place,
            name: test.name.clone(),
            line: test.line,
            must_fail: test.must_fail,
            expectations: None,
        });
        let shared = Arc::new(Expectations::new(self));
        let expected = self.0.expectations().iter().enumerate().map(|(place, test)| Test {
            source: self.clone(),
            place,
            name: test.name.clone(),
            line: test.line,
            must_fail: false,
            expectations: Some(shared.clone()),
        });
        tests.chain(expected).collect()
    }
}

impl Test {
    /// Its name.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The line on which it starts, from 1.
    pub fn line(&self) -> usize {
        self.line
    }

    /// Whether it is one of LambAda's: a bare expression above its result.
    #[doc(hidden)]
    pub fn is_expectation(&self) -> bool {
        self.expectations.is_some()
    }

    /// Runs it, and hands each `note` to `show`. A test that does not pass is [`Error::Failed`].
    pub fn run(
        &self,
        rules: Rules,
        limits: Limits,
        show: &(dyn Fn(&str) + Sync),
        watcher: Watcher<'_>,
    ) -> Result<()> {
        if let Some(expectations) = &self.expectations {
            return expectations.run(self.place, rules, limits, watcher);
        }
        let run = Run::new(Tree::leaf()).argument(Tree::leaf()).rules(rules).limits(limits);
        let result = run.traced(&self.source, Entry::Test(self.place), show, watcher);
        match (result.map(|tree| tree.to_bool() == Some(true)), self.must_fail) {
            (Ok(true), false) | (Ok(false) | Err(Error::Failed(_)), true) => Ok(()),
            (Ok(true), true) => Err(Error::failed("it should fail, and gave true")),
            (Ok(false), false) => Err(Error::failed("it gave false")),
            (Err(error), _) => Err(error),
        }
    }
}
