"""compare, on complex signals and on several targets."""

from pathlib import Path

import numpy as np
import tomllib
from signals import circular, write


def compare(user, target, *options):
    """The chosen dataset, and each algorithm's NMSE."""
    user.kafbench(
        "compare", "data.csv", "--target", target, "-o", "out", "--save-suite", "s.toml", *options
    )
    scores = {row["label"]: float(row["nmse_db"] or "inf") for row in user.rows("summary.csv")}
    return tomllib.loads(Path("s.toml").read_text())["dataset"], scores


def test_it_finds_the_lags_of_an_amplifier_and_its_polynomial_reaches_the_noise(user):
    random = np.random.default_rng(1)
    x = circular(random, 600)
    d = x * (1 - (0.1 + 0.1j) * abs(x) ** 2) + 0.4j * np.roll(x, 5) + 0.01 * circular(random, 600)
    write(x=x, d=d)
    chosen, scores = compare(user, "d")
    assert {"x", "x[n-5]"} <= set(chosen["inputs"])
    assert scores["Memory polynomial"] < -33 < -20 < scores["RLS (linear)"]


def test_it_finds_an_input_that_acts_through_its_imaginary_part_alone(user):
    random = np.random.default_rng(2)
    x = circular(random, 300)
    write(x=x, d=np.roll(x, 7).imag + 0.01 * random.normal(size=300))
    chosen, scores = compare(user, "d")
    assert "x[n-7]" in chosen["inputs"] and scores["RLS (widely linear)"] < -30


def test_each_target_may_use_the_past_of_the_other_in_any_unit(user):
    random = np.random.default_rng(3)
    a, b = random.normal(size=(2, 300))
    for n in range(4, 300):
        a[n] += 0.9 * a[n - 2]
        b[n] = 0.01 * b[n] + a[n - 4]
    write(a=1e6 * a, b=b)
    chosen, _ = compare(user, "a,b")
    assert chosen["target"] == ["a", "b"] and chosen["horizon"] == 1
    nmses = user.entry("RLS (linear)")["curves"]["output nmse"]
    assert nmses[0] < 0.5 and nmses[1] < 1e-3


def test_a_name_with_a_comma_is_one_target(user):
    x = np.random.default_rng(4).normal(size=(3, 60))
    write(**{"Load": x[0], "kW": x[1], '"Load, kW"': x[2]})
    assert compare(user, "Load, kW")[0]["target"] == "Load, kW"
    Path("s.toml").unlink()
    assert compare(user, "Load, kW,Load")[0]["target"] == ["Load, kW", "Load"]
    said = user.kafbench("compare", "data.csv", "--target", "Load,kv", status=2)
    assert 'no column "kv"' in said
