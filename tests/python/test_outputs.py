"""Complex values, and several targets."""

import inspect
import pickle
from pathlib import Path
from typing import ClassVar

import kafbench
import numpy as np
import pandas as pd
import pytest
from kafbench import Filter, river, sklearn

pytestmark = pytest.mark.filterwarnings("error::numpy.exceptions.ComplexWarning")


@pytest.fixture
def radio():
    random = np.random.default_rng(2)
    X = random.normal(size=(700, 3)) + 1j * random.normal(size=(700, 3))
    Y = X @ [[1 - 2j, 30], [0.5j, 0], [0, 10j]] + 0.1 * X[:, :2] * abs(X[:, :2])
    return X, Y


def parts(values):
    return np.ascontiguousarray(values).view(float).reshape(len(values), -1)


def test_complex_lms_follows_its_equation(radio):
    X, Y = radio
    weights, expected = np.zeros((3, 2), complex), []
    for u, d in zip(X, Y, strict=True):
        expected.append(u @ weights)
        weights += 0.05 * np.outer(u.conj(), d - expected[-1])
    model = Filter("lms", step=0.05, bias=False)
    np.testing.assert_allclose(model.process(X, Y), expected, 0, 1e-11)
    np.testing.assert_allclose(model.predict(X[:4]), X[:4] @ weights, 0, 1e-11)
    assert (model.dimension, model.outputs, model.is_complex, model.learned) == (3, 2, True, 700)


@pytest.mark.parametrize("plugin", ["klms", "krls-t"])
def test_a_real_plugin_gets_parts_and_finds_its_scale_on_them(radio, plugin):
    X, Y = radio[0][:100], radio[1][:100]  # a shared dictionary is then not yet pruned
    X[:5] = X[0]  # so it first answers with the means
    model = Filter(plugin, scale_samples=64)
    answers = model.process(X, Y)
    each = [Filter(plugin, scale_samples=64).process(parts(X), part) for part in parts(Y).T]
    np.testing.assert_allclose(parts(answers), np.transpose(each), 0, 1e-7)
    np.testing.assert_allclose(answers[3], Y[:3].mean(axis=0))
    assert "on real and imaginary parts" in repr(model)


@pytest.mark.parametrize(
    ("plugin", "kinds", "kind"),
    [("klms", "cf", "f"), ("klms", "fc", "c"), ("lms", "cf", "c"), ("lms", "fc", "c")],
)
def test_only_one_side_may_be_complex(radio, plugin, kinds, kind):
    X, y = (
        a if k == "c" else a.real for a, k in zip((radio[0], radio[1][:, 0]), kinds, strict=True)
    )
    answers = Filter(plugin, scale=2).process(X, y)
    assert answers.dtype.kind == kind
    widened = Filter(plugin, scale=2).process(X + 0j, y + 0j)
    np.testing.assert_allclose(answers, widened, 0, 1e-10)


def test_one_sample_at_a_time_gives_the_same(radio):
    X, Y = radio[0][:50], radio[1][:50]
    for y in (Y, Y[:, 0]):
        model = Filter("nlms", dimension=3)
        assert model.predict(X[0]) == 0
        model = pickle.loads(pickle.dumps(model))
        answers = [model.process(u, d) for u, d in zip(X, y, strict=True)]
        np.testing.assert_array_equal(answers, Filter("nlms").process(X, y))
    assert type(model.predict(X[0])) is complex


@pytest.mark.parametrize(
    "convert",
    [
        lambda a: a.astype(np.complex64),
        lambda a: a.astype(object),
        lambda a: a.tolist(),
        np.asfortranarray,
        np.ma.masked_invalid,
        pd.DataFrame,
    ],
)
def test_any_complex_array_is_taken_whole(radio, convert):
    X, Y = (a.astype(np.complex64).astype(complex) for a in radio)
    answers = Filter("rls").process(convert(X), convert(Y))
    np.testing.assert_array_equal(answers, Filter("rls").process(X, Y))


@pytest.mark.parametrize(
    ("X", "y", "message"),
    [
        ([[1, 2j]], [1], "X is complex, but this model began with a real X"),
        ([[1, 2]], np.array([1j]), "y is complex"),
        ([[1, 2]], [[1, 2]], "one number for each sample, not 2"),
    ],
)
def test_a_model_that_has_learned_keeps_its_kind(X, y, message):
    model = Filter("rls")
    model.process([1, 2], 3)
    for one in (model, pickle.loads(pickle.dumps(model))):
        with pytest.raises(ValueError, match=message):
            one.process(X, y)
        assert one.learned == 1
    with pytest.raises(ValueError, match="X is complex"):
        model.predict([1, 2j])


