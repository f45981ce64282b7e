"""Secrets, commitments and openings. None shows its value unless it is asked to."""

from typing import Any, NoReturn, Self

from . import _files, _native
from ._files import FilePath
from ._tree import Tree

NOTHING: Any = object()


class Secret:
    """Keeps a program or an argument out of a proof. A declared program needs no such mark.

    For a verifier, `Secret()` stands for whatever the prover knows.
    """

    __slots__ = ("_value",)

    def __init__(self, value: object = NOTHING) -> None:
        self._value: object = value._value if isinstance(value, Secret) else value

    def __reduce__(self) -> tuple[type["Secret"], tuple[()]]:
        if self._value is not NOTHING:
            raise TypeError("a Secret that holds a value is not pickled")
        return Secret, ()

    def __repr__(self) -> str:
        return "Secret()" if self._value is NOTHING else "Secret(…)"


class Commitment:
    """A hiding, binding commitment to a value, which can be published. `bytes` gives its file."""

    __slots__ = ("_native",)

    def __init__(self, file: bytes) -> None:
        self._native = _native.Commitment(file)

    @classmethod
    def _of(cls, native: "_native.Commitment") -> Self:
        commitment = cls.__new__(cls)
        commitment._native = native
        return commitment

    @classmethod
    def load(cls, path: FilePath) -> Self:
        """Reads a `.commitment` file."""
        return cls(_files.read(path))

    def save(self, path: FilePath) -> None:
        """Writes a file that must not exist."""
        _files.create(path, bytes(self))

    @property
    def id(self) -> str:
        """A short name for it."""
        return self._native.id()

    def __bytes__(self) -> bytes:
        return self._native.file()

    def __eq__(self, other: object) -> bool:
        return bytes(self) == bytes(other) if isinstance(other, Commitment) else NotImplemented

    def __hash__(self) -> int:
        return hash(bytes(self))

    def __reduce__(self) -> tuple[type["Commitment"], tuple[bytes]]:
        return Commitment, (bytes(self),)

    def __repr__(self) -> str:
        return f"<Commitment {self.id}>"


class Opening:
    """A value and the blinding of its commitment. `bytes` gives its file.

    Keep it private, and keep it safe: the same commitment cannot be made again.
    """

    __slots__ = ("_native",)

    def __init__(self, file: bytes) -> None:
        self._native = _native.Opening(file)

    @classmethod
    def _of(cls, native: "_native.Opening") -> Self:
        opening = cls.__new__(cls)
        opening._native = native
        return opening

    @classmethod
    def load(cls, path: FilePath) -> Self:
        """Reads an `.opening` file."""
        return cls(_files.read(path))

    def save(self, path: FilePath) -> None:
        """Writes a file that must not exist, and that only its owner can read."""
        _files.create(path, bytes(self), 0o600)

    @property
    def commitment(self) -> Commitment:
        """What to publish."""
        return Commitment._of(self._native.commitment())

    def reveal(self, type: str | None = None) -> Any:
        """The value by a type, or else as a `Tree`."""
        tree = Tree._of(self._native.tree())
        return tree if type is None else tree.decode(type)

    def __bytes__(self) -> bytes:
        return self._native.file()

    def __reduce__(self) -> NoReturn:
        raise TypeError("an Opening holds a secret, and is not pickled; bytes() gives its file")

    def __repr__(self) -> str:
        return f"<Opening of the commitment {self.commitment.id}>"
