//! Random programs that are well typed, so that most have a value. Some parts of them loop.

use treeproof_vm::naive::Generator;

#[derive(Clone, PartialEq)]
pub enum Type {
    Nat,
    Bool,
    List,
    Option,
    Pair(Box<Type>, Box<Type>),
    Function(Box<Type>, Box<Type>),
}

use Type::*;

fn function(from: &Type, to: &Type) -> Type {
    Function(from.clone().into(), to.clone().into())
}

pub struct Programs {
    random: Generator,
    /// What is in scope: a name, or a recursive call on something smaller.
    scope: Vec<(String, Type)>,
    names: usize,
    /// How many more atoms of this program may be applications.
    applications: usize,
}

impl Programs {
    pub fn new(seed: u64) -> Self {
        Self { random: Generator::new(seed), scope: Vec::new(), names: 0, applications: 0 }
    }

    /// A source that takes two naturals and a list, and three sets of those.
    pub fn next(&mut self) -> (String, [[String; 3]; 3]) {
        self.scope.clear();
        self.applications = 30;
        let mut text = r"spin = fix \self \n self n; when = \c \a \b if c a b;".to_owned();
        for index in 0..self.random.below(3) {
            let ty = function(&self.any_type(1), &self.any_type(1));
            text += &format!("\nd{index} = {}", self.of(&ty, 4));
            self.scope.push((format!("d{index}"), ty));
        }
        let (result, depth) = (self.data_type(), 3 + self.random.below(4));
        text += &format!("\n{}", self.lambda(&[Nat, Nat, List], &result, depth));
        let mut arguments = || {
            let [a, b, length] = [5, 5, 4].map(|bound| self.random.below(bound));
            let items = Vec::from_iter((0..length).map(|_| self.random.below(6)));
            [a.to_string(), b.to_string(), format!("{items:?}")]
        };
        (text, [arguments(), arguments(), arguments()])
    }

    fn data_type(&mut self) -> Type {
        [Nat, Nat, Bool, List, Option, Pair(Nat.into(), List.into())][self.random.below(6)].clone()
    }

    fn any_type(&mut self, depth: usize) -> Type {
        match self.random.below(if depth == 0 { 1 } else { 8 }) {
            6 => Pair(self.any_type(depth - 1).into(), self.any_type(0).into()),
            4 | 5 => function(&self.any_type(depth - 1), &self.any_type(depth - 1)),
            _ => self.data_type(),
        }
    }

    fn name(&mut self) -> String {
        self.names += 1;
        format!("v{}", self.names)
    }

    fn with(&mut self, more: &[(String, Type)], ty: &Type, depth: usize) -> String {
        self.scope.extend_from_slice(more);
        let text = self.of(ty, depth);
        self.scope.truncate(self.scope.len() - more.len());
        text
    }

    fn lambda(&mut self, parameters: &[Type], ty: &Type, depth: usize) -> String {
        let named: Vec<_> = parameters.iter().map(|ty| (self.name(), ty.clone())).collect();
        let binders: String = named.iter().map(|(name, _)| format!(r"\{name} ")).collect();
        format!("({binders}{})", self.with(&named, ty, depth))
    }

