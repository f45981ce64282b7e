//! Results go to standard output, and everything else to standard error.

use std::fmt::Display;
use std::io::{ErrorKind, IsTerminal, Write, stderr, stdout};

use crate::error::{Error, Result};

/// Prints a line. A reader that has gone away is not an error.
pub(super) fn print(line: impl Display) -> Result<()> {
    let mut line = format!("{line}\n");
    if stdout().is_terminal() {
        line = inert(&line);
    }
    let mut stdout = stdout().lock();
    match stdout.write_all(line.as_bytes()).and_then(|()| stdout.flush()) {
        Err(error) if error.kind() != ErrorKind::BrokenPipe => {
            Err(Error::system(error).within("standard output"))
        }
        _ => Ok(()),
    }
}

/// Prints a summary, a note or an error. If that fails there is nowhere left to say so.
pub(super) fn report(line: impl Display) {
    let _ = stderr().write_all(inert(&format!("{line}\n")).as_bytes());
}

/// Escapes what a terminal would obey, since file names, sources and proofs come from anyone.
fn inert(text: &str) -> String {
    let mut inert = String::with_capacity(text.len());
    for symbol in text.chars() {
        let turns_text = matches!(symbol, '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}');
        if turns_text || symbol.is_control() && !matches!(symbol, '\n' | '\t') {
            inert.extend(symbol.escape_default());
        } else {
            inert.push(symbol);
        }
    }
    inert
}

/// Lines up rows of cells, indented by two. `right` says which columns are aligned to the right.
pub(super) fn table<const COLUMNS: usize>(
    rows: &[[String; COLUMNS]],
    right: [bool; COLUMNS],
) -> String {
    let widest = |column: usize| rows.iter().map(|row| row[column].chars().count()).max();
    let widths: [usize; COLUMNS] = std::array::from_fn(|column| widest(column).unwrap_or(0));
    let line = |row: &[String; COLUMNS]| {
        let cells = row.iter().zip(widths).zip(right).map(|((cell, width), right)| {
            if right { format!("  {cell:>width$}") } else { format!("  {cell:width$}") }
        });
        cells.collect::<String>().trim_end().to_owned()
    };
    rows.iter().map(line).collect::<Vec<_>>().join("\n")
}
