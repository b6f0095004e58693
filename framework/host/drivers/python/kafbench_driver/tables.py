"""A user's function as a dataset: it is given samples, rng and constants, and returns columns."""

from __future__ import annotations

import inspect
from typing import TYPE_CHECKING, Any

import numpy as np

from . import generators, imaginary
from .faults import UnusableError, place_of

if TYPE_CHECKING:
    from .conventions import Array


def named_parts(table: Any) -> list[tuple[Any, Any]] | None:
    """Of a dict, a DataFrame, a named tuple or a structured array."""
    if hasattr(table, "_asdict"):
        table = table._asdict()
    if isinstance(table, np.ndarray):
        return [(name, table[name]) for name in table.dtype.names or ()]
    if hasattr(table, "columns") and not hasattr(table, "items"):
        return [(name, table[name]) for name in table.columns]
    return list(table.items()) if hasattr(table, "items") else None


def as_numbers(values: Any) -> tuple[Array, str]:
    """The values, with NaN for those that are masked; or all NaN, and why they are no numbers."""
    array = imaginary.unboxed(np.ma.asarray(values))
    if array.dtype.kind == "c":
        return np.array(np.ma.filled(array.astype(complex), np.nan)), ""
    try:
        if array.dtype.kind in "biufO":
            return np.array(np.ma.filled(array.astype(float), np.nan)), ""
    except (TypeError, ValueError):
        pass
    return np.full(array.shape, np.nan), "is not numbers"


class TableFunction:
    def __init__(self, function: Any, name: str) -> None:
        if not callable(function):
            raise UnusableError(f"{name} is not a function")
        self.function = function
        self.subject = place_of(function) + name

    def keywords(self, offered: dict[str, Any]) -> dict[str, Any]:
        """Those that it has a name for."""
        parameters = inspect.signature(self.function).parameters.values()
        for each in parameters:
            is_needed = each.default is each.empty and each.kind not in (
                each.VAR_KEYWORD,
                each.VAR_POSITIONAL,
            )
            if is_needed and each.name not in offered:
                raise UnusableError(
                    f'{self.subject} needs "{each.name}", and the dataset gives it '
                    f"{', '.join(offered)}; set samples or constants"
                )
        takes_all = any(each.kind == each.VAR_KEYWORD for each in parameters)
        names = {each.name for each in parameters}
        return {name: value for name, value in offered.items() if takes_all or name in names}

    def columns(self, table: Any) -> list[tuple[str, Array, str]]:
        """Each with its name and its fault. A matrix u becomes u_1, u_2 and so on."""
        parts = named_parts(table)
        if not parts:
            raise UnusableError(
                f'{self.subject} must return named columns, such as {{"x": x, "d": d}} or a '
                f"DataFrame, and returned {type(table).__name__}"
            )
        found: list[tuple[str, Array, str]] = []
        for name, values in parts:
            array, fault = as_numbers(values)
            if array.ndim == 2 and 1 in array.shape:
                array = array.ravel()
            if array.ndim not in (1, 2) or array.size == 0:
                raise UnusableError(
                    f'{self.subject} returned "{name}" with the shape {array.shape}, and not a '
                    "value for each row"
                )
            if found and len(array) != len(found[0][1]):
                raise UnusableError(
                    f'{self.subject} returned {len(array)} rows of "{name}" and '
                    f'{len(found[0][1])} of "{found[0][0]}"'
                )
            if array.ndim == 1:
                found.append((str(name), array, fault))
            else:
                found += [(f"{name}_{i + 1}", each, fault) for i, each in enumerate(array.T)]
        return found

    def call(self, arguments: dict[str, Any], seed: int) -> tuple[Array, dict[str, Any]]:
        offered = {
            name: np.array(value) if isinstance(value, list) else value
            for name, value in arguments.items()
        }
        keywords = self.keywords({**offered, "rng": np.random.default_rng(seed)})
        generators.seed_all(seed % 2**32)
        names, arrays, faults = zip(*self.columns(self.function(**keywords)))
        are_complex = [array.dtype.kind == "c" for array in arrays]
        facts = {"names": names, "faults": faults, "are_complex": are_complex, "taken": [*keywords]}
        lanes = ([a.real, a.imag] if a.dtype.kind == "c" else [a] for a in arrays)
        return np.concatenate([lane for own in lanes for lane in own]), facts
