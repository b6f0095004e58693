import copy
import html
import pickle
import shutil
from pathlib import Path

import kafbench
import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from pandas.testing import assert_frame_equal


@pytest.fixture
def plant():
    """Hourly, with labels, a flag, and names that a CSV file must quote."""
    random, rows = np.random.default_rng(1), 500
    frame = pd.DataFrame(
        {
            'feed, "raw"': random.normal(size=rows),
            "mode": pd.Categorical(random.choice(["fast", "slow, <b>"], rows)),
            "open": random.random(rows) < 0.5,
        },
        pd.date_range("2024-03-01", periods=rows, freq="h"),
    )
    push = np.tanh(frame.iloc[:, 0]) + (frame["mode"] == "fast") + 2 * frame.open
    frame["level"] = push.ewm(alpha=0.3).mean() + 0.01 * random.normal(size=rows)
    return frame


def small_suite(frame, *algorithms):
    return {"dataset": {"file": frame, "target": "y"}, "algorithm": list(algorithms)}


@pytest.fixture
def table(samples):
    return pd.DataFrame(samples[0][:300], columns=list("abc")).assign(y=samples[1][:300])


def test_a_frame_gives_what_its_file_gives_the_program(table, program):
    table.to_csv("table.csv", index=False)
    program("compare", "table.csv", "--target", "y", "--out", "out")
    expected = kafbench.load("out").summary
    for result in (
        kafbench.compare(table, target="y"),
        kafbench.compare(Path("table.csv"), "y"),
        kafbench.compare(table[["a", "b", "c"]].to_numpy(), table.y.tolist()),
    ):
        assert list(result.summary) == list(expected)
        assert_frame_equal(result.summary[["label", "rmse"]], expected[["label", "rmse"]])


def test_the_tables_agree_with_each_other_and_with_the_data(plant):
    result = kafbench.compare(plant, "level")
    predictions = result.predictions
    assert_array_equal(predictions.target, plant.level.iloc[predictions.row])
    assert_array_equal(predictions.time, plant.index[predictions.row])
    scored = predictions[predictions.scored]
    errors = ((scored.target - scored.prediction) ** 2).groupby(scored.label).mean() ** 0.5
    assert_allclose(errors[result.summary.label], result.summary.rmse, 1e-5)
    assert set(result.curves.label) == set(result.summary.label)
    assert result.summary.rmse.min() < 0.05


def test_the_winner_goes_on_as_an_unbroken_run_does(plant):
    early = kafbench.compare(plant[:350], "level", skip=150)
    label = early.summary.label[early.summary.rmse.idxmin()]
    whole = kafbench.compare(plant, "level", skip=150).predictions
    expected = whole[(whole.label == label) & (whole.row >= 350)].prediction.to_numpy()

    model, later = early.model, plant[350:]
    assert model.predict(later[:1].drop(columns="level"))[0] == pytest.approx(expected[0], 1e-12)
    first = model.process(later[:50].iloc[:, ::-1])
    model = pickle.loads(pickle.dumps(model))
    second = model.process(later[50:100].drop(columns="level"), later.level[50:100])
    model.save("winner.model")
    model = kafbench.Filter.load("winner.model")
    third = [model.process(row)[0] for _, row in later[100:].iterrows()]
    assert_array_equal(np.r_[first, second, third], expected)

    with pytest.raises(ValueError, match='no column "open"'):
        model.process(later.drop(columns="open"))
    with pytest.warns(UserWarning, match="not a step later"):
        assert np.isnan(model.process(later[:3])).all()


def test_the_winner_on_arrays_takes_arrays(samples):
    X, y = samples
    model = kafbench.compare(X[:400], y[:400]).model
    assert np.std(model.predict(X[400:]) - y[400:]) < 0.3 * np.std(y)
    assert model.predict(X[400]) == model.predict(X[400:402])[0]
    with pytest.raises(ValueError, match="a row has 2 values"):
        model.predict(X[:, :2])


