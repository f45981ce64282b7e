//! The `treeproof` command.

fn main() -> std::process::ExitCode {
    treeproof::cli::main()
}
