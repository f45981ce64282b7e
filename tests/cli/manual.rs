//! The commands shown in the manual and in `--help` do what is shown.
//!
//! In a `console` block, a line that starts with `$ ` is a command, which a last `\` continues. The
//! lines after it must appear in its standard output, in order, and `[exit N]` gives its status.
//! In a source, a comment that starts with `#   treeproof` is a command too.

use std::path::{Path, PathBuf};

use crate::folder::{Folder, Outcome};

/// Its pages run on the examples as that release had them.
const RELEASE_1: &str = "tests/release_1";

#[derive(Debug, Default, PartialEq)]
struct Example {
    command: String,
    lines: Vec<String>,
    status: i32,
}

impl Example {
    fn is_met_by(&self, outcome: &Outcome) -> bool {
        let mut printed = outcome.stdout.lines();
        outcome.status == Some(self.status)
            && self.lines.iter().all(|line| printed.any(|other| other.trim_end() == line))
    }

    /// Whether a `verify` left something to the prover, and the page does not show that.
    fn hides_a_choice(&self, outcome: &Outcome) -> bool {
        const OPEN: &str = "Chosen by the prover";
        outcome.mentions(OPEN) && !self.lines.iter().any(|line| line.starts_with(OPEN))
    }
}

fn examples(page: &str) -> Vec<Example> {
    let mut examples: Vec<Example> = Vec::new();
    let mut lines = page.lines().map(str::trim_end);
    while let Some(fence) = lines.find(|line| line.trim_start() == "```console") {
        let indent = fence.len() - fence.trim_start().len();
        for line in lines.by_ref().take_while(|line| line.trim_start() != "```") {
            let line = line.get(indent..).unwrap_or_default();
            if let Some(command) = line.strip_prefix("$ ") {
                examples.push(Example { command: command.to_owned(), ..Example::default() });
                continue;
            }
            let example = examples.last_mut().expect("a block starts with a command");
            if example.command.ends_with('\\') {
                example.command += &format!("\n{line}");
            } else if let Some(status) = line.strip_prefix("[exit ") {
                example.status = status.trim_end_matches(']').parse().unwrap();
            } else if !line.is_empty() {
                example.lines.push(line.to_owned());
            }
        }
    }
    examples
}

/// The commands in a source's comments, as a page would have them.
fn page_of_source(source: &str) -> String {
    let commands = source.lines().filter_map(|line| match line.strip_prefix("#   ")? {
        command if command.starts_with("treeproof ") => Some(format!("$ {command}\n")),
        rest => rest.starts_with("  --").then(|| format!("{rest}\n")),
    });
    format!("```console\n{}```", commands.collect::<String>())
}

/// The files at or under some paths of the repository, relative to its root.
fn files(root: &Path, paths: &[&str]) -> Vec<PathBuf> {
    let (mut pending, mut files): (Vec<PathBuf>, _) =
        (paths.iter().map(Into::into).collect(), Vec::new());
    while let Some(path) = pending.pop() {
        match std::fs::read_dir(root.join(&path)) {
            Ok(entries) => {
                pending.extend(entries.map(|entry| path.join(entry.unwrap().file_name())))
            }
            Err(_) => files.extend(root.join(&path).is_file().then_some(path)),
        }
    }
    files
}

#[test]
fn the_pages_show_what_happens() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR"));
    let checkout = files(root, &["README.md", "docs", "examples", "tests/fixtures", RELEASE_1]);
    let (mut failures, mut commands) = (Vec::new(), 0);
    for page in &checkout {
        let read = || std::fs::read_to_string(root.join(page)).unwrap();
        let examples = match page.extension().and_then(|end| end.to_str()) {
            Some("md") => examples(&read()),
            Some("lamb") => examples(&page_of_source(&read())),
            _ => Vec::new(),
        };
        if examples.is_empty() {
            continue;
        }
        let folder = Folder::new();
        for file in &checkout {
            std::fs::create_dir_all(folder.path(file).parent().unwrap()).unwrap();
            std::fs::copy(root.join(file), folder.path(file)).unwrap();
        }
        let is_of_release_1 = page.starts_with(RELEASE_1);
        for file in files(&root.join(RELEASE_1), &["examples"]).iter().filter(|_| is_of_release_1) {
            std::fs::copy(root.join(RELEASE_1).join(file), folder.path(file)).unwrap();
        }
        for example in examples {
            let outcome = folder.shell(&example.command);
            commands += 1;
            // Release 1 had no `--strict`.
            let is_lax = example.hides_a_choice(&outcome) && !is_of_release_1;
            if is_lax || !example.is_met_by(&outcome) {
                failures.push(format!("{}: expected {example:?}\n{outcome}", page.display()));
                break;
            }
        }
    }
    assert!(failures.is_empty(), "{}", failures.join("\n\n"));
    assert!(commands > 0);
}

