"""Lags that are read in place, and the plugins that need them."""

import os
import select
import subprocess
from pathlib import Path

import kafbench
import numpy as np
import pytest
import tomllib
from numpy.testing import assert_allclose, assert_array_equal
from signals import algorithm, circular, dataset, values, write

TESTS = Path(__file__).parents[1]
BUILD = Path(os.environ["KAFBENCH_BUILD"])
PATH = "secondary_path = [0.3, 1, 0.2]"


def lags_of(x, count):
    padded = np.r_[np.zeros(count - 1), x]
    return np.lib.stride_tricks.sliding_window_view(padded, count)[:, ::-1].copy()


@pytest.fixture
def echo(user):
    random = np.random.default_rng(1)
    x = 5 + 3 * random.normal(size=1500)
    d = np.convolve(x, 0.8 ** np.arange(30))[:1500] + 0.01 * random.normal(size=1500)
    write(x=x, d=d, other=random.normal(size=1500), z=circular(random, 1500))
    return x, d


def test_the_traces_match_from_rows_of_lags_too():
    folder = TESTS / "traces"
    given = np.genfromtxt(folder / "signals-input.csv", delimiter=",", names=True)
    lines = (folder / "signals-expected.csv").read_text().splitlines()
    expected = dict(zip(lines[0].split(","), np.loadtxt(lines[1:], delimiter=",").T, strict=True))
    for entry in tomllib.loads((folder / "signals.toml").read_text())["algorithm"]:
        model = kafbench.Filter(entry["plugin"], scale=1, **entry["params"])
        found = model.process(lags_of(given["x"], 10), given["d"])
        assert_allclose(found, expected[entry["label"]], rtol=0, atol=1e-8, err_msg=entry["label"])


@pytest.mark.parametrize(
    "keys, protocol",
    [
        ("", "skip = 300"),
        (", horizon = 3", "skip = 300"),
        (", horizon = -2", "kind = 'holdout'"),
        (", standardize = true", "kind = 'holdout', test_curve = true"),
    ],
)
def test_lags_in_place_give_what_columns_of_them_do(user, echo, keys, protocol):
    x, d = echo
    lags = {f"x{k}": column for k, column in enumerate(lags_of(x, 40).T)}
    write(d=d, **lags)
    field = [algorithm(plugin) for plugin in ("nlms", "apa", "gngd", "rls", "knlms", "spline")]
    found = []
    for inputs in (f"inputs = {list(lags)}", "inputs = ['x0'], embedding = 40, pad = 'zeros'"):
        labels = user.run(dataset(f"target = 'd', {inputs}{keys}", protocol), *field)
        found.append([values(user, label) for label in sorted(labels)])
    # The statistics of a line's lags are summed in another order.
    assert_allclose(*found, rtol=0, atol=1e-8 if "standardize" in keys else 0)


@pytest.mark.parametrize("plugin, params", [("fdaf", ""), ("filtered-x", PATH)])
def test_a_plugin_with_a_memory_gets_one_mean_and_deviation(user, echo, plugin, params):
    x, d = echo
    keys = "target = 'd', inputs = ['x'], embedding = 40"
    field = algorithm(plugin, params), algorithm("nlms")
    user.run(dataset(keys + ", standardize = true", "skip = 300"), *field)
    found = values(user, plugin)
    means = user.entry("nlms")["runs"][0]["statistics"]["input_means"]
    assert_allclose(means, lags_of(x, 40)[39:339].mean(axis=0))

    write(x=(x - x[39:339].mean()) / x[39:339].std(), d=d)
    user.run(dataset(keys, "skip = 300"), *field)
    assert_allclose(found, values(user, plugin), rtol=0, atol=1e-8)


@pytest.mark.parametrize(
    "plugin, params, keys",
    [
        ("nlms", "", ""),
        ("nlms", "", ", standardize = true, horizon = 2"),
        ("apa", "", ", outliers = 'skip'"),
        ("fdaf", "", ", standardize = true, center_target = true, outliers = 'skip'"),
        ("fdaf", "update = 'kalman'", ", horizon = 4"),
        ("filtered-x", PATH, ", standardize = true, difference = true"),
    ],
)
def test_a_saved_long_filter_goes_on_as_its_run_would(user, echo, plugin, params, keys):
    x, d = (column.copy() for column in echo)
    x[[500, 1100]] = d[[620, 621, 1200]] = np.nan
    x[1300] = 1e4 if "outliers" in keys else x[1300]
    suite = dataset("target = 'd', inputs = ['x'], embedding = 40" + keys, "skip = 300")
    write(x=x, d=d)
    user.run(suite, algorithm(plugin, params))
    expected = dict(zip(user.column("row", plugin), user.column("prediction", plugin), strict=True))

    rest = Path("data.csv").read_text().splitlines()[1001:]
    write(x=x[:1000], d=d[:1000])
    user.run(suite, algorithm(plugin, params), options=["--save-model", "m"])
    command = [BUILD / "bin/kafbench", "stream", "--load", "m"]
    done = subprocess.run(
        command, input="\n".join(rest), capture_output=True, text=True, check=True
    )
    answers = {row: float(y) for row, y in enumerate(done.stdout.split(), 1000) if row in expected}
    assert len(answers) > 400
    assert answers == {row: y for row, y in expected.items() if row >= 1000}


