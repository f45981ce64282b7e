//! The buses, and the facts that travel on them.

use std::fmt;

/// The name of a term in the circuit: the leaf, `⊥`, or a node.
///
/// A node is an application. `△ x` is the node `(leaf, x)`, and `△ x y` is the node `(s, y)`
/// where `s` is `(leaf, x)`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Id(pub u32);

impl Id {
    /// `△`
    pub const LEAF: Self = Self(0);
    /// `⊥`. No node has this id, so no pattern matches it.
    pub const BOTTOM: Self = Self(1);
    /// The first node of a table.
    pub const FIRST: Self = Self(2);
    /// `△ △`, the head of every constant function. Each statement makes it its first node.
    pub const K: Self = Self::FIRST;

    /// The id of the node at a position, which is below 2³¹.
    pub const fn of_node(position: usize) -> Self {
        Self(Self::FIRST.0 + position as u32)
    }

    /// The id as an index, for tables that also have entries for the leaf and `⊥`.
    pub const fn index(self) -> usize {
        self.0 as usize
    }
}

/// A relation that rows provide and look up.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Bus {
    /// `node(n, f, x)`: `n` names the application `f x`.
    Node = 1,
    /// `call(a, z, r, rank)`: `a @ z = r`, by calls of lower rank.
    Call = 2,
    /// `head(a, shape, x, y)`: `a` has that shape, with those parts.
    Head = 3,
    /// `gap(g)`: `g` is a small positive integer.
    Gap = 4,
    /// `tree(v, rank)`: `v` is a finite tree in normal form, without `⊥`.
    Tree = 5,
    /// `eval(n, r)`: the term `n` of the statement reduces to `r`.
    Eval = 6,
    /// `secret(s)`: the hole `s` of the statement holds a tree.
    Secret = 7,
    /// `entry(k, j, f, x)`: in commitment `k`, `j` names the application `f x`.
    Entry = 8,
    /// `image(k, j, v)`: `j` in commitment `k` and `v` in the run name the same term.
    Image = 9,
    /// `outcome(n, s)`: the term `n` of the statement reduces to the tree in the hole `s`.
    Outcome = 10,
    /// `same(a, b)`: `a` names the same term as `b`, which is a finite tree.
    Same = 11,
    /// `result(n, r)`: the term `n` of the statement reduces to the finite tree `r`.
    Result = 12,
    /// `cell(address, v)`: the cell at that address holds `v`.
    Cell = 16,
    /// `selector(t, i)`: `t` gives the `i`th cell from the top of an environment that has as many.
    Selector = 17,
    /// `operand(t, d, source, x)`: on `d` cells, `t` gives the cell at distance `x`, or `x` itself.
    Operand = 18,
    /// `form(t, d, kind, x, y, z)`: on `d` cells, `t` does what [`FormKind`](crate::FormKind) says.
    Form = 19,
    /// `let(t, d, kind, x, y, z, next)`: `t` adds a cell for such a form, and goes on as `next`.
    Let = 20,
    /// `branch(t, d, i, leaf, stem, fork)`: `t` goes on by the shape of the cell at distance `i`.
    Branch = 21,
    /// `arguments(t, d, n, i1, …, i5)`: `t` gives an environment of `n` cells, the last ones of which
    /// are those at these distances.
    Arguments = 22,
    /// `pass(t, d, p, q, n)`: on the `d` cells below address `p`, `t` gives the `n` below `q`.
    Pass = 23,
    /// `run(code, d, p, r, rank)`: `code` applied to the environment of the `d` cells below address
    /// `p` gives `r`, by calls of lower rank and by runs of that rank on more cells.
    Run = 24,
    /// `op(J, a, b, r, rank)`: `J @ a @ b = r`, by operations of lower rank.
    Op = 32,
    /// `word(w)`: `w` is an integer below `2^64`.
    Word = 33,
    /// `limb(n, low, rest, length)`: `n` is `low + 2^64 rest`, which is not 0 and has so many limbs.
    Limb = 34,
    /// `limbs(n, low, high, rest)`: `n` is `low + 2^64 high + 2^128 rest`, for two words.
    Limbs = 35,
    /// `digit(n, low, rest)`: `n` is `low + 2^128 rest`, where `low` is below `2^128`.
    Digit = 36,
    /// `carry(t)`: `t` is an integer below `2^72`.
    Carry = 37,
    /// `strip(a, b0, b1, c, k, r)`: `a`, `c` and `r` are naturals, and `a (b0 + 2^64 b1) + c + k = r`
    /// if `b0` and `b1` are words and `k` is below `2^129`.
    Strip = 38,
    /// `product(a, b, c, r, rank)`: `a · b + c = r` on naturals, by products of lower rank.
    Product = 39,
    /// `power(a, e, m, r, rank)`: `a`, `e` and `r` are naturals, and `r ≡ a^e` modulo `m` if that is
    /// one too, by powers of lower rank.
    Power = 40,
    /// `spread(h, s)`: `h` is below `2^32`, and `s` has its bits for digits in base 4.
    Spread = 41,
    /// `halfbits(J, a, b, r)`: `J` is `and`, `or` or `xor`, and gives `r` on `a` and `b`, which are
    /// below `2^32`.
    HalfBits = 42,
    /// `wordbits(J, a, b, r)`: the same below `2^64`.
    WordBits = 43,
    /// `byte(b)`: `b` is below 256. This bus and those that follow have fixed facts alone.
    Byte = 44,
    /// `spreadbyte(b, s)`: `s` is the byte `b`, spread.
    SpreadByte = 45,
    /// `sparse(s)`: `s` is some byte, spread.
    Sparse = 46,
    /// `place(k, 2^k, 2^(64 - k), last)`: `k` is below 64, and `last` says whether it is 63.
    Place = 47,
    /// `verdict(J, less, greater, r)`: `J` gives `r` on any two naturals that are in this order.
    Verdict = 48,
    /// `weights(J, α, β)`: spread, `a + b` is `α J(a, b)` and `β - 1` times some other number.
    Weights = 49,
    /// `sigma(J, moved, rotated)`: the sums of `4^(32 - k)` over the moves `k` of a sigma function,
    /// and over its rotations alone.
    Sigma = 50,
}

