//! Text to tokens. What cannot be read becomes a token too, which the parser then reports.

use treeproof_vm::is_blank;

use crate::syntax::Span;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Kind {
    Name,
    Natural,
    Character(char),
    Text,
    UnclosedText,
    Comment,
    /// `\` or `λ`
    Lambda,
    /// `\=`
    ScottEquals,
    /// `,` or `;`
    Separator,
    /// Any other character.
    Symbol(char),
    End,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Token {
    pub(super) kind: Kind,
    pub(super) span: Span,
    /// For the first token of a line, the spaces before it.
    pub(super) indent: Option<usize>,
}

impl Token {
    /// The first token at or after a byte offset.
    pub(super) fn read(text: &str, offset: usize) -> Self {
        let rest = text[offset..].trim_start_matches(is_blank);
        let start = text.len() - rest.len();
        let gap = &text[offset..start];
        let margin = gap.rsplit_once('\n').map(|(_, last)| last).or((offset == 0).then_some(gap));
        let indent = margin.map(|margin| margin.matches(char::is_whitespace).count());
        let (kind, length) = classify(rest);
        Self { kind, span: Span { start, end: start + length }, indent }
    }

    /// The same, passing over comments.
    pub(super) fn read_code(text: &str, offset: usize) -> Self {
        let mut token = Self::read(text, offset);
        while token.kind == Kind::Comment {
            token = Self::read(text, token.span.end);
        }
        token
    }
}

/// The kind and the length of the token with which `text` starts.
fn classify(text: &str) -> (Kind, usize) {
    let Some(first) = text.chars().next() else { return (Kind::End, 0) };
    let until = |end: fn(char) -> bool| text.find(end).unwrap_or(text.len());
    if let Some(character) = character_literal(text) {
        return (Kind::Character(character), character.len_utf8() + 2);
    }
    match first {
        '#' => (Kind::Comment, until(|next| next == '\n')),
        '0'..='9' => (Kind::Natural, until(|next| !next.is_ascii_digit())),
        '"' => text_length(text).map_or((Kind::UnclosedText, 1), |length| (Kind::Text, length)),
        '\\' if text.starts_with("\\=") => (Kind::ScottEquals, 2),
        '\\' | 'λ' => (Kind::Lambda, first.len_utf8()),
        ',' | ';' => (Kind::Separator, 1),
        '△' if text.starts_with("△△") => (Kind::Name, first.len_utf8()),
        _ if is_letter(first) => (Kind::Name, name_length(text)),
        _ => (Kind::Symbol(first), first.len_utf8()),
    }
}

/// `'c'` takes its character as it stands, so `'''` and `'\'` need no escape.
pub(crate) fn character_literal(text: &str) -> Option<char> {
    let mut inside = text.strip_prefix('\'')?.chars();
    inside.next().filter(|&character| character != '\n' && inside.next() == Some('\''))
}

pub(crate) fn text_length(text: &str) -> Option<usize> {
    let mut bytes = text.bytes().enumerate().skip(1);
    loop {
        match bytes.next()? {
            (offset, b'"') => return Some(offset + 1),
            (_, b'\\') => _ = bytes.next(),
            _ => {}
        }
    }
}

fn is_letter(character: char) -> bool {
    match character {
        '@'..='Z' | '_'..='z' => true,
        'λ' => false,
        _ => !(character.is_ascii() || character.is_control() || is_blank(character)),
    }
}

fn name_length(text: &str) -> usize {
    let is_inner = |character: char| is_letter(character) || character.is_ascii_digit();
    let continues = |&(offset, character): &(usize, char)| match character {
        '.' => text[offset + 1..].starts_with(is_inner),
        '\'' => character_literal(&text[offset..]).is_none(),
        _ => is_inner(character),
    };
    text.char_indices().find(|at| !continues(at)).map_or(text.len(), |(offset, _)| offset)
}
