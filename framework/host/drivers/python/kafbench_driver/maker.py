"""What makes estimators: its keywords, what it declares, and calling it."""

from __future__ import annotations

import copy
import dis
import inspect
import math
import numbers
from functools import partial
from typing import Any, Callable, Iterator

from .conventions import CANNOT_LEARN, CONVENTIONS, convention_of, why_unusable
from .faults import UnusableError, describe, frames_below_driver, place_of
from .objects import is_fitted, judge, library_of
from .outline import METHODS

Keyword = inspect.Parameter
DIMENSION_NAMES = ("dimension", "n")
SEED_NAMES = ("seed", "random_state")


def plain(value: Any) -> Any:
    """The value as JSON can hold it. Raises TypeError if it cannot."""
    if isinstance(value, (bool, str)):
        return value
    if isinstance(value, numbers.Integral):
        return int(value)
    if isinstance(value, numbers.Real) and math.isfinite(value):
        return float(value)
    if isinstance(value, (list, tuple)):
        return [plain(item) for item in value]
    if isinstance(value, dict):
        return {str(key): plain(item) for key, item in value.items()}
    raise TypeError(f"{value!r} is not a finite number, text, a list or a dict")


def signatures(maker: Any) -> Iterator[tuple[Any, list[Keyword]]]:
    """Its own, and then those of the base classes, to which **keywords are usually passed."""
    if not isinstance(maker, type):
        yield maker, list(inspect.signature(maker).parameters.values())
        return
    yield maker.__init__, list(inspect.signature(maker).parameters.values())  # type: ignore[misc]
    for base in [base for base in maker.__mro__[:-1] if "__init__" in vars(base)][1:]:
        function = vars(base)["__init__"]
        yield function, list(inspect.signature(function).parameters.values())[1:]


def reads_variable(function: Any, name: str) -> bool:
    if not hasattr(function, "__code__"):
        return True
    steps = dis.get_instructions(inspect.unwrap(function))
    names = (s.argval if isinstance(s.argval, tuple) else (s.argval,) for s in steps)
    return any(name in used or "locals" in used for used in names)


def describe_keyword(keyword: Keyword, supplied: set[str]) -> dict[str, Any]:
    default = keyword.default
    facts: dict[str, Any] = {"name": keyword.name}
    try:
        facts["default"] = plain(default)
    except TypeError:
        is_brief = default is None or isinstance(default, float)
        facts["shown"] = repr(default) if is_brief else getattr(default, "__name__", "its own")
    if default is Keyword.empty:
        facts["shown"] = "(required)"
    annotation = getattr(keyword.annotation, "__name__", str(keyword.annotation))
    if isinstance(default, float) or "float" in annotation:
        facts["integer"] = False
    elif annotation == "int":
        facts["integer"] = True
    facts["unlisted"] = keyword.name in supplied
    facts["gets_dimension"] = keyword.name in supplied and keyword.name in DIMENSION_NAMES
    return facts


