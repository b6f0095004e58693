import doctest
import importlib
import os
import re
import subprocess
import sys

import pytest

MODULES = ["", "._arrays", "._comparing", "._filter", "._form", "._program", "._result"]
MODULES += [".river", ".sklearn"]


def test_every_module_with_examples_is_listed(source):
    files = (source / "python/kafbench").glob("*.py")
    found = {f".{file.stem}" for file in files if ">>>" in file.read_text()}
    assert found == {name or ".__init__" for name in MODULES}


@pytest.mark.parametrize("name", MODULES)
def test_the_docstrings_examples_run(name):
    flags = doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE
    outcome = doctest.testmod(importlib.import_module("kafbench" + name), optionflags=flags)
    assert outcome.attempted > 0
    assert outcome.failed == 0


def test_the_manuals_examples_run(source, python):
    blocks = re.findall(r"```python\n(.*?)```", (source / "docs/python.md").read_text(), re.DOTALL)
    assert "Lms" in python("\n".join(blocks))


def test_the_stubs_describe_the_compiled_module(source, tmp_path):
    command = [sys.executable, "-m", "mypy.stubtest", "--concise", "kafbench._core"]
    # Where it finds no stubs for a private module, it passes without a word.
    package = tmp_path / "stubs/kafbench"
    package.mkdir(parents=True)
    (package / "__init__.pyi").touch()
    (package / "_core.pyi").symlink_to(source / "python/kafbench/_core.pyi")
    stubs = {**os.environ, "MYPYPATH": str(package.parent)}
    lines = subprocess.run(command, capture_output=True, text=True, env=stubs).stdout.splitlines()
    # nanobind's functions and classes are of kinds that it does not know.
    of_nanobind = re.compile(r"is not a function|disjoint base|metaclass differs|Model.__init__")
    assert any(map(of_nanobind.search, lines))
    assert [line for line in lines if not of_nanobind.search(line)] == []
