"""The functions of a module, for a first guess at a call; see interpreted/starter.cpp."""

from __future__ import annotations

import ast
import inspect
import re
from types import ModuleType
from typing import Any

from .faults import short_name
from .sources import parse_file

# Of a class that takes a whole signal.
METHODS = ("fit", "run", "filter", "train", "process", "adapt", "update")


def returned_names(function: Any) -> list[str]:
    """By its first `return`. A part that is more than a name or an attribute has none."""
    code = function.__code__
    try:
        nodes = list(ast.walk(parse_file(code.co_filename)))
    except (OSError, SyntaxError, ValueError):
        return []
    own = [n for n in nodes if isinstance(n, ast.FunctionDef) and n.name == function.__name__]
    nearest = sorted(own, key=lambda node: abs(node.lineno - code.co_firstlineno))[:1]
    values = [n.value for f in nearest for n in ast.walk(f) if isinstance(n, ast.Return)]
    if not values:
        return []
    parts = values[0].elts if isinstance(values[0], ast.Tuple) else values[:1]
    return [getattr(part, "id", getattr(part, "attr", "")) for part in parts]


def outline_function(function: Any, name: str, is_method: bool = False) -> dict[str, Any]:
    function = inspect.unwrap(function)
    signature = inspect.signature(function)
    arguments = list(signature.parameters.values())[1 if is_method else 0 :]
    code = function.__code__
    # Python has turned __x into _Class__x, and an object is shown with its address.
    arguments = [each.replace(name=re.sub(r"^_\w+?__", "", each.name)) for each in arguments]
    shown = re.sub(
        r"<[\w.]*?(\w+) object at \w+>", r"\1(…)", str(signature.replace(parameters=arguments))
    )
    return {
        "name": name,
        "place": f"{short_name(code.co_filename)}:{code.co_firstlineno}",
        "signature": name + shown,
        "arguments": [
            {
                "name": each.name,
                "has_default": each.default is not each.empty,
                "is_keyword": each.kind == each.KEYWORD_ONLY,
            }
            for each in arguments
            if each.kind not in (each.VAR_POSITIONAL, each.VAR_KEYWORD)
        ],
        "outputs": returned_names(function),
    }


def outline_class(kind: Any, name: str) -> dict[str, Any] | None:
    found = next((m for m in METHODS if inspect.isfunction(getattr(kind, m, None))), None)
    if found is None:
        return None
    method = outline_function(getattr(kind, found), found, is_method=True)
    made = {**method, "name": name, "signature": f"{name}()", "arguments": []}
    if inspect.isfunction(kind.__init__):
        made = outline_function(kind.__init__, name, is_method=True)
    return {**made, "signature": f"{made['signature']}.{method['signature']}", "method": method}


def outline(module: ModuleType, only: str) -> list[dict[str, Any]]:
    """Of its own public functions and classes, or of the one called `only`."""
    found = []
    for name, value in vars(module).items():
        if not callable(value) or name.startswith("_") or only not in ("", name):
            continue
        if not only and not str(getattr(value, "__module__", "")).startswith(module.__name__):
            continue
        if inspect.isfunction(inspect.unwrap(value)) and not isinstance(value, type):
            found.append(outline_function(value, name))
        elif isinstance(value, type) and (made := outline_class(value, name)):
            found.append(made)
    return found
