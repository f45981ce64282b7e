//! The calculator as a check on the compiler, with which it shares only the parser.
//!
//! A closed term is applied to trees. The calculator takes `△` for a free variable, so if its
//! normal form is built from `△` alone, that is a term of tree calculus. The compiled program must
//! have the same value as that term.

use treeproof_vm::naive::Generator;
use treeproof_vm::{Evaluator, Format, Rules, Store};

use crate::{lambda, options};

const LOOP: &str = "((λw. w w) (λw. w w))";

/// The prelude's control structures, which the compiler treats specially, as the calculator sees
/// them. Each term is given `yes`, `no`, `empty` and `full` at run time.
const CONTROL: &str = "
if = λc a b. c a b
let = λx body. body x
match_list = λon_nil on_cons list. list on_nil on_cons
on_data = λf. f (λa b. a) (λa b. b) (λn c. n) (λn c. c (△ △) △)
";
const DATA: [&str; 4] = ["△ △", "△", "△", "△ (△ △) △"];
const ARGUMENTS: [&str; 3] = ["(△ △ △)", "△", "(△ △)"];

/// Makes terms in which names hide one another.
struct Terms {
    random: Generator,
    scope: Vec<char>,
}

impl Terms {
    fn pick<T: Copy>(&mut self, items: &[T]) -> T {
        items[self.random.below(items.len())]
    }

    fn term(&mut self, size: usize) -> String {
        if size <= 1 {
            return match self.random.below(16) {
                0 => LOOP.into(),
                1 => "(λf x. f (f x))".into(),
                choice if choice < 5 || self.scope.is_empty() => "△".into(),
                _ => self.pick(&self.scope.clone()).into(),
            };
        }
        let left = 1 + self.random.below(size - 1);
        let right = size - left;
        match self.random.below(11) {
            0 | 1 => self.abstraction(1, size - 1),
            2..=4 => format!("({} {})", self.abstraction(1, left), self.term(right)),
            5 => format!("(let {} {})", self.term(left), self.abstraction(1, right)),
            6 => format!(
                "(if {} {} {})",
                self.pick(&["yes", "no"]),
                self.term(left),
                self.term(right)
            ),
            7 => {
                let list = self.pick(&["empty", "full"]);
                format!("(match_list {} {} {list})", self.term(left), self.abstraction(2, right))
            }
            _ => format!("({} {})", self.term(left), self.term(right)),
        }
    }

    fn abstraction(&mut self, binders: usize, size: usize) -> String {
        if binders == 0 {
            return self.term(size);
        }
        let name = self.pick(&['a', 'b', 'c', 'd', 'e']);
        self.scope.push(name);
        let body = self.abstraction(binders - 1, size);
        self.scope.pop();
        format!("(λ{name}. {body})")
    }
}

/// The normal form, if there is one within reach and no abstraction is left in it.
fn as_tree_term(function: &str, arguments: &[&str]) -> Option<String> {
    let term = lambda(&format!("{CONTROL}on_data {function} {}", arguments.join(" ")));
    let normal = term.normalize(&options(|o| o.max_steps = 200)).ok()?.term;
    (normal.size() < 500).then(|| normal.to_string()).filter(|text| !text.contains('λ'))
}

#[test]
fn compiled_terms_mean_what_normal_order_says() {
    let mut terms = Terms { random: Generator::new(7), scope: Vec::new() };
    let (mut compared, mut with_loops) = (0, 0);
    for round in 0..1000 {
        let function = format!("(λyes no empty full. {})", terms.term(3 + round % 22));
        let found = (0..=ARGUMENTS.len()).find_map(|count| {
            Some((&ARGUMENTS[..count], as_tree_term(&function, &ARGUMENTS[..count])?))
        });
        let Some((arguments, normal)) = found else { continue };
        for rules in [Rules::Original, Rules::Triage] {
            let (mut store, mut evaluator) = (Store::new(), Evaluator::new(rules));
            evaluator.limits.max_steps = 100_000;
            let mut read = |text: &&str| Format::Term.read(&mut store, text).unwrap();
            let inputs: Vec<_> = DATA.iter().chain(arguments).map(&mut read).collect();
            let term = read(&normal.as_str());
            let Ok(expected) = evaluator.run(&mut store, term, &[]) else { continue };
            let program = treeproof_lang::compile(&mut store, &function, None, Some(rules));
            let found = evaluator.run(&mut store, program.unwrap().tree(), &inputs);
            let context = format!("{function} on {arguments:?}, under {rules}");
            assert_eq!(found.map(|run| run.result), Ok(expected.result), "{context}");
            compared += 1;
            with_loops += usize::from(function.contains(LOOP));
        }
    }
    assert!(compared > 800 && with_loops > 100, "{compared} compared, {with_loops} with loops");
}
