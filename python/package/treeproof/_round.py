"""One Dask task for each segment, a few at a time.

A task carries its job and depends on nothing. So Dask can run it anywhere and again after a death,
no job is ever a worker's data, which could be spilled to disk, and a worker holds only the jobs in
hand. The price is that each job is sent in both rounds.
"""

import asyncio
import concurrent.futures
import contextlib
import dataclasses
import io
import operator
import os
import pkgutil
import time
import uuid
from collections.abc import Callable
from typing import Any

import dask
from dask.task_spec import Task
from dask.utils import parse_timedelta
from distributed import Client, Future, KilledWorker

from . import _native
from ._errors import ClusterError
from ._settings import Attendant

_TICK = 0.2
_MOMENT = 0.005
_CLEARING = 5.0
# A scheduler keeps its last thousand messages to each worker, but for those of this size or more.
_UNLOGGED_BYTES = 1_000_000
_LOST = "the scheduler is gone, or has cancelled the work"


@dataclasses.dataclass
class Round:
    client: Client
    coordinator: _native.Coordinator
    attendant: Attendant
    name: str
    span: tuple[float, float]
    """The share of the proof that is done before and after."""

    def answers(self, challenge: bytes | None) -> list[bytes]:
        """Each job's commitments, or its argument if there is a challenge."""
        jobs = self.coordinator.jobs()
        tasks: list[Future[Any]] = []
        awaited: dict[concurrent.futures.Future[bytes | str], int] = {}
        answers: dict[int, bytes] = {}
        try:
            while len(answers) < jobs:
                threads = self._threads(len(answers) / jobs)
                # Each thread has a job, and some are on their way.
                has_room = len(tasks) < jobs and len(awaited) < threads + (threads + 1) // 2
                if has_room:
                    index = len(tasks)
                    tasks.append(self._submit(index, challenge))
                    awaited[self._fetch(tasks[index], index)] = index
                    self._await_arrival(tasks[index])
                arrived, _ = concurrent.futures.wait(
                    awaited, 0 if has_room else _TICK, concurrent.futures.FIRST_COMPLETED
                )
                for fetched in arrived:
                    index, answer = awaited.pop(fetched), fetched.result()
                    if isinstance(answer, str):
                        raise ClusterError(answer)
                    answers[index] = answer
                    tasks[index].release()
        finally:
            for fetched in awaited:
                fetched.cancel()
            self._clear(tasks)
        return [answers[index] for index in range(jobs)]

    def _submit(self, index: int, challenge: bytes | None) -> "Future[Any]":
        job = self.coordinator.job(index, self.attendant)
        ballast = os.urandom(max(0, _UNLOGGED_BYTES - len(job)))
        # Dask may print a task's arguments, and a stream shows nothing of its bytes.
        arguments = _native.VERSION, io.BytesIO(job), challenge, ballast
        # By name, so that the scheduler needs no treeproof, and a worker without it can say so.
        answer = Task(None, pkgutil.resolve_name, "treeproof._worker:answer")
        key = f"treeproof-{self.name}-{uuid.uuid4().hex}"
        with dask.config.set({"distributed.admin.large-graph-warning-threshold": "1 TB"}):
            task: Future[Any] = self._with_scheduler(
                lambda: self.client.submit(operator.call, answer, *arguments, key=key)
            )
        return task

    def _fetch(self, task: "Future[Any]", index: int) -> concurrent.futures.Future[bytes | str]:
        """In the background, since an answer that died with its worker must be worked out again."""
        loop: Any = self.client.loop
        return asyncio.run_coroutine_threadsafe(_answer(task, index), loop.asyncio_loop)

    def _threads(self, share: float) -> int:
        """The workers' threads, once there are any."""
        patience = dask.config.get("treeproof.worker-timeout", "30s")
        deadline = time.monotonic() + parse_timedelta(patience)
        done = self.span[0] + share * (self.span[1] - self.span[0])
        while not (threads := sum(self._with_scheduler(self.client.nthreads).values())):
            if time.monotonic() > deadline:
                raise ClusterError(
                    f"the cluster has had no worker for {parse_timedelta(patience):g} s; "
                    "DASK_TREEPROOF__WORKER_TIMEOUT allows longer"
                )
            self.attendant.watch(("waiting for a worker", done, None))
            time.sleep(_TICK)
        self.attendant.watch((self.name, done, None))
        return int(threads)

    def _await_arrival(self, task: "Future[Any]") -> None:
        """Over a slow link, jobs would otherwise pile up in this process."""
        while not task.done() and not self._is_known([task]):
            time.sleep(_MOMENT)

    def _clear(self, tasks: "list[Future[Any]]") -> None:
        """Has the cluster forget the tasks. It does that unasked for a client that is gone."""
        for task in tasks:
            task.release()
        deadline = time.monotonic() + _CLEARING
        with contextlib.suppress(ClusterError):
            while self._is_known(tasks) and time.monotonic() < deadline:
                time.sleep(_MOMENT)

    def _is_known(self, tasks: "list[Future[Any]]") -> bool:
        keys = [task.key for task in tasks]
        scheduler: Any = self.client.scheduler
        states = self._with_scheduler(
            lambda: self.client.sync(scheduler.get_task_status, keys=keys)
        )
        return any(states.values())

    def _with_scheduler(self, call: Callable[[], Any]) -> Any:
        if self.client.status != "running":
            raise ClusterError(_LOST)
        try:
            return call()
        except Exception as error:
            raise ClusterError(f"{_LOST}: {error}") from error


async def _answer(task: "Future[Any]", index: int) -> bytes | str:
    """The answer, or why there is none. An exception that nobody awaits would be logged."""
    try:
        answer = await task
    except (asyncio.CancelledError, concurrent.futures.CancelledError):
        return _LOST
    except KilledWorker:
        return f"worker after worker died on segment {index}; smaller segments need less memory"
    except ImportError as error:
        return f"a worker lacks treeproof {_native.VERSION}: {error}"
    except ClusterError as error:
        return str(error)
    except Exception as error:
        # Another program's message could quote the job.
        return f"a worker failed on segment {index} with {type(error).__name__}; its log has more"
    if not isinstance(answer, bytes):
        return f"a worker sent {type(answer).__name__} for segment {index}, and not bytes"
    return answer
