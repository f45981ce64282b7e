//! The grammar of the command line. Each command's own options stand with the command.

use clap::{Parser, Subcommand};

use super::commands::{
    check, commit, convert, inspect, normalize, prove, run, stats, trace, verify,
};
use super::settings::Settings;

pub(super) const REFERENCE: &str = r"Values:
  FILE                 .ternary .dag .minbin .term .code, or .lamb for source; - is standard input
  24  true  [3,1,2]    data, also as nat:24 bool:true list:[3,1,2] string:hello
  0xff  hex:00ff       a natural, and a list of bytes
  bytes:FILE           a file's bytes; text:FILE is its whole text
  ternary:21100        a tree, also as minbin:001010111 code:24 'term:△ (△ △)'
  'expr:\x add x 1'    source text
  'lambda:\x x'        a term as data for an interpreter, also sk: ski: and sf:
  secret:VALUE         a value that stays out of the proof
  NAME.opening         a committed value, which the verifier knows as NAME.commitment
  NAME=VALUE           an input of a declared program: a literal of its type, a file or the above

Exit status:
  0  success
  1  the proof is invalid or of another statement, a run or a test failed, or --equals does not hold
  2  wrong usage or unreadable input
  3  a limit on steps, memory or size was reached";

/// A zero-knowledge prover for tree calculus
#[derive(Parser)]
#[command(name = "treeproof", version, propagate_version = true, after_help = help_of_all())]
pub(super) struct CommandLine {
    #[command(subcommand)]
    pub command: Command,
    #[command(flatten)]
    pub settings: Settings,
}

fn help_of_all() -> String {
    let lines: Vec<_> = EXAMPLES.iter().map(|line| format!("  treeproof {line}")).collect();
    format!("Examples:\n{}\n\n{REFERENCE}", lines.join("\n"))
}

/// In an order in which they can be run, one after the other, in an empty folder.
const EXAMPLES: [&str; 14] = [
    r"run 'expr:\x mul x x' 12",
    r"prove 'expr:\x mul x x' secret:12 -o square.proof",
    r"verify square.proof --strict --program 'expr:\x mul x x' --arg secret --result 144",
    "inspect square.proof",
    "stats expr:sort '[3,1,2]' --profile",
    "trace 'term:△ (△ △) (△ △)' 5",
    "check 'expr:secret x : Nat; x * x == 144'",
    r#"test 'expr:square x = x * x; test "twelve" = square 12 == 144'"#,
    "convert ternary:21100 --as term",
    r"compile 'expr:\x add x 1' -o successor.dag",
    "commit '[3,1,2]' -o data",
    r"normalize '(\x y. x y) y' --trace",
    "completions bash > treeproof.bash",
    "man > treeproof.1",
];

fn example(command: &str) -> String {
    let line = EXAMPLES.iter().find(|line| line.starts_with(command)).expect("each has one");
    format!("Example:\n  treeproof {line}")
}

#[derive(Subcommand)]
pub(super) enum Command {
    /// Find the normal form of a program applied to its arguments
    #[command(after_help = example("run"))]
    Run(run::Options),
    /// Run a program, and write a proof of its result
    #[command(after_help = example("prove"))]
    Prove(prove::Options),
    /// Check a proof, and show what it proves
    #[command(after_help = example("verify"))]
    Verify(verify::Options),
    /// Show what a proof claims and where its bytes go, without checking it
    #[command(after_help = example("inspect"))]
    Inspect(inspect::Options),
    /// Count a run's constraints and predict the cost of its proof
    #[command(after_help = example("stats"))]
    Stats(stats::Options),
    /// Show a run's rewrite steps and its node table
    #[command(after_help = example("trace"))]
    Trace(trace::Options),
    /// Report the mistakes in source files, and run nothing
    #[command(after_help = example("check"))]
    Check(check::Options),
    /// Run the tests in source files
    #[command(after_help = example("test"))]
    Test(check::Options),
    /// Write a value in another format
    #[command(after_help = example("convert"))]
    Convert(convert::Options),
    /// Compile source text to a tree
    #[command(after_help = example("compile"))]
    Compile(convert::CompileOptions),
    /// Commit to a value: write a commitment to publish and an opening to keep
    #[command(after_help = example("commit"))]
    Commit(commit::Options),
    /// Reduce a lambda, SK, SKI or SF term in normal order
    #[command(after_help = example("normalize"), alias = "normalise")]
    Normalize(normalize::Options),
    /// Print a script that completes this command in a shell
    #[command(after_help = example("completions"))]
    Completions {
        /// The shell to complete in
        shell: clap_complete::Shell,
    },
    /// Print the manual page
    #[command(after_help = example("man"))]
    Man,
}
