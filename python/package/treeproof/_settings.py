"""The options that every call takes."""

import dataclasses
import operator
import os
from collections.abc import Mapping, Sequence
from typing import Any, Self, TypedDict

from ._errors import InputError
from ._files import FilePath
from ._progress import Watch
from ._tree import Rules


class Options(TypedDict, total=False):
    rules: Rules | None
    max_steps: int | None
    max_memory: int | None
    threads: int | None
    library: FilePath | Sequence[FilePath]
    reading: Mapping[str, str]


@dataclasses.dataclass(frozen=True)
class Attendant:
    """The threads that native work runs on, and whom it tells."""

    threads: int | None = None
    watch: Watch = lambda _: None


@dataclasses.dataclass(frozen=True)
class Settings:
    rules: Rules | None
    max_steps: int | None
    max_memory: int | None
    threads: int | None
    library: list[str]
    reading: list[tuple[str, str]]

    @classmethod
    def of(cls, options: Options) -> Self:
        # A misspelled `context` or `result` must not pass for one that was left out.
        for name in options.keys() - Options.__optional_keys__:
            raise TypeError(f"unexpected keyword argument {name!r}")
        library = options.get("library", ())
        paths = [library] if isinstance(library, str | os.PathLike) else library
        return cls(
            options.get("rules"),
            count("max_steps", options.get("max_steps")),
            count("max_memory", options.get("max_memory")),
            count("threads", options.get("threads"), most=1024),
            [os.fspath(path) for path in paths],
            [(name.replace("_", "-"), str(it)) for name, it in options.get("reading", {}).items()],
        )


def count(name: str, number: Any, most: int = 2**64 - 1) -> int | None:
    if number is None:
        return None
    if isinstance(number, bool) or not hasattr(number, "__index__") or not 1 <= number <= most:
        raise InputError(f"{name} takes an int from 1 to {most}")
    return operator.index(number)


def context_bytes(context: str | bytes | None) -> bytes | None:
    if not isinstance(context, str | bytes | None):
        raise InputError("context takes a str or bytes")
    return context.encode() if isinstance(context, str) else context
