"""Trees."""

from collections.abc import Callable
from typing import Any, Literal, Self

from . import _native
from ._data import Lowered, lift, lower
from ._errors import Error, InputError

Rules = Literal["original", "triage"]
Format = Literal[
    "ternary", "dag", "minbin", "term", "code", "nat", "bool", "string", "list", "dot", "svg"
]
# What a notebook can hold many of, and still be read and saved.
_MAX_DRAWING = 500_000


class Tree(Lowered):
    """A tree, or a term that is still to be reduced. In a notebook it draws itself.

    A tree does not say what it stands for: `△` is 0, `False`, `""` and `[]` at once. So it equals
    each value that it encodes, and `decode` reads it by a type.
    """

    __slots__ = ("_native",)

    def __init__(self, value: object, type: str = "Tree") -> None:
        """The tree of a value, by a type such as `List (Decimal 2)`."""
        self._native = _native.Tree.encode(lower(value), type)

    @classmethod
    def _of(cls, native: "_native.Tree") -> Self:
        tree = cls.__new__(cls)
        tree._native = native
        return tree

    @classmethod
    def parse(cls, text: str, format: Format = "term") -> Self:
        """Reads a text in any format but the pictures."""
        return cls._of(_native.Tree.parse(text, format))

    def text(self, format: Format = "term") -> str:
        """Writes the tree. Only `dag` keeps its sharing."""
        return self._native.text(format)

    def decode(self, type: str) -> Any:
        """The value that the tree stands for, by a type such as `List Nat`."""
        return lifted(self._native.decode(type))

    def id(self, rules: Rules = "original") -> str:
        """A hash of the tree and of the rules that give it meaning."""
        return self._native.id(rules)

    def _lowered(self) -> object:
        return "tree", self.text("dag")

    def __bool__(self) -> bool:
        return bool(self.decode("Bool"))

    def __int__(self) -> int:
        return int(self.decode("Nat"))

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Tree | int | str | bytes | list):
            return NotImplemented
        try:
            return self._native.equals((other if isinstance(other, Tree) else Tree(other))._native)
        except InputError:
            return False

    def __reduce__(self) -> tuple[Callable[..., "Tree"], tuple[str, str]]:
        return Tree.parse, (self.text("dag"), "dag")

    def __repr__(self) -> str:
        return f"<Tree {self._native.readable(200)}>"

    def _repr_svg_(self) -> str | None:
        try:
            drawing = self.text("svg")
        except Error:
            return None
        return drawing if len(drawing) <= _MAX_DRAWING else None


def lifted(data: object) -> Any:
    """The value of data that the native module decoded."""
    return lift(data, lambda dag: Tree.parse(dag, "dag"))
