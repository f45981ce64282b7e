//! The examples of `arithmetic/`, `combinators/` and `lambda/`.

mod arithmetic;
mod bluff;
mod church;
mod interpreters;
mod numerals;

use std::fs;
use std::path::{Path, PathBuf};

use treeproof::{Input, Proof, Rules, Run, Source, Strategy, Tree};
use treeproof_calculi::{Calculus, Options, Reader, Term};

const RULES: [Rules; 2] = [Rules::Original, Rules::Triage];

fn path(file: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(file)
}

fn naturals(items: impl IntoIterator<Item = u64>) -> Tree {
    Tree::list(items.into_iter().map(Tree::from))
}

/// Every pair of naturals below a bound.
fn grid(bound: u64) -> impl Iterator<Item = (u64, u64)> {
    (0..bound).flat_map(move |m| (0..bound).map(move |n| (m, n)))
}

/// The calculator, with the definitions of a file.
struct Calculator {
    reader: Reader,
    options: Options,
}

impl Calculator {
    fn with(calculus: Calculus, file: &str) -> Self {
        let (mut reader, path) = (Reader::new(calculus), path(file));
        reader.read(&fs::read_to_string(&path).unwrap(), Some(&path)).unwrap();
        Self { reader, options: Options::default() }
    }

    fn lambda(file: &str) -> Self {
        Self::with(Calculus::Lambda, file)
    }

    fn with_eta(mut self) -> Self {
        self.options.eta = true;
        self
    }

    fn term(&self, text: &str) -> Term {
        self.reader.clone().term(text, None).unwrap()
    }

    fn normal(&self, text: &str) -> Term {
        self.term(text).normalize(&self.options).unwrap().term
    }

    /// The two sides have one normal form.
    #[track_caller]
    fn equal(&self, left: &str, right: impl ToString) {
        assert_eq!(self.normal(left), self.normal(&right.to_string()), "{left}");
    }

    /// The term reduces to just this one.
    #[track_caller]
    fn gives(&self, text: &str, normal_form: &str) {
        assert_eq!(
            self.normal(text),
            Term::parse(self.term(text).calculus(), normal_form).unwrap()
        );
    }
}

/// A program, compiled for both rule sets.
struct Program([(Rules, Tree); 2]);

impl Program {
    fn open(file: &str) -> Self {
        Self::compile(&Source::open(path(file)).unwrap())
    }

    /// An expression over the definitions of a file.
    fn within(file: &str, expression: &str) -> Self {
        Self::compile(&Source::parse(&format!("use {:?}\n{expression}", path(file))).unwrap())
    }

    fn compile(source: &Source) -> Self {
        Self(RULES.map(|rules| (rules, source.compile(rules).unwrap())))
    }

    /// It has this result under both rule sets, on the eager path.
    #[track_caller]
    fn gives(&self, arguments: &[Tree], expected: impl Into<Tree>) {
        self.gives_by(Strategy::Eager, arguments, expected);
    }

    #[track_caller]
    fn gives_by(&self, strategy: Strategy, arguments: &[Tree], expected: impl Into<Tree>) {
        let expected = expected.into();
        for (rules, program) in &self.0 {
            let run = arguments.iter().cloned().fold(Run::new(program.clone()), Run::argument);
            let evaluation = run.rules(*rules).strategy(strategy).evaluate().unwrap();
            assert_eq!(evaluation.result(), &expected, "on {arguments:?} under {rules}");
        }
    }

    /// Proves a run under the original rules, and checks that the proof is of that statement.
    #[track_caller]
    fn proves<I: Into<Input> + Clone>(&self, arguments: &[I], expected: impl Into<Tree>) {
        let (rules, program) = &self.0[0];
        let run = arguments.iter().cloned().fold(Run::new(program.clone()), Run::argument);
        let file = run.rules(*rules).prove().unwrap().into_bytes();
        let statement = Proof::from_bytes(file).verify().unwrap();
        assert_eq!(statement.program().tree(), Some(program));
        assert_eq!(statement.arguments().len(), arguments.len());
        for (shown, given) in statement.arguments().iter().zip(arguments) {
            let public =
                if let Input::Public(tree) = given.clone().into() { Some(tree) } else { None };
            assert_eq!(shown.tree(), public.as_ref());
        }
        assert_eq!(statement.result(), &expected.into());
    }
}
