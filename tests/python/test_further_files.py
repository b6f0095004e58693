"""Test sets, files side by side, lists from files and files of algorithms."""

from pathlib import Path

import kafbench
import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose, assert_array_equal


@pytest.fixture
def parts():
    frame = pd.DataFrame(np.random.default_rng(1).normal(size=(200, 2)), columns=["a", "b"])
    frame["y"] = 2 * frame.a - frame.b
    return frame[:150], frame[150:]


def scored(result, label):
    rows = result.predictions
    return rows[(rows.label == label) & (rows.scored == 1)]


def test_compare_scores_a_test_set_in_each_form_of_the_data(parts, program):
    train, test = parts
    train.to_csv("train.csv", index=False)
    test.to_csv("test.csv", index=False)
    for data, target, held_out in [
        (train, "y", test[["y", "b", "a"]]),
        (train[["a", "b"]].to_numpy(), train.y.to_numpy(), (test[["a", "b"]].to_numpy(), test.y)),
        ("train.csv", "y", Path("test.csv")),
    ]:
        result = kafbench.compare(data, target, test=held_out, lags=0, progress=False)
        assert_allclose(scored(result, "RLS (linear)").target, test.y, rtol=1e-12)
        assert_allclose(scored(result, "RLS (linear)").prediction, test.y, atol=0.01)


def test_a_saved_suite_keeps_its_test_frame(parts):
    first = kafbench.compare(parts[0], "y", test=parts[1], save_suite="s.toml", progress=False)
    assert_array_equal(kafbench.run("s.toml", progress=False).summary.rmse, first.summary.rmse)


def test_a_test_set_in_another_form_is_refused(parts):
    train, test = parts
    with pytest.raises(ValueError, match="both be files, or neither"):
        kafbench.compare(train, "y", test="test.csv")
    with pytest.raises(ValueError, match=r"a pair \(X, y\)"):
        kafbench.compare(train[["a", "b"]], train.y, test=test[["a", "b"]])
    with pytest.raises(ValueError, match='test has no column "b"'):
        kafbench.compare(train, "y", test=test[["a", "y"]], progress=False)


def test_a_dict_takes_a_frame_as_its_test_file(parts):
    suite = {
        "dataset": {"file": parts[0], "test_file": parts[1], "target": "y"},
        "protocol": {"kind": "holdout"},
        "algorithm": {"plugin": "rls"},
    }
    assert_allclose(scored(kafbench.run(suite), "rls").prediction, parts[1].y, atol=0.01)


def test_a_dicts_paths_start_from_the_current_folder(parts):
    for name, frame in zip(("train", "test"), parts, strict=True):
        np.savetxt(f"{name}.txt", frame.a)
    np.save("h.npy", [3.0, -1.0])
    Path("more").mkdir()
    Path("more/mine.toml").write_text("[[algorithm]]\nplugin = 'rls'\nlabel = 'Mine'")
    suite = {
        "dataset": {
            "file": {"u": "train.txt"},
            "constants": {"h": {"file": "h.npy"}},
            "weights": {"file": Path("h.npy")},
            "equations": ["d = h[0]*u + h[1]*u[n-1]"],
            "inputs": ["u"],
            "embedding": 2,
            "target": "d",
        },
        "protocol": {"kind": "holdout", "test_file": {"u": "test.txt"}},
        "algorithm": {"plugin": "mean"},
    }
    result = kafbench.run(suite, entrants=["more/mine.toml"], progress=False)
    assert_allclose(scored(result, "Mine").target, np.convolve(parts[1].a, [3, -1], "valid"))
    assert result.summary.set_index("label").msd_db["Mine"] < -40