def test_a_series_alone_is_forecast_from_its_past():
    wave = np.sin(np.arange(420) / 3) + 0.01 * np.random.default_rng(1).normal(size=420)
    model = kafbench.compare(wave[:400]).model
    assert_allclose(model.process(wave[400:]), wave[400:], 0, 0.1)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda t: kafbench.compare(t), "name the target, among a, b, c, y"),
        (lambda t: kafbench.compare(t, "Yy"), '"Yy"'),
        (lambda t: kafbench.compare(t, 1), "none of the columns"),
        (lambda t: kafbench.compare(t, [1, 2]), "300 rows"),
        (lambda t: kafbench.compare(t, t.y), 'have a column "y" too'),
        (lambda t: kafbench.compare(t[:0], "y"), "frame"),
        (lambda t: kafbench.compare(t[["a", "a", "y"]], "y"), 'two columns called "a"'),
        (lambda t: kafbench.compare(t, "y", horizont=2), "has no option horizont"),
        (lambda t: kafbench.compare(t.assign(y=t.y.mask(t.index == 7, np.inf)), "y"), "row 7"),
        (lambda t: kafbench.run("nowhere.toml"), "nowhere.toml"),
        (lambda t: kafbench.run(small_suite(t, {"plugin": "rsl"})), '^the suite: .*"rls"'),
    ],
)
def test_bad_input_raises_the_programs_message(table, call, message):
    with pytest.raises(ValueError, match=message):
        call(table)


def test_a_diverged_trial_warns_and_has_no_score(table):
    suite = small_suite(table, {"plugin": "lms", "params": {"step": 1.9}}, {"plugin": "rls"})
    with pytest.warns(UserWarning, match="diverged"):
        result = kafbench.run(suite)
    assert result.summary.rmse.isna().tolist() == [True, False]
    assert result.model.plugin == "rls"


def test_labels_stay_text(table):
    labels = ["NA", "=1+1", "007", '"><script>alert(1)</script>']
    result = kafbench.run(small_suite(table, *({"plugin": "rls", "label": x} for x in labels)))
    for frame in (result.summary, result.curves, result.predictions):
        assert frame.label.unique().tolist() == labels
    shown = result._repr_html_()
    assert shown.count("<") == 2
    assert result.report.read_text()[-2000:] in html.unescape(shown)


def test_a_saved_result_opens_whole(table):
    result = kafbench.run(small_suite(table, {"plugin": "rls"}, {"plugin": "krls-t"}))
    result.save("kept")
    loaded = kafbench.load("kept")
    for name in ("summary", "curves", "predictions"):
        assert_frame_equal(getattr(loaded, name), getattr(result, name))
    assert_array_equal(loaded.model.predict(table), result.model.predict(table))
    assert "krls-t has the lowest RMSE" in repr(loaded)

    Path("alone").mkdir()
    assert_frame_equal(
        kafbench.load(shutil.copy("kept/results.json", "alone")).summary, loaded.summary
    )
    assert [file.name for file in Path("alone").iterdir()] == ["results.json"]


def test_a_result_is_not_mixed_with_a_later_run_in_its_folder(table, program):
    result = kafbench.run(small_suite(table, {"plugin": "rls"}), out="out")
    program("run", kafbench.SUITES / "quickstart.toml", "--out", "out")
    with pytest.raises(RuntimeError, match="another run has replaced"):
        result.curves  # noqa: B018
    with pytest.raises(ValueError, match="has no model"):
        kafbench.load("out").model  # noqa: B018


def test_every_stored_result_opens(source):
    files = sorted((source / "tests/stored").glob("results-*.json"))
    assert len(files) >= 6
    for file in files:
        result = kafbench.load(file)
        assert result.summary.rmse.notna().any()
        assert set(result.curves.label) <= set(result.summary.label)
        assert "<html" in result.report.read_text()


def test_it_shows_progress_and_an_interrupt_ends_its_workers(python):
    Path("slow.py").write_text(
        "import os, time\n"
        "class Slow:\n"
        "    def predict(self, u): return 0.0\n"
        "    def learn(self, u, d):\n"
        "        open(f'{os.getpid()}.pid', 'w').close()\n"
        "        time.sleep(0.002)\n"
    )
    code = """
        import glob, io, os, signal, sys, time, kafbench, psutil

        class Terminal(io.StringIO):
            def write(self, text):
                if "/5000" in text and not self.tell():
                    super().write(text)
                    os.kill(os.getpid(), signal.SIGINT)

        sys.stderr = Terminal()
        equations = ["x = normal(0, 1)", "y = x"]
        try:
            kafbench.run({
                "dataset": {"samples": 50, "equations": equations, "target": "y"},
                "protocol": {"runs": 5000},
                "algorithm": {"python": "slow.py:Slow"},
            })
        except KeyboardInterrupt:
            workers = [int(file[:-4]) for file in glob.glob("*.pid")]
            def is_alive(pid):
                try:
                    return psutil.Process(pid).status() != "zombie"
                except psutil.NoSuchProcess:
                    return False
            while any(map(is_alive, workers)):
                time.sleep(0.1)
            print(len(workers) > 0, psutil.Process().children())
    """
    assert python(code) == "True []\n"


