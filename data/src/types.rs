//! The types that an input or a result can have. [`crate::encoding`] gives their trees.

use std::fmt;
use std::sync::Arc;

/// The type of an input or a result. It holds no function and no variable.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Type {
    /// A whole number from zero up.
    Nat,
    /// A whole number with a sign.
    Int,
    /// True or false.
    Bool,
    /// Unicode text.
    String,
    /// Naturals below 256.
    Bytes,
    /// A day of the years 1 to 9999.
    Date,
    /// A signed amount with this many decimal places.
    Decimal(u32),
    /// Any tree.
    Tree,
    /// An RSA or P-256 key, which is a value of [`Data::public_key`].
    PublicKey,
    /// Any number of values of one type.
    List(Box<Type>),
    /// A value or none.
    Option(Box<Type>),
    /// Values by position.
    Tuple(Vec<Type>),
    /// Values by name. The order here is that of printing, and has no bearing on the tree.
    Record(Vec<Field>),
    /// A type that a program defines.
    Data(Arc<Data>),
    /// In a constructor's field, the nearest [`Data`] around it.
    Itself,
}

/// A field of a record.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Field {
    /// Its name.
    pub name: String,
    /// Its type.
    pub ty: Type,
}

/// A type that a program defines, with its parameters filled in.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Data {
    /// As a program writes it, with any arguments: `Shape`, or `Heap Nat`.
    pub name: String,
    /// The alternatives, in the order of the definition.
    pub constructors: Vec<Constructor>,
}

/// An alternative of a [`Data`].
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Constructor {
    /// Its name.
    pub name: String,
    /// The types of what it holds.
    pub fields: Vec<Type>,
}

impl Type {
    /// `List item`
    pub fn list(item: Self) -> Self {
        Self::List(Box::new(item))
    }

    /// `Option item`
    pub fn option(item: Self) -> Self {
        Self::Option(Box::new(item))
    }

    /// `{ name : type, … }`
    pub fn record<N: Into<String>>(fields: impl IntoIterator<Item = (N, Self)>) -> Self {
        Self::Record(fields.into_iter().map(|(name, ty)| Field { name: name.into(), ty }).collect())
    }

    /// Writes the type, in brackets if it is an argument of several words.
    fn write(&self, f: &mut fmt::Formatter, itself: &str, is_argument: bool) -> fmt::Result {
        let (open, close) = if is_argument { ("(", ")") } else { ("", "") };
        let name = match self {
            Self::Nat => "Nat",
            Self::Int => "Int",
            Self::Bool => "Bool",
            Self::String => "String",
            Self::Bytes => "Bytes",
            Self::Date => "Date",
            Self::Tree => "Tree",
            Self::PublicKey => "PublicKey",
            Self::Data(data) => &data.name,
            Self::Itself => itself,
            Self::Decimal(places) => return write!(f, "{open}Decimal {places}{close}"),
            Self::List(item) | Self::Option(item) => {
                let name = if matches!(self, Self::List(_)) { "List" } else { "Option" };
                write!(f, "{open}{name} ")?;
                item.write(f, itself, true)?;
                return f.write_str(close);
            }
            Self::Tuple(parts) => {
                f.write_str("(")?;
                for (at, part) in parts.iter().enumerate() {
                    f.write_str(if at == 0 { "" } else { ", " })?;
                    part.write(f, itself, false)?;
                }
                return f.write_str(")");
            }
            Self::Record(fields) => {
                f.write_str("{")?;
                for (at, field) in fields.iter().enumerate() {
                    write!(f, "{} {} : ", if at == 0 { "" } else { "," }, field.name)?;
                    field.ty.write(f, itself, false)?;
                }
                return f.write_str(" }");
            }
        };
        if name.contains(' ') { write!(f, "{open}{name}{close}") } else { f.write_str(name) }
    }
}

impl fmt::Display for Type {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        self.write(f, "Itself", false)
    }
}

impl Data {
    /// `PublicKey = Rsa modulus exponent | P256 x y`, all naturals.
    pub fn public_key() -> Self {
        let constructor =
            |name: &str| Constructor { name: name.into(), fields: vec![Type::Nat, Type::Nat] };
        Self {
            name: "PublicKey".into(),
            constructors: vec![constructor("Rsa"), constructor("P256")],
        }
    }
}
