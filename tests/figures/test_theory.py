"""References that are drawn as lines."""

from math import erfc
from pathlib import Path

import numpy as np
import pytest
from outputs import charts, traces, typeset
from parts import STEPS, WHITE, plugin, reference

PLAIN = "[protocol]\nskip = 400\nruns = 30\n[report]\nerror = 'mse'\n"
STEADY = "step*4*0.01/(2 - 6*step)"


def decibels(power):
    return 10 * np.log10(power)


def theory(kind, label="Theory"):
    return traces(charts(kind)[0], "reference")[label]


def test_the_steady_state_of_lms_lies_on_its_formula(user):
    user.run(WHITE, PLAIN, STEPS, reference(f"formula = '{STEADY}'"))
    steps, levels = theory("sweep")
    np.testing.assert_allclose(levels, decibels(steps * 0.04 / (2 - 6 * steps)), atol=1e-3)
    measured = traces(charts("sweep")[0], "joined-dots")["LMS"]
    assert (steps[0], steps[-1]) == (0.01, 0.08)
    np.testing.assert_allclose(measured[1, 1:], np.interp(measured[0, 1:], steps, levels), atol=1)
    assert not traces(charts("errors")[0], "reference")


def test_each_step_and_its_theory_are_labelled_on_the_page_and_in_latex(user):
    curve = reference(f"formula = '{STEADY} + 0.39*(1 - 2*step + 6*step^2)^n'")
    user.run(WHITE, PLAIN, STEPS, curve, reference("mse_db = -36.86\nsource = '(12)'", "Level"))
    names = [f"(step = {step})" for step in (0.01, 0.02, 0.04, 0.08)]
    assert list(traces(charts("errors")[0], "line")) == [f"LMS {name}" for name in names]
    n, levels = theory("errors", "Theory (step = 0.02)")
    np.testing.assert_allclose(levels, decibels(0.0008 / 1.88 + 0.39 * 0.9624**n), atol=1e-3)
    assert set(theory("errors", "Level")[1]) == set(theory("sweep", "Level")[1]) == {-36.86}
    user.kafbench("report", "out", "--format", "latex")
    words = typeset(r"\input{out/latex/dataset-1-errors}")
    for name in names:
        assert f"LMS {name}" in words
        assert f"Theory {name}" in words
    assert "Level" in words


@pytest.mark.parametrize("scale", ["db", "linear"])
def test_a_formula_takes_the_unit_of_its_chart(user, scale):
    rows = user.run(
        WHITE, f"[report]\nscale = '{scale}'\n", plugin("mean"), reference("formula = '0.2'")
    )
    level = decibels(0.2) + float(rows["mean"]["nmse_db"]) - float(rows["mean"]["mse_db"])
    expected = level if scale == "db" else 10 ** (level / 10)
    np.testing.assert_allclose(theory("errors")[1], expected, rtol=1e-3)


def test_a_formula_may_follow_a_datasets_sweep_or_the_weight_error(user):
    system = WHITE.replace("0, 0.1", "0, s") + "sweep.s = [0.1, 0.2, 0.4]\n"
    lms = plugin("lms", "params = { step = 0.05, bias = false }")
    weights = reference("formula = '0.39*0.9^n + s'\ncurve = 'msd'", "Weights")
    user.run(system, PLAIN, lms, reference("formula = 'k*s^2'\nconstants.k = 0.118"), weights)
    s, levels = theory("sweep")
    np.testing.assert_allclose(levels, decibels(0.118 * s**2), atol=1e-3)
    ends = [traces(chart, "reference")["Weights"][1, -1] for chart in charts("weights")]
    np.testing.assert_allclose(ends, decibels([0.1, 0.2, 0.4]), atol=1e-3)


def test_a_formula_in_two_swept_settings_is_drawn_against_each(user):
    system = WHITE.replace("0, 0.1", "0, s") + "sweep.s = [0.1, 0.4]\n"
    user.run(system, PLAIN, STEPS, reference("formula = 'step*s^2'"))
    s, levels = theory("sweep", "Theory (step = 0.02)")
    np.testing.assert_allclose(levels, decibels(0.02 * s**2), atol=1e-3)
    steps, levels = traces(charts("sweep")[-1], "reference")["Theory"]
    np.testing.assert_allclose(levels, decibels(steps * 0.16), atol=1e-3)


def test_a_formula_is_smoothed_as_the_curves_under_it_are(user):
    user.run(WHITE, PLAIN, "smoothing = 50\n", plugin("lms"), reference("formula = '0.9^n + 1e-3'"))
    n, levels = theory("errors")
    means = [np.mean(0.9 ** np.arange(max(k - 49, 0), k + 1) + 1e-3) for k in n]
    np.testing.assert_allclose(levels, decibels(means), atol=1e-3)


