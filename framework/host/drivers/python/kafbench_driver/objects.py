"""An estimator that is entered as an object may have learned already, even from the very data."""

from __future__ import annotations

import copy
import pickle
from typing import Any


def library_of(estimator: object) -> str:
    """The library whose `clone` can make a new one with the same settings, if there is one."""
    packages = {base.__module__.partition(".")[0] for base in type(estimator).__mro__}
    if "river" in packages and hasattr(estimator, "clone"):
        return "river"
    return "sklearn" if "sklearn" in packages and hasattr(estimator, "get_params") else ""


def cloned(estimator: Any) -> Any:
    if library_of(estimator) == "river":
        return estimator.clone()
    from sklearn.base import clone

    return clone(estimator)


def is_fitted(estimator: Any) -> bool:
    """Of one that has a library."""
    if library_of(estimator) == "sklearn":
        return any(name.endswith("_") and not name.startswith("_") for name in vars(estimator))
    # A copy of each has its equal parts shared in the same way.
    old, new = (pickle.dumps(copy.deepcopy(one)) for one in (estimator, cloned(estimator)))
    return len(old) > len(new)


def judge(estimator: object) -> tuple[Any, dict[str, bool]]:
    """The object to copy for each trial, and what the report must say of it."""
    try:
        if library_of(estimator):
            if is_fitted(estimator):
                return cloned(estimator), {"is_renewed": True}
            return estimator, {}
    except Exception:  # it does not keep to its library's rules
        return estimator, {"has_head_start": True}
    return estimator, {"has_head_start": True}
