"""Proving, committing and strict verifying."""

import json
import os
import pickle
from pathlib import Path

import pytest
from conftest import ENDLESS, PAYROLL, ROOT, ROOT_OF_144, STAFF, command

import treeproof
from treeproof import InputError, RejectedError, Secret, Tree

LIMIT = {"limit": 140_000}
TOTAL = "secret amounts : List Nat\nsum amounts"


@pytest.fixture(scope="module")
def payroll():
    return treeproof.prove(PAYROLL, {**LIMIT, "staff": STAFF}, context="audit")


@pytest.fixture(scope="module")
def root():
    return treeproof.prove(ROOT_OF_144, [Secret(12)])


def test_a_declared_proof_shows_its_public_inputs_alone(payroll):
    statement = treeproof.verify(bytes(payroll), PAYROLL, LIMIT, context="audit")
    assert repr(statement.inputs) == "{'limit': 140000, 'staff': Secret()}"
    assert (statement.result, payroll.result, statement.rules) == (True, True, "original")


@pytest.mark.parametrize(
    ("error", "change"),
    [
        (RejectedError, {"inputs": {"limit": 140_001}}),
        (RejectedError, {"program": PAYROLL.replace("<=", "<")}),
        (RejectedError, {"context": None}),
        (RejectedError, {"context": ""}),
        (RejectedError, {"rules": "triage"}),
        (RejectedError, {"result": False}),
        (InputError, {"inputs": {}}),
        (InputError, {"inputs": {"limit": Secret()}}),
        (InputError, {"inputs": {**LIMIT, "staff": STAFF}}),
        (InputError, {"inputs": {**LIMIT, "limits": 1}}),
        (InputError, {"program": None}),
        (TypeError, {"contexts": "audit"}),
    ],
)
def test_a_declared_claim_leaves_nothing_open(payroll, error, change):
    with pytest.raises(error):
        treeproof.verify(
            payroll, **{"program": PAYROLL, "inputs": LIMIT, "context": "audit"} | change
        )


def test_an_untyped_claim_leaves_nothing_open(root):
    assert treeproof.verify(root, ROOT_OF_144, [Secret()], result=True).result == Tree(True)
    for inputs, result in [([], True), ([12], True), ([Secret()] * 2, True), ([Secret()], False)]:
        with pytest.raises(RejectedError):
            treeproof.verify(root, ROOT_OF_144, inputs, result=result)
    with pytest.raises(InputError, match="result="):
        treeproof.verify(root, ROOT_OF_144, [Secret()])
    with pytest.raises(InputError):
        treeproof.verify(root, ROOT_OF_144, [Secret(12)], result=True)


def test_none_is_a_result_to_compare():
    source = "secret x : Option Nat\nx"
    with pytest.raises(RejectedError):
        treeproof.verify(treeproof.prove(source, [5]), source, result=None)


def test_the_rules_are_never_the_provers_to_choose():
    program = treeproof.compile("succ", rules="triage")
    proof = treeproof.prove(program, [4])
    assert treeproof.verify(proof, program, [4], result=5).rules == "triage"
    with pytest.raises(RejectedError, match='rules="triage"'):
        treeproof.verify(proof, program.tree, [4], result=5)
    with pytest.raises(InputError, match="for the triage rules"):
        treeproof.run(program, [4], rules="original")


def test_a_damaged_proof_is_rejected(root):
    file = bytes(root)
    flipped = [
        file[:at] + bytes([file[at] ^ 1]) + file[at + 1 :] for at in range(0, len(file), 997)
    ]
    for damaged in [b"", file[:-1], file + b"\0", *flipped]:
        with pytest.raises(RejectedError):
            treeproof.verify(damaged, ROOT_OF_144, [Secret()], result=True)


def test_a_commitment_binds_a_secret_input():
    staff = treeproof.commit(STAFF, program=PAYROLL, input="staff")
    other = treeproof.commit(STAFF, "List { name : String, salary : Nat }")
    assert staff.reveal() == other.reveal()
    proof = treeproof.prove(PAYROLL, {**LIMIT, "staff": staff})
    published = pickle.loads(pickle.dumps(staff.commitment))
    assert (
        treeproof.verify(proof, PAYROLL, {**LIMIT, "staff": published}).inputs["staff"] == published
    )
    with pytest.raises(RejectedError):
        treeproof.verify(proof, PAYROLL, {**LIMIT, "staff": other.commitment})


def test_a_committed_input_needs_its_opening_and_its_commitment():
    program = treeproof.compile("committed balance : Nat\npublic price : Nat\nbalance >= price")
    assert [it.kind for it in program.inputs] == ["committed", "public"]
    assert "(committed balance : Nat, public price : Nat)" in repr(program)
    balance = treeproof.commit(50, program=program, input="balance")
    assert treeproof.run(program, [50, 20]) is True
    for bare in [50, Secret(50), balance.commitment]:
        with pytest.raises(InputError, match="committed input balance.*Opening"):
            treeproof.prove(program, [bare, 20])

    proof = treeproof.prove(program, [balance, 20])
    statement = treeproof.verify(proof, program, [balance.commitment, 20])
    assert statement.inputs == {"balance": balance.commitment, "price": 20}
    for inputs in [{"price": 20}, [Secret(), 20], [50, 20]]:
        with pytest.raises(InputError, match="balance"):
            treeproof.verify(proof, program, inputs)
    with pytest.raises(RejectedError):
        treeproof.verify(proof, program, [treeproof.commit(50).commitment, 20])
    unbound = treeproof.prove(program.tree, [Secret(50), 20])
    with pytest.raises(RejectedError):
        treeproof.verify(unbound, program, [balance.commitment, 20])


