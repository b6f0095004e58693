"""Several targets in suites."""

from pathlib import Path

import numpy as np
import pytest
from numpy.testing import assert_allclose
from signals import algorithm, circular, dataset, values, write

BOTH = "inputs = ['x', 'z'], target = ['a', 'b']"


@pytest.fixture
def columns(user):
    random = np.random.default_rng(1)
    x, z = random.normal(size=(2, 400))
    noise = random.normal(size=(2, 400))
    made = {
        "x": x,
        "z": z,
        "a": 1000 * (x - z + 0.1 * noise[0]),
        "b": np.sin(2 * x) + 0.1 * noise[1],
    }
    made["c"] = 2j * x + 0.1 * circular(random, 400)
    write(**made)
    return made


@pytest.mark.parametrize(
    "keys, protocol",
    [
        ("inputs = ['x', 'z'], standardize = true, center_target = true", "skip = 100"),
        ("inputs = ['a', 'b', 'x'], embedding = 2, horizon = 3, difference = true", "skip = 100"),
        ("inputs = ['x', 'z']", "kind = '5x2'"),
    ],
)
def test_each_output_is_predicted_as_it_would_be_alone(user, columns, keys, protocol):
    ids = ("nlms", "knlms", "krls", "qklms", "mean", "persistence")
    field = [algorithm(plugin) for plugin in ids]
    user.run(dataset(keys + ", target = ['a', 'b']", protocol), *field)
    together = {plugin: values(user, plugin) for plugin in ids}
    assert [row["output"] for row in user.rows("predictions.csv")[:4]] == ["a", "b", "a", "b"]
    for k, name in enumerate("ab"):
        user.run(dataset(f"{keys}, target = '{name}'", protocol), *field)
        for plugin in ids:
            assert_allclose(together[plugin][:, k], values(user, plugin), rtol=1e-7, atol=1e-7)


def test_the_ranking_is_by_the_mean_of_the_nmses_in_any_unit(user, columns):
    rows = user.run(dataset(BOTH, "skip = 100"), algorithm("rls"), algorithm("krls"))
    targets = np.c_[columns["a"], columns["b"]][100:]
    for label, row in rows.items():
        nmses = np.mean(abs(targets - values(user, label)[100:]) ** 2, axis=0) / targets.var(0)
        assert row["measure"] == "nmse_db"
        assert float(row["score"]) == pytest.approx(10 * np.log10(nmses.mean()))
        assert float(row["nmse_db"]) == pytest.approx(float(row["score"]))
        assert_allclose(user.entry(label)["curves"]["output nmse"], nmses, rtol=1e-5)
    # By the plain sum of squares, the large linear target would give it to RLS.
    assert rows["krls"]["verdict"] == "best"


def test_tuning_and_a_test_curve_do_not_depend_on_the_unit_of_one_target(user, columns):
    found = []
    for unit in (1, 2.0**-20):
        write(**columns | {"a": columns["a"] * unit})
        task = dataset(BOTH, "kind = 'holdout', test_curve = true")
        row = user.run(task, "tuning.draws = 12\n", algorithm("klms", more="tune = true"))["klms"]
        curve = user.curve("test", "klms")
        assert curve[200] == pytest.approx(float(row["rmse"]) ** 2)
        found.append(float(row["score"]))
    assert found[0] == pytest.approx(found[1])


def test_real_and_complex_targets_go_together(user, columns):
    field = algorithm("rls"), algorithm("gmcc"), algorithm("persistence")
    user.run(dataset("inputs = ['x', 'z'], target = ['b', 'c']", "skip = 100"), *field)
    assert [user.entry(label)["models"] for label in ("rls", "gmcc")] == [2, 3]
    assert_allclose(values(user, "persistence")[1:], np.c_[columns["b"], columns["c"]][:-1])
    assert np.max(abs(values(user, "rls")[100:, 1] - columns["c"][100:])) < 0.5


