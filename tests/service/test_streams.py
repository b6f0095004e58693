"""A stream that is fit for service."""

import subprocess
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from service import BUILD, plant, rmse, suite, table_of

LAGS = "time = 'time', inputs = ['u[n-1]', 'y[n-1]'], embedding = 12"


def learned():
    return int(Path("m").read_bytes().partition(b"\nlearned ")[2].split()[0])


def lines_of(frame):
    return frame.to_csv(index=False, header=False).splitlines(True)


@pytest.mark.parametrize("is_absent", [True, False])
def test_one_missing_hour_costs_no_other_answer_and_is_not_learned(user, is_absent):
    frame = plant(600)
    user.train(frame[:500], suite(LAGS))
    before = learned()
    new = frame[500:].drop(520) if is_absent else frame[500:].assign(y=frame.y.drop(520))
    answers = user.stream(new, "--save", "m", columns="prediction,stand_in")
    assert answers.stand_in.sum() == 12 and learned() == before + 87
    assert "12 of" in user.said and "not learned" in user.said
    errors = answers.prediction - frame.y[new.index].to_numpy()
    assert rmse(errors) < 0.15 and errors.notna().all()
    run = user.train(pd.concat([frame[:500], new]), suite(LAGS)).query("row >= 500")
    assert list(answers.prediction[run.row - 500]) == list(run.prediction)


def test_a_forecast_reaches_any_distance_and_leaves_no_trace(user):
    wave = plant(900).assign(y=np.sin(np.arange(900) / 5))
    user.train(
        wave[:500],
        suite(
            "time = 'time', embedding = 2", algorithm="plugin = 'rls', params.regularization = 1e-9"
        ),
    )
    usual = user.stream(wave[500:520])
    answers = user.stream(
        wave[500:].assign(y=np.nan), "--save", "m", columns="prediction,lower,upper"
    )
    assert rmse(answers.prediction - wave.y[500:].to_numpy()) < 1e-3
    widths = answers.upper - answers.lower
    assert widths[99] == pytest.approx(10 * widths[0], rel=1e-3)
    assert user.stream(wave[500:520]).equals(usual)
    far = user.stream(wave[640:641].assign(y=np.nan)).prediction[0]
    assert far == pytest.approx(wave.y[640], abs=1e-3)


def test_rows_ahead_get_the_leads_of_a_range(user):
    frame = plant(420)
    text = suite("time = 'time', inputs = ['y', 'u', 'u[n-1]'], known = 'u', horizon = '1..6'")
    run = user.train(frame, text).set_index(["row", "lead"]).prediction
    user.train(frame[:400], text)
    answers = user.stream(frame[400:408].assign(y=np.nan), columns="prediction,lead,stand_in")
    assert list(answers.lead) == [1, 2, 3, 4, 5, 6, 6, 6]
    assert list(answers.stand_in) == [0] * 6 + [1] * 2
    assert list(answers.prediction[:6]) == [run[399 + lead, lead] for lead in range(1, 7)]


def test_last_outlives_the_rows_that_a_stream_keeps(user):
    frame = plant(3000)
    frame.loc[(frame.index > 200) & (frame.index % 1100 > 0), "u"] = np.nan
    text = suite("time = 'time', inputs = ['last(u)', 'age(u)']")
    run = user.train(frame, text)
    user.train(frame[:900], text)
    assert list(user.stream(frame[900:]).prediction) == list(run.prediction[900:])


def test_a_model_from_a_holdout_is_frozen_until_it_is_told_to_learn(user):
    frame = plant(600)
    text = suite(LAGS, "kind = 'holdout', train = 200")
    run = user.train(frame, text).query("row >= 500")
    user.train(frame[:500], text)
    assert "It is frozen" in user.said and learned() == 200
    assert list(user.stream(frame[500:550], "--save", "m").prediction) == list(run.prediction[:50])
    user.stream(frame[550:], "--save", "m", "--learn")
    assert learned() == 250


def test_after_a_test_file_a_model_gives_the_answers_that_it_was_scored_on(user):
    test = plant(150, seed=2)
    test.to_csv("test.csv", index=False)
    user.compare(plant(500), "--test", "test.csv")
    run = user.predictions()
    run = run[(run.scored == 1) & (run.label == user.summary().rmse.idxmin())]
    assert list(user.stream(test).prediction[run.row]) == list(run.prediction)


def test_columns_are_written_under_a_header(user):
    frame = plant(260).assign(site="=a,b", z=lambda own: 2 * own.y)
    text = suite("time = 'time', group = 'site', inputs = ['u']").replace("'y'", "['y', 'z']")
    user.train(frame[:250], text)
    answers = user.stream(frame[250:], columns="time,series,target,prediction")
    assert list(answers) == [
        "time",
        "series",
        "target_y",
        "target_z",
        "prediction_y",
        "prediction_z",
    ]
    assert list(answers.time) == list(frame.time[250:].astype(str))
    assert set(answers.series) == {"'=a,b"} and list(answers.target_z) == list(frame.z[250:])
    assert user.send("", "--load", "m", "--columns", "time,row") == "time,row\n"
    for column, cause in (("label", "no target of two labels"), ("width", "width")):
        user.send("", "--load", "m", "--columns", column, status=2)
        assert cause in user.said