def test_an_error_rate_has_its_theory_and_a_point_without_errors_is_off_the_scale(user):
    link = """
        [dataset]
        samples = 4000
        equations = ["b = 2*bernoulli(0.5) - 1", "r = b + normal(0, s)"]
        target = "b"
        measure = "ber"
        sweep.s = [0.15, 0.5, 0.7, 1]
        """
    formula = "formula = '(1 - erf(1/(s*sqrt(2))))/2'\n"
    user.run(link, plugin("rls"), reference(formula))
    assert 'give it curve = "ber"' in user.said
    styled = "curve = 'ber'\nlatex_label = '$Q(1/s)$'\ncolor = '#AA0000'"
    user.run(link, plugin("rls"), reference(formula + styled))
    s, rates = theory("ber")
    np.testing.assert_allclose(rates[s > 0.3], [erfc(0.5**0.5 / x) / 2 for x in s[s > 0.3]], 1e-4)
    x, measured = traces(charts("ber")[0], "joined-dots")["rls"]
    np.testing.assert_allclose(measured, [np.nan, *np.interp(x[1:], s, rates)], rtol=0.25)
    assert list(traces(charts("ber")[0], "off-scale")["rls"][0]) == [0.15]
    user.kafbench("report", "out", "--format", "latex")
    words = typeset(r"\input{out/latex/sweep-1-ber}")
    assert "Q(1/s)" in words
    assert "Hollow triangles are off the scale" in words


def test_where_a_formula_is_zero_its_line_has_a_gap(user):
    user.run(WHITE, PLAIN, STEPS, reference("formula = 'if(step < 0.03, step, 0)'"))
    steps, levels = theory("sweep")
    assert 0.028 < steps[np.isfinite(levels)].max() < 0.03


@pytest.mark.parametrize(
    ("text", "kind", "points"),
    [
        ("n,mse\n500,0.001\n0,0.1\n", "errors", [[0, 500], [-10, -30]]),
        ("step;MSE (dB)\n0,01;-35,5\n0,08;-25\n", "sweep", [[0.01, 0.08], [-35.5, -25]]),
        ("mse,n\n0.1,0\n0.001,500\n", "errors", [[0, 500], [-10, -30]]),
        ("0.1\n0.01\n0.001\n", "errors", [[0, 1, 2], [-10, -20, -30]]),
    ],
)
def test_a_files_points_are_drawn_on_the_chart_that_it_names(user, text, kind, points):
    Path("points.csv").write_text(text)
    user.run(WHITE, PLAIN, STEPS, reference("file = 'points.csv'"))
    np.testing.assert_allclose(theory(kind), points)


def test_one_file_may_hold_several_lines(user):
    Path("points.csv").write_text("a,n,b_db\n0.1,0,-1\n0.01,9,-2\n")
    lines = [reference(f"file = 'points.csv'\ncolumn = '{name}'", name) for name in ("a", "b_db")]
    user.run(WHITE, PLAIN, STEPS, *lines)
    np.testing.assert_allclose(theory("errors", "a"), [[0, 9], [-10, -20]])
    np.testing.assert_allclose(theory("errors", "b_db"), [[0, 9], [-1, -2]])


@pytest.mark.parametrize(
    ("keys", "cause"),
    [
        ("formula = 'stpe/2'", "stpe"),
        ("formula = '(step'", "never closed"),
        ("formula = '10*log10(step)'", "not in decibels"),
        ("formula = '1/(step - 0.04)^2'", "step = 0.04"),
        ("formula = 'uniform(0, 1)'", "cannot draw at random"),
        ("formula = '0'", "0 throughout"),
        ("formula = 'step'\nconstants.step = 1", "has step already"),
        ("formula = '1'\nfile = 'negative.csv'", "does not go with formula"),
        ("formula = 'step'\ncurve = 'ber'", "no chart of the error rate"),
        ("file = 'normalised.csv'", "gives the plain MSE"),
        ("file = 'absent.csv'", "absent.csv"),
        ("file = 'negative.csv'", "call the column mse_db"),
        ("file = 'wide.csv'", 'as in column = "a"'),
        ("file = 'wide.csv'\ncolumn = 'c'", "wide.csv"),
    ],
)
def test_a_wrong_line_stops_the_suite_before_any_trial(user, keys, cause):
    Path("negative.csv").write_text("n,mse\n0,-3\n9,-8\n")
    Path("normalised.csv").write_text("n,nmse_db\n0,-3\n9,-8\n")
    Path("wide.csv").write_text("n,a,b\n0,1,2\n9,1,2\n")
    said = user.refusal(WHITE, STEPS, reference(keys))
    assert "suite.toml:" in said
    assert cause in said
    assert not Path(".cache").exists()