def test_targets_in_another_order_are_refused(table):
    X, y = table[["a", "b", "c"]], table.y.sort_values()
    for call in (kafbench.compare, kafbench.Filter("rls").process):
        with pytest.raises(ValueError, match="different orders"):
            call(X, y)


def test_an_array_that_could_be_two_sets_of_columns_is_refused(table):
    model = kafbench.compare(table, "y", exclude="a").model
    assert_array_equal(model.predict(table[["b", "c"]].to_numpy()), model.predict(table))
    with pytest.raises(ValueError, match="3 values could be"):
        model.predict(table[model.columns].to_numpy())


def test_stacked_series_are_taken_in_the_order_of_time():
    random, days = np.random.default_rng(1), pd.date_range("2024-01-01", periods=200)
    shared = random.normal(size=200).cumsum()
    frame = pd.concat(
        pd.DataFrame({"day": days, "site": site, "y": shared + random.normal(size=200)})
        for site in "abc"
    ).reset_index(drop=True)
    later = frame[frame.day >= days[150]]
    model = kafbench.compare(frame[frame.day < days[150]], "y").model
    in_time = later.sort_values("day", kind="stable")
    expected = pd.Series(copy.copy(model).process(in_time), in_time.index)
    assert_array_equal(model.process(later), expected[later.index])


def test_the_calendar_is_local_and_later_rows_may_come_in_any_zone():
    hours = pd.date_range("2024-05-01", periods=900, freq="h", tz="Australia/Sydney")
    frame = pd.DataFrame({"date": hours.date, "y": 10.0 * (hours.day_of_week >= 5)}, hours)
    frame["y"] += 0.1 * np.random.default_rng(1).normal(size=900)
    result = kafbench.compare(frame[:700], "y", inputs="weekend()")
    assert result.summary.rmse.min() < 0.15
    assert result.model.columns == ["y", "time"]
    assert_allclose(result.model.predict(frame[700:].tz_convert("UTC")), frame.y[700:], 0, 0.5)
    assert result.model.predict(frame.iloc[700]) == result.model.predict(frame[700:701])


@pytest.mark.parametrize(
    "labels", [["NA", "EU", "AS"], pd.Categorical([10, 300, 20]), pd.Categorical(["1", "3", "2"])]
)
def test_labels_that_look_like_numbers_or_blanks_stay_labels(labels):
    choice = np.random.default_rng(1).integers(3, size=320)
    frame = pd.DataFrame({"site": pd.Series(labels)[choice].array, "y": 5.0 * (choice == 2)})
    frame.y += 0.01 * np.random.default_rng(2).normal(size=320)
    result = kafbench.compare(frame[:300], "y", lags=0)
    assert result.summary.set_index("plugin").rmse["rls"] < 0.1
    assert_allclose(result.model.predict(frame[300:]), frame.y[300:], 0, 0.1)


def test_a_dict_may_call_code_in_folders_below_the_current_one(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for folder, code in (("paper", "from gain import GAIN"), ("lib", "GAIN = 2")):
        (tmp_path / folder).mkdir()
        (tmp_path / folder / ("rule.py" if folder == "paper" else "gain.py")).write_text(code)
    (tmp_path / "h.csv").write_text("1\n0.5\n")
    algorithm = {
        "python": "paper",
        "path": ["lib"],
        "call": "from rule import GAIN; y = GAIN * h.sum() * x",
        "params": {"h": {"file": "h.csv"}},
    }
    dataset = {"samples": 200, "equations": ["x = normal(0, 1)", "d = 3*x"], "target": "d"}
    (row,) = kafbench.run({"dataset": dataset, "algorithm": algorithm}).summary.itertuples()
    assert (row.rmse, row.peeking) == (0, "passed")
