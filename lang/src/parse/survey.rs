//! What is read of a file before it is parsed: its rules, and whether it is typed.

use treeproof_vm::Rules;

use super::is_capitalised;
use super::lexer::{Kind, Token};
use crate::Error;
use crate::syntax::{File, Span};

/// What starts an input, and what people try for that.
const INPUT_WORDS: [&str; 6] = ["public", "secret", "committed", "pub", "priv", "private"];

/// Collects the `# rules: name` comments. One that starts with no such name is prose, unless
/// it is a single word, which is taken for a misspelling.
pub(crate) fn declarations(file: &File) -> Result<Vec<(Rules, Span)>, Error> {
    let (text, mut declarations) = (file.text(), Vec::new());
    let mut token = Token::read(text, 0);
    while token.kind != Kind::End && token.kind != Kind::UnclosedText {
        if token.kind == Kind::Comment
            && let Some((key, value)) = text[token.span.start + 1..token.span.end].split_once(':')
            && key.trim_matches(treeproof_vm::is_blank).eq_ignore_ascii_case("rules")
        {
            let mut words = value.split(|c: char| !c.is_alphanumeric()).filter(|w| !w.is_empty());
            let first = words.next().unwrap_or_default();
            let named = [Rules::Original, Rules::Triage]
                .into_iter()
                .find(|rules| rules.to_string().eq_ignore_ascii_case(first));
            if let Some(rules) = named {
                declarations.push((rules, token.span));
            } else if !first.is_empty() && words.next().is_none() {
                return Err(file.error(token.span, "the rules are `original` or `triage`"));
            }
        }
        token = Token::read(text, token.span.end);
    }
    Ok(declarations)
}

/// Whether a text starts with a comment, or has a definition or a `use`, as no dag does.
pub(crate) fn is_source(text: &str) -> bool {
    let mut token = Token::read(text, 0);
    if token.kind == Kind::Comment {
        return true;
    }
    while !matches!(token.kind, Kind::End | Kind::UnclosedText) {
        let next = Token::read_code(text, token.span.end);
        let is_statement = match next.kind {
            Kind::Symbol('=') | Kind::ScottEquals => token.kind == Kind::Name,
            Kind::Text => &text[token.span.start..token.span.end] == "use",
            _ => false,
        };
        if is_statement && token.indent.is_some() {
            return true;
        }
        token = next;
    }
    false
}

/// Whether a statement starts as only a typed one can: `public x :`, `secret x :`, `name :`, or
/// with `type Name`, `opaque type` or `test "name"` and an `=` later on that line. No untyped file has
/// a `:` outside brackets, or an `=` after two words.
pub(crate) fn is_typed(text: &str) -> bool {
    let spelling = |token: &Token| &text[token.span.start..token.span.end];
    let (mut token, mut depth, mut line) = (Token::read_code(text, 0), 0usize, Vec::new());
    while !matches!(token.kind, Kind::End | Kind::UnclosedText) {
        if token.indent.is_some() {
            line.clear();
        }
        let starts = |first: &[&str], second: fn(Kind, &str) -> bool| matches!(&line[..], [a, b, ..] if first.contains(&spelling(a)) && second(b.kind, spelling(b)));
        let is_typed = match token.kind {
            Kind::Symbol(':') => {
                matches!(line[..], [Token { kind: Kind::Name, .. }])
                    || starts(&INPUT_WORDS, |kind, _| kind == Kind::Name)
            }
            Kind::Symbol('=') => {
                starts(&["type"], |_, name| is_capitalised(name.trim_start_matches('_')))
                    || starts(&["opaque"], |_, word| word == "type")
                    || starts(&["test"], |kind, _| kind == Kind::Text)
            }
            _ => false,
        };
        match token.kind {
            _ if is_typed && depth == 0 => return true,
            Kind::Symbol('(' | '[' | '{') => depth += 1,
            Kind::Symbol(')' | ']' | '}') => depth = depth.saturating_sub(1),
            _ => {}
        }
        match token.kind {
            Kind::Separator => line.clear(),
            _ if line.len() < 2 => line.push(token),
            _ => {}
        }
        token = Token::read_code(text, token.span.end);
    }
    false
}
