"""A call that the user has written. framework/host/include/host/call.hpp has the idea."""

from __future__ import annotations

import ast
import builtins
import difflib
import keyword
import linecache
import reprlib
import sys
import textwrap
from contextlib import suppress
from time import process_time
from typing import TYPE_CHECKING, Any

import numpy as np

from . import faults, generators, imaginary, loading, scalars, surroundings
from .demos import IMPORTS, LenientImports, imported_names, names_in, names_wanted_by
from .faults import UnusableError
from .origins import is_users, module_file

if TYPE_CHECKING:
    from .conventions import Array

# In the order of Output in call.hpp.
OUTPUTS = ("y", "e", "e2", "y_test", "test_mse", "msd", "w", "atoms")
GIVEN = {"X", "x", "d", "X_test", "x_test", "d_test", "w_true", "N", "L", "seed"}
# The outputs that are real on complex data too, with what to do if they are not.
REAL_OUTPUTS = {
    "e2": "a square must be real; that of a complex error is abs(e)**2",
    "test_mse": "a mean square must be real; take np.mean(abs(e)**2)",
    "msd": "a squared distance must be real; take np.sum(abs(w - w_true)**2)",
    "atoms": "it is a count",
}


def unpack(numbers: Array) -> dict[str, Any]:
    """What a call is given. Each array is its own to change."""
    dimension, columns, seed, _, is_complex, *sizes = map(int, numbers[:10].tolist())
    parts = np.split(numbers[10:], np.cumsum(sizes)[:-1])
    targets, inputs, tests, answers, weights = (p.view(complex) if is_complex else p for p in parts)
    given: dict[str, Any] = {"N": len(targets), "L": dimension, "seed": seed, "d": targets.copy()}
    for suffix, values in (("", inputs), ("_test", tests)):
        if values.size > 0:
            given["X" + suffix] = values.reshape(-1, columns).copy()
            given["x" + suffix] = values[::columns].copy()
    if answers.size > 0:
        given["d_test"] = answers.copy()
    if weights.size > 0:
        given["w_true"] = weights.reshape(
            -1 if weights.size == dimension else (-1, dimension)
        ).copy()
    return given


def as_argument(value: Any) -> Any:
    """A list of numbers, or of equal rows of them, becomes an array."""
    if isinstance(value, list) and value:
        with suppress(ValueError):
            if (array := np.array(value)).dtype.kind in "if":
                return array
    return value


def as_array(name: str, value: Any, is_complex: bool) -> Any:
    """Of doubles, or of complex numbers if it may have them and does."""
    value = value.detach() if hasattr(value, "detach") else value
    try:
        array = np.ma.asarray(value) if np.ma.isMaskedArray(value) else np.asarray(value)
    except ValueError:  # a list that starts with 0 and goes on with arrays of one number
        with suppress(ValueError):
            value = [np.asarray(item).item() for item in value]
        array = np.asarray(value if all(np.ndim(item) == 0 for item in value) else None)
    array = imaginary.unboxed(array)
    if array.dtype.kind == "c":
        if is_complex and name not in REAL_OUTPUTS:
            return np.atleast_1d(np.squeeze(np.ma.filled(array.astype(complex), np.nan)))
        array = imaginary.real_part(array)
        if array is None:
            reason = REAL_OUTPUTS[name] if is_complex else "its data are real"
            raise UnusableError(f"the call sets {name} to complex numbers, but {reason}")
    if array.dtype.kind in "biuf" or (array.dtype.kind == "O" and array.ndim > 0):
        with suppress(TypeError, ValueError):
            return np.atleast_1d(np.squeeze(np.ma.filled(array.astype(float), np.nan)))
    hint = f"; if it returns several things, write {name}, _ = …" if type(value) is tuple else ""
    raise UnusableError(f"the call sets {name} to {reprlib.repr(value)}, and not to numbers{hint}")


def check_parts_are_kept(name: str, array: Any, casts: list[str]) -> None:
    """For a complex target. `casts` are the places at which an imaginary part was dropped."""
    if casts and name in ("y", "e", "y_test", "w") and array.dtype.kind != "c":
        raise UnusableError(
            f"the call sets {name} to real numbers, and {casts[0]} has dropped an imaginary part. "
            "The code is likely to be written for real signals, or to need dtype=complex in an "
            f"array. If {name} is meant to be real, add {name} = {name} + 0j"
        )


