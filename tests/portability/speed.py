"""Times the wheel's program beside another build's. Arguments: WHEEL BUILD_FOLDER"""

import csv
import statistics
import subprocess
import sys
import tempfile
import time
import zipfile
from pathlib import Path

SOURCE = Path(__file__).parents[2]
TURNS = range(5)
TASKS = {
    "quickstart": ["run", SOURCE / "suites/quickstart.toml"],
    "channel-switch": ["run", SOURCE / "suites/channel-switch.toml"],
    "compare": ["compare", SOURCE / "tests/traces/signals-input.csv", "--target", "d"],
}


def run(program, words):
    """Returns the seconds that it took, and each plugin's nanoseconds for a sample."""
    with tempfile.TemporaryDirectory() as out:
        command = [program, *words, "--no-cache", "--out", out]
        start = time.perf_counter()
        subprocess.run(command, check=True, capture_output=True)
        seconds = time.perf_counter() - start
        rows = csv.DictReader(Path(out, "summary.csv").read_text().splitlines())
        return seconds, {row["plugin"]: float(row["ns_per_sample"] or 0) for row in rows}


def compare_commands(programs):
    for name, words in TASKS.items():
        turns = [[run(program, words)[0] for program in programs] for _ in TURNS]
        ours, theirs = map(min, zip(*turns))
        print(f"{name}: {ours:.2f} s against {theirs:.2f} s, a ratio of {ours / theirs:.2f}")


def compare_steps(programs, suite):
    plugins = [folder.name for folder in SOURCE.glob("plugins/*/") if folder.name != "common"]
    suite.write_text(
        "dataset.generator = 'channel-switch'\nprotocol = { skip = 200, runs = 5 }\n"
        + "".join(f"[[algorithm]]\nplugin = '{plugin}'\n" for plugin in plugins)
    )
    turns = [
        [run(program, ["run", suite, "--jobs", "1"])[1] for program in programs] for _ in TURNS
    ]
    ratios = {
        plugin: min(turn[0][plugin] for turn in turns) / min(turn[1][plugin] for turn in turns)
        for plugin in plugins
    }
    mean = statistics.geometric_mean(ratios.values())
    print(f"A step of each of {len(ratios)} plugins: a mean ratio of {mean:.2f}")
    print(", ".join(f"{plugin} {ratios[plugin]:.2f}" for plugin in sorted(ratios, key=ratios.get)))


with tempfile.TemporaryDirectory() as unpacked, zipfile.ZipFile(sys.argv[1]) as wheel:
    wheel.extractall(unpacked)
    both = [Path(unpacked, "kafbench/bin/kafbench"), Path(sys.argv[2], "bin/kafbench")]
    both[0].chmod(0o755)
    print(f"The wheel against the build, each the best of {len(TURNS)} in turns")
    compare_commands(both)
    compare_steps(both, Path(unpacked, "steps.toml"))
