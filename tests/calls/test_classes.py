"""What classes and their commands offer beside calls."""

import os
from pathlib import Path

import pytest

PYTHON_LINE = """
import numpy as np
class Line:
    kafbench = {"multiplications": "2 * taps + L * r"}
    def __init__(self, taps=3):
        self.w, self.past = np.zeros(taps), np.zeros(taps - 1)
    def predict(self, u):
        return self.w @ np.r_[u[0], self.past]
    def learn(self, u, d):
        self.w += 0.05 * (d - self.predict(u)) * np.r_[u[0], self.past]
        self.past = np.r_[u[0], self.past[:-1]]
"""
PYTHON_ADVANCE = "    def advance(self, u):\n        self.past = np.r_[u[0], self.past[:-1]]\n"
MATLAB_LINE = """classdef delay_line < handle
  properties (Access = private), w = zeros(3, 1); past = [0, 0]; end
  methods
    function y = evaluate(o, u), y = [u, o.past] * o.w; end
    function train(o, u, d)
      o.w = o.w + 0.05 * (d - evaluate(o, u)) * [u, o.past]';
      advance(o, u);
    end
    function advance(o, u), o.past = [u, o.past(1)]; end
  end
end
"""
SETTING = """
[dataset]
samples = 1000
equations = ["x = normal(0, 1)", "d = 0.5*x + x[n-1] - 0.7*x[n-2] + normal(0, 0.01)"]
inputs = ["x"]
pad = "zeros"
target = "d"
[protocol]
kind = "holdout"
test_curve = true
test_every = 100
[[algorithm]]
plugin = "lms"
embedding = 3
params = { step = 0.05, bias = false }
"""


@pytest.mark.parametrize(
    "entrant", ["python = 'a.py'", "matlab = 'delay_line.m'", "plugin = 'delay-line'"]
)
def test_a_frozen_delay_line_that_advances_equals_a_filter_on_lags(user, entrant):
    Path("a.py").write_text(PYTHON_LINE + PYTHON_ADVANCE)
    Path("delay_line.m").write_text(MATLAB_LINE)
    folder = Path(os.environ["KAFBENCH_BUILD"]) / "fixtures/delay-line"
    user.run(SETTING, f"[[algorithm]]\n{entrant}\nlabel = 'A'\n", options=["--plugin-dir", folder])
    assert user.column("prediction", "A") == pytest.approx(user.column("prediction", "lms"))
    assert "far worse" not in user.said
    if entrant.startswith("matlab"):
        assert "A has no test curve" in user.said
    else:
        assert user.curve("test", "A") == pytest.approx(user.curve("test", "lms"))


def test_one_that_does_not_advance_gets_a_note(user):
    Path("a.py").write_text(PYTHON_LINE)
    user.run(SETTING, "[[algorithm]]\npython = 'a.py'\nlabel = 'A'\n")
    assert "far worse than at the end of training: A by 4" in user.said
    assert "needs advance" in user.said


def test_complexity_counts_a_class_that_declares_its_formula(user):
    Path("a.py").write_text(PYTHON_LINE)
    words = "complexity", "--csv", "--dimension", "5", "--atoms", "7"
    assert " a.py,41 " in user.kafbench(*words, "a.py")
    assert " Mine,55 " in user.kafbench(*words, "--with", "Mine=a.py", "--set", "taps=10")
    Path("delay_line.m").write_text(MATLAB_LINE)
    assert "declares no count" in user.kafbench(*words, "delay_line.m", status=2)


def test_a_list_parameter_may_come_from_a_file(user):
    Path("h.csv").write_text("0.5\n1\n-0.7\n")
    Path("a.py").write_text(
        "class Fixed:\n"
        "    def __init__(self, h=[0.0]): self.h = h\n"
        "    def predict(self, u): return u @ self.h\n"
        "    def learn(self, u, d): pass\n"
    )
    keys = "embedding = 3\nparams.h = { file = 'h.csv' }\n"
    rows = user.run(
        SETTING,
        f"[[algorithm]]\npython = 'a.py'\nlabel = 'A'\n{keys}",
        f"[[algorithm]]\nmatlab = '.'\ncall = \"y_test = X_test * h(:)\"\nlabel = 'B'\n{keys}",
    )
    for label in "AB":
        assert float(rows[label]["rmse"]) == pytest.approx(0.01, 0.15)


def test_a_matlab_function_is_a_dataset_with_a_draw_for_each_run(user):
    Path("h.csv").write_text("1\n0.5\n")
    Path("plant.m").write_text(
        "function [x, d] = plant(samples, h, noise)\n"
        "  x = randn(1, samples); d = filter(h, 1, x) + noise * randn(1, samples); plot(d);\nend\n"
    )
    suite = (
        "[dataset]\nmatlab = 'plant.m'\nsamples = 2000\nconstants.h = { file = 'h.csv' }\n"
        "sweep.noise = [0.01, 0.1]\ninputs = ['x']\nembedding = 2\ntarget = 'd'\n"
        "[protocol]\nruns = 3\n[[algorithm]]\nplugin = 'rls'\n"
    )
    user.run(suite)
    first = user.rows("summary.csv")
    assert [float(row["rmse"]) for row in first] == pytest.approx([0.01, 0.1], 0.1)
    assert float(first[0]["rmse_std"]) > 0
    user.run(suite, options=["--no-cache"])
    assert [row["rmse"] for row in user.rows("summary.csv")] == [row["rmse"] for row in first]
    user.run(suite.replace("sweep.noise", "sweep.snr"), status=2)
    assert 'plant.m:1: plant needs "noise"' in user.said
