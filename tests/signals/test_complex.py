"""Complex signals in suites, against closed forms and plain loops."""

import math
from pathlib import Path

import numpy as np
import pytest
from numpy.testing import assert_allclose
from signals import algorithm, circular, dataset, values, write

EXACT_RLS = "forgetting = 1, regularization = 1e-9, bias = false"


@pytest.fixture
def signals(user):
    random = np.random.default_rng(1)
    x = circular(random, 400) * (1 + 0.5j) + (2 - 1j)
    x = x.real * 3 + 1j * x.imag
    t = random.normal(size=400)
    d = (1 - 2j) * x + 0.5j * np.roll(x, 1) + (0.3 + 1j) * t + 0.1 * circular(random, 400)
    write(x=x, t=t, d=d, xr=x.real, xi=x.imag, dr=d.real, di=d.imag)
    return x, t, d


def test_any_real_plugin_runs_as_it_would_on_the_parts_one_at_a_time(user, signals):
    ids = ("klms", "rff-klms", "ekf", "gmcc", "l2-analytical", "krls", "persistence")
    field = [algorithm(plugin) for plugin in ids]
    keys = "center_target = true, inputs = "
    whole = user.run(dataset(keys + "['x', 't'], target = 'd'", "skip = 100"), *field)
    found = {plugin: values(user, plugin) for plugin in ids}
    assert (user.entry("klms")["models"], user.entry("klms")["is_by_parts"]) == (2, True)
    assert user.entry("krls")["models"] == 1
    parts = []
    for target, part in (("dr", np.real), ("di", np.imag)):
        task = dataset(f"{keys}['xr', 'xi', 't'], target = '{target}'", "skip = 100")
        parts.append(user.run(task, *field))
        for plugin in ids:
            assert_allclose(part(found[plugin]), values(user, plugin).real, atol=1e-9)
    for figure in ("multiplications", "atoms", "bytes"):
        assert float(whole["klms"][figure]) == sum(float(row["klms"][figure]) for row in parts)
    squares = sum(float(row["gmcc"]["rmse"]) ** 2 for row in parts)
    assert float(whole["gmcc"]["rmse"]) == pytest.approx(math.sqrt(squares))


def test_scores_are_of_the_size_of_the_complex_error(user, signals):
    row = user.run(dataset("inputs = ['x'], target = 'd'", "skip = 100"), algorithm("nlms"))["nlms"]
    d = signals[2][100:]
    errors = abs(d - values(user, "nlms")[100:])
    assert_allclose(values(user, "nlms", "target"), signals[2], rtol=0)
    assert float(row["rmse"]) == pytest.approx(np.sqrt(np.mean(errors**2)))
    assert float(row["mae"]) == pytest.approx(np.mean(errors))
    assert float(row["nmse_db"]) == pytest.approx(10 * np.log10(np.mean(errors**2) / np.var(d)))
    evm = 100 * np.sqrt(np.mean(errors**2) / np.mean(abs(d) ** 2))
    assert float(row["evm"]) == pytest.approx(evm)
    assert row["ser"] == ""


def test_a_complex_input_is_standardised_by_one_deviation_of_the_unscored_rows(user, signals):
    x, t, d = signals
    task = "inputs = ['x', 't'], target = 'd', standardize = true, center_target = true"
    user.run(dataset(task, "skip = 100"), algorithm("lms", "step = 0.05, bias = false"))
    inputs = np.c_[x, t]
    inputs = (inputs - inputs[:100].mean(0)) / inputs[:100].std(0)
    weights, expected = np.zeros(2, complex), []
    for u, target in zip(inputs, d, strict=True):
        expected.append(weights @ u + d[:100].mean())
        weights += 0.05 * (target - expected[-1]) * u.conj()
    assert_allclose(values(user, "lms"), expected, atol=1e-10)


