"""A call gives its author's numbers, and is treated like any other algorithm."""

from pathlib import Path

import adaptfilt
import numpy as np
import pytest
from parts import HOLDOUT, ONLINE, SERIES, SYSTEM, WEIGHTS, call, matlab, plugin

LMS = plugin("lms", "params = { step = 0.02, bias = false }")
STEPS = """
s = struct('w', zeros(L, 1), 'mu', 0.02)
for n = 1:N, [s, y(n)] = lms_step(s, X(n, :), d(n)); end
"""


def test_a_package_from_pypi_gives_its_own_errors(user):
    code = "e = np.r_[np.full(L - 1, np.nan), nlms(x, d, L, step)[1]]"
    rows = user.run(SYSTEM, ONLINE, call(code, "A", "params.step = 0.3", "python = 'adaptfilt'"))
    table = user.table()
    errors = adaptfilt.nlms(table["x"], table["d"], 4, 0.3)[1]
    assert float(rows["A"]["rmse"]) == pytest.approx(np.sqrt(np.mean(errors[97:] ** 2)), 1e-12)
    assert rows["A"]["peeking"] == "passed"
    assert np.isnan(user.column("prediction", "A")[:3]).all()


@pytest.mark.parametrize("transforms", ["", "standardize = true\ncenter_target = true\n"])
def test_a_step_function_in_a_loop_equals_the_native_filter(user, transforms):
    rows = user.run(SYSTEM, WEIGHTS, transforms, ONLINE, LMS, matlab(STEPS + "w = s.w"))
    np.testing.assert_allclose(user.column("prediction", "A"), user.column("prediction", "lms"))
    assert float(rows["A"]["msd_db"]) == pytest.approx(float(rows["lms"]["msd_db"]))
    assert rows["A"]["own_figures"] == ""


def test_both_languages_agree_and_tune_alike(user):
    tune = "tune = { mu = { min = 0.01, max = 1 } }"
    rows = user.run(
        SYSTEM,
        ONLINE + "runs = 2\n[tuning]\ndraws = 6\n",
        call("y, _ = nlms(x, d, L, mu)", "P", tune),
        matlab("[w, y] = whole_nlms(x, d, mu, L)", "M", tune, "whole_nlms.m"),
    )
    np.testing.assert_allclose(user.column("prediction", "P"), user.column("prediction", "M"))
    assert rows["P"]["tuned_on"] == "validation"
    assert len(user.entry("M")["search"]["draws"]) == 6


@pytest.mark.parametrize("protocol", [HOLDOUT, '[protocol]\nkind = "5x2"\n'])
def test_a_class_with_fit_is_scored_on_the_test_samples(user, protocol):
    code = """
model = Klms(step).fit(X, d)
y_test, atoms = [model.predict(u) for u in X_test], N"""
    rival = plugin("klms", "params = { step = 0.3, sigma = 1 }")
    rows = user.run(SYSTEM, protocol, call(code, "A", "params.step = 0.3"), rival)
    assert float(rows["A"]["rmse"]) == pytest.approx(float(rows["klms"]["rmse"]))
    assert rows["A"]["atoms"] == rows["klms"]["atoms"]
    assert rows["A"]["verdict"] in ("best", "tied")


def test_a_difference_is_undone(user):
    user.run(SERIES, "difference = true\n", ONLINE, LMS, matlab(STEPS))
    np.testing.assert_allclose(user.column("prediction", "A"), user.column("prediction", "lms"))


def test_squares_are_ranked_and_marked_in_every_output(user):
    squares = matlab(STEPS.replace("y(n)", "p(n)") + "e2 = (d - p').^2")
    rows = user.run(SYSTEM, ONLINE, LMS, squares)
    for column in ("rmse", "mae", "steady_state_db"):
        assert float(rows["A"][column]) == pytest.approx(float(rows["lms"][column]))
    assert (rows["A"]["own_figures"], rows["A"]["peeking"]) == ("e2", "untested")
    assert "A (own figures)" in user.said
    assert np.isnan(user.column("prediction", "A")).all()
    assert {row["own_figures"] for row in user.rows("curves.csv") if row["label"] == "A"} == {"e2"}
    for kind in ("markdown", "latex"):
        user.kafbench("report", "out", "--format", kind)
    user.kafbench("publish", "out", "--site", "site")
    narrow, full = Path("out/latex").glob("*ranking*")
    for page in ("out/report.html", "out/report.md", narrow, full, "site/index.html"):
        assert "A (own figures)" in Path(page).read_text()


def test_a_test_curve_of_its_own_lies_on_ours(user):
    code = "test_mse = lms_curves(X, d, 0.02, lambda w: np.mean((d_test - X_test @ w) ** 2))"
    rows = user.run(SYSTEM, HOLDOUT, "test_curve = true\n", LMS, call(code))
    ours = user.curve("test", "lms")
    del ours[0]
    assert user.curve("test", "A") == pytest.approx(ours)
    assert float(rows["A"]["rmse"]) == pytest.approx(float(rows["lms"]["rmse"]))
    assert "was handed the answers: the test targets" in user.said


