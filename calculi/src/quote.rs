//! Terms as trees, for the normaliser and the interpreters that are tree programs.
//!
//! | Term | Lambda | SK and SF |
//! | --- | --- | --- |
//! | application | `△ f a` | `△ f a` |
//! | abstraction | `△ body` | |
//! | bound variable | `△ △ index` | |
//! | free variable | `△ △ (△ name)` | `△ name` |
//! | `S` | | `△` |
//! | `K` or `F` | | `△ △` |
//!
//! `I` is quoted as `S K K`. An index is de Bruijn's, as a natural, and a name is a string.
//! Binders lose their names, so terms that are equal up to renaming are one tree.

use std::collections::HashMap;

use treeproof_vm::{Node, NodeId, Store};

use crate::builder::Builder;
use crate::read::is_variable;
use crate::term::{Calculus, Layer, Name, Term, Token};
use crate::{Error, MAX_NODES};

/// A variable takes several nodes of a tree, so a tree may be this much larger than its term.
const NODES_PER_TOKEN: usize = 8;

impl Term {
    /// The tree that stands for this term.
    pub fn quote(&self, store: &mut Store) -> Result<NodeId, Error> {
        let names: Vec<NodeId> = self.names.iter().map(|name| store.string(name)).collect();
        self.fold(|layer| {
            Ok(match layer {
                Layer::Apply(head, argument) => store.fork(head, argument),
                Layer::Lambda(body) => store.stem(body),
                Layer::Atom(Token::Bound(index)) => {
                    let index = store.nat(&index.into());
                    store.fork(NodeId::LEAF, index)
                }
                Layer::Atom(Token::Free(name)) => {
                    let variable = store.stem(names[name.index()]);
                    match self.calculus {
                        Calculus::Lambda => store.fork(NodeId::LEAF, variable),
                        _ => variable,
                    }
                }
                Layer::Atom(Token::S) => NodeId::LEAF,
                Layer::Atom(Token::K | Token::F) => store.stem(NodeId::LEAF),
                Layer::Atom(Token::I) => {
                    let k = store.stem(NodeId::LEAF);
                    let sk = store.fork(NodeId::LEAF, k);
                    store.fork(sk, k)
                }
                Layer::Atom(_) => return Err(Error::Elided),
            })
        })
    }

    /// The term that a tree stands for. Binders are named `a`, `b`, `c`, ... from the outside in.
    pub fn unquote(calculus: Calculus, store: &Store, tree: NodeId) -> Result<Term, Error> {
        if store.unshared_size(tree) > (NODES_PER_TOKEN * MAX_NODES) as f64 {
            return Err(Error::SizeLimit);
        }
        let builder = Builder::new(calculus);
        let mut reader =
            Unquoter { store, builder, pending: vec![(tree, 0)], free: HashMap::new() };
        while let Some((tree, binders)) = reader.pending.pop() {
            let token = match calculus.partner() {
                None => reader.lambda(tree, binders),
                Some(partner) => reader.combinator(tree, partner),
            };
            reader.builder.push(token.map_err(|cause| Error::NotATerm { calculus, cause })?)?;
        }
        Ok(reader.builder.finish())
    }
}

struct Unquoter<'a> {
    store: &'a Store,
    builder: Builder,
    /// Trees still to be read, each with the number of binders around it.
    pending: Vec<(NodeId, u32)>,
    /// The names that have been checked.
    free: HashMap<NodeId, Token>,
}

type Cause = &'static str;

impl Unquoter<'_> {
    fn lambda(&mut self, tree: NodeId, binders: u32) -> Result<Token, Cause> {
        match self.store.node(tree) {
            Node::Stem(body) => {
                self.pending.push((body, binders + 1));
                Ok(Token::Lambda(self.binder_name(binders)))
            }
            Node::Fork(NodeId::LEAF, variable) => match self.store.node(variable) {
                Node::Stem(name) => self.free(name),
                _ => {
                    let index = self.store.as_nat(variable).ok_or("an index is not a natural")?;
                    let index = u32::try_from(index).ok().filter(|&index| index < binders);
                    index.map(Token::Bound).ok_or("a variable has no binder")
                }
            },
            Node::Fork(head, argument) => Ok(self.application(head, argument, binders)),
            Node::Leaf => Err("a leaf stands where a term should"),
            _ => Err(UNREDUCED),
        }
    }

    fn combinator(&mut self, tree: NodeId, partner: Token) -> Result<Token, Cause> {
        match self.store.node(tree) {
            Node::Leaf => Ok(Token::S),
            Node::Stem(NodeId::LEAF) => Ok(partner),
            Node::Stem(name) => self.free(name),
            Node::Fork(head, argument) => Ok(self.application(head, argument, 0)),
            _ => Err(UNREDUCED),
        }
    }

    fn application(&mut self, head: NodeId, argument: NodeId, binders: u32) -> Token {
        self.pending.extend([(argument, binders), (head, binders)]);
        Token::Apply
    }

    /// A name that would read back as anything else would let a tree pass for another term.
    fn free(&mut self, name: NodeId) -> Result<Token, Cause> {
        if let Some(&token) = self.free.get(&name) {
            return Ok(token);
        }
        let text =
            self.store.as_string(name).filter(|text| is_variable(self.builder.calculus, text));
        let token = self.builder.free(&text.ok_or("a variable has no proper name")?);
        self.free.insert(name, token);
        Ok(token)
    }

    fn binder_name(&mut self, level: u32) -> Name {
        let letter = char::from(b'a' + (level % 26) as u8);
        self.builder.name(letter.encode_utf8(&mut [0; 4]))
    }
}

const UNREDUCED: Cause = "it is not in normal form";
