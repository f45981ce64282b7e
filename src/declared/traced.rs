//! The second build of a program, which is never proved: it shows notes, and where a run failed.

use treeproof_data::decode;
use treeproof_lang::{self as lang, Build, Entry};
use treeproof_vm::{EvalError, Evaluator, Listener, NodeId, Store, Strategy};

use crate::error::{Error, Result};
use crate::{Interface, Run, Source, Tree, Watcher};

/// How much of a value a note shows.
const NOTE_WIDTH: usize = 2_000;

impl Run {
    /// What the program takes and gives, if it was run as a declared one.
    #[doc(hidden)]
    pub fn interface(&self) -> Option<Interface> {
        self.source.as_ref()?.interface()
    }

    /// Runs the program for its `note`s, if it has any, and hands each to `show`. They may hold
    /// secrets. A run that fails shows the notes up to there, and is no error here.
    #[doc(hidden)]
    pub fn show_notes(&self, show: &(dyn Fn(&str) + Sync), watcher: Watcher<'_>) -> Result<()> {
        let Some(source) = self.declared().filter(|source| source.0.has_notes()) else {
            return Ok(());
        };
        match self.traced(source, Entry::Program, show, watcher) {
            Ok(_) | Err(Error::Failed(_)) => Ok(()),
            Err(error) => Err(error),
        }
    }

    /// If the program is a declared check and this result of it is false, the line that made it so,
    /// as an [`Error::Failed`].
    #[doc(hidden)]
    pub fn require_true(&self, result: &Tree, watcher: Watcher<'_>) -> Result<()> {
        if self.interface().is_some_and(|it| it.is_check()) && result.to_bool() != Some(true) {
            return Err(self.explained(Error::failed("the result is false"), watcher));
        }
        Ok(())
    }

    /// The error with its line and its callers, if it is a failure of a declared program.
    pub(crate) fn explained(&self, error: Error, watcher: Watcher<'_>) -> Error {
        let Some(source) = self.declared().filter(|_| matches!(error, Error::Failed(_))) else {
            return error;
        };
        match self.traced(source, Entry::Program, &|_| (), watcher) {
            Err(better @ (Error::Failed(_) | Error::Cancelled(_))) => better,
            _ => error,
        }
    }

    /// By the five rules alone a failure is a run that never ends, so a run with jets goes first.
    pub(crate) fn foresee_failure(&self, watcher: Watcher<'_>) -> Result<()> {
        if !self.is_plain || self.declared().is_none() {
            return Ok(());
        }
        match self.clone().plain(false).evaluate_with(watcher) {
            Err(error @ (Error::Failed(_) | Error::Cancelled(_))) => Err(error),
            _ => Ok(()),
        }
    }

    fn declared(&self) -> Option<&Source> {
        self.source.as_ref().filter(|source| source.0.interface().is_some())
    }

    /// The value of a part of a source, on this run's arguments. The order is eager, as the
    /// language's is, so that notes come once and in order.
    pub(crate) fn traced(
        &self,
        source: &Source,
        entry: Entry,
        show: &(dyn Fn(&str) + Sync),
        watcher: Watcher<'_>,
    ) -> Result<Tree> {
        let (mut store, inputs) = self.load(watcher)?;
        let program = source.0.compile_entry(entry, Build::Traced, &mut store, self.rules.inner());
        let notes = Notes { program: &program.map_err(Error::of)?, show };
        let arguments: Vec<NodeId> = inputs[1..].iter().map(|input| input.term()).collect();
        let outcome = self.within(self.limits.inner(), watcher, |evaluator| {
            let (strategy, listener) = (Strategy::Eager, Some(&notes as &dyn Listener));
            let evaluator = Evaluator { strategy, jets: true, listener, ..evaluator };
            match evaluator.run(&mut store, notes.program.tree(), &arguments) {
                Err(EvalError::Failed { reason }) => Ok(Err(reason)),
                outcome => outcome.map(Ok),
            }
        });
        match outcome? {
            Ok(outcome) => Ok(Tree::extract(&store, outcome.result)),
            Err(reason) => Err(match notes.program.failure(reason) {
                Some(failure) => Error::failed(failure),
                None => Error::of(EvalError::Failed { reason }),
            }),
        }
    }
}

struct Notes<'a> {
    program: &'a lang::Program,
    show: &'a (dyn Fn(&str) + Sync),
}

impl Listener for Notes<'_> {
    fn note(&self, store: &Store, label: u64, value: NodeId) {
        let Some(note) = self.program.note(label) else { return };
        let data = decode(store, value, &note.ty);
        let mut text =
            data.map_or_else(|_| store.readable(value, NOTE_WIDTH).text, |it| it.to_string());
        if let Some((end, _)) = text.char_indices().nth(NOTE_WIDTH) {
            text.replace_range(end.., "…");
        }
        (self.show)(&format!("line {}: {}: {text}", note.line, note.label));
    }

    fn failure(&self, _: &Store, _: &[NodeId]) {}
}
