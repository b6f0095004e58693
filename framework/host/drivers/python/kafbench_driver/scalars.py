"""Lets an array of one number stand for that number, as it could before NumPy 2.4.

Code that is written with columns gets a 1 by 1 matrix from w.T @ u, and goes on to math.exp(e) or
y[n] = w.T @ u. NumPy has no setting that allows this again, so such code is compiled with a guard
around each of those places. The guards take time, and so only code that has failed gets them.
"""

from __future__ import annotations

import ast
import builtins
import cmath
import math
from typing import Any

import numpy as np

CONVERTERS = {
    **{kind.__name__: [kind] for kind in (int, float, complex)},
    **{name: [getattr(math, name), getattr(cmath, name, None)] for name in dir(math)},
}


def is_refusal(error: BaseException) -> bool:
    """Whether NumPy has refused to take an array for a number, here or in an earlier cause."""
    words = ("arrays can be converted to Python scalars", "array element with a sequence")
    return any(each in str(error) for each in words)


def as_scalar(value: Any) -> Any:
    return value.flat[0] if isinstance(value, np.ndarray) and value.size == 1 else value


def guard_function(function: Any, name: str) -> Any:
    if not any(function is known for known in CONVERTERS[name]):
        return function

    def guarded(*arguments: Any, **keywords: Any) -> Any:
        try:
            return function(*arguments, **keywords)
        except TypeError as error:
            if not is_refusal(error):
                raise
        return function(*map(as_scalar, arguments), **keywords)

    return guarded


class GuardedItems:
    def __init__(self, array: Any) -> None:
        self.array = array

    def __getitem__(self, index: Any) -> Any:  # for +=
        return self.array[index]

    def __setitem__(self, index: Any, value: Any) -> None:
        self.array[index] = as_scalar(value)


def guard_items(target: Any) -> Any:
    is_numeric = isinstance(target, np.ndarray) and target.dtype.kind in "biufc"
    return GuardedItems(target) if is_numeric else target


class Guards(ast.NodeTransformer):
    """Puts them into a file's code."""

    def __init__(self) -> None:
        vars(builtins).update(__guard_function__=guard_function, __guard_items__=guard_items)

    @staticmethod
    def around(node: ast.expr, guard: str, *others: ast.expr) -> ast.expr:
        call = ast.Call(ast.Name(guard, ast.Load()), [node, *others], [])
        return ast.fix_missing_locations(ast.copy_location(call, node))

    def visit_Call(self, node: ast.Call) -> ast.Call:
        self.generic_visit(node)
        name = getattr(node.func, "id", getattr(node.func, "attr", ""))
        if name in CONVERTERS:
            node.func = self.around(node.func, "__guard_function__", ast.Constant(name))
        return node

    def visit_Subscript(self, node: ast.Subscript) -> ast.Subscript:
        self.generic_visit(node)
        if isinstance(node.ctx, ast.Store):
            node.value = self.around(node.value, "__guard_items__")
        return node
