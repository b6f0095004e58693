import copy
import pickle
from pathlib import Path

import kafbench
import numpy as np
import pandas as pd
import pytest
from kafbench import Filter
from numpy.testing import assert_allclose, assert_array_equal


@pytest.mark.parametrize("plugin", kafbench.plugins())
def test_a_pickled_model_goes_on_exactly_from_any_sample(plugin, samples_for):
    X, y = (each[:560] for each in samples_for(plugin))
    model, answers = Filter(plugin, seed=5), []
    for a, b in ((0, 1), (1, 100), (100, 530), (530, 560)):
        model = pickle.loads(pickle.dumps(model))
        answers += model.process(X[a:b], y[a:b]).tolist()
    assert_array_equal(answers, Filter(plugin, seed=5).process(X, y))


def test_a_copy_learns_on_its_own():
    model = Filter("lms", step=0.5, bias=False)
    model.process([1], 8)
    copy.copy(model).process([1], 8)
    assert model.predict([1]) == 4


def test_a_model_passes_to_the_program_and_back(samples, stream):
    X, y = samples
    whole, model = Filter("krls-t").process(X, y), Filter("krls-t")
    model.process(X[:100], y[:100])
    model.save("a.model")
    middle = stream(np.c_[X, y][100:300], "--load", "a.model", "--save", "b.model")
    assert_array_equal(middle, whole[100:300])
    assert_array_equal(Filter.load("b.model").process(X[300:], y[300:]), whole[300:])


def test_stored_models_go_on_as_they_did(source):
    folders = [source / "tests/stored" / name for name in ("models-1", "models-2-opening")]
    files = [file for folder in folders for file in folder.glob("*.model")]
    assert len(files) == 25
    for file in files:
        rows = pd.read_csv(file.with_name("continued.csv"))
        answers = Filter.load(file).process(rows[["x1", "x2"]], rows.y)
        assert_allclose(answers, rows[file.stem], 0, 1e-8, err_msg=file.name)


@pytest.mark.parametrize("name", ["plant", "shops"])
def test_stored_pipelines_take_a_frame(source, name):
    file = source / "tests/stored/models-2" / f"{name}.model"
    dialect = {"sep": ";", "decimal": ","} if name == "plant" else {}
    rows = pd.read_csv(file.with_suffix(".csv"), keep_default_na=False, **dialect)
    assert_allclose(Filter.load(file).process(rows), np.loadtxt(file.with_suffix(".txt")), 0, 1e-8)


def test_a_file_that_is_no_model_is_neither_read_nor_replaced():
    model = Filter("rls", dimension=2)
    Path("notes.txt").write_text("precious")
    for call in (model.save, Filter.load):
        with pytest.raises(ValueError, match=r"notes\.txt.* not a kafbench model"):
            call("notes.txt")
    assert Path("notes.txt").read_text() == "precious"
    with pytest.raises(OSError, match="nowhere"):
        model.save("nowhere/m.model")


def test_a_damaged_model_is_refused():
    Filter("rls", dimension=2).save("m.model")
    whole = Path("m.model").read_bytes()
    for damaged in (whole[:-20], whole[:30], whole.replace(b"dimension 2", b"dimension 3")):
        Path("m.model").write_bytes(damaged)
        with pytest.raises(ValueError, match=r"m\.model.*damaged"):
            Filter.load("m.model")
