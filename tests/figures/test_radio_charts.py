"""Spectra, constellations and symbol errors, and what a report says of complex signals."""

import json
import re
from pathlib import Path

import numpy as np
import pytest
from outputs import charts, tables, traces, typeset
from parts import WHITE, call, plugin, reference
from scipy import signal, special
from signals import algorithm, circular, dataset, values, write

QAM = """
[dataset]
samples = 3000
equations = ["s = qam(16)", "r = (0.6 - 0.8j)*s + cnormal(0.2)"]
inputs = ["r"]
target = "s"
"""
SKIP = "[protocol]\nskip = 500\n"
# The levels of each part of 16-QAM of power 1.
LEVELS = np.array([-3, -1, 1, 3]) / np.sqrt(10)


def file_rows(user, name, label):
    user.kafbench("report", "out", "--format", "csv")
    return [row for row in user.rows(name) if row["label"] == label]


def spectrum(user, label=""):
    rows = file_rows(user, "spectra.csv", label)
    return np.array([[float(row["frequency"]), float(row["psd_db"])] for row in rows]).T


def welch(numbers, length, **options):
    frequencies, density = signal.welch(
        numbers, window="blackmanharris", nperseg=length, noverlap=3 * length // 4, **options
    )
    order = np.argsort(frequencies)
    return frequencies[order], density[order]


def test_a_tone_at_a_negative_frequency_stands_70_db_over_noise_of_known_density(user):
    frequency = -0.2003  # between two bins, where a window leaks most
    user.run(
        f"""
        [dataset]
        samples = 20000
        equations = ["x = exp(2j*pi*({frequency})*n)", "d = 2*x + cnormal(0.01)"]
        inputs = ["x"]
        target = "d"
        [protocol]
        runs = 4
        skip = 1000
        """,
        plugin("rls", "params = { forgetting = 1 }"),
    )
    frequencies, target = spectrum(user)
    np.testing.assert_array_equal(frequencies, np.arange(1024) / 1024 - 0.5)
    assert abs(frequencies[target.argmax()] - frequency) < 1 / 1024
    assert target.max() > -40 + 70
    is_near = abs(frequencies - frequency) < 5 / 1024
    assert np.sum(10 ** (target[is_near] / 10)) / 1024 == pytest.approx(4, rel=1e-3)
    assert abs(target[~is_near] + 40).max() < 2
    error = spectrum(user, "rls")[1]
    assert abs(error + 40).max() < 2
    assert abs(error.mean() + 40) < 0.1

    chart = charts("spectrum")[0]
    assert chart["x"]["domain"] == [-0.5, 0.5]
    np.testing.assert_allclose(traces(chart, "target")["Actual"], [frequencies, target], atol=1e-4)
    np.testing.assert_allclose(traces(chart, "line")["rls"][1], error, atol=1e-4)


def test_real_data_have_a_one_sided_spectrum_only_on_request(user):
    user.run(WHITE, plugin("nlms"))
    assert not charts("spectrum")
    shown = "[report]\nspectrum = true\nsample_rate = 8000\n"
    user.run(WHITE, "[protocol]\nruns = 2\nskip = 88\n", shown, plugin("nlms"))
    truth, guess = (
        user.column(name, "nlms").reshape(2, -1)[:, 88:] for name in ("truth", "prediction")
    )
    for label, runs in [("", truth), ("nlms", truth - guess)]:
        frequencies, density = np.mean([welch(x, 64, fs=8000, detrend=False) for x in runs], 0)
        np.testing.assert_allclose(spectrum(user, label), [frequencies, 10 * np.log10(density)])
    assert charts("spectrum")[0]["x"]["title"] == "Frequency (kHz)"
    assert charts("spectrum")[0]["x"]["domain"] == [0, 4]


