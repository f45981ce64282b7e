//! The buses, and each circuit that the verifier may choose for a statement.

use ark_bn254::Fr;
use ark_ff::PrimeField;
use treeproof_circuit::{Bus, Circuit, Fact, Id, Input, Machine, Statement};
use treeproof_vm::Rules;

use crate::RULES;
use crate::clauses::Clauses;
use crate::syntax::{self, list, long_list};

/// The type of buses.
pub fn buses() -> String {
    format!("Inductive t :={}.\n", Bus::ALL.map(|bus| format!("\n| {bus:?}")).concat())
}

/// What picks a statement's circuit: its rules, whether it has jets, and whether its result is hidden.
pub fn choice(statement: &Statement) -> [String; 3] {
    let jets = match statement.machine() {
        Machine::Plain => false,
        Machine::Jets => true,
    };
    [format!("{:?}", statement.rules()), jets.to_string(), statement.commits_result().to_string()]
}

fn statements(rules: Rules, result: Option<Id>) -> [Statement; 2] {
    let (nodes, inputs) = (vec![[Id::LEAF; 2]], vec![Input::Public(Id::K)]);
    let plain = Statement::new(rules, nodes.clone(), inputs.clone(), result);
    [plain, Statement::with_jets(rules, nodes, Vec::new(), inputs, result)]
        .map(|s| s.expect("a statement"))
}

/// The bus on which the verifier looks up a public result.
fn reduction(rules: Rules, machine: Machine) -> Bus {
    let statement = statements(rules, Some(Id::K)).into_iter().find(|s| s.machine() == machine);
    statement.and_then(|statement| statement.demands().last()).expect("a last lookup").bus
}

/// The clauses, and the circuits as lists of their names.
pub fn circuits() -> (Clauses, String) {
    let (mut clauses, mut arms) = (Clauses::default(), String::new());
    for rules in RULES {
        for statement in
            [Some(Id::K), None].into_iter().flat_map(|result| statements(rules, result))
        {
            let circuit = Circuit::of_statement(&statement);
            let fixed = if circuit.fixed.is_empty() { "[]" } else { "Fixed.facts R" };
            assert!(circuit.fixed.is_empty() || circuit.fixed == Circuit::with_jets(rules).fixed);
            arms += &format!(
                "  | {} => {{|\n    clauses := {};\n    fixed := {fixed}; of_commitment := Entry; reduction := Bus.{:?} |}}\n",
                choice(&statement).join(", "),
                list(circuit.clauses.iter().map(|clause| clauses.name(rules, clause)), " "),
                reduction(rules, statement.machine()),
            );
        }
    }
    let text = format!(
        "From Treeproof Require Import Claim RuleClauses MachineClauses JetClauses.\n\
         From Treeproof Require Fixed.\n\n\
         Example the_field : p = {}.\nProof. reflexivity. Qed.\n\n\
         Definition Entry (k : Z) : clause := {}.\n\n\
         Definition circuit_of R (jets hidden_result : bool) :=\n  \
         match R, jets, hidden_result with\n{arms}  end.\n",
        Fr::MODULUS,
        commitment(),
    );
    (clauses, text)
}

/// The one clause of a commitment's table, in which only the commitment's number `k` varies.
fn commitment() -> String {
    let clause = |k| {
        let circuit = Circuit::of_commitment(k);
        assert!(circuit.fixed.is_empty() && circuit.clauses.len() == 1);
        syntax::clause(&circuit.clauses[0]).replace(&format!("Entry, [{k};"), "Entry, [k;")
    };
    assert!((1..Statement::MAX_COMMITMENTS as u32).all(|k| clause(k) == clause(0)));
    clause(0)
}

/// The fixed facts of the circuits with jets: the known trees' nodes, and then the jets' tables.
pub fn fixed() -> String {
    let spell =
        |facts: &[Fact<u128>]| long_list(facts.iter().map(|&f| syntax::fact(f, |x| x.to_string())));
    let facts = RULES.map(|rules| Circuit::with_jets(rules).fixed);
    let [(original, tables), (triage, same)] = facts
        .each_ref()
        .map(|all| all.split_at(all.iter().take_while(|f| f.bus == Bus::Node).count()));
    assert!(tables == same, "the jets' tables depend on the rules");
    format!(
        "From Treeproof Require Import Claim.\n\n\
         Definition original : list fact := {}.\n\nDefinition triage : list fact := {}.\n\n\
         Definition tables : list fact := {}.\n\n\
         Definition facts R := match R with Original => original | Triage => triage end ++ tables.\n",
        spell(original),
        spell(triage),
        spell(tables),
    )
}
