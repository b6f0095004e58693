"""Finds what the user has named: a class, a function that makes an estimator, or an estimator."""

from __future__ import annotations

import difflib
import importlib
import importlib.util
import os
import sys
from importlib.machinery import SourceFileLoader
from types import CodeType, ModuleType
from typing import Any

from .conventions import convention_of
from .faults import UnusableError
from .origins import is_users


def never_trust_bytecode() -> None:
    """Python misses an edit that keeps a file's size and second. The cache's key would not."""
    usual = SourceFileLoader.get_code

    def get_code(self: SourceFileLoader, fullname: str) -> CodeType | None:
        if not is_users(self.path):
            return usual(self, fullname)
        with open(self.path, "rb") as file:  # which UsedFiles sees
            return compile(file.read(), self.path, "exec", dont_inherit=True)

    SourceFileLoader.get_code = get_code  # type: ignore[method-assign, assignment]


def import_file(path: str) -> ModuleType:
    """Imports it with its neighbours in reach, and as part of its package if it is in one."""
    folder, name = os.path.split(path[: -len(".py")])
    sys.path.insert(0, folder)
    sys.argv = [path]
    root = folder
    package: list[str] = []
    while os.path.isfile(os.path.join(root, "__init__.py")):
        root, part = os.path.split(root)
        package.insert(0, part)
    if package and all(part.isidentifier() for part in [*package, name]):
        sys.path.insert(0, root)
        module = importlib.import_module(".".join([*package, name]))
        if os.path.samefile(module.__file__ or root, path):
            return module

    # It must not take the place of a module that is in use, and pickle must be able to find it.
    name = name.replace(".", "_")
    name = "kafbench_user_" + name if name in sys.modules else name
    loader = SourceFileLoader(name, path)
    specification = importlib.util.spec_from_file_location(name, path, loader=loader)
    assert specification is not None
    module = sys.modules[name] = importlib.util.module_from_spec(specification)
    loader.exec_module(module)
    return module


def estimator_classes(module: ModuleType) -> list[str]:
    return [
        name
        for name, value in vars(module).items()
        if isinstance(value, type) and value.__module__ == module.__name__ and convention_of(value)
    ]


def find(where: str, name: str, folder: str) -> tuple[Any, str]:
    """`where` is a file or a module. A file with one estimator needs no `name`."""
    never_trust_bytecode()
    if where.endswith(".py"):
        found: Any = import_file(where)
        where = os.path.basename(where)
    else:
        sys.path.insert(0, folder)
        found = importlib.import_module(where)

    if not name:
        classes = estimator_classes(found)
        if len(classes) != 1:
            choices = " or ".join(f"{where}:{each}" for each in classes or ["NAME"])
            raise UnusableError(f"name the class or the function to use, as in {choices}")
        name = classes[0]
    for part in name.split("."):
        if not hasattr(found, part):
            names = [each for each in dir(found) if not each.startswith("_")]
            near = difflib.get_close_matches(part, names, 1) or estimator_classes(found)
            hint = f'; did you mean "{near[0]}"?' if near else ""
            raise UnusableError(f'{where} has no "{part}"{hint}')
        found = getattr(found, part)
    return found, name
