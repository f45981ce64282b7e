//! Random expressions of a given type, each with its meaning.

use std::rc::Rc;

use proptest::prelude::RngExt;
use proptest::test_runner::TestRng;

use super::meaning::{Meaning, Type, Value, arithmetic, extended};

pub(super) struct Generator {
    pub(super) random: TestRng,
    /// The types of the variables `v0`, `v1` and so on.
    pub(super) scope: Vec<Type>,
}

pub(super) struct Code(pub(super) String, pub(super) Meaning);

pub(super) fn code(text: String, meaning: impl Fn(&[Value]) -> Option<Value> + 'static) -> Code {
    Code(format!("({text})"), Rc::new(meaning))
}

/// Code that evaluates all its parts, which stand for the `§` of the template.
pub(super) fn strict(
    template: &str,
    parts: Vec<Code>,
    then: impl Fn(&[Value]) -> Option<Value> + 'static,
) -> Code {
    let text = parts.iter().fold(template.to_owned(), |text, part| text.replacen('§', &part.0, 1));
    code(text, move |env| then(&parts.iter().map(|part| part.1(env)).collect::<Option<Vec<_>>>()?))
}

pub(super) fn function(a: &Type, b: &Type) -> Type {
    Type::Function(a.clone().into(), b.clone().into())
}

impl Generator {
    pub(super) fn below(&mut self, bound: usize) -> usize {
        self.random.random_range(0..bound)
    }

    pub(super) fn any_type(&mut self, depth: usize) -> Type {
        let choice = self.below(if depth == 0 { 6 } else { 13 });
        let mut part = || Rc::new(self.any_type(depth - 1));
        match choice {
            0..3 => Type::Nat,
            3 => Type::Int,
            4 => Type::Money,
            5 => Type::Bool,
            6 => Type::List(part()),
            7 => Type::Option(part()),
            8 => Type::Pair(part(), part()),
            9 => Type::Record(part(), part()),
            10 => Type::Data(part()),
            _ => Type::Function(part(), part()),
        }
    }

    pub(super) fn data_type(&mut self) -> Type {
        std::iter::repeat_with(|| self.any_type(2)).find(Type::is_data).unwrap()
    }

    pub(super) fn value(&mut self, ty: &Type) -> Value {
        let count = self.below(4);
        Value::Parts(match ty {
            Type::Nat if self.below(20) == 0 => return Value::Number(u64::MAX.into()),
            Type::Nat => return Value::Number(self.below(6).into()),
            Type::Int => return Value::Number((self.below(9) as i64 - 4).into()),
            Type::Money => return Value::Number((self.below(25) as i64 * 25 - 300).into()),
            Type::Bool => return Value::Bool(count < 2),
            Type::List(item) => (0..count).map(|_| self.value(item)).collect(),
            Type::Option(item) => (0..count.min(1)).map(|_| self.value(item)).collect(),
            Type::Pair(a, b) | Type::Record(a, b) => vec![self.value(a), self.value(b)],
            Type::Data(a) => [self.value(a), self.value(&Type::Nat)][..count.min(2)].to_vec(),
            Type::Function(..) => panic!("no data"),
        })
    }

    /// An expression under more variables, and their names.
    pub(super) fn under(&mut self, more: &[&Type], ty: &Type, depth: usize) -> (Vec<String>, Code) {
        let outer = self.scope.len();
        self.scope.extend(more.iter().copied().cloned());
        let body = self.expression(ty, depth);
        self.scope.truncate(outer);
        ((outer..outer + more.len()).map(|at| format!("v{at}")).collect(), body)
    }

    pub(super) fn all(&mut self, types: &[&Type], depth: usize) -> Vec<Code> {
        types.iter().map(|ty| self.expression(ty, depth)).collect()
    }

    pub(super) fn expression(&mut self, ty: &Type, depth: usize) -> Code {
        let variables = Vec::from_iter((0..self.scope.len()).filter(|&at| self.scope[at] == *ty));
        match self.below(if depth == 0 { 3 } else { 12 }) {
            0 | 1 if !variables.is_empty() => {
                let at = variables[self.below(variables.len())];
                code(format!("v{at}"), move |env| Some(env[at].clone()))
            }
            _ if depth == 0 && ty.is_data() => {
                let value = self.value(ty);
                code(format!("{} : {}", value.text(ty), ty.text()), move |_| Some(value.clone()))
            }
            0..6 => self.introduce(ty, depth.saturating_sub(1)),
            6..9 => self.control(ty, depth - 1),
            _ => self.eliminate(ty, depth - 1),
        }
    }

