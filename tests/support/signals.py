"""Writes files of complex and real columns, and reads a run's predictions back."""

from pathlib import Path

import numpy as np


def write(name="data.csv", **columns):
    def cell(value):
        if isinstance(value, str):
            return value
        if np.isnan(value):
            return ""
        return (
            f"{value.real:.17g}{value.imag:+.17g}j" if np.iscomplexobj(value) else f"{value:.17g}"
        )

    lines = (",".join(map(cell, row)) for row in zip(*columns.values(), strict=True))
    Path(name).write_text("\n".join([",".join(columns), *lines, ""]))


def circular(random, count):
    return (random.normal(size=count) + 1j * random.normal(size=count)) / np.sqrt(2)


def values(user, label, column="prediction"):
    """With a column for each output, if there are several."""
    rows = [row for row in user.rows("predictions.csv") if row["label"] == label]
    found = np.array([complex(float(r[column]), float(r.get(column + "_imag", 0))) for r in rows])
    outputs = len({row.get("output") for row in rows})
    return found if outputs == 1 else found.reshape(-1, outputs)


def dataset(keys, protocol=""):
    return f"dataset = {{ file = 'data.csv', {keys} }}\nprotocol = {{ {protocol} }}\n"


def algorithm(plugin, params="", label=None, more=""):
    head = f"[[algorithm]]\nplugin = '{plugin}'\nlabel = '{label or plugin}'\n"
    return f"{head}params = {{ {params} }}\n{more}\n"
