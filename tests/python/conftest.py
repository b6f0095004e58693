import csv
import io
import os
import subprocess
import sys
import textwrap
from pathlib import Path

import numpy as np
import pytest

# Without it, scikit-learn skips one of its checks. SciPy reads it when it is imported.
os.environ["SCIPY_ARRAY_API"] = "1"


@pytest.fixture(autouse=True)
def own_folders(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("KAFBENCH_CACHE", str(tmp_path / ".cache"))
    monkeypatch.setenv("XDG_DATA_HOME", str(tmp_path / ".data"))
    monkeypatch.delenv("KAFBENCH_PYTHON", raising=False)


@pytest.fixture(scope="session")
def source():
    return Path(__file__).parents[2]


@pytest.fixture(scope="session")
def build():
    return Path(os.environ["KAFBENCH_BUILD"])


@pytest.fixture
def samples():
    random = np.random.default_rng(1)
    X = random.normal(size=(1200, 3))
    return X, np.sin(X[:, 0]) * X[:, 1] + X[:, 2] + 0.05 * random.normal(size=len(X))


@pytest.fixture
def samples_for(samples):
    """The samples for a plugin: fdaf needs inputs that are a delay line."""
    X, y = samples
    lags = np.c_[X[:, 0], np.roll(X[:, 0], 1), np.roll(X[:, 0], 2)]
    return lambda plugin: (lags if plugin == "fdaf" else X, y)


def printed_by(command, stdin=""):
    done = subprocess.run(command, input=stdin, capture_output=True, text=True, timeout=600)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


@pytest.fixture
def program():
    """Runs the `kafbench` command, and returns what it printed."""
    return lambda *words, stdin="": printed_by([sys.executable, "-m", "kafbench", *words], stdin)


@pytest.fixture
def stream(program):
    """The answers of `kafbench stream` to these rows."""

    def answers(rows, *words):
        text = io.StringIO()
        csv.writer(text).writerows(np.asarray(rows).tolist())
        return np.array(program("stream", *words, stdin=text.getvalue()).split(), float)

    return answers


@pytest.fixture
def python():
    """Runs code in a new interpreter, which must end well, and returns what it printed."""
    return lambda code: printed_by([sys.executable, "-c", textwrap.dedent(code)])