/// The anchor of a heading, as GitHub makes it.
fn anchor(line: &str) -> Option<String> {
    let title = line.strip_prefix('#')?.trim_start_matches('#').trim().to_lowercase();
    let kept = title.chars().filter(|&symbol| symbol.is_alphanumeric() || " -_".contains(symbol));
    Some(kept.collect::<String>().replace(' ', "-"))
}

#[test]
fn every_link_leads_somewhere() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR"));
    let pages = files(root, &["README.md", "docs", "examples", "tests", "formal/README.md"]);
    let mut broken = Vec::new();
    for page in pages.iter().filter(|path| path.extension().is_some_and(|end| end == "md")) {
        let text = std::fs::read_to_string(root.join(page)).unwrap();
        let prose: String = text.split('`').step_by(2).collect();
        let links = prose.split("](").skip(1).filter_map(|rest| Some(rest.split_once(')')?.0));
        for link in links.filter(|link| !link.contains("://")) {
            let (file, section) = link.split_once('#').unwrap_or((link, ""));
            let target = match file {
                "" => root.join(page),
                _ => root.join(page).parent().unwrap().join(file),
            };
            let has_section =
                |text: String| text.lines().filter_map(anchor).any(|anchor| anchor == section);
            let is_there = match section {
                "" => target.exists(),
                _ => std::fs::read_to_string(target).is_ok_and(has_section),
            };
            broken.extend((!is_there).then(|| format!("{}: {link}", page.display())));
        }
    }
    assert!(broken.is_empty(), "{broken:#?}");
}

#[test]
fn a_page_that_shows_something_else_fails() {
    let page = "```sh\n$ no\n```\n```console\n$ echo a; \\\n  echo b; exit 3\nb\n[exit 3]\n```\n";
    let [example] = &examples(page)[..] else { panic!("one example") };
    let folder = Folder::new();
    assert!(example.is_met_by(&folder.shell(&example.command)));
    assert!(!example.is_met_by(&folder.shell("echo b")));
    assert!(!example.is_met_by(&folder.shell("echo bb; exit 3")));
}

#[test]
fn every_command_has_an_example_that_runs() {
    let folder = Folder::new();
    let help = folder.succeeds("--help").stdout;
    let section = |title| help.split_once(title).unwrap().1.split("\n\n").next().unwrap().lines();
    let commands = section("Commands:\n").filter_map(|line| line.split_whitespace().next());
    let mut examples =
        section("Examples:\n").map(|line| line.strip_prefix("  treeproof ").unwrap());
    for command in commands.filter(|&command| command != "help") {
        let example = examples.next().unwrap();
        assert!(example.starts_with(command));
        folder.succeeds(&format!("{command} --help")).says(example);
        folder.succeeds(example);
    }
    assert!(String::from_utf8(folder.read("treeproof.bash")).unwrap().contains("--max-memory"));
    assert!(String::from_utf8(folder.read("treeproof.1")).unwrap().contains("TREEPROOF PROVE"));
}

#[test]
fn version_and_colour() {
    let folder = Folder::new();
    folder.prints("--version", concat!("treeproof ", env!("CARGO_PKG_VERSION")));
    folder.shell("NO_COLOR= CLICOLOR_FORCE=1 treeproof --help").says("\u{1b}[");
    folder.shell("NO_COLOR=1 CLICOLOR_FORCE=1 treeproof --help").never_says("\u{1b}[");
    folder.exits(2, "").says("Usage");
}
