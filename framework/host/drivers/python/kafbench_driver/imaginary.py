"""Tells an imaginary part that is only rounding from one that must not be lost."""

from __future__ import annotations

import warnings
from contextlib import contextmanager, suppress
from typing import Any, Iterator

import numpy as np

from .faults import short_name

COMPLEX_WARNING = getattr(np, "exceptions", np).ComplexWarning


def unboxed(array: Any) -> Any:
    """An array of objects, as a complex one if any of them is complex. Any other as it is."""
    if array.dtype.kind == "O" and any(map(np.iscomplexobj, np.asarray(array).flat)):
        with suppress(TypeError, ValueError):
            return array.astype(complex)
    return array


def real_part(array: Any) -> Any:
    """None if it has more of an imaginary part than e * conj(e) or an inverse FFT leaves."""
    values = np.ma.filled(array, np.nan)
    largest = np.abs(values[np.isfinite(values)]).max(initial=0)
    parts = values.imag[np.isfinite(values.real)]
    if np.any(np.abs(parts) > 1e3 * np.finfo(values.dtype).eps * largest):
        return None
    return np.where(np.isnan(values.imag) & np.isfinite(values.real), np.nan, values.real)


@contextmanager
def noting_casts(is_wanted: bool) -> Iterator[list[str]]:
    """Gathers the places, such as "lms.py:9", at which NumPy drops an imaginary part.

    That alone is no fault, since much code stores e * conj(e) in a real array. It is one if the
    predictions then come out real, and otherwise the report warns of it.
    """
    places: list[str] = []
    if not is_wanted:
        yield places
        return
    with warnings.catch_warnings():
        warnings.simplefilter("default", COMPLEX_WARNING)
        show = warnings.showwarning

        def note(message: Any, category: Any, filename: str, lineno: int, *rest: Any) -> None:
            if issubclass(category, COMPLEX_WARNING):
                places.append(f"{short_name(filename)}:{lineno}")
            show(message, category, filename, lineno, *rest)

        warnings.showwarning = note  # type: ignore[assignment]
        yield places
