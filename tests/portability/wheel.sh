#!/usr/bin/env bash
# Installs the wheel and compares a file. scripts/portability runs it in an old system.
cd /tmp || exit
"$PYTHON" -m venv venv
venv/bin/python -c 'import os; assert os.confstr("CS_GNU_LIBC_VERSION") == "glibc 2.28"'
venv/bin/pip install --quiet --only-binary :all: /wheel/*.whl

traces=$HOME/kafbench/tests/traces
venv/bin/kafbench compare "$traces/input.csv" --target y --out compared --save-model best.model
grep -q 'lowest RMSE' compared/report.html
venv/bin/python - "$traces" <<'END'
import sys

import kafbench
import pandas as pd

data, expected = (pd.read_csv(f"{sys.argv[1]}/{name}.csv") for name in ("input", "expected"))
knlms = kafbench.Filter("knlms", step=0.5, coherence=0.8, regularization=0.01, sigma=0.6, min_error=0.0)
assert abs(knlms.process(data[["x1", "x2"]], data.y) - expected.knlms).max() < 1e-8
assert kafbench.compare(data, target="y").summary.rmse.min() < data.y.std()
END