def test_a_committed_function_keeps_its_rules():
    function = treeproof.commit(treeproof.compile("succ", rules="triage"))
    statement = treeproof.verify(treeproof.prove(function, [4]), function.commitment, [4], result=5)
    assert statement.rules == "triage"


def test_a_hidden_result_is_the_input_of_the_next_proof():
    first = treeproof.prove(TOTAL, [[20, 22]], commit_result=True)
    assert (first.result, first.opening.reveal("Nat")) == (first.opening.commitment, 42)
    assert treeproof.verify(first, TOTAL, result=first.result).result == first.result
    with pytest.raises(RejectedError):
        treeproof.verify(first, TOTAL)
    check = "secret total : Nat\ntotal < 50"
    assert treeproof.verify(treeproof.prove(check, [first.opening]), check, [first.result]).result


def test_the_cost_is_known_before_proving():
    cost = treeproof.cost(TOTAL, [[1, 2]], pad=1 << 14, segment_rows=1 << 13)
    proof = treeproof.prove(TOTAL, [[1, 2]], pad=1 << 14, segment_rows=1 << 13)
    assert (cost.size_class, cost.segments, cost.proof_bytes) == (1 << 14, 2, len(bytes(proof)))
    with pytest.raises(treeproof.LimitError, match=f"needs {cost.least_pad}"):
        treeproof.prove(TOTAL, [[1, 2]], pad=cost.least_pad - 1)


def test_each_kind_of_error_has_its_exception():
    with pytest.raises(InputError, match="1:"):
        treeproof.compile("(")
    with pytest.raises(InputError, match="pathlib.Path"):
        treeproof.compile("payroll.lamb")
    with pytest.raises(treeproof.LimitError, match="max_steps="):
        treeproof.run(ENDLESS, [1], max_steps=10_000)
    with pytest.raises(treeproof.FailedError, match="too few people"):
        treeproof.prove(PAYROLL, {**LIMIT, "staff": STAFF[:1]})
    with pytest.raises(treeproof.FailedError):
        treeproof.prove(PAYROLL, {"limit": 1, "staff": STAFF})
    with pytest.raises(treeproof.ResourceError, match="no such file"):
        treeproof.verify("absent.proof", PAYROLL, LIMIT)
    for wrong in [
        {"threads": 0},
        {"pad": -1},
        {"max_memory": "4GiB"},
        {"rules": "sk"},
        {"order": ""},
    ]:
        with pytest.raises(InputError):
            treeproof.prove("succ", [1], **wrong)
    assert treeproof.run(PAYROLL, {"limit": 1, "staff": STAFF}) is False


def test_a_result_that_may_hold_a_secret_is_noted_before_proving():
    with pytest.warns(treeproof.Note, match="too few arguments") as notes:
        treeproof.prove(r"\a \b add a b", [Secret(1)])
    assert notes[0].filename == __file__


def test_the_module_and_the_command_read_each_others_files(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("total.lamb").write_text(TOTAL)
    amounts = treeproof.commit([20, 22], "List Nat")
    amounts.save("a.opening")
    amounts.commitment.save("a.commitment")
    treeproof.prove(Path("total.lamb"), [amounts]).save("module.proof")
    claim = ["--program", "total.lamb", "--arg", "amounts=a.commitment", "--json"]
    assert json.loads(command("verify", "module.proof", *claim).stdout)["result"]["value"] == 42
    assert treeproof.compile(TOTAL).id[:16] in command("inspect", "module.proof").stdout

    command("prove", "total.lamb", "amounts=a.opening", "-o", "command.proof", check=True)
    assert treeproof.verify("command.proof", TOTAL, [Path("a.commitment")]).result == 42


def test_an_opening_of_release_1_serves():
    opening = treeproof.Opening.load(ROOT / "tests/fixtures/v1/list.opening")
    published = treeproof.Commitment.load(ROOT / "tests/fixtures/v1/list.commitment")
    total = sum(opening.reveal("List Nat"))
    assert treeproof.verify(treeproof.prove("sum", [opening]), "sum", [published], result=total)


def test_the_verifier_can_settle_the_format_version():
    old = ROOT / "tests/fixtures/v1/public-original.proof"
    claim = {"program": "id", "inputs": [[1, 2]], "result": [1, 2]}
    with pytest.warns(treeproof.Note, match="for_version=2"):
        assert treeproof.verify(old, **claim).version == 1
    treeproof.verify(old, **claim, for_version=1)
    with pytest.raises(RejectedError, match="format version"):
        treeproof.verify(old, **claim, for_version=2)
    assert treeproof.verify(treeproof.prove("id", [[1, 2]]), **claim, for_version=2).version == 2


def test_nothing_replaces_an_opening(tmp_path, root):
    path, opening = tmp_path / "x.opening", treeproof.commit(5)
    opening.save(path)
    for other in [treeproof.commit(5), opening.commitment, root]:
        with pytest.raises(treeproof.Error):
            other.save(path)
    assert (os.listdir(tmp_path), path.read_bytes()) == (["x.opening"], bytes(opening))
    assert path.stat().st_mode & 0o777 == 0o600
