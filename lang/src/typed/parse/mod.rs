//! Typed text to items.
//!
//! ```text
//! item      = ("public" | "secret" | "committed") name ":" type ("=" body)? | "use" text
//!           | "opaque"? "type" Name name* "=" type ("|" type)* | "test" text "fails"? "=" body
//!           | statement
//! statement = name pattern* "=" body | name ":" type ("=" body)? | pattern "=" body | expression
//! body      = expression | a new line, and statements one under the other
//! ```

mod atom;
mod cursor;
mod expression;
mod lexer;
mod literal;
mod pattern;
mod written;

use cursor::{Parser, is_definition};
use lexer::Kind;

use super::syntax::{Expr, Form, Item, Statement, TypeDefinition, Visibility};
use crate::Error;
use crate::syntax::{File, Name};

/// Reads the file that a `use` names, and gives its position.
pub(crate) type Load<'a> = dyn FnMut(&File, &Name) -> Result<usize, Error> + 'a;

pub(crate) fn parse(file: &File, load: &mut Load) -> Result<Vec<Item>, Error> {
    let mut parser = Parser::new(file);
    let (mut items, mut statements) = (Vec::new(), Vec::new());
    while parser.ahead(0).kind != Kind::End {
        parser.start_statement();
        parser.margin = parser.ahead(0).indent.or(parser.margin);
        match parser.item(load)? {
            Some(item) => items.extend(statements.drain(..).map(Item::Statement).chain([item])),
            None => parser.statement(&mut statements)?,
        }
        if parser.peek().kind != Kind::End && !parser.take_if(";") {
            return Err(parser.expected("the end of the statement"));
        }
    }
    items.extend(statements.into_iter().map(Item::Statement));
    Ok(items)
}

