//! A run's steps, to look at.

mod steps;

use std::fmt;
use std::ops::Range;

use treeproof_vm::{self as vm, Graph, Mark, VertexId};

use crate::run::Traced;
use crate::{Error, Evaluation, Format, Run, Watcher};
use steps::Numbers;
pub use steps::{Node, Step};

const MAX_DRAWN_STEPS: usize = 500;
/// A tree longer than this goes by its name in the node table.
const TERM_WIDTH: usize = 15;

/// Each distinct call of a run, after the calls that it rests on. It shows every value, the
/// secret ones too.
pub struct Derivation {
    traced: Traced,
    evaluation: Evaluation,
    numbers: Numbers,
}

impl Run {
    /// Finds the normal form, and keeps every step.
    #[doc(hidden)]
    pub fn derive(&self, watcher: Watcher<'_>) -> Result<Derivation, Error> {
        let traced = self.trace(self.limits.inner(), false, watcher)?;
        let evaluation = Evaluation::new(&traced.store, self.rules, traced.outcome);
        Ok(Derivation { numbers: Numbers::new(&traced.trace), traced, evaluation })
    }

    /// The rows that each of the program's definitions accounts for, most first. It takes a run
    /// that [`Run::of`] made from public source text.
    #[doc(hidden)]
    pub fn profile(&self, watcher: Watcher<'_>) -> Result<Vec<(String, u64)>, Error> {
        let unknown = || Error::input("a profile needs a program that is public source text");
        let (program, mut store, trace) = self.trace_source(watcher)?.ok_or_else(unknown)?;
        Ok(program.profile(&mut store, &trace))
    }

    /// The definitions that took the run off the fast path. It names none unless [`Run::of`] made
    /// the run from public source text.
    #[doc(hidden)]
    pub fn slow_paths(&self, watcher: Watcher<'_>) -> Result<SlowPaths, Error> {
        let Some((program, mut store, trace)) = self.trace_source(watcher)? else {
            return Ok(SlowPaths::default());
        };
        let by_rules = program.fallbacks(&mut store, &trace);
        Ok(SlowPaths { by_rules, by_need: program.skipped(&mut store, &trace) })
    }

    fn trace_source(
        &self,
        watcher: Watcher<'_>,
    ) -> Result<Option<(treeproof_lang::Program, vm::Store, vm::Trace)>, Error> {
        let Some(source) = &self.source else { return Ok(None) };
        let Traced { mut store, trace, .. } = self.trace(self.limits.inner(), false, watcher)?;
        // Compiling into the run's own store finds the ids that the trace knows the definitions by.
        let program = source.0.compile(&mut store, self.rules.inner()).map_err(Error::of)?;
        Ok(Some((program, store, trace)))
    }
}

/// Definitions by name, each with a count, the greatest first.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct SlowPaths {
    /// Their operations on what is no natural, which no jet could do.
    pub by_rules: Vec<(String, u64)>,
    /// Their calls that evaluation by need left out, and eager evaluation would have made.
    pub by_need: Vec<(String, u64)>,
}

impl Derivation {
    /// The normal form, and what it took to find.
    pub fn evaluation(&self) -> &Evaluation {
        &self.evaluation
    }

    /// The normal form's place in the node table.
    pub fn result(&self) -> Node {
        Node(
            self.traced
                .trace
                .packed
                .as_ref()
                .map_or(self.traced.outcome.result, |terms| terms.found),
        )
    }

    /// How many steps there are.
    pub fn step_count(&self) -> usize {
        self.numbers.count
    }

    /// The steps in a range that counts from 0, as far as there are any.
    pub fn steps(&self, range: Range<usize>) -> impl Iterator<Item = Step> + Clone {
        let range = range.start..range.end.min(self.step_count());
        range.map(|index| self.numbers.step(&self.traced.trace, index + 1))
    }

    /// A node's kind, such as `fork`, and its children.
    pub fn parts(&self, node: Node) -> (&'static str, Vec<Node>) {
        let node = self.traced.store.node(node.0);
        let kind = match node {
            vm::Node::Leaf => "leaf",
            vm::Node::Stem(_) => "stem",
            vm::Node::Fork(..) => "fork",
            vm::Node::Apply(..) => "apply",
            vm::Node::Bottom => "bottom",
            vm::Node::Packed => "nat",
        };
        (kind, node.parts().map(Node).collect())
    }

    /// A node as a term, with the jets' naturals in decimal, if that takes at most `width`
    /// characters.
    pub fn term(&self, node: Node, width: usize) -> Option<String> {
        self.traced.store.short_term(node.0, width)
    }

    /// A step's call and its result, in which a long tree goes by its number, as `n12`.
    pub fn equation(&self, step: &Step) -> [String; 2] {
        let operand = |node: &Node| {
            let name = self.name(*node);
            if name.contains(' ') { format!("({name})") } else { name }
        };
        let arguments: Vec<_> = step.arguments.iter().map(operand).collect();
        let call = match &step.head {
            None => format!("{} {}", step.rule, arguments.join(" ")),
            Some(head) => format!("{} @ {}", operand(head), arguments.join(", ")),
        };
        [call, format!("= {}", self.name(step.result))]
    }

    fn name(&self, node: Node) -> String {
        self.term(node, TERM_WIDTH).unwrap_or_else(|| format!("n{}", node.number()))
    }

    /// Draws each call above the calls that it rests on, as [`Format::Svg`] or [`Format::Dot`].
    pub fn draw(&self, format: Format) -> Result<String, Error> {
        match format {
            Format::Dot => self.graph()?.dot().map_err(Error::of),
            Format::Svg => self.graph()?.svg().map_err(Error::of),
            _ => Err(Error::input("a derivation is drawn as dot or svg")),
        }
    }

    fn graph(&self) -> Result<Graph, Error> {
        let trace = &self.traced.trace;
        let steps = self.step_count();
        if steps > MAX_DRAWN_STEPS {
            let cause = format!("the run has {steps} steps, and a picture holds {MAX_DRAWN_STEPS}");
            return Err(Error::limit(cause));
        }
        let mut graph = Graph::default();
        let mut boxes: Vec<VertexId> = Vec::new();
        for step in self.steps(0..steps) {
            let [call, result] = self.equation(&step);
            let lines = vec![format!("{}. {}", step.number, step.rule), call, result];
            let below = step.premises.iter().map(|premise| boxes[premise - 1]).collect();
            boxes.push(graph.add(Mark::Box(lines), below));
        }
        let reductions = trace.reductions.iter().filter_map(|reduction| reduction.call);
        let top = reductions.chain(trace.applications.iter().copied());
        let claim = vec![
            format!("{} rules", self.evaluation.rules()),
            format!("result {}", self.name(self.result())),
        ];
        graph
            .add(Mark::Box(claim), top.map(|call| boxes[self.numbers.of_call(call) - 1]).collect());
        Ok(graph)
    }
}

impl fmt::Debug for Derivation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Derivation").finish_non_exhaustive()
    }
}
