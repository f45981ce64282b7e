//! What an operator or a call takes whole.
//!
//! ```text
//! atom = name | literal | "(" expression,* ")" | "(" expression ":" type ")" | "[" expression,* "]"
//!      | "{" (expression "with")? (name (":" expression)?),* "}"
//!      | "\" (pattern | pattern+ "->") body | "if" expression "then" body "else" body
//!      | "match" expression ("|" pattern "->" body)+ | "let" statement+ "in" body
//!      | "assert" selection text? | "fail" text | "note" text selection
//! ```

use super::cursor::{Parser, after_patterns, is_definition};
use super::lexer::Kind;
use crate::Error;
use crate::syntax::Name;
use crate::typed::syntax::{Expr, Form, Statement};

impl Parser<'_> {
    pub(super) fn atom(&mut self) -> Result<Option<Expr>, Error> {
        let first = self.peek();
        let form = match (first.kind, first.text) {
            (Kind::Name | Kind::Capital, _) => Form::Name(self.take().text.to_owned()),
            (Kind::Primitive, _) => Form::Primitive(self.take().text[1..].to_owned()),
            (Kind::Symbol, "(") => self.bracketed(")", Self::parenthesised)?,
            (Kind::Symbol, "[") => {
                Form::List(self.bracketed("]", |parser| parser.commas("]", Self::expression))?)
            }
            (Kind::Symbol, "{") => self.bracketed("}", Self::record)?,
            (Kind::Symbol, "\\") => self.lambda()?,
            (Kind::Symbol, "if") => self.conditional()?,
            (Kind::Symbol, "match") => self.matching()?,
            (Kind::Symbol, "let") => {
                let mut statements = self.definitions()?;
                self.require("in")?;
                statements.push(Statement::Expression(self.body()?));
                Form::Block(statements)
            }
            (Kind::Symbol, "assert" | "fail" | "note") => self.nested(Self::effect)?,
            (Kind::Symbol, "-") => return Ok(None),
            _ => match self.literal()? {
                Some(literal) => Form::Literal(literal),
                None => return Ok(None),
            },
        };
        Ok(Some(Expr::new(form, self.since(first.span))))
    }

    fn parenthesised(&mut self) -> Result<Form, Error> {
        if self.is_indented() && is_definition(self.rest()) {
            return Ok(*self.body()?.form);
        }
        let mut parts = self.commas(")", Self::expression)?;
        Ok(match parts.pop() {
            Some(only) if parts.is_empty() && self.take_if(":") => {
                Form::Annotated(only, self.written()?)
            }
            Some(only) if parts.is_empty() => *only.form,
            last => Form::Tuple(parts.into_iter().chain(last).collect()),
        })
    }

    fn record(&mut self) -> Result<Form, Error> {
        let is_plain =
            self.ahead(0).is("}") || [":", ",", "}", "="].iter().any(|s| self.ahead(1).is(s));
        if is_plain {
            return Ok(Form::Record(self.commas("}", Self::field)?));
        }
        let original = self.expression()?;
        if !self.take_if("with") {
            return Err(self.expected("`with`, or a record such as `{ name: value }`"));
        }
        Ok(Form::Update(original, self.commas("}", Self::field)?))
    }

    fn field(&mut self) -> Result<(Name, Expr), Error> {
        if self.ahead(1).is("=") {
            return Err(self.file.error(self.ahead(1).span, "a field is written `name: value`"));
        }
        let name = self.name(Kind::Name, "the name of a field")?;
        let value = if self.take_if(":") {
            self.expression()?
        } else {
            Expr::new(Form::Name(name.text.clone()), name.span)
        };
        Ok((name, value))
    }

    fn lambda(&mut self) -> Result<Form, Error> {
        self.take();
        // The dot of `\x y. body` has a space after it, and that of `\x y.field` has none.
        let is_row = match after_patterns(self.rest()) {
            [dot, next, ..] if dot.is(".") => dot.span.end < next.span.start,
            [arrow, ..] => arrow.is("->"),
            [] => false,
        };
        let mut parameters =
            vec![self.pattern_atom()?.ok_or_else(|| self.expected("a parameter"))?];
        if is_row {
            parameters.extend(self.pattern_atoms()?);
        }
        let _ = self.take_if("->") || self.take_if(".");
        Ok(Form::Lambda(parameters, self.body()?))
    }

    fn conditional(&mut self) -> Result<Form, Error> {
        self.take();
        let condition = self.expression()?;
        if !self.take_if("then") {
            return Err(self.expected("`then`, as in `if c then a else b`"));
        }
        let yes = self.body()?;
        self.require("else")?;
        Ok(Form::If(condition, yes, self.body()?))
    }

    fn matching(&mut self) -> Result<Form, Error> {
        self.take();
        let subject = self.expression()?;
        self.take_if("with");
        // An arm that starts a line belongs to the match whose first arm stands above it.
        let column = self.peek().indent;
        let mut arms = Vec::new();
        while self.peek().indent.is_none_or(|indent| column.is_some_and(|first| indent >= first))
            && self.take_if("|")
        {
            let pattern = self.pattern()?;
            self.require("->")?;
            arms.push((pattern, self.body()?));
        }
        if arms.is_empty() {
            return Err(self.expected("an arm: `| pattern -> value`"));
        }
        Ok(Form::Match(subject, arms))
    }

    fn effect(&mut self) -> Result<Form, Error> {
        let word = self.take().text;
        let message = |parser: &mut Self, form: &str| match parser.peek().kind {
            Kind::Text => parser.text(),
            _ => Err(parser.expected(&format!("a string, as in {form}"))),
        };
        Ok(match word {
            "assert" => {
                let condition = self.required_selection()?;
                let next = self.peek();
                let ends = next.kind == Kind::End
                    || [";", ")", "|", "else"].iter().any(|symbol| next.is(symbol));
                if ends && !matches!(*condition.form, Form::Tuple(_)) {
                    return Ok(Form::Assert(condition, "this assertion is false".into()));
                }
                Form::Assert(condition, message(self, r#"`assert (a == b) "message"`"#)?)
            }
            "fail" => Form::Fail(message(self, r#"`fail "message"`"#)?),
            _ => Form::Note(message(self, r#"`note "label" value`"#)?, self.required_selection()?),
        })
    }
}
