"""Reaching a Dask cluster. Dask is optional, and is imported only when a cluster is named."""

import contextlib
from collections.abc import Iterator
from typing import TYPE_CHECKING

from . import _native
from ._errors import ClusterError, InputError
from ._settings import Attendant

if TYPE_CHECKING:
    from distributed import Client

# The share of a segment's time that its commitments take.
_COMMITTING = 0.3


def connect(cluster: object) -> "Client":
    """A new client of an address, with TLS as Dask's configuration has it, or a client as it is."""
    try:
        from distributed import Client
    except ImportError:
        raise ClusterError("a cluster needs Dask: pip install 'dask[distributed]'") from None
    if isinstance(cluster, Client) and not cluster.asynchronous:
        return cluster
    # With no address, Dask would start a cluster of its own.
    if not isinstance(cluster, str) or not cluster.strip():
        raise InputError("a cluster is a scheduler's address, or a synchronous Dask Client")
    try:
        return Client(cluster, set_as_default=False)
    except Exception as error:
        raise ClusterError(f"cannot reach the scheduler at {cluster!r}: {error}") from error


@contextlib.contextmanager
def closing(client: "Client") -> Iterator["Client"]:
    try:
        yield client
    finally:
        # A scheduler that is gone says no goodbye.
        with contextlib.suppress(OSError):
            client.close(timeout=2)


def reaching(cluster: object) -> contextlib.AbstractContextManager["Client | None"]:
    """The client for one proof, which is closed afterwards unless it is the caller's."""
    client = None if cluster is None else connect(cluster)
    is_ours = client is not None and client is not cluster
    return closing(client) if client and is_ours else contextlib.nullcontext(client)


def prove(client: "Client", plan: _native.Plan, attendant: Attendant) -> bytes:
    """The proof file, which has been verified.

    A segment's pads must meet one challenge only. This asks for one, and whatever Dask runs again
    is the same task. The coordinator would seal no second, and a job would answer none.
    """
    from ._round import Round

    attendant.watch(("tables", 0.0, None))
    coordinator = plan.distribute(attendant)
    first = Round(client, coordinator, attendant, "commitments", (0.0, _COMMITTING))
    challenge = coordinator.challenge(first.answers(None), attendant)
    second = Round(client, coordinator, attendant, "arguments", (_COMMITTING, 1.0))
    arguments = second.answers(challenge)
    attendant.watch(("verifying", 1.0, None))
    return coordinator.finish(arguments, attendant)
