"""Classes and dataset functions with complex values, and with several targets."""

from pathlib import Path

import numpy as np
import pytest
from complex_parts import LMS, assert_same, dataset, plain_lms, predictions, write_signals
from parts import HOLDOUT, ONLINE

PYTHON = """
import numpy as np
class Lms:
    kafbench = {"complex": True, "multiplications": "2 * L", "complex_multiplications": "8 * L"}
    def __init__(self, dimension):
        self.w = np.zeros(dimension)
    def predict(self, u):
        return self.w @ u
    def predict_variance(self, u):
        return 0.01 * np.exp(1e-16j)
    def learn(self, u, d):
        self.w = self.w + 0.02 * (d - self.w @ u) * u.conj()
"""
MATLAB = """classdef lms < handle
  properties, dimension = []; end
  properties, w = []; end
  methods (Static)
    function about = kafbench()
      about.complex = true; about.complex_multiplications = '8 * L';
      about.multiplications = '2 * L';
    end
  end
  methods
    function o = lms(p), o.w = zeros(p.dimension, 1); end
    function [y, variance] = evaluate(o, u)
      y = u * o.w;
      variance = 0.01;
    end
    function train(o, u, d), o.w = o.w + 0.02 * (d - u * o.w) * u'; end
  end
end
"""
UNDECLARED = (
    PYTHON.replace('"complex": True, ', "").replace(', "complex_multiplications": "8 * L"', ""),
    MATLAB.replace("about.complex = true; about.complex_multiplications = '8 * L';", ""),
)


def python(code=PYTHON):
    Path("lms.py").write_text(code)
    return "[[algorithm]]\npython = 'lms.py'\nlabel = 'P'\n"


def matlab(code=MATLAB):
    Path("lms.m").write_text(code)
    return "[[algorithm]]\nmatlab = 'lms.m'\nlabel = 'M'\n"


def by_parts(signals):
    """The columns of a dataset on which a real class does what it must do on x and d."""
    x, d = signals["x"], signals["d"]
    lags = [np.r_[np.zeros(k), x[: len(x) - k]] for k in range(3)]
    inputs = np.column_stack([part for lag in lags for part in (lag.real, lag.imag)])
    return inputs, (d.real, d.imag)


def plain_lms_by_parts():
    inputs, parts = by_parts(write_signals())
    w, y = np.zeros((6, 2)), []
    for u, d in zip(inputs, np.column_stack(parts), strict=True):
        y.append(u @ w)
        w += 0.02 * np.outer(u, d - y[-1])
    return np.array(y) @ [1, 1j]


@pytest.mark.parametrize(
    ("target", "inputs", "protocol", "count"),
    [
        ("d", "x", ONLINE, 24),
        ("d", "x", HOLDOUT, 24),
        ("d", "r", ONLINE, 24),
        ("db", "x", ONLINE, 48),
        ("p", "r", ONLINE, 6),
        ("pq", "r", HOLDOUT, 12),
    ],
)
def test_a_complex_class_equals_the_native_filter(user, target, inputs, protocol, count):
    rows = user.run(dataset(target, inputs), protocol, LMS, python(), matlab())
    for label in "PM":
        assert_same(user, label, "lms")
        assert float(rows[label]["multiplications"]) == count
        assert user.entry(label).get("models", 1) == len(target)


def test_a_complex_class_learns_late_at_a_horizon(user):
    user.run(dataset(inputs="d", keys="horizon = 3"), ONLINE, LMS, python(), matlab())
    assert_same(user, "P", "lms")
    assert_same(user, "M", "lms")


def test_a_complex_class_gets_real_values_on_real_data(user):
    checked = PYTHON + "        assert u.dtype == float and type(d) is float\n"
    user.run(dataset("p", "r"), ONLINE, python(checked))
    signals = write_signals()
    np.testing.assert_allclose(predictions(user, "P"), plain_lms(signals["r"], signals["p"]))


def test_the_variance_is_that_of_the_whole_error(user):
    rows = user.run(dataset(), ONLINE, python(), matlab())
    signals = write_signals()
    squares = np.abs(signals["d"] - plain_lms(signals["x"], signals["d"]))[100:] ** 2
    # That of a circular Gaussian, for each of its two parts.
    density = -(np.log(np.pi * 0.01) + squares.mean() / 0.01) / 2
    for label in "PM":
        assert float(rows[label]["log_density"]) == pytest.approx(density)


def test_any_other_class_runs_on_the_parts(user):
    rows = user.run(dataset(), ONLINE, python(UNDECLARED[0]), matlab(UNDECLARED[1]))
    for label in "PM":
        np.testing.assert_allclose(predictions(user, label), plain_lms_by_parts(), atol=1e-12)
        assert (float(rows[label]["multiplications"]), user.entry(label)["models"]) == (24, 2)


def test_river_and_scikit_learn_run_on_the_parts(user):
    from river.linear_model import LinearRegression
    from sklearn.linear_model import SGDRegressor

    Path("made.py").write_text(
        "from sklearn.linear_model import SGDRegressor\nsgd = SGDRegressor(random_state=1)"
    )
    user.run(
        dataset(),
        ONLINE,
        "[[algorithm]]\npython = 'river.linear_model:LinearRegression'\nlabel = 'R'\n",
        "[[algorithm]]\npython = 'made.py:sgd'\nlabel = 'S'\n",
    )
    inputs, targets = by_parts(write_signals())
    for part, target in zip((np.real, np.imag), targets, strict=True):
        river, sgd = LinearRegression(), SGDRegressor(random_state=1)
        for u, d in zip(inputs[:50], target, strict=False):
            river.learn_one(dict(enumerate(u)), d)
            sgd.partial_fit([u], [d])
        expected = river.predict_one(dict(enumerate(inputs[50]))), sgd.predict(inputs[50:51])[0]
        assert [part(predictions(user, label)[50]) for label in "RS"] == pytest.approx(expected)