def test_no_segment_spans_a_gap_or_mixes_two_series(user):
    random = np.random.default_rng(1)
    time = np.repeat(np.arange(300.0), 2)
    target = np.exp(2j * np.pi * time * np.tile([0.1, -0.3], 300)) + 0.01 * circular(random, 600)
    target[300] = np.nan
    write(t=time, site=["a", "b"] * 300, x=circular(random, 600), d=target)
    keys = "inputs = ['x'], target = 'd', time = 't', group = 'site'"
    user.run(dataset(keys, "skip = 0"), algorithm("lms", "step = 0.01, bias = false"))
    stretches = [target[0:300:2], target[302::2], target[1::2]]
    density = np.average(
        [welch(x, 64, detrend=False, return_onesided=False)[1] for x in stretches],
        weights=[(len(x) - 64) // 16 + 1 for x in stretches],
        axis=0,
    )
    np.testing.assert_allclose(spectrum(user)[1], 10 * np.log10(density))
    error = values(user, "lms", "target") - values(user, "lms")
    assert np.mean(10 ** (spectrum(user, "lms")[1] / 10)) == pytest.approx(
        np.mean(abs(error) ** 2), rel=0.05
    )


def test_a_call_has_a_spectrum_and_a_constellation_of_its_predictions(user):
    Path("filters.py").write_text("def turn(x):\n    return (0.6 + 0.8j) * x\n")
    user.run(QAM, SKIP, call("y = turn(x)"))
    assert "real and imaginary parts" not in user.said
    assert abs(spectrum(user, "A")[1].mean() - 20 * np.log10(0.2)) < 0.5
    assert [chart["subject"] for chart in charts("constellation")] == ["A"]


def test_a_chart_that_cannot_be_made_is_explained_only_if_it_was_asked_for(user):
    asked = "[report]\nspectrum = true\nconstellation = true\n"
    folds = "[protocol]\nkind = '5x2'\n"
    user.run(QAM, folds, plugin("nlms"))
    assert not charts("spectrum")
    assert "no spectra" not in user.said
    user.run(QAM, folds, asked, plugin("nlms"))
    assert "no spectra, since the samples are not in the order of time" in user.said
    user.run(WHITE, "[protocol]\nskip = 590\n", asked, plugin("nlms"))
    assert "need 16 scored samples" in user.said
    assert "no constellation, since the predictions are real" in user.said


@pytest.mark.parametrize("rate", ["0", "-1", "inf", "'20 MHz'"])
def test_a_sample_rate_is_a_positive_number(user, rate):
    said = user.refusal(QAM, f"[report]\nsample_rate = {rate}\n", plugin("nlms"))
    assert "suite.toml:8" in said
    assert "sample_rate" in said


def test_a_constellation_has_the_last_predictions_about_the_ideal_symbols(user):
    user.run(QAM, SKIP, plugin("nlms"), plugin("knlms"), plugin("mean"))
    drawn = {chart["subject"]: chart for chart in charts("constellation")}
    assert set(drawn) == {"nlms", "knlms"}
    for label, chart in drawn.items():
        last = values(user, label)[-1000:]
        rows = file_rows(user, "constellation.csv", label)
        assert [int(row["n"]) for row in rows] == list(range(2000, 3000))
        assert [complex(float(r["in_phase"]), float(r["quadrature"])) for r in rows] == list(last)
        assert chart["x"]["domain"] == chart["y"]["domain"] == drawn["nlms"]["x"]["domain"]
        inside = last[np.maximum(abs(last.real), abs(last.imag)) <= chart["x"]["domain"][1]]
        assert len(inside) > 950
        cloud = traces(chart, "cloud")[label]
        np.testing.assert_allclose(cloud, [inside.real, inside.imag], atol=1e-4)
        symbols = traces(chart, "symbols")["Ideal symbol"]
        np.testing.assert_allclose(symbols, [np.repeat(LEVELS, 4), np.tile(LEVELS, 4)], atol=1e-4)


@pytest.mark.parametrize(
    ("source", "keys", "symbols"),
    [
        ("qam(16)", "predictions = false", None),
        ("qam(16)", "constellation = false", None),
        ("qam(16)", "predictions = false\nconstellation = true", 1),
        ("cnormal(1)", "", None),
        ("cnormal(1)", "constellation = true", 0),
        ("2*bernoulli(0.5) - 1", "", None),
        ("2*bernoulli(0.5) - 1", "[protocol]\nmeasure = 'ber'", 1),
    ],
)
def test_results_hold_a_constellation_only_of_symbols_or_on_request(user, source, keys, symbols):
    user.run(QAM.replace("qam(16)", source), f"[report]\n{keys}\n", plugin("nlms"))
    drawn = [len(traces(chart, "symbols")) for chart in charts("constellation")]
    assert drawn == ([] if symbols is None else [symbols])
    assert bool(user.entry("nlms")["constellation"]) == (symbols is not None)


def test_predictions_are_drawn_in_both_parts(user):
    user.run(QAM, "embedding = 2\n", SKIP, "[report]\npredictions = true\n", plugin("nlms"))
    target, guess = (values(user, "nlms", name)[500:] for name in ("target", "prediction"))
    for kind, part in [("predictions", np.real), ("predictions-imaginary", np.imag)]:
        chart = charts(kind)[0]
        np.testing.assert_allclose(traces(chart, "target")["Actual"][1], part(target), atol=1e-6)
        np.testing.assert_allclose(traces(chart, "line")["nlms"][1], part(guess), atol=1e-6)
    rows, sizes = traces(charts("residuals")[0], "cloud")["nlms"]
    np.testing.assert_allclose(sizes, abs(target - guess)[rows.astype(int) - 501], atol=1e-6)


def rows_of(kind):
    headings, *rows = tables(kind=kind)[0]
    rows = [dict(zip(headings, row, strict=True)) for row in rows]
    return {row["Algorithm"]: row for row in rows}


def test_costs_are_those_of_the_complex_formula_or_of_all_the_real_models(user):
    user.run(QAM, "embedding = 3\n", SKIP, plugin("lms"), plugin("knlms"), plugin("krls"))
    assert "knlms and krls take only real numbers, and so ran on the real and imag" in user.said
    assert "knlms ran as 2 models, one for each part of the target, and its costs" in user.said
    costs = rows_of("cost")
    assert [costs[label]["Models"] for label in ("lms", "knlms", "krls")] == ["1", "2", "1"]
    assert [costs[label]["L"] for label in ("lms", "knlms", "krls")] == ["3", "6", "6"]
    assert (costs["lms"]["Formula"], costs["lms"]["Multiplications"]) == ("8L + 2", "* 26")


def test_the_ranking_has_symbol_errors_and_the_evm(user):
    user.run(QAM, SKIP, plugin("nlms"))
    target, guess = (values(user, "nlms", name)[500:] for name in ("target", "prediction"))
    decided = sum(
        unit * LEVELS[abs(part[:, None] - LEVELS).argmin(1)]
        for unit, part in [(1, guess.real), (1j, guess.imag)]
    )
    row = rows_of("ranking")["nlms"]
    assert float(row["SER"]) == pytest.approx(np.mean(abs(decided - target) > 0.1), rel=5e-3)
    evm = 100 * np.linalg.norm(target - guess) / np.linalg.norm(target)
    assert float(row["EVM (%)"]) == pytest.approx(evm, rel=5e-4)
    nmse = 10 * np.log10(np.mean(abs(target - guess) ** 2) / target.var())
    assert row["NMSE (dB)"] == f"−{-nmse:.2f}"

    user.run(QAM, SKIP, "measure = 'evm'\n[report]\npredictions = true\n", plugin("nlms"))
    assert f"its typical error is {evm:.3g}% of the signal" in user.said
    assert f"lowest error vector magnitude, {evm:.4g}%" in user.said.replace("only", "lowest")


def test_a_column_of_the_evm_is_filled_for_real_data_too(user):
    user.run(WHITE, "[report]\ncolumns = ['evm']\n", SKIP, plugin("nlms"))
    truth, guess = (user.column(name, "nlms")[500:] for name in ("truth", "prediction"))
    evm = 100 * np.linalg.norm(truth - guess) / np.linalg.norm(truth)
    assert float(rows_of("ranking")["nlms"]["EVM (%)"]) == pytest.approx(evm, rel=5e-4)


def test_a_theory_of_symbol_errors_is_drawn_over_their_sweep(user):
    system = QAM.replace("0.2)", "10^(-snr/20))") + "sweep.snr = [10, 13, 16]\n"
    theory = "formula = '1 - (1 - 0.75*(1 - erf(sqrt(10^(snr/10)/10))))^2'\n"
    parts = system, SKIP, "measure = 'ser'\n", plugin("rls")
    user.run(*parts, reference(theory + "curve = 'ser'"))
    chart = charts("ser")[0]
    assert chart["y"]["title"] == "Symbol error rate"
    snr, rate = traces(chart, "reference")["Theory"]
    expected = 1 - (1 - 0.75 * special.erfc(np.sqrt(10 ** (snr / 10) / 10))) ** 2
    np.testing.assert_allclose(rate, expected, rtol=1e-5)
    assert len(charts("constellation")) == 3
    assert not charts("spectrum")
    user.kafbench("report", "out", "--format", "markdown")
    assert not re.search(r"\b(bits?|BER)\b", user.said)
    user.run(*parts, reference(theory))
    assert 'give it curve = "ser"' in user.said


def test_a_theory_of_symbol_errors_needs_symbols(user):
    theory = reference("formula = '0.1'\ncurve = 'ser'")
    noise = QAM.replace("qam(16)", "cnormal(1)")
    assert "needs a target of 2 to 1,024" in user.refusal(noise, plugin("nlms"), theory)


def test_the_charts_fit_a_column_of_a_paper(user):
    user.run(QAM, SKIP, "[report]\nsample_rate = 20e6\n", plugin("nlms"), plugin("knlms"))
    user.kafbench("report", "out", "--format", "latex")
    floats = ("constellation-1", "spectrum", "ranking")
    words = typeset("".join(rf"\input{{out/latex/dataset-1-{name}}}" for name in floats))
    for text in ("In-phase", "Crosses are the ideal symbols", "Frequency (MHz)", "PSD (dB/Hz)"):
        assert text in words


def test_tex_has_memory_for_a_dozen_constellations_and_long_spectra(user):
    steps = f"sweep.step = {[k / 20 for k in range(1, 7)]}"
    system = QAM.replace("3000", "9000").replace("16", "256").replace("0.2)", "0.02)")
    user.run(system, SKIP, plugin("nlms", steps), plugin("apa", steps))
    user.kafbench("report", "out", "--format", "latex")
    floats = ["spectrum", *(f"constellation-{k}" for k in range(1, 13))]
    words = typeset("".join(rf"\input{{out/latex/dataset-1-{name}}}" for name in floats))
    assert words.count("Quadrature") == 12


def test_merged_and_abridged_results_keep_the_charts(user):
    sweep = "sweep.snr = [8, 9, 10, 11, 12, 13, 14, 15, 16, 17, 18, 19]\n"
    system = QAM.replace("0.2)", "10^(-snr/20))") + sweep + SKIP
    user.run(system, plugin("nlms"), plugin("lms"), plugin("apa"))
    whole = spectrum(user, "nlms")
    Path("out").rename("whole")
    assert "is abridged" in user.kafbench("publish", "whole", "--site", "site")
    (published,) = Path("site/reports").glob("*/results.json")
    assert published.with_name("spectra.csv").read_text() == Path("whole/spectra.csv").read_text()
    assert f"{published.parent.name}/spectra.csv" in Path("site/index.html").read_text()

    user.run(system, "[report]\nconstellation = false\n", plugin("rls"))
    Path("out").rename("mine")
    user.kafbench("report", "mine", published, "--out", "out")
    assert {row["label"] for row in user.rows("spectra.csv")} == {"", "nlms", "lms", "apa", "rls"}
    np.testing.assert_allclose(spectrum(user, "nlms"), whole, atol=0.01)
    assert {chart["subject"] for chart in charts("constellation")} == {"nlms", "lms", "apa"}


@pytest.mark.parametrize(
    ("damage", "fault"),
    [
        (lambda data: data["algorithms"][0]["spectrum"].pop(), "spectrum that does not match"),
        (lambda data: data["spectra"].update(length=0), "spectra whose length"),
        (lambda data: data["algorithms"][0]["constellation"].pop(), "of the wrong length"),
        (lambda data: data["constellation"].update(symbols=[]), "constellation that does not"),
        (lambda data: data["excerpt"]["lanes"][1].update(output=5), "excerpt whose parts"),
    ],
)
def test_damaged_charts_are_refused(user, damage, fault):
    user.run(QAM, "[report]\npredictions = true\n", plugin("nlms"))
    results = json.loads(Path("out/results.json").read_text())
    damage(results["datasets"][0])
    Path("damaged.json").write_text(json.dumps(results))
    assert fault in user.kafbench("report", "damaged.json", status=2)
