"""The `treeproof` command."""

import signal
import sys
from collections.abc import Callable

from . import _cluster, _native
from ._progress import Watch
from ._settings import Attendant


def _connect(address: str) -> Callable[[_native.Plan, int, Watch], bytes]:
    client = _cluster.connect(address)

    def prove(plan: _native.Plan, threads: int, watch: Watch) -> bytes:
        with _cluster.closing(client):
            return _cluster.prove(client, plan, Attendant(threads, watch))

    return prove


def main() -> int:
    # Python's handler would only set a flag, which the command never looks at.
    if signal.getsignal(signal.SIGINT) is signal.default_int_handler:
        signal.signal(signal.SIGINT, signal.SIG_DFL)
    return _native.command(["treeproof", *sys.argv[1:]], _connect)


if __name__ == "__main__":
    sys.exit(main())
