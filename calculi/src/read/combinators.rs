//! The text of SK, SKI and SF terms.
//!
//! They have their own reader because they are written tighter than programs are: `S(KS)K`.

use num_bigint::BigUint;
use treeproof_vm::{TextError, is_blank, read_decimal};

use super::{Piece, Reader, Template};
use crate::Error;
use crate::term::{Calculus, Term, Token};

#[derive(Clone, Copy, PartialEq, Eq)]
enum Lexeme<'a> {
    Word(&'a str),
    Open,
    Close,
    At,
    Equals,
}

/// A lexeme and its byte offset.
type Placed<'a> = (usize, Lexeme<'a>);

pub(super) fn is_variable(calculus: Calculus, word: &str) -> bool {
    let letters = if calculus == Calculus::Ski { "SKIF" } else { "SKF" };
    let starts_well = word.starts_with(|c: char| !c.is_ascii_digit() && !letters.contains(c));
    starts_well && word.chars().all(is_word_character)
}

fn is_word_character(character: char) -> bool {
    (character.is_alphanumeric() && character != 'λ') || matches!(character, '_' | '\'')
}

impl Reader {
    /// Takes in the definitions, and gives the last bare term.
    pub(super) fn read_combinators(&mut self, text: &str) -> Result<Option<Template>, Error> {
        let mut last = None;
        for statement in statements(text)? {
            match statement[..] {
                [(offset, Lexeme::Word(name)), (equals, Lexeme::Equals), ref body @ ..] => {
                    if name.contains(':') || name.starts_with(|c: char| c.is_ascii_digit()) {
                        return Err(TextError::at(text, offset, "a number is not a name").into());
                    }
                    let template = self.template(text, equals, body)?;
                    self.define(name, template);
                }
                _ => last = Some(self.template(text, 0, &statement)?),
            }
        }
        Ok(last)
    }

    /// Prefix order puts a group's applications first, and their number is known only at its far
    /// end. So this reads backwards and reverses the result.
    fn template(&mut self, text: &str, start: usize, body: &[Placed]) -> Result<Template, Error> {
        check_grammar(text, start, body)?;
        let mut pieces = Vec::new();
        let (mut operands, mut outer) = (0, Vec::new());
        let applications = |operands| (1..operands).map(|_| Piece::Token(Token::Apply));
        for &(offset, lexeme) in body.iter().rev() {
            match lexeme {
                Lexeme::Word(word) => {
                    let atoms = self.atoms(text, offset, word)?;
                    operands += atoms.len();
                    pieces.extend(atoms.into_iter().rev());
                }
                Lexeme::Close => outer.push(std::mem::take(&mut operands)),
                Lexeme::Open => {
                    pieces.extend(applications(operands));
                    operands = outer.pop().expect("the parentheses match") + 1;
                }
                Lexeme::At | Lexeme::Equals => {}
            }
        }
        pieces.extend(applications(operands));
        pieces.reverse();
        Ok(pieces)
    }

    /// The operands that a word stands for: several, if it is a run of combinators.
    fn atoms(&mut self, text: &str, offset: usize, word: &str) -> Result<Vec<Piece>, Error> {
        let calculus = self.calculus();
        let refuse = |cause: &str| Error::from(TextError::at(text, offset, cause));
        if let Some(definition) = self.lookup(word) {
            return Ok(vec![definition]);
        }
        if is_variable(calculus, word) {
            return Ok(vec![Piece::Token(self.names.free(word))]);
        }
        let code = word.strip_prefix("code:");
        if code.is_some() || word.starts_with(|c: char| c.is_ascii_digit()) {
            let number = natural(code.unwrap_or(word))
                .ok_or_else(|| refuse("expected a number in decimal"))?;
            return Ok(vec![match code {
                Some(_) => self.constant(&Term::from_code(calculus, &number)?),
                None => Piece::numeral(&number),
            }]);
        }
        let combinator = |letter| match (letter, calculus) {
            ('S', _) => Ok(Token::S),
            ('K', Calculus::Sk | Calculus::Ski) => Ok(Token::K),
            ('I', Calculus::Ski) => Ok(Token::I),
            ('I', Calculus::Sk) => {
                Err("I is not a combinator of SK: --calculus ski and .ski files have it")
            }
            ('F', Calculus::Sf) => Ok(Token::F),
            ('K', _) => Err("K is not a combinator of SF: write (F F), or define `K = F F`"),
            ('F', _) => Err("F is not a combinator of SK: it belongs to the SF calculus"),
            _ => Err(
                "unknown name: a variable needs a space before it, and cannot start with a combinator's letter, or hold a colon",
            ),
        };
        word.chars().map(|letter| combinator(letter).map(Piece::Token).map_err(refuse)).collect()
    }
}

fn natural(digits: &str) -> Option<BigUint> {
    digits.bytes().all(|byte| byte.is_ascii_digit()).then(|| read_decimal(digits).ok())?
}

/// Splits a text at each line that starts at the margin outside parentheses.
fn statements(text: &str) -> Result<Vec<Vec<Placed<'_>>>, TextError> {
    let (mut statements, mut current) = (Vec::new(), Vec::new());
    let mut open = Vec::new();
    let mut offset = 0;
    while let Some(character) = text[offset..].chars().next() {
        let rest = &text[offset..];
        let mut length = character.len_utf8();
        let lexeme = match character {
            '#' | '-' if character == '#' || rest.starts_with("--") => {
                length = rest.find('\n').unwrap_or(rest.len());
                None
            }
            '(' => Some(Lexeme::Open),
            ')' => Some(Lexeme::Close),
            '@' => Some(Lexeme::At),
            '=' => Some(Lexeme::Equals),
            _ if is_blank(character) => None,
            _ if is_word_character(character) => {
                length = rest.find(|c| !is_word_character(c) && c != ':').unwrap_or(rest.len());
                Some(Lexeme::Word(&rest[..length]))
            }
            '\\' | 'λ' => return Err(TextError::at(text, offset, "combinator terms have no λ")),
            ';' => return Err(TextError::at(text, offset, "a statement ends with its line")),
            _ => return Err(TextError::at(text, offset, "no term holds this character")),
        };
        if let Some(lexeme) = lexeme {
            if open.is_empty() && !current.is_empty() && text[..offset].ends_with('\n') {
                statements.push(std::mem::take(&mut current));
            }
            match lexeme {
                Lexeme::Open => open.push(offset),
                Lexeme::Close if open.pop().is_none() => {
                    return Err(TextError::at(text, offset, "this `)` closes nothing"));
                }
                _ => {}
            }
            current.push((offset, lexeme));
        }
        offset += length;
    }
    if let Some(offset) = open.pop() {
        return Err(TextError::at(text, offset, "this `(` is never closed"));
    }
    statements.extend((!current.is_empty()).then_some(current));
    Ok(statements)
}

/// Checks that a term stands on both sides of each `@`, and inside each pair of parentheses.
fn check_grammar(text: &str, start: usize, body: &[Placed]) -> Result<(), TextError> {
    let mut after_term = false;
    for &(offset, lexeme) in body {
        match lexeme {
            Lexeme::Equals => {
                return Err(TextError::at(text, offset, "`=` must follow one name at the margin"));
            }
            Lexeme::Close | Lexeme::At if !after_term => {
                return Err(TextError::at(text, offset, "expected a term before this"));
            }
            _ => after_term = matches!(lexeme, Lexeme::Word(_) | Lexeme::Close),
        }
    }
    let end = body.last().map_or(start, |&(offset, _)| offset);
    if after_term { Ok(()) } else { Err(TextError::at(text, end, "expected a term after this")) }
}
