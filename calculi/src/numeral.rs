//! Naturals as terms that iterate.
//!
//! A Church numeral takes the function first: `n f z = f (f ... z)`. A combinator numeral takes it
//! last, `n z f = f (f ... z)`, which lets zero be `K` and the successor `S (K (S (S K K)))`. In
//! SF, `F F` does the work of `K`.

use crate::builder::Builder;
use crate::term::Token::{self, Apply, Bound, F, K, Lambda, S};
use crate::term::{Calculus, Term};
use crate::{Error, Options};

/// `S (K (S (S K K)))`, applied to what follows.
const SUCCESSOR: [Token; 12] = [Apply, Apply, S, Apply, K, Apply, S, Apply, Apply, S, K, K];

impl Term {
    /// The numeral for `n`, in normal form.
    pub fn numeral(calculus: Calculus, n: u64) -> Result<Term, Error> {
        let mut builder = Builder::new(calculus);
        builder.push_numeral(n)?;
        Ok(builder.finish())
    }

    /// How many times the term iterates, found by applying it to two variables. Any term that
    /// behaves as a numeral counts as one.
    pub fn to_natural(&self, options: &Options) -> Result<u64, Error> {
        let mut builder = Builder::new(self.calculus);
        // No text can spell these names, so the term cannot hold them already.
        let (function, start) = (builder.free("(function)"), builder.free("(start)"));
        builder.extend(&[Apply, Apply])?;
        builder.append(self)?;
        builder.extend(&match self.calculus {
            Calculus::Lambda => [function, start],
            _ => [start, function],
        })?;
        let options = Options { depth: None, eta: false, ..*options };
        let iterated = builder.finish().normalize(&options)?.term;
        match iterated.tokens.as_chunks() {
            (calls, &[end]) if end == start && calls.iter().all(|&c| c == [Apply, function]) => {
                Ok(calls.len() as u64)
            }
            _ => Err(Error::NotANumeral),
        }
    }
}

impl Builder {
    pub(crate) fn push_numeral(&mut self, n: u64) -> Result<(), Error> {
        let (successor, zero) = match self.calculus {
            Calculus::Lambda => {
                let binders = ["f", "x"].map(|name| Lambda(self.name(name)));
                self.extend(&binders)?;
                (vec![Apply, Bound(1)], vec![Bound(0)])
            }
            Calculus::Sk | Calculus::Ski => (SUCCESSOR.to_vec(), vec![K]),
            Calculus::Sf => (in_sf(&SUCCESSOR), in_sf(&[K])),
        };
        (0..n).try_for_each(|_| self.extend(&successor))?;
        self.extend(&zero)
    }
}

fn in_sf(tokens: &[Token]) -> Vec<Token> {
    tokens
        .iter()
        .flat_map(|&token| if token == K { vec![Apply, F, F] } else { vec![token] })
        .collect()
}
