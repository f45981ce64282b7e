"""The examples in the manual do what is shown."""

import doctest
import os
import re
import subprocess

import pytest
from conftest import COMMAND, ROOT
from nodes import Nodes

import treeproof

PAGE = ROOT / "docs/python.md"


def blocks(page, language):
    return re.findall(rf"^```{language}\n(.*?)^```", page.read_text(), re.MULTILINE | re.DOTALL)


def shell(script, **variables):
    path = f"{COMMAND.parent}{os.pathsep}{os.environ['PATH']}"
    environment = os.environ | {"PATH": path} | variables
    return subprocess.run(
        ["sh", "-ec", script], env=environment, check=True, stdout=subprocess.PIPE
    )


@pytest.fixture(autouse=True)
def beside_the_examples(tmp_path, monkeypatch):
    (tmp_path / "examples").symlink_to(ROOT / "examples")
    monkeypatch.chdir(tmp_path)


def test_the_page(tmp_path):
    session = doctest.DocTestParser().get_doctest(
        "\n".join(blocks(PAGE, "pycon")), {}, PAGE.name, None, 0
    )
    with Nodes(tmp_path) as nodes:
        nodes.scale(1)
        session.globs["address"] = nodes.address
        outcome = doctest.DocTestRunner(optionflags=doctest.ELLIPSIS).run(session)
        (script,) = [block for block in blocks(PAGE, "sh") if block.startswith("treeproof")]
        assert b"Valid." in shell(script, SCHEDULER=nodes.address).stdout
    assert outcome.failed == 0 < outcome.attempted


def test_the_docstring():
    outcome = doctest.testmod(treeproof)
    assert outcome.failed == 0 < outcome.attempted


def test_the_first_example_of_the_readme():
    shown = blocks(ROOT / "README.md", "console")[0]
    commands = re.findall(r"^\$ ((?:.*\\\n)*.*)", shown, re.MULTILINE)
    assert b"Valid." in shell("\n".join(commands)).stdout
