"""What a trial of interpreted code costs, beside a plain loop over the same object and samples.

Usage: build/venv/bin/python tests/benchmarks/interpreted.py [PART OF A NAME]

A trial's cost is the wall time that one more run adds to `kafbench run`, so it has all that is
done for a trial, in every process, and not the start of the interpreter. The two sides take turns,
and each time is the least of its rounds, since other work can only add to it.
"""

import json
import os
import shutil
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import numpy as np

ROOT = Path(__file__).resolve().parents[2]
ROUNDS = 5
INPUTS = 4
HORIZONS = (0, 200)
# The name, its parameters, the samples in a trial, and the trials that are timed.
CASES = (
    ("lms:Lms", {"dimension": INPUTS}, 10000, 25),
    ("klms:Klms", {}, 1000, 5),
    ("padasip.filters:FilterNLMS", {"n": INPUTS}, 10000, 30),
    ("python_peers:scaled_linear", {}, 10000, 20),
    ("river.tree:HoeffdingTreeRegressor", {}, 3000, 8),
    # kafbench gives it a seed, from which it builds a generator in every step.
    ("sklearn.linear_model:SGDRegressor", {"random_state": 1}, 1000, 6),
    ("handle_lms.m", {}, 3000, 10),
    ("growing.m", {}, 1000, 5),
)
OCTAVE_LOOP = """
addpath('{stand_ins}'); table = dlmread('shifted.csv', ',', 1, 0);
X = table(:, 1:end - 1); d = table(:, end); y = zeros(size(d)); model = {name}(); tic;
for trial = 1:{trials}, model = {name}();
for n = 1:{lag}, y(n) = evaluate(model, X(n, :)); end
for n = {lag} + 1:numel(d)
  y(n) = evaluate(model, X(n, :)); train(model, X(n{shift}, :), d(n{shift}));
end
end
printf('%g', toc);
"""


def run(*words):
    one_thread = {**os.environ, "OMP_NUM_THREADS": "1", "OPENBLAS_NUM_THREADS": "1"}
    return subprocess.run(words, check=True, capture_output=True, text=True, env=one_thread).stdout


def write_data(samples, horizon):
    random = np.random.default_rng(1)
    inputs = random.normal(size=(samples + horizon, INPUTS))
    targets = np.sin(inputs[:, 0]) + 0.1 * random.normal(size=len(inputs))
    header = ",".join([*"abcdefgh"[:INPUTS], "y"])
    for name, table in (
        ("data.csv", np.column_stack([inputs, np.roll(targets, horizon)])),
        ("shifted.csv", np.column_stack([inputs, targets])[:samples]),
    ):
        np.savetxt(name, table, delimiter=",", header=header, comments="")


def plain_seconds(name, parameters, lag, trials):
    if name.endswith(".m"):
        loop = OCTAVE_LOOP.format(
            stand_ins=ROOT / "framework/host/drivers/octave/stand_ins",
            name=name[:-2],
            lag=lag,
            trials=trials,
            shift=f" - {lag}" if lag else "",
        )
        return float(run("octave-cli", "-q", "--norc", "--no-history", "--eval", loop))
    script = ROOT / "tests/interpreted/plain_loop.py"
    words = ("shifted.csv", name, json.dumps(parameters), str(lag), str(trials))
    printed = run(sys.executable, script, *words)
    return float(printed.split()[0])


def kafbench_seconds(name, horizon, runs):
    Path("suite.toml").write_text(
        f"dataset = {{ file = 'data.csv', target = 'y', horizon = {horizon} }}\n"
        f"protocol = {{ kind = 'online', runs = {runs} }}\n"
        f"algorithm.{'matlab' if name.endswith('.m') else 'python'} = '{name}'\n"
    )
    start = time.perf_counter()
    options = ("--no-cache", "--jobs=1", "--python", sys.executable)
    run(ROOT / "build/bin/kafbench", "run", "suite.toml", *options)
    return time.perf_counter() - start


def measure(name, parameters, samples, trials, horizon):
    write_data(samples, horizon)
    plain, one, many = [], [], []
    for _ in range(ROUNDS):
        plain.append(plain_seconds(name, parameters, max(horizon - 1, 0), trials))
        one.append(kafbench_seconds(name, horizon, 1))
        many.append(kafbench_seconds(name, horizon, 1 + trials))
    loop = 1e6 * min(plain) / samples / trials
    trial = 1e6 * (min(many) - min(one)) / samples / trials
    print(f"{name:36}{horizon:8}{loop:10.2f}{trial:10.2f}{trial - loop:+10.2f}{trial / loop:8.2f}")


def main():
    with tempfile.TemporaryDirectory() as folder:
        shutil.copytree(ROOT / "tests/interpreted/algorithms", folder, dirs_exist_ok=True)
        shutil.copy(ROOT / "suites/python_peers.py", folder)
        os.chdir(folder)
        print(f"{'µs a step':36}{'horizon':>8}{'loop':>10}{'trial':>10}{'more':>10}{'ratio':>8}")
        for case in CASES:
            for horizon in HORIZONS if "".join(sys.argv[1:]) in case[0] else ():
                measure(*case, horizon)


main()
