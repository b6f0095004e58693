"""Runs clang-tidy on each unit of a build that has changed since it last passed.

Usage: python3 scripts/tidy.py BUILD

Most of clang-tidy's time goes on the libraries' headers, so units that share them are first tried
as one. If that finds anything, even a clash of names, each is judged by itself.
"""

from __future__ import annotations

import hashlib
import json
import os
import re
import shlex
import shutil
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from functools import lru_cache
from pathlib import Path

CONFIG = Path(__file__).parents[1] / ".clang-tidy"
TIDY = Path(shutil.which("clang-tidy") or "clang-tidy").resolve()
INCLUDE = re.compile(r'^#include ([<"])(.+)[>"]', re.MULTILINE)
# Some of the build's flags are GCC's own.
FORGIVING = ("-Wno-unknown-warning-option", "-Qunused-arguments")
# The CMake targets whose C++ units are tried together. Those that are left out have names
# that clash with the rest.
BATCHES = {
    "tests": re.compile(r"test[-_](?!sdk|run).*"),
    "libraries": re.compile(r"kafbench_(?!sdk|engines|reports|twins).*"),
    "plugins": re.compile(r"plugin-.*|kafbench_engines"),
}


@dataclass
class Unit:
    file: Path
    words: list[str]

    @property
    def output(self) -> str:
        return self.words[self.words.index("-o") + 1]

    @property
    def flags(self) -> list[str]:
        return self.words[1 : self.words.index("-o")]

    @property
    def batch(self) -> str | None:
        target = re.search(r"CMakeFiles/(.+?)\.dir/Unity/.*cxx", self.output)
        names = (name for name, its in BATCHES.items() if target and its.fullmatch(target[1]))
        return next(names, None)


@lru_cache(maxsize=None)
def digest(path: str) -> str:
    return hashlib.sha256(Path(path).read_bytes()).hexdigest()


def fingerprints(database: Path, units: list[Unit]) -> dict[str, str]:
    """By output, a hash of all that a verdict rests on. A unit that cannot be scanned has none."""
    scan = [str(TIDY.with_name("clang-scan-deps")), f"--compilation-database={database}"]
    rules = subprocess.run(scan, capture_output=True, text=True).stdout.replace("\\\n", "")
    reads = {}
    for rule in rules.splitlines():
        output, *files = (word.replace("\\ ", " ") for word in re.findall(r"(?:\\ |\S)+", rule))
        reads[output.rstrip(":")] = [*sorted(files), str(TIDY), str(CONFIG), __file__]
    return {
        unit.output: hashlib.sha256(
            repr([unit.words, [(file, digest(file)) for file in reads[unit.output]]]).encode()
        ).hexdigest()
        for unit in units
        if unit.output in reads
    }


def includes(file: Path) -> list[str]:
    return [
        str(file.parent / name) if mark == '"' and (file.parent / name).exists() else name
        for mark, name in INCLUDE.findall(file.read_text())
    ]


def merged(units: list[Unit]) -> str:
    """Plugins and tests get their unit's own namespace, so their headers must come first."""
    headers, lines = [], []
    for number, unit in enumerate(units):
        lines.append(f"#define kafbench_plugin_entry entry_{number}")
        for source in includes(unit.file):
            line = f'#include "{source}"'
            text = Path(source).read_text()
            if (
                re.search(r"\n(namespace \{|TEST_CASE)", text)
                and "\nnamespace kafbench" not in text
            ):
                headers += [f"#include <{header}>" for header in includes(Path(source))]
                line = f"namespace unit_{number} {{\n{line}\n}}"
            lines.append(line)
        lines.append("#undef kafbench_plugin_entry")
    return "\n".join([*dict.fromkeys(headers), *lines, ""])


def findings(file: Path, flags: list[str]) -> str | None:
    command = [str(TIDY), "--quiet", f"--config-file={CONFIG}", str(file), "--", *flags]
    done = subprocess.run([*command, *FORGIVING], capture_output=True, text=True)
    return done.stdout + done.stderr if done.returncode else None


def passing(name: str | None, units: list[Unit], folder: Path) -> list[Unit]:
    if len(units) > 1:
        file = folder / f"{name}.cpp"
        file.write_text(merged(units))
        if findings(file, [flag for unit in units for flag in unit.flags]) is None:
            return units
        print(f"{file} does not pass as one, so its units are checked one by one.", flush=True)
    passed = []
    for unit in units:
        found = findings(unit.file, unit.flags)
        if found is None:
            passed.append(unit)
        else:
            print(found, flush=True)
    return passed


def main(build: Path) -> int:
    database = build / "compile_commands.json"
    units = [
        Unit(Path(entry["file"]), shlex.split(entry["command"]))
        for entry in json.loads(database.read_text())
    ]
    folder = build / "tidy"
    folder.mkdir(exist_ok=True)
    record = folder / "passed.txt"
    before = set(record.read_text().split()) if record.exists() else set()
    marks = fingerprints(database, units)
    changed = [unit for unit in units if marks.get(unit.output) not in before]

    tasks: list[tuple[str | None, list[Unit]]] = [
        (name, [unit for unit in changed if unit.batch == name]) for name in BATCHES
    ]
    tasks += [(None, [unit]) for unit in changed if unit.batch is None]
    with ThreadPoolExecutor(len(os.sched_getaffinity(0))) as pool:
        parts = pool.map(lambda task: passing(task[0], task[1], folder), tasks)
        passed = [unit for part in parts for unit in part]
    clean = [unit for unit in units if unit in passed or unit not in changed]
    record.write_text("\n".join(marks.get(unit.output, "") for unit in clean))
    print(f"clang-tidy checked {len(changed)} of {len(units)} units; the rest are as they passed.")
    return 0 if len(passed) == len(changed) else 1


if __name__ == "__main__":
    sys.exit(main(Path(sys.argv[1]).resolve()))
