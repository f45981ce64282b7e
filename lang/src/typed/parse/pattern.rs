//! Patterns.
//!
//! ```text
//! pattern = (Name atom* | atom) ("::" pattern)?
//! atom    = name | Name | literal | "(" pattern,* ")" | "(" pattern ":" type ")"
//!         | "[" pattern,* "]" | "{" (name (":" pattern)?),* "}"
//! ```

use super::cursor::Parser;
use super::lexer::Kind;
use crate::Error;
use crate::syntax::Name;
use crate::typed::syntax::{Pattern, PatternForm};

impl Parser<'_> {
    pub(super) fn pattern(&mut self) -> Result<Pattern, Error> {
        self.nested(|parser| {
            let first = parser.peek();
            let mut pattern = parser.pattern_atom()?.ok_or_else(|| parser.expected("a pattern"))?;
            if let (Kind::Capital, PatternForm::Constructor(_, fields)) =
                (first.kind, &mut pattern.form)
            {
                *fields = parser.pattern_atoms()?;
                pattern.span = parser.since(first.span);
            }
            if !parser.take_if("::") {
                return Ok(pattern);
            }
            let form = PatternForm::List(vec![pattern], Some(Box::new(parser.pattern()?)));
            Ok(Pattern { form, span: parser.since(first.span) })
        })
    }

    pub(super) fn pattern_atoms(&mut self) -> Result<Vec<Pattern>, Error> {
        std::iter::from_fn(|| self.pattern_atom().transpose()).collect()
    }

    pub(super) fn pattern_atom(&mut self) -> Result<Option<Pattern>, Error> {
        let first = self.peek();
        let form = match (first.kind, first.text) {
            (Kind::Name, _) => match self.take().text {
                "_" => PatternForm::Any,
                name => PatternForm::Name(name.to_owned()),
            },
            (Kind::Capital, _) => {
                PatternForm::Constructor(self.name(Kind::Capital, "a constructor")?, Vec::new())
            }
            (Kind::Symbol, "(") => self.bracketed(")", |parser| {
                let mut parts = parser.commas(")", Self::pattern)?;
                Ok(match parts.pop() {
                    Some(only) if parts.is_empty() && parser.take_if(":") => {
                        PatternForm::Annotated(Box::new(only), parser.written()?)
                    }
                    Some(only) if parts.is_empty() => only.form,
                    last => PatternForm::Tuple(parts.into_iter().chain(last).collect()),
                })
            })?,
            (Kind::Symbol, "[") => {
                let items = self.bracketed("]", |parser| parser.commas("]", Self::pattern))?;
                PatternForm::List(items, None)
            }
            (Kind::Symbol, "{") => PatternForm::Record(
                self.bracketed("}", |parser| parser.commas("}", Self::field_pattern))?,
            ),
            _ => match self.literal()? {
                Some(literal) => PatternForm::Literal(literal),
                None => return Ok(None),
            },
        };
        Ok(Some(Pattern { form, span: self.since(first.span) }))
    }

    fn field_pattern(&mut self) -> Result<(Name, Pattern), Error> {
        let name = self.name(Kind::Name, "the name of a field")?;
        let pattern = if self.take_if(":") {
            self.pattern()?
        } else {
            Pattern { form: PatternForm::Name(name.text.clone()), span: name.span }
        };
        Ok((name, pattern))
    }
}
