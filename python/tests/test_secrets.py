"""A secret shows in no `repr`, no exception and no pickle."""

import pickle
import traceback
from decimal import Decimal
from pathlib import Path

import pytest

import treeproof
from treeproof import Secret

MARK = "48151623"
NUMBER = int(MARK)

pytestmark = pytest.mark.filterwarnings("ignore:.*never looks at this input")


def secret(type, value, body="true"):
    return lambda: treeproof.prove(f"secret x : {type}\n{body}", {"x": value})


def test_no_repr_shows_a_secret():
    source, opening = "secret x : Nat\nx + 0", treeproof.commit(NUMBER)
    proof = treeproof.prove(source, [opening], commit_result=True)
    statement = treeproof.verify(proof, source, [opening], result=proof.opening)
    things = [Secret(NUMBER), Secret(Secret(MARK)), opening, proof, vars(proof), statement]
    assert MARK not in f"{things} {[str(thing) for thing in things]}"
    assert MARK in repr(proof.opening.reveal())
    for holder in [Secret(NUMBER), opening, proof]:
        with pytest.raises(TypeError, match="not pickled"):
            pickle.dumps(holder)


@pytest.mark.parametrize(
    "mistake",
    [
        secret("Nat", -NUMBER),
        secret("Nat", f"{MARK}x"),
        secret("Date", MARK),
        secret("Bytes", MARK),
        secret("String", MARK + "\ud800"),
        secret("String", MARK.encode() + b"\xff"),
        secret("Decimal 1", Decimal(f"0.{MARK}")),
        secret("List Nat", {MARK: 1}),
        secret("{ a : Nat }", {MARK + "\ud800": 1}),
        secret("Option Nat", treeproof.Variant(f"N{MARK}")),
        secret("PublicKey", MARK),
        secret("Nat", Path(f"{MARK}.txt")),
        secret("Bool", treeproof.Tree(NUMBER)),
        secret("Nat", NUMBER, "x == 1"),
        secret("Nat", NUMBER, 'assert (x == 1) "no"\ntrue'),
        lambda: treeproof.prove("secret x : Nat\ntrue", {MARK: 1}),
        lambda: treeproof.prove("secret x : Nat\ntrue", MARK),
        lambda: treeproof.prove("public x : Nat\ntrue", [Secret(-NUMBER)]),
        lambda: treeproof.prove("succ", [Secret(-NUMBER)]),
        lambda: treeproof.prove("succ", [Secret(Path(MARK))]),
        lambda: treeproof.prove(Secret(f"add {MARK} (")),
        lambda: treeproof.prove(Secret(f"add {MARK} unknown"), [1]),
        lambda: treeproof.prove(Secret(f"add {MARK} \ud800")),
        lambda: treeproof.commit(-NUMBER, "Nat"),
        lambda: treeproof.commit(Path(MARK), "Nat"),
        lambda: treeproof.verify(b"", "secret x : Nat\ntrue", [NUMBER]),
        lambda: treeproof.verify(
            treeproof.prove("succ", [1]), "succ", [1], result=treeproof.commit(NUMBER)
        ),
    ],
)
def test_no_exception_shows_a_secret(mistake):
    with pytest.raises(treeproof.Error) as caught:
        mistake()
    error = caught.value
    assert (error.__context__, error.__cause__) == (None, None)
    assert MARK not in f"{error!r} {vars(error)} {traceback.format_exception(error)}"


def test_the_same_mistake_in_a_public_input_is_quoted():
    with pytest.raises(treeproof.InputError, match=MARK):
        treeproof.prove("public x : Nat\ntrue", [-NUMBER])
