//! `treeproof trace`

use std::collections::BTreeSet;

use serde_json::{Value, json};
use treeproof_circuit::Subject;
use treeproof_vm::{Call, Graph, Mark, Node, NodeId, VertexId};

use crate::cli::arguments::{Settings, choice};
use crate::cli::job::JobOptions;
use crate::cli::quantity::{self, count, counted};
use crate::cli::show::{FormOption, brief};
use crate::cli::{console, progress};
use crate::error::{Error, Result};
use crate::run::Derivation;
use crate::{Format, Rules, Tree};

/// The steps shown by default, as text and as JSON, and the most that can be asked for.
const TEXT_STEPS: u64 = 100;
const JSON_STEPS: u64 = 10_000;
const MAX_STEPS: u64 = 250_000;
const MAX_DRAWN_STEPS: usize = 500;
/// A tree longer than this goes by its name in the node table.
const TERM_WIDTH: usize = 15;

#[derive(clap::Args)]
pub struct Options {
    #[command(flatten)]
    job: JobOptions,
    /// Show this many steps [default: 100, and 10000 with --json]
    #[arg(long, value_name = "N", value_parser = quantity::parse_count)]
    limit: Option<u64>,
    /// Start after this many steps
    #[arg(long, value_name = "N", default_value_t = 0, value_parser = quantity::parse_count)]
    skip: u64,
    /// Draw the derivation
    #[arg(long = "as", value_name = "FORMAT", conflicts_with_all = ["limit", "skip"])]
    #[arg(value_parser = choice([("dot", Format::Dot), ("svg", Format::Svg)]))]
    picture: Option<Format>,
}

pub fn execute(options: &Options, settings: &Settings) -> Result<()> {
    if settings.json && options.picture.is_some() {
        return Err(Error::input("a trace is a picture or JSON: give --as or --json, not both"));
    }
    let job = options.job.load(settings)?;
    if job.hides_something() {
        return Err(Error::input("trace shows every value, so it takes no secret and no opening"));
    }
    let derivation = progress::evaluating(|on_steps| job.run.derive(on_steps))?;
    let rules = job.run.rules;
    if let Some(format) = options.picture {
        let graph = graph(&derivation, rules)?;
        let picture = if format == Format::Dot { graph.dot() } else { graph.svg() };
        return console::print(picture.map_err(Error::of)?);
    }
    let total = derivation.trace.calls.len() as u64;
    let first = options.skip.min(total);
    let limit = options.limit.unwrap_or(if settings.json { JSON_STEPS } else { TEXT_STEPS });
    let shown = limit.min(total - first);
    if shown > MAX_STEPS {
        let cause =
            format!("trace shows at most {} steps at once; --skip moves on", count(MAX_STEPS));
        return Err(Error::limit(cause));
    }
    let page = Page::new(&derivation, first as usize, shown as usize, limit.max(TEXT_STEPS));
    if settings.json {
        return console::print(page.json(rules)?);
    }
    console::print(page.text(rules))?;
    if shown < total {
        console::report(format!(
            "note: showing {} of {}, and the nodes nearest to them; --skip and --limit show others",
            count(shown),
            counted(total, "step"),
        ));
    } else if !page.has_every_node {
        console::report(
            "note: showing the nodes nearest to the steps; a higher --limit shows more",
        );
    }
    Ok(())
}

/// A stretch of steps, and the nodes that they speak of.
struct Page<'a> {
    derivation: &'a Derivation,
    first: usize,
    calls: &'a [Call],
    nodes: BTreeSet<NodeId>,
    has_every_node: bool,
}

impl<'a> Page<'a> {
    /// Takes the nodes that the steps name, and then up to `more_nodes` of their nearest parts.
    fn new(derivation: &'a Derivation, first: usize, steps: usize, more_nodes: u64) -> Self {
        let calls = &derivation.trace.calls[first..first + steps];
        let named = calls.iter().flat_map(|call| [call.head, call.argument, call.result]);
        let mut nodes: BTreeSet<_> = named.chain([derivation.outcome.result]).collect();
        let room = nodes.len().saturating_add(more_nodes.min(MAX_STEPS) as usize);
        let mut waiting: std::collections::VecDeque<_> = nodes.iter().copied().collect();
        while nodes.len() < room
            && let Some(id) = waiting.pop_front()
        {
            waiting.extend(derivation.store.node(id).parts().filter(|&part| nodes.insert(part)));
        }
        Self { derivation, first, calls, nodes, has_every_node: waiting.is_empty() }
    }

    /// Each step with its number, from 1.
    fn steps(&self) -> impl Iterator<Item = (usize, &Call)> {
        (self.first + 1..).zip(self.calls)
    }

    fn result(&self) -> Tree {
        Tree::extract(&self.derivation.store, self.derivation.outcome.result)
    }

