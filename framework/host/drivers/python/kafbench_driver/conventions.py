"""The ways in which libraries name an online estimator's two methods, and hand it a sample."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any, Callable, NamedTuple

import numpy as np

if TYPE_CHECKING:
    from numpy.typing import NDArray

    Array = NDArray[np.float64]

Learn = Callable[[Any, float], object]


# Each sample is a copy. A view would lead back to the later inputs, which may hold its target, and
# a change made to it in place would reach other steps.
def vectors(inputs: Array) -> list[Any]:
    return [row.copy() for row in inputs]


def rows(inputs: Array) -> list[Any]:
    return [row.copy() for row in inputs[:, np.newaxis]]


def features(inputs: Array) -> list[Any]:
    return [dict(enumerate(row)) for row in inputs.tolist()]


def as_it_is(learn: Learn) -> Learn:
    return learn


def with_array_of_targets(fit: Callable[[Any, Array], object]) -> Learn:
    return lambda u, d: fit(u, np.array([d]))


def with_target_first(adapt: Callable[[float, Any], object]) -> Learn:
    return lambda u, d: adapt(d, u)


class Convention(NamedTuple):
    predict: str
    learn: str
    samples: Callable[[Any], list[Any]]
    wrap: Callable[[Any], Learn] = as_it_is


CONVENTIONS = (
    Convention("predict", "learn", vectors),
    Convention("predict_one", "learn_one", features),  # River
    Convention("predict", "partial_fit", rows, with_array_of_targets),  # scikit-learn
    Convention("predict", "adapt", vectors, with_target_first),  # padasip
    Convention("evaluate", "train", rows),  # KAFBOX
)


def convention_of(estimator: object) -> Convention | None:
    for convention in CONVENTIONS:
        names = (convention.predict, convention.learn)
        if all(callable(getattr(estimator, name, None)) for name in names):
            return convention
    return None
