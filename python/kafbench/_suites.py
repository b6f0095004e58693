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
from ._tables import DIALECT, as_frame, cell_text, write_csv


def plain(value: Any) -> Any:
    """As TOML can hold it. None leaves a key out."""
    if isinstance(value, Mapping):
        return {str(key): plain(item) for key, item in value.items() if item is not None}
    if isinstance(value, os.PathLike):
        return os.fspath(value)
    if hasattr(value, "tolist"):
        return plain(value.tolist())
    if isinstance(value, complex):
        return cell_text(value)
    return list(map(plain, value)) if isinstance(value, (list, tuple, range)) else value


def is_frame(value: Any) -> bool:
    return isinstance(value, np.ndarray) or hasattr(value, "columns") or hasattr(value, "to_frame")


def absolute_paths(paths: Any) -> Any:
    """One, a list of them, or files side by side. Anything else stays as it is."""
    if isinstance(paths, Mapping):
        return {key: absolute_paths(path) for key, path in paths.items()}
    if isinstance(paths, (list, tuple)):
        return list(map(absolute_paths, paths))
    return os.path.abspath(paths) if isinstance(paths, (str, os.PathLike)) else paths


def absolute_lists(value: Any, is_list: bool = True) -> Any:
    """Finds each {"file": path} that stands for a list. A table of parameters is none itself."""
    if not isinstance(value, Mapping):
        return value
    table = {key: absolute_lists(item) for key, item in value.items()}
    file = table.get("file")
    if is_list and isinstance(file, (str, os.PathLike)) and os.path.isfile(file):
        table["file"] = os.path.abspath(file)
    return table


def absolute_code(language: str, source: str, is_called: bool) -> str:
    """A name without a folder in it may be a module, which Python finds by itself."""
    is_path = language == "matlab" or ((is_called or os.sep in source) and os.path.isdir(source))
    return os.path.abspath(source) if is_path else absolute(source)


def name_columns(dataset: dict[str, Any], headings: Mapping[str, str]) -> None:
    """A number would be taken for a position, from 1."""
    for key in {"target", "truth", "time", "group", "inputs"} & set(dataset):
        names = [headings.get(str(name), str(name)) for name in listed(dataset[key])]
        dataset[key] = names if key == "inputs" or len(names) > 1 else names[0]


class SuiteWriter:
    """A suite's paths start from its own folder, and a dict's from the current one."""

    def __init__(self, folder: Path, labels: list[str]) -> None:
        self.folder = folder
        self.labels = labels
        self.frames = 0
        self.has_objects = False

    def write(self, suite: Mapping[str, Any]) -> Path:
        settled = dict(suite)
        if isinstance(protocol := suite.get("protocol"), Mapping):
            if is_frame(protocol.get("test_file")):
                raise ValueError("a test_file that is a frame goes in the dataset")
            settled["protocol"] = self.section(protocol)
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
                section[key] = absolute_code(key, source_of(section[key]), "call" in section)
        for key in {"path", "file", "test_file"} & set(section):
            section[key] = absolute_paths(section[key])
        for key in {"constants", "params", "weights"} & set(section):
            section[key] = absolute_lists(section[key], is_list=key == "weights")
        self.write_frames(section)
        return section

    def write_frames(self, section: dict[str, Any]) -> None:
        frames = [key for key in ("file", "test_file") if is_frame(section.get(key))]
        for key in frames:
            self.frames += 1
            path = self.folder / f"frame{self.frames if self.frames > 1 else ''}.csv"
            targets = list(map(str, listed(section.get("target") or ())))
            headings = write_csv(as_frame(section[key]), path, targets)
            section.update(DIALECT, **{key: path.name})
            if key == "file":
                name_columns(section, headings)
        if len(frames) == 1 and section.get("file") and section.get("test_file"):
            raise ValueError("file and test_file must both be frames, or neither")
