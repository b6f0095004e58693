import csv
import json
import os
import subprocess
import sys
from pathlib import Path

import numpy as np


class User:
    """Runs the program in a folder of their own, with a cache of their own."""

    def __init__(self, folder, monkeypatch):
        monkeypatch.chdir(folder)
        monkeypatch.setenv("KAFBENCH_PYTHON", sys.executable)
        monkeypatch.setenv("KAFBENCH_CACHE", str(folder / ".cache"))

    def kafbench(self, *words, status=0, text=""):
        program = Path(os.environ["KAFBENCH_BUILD"]) / "bin/kafbench"
        done = subprocess.run([program, *words], input=text, capture_output=True, text=True)
        self.said = " ".join((done.stderr + done.stdout).split())
        assert done.returncode == status, self.said
        return self.said

    def run(self, *parts, status=0, options=()):
        """Returns the rows of summary.csv by their labels."""
        Path("suite.toml").write_text("".join(parts))
        self.kafbench(
            "run", "suite.toml", "-o", "out", "--save-predictions", *options, status=status
        )
        return {row["label"]: row for row in self.rows("summary.csv")} if status < 2 else {}

    def refusal(self, *parts):
        self.run(*parts, status=2)
        assert not Path("out/results.json").exists()
        return self.said

    def rows(self, name):
        return list(csv.DictReader(Path("out", name).read_text().splitlines()))

    def column(self, name, label):
        return np.array(
            [float(r[name]) for r in self.rows("predictions.csv") if r["label"] == label]
        )

    def curve(self, name, label):
        rows = (r for r in self.rows("curves.csv") if (r["curve"], r["label"]) == (name, label))
        return {int(row["n"]): float(row["mse"]) for row in rows}

    def entry(self, label):
        entries = json.loads(Path("out/results.json").read_text())["datasets"][0]["algorithms"]
        return next(entry for entry in entries if entry["label"] == label)

    def table(self):
        """The first run's data."""
        self.kafbench("data", "show", "suite.toml", "--csv", "table.csv")
        return np.genfromtxt("table.csv", delimiter=",", names=True)
