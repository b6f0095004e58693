"""Reads the user's source files."""

from __future__ import annotations

import ast
from importlib.util import decode_source


def read_source(path: str) -> str:
    """Old releases have comments in Latin-1 or GBK, and do not say so. Any byte is Latin-1."""
    with open(path, "rb") as file:  # which UsedFiles sees
        data = file.read()
    try:
        return decode_source(data)
    except (SyntaxError, UnicodeDecodeError):
        lines = data.splitlines()
        return "".join(decode_line(line) + "\n" for line in lines)


def decode_line(line: bytes) -> str:
    try:
        return line.decode("utf-8-sig")
    except UnicodeDecodeError:
        return line.decode("latin-1")


def parse_file(path: str) -> ast.Module:
    return ast.parse(read_source(path), path)