def test_a_weight_error_may_be_all_that_it_sets(user):
    code = "msd = lms_curves(X, d, mu, lambda w: np.sum((w - w_true) ** 2))"
    protocol = ONLINE + 'runs = 2\nmeasure = "msd_db"\n'
    tuned = call(code, "B", "tune.mu = [1e-4, 0.02]")
    rows = user.run(SYSTEM, WEIGHTS, protocol, LMS, call(code, "A", "params.mu = 0.02"), tuned)
    np.testing.assert_allclose(user.entry("A")["msd_curve"], user.entry("lms")["msd_curve"])
    for label in "AB":
        assert float(rows[label]["score"]) == pytest.approx(float(rows["lms"]["score"]))
        assert rows[label]["rmse"] == rows[label]["mse_db"] == rows[label]["rmse_std"] == ""
    assert "nan" not in user.kafbench("report", "out", "--format", "markdown").lower()


def test_weights_that_change_have_a_row_for_each_sample(user):
    drifting = SYSTEM.replace('"c = x +', '"g = if(n < 300, 1, 2)", "c = g*x +')
    weights = 'weights = ["g", 0.5, -0.3, 0]\n'
    rows = user.run(drifting, weights, 'truth = "c"\n', ONLINE, call("y = np.sum(X * w_true, 1)"))
    assert float(rows["A"]["rmse"]) < 1e-12
    assert "But that score is untested" in user.said


def test_a_score_without_losses_leaves_the_others_tested(user):
    own = call("test_mse = np.ones(N)")
    rows = user.run(SYSTEM, HOLDOUT, LMS, own, plugin("mean"))
    assert (rows["A"]["p"], rows["mean"]["verdict"]) == ("", "worse")


@pytest.mark.parametrize("version", ["", "version = 1\n"])
def test_own_figures_never_enter_a_benchmark(user, version):
    problem = SYSTEM.replace("[dataset]", "[[dataset]]\ncategory = 'linear'")
    parts = (version, problem, problem, ONLINE, LMS, plugin("mean"), call("e2 = np.zeros(N)"))
    if version:
        assert "takes no figure that the code computes itself" in user.refusal(*parts)
    else:
        user.run(*parts)
        assert "An untested score earns no place, so there is none for A" in user.said
        assert "the leaders are lms in linear" in user.said


def test_the_cache_knows_the_call_and_its_helpers(user):
    Path("lib").mkdir()
    Path("lib/gain.py").write_text("GAIN = 1\n")
    parts = SYSTEM, ONLINE, call("from gain import GAIN; y = GAIN * x", "A", "path = ['lib']")
    first = user.run(*parts)["A"]["rmse"]
    assert user.run(*parts)["A"]["rmse"] == first
    assert "came from the cache" in user.said
    Path("lib/gain.py").write_text("GAIN = 2\n")
    second = user.run(*parts)["A"]["rmse"]
    assert (
        len({first, second, user.run(*parts[:2], parts[2].replace("* x", "* x / 3"))["A"]["rmse"]})
        == 3
    )


def test_only_a_run_runs_the_call(user):
    user.run(SYSTEM, ONLINE, call("y = x; open('ran', 'w')"))
    assert "running the call at suite.toml:14: y = x;" in user.said
    Path("ran").unlink()
    user.kafbench("report", "out")
    user.kafbench("publish", "out", "--site", "site")
    assert not Path("ran").exists()


def test_a_call_that_wins_is_not_saved(user):
    user.run(SYSTEM, ONLINE, LMS)
    user.table()
    table = "[dataset]\nfile = 'table.csv'\ninputs = ['x']\nembedding = 4\ntarget = 'd'\n"
    winner = call("y = X @ [1, 0.5, -0.3, 0]")
    user.run(table, ONLINE, LMS, winner, options=("--save-model", "m"))
    assert "leaves no model" in user.said
    assert "m is lms" in user.said


def test_a_call_from_another_file_is_left_out_only_where_it_cannot_run(user):
    Path("mine.toml").write_text(call("y = x"))
    assert "No check failed" in user.kafbench("check-plugin", "mine.toml")
    near = SERIES.replace("[dataset]", "[[dataset]]")
    far = near.replace("horizon = 1", "horizon = 3\nlabel = 'far'")
    user.run(near, far, ONLINE, LMS, options=("--with", "mine.toml"))
    assert "A cannot run on far" in user.said
    assert [row["label"] for row in user.rows("summary.csv")] == ["lms", "A", "lms"]
    user.run(far, ONLINE, LMS, options=("--with", "mine.toml"), status=2)
    assert "mine.toml:4: A cannot run on far" in user.said


def test_a_call_that_is_left_out_of_a_problem_has_a_place_on_the_others(user):
    Path("mine.toml").write_text(call("y = X @ [0.8, -0.4, 0, 0]"))
    near = SERIES.replace("[dataset]", "[[dataset]]\ncategory = 'series'")
    far = near.replace("horizon = 1", "horizon = 3")
    user.run(near, far, ONLINE, LMS, plugin("mean"), options=("--with", "mine.toml"))
    assert "On the other problems it is 1st of 3, with a mean rank of 1.0" in user.said
