"""Python's values go in and come out as they are, or are refused."""

import dataclasses
import enum
import pickle
from collections import namedtuple
from datetime import date, datetime
from decimal import Decimal
from fractions import Fraction
from pathlib import Path
from xml.etree import ElementTree

import numpy
import pandas
import polars
import pytest

import treeproof
from treeproof import InputError, LimitError, Tree, Variant

PEOPLE = "List { name : String, born : Date, bonus : Option Nat }"
ROWS = [
    {"name": "Ada", "born": date(1815, 12, 10), "bonus": 7},
    {"name": "Émile", "born": date(1971, 1, 7), "bonus": None},
]


def echo(type, value, **options):
    return treeproof.run(f"public x : {type}\nx", {"x": value}, **options)


@pytest.mark.parametrize(
    ("type", "value"),
    [
        ("Nat", 0),
        pytest.param("Nat", 7**6000, id="past-the-limit-of-str"),
        ("Int", -(2**70)),
        ("Bool", False),
        ("String", "string:a\0\r\n🌳"),
        ("Bytes", bytes(range(256))),
        ("Date", date(1, 1, 1)),
        ("Decimal 2", Decimal("-12.50")),
        ("Option Nat", None),
        ("Option (Option Nat)", Variant("Some", None)),
        ("(Nat, List String)", (1, ["", "b"])),
        ("Tree", Tree.parse("△ (△ (△ △)) △")),
        ("PublicKey", Variant("Rsa", 2**2047 + 1, 65537)),
        (PEOPLE, ROWS),
    ],
)
def test_a_value_comes_back_as_it_went_in(type, value):
    result = echo(type, value)
    assert result == value
    assert result.__class__ is value.__class__


def test_the_program_computes_with_the_values_that_were_meant():
    source = (
        "public a : Int; public text : String; public b : Bytes; (a * a, length text, length b)"
    )
    assert treeproof.run(source, [-12, "añb", "añb".encode()]) == (144, 3, 4)


def test_a_type_of_the_program_takes_variants_and_enums():
    source = "type Shape = Dot | Circle Nat\npublic shapes : List Shape\nshapes"
    shapes = [Variant("Circle", 3), enum.Enum("Shape", "Dot").Dot]
    assert treeproof.run(source, [shapes]) == [Variant("Circle", 3), Variant("Dot")]


def as_dataclasses(rows):
    person = dataclasses.make_dataclass("Person", list(rows[0]))
    return [person(**row) for row in rows]


def as_pandas(rows):
    frame = pandas.DataFrame(rows).assign(seen=datetime(2026, 1, 2, 3, 4), other=Fraction(1, 3))
    return frame.assign(born=pandas.to_datetime(frame.born))


@pytest.mark.parametrize(
    "table",
    [
        iter,
        as_dataclasses,
        lambda rows: [namedtuple("Person", row)(**row) for row in rows],
        as_pandas,
        lambda rows: as_pandas(rows).set_index("name"),
        lambda rows: as_pandas(rows).astype({"bonus": "Int64", "name": "category"}),
        lambda rows: as_pandas(rows).itertuples(),
        lambda rows: as_pandas(rows).to_records(),
        polars.DataFrame,
    ],
)
def test_the_rows_of_a_table_are_records(table):
    assert echo(PEOPLE, table(ROWS)) == ROWS


@pytest.mark.parametrize(
    ("type", "value", "meant"),
    [
        ("List Nat", numpy.array([1, 2**63], "uint64"), [1, 2**63]),
        ("List (List Bool)", numpy.eye(2, dtype=bool), [[True, False], [False, True]]),
        ("List Date", numpy.array(["2026-12-21"], "datetime64[ns]"), [date(2026, 12, 21)]),
        ("List (Option Nat)", numpy.ma.array([1, 2], mask=[0, 1]), [1, None]),
        ("List Nat", pandas.Series([3, 1], index=[9, 8]), [3, 1]),
        ("List { a : Option Nat }", pandas.DataFrame(index=[1, 2]), [{"a": None}] * 2),
        ("List Nat", range(3), [0, 1, 2]),
        ("Decimal 2", 0.1, Decimal("0.10")),
        ("Decimal 2", numpy.float32(0.1), Decimal("0.10")),
        ("Decimal 3", 1.25, Decimal("1.250")),
        ("Nat", Decimal("1E+3"), 1000),
        ("Date", "2026-12-21", date(2026, 12, 21)),
        ("Bytes", bytearray(b"ab"), b"ab"),
        ("Tree", "12", Tree([49, 50])),
    ],
)
def test_other_spellings_of_a_value(type, value, meant):
    assert echo(type, value) == meant


