"""Intervals from a model's own recent errors."""

from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from service import suite, table_of, times

ROWS = 3000
NOISES = {
    "gaussian": lambda random: random.normal(size=ROWS),
    "student": lambda random: random.standard_t(2, ROWS),
    "cauchy": lambda random: random.standard_cauchy(ROWS),
    "skewed": lambda random: random.exponential(size=ROWS),
    "switching": lambda random: random.normal(size=ROWS) * 20.0 ** (np.arange(ROWS) // 400 % 2),
    "growing": lambda random: random.normal(size=ROWS) * np.geomspace(1e-3, 1e2, ROWS),
}


def noisy(name, seed=1):
    random = np.random.default_rng(seed)
    u = random.normal(size=ROWS)
    return pd.DataFrame({"time": times(ROWS), "u": u, "y": 2 * u + NOISES[name](random)})


@pytest.mark.parametrize("delay", [1, 24])
@pytest.mark.parametrize("name", NOISES)
def test_intervals_cover_what_they_say_whatever_the_noise(user, name, delay):
    text = suite(f"inputs = ['u'], delay = {delay}", "skip = 300, interval = 0.9")
    scored = user.train(noisy(name), text).query("scored == 1")
    coverage = scored.target.between(scored.lower, scored.upper).mean()
    assert 0.88 < coverage < 0.92
    assert user.summary().interval_coverage["it"] == pytest.approx(coverage)
    assert user.summary().interval_width["it"] == pytest.approx(
        (scored.upper - scored.lower).mean()
    )


@pytest.mark.parametrize(("level", "reach"), [(0.5, 0.674), (0.9, 1.645), (0.99, 2.576)])
def test_on_gaussian_noise_they_are_hardly_wider_than_the_ideal(user, level, reach):
    user.train(noisy("gaussian"), suite("inputs = ['u']", f"skip = 300, interval = {level}"))
    assert 0.95 < user.summary().interval_width["it"] / (2 * reach) < 1.15


def test_each_lead_and_each_series_has_its_own(user):
    walks = np.cumsum(np.random.default_rng(2).normal(size=(1500, 2)) * [1, 100], axis=0)
    sites = {"time": np.repeat(times(1500), 2), "site": ["a", "b"] * 1500, "y": walks.ravel()}
    dataset = "time = 'time', group = 'site', embedding = 1, horizon = '1..9'"
    text = suite(dataset, "skip = 600, interval = 0.9", "plugin = 'persistence'")
    scored = user.train(pd.DataFrame(sites), text).query("scored == 1")
    keys = [scored.row % 2, scored.lead]
    assert (
        scored.target.between(scored.lower, scored.upper)
        .groupby(keys)
        .mean()
        .between(0.87, 0.93)
        .all()
    )
    widths = (scored.upper - scored.lower).groupby(keys).mean()
    assert widths[0, 9] / widths[0, 1] == pytest.approx(3, rel=0.25)
    assert widths[1, 1] / widths[0, 1] == pytest.approx(100, rel=0.15)
    assert "The band is its 90% interval" in Path("out/report.html").read_text()


def test_published_code_gets_them_too(user):
    Path("zero.py").write_text("def zero(d):\n    return 0 * d\n")
    noisy("gaussian").to_csv("data.csv", index=False)
    user.run(suite("inputs = ['u']", "interval = 0.9", "python = 'zero.py', call = 'y = zero(d)'"))
    assert 0.88 < user.summary().interval_coverage["it"] < 0.92


def test_an_alarm_is_a_target_far_outside_its_interval(user):
    frame = noisy("gaussian")
    user.train(frame[:500], suite("time = 'time', inputs = ['u']"))
    frame.loc[[1000, 1003, 2000], "y"] += [12, 12, -12]
    answers = user.stream(frame[500:], columns="row,alarm")
    alarms = set(answers.row[answers.alarm == 1] + 499)
    assert alarms >= {1000, 1003, 2000} and len(alarms) < 8


def test_a_model_of_ones_own_keeps_its_intervals_across_a_save(user):
    lines = noisy("student")[["u", "y"]].to_csv(index=False, header=False).splitlines(True)
    options = ("--columns", "target,lower,upper")
    whole = table_of(
        user.send("".join(lines), "rls", "--scale", "1", *options, "--interval", "0.8")
    )
    assert 0.78 < whole.target.between(whole.lower, whole.upper).mean() < 0.82
    user.send("".join(lines[:1000]), "rls", "--scale", "1", "--interval", "0.8", "--save", "m")
    rest = table_of(user.send("".join(lines[1000:]), "--load", "m", *options))
    assert rest.equals(whole[1000:].reset_index(drop=True))
