"""A file gets its name only when it is whole and on the disk."""

import contextlib
import os
import shutil
from collections.abc import Iterator

from . import _native
from ._errors import InputError, ResourceError

FilePath = str | os.PathLike[str]


@contextlib.contextmanager
def _about(path: FilePath) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        raise ResourceError(error.errno, error.strerror, os.fspath(path)) from None


@contextlib.contextmanager
def _draft(path: FilePath, content: bytes, mode: int) -> Iterator[str]:
    draft = os.path.join(os.path.dirname(path), f".treeproof-{os.urandom(8).hex()}")
    try:
        with open(draft, "xb", opener=lambda name, flags: os.open(name, flags, mode)) as file:
            file.write(content)
            file.flush()
            os.fsync(file.fileno())
        yield draft
    finally:
        with contextlib.suppress(FileNotFoundError):
            os.unlink(draft)


def read(path: FilePath, most: int = -1) -> bytes:
    with _about(path), open(os.fspath(path), "rb") as file:
        return file.read(most)


def create(path: FilePath, content: bytes, mode: int = 0o666) -> None:
    """Makes a file where there is none."""
    with _about(path), _draft(path, content, mode) as draft:
        try:
            os.link(draft, path)
        except OSError:
            # Where there are no links, an empty file holds the name. A taken name fails again.
            open(path, "xb").close()
            os.replace(draft, path)


def replace(path: FilePath, content: bytes) -> None:
    """Puts a file in the place of any earlier one, whose permissions it keeps."""
    target = os.path.realpath(path)
    if os.path.exists(target):
        if not os.path.isfile(target):
            raise InputError(f"{os.fspath(path)}: it is not a plain file")
        if _native.is_irreplaceable(read(path, 8)):
            raise InputError(f"{os.fspath(path)}: an opening or a commitment cannot be made again")
    with _about(path), _draft(target, content, 0o666) as draft:
        with contextlib.suppress(FileNotFoundError):
            shutil.copymode(target, draft)
        os.replace(draft, target)
