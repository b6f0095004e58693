"""Notices what an object leaves behind, such as rows in a default argument or a class's list.

A later trial would find them there, and might so be given the targets on which it is scored.
"""

from __future__ import annotations

import sys
import zlib
from collections import deque
from itertools import islice
from types import FunctionType
from typing import Any, Iterator

import numpy as np

from .origins import is_users, module_file

# Of a large table only the size and the start are compared, so that a trial stays cheap.
MOST_ITEMS = 200
MOST_NUMBERS = 20_000
DEPTH = 3


def namespaces() -> list[Any]:
    """The user's modules, and their classes."""
    modules = [module for module in list(sys.modules.values()) if is_users(module_file(module))]
    names = {module.__name__ for module in modules}
    values = [value for module in modules for value in vars(module).values()]
    return [*modules, *(v for v in values if isinstance(v, type) and v.__module__ in names)]


def outline(value: Any, depth: int) -> Any:
    """Changes when a collection does. A bare number is left out: it is mostly a count of calls."""
    if isinstance(value, np.ndarray):
        return value.shape, zlib.crc32(value.flat[:MOST_NUMBERS].tobytes())
    if isinstance(value, FunctionType):
        value = (value.__defaults__, value.__kwdefaults__)
    if depth > 0 and isinstance(value, (list, tuple, deque, set, dict)):
        items = islice(value.values() if isinstance(value, dict) else value, MOST_ITEMS)
        return len(value), [outline(item, depth - 1) for item in items]
    return hash(value) if depth < DEPTH and isinstance(value, float) and value == value else None


class Traces:
    def __init__(self) -> None:
        self.spaces = namespaces()
        self.before = list(self.outlines())

    def outlines(self) -> Iterator[tuple[str, Any]]:
        for space in self.spaces:
            for name, value in list(vars(space).items()):
                if name == "__init__" or not name.startswith("__"):
                    found = outline(value, DEPTH)
                    if found is not None:
                        yield name, found

    def are_left(self) -> bool:
        return list(self.outlines()) != self.before
