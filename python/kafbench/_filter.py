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
from ._answers import Answers, room_for
from ._arrays import Array, Values, as_literal, as_numbers, as_values, check_same_order
from ._form import Form, Signature, as_doubles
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


def first_of(answers: Values) -> Any:
    """A float or a complex, or for several targets a vector."""
    return answers.item(0) if answers.ndim == 1 else answers[0]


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

    The first samples that it learns settle whether it is complex, and how many targets it has:

    >>> U = X[:, :1] + 1j * X[:, 1:]
    >>> model = Filter("rls")
    >>> model.process(U, U * [1 - 2j, 3j]).shape
    (2000, 2)
    >>> bool(np.allclose(model.predict([1j]), [2 + 1j, -3], atol=1e-3))
    True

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
        *("__weakref__", "_columns", "_features", "_folders", "_form", "_is_settled"),
        *("_keeper", "_model", "_name", "_settings", "_target_names"),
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
            None if scale is None else float(as_numbers(scale, "scale")),
            whole_number(scale_samples, "scale_samples"),
            whole_number(seed, "seed"),
        )
        self._open(plugin, plugin_dir)
        if dimension is not None:
            self._start_unsettled(whole_number(dimension, "dimension"))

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
        self._read_form()
        self._is_settled = saved is not None  # or it may yet turn complex, or gain targets
        self._columns = self._model.columns()
        outputs = {output: name for name, _, output, *_ in self._columns if output is not None}
        self._target_names = [outputs[output] for output in sorted(outputs)]
        if not {":", "."} & set(facts["plugin"]):
            self._name, self._keeper = facts["plugin"], None
        elif (
            not plugin and saved is not None and b"\nsource " not in saved.partition(b"\nstate ")[0]
        ):
            self._name = absolute(facts["plugin"])

    def _lastingly(self, call: Callable[[], T]) -> T:
        return self._keeper.submit(call).result() if self._keeper else call()

    def _read_form(self) -> None:
        form = self._model.form()
        self._form = None if form is None else Form(*form)

    def _start(self, samples: Signature) -> Form:
        self._lastingly(lambda: self._model.start(samples))
        self._read_form()
        assert self._form is not None
        return self._form

    def _start_unsettled(self, dimension: int, is_complex: bool = False) -> Form:
        """Before any target has been seen."""
        is_complex = is_complex or self._model.facts()["needs_complex"]
        return self._start(Signature(dimension, 1, is_complex, is_complex))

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

    def _samples(self, X: Any, is_single: bool | None = None) -> tuple[Values, bool]:
        """A row for each sample, and whether the caller gave just a vector for one."""
        inputs = as_values(X, "X")
        if inputs.ndim > 2 or (is_single and inputs.ndim == 2 and len(inputs) != 1):
            wanted = "one sample, as y is for one" if is_single else "a row for each sample"
            hint = (
                "; for many samples, y needs a column for each target"
                if is_single and (self.outputs or 1) > 1
                else ""
            )
            raise ValueError(f"X must have {wanted}, but its shape is {inputs.shape}{hint}")
        self._check_names(X)
        if inputs.ndim == 2:
            return inputs, bool(is_single)
        if is_single is None:
            is_single = not self._form or self._form.signature.dimension != 1 or inputs.size == 1
        return inputs.reshape((1, -1) if is_single else (-1, 1)), is_single

    def _targets(self, X: Any, y: Any) -> tuple[Values, bool]:
        """A row for each sample, and whether the caller gave just those of one."""
        targets = as_values(y, "y")
        if targets.ndim > 2:
            raise ValueError(f"y must have a number or a row for each sample, not {targets.shape}")
        if targets.ndim == 2:
            names = list(map(str, getattr(y, "columns", ())))
            if names != self._target_names and names and set(names) == set(self._target_names):
                raise ValueError(
                    f"y has the columns {names}, but the model had {self._target_names}"
                )
            return targets, False
        is_single = targets.ndim == 0 or (len(targets) > 1 and self._is_one_sample(X))
        return targets.reshape((1, -1) if is_single else (-1, 1)), is_single

    def _is_one_sample(self, X: Any) -> bool:
        """Beside a vector y, which is otherwise a number for each sample."""
        if self._form is None:
            return False
        dimension, outputs, *_ = self._form.signature
        if self._is_settled:
            return outputs > 1
        return dimension > 1 and as_values(X, "X").shape == (dimension,)

    def _check_targets(self, targets: Values, form: Form) -> None:
        if targets.shape[1] != len(form.parts):
            wanted = "one number" if len(form.parts) == 1 else f"a row of {len(form.parts)} numbers"
            raise ValueError(f"y must have {wanted} for each sample, not {targets.shape[1]}")

    def _settle(self, inputs: Values, targets: Values) -> Form:
        kinds = (inputs.dtype.kind == "c", targets.dtype.kind == "c")
        samples = Signature(inputs.shape[1], targets.shape[1], *kinds)
        self._model.check_numbers(inputs.view(np.float64), targets.view(np.float64), samples)
        if self.dimension not in (None, samples.dimension):
            raise ValueError(
                f"a sample has {samples.dimension} inputs here, but the model has dimension "
                f"{self.dimension}"
            )
        form = self._start(samples)
        self._is_settled = True
        return form

    def _learn(self, inputs: Values, targets: Values) -> Values:
        if len(inputs) != len(targets):
            raise ValueError(f"X has {len(inputs)} samples, but y has {len(targets)}")
        if len(inputs) == 0:
            return np.empty_like(targets if targets.shape[1] > 1 else targets.ravel())
        form = self._form if self._form and self._is_settled else self._settle(inputs, targets)
        self._check_targets(targets, form)
        answers = np.empty((len(inputs), form.width))
        self._model.process(
            as_doubles(inputs, form.signature.has_complex_inputs, "X"),
            as_doubles(targets, form.signature.has_complex_targets, "y"),
            answers,
        )
        return form.values(answers)

    def _ask(self, call: Callable[[Array, Array], None], inputs: Values) -> tuple[Form, Array]:
        form, is_complex = self._form, inputs.dtype.kind == "c"
        if len(inputs) == 0:
            form = form or Form(Signature(0), [1])
            return form, np.empty((0, form.width))
        if form is None or (is_complex and not self._is_settled):
            samples = Signature(inputs.shape[1], 1, is_complex)
            self._model.check_numbers(inputs.view(np.float64), np.empty((0, 1)), samples)
            form = self._start_unsettled(self.dimension or samples.dimension, is_complex)
        answers = np.empty((len(inputs), form.width))
        call(as_doubles(inputs, form.signature.has_complex_inputs, "X"), answers)
        return form, answers

    def _take_rows(self, X: Any, targets: Values | None, learns: bool, is_whole: bool) -> Array:
        from ._rows import for_pipeline

        assert self._form is not None
        if targets is not None:
            self._check_targets(targets, self._form)
        columns, count = for_pipeline(X, targets, self._columns, learns)
        answers = room_for(count, self._form) if is_whole else np.empty((count, self._form.width))
        self._model.take_rows(columns, learns, is_whole, answers)
        return answers

    def _predict_rows(self, X: Any, targets: Values | None, learns: bool) -> Values:
        assert self._form is not None
        return self._form.values(self._take_rows(X, targets, learns, is_whole=False))

    @overload
    def process(self, X: Rows, y: complex) -> Any: ...
    @overload
    def process(self, X: Rows, y: ArrayLike | None = None) -> Values: ...
    def process(self, X: Rows, y: Any = None) -> Any:
        """Predicts each sample, and only then learns its target.

        X has a row for each sample, and y a number, or for several targets a row. The predictions
        have that shape too. One vector and one number give one number:

        >>> model = Filter("lms", step=0.5, bias=False)
        >>> model.process([1, 0], 8), model.process([1, 0], 8)
        (0.0, 4.0)

        A model with a pipeline, such as the winner of `compare`, takes rows as its data had them,
        and finds its targets there if y is not given.
        """
        check_same_order(X, y)
        targets, is_single = (None, False) if y is None else self._targets(X, y)
        if self._columns:
            answers = self._predict_rows(X, targets, learns=True)
        elif targets is None:
            raise ValueError("process needs the targets y; predict takes X alone")
        else:
            answers = self._learn(self._samples(X, is_single)[0], targets)
            if hasattr(X, "columns"):
                self._features = [str(name) for name in X.columns]
            if targets.shape[1] > 1 and hasattr(y, "columns"):
                self._target_names = [str(name) for name in y.columns]
        return first_of(answers) if is_single else answers

    def predict(self, X: Rows) -> Any:
        """An array with a prediction for each row of X, or the prediction for one vector.

        The model stays as it was. In a pipeline, any targets in X still serve as the lags of its
        later rows, and where X has none, the model's own predictions do.

        >>> model = Filter("lms", step=0.5, bias=False)
        >>> _ = model.process([1, 0], 8)
        >>> model.predict([[1, 0], [2, 0]])
        array([4., 8.])
        """
        if self._columns:
            return self._predict_rows(X, None, learns=False)
        inputs, is_single = self._samples(X)
        form, answers = self._ask(self._model.predict, inputs)
        return first_of(form.values(answers)) if is_single else form.values(answers)

    def answer(
        self, X: Rows, y: Any = None, *, interval: float | None = None, learn: bool = True
    ) -> Answers:
        """As `process`, with an interval around each prediction, from the model's recent errors.

        `interval` is the share of the targets to cover from now on: by default the model's, or 0.9.
        Without targets, or with `learn=False` in a pipeline, nothing is learned.

        >>> x = np.random.default_rng(1).normal(size=(2000, 2))
        >>> y = 3 * x[:, 0] + x[:, 1]
        >>> y[1500] += 20
        >>> answers = Filter("rls").answer(x[:, :1], y)
        >>> round(float(np.mean((answers.lower <= y) & (y <= answers.upper))), 1)
        0.9
        >>> bool(answers.alarm[1500])
        True
        """
        check_same_order(X, y)
        targets, is_single = (None, None) if y is None else self._targets(X, y)
        if self._columns:
            if interval is not None:
                self._model.set_interval(interval)
            answers = self._take_rows(X, targets, learn, is_whole=True)
        else:
            inputs = self._samples(X, is_single)[0]
            answers = self._answer_samples(inputs, targets if learn else None, interval)
        assert self._form is not None
        return Answers.of(answers, self._form)

    def _answer_samples(self, inputs: Values, targets: Values | None, level: float | None) -> Array:
        if targets is None:
            form = self._form or self._start_unsettled(inputs.shape[1])
        else:
            form = self._form if self._form and self._is_settled else self._settle(inputs, targets)
            self._check_targets(targets, form)
        if level is not None:
            self._model.set_interval(level)
        answers = room_for(len(inputs), form)
        self._model.answer_samples(
            as_doubles(inputs, form.signature.has_complex_inputs, "X"),
            np.empty((len(inputs), 0)) if targets is None else as_doubles(targets, False, "y"),
            answers,
        )
        return answers

    def thaw(self) -> None:
        """A model that was saved frozen, after a holdout, learns from now on."""
        self._model.thaw()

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
        form, answers = self._ask(self._model.predict_variance, inputs)
        return first_of(form.variances(answers)) if is_single else form.variances(answers)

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
        # River's adapter steps the model itself, so `_is_settled` may not know.
        is_settled = self._is_settled or self.learned > 0
        return {
            "plugin": self._name,
            "folders": self._folders,
            "features": self._features,
            "targets": self._target_names,
            "saved": self._model.save() if is_settled else None,
            "settings": None if is_settled else self._settings,
            "dimension": self.dimension,
        }

    def __setstate__(self, state: dict[str, Any]) -> None:
        self._settings = state["settings"]
        self._open(state["plugin"], state["folders"], state["saved"], "this pickle")
        self._features = state["features"]
        self._target_names = state.get("targets", self._target_names)
        if self._form is None and state.get("dimension"):
            self._start_unsettled(state["dimension"])

    @property
    def plugin(self) -> str:
        """Its id."""
        return str(self._model.facts()["plugin"])

    @property
    def task(self) -> str:
        """What it predicts, and what it must be told when. Empty until it has a dimension."""
        return str(self._model.facts()["task"])

    @property
    def params(self) -> dict[str, Any]:
        """The parameters in force. Until the dimension is known, those that were given."""
        return dict(self._model.facts()["params"])

    @property
    def dimension(self) -> int | None:
        """The number of inputs that the algorithm sees. A complex value counts as one."""
        return None if self._form is None else self._form.signature.dimension

    @property
    def outputs(self) -> int | None:
        """The number of its targets."""
        return None if self._form is None else self._form.signature.outputs

    @property
    def is_complex(self) -> bool:
        """Whether its predictions are."""
        return self._form is not None and self._form.signature.has_complex_targets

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
        """Those that its pipeline reads, the targets included. Empty if it has no pipeline."""
        return [split_zone(name)[0] for name, is_needed, *_ in self._columns if is_needed]

    def __repr__(self) -> str:
        pipeline = f" from {', '.join(self.columns)}" if self._columns else ""
        wrapping = self._model.facts()["wrapping"]
        how = f"{pipeline}, {wrapping}" if wrapping else pipeline
        return f"<kafbench.Filter {self.plugin}: {self.learned} samples learned{how}>"
