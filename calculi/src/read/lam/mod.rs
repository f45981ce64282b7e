//! Lambda terms as `.lam` files have them, with `--` comments and `let a = …; b = … in …`.
//!
//! `let a = value in body` is `(λa. body) value`. A dot is never part of a name, and a name may be
//! a number, which is its Church numeral unless it is bound.

mod lexer;
mod parser;

use std::collections::HashMap;
use std::path::Path;

use treeproof_lang::MAX_SOURCE_BYTES;
use treeproof_vm::TextError;

use super::{DefinitionId, Piece, Reader, Template};
use crate::Error;
use crate::error::place;
use crate::term::Token;
use lexer::{Lexeme, lexemes};
use parser::{Node, NodeId, parse};

enum Task<'a> {
    Translate(NodeId),
    Bind(&'a str, NodeId),
    Leave(&'a str),
}

impl Reader {
    /// Whether a text is in this syntax, by its extension or else by what only this syntax has.
    pub(super) fn is_lam(&self, text: &str, path: Option<&Path>) -> bool {
        let is =
            |name| path.and_then(Path::extension).is_some_and(|end| end.eq_ignore_ascii_case(name));
        if is("lam") || is("lamb") || text.contains('"') && !text.contains("--") {
            return is("lam");
        }
        let lexemes: Vec<_> = lexemes(text).into_iter().map(|(_, lexeme)| lexeme).collect();
        let has_let = lexemes
            .array_windows()
            .any(|words| matches!(words, [Lexeme::Let, Lexeme::Name(_), Lexeme::Sign('=')]));
        let has_comment = text.lines().any(|line| {
            line.split_once("--").is_some_and(|(before, _)| !before.contains(['#', '"', '\'']))
        });
        has_comment || has_let && lexemes.contains(&Lexeme::In) && !self.defines("in")
    }

    /// Takes in the definitions, and gives the last bare term. With `takes_lets`, those of a `let`
    /// around a whole term count too.
    pub(super) fn read_lam(
        &mut self,
        text: &str,
        path: Option<&Path>,
        takes_lets: bool,
    ) -> Result<Option<Template>, Error> {
        if text.len() > MAX_SOURCE_BYTES {
            return Err(Error::SizeLimit);
        }
        let parsed = parse(text, self.has_recursive_let)?;
        if let Some((offset, name)) = parsed.self_reference.filter(|_| !self.has_recursive_let) {
            let cause = format!(
                "`{name:.60}` mentions its own name, and `let` is taken as not recursive; \
                 --recursive-let makes it so"
            );
            self.notes.push(format!("{}{}", place(path), TextError::at(text, offset, cause)));
        }
        let terms = parsed.statements.iter().filter(|(name, _)| name.is_none()).count();
        if terms > 1 && !takes_lets {
            self.notes.push(format!(
                "{}{terms} terms start at the margin, and the last is taken; indent a line that \
                 continues a term",
                place(path)
            ));
        }
        let (mut last, mut defined) = (None, Vec::new());
        for &(name, root) in &parsed.statements {
            let template = self.translate(&parsed.nodes, root);
            match name {
                Some(name) => {
                    self.define(name, template);
                    defined.push((name, self.visible[name]));
                }
                None if takes_lets => defined.extend(self.outer_lets(&parsed.nodes, root)),
                None => last = Some(template),
            }
        }
        self.visible.extend(defined.into_iter().map(|(name, id)| (name.to_owned(), id)));
        Ok(last)
    }

    /// The definitions of the `let`s around a term, which the rest of its text does not see.
    fn outer_lets<'a>(
        &mut self,
        nodes: &[Node<'a>],
        mut term: NodeId,
    ) -> Vec<(&'a str, DefinitionId)> {
        let (mut lets, mut hidden) = (Vec::new(), Vec::new());
        while let Node::Let(name, value, body) = nodes[term] {
            let template = self.translate(nodes, value);
            let id = self.remember(template);
            lets.push((name, id));
            hidden.push((name, self.visible.insert(name.to_owned(), id)));
            term = body;
        }
        for (name, id) in hidden.into_iter().rev() {
            self.visible.remove(name);
            self.visible.extend(id.map(|id| (name.to_owned(), id)));
        }
        lets
    }

    fn translate(&mut self, nodes: &[Node], root: NodeId) -> Template {
        let (mut template, mut tasks) = (Vec::new(), vec![Task::Translate(root)]);
        // For each name, the enclosing binders that have it, counted from the outermost.
        let (mut levels, mut binders) = (HashMap::<&str, Vec<u32>>::new(), 0);
        while let Some(task) = tasks.pop() {
            let node = match task {
                Task::Translate(id) => nodes[id],
                Task::Bind(name, body) => Node::Lambda(name, body),
                Task::Leave(name) => {
                    levels.get_mut(name).and_then(Vec::pop);
                    binders -= 1;
                    continue;
                }
            };
            template.push(match node {
                Node::Name(name) => match levels.get(name).and_then(|levels| levels.last()) {
                    Some(level) => Piece::Token(Token::Bound(binders - 1 - level)),
                    None => self.unbound(name),
                },
                Node::Apply(head, argument) => {
                    tasks.extend([argument, head].map(Task::Translate));
                    Piece::Token(Token::Apply)
                }
                Node::Lambda(name, body) => {
                    levels.entry(name).or_default().push(binders);
                    binders += 1;
                    tasks.extend([Task::Leave(name), Task::Translate(body)]);
                    Piece::Token(Token::Lambda(self.names.name(name)))
                }
                Node::Let(name, value, body) => {
                    tasks.extend([Task::Translate(value), Task::Bind(name, body)]);
                    Piece::Token(Token::Apply)
                }
                Node::Fix => self.fix(),
            });
        }
        template
    }

    /// `Y = λf. (λx. f (x x)) (λx. f (x x))`
    fn fix(&mut self) -> Piece {
        use Token::{Apply, Bound, Lambda};
        let [f, x] = ["f", "x"].map(|name| Lambda(self.names.name(name)));
        let half = [x, Apply, Bound(1), Apply, Bound(0), Bound(0)];
        let tokens = [f, Apply].into_iter().chain(half).chain(half);
        Piece::Definition(self.remember(tokens.map(Piece::Token).collect()))
    }

    fn unbound(&mut self, name: &str) -> Piece {
        let is_number = name.bytes().all(|byte| byte.is_ascii_digit());
        let numeral = is_number.then(|| Piece::Numeral(name.parse().unwrap_or(u64::MAX)));
        self.lookup(name).or(numeral).unwrap_or_else(|| Piece::Token(self.names.free(name)))
    }
}
