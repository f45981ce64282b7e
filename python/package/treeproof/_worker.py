"""What a Dask worker runs. It keeps nothing from one task to the next."""

import io

from distributed import Reschedule, get_worker

from . import _native
from ._errors import ClusterError
from ._settings import Attendant


def answer(version: str, job: io.BytesIO, challenge: bytes | None, *_ballast: object) -> bytes:
    """A job's commitments, or its argument if there is a challenge.

    Every release keeps this name and the first parameter, so that two can tell that they differ.
    """
    worker = get_worker()
    if version != _native.VERSION:
        raise ClusterError(
            f"the worker at {worker.address} has treeproof {_native.VERSION}, and not {version}"
        )
    task = worker.state.tasks.get(worker.get_current_task())

    def watch(_: object) -> None:
        # Dask lets a task run on when nobody wants it any more.
        if task is not None and task.state == "cancelled":
            raise Reschedule

    # Dask gives a worker as many tasks as it has threads.
    attendant = Attendant(1, watch)
    if challenge is None:
        return _native.commit_segment(job.getvalue(), attendant)
    return _native.argue_segment(job.getvalue(), challenge, attendant)
