//! Evaluating and proving.

use pyo3::prelude::*;
use treeproof::{self as library, Inputs, Role, Rules, Run, Strategy, Watcher};

use crate::cluster::Coordinator;
use crate::fault::{Fault, Result};
use crate::given::{Given, Settings};
use crate::values::{Opening, Tree, Value};
use crate::work::Attendant;

/// A program and its inputs, which have names if it declares them.
#[derive(FromPyObject)]
pub struct Call {
    #[pyo3(from_py_with = program)]
    pub program: library::Value,
    pub inputs: Vec<(String, Given)>,
    pub settings: Settings,
}

fn program(object: &Bound<'_, PyAny>) -> PyResult<library::Value> {
    Ok(object.cast::<Value>()?.get().0.clone())
}

#[derive(FromPyObject)]
pub struct Manner {
    order: String,
    plain: bool,
    pad: Option<u64>,
    segment_rows: Option<u64>,
    context: Option<Vec<u8>>,
    commit_result: bool,
}

impl Call {
    /// The run, and what its user should know of how the inputs were read.
    fn into_run(self, manner: &Manner, watcher: Watcher<'_>) -> Result<(Run, Vec<String>)> {
        let strategy = match &*manner.order {
            "auto" => Strategy::Auto,
            "eager" => Strategy::Eager,
            "lazy" => Strategy::Lazy,
            _ => return Err(Fault::input("the order is auto, eager or lazy")),
        };
        let (mut loader, rules) = (self.settings.loader()?, self.settings.rules()?);
        let (run, notes) = if let Some(source) = declared(&self.program) {
            let mut inputs = Inputs::new(source, rules, &mut loader)?;
            self.inputs.into_iter().try_for_each(|(name, it)| it.enter(&name, &mut inputs))?;
            (inputs.into_run(watcher)?, Vec::new())
        } else {
            let mut values = vec![self.program];
            for (place, (_, given)) in (1..).zip(self.inputs) {
                values.push(given.untyped(Role::Argument(place), &mut loader)?);
            }
            let stated = Rules::stated(rules, &values)?;
            (
                Run::of(&values, stated)?,
                values[1..].iter().flat_map(|it| it.notes(stated)).collect(),
            )
        };
        let run = run.strategy(strategy).plain(manner.plain).limits(loader.limits());
        let run = manner.pad.into_iter().fold(run, Run::pad);
        let run = manner.segment_rows.into_iter().fold(run, Run::segment_rows);
        Ok((manner.context.iter().fold(run, Run::context), notes))
    }
}

/// The program's source, if that declares its inputs.
pub fn declared(program: &library::Value) -> Option<&library::Source> {
    program.source().filter(|source| source.interface().is_some())
}

#[pyfunction]
pub fn evaluate(
    call: Call,
    manner: Manner,
    attendant: Attendant<'_>,
) -> PyResult<(Tree, Vec<String>)> {
    attendant.attend(move |line| {
        let watcher = &|progress| line.watch(progress);
        let (run, notes) = call.into_run(&manner, watcher)?;
        Ok((Tree(run.evaluate_with(watcher)?.result().clone()), notes))
    })
}

#[pyfunction]
pub fn plan(
    call: Call,
    mut manner: Manner,
    is_for_cluster: bool,
    attendant: Attendant<'_>,
) -> PyResult<(Plan, Option<Opening>, Vec<String>)> {
    if is_for_cluster {
        manner.segment_rows.get_or_insert(library::Plan::CLUSTER_SEGMENT_ROWS);
    }
    attendant.attend(move |line| {
        let watcher = &|progress| line.watch(progress);
        let (run, mut notes) = call.into_run(&manner, watcher)?;
        let (plan, opening) = if manner.commit_result {
            run.plan_committing_result(watcher).map(|(plan, it)| (plan, Some(Opening(it))))?
        } else {
            (run.plan(watcher)?, None)
        };
        notes.extend(plan.notes());
        Ok((Plan::from(plan), opening, notes))
    })
}

/// A run that is laid out. It makes one proof.
#[pyclass(frozen, module = "treeproof._native")]
pub struct Plan(std::sync::Mutex<Option<library::Plan>>);

impl From<library::Plan> for Plan {
    fn from(plan: library::Plan) -> Self {
        Self(Some(plan).into())
    }
}

#[pymethods]
impl Plan {
    fn result(&self) -> Result<Tree> {
        self.with(|plan| Some(Tree(plan.as_ref()?.evaluation().result().clone())))
    }

    /// The rows, the least padding, the size class, the segments, and the bytes of proof and memory.
    fn cost(&self) -> Result<[u64; 6]> {
        self.with(|plan| {
            let (rows, it) = plan.as_ref().map(|plan| (plan.evaluation().rows(), plan.cost()))?;
            Some([rows, it.least_pad, it.size_class, it.segments, it.proof_bytes, it.memory_bytes])
        })
    }

    fn prove(&self, attendant: Attendant<'_>) -> PyResult<Vec<u8>> {
        let plan = self.with(Option::take)?;
        attendant.attend(move |line| Ok(plan.prove(&|it| line.watch(it))?.into_bytes()))
    }

    fn distribute(&self, attendant: Attendant<'_>) -> PyResult<Coordinator> {
        let plan = self.with(Option::take)?;
        attendant.attend(move |_| Ok(Coordinator(plan.distribute()?.into())))
    }
}

impl Plan {
    fn with<T>(&self, act: impl FnOnce(&mut Option<library::Plan>) -> Option<T>) -> Result<T> {
        let outcome = self.0.lock().ok().and_then(|mut plan| act(&mut plan));
        outcome.ok_or_else(|| Fault::input("the plan has been proved"))
    }
}
