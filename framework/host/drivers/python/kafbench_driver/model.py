"""One estimator, and the loop that drives it."""

from __future__ import annotations

import cmath
import inspect
import math
from itertools import islice
from operator import length_hint
from time import process_time
from typing import TYPE_CHECKING, Any, Callable

import numpy as np

from . import imaginary
from .answers import (
    COMPLEX_NUMBERS,
    FLOATS,
    ImaginaryPartError,
    one_complex_number,
    one_number,
    one_variance,
)
from .conventions import CANNOT_LEARN, Learn, convention_of, why_unusable
from .faults import UnusableError, place_of

if TYPE_CHECKING:
    from .conventions import Array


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

    def __init__(self, numbers: Array, dimension: int, is_complex: bool) -> None:
        self.is_complex = is_complex
        self.count, taught, wanted, stretches, frozen = map(int, numbers[:5].tolist())
        self.wants_variances = wanted != 0
        self.is_frozen = frozen != 0
        start = 5 + 4 * stretches
        # Each is its steps, and whether they predict, learn, and end by counting the atoms.
        self.stretches: list[list[int]] = numbers[5:start].astype(int).reshape(-1, 4).tolist()
        values = numbers[start:].view(complex) if is_complex else numbers[start:]
        self.targets: list[Any] = values[:taught].tolist()
        inputs = values[taught:].reshape(-1, dimension)
        self.taught = inputs[:taught]
        self.asked = inputs[len(inputs) - self.count :]

        self.done = 0
        self.seconds = 0.0
        self.predictions: list[Any] = []
        self.variances: list[float] = []
        self.atoms: list[float] = []

    def answers(self) -> list[float]:
        numbers = [self.done, self.seconds, self.wants_variances]
        variances = self.count if self.wants_variances else 0
        predictions = self.predictions
        if self.is_complex:
            predictions = np.array(predictions, complex).view(float).tolist()
        for found, size in (
            (predictions, self.count * (2 if self.is_complex else 1)),
            (self.variances, variances),
            (self.atoms, len(self.stretches)),
        ):
            numbers += found + [math.nan] * (size - len(found))
        return numbers


class Model:
    def __init__(self, estimator: Any, is_complex: bool, has_learned: bool = False) -> None:
        convention = convention_of(estimator)
        if obstacle := why_unusable(estimator):
            raise UnusableError(f"what it makes {obstacle}")
        if convention is None:
            kind = type(estimator)
            raise UnusableError(f"{place_of(kind)}{kind.__name__} {CANNOT_LEARN}")
        self.estimator = estimator
        self.convention = convention
        self.is_complex = is_complex
        self.as_prediction = one_complex_number if is_complex else one_number
        self.has_learned = has_learned
        self.is_rehearsal = False
        self.dropped_at = ""  # where its last lesson dropped an imaginary part, if that was watched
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

    def ask(self, name: str, u: Any, read: Callable[[Any, Any], Any], otherwise: float) -> Any:
        """Many estimators have no answer until they have learned something."""
        method = getattr(self.estimator, name)
        try:
            answer = read(method(u), method)
        except Exception as error:
            if self.has_learned or isinstance(error, (MemoryError, ImaginaryPartError)):
                raise
            return otherwise
        return answer if self.has_learned or not cmath.isnan(answer) else otherwise

    def guess(self, u: Any) -> Any:
        return self.ask(self.convention.predict, u, self.as_prediction, 0.0)

    def with_variances(self, lesson: Lesson) -> Callable[[Any], Any]:
        samples = iter(self.convention.samples(lesson.asked))

        def predict(u: Any) -> Any:
            start = process_time()
            lesson.variances.append(
                self.ask("predict_variance", next(samples), one_variance, math.nan)
            )
            lesson.seconds -= process_time() - start
            return self.guess(u)

        return predict

    def run(self, lesson: Lesson) -> None:
        is_watched = self.is_rehearsal and self.is_complex and bool(lesson.targets)
        with imaginary.noting_casts(is_watched) as casts:
            self.take_steps(lesson)
        self.dropped_at = "".join(casts[:1])
        if casts and not np.imag(lesson.predictions).any():
            raise UnusableError(
                f"{casts[0]}: this drops an imaginary part, and the predictions come out real. "
                "A class that declares itself complex must not use float() or real arrays for them"
            )

    def take_steps(self, lesson: Lesson) -> None:
        samples = self.convention.samples
        asked = iter(samples(lesson.asked))
        taught, targets = iter(samples(lesson.taught)), iter(lesson.targets)
        careful = self.with_variances(lesson) if lesson.wants_variances else self.guess
        keep = lesson.predictions.append
        plain, read = COMPLEX_NUMBERS if self.is_complex else FLOATS, self.as_prediction
        start = process_time()
        try:
            predict, learn = self.methods(careful, lesson)
            is_first = True
            for steps, predicts, learns, is_marked in lesson.stretches:
                if not learns:
                    for u in islice(asked, steps):
                        answer = predict(u)
                        keep(answer if type(answer) in plain else read(answer, predict))
                elif not predicts:
                    for v, d in zip(islice(taught, steps), targets):
                        learn(v, d)
                else:
                    for u, v, d in zip(islice(asked, steps), taught, targets):
                        answer = predict(u)
                        keep(answer if type(answer) in plain else read(answer, predict))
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

    def advancing(self, predict: Any, lesson: Lesson) -> Callable[[Any], Any]:
        passed = iter(self.convention.samples(lesson.asked))

        def predict_and_advance(u: Any) -> Any:
            answer = self.as_prediction(predict(u), predict)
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
