//! What the random programs mean, by call by value, with no trees and no compiler.

use std::rc::Rc;

use num_bigint::BigInt;

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Type {
    Nat,
    Int,
    /// `Decimal 2`
    Money,
    Bool,
    List(Rc<Type>),
    Option(Rc<Type>),
    Pair(Rc<Type>, Rc<Type>),
    /// `{ z : first, a : second }`
    Record(Rc<Type>, Rc<Type>),
    /// `type Some3 a = Zero | One a | Two a Nat`
    Data(Rc<Type>),
    Function(Rc<Type>, Rc<Type>),
}

#[derive(Clone)]
pub(super) enum Value {
    /// An amount is in hundredths.
    Number(BigInt),
    Bool(bool),
    /// The items of a list or an option, or the fields of anything else.
    Parts(Vec<Value>),
    Function(Rc<dyn Fn(Value) -> Option<Value>>),
}

/// An expression's value in an environment, or none if the run fails.
pub(super) type Meaning = Rc<dyn Fn(&[Value]) -> Option<Value>>;

impl Type {
    pub(super) fn is_data(&self) -> bool {
        match self {
            Self::Function(..) => false,
            Self::List(a) | Self::Option(a) | Self::Data(a) => a.is_data(),
            Self::Pair(a, b) | Self::Record(a, b) => a.is_data() && b.is_data(),
            _ => true,
        }
    }

    pub(super) fn text(&self) -> String {
        match self {
            Self::Money => "(Decimal 2)".into(),
            Self::List(a) => format!("(List {})", a.text()),
            Self::Option(a) => format!("(Option {})", a.text()),
            Self::Data(a) => format!("(Some3 {})", a.text()),
            Self::Pair(a, b) => format!("({}, {})", a.text(), b.text()),
            Self::Record(z, a) => format!("{{ z : {}, a : {} }}", z.text(), a.text()),
            Self::Function(a, b) => format!("({} -> {})", a.text(), b.text()),
            simple => format!("{simple:?}"),
        }
    }
}

impl Value {
    pub(super) fn number(&self) -> &BigInt {
        let Self::Number(number) = self else { panic!("no number") };
        number
    }

    pub(super) fn truth(&self) -> bool {
        let Self::Bool(truth) = self else { panic!("no truth value") };
        *truth
    }

    pub(super) fn parts(&self) -> &[Self] {
        let Self::Parts(parts) = self else { panic!("no parts") };
        parts
    }

    pub(super) fn call(&self, argument: Self) -> Option<Self> {
        let Self::Function(function) = self else { panic!("no function") };
        function(argument)
    }

    /// The literal of a value of data.
    pub(super) fn text(&self, ty: &Type) -> String {
        let part = |at: usize, ty| self.parts()[at].text(ty);
        match (self, ty) {
            (Self::Number(cents), Type::Money) => {
                let (sign, size) =
                    (if *cents < BigInt::ZERO { "-" } else { "" }, cents.magnitude());
                format!("{sign}{}.{:02}", size / 100u8, size % 100u8)
            }
            (Self::Number(number), _) => number.to_string(),
            (Self::Bool(truth), _) => truth.to_string(),
            (_, Type::List(item)) => {
                format!(
                    "[{}]",
                    Vec::from_iter(self.parts().iter().map(|value| value.text(item))).join(", ")
                )
            }
            (_, Type::Pair(a, b)) => format!("({}, {})", part(0, a), part(1, b)),
            (_, Type::Record(z, a)) => format!("{{ z: {}, a: {} }}", part(0, z), part(1, a)),
            (_, Type::Option(a) | Type::Data(a)) => match (self.parts().len(), ty) {
                (0, Type::Option(_)) => "None".into(),
                (_, Type::Option(_)) => format!("(Some ({}))", part(0, a)),
                (0, _) => "Zero".into(),
                (1, _) => format!("(One ({}))", part(0, a)),
                _ => format!("(Two ({}) {})", part(0, a), part(1, &Type::Nat)),
            },
            _ => panic!("no data"),
        }
    }
}

pub(super) fn arithmetic(symbol: &str, ty: &Type, a: &BigInt, b: &BigInt) -> Option<Value> {
    let unit = if *ty == Type::Money { 100 } else { 1 };
    let result = match symbol {
        "+" => a + b,
        "-" => a - b,
        "*" => a * b / unit,
        _ if *b == BigInt::ZERO => return None,
        "/" => a * unit / b,
        _ => a % b,
    };
    (*ty != Type::Nat || result >= BigInt::ZERO).then_some(Value::Number(result))
}

pub(super) fn extended(environment: &[Value], more: &[Value]) -> Vec<Value> {
    [environment, more].concat()
}
