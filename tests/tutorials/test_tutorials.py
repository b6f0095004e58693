"""Follows docs/tutorials.md to the letter, as a user with NumPy, but no River and no downloads."""

import csv
import json
import os
import re
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest

SOURCE = Path(__file__).parents[2]


@pytest.fixture
def shell(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("suites").symlink_to(SOURCE / "suites")
    subprocess.run([sys.executable, "-m", "venv", "--without-pip", "venv"], check=True)
    (packages,) = Path("venv").glob("lib/python*/site-packages")
    for part in Path(np.__file__).parents[1].glob("numpy*"):
        (packages / part.name).symlink_to(part)
    variables = {
        "PATH": f"{os.environ['KAFBENCH_BUILD']}/bin:{tmp_path}/venv/bin:{os.environ['PATH']}",
        "HOME": str(tmp_path),
    }

    def run(command):
        done = subprocess.run(
            ["bash", "-ec", command], env=variables, capture_output=True, text=True
        )
        assert done.returncode == 0, command + done.stderr
        return " ".join((done.stderr + done.stdout).split())

    return run


def follow(title, shell):
    """Returns what each block of commands printed."""
    sections = (SOURCE / "docs/tutorials.md").read_text().split("\n## ")
    (text,) = [section for section in sections if section.startswith(title)]
    printed = []
    for name, language, code in re.findall(r"(?:`(\S+)`:\n\n)?```(\w+)\n(.*?)```", text, re.S):
        if language == "sh":
            printed.append(shell(code))
        else:
            Path(name).write_text(code)
    return printed


def rows_of(path):
    return list(csv.DictReader(Path(path).read_text().splitlines()))


def test_my_algorithm(shell):
    guessed, _, ranked = follow("Test my algorithm", shell)
    assert 'call = "y = sign_nlms(X, d, mu)"' in guessed
    assert rows_of("mine/out/summary.csv")[0]["peeking"] == "passed"
    assert re.search(r"Mine is \d+\w\w of 42, with a mean rank", ranked)
    assert "12 of the suite's 24 datasets are not downloaded" in ranked
    assert "River linear, River tree, River forest" in ranked
    rows = rows_of("out/standard/summary.csv")
    assert len(rows) == 12 * 42

    # A second newcomer finds the whole field in the cache.
    again = shell("kafbench run suites/standard.toml --with Twin=mean")
    cached, total = map(
        int, re.search(r"(\d+) of (\d+) trials came from the cache", again).groups()
    )
    assert total - cached == 12 * (30 + 1)  # its own draws, and its run
    results = json.loads(Path("out/standard/results.json").read_text())
    assert results["suite_version"] == "1"


def test_my_experiment(shell):
    follow("Simulate my experiment", shell)
    level = {
        (row["plugin"], row["sweep_value"]): float(row["nmse_db"])
        for row in rows_of("out/wiener/summary.csv")
    }
    assert level["nlms", "30"] > level["nlms", "20"] - 1
    assert level["krls-t", "30"] < level["krls-t", "20"] - 3
    assert Path("out/wiener/latex/report.tex").exists()


def test_my_file(shell):
    _, compared, streamed = follow("Predict from my file", shell)
    assert "x[n-1]" in compared
    assert "ahead of the naive baseline" in compared
    clean = [float(row["c"]) for row in rows_of("all.csv")[-5:]]
    np.testing.assert_allclose([float(word) for word in streamed.split()[-5:]], clean, 0, 0.15)
