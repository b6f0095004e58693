"""The loop that a user would write, with nothing of kafbench's in it.

Usage: plain_loop.py FILE.csv MODULE:NAME KEYWORDS_AS_JSON LAG TRIALS

The target is the file's last column. It prints each prediction of the last trial.
"""

import importlib
import json
import sys

import numpy as np

table = np.loadtxt(sys.argv[1], delimiter=",", skiprows=1)
inputs, targets = np.ascontiguousarray(table[:, :-1]), table[:, -1].tolist()
features = [dict(enumerate(row)) for row in inputs.tolist()]


def loop(model, lag):
    predictions = []
    if hasattr(model, "learn_one"):
        for n in range(len(targets)):
            predictions.append(model.predict_one(features[n]))
            if n >= lag:
                model.learn_one(features[n - lag], targets[n - lag])
    elif hasattr(model, "partial_fit"):
        for n in range(len(targets)):
            predictions.append(model.predict(inputs[n : n + 1])[0] if n > lag else 0.0)
            if n >= lag:
                model.partial_fit(inputs[n - lag : n - lag + 1], table[n - lag : n - lag + 1, -1])
    elif hasattr(model, "adapt"):
        for n in range(len(targets)):
            predictions.append(model.predict(inputs[n]))
            if n >= lag:
                model.adapt(targets[n - lag], inputs[n - lag])
    else:
        for n in range(len(targets)):
            predictions.append(model.predict(inputs[n]))
            if n >= lag:
                model.learn(inputs[n - lag], targets[n - lag])
    return predictions


module, name = sys.argv[2].split(":")
sys.path.insert(0, ".")
make = getattr(importlib.import_module(module), name)
for _ in range(int(sys.argv[5])):
    predictions = loop(make(**json.loads(sys.argv[3])), int(sys.argv[4]))
print(*map(float, predictions), sep="\n")
