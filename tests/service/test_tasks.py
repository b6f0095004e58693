"""The keys that say what is known when, against plain loops."""

import json
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from service import plant, rmse, suite

STEP = 0.05
LMS = f"plugin = 'lms', params = {{ step = {STEP}, bias = false }}"


def lms(inputs, targets, rows, delay):
    """Each of these rows is predicted, once those at least `delay` before it have been learned."""
    weights, waiting, predictions = np.zeros(inputs.shape[1]), [], []
    for row in rows:
        while waiting and waiting[0] + delay <= row:
            old = waiting.pop(0)
            weights += STEP * (targets[old] - weights @ inputs[old]) * inputs[old]
        predictions.append(weights @ inputs[row])
        waiting.append(row)
    return np.array(predictions)


def assert_as_lms(predicted, frame, columns, delay):
    inputs = np.column_stack(columns)
    rows = np.flatnonzero(np.isfinite(inputs).all(axis=1) & frame.y.notna())
    rows = rows[rows >= predicted.row.iloc[0]]
    assert list(predicted.row) == list(rows) and len(rows) > 100
    np.testing.assert_allclose(
        predicted.prediction, lms(inputs, frame.y.to_numpy(), rows, delay), atol=1e-12
    )


def age_of(column):
    return column.index - column.index.to_series().where(column.notna()).ffill()


def test_known_delay_last_and_age_are_read_as_they_are_written(user):
    frame = plant(400)
    frame["v"] = frame.u.where(frame.index % 5 == 0)
    frame.loc[np.random.default_rng(1).random(400) < 0.3, "y"] = np.nan
    inputs = "inputs = ['u', 'u[n-1]', 'last(v)', 'age(v)', 'last(y)'], known = ['u']"
    predicted = user.train(frame, suite(f"{inputs}, horizon = 3, delay = 7", algorithm=LMS))
    held = [frame.v.ffill().shift(3), age_of(frame.v).shift(3), frame.y.ffill().shift(7)]
    assert_as_lms(predicted, frame, [frame.u, frame.u.shift(1), *held], 7)


def test_a_baseline_waits_for_its_targets_too(user):
    frame = plant(200)
    text = suite("inputs = ['u'], delay = 8", algorithm="plugin = 'persistence'")
    assert list(user.train(frame, text).prediction[8:]) == list(frame.y[:-8])


def test_a_delay_below_the_horizon_is_allowed_and_flagged(user):
    frame = plant(300)
    predicted = user.train(frame, suite("inputs = ['y'], horizon = 5, delay = 1", algorithm=LMS))
    assert_as_lms(predicted, frame, [frame.y.shift(5)], 1)
    assert "the delay of 1 is below the horizon of 5" in user.said


def test_each_lead_of_a_range_waits_as_long_as_it_looks_ahead(user):
    frame = plant(300)
    text = suite("inputs = ['y', 'y[t-6]'], horizon = '2..4'", algorithm=LMS)
    predicted = user.train(frame, text)
    assert set(predicted.lead) == {2, 3, 4}
    for lead, own in predicted.groupby("lead"):
        assert_as_lms(own, frame, [frame.y.shift(lead), frame.y.shift(6)], lead)
    scored = predicted[predicted.scored == 1]
    errors = scored.target - scored.prediction
    assert user.summary().rmse["it"] == pytest.approx(rmse(errors))
    assert user.curve("lead", "it") == pytest.approx(
        (errors**2).groupby(scored.lead).mean().to_dict()
    )
    assert "Error against the lead" in Path("out/report.html").read_text()


def free_run(train, test, given, lags):
    """From an LMS filter on u and on two lags of y, which has learned the training rows."""
    weights, far = np.zeros(3), max(lags)
    for n in range(far, len(train)):
        row = np.array([train.u[n], *(train.y[n - lag] for lag in lags)])
        weights += STEP * (train.y[n] - weights @ row) * row
    low, high = train.y[far:].min(), train.y[far:].max()
    fed, predictions = list(test.y[:given]), []
    for n in range(given, len(test)):
        predictions.append(weights @ [test.u[n], *(fed[max(n - lag, 0)] for lag in lags)])
        fed.append(np.clip(predictions[-1], 2 * low - high, 2 * high - low))
    return np.array(predictions)


@pytest.mark.parametrize("gain", [1, 300])
def test_a_free_run_feeds_back_within_its_limits_and_repeats_the_first_row(user, gain):
    train, test = plant(400), plant(100, seed=2)
    test.u *= gain
    test.to_csv("test.csv", index=False)
    dataset = "time = 'time', inputs = ['u', 'y[n-1]', 'y[n-9]'], test_file = 'test.csv'"
    predicted = user.train(train, suite(dataset, "simulate = 5", LMS))
    expected = free_run(train, test, 5, (1, 9))
    scored = predicted[predicted.scored == 1]
    assert list(scored.row) == list(range(5, 100))
    np.testing.assert_allclose(scored.prediction, expected, atol=1e-10)
    assert ("leans on the limits" in user.said) == (gain > 1)
    streamed = user.stream(test.assign(y=test.y.where(test.index < 5))).prediction
    np.testing.assert_allclose(streamed[5:], expected, atol=1e-10)


