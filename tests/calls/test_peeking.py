import re
from pathlib import Path

import pytest
from parts import HOLDOUT, ONLINE, SERIES, SYSTEM, call, matlab, plugin

AFTER_UPDATE = "computed after the update"
WHOLE_SIGNAL = "a figure of the whole, such as its power"


def check(user, setting, causes):
    """Each call has the cause that it must fail with, or none."""
    calls = (call(code, str(i)) for i, code in enumerate(causes))
    rows = user.run(setting, *calls, status=int(any(causes.values())))
    for (code, cause), row in zip(causes.items(), rows.values(), strict=True):
        assert (row["status"], row["peeking"]) == (
            ("failed",) * 2 if cause else ("ok", "passed")
        ), code
        assert cause in row["problem"], code


def test_an_output_after_the_update_fails(user):
    check(
        user,
        SYSTEM + ONLINE,
        {
            "y, _ = nlms(x, d, L, 0.5)": "",
            "y, _ = nlms(x, d, L, 0.5, lambda n: True)": AFTER_UPDATE,
            "y, _ = nlms(x, d, L, 1e-4, lambda n: True)": AFTER_UPDATE,
            "y = robust_after_update(X, d, np.sign)": AFTER_UPDATE,
            "y = robust_after_update(X, d, lambda e: e * np.exp(-e * e))": AFTER_UPDATE,
            "import adaptfilt; y = np.r_[0, 0, 0, adaptfilt.nlms(x, d, L, 0.1)[0]]": AFTER_UPDATE,
        },
    )


def test_a_peek_at_one_row_in_ten_fails_wherever_it_falls(user):
    rules = [f"n % 10 == {last}" for last in (0, 3, 9)]
    rules += [f"np.random.RandomState([n, {seed}]).rand() < 0.1" for seed in range(3)]
    causes = {f"y, _ = nlms(x, d, L, 0.5, lambda n: {rule})": "own target" for rule in rules}
    check(user, SYSTEM + ONLINE, {**causes, "y = x.copy(); y[333] = d[333]": "sample 333"})


def test_a_figure_of_the_whole_signal_fails(user):
    check(
        user,
        SYSTEM + ONLINE,
        {
            "y, _ = nlms(x, d / d.std(), L, 0.5)": WHOLE_SIGNAL,
            "y = nlms(x, d - d.mean(), L, 0.5)[0] + d.mean()": WHOLE_SIGNAL,
            "y = X @ np.linalg.lstsq(X, d)[0]": WHOLE_SIGNAL,
        },
    )


@pytest.mark.parametrize("data", [SYSTEM, SERIES], ids=["system", "series"])
def test_block_filters_pass_in_either_precision(user, data):
    check(
        user,
        data + ONLINE,
        {
            "y = block_lms(x, d, 32, 0.2)": "",
            "e = d - block_lms(x, d, 64, 0.2, np.float32)": "",
            "y = block_lms(x, d, 32, 0.2, after_update=True)": "after that block's update",
        },
    )


def test_the_next_row_of_a_series_holds_the_answer(user):
    check(user, SERIES + ONLINE, {"y = x": "", "y = np.r_[x[1:], 0] / 2": "next row's inputs"})


def test_a_scaled_lag_that_the_file_already_has_holds_it_too(user):
    user.run(SERIES, ONLINE, plugin("mean"))
    series = user.table()["s"]
    rows = "".join(
        f"{3 * old + 1:.4f},{new}\n" for old, new in zip(series, series[1:], strict=False)
    )
    Path("lags.csv").write_text("old,new\n" + rows)
    table = "[dataset]\nfile = 'lags.csv'\ntarget = 'new'\n"
    check(user, table + ONLINE, {"y = np.r_[x[1:], 0]": "own target"})


def test_a_frozen_model_may_use_no_test_target(user):
    check(
        user,
        SERIES + HOLDOUT,
        {
            "y_test = X_test @ np.linalg.lstsq(X, d)[0]": "",
            "y_test = nlms(x_test, d_test, L, 0.5)[0]": "learn from d_test",
            "y_test = np.r_[x_test[1:], 0]": "Later rows of its test inputs",
        },
    )


def test_other_later_inputs_get_a_note(user):
    check(user, SYSTEM + ONLINE, {"y = x / x.std()": "", "y = x": ""})
    assert re.findall(r"The predictions of (\d) depend on later inputs", user.said) == ["0"]


def test_errors_that_were_never_computed_are_named(user):
    code = "e = np.r_[np.zeros(20), (d - x)[20:]]"
    check(user, SYSTEM + ONLINE, {code: ""})
    check(user, SYSTEM + "[protocol]\nskip = 5\n", {code: "raise skip"})


