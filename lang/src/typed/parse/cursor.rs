//! The parser's place among the tokens, and the layout that ends a statement.

use super::lexer::{Kind, Token, tokens};
use crate::syntax::{File, Name, Span};
use crate::{Error, MAX_TYPED_NESTING};

/// No statement starts with one of these, so at the margin they go on with the one before.
const CONTINUATIONS: [&str; 21] = [
    "then", "else", "in", "|", "+", "*", "/", "%", "==", "!=", "<", "<=", ">", ">=", "&&", "||",
    "::", "++", "|>", "$", "->",
];

pub(super) struct Parser<'a> {
    pub(super) file: &'a File,
    tokens: Vec<Token<'a>>,
    /// By token, whether it is the first of a line that holds a definition.
    opens_definition: Vec<bool>,
    /// The first token that has not been taken.
    next: usize,
    /// The first token of the statement.
    start: usize,
    /// The indentation of the block. Brackets suspend it.
    pub(super) margin: Option<usize>,
    brackets: Vec<Span>,
    pub(super) nesting: usize,
}

impl<'a> Parser<'a> {
    pub(super) fn new(file: &'a File) -> Self {
        let tokens = tokens(file.text());
        let opens = |at: usize| tokens[at].indent.is_some() && is_definition(&tokens[at..]);
        let opens_definition = (0..tokens.len()).map(opens).collect();
        let brackets = Vec::new();
        Self {
            file,
            tokens,
            opens_definition,
            next: 0,
            start: 0,
            margin: None,
            brackets,
            nesting: 0,
        }
    }

    /// The tokens from the next on, whichever statement they belong to.
    pub(super) fn rest(&self) -> &[Token<'a>] {
        &self.tokens[self.next..]
    }

