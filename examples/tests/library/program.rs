//! A declared program that is compiled once, and run on inputs that are written as JSON.

use std::ops::ControlFlow::Continue;

use serde_json::Value;
use treeproof::{
    Data, Error, Evaluation, Input, Inputs, Interface, Limits, Loader, Rules, Run, Source,
    Strategy, Tree,
};
use treeproof_data::{Reading, read_document};

pub struct Program {
    source: Source,
    interface: Interface,
    tree: Tree,
}

fn data(inputs: &Value) -> Vec<Data> {
    match read_document("json", inputs.to_string().as_bytes(), Reading::default()).unwrap() {
        Data::List(items) => items,
        _ => panic!("the inputs are a list"),
    }
}

impl Program {
    pub fn new(text: &str) -> Self {
        let source = Source::parse(text).unwrap_or_else(|error| panic!("{error}"));
        let tree = source.compile(Rules::Original).unwrap_or_else(|error| panic!("{error}"));
        Self { interface: source.interface().unwrap(), source, tree }
    }

    pub fn trees(&self, inputs: &Value) -> Vec<Tree> {
        let typed = self.interface.inputs.iter().zip(data(inputs));
        typed.map(|(input, data)| input.ty.encode(&data).unwrap()).collect()
    }

    /// The run on any trees, with none of the checks that an honest prover's reader makes.
    pub fn on(&self, trees: Vec<Tree>) -> Run {
        trees.into_iter().map(Input::Secret).fold(Run::new(self.tree.clone()), Run::argument)
    }

    fn decode(&self, evaluation: &Evaluation) -> Value {
        (&self.interface.result.decode(evaluation.result()).unwrap()).into()
    }

    /// The result, unless the run fails.
    pub fn run(&self, inputs: Value) -> Option<Value> {
        match self.on(self.trees(&inputs)).evaluate() {
            Ok(evaluation) => Some(self.decode(&evaluation)),
            Err(Error::Failed(_)) => None,
            Err(error) => panic!("{error}"),
        }
    }

    #[track_caller]
    pub fn value(&self, inputs: Value) -> Value {
        let Some(value) = self.run(inputs.clone()) else { panic!("{}", self.failure(&inputs)) };
        value
    }

    pub fn rows(&self, inputs: Value) -> u64 {
        self.on(self.trees(&inputs)).evaluate().unwrap().rows()
    }

    fn failure(&self, values: &Value) -> String {
        let mut loader = Loader::new(Limits::new());
        let mut inputs = Inputs::new(&self.source, None, &mut loader).unwrap();
        for (input, data) in self.interface.inputs.iter().zip(data(values)) {
            inputs.set(&input.name, &data).unwrap();
        }
        inputs.into_run(&|_| Continue(())).unwrap().evaluate().unwrap_err().to_string()
    }

    /// The run fails for this reason. It fails by need too, which skips all that a prover may.
    #[track_caller]
    pub fn fails(&self, inputs: Value, reason: &str) {
        let by_need = self.on(self.trees(&inputs)).strategy(Strategy::Lazy).evaluate();
        assert!(matches!(by_need, Err(Error::Failed(_))), "no failure on {inputs}");
        let failure = self.failure(&inputs);
        assert!(failure.lines().next().unwrap().contains(reason), "{failure}\nis not: {reason}");
    }
}
