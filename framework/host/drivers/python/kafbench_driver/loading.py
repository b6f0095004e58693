"""Finds what the user has named: a class, a function that makes an estimator, or an estimator."""

from __future__ import annotations

import ast
import difflib
import importlib
import importlib.util
import os
import sys
from importlib.machinery import SourceFileLoader
from types import CodeType, ModuleType
from typing import Any, NamedTuple

from .conventions import convention_of
from .faults import OWN_DATA, UnusableError
from .origins import is_users
from .sources import parse_file, read_source

NO_CLASS = "name the class or the function to use, as in {choices}"
NEEDS_CALL = "; a function over whole signals needs a call"


class Address(NamedTuple):
    """As address_of() in dialect.hpp writes it."""

    where: str  # a file, a folder or a module
    name: str
    folder: str
    call: str
    path: list[str]

    @classmethod
    def enter(cls, text: bytes) -> Address:
        """Reads it, and moves into its folder."""
        where, name, folder, call, *path = os.fsdecode(text).split("\0")
        os.chdir(folder)
        return cls(where, name, folder, call, path)


def never_trust_bytecode() -> None:
    """Python misses an edit that keeps a file's size and second. The cache's key would not."""
    usual = SourceFileLoader.get_code

    def get_code(self: SourceFileLoader, fullname: str) -> CodeType | None:
        if not is_users(self.path):
            return usual(self, fullname)
        return compile(read_source(self.path), self.path, "exec", dont_inherit=True)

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


def import_folder(folder: str) -> ModuleType:
    """The package that it is, or that it holds under its own name. Otherwise an empty module."""
    sys.path.insert(0, folder)
    name = os.path.basename(folder)
    for package in (folder, os.path.join(folder, name)):
        if name.isidentifier() and os.path.isfile(os.path.join(package, "__init__.py")):
            sys.path.insert(0, os.path.dirname(package))
            return importlib.import_module(name)
    return ModuleType(name)


def load(address: Address) -> ModuleType:
    never_trust_bytecode()
    sys.path[:0] = address.path
    if address.where.endswith(".py"):
        return import_file(address.where)
    if os.path.isabs(address.where):
        return import_folder(address.where)
    sys.path.insert(0, address.folder)
    return importlib.import_module(address.where)


def refuse_without_classes(path: str) -> None:
    """Importing it could only run its demo."""
    kinds = {type(node) for node in ast.walk(parse_file(path))}
    if ast.ClassDef in kinds:
        return
    name = os.path.basename(path)
    if ast.FunctionDef not in kinds and kinds & {ast.Expr, ast.For}:
        hint = f". If it makes an estimator, name that, as in {name}:NAME"
        raise UnusableError(OWN_DATA.format(subject=name) + hint)
    raise UnusableError(NO_CLASS.format(choices=f"{name}:NAME") + NEEDS_CALL)


def find(address: Address) -> tuple[Any, str]:
    """A file with one estimator needs no name."""
    if address.where.endswith(".py") and not address.name:
        refuse_without_classes(address.where)
    found: Any = load(address)
    where, name = os.path.basename(address.where), address.name
    if not name:
        classes = estimator_classes(found)
        if len(classes) != 1:
            choices = " or ".join(f"{where}:{each}" for each in classes or ["NAME"])
            raise UnusableError(NO_CLASS.format(choices=choices) + ("" if classes else NEEDS_CALL))
        name = classes[0]
    for part in name.split("."):
        if not hasattr(found, part):
            names = [each for each in dir(found) if not each.startswith("_")]
            near = difflib.get_close_matches(part, names, 1) or estimator_classes(found)
            hint = f'; did you mean "{near[0]}"?' if near else ""
            raise UnusableError(f'{where} has no "{part}"{hint}')
        found = getattr(found, part)
    return found, name
