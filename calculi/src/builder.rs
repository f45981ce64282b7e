//! Making a term, within the limits on its size.

use std::collections::HashMap;

use crate::room::Room;
use crate::term::{Name, Token};
use crate::{Calculus, Error, Term};

/// Collects a term's tokens, in prefix order.
#[derive(Clone, Debug)]
pub(crate) struct Builder {
    pub(crate) calculus: Calculus,
    pub(crate) room: Room,
    tokens: Vec<Token>,
    names: Vec<String>,
    known: HashMap<String, Name>,
}

impl Builder {
    pub(crate) fn new(calculus: Calculus) -> Self {
        let (tokens, names, known) = Default::default();
        Self { calculus, room: Room::new(u64::MAX), tokens, names, known }
    }

    pub(crate) fn name(&mut self, text: &str) -> Name {
        if let Some(&name) = self.known.get(text) {
            return name;
        }
        let name = Name(self.names.len() as u32);
        self.names.push(text.to_owned());
        self.known.insert(text.to_owned(), name);
        name
    }

    pub(crate) fn push(&mut self, token: Token) -> Result<(), Error> {
        self.room.push_token(&mut self.tokens, token)
    }

    pub(crate) fn extend(&mut self, tokens: &[Token]) -> Result<(), Error> {
        tokens.iter().try_for_each(|&token| self.push(token))
    }

    pub(crate) fn free(&mut self, text: &str) -> Token {
        Token::Free(self.name(text))
    }

    pub(crate) fn append(&mut self, term: &Term) -> Result<(), Error> {
        let names: Vec<Name> = term.names.iter().map(|text| self.name(text)).collect();
        term.tokens.iter().try_for_each(|&token| {
            self.push(match token {
                Token::Lambda(name) => Token::Lambda(names[name.index()]),
                Token::Free(name) => Token::Free(names[name.index()]),
                other => other,
            })
        })
    }

    pub(crate) fn finish(self) -> Term {
        Term { calculus: self.calculus, tokens: self.tokens, names: self.names.into() }
    }
}