    fn text(&self, rules: Rules) -> String {
        let name = |id| name(self.derivation, id);
        let mut steps = vec![["step", "by", "call", "result", "from steps"].map(String::from)];
        steps.extend(self.steps().map(|(number, call)| {
            let from: Vec<_> = premises(call).map(|premise| premise.to_string()).collect();
            let result = format!("= {}", name(call.result));
            [
                number.to_string(),
                rule(call),
                application(self.derivation, call),
                result,
                from.join(", "),
            ]
        }));
        let mut nodes = vec![["node", "is", "term"].map(String::from)];
        nodes.extend(self.nodes.iter().map(|&id| {
            let node = self.derivation.store.node(id);
            let parts: String = node.parts().map(|part| format!(" n{}", part.index())).collect();
            let term = self.derivation.store.short_term(id, 4 * TERM_WIDTH).unwrap_or_default();
            [format!("n{}", id.index()), format!("{}{parts}", kind(node)), term]
        }));
        format!(
            "{rules} rules, {}; a call that is made again is not listed again\n\n{}\n\n{}\n\nresult n{}, {}",
            counted(self.derivation.outcome.rows, "step"),
            console::table(&steps, [true, false, false, false, false]),
            console::table(&nodes, [true, false, false]),
            self.derivation.outcome.result.index(),
            brief(&self.result()),
        )
    }

    fn json(&self, rules: Rules) -> Result<Value> {
        let steps = self.steps().map(|(number, call)| {
            json!({
                "step": number,
                "rule": rule(call),
                "head": call.head.index(),
                "argument": call.argument.index(),
                "result": call.result.index(),
                "premises": premises(call).collect::<Vec<_>>(),
            })
        });
        let nodes = self.nodes.iter().map(|&id| {
            let node = self.derivation.store.node(id);
            let children: Vec<_> = node.parts().map(|part| part.index()).collect();
            json!({ "id": id.index(), "kind": kind(node), "children": children })
        });
        let outcome = self.derivation.outcome;
        Ok(json!({
            "rules": rules.to_string(),
            "rows": outcome.rows,
            "nodes": outcome.nodes,
            "whole": self.calls.len() as u64 == outcome.rows && self.has_every_node,
            "result": FormOption::default().render(&self.result(), true)?.json(),
            "result_node": outcome.result.index(),
            "steps": steps.collect::<Vec<_>>(),
            "node_table": nodes.collect::<Vec<_>>(),
        }))
    }
}

/// Each call above the calls that it rests on, under the claim.
fn graph(derivation: &Derivation, rules: Rules) -> Result<Graph> {
    let trace = &derivation.trace;
    if trace.calls.len() > MAX_DRAWN_STEPS {
        let steps = count(trace.calls.len() as u64);
        return Err(Error::limit(format!(
            "the run has {steps} steps, and a picture holds {MAX_DRAWN_STEPS}"
        )));
    }
    let mut graph = Graph::default();
    let mut boxes: Vec<VertexId> = Vec::new();
    for (number, call) in (1..).zip(&trace.calls) {
        let lines = vec![
            format!("{number}. {}", rule(call)),
            application(derivation, call),
            format!("= {}", name(derivation, call.result)),
        ];
        let below = call.premises().iter().map(|premise| boxes[premise.index()]).collect();
        boxes.push(graph.add(Mark::Box(lines), below));
    }
    let reductions = trace.reductions.iter().filter_map(|reduction| reduction.call);
    let top = reductions.chain(trace.applications.iter().copied()).map(|call| boxes[call.index()]);
    let claim = vec![
        format!("{rules} rules"),
        format!("result {}", name(derivation, derivation.outcome.result)),
    ];
    graph.add(Mark::Box(claim), top.collect());
    Ok(graph)
}

fn kind(node: Node) -> &'static str {
    match node {
        Node::Leaf => "leaf",
        Node::Stem(_) => "stem",
        Node::Fork(..) => "fork",
        Node::Apply(..) => "apply",
        Node::Bottom => "bottom",
    }
}

fn premises(call: &Call) -> impl Iterator<Item = usize> {
    call.premises().iter().map(|premise| premise.index() + 1)
}

fn rule(call: &Call) -> String {
    Subject::Rule(call.rule).to_string()
}

/// A short tree itself, and a long one's name in the node table.
fn name(derivation: &Derivation, id: NodeId) -> String {
    derivation.store.short_term(id, TERM_WIDTH).unwrap_or_else(|| format!("n{}", id.index()))
}

fn application(derivation: &Derivation, call: &Call) -> String {
    let [head, argument] = [call.head, call.argument].map(|id| {
        let name = name(derivation, id);
        if name.contains(' ') { format!("({name})") } else { name }
    });
    format!("{head} @ {argument}")
}
