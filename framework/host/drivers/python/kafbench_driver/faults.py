"""Puts what went wrong in one line, with the user's part of the traceback."""

from __future__ import annotations

import inspect
import os
import sys
import traceback
from typing import Any

from .origins import DRIVER, is_package, is_users

MOST_FRAMES = 6
LONGEST_MESSAGE = 600
CALL = "<call>"  # what the user's call has in place of a file
OWN_DATA = (
    "{subject} is given none of the data, so it must make its own, and such a script cannot be "
    "entered. Put its loop in a function that takes the signals, as in def my_filter(x, d, mu): "
    '… return y, and write call = "y = my_filter(x, d, mu)"'
)


class UnusableError(Exception):
    """No trial could work with this code and these settings. The message is complete."""


def is_cell(path: str) -> bool:
    """Whether it is what a notebook, or a pickle of its code, has in place of a file."""
    return "/ipykernel_" in path or path.startswith(("<ipython-input", "<dynamic-code>"))


def short_name(path: str) -> str:
    if is_cell(path):
        return "<cell>"
    if is_package(path):
        return path.rpartition("-packages" + os.sep)[2]
    relative = os.path.relpath(path)
    return os.path.basename(path) if relative.startswith("..") else relative


def place_of(definition: Any) -> str:
    """Where a function or a class is, as in "kmc.py:12: ". Empty if that is not known."""
    try:
        return (
            f"{short_name(inspect.getfile(definition))}:{inspect.getsourcelines(definition)[1]}: "
        )
    except (OSError, TypeError):
        return ""


def frames_below_driver(error: BaseException) -> list[traceback.FrameSummary]:
    return [
        frame
        for frame in traceback.extract_tb(error.__traceback__)
        if not os.path.realpath(frame.filename).startswith(DRIVER) or frame.filename[0] == "<"
    ]


def place_in_call(line: int | None) -> str:
    return f"line {line} of the call"


def frame_place(frame: traceback.FrameSummary) -> str:
    if frame.filename == CALL:
        return place_in_call(frame.lineno)
    return f"{short_name(frame.filename)}:{frame.lineno}, in {frame.name}"


def describe(error: BaseException) -> str:
    if isinstance(error, UnusableError):
        return str(error)
    what = " ".join(str(error).split())[:LONGEST_MESSAGE]
    what = f"{type(error).__name__}: {what}" if what else type(error).__name__
    if isinstance(error, SystemExit):
        what = f"it called exit({'' if error.code is None else repr(error.code)})"
    if isinstance(error, ModuleNotFoundError):
        what += f" in {sys.executable} (--python chooses another)"
    if isinstance(error, SyntaxError) and error.filename == CALL:
        line = f", at `{error.text.strip()}`" if error.text else ""
        return f"{place_in_call(error.lineno)}: {type(error).__name__}: {error.msg}{line}"
    if isinstance(error, SyntaxError) and error.filename and os.path.isfile(error.filename):
        return f"{short_name(error.filename)}:{error.lineno}: {type(error).__name__}: {error.msg}"

    frames = frames_below_driver(error)
    shown = [frame for frame in frames if is_users(frame.filename) or is_cell(frame.filename)]
    shown = shown or [frame for frame in frames if is_package(frame.filename)][-1:]
    shown = [frame for frame in frames if frame.filename == CALL] + shown
    if not shown:
        return what
    places = [frame_place(frame) for frame in reversed(shown)]
    line = f", at `{shown[-1].line}`" if shown[-1].line else ""
    callers = list(dict.fromkeys(places))[1:MOST_FRAMES]
    return "; called from ".join([f"{places[0]}: {what}{line}", *callers])


def is_hopeless(error: BaseException) -> bool:
    """Whether it would come in every trial, whatever the data."""
    return isinstance(error, (UnusableError, ImportError, SyntaxError)) or type(error) is NameError
