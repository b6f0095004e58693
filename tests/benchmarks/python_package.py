"""The Python package beside padasip and River, in one run.

Usage: PYTHONPATH=build/python build/venv/bin/python tests/benchmarks/python_package.py

The two contestants take turns, each with a new model, and the best time of each counts.
"""

import time

import kafbench
import numpy as np
import padasip
from kafbench.river import Regressor
from river import linear_model

ROUNDS = 7
SAMPLES = 20000


def draw(inputs):
    random = np.random.default_rng(1)
    rows = random.normal(size=(SAMPLES, inputs))
    return rows, rows @ random.normal(size=inputs) + 0.1 * random.normal(size=SAMPLES)


def race(title, target, ours, theirs):
    best = [np.inf, np.inf]
    for _ in range(ROUNDS):
        for i, contestant in enumerate((ours, theirs)):
            start = time.perf_counter()
            contestant()
            best[i] = min(best[i], 1e9 * (time.perf_counter() - start) / SAMPLES)
    print(f"{title:44}{best[0]:10.0f}{best[1]:10.0f}{best[1] / best[0]:10.1f}{target:8}")


def on_arrays(plugin, params, peer, keywords, inputs, target):
    rows, targets = draw(inputs)

    def ours():
        return kafbench.Filter(plugin, bias=False, **params).process(rows, targets)

    def theirs():
        return peer(inputs, w="zeros", **keywords).run(targets, rows)[0]

    # They must be doing the same work.
    np.testing.assert_allclose(ours(), theirs(), 0, 1e-6)
    race(f"{plugin} at {inputs} inputs, against padasip", target, ours, theirs)


def sample_by_sample(inputs):
    rows, targets = draw(inputs)
    samples = [{f"x{i}": x for i, x in enumerate(row)} for row in rows.tolist()]

    def loop(model):
        for sample, target in zip(samples, targets.tolist(), strict=True):
            model.predict_one(sample)
            model.learn_one(sample, target)

    race(
        f"nlms at {inputs} inputs, one by one against River",
        1,
        lambda: loop(Regressor("nlms")),
        lambda: loop(linear_model.LinearRegression()),
    )


def main():
    print(f"{'ns a sample':44}{'ours':>10}{'theirs':>10}{'ratio':>10}{'target':>8}")
    for inputs, target in ((4, 50), (64, 5)):
        nlms = {"step": 0.5, "regularization": 0.001}
        on_arrays("nlms", nlms, padasip.filters.FilterNLMS, {"mu": 0.5}, inputs, target)
        rls = {"forgetting": 0.999, "regularization": 0.001}
        on_arrays("rls", rls, padasip.filters.FilterRLS, {"mu": 0.999}, inputs, target)
        sample_by_sample(inputs)


main()