def test_differences_and_baselines_keep_both_parts(user, signals):
    d = signals[2]
    task = dataset("target = 'd', embedding = 1, horizon = 3, difference = true")
    user.run(task, algorithm("persistence"), algorithm("lms", "step = 1e-300"))
    assert_allclose(values(user, "lms"), d[:-3], atol=1e-12)
    assert_allclose(values(user, "persistence"), d[:-3], atol=1e-12)


def test_a_real_target_has_one_real_model_and_is_charged_for_an_imaginary_part(user, signals):
    field = algorithm("rls", EXACT_RLS), algorithm("gmcc")
    rows = user.run(dataset("inputs = ['x'], target = 'xr'", "skip = 100"), *field)
    assert "whose imaginary part counts as error: rls." in user.said
    errors = abs(signals[0].real - values(user, "rls"))[100:]
    assert float(rows["rls"]["rmse"]) == pytest.approx(np.sqrt(np.mean(errors**2)))
    assert user.entry("gmcc")["models"] == 1
    assert not values(user, "gmcc").imag.any()


@pytest.mark.parametrize("keys", ["", ", standardize = true, center_target = true"])
def test_the_weight_error_is_that_of_complex_weights_without_a_conjugate(user, signals, keys):
    x, t, d = signals
    task = "inputs = ['x', 'x[n-1]', 't'], target = 'd', weights = ['1-2j', '0.5j', '0.3+1j']"
    wide = algorithm("rls", EXACT_RLS + ", widely_linear = true", "wide")
    rows = user.run(dataset(task + keys, "skip = 50"), algorithm("rls", EXACT_RLS), wide)
    inputs, targets = np.c_[x[1:], x[:-1], t[1:]], d[1:]
    if keys:
        inputs, targets = inputs - inputs[:50].mean(0), targets - targets[:50].mean()
    truth = np.array([1 - 2j, 0.5j, 0.3 + 1j, 0, 0])
    for label, features in (("rls", inputs), ("wide", np.c_[inputs, inputs[:, :2].conj()])):
        weights = np.linalg.lstsq(features, targets, rcond=None)[0]
        expected = 10 * np.log10(np.sum(abs(weights - truth[: len(weights)]) ** 2))
        assert float(rows[label]["msd_db"]) == pytest.approx(expected, abs=1e-3)


def test_a_widely_linear_filter_reaches_the_noise_on_an_imbalance_and_a_plain_one_does_not(user):
    system = """[dataset]
        samples = 20000
        equations = ['x = cnormal(1)', 'd = (0.9+0.3j)*x + (0.1-0.2j)*conj(x) + cnormal(0.01)']
        inputs = ['x']
        target = 'd'
        [protocol]
        skip = 1000
        """
    wide = algorithm("rls", EXACT_RLS + ", widely_linear = true", "wide")
    rows = user.run(system, algorithm("rls", EXACT_RLS), wide)
    assert float(rows["wide"]["mse_db"]) == pytest.approx(-40, abs=0.1)
    assert float(rows["rls"]["mse_db"]) == pytest.approx(10 * math.log10(0.05 + 1e-4), abs=0.1)


@pytest.mark.parametrize("snr", [6, 12, 17])
def test_the_symbol_error_rate_of_16_qam_meets_its_closed_form(user, snr):
    # The filter learns from clean symbols, so it passes the test's noisy ones on as they are.
    system = f"""[dataset]
        samples = 200100
        equations = ['s = qam(16)', 'x = s', 'r = s + cnormal(10^(-{snr}/20))']
        inputs = ['x']
        target = 's'
        [protocol]
        kind = 'holdout'
        train = 100
        test_columns = {{ x = 'r' }}
        measure = 'ser'
        """
    row = user.run(system, algorithm("rls", EXACT_RLS))["rls"]
    rate = 1 - (1 - 0.75 * math.erfc(math.sqrt(10 ** (snr / 10) / 10))) ** 2
    assert int(row["decisions"]) == 200_000
    assert abs(int(row["errors"]) - 200_000 * rate) < 3.3 * math.sqrt(200_000 * rate * (1 - rate))