def test_targets_in_another_order_are_refused():
    model, targets = Filter("rls"), pd.DataFrame({"a": [1.0], "b": [2.0]})
    model.process([[1]], targets)
    with pytest.raises(ValueError, match=r"but the model had \['a', 'b'\]"):
        pickle.loads(pickle.dumps(model)).process([[1]], targets[["b", "a"]])


def test_bad_complex_samples_are_named():
    model = Filter("rls")
    with pytest.raises(ValueError, match=r"input 1 of sample 0 is 2\+infj"):
        model.process([[1, complex(2, np.inf)]], [1])
    with pytest.raises(ValueError, match="target 1 of sample 1 is nan"):
        model.process([[1], [2]], [[1, 2], [3, np.nan]])
    assert model.dimension is None


def test_a_parameter_for_complex_data_is_refused_on_real_data():
    model = Filter("nlms", dimension=1, widely_linear=True, step=1.0, bias=False)
    with pytest.raises(ValueError, match="widely_linear has no meaning for real data"):
        model.process([1.0], 2.0)
    model.process([[1], [1j]], [1, -1j])
    assert model.predict([2 + 3j]) == pytest.approx(2 - 3j, abs=0.01)


def test_the_parameters_in_force_make_the_same_model(radio):
    for X, y in ((radio[0], radio[1]), (radio[0].real, radio[1].real)):
        model = Filter("nlms", scale=1)
        answers = model.process(X, y)
        np.testing.assert_array_equal(Filter("nlms", **model.params).process(X, y), answers)
        assert ("widely_linear" in model.params) == model.is_complex


def test_the_variance_of_a_complex_prediction_is_that_of_both_parts(radio):
    X, Y = radio[0][:60], radio[1][:60]
    whole = Filter("online-gp", sigma=2.0)
    whole.process(X, Y)
    each = [Filter("online-gp", sigma=2.0) for _ in range(4)]
    for model, part in zip(each, parts(Y).T, strict=True):
        model.process(parts(X), part)
    a, b, c, d = (model.predict_variance(parts(2 * X)) for model in each)
    np.testing.assert_allclose(whole.predict_variance(2 * X), np.c_[a + b, c + d])


@pytest.mark.parametrize("stop", [1, 40, 600])
def test_a_saved_model_goes_on_in_python_and_in_a_stream(radio, program, stop):
    X, Y = radio
    unbroken = Filter("qklms").process(X, Y)
    model = Filter("qklms")
    model.process(X[:stop], Y[:stop])
    model.save("m")
    for one in (Filter.load("m"), pickle.loads(pickle.dumps(model))):
        np.testing.assert_array_equal(one.process(X[stop:], Y[stop:]), unbroken[stop:])
    rows = "".join(",".join(map(str, row)) + "\n" for row in np.c_[X, Y][stop:].tolist())
    lines = program("stream", "--load", "m", stdin=rows).split()
    streamed = [list(map(complex, line.split(","))) for line in lines]
    np.testing.assert_array_equal(streamed, unbroken[stop:])


class ComplexLms:
    kafbench: ClassVar = {"complex": True}

    def __init__(self, dimension):
        self.weights = np.zeros(dimension)

    def predict(self, u):
        return self.weights @ u

    def learn(self, u, d):
        self.weights = self.weights + 0.05 * (d - self.weights @ u) * u.conj()


def test_a_class_of_the_user_runs_as_a_filter_and_as_an_entrant(radio):
    X, Y = radio[0][:200], radio[1][:200]
    Path("own.py").write_text(
        "import numpy as np\nfrom typing import ClassVar\n" + inspect.getsource(ComplexLms)
    )
    expected = Filter("lms", step=0.05, bias=False).process(X, Y)
    model = Filter("own.py:ComplexLms", dimension=3)
    np.testing.assert_allclose(model.process(X[:90], Y[:90]), expected[:90], 0, 1e-11)
    model = pickle.loads(pickle.dumps(model))
    np.testing.assert_allclose(model.process(X[90:], Y[90:]), expected[90:], 0, 1e-11)

    dataset = {"file": np.c_[X, Y], "inputs": [0, 1, 2], "target": [3, 4]}
    suite = {"dataset": dataset, "algorithm": {"python": ComplexLms}}
    found = scored(kafbench.run(suite, progress=False), "ComplexLms")
    np.testing.assert_allclose(found[-50:], expected[-50:], 0, 1e-11)


