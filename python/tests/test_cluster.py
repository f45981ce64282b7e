"""Proving on workers that die, come late, differ or lie."""

import pickle
import signal
import subprocess
from collections import Counter, defaultdict
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager

import dask
import faults
import pytest
from conftest import COMMAND, command, until
from nodes import Nodes

import treeproof
from treeproof import ClusterError, _native
from treeproof._settings import Attendant

SOURCE = "secret amounts : List Nat\nsum amounts"
SHAPE = {"pad": 1 << 13, "segment_rows": 1 << 11}
SEGMENTS = 4
WORDS = [f"expr:{SOURCE}", "amounts=[20,22]", "--pad", "8192", "--segment-rows", "2048"]


@pytest.fixture(scope="module")
def shared(tmp_path_factory):
    with Nodes(tmp_path_factory.mktemp("cluster")) as nodes:
        yield nodes


@pytest.fixture
def nodes(shared):
    """Two honest workers, on which no test may leave anything."""
    shared.scale(2)
    client, workers = shared.client, list(shared.workers)
    earlier = client.run_on_scheduler(faults.remains)
    yield shared
    client.run(faults.mend)
    until(lambda: not any(client.run(faults.remains).values()), 30)
    until(lambda: not client.run_on_scheduler(faults.tasks), 30)
    # A scheduler may keep what it was sending to a worker that died.
    if all(worker.poll() is None for worker in workers):
        until(lambda: client.run_on_scheduler(faults.remains) <= earlier, 30)
    files = [path for path in (shared.folder / "workers").rglob("*") if path.is_file()]
    assert [path for path in files if path.stat().st_size] == []


def prove(cluster, **options):
    proof = treeproof.prove(SOURCE, [[20, 22]], cluster=cluster, **SHAPE, **options)
    assert treeproof.verify(bytes(proof), SOURCE).result == 42


def recorded(folder):
    return [pickle.loads(path.read_bytes()) for path in folder.glob("*.task")]


def test_each_segment_is_proved_by_a_worker(nodes, tmp_path):
    nodes.client.run(faults.record, tmp_path)
    shares = []
    prove(nodes.client, progress=lambda it: shares.append(it.done or 0))
    tasks = recorded(tmp_path)
    assert Counter(task["step"] for task in tasks) == {"commit": SEGMENTS, "argue": SEGMENTS}
    assert {task["pid"] for task in tasks} == {worker.pid for worker in nodes.workers}
    assert shares == sorted(shares) and shares[-1] == 1
    assert (nodes.client.status, nodes.hosts()) == ("running", {"127.0.0.1"})


def test_commitments_a_context_and_an_address(nodes):
    amounts = treeproof.commit([20, 22], "List Nat")
    proof = treeproof.prove(
        SOURCE, [amounts], context="c", commit_result=True, cluster=nodes.address
    )
    treeproof.verify(proof, SOURCE, [amounts.commitment], context="c", result=proof.result)
    assert proof.opening.reveal("Nat") == 42


def test_the_command_makes_an_ordinary_proof(nodes, tmp_path):
    proof = tmp_path / "cluster.proof"
    proved = command("prove", *WORDS, "--cluster", nodes.address, "-o", proof)
    assert (proved.returncode, proved.stderr.count("\n")) == (0, 1), proved.stderr
    assert command("verify", proof, "--program", WORDS[0], "--result", "42").returncode == 0


def test_jobs_are_made_only_as_workers_finish_others(nodes, tmp_path):
    nodes.client.run(faults.hold, "commit", marker := tmp_path / "holding")
    counts = []

    def follow(_):
        if marker.exists():
            counts.append(nodes.client.run_on_scheduler(faults.tasks))
        if len(counts) == 8:
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        treeproof.prove(
            SOURCE, [[1]], cluster=nodes.client, pad=1 << 16, segment_rows=1 << 11, progress=follow
        )
    assert max(counts) == 3


@pytest.mark.parametrize("step", ["commit", "argue"])
def test_a_killed_worker_costs_only_time_and_no_pad_meets_two_challenges(nodes, tmp_path, step):
    nodes.client.run(faults.record, tmp_path)
    nodes.client.run(faults.die_once, step, tmp_path / "died")
    prove(nodes.client)
    assert {worker.poll() for worker in nodes.workers} == {None, -signal.SIGKILL}

    tasks = defaultdict(list)
    for task in recorded(tmp_path):
        tasks[task["step"], task["job"]].append(task)
    assert len({job for _, job in tasks}) == SEGMENTS
    repeats = [(name, runs) for (name, _), runs in tasks.items() if len(runs) > 1]
    assert step in {name for name, _ in repeats}
    for _, (first, again) in repeats:
        # What follows in an argument is the opening, whose blinds are drawn anew.
        assert first["answer"][:4000] == again["answer"][:4000]
    assert len({it["challenge"] for runs in tasks.values() for it in runs} - {None}) == 1


