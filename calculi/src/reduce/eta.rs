//! Eta reduction of a beta-normal form, from the inside out. It makes no new beta redex.

use super::{Budget, Redex};
use crate::Error;
use crate::term::{Term, Token};

pub(super) fn reduce(term: &Term, budget: &mut Budget) -> Result<Term, Error> {
    let ends = term.ends();
    let bindings = term.bindings(&ends);
    let removed = contract(term, &ends, &bindings, budget)?;

    // An index counts binders, so each loses the removed ones between its variable and its binder.
    let mut removed_around = vec![0; term.size()];
    let mut open: Vec<usize> = Vec::new();
    for (position, token) in term.tokens.iter().enumerate() {
        while open.pop_if(|binder| ends[*binder] <= position).is_some() {}
        removed_around[position] = open.len() as u32;
        if removed[position] && matches!(token, Token::Lambda(_)) {
            open.push(position);
        }
    }
    let mut tokens = term.tokens.clone();
    for &(variable, binder) in bindings.iter().filter(|(variable, _)| !removed[*variable]) {
        if let Token::Bound(index) = &mut tokens[variable] {
            *index -= removed_around[variable] - removed_around[binder];
        }
    }
    let kept = tokens.into_iter().zip(removed).filter_map(|(token, gone)| (!gone).then_some(token));
    Ok(term.with_tokens(kept.collect()))
}

/// Marks the binder, the application and the variable of each `λx. f x` that is contracted.
fn contract(
    term: &Term,
    ends: &[usize],
    bindings: &[(usize, usize)],
    budget: &mut Budget,
) -> Result<Vec<bool>, Error> {
    let mut first_use = vec![None; term.size()];
    for &(variable, binder) in bindings.iter().rev() {
        first_use[binder] = Some(variable);
    }
    let mut removed = vec![false; term.size()];
    // Where each subterm starts once its own redexes are gone.
    let mut start: Vec<usize> = (0..term.size()).collect();
    // An elided part may use any variable in scope.
    let mut next_elided = term.size();
    for (position, token) in term.tokens.iter().enumerate().rev() {
        match token {
            Token::Elided => next_elided = position,
            Token::Lambda(_) if next_elided >= ends[position] => {
                let body = start[position + 1];
                if term.tokens[body] != Token::Apply {
                    continue;
                }
                let argument = start[ends[body + 1]];
                if first_use[position] == Some(argument) && budget.take(Redex::Eta)? {
                    for part in [position, body, argument] {
                        removed[part] = true;
                    }
                    start[position] = start[body + 1];
                }
            }
            _ => {}
        }
    }
    Ok(removed)
}
