"""Running and proving."""

import dataclasses
from typing import TYPE_CHECKING, Any, Literal, Unpack

from . import _cluster, _files, _native
from ._errors import warn
from ._files import FilePath
from ._hidden import Opening
from ._program import Call, Inputs, ProgramLike
from ._progress import Follower, watching
from ._settings import Attendant, Options, context_bytes, count

if TYPE_CHECKING:
    from distributed import Client

Order = Literal["auto", "eager", "lazy"]


@dataclasses.dataclass(frozen=True)
class Manner:
    """How a run is evaluated and laid out, as the native module takes it."""

    order: Order
    plain: bool
    pad: int | None = None
    segment_rows: int | None = None
    context: bytes | None = None
    commit_result: bool = False

    def __post_init__(self) -> None:
        count("pad", self.pad)
        count("segment_rows", self.segment_rows)


class Proof:
    """What `prove` made. `bytes` gives the file, which is all that a verifier needs of it."""

    def __init__(self, file: bytes, result: Any, opening: Opening | None) -> None:
        self._file = file
        self.result = result
        """The result, or the `Commitment` that hides it."""
        self.opening = opening
        """The opening of a hidden result."""

    def save(self, path: FilePath) -> None:
        """Writes the file whole, or leaves an earlier one as it was."""
        _files.replace(path, self._file)

    def __bytes__(self) -> bytes:
        return self._file

    def __repr__(self) -> str:
        return f"<Proof of {len(self._file):,} bytes>"


@dataclasses.dataclass(frozen=True)
class Cost:
    """What a proof takes."""

    rows: int
    """The distinct calls of the run."""
    least_pad: int
    """The fewest rows that it can be padded to."""
    size_class: int
    """The rows of the proof's table: all that the proof shows of the run."""
    segments: int
    """The parts that those rows are proved in."""
    proof_bytes: int
    """The exact length of the file."""
    memory_bytes: int
    """The predicted peak of proving in one process, less what Python holds."""


def run(
    program: ProgramLike,
    inputs: Inputs = (),
    *,
    order: Order = "auto",
    plain: bool = False,
    progress: Follower = None,
    **options: Unpack[Options],
) -> Any:
    """The result: a Python value if the program declares its inputs, and else a `Tree`."""
    call = Call(program, inputs, options)
    with watching(progress) as watch:
        attendant = Attendant(1, watch)
        result, notes = _native.evaluate(call, Manner(order, plain), attendant)
    warn(notes)
    return call.loaded._value(result)


def cost(
    program: ProgramLike,
    inputs: Inputs = (),
    *,
    context: str | bytes | None = None,
    pad: int | None = None,
    commit_result: bool = False,
    segment_rows: int | None = None,
    order: Order = "auto",
    plain: bool = False,
    progress: Follower = None,
    **options: Unpack[Options],
) -> Cost:
    """What `prove` would take, found by evaluating alone."""
    call = Call(program, inputs, options)
    manner = Manner(order, plain, pad, segment_rows, context_bytes(context), commit_result)
    with watching(progress) as watch:
        plan, _, notes = _native.plan(call, manner, False, Attendant(call.settings.threads, watch))
    warn(notes)
    return Cost(*plan.cost())


def prove(
    program: ProgramLike,
    inputs: Inputs = (),
    *,
    context: str | bytes | None = None,
    pad: int | None = None,
    commit_result: bool = False,
    cluster: "Client | str | None" = None,
    segment_rows: int | None = None,
    order: Order = "auto",
    plain: bool = False,
    progress: Follower = None,
    **options: Unpack[Options],
) -> Proof:
    """Runs a program and proves its result.

    The proof shows the run's length to within a factor of two, unless `pad` names its rows.
    `cluster` is a Dask client or a scheduler's address, whose workers will see the secrets.
    """
    call = Call(program, inputs, options)
    manner = Manner(order, plain, pad, segment_rows, context_bytes(context), commit_result)
    with _cluster.reaching(cluster) as client, watching(progress) as watch:
        attendant = Attendant(call.settings.threads, watch)
        plan, hidden, notes = _native.plan(call, manner, client is not None, attendant)
        warn(notes)
        opening = hidden and Opening._of(hidden)
        result = opening.commitment if opening else call.loaded._value(plan.result())
        file = plan.prove(attendant) if client is None else _cluster.prove(client, plan, attendant)
    return Proof(file, result, opening)
