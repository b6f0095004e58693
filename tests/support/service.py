"""A user who compares on a file, and then puts the winner to work."""

import io
import os
import subprocess
from pathlib import Path

import numpy as np
import pandas as pd
from user import User

BUILD = Path(os.environ["KAFBENCH_BUILD"])


def rmse(errors):
    return float(np.sqrt(np.mean(np.square(np.asarray(errors)))))


def times(count, step="1h"):
    return pd.date_range("2023-01-01", periods=count, freq=step)


def plant(count, seed=1, noise=0.02):
    """A tank that fills slowly through a valve that saturates, with a row each hour."""
    random = np.random.default_rng(seed)
    u, y = random.normal(size=count), np.zeros(count)
    for n in range(1, count):
        y[n] = 0.8 * y[n - 1] + 0.4 * np.tanh(u[n - 1]) + noise * random.normal()
    return pd.DataFrame({"time": times(count), "u": u.round(4), "y": y.round(4)})


def suite(dataset, protocol="skip = 100", algorithm="plugin = 'rls'"):
    return (
        f"dataset = {{ file = 'data.csv', target = 'y', {dataset} }}\n"
        f"protocol = {{ {protocol} }}\nalgorithm = {{ label = 'it', {algorithm} }}\n"
    )


def table_of(text):
    return pd.read_csv(io.StringIO(text))


class Engineer(User):
    def compare(self, frame, *options, status=0):
        """On the last column. Returns the winner's RMSE, and saves the winner as m."""
        frame.to_csv("data.csv", index=False)
        outputs = ("-o", "out", "--save-predictions", "--save-model", "m", "--save-suite", "s.toml")
        self.kafbench(
            "compare", "data.csv", "--target", frame.columns[-1], *outputs, *options, status=status
        )
        return self.summary().rmse.min() if status < 2 else None

    def train(self, frame, text):
        """Runs a suite on data.csv, saves its winner as m, and returns its predictions."""
        frame.to_csv("data.csv", index=False)
        self.run(text, options=("--save-model", "m"))
        return self.predictions()

    def refuse(self, frame, text):
        frame.to_csv("data.csv", index=False)
        self.run(text, status=2)
        return self.said

    def summary(self):
        return table_of(Path("out/summary.csv").read_text()).set_index("label")

    def predictions(self):
        return table_of(Path("out/predictions.csv").read_text())

    def send(self, text, *options, status=0):
        """Returns standard output."""
        done = subprocess.run(
            [BUILD / "bin/kafbench", "stream", *options], input=text, capture_output=True, text=True
        )
        self.said = done.stderr
        assert done.returncode == status, done.stderr
        return done.stdout

    def stream(self, frame, *options, columns="prediction"):
        text = frame.to_csv(index=False)
        return table_of(self.send(text, "--load", "m", "--columns", columns, *options))
