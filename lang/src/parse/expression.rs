//! Tokens to expressions.
//!
//! ```text
//! expression = atom+ ("$" expression)?
//! atom       = name | natural | character | text | "(" expression ")"
//!            | ("\" | "λ") (name | name+ ".") expression
//!            | "[" expression,* "]" | "{" (expression (":" expression)?),* "}"
//! ```

use treeproof_vm::{MAX_DIGITS, read_decimal};

use super::lexer::{Kind, Token};
use super::{Parser, is_capitalised};
use crate::syntax::{Expr, ExprId, File, Name, Span};
use crate::{Error, MAX_NESTING};

impl Parser<'_> {
    pub(super) fn expression(&mut self) -> Result<ExprId, Error> {
        if self.nesting > MAX_NESTING {
            let cause = format!("expressions nest deeper than the limit of {MAX_NESTING} levels");
            return Err(Error::limit(cause).at(&self.file, self.token.span));
        }
        self.nesting += 1;
        let start = self.token.span.start;
        let head = self.atom()?.ok_or_else(|| self.expected("an expression"))?;
        let mut arguments = Vec::new();
        while let Some(argument) = self.atom()? {
            arguments.push(argument);
        }
        if self.take_if(Kind::Symbol('$')) {
            arguments.push(self.expression()?);
        }
        self.nesting -= 1;
        if arguments.is_empty() {
            return Ok(head);
        }
        Ok(self.file.push(Expr::Apply { head, arguments }, Span { start, end: self.read }))
    }

    fn atom(&mut self) -> Result<Option<ExprId>, Error> {
        let first = self.token;
        let expr = match self.peek() {
            Kind::Name => {
                self.take();
                Expr::Name(self.spelling(first).to_owned())
            }
            Kind::Natural => self.natural()?,
            Kind::Character(character) => {
                self.take();
                Expr::Natural(u32::from(character).into())
            }
            Kind::Text => Expr::Text(self.string()?),
            Kind::Lambda => {
                self.take();
                Expr::Lambda { binders: self.binders()?, body: self.expression()? }
            }
            Kind::Symbol('(') => return self.bracketed(')', Self::expression).map(Some),
            Kind::Symbol('[') => Expr::List(self.sequence(']', Self::expression)?),
            Kind::Symbol('{') => Expr::Record(self.sequence('}', Self::entry)?),
            _ => return Ok(None),
        };
        Ok(Some(self.file.push(expr, Span { start: first.span.start, end: self.read })))
    }

    fn bracketed<T>(
        &mut self,
        close: char,
        inside: impl FnOnce(&mut Self) -> Result<T, Error>,
    ) -> Result<T, Error> {
        let open = self.take();
        self.brackets.push(open);
        let inside = inside(self)?;
        if !self.take_if(Kind::Symbol(close)) {
            return Err(self.expected(&format!("`{close}`")));
        }
        self.brackets.pop();
        Ok(inside)
    }

    fn sequence<T>(
        &mut self,
        close: char,
        item: fn(&mut Self) -> Result<T, Error>,
    ) -> Result<Vec<T>, Error> {
        self.bracketed(close, |parser| {
            let mut items = Vec::new();
            while parser.peek() != Kind::Symbol(close) {
                items.push(item(parser)?);
                if !parser.take_if(Kind::Separator) {
                    break;
                }
            }
            Ok(items)
        })
    }

    fn entry(&mut self) -> Result<(ExprId, Option<ExprId>), Error> {
        let key = self.expression()?;
        Ok((key, self.take_if(Kind::Symbol(':')).then(|| self.expression()).transpose()?))
    }

    /// A row of names that ends in a dot binds them all. With no dot, the first name alone is
    /// bound and the others start the body.
    fn binders(&mut self) -> Result<Vec<Name>, Error> {
        if self.peek() != Kind::Name {
            return Err(self.expected("the name of a variable"));
        }
        let (mut token, mut names) = (self.token, Vec::new());
        while self.kind(token) == Kind::Name {
            match self.spelling(token).split_once('.') {
                None => names.push(self.name(token)),
                Some((module, _)) if !names.is_empty() && self.is_qualified(token, module) => break,
                Some((last, _)) => {
                    token.span.end = token.span.start + last.len();
                    names.push(self.name(token));
                }
            }
            token = self.after(token);
        }
        if self.kind(token) == Kind::Symbol('.') {
            self.resume_at(token.span.end);
        } else {
            names.truncate(1);
            self.take();
        }
        Ok(names)
    }

    /// Tells the one name of `\x List.map` from the two of `\x y.x`.
    fn is_qualified(&self, token: Token, module: &str) -> bool {
        (module.len() > 1 && is_capitalised(module))
            || self.vocabulary.contains(self.spelling(token))
    }

    fn natural(&mut self) -> Result<Expr, Error> {
        let token = self.take();
        if self.text[token.span.end..].starts_with(|c: char| c.is_ascii_alphabetic() || c == '_') {
            let cause = "a number is decimal digits alone, and a space parts it from a name";
            return Err(self.file.error(token.span, cause));
        }
        read_decimal(self.spelling(token)).map(Expr::Natural).map_err(|_| {
            let cause = format!("this number is longer than the limit of {MAX_DIGITS} digits");
            Error::limit(cause).at(&self.file, token.span)
        })
    }

    pub(super) fn string(&mut self) -> Result<String, Error> {
        let span = self.take().span;
        unescape(&self.file, span)
    }
}

/// What the string literal at a place holds.
pub(crate) fn unescape(file: &File, Span { start, end }: Span) -> Result<String, Error> {
    let mut characters = file.text()[start + 1..end - 1].char_indices();
    let mut string = String::new();
    while let Some((offset, character)) = characters.next() {
        string.push(match (character == '\\').then(|| characters.next()).flatten() {
            None => character,
            Some((_, escaped @ ('"' | '\\'))) => escaped,
            Some((_, 'n')) => '\n',
            Some((_, 't')) => '\t',
            Some((_, 'r')) => '\r',
            Some((_, other)) => {
                let start = start + 1 + offset;
                let span = Span { start, end: start + 1 + other.len_utf8() };
                let cause = r#"unknown escape: a string takes \" \\ \n \t and \r"#;
                return Err(file.error(span, cause));
            }
        });
    }
    Ok(string)
}
