"""Turns what a caller has into what the compiled module takes."""

from __future__ import annotations

import json
import numbers
from collections.abc import Mapping
from typing import Any

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]
Values = NDArray[Any]  # of float64, or of complex128
DOUBLE = np.dtype(np.float64)


def is_complex(item: Any) -> bool:
    return isinstance(item, (complex, np.complexfloating))


def as_values(data: Any, name: str, wanted: str = "numbers") -> Values:
    """Contiguous doubles or complex doubles, which are not copied if they are that already.

    NumPy would also convert text and dates, and ignore a mask.

    >>> as_values([1, 2], "y"), as_values([1, 2j], "y")
    (array([1., 2.]), array([1.+0.j, 0.+2.j]))
    """
    # A loop over single samples would feel the checks below.
    if isinstance(data, float):
        return np.array(data)
    if type(data) is np.ndarray and data.dtype is DOUBLE and data.flags.carray:
        return data
    try:
        array = np.asarray(data)
    except ValueError:
        raise ValueError(f"{name} has rows of different lengths") from None
    kind = array.dtype.kind
    if kind == "O":
        for item in array.flat:
            if is_complex(item):
                kind = "c"
            elif not hasattr(item, "__float__") or isinstance(item, (str, bytes)):
                raise ValueError(f"{name} must be {wanted}, and has {item!r:.60}")
    elif kind not in "fiubc":
        found = "text" if kind in "SUT" else array.dtype
        raise ValueError(f"{name} must be {wanted}, not {found}")
    try:
        values: Values = np.asarray(array, np.complex128 if kind == "c" else np.float64, order="C")
    except (OverflowError, TypeError) as error:
        raise ValueError(f"{name} must be {wanted}: {error}") from None
    if hasattr(data, "filled"):
        return np.ascontiguousarray(np.where(np.ma.getmaskarray(data), np.nan, values))
    return values if values.flags.aligned else values.copy()


def as_numbers(data: Any, name: str) -> Array:
    """The same where they must be real. NumPy would drop an imaginary part.

    >>> as_numbers([1j], "y")
    Traceback (most recent call last):
    ValueError: y must be real numbers, not complex128
    """
    values = as_values(data, name, "real numbers")
    if values.dtype.kind == "c":
        raise ValueError(f"{name} must be real numbers, not {values.dtype}")
    return values


def check_same_order(X: Any, y: Any) -> None:
    """Rows are paired by position. With pandas, a sort of just one side would pass unnoticed."""
    rows, targets = getattr(X, "index", None), getattr(y, "index", None)
    if rows is None or targets is None or not all(hasattr(i, "isin") for i in (rows, targets)):
        return
    if len(rows) == len(targets) and not rows.equals(targets) and rows.isin(targets).all():
        raise ValueError(
            "X and y have the same index in different orders; give y.loc[X.index], or "
            "y.to_numpy() to pair them by position"
        )


def as_literal(value: Any) -> str:
    """A parameter's value, as a suite would write it.

    >>> print(as_literal({"widths": np.array([2, 0.5]), "kernel": "laplace", "bias": True}))
    {"widths" = [2.0, 0.5], "kernel" = "laplace", "bias" = true}
    """
    if hasattr(value, "tolist"):
        value = value.tolist()
    if isinstance(value, (bool, str)):
        return json.dumps(value, ensure_ascii=False)
    if isinstance(value, numbers.Real):
        return str(int(value) if isinstance(value, numbers.Integral) else float(value))
    if isinstance(value, Mapping):
        items = (f"{as_literal(str(key))} = {as_literal(item)}" for key, item in value.items())
        return "{" + ", ".join(items) + "}"
    if isinstance(value, (list, tuple, range)):
        return "[" + ", ".join(map(as_literal, value)) + "]"
    raise TypeError(f"a parameter is a number, a bool, text or a list, not {value!r:.60}")
