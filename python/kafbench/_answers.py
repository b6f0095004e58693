"""Predictions with their intervals."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ._arrays import Array, Values
from ._form import Form


def room_for(rows: int, form: Form) -> Array:
    """Four numbers for each output, and two more; see write_reply in the module's source."""
    return np.empty((rows, 4 * form.width + 2))


class Answers(NamedTuple):
    """What `Filter.answer` gives. For one target, `pd.DataFrame(answers._asdict())` is a table.

    Attributes:
        prediction: As from `Filter.process`.
        lower: One end of its interval; NaN until the model has made a few errors.
        upper: The other.
        alarm: Whether the target lies far outside that.
        lead: The horizon that each row was predicted at.
        stand_in: Whether a lag was unknown, so that something stood in for it.
    """

    prediction: Values
    lower: Values
    upper: Values
    alarm: NDArray[np.bool_]
    lead: NDArray[np.int64]
    stand_in: NDArray[np.bool_]

    @classmethod
    def of(cls, numbers: Array, form: Form) -> Answers:
        """From the rows that the model has written."""
        prediction, lower, upper, alarm = (
            form.values(np.ascontiguousarray(part)) for part in np.hsplit(numbers[:, :-2], 4)
        )
        lead, stand_in = numbers[:, -2:].T
        return cls(prediction, lower, upper, alarm != 0, lead.astype(np.int64), stand_in != 0)
