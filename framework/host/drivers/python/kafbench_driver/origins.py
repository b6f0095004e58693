"""Tells the user's own files from those of libraries, and lists what a result depends on."""

from __future__ import annotations

import ast
import os
import site
import sys
import sysconfig
from functools import lru_cache
from typing import Iterator

from .sources import parse_file

DRIVER = os.path.dirname(os.path.dirname(os.path.realpath(__file__))) + os.sep
STANDARD = tuple(
    os.path.realpath(folder) + os.sep
    for folder in (os.path.dirname(os.__file__), sysconfig.get_path("platstdlib"))
)


@lru_cache(maxsize=None)
def is_package(path: str) -> bool:
    """Whether an installer put this file here."""
    return not {"site-packages", "dist-packages"}.isdisjoint(path.split(os.sep))


@lru_cache(maxsize=None)
def is_users(path: str) -> bool:
    if not os.path.isfile(path) or is_package(path):
        return False
    # A standard module may be a link to elsewhere, as Debian's sitecustomize.py is.
    places = (os.path.realpath(path), os.path.realpath(os.path.dirname(path)) + os.sep)
    return not any(place.startswith((DRIVER, *STANDARD)) for place in places)


def module_file(module: object) -> str:
    # A lazy module may import on any other way of asking.
    try:
        path = object.__getattribute__(module, "__dict__").get("__file__")
    except AttributeError:
        return ""
    return os.path.abspath(path) if isinstance(path, str) else ""


def imported_by(path: str) -> Iterator[str]:
    """The files that its import statements could load, even those that have not run yet."""
    try:
        tree = parse_file(path)
    except (OSError, SyntaxError, ValueError):
        return
    for node in ast.walk(tree):
        folders = sys.path
        if isinstance(node, ast.Import):
            names = [alias.name for alias in node.names]
        elif isinstance(node, ast.ImportFrom):
            names = [f"{node.module or ''}.{alias.name}".strip(".") for alias in node.names]
            if node.level > 0:
                folders = [os.path.normpath(os.path.join(path, *[".."] * node.level))]
        else:
            continue
        for name in names:
            for folder in folders:
                stem = os.path.abspath(folder)
                for part in name.split("."):
                    stem = os.path.join(stem, part)
                    yield from filter(is_users, (stem + ".py", os.path.join(stem, "__init__.py")))


class UsedFiles:
    """The user's modules. kafbench itself sees what else is opened."""

    def __init__(self) -> None:
        self.modules_seen = 0
        self.code: set[str] = set()

    def all(self) -> list[str]:
        if self.modules_seen != len(sys.modules):
            self.modules_seen = len(sys.modules)
            waiting = [p for p in map(module_file, list(sys.modules.values())) if is_users(p)]
            while waiting:
                path = waiting.pop()
                if path not in self.code:
                    self.code.add(path)
                    waiting.extend(imported_by(path) if path.endswith(".py") else ())
        return sorted(self.code)


def package_sources() -> list[str]:
    """The loaded source files of installed packages, which can be edited under one version."""
    paths = map(module_file, list(sys.modules.values()))
    return sorted({p for p in paths if p.endswith(".py") and is_package(p) and os.path.isfile(p)})


def installed_packages() -> list[str]:
    """Each with its version, loaded or not, since an import may come late."""
    folders = filter(os.path.isdir, {*sys.path, site.getusersitepackages()})
    names = (name for folder in folders for name in os.listdir(folder))
    return sorted(name for name in names if name.endswith((".dist-info", ".egg-info", ".egg")))


def loaded_versions() -> dict[str, str]:
    """Of the installed packages that are loaded, by the names under which they are imported."""
    versions = {}
    for name, module in sorted(sys.modules.items()):
        if "." not in name and not name.startswith("_") and is_package(module_file(module)):
            version = vars(module).get("__version__")
            if isinstance(version, str):
                versions[name] = version
    return versions
