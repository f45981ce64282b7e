//! The tests in a source.

use treeproof_lang::Entry;

use crate::error::{Error, Result};
use crate::{Limits, Rules, Run, Source, Tree, Watcher};

/// A `test` of a source.
#[derive(Clone, Debug)]
pub struct Test {
    source: Source,
    place: usize,
    name: String,
    line: usize,
    must_fail: bool,
}

impl Source {
    /// Its own tests, and none of the files that it uses.
    pub fn tests(&self) -> Vec<Test> {
        let tests = self.0.tests().iter().enumerate().map(|(place, test)| Test {
            source: self.clone(),
            place,
            name: test.name.clone(),
            line: test.line,
            must_fail: test.must_fail,
        });
        tests.collect()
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

    /// Runs it, and hands each `note` to `show`. A test that does not pass is [`Error::Failed`].
    pub fn run(
        &self,
        rules: Rules,
        limits: Limits,
        show: &(dyn Fn(&str) + Sync),
        watcher: Watcher<'_>,
    ) -> Result<()> {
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
