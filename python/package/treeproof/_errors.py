"""An exception for each kind of error. None quotes a secret."""

import os
import re
import sys
import warnings
from collections.abc import Iterable


class Error(Exception):
    """The base of all that treeproof raises."""

    __module__ = "treeproof"


class InputError(Error, ValueError):
    """A text, a file or a value is broken, ambiguous or of the wrong kind."""

    __module__ = "treeproof"


class LimitError(Error):
    """A limit on steps, memory or size was reached, or a program loops."""

    __module__ = "treeproof"


class RejectedError(Error):
    """A proof is invalid, or is of another statement than the one expected."""

    __module__ = "treeproof"


class FailedError(Error):
    """An assertion failed, or a check gave false, so the run has no proof."""

    __module__ = "treeproof"


class ResourceError(Error, OSError):
    """The system did not provide what was asked of it, such as a file."""

    __module__ = "treeproof"


class ClusterError(Error):
    """A cluster could not be reached, or did not make the proof."""

    __module__ = "treeproof"


class Note(UserWarning):
    """An input may have been misread, or a proof shows more or proves less than it seems to."""

    __module__ = "treeproof"


_KINDS = {kind.__name__: kind for kind in Error.__subclasses__()}
_OPTION = re.compile(r"(?<![\w\"-])--(rules|library|context)\b(?: (triage|original))?")
_READING = re.compile(
    r"(?<![\w\"-])--(decimal-mark|date-order|encoding|separator|header|totals)\b"
    r"(?: (point|comma|dmy|mdy|windows-1252|yes|no|skip|keep)\b)?"
)
_PHRASES = {
    "(--result)": "(result=)",
    "its .opening file, which `treeproof commit` writes": "its Opening, which commit() gives",
    "takes the .opening file": "takes the Opening",
}


def _reading(option: re.Match[str]) -> str:
    name, value = option[1].replace("-", "_"), option[2]
    return f'reading={{"{name}": "{value}"}}' if value else f'reading["{name}"]'


def _in_python(message: str) -> str:
    """Names the keywords of this package where the library names the command's options."""
    message = _OPTION.sub(lambda it: f'{it[1]}="{it[2]}"' if it[2] else f"{it[1]}=", message)
    message = _READING.sub(_reading, message)
    for command, here in _PHRASES.items():
        message = message.replace(command, here)
    return message


def of_kind(kind: str, message: str) -> Error:
    """The exception for an error of the native module."""
    return _KINDS.get(kind, Error)(_in_python(message))


def warn(notes: Iterable[str]) -> None:
    """Issues notes from the line that called into the package."""
    level, frame = 1, sys._getframe()
    while frame.f_back and os.path.dirname(frame.f_code.co_filename) == os.path.dirname(__file__):
        level, frame = level + 1, frame.f_back
    for note in notes:
        warnings.warn(_in_python(note), Note, stacklevel=level)
