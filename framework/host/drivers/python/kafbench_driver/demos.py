"""Imports published code, whose files often run a demo as they are imported.

Below its functions, such a file may load data that was never released, parse a command line,
simulate for an hour and call exit(). None of that may stop a run. But the same place also holds
set-up that the functions need, and nothing marks where one ends and the other begins.

So a file of the user's runs a statement at a time. One that fails is passed over. One that sets
nothing that a function or the call reads is also stopped after two seconds. Either is noted, and
if a name is then missed, the error gives the first cause.
"""

from __future__ import annotations
import __future__

import ast
import copy
import re
import signal
import symtable
from contextlib import contextmanager
from importlib.machinery import SourceFileLoader
from types import ModuleType
from typing import Iterator

from . import faults
from .origins import is_users
from .sources import read_source

PATIENCE = 2.0
PATIENCE_ONCE_STOPPED = 0.1
DEFINITIONS = (ast.FunctionDef, ast.AsyncFunctionDef, ast.ClassDef)
IMPORTS = (ast.Import, ast.ImportFrom)


class Overdue(BaseException):
    """It is no Exception, since a demo may catch those."""


@contextmanager
def time_limit(seconds: float) -> Iterator[None]:
    """There is none for 0."""

    def stop(*_: object) -> None:
        raise Overdue

    if seconds:
        signal.signal(signal.SIGALRM, stop)
        signal.setitimer(signal.ITIMER_REAL, seconds, PATIENCE_ONCE_STOPPED)
    try:
        yield
    finally:
        if seconds:
            signal.setitimer(signal.ITIMER_REAL, 0)


def names_in(tree: ast.AST, context: type) -> set[str]:
    nodes = ast.walk(tree)
    return {n.id for n in nodes if isinstance(n, ast.Name) and isinstance(n.ctx, context)}


def imported_names(tree: ast.AST) -> set[str]:
    aliases = (a for n in ast.walk(tree) if isinstance(n, IMPORTS) for a in n.names)
    return {(alias.asname or alias.name).partition(".")[0] for alias in aliases}


def names_set_by(statement: ast.stmt) -> set[str]:
    """With those that it may change in place, as `table[0] = 1` and `table.append(1)` do."""
    if isinstance(statement, DEFINITIONS):
        return {statement.name}
    names = names_in(statement, ast.Store) | imported_names(statement)
    for node in ast.walk(statement):
        if isinstance(node, (ast.Subscript, ast.Attribute)) and isinstance(node.ctx, ast.Store):
            names |= names_in(node.value, ast.Load)
        method = getattr(getattr(node, "value", None), "func", None)
        if isinstance(node, ast.Expr) and isinstance(method, ast.Attribute):
            names |= names_in(method.value, ast.Load)
    return names


def names_wanted_by(tree: ast.AST) -> set[str]:
    """Those that it takes from other modules."""
    modules = imported_names(tree)
    taken = {a.name for n in ast.walk(tree) if isinstance(n, ast.ImportFrom) for a in n.names}
    attributes = (node for node in ast.walk(tree) if isinstance(node, ast.Attribute))
    return taken | {node.attr for node in attributes if names_in(node.value, ast.Load) & modules}


def globals_read_in(scope: symtable.SymbolTable) -> set[str]:
    own = {symbol.get_name() for symbol in scope.get_symbols() if symbol.is_global()}
    return own.union(*map(globals_read_in, scope.get_children()))


def find_set_up(tree: ast.Module, table: symtable.SymbolTable, wanted: set[str]) -> set[ast.stmt]:
    """The statements on which a definition, or a wanted name, depends."""
    defined = {node.name for node in ast.walk(tree) if isinstance(node, DEFINITIONS)}
    scopes = [scope for scope in table.get_children() if scope.get_name() in {*defined, "lambda"}]
    needed = wanted.union(*map(globals_read_in, scopes))
    # As `load_tables()` may.
    setters = {
        node.name
        for node in tree.body
        if isinstance(node, DEFINITIONS) and any(isinstance(n, ast.Global) for n in ast.walk(node))
    }
    modules = imported_names(tree)
    found = set()
    for statement in reversed(tree.body):
        if any(isinstance(node, DEFINITIONS + IMPORTS) for node in ast.walk(statement)):
            found.add(statement)
        elif (names_set_by(statement) - modules) & needed or names_in(
            statement, ast.Load
        ) & setters:
            found.add(statement)
            needed |= names_in(statement, ast.Load)
    return found


class LenientImports:
    def __init__(self, wanted: set[str]) -> None:
        """From now on. `wanted` has the names that the call takes from the user's modules."""
        self.wanted = set(wanted)
        self.causes: dict[str, str] = {}  # by the name that is lost; "*" for unknown ones
        self.first_causes: dict[str, str] = {}  # by file
        self.guards: ast.NodeTransformer | None = None  # for the files that run from now on
        usual = SourceFileLoader.exec_module

        def exec_module(loader: SourceFileLoader, module: ModuleType) -> None:
            if is_users(loader.path):
                self.run_file(loader.path, module)
            else:
                usual(loader, module)

        SourceFileLoader.exec_module = exec_module  # type: ignore[method-assign, assignment]

    def run_file(self, path: str, module: ModuleType) -> None:
        text = read_source(path)
        tree = ast.parse(text, path)
        set_up = find_set_up(tree, symtable.symtable(text, path, "exec"), self.wanted)
        self.wanted |= names_wanted_by(tree)
        patience = PATIENCE
        flags = 0
        for statement in tree.body:
            own = self.guards.visit(copy.deepcopy(statement)) if self.guards else statement
            code = compile(ast.Module([own], []), path, "exec", flags, dont_inherit=True)
            flags |= code.co_flags & __future__.annotations.compiler_flag
            try:
                with time_limit(0 if statement in set_up else patience):
                    exec(code, vars(module))
            except Overdue:
                patience = PATIENCE_ONCE_STOPPED
                place = f"{faults.short_name(path)}:{statement.lineno}"
                self.pass_over(statement, module, f"{place}: it was taken for a demo, and stopped")
            except MemoryError:
                raise
            except BaseException as error:
                self.pass_over(statement, module, self.cause_of(error) or faults.describe(error))

    def pass_over(self, statement: ast.stmt, module: ModuleType, cause: str) -> None:
        """What it left half made is removed, so that no function can use that unnoticed."""
        self.first_causes.setdefault(module.__file__ or "", cause)
        for name in names_set_by(statement):
            value = vars(module).get(name)
            if not isinstance(value, ModuleType) and not callable(value):
                vars(module).pop(name, None)
                self.causes[name] = cause

    def cause_of(self, error: BaseException) -> str:
        """The earlier failure for which a name is missing. Empty for any other error."""
        is_missing = isinstance(error, (NameError, ImportError)) or (
            isinstance(error, AttributeError) and str(error).startswith("module ")
        )
        names = re.findall(r"'(\w+)'", str(error)) if is_missing else []
        if type(error) is NameError:
            names.append("*")
        return next((self.causes[name] for name in names if name in self.causes), "")

    def cautions(self) -> list[str]:
        causes = dict.fromkeys(self.first_causes.values())
        return [f"A part of a file did not run as it was imported: {cause}." for cause in causes]