@pytest.mark.parametrize(
    "algorithm",
    [
        lambda: python(UNDECLARED[0].replace("self.w", "Lms.w")),
        lambda: python(
            UNDECLARED[0]
            .replace("self.w = np.zeros(dimension)", "pass")
            .replace("self.w", "W[:]")
            .replace("class", "W = np.zeros(6)\nclass")
        ),
        lambda: matlab(
            UNDECLARED[1]
            .replace("o.w = ", "global W; W = ")
            .replace("y = u", "global W; y = u")
            .replace("o.w", "W")
        ),
    ],
    ids=["class attribute", "module's array", "global"],
)
def test_outputs_share_nothing_though_the_objects_would(user, algorithm):
    rows = user.run(dataset(), "[protocol]\nkind = 'holdout'\ntrain = 511\n", algorithm())
    (label,) = rows
    np.testing.assert_allclose(predictions(user, label), plain_lms_by_parts(), atol=1e-12)


@pytest.mark.parametrize("declared", [True, False])
def test_a_complex_prediction_from_real_values_says_what_to_declare(user, declared):
    data = dataset("p", "r") if declared else dataset()
    codes = (PYTHON, MATLAB) if declared else UNDECLARED
    for fault in ("1j", "np.array([1j])", "1j * (not self.w.any())"):
        algorithm = python(codes[0].replace("return self.w @ u", f"return {fault}"))
        assert 'must declare kafbench = {"complex": True}' in user.refusal(data, algorithm)
    for fault in ("1i", "1i * ~any(o.w)"):
        algorithm = matlab(codes[1].replace("y = u * o.w", f"y = {fault}"))
        assert "a struct with complex = true" in user.refusal(data, algorithm)


def test_an_imaginary_part_of_exactly_zero_passes(user):
    user.run(
        dataset("p", "r"),
        ONLINE,
        LMS,
        python(UNDECLARED[0].replace("return self.w @ u", "return self.w @ u + 0j")),
        matlab(UNDECLARED[1].replace("y = u * o.w", "y = complex(u * o.w)")),
    )
    assert_same(user, "P", "lms")
    assert_same(user, "M", "lms")


@pytest.mark.parametrize(
    ("algorithm", "cause"),
    [
        (
            lambda: python(PYTHON.replace("return self.w @ u", "return float(self.w @ u)")),
            "lms.py:8: this drops an imaginary part",
        ),
        (lambda: python(PYTHON.replace("1e-16j", "1j")), "the mean of |d - y|^2"),
        (lambda: matlab(MATLAB.replace("= 0.01", "= 1i")), "variance from evaluate must be real"),
        (lambda: python(PYTHON.replace("True", "'yes'")), "complex must be true or false"),
        (lambda: python(PYTHON.replace("True", "False")), "complex_multiplications needs"),
    ],
)
def test_a_faulty_complex_class_is_refused(user, algorithm, cause):
    assert cause in user.refusal(dataset(), algorithm())


def function(language, code):
    name, text = {
        "python": ("make.py:make", f"import numpy as np\ndef make(rng):\n    {code}\n"),
        "matlab": ("make.m", f"function [x, d] = make()\n  {code}\nend\n"),
    }[language]
    Path(name.partition(":")[0]).write_text(text)
    return f"[dataset]\n{language} = '{name}'\ntarget = 'd'\n[protocol]\nruns = 12\nskip = 50\n"


RLS = "[[algorithm]]\nplugin = 'rls'\nparams.regularization = 1e-9\n"
DRAW = "x = rng.normal(size=(99, 2)) + 1j * rng.normal(size=(99, 2)); "


@pytest.mark.parametrize(
    ("language", "code"),
    [
        ("python", DRAW + "return dict(x=x, d=x @ [1j, 2])"),
        ("python", DRAW + "return dict(x=x, d=np.array([*x @ [1j, 2]], object))"),
        ("matlab", "x = complex(randn(99, 2), randn(99, 2)); d = x * [1i; 2];"),
    ],
)
def test_a_function_may_return_complex_columns(user, language, code):
    rows = user.run(function(language, code).replace("\n[", "\nweights = ['1j', 2]\n["), RLS)
    assert float(rows["rls"]["msd_db"]) < -100


@pytest.mark.parametrize(
    ("language", "code", "kept"),
    [
        (
            "python",
            "x = rng.normal(size=99); return dict(x=x, d=x * [1, 1j][rng.integers(2)] + 0j)",
            " + 0j",
        ),
        ("matlab", "x = randn(99, 1); d = x * 1i ^ randi(2); d = complex(d);", " d = complex(d);"),
    ],
)
def test_a_column_that_is_complex_in_some_runs_keeps_its_parts(user, language, code, kept):
    # The two codes differ in which runs are real, so one of them starts with a real run.
    outcomes = []
    for own in (code, code.replace("[1, 1j]", "[1j, 1]").replace("d = x *", "d = 1i * x *")):
        assert float(user.run(function(language, own), RLS)["rls"]["rmse"]) < 1e-6
        Path("suite.toml").write_text(function(language, own.replace(kept, "")) + RLS)
        user.kafbench("data", "show", "suite.toml", "--csv", "first.csv")
        starts_complex = "j" in Path("first.csv").read_text()
        user.kafbench("run", "suite.toml", "-o", "out", status=0 if starts_complex else 2)
        outcomes.append("is complex, but was real in the first run" in user.said)
    assert sorted(outcomes) == [False, True]