def test_a_row_that_lacks_one_target_is_left_out(user, columns):
    write(**columns | {"b": np.where(np.arange(400) == 7, np.nan, columns["b"])})
    user.run(dataset(BOTH), algorithm("mean"))
    assert set(range(400)) - set(user.column("row", "mean")) == {7}


def test_a_small_target_that_blows_up_is_not_hidden_by_a_large_one(user, columns):
    write(x=columns["x"], z=columns["z"], a=np.full(400, 1e12) + columns["a"], b=columns["b"])
    constant = "[[algorithm]]\npython = 'numpy'\ncall = 'y = 1e6 + 0*x'\nlabel = 'far'\n"
    assert user.run(dataset(BOTH), constant, status=1)["far"]["status"] == "diverged"


def test_each_target_has_its_truth_its_weights_and_its_symbols(user):
    system = """[dataset]
        samples = 4000
        equations = ['s = qam(4)', 't = 3*qam(16)', 'x = s + t', 'z = s - t',
                     'a = s + cnormal(0.1)', 'b = t + cnormal(0.1)']
        inputs = ['x', 'z']
        target = ['a', 'b']
        truth = ['s', 't']
        weights = [0.5, 0.5, 0.5, -0.5]
        [protocol]
        measure = 'ser'
        skip = 100
        """
    rows = user.run(system, algorithm("rls", "forgetting = 1"), algorithm("mean"))
    assert (rows["rls"]["errors"], rows["rls"]["decisions"]) == ("0", "7800")
    assert float(rows["mean"]["ser"]) == pytest.approx((3 / 4 + 15 / 16) / 2, abs=0.02)
    assert float(rows["rls"]["msd_db"]) < -45


@pytest.mark.parametrize(
    "keys, words",
    [
        ("target = ['a', 'A']", 'target has "a" twice'),
        ("target = []", "a column, or a list"),
        ("target = ['a', 'b'], truth = 'x'", "one for each target"),
        ("target = ['a', 'b'], inputs = ['x', 'b']", "gives the answer away"),
        (BOTH + ", weights = [1, 2]", "for each target in turn; that is 4, not 2"),
    ],
)
def test_a_fault_in_the_targets_is_refused(user, columns, keys, words):
    said = user.refusal(dataset(keys), algorithm("nlms"))
    assert "suite.toml:1:" in said and words in said


def test_a_target_that_never_moves_is_named(user, columns):
    write(**columns | {"b": np.ones(400)})
    assert "That fails for b;" in user.refusal(dataset(BOTH), algorithm("rls"))


def test_wild_rows_that_decide_the_mean_nmse_are_named(user, columns):
    columns["a"][250], columns["b"][300] = 1e9, 1e6
    write(**columns)
    task = dataset(BOTH + ", outliers = 'skip'", "skip = 100")
    user.run(task, algorithm("rls"), algorithm("mean"), options=("--save-model", "m"))
    assert "2 rows make" in user.said and "row 250" in user.said
    assert b"plugin rls" in Path("m").read_bytes()


@pytest.mark.parametrize("options", [("--complex",), ("--outputs", "3")])
def test_complexity_counts_what_a_run_does(user, options):
    draw, targets = (
        ("cnormal(1)", "'a'") if "--complex" in options else ("normal(0, 1)", "'a', 'b', 'c'")
    )
    equations = [f"{name} = {draw}" for name in "xabc"]
    task = f"inputs = ['x'], target = [{targets}]"
    system = f"dataset = {{ samples = 50, equations = {equations}, {task} }}\n"
    ids = ("nlms", "gmcc")
    rows = user.run(system, *(algorithm(plugin, "bias = false") for plugin in ids))
    listed = user.kafbench("complexity", "--dimension", "1", "--csv", *options).split()
    assert {f"{plugin},{rows[plugin]['multiplications']}" for plugin in ids} <= set(listed)
