//! Each of the verifier's own lookups is needed, and so is each check on a statement.

use treeproof_circuit::{Bus, Id, Input, Kind, Statement, StatementError};
use treeproof_verifier::Error;
use treeproof_vm::Rules;

use crate::forge::{BOTTOM, Forge, K, LEAF, Term, public};
use crate::honest::{falsehood, hidden};
use crate::naive::{Case, Prover};
use crate::relation::ignoring_a_secret;

/// `program △ = result`, in tables that have another node for one id of the statement.
fn with_another_node(program: &str, result: &str, id: Term, node: [Term; 2]) -> Case {
    let mut forge = Forge::new(Rules::Original);
    let [program, result] = [program, result].map(|text| forge.terms.parse(text));
    let mut term = forge.clone();
    let whole = term.terms.apply(program, LEAF);
    assert_eq!(term.is_true(whole, result), Some(false));
    forge.state(&[public(program), public(LEAF)], result);
    forge.terms.set(id, node);
    forge.row(Kind::EvalValue, &[("n", program)]).unwrap();
    forge.finish()
}

fn secret_that_holds_itself() -> Case {
    let mut forge = Forge::new(Rules::Original);
    let hole = ignoring_a_secret(&mut forge);
    forge.fill(hole, hole);
    forge.finish()
}

#[test]
fn each_kind_of_demand_is_all_that_stops_some_forgery() {
    let forgeries = [
        ("△ △", with_another_node("t t", "t", K, [K, LEAF]), Bus::Node),
        ("a node of an input", with_another_node("t t t", "t t", 3, [K, K]), Bus::Node),
        ("a node of the result", with_another_node("t", "t t t", 3, [LEAF, LEAF]), Bus::Node),
        ("a node of the spine", with_another_node("t", "t (t t)", 4, [LEAF, K]), Bus::Node),
        ("a hole", secret_that_holds_itself(), Bus::Secret),
        ("a commitment", hidden("t", "t t"), Bus::Image),
        ("the root", falsehood(), Bus::Eval),
    ];
    for demand in hidden("t", "t").claim.statement().unwrap().demands() {
        assert!(forgeries.iter().any(|forgery| forgery.2 == demand.bus), "{demand}");
    }
    for (name, case, bus) in forgeries {
        let demands = case.claim.demands();
        let in_full = demands.iter().map(|fact| fact.map(u128::from));
        assert!(case.claim.statement().unwrap().demands().eq(in_full));
        let passes_without = |left_out: &usize| {
            let others = [&demands[..*left_out], &demands[left_out + 1..]].concat();
            case.clone().answer(&others).is_empty()
        };
        let guards = (0..demands.len()).filter(passes_without).map(|guard| demands[guard].bus);
        assert_eq!(guards.collect::<Vec<_>>(), [bus], "{name}");
        assert_eq!(Prover::default().prove(&case).verdict(), Err(Error::Unbalanced), "{name}");
    }
}

/// Tables that answer every lookup of a claim with these nodes, in which `unused` goes to `⊥`.
fn answered(nodes: &[[Term; 2]], inputs: &[Input], result: Term, unused: &[Term]) -> Case {
    let mut forge = Forge::new(Rules::Original);
    forge.terms.set(K, nodes[0]);
    forge.terms.nodes.extend(&nodes[1..]);
    forge.state(inputs, result);
    for &term in unused {
        forge.row(Kind::EvalUnused, &[("n", term)]).unwrap();
    }
    let case = forge.finish();
    assert!(case.unanswered().is_empty());
    case
}

#[track_caller]
fn assert_refused(case: &Case, error: StatementError) {
    assert_eq!(case.claim.statement(), Err(error));
    assert_eq!(Prover::default().prove(case).verdict(), Err(error.into()));
}

const STEM: [Term; 2] = [LEAF, LEAF];

