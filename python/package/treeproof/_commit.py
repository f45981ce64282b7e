"""Committing to a value."""

from typing import Unpack

from . import _native
from ._errors import InputError
from ._hidden import Opening, Secret
from ._program import Call, Given, ProgramLike, settings_for
from ._settings import Attendant, Options


def commit(
    value: object,
    type: str | None = None,
    *,
    program: ProgramLike | None = None,
    input: str | None = None,
    **options: Unpack[Options],
) -> Opening:
    """Commits to a value, to prove things about it later.

    The value is read by `type`, or as `program` reads its `input`, or else as a plain argument.
    """
    if (program is None) != (input is None) or (program is not None and type is not None):
        raise InputError("give type, or program and input, or none of them")
    typing: str | tuple[_native.Value, int] | None = type
    if program is not None:
        call = Call(program, (), options)
        names = [it.name for it in call.loaded.inputs or ()]
        if input not in names:
            raise InputError(f"the program declares no input {input!r}")
        settings, typing = call.settings, (call.program, names.index(input))
    else:
        settings = settings_for(value, options)
    return Opening._of(
        _native.commit(Given.of(Secret(value)), typing, settings, Attendant(settings.threads))
    )