    /// What makes a value of the type.
    pub(super) fn introduce(&mut self, ty: &Type, depth: usize) -> Code {
        let parts = |values: &[Value]| Some(Value::Parts(values.to_vec()));
        let (choice, other) = (self.below(6), self.any_type(1));
        let others = Type::List(other.clone().into());
        match ty {
            Type::Nat if choice == 0 => strict("length §", self.all(&[&others], depth), |v| {
                Some(Value::Number(v[0].parts().len().into()))
            }),
            Type::Nat if choice == 1 => strict("to_nat §", self.all(&[&Type::Int], depth), |v| {
                arithmetic("+", &Type::Nat, v[0].number(), &0.into())
            }),
            Type::Int if choice == 0 => {
                strict("truncate § : Int", self.all(&[&Type::Money], depth), |v| {
                    Some(Value::Number(v[0].number() / 100))
                })
            }
            Type::Nat | Type::Int | Type::Money => {
                let (symbol, own) = (["+", "+", "-", "*", "/", "%"][self.below(6)], ty.clone());
                strict(&format!("§ {symbol} §"), self.all(&[ty, ty], depth), move |v| {
                    arithmetic(symbol, &own, v[0].number(), v[1].number())
                })
            }
            Type::Bool => self.condition(depth),
            Type::List(item) if choice < 2 => {
                strict("map § §", self.all(&[&function(&other, item), &others], depth), |v| {
                    v[1].parts()
                        .iter()
                        .map(|item| v[0].call(item.clone()))
                        .collect::<Option<_>>()
                        .map(Value::Parts)
                })
            }
            Type::List(item) if choice == 2 => {
                strict("filter § §", self.all(&[&function(item, &Type::Bool), ty], depth), |v| {
                    let answers = v[1]
                        .parts()
                        .iter()
                        .map(|item| Some(v[0].call(item.clone())?.truth().then(|| item.clone())));
                    Some(Value::Parts(
                        answers.collect::<Option<Vec<_>>>()?.into_iter().flatten().collect(),
                    ))
                })
            }
            Type::List(item) if choice == 3 && depth > 0 => {
                strict("take 2 (§ :: §)", self.all(&[item, ty], depth), |v| {
                    Some(Value::Parts(v[..1].iter().chain(v[1].parts()).take(2).cloned().collect()))
                })
            }
            Type::List(item) => strict("[§, §]", self.all(&[item, item], depth), parts),
            Type::Option(item) => strict("Some §", self.all(&[item], depth), parts),
            Type::Pair(a, b) => strict("§, §", self.all(&[a, b], depth), parts),
            Type::Record(_, a) if choice < 2 && depth > 0 => {
                strict("{ § with a: § }", self.all(&[ty, a], depth), move |v| {
                    parts(&[v[0].parts()[0].clone(), v[1].clone()])
                })
            }
            Type::Record(z, a) => strict("{ z: §, a: § }", self.all(&[z, a], depth), parts),
            Type::Data(a) if choice < 3 => strict("One §", self.all(&[a], depth), parts),
            Type::Data(a) => strict("Two § §", self.all(&[a, &Type::Nat], depth), parts),
            Type::Function(from, to) => {
                let (names, Code(text, body)) = self.under(&[from], to, depth);
                code(format!("\\{} -> {text}", names[0]), move |env| {
                    let (env, body) = (env.to_vec(), body.clone());
                    Some(Value::Function(Rc::new(move |argument| {
                        body(&extended(&env, &[argument]))
                    })))
                })
            }
        }
    }

    fn condition(&mut self, depth: usize) -> Code {
        let (choice, data) = (self.below(6), self.data_type());
        let number = &[Type::Nat, Type::Int, Type::Money][self.below(3)];
        match choice {
            0 => strict("§ == §", self.all(&[&data, &data], depth), move |v| {
                Some(Value::Bool(v[0].text(&data) == v[1].text(&data)))
            }),
            1 => strict("§ < §", self.all(&[number, number], depth), |v| {
                Some(Value::Bool(v[0].number() < v[1].number()))
            }),
            2 => strict("§ >= §", self.all(&[number, number], depth), |v| {
                Some(Value::Bool(v[0].number() >= v[1].number()))
            }),
            3 => strict(
                "any § §",
                self.all(&[&function(&data, &Type::Bool), &Type::List(data.clone().into())], depth),
                |v| {
                    let mut answers = v[1].parts().iter().map(|item| v[0].call(item.clone()));
                    answers
                        .find(|answer| answer.as_ref().is_none_or(Value::truth))
                        .unwrap_or(Some(Value::Bool(false)))
                },
            ),
            _ => {
                let [Code(left, a), Code(right, b)] =
                    [(); 2].map(|()| self.expression(&Type::Bool, depth));
                let decides = choice == 4;
                code(format!("{left} {} {right}", if decides { "||" } else { "&&" }), move |env| {
                    if a(env)?.truth() == decides { Some(Value::Bool(decides)) } else { b(env) }
                })
            }
        }
    }
}
