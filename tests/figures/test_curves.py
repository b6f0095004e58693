"""Bands, the further curves of curves.csv, and heat maps."""

import re
from pathlib import Path

import numpy as np
import pytest
from outputs import charts, traces, typeset
from parts import WHITE, plugin

# Each sample has inputs of its own, so the theory of LMS is exact.
INDEPENDENT = """
[dataset]
samples = 300
equations = ["a = normal(0, 1)", "b = normal(0, 1)", "d = a - 0.5*b + normal(0, 0.3)"]
inputs = ["a", "b"]
target = "d"
weights = [1, -0.5]
"""
LMS = plugin("lms", "params = { step = 0.05, bias = false }")
LASTING = 0.05 * 2 * 0.09 / (2 - 4 * 0.05)
MSD = LASTING + (1.25 - LASTING) * (1 - 2 * 0.05 + 4 * 0.05**2) ** np.arange(301)
MSE = MSD[:300] + 0.09


def curve(user, name):
    rows = [row for row in user.rows("curves.csv") if row["curve"] == name]
    n, mean, low, high = (
        np.array([float(row[column] or "nan") for row in rows])
        for column in ("n", "mse", "low", "high")
    )
    return n.astype(int), mean, low, high


def within(truth, low, high):
    return (low <= truth) & (truth <= high)


@pytest.mark.parametrize("runs", [3, 10, 100])
def test_bands_cover_the_true_curve_about_95_times_in_100(user, runs):
    covered = {"learning": [], "msd": [], "erle_db": [], "smoothed": []}
    shown = "[report]\nbands = true\nerle = true\nerror = 'mse'\nsmoothing = 10\n"
    for seed in range(30):
        suite = f"seed = {seed}\n{INDEPENDENT}[protocol]\nruns = {runs}\n{shown}{LMS}"
        user.run(suite, options=["--no-cache"])
        for name, truth in [("learning", MSE), ("msd", MSD)]:
            n, _, low, high = curve(user, name)
            covered[name].extend(within(truth[n], low, high))
        n, _, low, high = curve(user, "erle_db")
        errors = np.add.reduceat(MSE, n) / np.diff([*n, 300])
        covered["erle_db"].extend(within(10 * np.log10(1.34 / errors), low, high))

        # A band on the page goes along one edge, and comes back along the other.
        n, edges = traces(charts("errors")[0], "band")["lms"]
        edges = np.sort([edges[: len(n) // 2], edges[len(n) // 2 :][::-1]], axis=0)
        truth = [MSE[max(k - 9, 0) : k + 1].mean() for k in n[: len(n) // 2].astype(int)]
        covered["smoothed"].extend(within(10 * np.log10(truth), *edges))
    shares = {name: round(np.mean(hits), 3) for name, hits in covered.items()}
    assert all(0.92 <= share <= 0.98 for share in shares.values()), shares


def test_bands_are_drawn_only_when_asked_for_and_when_runs_differ(user):
    for runs, asked, count in [(5, "true", 1), (5, "false", 0), (1, "true", 0)]:
        user.run(INDEPENDENT, f"[protocol]\nruns = {runs}\n[report]\nbands = {asked}\n", LMS)
        assert len(traces(charts("errors")[0], "band")) == count
        assert np.isfinite(curve(user, "learning")[2]).all() == (runs > 1)


def test_the_curves_of_the_erle_and_the_atoms_are_those_of_the_predictions(user):
    rows = user.run(WHITE, "[protocol]\nruns = 3\n[report]\nerle = true\n", plugin("klms"))
    echo, guess = (user.column(name, "klms").reshape(3, -1) for name in ("truth", "prediction"))
    n, erle, _, _ = curve(user, "erle_db")
    signal, error = (np.add.reduceat((x**2).sum(0), n) for x in (echo, echo - guess))
    np.testing.assert_allclose(erle, 10 * np.log10(signal / error), atol=1e-6)
    np.testing.assert_allclose(traces(charts("erle-curve")[0], "line")["klms"][1], erle, atol=1e-3)
    n, atoms, _, _ = curve(user, "atoms")
    np.testing.assert_array_equal(atoms, np.minimum(n, float(rows["klms"]["atoms"])))


def test_a_chart_names_the_algorithms_that_it_has_no_curve_for(user):
    user.run(WHITE, plugin("nlms"), plugin("klms"))
    caption = re.search(r"<figcaption>Weight error.*?<", Path("out/report.html").read_text())
    assert "There is none for klms." in caption[0]


def tiles_of(chart):
    places = [(x, y) for y in chart["y"]["names"] for x in chart["x"]["names"]]
    return dict(zip(places, chart["grid"]["tiles"], strict=True))


def test_two_parameters_give_a_heat_map_with_a_key_in_latex_too(user):
    sweep = "sweep = { step = [0.02, 3, 0.002], bias = [true, false] }"
    rows = user.run(WHITE, "[report]\nerror = 'mse'\n", plugin("lms", sweep), status=1)
    chart = charts("heat-map")[0]
    assert chart["x"]["names"] == ["0.002", "0.02", "3"]
    user.kafbench("report", "out", "--format", "latex")
    words = typeset(r"\input{out/latex/dataset-1-heat-map}")
    for (step, bias), (shade, text, *marked) in tiles_of(chart).items():
        row = rows[f"lms (step = {step}, bias = {bias})"]
        assert text == ("×" if step == "3" else f"{float(row['mse_db']):.2f}".replace("-", "−"))
        assert (True in marked) == (row["verdict"] == "best") == (shade == 0)
        assert text in words
    assert "MSE (dB)" in words


def test_two_settings_of_a_dataset_give_each_algorithm_a_map(user):
    system = WHITE.replace("0, 0.1", "m, s") + "sweep = { s = [0.1, 1], m = [0, 1, 2] }\n"
    user.run(system, "[report]\nerror = 'mse'\n", plugin("nlms"), plugin("rls"))
    maps = {chart["subject"]: chart for chart in charts(r"heat-map[-\d]*")}
    assert maps["nlms"]["grid"]["ticks"] == maps["rls"]["grid"]["ticks"]
    rows = user.rows("summary.csv")
    assert len(rows) == 12
    for row in rows:
        assert (row["sweep"], row["second_sweep"]) == ("s", "m")
        text = tiles_of(maps[row["label"]])[row["sweep_value"], row["second_sweep_value"]][1]
        assert float(text.replace("−", "-")) == round(float(row["mse_db"]), 2)
