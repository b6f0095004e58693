"""One algorithm, in this process."""

from __future__ import annotations

import operator
import os
from collections.abc import Callable, Mapping
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import Any, TypeVar, overload

import numpy as np
from numpy.typing import ArrayLike

from . import _core
from ._arrays import Array, as_literal, as_numbers, check_same_order
from ._program import Folders, StrPath, interpreter, listed
from ._zones import split_zone

T = TypeVar("T")
Rows = ArrayLike | Mapping[str, Any]


def whole_number(value: Any, name: str) -> int:
    if not hasattr(value, "__index__") or not 0 <= operator.index(value) < 2**64:
        raise ValueError(f"{name} must be a whole number, and not negative; it is {value!r}")
    return operator.index(value)


def absolute(plugin: str) -> str:
    """A file's name must outlast a change of folder."""
    file, colon, member = plugin.rpartition(":") if ".py:" in plugin else (plugin, "", "")
    return os.path.abspath(file) + colon + member if file.endswith((".py", ".m")) else plugin


class Filter:
    """Any plugin, on NumPy arrays. `kafbench.describe(plugin)` lists its parameters.

    >>> X = np.random.default_rng(1).uniform(-2, 2, (2000, 2))
    >>> y = np.sin(X[:, 0]) * X[:, 1]
    >>> model = Filter("krls-t", sigma=1.0)
    >>> predictions = model.process(X, y)
    >>> bool(np.std((y - predictions)[1000:]) < np.std(y) / 20)
    True
    >>> round(model.predict([np.pi / 2, 1.0]), 1)
    1.0

    Args:
        plugin: An id from `kafbench.plugins()`, or code such as "kmc.py:Kmc" or "klms.m".
        dimension: The number of inputs. By default the first data set it.
        scale: A typical distance between two inputs, of which default widths are multiples.
        scale_samples: Without `scale`, it is measured on so many first samples, as they come.
        seed: For an algorithm that draws random numbers.
        plugin_dir: Folders with plugins of your own.
        params: The plugin's parameters, which may also be given as keywords. None is the default.

    Bad input raises ValueError, and nothing of that call is learned. A model that blows up raises
    ModelError. Threads may share a model, and their calls take turns.
    """

    # So that `model.sigma = 2` fails, and does not pass for a change of its parameters.
    __slots__ = (
        *("__weakref__", "_columns", "_dimension", "_features", "_folders"),
        *("_keeper", "_model", "_name", "_settings"),
    )

    def __init__(
        self,
        plugin: str,
        *,
        dimension: int | None = None,
        scale: float | None = None,
        scale_samples: int = 512,
        seed: int = 1,
        plugin_dir: Folders = (),
        params: Mapping[str, Any] | None = None,
        **keywords: Any,
    ) -> None:
        if not isinstance(plugin, str):
            raise TypeError(f'name the plugin, as in Filter("krls-t"), and not {plugin!r:.60}')
        given = {**(params or {}), **keywords}
        self._settings = (
            [f"{name}={as_literal(value)}" for name, value in given.items() if value is not None],
            None if scale is None else float(scale),
            whole_number(scale_samples, "scale_samples"),
            whole_number(seed, "seed"),
        )
        self._open(plugin, plugin_dir)
        if dimension is not None:
            self._start(whole_number(dimension, "dimension"))

    def _open(
        self, plugin: str, plugin_dir: Folders, saved: bytes | None = None, origin: str = ""
    ) -> None:
        self._name = absolute(plugin)
        self._folders = [os.path.abspath(folder) for folder in listed(plugin_dir)]
        self._features: list[str] | None = None
        # An interpreter ends with the thread that started it, so that thread must last.
        is_native = plugin and not {":", "."} & set(plugin)
        self._keeper = None if is_native else ThreadPoolExecutor(1, "kafbench")
        places = (self._name, self._folders, interpreter())
        if saved is None:
            self._model = _core.create(*(places + self._settings))
        else:
            self._model = self._lastingly(lambda: _core.restore(saved, origin, *places))
        facts = self._model.facts()
        self._dimension: int | None = facts["dimension"]
        self._columns = self._model.columns()
        if not {":", "."} & set(facts["plugin"]):
            self._name, self._keeper = facts["plugin"], None
        elif (
            not plugin and saved is not None and b"\nsource " not in saved.partition(b"\nstate ")[0]
        ):
            self._name = absolute(facts["plugin"])

    def _lastingly(self, call: Callable[[], T]) -> T:
        return self._keeper.submit(call).result() if self._keeper else call()

    def _start(self, dimension: int) -> None:
        self._lastingly(lambda: self._model.start(dimension))
        self._dimension = self._model.facts()["dimension"]

    def _check_names(self, X: Any) -> None:
        if self._features is None or not hasattr(X, "iloc"):
            return
        if hasattr(X, "columns"):
            names = list(map(str, X.columns))
        elif len(self._features) == 1:
            return
        else:
            # A Series is a row of a frame, unless it is named as a column is.
            names = [X.name] if X.name in self._features else list(map(str, X.index))
        if names != self._features:
            raise ValueError(f"X has the columns {names}, but the model had {self._features}")

    def _samples(self, X: Any, is_single: bool | None = None) -> tuple[Array, bool]:
        """A row for each sample, and whether the caller gave just a vector for one."""
        inputs = as_numbers(X, "X")
        if inputs.ndim > 2 or (is_single and inputs.ndim == 2 and len(inputs) != 1):
            wanted = "one sample, as y is one number" if is_single else "a row for each sample"
            raise ValueError(f"X must have {wanted}, but its shape is {inputs.shape}")
        self._check_names(X)
        if inputs.ndim == 2:
            return inputs, bool(is_single)
        if is_single is None:
            is_single = self._dimension != 1 or inputs.size == 1
        return inputs.reshape((1, -1) if is_single else (-1, 1)), is_single

    def _answer(self, call: Callable[..., None], inputs: Array, *targets: Array) -> Array:
        if self._dimension is None and len(inputs) > 0:
            self._model.check_numbers(inputs, targets[0] if targets else np.empty(0))
            self._start(inputs.shape[1])
        answers = np.empty(len(inputs))
        if len(inputs) > 0:
            call(inputs, *targets, answers)
        return answers

    def _take_rows(self, X: Any, targets: Array | None, learns: bool) -> Array:
        from ._rows import for_pipeline

        columns, count = for_pipeline(X, targets, self._columns, learns)
        answers = np.empty(count)
        self._model.take_rows(columns, learns, answers)
        return answers

    @overload
    def process(self, X: Rows, y: float) -> float: ...
    @overload
    def process(self, X: Rows, y: ArrayLike | None = None) -> Array: ...
    def process(self, X: Rows, y: ArrayLike | None = None) -> Array | float:
        """Predicts each sample, and only then learns its target.

        X has a row for each number in y. One vector and one number give one number:

        >>> model = Filter("lms", step=0.5, bias=False)
        >>> model.process([1, 0], 8), model.process([1, 0], 8)
        (0.0, 4.0)

        A model with a pipeline, such as the winner of `compare`, takes rows as its data had them,
        and finds its targets there if y is not given.
        """
        check_same_order(X, y)
        targets = None if y is None else as_numbers(y, "y")
        is_single = targets is not None and targets.ndim == 0
        if targets is not None:
            if targets.shape[1:] not in ((), (1,)):
                raise ValueError(f"y must have one number for each sample, not {targets.shape}")
            targets = targets.reshape(-1)
        if self._columns:
            answers = self._take_rows(X, targets, learns=True)
        elif targets is None:
            raise ValueError("process needs the targets y; predict takes X alone")
        else:
            inputs, _ = self._samples(X, is_single)
            if len(inputs) != len(targets):
                raise ValueError(f"X has {len(inputs)} samples, but y has {len(targets)}")
            answers = self._answer(self._model.process, inputs, targets)
            if hasattr(X, "columns"):
                self._features = [str(name) for name in X.columns]
        return float(answers[0]) if is_single else answers

    def predict(self, X: Rows) -> Any:
        """An array with a prediction for each row of X, or a float for one vector.

        The model stays as it was. In a pipeline, any targets in X still serve as the lags of its
        later rows, so these are forecasts of one step, or of `horizon`, and not of the whole span.

        >>> model = Filter("lms", step=0.5, bias=False)
        >>> _ = model.process([1, 0], 8)
        >>> model.predict([[1, 0], [2, 0]])
        array([4., 8.])
        """
        if self._columns:
            return self._take_rows(X, None, learns=False)
        inputs, is_single = self._samples(X)
        answers = self._answer(self._model.predict, inputs)
        return float(answers[0]) if is_single else answers

    def predict_variance(self, X: ArrayLike) -> Any:
        """The variances of those predictions, from a plugin that offers them.

        >>> model = Filter("online-gp", sigma=1.0)
        >>> _ = model.process([[0.0], [0.1]], [1.0, 1.1])
        >>> near, far = model.predict_variance([[0.0], [9.0]])
        >>> bool(near < far)
        True
        """
        if self._columns:
            raise ValueError("a model with a pipeline gives no variances")
        inputs, is_single = self._samples(X)
        answers = self._answer(self._model.predict_variance, inputs)
        return float(answers[0]) if is_single else answers

    def save(self, path: StrPath) -> None:
        """Writes a file for `Filter.load` and for `kafbench stream --load`.

        >>> model = Filter("lms", step=0.5, bias=False)
        >>> _ = model.process([1, 0], 8)
        >>> model.save("plant.model")
        >>> Filter.load("plant.model").predict([1, 0])
        4.0
        """
        self._model.save_to(path)

    @classmethod
    def load(cls, path: StrPath, plugin: str = "", *, plugin_dir: Folders = ()) -> Filter:
        """Opens a model that `save` or the program wrote. One of a Python algorithm runs code.

        `plugin` is needed only for such code, where it is not where the file says.
        """
        model = cls.__new__(cls)
        model._open(plugin, plugin_dir, Path(path).read_bytes(), os.fspath(path))
        return model

    def __getstate__(self) -> dict[str, Any]:
        return {
            "plugin": self._name,
            "folders": self._folders,
            "features": self._features,
            "saved": self._model.save() if self._dimension else None,
            "settings": None if self._dimension else self._settings,
        }

    def __setstate__(self, state: dict[str, Any]) -> None:
        self._settings = state["settings"]
        self._open(state["plugin"], state["folders"], state["saved"], "this pickle")
        self._features = state["features"]

    @property
    def plugin(self) -> str:
        """Its id."""
        return str(self._model.facts()["plugin"])

    @property
    def params(self) -> dict[str, Any]:
        """The parameters in force. Until the dimension is known, those that were given."""
        return dict(self._model.facts()["params"])

    @property
    def dimension(self) -> int | None:
        """The number of inputs that the algorithm sees."""
        return self._dimension

    @property
    def scale(self) -> float | None:
        """That of its default widths: given, or measured so far. 1 if nothing follows it."""
        scale: float | None = self._model.facts()["scale"]
        return scale

    @property
    def learned(self) -> int:
        """The number of samples that it has learned."""
        return int(self._model.facts()["learned"])

    @property
    def atoms(self) -> int | None:
        """The size of its dictionary, if it has one."""
        return self._model.atoms()

    @property
    def columns(self) -> list[str]:
        """Those that its pipeline reads, the target included. Empty if it has no pipeline."""
        return [split_zone(name)[0] for name, is_needed, *_ in self._columns if is_needed]

    def __repr__(self) -> str:
        pipeline = f" from {', '.join(self.columns)}" if self._columns else ""
        return f"<kafbench.Filter {self.plugin}: {self.learned} samples learned{pipeline}>"
