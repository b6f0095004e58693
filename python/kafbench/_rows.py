"""New rows on their way through a model's pipeline, which reads them as it read its file."""

from __future__ import annotations

import re
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
from pandas.api import types

from ._arrays import Values
from ._tables import as_frame, as_text, cells, quoted
from ._zones import split_zone, wall_clock


class Column(NamedTuple):
    """One of the file from which a pipeline was made."""

    name: str
    zone: str
    is_needed: bool
    output: int | None  # its place among the targets
    has_numbers: bool
    labels: list[str]
    has_offsets: bool  # in the times of its file
    is_past: bool  # so that a forecast does without it


def places_of_targets(columns: list[Column]) -> list[int]:
    """In the order of the outputs."""
    places = {column.output: i for i, column in enumerate(columns) if column.output is not None}
    return [places[output] for output in sorted(places)]


def by_position(frame: pd.DataFrame, columns: list[Column], width: int) -> dict[int, Any]:
    """The first `width` columns have no names, so only their number tells which they are."""
    named = by_name(frame.iloc[:, width:], columns)
    layouts = [[i for i in range(len(columns)) if i not in named]]
    # Data that came as an array go on in that shape, whichever columns the model has kept.
    if not all(re.fullmatch(r"[xy]?\d+|y", column.name) for column in columns):
        layouts.append([i for i in layouts[0] if columns[i].is_needed])
    layouts += [[i for i in layout if columns[i].output is None] for layout in layouts]
    fitting = {tuple(layout) for layout in layouts if len(layout) == width}
    if len(fitting) == 1:
        return {**named, **{place: frame.iloc[:, i] for i, place in enumerate(fitting.pop())}}
    if fitting:
        choices = sorted(str([columns[i].name for i in layout]) for layout in fitting)
        raise ValueError(f"{width} values could be {' or '.join(choices)}; give a DataFrame")
    names = ", ".join(column.name for column in columns)
    wanted = "target" if len(places_of_targets(columns)) == 1 else "targets"
    raise ValueError(
        f"a row has {width} values here, but the model takes {names}, with or without the {wanted}"
    )


def squeezed(name: str) -> str:
    return " ".join(name.lower().split())


def by_name(frame: pd.DataFrame, columns: list[Column]) -> dict[int, Any]:
    names = [str(name) for name in frame.columns]
    loose = list(map(squeezed, names))
    found = {}
    for place, column in enumerate(columns):
        pool, name = (
            (names, column.name) if column.name in names else (loose, squeezed(column.name))
        )
        if pool.count(name) > 1 and column.is_needed:
            raise ValueError(f'the frame has two columns called "{column.name}"')
        if name in pool:
            found[place] = frame.iloc[:, pool.index(name)]
    return found


def spelled(values: pd.Series[Any], column: Column) -> Values | list[str]:
    found = cells(values if column.has_offsets else wall_clock(values, column.zone))
    if column.has_numbers and not isinstance(found, list):
        return found
    texts = found if isinstance(found, list) else as_text(found)
    known = {text: quoted(text) for text in set(texts) if quoted(text) in column.labels}
    if types.infer_dtype(values) == "boolean":
        # pandas reads TRUE and true alike.
        known = {label.capitalize(): label for label in column.labels}
        known = {"True": "1", "False": "0"} if column.has_numbers else known
    return [known.get(text, text) for text in texts]


def frame_of(rows: Any, columns: list[Column], has_targets: bool) -> pd.DataFrame:
    """A vector is one row, unless the model reads only one column from it."""
    if isinstance(rows, pd.Series):
        # A row of a frame is labelled with its columns, and named for its place in the index.
        if any(column.name in rows.index for column in columns if column.is_needed):
            rows = pd.DataFrame([rows.to_dict()], [rows.name])
    elif isinstance(rows, (list, tuple, np.ndarray)) and len(rows) > 0 and np.isscalar(rows[0]):
        inputs = sum(column.output is None for column in columns)
        is_column = len(columns) == 1 or (inputs == 1 and not has_targets)
        rows = rows if is_column else [list(rows)]
    return as_frame(rows)


def for_pipeline(
    rows: Any, targets: Values | None, headings: list[Any], learns: bool
) -> tuple[dict[int, Values | list[str]], int]:
    """The cells that it needs, by their place in its file, and the number of rows."""
    columns = [Column._make((*split_zone(heading), *rest)) for heading, *rest in headings]
    frame = frame_of(rows, columns, has_targets=learns and targets is None)
    unnamed = sum(isinstance(name, int) and name == i for i, name in enumerate(frame.columns))
    found = by_position(frame, columns, unnamed) if unnamed else by_name(frame, columns)
    if targets is not None:
        if len(targets) != len(frame):
            raise ValueError(f"X has {len(frame)} rows, but y has {len(targets)}")
        found.update(zip(places_of_targets(columns), map(pd.Series, targets.T), strict=True))
    is_forecast = not learns and found.keys().isdisjoint(places_of_targets(columns))
    for place, column in enumerate(columns):
        is_spared = (column.output is not None and not learns) or (column.is_past and is_forecast)
        if column.is_needed and place not in found and not is_spared:
            hint = "; an index of times without a name will do" if column.name == "time" else ""
            raise ValueError(
                f'these rows have no column "{column.name}", which the model needs{hint}'
            )
    needed = (place for place in found if columns[place].is_needed)
    return {place: spelled(found[place], columns[place]) for place in needed}, len(frame)