def test_code_that_refuses_strange_targets_is_tested_within_their_range(user):
    guard = "assert abs(d).max() < 9; "
    check(user, SYSTEM + ONLINE, {guard + "y = x": "", guard + "y = (x + d) / 2": "own target"})


def test_randomness_is_not_taken_for_peeking(user):
    noise = "np.random.RandomState().normal(0, 0.01, N)"
    calls = call(f"y = x + {noise}"), call(f"y = d + {noise}", "B")
    seeded = call("y = x + np.random.default_rng().normal(0, 0.01, N)", "C")
    rows = user.run(SYSTEM, ONLINE, *calls, seeded, status=1)
    assert [row["peeking"] for row in rows.values()] == ["untested", "failed", "passed"]


def test_each_switch_and_each_point_of_a_sweep_is_tested(user):
    code = "y, _ = nlms(x, d, L, 0.5, lambda n: late)"
    searched = call(code, "A", "tune.late = [false, true]")
    rows = user.run(SYSTEM, ONLINE, searched, call(code, "B", "sweep.late = [0, 1]"), status=1)
    assert [row["status"] for row in rows.values()] == ["failed", "ok", "failed"]
    assert "with late = true" in rows["A"]["problem"]


def test_it_is_made_at_a_setting_that_is_stable(user):
    code = "y = (x + d) / 2 if mu < 0.001 else np.full(N, np.inf)"
    rows = user.run(SYSTEM, ONLINE, call(code, "A", "tune.mu = { min = 1e-4, max = 1 }"), status=1)
    assert rows["A"]["peeking"] == "failed"


def test_it_is_made_once_however_many_runs_and_draws_there_are(user):
    def count_calls(runs, draws):
        log = Path("log")
        log.write_text("")
        code = "y = mu * x; print(file=open('log', 'a'))"
        setting = f"{ONLINE}runs = {runs}\n[tuning]\ndraws = {draws}\n"
        tune = "tune.mu = { min = 0.1, max = 2 }"
        user.run(SYSTEM, setting, call(code, "A", tune), options=["--no-cache"])
        return len(log.read_text()) - runs * (1 + draws)

    assert count_calls(1, 2) == count_calls(4, 10) <= 25


def test_matlab_is_tested_too(user):
    rows = user.run(SYSTEM, ONLINE, matlab("[~, y] = whole_nlms(x, d / std(d), 0.5, L)"), status=1)
    assert WHOLE_SIGNAL in rows["A"]["problem"]


def test_check_plugin_runs_it_on_data_of_its_own(user):
    words = "check-plugin", "filters.py", "--set", "mu=0.5", "--call"
    assert "No check failed" in user.kafbench(*words, "y, _ = nlms(x, d, L, mu)")
    assert "It cannot see" in user.said
    assert AFTER_UPDATE in user.kafbench(*words, "y, _ = nlms(x, d, L, mu, bool)", status=1)
    assert "FAILED peeking" in user.kafbench(*words, "y_test = mu * d_test", status=1)
    assert "untested peeking" in user.kafbench(*words, "e2 = mu * d * d")
    assert "it diverged" in user.kafbench(*words, "y = x / (mu - 0.5)", status=1)


def test_a_search_that_finds_a_peek_fails(user):
    code = "y = np.r_[np.zeros(k), d][:N]"
    setting = ONLINE + "runs = 2\n[tuning]\ndraws = 30\n"
    rows = user.run(SYSTEM, setting, call(code, "A", "tune.k = { min = 0, max = 12 }"), status=1)
    assert "with k = 0, it peeks at its own target" in rows["A"]["problem"]


def test_errors_are_judged_as_they_are_scored(user):
    honest = "e = d - nlms(x, d, L, 0.5)[0]; "
    check(
        user,
        SYSTEM + ONLINE,
        {
            honest + "e = e.clip(-2, 2)": "",
            honest + "e = e.clip(-0.15, 0.15)": "to be clipped",
            honest + "e = -e": "turn its sign",
            honest + "e = e * e": "or set e2",
            "e = d - nlms(x, d, L, 0.01, lambda n: True)[0]": AFTER_UPDATE,
            "e = d - robust_after_update(X, d, np.sign)": AFTER_UPDATE,
        },
    )
    assert "0 seems to clip e" in user.said


def test_decisions_that_peek_are_caught_at_most_rows(user):
    symbols = SYSTEM.replace("c + normal(0, 0.05)", "sign(c)")
    code = "y = np.sign(nlms(x, d, L, 0.5, lambda n: True)[0])"
    problem = user.run(symbols, ONLINE, call(code), status=1)["A"]["problem"]
    assert AFTER_UPDATE in problem
    assert int(re.search(r"as at (\d+) of", problem)[1]) >= 10