    fn of(&mut self, ty: &Type, depth: usize) -> String {
        let Some(depth) = depth.checked_sub(1 + self.random.below(2)) else { return self.atom(ty) };
        let other = self.any_type(2);
        let [f, a, b, c] = [(); 4].map(|()| self.name());
        let text = match self.random.below(22) {
            0 | 1 => self.call("if", &[&Bool, ty, ty], depth),
            2 => self.call("when", &[&Bool, ty, ty], depth),
            3..=5 => {
                format!("let {} {}", self.of(&other, depth), self.lambda(&[other], ty, depth + 1))
            }
            6 => self.call("id", &[&function(&other, ty), &other], depth),
            7 => {
                self.call("match_list", &[ty, &function(&Nat, &function(&List, ty)), &List], depth)
            }
            8 => self.call("match_option", &[ty, &function(&Nat, ty), &Option], depth),
            9 => {
                let pair = Pair(other.clone().into(), Nat.into());
                self.call("match_pair", &[&function(&other, &function(&Nat, ty)), &pair], depth)
            }
            10 => self.call("fst", &[&Pair(ty.clone().into(), other.into())], depth),
            11 => self.call("foldr", &[&function(&Nat, &function(ty, ty)), ty, &List], depth),
            12 => self.call("foldl", &[&function(ty, &function(&Nat, ty)), ty, &List], depth),
            13 | 14 => {
                let state = [(a.clone(), other.clone())];
                let smaller = (format!("({f} {c})"), function(&other, ty));
                let turn = [state[0].clone(), (b.clone(), Nat), (c.clone(), List), smaller];
                let (end, turn) = (self.with(&state, ty, depth), self.with(&turn, ty, depth + 1));
                let body = format!(r"(fix \{f} \{c} \{a} match_list {end} (\{b} \{c} {turn}) {c})");
                self.call(&body, &[&List, &other], depth)
            }
            15 if self.random.below(3) == 0 => self.call("spin", &[&Nat], 0),
            _ => self.introduction(ty, depth),
        };
        format!("({text})")
    }

    fn introduction(&mut self, ty: &Type, depth: usize) -> String {
        match (ty, self.random.below(5)) {
            (Nat, 0) => self.call("nth", &[&Nat, &List], depth),
            (Nat, 1) => self.call("length", &[&List], depth),
            (Nat, 2) => self.call("sub", &[&Nat, &Nat], depth),
            (Nat, _) => self.call("add", &[&Nat, &Nat], depth),
            (Bool, 0) => self.call("not", &[&Bool], depth),
            (Bool, 1) => self.call("and", &[&Bool, &Bool], depth),
            (Bool, 2) => self.call("or", &[&Bool, &Bool], depth),
            (Bool, _) => self.call("lt", &[&Nat, &Nat], depth),
            (List, 0) => self.call("map", &[&function(&Nat, &Nat), &List], depth),
            (List, 1) => self.call("tail", &[&List], depth),
            (List, 2) => format!("take 2 (fix (\\s \\n cons n (s (add n 1))) {})", self.atom(&Nat)),
            (List, _) => self.call("cons", &[&Nat, &List], depth),
            (Option, _) => self.call("△", &[&Nat], depth),
            (Pair(a, b), _) => self.call("pair", &[a, b], depth),
            (Function(from, to), _) => self.lambda(std::slice::from_ref(from), to, depth + 1),
        }
    }

    fn call(&mut self, head: &str, arguments: &[&Type], depth: usize) -> String {
        arguments.iter().fold(head.into(), |text, ty| format!("{text} {}", self.of(ty, depth)))
    }

    /// Mostly a variable, or one applied to others.
    fn atom(&mut self, ty: &Type) -> String {
        let may_apply = self.applications > 0;
        let gives =
            |own: &Type| own == ty || may_apply && matches!(own, Function(_, to) if **to == *ty);
        let fitting: Vec<_> = self.scope.iter().filter(|(_, own)| gives(own)).cloned().collect();
        if !fitting.is_empty() && self.random.below(6) > 0 {
            let [first, second] = [(); 2].map(|()| self.random.below(fitting.len()));
            return match &fitting[first.max(second)] {
                (name, Function(from, to)) if **to == *ty => {
                    self.applications -= 1;
                    format!("({name} {})", self.atom(from))
                }
                (name, _) => name.clone(),
            };
        }
        match ty {
            Nat => self.random.below(4).to_string(),
            List => "[2, 1]".into(),
            Option if self.random.below(2) == 0 => "none".into(),
            Bool => format!("(lt {} {})", self.atom(&Nat), self.atom(&Nat)),
            Function(from, to) => self.lambda(std::slice::from_ref(from), to, 0),
            Option => format!("(some {})", self.atom(&Nat)),
            Pair(a, b) => format!("(pair {} {})", self.atom(a), self.atom(b)),
        }
    }
}
