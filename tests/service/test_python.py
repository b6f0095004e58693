"""The same tasks from Python."""

import pickle

import kafbench
import numpy as np
import pytest
from service import plant, suite


def test_a_winner_answers_as_its_stream_does(user):
    frame = plant(520)
    options = {"horizon": range(1, 4), "known": ["u"], "bounds": (-1, None), "interval": 0.8}
    result = kafbench.compare(frame[:500], "y", progress=False, save_model="m", **options)
    assert result.summary.interval_coverage.between(0.75, 0.85).all()
    assert "1 to 3 rows ahead" in result.model.task and "from -1 to inf" in result.model.task
    new = frame[500:].assign(y=frame.y[:515])
    streamed = user.stream(new, columns="prediction,lower,upper,alarm,lead,stand_in")
    with pytest.warns(UserWarning, match="2 of 20 rows lacked a lag"):
        answers = pickle.loads(pickle.dumps(result.model)).answer(new)
    for name, values in answers._asdict().items():
        np.testing.assert_array_equal(values, streamed[name], name)


def test_a_model_from_a_holdout_learns_once_it_is_thawed(user):
    frame = plant(400)
    user.train(frame[:300], suite("inputs = ['u']", "kind = 'holdout', train = 100"))
    model = kafbench.Filter.load("m")
    model.process(frame[300:350])
    assert model.learned == 100
    model.thaw()
    model.process(frame[350:])
    assert model.learned == 150


def test_a_suite_as_a_dict_takes_the_keys(user):
    dataset = {
        "file": plant(300),
        "target": "y",
        "inputs": ["u"],
        "bounds": [0, np.inf],
        "delay": 3,
    }
    result = kafbench.run({"dataset": dataset, "algorithm": [{"plugin": "rls"}]}, progress=False)
    assert result.predictions.prediction.min() == 0


def test_a_plan_needs_only_its_time_and_the_known_columns(user):
    frame = plant(303).assign(v=np.cos(np.arange(303)))
    inputs = "inputs = ['y', 'u', 'v'], known = 'u', horizon = '1..3'"
    user.train(frame[:300], suite(f"time = 'time', {inputs}"))
    model, plan = kafbench.Filter.load("m"), frame[300:][["time", "u"]]
    np.testing.assert_allclose(model.predict(plan), user.stream(plan).prediction, rtol=1e-14)
    with pytest.raises(ValueError, match='no column "v"'):
        model.process(frame[300:].drop(columns="v"))
