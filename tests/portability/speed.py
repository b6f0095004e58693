"""Times the wheel's program beside another build's. Arguments: WHEEL BUILD_FOLDER"""

import subprocess
import sys
import tempfile
import time
import zipfile
from pathlib import Path

SOURCE = Path(__file__).parents[2]
TASKS = {
    "quickstart": ["run", SOURCE / "suites/quickstart.toml"],
    "channel-switch": ["run", SOURCE / "suites/channel-switch.toml"],
    "KAFBOX's traces": ["run", SOURCE / "tests/traces/kafbox.toml"],
    "compare": ["compare", SOURCE / "tests/traces/signals-input.csv"],
}


def seconds(program, words):
    with tempfile.TemporaryDirectory() as out:
        start = time.perf_counter()
        subprocess.run(
            [program, *words, "--no-cache", "--out", out], check=True, capture_output=True
        )
        return time.perf_counter() - start


with tempfile.TemporaryDirectory() as unpacked, zipfile.ZipFile(sys.argv[1]) as wheel:
    wheel.extractall(unpacked)
    programs = [Path(unpacked, "kafbench/bin/kafbench"), Path(sys.argv[2], "bin/kafbench")]
    programs[0].chmod(0o755)
    print(f"{'The best of 5, in turns':<24} {'wheel':>8} {'build':>8} {'ratio':>6}")
    for name, words in TASKS.items():
        turns = [[seconds(program, words) for program in programs] for _ in range(5)]
        ours, theirs = map(min, zip(*turns))
        print(f"{name:<24} {ours:7.2f}s {theirs:7.2f}s {ours / theirs:6.2f}")
