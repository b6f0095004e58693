"""What a report says of several outputs."""

from pathlib import Path

import numpy as np
import pytest
from outputs import charts, tables, traces
from signals import algorithm, dataset, values, write

NAMES = ["load", "heat", "c", "d", "e"]
FIELD = algorithm("rls") + algorithm("krls") + algorithm("mean")


def suite(count, protocol="skip = 100"):
    """The outputs are in units that differ by a thousand each."""
    random = np.random.default_rng(2)
    x = random.normal(size=400)
    outputs = {
        name: 1000.0 ** (1 - k % 3) * (np.sin(x + k) + 0.1 * random.normal(size=400))
        for k, name in enumerate(NAMES)
    }
    write(x=x, **outputs)
    return dataset(f"inputs = ['x'], embedding = 2, target = {NAMES[:count]}", protocol)


def errors_of(user, label):
    target, guess = (values(user, label, name).real[100:] for name in ("target", "prediction"))
    mse = np.mean((target - guess) ** 2, axis=0)
    return np.sqrt(mse), 10 * np.log10(mse / target.var(axis=0))


def number(text):
    return float(text.replace("−", "-"))


@pytest.mark.parametrize("count", [2, 5])
def test_each_output_has_its_rmse_and_nmse(user, count):
    user.run(suite(count), FIELD)
    user.kafbench("report", "out", "--format", "csv")
    shown = tables(kind="outputs") + tables(kind="output-rmses")
    for label in ("rls", "krls", "mean"):
        rmse, nmse = errors_of(user, label)
        rows = [row for row in user.rows("outputs.csv") if row["label"] == label]
        assert [row["output"] for row in rows] == NAMES[:count]
        np.testing.assert_allclose([float(row["rmse"]) for row in rows], rmse)
        np.testing.assert_allclose([float(row["nmse_db"]) for row in rows], nmse)
        cells = [
            [number(cell) for cell in row[1:]] for rows in shown for row in rows if row[0] == label
        ]
        nmse_cells, rmse_cells = cells if count == 5 else (cells[0][1::2], cells[0][::2])
        np.testing.assert_allclose(rmse_cells, rmse, rtol=1e-3)
        np.testing.assert_allclose(nmse_cells, nmse, atol=0.005)


def test_the_findings_are_of_the_mean_nmse_and_of_each_outputs_own_unit(user):
    user.run(suite(2), "[report]\npredictions = true\n", FIELD)
    rmse, nmse = errors_of(user, "krls")
    mean, naive = (np.mean(10 ** (levels / 10)) for levels in (nmse, errors_of(user, "mean")[1]))
    assert f"krls has the lowest mean NMSE, −{-10 * np.log10(mean):.2f} dB" in user.said
    assert f"typical error is {rmse[0]:.0f} for load and {rmse[1]:.3f} for heat" in user.said
    assert f"that is {100 - 100 * np.sqrt(mean / naive):.0f}% less" in user.said
    assert "rls ran as 2 models, one for each output" in user.said
    assert user.said.count("geometric mean of their variances") == 1
    assert [heading for heading in tables()[0][0] if "NMSE" in heading] == ["Mean NMSE (dB)"]


def test_the_predictions_of_the_first_outputs_are_drawn(user):
    user.run(suite(5), "[report]\npredictions = true\n", FIELD)
    drawn = charts(r"predictions[-\d]*")
    assert [chart["y"]["title"] for chart in drawn] == NAMES[:4]
    for chart, guess in zip(drawn, values(user, "krls").real[100:].T, strict=False):
        np.testing.assert_allclose(traces(chart, "line")["krls"][1], guess, atol=1e-5 * guess.std())
    assert "The first 4 of the 5 outputs are drawn" in Path("out/report.html").read_text()


def test_one_that_diverged_has_no_figure_for_any_output(user):
    user.run(suite(2), FIELD, algorithm("lms", "step = 9"), status=1)
    user.kafbench("report", "out", "--format", "csv")
    rows = [row for row in user.rows("outputs.csv") if row["label"] == "lms"]
    assert [(row["rmse"], row["nmse_db"]) for row in rows] == [("", "")] * 2


def test_only_runs_of_the_same_outputs_merge(user):
    for folder, count, field in [("a", 2, FIELD), ("b", 2, algorithm("nlms")), ("c", 3, FIELD)]:
        user.run(suite(count), field)
        Path("out").rename(folder)
    user.kafbench("report", "a", "b", "--out", "out")
    assert len(user.rows("outputs.csv")) == 4 * 2
    said = user.kafbench("report", "a", "c", "--out", "out", status=2)
    assert "the target is [load, heat, c], not [load, heat]" in said


def test_a_run_writes_its_outputs_and_removes_those_of_the_run_before(user):
    user.run(suite(2), FIELD)
    assert len(user.rows("outputs.csv")) == 3 * 2
    user.run(suite(1), FIELD)
    assert not Path("out/outputs.csv").exists()
    Path("out/outputs.csv").write_text("mine")
    user.run(suite(2), FIELD, status=2)
    assert "outputs.csv" in user.said
    assert Path("out/outputs.csv").read_text() == "mine"


def test_one_output_has_no_file_of_outputs_and_leaves_the_users_own(user):
    user.run(suite(1).replace("['load']", "'load'"), FIELD)
    Path("out/outputs.csv").write_text("mine")
    user.kafbench("report", "out", "--format", "csv")
    assert Path("out/outputs.csv").read_text() == "mine"
    assert not Path("out/spectra.csv").exists()
    assert number(tables()[0][1][tables()[0][0].index("NMSE (dB)")]) < -10