impl Bus {
    /// The width of every tuple. Shorter ones end in zeros.
    pub const WIDTH: usize = 8;

    /// Every bus.
    #[rustfmt::skip]
    pub const ALL: [Self; 40] = {
        use Bus::*;
        [
            Node, Call, Head, Gap, Tree, Eval, Secret, Entry, Image, Outcome, Same, Result,
            Cell, Selector, Operand, Form, Let, Branch, Arguments, Pass, Run,
            Op, Word, Limb, Limbs, Digit, Carry, Strip, Product, Power, Spread, HalfBits, WordBits,
            Byte, SpreadByte, Sparse, Place, Verdict, Weights, Sigma,
        ]
    };

    /// How many places of a tuple the bus uses.
    pub const fn arity(self) -> usize {
        match self {
            Self::Gap | Self::Secret => 1,
            Self::Tree | Self::Eval | Self::Outcome => 2,
            Self::Node | Self::Image => 3,
            Self::Call | Self::Head | Self::Entry => 4,
            Self::Same | Self::Result | Self::Cell | Self::Selector => 2,
            Self::Operand => 4,
            Self::Pass | Self::Run => 5,
            Self::Form | Self::Branch => 6,
            Self::Let => 7,
            Self::Arguments => 8,
            Self::Word | Self::Carry | Self::Byte | Self::Sparse => 1,
            Self::Spread | Self::SpreadByte => 2,
            Self::Digit | Self::Weights | Self::Sigma => 3,
            Self::Limb | Self::Limbs | Self::HalfBits | Self::WordBits => 4,
            Self::Place | Self::Verdict => 4,
            Self::Op | Self::Product | Self::Power => 5,
            Self::Strip => 6,
        }
    }
}

/// A tuple on a bus.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Fact<T> {
    /// The relation.
    pub bus: Bus,
    /// Its operands.
    pub tuple: [T; Bus::WIDTH],
}

impl<T: Default> Fact<T> {
    /// A fact whose other operands are zero.
    pub fn new(bus: Bus, operands: impl IntoIterator<Item = T>) -> Self {
        let mut operands = operands.into_iter();
        Self { bus, tuple: std::array::from_fn(|_| operands.next().unwrap_or_default()) }
    }
}

impl<T> Fact<T> {
    /// The same fact, with a function applied to each operand.
    pub fn map<U>(self, f: impl FnMut(T) -> U) -> Fact<U> {
        Fact { bus: self.bus, tuple: self.tuple.map(f) }
    }
}

impl<T: fmt::Display> fmt::Display for Fact<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let operands: Vec<_> = self.tuple.iter().take(self.bus.arity()).map(T::to_string).collect();
        write!(f, "{}({})", format!("{:?}", self.bus).to_lowercase(), operands.join(", "))
    }
}
