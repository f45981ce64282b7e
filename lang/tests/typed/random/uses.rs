//! Random calls, bindings and choices, which can have any type.

use std::rc::Rc;

use super::generator::{Code, Generator, code, function, strict};
use super::meaning::{Type, Value, extended};

impl Generator {
    /// What takes a value apart, or calls it, and drops what it does not need.
    pub(super) fn eliminate(&mut self, ty: &Type, depth: usize) -> Code {
        let (other, own) = (self.any_type(1), Rc::new(ty.clone()));
        let first = |v: &[Value]| Some(v[0].parts()[0].clone());
        let known = (0..self.scope.len())
            .rfind(|&at| matches!(&self.scope[at], Type::Function(_, to) if *to == own));
        match (self.below(11), known) {
            (0..3, Some(at)) if let Type::Function(from, _) = self.scope[at].clone() => {
                let Code(text, argument) = self.expression(&from, depth);
                code(format!("v{at} {text}"), move |env| env[at].call(argument(env)?))
            }
            (0..3, _) => strict("§ §", self.all(&[&function(&other, ty), &other], depth), |v| {
                v[0].call(v[1].clone())
            }),
            (3, _) => strict("fst §", self.all(&[&Type::Pair(own, other.into())], depth), first),
            (4, _) => strict("zed §", self.all(&[&Type::Record(own, other.into())], depth), first),
            (5, _) => strict("const § §", self.all(&[ty, &other], depth), |v| Some(v[0].clone())),
            (6, _) => strict("twice § §", self.all(&[&function(ty, ty), ty], depth), |v| {
                v[0].call(v[0].call(v[1].clone())?)
            }),
            (7, _) => strict("§[1]", self.all(&[&Type::List(own)], depth), |v| {
                v[0].parts().get(1).cloned()
            }),
            (8, _) => strict(
                "times § (§ % 3) §",
                self.all(&[&function(ty, ty), &Type::Nat, ty], depth),
                |v| {
                    (0..u8::try_from(v[1].number() % 3).unwrap())
                        .try_fold(v[2].clone(), |value, _| v[0].call(value))
                },
            ),
            _ => {
                let step = function(ty, &function(&other, ty));
                strict(
                    "foldl § § §",
                    self.all(&[&step, ty, &Type::List(other.into())], depth),
                    |v| {
                        v[2].parts().iter().try_fold(v[1].clone(), |so_far, item| {
                            v[0].call(so_far)?.call(item.clone())
                        })
                    },
                )
            }
        }
    }

    pub(super) fn control(&mut self, ty: &Type, depth: usize) -> Code {
        let (choice, other) = (self.below(8), self.any_type(1));
        let subject_type = match choice {
            0..3 => other.clone(),
            3 => Type::List(other.clone().into()),
            4 => Type::Data(other.clone().into()),
            5 => Type::Pair(Type::Option(other.clone().into()).into(), Type::Nat.into()),
            _ => Type::Bool,
        };
        let (Code(subject, value), Code(rest, otherwise)) =
            (self.expression(&subject_type, depth), self.expression(ty, depth));
        let (names, Code(body, then)) = self.under(&[&other][..usize::from(choice < 6)], ty, depth);
        let name = names.concat();
        let text = match choice {
            0..3 => format!("let {name} = {subject} in {body}"),
            3 => format!("match {subject} | _ :: {name} :: _ -> {body} | _ -> {rest}"),
            4 => format!("match {subject} | Two {name} _ -> {body} | _ -> {rest}"),
            5 => format!("match {subject} | (Some {name}, 1) -> {body} | _ -> {rest}"),
            6 => format!("if {subject} then {body} else {rest}"),
            _ => format!("let _ = assert {subject} \"no\" in {body}"),
        };
        code(text, move |env| {
            let value = value(env)?;
            let bound = match choice {
                0..3 => Some(vec![value]),
                3 => value.parts().get(1..2).map(<[_]>::to_vec),
                4 => (value.parts().len() == 2).then(|| value.parts()[..1].to_vec()),
                5 => Some(value.parts()[0].parts().to_vec())
                    .filter(|held| !held.is_empty() && *value.parts()[1].number() == 1.into()),
                _ => value.truth().then(Vec::new),
            };
            match bound {
                Some(bound) => then(&extended(env, &bound)),
                None if choice == 7 => None,
                None => otherwise(env),
            }
        })
    }
}
