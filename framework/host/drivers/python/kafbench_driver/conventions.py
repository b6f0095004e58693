"""The ways in which libraries name an online estimator's two methods, and hand it a sample."""

from __future__ import annotations

from functools import lru_cache
from typing import TYPE_CHECKING, Any, Callable, NamedTuple

import numpy as np

if TYPE_CHECKING:
    from numpy.typing import NDArray

    Array = NDArray[np.float64]

Learn = Callable[[Any, float], object]


# Each sample is a copy. A view would lead back to the later inputs, which may hold its target, and
# a change made to it in place would reach other steps.
def vectors(inputs: Array) -> list[Any]:
    return list(map(np.ndarray.copy, inputs))


def rows(inputs: Array) -> list[Any]:
    return vectors(inputs[:, np.newaxis])


@lru_cache(maxsize=None)
def feature_maker(dimension: int) -> Callable[[list[list[float]]], list[Any]]:
    """Makes {0: x0, 1: x1} for each sample, several times as fast as dict(enumerate(row))."""
    names = "".join(f"x{i}, " for i in range(dimension))
    items = "".join(f"{i}: x{i}, " for i in range(dimension))
    return eval(f"lambda columns: [{{{items}}} for {names} in zip(*columns)]")  # type: ignore[no-any-return]


def features(inputs: Array) -> list[Any]:
    return feature_maker(inputs.shape[1])(inputs.T.tolist())


def named_features(inputs: Array) -> list[Any]:
    """Each input is a field of its own."""
    names = [f"x{i}" for i in range(inputs.shape[1])]
    return [dict(zip(names, row)) for row in inputs.tolist()]


def is_field_aware(value: object, depth: int = 4) -> bool:
    """Whether it is or holds one of River's machines that take a feature's field from its name."""
    kind = type(value)
    if kind.__module__.startswith("river.facto."):
        return kind.__name__.startswith(("FFM", "FwFM"))
    if isinstance(value, (dict, list, tuple)):
        parts = value.values() if isinstance(value, dict) else value
    else:
        parts = (
            vars(value).values()
            if hasattr(value, "learn_one") and hasattr(value, "__dict__")
            else ()
        )
    return depth > 0 and any(is_field_aware(part, depth - 1) for part in parts)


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
CANNOT_LEARN = (
    "cannot learn online. It needs predict(u) and learn(u, d); or predict_one and learn_one, as in "
    "River; or predict and partial_fit, as in scikit-learn; or predict and adapt, as in padasip"
)


def convention_of(estimator: object) -> Convention | None:
    for convention in CONVENTIONS:
        names = (convention.predict, convention.learn)
        if all(callable(getattr(estimator, name, None)) for name in names):
            if convention.samples is features and is_field_aware(estimator):
                return convention._replace(samples=named_features)
            return convention
    return None


def why_unusable(estimator: object) -> str:
    """For a class or an object of a kind that is often tried, but cannot be run."""
    kind = estimator if isinstance(estimator, type) else type(estimator)
    if hasattr(kind, "forecast") and hasattr(kind, "learn_one") and not convention_of(kind):
        return (
            "is a forecaster, which keeps its own past and has no predict_one. kafbench makes the "
            "lags itself, so enter a regressor, such as the one that it wraps"
        )
    if kind.__module__ == "sklearn.pipeline" and kind.__name__ == "Pipeline":
        return (
            "is a scikit-learn Pipeline, which has no partial_fit even if its steps do. Enter its "
            "last step alone; standardize = true does a scaler's work"
        )
    return ""
