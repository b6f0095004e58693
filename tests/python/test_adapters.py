import pickle

import numpy as np
import pytest
from kafbench import Filter
from kafbench import river as for_river
from kafbench import sklearn as for_sklearn
from numpy.testing import assert_allclose, assert_array_equal
from river import checks, model_selection, preprocessing
from sklearn.model_selection import GridSearchCV
from sklearn.pipeline import make_pipeline
from sklearn.preprocessing import StandardScaler
from sklearn.utils.estimator_checks import check_estimator

PLUGINS = ["krls-t", "rls", "nlms", "l2-analytical"]


@pytest.mark.parametrize("plugin", PLUGINS)
def test_scikit_learns_checks_pass(plugin):
    outcomes = check_estimator(for_sklearn.Regressor(plugin), on_skip=None, on_fail=None)
    assert len(outcomes) > 40
    assert [(o["check_name"], o["exception"]) for o in outcomes if o["status"] != "passed"] == []


@pytest.mark.parametrize("plugin", PLUGINS)
def test_rivers_checks_pass(plugin):
    model = for_river.Regressor(plugin)
    assert not model._unit_test_skips()
    checks.check_estimator(model)


def test_fit_is_one_pass_and_partial_fit_goes_on(samples):
    X, y = samples
    plain = Filter("qklms", step=0.3)
    plain.process(X, y)
    model = for_sklearn.Regressor("qklms", step=0.3).fit(X, -y).fit(X[:100], y[:100])
    assert_array_equal(model.partial_fit(X[100:], y[100:]).predict(X), plain.predict(X))
    with pytest.raises(ValueError, match="call fit"):
        model.set_params(step=0.1).partial_fit(X, y)


def test_a_search_in_other_processes_tunes_a_pipeline(samples):
    pipeline = make_pipeline(StandardScaler(), for_sklearn.Regressor("krls-t", budget=50))
    search = GridSearchCV(pipeline, {"regressor__sigma": [0.01, 2.0]}, cv=2, n_jobs=2).fit(*samples)
    assert search.best_estimator_[-1].filter_.params["sigma"] == 2
    assert search.best_estimator_[-1].filter_.atoms == 50
    assert search.best_score_ > 0.9


def test_a_search_over_an_unknown_parameter_says_so(samples):
    search = GridSearchCV(for_sklearn.Regressor(), {"sigm": [1]}, error_score="raise")
    with pytest.raises(ValueError, match='did you mean "sigma"'):
        search.fit(*samples)


def progressively(model, rows, targets):
    answers = []
    for row, target in zip(rows, targets, strict=True):
        answers.append(model.predict_one(row))
        model.learn_one(row, target)
    return np.array(answers)


def test_river_gets_the_filters_predictions_whatever_the_order_of_a_dict(samples):
    X, y = samples
    rows = [dict(sorted(zip("abc", x, strict=True), reverse=bool(n % 2))) for n, x in enumerate(X)]
    model = for_river.Regressor("krls-t")
    first = progressively(model, rows[:300], y[:300])
    rest = progressively(pickle.loads(pickle.dumps(model)), rows[300:], y[300:])
    assert_allclose(np.r_[first, rest], Filter("krls-t").process(X, y), 0, 1e-9)


def test_a_new_feature_is_added_early_and_named_late(samples):
    X, y = samples
    X[:50, 0] = 0
    rows = [{name: x for name, x in zip("abc", row, strict=True) if x} for row in X]
    model = for_river.Regressor("rls")
    assert_allclose(progressively(model, rows, y)[51:], Filter("rls").process(X, y)[51:], 0, 1e-9)
    with pytest.warns(UserWarning, match=r"\['d'\] are left out"):
        model.learn_one({**rows[-1], "d": 1}, 1)
    with pytest.warns(UserWarning, match=r"none of \['A'\]"):
        model.predict_one({"A": 1})


@pytest.mark.parametrize("value", ["1.5", None, float("nan"), [1, 2]])
def test_a_feature_that_is_no_number_is_refused(value):
    model = for_river.Regressor("rls")
    for learned in (0, 1):
        with pytest.raises(ValueError, match=r"number|lengths"):
            model.learn_one({"a": 1, "b": value}, 1)
        assert model.filter.learned == learned
        model.learn_one({"a": 1, "b": 2}, 1)


def test_river_selects_among_pipelines(samples):
    X, y = samples
    from river import metrics, utils

    base = preprocessing.StandardScaler() | for_river.Regressor("krls-t")
    models = utils.expand_param_grid(base, {"Regressor": {"sigma": [0.01, 2.0]}})
    selector = model_selection.GreedyRegressor(models, metrics.MAE())
    progressively(selector, [dict(enumerate(x)) for x in X], y)
    assert selector.best_model["Regressor"].filter.params["sigma"] == 2


def test_the_rest_needs_neither_library(python):
    code = """
        import sys
        sys.modules["sklearn"] = sys.modules["river"] = None
        import kafbench
        print(kafbench.Filter("rls").process([1], 1), "pandas" in sys.modules)
    """
    assert python(code) == "0.0 False\n"