def test_a_free_run_without_a_test_set_takes_the_last_rows(user):
    frame = plant(501)
    text = suite("inputs = ['u', 'y[n-1]']", "simulate = 20", "plugin = 'persistence'")
    scored = user.train(frame, text).query("scored == 1")
    assert list(scored.row) == list(range(371, 501))
    assert set(scored.prediction) == {frame.y[370]}


def test_tuning_for_a_free_run_is_by_free_run(user):
    """One row ahead a drifting target is best followed closely; a free run cannot follow it."""
    frame = plant(800, noise=0)
    frame.y += np.cumsum(0.05 * np.random.default_rng(3).normal(size=800))
    algorithm = "plugin = 'rls', tune = { forgetting = [0.99, 1] }"
    errors = []
    for protocol in ("kind = 'holdout'", "simulate = 10"):
        user.train(frame, suite("inputs = ['u[n-1]', 'y[n-1]']", protocol, algorithm))
        errors.append(user.entry("it")["runs"][0]["search_rmse"])
    assert errors[1] > 2 * errors[0]


def test_the_day_of_the_month_counts_from_either_end(user):
    days = pd.date_range("2023-12-01", periods=400)
    terms = {
        "day()": days.day,
        "month_start()": days.is_month_start,
        "month_end()": days.is_month_end,
        "day() = -2": days.day == days.days_in_month - 1,
        "day() = 29": days.day == 29,
    }
    for term, values in terms.items():
        frame = pd.DataFrame({"time": days, "y": np.asarray(values, float)})
        user.train(frame, suite(f"time = 'time', inputs = ['{term}']"))
        assert user.summary().rmse["it"] < 0.01, term


@pytest.mark.parametrize(
    ("dataset", "protocol", "cause"),
    [
        ("inputs = ['y[n-2]'], delay = 8", "", "Use y[n-8] or last(y); or if targets do come"),
        ("embedding = 3, delay = 8", "", "Use y[n-7] or last(y)"),
        ("inputs = ['u[t]'], horizon = 4", "", "list it in known (--known)"),
        ("inputs = ['u[n+1]']", "", "set known (--known)"),
        ("inputs = ['y[t-3]'], horizon = '1..4'", "", "Use y[t-4]"),
        ("inputs = ['u'], known = ['y']", "", "cannot be known ahead"),
        ("inputs = ['last(w)']", "", 'has no column "w"'),
        ("inputs = ['u'], delay = 0", "", "delay"),
        ("inputs = ['u'], horizon = '0..3'", "", "from 1 on"),
        ("inputs = ['u'], bounds = [1, 0]", "", "the least and then the greatest"),
        ("inputs = ['u'], bounds = [0, nan]", "", "number"),
        ("inputs = ['u'], delay = 3", "kind = '5x2'", "5x2 would shuffle"),
        ("inputs = ['u']", "interval = 1", "from 0.5 to 0.999"),
        ("inputs = ['u']", "kind = 'online', simulate = 5", 'needs kind = "holdout"'),
        ("inputs = ['u']", "simulate = 5, interval = 0.9", "a free run knows none"),
        ("inputs = ['u']", "simulate = 5, test_curve = true", "does not go with test_curve"),
        ("inputs = ['u'], horizon = 9", "simulate = 5", "at least 9 targets"),
        ("inputs = ['last(y)']", "simulate = 5", "would never be renewed"),
    ],
)
def test_what_cannot_be_known_is_refused_with_its_line(user, dataset, protocol, cause):
    said = user.refuse(plant(200), suite(dataset, protocol))
    assert cause in said and "suite.toml:" in said


def test_a_lag_that_the_file_has_made_is_warned_of(user):
    frame = plant(300)
    frame["before"] = frame.y.shift(2)
    user.train(frame, suite("inputs = ['before'], delay = 5"))
    assert "not yet known reach the algorithms through before" in user.said
    user.train(frame, suite("inputs = ['before'], delay = 2"))
    assert "not yet known" not in user.said


def test_a_sweep_of_delay_is_the_generators_if_it_has_one(user):
    rest = "\nalgorithm = { plugin = 'rls' }"
    for generator, delays in (("mackey-glass", [0, 0]), ("noisy-function", [17, 30])):
        user.run(f"dataset = {{ generator = '{generator}', sweep.delay = [17, 30] }}", rest)
        datasets = json.loads(Path("out/results.json").read_text())["datasets"]
        assert [one.get("task", {}).get("delay", 0) for one in datasets] == delays


def test_runs_of_two_tasks_are_not_merged(user):
    user.train(plant(300), suite("inputs = ['u'], delay = 5"))
    Path("out").rename("late")
    user.train(plant(300), suite("inputs = ['u']"))
    assert "the delay is" in user.kafbench("report", "late", "out", "-o", "both", status=2)
