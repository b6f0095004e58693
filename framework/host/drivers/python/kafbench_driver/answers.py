"""Reads what an estimator returns for one sample. `method` is for the message if it is wrong."""

from __future__ import annotations

import cmath
import math
import reprlib
from typing import Any

import numpy as np

from . import imaginary
from .faults import UnusableError, place_of

# These cannot be changed once they are returned, so they can be kept as they are.
FLOATS = frozenset((float, np.float64))
COMPLEX_NUMBERS = FLOATS | {complex, np.complex128}


class ImaginaryPartError(UnusableError):
    """It is a fault even in an estimator that has learned nothing yet."""


def must_return(method: Any, wanted: str, found: str) -> str:
    return (
        f"{place_of(method)}{getattr(method, '__name__', 'it')} must return {wanted}, not {found}"
    )


def array_of_one(value: Any, method: Any, wanted: str) -> Any:
    try:
        array = np.asarray(value.detach() if hasattr(value, "detach") else value)
    except ValueError:
        array = np.asarray(None)
    if array.size == 1 and array.dtype.kind in "fiubc":
        return array
    found = f"an array of shape {array.shape}" if array.size != 1 else reprlib.repr(value)
    raise UnusableError(must_return(method, wanted, found))


def one_number(value: Any, method: Any) -> float:
    if isinstance(value, (float, int)):
        return float(value)
    if type(value) is np.ndarray and value.size == 1 and value.dtype.kind == "f":
        return float(value.item())
    number = complex(array_of_one(value, method, "one real number").item())
    if number.imag == 0:
        return number.real
    if not cmath.isfinite(number):  # it has diverged
        return math.nan
    raise ImaginaryPartError(
        must_return(method, "one real number", f"{number:.3g}")
        + ", since it is given real values. For complex ones the class must declare "
        'kafbench = {"complex": True}, and the data must be complex'
    )


def one_complex_number(value: Any, method: Any) -> complex:
    if isinstance(value, (complex, float, int)):
        return complex(value)
    return complex(array_of_one(value, method, "one number").item())


def one_variance(value: Any, method: Any) -> float:
    """A product such as conj(u) @ P @ u is real but for its rounding."""
    if isinstance(value, float):
        return value
    array = array_of_one(value, method, "one real number")
    real = imaginary.real_part(array) if array.dtype.kind == "c" else array
    if real is None:
        raise ImaginaryPartError(
            must_return(method, "one real number, the mean of |d - y|^2", f"{array.item():.3g}")
        )
    return float(real.item())
