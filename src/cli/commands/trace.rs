//! `treeproof trace`

use std::collections::VecDeque;
use std::ops::Range;

use serde_json::{Value, json};
use treeproof::{Derivation, Format, Node};

use crate::cli::failure::{Failure, Result};
use crate::cli::job::JobOptions;
use crate::cli::quantity::{self, count, counted};
use crate::cli::settings::{Settings, choice};
use crate::cli::show::{FormOption, brief, merged};
use crate::cli::{console, json, progress};

/// The steps shown by default, as text and as JSON, and the most that can be asked for.
const TEXT_STEPS: u64 = 100;
const JSON_STEPS: u64 = 10_000;
const MAX_STEPS: u64 = 250_000;
/// The node table leaves out a term that is longer.
const TERM_WIDTH: usize = 60;
/// The same for a natural in JSON.
const NUMBER_WIDTH: usize = 2_000;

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
        return Err(Failure::usage("a trace is a picture or JSON: give --as or --json, not both"));
    }
    let job = options.job.load(settings)?;
    if job.run.hides_something() {
        return Err(Failure::usage(
            "trace shows every value, so it takes no secret and no opening",
        ));
    }
    let derivation = progress::watch(|watcher| job.run.derive(watcher))?;
    if let Some(format) = options.picture {
        return console::print(derivation.draw(format)?);
    }
    let evaluation = derivation.evaluation();
    let total = derivation.step_count() as u64;
    let first = options.skip.min(total);
    let limit = options.limit.unwrap_or(if settings.json { JSON_STEPS } else { TEXT_STEPS });
    let shown = limit.min(total - first);
    if shown > MAX_STEPS {
        let cause =
            format!("trace shows at most {} steps at once; --skip moves on", count(MAX_STEPS));
        return Err(Failure::limit(cause));
    }
    let steps = first as usize..(first + shown) as usize;
    let page = Page::new(&derivation, steps, limit.clamp(TEXT_STEPS, MAX_STEPS) as usize);
    if settings.json {
        let fields = json!({
            "whole": shown == total && page.has_every_node,
            "result": FormOption::default().render(evaluation.result(), true)?.json(),
            "result_node": derivation.result().number(),
        });
        return page.print_json(&merged([job.json(evaluation), fields]));
    }
    page.print()?;
    if shown < total {
        console::notes([format!(
            "showing {} of {}, and the nodes nearest to them; --skip and --limit show others",
            count(shown),
            counted(total, "step"),
        )]);
    } else if !page.has_every_node {
        console::notes(["showing the nodes nearest to the steps; a higher --limit shows more"]);
    }
    Ok(())
}

/// A stretch of steps, and the nodes that they speak of. Its text can be far larger than the run,
/// so it is printed as it is made.
struct Page<'a> {
    derivation: &'a Derivation,
    steps: Range<usize>,
    nodes: Vec<Node>,
    has_every_node: bool,
}

impl<'a> Page<'a> {
    /// Takes the nodes that the steps name, and then up to `more_nodes` of their nearest parts.
    fn new(derivation: &'a Derivation, steps: Range<usize>, more_nodes: usize) -> Self {
        let mut seen = Vec::new();
        let mut is_new = |node: &Node| {
            seen.resize(seen.len().max(node.number() + 1), false);
            !std::mem::replace(&mut seen[node.number()], true)
        };
        let named = derivation
            .steps(steps.clone())
            .flat_map(|step| step.arguments.into_iter().chain(step.head).chain([step.result]));
        let mut nodes: Vec<_> = named.chain([derivation.result()]).filter(&mut is_new).collect();
        nodes.sort_unstable();
        let (room, mut waiting) = (nodes.len() + more_nodes, VecDeque::from(nodes.clone()));
        while nodes.len() < room
            && let Some(node) = waiting.pop_front()
        {
            for part in derivation.parts(node).1.into_iter().filter(&mut is_new) {
                nodes.push(part);
                waiting.push_back(part);
            }
        }
        nodes.sort_unstable();
        Self { derivation, steps, nodes, has_every_node: waiting.is_empty() }
    }

    fn print(&self) -> Result<()> {
        let (derivation, evaluation) = (self.derivation, self.derivation.evaluation());
        let name = |node: &Node| format!("n{}", node.number());
        let steps = derivation.steps(self.steps.clone()).map(|step| {
            let from: Vec<_> = step.premises.iter().map(usize::to_string).collect();
            let [call, result] = derivation.equation(&step);
            [step.number.to_string(), step.rule, call, result, from.join(", ")]
        });
        let nodes = self.nodes.iter().map(|node| {
            let (kind, parts) = derivation.parts(*node);
            let parts: String = parts.iter().map(|part| format!(" {}", name(part))).collect();
            let term = derivation.term(*node, TERM_WIDTH).unwrap_or_default();
            [name(node), format!("{kind}{parts}"), term]
        });
        let step_titles = ["step", "by", "call", "result", "from steps"].map(String::from);
        let node_titles = ["node", "is", "term"].map(String::from);
        console::print(format_args!(
            "{} rules, {}; a call that is made again is not listed again\n\n{}\n\n{}\n\nresult {}, {}",
            evaluation.rules(),
            counted(derivation.step_count() as u64, "step"),
            console::table(
                [step_titles].into_iter().chain(steps),
                [true, false, false, false, false]
            ),
            console::table([node_titles].into_iter().chain(nodes), [true, false, false]),
            name(&derivation.result()),
            brief(evaluation.result()),
        ))
    }

    /// Prints an object with these fields, the steps and the nodes.
    fn print_json(&self, fields: &Value) -> Result<()> {
        let steps = self.derivation.steps(self.steps.clone()).map(|step| {
            json!({
                "step": step.number,
                "rule": step.rule,
                "head": step.head.map(Node::number),
                "argument": step.arguments.first().map(|node| node.number()),
                "arguments": Value::from_iter(step.arguments.iter().map(|node| node.number())),
                "result": step.result.number(),
                "premises": step.premises,
            })
        });
        let nodes = self.nodes.iter().map(|&node| {
            let (kind, parts) = self.derivation.parts(node);
            let children: Vec<_> = parts.into_iter().map(Node::number).collect();
            let mut entry = json!({ "id": node.number(), "kind": kind, "children": children });
            if kind == "nat" {
                entry["value"] = self.derivation.term(node, NUMBER_WIDTH).into();
            }
            entry
        });
        let (steps, nodes) = (json::items(|| steps.clone()), json::items(|| nodes.clone()));
        console::print_json(json::with_lists(fields, &[("steps", &steps), ("node_table", &nodes)]))
    }
}
