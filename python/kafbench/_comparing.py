"""`compare` and `run`, which drive the program."""

from __future__ import annotations

import os
import re
import sys
import warnings
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from . import _core, _program
from ._entrants import home, is_object, new_label, source_of
from ._program import Finished, Scratch, StrPath, as_arguments, listed
from ._result import Result, winner_files


def compare(
    data: Any,
    target: Any = None,
    *,
    test: Any = None,
    entrants: Any = (),
    out: StrPath | None = None,
    progress: bool = True,
    **options: Any,
) -> Result:
    """Chooses inputs for your data, tunes a field of algorithms, and ranks them.

    >>> import numpy as np, pandas as pd
    >>> frame = pd.DataFrame(np.random.default_rng(1).normal(size=(400, 2)), columns=["a", "b"])
    >>> frame["power"] = np.sin(2 * frame.a) + frame.b**2
    >>> result = compare(frame, target="power", progress=False)
    >>> rmse = result.summary.set_index("plugin").rmse
    >>> bool(rmse["krls-t"] < rmse["rls"] / 2)
    True
    >>> result.model.columns
    ['a', 'b', 'power']

    Args:
        data: A DataFrame, a Series, an array or the path of a file. An index counts as a column
            if it has a name or holds times.
        target: The column to predict, a list of several, or the targets themselves, with a column
            for each if there are several. A single series needs none.
        test: A test set in the form of `data`, or a pair `(X, y)` if `target` holds the targets.
            The models then learn all of `data`, are frozen, and are scored on this.
        entrants: Further algorithms: classes, functions that make one, estimators, or what
            `--with` takes, such as a TOML file. They may be defined in the notebook. A dict gives
            them labels.
        out: A folder to keep the run in. By default it lasts as long as the result.
        progress: Whether to show a bar and the program's messages.
        **options: Those of `kafbench compare`, such as `exclude=["id"]`, `horizon=24`, `jobs=2`
            or `save_predictions=False`.

    Bad input raises ValueError. A trial that fails gives a warning, and a status in the summary.
    """
    job = Job(entrants, out, progress, with_task_as_text(options))
    is_file = isinstance(data, (str, os.PathLike))
    if test is not None and is_file != isinstance(test, (str, os.PathLike)):
        raise ValueError("the data and the test set must both be files, or neither")
    if is_file:
        if target is None:
            raise ValueError("name the target's column")
        target = ",".join(map(str, listed(target)))
        return job.finish("compare", data, {"target": target, "test": test})

    from ._tables import DIALECT, write_csv
    from ._targets import joined, with_same_target, with_target

    frame, targets = with_target(data, target)
    # The program would take a number that is no name for a position, from 1.
    names = [str(column) for column in frame.columns]
    for key in ("inputs", "exclude", "time", "group", "known"):
        for column in listed(options.get(key, ())):
            if str(column).isdigit() and str(column) not in names:
                raise ValueError(f"{key} has {column}, but the columns are {', '.join(names)}")
    path = job.folder / "frame.csv"
    headings = write_csv(frame, path, targets)
    if test is not None:
        test_path = job.folder / "test.csv"
        write_csv(with_same_target(test, target, targets), test_path, targets)
        job.options["test"] = beside_suite(test_path, options.get("save_suite"))
    path = beside_suite(path, options.get("save_suite"))
    if (time := time_in_index(data, names)) and time not in listed(options.get("exclude", ())):
        job.options.setdefault("time", time)
    for key in {"exclude", "time", "known"} & set(job.options):
        job.options[key] = [headings.get(each, each) for each in listed(job.options[key] or ())]
    return job.finish("compare", path, {**DIALECT, "target": joined(targets, names)})


def with_task_as_text(options: Mapping[str, Any]) -> dict[str, Any]:
    """The command line has one word for a pair of bounds, and for a range of horizons.

    >>> with_task_as_text({"horizon": range(1, 25), "bounds": (0, None)})
    {'horizon': '1..24', 'bounds': '0,inf'}
    """
    written = dict(options)
    horizon, bounds = options.get("horizon"), options.get("bounds")
    if horizon is not None and len(leads := listed(horizon)) != 1:
        if not leads or leads != list(range(leads[0], leads[-1] + 1)):
            raise ValueError(f"horizon must be a number, or such as range(1, 25), not {horizon!r}")
        written["horizon"] = f"{leads[0]}..{leads[-1]}"
    if bounds is not None and len(ends := listed(bounds)) == 2:
        low, high = ends
        written["bounds"] = f"{'-inf' if low is None else low},{'inf' if high is None else high}"
    return written


def beside_suite(path: Path, suite: StrPath | None) -> Path:
    """A suite that is saved needs its data to last too."""
    if not suite:
        return path
    kept = Path(suite).with_suffix(f".{path.name}")
    _core.replace_outputs(kept.parent, {kept.name: path})
    return kept


def time_in_index(data: Any, names: list[str]) -> str | None:
    """An index with a time for each row outranks a column of dates."""
    import pandas as pd

    index = getattr(data, "index", None)
    if not isinstance(index, (pd.DatetimeIndex, pd.PeriodIndex)) or not index.is_unique:
        return None
    return str(index.name or ("time (index)" if "time (index)" in names else "time"))


