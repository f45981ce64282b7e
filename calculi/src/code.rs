//! Combinator terms as naturals, and the universal operations that follow.
//!
//! Every closed SK term has a code: `S = 0`, `K = 1` and `a b = 2 + {a, b}`. `I` counts as `S K K`.
//!
//! In SF, only the closed normal forms have one. They are `S` or `F` with up to two normal
//! arguments. The lowest bit tells `S` (0) from `F` (1), and the rest numbers the arguments as a
//! tree's code numbers its children: 0 for none, `1 + 2 a` for one and `2 + 2 {a, b}` for two.

use num_bigint::BigUint;
use treeproof_vm::{pair, unpair};

use crate::builder::Builder;
use crate::term::{Calculus, Layer, Term, Token};
use crate::{Error, Options};

/// The most bits in the code of a combinator term.
pub const MAX_CODE_BITS: u64 = 1 << 19;

impl Term {
    /// The SK term, or the SF normal form, with this code.
    pub fn from_code(calculus: Calculus, code: &BigUint) -> Result<Term, Error> {
        let split = match calculus {
            Calculus::Lambda => return Err(NO_LAMBDA_CODES),
            Calculus::Sk | Calculus::Ski => split_sk,
            Calculus::Sf => split_sf,
        };
        let mut builder = Builder::new(calculus);
        let mut pending = vec![within_limit(code.clone())?];
        while let Some(code) = pending.pop() {
            let (tokens, parts) = split(code);
            builder.extend(&tokens)?;
            pending.extend(parts.into_iter().rev());
        }
        Ok(builder.finish())
    }

    /// The code of a closed SK term or of a closed SF normal form.
    pub fn to_code(&self) -> Result<BigUint, Error> {
        match self.calculus {
            Calculus::Lambda => Err(NO_LAMBDA_CODES),
            Calculus::Sk | Calculus::Ski => self.fold(|layer| match layer {
                Layer::Atom(Token::S) => Ok(0u8.into()),
                Layer::Atom(Token::K) => Ok(1u8.into()),
                Layer::Atom(Token::I) => Term::parse(Calculus::Sk, "S K K")?.to_code(),
                Layer::Apply(a, b) => within_limit(pair(&a, &b) + 2u8),
                _ => Err(NOT_CLOSED),
            }),
            Calculus::Sf => self
                .fold(|layer: Layer<Spine>| match layer {
                    Layer::Atom(head @ (Token::S | Token::F)) => {
                        Ok(Spine { head, arguments: Vec::new() })
                    }
                    Layer::Apply(mut spine, argument) => {
                        spine.arguments.push(argument.code()?);
                        Ok(spine)
                    }
                    _ => Err(NOT_CLOSED),
                })?
                .code(),
        }
    }
}

/// The universal operation of SK: the term with the code `program`, on the numeral for `x`, read
/// back as a numeral.
pub fn sk_universal(program: &BigUint, x: u64, options: &Options) -> Result<u64, Error> {
    let program = Term::from_code(Calculus::Sk, program)?;
    program.apply(&Term::numeral(Calculus::Sk, x)?)?.to_natural(options)
}

/// The universal operation of SF, which needs no numerals: all three numbers are codes.
pub fn sf_universal(program: &BigUint, x: &BigUint, options: &Options) -> Result<BigUint, Error> {
    let call = Term::from_code(Calculus::Sf, program)?.apply(&Term::from_code(Calculus::Sf, x)?)?;
    call.normalize(&Options { depth: None, ..*options })?.term.to_code()
}

const NO_LAMBDA_CODES: Error = Error::NoCode("only SK and SF terms are numbered");
const NOT_CLOSED: Error = Error::NoCode("it holds more than combinators");

/// The first tokens of a term, and the codes of the subterms that follow them.
type Split = (Vec<Token>, Vec<BigUint>);

fn split_sk(code: BigUint) -> Split {
    match u8::try_from(&code) {
        Ok(0) => (vec![Token::S], vec![]),
        Ok(1) => (vec![Token::K], vec![]),
        _ => (vec![Token::Apply], <[_; 2]>::from(unpair(&(code - 2u8))).into()),
    }
}

fn split_sf(code: BigUint) -> Split {
    let head = if code.bit(0) { Token::F } else { Token::S };
    let rest = code >> 1u8;
    let arguments = if rest == BigUint::ZERO {
        vec![]
    } else if rest.bit(0) {
        vec![rest >> 1u8]
    } else {
        <[_; 2]>::from(unpair(&((rest >> 1u8) - 1u8))).into()
    };
    let mut tokens = vec![Token::Apply; arguments.len()];
    tokens.push(head);
    (tokens, arguments)
}

/// `S` or `F`, and the codes of its arguments.
struct Spine {
    head: Token,
    arguments: Vec<BigUint>,
}

impl Spine {
    fn code(self) -> Result<BigUint, Error> {
        let rest = match &self.arguments[..] {
            [] => BigUint::ZERO,
            [a] => (a << 1u8) + 1u8,
            [a, b] => (pair(a, b) << 1u8) + 2u8,
            _ => return Err(Error::NoCode("in SF only normal forms are numbered")),
        };
        within_limit((rest << 1u8) + u8::from(self.head == Token::F))
    }
}

fn within_limit(code: BigUint) -> Result<BigUint, Error> {
    if code.bits() > MAX_CODE_BITS { Err(Error::CodeLimit) } else { Ok(code) }
}
