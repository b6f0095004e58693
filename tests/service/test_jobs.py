"""compare, on jobs that are not the next row with every target known at once."""

import re
from pathlib import Path

import numpy as np
import pandas as pd
from service import plant, rmse, times


def test_what_is_known_ahead_counts_from_the_row_of_the_target(user):
    random = np.random.default_rng(1)
    promo, price = random.random(1200) < 0.2, random.uniform(8, 12, 1200)
    sales = 180 + 60 * promo - 8 * price + 4 * random.normal(size=1200)
    frame = pd.DataFrame({"day": times(1200, "1D"), "promo": promo, "price": price, "sales": sales})
    assert user.compare(frame, "--horizon", "7") > 20
    assert user.compare(frame, "--horizon", "7", "--known", "promo,price") < 4.5
    assert "promo and price are known that far ahead" in user.said


def test_late_labels_cost_the_drift_since_and_new_rows_need_none(user):
    random = np.random.default_rng(2)
    size, drift = random.uniform(1, 10, 1300), np.cumsum(0.5 * random.normal(size=1300))
    duration = 30 + 3 * size + drift + random.normal(size=1300)
    frame = pd.DataFrame({"time": times(1300), "size": size, "duration": duration})
    assert user.compare(frame[:1200]) < 1.5
    # The drift over 24 rows has the deviation 2.45, and with the noise 2.65.
    assert 2.2 < user.compare(frame[:1200], "--delay", "24") < 3.3
    assert "known 1 day after its own row" in user.said
    answers = user.stream(frame[1200:].drop(columns="duration")).prediction
    assert rmse(answers - duration[1200:]) < 8


def test_the_headline_says_what_a_follower_scores_without_targets(user):
    random = np.random.default_rng(3)
    level = np.cumsum(0.04 * random.normal(size=700))
    frame = pd.DataFrame({"time": times(700), "u": random.normal(size=700), "y": level})
    assert user.compare(frame, "--lags", "0") < 0.06
    told = re.search(r"But it leans on new targets: .* it would score ([\d.]+)\.", user.said)
    assert told and float(told[1]) > 0.2
    assert "compare with --delay or --simulate" in user.said


def test_a_model_that_needs_no_more_targets_is_not_warned_of(user):
    u = np.random.default_rng(4).normal(size=(600, 2))
    user.compare(pd.DataFrame({"time": times(600), "u": u[:, 0], "y": u[:, 0] + 0.1 * u[:, 1]}))
    assert re.search(r"If no more targets came .* it would score 0\.(09|1)", user.said)


def test_rows_between_lab_values_get_answers(user):
    frame = plant(900)
    truth = frame.y.copy()
    frame.loc[frame.index % 4 > 0, "y"] = np.nan
    user.compare(frame[:800])
    assert "last(y)" in Path("s.toml").read_text()
    assert rmse(user.stream(frame[800:]).prediction - truth[800:].to_numpy()) < truth.std() / 2


def test_rows_without_targets_are_a_free_run(user):
    frame = plant(650).drop(columns="time")
    for options in ((), ("--simulate", "20")):
        user.compare(frame[:600], *options)
        answers = user.stream(frame[600:].assign(y=np.nan)).prediction
        assert rmse(answers - frame.y[600:].to_numpy()) < 0.1


def test_a_slow_input_is_held(user):
    random = np.random.default_rng(5)
    heat = np.repeat(12 + 2 * random.normal(size=600), 4)
    load = 25 + 3 * heat + random.normal(size=2400)
    frame = pd.DataFrame({"time": times(2400, "15min"), "heat": heat, "load": load})
    frame.loc[frame.index % 4 > 0, "heat"] = np.nan
    assert user.compare(frame) < 1.05
    assert "taken at their last known value: heat" in user.said


def test_among_patchy_times_the_learners_have_the_last_reading_too(user):
    random = np.random.default_rng(6)
    speed = 60 + np.cumsum(random.normal(size=2000))
    frame = pd.DataFrame({"time": times(2000, "5min"), "speed": speed})[random.random(2000) < 0.7]
    user.compare(frame)
    scores = user.summary().rmse
    assert scores["RLS (linear)"] < 1.05 * scores["Persistence"]
    assert (user.predictions().label == "Persistence").sum() > len(frame) - 10


def test_bounds_are_suggested_and_kept(user):
    random = np.random.default_rng(7)
    wave = 40 * np.sin(np.arange(1200) / 15) + 10 * random.normal(size=1200)
    frame = pd.DataFrame({"day": times(1200, "1D"), "used": wave.clip(0).round()})
    user.compare(frame[:1100])
    assert "give --bounds 0,inf" in user.said and user.predictions().prediction.min() < 0
    user.compare(frame[:1100], "--bounds", "0,inf", "--interval", "0.9")
    assert "give --bounds" not in user.said
    assert user.predictions().prediction.min() == user.predictions().lower.min() == 0
    assert user.stream(frame[1100:], columns="prediction,lower").min().min() == 0


def test_the_ends_of_a_month_are_found(user):
    days = times(1800, "1D")
    noise = 15 * np.random.default_rng(8).normal(size=1800)
    calls = 800 + 200 * (days.is_month_start | days.is_month_end) + 90 * (days.day == 15) + noise
    assert user.compare(pd.DataFrame({"day": days, "calls": calls})) < 16
    assert all(term in Path("s.toml").read_text() for term in ("month_end()", "day() = 15"))


def test_a_lone_delay_is_found_far_back(user):
    random = np.random.default_rng(9)
    far = 0.1 * random.normal(size=3077)
    echo = 0.6 * far[:-77] + 0.001 * random.normal(size=3000)
    assert user.compare(pd.DataFrame({"far": far[77:], "echo": echo})) < 0.0012


def test_yes_and_no_are_scored_by_the_error_rate_and_answered_in_words(user):
    x = np.random.default_rng(10).normal(size=(900, 2))
    late = np.where(np.hypot(*x.T) > 1.2, "yes", "no")
    frame = pd.DataFrame({"a": x[:, 0], "b": x[:, 1], "late": late})
    user.compare(frame[:800])
    summary = user.summary()
    assert set(summary.measure) == {"ber"} and summary.score.min() < 0.05
    assert "of the time" in user.said
    assert (user.stream(frame[800:], columns="label").label == late[800:]).mean() > 0.9


def test_the_saved_suite_repeats_a_task(user):
    options = ("--horizon", "1..3", "--known", "u", "--delay", "4", "--bounds", "-1,1")
    user.compare(plant(500), *options, "--interval", "0.8")
    first = user.predictions()
    user.kafbench("run", "s.toml", "-o", "out", "--save-predictions", "--no-cache")
    pd.testing.assert_frame_equal(user.predictions(), first)


def test_options_that_make_no_task_are_refused(user):
    for options, cause in (
        (("--horizon", "3..1"), 'a range such as "1..24"'),
        (("--bounds", "1"), "such as 0,inf"),
        (("--interval", "90"), "from 0.5 to 0.999"),
        (("--known", "y"), "--delay says how soon"),
        (("--known", "v"), 'has no column "v"'),
        (("--simulate", "20", "--interval", "0.9"), "excludes"),
        (("--simulate", "100"), "leaves none"),
        (("--delay", "5", "--inputs", "u,y[n-1]"), "set delay = 1 (--delay)"),
    ):
        user.compare(plant(200), *options, status=2)
        assert cause in user.said