#[test]
fn the_first_node_is_the_stem_of_the_leaf() {
    // Only a part that comes later can make it another, and no file can spell that. With `△ (△ △)`
    // for node 2, rule 3 would fire on `△ (△ △) △`, and give `△ (△ △) △ △ = △`.
    let case = answered(&[[LEAF, 3], STEM, [K, LEAF]], &[public(4), public(LEAF)], LEAF, &[]);
    assert_eq!(case.claim.statement(), Err(StatementError::Malformed));

    // With no nodes at all, a hole or a node of the spine would be node 2.
    let mut case = answered(&[STEM], &[public(LEAF)], LEAF, &[]);
    case.claim.nodes.clear();
    assert_refused(&case, StatementError::Malformed);
}

#[test]
fn a_result_is_a_normal_form() {
    // Any term reduces to itself, and so would be its own result.
    let redex = [STEM, [K, LEAF], [3, LEAF]];
    for (last, root) in [(None, 4), (Some([LEAF, 4]), 5), (Some([K, 4]), 5)] {
        let nodes: Vec<_> = redex.into_iter().chain(last).collect();
        assert_refused(&answered(&nodes, &[public(root)], root, &[]), StatementError::Unreduced);
    }
}

#[test]
fn a_result_is_not_bottom_and_holds_none() {
    let case = answered(&[STEM], &[public(K)], BOTTOM, &[K]);
    assert_eq!(case.claim.statement(), Err(StatementError::Malformed));
    // In a file, `⊥` says that the result is hidden, and this one has no commitment to it.
    assert_eq!(Prover::default().prove(&case).verdict(), Err(Error::Truncated));

    // `△ △ = △ ⊥`
    let case = answered(&[STEM, [LEAF, BOTTOM]], &[public(LEAF), public(K)], 3, &[K]);
    assert_eq!(case.claim.statement(), Err(StatementError::Malformed));
    assert_eq!(Prover::default().prove(&case).verdict(), Err(Error::Damaged("a node")));
}

#[test]
fn an_input_or_a_result_names_a_public_term() {
    // Beyond the public nodes, the prover says what an id means: here a hole, and the spine.
    assert_refused(&answered(&[STEM], &[Input::Secret], 3, &[]), StatementError::Malformed);
    let inputs = [public(LEAF), public(K)];
    assert_refused(&answered(&[STEM], &inputs, 3, &[]), StatementError::Malformed);
    for input in [BOTTOM, 1000] {
        let case = answered(&[STEM, [K, LEAF]], &[public(3), public(input)], LEAF, &[]);
        assert_refused(&case, StatementError::Malformed);
    }
}

#[test]
fn a_public_term_is_finite() {
    // `x = △ x` would be its own normal form.
    let case = answered(&[STEM, [LEAF, 3]], &[public(3)], 3, &[]);
    assert_eq!(case.claim.statement(), Err(StatementError::Malformed));
}

#[test]
fn a_statement_has_a_program() {
    // Without one there is no root, and nothing is demanded of the result.
    let case = answered(&[STEM], &[], K, &[]);
    assert_eq!(case.claim.statement(), Err(StatementError::Malformed));
}

/// The limits stop no forgery. They keep ids within 32 bits, and the error sum within its bound.
#[test]
fn a_statement_is_within_the_limits() {
    let new = |nodes, input, inputs| {
        let nodes = vec![[Id::LEAF; 2]; nodes];
        Statement::new(Rules::Original, nodes, vec![input; inputs], Id::LEAF).err()
    };
    let too_large = |what, limit| Some(StatementError::TooLarge(what, limit));
    assert_eq!(new(1, Input::Committed, 64), None);
    assert_eq!(new(1, Input::Committed, 65), too_large("commitments", 64));
    assert_eq!(new(1, Input::Secret, 1 + 65_536), None);
    assert_eq!(new(1, Input::Secret, 2 + 65_536), too_large("arguments", 65_536));
    assert_eq!(new((1 << 25) + 1, Input::Secret, 1), too_large("nodes", 1 << 25));
}
