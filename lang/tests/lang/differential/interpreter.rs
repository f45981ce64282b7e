//! Source text in normal order, with no sharing and none of the compiler or its prelude.

use std::rc::Rc;

use treeproof_lang::Source;
use treeproof_lang::syntax::{Expr, ExprId, File, Statement};
use treeproof_vm::{NodeId, Store};

/// All else that the programs use is `△`, `triage`, `add`, `sub` or `lt`.
const PRELUDE: &str = r"
id = \x x; let = \x \f f x; pair = △; cons = △; some = △; none = △
fix = \f (\x f (x x)) (\x f (x x))
if = \c \a \b triage b (\_ a) (\_ \_ a) c
not = \a if a △ (△ △); and = \a \b if a b △; or = \a \b if a (△ △) b
match_list = \a \f triage a △ f; match_option = \a \f triage a f △; match_pair = match_list △
fst = match_pair \a \_ a; tail = match_pair \_ \b b
foldr = \f \end fix \self match_list end \x \xs f x (self xs)
foldl = \f fix \self \a match_list a \x self (f a x)
map = \f foldr (\x cons (f x)) []; length = foldr (\_ add 1) 0
nth = fix \self \n match_list △ \x \xs if n (self (sub n 1) xs) x
take = fix \self \n \xs if n (match_list [] (\x \xs cons x (self (sub n 1) xs)) xs) []
";

/// A name with its meaning, and the names outside it.
type Scope<'a> = Option<Rc<(&'a str, Term<'a>, Rest<'a>)>>;
struct Rest<'a>(Scope<'a>);

#[derive(Clone)]
enum Term<'a> {
    /// An expression; if it is a lambda, without its first binders.
    Written(ExprId, usize, Scope<'a>),
    /// The leaf or a primitive, with its arguments.
    Applied(&'a str, Rc<[Term<'a>]>),
}

struct Interpreter<'a> {
    file: &'a File,
    /// Small enough that recursion stays on the stack.
    fuel: u32,
}

/// The value of a source on some arguments, if it has one within reach.
pub fn interpret(store: &mut Store, text: &str, arguments: &[String]) -> Option<NodeId> {
    let (definitions, program) = text.rsplit_once('\n')?;
    let text = format!("{PRELUDE}{definitions}\n{program} {}", arguments.join(" "));
    let source = Source::parse(&text, None).unwrap();
    let (file, mut scope) = (&source.files()[0], None);
    for statement in file.statements() {
        match statement {
            Statement::Definition { name, body } => {
                scope = bind(&name.text, Term::Written(*body, 0, scope.clone()), scope);
            }
            Statement::Expression(body) => {
                let term = Term::Written(*body, 0, scope);
                return Interpreter { file, fuel: 20_000 }.tree(store, term);
            }
            _ => {}
        }
    }
    None
}

fn bind<'a>(name: &'a str, term: Term<'a>, scope: Scope<'a>) -> Scope<'a> {
    Some(Rc::new((name, term, Rest(scope))))
}

fn node<'a>(children: &[Term<'a>]) -> Term<'a> {
    Term::Applied("△", children.into())
}

fn natural<'a>(n: u64) -> Term<'a> {
    if n == 0 { node(&[]) } else { node(&[boolean(n % 2 == 1), natural(n / 2)]) }
}

fn boolean<'a>(value: bool) -> Term<'a> {
    if value { node(&[node(&[])]) } else { node(&[]) }
}

impl<'a> Interpreter<'a> {
    fn tree(&mut self, store: &mut Store, term: Term<'a>) -> Option<NodeId> {
        self.children(term)?.into_iter().try_fold(NodeId::LEAF, |head, child| {
            let child = self.tree(store, child)?;
            Some(store.apply(head, child))
        })
    }

    fn number(&mut self, term: Term<'a>) -> Option<u64> {
        let [bit, half] = &self.children(term)?[..] else { return Some(0) };
        Some(self.children(bit.clone())?.len() as u64 + 2 * self.number(half.clone())?)
    }

    /// Reduces data until it is `△` with up to two operands, and gives those.
    fn children(&mut self, mut term: Term<'a>) -> Option<Vec<Term<'a>>> {
        // The first operand is last.
        let mut stack = Vec::new();
        loop {
            self.fuel = self.fuel.checked_sub(1)?;
            term = match term {
                Term::Written(id, bound, scope) => self.unfold(id, bound, scope, &mut stack),
                Term::Applied("△", own) => {
                    return Some(own.iter().cloned().chain(stack.into_iter().rev()).collect());
                }
                Term::Applied("triage", _) => {
                    let [leaf, stem, fork, subject] = [(); 4].map(|()| stack.pop().unwrap());
                    let children = self.children(subject)?;
                    stack.extend(children.iter().rev().cloned());
                    [leaf, stem, fork][children.len()].clone()
                }
                Term::Applied(name, _) => {
                    let (a, b) = (self.number(stack.pop()?)?, self.number(stack.pop()?)?);
                    match name {
                        "add" => natural(a + b),
                        "sub" => natural(a.saturating_sub(b)),
                        "lt" => boolean(a < b),
                        _ => panic!("no such name as {name}"),
                    }
                }
            };
        }
    }

    fn unfold(
        &self,
        id: ExprId,
        bound: usize,
        scope: Scope<'a>,
        stack: &mut Vec<Term<'a>>,
    ) -> Term<'a> {
        let written = |&id: &ExprId| Term::Written(id, 0, scope.clone());
        match self.file.expr(id) {
            Expr::Name(name) => std::iter::successors(scope.as_ref(), |entry| entry.2.0.as_ref())
                .find(|entry| entry.0 == name)
                .map_or(Term::Applied(name, Rc::new([])), |entry| entry.1.clone()),
            Expr::Lambda { binders, body } if bound == binders.len() => written(body),
            Expr::Lambda { binders, .. } => Term::Written(
                id,
                bound + 1,
                bind(&binders[bound].text, stack.pop().unwrap(), scope),
            ),
            Expr::Apply { head, arguments } => {
                stack.extend(arguments.iter().rev().map(written));
                written(head)
            }
            Expr::Natural(value) => natural(value.try_into().unwrap()),
            Expr::List(items) => items.iter().rfold(node(&[]), |rest, x| node(&[written(x), rest])),
            other => panic!("the programs have no {other:?}"),
        }
    }
}
