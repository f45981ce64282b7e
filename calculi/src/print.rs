//! Terms as text, with the names that their writer chose.

use std::collections::{HashMap, HashSet};
use std::fmt;

use crate::term::{Name, Term, Token};

impl fmt::Display for Term {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let ends = self.ends();
        let mut scope = Scope::new(self, &ends);
        let mut pending = vec![Piece::Term(0)];
        while let Some(piece) = pending.pop() {
            let position = match piece {
                Piece::Term(position) => position,
                Piece::Text(text) => {
                    f.write_str(text)?;
                    continue;
                }
            };
            scope.move_to(position);
            match self.tokens[position] {
                Token::Apply => {
                    let (head, argument) = (position + 1, ends[position + 1]);
                    let wrap_argument =
                        ends[argument] > argument + 1 || self.tokens[argument] == Token::Elided;
                    schedule(&mut pending, argument, wrap_argument);
                    pending.push(Piece::Text(" "));
                    schedule(&mut pending, head, self.is_lambda(head));
                }
                Token::Lambda(name) => {
                    let continues = position > 0 && self.is_lambda(position - 1);
                    let opening = if continues { "" } else { "λ" };
                    let closing = if self.is_lambda(position + 1) { " " } else { ". " };
                    write!(f, "{opening}{}{closing}", scope.bind(position, name))?;
                    pending.push(Piece::Term(position + 1));
                }
                Token::Bound(index) => f.write_str(scope.spelling(index))?,
                Token::Free(name) => f.write_str(self.name(name))?,
                Token::S => f.write_str("S")?,
                Token::K => f.write_str("K")?,
                Token::I => f.write_str("I")?,
                Token::F => f.write_str("F")?,
                Token::Elided => f.write_str("...")?,
            }
        }
        Ok(())
    }
}

impl Term {
    fn is_lambda(&self, position: usize) -> bool {
        matches!(self.tokens[position], Token::Lambda(_))
    }
}

enum Piece {
    Term(usize),
    Text(&'static str),
}

fn schedule(pending: &mut Vec<Piece>, position: usize, parenthesised: bool) {
    if parenthesised {
        pending.extend([Piece::Text(")"), Piece::Term(position), Piece::Text("(")]);
    } else {
        pending.push(Piece::Term(position));
    }
}

/// An enclosing binder.
struct Binder {
    position: usize,
    name: Name,
    /// Which of the name's substitutes it took, if it could not keep the name.
    substitute: Option<usize>,
}

/// What is known of one of the writer's names.
#[derive(Clone, Default)]
struct NameState {
    /// Where it stands as a free variable, in order.
    free_uses: Vec<usize>,
    /// The enclosing binders that kept it, outermost first.
    keepers: Vec<usize>,
    /// `x1`, `x2`, ...: spellings that belong to this name alone.
    substitutes: Vec<String>,
    /// How many of the substitutes the enclosing binders hold.
    substitutes_held: usize,
    last_suffix: usize,
}

/// Spells each binder so that it captures nothing.
struct Scope<'a> {
    term: &'a Term,
    ends: &'a [usize],
    /// Where each binder's variable stands, in order.
    uses: HashMap<usize, Vec<usize>>,
    binders: Vec<Binder>,
    names: Vec<NameState>,
    taken: HashSet<String>,
}

impl<'a> Scope<'a> {
    fn new(term: &'a Term, ends: &'a [usize]) -> Self {
        let mut uses: HashMap<usize, Vec<usize>> = HashMap::new();
        for (variable, binder) in term.bindings(ends) {
            uses.entry(binder).or_default().push(variable);
        }
        let mut names = vec![NameState::default(); term.names.len()];
        for (position, token) in term.tokens.iter().enumerate() {
            if let Token::Free(name) = token {
                names[name.index()].free_uses.push(position);
            }
        }
        let taken = term.names.iter().cloned().collect();
        Self { term, ends, uses, binders: Vec::new(), names, taken }
    }

    /// Leaves the binders whose bodies end before `position`.
    fn move_to(&mut self, position: usize) {
        while let Some(binder) = self.binders.pop_if(|last| self.ends[last.position] <= position) {
            let state = &mut self.names[binder.name.index()];
            match binder.substitute {
                Some(held) => state.substitutes_held = held,
                None => state.keepers.truncate(state.keepers.len() - 1),
            }
        }
    }

    /// Enters the binder at `position`, and gives its spelling.
    fn bind(&mut self, position: usize, name: Name) -> &str {
        let substitute = self.would_capture(position, name).then(|| self.hold_substitute(name));
        if substitute.is_none() {
            self.names[name.index()].keepers.push(position);
        }
        self.binders.push(Binder { position, name, substitute });
        self.spelling(0)
    }

    /// Whether the body uses what `name` means outside it. Only the innermost meaning can be in
    /// use, or that binder would have been renamed itself.
    fn would_capture(&self, position: usize, name: Name) -> bool {
        let state = &self.names[name.index()];
        let uses = match state.keepers.last() {
            Some(keeper) => self.uses.get(keeper).map_or(&[][..], Vec::as_slice),
            None => &state.free_uses,
        };
        let next = uses.partition_point(|&used| used < position);
        uses.get(next).is_some_and(|&used| used < self.ends[position])
    }

    fn hold_substitute(&mut self, name: Name) -> usize {
        let state = &mut self.names[name.index()];
        while state.substitutes.len() <= state.substitutes_held {
            state.last_suffix += 1;
            let candidate = format!("{}{}", self.term.name(name), state.last_suffix);
            if self.taken.insert(candidate.clone()) {
                state.substitutes.push(candidate);
            }
        }
        state.substitutes_held += 1;
        state.substitutes_held - 1
    }

    fn spelling(&self, index: u32) -> &str {
        let binder = &self.binders[self.binders.len() - 1 - index as usize];
        match binder.substitute {
            Some(held) => &self.names[binder.name.index()].substitutes[held],
            None => self.term.name(binder.name),
        }
    }
}
