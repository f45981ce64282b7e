//! Tokens to statements.
//!
//! ```text
//! statement   = name "=" expression | Name ("=" | "\=") constructor ("|" constructor)*
//!             | "use" text | expression
//! constructor = Name name*
//! ```

mod expression;
mod lexer;
mod survey;

pub(crate) use expression::unescape;
use lexer::{Kind, Token};
pub(crate) use lexer::{character_literal, text_length};
pub(crate) use survey::{declarations, is_source, is_typed};

use crate::Error;
use crate::scopes::{ScopeId, Scopes};
use crate::syntax::{Constructor, File, Name, Span, Statement};

/// The names of plain definitions that change how later text reads: those with a dot or a capital.
pub(crate) struct Vocabulary {
    pub(crate) words: Scopes<()>,
    /// The file that is being read.
    pub(crate) file: ScopeId,
}

/// Reads the file that a `use` names, adds its vocabulary, and gives its position.
pub(crate) type Load<'a> =
    dyn FnMut(&File, &Name, &mut Vocabulary) -> Result<usize, Error> + Send + 'a;

impl Default for Vocabulary {
    fn default() -> Self {
        let mut words = Scopes::default();
        Self { file: words.open(), words }
    }
}

impl Vocabulary {
    fn contains(&self, word: &str) -> bool {
        self.words.find(self.file, word).is_some()
    }
}

/// Fills in an untyped file's statements.
pub(crate) fn parse(
    file: File,
    vocabulary: &mut Vocabulary,
    load: &mut Load,
) -> Result<File, Error> {
    let text = &file.text().to_owned();
    let mut parser = Parser {
        text,
        file,
        token: Token::read_code(text, 0),
        read: 0,
        margin: 0,
        start: 0,
        brackets: Vec::new(),
        nesting: 0,
        vocabulary,
    };
    while parser.token.kind != Kind::End {
        let statement = parser.statement(load)?;
        parser.file.statements.push(statement);
    }
    Ok(parser.file)
}

struct Parser<'a> {
    text: &'a str,
    file: File,
    /// The first token that has not been taken.
    token: Token,
    /// The end of the last one that has.
    read: usize,
    /// The indentation of the statement's first line.
    margin: usize,
    /// The offset of the statement.
    start: usize,
    /// The brackets that are open.
    brackets: Vec<Token>,
    nesting: usize,
    vocabulary: &'a mut Vocabulary,
}

