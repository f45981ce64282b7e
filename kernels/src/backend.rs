//! Choosing the arithmetic at run time.

use std::fmt;

#[cfg(target_arch = "x86_64")]
use crate::lanes::{adx, avx512};

const SETTING: &str = "TREEPROOF_KERNELS";

/// A way to do arithmetic that this CPU supports. All backends give the same results.
///
/// | Name | Arithmetic |
/// | --- | --- |
/// | `ifma` | AVX-512 IFMA: eight elements at once, in 52-bit limbs |
/// | `portable` | 64-bit limbs, with MULX and ADX where the CPU has them |
/// | `plain` | 64-bit limbs, with no assembly |
/// | `simd128` | four elements at once, in 29-bit limbs. WebAssembly built with SIMD has no other |
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Backend {
    name: &'static str,
    instructions: Instructions,
}

/// What a backend runs on. [`Backend::available`] alone puts one in a `Backend`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Instructions {
    #[cfg(target_arch = "x86_64")]
    Ifma,
    #[cfg(target_arch = "x86_64")]
    Adx,
    #[cfg(target_feature = "simd128")]
    Simd128,
    #[cfg(not(target_feature = "simd128"))]
    Plain,
}

/// `TREEPROOF_KERNELS` names no backend of this CPU.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{SETTING} is {name:?}, but the kernels that this CPU can run are: {available}")]
pub struct BackendError {
    name: String,
    available: String,
}

impl Backend {
    /// The backend that the environment variable `TREEPROOF_KERNELS` names, or the fastest if it
    /// is unset or empty.
    pub fn detect() -> Result<Self, BackendError> {
        Self::named(&std::env::var_os(SETTING).unwrap_or_default().to_string_lossy())
    }

    /// WebAssembly cannot choose at run time.
    #[cfg(target_feature = "simd128")]
    pub fn available() -> Vec<Self> {
        vec![Self { name: "simd128", instructions: Instructions::Simd128 }]
    }

    /// Every backend of this CPU, fastest first.
    #[cfg(not(target_feature = "simd128"))]
    pub fn available() -> Vec<Self> {
        let plain = |name| Self { name, instructions: Instructions::Plain };
        #[cfg_attr(not(target_arch = "x86_64"), expect(unused_mut))]
        let mut backends = vec![plain("portable"), plain("plain")];
        #[cfg(target_arch = "x86_64")]
        {
            if adx::detected() {
                backends[0].instructions = Instructions::Adx;
            }
            if avx512::detected() {
                backends.insert(0, Self { name: "ifma", instructions: Instructions::Ifma });
            }
        }
        backends
    }

    fn named(name: &str) -> Result<Self, BackendError> {
        let backends = Self::available();
        let found = backends.iter().find(|backend| name.is_empty() || backend.name == name);
        found.copied().ok_or_else(|| {
            let names: Vec<_> = backends.iter().map(|backend| backend.name).collect();
            BackendError { name: name.to_owned(), available: names.join(", ") }
        })
    }

    pub(crate) fn instructions(self) -> Instructions {
        self.instructions
    }
}

impl fmt::Display for Backend {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name)
    }
}

/// Calls `kernel::<L>(arguments)`, where `L` is the backend's lanes of the field.
///
/// Nothing else names `Ifma` or `Adx`, so their instructions run only on a CPU that has them.
macro_rules! dispatch {
    ($backend:expr, $field:ty, $kernel:ident($($argument:expr),*)) => {{
        use $crate::backend::Instructions;
        #[cfg(not(target_feature = "simd128"))]
        use $crate::lanes::scalar::{Plain, Scalar};
        match $backend.instructions() {
            #[cfg(target_arch = "x86_64")]
            Instructions::Ifma => $kernel::<$crate::lanes::ifma::Ifma<$field>>($($argument),*),
            #[cfg(target_arch = "x86_64")]
            Instructions::Adx => $kernel::<Scalar<$field, $crate::lanes::adx::Adx>>($($argument),*),
            #[cfg(target_feature = "simd128")]
            Instructions::Simd128 => $kernel::<$crate::lanes::quad::Quad<$field>>($($argument),*),
            #[cfg(not(target_feature = "simd128"))]
            Instructions::Plain => $kernel::<Scalar<$field, Plain>>($($argument),*),
        }
    }};
}
pub(crate) use dispatch;

#[cfg(test)]
mod tests {
    use super::Backend;

    #[test]
    fn a_name_picks_its_backend_and_no_name_the_fastest() {
        for backend in Backend::available() {
            assert_eq!(Backend::named(&backend.to_string()), Ok(backend));
        }
        assert_eq!(Backend::named(""), Ok(Backend::available()[0]));
    }

    #[test]
    fn an_unknown_name_is_refused_with_the_choices() {
        let message = Backend::named("gpu\n").unwrap_err().to_string();
        assert!(message.starts_with(r#"TREEPROOF_KERNELS is "gpu\n", but"#), "{message}");
        assert!(message.ends_with("portable, plain"), "{message}");
    }
}
