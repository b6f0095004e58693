"""Nothing lost and nothing misread, through the Python package."""

import kafbench
import numpy as np
import pandas as pd
import polars as pl
import pytest
from dateutil import tz
from river import compose, facto, linear_model, preprocessing, time_series
from sklearn.linear_model import SGDRegressor
from sklearn.neural_network import MLPRegressor
from sklearn.pipeline import make_pipeline
from sklearn.preprocessing import StandardScaler


def noise(rows=150, columns=8):
    rng = np.random.default_rng(0)
    frame = pd.DataFrame(rng.normal(size=(rows, columns))).add_prefix("v")
    return frame.assign(y=rng.normal(size=rows))


def run(frame, plugin="mean", dataset=None, **options):
    dataset = {"file": frame, "target": "y", **(dataset or {})}
    suite = {"dataset": dataset, "algorithm": [{"plugin": plugin}]}
    return kafbench.run(suite, jobs=1, progress=False, **options)


def words(result):
    return " ".join(repr(result).split())


def weekends(zone):
    time = pd.date_range("2024-01-01", periods=504, freq="h", tz=zone)
    rng = np.random.default_rng(0)
    x = rng.normal(size=504)
    y = (time.weekday >= 5) + 0.1 * x + 0.01 * rng.normal(size=504)
    return pd.DataFrame({"time": time, "x": x, "y": y})


BY_WEEKEND = {"time": "time", "inputs": ["weekend()", "x"]}


def test_save_replaces_only_what_kafbench_wrote(tmp_path):
    result = run(noise(), save_predictions=False)
    (tmp_path / "predictions.csv").write_text("mine")
    (tmp_path / "winner-0123abcd.model").write_text("mine")
    result.save(tmp_path)
    run(noise(100), save_predictions=False).save(tmp_path)
    assert len(list(tmp_path.glob("winner-*"))) == 2
    (tmp_path / "summary.csv").write_text("mine")
    with pytest.raises(ValueError, match=r"summary\.csv has changed"):
        result.save(tmp_path)
    for name in "predictions.csv", "winner-0123abcd.model", "summary.csv":
        assert (tmp_path / name).read_text() == "mine"


@pytest.mark.filterwarnings("ignore:Stochastic Optimizer")
def test_an_estimator_that_was_fitted_on_the_data_runs_as_a_fresh_copy():
    frame = noise()
    net = MLPRegressor(hidden_layer_sizes=(200,), max_iter=800, random_state=0)
    net.fit(frame.iloc[:, :8].to_numpy(), frame.y)
    line = linear_model.LinearRegression()
    line.learn_one({0: 1.0}, 2.0)
    entrants = {"net": net, "line": line, "new": linear_model.LinearRegression()}
    result = run(frame, entrants=entrants)
    rmse = result.summary.set_index("label").rmse
    assert rmse["net"] > 0.9 * rmse["mean"]
    assert rmse["line"] == rmse["new"]
    assert words(result).count("had been fitted already") == 2


def test_an_object_that_may_have_learned_is_flagged_in_the_headline():
    class Table:
        def predict(self, u):
            return 0.0

        def learn(self, u, d):
            pass

    frame = noise()
    fitted = SGDRegressor().fit(frame.iloc[:, :8].to_numpy(), frame.y)

    def copy():
        import copy

        return copy.deepcopy(fitted)

    said = words(run(frame, entrants={"object": Table(), "class": Table, "copy": copy}))
    assert "But object starts from an object" in said
    assert "But copy starts from an object" in said
    assert "But class starts" not in said


def test_field_aware_machines_get_names_for_their_features():
    piped = compose.Pipeline(preprocessing.StandardScaler(), facto.FwFMRegressor(seed=1))
    result = run(noise(60, 3), entrants=[facto.FFMRegressor(seed=1), piped])
    assert list(result.summary.status) == ["ok"] * 3


@pytest.mark.parametrize(
    ("entrant", "reason"),
    [
        (time_series.SNARIMAX(1, 0, 0), "is a forecaster"),
        ("river.time_series:HoltWinters", "is a forecaster"),
        (make_pipeline(StandardScaler(), SGDRegressor()), "Pipeline, which has no partial_fit"),
    ],
)
def test_what_cannot_be_run_is_refused_for_the_right_reason(entrant, reason):
    with pytest.raises(ValueError, match=reason):
        run(noise(60, 3), entrants=[entrant])


def test_every_kind_of_frame_keeps_its_zone():
    frame = weekends("Australia/Sydney")
    tables = frame, frame.convert_dtypes(dtype_backend="pyarrow"), pl.from_pandas(frame)
    scores = [run(table, "rls", BY_WEEKEND).summary.rmse[0] for table in tables]
    assert scores[0] < 0.1
    assert scores == [scores[0]] * 3


@pytest.mark.parametrize("zone", [tz.gettz("Asia/Tokyo"), tz.tzoffset(None, 32400), tz.UTC])
def test_a_model_takes_rows_in_any_zone_after_one_of_dateutil(zone):
    frame = weekends(zone)
    model = run(frame[:400], "rls", BY_WEEKEND).model
    later = frame[400:]
    moved = later.assign(time=later.time.dt.tz_convert("America/New_York"))
    assert np.abs(model.predict(moved) - later.y).max() < 0.1


def test_a_model_from_a_file_with_offsets_takes_a_frame_with_a_zone(tmp_path):
    frame = weekends("Asia/Tokyo")
    frame[:400].to_csv(tmp_path / "load.csv", index=False)
    model = run(str(tmp_path / "load.csv"), "rls", BY_WEEKEND).model
    assert np.abs(model.predict(frame[400:]) - frame.y[400:]).max() < 0.1


def test_stray_blanks_pass_the_model_as_they_passed_compare():
    frame = noise(90, 2).rename(columns={"v0": " flow  rate ", "v1": "level "})
    frame["kind"] = [" a", "b ", "a"] * 30
    frame["y"] += 3 * frame[" flow  rate "] + 5 * (frame.kind == "b ")
    model = kafbench.compare(frame, "y", progress=False).model
    assert np.std(model.predict(frame) - frame.y) < 1.5


def test_an_absurd_value_is_named_and_not_learned():
    X = np.random.default_rng(0).normal(size=(200, 1))
    y = 1.5 * X[:, 0]
    y[100] = 3.4e38
    model = kafbench.Filter("rls", scale=1)
    with pytest.warns(UserWarning, match=r"a target is 3\.4e\+38"):
        model.process(X, y)
    assert model.predict([1.0]) == pytest.approx(1.5, rel=0.01)

    frame = pd.DataFrame({"u": X[:, 0], "y": y})
    winner = run(frame[:90], "rls").model
    with pytest.warns(UserWarning, match=r"y is 3\.4e\+38"):
        answers = winner.process(frame[90:])
    assert answers[-1] == pytest.approx(y[-1], rel=0.01)
