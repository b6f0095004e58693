"""Code as it is found, and calls as they are first written."""

import shlex
from pathlib import Path

import numpy as np
import pytest
from parts import HOLDOUT, ONLINE, SERIES, SYSTEM, WEIGHTS, call, matlab, plugin

PYTHON_DEMO = """# Größe des Filters
import matplotlib.pyplot as plt
import numpy as np
GAIN = np.float(2)
def double(x):
    figure, (left, right) = plt.subplots(1, 2)
    plt.show()
    return GAIN * x
y = np.load("never-released.npy")
input("Press Enter")
while True:
    double(np.ones(3))
"""


def write(files):
    for name, (text, encoding) in files.items():
        Path(name).parent.mkdir(parents=True, exist_ok=True)
        Path(name).write_text(text, encoding)


def assert_doubles(user):
    np.testing.assert_allclose(user.column("prediction", "A"), 2 * user.table()["x"])


def test_a_demo_with_plots_and_old_numpy_does_not_stop_python(user):
    write({"demo.py": (PYTHON_DEMO, "latin-1")})
    user.run(SYSTEM, ONLINE, call("y = double(x)", source="python = 'demo.py'"))
    assert "demo.py:9" in user.said
    assert_doubles(user)


def test_helpers_plots_and_toolboxes_do_not_stop_matlab(user):
    main = """function y = twice(x)  % 步长
      figure; subplot(2, 1, 1); plot(x); title('x'); drawnow; pause;
      counts = tabulate([0.5, -1, 0.5]);
      y = gain() * far() * x * counts(2, 2) * normcdf(0);
    end"""
    write(
        {
            "paper/twice.m": (main, "gbk"),
            "paper/lib/gain.m": ("function g = gain()\r\n% größer\r\ng = 4;\r\nend\r\n", "latin-1"),
            "other/far.m": ("function g = far()\ng = 0.5;\nend\n", "utf-8"),
        }
    )
    user.run(SYSTEM, ONLINE, matlab("y = twice(x)", "A", "path = ['other']", "paper"))
    assert_doubles(user)


def test_a_persistent_variable_does_not_reach_the_next_trial(user):
    code = (
        "function y = twice(x)\npersistent g\nif isempty(g), g = 1; end\ng = g + 1; y = g * x;\nend"
    )
    write({"twice.m": (code, "utf-8")})
    assert user.run(SYSTEM, ONLINE, matlab("y = twice(x)"))["A"]["peeking"] == "passed"
    assert_doubles(user)


@pytest.mark.parametrize(
    ("algorithm", "message"),
    [
        (call("z = x"), "suite.toml:14: A: the call sets none of y, e, e2 and msd"),
        (call("y = x[3:]"), "509 values, but there are 512 samples"),
        (matlab("y = x(4:end)"), "y = [nan(N - numel(y), 1); y(:)]"),
        (matlab("y = whole_nlms(x, d, 1, L)"), "may be its weights"),
        (call("y = X"), "a matrix of 512 by 4"),
        (call("a = 1\ny = nlm(x)"), "line 2 of the call: NameError"),
        (matlab("a = 1\ny = nlm(x)"), "line 2 of the call: 'nlm' undefined"),
        (call("y = (x"), "line 1 of the call: SyntaxError"),
        (matlab("a = 1\ny = (x"), "line 2 of the call: syntax error"),
        (call("y = nlms(x, d, L, 1)"), "write y, _ ="),
        (call("y = x + 1j"), "complex numbers"),
        (call("msd = -np.ones(N)"), "If it is in dB"),
        (call("y = np.r_[np.full(101, np.nan), x[101:]]"), "raise skip"),
        (call("y = x", keys="params.N = 3"), "suite.toml:15: N is a name that a call is given"),
        (call("y_test = x_test"), "need a test set"),
        (call("y = X @ w_true"), "needs the dataset's true weights"),
        (plugin("lms", "call = 'y = x'"), "call goes with python or matlab"),
    ],
    ids=lambda value: value[:30] if not value.startswith("[[") else "",
)
def test_a_bad_call_stops_before_any_trial(user, algorithm, message):
    assert message in user.refusal(SYSTEM, ONLINE, algorithm)