@pytest.mark.parametrize(
    ("type", "value", "cause"),
    [
        ("Nat", -1, "never negative"),
        ("Nat", True, "not a boolean"),
        ("Nat", 1.5, "1.5"),
        ("Nat", 2.0**53, "may have been rounded"),
        ("Nat", float("nan"), "only an Option may be empty"),
        ("Nat", numpy.timedelta64(1, "ns"), "timedelta64"),
        ("Int", float("inf"), "not finite"),
        ("Decimal 2", 0.1 + 0.2, "0.30000000000000004"),
        ("Date", datetime(2026, 12, 21, 23, 59), "time of day"),
        ("Date", pandas.Timestamp("2026-12-21 00:00:00.000000001"), "time of day"),
        ("Bytes", "1234", "not text"),
        ("List Bytes", ["1234"], "item 1: expected Bytes, not text"),
        ("String", "\ud800", "surrogate"),
        ("List Nat", {1, 2}, "no order"),
        ("List Nat", [treeproof.Secret(1)], "class Secret"),
        ("List { a : Nat }", pandas.DataFrame([[1, 2]], columns=["a", "a"]), "given twice"),
        ("List { a : Nat }", pandas.DataFrame({"a": [1, None]}), "item 2, field a"),
    ],
)
def test_what_could_be_misread_is_refused(type, value, cause):
    with pytest.raises(InputError, match=f"public input x.*{cause}"):
        echo(type, value)


def test_a_list_that_holds_itself_is_refused():
    items = []
    items.append(items)
    with pytest.raises(LimitError, match="holds itself"):
        echo("Tree", items)


def test_a_path_is_a_file_and_a_str_is_text(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("12").write_text("13")
    Path("days.csv").write_text("day\n03/04/2026\n")
    assert echo("Nat", Path("12")) == 13
    assert echo("String", "days.csv") == "days.csv"
    with pytest.raises(InputError, match='reading={"date_order": "dmy"}'):
        echo("List { day : Date }", Path("days.csv"))
    days = echo("List { day : Date }", Path("days.csv"), reading={"date_order": "dmy"})
    assert days == [{"day": date(2026, 4, 3)}]


def test_an_untyped_result_is_a_tree_that_equals_what_it_encodes():
    result = treeproof.run("sort", [[3, 1, 2]])
    assert result == [1, 2, 3]
    assert result != [3, 1, 2]
    assert result.decode("List Nat") == [1, 2, 3]
    assert int(treeproof.run("add", [2, 3])) == 5
    assert [bool(treeproof.run("eq", [2, other])) for other in (2, 3)] == [True, False]
    assert pickle.loads(pickle.dumps(result)) == result
    with pytest.raises(InputError):
        bool(result)


def test_a_tree_reads_and_writes_its_formats():
    assert Tree.parse("21100", "ternary").text() == "△ (△ (△ △)) △"
    assert Tree(True).text("ternary") == "10"
    with pytest.raises(InputError, match="ternary, dag"):
        Tree(1).text("png")


def test_a_tree_draws_itself_unless_it_is_too_large():
    small, larger = (ElementTree.fromstring(Tree(it)._repr_svg_()) for it in (1, 255))
    assert small.tag == "{http://www.w3.org/2000/svg}svg"
    assert len(ElementTree.tostring(small)) < len(ElementTree.tostring(larger))
    assert Tree(list(range(50_000)))._repr_svg_() is None
    assert len(repr(Tree(list(range(50_000))))) < 400
