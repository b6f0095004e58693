"""The targets of `compare`, which are columns of the data or are given beside them."""

from __future__ import annotations

from typing import Any

import numpy as np
import pandas as pd

from ._arrays import check_same_order
from ._tables import as_frame, flat_name


def with_target(data: Any, target: Any) -> tuple[Any, list[str]]:
    """The data as a frame that has the targets, and their names."""
    if isinstance(data, pd.Series) and data.name is None:
        data = data.rename("y" if target is None else "x")
    frame = as_frame(data)
    if target is None:
        if np.shape(data)[1:] not in ((), (1,)):
            raise ValueError(f"name the target, among {', '.join(map(str, frame.columns))}")
        frame = frame.rename(columns={0: "y"})
        return frame, [str(frame.columns[0])]
    if np.isscalar(target) or (isinstance(target, tuple) and name_in(target, frame)):
        target = [target]
    elif not is_names(target, frame):
        check_same_order(data, target)
        return with_targets_added(frame, target)
    for each in target:
        if str(each).isdigit() and not name_in(each, frame):
            raise ValueError(f"the target {each!r} is none of the columns {list(frame.columns)}")
    return frame, [name_in(each, frame) or str(each) for each in target]


def with_targets_added(frame: Any, values: Any) -> tuple[Any, list[str]]:

    shape = np.shape(values)
    if len(shape) not in (1, 2) or shape[0] != len(frame) or 0 in shape[1:]:
        raise ValueError(f"the data have {len(frame)} rows, but the target is {shape}")
    targets = pd.DataFrame(values).reset_index(drop=True)
    names = [
        name if isinstance(name, str) else "y" if targets.shape[1] == 1 else f"y{place}"
        for place, name in enumerate(targets.columns)
    ]
    frame = frame.rename(columns=lambda each: f"x{each}" if isinstance(each, int) else each)
    for name in names:
        if name in frame.columns:
            raise ValueError(
                f'the data have a column "{name}" too; drop it, or give just that name'
            )
    return pd.concat([frame, targets.set_axis(names, axis=1)], axis=1), names


def with_same_target(test: Any, target: Any, names: list[str]) -> Any:
    """The test set as a frame, in which the targets have the names that they have in the data."""
    is_pair = isinstance(test, tuple) and len(test) == 2
    is_named = isinstance(target, tuple) or np.size(target) == 1 or is_names(target, test)
    if not is_pair and not is_named:
        raise ValueError("the target is no column of the data, so test must be a pair (X, y)")
    frame, own = with_target(*test) if is_pair else with_target(test, target)
    if len(own) != len(names):
        raise ValueError(f"the data have {len(names)} targets, but the test set has {len(own)}")
    return (
        frame
        if set(own) == set(names)
        else frame.rename(columns=dict(zip(own, names, strict=True)))
    )


def is_names(target: Any, data: Any) -> bool:
    """Whether it is a list of columns. One with a label for each row holds the targets."""
    if not isinstance(target, (list, tuple, pd.Index)):
        return False
    if len(target) == 0 or not all(isinstance(name, (str, int, tuple)) for name in target):
        return False

    frame = as_frame(data)
    if len(target) != len(frame):
        return isinstance(target[0], str) or all(name_in(each, frame) for each in target)
    return len(target) == 1 and isinstance(target[0], str)


def name_in(name: Any, frame: Any) -> str:
    """As the frame's file will have it. Empty if it has no such column."""
    text = flat_name(name) if isinstance(name, tuple) else str(name)
    return text if text in map(str, frame.columns) else ""


def joined(targets: list[str], names: list[str]) -> str:
    """As --target takes them. There a column's own name wins, so others must go by number."""
    text = ",".join(targets)
    if len(targets) == 1 or text not in names or not set(targets) <= set(names):
        return text
    return ",".join(str(names.index(target) + 1) for target in targets)