def test_a_frozen_filtered_x_goes_on_playing_through_its_path(user, echo):
    x, _ = echo
    write(x=x - 5, d=np.convolve(x - 5, np.convolve([0.3, 1, 0.2], [1, -0.5]))[:1500])
    keys = "target = 'd', inputs = ['x'], embedding = 4"
    rows = user.run(
        dataset(keys, "kind = 'holdout'"), algorithm("filtered-x", PATH + ", step = 0.3")
    )
    assert float(rows["filtered-x"]["rmse"]) < 1e-4


def test_filtered_x_has_no_weight_error_since_its_answers_do_not_show_its_weights(user, echo):
    keys = "target = 'd', inputs = ['x'], embedding = 2, weights = [1, 0.5]"
    rows = user.run(dataset(keys, ""), algorithm("filtered-x", PATH), algorithm("nlms"))
    assert rows["filtered-x"]["msd_db"] == "" != rows["nlms"]["msd_db"]


@pytest.mark.parametrize(
    "plugin, keys, protocol, words",
    [
        ("fdaf", "inputs = ['x', 'other'], embedding = 8", "", "Its inputs here are x, other."),
        ("fdaf", "inputs = ['x', 'x[n-2]']", "", "fdaf needs a delay line"),
        ("fdaf", "inputs = ['z'], embedding = 8", "", "fdaf takes only real signals"),
        ("fdaf", "inputs = ['x'], embedding = 8", "kind = '5x2'", "5x2 shuffles them"),
        ("filtered-x", "inputs = ['x'], shuffle = true", "", "are shuffled"),
        ("filtered-x", "inputs = ['x'], horizon = 2", "", "cannot take the horizon 2"),
    ],
)
def test_other_inputs_are_refused_by_name(user, echo, plugin, keys, protocol, words):
    said = user.refusal(dataset(f"target = 'd', {keys}", protocol), algorithm(plugin))
    assert "suite.toml:3" in said
    assert words in said


def test_several_series_are_refused(user, echo):
    write(x=echo[0], d=echo[1], room=["a", "b"] * 750)
    keys = "target = 'd', inputs = ['x'], embedding = 8, group = 'room'"
    assert "keeps the past of one series" in user.refusal(dataset(keys), algorithm("fdaf"))


def test_a_list_of_lags_is_a_delay_line(user, echo):
    user.run(dataset("target = 'd', inputs = ['x'], embedding = 3"), algorithm("fdaf"))
    expected = values(user, "fdaf")
    user.run(dataset("target = 'd', inputs = ['x', 'x[n-1]', 'x[n-2]']"), algorithm("fdaf"))
    assert_array_equal(values(user, "fdaf"), expected)


def test_a_live_fdaf_takes_a_new_recording_but_refuses_what_is_no_delay_line(echo):
    x, d = echo
    model = kafbench.Filter("fdaf")
    for part in (slice(0, 700), slice(900, None)):
        model.process(lags_of(x, 40)[part], d[part])
    with pytest.raises(Exception, match="fdaf needs a delay line"):
        model.process(lags_of(x, 40)[:, ::-1], d)


def test_an_own_sign_lms_comes_first_and_its_models_stay_its_own(user):
    own = ["--plugin-dir", BUILD / "fixtures/own-sign-lms"]
    assert "follows the sign of its error" in user.kafbench("describe", "sign-lms", *own)
    for rows in ("1,2,3\n2,1,0\n", "0,0,0\n"):
        user.kafbench("stream", "sign-lms", *own, "--save", "own.model", text=rows)
        user.kafbench("stream", "--load", "own.model", *own, text=rows)
        said = user.kafbench("stream", "--load", "own.model", text=rows, status=2)
        assert "another with the same id" in said


@pytest.mark.parametrize("samples, runs", [(3_000_000, 2), (4000, 50_000)])
def test_the_cause_of_a_run_of_hours_is_named_at_once(user, samples, runs):
    Path("slow.toml").write_text(
        f"[dataset]\nsamples = {samples}\nequations = ['x = normal(0, 1)', 'd = x[n-1]']\n"
        f"inputs = ['x']\nembedding = 1024\ntarget = 'd'\n[protocol]\nruns = {runs}\n"
        + algorithm("nlms")
        + algorithm("knlms", "budget = 100000", "Slow one")
    )
    command = [BUILD / "bin/kafbench", "run", "slow.toml", "--jobs", "2"]
    with subprocess.Popen(command, stderr=subprocess.PIPE, text=True) as program:
        has_spoken = select.select([program.stderr], [], [], 120)[0]
        said = program.stderr.readline() if has_spoken else ""
        program.terminate()
    assert "Slow one makes this run long" in said
    assert f"on 1024 inputs, so its {runs} trials" in said
