//! The statements of a `.lam` file.
//!
//! ```text
//! statement = (name "=")? term
//! term      = atom+
//! atom      = name | "(" term ")" | ("\" | "λ") (name | name+ ".") term
//!           | "let" name "=" term (";" name "=" term)* ";"? "in" term
//! ```
//!
//! A statement that is whole ends at a `;`, or before a line that starts at the margin.

use std::collections::HashMap;

use treeproof_vm::TextError;

use super::lexer::{Lexeme, Placed, lexemes};

/// A place in [`Parsed::nodes`].
pub(super) type NodeId = usize;

#[derive(Clone, Copy)]
pub(super) enum Node<'a> {
    Name(&'a str),
    Apply(NodeId, NodeId),
    Lambda(&'a str, NodeId),
    /// `let name = value in body`
    Let(&'a str, NodeId, NodeId),
    /// The combinator `Y`.
    Fix,
}

#[derive(Default)]
pub(super) struct Parsed<'a> {
    pub(super) nodes: Vec<Node<'a>>,
    /// The definitions and the bare terms, in order.
    pub(super) statements: Vec<(Option<&'a str>, NodeId)>,
    /// The first definition after `let` that mentions its own name.
    pub(super) self_reference: Option<(usize, &'a str)>,
}

/// What waits for the term in hand.
#[derive(Clone, Copy)]
enum Open<'a> {
    Bracket,
    Lambda(&'a str),
    /// `let name = …`
    Value {
        name: &'a str,
        is_mentioned: bool,
    },
    /// `let name = value in …`
    Scope(&'a str, NodeId),
}

struct Parser<'a> {
    text: &'a str,
    lexemes: Vec<Placed<'a>>,
    next: usize,
    is_recursive: bool,
    parsed: Parsed<'a>,
    /// Each with its offset, and the head that waits outside it.
    open: Vec<(Open<'a>, usize, Option<NodeId>)>,
    /// How many of those are brackets and values, which a new line does not end.
    unclosed: usize,
    /// For each name, the places in `open` that bind it.
    binders: HashMap<&'a str, Vec<usize>>,
    head: Option<NodeId>,
}

pub(super) fn parse(text: &str, is_recursive: bool) -> Result<Parsed<'_>, TextError> {
    let (parsed, open, binders) = Default::default();
    let lexemes = lexemes(text);
    let mut parser = Parser {
        text,
        lexemes,
        next: 0,
        is_recursive,
        parsed,
        open,
        unclosed: 0,
        binders,
        head: None,
    };
    while parser.lexemes[parser.next].1 != Lexeme::End {
        let name = parser.definition().map(|(_, name)| name);
        let term = parser.term()?;
        parser.parsed.statements.push((name, term));
        parser.take_if(Lexeme::Sign(';'));
    }
    Ok(parser.parsed)
}

impl<'a> Parser<'a> {
    fn term(&mut self) -> Result<NodeId, TextError> {
        loop {
            let (offset, lexeme) = self.lexemes[self.next];
            let is_new_line = self.head.is_some() && self.text[..offset].ends_with('\n');
            if self.unclosed == 0
                && (is_new_line || matches!(lexeme, Lexeme::End | Lexeme::Sign(';')))
            {
                return self.close_scopes(offset);
            }
            self.next += 1;
            match lexeme {
                Lexeme::Name(name) => self.name(name),
                Lexeme::Sign('(') => self.enter(Open::Bracket, offset),
                Lexeme::Lambda => self.lambda(offset)?,
                Lexeme::Let => self.binding()?,
                Lexeme::Sign(')' | ';') | Lexeme::In | Lexeme::End => self.close(offset, lexeme)?,
                Lexeme::Sign('=') => {
                    return Err(self.fault(offset, "expected `;` before this definition"));
                }
                _ => return Err(self.fault(offset, "no term holds this character")),
            }
        }
    }

    fn name(&mut self, name: &'a str) {
        let binder = self.binders.get(name).and_then(|binders| binders.last());
        if let Some((Open::Value { is_mentioned, .. }, offset, _)) =
            binder.map(|&at| &mut self.open[at])
        {
            *is_mentioned = true;
            self.parsed.self_reference.get_or_insert((*offset, name));
        }
        let node = self.add(Node::Name(name));
        self.append(node);
    }

    /// A row of names that ends in a dot binds them all, and with no dot the first alone is bound.
    fn lambda(&mut self, offset: usize) -> Result<(), TextError> {
        let names = self.lexemes[self.next..].iter().map_while(|&(_, lexeme)| match lexeme {
            Lexeme::Name(name) => Some(name),
            _ => None,
        });
        let mut names: Vec<_> = names.collect();
        if names.is_empty() {
            return Err(self.fault(offset, "expected the name of a variable after this"));
        } else if self.lexemes[self.next + names.len()].1 != Lexeme::Dot {
            names.truncate(1);
        }
        self.next += names.len();
        self.take_if(Lexeme::Dot);
        names.into_iter().for_each(|name| self.enter(Open::Lambda(name), offset));
        Ok(())
    }

    fn binding(&mut self) -> Result<(), TextError> {
        let start = self.lexemes[self.next].0;
        let definition = self.definition();
        let (offset, name) =
            definition.ok_or_else(|| self.fault(start, "expected a name and `=`"))?;
        self.enter(Open::Value { name, is_mentioned: false }, offset);
        Ok(())
    }

    /// Takes `name =`, if that comes next.
    fn definition(&mut self) -> Option<(usize, &'a str)> {
        let &[(offset, Lexeme::Name(name)), (_, Lexeme::Sign('=')), ..] =
            &self.lexemes[self.next..]
        else {
            return None;
        };
        self.next += 2;
        Some((offset, name))
    }

    /// Ends the innermost bracket, or the innermost definition's value.
    fn close(&mut self, offset: usize, closer: Lexeme) -> Result<(), TextError> {
        let term = self.close_scopes(offset)?;
        match (self.leave(), closer) {
            (Some((Open::Bracket, _)), Lexeme::Sign(')')) => self.append(term),
            (Some((Open::Value { name, is_mentioned }, start)), Lexeme::Sign(';') | Lexeme::In) => {
                let value =
                    if is_mentioned && self.is_recursive { self.fixed(name, term) } else { term };
                self.enter(Open::Scope(name, value), start);
                if closer != Lexeme::In && !self.take_if(Lexeme::In) {
                    self.binding()?;
                }
            }
            (Some((Open::Bracket, start)), _) => {
                return Err(self.fault(start, "this `(` is never closed"));
            }
            (Some((_, start)), _) => {
                return Err(self.fault(start, "expected `in` after this definition"));
            }
            (None, _) => return Err(self.fault(offset, "this closes nothing")),
        }
        Ok(())
    }

    /// `Y (λname. value)`
    fn fixed(&mut self, name: &'a str, value: NodeId) -> NodeId {
        let [fix, step] = [Node::Fix, Node::Lambda(name, value)].map(|node| self.add(node));
        self.add(Node::Apply(fix, step))
    }

    /// Ends the lambdas and the `let`s around the term in hand, and gives the whole.
    fn close_scopes(&mut self, offset: usize) -> Result<NodeId, TextError> {
        loop {
            let term = self.head.take().ok_or_else(|| self.fault(offset, "expected a term"))?;
            let whole = match self.open.last() {
                Some(&(Open::Lambda(name), ..)) => self.add(Node::Lambda(name, term)),
                Some(&(Open::Scope(name, value), ..)) => self.add(Node::Let(name, value, term)),
                _ => return Ok(term),
            };
            self.leave();
            self.append(whole);
        }
    }

    fn enter(&mut self, open: Open<'a>, offset: usize) {
        if let Open::Lambda(name) | Open::Value { name, .. } | Open::Scope(name, _) = open {
            self.binders.entry(name).or_default().push(self.open.len());
        }
        self.unclosed += usize::from(matches!(open, Open::Bracket | Open::Value { .. }));
        self.open.push((open, offset, self.head.take()));
    }

    fn leave(&mut self) -> Option<(Open<'a>, usize)> {
        let (open, offset, head) = self.open.pop()?;
        if let Open::Lambda(name) | Open::Value { name, .. } | Open::Scope(name, _) = open {
            self.binders.get_mut(name).and_then(Vec::pop);
        }
        self.unclosed -= usize::from(matches!(open, Open::Bracket | Open::Value { .. }));
        self.head = head;
        Some((open, offset))
    }

    fn append(&mut self, operand: NodeId) {
        self.head = Some(self.head.map_or(operand, |head| self.add(Node::Apply(head, operand))));
    }

    fn add(&mut self, node: Node<'a>) -> NodeId {
        self.parsed.nodes.push(node);
        self.parsed.nodes.len() - 1
    }

    fn take_if(&mut self, lexeme: Lexeme) -> bool {
        let is_next = self.lexemes[self.next].1 == lexeme;
        self.next += usize::from(is_next);
        is_next
    }

    fn fault(&self, offset: usize, cause: &str) -> TextError {
        TextError::at(self.text, offset, cause)
    }
}
