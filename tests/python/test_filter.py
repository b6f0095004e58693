import tracemalloc

import kafbench
import numpy as np
import pandas as pd
import pytest
import tomllib
from kafbench import Filter
from numpy.testing import assert_allclose, assert_array_equal


@pytest.mark.parametrize(
    ("suite", "columns", "count"),
    [
        ("core.toml", "expected.csv", 18),
        ("library.toml", "expected.csv", 9),
        ("kafbox.toml", "kafbox-expected.csv", 22),
    ],
)
def test_every_trace_matches(source, suite, columns, count):
    folder = source / "tests/traces"
    data, expected = pd.read_csv(folder / "input.csv"), pd.read_csv(folder / columns)
    algorithms = tomllib.loads((folder / suite).read_text())["algorithm"]
    assert len(algorithms) == count
    for entry in algorithms:
        model = Filter(entry["plugin"], **entry.get("params", {}))
        found = model.process(data[["x1", "x2"]], data.y)
        assert_allclose(found, expected[entry["label"]], 0, 1e-8, err_msg=entry["label"])


@pytest.mark.parametrize("plugin", kafbench.plugins())
def test_no_prediction_depends_on_later_samples_or_on_how_they_are_split(plugin, samples_for):
    X, y = (each[:600] for each in samples_for(plugin))
    whole = Filter(plugin).process(X, y)
    model = Filter(plugin)
    parts = [model.process(X[a:b], y[a:b]) for a, b in ((0, 1), (1, 7), (7, 300), (300, 600))]
    assert_array_equal(np.concatenate(parts), whole)

    for n in (0, 3, 63, 511):
        other_X, other_y = X[:520].copy(), y[:520].copy()
        other_X[n + 1 :] *= 1.5
        if plugin == "fdaf":  # it stays a delay line
            other_X[n + 1, 1:], other_X[n + 2, 2] = X[n + 1, 1:], X[n + 2, 2]
        other_y[n:] += 1
        assert_array_equal(Filter(plugin).process(other_X, other_y)[: n + 1], whole[: n + 1])


@pytest.mark.parametrize("plugin", ["krls-t", "qklms", "l2-analytical", "rff-klms"])
def test_default_widths_follow_the_unit_of_the_inputs(plugin, samples):
    X, y = samples
    plain = Filter(plugin).process(X, y)
    assert np.std((y - plain)[600:]) < 0.5 * np.std(y)
    for unit in (2.0**-20, 2.0**20):
        assert_allclose(Filter(plugin).process(X * unit, y), plain, 0, 1e-6)


def test_after_its_opening_it_is_the_model_of_a_trial(samples):
    X, y = samples
    suite = {
        "dataset": {"file": pd.DataFrame(X).assign(y=y), "target": "y"},
        "protocol": {"kind": "online", "skip": 512},
        "algorithm": {"plugin": "krls-t"},
    }
    trial = kafbench.run(suite, progress=False).predictions.prediction
    assert_array_equal(Filter("krls-t").process(X, y)[512:], trial[512:])


def test_a_silent_start_does_not_set_the_scale(samples):
    X, y = samples
    model = Filter("krls-t")
    model.process(np.zeros((5000, 3)), np.zeros(5000))
    assert np.std((y - model.process(X, y))[600:]) < 0.3 * np.std(y)


def test_it_warns_when_the_inputs_outgrow_the_scale(samples):
    X, y = samples
    model = Filter("qklms")
    model.process(X[:600] / 1000, y[:600])
    with pytest.warns(UserWarning, match="widths are too small"):
        model.process(X, y)


def test_predicting_changes_nothing(samples):
    X, y = samples
    model, twin = Filter("krls-t"), Filter("krls-t")
    for first in range(0, 600, 50):
        ahead = model.predict(X[first:])
        answers = model.process(X[first : first + 50], y[first : first + 50])
        assert ahead[0] == pytest.approx(answers[0], abs=1e-12)
        assert_array_equal(answers, twin.process(X[first : first + 50], y[first : first + 50]))


@pytest.mark.parametrize(
    "convert",
    [
        np.ndarray.tolist,
        lambda a: a.astype(int),
        lambda a: a.astype(np.float32),
        lambda a: a.astype(">f8"),
        lambda a: a.astype(object),
        np.asfortranarray,
        lambda a: np.repeat(a, 2, axis=0)[::2],
        lambda a: a[::-1].copy()[::-1],
        lambda a: np.frombuffer(b" " + a.tobytes(), offset=1).reshape(a.shape),
        lambda a: np.frombuffer(a.tobytes()).reshape(a.shape),
        np.ma.masked_invalid,
        pd.DataFrame,
        lambda a: pd.DataFrame(a).astype("Int64"),
    ],
)
def test_any_array_of_numbers_will_do(convert, samples):
    X, y = (np.round(10 * each[:100]) for each in samples)
    assert_array_equal(Filter("rls").process(convert(X), convert(y)), Filter("rls").process(X, y))


def test_an_array_that_is_right_is_not_copied():
    X, y = np.ones((100_000, 10)), np.ones(100_000)
    tracemalloc.start()
    answers = Filter("nlms").process(X, y)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert answers.nbytes <= peak < 1.2 * answers.nbytes


def test_a_vector_is_one_sample_or_one_input():
    model = Filter("lms", step=0.5, bias=False)
    assert model.process([1, 1], [8, 8]).tolist() == [0, 4]
    assert model.predict([1, 2]).tolist() == [6, 12]
    assert model.predict(2) == 12
    assert model.process(np.empty((0, 1)), []).shape == (0,)