def test_a_symbol_is_wrong_if_another_is_as_near(user):
    write(d=np.tile([-3.0, -1, 1, 3], 10), x=np.tile([-9.0, 0, 1.9, 1.9], 10))
    copy = "[[algorithm]]\npython = 'numpy'\ncall = 'y = x'\nlabel = 'copy'\n"
    assert user.run(dataset("target = 'd'", "measure = 'ser'"), copy)["copy"]["ser"] == "0.5"


@pytest.mark.parametrize(
    "keys, protocol",
    [
        ("embedding = 3, standardize = true, center_target = 'median'", "skip = 100"),
        ("embedding = 2, horizon = 4, difference = true, outliers = 'skip'", "skip = 100"),
        ("inputs = ['x', 't'], standardize = true", "kind = 'holdout', train = 100"),
    ],
)
def test_no_prediction_moves_with_the_imaginary_part_of_a_later_target(
    user, signals, keys, protocol
):
    x, t, d = signals
    ids = ("nlms", "klms", "krls-t", "persistence")
    field = [algorithm(plugin, more="tune = true" * (plugin == "nlms")) for plugin in ids]
    found = []
    for shift in (0, 5j):
        write(x=x, t=t, d=d + shift * (np.arange(400) >= 250))
        user.run(dataset("target = 'd', " + keys, protocol), "tuning.draws = 4\n", *field)
        early = user.column("row", "nlms") <= 250
        found.append([values(user, plugin)[early] for plugin in ids])
    assert_allclose(*found, rtol=0)


def test_a_cached_trial_is_not_taken_for_other_imaginary_parts(user, signals):
    x, _, d = signals
    scores = []
    for inputs in (x, x.conj()):
        write(x=inputs, d=d)
        scores.append(user.run(dataset("target = 'd'"), algorithm("rls"))["rls"]["rmse"])
    assert float(scores[1]) > 2 * float(scores[0])


def test_rows_keep_their_imaginary_parts_when_sorted_by_time_or_set_below_others(user, signals):
    x, _, d = signals
    keys = "inputs = ['x'], embedding = 2, target = 'd', pad = 'zeros'"
    write("test.csv", x=x[300:], d=d[300:], time=np.arange(100.0))
    order = np.random.default_rng(2).permutation(300)
    write(x=x[order], d=d[order], time=order * 1.0)
    task = dataset(keys + ", time = 'time', test_file = 'test.csv'", "kind = 'holdout'")
    user.run(task, algorithm("rls", EXACT_RLS))
    weights = np.linalg.lstsq(np.c_[x[:300], np.r_[0, x[:299]]], d[:300], rcond=None)[0]
    expected = np.c_[x[300:], np.r_[0, x[300:-1]]] @ weights
    assert_allclose(values(user, "rls")[300:], expected, atol=1e-6)


def test_a_wild_imaginary_part_is_named_and_not_learned(user, signals):
    x, t, d = signals
    write(x=x, t=t, d=d + 1e4j * (np.arange(400) == 200))
    task = dataset("inputs = ['x', 'x[n-1]', 't'], target = 'd', outliers = 'skip'", "skip = 100")
    user.run(task, algorithm("rls", EXACT_RLS))
    assert f"d is {d[200].real:.6g}{d[200].imag + 1e4:+.6g}j in row 200" in user.said
    assert np.max(abs(values(user, "rls") - d[1:])[201:]) < 0.5


def test_series_of_unequal_size_keep_a_complex_system_linear(user):
    random = np.random.default_rng(3)
    sizes = np.tile([1, 1000], 300)
    x = (5 * random.normal(size=600) + 1j * random.normal(size=600)) * sizes
    write(site=["a", "b"] * 300, x=x, d=2j * x)
    keys = "inputs = ['x'], target = 'd', group = 'site', per_series = ['d', 'x']"
    user.run(dataset(keys, "skip = 200"), algorithm("rls", EXACT_RLS))
    assert_allclose(values(user, "rls")[200:], 2j * x[200:], rtol=1e-6)


