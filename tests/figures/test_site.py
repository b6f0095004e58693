"""What publish adds to a site: code, abridged results, and boards of several runs."""

import csv
import os
import re
import shutil
from pathlib import Path

import pytest
from outputs import printed, tables
from parts import WHITE, call, matlab, plugin

FILES = {
    "work/mine.py": "from rules.steps import gain\n\ndef f(x):\n    return gain * x\n",
    "work/rules/__init__.py": "",
    "work/rules/steps.py": "gain = 0.5\n",
    "work/unused.py": "password = 'secret'\n",
    "work/system.py": "def make(rng):\n    x = rng.normal(size=99)\n    return dict(x=x, d=x**3)\n",
    "work/data.csv": "x,d\n" + "".join(f"{n % 7},{n % 5}\n" for n in range(99)),
    "elsewhere/scaled.m": "function y = scaled(x)\n  y = factor_of() * x;\nend\n",
    "elsewhere/factor_of.m": "function k = factor_of()\n  k = 0.3;\nend\n",
    "elsewhere/notes.m": "% secret\n",
    "further/added.toml": call("y = g(x)", "Added", source="python = 'added.py'"),
    "further/added.py": "def g(x):\n    return 0.1 * x\n",
    "work/suite.toml": "[[dataset]]\npython = 'system.py:make'\ntarget = 'd'\n"
    "[[dataset]]\nfile = 'data.csv'\ntarget = 'd'\n"
    + call("y = f(x)", "Mine", source="python = 'mine.py'")
    + matlab("y = scaled(x)", "Theirs", source="../elsewhere"),
}


def summary(folder):
    return list(csv.DictReader(Path(folder, "summary.csv").read_text().splitlines()))


def published():
    (page,) = Path("site/reports").glob("*/index.html")
    return page.parent


@pytest.fixture
def ran(user):
    for name, text in FILES.items():
        Path(name).parent.mkdir(parents=True, exist_ok=True)
        Path(name).write_text(text)
    user.kafbench("run", "work/suite.toml", "--with", "further/added.toml", "-o", "out")


def test_a_reader_reruns_the_published_code_and_nothing_else_is_copied(user, ran, monkeypatch):
    said = user.kafbench("publish", "out", "--site", "site", "--with-code")
    code = published() / "code"
    copied = {file for file in code.rglob("*") if file.is_file()}
    assert set(map(Path, re.findall(r"Copied: (\S+)", said))) == copied
    assert {file.name for file in copied} == {
        Path(name).name for name in FILES if "secret" not in FILES[name]
    } - {"data.csv"}
    assert "a reader needs these: data.csv" in said
    for file in Path("site").rglob("*.*"):
        assert Path.cwd().name not in file.read_text()

    expected = [row["rmse"] for row in summary("out")]
    command = re.search(r"<pre>kafbench (run .*?)&#10;", (published() / "index.html").read_text())
    shutil.copy("work/data.csv", code)
    for folder in ("work", "elsewhere", "further"):
        shutil.rmtree(folder)
    monkeypatch.chdir(code)
    user.kafbench(*command[1].split(), "--no-cache", "-o", "again")
    assert [row["rmse"] for row in summary("again")] == expected


def test_code_is_published_only_when_asked_for_and_as_it_ran(user, ran):
    user.kafbench("publish", "out", "--site", "site", "--with-code")
    user.kafbench("publish", "out", "--site", "site")
    assert not list(published().glob("code/**/*.*"))
    Path("work/rules/steps.py").write_text("gain = 0.6\n")
    said = user.kafbench("publish", "out", "--site", "other", "--with-code", status=2)
    assert "steps.py has changed since the run" in said
    assert not Path("other").exists()


def test_a_compiled_plugin_is_published_as_its_source(user):
    user.kafbench("new-plugin", "mine")
    printed(
        "cmake", "-Smine", "-Bmine/build", "-DCMAKE_PREFIX_PATH=" + os.environ["KAFBENCH_BUILD"]
    )
    printed("cmake", "--build", "mine/build")
    user.run(WHITE, plugin("mine"), options=["--plugin-dir", "mine/build"])
    user.kafbench("publish", "out", "--site", "site", "--with-code")
    copies = {file.name: file.read_text() for file in (published() / "code/mine").iterdir()}
    assert copies == {
        name: Path("mine", name).read_text() for name in ("CMakeLists.txt", "mine.cpp")
    }


def test_large_results_shrink_to_a_tenth_and_merge_as_the_whole_ones_do(user):
    problems = "".join(
        f"[[dataset]]\ngenerator = 'noisy-function'\ncategory = 'a'\nlabel = 'p{i}'\n"
        f"params = {{ samples = 3000, noise = {0.1 + i / 10} }}\n"
        for i in range(8)
    )
    problems += "[protocol]\nskip = 500\n[tuning]\ndraws = 30\n"
    field = [
        plugin("qklms", f"label = 'F{i}'\nparams.budget = {5 + i}\ntune = true") for i in range(12)
    ]
    user.run(problems, *field)
    Path("out").rename("whole")
    assert "is abridged" in user.kafbench("publish", "whole", "--site", "site")
    stored = published() / "results.json"
    assert stored.stat().st_size < Path("whole/results.json").stat().st_size / 10

    user.run(problems, plugin("knlms", "tune = true"))
    user.kafbench("report", "whole", "out", "--out", "exact")
    user.kafbench("report", stored, "out", "--out", "merged")
    assert len(summary("merged")) == 8 * 13
    for row, exact in zip(summary("merged"), summary("exact"), strict=True):
        for column in ("label", "rmse", "nmse_db", "verdict", "tuned_on"):
            assert row[column] == exact[column]
        for column in ("rmse_low", "rmse_high"):
            assert float(row[column]) == pytest.approx(float(exact[column]), rel=1e-12)
        level = float(exact["steady_state_db"])
        assert float(row["steady_state_db"]) == pytest.approx(level, abs=0.01)

    user.kafbench("publish", "whole", "--site", "site", "--whole")
    assert (published() / "results.json").stat().st_size > 2e6


def test_on_a_board_of_two_runs_each_row_says_whether_it_was_tuned(user):
    setting = "[dataset]\ngenerator = 'channel-switch'\n[protocol]\nskip = 500\n"
    user.run(setting, plugin("qklms", "label = 'Q'\nsweep.step = [0.1, 0.5]"))
    Path("out").rename("swept")
    user.run(setting, "[tuning]\ndraws = 5\n", plugin("qklms", "label = 'Q'\ntune = true"))
    user.kafbench("publish", "swept", "out", "--site", "site")
    ((headings, *rows),) = tables("site/index.html", "leaderboard")
    assert {row[1].removesuffix(" [2]"): row[headings.index("Tuning")] for row in rows} == {
        "Q": "tuned",
        "Q (step = 0.1)": "not tuned",
        "Q (step = 0.5)": "not tuned",
    }


def test_a_column_has_one_notation_and_simulated_data_have_a_credit(user):
    quiet = WHITE.replace("0, 0.1", "0, 0.0003")
    steps = plugin("lms", "params.bias = false\nsweep.step = [0.1, 0.05, 0.04, 0.03, 0.002]")
    user.run(quiet, "[protocol]\nskip = 400\n", steps)
    scores = [row[2] for row in tables()[0][1:]]
    assert min(map(float, scores)) < 1e-4 < max(map(float, scores))
    assert len({"e" in score for score in scores}) == 1
    page = Path("out/report.html").read_text()
    assert not re.search(r"<dd>\s*\.|against c\b", page)