@pytest.mark.parametrize(
    ("X", "y", "message"),
    [
        ([[1, 2, 3]], [1], "3 inputs here, but the model has dimension 2"),
        ([[1, 2]], [1, 2], "1 samples, but y has 2"),
        ([[[1, 2]]], [1], r"shape is \(1, 1, 2\)"),
        ([[1, 2]], [[[1, 2]]], "a number or a row for each sample"),
        ([[1, 2], [3]], [1, 2], "rows of different lengths"),
        ([[1, 2], [3, np.nan]], [1, 2], "input 1 of sample 1 is nan"),
        ([[1, 2], [3, 4]], [1, np.inf], "target of sample 1 is inf"),
        (np.ma.masked_equal([[1, 2]], 2), [1], "input 1 of sample 0 is nan"),
        ([["1", "2"]], [1], "not text"),
        ([[1, None]], [1], "has None"),
        ([[1, 10**400]], [1], "too large"),
        ([[1, 2]], None, "needs the targets"),
    ],
)
def test_bad_samples_are_refused_and_nothing_is_learned(X, y, message):
    model = Filter("rls", dimension=2)
    with pytest.raises(ValueError, match=message):
        model.process(X, y)
    assert model.learned == 0


def test_a_refused_first_call_does_not_fix_the_dimension():
    model = Filter("rls")
    with pytest.raises(ValueError, match="nan"):
        model.process([[1, 2, np.nan]], [1])
    assert model.process([[1, 2]], [1]).tolist() == [0]


def test_columns_in_another_order_are_refused():
    model, frame = Filter("rls"), pd.DataFrame({"a": [1.0], "b": [2.0]})
    model.process(frame, [1])
    assert model.predict(frame.iloc[0]) == model.predict(frame)[0]
    for X in (frame[["b", "a"]], frame.iloc[0][::-1], pd.concat([frame, frame]).a):
        with pytest.raises(ValueError, match="has the columns"):
            model.predict(X)


def test_a_parameter_cannot_be_set_as_an_attribute():
    with pytest.raises(AttributeError):
        Filter("krls-t").sigma = 2


@pytest.mark.parametrize(
    ("plugin", "keywords", "message"),
    [
        ("krls_t", {}, 'did you mean "krls-t"'),
        ("", {}, "there is no plugin"),
        ("../rls", {}, "there is no plugin"),
        ("nlms", {"stepp": 1}, 'did you mean "step"'),
        ("nlms", {"step": -1}, "step"),
        ("nlms", {"step": np.nan}, "step"),
        ("krls-t", {"budget": 2.5}, "budget"),
        ("krls-t", {"kernel": "gaus"}, "gaussian"),
        ("krls-t", {"scale": 0}, "scale"),
        ("krls-t", {"dimension": 0}, "inputs"),
        ("krls-t", {"dimension": 2**62}, "inputs"),
        ("krls-t", {"seed": -1}, "seed"),
        ("krls-t", {"dimension": 3, "input_widths": [1, 2]}, "input_widths"),
    ],
)
def test_bad_settings_are_refused(plugin, keywords, message):
    with pytest.raises(ValueError, match=message):
        Filter(plugin, **keywords)


def test_a_diverged_model_gives_no_more_numbers(samples):
    model = Filter("lms", step=1.5)
    with pytest.raises(kafbench.ModelError, match="lms diverged"):
        model.process(*samples)
    for call in (lambda: model.predict([0, 0, 0]), lambda: model.save("m.model")):
        with pytest.raises(kafbench.ModelError, match="cannot go on"):
            call()


def test_no_extreme_setting_or_sample_crashes_the_interpreter(python):
    code = """
        import resource, warnings, numpy as np, kafbench
        resource.setrlimit(resource.RLIMIT_AS, (2**31, 2**31))
        warnings.simplefilter("ignore")
        X = np.random.default_rng(1).normal(size=(20, 2))
        tried = 0
        for plugin in kafbench.plugins():
            names = kafbench.Filter(plugin, dimension=2).params
            cases = [({n: v}, 1) for n in names for v in (0, 1e-300, 1e300, 2**31, 2**53, [])]
            for params, unit in [*cases, ({}, 1e308), ({}, 1e155), ({}, 1e-320), ({}, 0)]:
                try:
                    answers = kafbench.Filter(plugin, params=params).process(X / 4 * unit, X[:, 0])
                    assert np.isfinite(answers).all(), (plugin, params)
                except (ValueError, kafbench.ModelError, MemoryError):
                    pass
                tried += 1
        print(tried)
    """
    assert int(python(code)) > 1000


def test_a_plugin_of_your_own_is_found(build, samples, stream):
    assert "example-filter" not in kafbench.plugins()
    model = Filter("example-filter", plugin_dir=build / "fixtures", step=0.25)
    options = ("--plugin-dir", build / "fixtures", "--set", "step=0.25")
    assert_array_equal(model.process(*samples), stream(np.c_[samples], "example-filter", *options))


@pytest.mark.parametrize("name", ["lms.py:Lms", "plain_lms.m"])
def test_interpreted_code_gives_what_the_program_does(name, source, samples, stream):
    X, y = (each[:50] for each in samples)
    plugin = str(source / "tests/interpreted/algorithms" / name)
    assert_array_equal(Filter(plugin).process(X, y), stream(np.c_[X, y], plugin))