    pub(super) fn ahead(&self, count: usize) -> Token<'a> {
        self.tokens[(self.next + count).min(self.tokens.len() - 1)]
    }

    /// The next token as the statement sees it: the next statement is its end.
    pub(super) fn peek(&self) -> Token<'a> {
        let token = self.ahead(0);
        let is_outside = token.indent.zip(self.margin).is_some_and(|(indent, margin)| {
            indent < margin || (indent == margin && !CONTINUATIONS.iter().any(|s| token.is(s)))
        });
        let ends = self.next > self.start && (is_outside || self.opens_definition[self.next]);
        if ends { Token { kind: Kind::End, ..token } } else { token }
    }

    pub(super) fn start_statement(&mut self) {
        self.start = self.next;
    }

    pub(super) fn take(&mut self) -> Token<'a> {
        let token = self.ahead(0);
        self.next += usize::from(token.kind != Kind::End);
        token
    }

    pub(super) fn take_if(&mut self, symbol: &str) -> bool {
        self.peek().is(symbol) && self.take().is(symbol)
    }

    pub(super) fn require(&mut self, symbol: &str) -> Result<(), Error> {
        if self.take_if(symbol) { Ok(()) } else { Err(self.expected(&format!("`{symbol}`"))) }
    }

    pub(super) fn name(&mut self, kind: Kind, wanted: &str) -> Result<Name, Error> {
        if self.peek().kind != kind {
            return Err(self.expected(wanted));
        }
        let token = self.take();
        Ok(Name { text: token.text.to_owned(), span: token.span })
    }

    /// From a place to the end of the last token that was taken.
    pub(super) fn since(&self, start: Span) -> Span {
        let end = self.next.checked_sub(1).map_or(0, |last| self.tokens[last].span.end);
        Span { start: start.start.min(end), end }
    }

    /// Whether no space stands before the next token.
    pub(super) fn touches(&self) -> bool {
        let next = self.ahead(0).span;
        self.since(next).end == next.start
    }

    pub(super) fn deepen(&mut self) -> Result<(), Error> {
        self.nesting += 1;
        if self.nesting > MAX_TYPED_NESTING {
            let cause = format!("this nests deeper than the limit of {MAX_TYPED_NESTING} levels");
            return Err(Error::limit(cause).at(self.file, self.ahead(0).span));
        }
        Ok(())
    }

    /// Parses something one level down.
    pub(super) fn nested<T>(
        &mut self,
        inside: impl FnOnce(&mut Self) -> Result<T, Error>,
    ) -> Result<T, Error> {
        let outer = self.nesting;
        self.deepen()?;
        let inside = inside(self);
        self.nesting = outer;
        inside
    }

    /// Takes an opening bracket, what is inside, and the closing one.
    pub(super) fn bracketed<T>(
        &mut self,
        close: &str,
        inside: impl FnOnce(&mut Self) -> Result<T, Error>,
    ) -> Result<T, Error> {
        let open = self.take().span;
        self.brackets.push(open);
        let margin = self.margin.take();
        let inside = inside(self)?;
        self.require(close)?;
        self.margin = margin;
        self.brackets.pop();
        Ok(inside)
    }

    /// Items with commas between them, and perhaps after the last, up to a closing bracket.
    pub(super) fn commas<T>(
        &mut self,
        close: &str,
        mut item: impl FnMut(&mut Self) -> Result<T, Error>,
    ) -> Result<Vec<T>, Error> {
        let mut items = Vec::new();
        while !self.peek().is(close) {
            items.push(item(self)?);
            if !self.take_if(",") {
                break;
            }
        }
        Ok(items)
    }

    /// Whether the next token, a `/`, is a part of `//` or `/*`.
    fn is_foreign_comment(&self) -> bool {
        let (before, after) = self.file.text().split_at(self.ahead(0).span.start);
        before.ends_with('/') || after.starts_with("//") || after.starts_with("/*")
    }

    /// The error for a next token that is not what the grammar wants.
    pub(super) fn expected(&self, wanted: &str) -> Error {
        let token = self.peek();
        let cause = match (token.kind, token.text, self.brackets.last()) {
            (Kind::End, _, Some(&open)) if wanted.ends_with([')', ']', '}', '`']) => {
                return self.file.error(open, format!("expected {wanted} inside this bracket"));
            }
            (Kind::End, ..) => {
                let end = self.since(token.span).end;
                return self.file.error(Span { start: end, end }, format!("expected {wanted}"));
            }
            (Kind::UnclosedText, ..) => "this string is never closed".into(),
            (Kind::Symbol, ")" | "]" | "}", None) => "this bracket closes nothing".into(),
            (Kind::Symbol, "'", _) => "a character literal holds exactly one character".into(),
            (Kind::Symbol, "^", _) => "there is no `^`: call `pow` or `bit_xor`".into(),
            (Kind::Symbol, "&", _) => "there is no `&`: write `&&`, or call `bit_and`".into(),
            (Kind::Symbol, "/", _) if self.is_foreign_comment() => {
                "a comment starts with `#`".into()
            }
            (Kind::Symbol, "=", _) if wanted != "`:`" => {
                format!("expected {wanted}; to compare, write `==`")
            }
            (Kind::Symbol, "“" | "”" | "‘" | "’", _) => {
                "quotes must be straight: \" or '".into()
            }
            (_, word, _) if token.is_keyword() => {
                format!("expected {wanted}, found the reserved word `{word}`")
            }
            _ => format!("expected {wanted}"),
        };
        self.file.error(token.span, cause)
    }
}

/// The first token outside all brackets that cannot be part of a row of patterns on one line.
pub(super) fn after_patterns<'t, 'a>(tokens: &'t [Token<'a>]) -> &'t [Token<'a>] {
    let mut depth = 0;
    for (at, token) in tokens.iter().enumerate() {
        match (token.kind, token.text) {
            _ if at > 0 && depth == 0 && token.indent.is_some() => return &[],
            (Kind::Symbol, "(" | "[" | "{") => depth += 1,
            (Kind::Symbol, ")" | "]" | "}") if depth > 0 => depth -= 1,
            (Kind::Symbol, "," | ":" | "->" | "-") if depth > 0 => {}
            (Kind::Symbol, "::" | "true" | "false") => {}
            (Kind::Symbol, _) if depth == 0 => return &tokens[at..],
            (Kind::Symbol | Kind::End, _) => return &[],
            _ => {}
        }
    }
    &[]
}

pub(super) fn is_definition(tokens: &[Token]) -> bool {
    !tokens[0].is("=") && after_patterns(tokens).first().is_some_and(|token| token.is("="))
}
