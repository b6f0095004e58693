"""Any plugin as a River regressor."""

from __future__ import annotations

import math
import warnings
from collections.abc import Hashable, Iterable, Mapping
from typing import Any

from river import base

from ._arrays import as_numbers
from ._filter import Filter

__all__ = ["Regressor"]

Sample = Mapping[Any, Any]
# So many first samples are kept, to be learned again when a new feature appears.
KEPT_SAMPLES = 1000
NOT_SINGLE = "each feature, and y, must be a single number; kafbench.Filter takes several targets"


def in_order(names: Iterable[Hashable]) -> list[Any]:
    """The order of a dict must not matter."""
    found: list[Any] = list(names)
    try:
        return sorted(found)
    except TypeError:
        return sorted(found, key=repr)


class Regressor(base.Regressor):
    """Any kafbench plugin, sample by sample, on real features and one real target.

    A filter has a fixed number of inputs, where River's features may come and go. One that is
    absent counts as 0. One that first appears within the first 1,000 samples is added as if it had
    been 0 so far. A later one is left out, with a warning.

    Parameters
    ----------
    plugin
        An id from `kafbench.plugins()`.
    inputs
        The features, in the order that a list such as `input_widths` has. By default they are
        found, and sorted.
    params
        The other keywords of `kafbench.Filter`, such as the plugin's parameters and `seed`.

    Examples
    --------
    >>> from river import datasets, evaluate, metrics, preprocessing
    >>> model = preprocessing.StandardScaler() | Regressor("rls")
    >>> evaluate.progressive_val_score(datasets.TrumpApproval(), model, metrics.MAE()).get() < 1
    True
    """

    def __init__(
        self, plugin: str = "krls-t", inputs: Iterable[Hashable] | None = None, **params: Any
    ) -> None:
        self.plugin = plugin
        self.inputs = None if inputs is None else list(inputs)
        self.params = params
        self._names: list[Any] = self.inputs or []
        self._filter = Filter(plugin, **{"dimension": len(self._names) or None, **params})
        self._kept: list[tuple[Sample, float]] | None = None if self._names else []
        self._known = set(self._names)  # those that were left out too

    def __getattr__(self, name: str) -> Any:
        params = vars(self).get("params", {})
        return params[name] if name in params else object.__getattribute__(self, name)

    def __getstate__(self) -> dict[str, Any]:
        return {**vars(self), "_known": in_order(self._known)}

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update(state, _known=set(state["_known"]))

    @property
    def filter(self) -> Filter:
        """The model itself."""
        return self._filter

    def _add_features(self, x: Sample, y: float) -> None:
        assert self._kept is not None
        names = in_order(self._known.union(x))
        samples = [*self._kept, (x, y)]
        rows = [[sample.get(name, 0) for name in names] for sample, _ in samples]
        model = Filter(self.plugin, **self.params)
        if as_numbers(y, "y").size != 1:
            raise ValueError(NOT_SINGLE)
        model.process(as_numbers(rows, "x"), [target for _, target in samples])
        self._filter, self._names, self._known = model, names, set(names)

    def _step(self, x: Sample, y: float | None) -> float:
        try:
            return self._filter._model.step([x.get(name, 0) for name in self._names], y)
        except ValueError:
            for name in self._names:
                if not math.isfinite(value := x.get(name, 0)):
                    raise ValueError(f"the feature {name!r} is {value}, not a number") from None
            raise
        except TypeError:
            for name in self._names:
                as_numbers(x.get(name, 0), f"the feature {name!r}")
            as_numbers(0 if y is None else y, "y")
            raise ValueError(NOT_SINGLE) from None

    def learn_one(self, x: Sample, y: float) -> None:
        if y is None:
            raise ValueError("y must be a number, not None")
        kept = self._kept
        if self._known.issuperset(x):
            if self._names:
                self._step(x, y)
        elif kept is not None:
            self._add_features(x, y)
        else:
            self._step(x, y)
            late = in_order(set(x) - self._known)
            self._known.update(late)
            warnings.warn(f"{late} are left out; name all the features in inputs", stacklevel=2)
        if kept is not None:
            kept.append((dict(x), y))
            if len(kept) >= KEPT_SAMPLES and self._names:
                self._kept = None

    def predict_one(self, x: Sample) -> float:
        if not self._names:
            return 0.0
        if x and self._known.isdisjoint(x):
            warnings.warn(f"none of {list(x)} is among the features {self._names}", stacklevel=2)
        return self._step(x, None)