@pytest.mark.parametrize("has_time", [True, False])
def test_a_bad_row_is_named_answered_and_taken_for_a_missing_one(user, has_time):
    frame = plant(340) if has_time else plant(340).drop(columns="time")
    user.train(frame[:300], suite(LAGS if has_time else LAGS.removeprefix("time = 'time', ")))
    lines = lines_of(frame[300:])
    bad = [*lines[:10], "ERR 17\n", *lines[11:]]
    assert len(user.send("".join(bad), "--load", "m", status=2).split()) == 10
    answers = user.send("".join(bad), "--load", "m", "--on-bad-row", "skip").split()
    assert "standard input:11: " in user.said and answers.pop(10) == "nan"
    assert "1 of 40 rows were bad" in user.said and "lacked a time" not in user.said
    blank = frame[300:].assign(u=frame.u.drop(310), y=frame.y.drop(310))
    text = blank.to_csv(index=False, header=False, na_rep="NA")
    assert answers == np.delete(user.send(text, "--load", "m").split(), 10).tolist()


def test_a_header_that_does_not_fit_is_never_skipped(user):
    user.train(plant(300), suite(LAGS))
    user.send("time,y\n2024-01-01,1\n", "--load", "m", "--on-bad-row", "skip", status=2)
    assert 'no column "u"' in user.said


def test_bad_rows_before_the_first_good_one_are_answered_too(user):
    options = ("lms", "--scale", "1", "--on-bad-row", "skip", "--columns", "row,prediction")
    answers = table_of(user.send("1,x\n1,2\n1,2,3\n1,2\n", *options))
    assert list(answers.row) == [1, 2, 3, 4]
    assert list(answers.prediction.isna()) == [True, False, True, False]


def test_codes_for_missing_values_can_be_named_late(user):
    frame = plant(320)
    user.train(frame[:300], suite(LAGS))
    coded = frame[300:].astype({"y": object})
    coded.loc[[303, 310], "y"] = [-999, "off"]
    blank = frame[300:].assign(y=frame.y.drop([303, 310]))
    assert user.stream(coded, "--missing=-999,off").equals(user.stream(blank))
    assert (
        user.send("1,-999\n1,off\n1,2\n", "lms", "--scale", "1", "--missing=-999,off").split()
        == ["0"] * 3
    )


def test_a_killed_stream_loses_less_than_its_stride(user):
    frame = plant(400)
    user.train(frame[:300], suite(LAGS))
    before, whole = learned(), user.stream(frame[300:]).prediction
    command = [BUILD / "bin/kafbench", "stream", "--load", "m", "--save", "m", "--save-every", "10"]
    with subprocess.Popen(
        command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True
    ) as stream:
        for line in lines_of(frame[300:347]):
            stream.stdin.write(line)
            stream.stdin.flush()
            assert stream.stdout.readline()
        stream.kill()
    assert learned() == before + 40
    assert list(user.stream(frame[340:], "--save", "m").prediction) == list(whole[40:])


@pytest.mark.parametrize("test", ["test_file = 'test.csv'", "test_rows = [300, 399]"])
def test_a_frozen_model_keeps_the_local_clock_and_a_time_its_offset(user, test):
    frame = plant(400).assign(y=np.sin(np.arange(400) * np.pi / 12))
    frame["time"] = frame.time.dt.strftime("%Y-%m-%d %H:%M:%S-09:30")
    frame[300:].to_csv("test.csv", index=False)
    text = suite(f"time = 'time', inputs = ['sin(day)'], {test}", "kind = 'holdout'")
    run = user.train(frame[:300] if "file" in test else frame, text).query("scored == 1")
    answers = user.stream(frame[300:], columns="time,prediction")
    assert list(answers.prediction) == list(run.prediction)
    assert list(answers.time) == list(frame.time[300:])


def test_a_plan_needs_only_its_time_and_the_known_columns(user):
    frame = plant(320).assign(v=np.cos(np.arange(320)))
    inputs = "inputs = ['y', 'u', 'v'], known = 'u', horizon = '1..3'"
    user.train(frame[:300], suite(f"time = 'time', {inputs}"))
    blank = user.stream(frame[300:].assign(v=np.nan, y=np.nan))
    assert user.stream(frame[300:][["time", "u"]]).equals(blank) and blank.prediction.notna().all()
    for columns, lacking in [(["time", "v"], "u"), (["time", "u", "y"], "v")]:
        user.send(frame[300:][columns].to_csv(index=False), "--load", "m", status=2)
        assert f'no column "{lacking}"' in user.said


def test_a_late_target_may_come_with_only_its_time(user):
    frame = plant(340)
    inputs = "inputs = ['u', 'u[n-1]', 'y[n-3]'], delay = 3"
    user.train(frame[:300], suite(f"time = 'time', {inputs}"))
    rows = []
    for n in range(300, 340):
        rows += [frame[n - 3 : n - 2].assign(u=np.nan)] if n >= 303 else []
        rows.append(frame[n : n + 1].assign(y=np.nan))
    late = pd.concat(rows)
    answers = user.stream(late).prediction[late.y.isna().to_numpy()]
    assert list(answers) == list(user.stream(frame[300:]).prediction)


def test_fresh_inputs_get_the_first_lead_though_targets_are_sparse(user):
    frame = plant(900)
    frame["y"] = frame.y[::4]
    text = suite("time = 'time', inputs = ['last(y)', 'u'], horizon = '1..3'")
    run = user.train(frame, text).query("row >= 800 and lead == 1")
    user.train(frame[:800], text)
    answers = user.stream(frame[800:], columns="lead,prediction")
    assert set(answers.lead) == {1}
    assert list(answers.prediction[run.row - 800]) == list(run.prediction)
    assert list(user.stream(frame[800:803][["time"]], columns="lead").lead) == [1, 2, 3]
