//! The example programs, with inputs of any size for the tests and the benchmarks.

mod cases;
mod predecessor;

pub use predecessor::Predecessor;
use treeproof_lang::Error;
use treeproof_vm::{NodeId, Rules, Store};

/// What a proof shows of an argument.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Visibility {
    /// Its value.
    Public,
    /// Nothing.
    Secret,
    /// Its commitment.
    Committed,
}

/// Arguments for an example and the result that they must give, all as source text.
#[derive(Clone, Debug)]
pub struct Case {
    /// The arguments, in order.
    pub arguments: Vec<(Visibility, String)>,
    /// The result, unless it is the size of the program's own tree.
    pub result: Option<String>,
}

/// A program of this folder.
#[derive(Clone, Copy, Debug)]
pub struct Example {
    /// Its file's name, without `.lamb`.
    pub name: &'static str,
    /// Its text.
    pub source: &'static str,
    /// What the size of a case counts.
    pub unit: &'static str,
    /// Sizes that show how the cost grows, smallest first.
    pub sizes: &'static [usize],
    /// The case of a size. It is the same each time.
    pub case: fn(usize) -> Case,
}

/// A [`Case`] and its program, compiled.
#[derive(Clone, Debug)]
pub struct Instance {
    /// Holds the trees below and no others.
    pub store: Store,
    /// The program.
    pub program: NodeId,
    /// The arguments, in order.
    pub arguments: Vec<(Visibility, NodeId)>,
}

impl Example {
    /// Compiles the program and the arguments of one size.
    pub fn instance(&self, size: usize, rules: Rules) -> Result<Instance, Error> {
        let mut store = Store::new();
        let mut compile = |text: &str| {
            treeproof_lang::compile(&mut store, text, None, Some(rules)).map(|it| it.tree())
        };
        let program = compile(self.source)?;
        let arguments = (self.case)(size).arguments.into_iter();
        let arguments = arguments.map(|(visibility, text)| Ok((visibility, compile(&text)?)));
        let arguments = arguments.collect::<Result<_, Error>>()?;
        Ok(Instance { store, program, arguments })
    }
}

macro_rules! example {
    ($name:literal, $case:ident, $sizes:expr, $unit:literal) => {
        Example {
            name: $name,
            source: include_str!(concat!("../", $name, ".lamb")),
            unit: $unit,
            sizes: &$sizes,
            case: cases::$case,
        }
    };
}

/// Every example.
pub const EXAMPLES: &[Example] = &[
    example!("sudoku", sudoku, [9], "rows"),
    example!("factors", factors, [64, 128, 256, 512], "bits"),
    example!("median", median, [10, 100, 1_000, 10_000], "items"),
    example!("committed-function", committed_function, [8, 64, 512], "bits of x"),
    example!("small-program", small_program, [5, 50, 500], "tests"),
    example!("fibonacci", fibonacci, [10, 100, 300], "n"),
    example!("sort", sort, [10, 100, 1_000], "items"),
    example!("own-size", own_size, [1], "run"),
    example!("interpreter", interpreter, [5, 10, 20, 40], "n of fibonacci"),
];
