//! Tree calculus as arithmetic.

use std::fmt;
use std::str::FromStr;

use num_bigint::BigUint;
use treeproof_vm as vm;

use crate::{Error, Limits};

/// A natural number of any size. It parses from decimal and displays as decimal.
///
/// Every natural is the code of one tree: `leaf = 0`, `stem x = 1 + 2 x` and
/// `fork x y = 2 + 2 {x, y}`, where `{x, y}` is [`Natural::pair`].
///
/// ```
/// use treeproof::{Limits, Natural};
///
/// let result = Natural::from(0).at(&Natural::from(12), Limits::new())?;
/// assert_eq!(result, Natural::from(25));
/// # Ok::<(), treeproof::Error>(())
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Natural(pub(crate) BigUint);

impl Natural {
    /// `self @ operand` under the original rules, by arithmetic alone.
    ///
    /// Operands are computed before they are used, so a [`Run`](crate::Run), which can be lazy,
    /// finds a result in some cases where this does not.
    pub fn at(&self, operand: &Self, limits: Limits) -> Result<Self, Error> {
        let vm::Limits { max_steps, max_memory } = limits.inner();
        vm::at(&self.0, &operand.0, max_steps, max_memory).map(Self).map_err(Error::of)
    }

    /// `{self, second}`, a bijection from pairs of naturals to naturals.
    pub fn pair(&self, second: &Self) -> Self {
        Self(vm::pair(&self.0, &second.0))
    }

    /// The inverse of [`Natural::pair`].
    pub fn unpair(&self) -> (Self, Self) {
        let (first, second) = vm::unpair(&self.0);
        (Self(first), Self(second))
    }

    /// The number, if it is less than 2^64.
    pub fn to_u64(&self) -> Option<u64> {
        u64::try_from(&self.0).ok()
    }
}

impl From<u64> for Natural {
    fn from(number: u64) -> Self {
        Self(number.into())
    }
}

impl FromStr for Natural {
    type Err = Error;

    fn from_str(decimal: &str) -> Result<Self, Error> {
        vm::read_decimal(decimal).map(Self).map_err(Error::of)
    }
}

impl fmt::Display for Natural {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}
