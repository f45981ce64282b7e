//! Beta reduction, by a Krivine machine that goes on under binders.
//!
//! The machine substitutes nothing: a step binds an unevaluated argument in an environment. As
//! arguments are not shared once evaluated, its steps are exactly those of normal order.

use super::{Budget, Redex};
use crate::Error;
use crate::room::Room;
use crate::term::{Term, Token};

/// What a variable stands for.
#[derive(Clone, Copy)]
enum Value {
    /// A subterm of the input, with values for its variables.
    Closure { position: u32, environment: Environment },
    /// The variable of a binder of the output, counted from the outermost.
    Level(u32),
}

/// A value that is still to be written out.
struct Task {
    value: Value,
    /// How many binders of the output enclose it.
    binders: u32,
    depth: u32,
}

pub(super) fn reduce(term: &Term, budget: &mut Budget, room: &Room) -> Result<Vec<Token>, Error> {
    let mut machine = Machine {
        tokens: &term.tokens,
        ends: term.ends(),
        environments: Environments::new(),
        arguments: Vec::new(),
        room,
    };
    let mut output = Vec::new();
    let root = Value::Closure { position: 0, environment: Environment::EMPTY };
    let mut tasks = vec![Task { value: root, binders: 0, depth: 0 }];
    while let Some(Task { value, binders, depth }) = tasks.pop() {
        if budget.elides(depth) {
            room.push_token(&mut output, Token::Elided)?;
            continue;
        }
        let head = machine.head(value, budget)?;
        for value in machine.arguments.drain(..) {
            room.push_token(&mut output, Token::Apply)?;
            tasks.push(Task { value, binders, depth: depth + 1 });
        }
        let token = match head {
            Value::Level(level) => Token::Bound(binders - 1 - level),
            Value::Closure { position, environment } => {
                let token = term.tokens[position as usize];
                if let Token::Lambda(_) = token {
                    let value = machine.body(position, environment, Value::Level(binders))?;
                    tasks.push(Task { value, binders: binders + 1, depth: depth + 1 });
                }
                token
            }
        };
        room.push_token(&mut output, token)?;
    }
    Ok(output)
}

struct Machine<'a> {
    tokens: &'a [Token],
    ends: Vec<usize>,
    environments: Environments,
    /// What the head is applied to, with the first argument last.
    arguments: Vec<Value>,
    room: &'a Room,
}

impl Machine<'_> {
    /// Reduces to weak head normal form. Gives the head, and leaves its arguments on the stack.
    fn head(&mut self, mut value: Value, budget: &mut Budget) -> Result<Value, Error> {
        while let Value::Closure { position, environment } = value {
            value = match (self.tokens[position as usize], self.arguments.last()) {
                (Token::Apply, _) => {
                    let start = self.ends[position as usize + 1] as u32;
                    let argument = self.close(start, environment);
                    self.room.push(&mut self.arguments, argument)?;
                    self.close(position + 1, environment)
                }
                (Token::Lambda(_), Some(&argument)) if budget.take(Redex::Beta)? => {
                    self.arguments.pop();
                    self.body(position, environment, argument)?
                }
                _ => break,
            };
        }
        Ok(value)
    }

    /// The body of the abstraction at `position`, with its variable bound.
    fn body(&mut self, position: u32, outer: Environment, bound: Value) -> Result<Value, Error> {
        let environment = self.environments.bind(outer, bound, self.room)?;
        Ok(self.close(position + 1, environment))
    }

    /// Variables are looked up at once, so that no chain of them builds up.
    fn close(&self, position: u32, environment: Environment) -> Value {
        match self.tokens[position as usize] {
            Token::Bound(index) => self.environments.get(environment, index),
            _ => Value::Closure { position, environment },
        }
    }
}

/// A list of values, innermost binder first.
#[derive(Clone, Copy)]
struct Environment(u32);

impl Environment {
    const EMPTY: Self = Self(0);
}

#[derive(Clone, Copy)]
struct Link {
    value: Value,
    length: u32,
    rest: Environment,
    /// A shorter tail, spaced as in a skew-binary number, for look-ups in logarithmic time.
    jump: Environment,
}

/// All environments, which share their tails.
struct Environments(Vec<Link>);

impl Environments {
    fn new() -> Self {
        let empty = Environment::EMPTY;
        Self(vec![Link { value: Value::Level(0), length: 0, rest: empty, jump: empty }])
    }

    fn link(&self, environment: Environment) -> Link {
        self.0[environment.0 as usize]
    }

    fn bind(&mut self, rest: Environment, value: Value, room: &Room) -> Result<Environment, Error> {
        let near = self.link(rest);
        let middle = self.link(near.jump);
        let far = self.link(middle.jump);
        let evenly_spaced = near.length - middle.length == middle.length - far.length;
        let jump = if evenly_spaced { middle.jump } else { rest };
        room.push(&mut self.0, Link { value, length: near.length + 1, rest, jump })?;
        Ok(Environment(self.0.len() as u32 - 1))
    }

    fn get(&self, environment: Environment, index: u32) -> Value {
        let mut link = self.link(environment);
        let wanted = link.length - index;
        while link.length > wanted {
            let far = self.link(link.jump);
            link = if far.length >= wanted { far } else { self.link(link.rest) };
        }
        link.value
    }
}