@pytest.mark.parametrize(
    ("setting", "code", "message"),
    [
        (SERIES.replace("horizon = 1", "horizon = 3") + ONLINE, "y = x", "cannot learn one late"),
        (SYSTEM + HOLDOUT, "y = x", "neither y_test"),
        (SYSTEM + 'truth = "c"\n' + ONLINE, "e2 = d * d", "the score is against the truth"),
        (SYSTEM + WEIGHTS + ONLINE, "y, w = nlms(x, d, 9, 1)", "there are 4 inputs"),
    ],
    ids=["late", "holdout", "truth", "weights"],
)
def test_what_a_call_cannot_do_is_refused_with_the_reason(user, setting, code, message):
    assert message in user.refusal(setting, call(code))


def test_a_fault_in_the_users_file_has_its_line(user):
    write({"a.py": ("def f(x):\n    return g(x)\n", "utf-8")})
    assert "a.py:2" in user.refusal(SYSTEM, ONLINE, call("y = f(x)", source="python = 'a.py'"))


def test_a_late_nan_diverges_and_an_exception_fails_only_its_algorithm(user):
    calls = call("y = np.r_[x[:-2], np.nan, np.nan]"), call("y = x[N]", "B")
    rows = user.run(SYSTEM, ONLINE, *calls, plugin("lms"), status=1)
    assert [row["status"] for row in rows.values()] == ["diverged", "failed", "ok"]
    assert "IndexError" in rows["B"]["problem"]


@pytest.mark.parametrize(
    ("name", "script"),
    [("demo.m", "clear all\nx = randn(9, 1);\nplot(x)\n"), ("demo.py", "x = [1]\nprint(x)\n")],
)
def test_a_script_that_makes_its_own_data_is_told_what_to_change(user, name, script):
    write({name: (script, "utf-8")})
    said = user.kafbench("new-plugin", "mine", "--from", name, status=2)
    assert "such a script cannot be entered" in said
    assert "my_filter(x, d, mu)" in said


@pytest.mark.parametrize(
    ("name", "signature"),
    [("whole_nlms.m", "whole_nlms(x, d, mu, taps)"), ("filters.py:nlms", "nlms(x, d, taps, mu")],
)
def test_a_function_without_a_call_is_shown_one_that_works(user, name, signature):
    assert signature in user.kafbench("check-plugin", name, status=2)
    suggested = shlex.split(user.said.split("To check that call: kafbench ")[1])
    assert "No check failed" in user.kafbench(*suggested)
    assert "A call cannot stream" in user.kafbench("stream", name, status=2, text="1,2\n")

    user.kafbench("new-plugin", "mine", "--from", name)
    user.kafbench("run", "mine/suite.toml", "-o", "out")
    level = {row["label"]: float(row["nmse_db"]) for row in user.rows("summary.csv")}
    assert level["mine"] < level["mean"] - 10


def test_a_signal_that_is_shuffled_or_has_gaps_gets_a_warning(user):
    calls = call("y, _ = nlms(x, d, L, 0.5); y_test = x_test"), call("y_test = X_test[:, 0]", "B")
    user.run(SYSTEM, '[protocol]\nkind = "5x2"\n', *calls)
    assert "The call of A takes x, but 5x2 shuffles" in user.said
    assert "The call of B" not in user.said

    rows = "".join(f"{np.sin(n)},{'' if n == 150 else np.sin(n - 1)}\n" for n in range(300))
    Path("gap.csv").write_text("x,d\n" + rows)
    user.run("[dataset]\nfile = 'gap.csv'\ntarget = 'd'\n", ONLINE, call("y = x"))
    assert "takes x, but rows with a missing value are left out" in user.said
