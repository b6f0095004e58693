"""Real or complex values, and one target or several, as the doubles of the compiled module."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ._arrays import Array, Values


class Signature(NamedTuple):
    """What a sample holds. A complex value counts as one."""

    dimension: int
    outputs: int = 1
    has_complex_inputs: bool = False
    has_complex_targets: bool = False


def as_doubles(values: Values, is_complex: bool, name: str) -> Array:
    """A row for each sample. Real values are widened, and complex ones are never cut."""
    if is_complex:
        return values.astype(np.complex128, copy=False).view(np.float64)
    if values.dtype.kind == "c":
        raise ValueError(
            f"{name} is complex, but this model began with a real {name}; start a new one on "
            f"{name}.astype(complex), or give {name}.real"
        )
    return values


class Form:
    """That of a model which has started. `parts` has the doubles in each of its targets."""

    __slots__ = ("parts", "signature", "width")

    def __init__(self, signature: tuple[int, int, bool, bool], parts: list[int]) -> None:
        self.signature = Signature(*signature)
        self.parts = parts
        self.width = sum(parts)

    def values(self, answers: Array) -> Values:
        """A vector for one target, and a column for each of several.

        >>> Form((1, 2, False, True), [1, 2]).values(np.array([[1.0, 2.0, 3.0]]))
        array([[1.+0.j, 2.+3.j]])
        """
        if self.width == 1:
            return answers.ravel()
        outputs = len(self.parts)
        values: Values = answers
        if self.width == 2 * outputs:
            values = answers.view(np.complex128)
        elif self.width > outputs:
            is_given = [part < parts for parts in self.parts for part in range(2)]
            values = np.zeros((len(answers), outputs), np.complex128)
            values.view(np.float64)[:, is_given] = answers
        return values if outputs > 1 else values.ravel()

    def variances(self, answers: Array) -> Array:
        """That of a complex value is the sum of its parts'."""
        values = self.values(answers)
        total: Array = values.real + values.imag if values.dtype.kind == "c" else values
        return total
