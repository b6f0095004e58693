"""One estimator, and the loop that drives it."""

from __future__ import annotations

import inspect
import math
import reprlib
from itertools import islice
from operator import length_hint
from time import process_time
from typing import TYPE_CHECKING, Any, Callable

import numpy as np

from .conventions import CANNOT_LEARN, Learn, convention_of, why_unusable
from .faults import UnusableError, place_of

if TYPE_CHECKING:
    from .conventions import Array

# These cannot be changed once they are returned, so they can be kept as they are.
FLOATS = frozenset((float, np.float64))


def one_number(value: Any, method: Any) -> float:
    if isinstance(value, (float, int)):
        return float(value)
    if type(value) is np.ndarray and value.size == 1 and value.dtype.kind == "f":
        return float(value.item())
    try:
        array = np.asarray(value.detach() if hasattr(value, "detach") else value)
    except ValueError:
        array = np.asarray(None)
    if array.size == 1 and array.dtype.kind in "fiub":
        return float(array.item())
    found = f"an array of shape {array.shape}" if array.size != 1 else reprlib.repr(value)
    name = getattr(method, "__name__", "it")
    raise UnusableError(f"{place_of(method)}{name} must return one real number, not {found}")


def check_takes(method: Any, *arguments: str) -> None:
    try:
        inspect.signature(method).bind(*arguments)
    except TypeError as error:
        call = f"{getattr(method, '__name__', 'it')}({', '.join(arguments)})"
        raise UnusableError(f"{place_of(method)}kafbench must call {call}: {error}") from None
    except ValueError:  # compiled code need not have a signature
        return


def takes_one_input(method: Any) -> bool:
    """A class may have an `advance()` of its own, that means something else."""
    try:
        first, *others = inspect.signature(method).parameters.values()
    except (TypeError, ValueError):
        return False
    return first.default is first.empty and all(each.default is not each.empty for each in others)


class Lesson:
    """A request to predict and learn, and its answers so far."""

    def __init__(self, numbers: Array, dimension: int) -> None:
        self.count, taught, wanted, stretches, frozen = map(int, numbers[:5].tolist())
        self.wants_variances = wanted != 0
        self.is_frozen = frozen != 0
        start = 5 + 4 * stretches
        # Each is its steps, and whether they predict, learn, and end by counting the atoms.
        self.stretches: list[list[int]] = numbers[5:start].astype(int).reshape(-1, 4).tolist()
        self.targets: list[float] = numbers[start : start + taught].tolist()
        inputs = numbers[start + taught :].reshape(-1, dimension)
        self.taught = inputs[:taught]
        self.asked = inputs[len(inputs) - self.count :]

        self.done = 0
        self.seconds = 0.0
        self.predictions: list[float] = []
        self.variances: list[float] = []
        self.atoms: list[float] = []

    def answers(self) -> list[float]:
        numbers = [self.done, self.seconds, self.wants_variances]
        variances = self.count if self.wants_variances else 0
        for found, size in (
            (self.predictions, self.count),
            (self.variances, variances),
            (self.atoms, len(self.stretches)),
        ):
            numbers += found + [math.nan] * (size - len(found))
        return numbers