class Call:
    def __init__(self, address: loading.Address) -> None:
        text = textwrap.dedent(address.call).strip("\n")
        linecache.cache[faults.CALL] = (len(text), None, text.splitlines(True), faults.CALL)
        tree = ast.parse(text, faults.CALL)
        self.code = compile(tree, faults.CALL, "exec", dont_inherit=True)
        self.reads = names_in(tree, ast.Load)
        self.sets = names_in(tree, ast.Store)
        self.borrows = self.reads - GIVEN - self.sets - imported_names(tree)

        surroundings.arrange()
        self.imports = LenientImports(self.borrows | names_wanted_by(tree))
        self.address = address
        self.dropped_at = ""  # where its last run dropped an imaginary part
        self.own_imports = [each for each in tree.body if isinstance(each, IMPORTS)]
        self.load()

    def load(self) -> None:
        self.module = loading.load(self.address)
        # So that they are not timed, and their files are known before the first trial.
        for statement in self.own_imports:
            with suppress(Exception):  # the call itself will meet it
                exec(compile(ast.Module([statement], []), faults.CALL, "exec"), self.scope())

    def mend(self, error: Exception) -> bool:
        """Loads the code anew if it may have failed only because NumPy has become stricter."""
        if self.imports.guards or not scalars.is_refusal(error):
            return False
        for name, module in list(sys.modules.items()):
            if is_users(module_file(module)) and module_file(module).endswith(".py"):
                del sys.modules[name]
        self.imports.guards = scalars.Guards()
        self.load()
        return True

    def scope(self) -> dict[str, Any]:
        return {**vars(self.module), "np": np}

    def describe(self, parameters: list[str]) -> dict[str, Any]:
        if reserved := next(filter(keyword.iskeyword, parameters), None):
            raise UnusableError(f"{reserved} is a word of Python's, so no parameter can have it")
        own = self.borrows.intersection(vars(self.module)).difference(parameters, ["np"])
        if own and not self.reads & GIVEN:
            raise UnusableError(faults.OWN_DATA.format(subject=min(own)))
        return {
            "name": "a call of published code",
            "declared": {},
            "parameters": [{"name": name} for name in parameters],
            "names": sorted(self.reads),
            "cautions": self.imports.cautions(),
        }

    def run(self, numbers: Array, parameters: dict[str, Any]) -> tuple[float, Array]:
        """Returns its seconds, and what it has set."""
        given = unpack(numbers)
        scope = {**self.scope(), **{k: as_argument(v) for k, v in parameters.items()}, **given}
        before = {name: scope.get(name) for name in OUTPUTS}
        generators.seed_all(given["seed"])
        is_complex = bool(numbers[4])
        has_complex_target = is_complex and given["d"].imag.any()
        with imaginary.noting_casts(has_complex_target) as casts:
            start = process_time()
            try:
                exec(self.code, scope)
            except Exception as error:
                self.explain(error, scope)
                raise
            seconds = process_time() - start
        surroundings.close_figures()
        self.dropped_at = "".join(casts[:1])

        # A demo may have left its own y or e in the module.
        names = [n for n in OUTPUTS if n in self.sets and scope.get(n) is not before[n]]
        unread = [n for n in names if n in OUTPUTS[:3]][1:] + ([] if numbers[3] else ["w"])
        parts = [np.empty(0)]
        for name in (name for name in names if name not in unread):
            array = as_array(name, scope[name], is_complex)
            check_parts_are_kept(name, array, casts)
            head = [OUTPUTS.index(name), len(array), array.size, array.itemsize // 8]
            parts += [np.array(head), array.ravel().view(float)]
        return seconds, np.concatenate(parts)

    def explain(self, error: Exception, scope: dict[str, Any]) -> None:
        """Raises a better error, for one that no other data or parameters would mend."""
        if cause := self.imports.cause_of(error):
            raise UnusableError(f"{cause}; and so {faults.describe(error)}") from None
        frames = faults.frames_below_driver(error)
        if not frames or frames[-1].filename != faults.CALL:
            return
        if isinstance(error, NameError):
            missing = "".join(str(error).split("'")[1:2])
            near = difflib.get_close_matches(missing, [*scope, *vars(builtins)], 1, 0.7)
            hint = f'did you mean "{near[0]}"?' if near else "a parameter goes in params"
            raise UnusableError(f"{faults.describe(error)}; {hint}") from None
        is_misuse = isinstance(error, (TypeError, AttributeError)) or " unpack " in str(error)
        if is_misuse:
            raise UnusableError(faults.describe(error)) from None