def test_the_outputs_of_a_loaded_class_do_not_share_its_globals():
    Path("own.py").write_text(
        "LAST = [0.0]\n"
        "class Last:\n"
        "    def predict(self, u): return LAST[0]\n"
        "    def learn(self, u, d): LAST[0] = d\n"
    )
    model = Filter("own.py:Last")
    model.process([[0]], [[1, 2]])
    model.save("m")
    answers = Filter.load("m").process([[0], [0]], [[3, 4], [5, 6]])
    assert answers[1].tolist() == [3, 4]


def scored(result, label):
    rows = result.predictions.query("label == @label and scored")
    values = rows.pivot(index="row", columns="output", values="prediction")
    if "prediction_imag" not in rows:
        return values
    return values + 1j * rows.pivot(index="row", columns="output", values="prediction_imag")


@pytest.mark.parametrize("plugin", ["rls", "qklms"])
def test_the_winner_of_a_run_goes_on_with_complex_and_real_targets(radio, plugin):
    X, Y = radio
    frame = pd.DataFrame({"u": X[:, 0], "NA": Y[:, 1].real, "v": X[:, 1].real, "2": Y[:, 0]})
    frame.loc[[100, 650], "2"] = np.nan

    def run(rows):
        dataset = {"file": rows, "inputs": ["u", "v"], "target": ["2", "NA"], "embedding": 2}
        suite = {"dataset": dataset, "protocol": {"skip": 50}, "algorithm": {"plugin": plugin}}
        return kafbench.run(suite, progress=False)

    expected = scored(run(frame), plugin).loc[600:, ["2", "NA"]]
    model, rest = run(frame[:600]).model, frame[600:]
    twin = pickle.loads(pickle.dumps(model))
    np.testing.assert_array_equal(model.predict(rest[["v", "u"]][:1]), expected[:1])
    answers = model.process(rest)
    np.testing.assert_array_equal(np.delete(answers, 50, axis=0), expected)
    assert np.isfinite(answers[50]).all()
    np.testing.assert_array_equal(twin.process(rest[["u", "v"]], rest[["2", "NA"]]), answers)
    with pytest.raises(ValueError, match="y has the columns"):
        model.process(rest[["u", "v"]], rest[["NA", "2"]])
    with pytest.raises(ValueError, match="row 0: .*complex"):
        model.predict(rest.assign(v=1j))


def test_compare_takes_complex_arrays_and_a_column_for_each_target(radio):
    X, Y = radio
    result = kafbench.compare(X[:300], Y[:300], progress=False)
    found = result.predictions.query("label == 'KRLS-T' and output == 'y1'")
    assert len(found) > 250
    np.testing.assert_array_equal(found.target + 1j * found.target_imag, Y[found.row, 1])
    errors = result.model.process(X[300:], Y[300:]) - Y[300:]
    assert (np.std(errors, axis=0) < np.std(Y, axis=0) / 10).all()


def test_compare_takes_a_list_of_targets_and_a_test_set(radio):
    X, Y = radio
    frame = pd.DataFrame(np.c_[X.real, X.real @ [[1, 0], [2, 0], [0, 3]]])
    frame.columns = ["u", "v", "a,b", "a", "b"]
    result = kafbench.compare(frame[:200], ["a", "b"], test=frame[200:300], progress=False)
    answers = scored(result, "RLS (linear)")[["a", "b"]].to_numpy()[-100:]
    np.testing.assert_allclose(answers, frame[["a", "b"]][200:300], 0, 0.01)


def test_scikit_learn_takes_several_targets_and_refuses_complex_ones(radio):
    X, Y = radio
    answers = sklearn.Regressor("rls").fit(X.real, Y.real).predict(X.real)
    second = sklearn.Regressor("rls").fit(X.real, Y.real[:, 1]).predict(X.real)
    np.testing.assert_array_equal(answers[:, 1], second)
    for pair in ((X, Y.real), (X.real, Y[:, 0])):
        with pytest.raises(ValueError, match="Complex data not supported"):
            sklearn.Regressor("rls").fit(*pair)


@pytest.mark.parametrize("has_learned", [False, True])
@pytest.mark.parametrize(
    ("x", "y", "message"),
    [
        (np.complex128(1j), 1, "real numbers"),
        (np.complex64(1j), 1, "real numbers"),
        (1, np.complex128(1j), "real numbers"),
        (1, [1, 2], "Filter takes several targets"),
        (1, {"a": 1, "b": 2}, "real numbers"),
    ],
)
def test_river_refuses_both(has_learned, x, y, message):
    model = river.Regressor("rls")
    if has_learned:
        model.learn_one({"x": 1}, 1)
    with pytest.raises(ValueError, match=message):
        model.learn_one({"x": x}, y)
    assert model.filter.learned == has_learned
