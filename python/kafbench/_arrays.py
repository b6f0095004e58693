"""Turns what a caller has into what the compiled module takes."""

from __future__ import annotations

import json
import numbers
from collections.abc import Mapping
from typing import Any

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]


def as_numbers(data: Any, name: str) -> Array:
    """Contiguous doubles, which are not copied if they are that already.

    NumPy would also convert text and dates, drop an imaginary part, and ignore a mask.

    >>> as_numbers([1, 2], "y")
    array([1., 2.])
    >>> as_numbers([1j], "y")
    Traceback (most recent call last):
    ValueError: y must be real numbers, not complex128
    """
    try:
        array = np.asarray(data)
    except ValueError:
        raise ValueError(f"{name} has rows of different lengths") from None
    if array.dtype.kind == "O":
        for item in array.flat:
            if not hasattr(item, "__float__") or isinstance(item, (str, bytes, np.complexfloating)):
                raise ValueError(f"{name} must be real numbers, and has {item!r:.60}")
    elif array.dtype.kind not in "fiub":
        found = "text" if array.dtype.kind in "SUT" else array.dtype
        raise ValueError(f"{name} must be real numbers, not {found}")
    try:
        numbers: Array = np.asarray(array, np.float64, order="C")
    except (OverflowError, TypeError) as error:
        raise ValueError(f"{name} must be real numbers: {error}") from None
    if hasattr(data, "filled"):
        return np.ascontiguousarray(np.where(np.ma.getmaskarray(data), np.nan, numbers))
    return numbers if numbers.flags.aligned else numbers.copy()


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
