//! The words and signs of a `.lam` file.

use treeproof_vm::is_blank;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Lexeme<'a> {
    Name(&'a str),
    Let,
    In,
    Lambda,
    /// `.` or `->`
    Dot,
    Sign(char),
    End,
}

/// A lexeme and its byte offset.
pub(super) type Placed<'a> = (usize, Lexeme<'a>);

/// The lexemes of a text, and then its end.
pub(super) fn lexemes(text: &str) -> Vec<Placed<'_>> {
    let is_letter = |c: char| c.is_alphanumeric() && c != 'λ' || matches!(c, '_' | '\'');
    let (mut lexemes, mut offset) = (Vec::new(), 0);
    while let Some(first) = text[offset..].chars().next() {
        let rest = &text[offset..];
        let (lexeme, length) = match first {
            _ if first == '#' || rest.starts_with("--") => {
                (None, rest.find('\n').unwrap_or(rest.len()))
            }
            _ if is_blank(first) => (None, first.len_utf8()),
            _ if is_letter(first) => {
                match &rest[..rest.find(|c| !is_letter(c)).unwrap_or(rest.len())] {
                    "let" => (Some(Lexeme::Let), 3),
                    "in" => (Some(Lexeme::In), 2),
                    name => (Some(Lexeme::Name(name)), name.len()),
                }
            }
            '\\' | 'λ' => (Some(Lexeme::Lambda), first.len_utf8()),
            '.' => (Some(Lexeme::Dot), 1),
            _ if rest.starts_with("->") => (Some(Lexeme::Dot), 2),
            _ => (Some(Lexeme::Sign(first)), first.len_utf8()),
        };
        lexemes.extend(lexeme.map(|lexeme| (offset, lexeme)));
        offset += length;
    }
    lexemes.push((text.trim_end_matches(is_blank).len(), Lexeme::End));
    lexemes
}
