//! Operators and calls.
//!
//! ```text
//! expression = operand (operator operand)*
//! operand    = ("-" | "!") operand | selection+
//! selection  = atom ("." name | "[" expression "]")*
//! ```

use super::cursor::Parser;
use super::lexer::{Kind, Token};
use crate::Error;
use crate::syntax::Span;
use crate::typed::syntax::{Expr, Form, Operator};

/// The levels of the operators, the loosest first.
const LEVELS: [(&[&str], Grouping); 8] = [
    (&["$"], Grouping::Right),
    (&["|>"], Grouping::Left),
    (&["||"], Grouping::Right),
    (&["&&"], Grouping::Right),
    (&["==", "!=", "<", "<=", ">", ">="], Grouping::None),
    (&["::", "++"], Grouping::Right),
    (&["+", "-"], Grouping::Left),
    (&["*", "/", "%"], Grouping::Left),
];

#[derive(Clone, Copy, PartialEq)]
enum Grouping {
    Left,
    Right,
    None,
}

impl Parser<'_> {
    pub(super) fn expression(&mut self) -> Result<Expr, Error> {
        self.operators(0)
    }

    fn level(&self) -> Option<usize> {
        let next = self.peek();
        LEVELS.iter().position(|(symbols, _)| symbols.iter().any(|symbol| next.is(symbol)))
    }

    fn operators(&mut self, loosest: usize) -> Result<Expr, Error> {
        self.nested(|parser| {
            let start = parser.peek().span;
            let mut left = parser.operand()?;
            while let Some(level) = parser.level().filter(|&level| level >= loosest) {
                let (symbol, grouping) = (parser.take(), LEVELS[level].1);
                let right = parser.operators(level + usize::from(grouping != Grouping::Right))?;
                if grouping == Grouping::None && parser.level() == Some(level) {
                    let cause = "comparisons do not chain: join them with `&&`";
                    return Err(parser.file.error(parser.peek().span, cause));
                }
                left = Expr::new(binary(symbol, left, right), parser.since(start));
                parser.deepen()?;
            }
            Ok(left)
        })
    }

    fn operand(&mut self) -> Result<Expr, Error> {
        let start = self.peek().span;
        let form = if self.peek().is("-") && self.ahead(1).kind == Kind::Number {
            self.literal()?.map(Form::Literal).ok_or_else(|| self.expected("a number"))?
        } else if self.take_if("-") {
            Form::Negate(self.nested(Self::operand)?)
        } else if self.take_if("!") {
            prelude_call("not", start, vec![self.nested(Self::operand)?])
        } else {
            let head = self.required_selection()?;
            let mut arguments = Vec::new();
            while let Some(argument) = self.selection()? {
                arguments.push(argument);
            }
            if arguments.is_empty() {
                return Ok(head);
            }
            Form::Apply(head, arguments)
        };
        Ok(Expr::new(form, self.since(start)))
    }

    pub(super) fn required_selection(&mut self) -> Result<Expr, Error> {
        self.selection()?.ok_or_else(|| self.expected("an expression"))
    }

    fn selection(&mut self) -> Result<Option<Expr>, Error> {
        let (start, outer) = (self.peek().span, self.nesting);
        let Some(mut whole) = self.atom()? else { return Ok(None) };
        while self.touches() {
            let form = if self.take_if(".") {
                Form::Field(whole, self.name(Kind::Name, "the name of a field")?)
            } else if self.peek().is("[") {
                let index = self.bracketed("]", Self::expression)?;
                prelude_call("nth", self.since(start), vec![index, whole])
            } else {
                break;
            };
            whole = Expr::new(form, self.since(start));
            self.deepen()?;
        }
        self.nesting = outer;
        Ok(Some(whole))
    }
}

fn prelude_call(name: &'static str, span: Span, arguments: Vec<Expr>) -> Form {
    Form::Apply(Expr::new(Form::Prelude(name), span), arguments)
}

/// `f a $ b` is the one call `f a b`.
fn call(function: Expr, last: Expr) -> Form {
    match *function.form {
        Form::Apply(head, mut arguments) => {
            arguments.push(last);
            Form::Apply(head, arguments)
        }
        form => Form::Apply(Expr::new(form, function.span), vec![last]),
    }
}

fn binary(symbol: Token, left: Expr, right: Expr) -> Form {
    let operator = match symbol.text {
        "$" => return call(left, right),
        "|>" => return call(right, left),
        "||" => return Form::Or(left, right),
        "&&" => return Form::And(left, right),
        "::" => return prelude_call("cons", symbol.span, vec![left, right]),
        "++" => return prelude_call("append", symbol.span, vec![left, right]),
        "==" => Operator::Equal,
        "!=" => Operator::Unequal,
        "<" => Operator::Less,
        "<=" => Operator::AtMost,
        ">" => Operator::Greater,
        ">=" => Operator::AtLeast,
        "+" => Operator::Add,
        "-" => Operator::Subtract,
        "*" => Operator::Multiply,
        "/" => Operator::Divide,
        _ => Operator::Remainder,
    };
    Form::Operator(operator, left, right)
}
