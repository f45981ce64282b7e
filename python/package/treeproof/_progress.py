"""Following long work."""

import contextlib
import dataclasses
import sys
from collections.abc import Callable, Iterator

Report = tuple[str, float | None, int | None]
# Is told of each report, and is called with none many times a second. It raises to stop the work.
Watch = Callable[[Report | None], None]


@dataclasses.dataclass(frozen=True)
class Progress:
    """How far the work has come."""

    phase: str
    """Its name, for people."""
    done: float | None
    """An estimate of the share of the proof that is done. Nobody knows that of an evaluation."""
    steps: int | None
    """The steps of an evaluation so far."""

    def __str__(self) -> str:
        if self.done is None:
            return f"evaluating: {self.steps:,} steps"
        return f"proving {self.done:.0%}: {self.phase}"


Follower = Callable[[Progress], object] | bool | None


class _Line:
    """One line of standard error, written over and over."""

    def __init__(self) -> None:
        self._width = 0

    def __call__(self, progress: Progress) -> None:
        self._width = max(self._width, len(str(progress)))
        print(f"\r{progress!s:{self._width}}", end="", file=sys.stderr, flush=True)

    def clear(self) -> None:
        if self._width:
            print(f"\r{'':{self._width}}\r", end="", file=sys.stderr, flush=True)


@contextlib.contextmanager
def watching(follower: Follower) -> Iterator[Watch]:
    line = _Line()
    follow = line if follower is True else follower if callable(follower) else None

    def watch(report: Report | None) -> None:
        if report is not None and follow is not None:
            follow(Progress(*report))

    try:
        yield watch
    finally:
        line.clear()
