import subprocess
import sys
import time
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
COMMAND = Path(sys.executable).with_name("treeproof")

PAYROLL = """
public limit : Nat
secret staff : List { name : String, salary : Nat }

assert (length staff >= 2) "too few people"
sum (map (\\person person.salary) staff) <= limit
"""
STAFF = [{"name": "Ada", "salary": 61_000}, {"name": "Grace", "salary": 72_000}]
ROOT_OF_144 = r"\x and (is_nat x) (eq (mul x x) 144)"
# Counts up for ever, and so ends only at a limit or an interrupt.
ENDLESS = "public n : Nat\ngo k = if k == n then k else go (k + 1)\ngo (n + 1)"


def command(*words, **options):
    return subprocess.run([COMMAND, *words], capture_output=True, text=True, **options)


def until(condition, seconds=120):
    """The first true value of a condition. The limit only keeps a failure from hanging."""
    deadline = time.monotonic() + seconds
    while not (value := condition()):
        assert time.monotonic() < deadline, "it never came about"
        time.sleep(0.02)
    return value
