"""DataFrames on their way to a file for the program."""

from __future__ import annotations

import csv
from collections.abc import Collection, Mapping
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
from pandas.api import types

from ._arrays import Values, as_values, is_complex
from ._zones import wall_clock, with_zone, zone_of

# What the program would otherwise have to guess.
DIALECT = {"header": True, "separator": ",", "decimal": ".", "skip_rows": 0}
MOST_LABELS = 30


def flat_name(levels: tuple[Any, ...]) -> str:
    return " ".join(map(str, levels)).strip()


def foreign_column(column: Any) -> Any:
    """Of another library's frame, such as Polars'. As an array, its times are in UTC."""
    values = np.asarray(column)
    zone = getattr(getattr(column, "dtype", None), "time_zone", None)
    return pd.DatetimeIndex(values).tz_localize("UTC").tz_convert(zone) if zone else values


def as_frame(data: Any) -> pd.DataFrame:
    """An index becomes a column if it has a name or holds times."""
    if isinstance(data, Mapping) and not any(map(types.is_list_like, data.values())):
        data = [data]
    if hasattr(data, "column_names") and hasattr(data, "to_pandas"):  # a table of Arrow's
        data = data.to_pandas()
    if not isinstance(data, (pd.DataFrame, pd.Series)) and hasattr(data, "columns"):
        data = {name: foreign_column(data[name]) for name in data.columns}
    frame = pd.DataFrame(data)
    if isinstance(frame.columns, pd.MultiIndex):
        frame = frame.set_axis(list(map(flat_name, frame.columns)), axis=1)
    for level, name in enumerate(frame.index.names):
        values = frame.index.get_level_values(level)
        if name is None and isinstance(values, (pd.DatetimeIndex, pd.PeriodIndex)):
            name = "time" if "time" not in frame.columns else "time (index)"
        if name is not None and name not in frame.columns:
            frame = frame.copy(deep=False)
            frame[name] = values
    return frame.reset_index(drop=True)


def cells(column: pd.Series[Any]) -> Values | list[str]:
    """Its numbers, or else its text, with "" where a value is missing."""
    if isinstance(column.dtype, pd.CategoricalDtype):
        column = column.astype(object).infer_objects()
    if isinstance(column.dtype, pd.PeriodDtype):
        column = column.dt.to_timestamp()
    if types.is_timedelta64_dtype(column):
        column = column.dt.total_seconds()
    if types.is_complex_dtype(column):
        return as_values(column, f'column "{column.name}"')
    if types.is_numeric_dtype(column) and not types.is_bool_dtype(column):
        return np.require(column.to_numpy(np.float64, na_value=np.nan), requirements=["C", "A"])
    pairs = zip(column.astype(object), column.isna(), strict=True)
    return ["" if is_missing else cell_text(cell) for cell, is_missing in pairs]


def cell_text(cell: Any) -> str:
    """A complex number has both its parts, or "1j" could pass for a label."""
    return f"{float(cell.real)}{float(cell.imag):+}j" if is_complex(cell) else str(cell)


def as_text(numbers: Values) -> list[str]:
    """Whole numbers have no point, since they may be dates, or the names of series."""
    if numbers.dtype.kind == "c":
        return ["" if z != z else cell_text(z) for z in numbers.tolist()]
    return ["" if x != x else repr(x).removesuffix(".0") for x in numbers.tolist()]


def quoted(label: str) -> str:
    return f"'{label}'"


def labels_to_quote(column: pd.Series[Any]) -> set[str]:
    """Those that the program would take for a number or for a blank, as "10" and "NA"."""
    is_categorical = isinstance(column.dtype, pd.CategoricalDtype)
    if (
        not (is_categorical or types.is_string_dtype(column.dtype))
        or column.nunique() > MOST_LABELS
    ):
        return set()
    found = cells(column.drop_duplicates())
    texts = set(found if isinstance(found, list) else as_text(found)) - {""}
    blanks = {text for text in texts if text.lower() in ("na", "none")}
    numbers = {text for text in texts if pd.notna(pd.to_numeric(text, errors="coerce"))}
    # Plain text with numbers in it is more likely an untidy column of numbers.
    return blanks | numbers if is_categorical else set() if numbers else blanks


def write_csv(frame: pd.DataFrame, path: Path, targets: Collection[str]) -> dict[str, str]:
    """Returns the heading that each column has got."""
    names = [str(name) for name in frame.columns]
    if twice := [name for name in names if names.count(name) > 1]:
        raise ValueError(f'the frame has two columns called "{twice[0]}"')
    columns = {str(name): column for name, column in frame.items()}
    headings = {name: with_zone(name, zone_of(column)) for name, column in columns.items()}
    quoting = {name: labels_to_quote(columns[name]) for name in names if name not in targets}

    def texts(name: str, rows: slice) -> list[str]:
        found = cells(wall_clock(columns[name].iloc[rows]))
        found = found if isinstance(found, list) else as_text(found)
        labels = quoting.get(name)
        return [quoted(text) if text in labels else text for text in found] if labels else found

    block = 100_000
    with open(path, "w", newline="", encoding="utf-8") as file:
        # With quotes, no row looks empty and none looks like a comment.
        writer = csv.writer(file, quoting=csv.QUOTE_ALL, lineterminator="\n")
        writer.writerow(headings.values())
        for first in range(0, len(frame), block):
            rows = slice(first, first + block)
            writer.writerows(zip(*(texts(name, rows) for name in names), strict=True))
    return headings