impl<'a> Parser<'a> {
    fn spelling(&self, token: Token) -> &'a str {
        &self.text[token.span.start..token.span.end]
    }

    fn after(&self, token: Token) -> Token {
        Token::read_code(self.text, token.span.end)
    }

    fn take(&mut self) -> Token {
        let token = self.token;
        self.resume_at(token.span.end);
        token
    }

    fn resume_at(&mut self, offset: usize) {
        (self.read, self.token) = (offset, Token::read_code(self.text, offset));
    }

    fn take_if(&mut self, kind: Kind) -> bool {
        self.peek() == kind && self.take().kind == kind
    }

    fn peek(&self) -> Kind {
        self.kind(self.token)
    }

    /// A token's kind as the current statement sees it: the next statement is its end.
    fn kind(&self, token: Token) -> Kind {
        let is_next = token.span.start > self.start
            && token.indent.is_some_and(|indent| {
                (indent <= self.margin && self.brackets.is_empty()) || self.is_defined_here(token)
            });
        if is_next { Kind::End } else { token.kind }
    }

    fn is_defined_here(&self, token: Token) -> bool {
        token.kind == Kind::Name
            && matches!(self.after(token).kind, Kind::Symbol('=') | Kind::ScottEquals)
    }

    fn name(&self, token: Token) -> Name {
        Name { text: self.spelling(token).to_owned(), span: token.span }
    }

    /// The error for a next token that is not what the grammar wants.
    fn expected(&self, wanted: &str) -> Error {
        let cause = match self.peek() {
            Kind::End => {
                return match self.brackets.last() {
                    Some(open) => self.file.error(open.span, "this bracket is never closed"),
                    None => {
                        let end = Span { start: self.read, end: self.read };
                        self.file.error(end, format!("expected {wanted}"))
                    }
                };
            }
            Kind::UnclosedText => "this string is never closed".into(),
            Kind::Symbol(')' | ']' | '}') if self.brackets.is_empty() => {
                "this bracket closes nothing".into()
            }
            Kind::Symbol('\'') => "a character literal holds exactly one character".into(),
            Kind::Symbol('=') => {
                r"only a name can be defined: write `name = \x body` on a line of its own".into()
            }
            Kind::Symbol('-') if self.file.text()[self.token.span.end..].starts_with('-') => {
                "a comment starts with `#`, not with `--`".into()
            }
            Kind::Symbol('+' | '-' | '*' | '/' | '<' | '>' | '%' | '^' | '&' | '!') => {
                "there are no operators or signs: write calls such as `add x y`, or declare an input, as in `public x : Nat`".into()
            }
            _ => format!("expected {wanted}"),
        };
        self.file.error(self.token.span, cause)
    }

    fn statement(&mut self, load: &mut Load) -> Result<Statement, Error> {
        self.start = self.token.span.start;
        self.margin = self.token.indent.unwrap_or(self.margin);
        let statement = if self.is_defined_here(self.token) {
            self.definition()?
        } else if self.is_use() {
            self.take();
            let path = Name { span: self.token.span, text: self.string()? };
            Statement::Use(load(&self.file, &path, self.vocabulary)?)
        } else {
            Statement::Expression(self.expression()?)
        };
        match self.peek() {
            Kind::End => {}
            Kind::Separator if self.spelling(self.token) == ";" => _ = self.take(),
            _ => return Err(self.expected("the end of the statement")),
        }
        Ok(statement)
    }

    /// `use` is a keyword only in a file that has not defined it.
    fn is_use(&self) -> bool {
        self.spelling(self.token) == "use"
            && self.kind(self.after(self.token)) == Kind::Text
            && !self.vocabulary.contains("use")
    }

    fn definition(&mut self) -> Result<Statement, Error> {
        let name = self.name(self.token);
        self.take();
        let is_scott = self.take().kind == Kind::ScottEquals;
        if is_scott || (is_capitalised(&name.text) && self.constructors_follow()) {
            let mut constructors = vec![self.constructor()?];
            while self.take_if(Kind::Symbol('|')) {
                constructors.push(self.constructor()?);
            }
            return Ok(Statement::Type { name, constructors });
        }
        let body = self.expression()?;
        if name.text.contains('.') || is_capitalised(&name.text) || name.text == "use" {
            self.vocabulary.words.define(self.vocabulary.file, &name.text, ());
        }
        Ok(Statement::Definition { name, body })
    }

    /// Tells `Point = Point x y` from a textbook's `I = S K K` and `Factorial = Y step`.
    fn constructors_follow(&self) -> bool {
        if !self.is_name(self.token, true) {
            return false;
        }
        let mut token = self.after(self.token);
        while self.is_name(token, false) {
            token = self.after(token);
        }
        match self.kind(token) {
            Kind::Symbol('|') => true,
            Kind::End | Kind::Separator => !self.vocabulary.contains(self.spelling(self.token)),
            _ => false,
        }
    }

    fn is_name(&self, token: Token, capitalised: bool) -> bool {
        self.kind(token) == Kind::Name && is_capitalised(self.spelling(token)) == capitalised
    }

    fn constructor(&mut self) -> Result<Constructor, Error> {
        if !self.is_name(self.token, true) {
            return Err(self.expected("a constructor, whose name starts with a capital"));
        }
        let mut constructor = Constructor { name: self.name(self.token), fields: Vec::new() };
        self.take();
        while self.is_name(self.token, false) {
            constructor.fields.push(self.name(self.token));
            self.take();
        }
        Ok(constructor)
    }
}

/// Whether the part after the last dot starts with a capital, as in `List.Cons` but not `List.map`.
pub(crate) fn is_capitalised(name: &str) -> bool {
    let last = name.rsplit('.').next().unwrap_or(name);
    last.starts_with(|first: char| first.is_ascii_uppercase())
}
