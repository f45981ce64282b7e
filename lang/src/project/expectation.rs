//! LambAda's tests: a bare expression, with its result in a `# = ` comment below it.

use crate::syntax::{Expr, File, Span, Statement};

/// The name of the function, if a file defines it, that makes a test's text from its value.
const RENDERER: &str = "_to_string";

/// A test.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Expectation {
    /// The line on which the expression starts, from 1.
    pub line: usize,
    /// The text of that line.
    pub name: String,
    /// What the comment says.
    pub expected: String,
    /// Whether the value goes through `_to_string`.
    pub is_rendered: bool,
    /// Which of the file's bare expressions it is.
    pub(crate) place: usize,
}

/// The tests of a source.
pub(crate) fn expectations(file: &File) -> Vec<Expectation> {
    let text = file.text();
    let (mut tests, mut is_rendered, mut place) = (Vec::new(), false, 0);
    let (mut line, mut counted) = (1, 0);
    for statement in file.statements() {
        match statement {
            Statement::Definition { name, .. } => is_rendered |= name.text == RENDERER,
            &Statement::Expression(id) => {
                let Span { start, end } = file.span(id);
                line += text[counted..start].matches('\n').count();
                counted = start;
                tests.extend(comment(&text[end..]).map(|expected| {
                    let margin = text[..start].rfind('\n').map_or(0, |newline| newline + 1);
                    let name = text[margin..].lines().next().unwrap_or_default().trim().to_owned();
                    Expectation { line, name, expected, is_rendered, place }
                }));
                place += 1;
            }
            _ => {}
        }
    }
    tests
}

/// The result below an expression, from the text after it. `#   ` continues it.
fn comment(after: &str) -> Option<String> {
    let rest = after.trim_start_matches(|symbol: char| {
        symbol == ')' || symbol.is_whitespace() && symbol != '\n'
    });
    let mut lines = rest
        .strip_prefix('\n')
        .or_else(|| Some(rest.strip_prefix('#')?.split_once('\n')?.1))?
        .lines();
    // A bracket that closes on a later line is no part of the expression's place.
    let first = lines
        .find(|line| line.is_empty() || !line.chars().all(|symbol| " \t)".contains(symbol)))?;
    let first = first.strip_prefix("# = ").or((first == "# =").then_some(""))?;
    let more = lines.map_while(|line| line.strip_prefix("#   ").or((line == "#").then_some("")));
    Some(
        [first]
            .into_iter()
            .chain(more)
            .collect::<Vec<_>>()
            .join("\n")
            .trim_end_matches('\n')
            .to_owned(),
    )
}

/// The file with only these bare expressions: each test's, and after it any renderer that it has.
pub(crate) fn with_renderers(mut file: File, tests: &[Expectation]) -> File {
    let (mut tests, mut place) = (tests.iter().peekable(), 0);
    for statement in std::mem::take(&mut file.statements) {
        let &Statement::Expression(id) = &statement else {
            file.statements.push(statement);
            continue;
        };
        if let Some(test) = tests.next_if(|test| test.place == place) {
            let renderer =
                test.is_rendered.then(|| file.push(Expr::Name(RENDERER.into()), file.span(id)));
            file.statements.extend([id].into_iter().chain(renderer).map(Statement::Expression));
        }
        place += 1;
    }
    file
}
