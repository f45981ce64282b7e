"""Programs, and what is given to them."""

import dataclasses
import os
from collections.abc import Mapping, Sequence
from typing import Any, Literal, Unpack

from . import _native
from ._data import lower
from ._errors import InputError, warn
from ._hidden import NOTHING, Commitment, Opening, Secret
from ._settings import Attendant, Options, Settings
from ._tree import Rules, Tree, lifted

Kind = Literal["public", "secret", "committed"]


@dataclasses.dataclass(frozen=True)
class Input:
    """An input that a program declares."""

    name: str
    type: str
    kind: Kind
    """The word that declares it. A committed input is a secret behind a commitment."""
    has_default: bool


class Program:
    """A program that has been read. `compile` makes one."""

    def __init__(self, program: object, settings: Settings) -> None:
        given = Given.of_program(program)
        self._native, notes = _native.load(given, settings, Attendant(settings.threads))
        self._is_secret = given.is_secret
        self._stated: Rules | None = settings.rules or self._native.rules()
        interface = self._native.interface()
        if interface and given.is_secret:
            raise InputError("a declared program cannot be secret, but its tree can")
        self.inputs = tuple(Input(*it) for it in interface[0]) if interface else None
        """What it declares, or `None` if it takes plain arguments."""
        self.result_type = interface[1] if interface else None
        """The type of its result, if it declares its inputs."""
        self._tree: Tree | None = None
        warn(notes)

    @property
    def rules(self) -> Rules:
        """The rule set that it runs under."""
        return self._stated or "original"

    @property
    def tree(self) -> Tree:
        """What it compiles to."""
        if self._tree is None:
            self._tree = Tree._of(self._native.compile(self.rules, Attendant(1)))
        return self._tree

    @property
    def id(self) -> str:
        """The hash by which the command's `verify` and `inspect` name it."""
        return self.tree.id(self.rules)

    def _value(self, tree: _native.Tree, place: int | None = None) -> Any:
        """The value of an input, or of the result."""
        return Tree._of(tree) if self.inputs is None else lifted(self._native.decode(tree, place))

    def __repr__(self) -> str:
        inputs = (f"{it.kind} {it.name} : {it.type}" for it in self.inputs or ())
        takes = f" ({', '.join(inputs)}) -> {self.result_type}" if self.inputs is not None else ""
        return f"<Program{takes}, {self.rules} rules>"


ProgramLike = Program | str | os.PathLike[str] | Tree | Secret | Opening | Commitment
Inputs = Mapping[str, object] | Sequence[object]


def compile(source: str | os.PathLike[str] | Tree, **options: Unpack[Options]) -> Program:
    """Compiles source text, or reads a `Path` in any of the command's formats."""
    program = Program(source, Settings.of(options))
    _ = program.tree
    return program


@dataclasses.dataclass(frozen=True)
class Given:
    """A program, an input or a result, as the native module takes it."""

    held: tuple[str, object] = dataclasses.field(repr=False)
    is_secret: bool = False

    @classmethod
    def of(cls, value: object) -> "Given":
        match value:
            case Secret() if value._value is NOTHING:
                return cls(("unknown", None))
            case Secret():
                return cls(cls.of(value._value).held, is_secret=True)
            case Tree():
                return cls(("tree", value._native))
            case Opening():
                return cls(("opening", value._native))
            case Commitment():
                return cls(("commitment", value._native))
            case Program():
                return cls(("program", value._native), value._is_secret)
            case os.PathLike():
                # A file named `12` or `hex:00` is still a file.
                return cls(("spelled", os.path.join(os.curdir, os.fsdecode(value))))
        return cls(("data", lower(value)))

    @classmethod
    def of_program(cls, program: object) -> "Given":
        """Here alone a `str` is source."""
        inner = program._value if isinstance(program, Secret) else program
        if isinstance(inner, str):
            if "\n" not in inner and inner.endswith(".lamb"):
                raise InputError("a str is source text; give a file as a pathlib.Path")
            # Python's own error would hold the source, which may be a secret.
            if any("\ud800" <= character <= "\udfff" for character in inner):
                raise InputError("the source holds half of a surrogate pair")
            # A lone hyphen would be standard input.
            text = "- " if inner == "-" else inner
            return cls(("spelled", f"expr:{text}"), isinstance(program, Secret))
        if not isinstance(program, Program | os.PathLike | Tree | Secret | Opening | Commitment):
            raise InputError(
                f"a program is source text, a Path or a Tree, not {type(program).__name__}"
            )
        return cls.of(program)


class Call:
    """A program with its inputs, as the native module takes them."""

    def __init__(self, program: ProgramLike, inputs: Inputs, options: Options) -> None:
        self.settings = settings = settings_for(program, options)
        self.loaded = program if isinstance(program, Program) else Program(program, settings)
        self.program = self.loaded._native
        self.inputs = [(name, Given.of(it)) for name, it in _named(self.loaded.inputs, inputs)]


def settings_for(program: object, options: Options) -> Settings:
    """The options, with the rules that a `Program` was compiled for."""
    settings = Settings.of(options)
    compiled = program._value if isinstance(program, Secret) else program
    if not isinstance(compiled, Program) or compiled._stated is None:
        return settings
    if settings.rules not in (None, compiled.rules):
        raise InputError(f"the program is for the {compiled.rules} rules, not {settings.rules}")
    return dataclasses.replace(settings, rules=compiled.rules)


def _named(declared: tuple[Input, ...] | None, inputs: object) -> list[tuple[str, object]]:
    if not isinstance(inputs, Mapping | list | tuple):
        raise InputError("inputs are a dict by name, or a list in order")
    if declared is None:
        if isinstance(inputs, Mapping) and inputs:
            raise InputError("the program declares no inputs, so give its arguments as a list")
        return [("", value) for value in inputs]
    names = [it.name for it in declared]
    if isinstance(inputs, Mapping):
        # A key that is no name may be a secret, as when a table is given in place of the inputs.
        if any(name not in names for name in inputs):
            raise InputError(f"an input has a wrong name; the program has {', '.join(names)}")
        named = list(inputs.items())
    elif len(inputs) > len(names):
        raise InputError(f"too many inputs; the program has {', '.join(names)}")
    else:
        named = list(zip(names, inputs, strict=False))
    for name, value in named:
        if isinstance(value, Secret) and declared[names.index(name)].kind == "public":
            raise InputError(f"public input {name}: it cannot be a secret")
    return named
