//! Typed text to tokens. What cannot be read becomes a token too, which the parser then reports.

use treeproof_vm::is_blank;

use crate::parse::{character_literal, is_capitalised, text_length};
use crate::syntax::Span;

const KEYWORDS: [&str; 12] =
    ["if", "then", "else", "match", "with", "let", "in", "assert", "fail", "note", "true", "false"];
const PAIRS: [&str; 10] = ["->", "==", "!=", "<=", ">=", "&&", "||", "::", "++", "|>"];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Kind {
    Name,
    /// The name of a type or a constructor.
    Capital,
    /// `@name`
    Primitive,
    Number,
    Date,
    Character(char),
    Text,
    /// `hex"00ff"`
    Hex,
    UnclosedText,
    /// A keyword, an operator, or any other character.
    Symbol,
    End,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Token<'a> {
    pub(super) kind: Kind,
    pub(super) text: &'a str,
    pub(super) span: Span,
    /// For the first token of a line, the spaces before it.
    pub(super) indent: Option<usize>,
}

impl Token<'_> {
    pub(super) fn is(&self, symbol: &str) -> bool {
        self.kind == Kind::Symbol && self.text == symbol
    }

    pub(super) fn is_keyword(&self) -> bool {
        self.kind == Kind::Symbol && KEYWORDS.contains(&self.text)
    }
}

/// All the tokens but comments. The last is the end.
pub(super) fn tokens(text: &str) -> Vec<Token<'_>> {
    let (mut tokens, mut offset) = (Vec::new(), 0);
    loop {
        let rest = text[offset..].trim_start_matches(is_blank);
        let start = text.len() - rest.len();
        if rest.starts_with('#') {
            offset = start + rest.find('\n').unwrap_or(rest.len());
            continue;
        }
        let gap = &text[offset..start];
        let margin = gap.rsplit_once('\n').map(|(_, last)| last).or((offset == 0).then_some(gap));
        let indent = margin.map(|margin| margin.matches(char::is_whitespace).count());
        let (kind, length) = classify(rest);
        offset = start + length;
        let text = if rest.starts_with('λ') { "\\" } else { &rest[..length] };
        tokens.push(Token { kind, text, span: Span { start, end: offset }, indent });
        if kind == Kind::End {
            return tokens;
        }
    }
}

/// The kind and the length of the token with which `text` starts.
fn classify(text: &str) -> (Kind, usize) {
    let Some(first) = text.chars().next() else { return (Kind::End, 0) };
    let quoted = |kind, prefix: usize| match text_length(&text[prefix..]) {
        Some(length) => (kind, prefix + length),
        None => (Kind::UnclosedText, text.len()),
    };
    if let Some(character) = character_literal(text) {
        return (Kind::Character(character), character.len_utf8() + 2);
    }
    match first {
        '"' => quoted(Kind::Text, 0),
        'h' if text.starts_with("hex\"") => quoted(Kind::Hex, 3),
        '0'..='9' if is_date(text) => (Kind::Date, 10),
        '0'..='9' => (Kind::Number, number_length(text)),
        '@' if text[1..].starts_with(is_letter) => (Kind::Primitive, 1 + name_length(&text[1..])),
        _ if is_letter(first) => match &text[..name_length(text)] {
            name if KEYWORDS.contains(&name) => (Kind::Symbol, name.len()),
            name if is_capitalised(name.trim_start_matches('_')) => (Kind::Capital, name.len()),
            name => (Kind::Name, name.len()),
        },
        _ if PAIRS.iter().any(|pair| text.starts_with(pair)) => (Kind::Symbol, 2),
        _ => (Kind::Symbol, first.len_utf8()),
    }
}

fn is_letter(character: char) -> bool {
    character == '_' || (character.is_alphabetic() && character != 'λ')
}

fn word_length(text: &str) -> usize {
    text.find(|next: char| !(is_letter(next) || next.is_ascii_digit() || next == '\''))
        .unwrap_or(text.len())
}

/// A dot belongs to a name after a capitalised word, as in `Map.get`. Elsewhere it takes a field.
fn name_length(text: &str) -> usize {
    let mut start = 0;
    loop {
        let end = start + word_length(&text[start..]);
        let goes_on = text[end..].strip_prefix('.').is_some_and(|rest| rest.starts_with(is_letter));
        if !(goes_on && is_capitalised(&text[start..end])) {
            return end;
        }
        start = end + 1;
    }
}

/// It takes in letters too, so that `2x` is one mistake and not a call.
fn number_length(text: &str) -> usize {
    let whole = word_length(text);
    match text[whole..].strip_prefix('.') {
        Some(rest) if rest.starts_with(|next: char| next.is_ascii_digit()) => {
            whole + 1 + word_length(rest)
        }
        _ => whole,
    }
}

fn is_date(text: &str) -> bool {
    let fits =
        |(form, byte): (u8, u8)| if form == b'0' { byte.is_ascii_digit() } else { byte == form };
    text.len() >= 10
        && b"0000-00-00".iter().copied().zip(text.bytes()).all(fits)
        && number_length(&text[8..]) == 2
}
