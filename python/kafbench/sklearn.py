"""Any plugin as a scikit-learn regressor."""

from __future__ import annotations

import numbers
from collections.abc import Mapping
from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from sklearn.base import BaseEstimator, MultiOutputMixin, RegressorMixin
from sklearn.utils import check_random_state
from sklearn.utils.validation import check_is_fitted, validate_data

from ._arrays import Array
from ._filter import Filter

__all__ = ["Regressor"]


class Regressor(MultiOutputMixin, RegressorMixin, BaseEstimator):  # type: ignore[misc]
    """`fit` takes one pass over the rows in their order, and `partial_fit` goes on from there.

    Keywords are those of `kafbench.Filter`, so a search can name any parameter of the plugin.
    `random_state` is its seed, and None is the usual one. `filter_` is the fitted model.
    `y` may have a column for each of several targets. scikit-learn refuses complex values.

    >>> from sklearn.model_selection import GridSearchCV
    >>> X = np.random.default_rng(1).uniform(-3, 3, (300, 1))
    >>> search = GridSearchCV(Regressor("krls-t"), {"sigma": [0.5, 50]})
    >>> search.fit(X, np.sin(3 * X[:, 0])).best_estimator_
    Regressor(sigma=0.5)
    """

    def __init__(self, plugin: str = "krls-t", *, random_state: Any = None, **params: Any) -> None:
        self.plugin = plugin
        self.random_state = random_state
        self._params = params

    def get_params(self, deep: bool = True) -> dict[str, Any]:
        return {**super().get_params(deep), **self._params}

    def set_params(self, **params: Any) -> Regressor:
        """A name that the plugin does not have is refused by `fit`."""
        own = {name: params.pop(name) for name in self._get_param_names() if name in params}
        super().set_params(**own)
        self._params = {**self._params, **params}
        return self

    def __getattr__(self, name: str) -> Any:
        params: Mapping[str, Any] = vars(self).get("_params", {})
        if name not in params:
            # A property that raised AttributeError gets to say why.
            return object.__getattribute__(self, name)
        return params[name]

    def __setattr__(self, name: str, value: Any) -> None:
        if name in vars(self).get("_params", {}):
            self.set_params(**{name: value})
        else:
            super().__setattr__(name, value)

    def __sklearn_is_fitted__(self) -> bool:
        return "filter_" in vars(self)

    def _new_filter(self) -> Filter:
        seed = self.random_state
        if seed is not None and not isinstance(seed, numbers.Integral):
            seed = check_random_state(seed).randint(2**31)
        seeding = {} if seed is None else {"seed": seed}
        return Filter(self.plugin, **{**self._params, **seeding})

    def fit(self, X: ArrayLike, y: ArrayLike) -> Regressor:
        self.__dict__.pop("filter_", None)
        return self.partial_fit(X, y)

    def partial_fit(self, X: ArrayLike, y: ArrayLike) -> Regressor:
        is_new = not self.__sklearn_is_fitted__()
        X, y = validate_data(self, X, y, reset=is_new, y_numeric=True, multi_output=True)
        settings = (self.plugin, {name: repr(value) for name, value in self._params.items()})
        if not is_new and settings != self._fitted_with:
            raise ValueError("a filter keeps its parameters, so call fit after set_params")
        model = self._new_filter() if is_new else self.filter_
        model.process(X, y)
        self._fitted_with: tuple[str, dict[str, str]] = settings
        self.filter_: Filter = model
        return self

    def predict(self, X: ArrayLike, return_std: bool = False) -> Array | tuple[Array, Array]:
        """`return_std` is for a plugin that offers a predictive variance."""
        check_is_fitted(self)
        X = validate_data(self, X, reset=False)
        predictions: Array = self.filter_.predict(X)
        if return_std:
            return predictions, np.sqrt(self.filter_.predict_variance(X))
        return predictions
