//! What a source may say, and seldom means.

use std::collections::HashSet;
use std::fmt;

use crate::syntax::{Expr, ExprId, File, Span, Statement};

/// A kind of likely mistake.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum WarningKind {
    /// `[1 2 3]`, in which one number is applied to the others.
    AppliedLiteral,
    /// A literal on a line of its own, which a later bare expression replaces.
    DroppedLiteral,
    /// `[1,000]`, which is two numbers.
    LeadingZero,
    /// `△ a b c`, whose meaning depends on rules that the source does not state.
    RawLeafWithoutRules,
    /// An input of a declared program that nothing but a default reads.
    UnusedInput,
    /// A definition of a declared program that nothing reads, such as a check that is not asserted.
    UnusedDefinition,
}

/// The first place of a likely mistake. It displays on one line.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Warning {
    kind: WarningKind,
    place: String,
}

impl Warning {
    pub(crate) fn new(kind: WarningKind, file: &File, span: Span) -> Self {
        Self { kind, place: file.error(span, "").place() }
    }

    /// Its kind.
    pub fn kind(&self) -> WarningKind {
        self.kind
    }
}

impl fmt::Display for Warning {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let cause = match self.kind {
            WarningKind::AppliedLiteral => "a literal is applied to a literal; is a comma missing?",
            WarningKind::DroppedLiteral => {
                "this literal is dropped, since only the last bare expression counts"
            }
            WarningKind::LeadingZero => {
                "a comma parts two numbers here; write a number with no separators"
            }
            WarningKind::RawLeafWithoutRules => {
                "△ is applied here, and the source does not state its rules: add `# rules: triage` or `# rules: original`"
            }
            WarningKind::UnusedInput => {
                "the proof never looks at this input, so any value passes; if that is meant, start its name with `_`"
            }
            WarningKind::UnusedDefinition => {
                "this is defined and never used; a condition counts only in an `assert` or the result, and `==` compares"
            }
        };
        write!(f, "{}: {cause}", self.place)
    }
}

/// One warning of each kind at most.
pub(crate) fn warnings(files: &[File], has_rules: bool) -> Vec<Warning> {
    let mut kinds = HashSet::from_iter(has_rules.then_some(WarningKind::RawLeafWithoutRules));
    let mut warnings = Vec::new();
    for (position, file) in
        files.iter().enumerate().rev().filter(|(_, file)| file.exports.is_empty())
    {
        let dropped = dropped_literal(file).filter(|_| position + 1 == files.len());
        for (kind, span) in suspects(file).chain(dropped) {
            if HashSet::<_>::insert(&mut kinds, kind) {
                warnings.push(Warning::new(kind, file, span));
            }
        }
    }
    warnings
}

fn is_literal(file: &File, id: ExprId) -> bool {
    matches!(file.expr(id), Expr::Natural(_) | Expr::Text(_) | Expr::List(_))
}

fn suspects(file: &File) -> impl Iterator<Item = (WarningKind, Span)> {
    file.expr_ids().filter_map(move |id| {
        let span = file.span(id);
        let kind = match file.expr(id) {
            Expr::Apply { head, arguments }
                if is_literal(file, *head) && is_literal(file, arguments[0]) =>
            {
                WarningKind::AppliedLiteral
            }
            Expr::Apply { .. } if is_raw_code(file, id) => WarningKind::RawLeafWithoutRules,
            Expr::Natural(_) if is_digit_group(file.text(), span) => WarningKind::LeadingZero,
            _ => return None,
        };
        Some((kind, span))
    })
}

/// The arguments of a `△`, however they are bracketed.
fn leaf_arguments(file: &File, mut id: ExprId) -> Option<Vec<ExprId>> {
    let mut all = Vec::new();
    for _ in 0..4 {
        match file.expr(id) {
            Expr::Name(name) if name == "△" || name == "Δ" => return Some(all),
            Expr::Apply { head, arguments } => {
                all.splice(..0, arguments.iter().take(3).copied());
                id = *head;
            }
            _ => break,
        }
    }
    None
}

/// `△ △ x` and what it gives are the same under both rule sets, and so is a tree of plain data.
/// What differs is a fork with anything else on its left, once it is applied, holds a variable or
/// has a stem there that is not `true`.
fn is_raw_code(file: &File, id: ExprId) -> bool {
    let is_plain = |&part: &ExprId| is_literal(file, part) || leaf_arguments(file, part).is_some();
    let is_leaf = |part| leaf_arguments(file, part).is_some_and(|parts| parts.is_empty());
    let Some(arguments) = leaf_arguments(file, id) else { return false };
    match arguments.first().and_then(|&first| leaf_arguments(file, first)) {
        Some(inner) if inner.is_empty() => false,
        _ if arguments.len() > 2 => true,
        Some(inner) if inner.len() == 1 && arguments.len() == 2 && !is_leaf(inner[0]) => true,
        Some(inner) => !inner.iter().chain(&arguments).all(is_plain),
        None => false,
    }
}

/// The `000` of `1,000`.
pub(crate) fn is_digit_group(text: &str, Span { start, end }: Span) -> bool {
    let follows_digit = |before: &str| before.ends_with(|last: char| last.is_ascii_digit());
    end - start > 1
        && text.get(start..end).is_some_and(|digits| digits.starts_with('0'))
        && text[..start].strip_suffix(',').is_some_and(follows_digit)
}

/// A literal above `# = result` is a test, and is meant.
fn dropped_literal(file: &File) -> Option<(WarningKind, Span)> {
    let mut bare = file.statements().iter().filter_map(|statement| match statement {
        Statement::Expression(id) => Some(*id),
        _ => None,
    });
    bare.next_back();
    let is_test = |span: Span| {
        let comment = file.text()[span.end..].trim_start().strip_prefix('#');
        comment.is_some_and(|comment| comment.trim_start().starts_with('='))
    };
    let span = bare
        .filter(|&id| is_literal(file, id))
        .map(|id| file.span(id))
        .find(|&span| !is_test(span))?;
    Some((WarningKind::DroppedLiteral, span))
}