def run(
    suite: StrPath | Mapping[str, Any],
    *,
    entrants: Any = (),
    out: StrPath | None = None,
    progress: bool = True,
    **options: Any,
) -> Result:
    """Runs a suite: a TOML file, or a dict with the same keys.

    In a dict, paths start from the current folder, `file` and `test_file` may be DataFrames, and
    `python` may be a class or a function. The other arguments are as for `compare`, with the
    options of `kafbench run`.

    >>> suite = {
    ...     "dataset": {
    ...         "samples": 1000,
    ...         "equations": ["x = normal(0, 1)", "d = sin(3 * x) + normal(0, 0.1)"],
    ...         "inputs": ["x"],
    ...         "target": "d",
    ...     },
    ...     "algorithm": [{"plugin": "rls"}, {"plugin": "krls-t"}],
    ... }
    >>> run(suite, progress=False).summary[["label", "verdict"]]
        label verdict
    0     rls   worse
    1  krls-t    best
    """
    job = Job(entrants, out, progress, options)
    if isinstance(suite, Mapping):
        from ._suites import SuiteWriter

        writer = SuiteWriter(job.folder, job.labels)
        suite = writer.write(suite)
        if writer.has_objects:
            job.options.setdefault("python", sys.executable)
        # For "module:Name", which a file finds in its own folder.
        paths = [os.getcwd(), *filter(None, [os.environ.get("PYTHONPATH")])]
        job.variables["PYTHONPATH"] = os.pathsep.join(paths)
    return job.finish("run", suite, {})


class Job:
    """One call of the program, from its temporary folder to its result."""

    def __init__(
        self, entrants: Any, out: StrPath | None, progress: bool, options: Mapping[str, Any]
    ) -> None:
        self.scratch = Scratch()
        self.folder = self.scratch.path
        self.out = self.folder / "out" if out is None else Path(out)
        self.shows_progress = progress
        self.variables: dict[str, str] = {}
        self.options = {"save_predictions": True, **options, "out": self.out}
        self.labels: list[str] = []
        self.enter(entrants)

    def enter(self, entrants: Any) -> None:
        if isinstance(entrants, Mapping):
            self.labels += map(str, entrants)
            if odd := [label for label in self.labels if set(label) & set("=/")]:
                raise ValueError(f'an entrant\'s label can have no "=" or "/", as "{odd[0]}" has')
            labelled = list(entrants.items())
        else:
            labelled = [
                (new_label(entrant, self.labels) if is_object(entrant) else "", entrant)
                for entrant in (entrants if isinstance(entrants, (list, tuple)) else [entrants])
            ]
        sources = [(f"{label}=" if label else "") + source_of(each) for label, each in labelled]
        self.options["with"] = [*listed(self.options.get("with", ())), *sources]
        if any(is_object(entrant) for _, entrant in labelled):
            self.options.setdefault("python", sys.executable)

    def call(self, command: str, file: StrPath, options: Mapping[str, Any]) -> Finished:
        from tqdm import tqdm

        with tqdm(unit=" trials", leave=False, delay=0.5, disable=not self.shows_progress) as bar:

            def on_progress(done: int, total: int) -> None:
                bar.total = total
                bar.update(done - bar.n)

            arguments = [command, "--progress", *as_arguments(options), "--", file]
            finished = _program.call(arguments, on_progress, self.variables)
        # The program names the files that it runs, but the user's code is in the notebook.
        stored = re.compile(f"(running the code in|\\S+ also uses) {re.escape(str(home()))}\\S*")
        messages = (message for message in finished.messages if not stored.fullmatch(message))
        finished.messages = list(map(self.without_scratch, messages))
        return finished

    def without_scratch(self, message: str) -> str:
        """The user has never seen these files. A frame's rows count from 0, below its header."""
        folder = re.escape(f"{self.folder}{os.sep}")
        message = re.sub(folder + r"suite\.toml(:\d+)*", "the suite", message)
        message = re.sub(
            rf"(?:{folder}|\b(?=frame))(frame\d*|test)\.csv:(\d+)",
            lambda found: f"{found[1]}, row {int(found[2]) - 2}",
            message,
        )
        return re.sub(folder + r"(frame\d*|test)\.csv", r"\1", message)

    def finish(self, command: str, file: StrPath, fixed: Mapping[str, Any]) -> Result:
        options = {**self.options, **fixed}
        model = Path(options.pop("save_model", None) or self.folder / "winner.model")
        finished = self.call(command, file, {**options, "save_model": model})
        # That is refused before any trial, and matters only if the user asked for the file.
        why_no_model = next((m for m in finished.messages if m.startswith("--save-model ")), "")
        if why_no_model and not self.options.get("save_model"):
            finished = self.call(command, file, options)
        lines = finished.printed.splitlines()
        has_ended_well = finished.status in (
            _program.DONE,
            _program.TRIAL_FAILED,
            _program.NOT_SAVED,
        )
        if unknown := re.search(r"not expected:.* --([\w-]+)", "".join(finished.messages[:1])):
            raise ValueError(
                f"{command} has no option {unknown[1].replace('-', '_')}; "
                f"kafbench {command} --help lists them"
            )
        if not has_ended_well or not any(line.startswith("Report: ") for line in lines):
            raise finished.error()

        has_model = any(line.startswith("Model: ") for line in lines)
        winners = winner_files(self.out, self.out / "results.json", model if has_model else None)
        _core.replace_outputs(self.out, winners)
        ending = max(i for i, line in enumerate(lines) if line.startswith("Report: "))
        result = Result(self.out, plugin_dir=self.options.get("plugin_dir") or ())
        result._adopt(
            self.scratch,
            "\n".join(lines[:ending]).rstrip(),
            why_no_model.replace("--save-model", "it", 1) or "; ".join(finished.messages[-1:]),
        )
        result.messages = finished.messages
        if self.shows_progress:
            for message in finished.messages:
                print(message, file=sys.stderr)
        failed = result.summary[result.summary.status != "ok"]
        for row in failed.itertuples():
            warnings.warn(f"{row.label!s} {row.status!s}: {row.problem!s}", stacklevel=3)
        return result
