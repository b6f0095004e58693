"""Gives a class, a function or an estimator a name by which the program can find it."""

from __future__ import annotations

import hashlib
import io
import os
import pickle
import sys
import tempfile
from abc import ABCMeta
from pathlib import Path
from types import FunctionType, ModuleType
from typing import Any

import cloudpickle
import numpy as np

NOT_OWN = {"__main__", "kafbench", *sys.stdlib_module_names}


def is_own_module(value: Any) -> bool:
    """Whether it is a module of the user's, and not a library."""
    if not isinstance(value, ModuleType) or value.__name__.split(".")[0] in NOT_OWN:
        return False
    file = Path(vars(value).get("__file__") or "")
    return file.suffix == ".py" and {"site-packages", "dist-packages"}.isdisjoint(file.parts)


def is_plain(value: Any) -> bool:
    if type(value) in (list, tuple, dict):
        return all(map(is_plain, value.items() if isinstance(value, dict) else value))
    is_array = isinstance(value, (np.ndarray, np.generic)) and value.dtype.kind != "O"
    return is_array or value is None or type(value) in (bool, int, float, str)


def settings_in(module: ModuleType) -> list[tuple[str, str, str, Any]]:
    """A worker imports it afresh, and would miss a `config.step = 0.1` in the notebook."""
    owners: dict[str, Any] = {"": module}
    for name, value in vars(module).items():
        if type(value) in (type, ABCMeta) and value.__module__ == module.__name__:
            owners[name] = value
    return [
        (module.__name__, owner, name, value)
        for owner, namespace in owners.items()
        for name, value in vars(namespace).items()
        if not name.startswith("_") and is_plain(value)
    ]


class Collector(cloudpickle.Pickler):  # type: ignore[misc]
    """Notes the classes and functions that are in no module, and so go by value."""

    def __init__(self) -> None:
        super().__init__(io.BytesIO())
        self.definitions: list[Any] = []
        self.own_modules: dict[str, ModuleType] = {}

    def note_module(self, value: Any) -> None:
        if isinstance(value, (type, FunctionType)):
            value = sys.modules.get(value.__module__)
        if is_own_module(value) and value.__name__ not in self.own_modules:
            self.own_modules[value.__name__] = value
            for member in list(vars(value).values()):
                self.note_module(member)

    def reducer_override(self, value: Any) -> Any:
        self.note_module(value)
        reduced = super().reducer_override(value)
        is_definition = isinstance(value, (type, FunctionType)) and value.__module__ != "builtins"
        if is_definition and reduced is not NotImplemented:
            self.definitions.append(value)
        return reduced


def home() -> Path:
    """Not a cache, since a saved model goes on needing its code."""
    data = os.environ.get("XDG_DATA_HOME") or Path.home() / ".local/share"
    return Path(data, "kafbench/entrants")


def is_object(entrant: Any) -> bool:
    """Text names an algorithm already."""
    return not isinstance(entrant, (str, os.PathLike))


def name_of(entrant: Any) -> str:
    name = getattr(entrant, "__name__", "")
    return name if name.isidentifier() else type(entrant).__name__


def new_label(entrant: Any, taken: list[str]) -> str:
    """Its name, with a number if that is taken. The label is taken from now on."""
    name = name_of(entrant)
    labels = (name, *(f"{name} ({copy})" for copy in range(2, len(taken) + 2)))
    taken.append(next(label for label in labels if label not in taken))
    return taken[-1]


def source_of(entrant: Any) -> str:
    """An object is stored, with all that it refers to."""
    if not is_object(entrant):
        return str(os.fspath(entrant))
    name = name_of(entrant)
    try:
        collector = Collector()
        collector.dump(entrant)
        settings = [one for module in collector.own_modules.values() for one in settings_in(module)]
        code = cloudpickle.dumps((entrant, collector.definitions, settings))
    except (pickle.PicklingError, TypeError) as error:
        raise ValueError(f"{name} cannot be sent to the workers: {error}") from error
    folders = [os.path.abspath(folder) for folder in sys.path]
    files = {
        "notebook.pickle": pickle.dumps((sys.version_info[:2], folders, name)) + code,
        "notebook.py": Path(__file__).with_name("_entrant_module.py").read_bytes(),
    }
    folder = home() / hashlib.sha256(b"".join(files.values())).hexdigest()[:16]
    folder.mkdir(parents=True, exist_ok=True)
    for file, content in files.items():
        if not (folder / file).exists():
            with tempfile.NamedTemporaryFile(dir=folder, delete=False) as draft:
                draft.write(content)
            os.replace(draft.name, folder / file)
    return f"{folder / 'notebook.py'}:{name}"
