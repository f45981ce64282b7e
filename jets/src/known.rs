//! The names of the known trees.

/// A function on naturals. Each takes two operands `a` and `b`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Jet {
    /// `a + b`
    Add,
    /// `a - b`, or 0 if that is negative.
    Sub,
    /// `a · b`
    Mul,
    /// `⌊a / b⌋`, or 0 if `b` is 0.
    Div,
    /// `a mod b`, or `a` if `b` is 0.
    Mod,
    /// `a < b`
    Lt,
    /// `a ≤ b`
    Le,
    /// `a = b`. Its tree compares any two trees.
    Eq,
    /// The bits that both have.
    BitAnd,
    /// The bits that either has.
    BitOr,
    /// The bits that just one has.
    BitXor,
    /// `a · 2^b`
    ShiftLeft,
    /// `⌊a / 2^b⌋`
    ShiftRight,
    /// `a^e mod m`, where `b` is `△ e m`.
    PowMod,
    /// Whether `a` is a natural with no leading zero. It is native where `b` is `△`.
    IsNat,
    /// SHA-256's `Σ₀(a)`. This and the next three are native where `a` has 32 bits and `b` is `△`.
    BigSigma0,
    /// SHA-256's `Σ₁(a)`.
    BigSigma1,
    /// SHA-256's `σ₀(a)`.
    SmallSigma0,
    /// SHA-256's `σ₁(a)`.
    SmallSigma1,
}

impl Jet {
    /// Every jet, in order.
    #[rustfmt::skip]
    pub const ALL: [Self; 19] = {
        use Jet::*;
        [
            Add, Sub, Mul, Div, Mod, Lt, Le, Eq, BitAnd, BitOr, BitXor, ShiftLeft, ShiftRight,
            PowMod, IsNat, BigSigma0, BigSigma1, SmallSigma0, SmallSigma1,
        ]
    };

    /// Its name in the source, and in reports.
    pub const fn name(self) -> &'static str {
        match self {
            Self::Add => "add",
            Self::Sub => "sub",
            Self::Mul => "mul",
            Self::Div => "div",
            Self::Mod => "mod",
            Self::Lt => "lt",
            Self::Le => "le",
            Self::Eq => "eq",
            Self::BitAnd => "bit_and",
            Self::BitOr => "bit_or",
            Self::BitXor => "bit_xor",
            Self::ShiftLeft => "shift_left",
            Self::ShiftRight => "shift_right",
            Self::PowMod => "pow_mod",
            Self::IsNat => "is_nat",
            Self::BigSigma0 => "big_sigma0",
            Self::BigSigma1 => "big_sigma1",
            Self::SmallSigma0 => "small_sigma0",
            Self::SmallSigma1 => "small_sigma1",
        }
    }

    /// For a sigma function: the three amounts by which it moves a word of 32 bits to the right,
    /// and whether the last is a rotation like the others, and no shift.
    pub const fn rotations(self) -> Option<([u32; 3], bool)> {
        match self {
            Self::BigSigma0 => Some(([2, 13, 22], true)),
            Self::BigSigma1 => Some(([6, 11, 25], true)),
            Self::SmallSigma0 => Some(([7, 18, 3], false)),
            Self::SmallSigma1 => Some(([17, 19, 10], false)),
            _ => None,
        }
    }
}

/// A tree that the evaluator and the circuit know by sight. No two are the same tree.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Known {
    /// `Identity x = x`
    Identity,
    /// `Left (△ a b) = a`
    Left,
    /// `Right (△ a b) = b`
    Right,
    /// `△ △ △`, the function that always gives `△`.
    Nil,
    /// `△ (△ △)`, which puts a one before a list of bits.
    One,
    /// `Case1 x n e = Case3 x (△ n (△ n n)) e`, but it looks at `x` only if `n` needs a part of it.
    Case1,
    /// `Case2 x (△ l o) e = Case3 x (△ l (△ o o)) e`
    Case2,
    /// `Case3 x (△ l (△ s f)) e` is `l (△ (△ e △) △)` if `x` is `△`, `s (△ (△ e △) u)` if it is
    /// `△ u`, and `f (△ (△ e u) v)` if it is `△ u v`.
    Case3,
    /// `Fail n b` has no head normal form.
    Fail,
    /// `Note n v = v`
    Note,
    /// A function on naturals.
    Jet(Jet),
}

impl Known {
    const PLUMBING: [Self; 10] = {
        use Known::*;
        [Identity, Left, Right, Nil, One, Case1, Case2, Case3, Fail, Note]
    };

    /// Every known tree, with the jets last.
    pub const ALL: [Self; Self::PLUMBING.len() + Jet::ALL.len()] = {
        let mut all = [Self::Identity; _];
        let mut place = 0;
        while place < all.len() {
            all[place] = match place.checked_sub(Self::PLUMBING.len()) {
                None => Self::PLUMBING[place],
                Some(jet) => Self::Jet(Jet::ALL[jet]),
            };
            place += 1;
        }
        all
    };

    /// Its place in [`Self::ALL`].
    pub const fn index(self) -> usize {
        match self {
            Self::Identity => 0,
            Self::Left => 1,
            Self::Right => 2,
            Self::Nil => 3,
            Self::One => 4,
            Self::Case1 => 5,
            Self::Case2 => 6,
            Self::Case3 => 7,
            Self::Fail => 8,
            Self::Note => 9,
            Self::Jet(jet) => Self::PLUMBING.len() + jet as usize,
        }
    }

    /// The name of its definition in the source.
    pub const fn name(self) -> &'static str {
        match self {
            Self::Identity => "identity",
            Self::Left => "left",
            Self::Right => "right",
            Self::Nil => "no_cells",
            Self::One => "one",
            Self::Case1 => "case1",
            Self::Case2 => "case2",
            Self::Case3 => "case3",
            Self::Fail => "fail",
            Self::Note => "note",
            Self::Jet(jet) => jet.name(),
        }
    }
}

impl From<Jet> for Known {
    fn from(jet: Jet) -> Self {
        Self::Jet(jet)
    }
}
