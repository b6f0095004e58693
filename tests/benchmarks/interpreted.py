"""What a trial of interpreted code costs, beside a plain loop over the same object and samples.

Usage: build/venv/bin/python tests/benchmarks/interpreted.py [PART OF A NAME]

A trial's cost is the processor time that one more run adds to `kafbench run`, in all its processes.
So it has all that is done for a trial, and not the start of the interpreter. The plain loop runs at
the same time on the same core, since a machine's speed can drift by more than the two differ. Each
figure is the median of the rounds.
"""

import json
import os
import shutil
import statistics
import subprocess
import sys
import tempfile
from pathlib import Path

import numpy as np

ROOT = Path(__file__).resolve().parents[2]
ROUNDS = 3
INPUTS = 4
HORIZONS = (0, 200)
# The name, its parameters, the samples in a trial, and the trials that are timed.
CASES = (
    ("lms:Lms", {"dimension": INPUTS}, 10000, 30),
    ("klms:Klms", {}, 1000, 8),
    ("padasip.filters:FilterNLMS", {"n": INPUTS}, 10000, 80),
    ("python_peers:scaled_linear", {}, 10000, 60),
    ("river.tree:HoeffdingTreeRegressor", {}, 3000, 24),
    # kafbench gives it a seed, from which it builds a generator in every step.
    ("sklearn.linear_model:SGDRegressor", {"random_state": 1}, 1000, 8),
    ("handle_lms.m", {}, 3000, 15),
    ("growing.m", {}, 1000, 10),
)
OCTAVE_LOOP = """
addpath('{stand_ins}'); table = dlmread('shifted.csv', ',', 1, 0);
X = table(:, 1:end - 1); d = table(:, end); y = zeros(size(d));
for trial = 1:{trials}, model = {name}();
for n = 1:{lag}, y(n) = evaluate(model, X(n, :)); end
for n = {lag} + 1:numel(d)
  y(n) = evaluate(model, X(n, :)); train(model, X(n{shift}, :), d(n{shift}));
end
end
"""


def seconds_side_by_side(*commands):
    one_thread = {**os.environ, "OMP_NUM_THREADS": "1", "OPENBLAS_NUM_THREADS": "1"}
    quiet = {"stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL}
    seconds = []
    for process in [subprocess.Popen(words, env=one_thread, **quiet) for words in commands]:
        _, status, used = os.wait4(process.pid, 0)
        if status != 0:
            sys.exit(f"this failed: {process.args}")
        seconds.append(used.ru_utime + used.ru_stime)
    return np.array(seconds)


def seconds_a_trial(commands, trials):
    """For each round, what a trial adds to each of `commands(runs)`."""

    def seconds(runs):
        return seconds_side_by_side(*commands(runs))

    return np.array([(seconds(1 + trials) - seconds(1)) / trials for _ in range(ROUNDS)])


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


def plain_command(name, parameters, lag, trials):
    if name.endswith(".m"):
        loop = OCTAVE_LOOP.format(
            stand_ins=ROOT / "framework/host/drivers/octave/stand_ins",
            name=name[:-2],
            lag=lag,
            trials=trials,
            shift=f" - {lag}" if lag else "",
        )
        return ["octave-cli", "-q", "--norc", "--no-history", "--eval", loop]
    script = ROOT / "tests/interpreted/plain_loop.py"
    keywords = json.dumps(parameters)
    return [sys.executable, script, "shifted.csv", name, keywords, str(lag), str(trials)]


def kafbench_command(name, horizon, runs):
    Path("suite.toml").write_text(
        f"dataset = {{ file = 'data.csv', target = 'y', horizon = {horizon} }}\n"
        f"protocol = {{ kind = 'online', runs = {runs} }}\n"
        f"algorithm.{'matlab' if name.endswith('.m') else 'python'} = '{name}'\n"
    )
    options = ("--no-cache", "--jobs=1", "--python", sys.executable)
    return [ROOT / "build/bin/kafbench", "run", "suite.toml", *options]


def measure(name, parameters, samples, trials, horizon):
    def commands(runs):
        plain = plain_command(name, parameters, max(horizon - 1, 0), runs)
        return plain, kafbench_command(name, horizon, runs)

    write_data(samples, horizon)
    rounds = 1e6 * seconds_a_trial(commands, trials) / samples
    loop = statistics.median(plain for plain, _ in rounds)
    trial = loop + statistics.median(ours - plain for plain, ours in rounds)
    print(f"{name:36}{horizon:8}{loop:10.2f}{trial:10.2f}{trial - loop:+10.2f}{trial / loop:8.2f}")


def main():
    os.sched_setaffinity(0, {min(os.sched_getaffinity(0))})
    with tempfile.TemporaryDirectory() as folder:
        shutil.copytree(ROOT / "tests/interpreted/algorithms", folder, dirs_exist_ok=True)
        shutil.copy(ROOT / "suites/python_peers.py", folder)
        os.chdir(folder)
        print(f"{'µs a step':36}{'horizon':>8}{'loop':>10}{'trial':>10}{'more':>10}{'ratio':>8}")
        for case in CASES:
            for horizon in HORIZONS if "".join(sys.argv[1:]) in case[0] else ():
                measure(*case, horizon)


if __name__ == "__main__":
    main()
