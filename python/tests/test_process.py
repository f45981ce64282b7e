"""The package as a guest in its user's process: threads, signals, forks and imports."""

import signal
import subprocess
import sys
import threading

import psutil
import pytest
from conftest import COMMAND, ENDLESS, command, until

import treeproof

UNLIMITED = 10**15


def python(script):
    return subprocess.Popen([sys.executable, "-c", script], stdout=subprocess.PIPE, text=True)


def test_progress_comes_in_order_on_the_callers_thread():
    reports = []

    def follow(progress):
        reports.append((progress.phase, progress.done, threading.current_thread()))

    treeproof.prove("sort", [[3, 1, 2]], progress=follow)
    phases, shares, threads = zip(*(it for it in reports if it[1] is not None), strict=True)
    assert phases == ("tables", "commitments", "permutation check", "constraints", "opening")
    assert list(shares) == sorted(shares) and shares[0] == 0 < shares[-1] <= 1
    assert set(threads) == {threading.current_thread()}


def test_true_shows_progress_on_standard_error(capsys):
    treeproof.prove("succ", [1], progress=True)
    assert "\rproving 0%: tables" in capsys.readouterr().err


def test_an_exception_from_the_follower_ends_the_work_and_its_threads():
    def follow(progress):
        assert progress.steps > 0
        raise TimeoutError

    before = psutil.Process().num_threads()
    with pytest.raises(TimeoutError):
        treeproof.prove(ENDLESS, [1], max_steps=UNLIMITED, progress=follow, threads=8)
    until(lambda: psutil.Process().num_threads() <= before, 30)


def test_other_threads_run_meanwhile():
    """With no switching of its own, Python runs the second thread only if the GIL is given up."""
    has_started, has_run, interval = threading.Event(), [], sys.getswitchinterval()
    other = threading.Thread(target=lambda: has_run.append(has_started.wait()))
    program = treeproof.compile("sort")
    other.start()
    sys.setswitchinterval(1000)
    try:
        has_started.set()
        assert not has_run
        treeproof.prove(program, [[3, 1, 2]])
        assert has_run
    finally:
        sys.setswitchinterval(interval)
        other.join()


@pytest.mark.parametrize(
    "work",
    [
        f"run({ENDLESS!r}, [1], max_steps={UNLIMITED}, progress=ready)",
        "prove('succ', [1], pad=1 << 28, progress=ready)",
    ],
    ids=["evaluating", "proving"],
)
def test_ctrl_c_stops_the_work_and_leaves_the_module_usable(work):
    with python(f"""
import signal, treeproof
signal.signal(signal.SIGINT, signal.default_int_handler)
def ready(progress, seen=[]):
    if not seen:
        seen.append(print("ready", flush=True))
try:
    treeproof.{work}
except KeyboardInterrupt:
    print(int(treeproof.run("succ", [41])))
""") as child:
        assert child.stdout.readline() == "ready\n"
        child.send_signal(signal.SIGINT)
        assert (child.communicate(timeout=120)[0], child.returncode) == ("42\n", 0)


def test_ctrl_c_stops_the_command():
    words = [COMMAND, "run", f"expr:{ENDLESS}", "1", "--max-steps", str(UNLIMITED)]
    with subprocess.Popen(
        words,
        stderr=subprocess.PIPE,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as child:
        until(lambda: psutil.Process(child.pid).memory_info().rss > 100 << 20)
        child.send_signal(signal.SIGINT)
        assert (child.communicate(timeout=120)[1], child.returncode) == (b"", -signal.SIGINT)


def test_a_forked_child_can_prove():
    with python("""
import os, treeproof
treeproof.prove("succ", [1])
if os.fork() == 0:
    print(int(treeproof.prove("succ", [41]).result))
else:
    os.wait()
""") as child:
        assert child.communicate(timeout=120)[0] == "42\n"


def test_dask_is_needed_only_for_a_cluster():
    with python("""
import sys, treeproof
sys.modules.update(dask=None, distributed=None)
treeproof.prove("succ", [1])
try:
    treeproof.prove("succ", [1], cluster="tcp://127.0.0.1:1")
except treeproof.ClusterError as error:
    print(error)
""") as child:
        assert "a cluster needs Dask" in child.communicate(timeout=120)[0]


def test_the_command_writes_a_whole_proof_to_a_pipe():
    words = [COMMAND, "prove", "expr:succ", "4", "-o", "/dev/stdout"]
    proof = subprocess.run(words, capture_output=True, check=True).stdout
    assert treeproof.verify(proof, "succ", [4], result=5).result == 5


def test_the_command_gives_its_statuses():
    assert command("--version").stdout == f"treeproof {treeproof.__version__}\n"
    assert command("run", "expr:succ", "41", "--as", "nat").stdout == "42\n"
    assert command("run", "--wrong").returncode == 2
    assert command("run", f"expr:{ENDLESS}", "1", "--max-steps", "1000").returncode == 3
