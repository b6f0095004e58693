"""What a trial of a call costs, beside the bare call on the same samples.

Usage: build/venv/bin/python tests/benchmarks/calls.py

It measures as interpreted.py does: the processor time that more runs add, side by side on one core.
"""

import os
import shutil
import statistics
import sys
import tempfile
from pathlib import Path

from interpreted import INPUTS, ROOT, seconds_a_trial, write_data

# A name, its language, its call, the samples in a trial, and the trials that are timed.
CASES = (
    ("NLMS in NumPy", "python", "y, _ = nlms(x, d, L, 0.5)", 10000, 40),
    (
        "adaptfilt's NLMS",
        "python",
        "e = np.r_[0, 0, 0, adaptfilt.nlms(x, d, L, 0.5)[1]]",
        10000,
        40,
    ),
    ("KLMS in NumPy", "python", "y = Klms(0.2).fit(X, d).outputs", 2000, 20),
    ("Block LMS by FFT", "python", "y = block_lms(x, d, 64, 0.1)", 65536, 60),
    ("NLMS in Octave", "matlab", "[w, y] = whole_nlms(x, d, 0.5, L);", 10000, 20),
)
PYTHON_LOOP = """
from filters import *
import adaptfilt
table = np.loadtxt("data.csv", delimiter=",", skiprows=1)
X, x, d, L = table[:, :-1].copy(), table[:, 0].copy(), table[:, -1].copy(), {inputs}
for trial in range({trials}): {call}
"""
OCTAVE_LOOP = """
table = dlmread('data.csv', ',', 1, 0); x = table(:, 1); d = table(:, end); L = {inputs};
for trial = 1:{trials}, {call} end
"""


def bare_command(language, call, trials):
    loop = PYTHON_LOOP if language == "python" else OCTAVE_LOOP
    start = [sys.executable, "-c"] if language == "python" else ["octave-cli", "-qfH", "--eval"]
    return [*start, loop.format(inputs=INPUTS, trials=trials, call=call)]


def kafbench_command(language, call, runs):
    imports = "import adaptfilt; " if "adaptfilt" in call else ""
    Path("suite.toml").write_text(
        f"dataset = {{ file = 'data.csv', target = 'y' }}\n"
        f"protocol = {{ skip = 100, runs = {runs} }}\n"
        f"algorithm.{language} = '{'filters.py' if language == 'python' else '.'}'\n"
        f"algorithm.call = '{imports}{call}'\n"
    )
    options = ("--no-cache", "--jobs=1", "--python", sys.executable)
    return [ROOT / "build/bin/kafbench", "run", "suite.toml", *options]


def measure(name, language, call, samples, trials):
    def commands(runs):
        return bare_command(language, call, runs), kafbench_command(language, call, runs)

    write_data(samples, 0)
    rounds = 1e3 * seconds_a_trial(commands, trials)
    bare = statistics.median(bare for bare, _ in rounds)
    ratio = statistics.median(trial / bare for bare, trial in rounds)
    print(f"{name:20}{samples:10}{bare:14.1f}{ratio:8.2f}")


def main():
    os.sched_setaffinity(0, {min(os.sched_getaffinity(0))})
    with tempfile.TemporaryDirectory() as folder:
        shutil.copytree(ROOT / "tests/calls/release", folder, dirs_exist_ok=True)
        os.chdir(folder)
        print(f"{'':20}{'samples':>10}{'bare call, ms':>14}{'ratio':>8}")
        for case in CASES:
            measure(*case)


main()
