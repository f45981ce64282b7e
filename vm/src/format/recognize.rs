//! Telling a text's format from its content.

use super::{Format, FormatError, fault, symbols, term};
use crate::{Store, is_blank};

/// From this length on, digits that are all 0, 1 or 2 are not a number that anyone meant.
const LONG: usize = 20;

impl Format {
    /// The format that a text is in, or `None` if it is in none, as source text is.
    ///
    /// A text with two plausible readings is refused, and the error names both.
    pub fn recognize(text: &str) -> Result<Option<Self>, FormatError> {
        let Some((start, first)) = symbols(text).next() else {
            return Err(fault(text, 0, "expected a tree, but the text is empty"));
        };
        let content = text.trim_matches(is_blank);
        let readings = if made_of(content, |symbol| symbol.is_ascii_digit()) {
            if let Some(doubt) = several_numbers(content) {
                return Err(fault(text, start, format!("ambiguous: {doubt}")));
            }
            digit_readings(content)
        } else if content.starts_with("0x") && !content.contains(is_blank) {
            (Self::Nat, None)
        } else if made_of(content, |symbol| term::is_node(symbol) || "()@".contains(symbol)) {
            let also_dag = first.is_ascii() && starts_as_dag(content) && fits(Self::Dag, content);
            (Self::Term, also_dag.then_some("this is both a term and a dag"))
        } else if starts_as_dag(content) {
            (Self::Dag, None)
        } else if fits(Self::Bool, content) {
            (Self::Bool, None)
        } else if first == '['
            && made_of(content, |symbol| "[],0123456789truefals".contains(symbol))
        {
            (Self::List, None)
        } else {
            return Ok(None);
        };
        match readings {
            (format, None) => Ok(Some(format)),
            (format, Some(doubt)) => {
                let other = if format == Self::Term { Self::Dag } else { Self::Nat };
                let remedy = format!(
                    "name the file .{format} or .{other}, or read standard input as {format}:- or {other}:-"
                );
                Err(fault(text, start, format!("ambiguous: {doubt}; {remedy}")))
            }
        }
    }
}

/// What to say of digits in several groups, unless they can only be a wrapped tree.
fn several_numbers(digits: &str) -> Option<String> {
    const LIST: &str = "these look like several numbers, and a list is written [1,2,3]";
    let groups = || digits.split(is_blank).filter(|group| !group.is_empty());
    groups().nth(1)?;
    let is_number = |group: &str| group.len() < LONG && (group == "0" || !group.starts_with('0'));
    let are_short = groups().all(is_number);
    let format = match digit_readings(digits).0 {
        Format::Nat if are_short => return Some(LIST.to_owned()),
        Format::Nat => Format::Nat,
        _ if !are_short => return None,
        tree if fits(tree, digits) => tree,
        _ => return Some(LIST.to_owned()),
    };
    Some(format!("{LIST}; if they are one wrapped value, name the file .{format}"))
}

/// The likeliest format of a text of digits, and the doubt about it, if any.
fn digit_readings(digits: &str) -> (Format, Option<&'static str>) {
    let long = symbols(digits).nth(LONG - 1).is_some();
    let ternary_digits = made_of(digits, |digit| digit <= '2');
    if digits.len() > 1 && digits.starts_with('0') && made_of(digits, |digit| digit <= '1') {
        (Format::Minbin, None)
    } else if ternary_digits && long {
        (Format::Ternary, None)
    } else if ternary_digits && fits(Format::Ternary, digits) {
        // 0 is the leaf either way.
        (Format::Ternary, (digits != "0").then_some("this is both ternary and a number"))
    } else if digits == "1" {
        (Format::Minbin, Some("this is both minbin and a number"))
    } else {
        (Format::Nat, None)
    }
}

/// Nothing but `△` is defined for a dag's first line, and a line must follow it.
fn starts_as_dag(content: &str) -> bool {
    let Some((line, _)) = content.split_once('\n') else { return false };
    let operands: Vec<_> =
        line.split(is_blank).filter(|word| !word.is_empty()).skip(1).take(3).collect();
    !line.starts_with(['#', '\\', 'λ']) && matches!(operands[..], ["△"] | ["△", "△"])
}

fn made_of(text: &str, allowed: impl Fn(char) -> bool) -> bool {
    symbols(text).all(|(_, symbol)| allowed(symbol))
}

fn fits(format: Format, text: &str) -> bool {
    format.read(&mut Store::new(), text).is_ok()
}
