#!/usr/bin/env bash
# What a new user of a cluster does, in a clone. scripts/portability runs it in such a system.
[[ $EUID != 0 && ! -e /usr/include && -z $(command -v apt-get cc python3 node || true) ]] || exit 1

# Without micromamba, the demo says how to get it.
if PATH=/usr/bin scripts/demo 2>/tmp/message; then exit 1; fi
grep micro.mamba.pm /tmp/message

scripts/conda --lock
scripts/demo
test -s out/quickstart/report.html
scripts/test --quick

block() { sed -n '/^## Bring your algorithm/,$ p' README.md | sed -n "/^...$1\$/,/^...\$/ p" | grep -v '^`'; }
block python >kmc.py
block toml >kmc.toml
block sh | bash -e
grep -q kmc.py out/quickstart/summary.csv

build/bin/kafbench new-plugin mine | grep '^  ' | bash -e
grep -q mine mine/out/summary.csv

build/conda/bin/python -m venv /tmp/venv
/tmp/venv/bin/pip install --quiet .
cd /tmp || exit
venv/bin/python -c 'import kafbench; assert kafbench.Filter("mean").process([0, 0], [8, 8])[1] == 8'