class Maker:
    def __init__(self, named: Any, name: str) -> None:
        self.named = named
        self.name = name
        self.call: Callable[..., Any] = named
        self.findings: dict[str, bool] = {}
        if obstacle := why_unusable(named):
            raise UnusableError(f"{name} {obstacle}")
        if not isinstance(named, type) and convention_of(named):
            template, self.findings = judge(named)
            self.call = lambda: copy.deepcopy(template)
        elif not callable(named):
            raise UnusableError(
                f"{name} is no class, function or estimator that learns a sample at a time; one "
                "needs predict and learn, predict and partial_fit, or predict_one and learn_one"
            )
        self.keywords: dict[str, Keyword] = {}
        self.takes_any = True
        self.quoted: set[str] = set()  # which it may look up among its **keywords
        try:
            self.read_keywords()
        except (ValueError, TypeError):  # compiled code need not have a signature
            self.takes_any = True
        # What kafbench gives it. Beside `dimension`, `n` is something else.
        self.supplied = set(self.keywords).intersection(DIMENSION_NAMES + SEED_NAMES)
        if "dimension" in self.supplied:
            self.supplied.discard("n")
        if isinstance(named, partial):
            self.supplied.difference_update(named.keywords)

    def read_keywords(self) -> None:
        for function, keywords in signatures(self.call):
            for keyword in keywords:
                is_named = keyword.kind in (Keyword.POSITIONAL_OR_KEYWORD, Keyword.KEYWORD_ONLY)
                if is_named and keyword.name not in self.keywords:
                    self.keywords[keyword.name] = keyword
            rest = [keyword.name for keyword in keywords if keyword.kind is Keyword.VAR_KEYWORD]
            # A misspelt name would vanish in **keywords that are never read.
            self.takes_any = bool(rest) and reads_variable(function, rest[0])
            if not self.takes_any:
                return
            constants = getattr(getattr(function, "__code__", None), "co_consts", ())
            self.quoted.update(c for c in constants if isinstance(c, str) and c.isidentifier())

    def try_out(self) -> dict[str, bool]:
        """A function may hand out copies of a fitted object too."""
        if isinstance(self.named, type) or not callable(self.named):
            return {}
        try:
            made = self.call()
            return {"has_head_start": library_of(made) == "sklearn" and is_fitted(made)}
        except Exception:  # it needs parameters, or its rehearsal will say what is wrong
            return {}

    def refuse_whole_signals(self, mentioned: list[str]) -> None:
        """Such code would fail in its rehearsal, with a message about a missing argument."""
        needed = {name for name, each in self.keywords.items() if each.default is Keyword.empty}
        unmet = needed.difference(mentioned, self.supplied)
        if inspect.isfunction(self.named) and len(unmet) > 1:
            raise UnusableError(
                f"{place_of(self.named)}{self.name} is not given {', '.join(sorted(unmet))}. A "
                "function that makes an estimator takes params; one over whole signals needs a call"
            )
        is_batch = any(hasattr(self.named, name) for name in METHODS)
        is_plain = isinstance(self.named, type) and not hasattr(self.named, "__getattr__")
        if is_plain and is_batch and not any(hasattr(self.named, c.learn) for c in CONVENTIONS):
            raise UnusableError(
                f"{place_of(self.named)}{self.name} {CANNOT_LEARN}. A class that takes whole "
                "signals needs a call"
            )

    def describe(self, mentioned: list[str]) -> dict[str, Any]:
        self.refuse_whole_signals(mentioned)
        try:
            declared = plain(getattr(self.named, "kafbench", {}))
        except TypeError as error:
            raise UnusableError(f"{place_of(self.named)}in its kafbench, {error}") from None
        extras = sorted(self.quoted.difference(self.keywords))
        return {
            **(self.findings or self.try_out()),
            "name": self.name,
            "place": place_of(self.named),
            "summary": " ".join((self.named.__doc__ or "").strip().split("\n\n")[0].split()),
            "declared": declared,
            "takes_any": self.takes_any,
            "parameters": [
                describe_keyword(keyword, self.supplied) for keyword in self.keywords.values()
            ]
            + [{"name": name, "unlisted": True} for name in extras],
        }

    def arguments(self, given: dict[str, Any], dimension: int, seed: int) -> dict[str, Any]:
        known = {**dict.fromkeys(DIMENSION_NAMES, dimension), **dict.fromkeys(SEED_NAMES, seed)}
        return {**{name: known[name] for name in self.supplied}, **given}

    def make(self, arguments: dict[str, Any]) -> Any:
        try:
            return self.call(**arguments)
        except (TypeError, ValueError) as error:
            place = "" if frames_below_driver(error) else place_of(self.named)
            raise UnusableError(place + describe(error)) from None

    def multiplications(
        self, arguments: dict[str, Any], dimension: int, sizes: list[float], is_complex: bool
    ) -> list[float]:
        """The declared formula, for a dictionary of each of these sizes."""
        formula = self.named.kafbench["multiplications"]
        if is_complex:
            formula = self.named.kafbench.get("complex_multiplications", formula)
        names = {name: keyword.default for name, keyword in self.keywords.items()}
        names.update(arguments, L=dimension, log2=math.log2)
        try:
            count = eval("lambda r: " + formula.replace("^", "**"), names)
            return [float(count(size)) for size in sizes]
        except Exception as error:
            raise UnusableError(
                f'{place_of(self.named)}its multiplications, "{formula}", cannot be worked out '
                f"({error}); write them in L, r and its parameters, as in (L + 2) * r"
            ) from None