impl Parser<'_> {
    /// What only the top of a file may hold. Its words are names everywhere else.
    fn item(&mut self, load: &mut Load) -> Result<Option<Item>, Error> {
        let second = self.ahead(1);
        Ok(Some(match (self.peek().text, second.kind) {
            _ if second.indent.is_some() => return Ok(None),
            ("public" | "secret" | "committed", _) if self.ahead(2).is(":") => self.input()?,
            ("pub" | "priv" | "private", Kind::Name) if self.ahead(2).is(":") => {
                let cause = "an input starts with `public` or `secret`";
                return Err(self.file.error(self.peek().span, cause));
            }
            ("type", Kind::Capital) => Item::Type(self.type_definition(false)?),
            ("opaque", Kind::Name) if second.text == "type" => {
                self.take();
                Item::Type(self.type_definition(true)?)
            }
            ("test", Kind::Text) => {
                self.take();
                let name = Name { span: second.span, text: self.text()? };
                let must_fail = self.peek().text == "fails" && self.take().kind == Kind::Name;
                self.require("=")?;
                Item::Test { name, must_fail, body: self.body()? }
            }
            ("use", Kind::Text) => {
                self.take();
                let path = Name { span: second.span, text: self.text()? };
                Item::Use(load(self.file, &path)?)
            }
            _ => return Ok(None),
        }))
    }

    fn input(&mut self) -> Result<Item, Error> {
        let visibility = match self.take().text {
            "public" => Visibility::Public,
            "secret" => Visibility::Secret,
            _ => Visibility::Committed,
        };
        let name = self.name(Kind::Name, "the name of an input, in lower case")?;
        self.require(":")?;
        let ty = self.written()?;
        let default = self.take_if("=").then(|| self.body()).transpose()?;
        Ok(Item::Input { name, visibility, ty, default })
    }

    fn type_definition(&mut self, is_opaque: bool) -> Result<TypeDefinition, Error> {
        self.take();
        let name = self.name(Kind::Capital, "the name of a type, with a capital")?;
        let mut parameters = Vec::new();
        while self.peek().kind == Kind::Name {
            parameters.push(self.name(Kind::Name, "a parameter")?);
        }
        self.require("=")?;
        self.take_if("|");
        let mut alternatives = vec![self.written()?];
        while self.take_if("|") {
            alternatives.push(self.written()?);
        }
        Ok(TypeDefinition { name, is_opaque, parameters, alternatives })
    }

    fn statement(&mut self, statements: &mut Vec<Statement>) -> Result<(), Error> {
        if self.peek().is("let") {
            let start = self.peek().span;
            let mut defined = self.definitions()?;
            if self.take_if("in") && self.peek().kind != Kind::End {
                defined.push(Statement::Expression(self.body()?));
                let block = Expr::new(Form::Block(defined), self.since(start));
                statements.push(Statement::Expression(block));
            } else {
                defined.into_iter().for_each(|statement| add(statements, statement));
            }
        } else if self.starts_definition() {
            add(statements, self.definition()?);
        } else {
            statements.push(Statement::Expression(self.expression()?));
        }
        Ok(())
    }

    fn starts_definition(&self) -> bool {
        is_definition(self.rest()) || (self.ahead(0).kind == Kind::Name && self.ahead(1).is(":"))
    }

    /// `let` and the definitions after it.
    fn definitions(&mut self) -> Result<Vec<Statement>, Error> {
        self.take();
        let mut statements = Vec::new();
        loop {
            self.start_statement();
            add(&mut statements, self.definition()?);
            if self.peek().is(";") && is_definition(&self.rest()[1..]) {
                self.take();
            } else if !(self.is_indented() && is_definition(self.rest())) {
                return Ok(statements);
            }
        }
    }

    fn definition(&mut self) -> Result<Statement, Error> {
        let first = self.peek();
        if first.kind != Kind::Name || first.text == "_" || self.ahead(1).is("::") {
            if first.kind == Kind::Capital && self.ahead(1).is("=") {
                let cause = "a value's name starts in lower case, and a type is `type Name = …`";
                return Err(self.file.error(first.span, cause));
            }
            let pattern = self.pattern()?;
            self.require("=")?;
            return Ok(Statement::Unpack(pattern, self.body()?));
        }
        let name = self.name(Kind::Name, "a name")?;
        if self.take_if(":") {
            let ty = self.written()?;
            if !self.take_if("=") {
                return Ok(Statement::Declare { name, ty });
            }
            return Ok(Statement::Define { name, ty: Some(ty), body: self.body()? });
        }
        let parameters = self.pattern_atoms()?;
        self.require("=")?;
        let mut body = self.body()?;
        if !parameters.is_empty() {
            body = Expr::new(Form::Lambda(parameters, body), self.since(name.span));
        }
        Ok(Statement::Define { name, ty: None, body })
    }

    /// Whether the next token starts a line inside the statement.
    fn is_indented(&self) -> bool {
        let next = self.ahead(0);
        next.kind != Kind::End && next.indent.is_some() && next.indent > self.margin
    }

    /// An expression, or a block if it starts on a new line.
    fn body(&mut self) -> Result<Expr, Error> {
        if !self.is_indented() {
            return self.expression();
        }
        let (first, outer) = (self.ahead(0), self.margin);
        self.margin = first.indent;
        let mut statements = Vec::new();
        loop {
            self.start_statement();
            self.nested(|parser| parser.statement(&mut statements))?;
            let next = self.ahead(0);
            let is_closing =
                [")", "]", "}", ",", "|", "then", "else", "in"].iter().any(|s| next.is(s));
            let is_below = next.indent == self.margin && next.kind != Kind::End && !is_closing;
            if !is_below && self.is_indented() && self.starts_definition() {
                return Err(self
                    .file
                    .error(next.span, "this line is indented further than its block"));
            }
            let goes_on = is_below
                || (self.take_if(";")
                    && self.ahead(0).indent.is_none_or(|indent| Some(indent) >= self.margin));
            if !goes_on {
                break;
            }
        }
        self.margin = outer;
        if let [Statement::Expression(_)] = statements[..]
            && let Some(Statement::Expression(only)) = statements.pop()
        {
            return Ok(only);
        }
        Ok(Expr::new(Form::Block(statements), self.since(first.span)))
    }
}

/// Adds a statement, joining a definition with the type that stands before it.
fn add(statements: &mut Vec<Statement>, mut statement: Statement) {
    if let Statement::Define { name, ty: wanted @ None, .. } = &mut statement
        && let Some(Statement::Declare { ty, .. }) = statements.pop_if(
            |last| matches!(last, Statement::Declare { name: declared, .. } if declared.text == name.text),
        )
    {
        *wanted = Some(ty);
    }
    statements.push(statement);
}
