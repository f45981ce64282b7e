//! Types.
//!
//! ```text
//! type = ((Name | name) atom* | atom) ("->" type)?
//! atom = Name | name | digits | "(" type,* ")" | "{" (name ":" type),* "}"
//! ```

use super::cursor::Parser;
use super::lexer::Kind;
use crate::typed::syntax::{Written, WrittenForm};
use crate::{Error, MAX_PLACES};

impl Parser<'_> {
    pub(super) fn written(&mut self) -> Result<Written, Error> {
        self.nested(|parser| {
            let first = parser.peek();
            let mut ty = parser.written_atom()?.ok_or_else(|| parser.expected("a type"))?;
            if let WrittenForm::Named(_, arguments) | WrittenForm::Variable(_, arguments) =
                &mut ty.form
                && !first.is("(")
            {
                while let Some(argument) = parser.written_atom()? {
                    arguments.push(argument);
                }
                ty.span = parser.since(first.span);
            }
            if parser.peek().is("<") {
                return Err(parser.expected("a type as in `List Nat`, with no angle brackets"));
            }
            if !parser.take_if("->") {
                return Ok(ty);
            }
            let form = WrittenForm::Function(Box::new([ty, parser.written()?]));
            Ok(Written { form, span: parser.since(first.span) })
        })
    }

    fn written_atom(&mut self) -> Result<Option<Written>, Error> {
        let first = self.peek();
        let form = match (first.kind, first.text) {
            (Kind::Capital, _) => WrittenForm::Named(self.name(first.kind, "a type")?, Vec::new()),
            (Kind::Name, _) => WrittenForm::Variable(self.name(first.kind, "a type")?, Vec::new()),
            (Kind::Number, digits) => {
                let places = digits.parse().ok().filter(|&places| places <= MAX_PLACES);
                let wanted = || self.expected(&format!("a number of places up to {MAX_PLACES}"));
                let places = places.ok_or_else(wanted)?;
                self.take();
                WrittenForm::Places(places)
            }
            (Kind::Symbol, "(") => {
                let mut parts = self.bracketed(")", |parser| parser.commas(")", Self::written))?;
                if parts.len() == 1 { parts.remove(0).form } else { WrittenForm::Tuple(parts) }
            }
            (Kind::Symbol, "{") => WrittenForm::Record(self.bracketed("}", |parser| {
                parser.commas("}", |parser| {
                    let name = parser.name(Kind::Name, "the name of a field, in lower case")?;
                    parser.require(":")?;
                    Ok((name, parser.written()?))
                })
            })?),
            (Kind::Symbol, "[") => return Err(self.expected("a type such as `List Nat`")),
            _ => return Ok(None),
        };
        Ok(Some(Written { form, span: self.since(first.span) }))
    }
}
