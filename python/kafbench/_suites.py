"""A suite that is given as a dict, on its way to a file."""

from __future__ import annotations

import os
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import numpy as np
import tomli_w

from ._entrants import is_object, new_label, source_of
from ._filter import absolute
from ._program import listed
from ._tables import DIALECT, as_frame, write_csv


def plain(value: Any) -> Any:
    """As TOML can hold it. None leaves a key out."""
    if isinstance(value, Mapping):
        return {str(key): plain(item) for key, item in value.items() if item is not None}
    if isinstance(value, os.PathLike):
        return os.fspath(value)
    if hasattr(value, "tolist"):
        return plain(value.tolist())
    return list(map(plain, value)) if isinstance(value, (list, tuple, range)) else value


class SuiteWriter:
    """A suite's paths start from its own folder, and a dict's from the current one."""

    def __init__(self, folder: Path, labels: list[str]) -> None:
        self.folder = folder
        self.labels = labels
        self.frames = 0
        self.has_objects = False

    def write(self, suite: Mapping[str, Any]) -> Path:
        settled = dict(suite)
        for key in ("dataset", "algorithm"):
            if isinstance(suite.get(key), Mapping):
                settled[key] = self.section(suite[key])
            elif isinstance(suite.get(key), (list, tuple)):
                settled[key] = list(map(self.section, suite[key]))
        path = self.folder / "suite.toml"
        path.write_text(tomli_w.dumps(plain(settled)), encoding="utf-8")
        return path

    def section(self, given: Any) -> Any:
        if not isinstance(given, Mapping):
            return given  # for the program to refuse
        section = dict(given)
        for key in ("python", "matlab"):
            if section.get(key) is not None:
                if is_object(section[key]):
                    self.has_objects = True
                    if section.get("label") is None:
                        section["label"] = new_label(section[key], self.labels)
                section[key] = absolute(source_of(section[key]))
        file = section.get("file")
        if isinstance(file, (str, os.PathLike)):
            section["file"] = os.path.abspath(file)
        elif isinstance(file, np.ndarray) or hasattr(file, "columns") or hasattr(file, "to_frame"):
            self.frames += 1
            path = self.folder / f"frame{self.frames if self.frames > 1 else ''}.csv"
            headings = write_csv(as_frame(file), path, str(section.get("target")))
            section.update(DIALECT, file=path.name)
            # A number would be taken for a position, from 1.
            for key in {"target", "truth", "time", "group", "inputs"} & set(section):
                names = [headings.get(str(name), str(name)) for name in listed(section[key])]
                section[key] = names if key == "inputs" or len(names) > 1 else names[0]
        elif isinstance(file, (list, tuple)):
            section["file"] = list(map(os.path.abspath, file))
        return section
