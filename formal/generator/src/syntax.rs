//! Facts, statements and clauses in Coq's syntax.

use std::fmt::Display;

use ark_bn254::Fr;
use ark_ff::{Field, Zero};
use treeproof_circuit::{Affine, Clause, Fact, Gate, Id, Input, Kind, Role, Statement, integer};

/// `[a; b; c]`
pub fn list<T: Display>(items: impl IntoIterator<Item = T>, gap: &str) -> String {
    let items: Vec<_> = items.into_iter().map(|item| item.to_string()).collect();
    format!("[{}]", items.join(&format!(";{gap}")))
}

/// A list in parts, as Coq reads one of thousands slowly.
pub fn long_list(items: impl IntoIterator<Item = String>) -> String {
    let items: Vec<_> = items.into_iter().collect();
    format!("concat {}", list(items.chunks(50).map(|part| list(part, " ")), "\n  "))
}

/// A fact, without the zeros that fill its tuple.
pub fn fact<T: Copy + Default + PartialEq>(fact: Fact<T>, spell: impl Fn(T) -> String) -> String {
    let (used, rest) = fact.tuple.split_at(fact.bus.arity());
    assert!(rest.iter().all(|&x| x == T::default()), "a tuple is too long for {:?}", fact.bus);
    format!("(Bus.{:?}, {})", fact.bus, list(used.iter().copied().map(spell), " "))
}

/// A statement, with its ids in full.
pub fn statement(statement: &Statement) -> String {
    let in_full = |id: Id| id.in_full(statement.naturals());
    let result = if statement.commits_result() {
        Input::Committed
    } else {
        Input::Public(statement.result())
    };
    let mut numbers = 0..;
    let values = statement.inputs().iter().chain([&result]).map(|&input| match input {
        Input::Public(id) => format!("Public {}", in_full(id)),
        Input::Secret => "Secret".into(),
        Input::Committed => format!("Committed {}", numbers.next().expect("a number")),
    });
    let [program, arguments @ .., result] = &values.collect::<Vec<_>>()[..] else { unreachable!() };
    format!(
        "{{| nodes := {}; program := {program}; arguments := {}; result := {result} |}}",
        list(
            statement.nodes().iter().map(|&[f, x]| format!("({}, {})", in_full(f), in_full(x))),
            " "
        ),
        list(arguments, " "),
    )
}

/// `ForkStem([Call, Build])` is `ForkStem_Call_Build`.
pub fn name(kind: Kind) -> String {
    let text = format!("{kind:?}");
    let words = text.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty());
    words.collect::<Vec<_>>().join("_")
}

/// A clause, as a function of a row's position and cells.
pub fn clause(clause: &Clause) -> String {
    let cells = Cells::of(clause);
    let spell = |f| fact(f, |form| cells.element(form));
    let gives = clause.interactions.iter().filter_map(|slot| match slot.role {
        Role::Provide(column) => Some(format!("({}, cell {column}%nat)", spell(slot.fact))),
        Role::LookUp => None,
    });
    let binding = |column: usize| format!("let {} := cell {column}%nat in ", cells.0[column]);
    format!(
        "fun row cell =>\n  {}{{|\n  needs := {};\n  gives := {};\n  gates := {} |}}",
        clause.operands().into_iter().map(binding).collect::<String>(),
        list(clause.facts(true).map(spell), "\n    "),
        list(gives, "\n    "),
        list(clause.gates.iter().map(|gate| cells.gate(gate)), "\n    "),
    )
}

/// A name for each column, which is distinct and no word of Coq's.
struct Cells(Vec<String>);

impl Cells {
    fn of(clause: &Clause) -> Self {
        let reserved = "as at cell else end fix for fun if in let mod p R return row then with";
        let mut names = Vec::new();
        for cell in &clause.cells {
            let mut name = cell.replace(|c: char| !c.is_alphanumeric(), "_");
            while names.contains(&name) || reserved.split(' ').any(|word| word == name) {
                name.push('\'');
            }
            names.push(name);
        }
        Self(names)
    }

    /// A form's value in the field. A lone cell or constant is reduced already.
    fn element(&self, form: Affine) -> String {
        let constant = form.constant;
        match form.terms().collect::<Vec<_>>()[..] {
            [] if form.slope.is_zero() => constant.to_string(),
            [(_, c)] if c == Fr::ONE && form.slope.is_zero() && constant.is_zero() => {
                self.sum(form)
            }
            _ => format!("({}) mod p", self.sum(form)),
        }
    }

    fn sum(&self, form: Affine) -> String {
        let cells = form.terms().map(|(column, c)| (c, self.0[column].as_str()));
        let terms = cells.chain([(form.slope, "row"), (form.constant, "")]);
        let sum: String = terms.filter(|(c, _)| !c.is_zero()).map(term).collect();
        sum.strip_prefix(" + ").map_or_else(|| format!("0{sum}"), str::to_owned)
    }

    fn gate(&self, gate: &Gate) -> String {
        let product = |&[a, b]: &[Affine; 2]| format!("({}) * ({})", self.sum(a), self.sum(b));
        let products = gate.products.iter().map(product).reduce(|sum, next| sum + " + " + &next);
        format!("{} - ({})", products.as_deref().unwrap_or("0"), self.sum(gate.value))
    }
}

fn term((coefficient, name): (Fr, &str)) -> String {
    let coefficient = integer(coefficient).to_string();
    let (sign, size) =
        coefficient.strip_prefix('-').map_or(('+', &*coefficient), |size| ('-', size));
    match (size, name) {
        (_, "") => format!(" {sign} {size}"),
        ("1", _) => format!(" {sign} {name}"),
        _ => format!(" {sign} {size} * {name}"),
    }
}
