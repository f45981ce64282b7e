"""What the tests run on a worker, to watch it or to make it go wrong."""

import contextlib
import gc
import io
import os
import pickle
import signal
import sys
import time
import uuid

from treeproof import _native

STEPS = {"commit": _native.commit_segment, "argue": _native.argue_segment}
VERSION = _native.VERSION


def mend():
    _native.commit_segment, _native.argue_segment = STEPS.values()
    _native.VERSION = VERSION
    if sys.modules.get("treeproof._worker", sys) is None:
        del sys.modules["treeproof._worker"]


def after(step, spoil):
    honest = getattr(_native, f"{step}_segment")
    setattr(_native, f"{step}_segment", lambda *given: spoil(honest(*given), *given[:-1]))


def record(folder):
    """Keeps a file of the step, the job, any challenge and the answer of each finished task."""
    for step in STEPS:

        def keep(answer, job, challenge=None, step=step):
            entry = {"step": step, "job": job, "challenge": challenge, "answer": answer}
            draft = folder / uuid.uuid4().hex
            draft.write_bytes(pickle.dumps(entry | {"pid": os.getpid()}))
            draft.rename(draft.with_suffix(".task"))
            return answer

        after(step, keep)


def die_once(step, marker):
    """Of all the workers, the first to finish this step dies before it can answer."""

    def die(answer, *_):
        with contextlib.suppress(FileExistsError):
            marker.touch(exist_ok=False)
            os.kill(os.getpid(), signal.SIGKILL)
        return answer

    after(step, die)


def fail(*_):
    raise ValueError("a part of the job")


RUBBISH = {
    "nothing": lambda *_: None,
    "short": lambda answer, *_: answer[:-1],
    "noise": lambda answer, *_: b"\xff" * len(answer),
    "swapped": lambda answer, *_: answer[32:64] + answer[:32] + answer[64:],
    "exception": fail,
}


def send(step, rubbish):
    after(step, RUBBISH[rubbish])


def be_another_version():
    _native.VERSION = "0.9.0"


def lack_treeproof():
    sys.modules["treeproof._worker"] = None


def hold(step, marker):
    """Stays in the step until it is told to stop."""

    def stay(*given):
        marker.touch()
        while marker.exists():
            given[-1].watch(None)
            time.sleep(0.01)

    setattr(_native, f"{step}_segment", stay)


def remains(dask_worker):
    """The tasks, data and jobs that a worker or the scheduler still holds."""
    gc.collect()
    tasks, data = getattr(dask_worker, "state", dask_worker).tasks, getattr(dask_worker, "data", ())
    held = (it for holder in gc.get_objects() for it in [holder, *gc.get_referents(holder)])
    contents = (it.getvalue() if type(it) is io.BytesIO and not it.closed else it for it in held)
    jobs = sum(
        type(it) is bytes and len(it) > 999 and b"treeproof job" in it[:20] for it in contents
    )
    return len(tasks) + len(data) + jobs


def tasks(dask_scheduler):
    return len(dask_scheduler.tasks)
