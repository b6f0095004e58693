"""DataFrames on their way to a file for the program, or through a model's pipeline.

Both ways spell a cell alike, so the winner of `compare` reads new rows as it read the old ones.
"""

from __future__ import annotations

import csv
from collections.abc import Mapping
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
from pandas.api import types

from ._arrays import Array

# What the program would otherwise have to guess.
DIALECT = {"header": True, "separator": ",", "decimal": ".", "skip_rows": 0}


class Column(NamedTuple):
    """One of the file from which a pipeline was made."""

    name: str
    is_needed: bool
    is_target: bool
    has_numbers: bool
    labels: list[str]


def as_frame(data: Any) -> pd.DataFrame:
    """An index becomes a column if it has a name or holds times."""
    if isinstance(data, Mapping) and not any(map(types.is_list_like, data.values())):
        data = [data]
    if not isinstance(data, (pd.DataFrame, pd.Series)) and hasattr(data, "columns"):
        data = {name: np.asarray(data[name]) for name in data.columns}  # Polars, for one
    frame = pd.DataFrame(data)
    if isinstance(frame.columns, pd.MultiIndex):
        frame = frame.set_axis([" ".join(map(str, name)).strip() for name in frame.columns], axis=1)
    for level, name in enumerate(frame.index.names):
        values = frame.index.get_level_values(level)
        if name is None and isinstance(values, (pd.DatetimeIndex, pd.PeriodIndex)):
            name = "time" if "time" not in frame.columns else "time (index)"
        if name is not None and name not in frame.columns:
            frame = frame.copy(deep=False)
            frame[name] = values
    return frame.reset_index(drop=True)


def cells(column: pd.Series[Any]) -> Array | list[str]:
    """Its numbers, or else its text, with "" where a value is missing."""
    if isinstance(column.dtype, pd.CategoricalDtype):
        column = column.astype(object).infer_objects()
    if isinstance(column.dtype, pd.PeriodDtype):
        column = column.dt.to_timestamp()
    if types.is_timedelta64_dtype(column):
        column = column.dt.total_seconds()
    if types.is_complex_dtype(column):
        raise ValueError(f'column "{column.name}" must be real numbers, not {column.dtype}')
    if types.is_numeric_dtype(column) and not types.is_bool_dtype(column):
        return np.require(column.to_numpy(np.float64, na_value=np.nan), requirements=["C", "A"])
    pairs = zip(column.astype(object), column.isna(), strict=True)
    return ["" if is_missing else str(cell) for cell, is_missing in pairs]


def as_text(numbers: Array) -> list[str]:
    """Whole numbers have no point, since they may be dates, or the names of series."""
    return ["" if x != x else repr(x).removesuffix(".0") for x in numbers.tolist()]


def write_csv(frame: pd.DataFrame, path: Path) -> None:
    names = [str(name) for name in frame.columns]
    if twice := [name for name in names if names.count(name) > 1]:
        raise ValueError(f'the frame has two columns called "{twice[0]}"')
    block = 100_000
    with open(path, "w", newline="", encoding="utf-8") as file:
        # With quotes, no row looks empty and none looks like a comment.
        writer = csv.writer(file, quoting=csv.QUOTE_ALL, lineterminator="\n")
        writer.writerow(names)
        for first in range(0, len(frame), block):
            columns = (cells(column) for _, column in frame.iloc[first : first + block].items())
            texts = (each if isinstance(each, list) else as_text(each) for each in columns)
            writer.writerows(zip(*texts, strict=True))


def by_position(frame: pd.DataFrame, columns: list[Column], width: int) -> dict[int, Any]:
    """The first `width` columns have no names, so they are the file's own, in order."""
    places = [
        i for i, column in enumerate(columns) if width == len(columns) or not column.is_target
    ]
    named = by_name(frame.iloc[:, width:], columns)
    for choice in (range(len(columns)), places):
        free = [i for i in choice if i not in named]
        if len(free) == width:
            return {**named, **{place: frame.iloc[:, i] for i, place in enumerate(free)}}
    names = ", ".join(column.name for column in columns)
    raise ValueError(
        f"a row has {width} values here, but the model takes {names}, with or without the target"
    )


def by_name(frame: pd.DataFrame, columns: list[Column]) -> dict[int, Any]:
    names = [str(name) for name in frame.columns]
    loose = [" ".join(name.lower().split()) for name in names]
    found = {}
    for place, column in enumerate(columns):
        pool, name = (names, column.name) if column.name in names else (loose, column.name.lower())
        if pool.count(name) > 1 and column.is_needed:
            raise ValueError(f'the frame has two columns called "{column.name}"')
        if name in pool:
            found[place] = frame.iloc[:, pool.index(name)]
    return found


def spelled(values: pd.Series[Any], column: Column) -> Array | list[str]:
    found = cells(values)
    if not isinstance(found, list):
        return found if column.has_numbers else as_text(found)
    if types.infer_dtype(values) != "boolean":
        return found
    # pandas reads TRUE and true alike.
    known = {label.capitalize(): label for label in column.labels}
    known = {"True": "1", "False": "0"} if column.has_numbers else known
    return [known.get(cell, cell) for cell in found]


def for_pipeline(
    rows: Any, targets: Array | None, columns: list[Column], learns: bool
) -> tuple[dict[int, Array | list[str]], int]:
    """The cells that it needs, by their place in its file, and the number of rows."""
    target = next(i for i, column in enumerate(columns) if column.is_target)
    if isinstance(rows, pd.Series):
        # A row of a frame is labelled with its columns.
        is_row = any(column.name in rows.index for column in columns if column.is_needed)
        rows = rows.to_dict() if is_row else rows
    elif isinstance(rows, (list, tuple, np.ndarray)) and len(rows) > 0 and np.isscalar(rows[0]):
        is_column = len(columns) == 1 or (len(columns) == 2 and (targets is not None or not learns))
        rows = rows if is_column else [list(rows)]
    frame = as_frame(rows)
    unnamed = sum(isinstance(name, int) and name == i for i, name in enumerate(frame.columns))
    found = by_position(frame, columns, unnamed) if unnamed else by_name(frame, columns)
    if targets is not None:
        if len(targets) != len(frame):
            raise ValueError(f"X has {len(frame)} rows, but y has {len(targets)}")
        found[target] = pd.Series(targets)
    for place, column in enumerate(columns):
        if column.is_needed and place not in found and (learns or place != target):
            raise ValueError(f'these rows have no column "{column.name}", which the model needs')
    needed = (place for place in found if columns[place].is_needed)
    return {place: spelled(found[place], columns[place]) for place in needed}, len(frame)
