//! Results go to standard output, and everything else to standard error.

use std::fmt::{self, Display};
use std::io::{self, BufWriter, ErrorKind, IsTerminal, Write, stderr, stdout};
use std::path::Path;

use super::failure::{Failure, Result};

/// Prints a line as it is formatted, so that a long one takes no memory.
pub(super) fn print(line: impl Display) -> Result<()> {
    if stdout().is_terminal() { write(Escaped(line, as_in_rust)) } else { write(line) }
}

/// Prints JSON, which is as safe on a terminal as in a pipe.
pub(super) fn print_json(object: impl Display) -> Result<()> {
    write(Escaped(object, |f, symbol| write!(f, "\\u{:04x}", u32::from(symbol))))
}

/// A reader that has gone away is not an error.
fn write(line: impl Display) -> Result<()> {
    let mut stdout = BufWriter::new(stdout().lock());
    match writeln!(stdout, "{line}").and_then(|()| stdout.flush()) {
        Err(error) if error.kind() != ErrorKind::BrokenPipe => {
            Err(Failure::usage(error).within("standard output"))
        }
        _ => Ok(()),
    }
}

/// Prints a summary or an error. If that fails there is nowhere left to say so.
pub(super) fn report(line: impl Display) {
    let _: io::Result<()> =
        stderr().write_all(format!("{}\n", Escaped(line, as_in_rust)).as_bytes());
}

pub(super) fn notes(notes: impl IntoIterator<Item = impl Display>) {
    notes.into_iter().for_each(|note| report(format!("note: {note}")));
}

/// A word from anyone, which cannot pass for a line of ours.
pub(super) fn one_line(word: &str) -> String {
    Escaped(word, as_in_rust).to_string().replace('\n', "\\n").replace('\t', "\\t")
}

pub(super) fn name_of(path: &Path) -> String {
    if path.as_os_str() == "-" {
        "standard input".into()
    } else {
        one_line(&path.to_string_lossy())
    }
}

/// Text with an escape for what a terminal would obey, since names, sources and proofs come from
/// anyone.
struct Escaped<T>(T, Escape);

type Escape = fn(&mut fmt::Formatter<'_>, char) -> fmt::Result;

fn as_in_rust(f: &mut fmt::Formatter<'_>, symbol: char) -> fmt::Result {
    write!(f, "{}", symbol.escape_default())
}

impl<T: Display> Display for Escaped<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        struct Filter<'a, 'b>(&'a mut fmt::Formatter<'b>, Escape);
        impl fmt::Write for Filter<'_, '_> {
            fn write_str(&mut self, text: &str) -> fmt::Result {
                let mut start = 0;
                for (offset, symbol) in text.char_indices().filter(|&(_, symbol)| is_obeyed(symbol))
                {
                    self.0.write_str(&text[start..offset])?;
                    self.1(self.0, symbol)?;
                    start = offset + symbol.len_utf8();
                }
                self.0.write_str(&text[start..])
            }
        }
        fmt::write(&mut Filter(f, self.1), format_args!("{}", self.0))
    }
}

fn is_obeyed(symbol: char) -> bool {
    let moves_text = matches!(symbol, '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}');
    moves_text || symbol.is_control() && !matches!(symbol, '\n' | '\t')
}

/// Lines up rows of cells, indented by two. `right` says which columns are aligned to the right.
/// The rows are made twice, and never kept.
pub(super) fn table<const COLUMNS: usize>(
    rows: impl IntoIterator<Item = [String; COLUMNS]> + Clone,
    right: [bool; COLUMNS],
) -> impl Display {
    let widths = rows.clone().into_iter().fold([0; COLUMNS], |widths, row| {
        std::array::from_fn(|column| row[column].chars().count().max(widths[column]))
    });
    fmt::from_fn(move |f| {
        rows.clone().into_iter().enumerate().try_for_each(|(place, row)| {
            let cells = row.iter().zip(widths).zip(right).map(|((cell, width), right)| {
                if right { format!("  {cell:>width$}") } else { format!("  {cell:width$}") }
            });
            write!(
                f,
                "{}{}",
                if place == 0 { "" } else { "\n" },
                cells.collect::<String>().trim_end()
            )
        })
    })
}
