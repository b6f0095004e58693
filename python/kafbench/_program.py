"""Finds the bundled program and runs it. Its workers fork, so it cannot share this process."""

from __future__ import annotations

import os
import re
import shutil
import signal
import subprocess
import sys
import tempfile
import weakref
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from . import _core

StrPath = str | os.PathLike[str]
Folders = StrPath | Iterable[StrPath]

# The package's folder is an installed tree too.
PREFIX = Path(__file__).parent
PROGRAM = PREFIX / "bin/kafbench"
#: The folder of the shipped suites.
SUITES = PREFIX / "share/kafbench/suites"
_core.use_installation(PREFIX)

DONE, TRIAL_FAILED, BAD_INPUT, NOT_SAVED = range(4)
FLAGS = ("no_cache", "save_predictions")
PROGRESS = re.compile(r"(\d+)/(\d+) trials")


class Scratch:
    """A folder that goes with this object."""

    def __init__(self) -> None:
        self.path = Path(tempfile.mkdtemp(prefix="kafbench-"))
        weakref.finalize(self, self.remove, self.path, os.getpid())

    @staticmethod
    def remove(path: Path, owner: int) -> None:
        if os.getpid() == owner:  # and not a fork of it
            shutil.rmtree(path, ignore_errors=True)


def interpreter() -> str:
    """The one for algorithms in Python."""
    return os.environ.get("KAFBENCH_PYTHON") or sys.executable


def environment() -> dict[str, str]:
    return {**os.environ, "KAFBENCH_PYTHON": interpreter()}


def listed(value: Any) -> list[Any]:
    is_single = isinstance(value, (str, bytes)) or not isinstance(value, Iterable)
    return [value] if is_single else list(value)


def as_arguments(options: Mapping[str, Any]) -> list[str]:
    """Turns keywords into the command line's options.

    >>> as_arguments({"no_cache": True, "missing": [-200, "n/a"], "header": False, "jobs": None})
    ['--no-cache', '--missing=-200', '--missing=n/a', '--header=false']
    """
    arguments = []
    for name, value in options.items():
        option = "--" + name.replace("_", "-")
        if name in FLAGS:
            arguments += [option] if value else []
        elif value is not None:
            for item in listed(value):
                arguments.append(
                    f"{option}={str(item).lower() if isinstance(item, bool) else item}"
                )
    return arguments


@dataclass
class Finished:
    status: int
    printed: str
    messages: list[str]

    def error(self) -> Exception:
        text = "\n".join(self.messages)
        if self.status == BAD_INPUT:
            return ValueError(text)
        if self.status == NOT_SAVED:
            return OSError(text)
        return RuntimeError(f"kafbench ended with status {self.status}\n{text}".strip())

    def check(self) -> Finished:
        if self.status != DONE:
            raise self.error()
        return self


def stop(process: subprocess.Popen[str]) -> None:
    """Lets it end its workers and keep its finished trials."""
    process.send_signal(signal.SIGINT)
    try:
        process.communicate(timeout=10)
    except subprocess.TimeoutExpired:
        pass
    finally:
        process.kill()
        process.wait()


def call(
    arguments: Iterable[StrPath],
    on_progress: Callable[[int, int], None] = lambda done, total: None,
    variables: Mapping[str, str] | None = None,
) -> Finished:
    messages = []
    with (
        tempfile.TemporaryFile("w+", encoding="utf-8", errors="replace") as printed,
        subprocess.Popen(
            [PROGRAM, *arguments],
            stdin=subprocess.DEVNULL,
            stdout=printed,
            stderr=subprocess.PIPE,
            env={**environment(), **(variables or {})},
            encoding="utf-8",
            errors="replace",
            start_new_session=True,  # an interrupt reaches it once, from here
        ) as process,
    ):
        try:
            for line in process.stderr or ():
                if counts := PROGRESS.fullmatch(line.rstrip()):
                    on_progress(int(counts[1]), int(counts[2]))
                else:
                    messages.append(line.rstrip())
            status = process.wait()
        except BaseException:
            stop(process)
            raise
        printed.seek(0)
        return Finished(status, printed.read(), messages)


def plugins(plugin_dir: Folders = ()) -> list[str]:
    """The ids that `Filter` takes: the shipped ones, and those in your folders.

    >>> "krls-t" in plugins()
    True
    """
    return _core.plugin_ids(listed(plugin_dir))


def describe(plugin: str, plugin_dir: Folders = ()) -> None:
    """Prints a plugin's source, parameters and cost, as `kafbench describe` does.

    >>> describe("nlms")
    nlms: Linear filter...step = 0.3...
    """
    arguments = as_arguments({"plugin_dir": plugin_dir})
    print(call(["describe", *arguments, "--", plugin]).check().printed, end="")