class Model:
    def __init__(self, estimator: Any, has_learned: bool = False) -> None:
        convention = convention_of(estimator)
        if obstacle := why_unusable(estimator):
            raise UnusableError(f"what it makes {obstacle}")
        if convention is None:
            kind = type(estimator)
            raise UnusableError(f"{place_of(kind)}{kind.__name__} {CANNOT_LEARN}")
        self.estimator = estimator
        self.convention = convention
        self.has_learned = has_learned
        self.is_rehearsal = False
        self.has_variance = callable(getattr(estimator, "predict_variance", None))
        self.has_advance = takes_one_input(getattr(estimator, "advance", None))

    def rehearse(self) -> None:
        """Checks its methods, and from now on what they return."""
        self.is_rehearsal = True
        check_takes(getattr(self.estimator, self.convention.predict), "u")
        check_takes(getattr(self.estimator, self.convention.learn), "u", "d")
        if self.has_variance:
            check_takes(self.estimator.predict_variance, "u")

    def atoms(self) -> float:
        """NaN unless `atoms` is a count or a collection, or a method that returns one."""
        atoms: Any = getattr(self.estimator, "atoms", math.nan)
        atoms = atoms() if callable(atoms) else atoms
        if isinstance(atoms, (int, float, np.number)):
            return float(atoms)
        if atoms is None:
            return 0.0
        return len(atoms) if hasattr(atoms, "__len__") else math.nan

    def ask(self, name: str, u: Any, otherwise: float) -> float:
        """Many estimators have no answer until they have learned something."""
        method = getattr(self.estimator, name)
        try:
            answer = one_number(method(u), method)
        except Exception as error:
            if self.has_learned or isinstance(error, MemoryError):
                raise
            return otherwise
        return answer if self.has_learned or not math.isnan(answer) else otherwise

    def guess(self, u: Any) -> float:
        return self.ask(self.convention.predict, u, 0.0)

    def with_variances(self, lesson: Lesson) -> Callable[[Any], float]:
        samples = iter(self.convention.samples(lesson.asked))

        def predict(u: Any) -> float:
            start = process_time()
            lesson.variances.append(self.ask("predict_variance", next(samples), math.nan))
            lesson.seconds -= process_time() - start
            return self.guess(u)

        return predict

    def run(self, lesson: Lesson) -> None:
        samples = self.convention.samples
        asked = iter(samples(lesson.asked))
        taught, targets = iter(samples(lesson.taught)), iter(lesson.targets)
        careful = self.with_variances(lesson) if lesson.wants_variances else self.guess
        keep = lesson.predictions.append
        start = process_time()
        try:
            predict, learn = self.methods(careful, lesson)
            is_first = True
            for steps, predicts, learns, is_marked in lesson.stretches:
                if not learns:
                    for u in islice(asked, steps):
                        answer = predict(u)
                        keep(answer if type(answer) in FLOATS else one_number(answer, predict))
                elif not predicts:
                    for v, d in zip(islice(taught, steps), targets):
                        learn(v, d)
                else:
                    for u, v, d in zip(islice(asked, steps), taught, targets):
                        answer = predict(u)
                        keep(answer if type(answer) in FLOATS else one_number(answer, predict))
                        learn(v, d)
                if learns and is_first:
                    self.has_learned, is_first = True, False
                    predict, learn = self.methods(careful, lesson)
                lesson.atoms.append(self.atoms() if is_marked else math.nan)
        except BaseException:
            lesson.done = max(lesson.count - length_hint(asked) - 1, 0)
            raise
        lesson.done = lesson.count
        lesson.seconds += process_time() - start

    def methods(self, careful: Any, lesson: Lesson) -> tuple[Any, Any]:
        """Those for the next steps. In the usual case nothing stands between them and the loop."""
        is_usual = self.has_learned and not lesson.wants_variances
        predict = getattr(self.estimator, self.convention.predict) if is_usual else careful
        if lesson.is_frozen and self.has_advance:
            predict = self.advancing(predict, lesson)
        learn = self.convention.wrap(getattr(self.estimator, self.convention.learn))
        return predict, self.checked(learn) if self.is_rehearsal else learn

    def advancing(self, predict: Any, lesson: Lesson) -> Callable[[Any], float]:
        passed = iter(self.convention.samples(lesson.asked))

        def predict_and_advance(u: Any) -> float:
            answer = one_number(predict(u), predict)
            self.estimator.advance(next(passed))
            return answer

        return predict_and_advance

    def checked(self, learn: Learn) -> Learn:
        def checked_learn(u: Any, d: float) -> None:
            returned = learn(u, d)
            if type(returned) is type(self.estimator) and returned is not self.estimator:
                raise UnusableError(
                    f"{place_of(getattr(self.estimator, self.convention.learn))}"
                    f"{self.convention.learn} returns a new object, but must change its own"
                )

        return checked_learn
