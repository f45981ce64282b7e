"""Verifying, which is always strict."""

import dataclasses
import os
from typing import Any, Unpack

from . import _native
from ._errors import InputError, warn
from ._hidden import NOTHING, Commitment, Opening, Secret
from ._program import Call, Given, Inputs, ProgramLike
from ._prove import Proof
from ._settings import Attendant, Options, context_bytes, count
from ._tree import Rules


@dataclasses.dataclass(frozen=True)
class Statement:
    """What a valid proof shows. Each part is a value, a `Commitment` or `Secret()`."""

    inputs: dict[str, Any] | list[Any]
    """By name if the program declares them, and else in order."""
    result: Any
    rules: Rules
    size_class: int
    """The rows of the proof's table: all that it shows of the run."""
    version: int
    """The version of the proof's format."""


def verify(
    proof: Proof | bytes | bytearray | memoryview | str | os.PathLike[str],
    program: ProgramLike,
    inputs: Inputs = (),
    *,
    result: object = NOTHING,
    context: str | bytes | None = None,
    for_version: int | None = None,
    **options: Unpack[Options],
) -> Statement:
    """Checks that a proof, or the file at a path, proves exactly this, or raises `RejectedError`.

    A declared program needs every public input, and a `Commitment` for each committed one. Its
    `Bool` result must be true, and any other is compared if `result` is given. Any other program
    needs `result` and all of its arguments, with `Secret()` for each that is secret.
    """
    if isinstance(proof, str | os.PathLike):
        file: bytes | str = os.path.join(os.curdir, proof)
    elif isinstance(proof, Proof | bytes | bytearray | memoryview):
        file = bytes(proof)
    else:
        raise InputError(f"a proof is a Proof, bytes or a path, not {type(proof).__name__}")
    call = Call(program, inputs, options)
    # A mismatch quotes what was expected, so an opening's value must not get that far.
    expected = result.commitment if isinstance(result, Opening) else result
    if isinstance(expected, Secret):
        raise InputError("a result is never secret: give its value or its commitment")
    given = None if expected is NOTHING else Given.of(expected)
    attendant = Attendant(call.settings.threads)
    version = count("for_version", for_version, most=2)
    shown = _native.verify(file, call, given, context_bytes(context), version, attendant)
    warn(shown["notes"])

    def value(part: _native.Tree | _native.Commitment | None, place: int | None) -> Any:
        if isinstance(part, _native.Tree):
            return call.loaded._value(part, place)
        return Secret() if part is None else Commitment._of(part)

    values = [value(part, place) for place, part in enumerate(shown["arguments"])]
    names = [it.name for it in call.loaded.inputs or ()]
    return Statement(
        dict(zip(names, values, strict=True)) if names else values,
        value(shown["result"], None),
        shown["rules"],
        shown["size_class"],
        shown["version"],
    )