def test_a_second_attempt_has_new_pads_and_no_job_answers_its_challenge(nodes, tmp_path):
    attempts = []
    for name in ["failed", "again"]:
        (folder := tmp_path / name).mkdir()
        nodes.client.run(faults.mend)
        nodes.client.run(faults.record, folder)
        if name == "failed":
            nodes.client.run(faults.send, "argue", "noise")
            with pytest.raises(ClusterError):
                prove(nodes.client)
        else:
            prove(nodes.client)
        attempts.append(recorded(folder))
    points = [
        {it["answer"][at : at + 32] for it in tasks for at in range(0, len(it["answer"]), 32)}
        for tasks in attempts
    ]
    assert not points[0] & points[1]
    failed, again = ([it for it in tasks if it["challenge"]] for tasks in attempts)
    assert len(failed) == SEGMENTS
    for task in failed:
        with pytest.raises(ClusterError, match="challenge that is not its own"):
            _native.argue_segment(task["job"], again[0]["challenge"], Attendant())


@pytest.mark.parametrize("step", ["commit", "argue"])
@pytest.mark.parametrize("rubbish", faults.RUBBISH)
def test_rubbish_is_an_error(nodes, step, rubbish):
    nodes.client.run(faults.send, step, rubbish)
    with pytest.raises(ClusterError, match="worker") as caught:
        prove(nodes.client)
    assert "a part of the job" not in str(caught.value)


@pytest.mark.parametrize(
    ("fault", "message"),
    [
        ([faults.be_another_version], "has treeproof 0.9.0"),
        ([faults.lack_treeproof], "a worker lacks treeproof"),
        ([faults.send, "argue", "swapped"], "the workers' answers make no proof"),
    ],
    ids=["version", "absent", "rubbish"],
)
def test_one_bad_worker_leaves_the_earlier_file(nodes, tmp_path, fault, message):
    nodes.client.run(*fault, workers=[min(nodes.client.nthreads())])
    (proof := tmp_path / "earlier.proof").write_text("earlier")
    hidden = ["--commit-result", tmp_path / "total"]
    proved = command("prove", *WORDS, *hidden, "--cluster", nodes.address, "-o", proof)
    assert (proved.returncode, proved.stderr.count("\n")) == (2, 1), proved.stderr
    assert message in proved.stderr
    assert (list(tmp_path.iterdir()), proof.read_text()) == ([proof], "earlier")
    assert "treeproof job" not in (nodes.folder / "log").read_text()


def test_ctrl_c_of_the_command_clears_the_workers(nodes, tmp_path):
    nodes.client.run(faults.hold, "argue", marker := tmp_path / "holding")
    words = [COMMAND, "prove", *WORDS, "--cluster", nodes.address, "-o", tmp_path / "x.proof"]
    with subprocess.Popen(
        words, preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL)
    ) as child:
        until(marker.exists)
        assert any(nodes.client.run(faults.remains).values())
        child.send_signal(signal.SIGINT)
    assert (child.returncode, list(tmp_path.iterdir())) == (-signal.SIGINT, [marker])


@contextmanager
def proving(cluster, **options):
    with ThreadPoolExecutor() as threads:
        outcome = threads.submit(prove, cluster, **options)
        yield
        outcome.result()


def test_a_worker_that_joins_late_takes_over_from_the_last_to_die(nodes, tmp_path):
    nodes.scale(1)
    nodes.client.run(faults.die_once, "argue", tmp_path / "died")
    phases = []
    with proving(nodes.client, progress=lambda it: phases.append(it.phase)):
        until(lambda: "waiting for a worker" in phases)
        nodes.add_worker()
    assert phases.index("arguments") < phases.index("waiting for a worker")


def test_with_no_workers_it_waits_and_then_says_so(nodes):
    nodes.scale(0)
    with (
        dask.config.set({"treeproof.worker-timeout": "300ms"}),
        pytest.raises(ClusterError, match="no worker for 0.3 s"),
    ):
        prove(nodes.client)
    phases = []
    with proving(nodes.client, progress=lambda it: phases.append(it.phase)):
        until(lambda: "waiting for a worker" in phases)
        nodes.add_worker()


def test_a_scheduler_that_dies_or_is_not_there(tmp_path):
    with Nodes(tmp_path) as nodes, dask.config.set({"distributed.comm.timeouts.connect": "1s"}):
        nodes.scale(1)
        nodes.client.run(faults.hold, "commit", marker := tmp_path / "holding")
        with pytest.raises(ClusterError, match="scheduler is gone"), proving(nodes.address):
            until(marker.exists)
            nodes.scheduler.kill()
        with pytest.raises(ClusterError, match="cannot reach the scheduler"):
            prove(nodes.address)


def test_a_segment_that_kills_every_worker(tmp_path):
    with Nodes(tmp_path, {"DASK_DISTRIBUTED__SCHEDULER__ALLOWED_FAILURES": "0"}) as nodes:
        nodes.scale(2)
        nodes.client.run(faults.die_once, "commit", tmp_path / "died")
        with pytest.raises(ClusterError, match="smaller segments"):
            prove(nodes.client)
