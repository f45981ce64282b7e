"""A real scheduler and real workers, each a process that listens on 127.0.0.1 alone."""

import json
import os
import subprocess
import sys
from pathlib import Path

import psutil
from conftest import until
from distributed import Client

LOOPBACK = ["--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"]


class Nodes:
    def __init__(self, folder, environment=(), protocol="tcp", security=None):
        self.folder, self.workers, self.protocol = folder, [], protocol
        self.environment = os.environ | {
            "PYTHONPATH": str(Path(__file__).parent),
            **dict(environment),
        }
        file = folder / "scheduler.json"
        self.scheduler = self._start("scheduler", "--port", "0", "--scheduler-file", file)
        try:
            until(lambda: file.exists() and file.read_text().endswith("}"))
            self.address = json.loads(file.read_text())["address"]
            self.client = Client(self.address, set_as_default=False, security=security)
        except BaseException:
            self.scheduler.kill()
            raise

    def _start(self, role, *words):
        module = [sys.executable, "-m", f"distributed.cli.dask_{role}", "--protocol", self.protocol]
        with open(self.folder / "log", "a") as log:
            return subprocess.Popen(
                [*module, *LOOPBACK, *words], env=self.environment, stdout=log, stderr=log
            )

    def add_worker(self):
        words = ["--no-nanny", "--nthreads", "1", "--local-directory", self.folder / "workers"]
        self.workers.append(self._start("worker", self.address, *words))

    def scale(self, count):
        self.workers = [worker for worker in self.workers if worker.poll() is None]
        while len(self.workers) > count:
            worker = self.workers.pop()
            worker.kill()
            worker.wait()
        while len(self.workers) < count:
            self.add_worker()
        until(lambda: len(self.client.nthreads()) == count)

    def hosts(self):
        """All that the processes listen on or are connected to."""
        running = [it for it in [self.scheduler, *self.workers] if it.poll() is None]
        sockets = [socket for it in running for socket in psutil.Process(it.pid).net_connections()]
        return {end.ip for socket in sockets for end in [socket.laddr, socket.raddr] if end}

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.client.close()
        for process in [*self.workers, self.scheduler]:
            process.kill()
            process.wait()