@pytest.mark.parametrize(
    "keys, protocol, params, words",
    [
        (
            "target = 'dr', inputs = ['t']",
            "",
            "widely_linear = true",
            "widely_linear has no meaning for real data",
        ),
        ("target = 'd', inputs = ['t'], time = 'x'", "", "", "x is complex, so it is no time"),
        ("target = 'd', inputs = ['x = 1']", "", "", "x is complex"),
        ("target = 'd', inputs = ['x']", "measure = 'ber'", "", "or complex ones, use ser"),
        (
            "target = 'dr', inputs = ['t'], test_columns = { t = 'x' }",
            "kind = 'holdout'",
            "",
            "x is complex, so it cannot stand for t",
        ),
    ],
)
def test_what_has_no_meaning_is_refused_by_name(user, signals, keys, protocol, params, words):
    said = user.refusal(dataset(keys, protocol), algorithm("nlms", params))
    assert "suite.toml:" in said and words in said


def test_a_functions_complex_column_is_no_default_input_for_a_real_target(user):
    Path("made.py").write_text(
        "import numpy as np\nx = np.sin(np.arange(50.0))\n"
        "def make(): return dict(x=x, z=1j*x, y=x, c=x+2j)"
    )
    for target, inputs in (("y", "x"), ("c", "x, z, y")):
        user.run(
            f"dataset = {{ python = 'made.py:make', target = '{target}' }}\n", algorithm("mean")
        )
        assert f"Predicts {target} from {inputs}." in user.said


@pytest.mark.parametrize("digits", [17, 6])
def test_symbols_that_differ_by_rounding_are_one(user, digits):
    symbols = np.exp(
        0.5j * np.pi * np.cumsum(np.random.default_rng(1).integers(4, size=3000)) + 0.3j
    )
    symbols += 10.0**-digits * np.random.default_rng(2).uniform(-1, 1, 3000)
    write(s=symbols, x=np.where(np.arange(3000) % 100 == 50, 1j, 1) * symbols)
    copy = "[[algorithm]]\npython = 'numpy'\ncall = 'y = x'\nlabel = 'copy'\n"
    assert user.run(dataset("target = 's'", "measure = 'ser'"), copy)["copy"]["errors"] == "30"
    assert sum(row["point"] == "symbol" for row in user.rows("constellation.csv")) == 4


@pytest.mark.parametrize(
    "keys, words",
    [
        ("target = 'd', inputs = ['x', 'di']", "function of di in"),
        ("target = ['t', 'dr'], inputs = ['x', 'd']", "function of d in"),
        ("equations = ['c = complex(dr, di)'], target = 'c', inputs = ['t', 'dr']", "of dr in"),
    ],
)
def test_an_input_that_holds_a_part_of_a_target_is_named(user, signals, keys, words):
    user.run(dataset(keys, "skip = 100"), algorithm("rls"))
    assert words + " the same row, which may give the answer away" in user.said


DROPS = """import numpy as np
def lms(x, d):
    w, errors = 0, np.zeros(len(d))
    for n in range(len(d)):
        errors[n] = error = d[n] - w * x[n]
        w += 0.01 * error * np.conj(x[n])
    return errors**2
class Lms:
    kafbench = {"complex": True}
    def __init__(self): self.w = np.zeros(1)
    def predict(self, u): return self.w @ u
    def learn(self, u, d): self.w[:] = self.w + 0.01 * (d - self.w @ u) * u.conj()
"""


@pytest.mark.parametrize(
    "entry, line", [("'drops.py'\ncall = 'e2 = lms(x, d)'", 5), ("'drops.py:Lms'", 12)]
)
def test_the_headline_says_where_code_drops_an_imaginary_part(user, signals, entry, line):
    Path("drops.py").write_text(DROPS)
    mine = f"[[algorithm]]\nlabel = 'Mine'\npython = {entry}\n"
    user.run(dataset("target = 'd', inputs = ['x']"), mine, algorithm("rls"))
    assert f"But Mine drops an imaginary part at drops.py:{line}," in user.said
