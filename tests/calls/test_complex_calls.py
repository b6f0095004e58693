"""Calls on complex data, and on several targets."""

import re
from pathlib import Path

import numpy as np
import pytest
from complex_parts import (
    LMS,
    OTHER_TAPS,
    TAPS,
    assert_same,
    dataset,
    plain_lms,
    predictions,
    weights,
    write_signals,
)
from parts import HOLDOUT, ONLINE, call, matlab, plugin

PYTHON_LMS = "y, W = lms(X, d)\n"
MATLAB_LMS = "[y, W] = complex_lms(X, d, 0.02)\n"


def python(code, label="A", keys=""):
    return call(code, label, keys, "python = 'complex_filters.py'")


def figure(rows, label, name):
    return pytest.approx(float(rows[label][name]), rel=1e-9)


def test_the_manuals_calls_of_pydaptivefiltering_equal_our_filters(user):
    manual = (Path(__file__).parents[2] / "docs/calls.md").read_text()
    calls = next(b for b in re.findall("```toml\n(.*?)```", manual, re.S) if "pydaptive" in b)
    rows = user.run(
        dataset(keys=weights(TAPS)),
        ONLINE,
        calls,
        plugin("nlms", "params = { step = 0.5, regularization = 0.1, bias = false }"),
        plugin("rls", "params = { forgetting = 0.99, regularization = 0.1, bias = false }"),
    )
    for theirs, ours in (("Their NLMS", "nlms"), ("Their RLS", "rls")):
        assert_same(user, theirs, ours)
        assert float(rows[theirs]["msd_db"]) == figure(rows, ours, "msd_db")
        assert rows[theirs]["peeking"] == "passed"


@pytest.mark.parametrize(("target", "inputs"), [("d", "x"), ("d", "r"), ("p", "x")])
def test_a_call_gets_complex_arrays_if_any_signal_is_complex(user, target, inputs):
    user.run(
        dataset(target, inputs),
        ONLINE,
        python("assert X.dtype == x.dtype == d.dtype == complex and L == 3\n" + PYTHON_LMS, "P"),
        matlab("assert(iscomplex(X) && iscomplex(x) && iscomplex(d) && L == 3)\n" + MATLAB_LMS),
    )
    signals = write_signals()
    expected = plain_lms(signals[inputs], signals[target])
    part = np.real if target == "p" else np.asarray
    for label in "PA":
        np.testing.assert_allclose(part(predictions(user, label)), part(expected), atol=1e-12)


@pytest.mark.parametrize("transforms", ["", "standardize = true\ncenter_target = true\n"])
def test_errors_and_weights_are_read_as_complex(user, transforms):
    rows = user.run(
        dataset(keys=weights(TAPS) + transforms),
        ONLINE,
        LMS,
        python("p, W = lms(X, d); e, w = d - p, W[-1]", "P"),
        matlab("[p, W] = complex_lms(X, d, 0.02); e = (d - p).'; w = W(end, :)", "M"),
        python("y = X @ w_true; w = w_true", "Oracle"),
        matlab("y = X * w_true; w = w_true", "Octave"),
    )
    for label in "PM":
        assert_same(user, label, "lms")
        assert float(rows[label]["msd_db"]) == figure(rows, "lms", "msd_db")
    assert_same(user, "Oracle", "Octave")
    assert float(rows["Oracle"]["msd_db"]) < -250
    assert float(rows["Oracle"]["rmse"]) < (0.3 if transforms else 0.08)


@pytest.mark.parametrize("target", ["d", "db"])
def test_a_holdout_takes_predictions_or_a_test_error(user, target):
    rows = user.run(
        dataset(target),
        HOLDOUT,
        LMS,
        python(PYTHON_LMS + "y_test = X_test @ W[-1]", "P"),
        matlab(MATLAB_LMS + "y_test = X_test * W(end, :).'", "M"),
        matlab(MATLAB_LMS + "E = d_test - X_test * W.'; test_mse = mean(E .* conj(E))", "Own"),
    )
    for label in ("P", "M", "Own"):
        assert float(rows[label]["rmse"]) == figure(rows, "lms", "rmse")
        assert float(rows[label]["nmse_db"]) == figure(rows, "lms", "nmse_db")


@pytest.mark.parametrize("taps", [[TAPS], [TAPS, OTHER_TAPS]])
def test_squares_may_keep_the_rounding_of_a_complex_product(user, taps):
    squares = "p, W = lms(X, d); r, v = d - p, W - w_true\n"
    squares += "e2 = r * r.conj() * np.exp(1e-15j); msd = (v * v.conj()).sum(axis=1)"
    rows = user.run(
        dataset("db"[: len(taps)], keys=weights(*taps)),
        ONLINE,
        LMS,
        python(squares, "P"),
        matlab("r = d - complex_lms(X, d, 0.02); e2 = r .* conj(r) * exp(1e-15i)", "M"),
    )
    for label in "PM":
        assert float(rows[label]["rmse"]) == figure(rows, "lms", "rmse")
    assert float(rows["P"]["msd_db"]) == figure(rows, "lms", "msd_db")


@pytest.mark.parametrize(
    ("algorithm", "advice"),
    [
        (python("e2 = (d - lms(X, d)[0])**2"), "abs(e)**2"),
        (python("e2 = np.array([*d**2], object)"), "abs(e)**2"),
        (python(PYTHON_LMS + "msd = (W**2).sum(axis=1)"), "abs(w - w_true)**2"),
        (python(PYTHON_LMS + "atoms = 1j"), "it is a count"),
        (python("y = real_lms(X, d)"), "complex_filters.py:27 has dropped an imaginary part"),
        (matlab("e2 = (d - complex_lms(X, d, 0.02)) .^ 2"), "abs(e) .^ 2"),
        (matlab(MATLAB_LMS + "msd = sum(W .^ 2, 2)"), "abs(w - w_true) .^ 2"),
    ],
)
def test_an_imaginary_part_is_never_dropped(user, algorithm, advice):
    assert advice in user.refusal(dataset(), ONLINE, algorithm)


def test_a_complex_list_from_a_file_is_refused_as_a_parameter(user):
    np.save("start.npy", TAPS)
    algorithm = python("y = X @ start", keys="params.start = { file = 'start.npy' }")
    assert "complex" in user.refusal(dataset(), ONLINE, algorithm)


def test_complex_true_weights_are_not_handed_to_a_call_on_real_data(user):
    said = user.refusal(dataset("p", "r", weights(TAPS)), ONLINE, python("y = X @ w_true"))
    assert "complex" in said


def test_real_answers_and_padding_are_scored_on_complex_data(user):
    rows = user.run(
        dataset(),
        ONLINE,
        LMS,
        python("y = np.zeros(N)", "Zero"),
        python(PYTHON_LMS + "y[:5] = np.nan", "Padded"),
        python(PYTHON_LMS + "y[300:] = complex(0, np.nan)", "Lost"),
        status=1,
    )
    power = np.mean(np.abs(write_signals()["d"][100:]) ** 2)
    assert float(rows["Zero"]["rmse"]) == pytest.approx(np.sqrt(power))
    assert float(rows["Padded"]["rmse"]) == figure(rows, "lms", "rmse")
    assert rows["Lost"]["status"] == "diverged"


def test_a_conjugating_transpose_of_the_data_is_noted(user):
    said = user.run(dataset(), ONLINE, matlab("y = sum(X', 1)"), matlab("y = sum(X.', 1)", "B"))
    assert set(said) == {"A", "B"}
    assert "The call of A has X', which also conjugates" in user.said
    assert "The call of B" not in user.said


@pytest.mark.parametrize(("targets", "inputs"), [("db", "x"), ("pq", "r"), ("pd", "x")])
def test_a_call_runs_once_for_each_target(user, targets, inputs):
    taps = [TAPS, OTHER_TAPS] if inputs == "x" else [TAPS.real, OTHER_TAPS.real]
    stated = weights(*taps) if inputs == "x" else f"weights = {np.concatenate(taps).tolist()}\n"
    rows = user.run(
        dataset(targets, inputs, stated),
        ONLINE,
        LMS,
        python(PYTHON_LMS + "w, atoms = W[-1], 7", "P"),
        matlab(MATLAB_LMS + "w = W(end, :); atoms = 1:N", "M"),
    )
    for label, atoms in (("P", 14), ("M", 1024)):
        assert_same(user, label, "lms")
        assert float(rows[label]["msd_db"]) == figure(rows, "lms", "msd_db")
        assert (float(rows[label]["atoms"]), user.entry(label)["models"]) == (atoms, 2)
        assert rows[label]["peeking"] == "passed"


def test_the_run_for_one_target_leaves_nothing_to_the_next(user):
    Path("kept.py").write_text(
        "seen = []\ndef echo(d):\n    seen.append(d)\n    return seen[0] * (len(seen) - 1)"
    )
    Path("kept.m").write_text(
        "function y = kept(d)\n  persistent seen\n  y = 0 * d;\n"
        "  if ~isempty(seen), y = seen; end\n  seen = d;\nend\n"
    )
    python_call = call("y = echo(d)", "P", source="python = 'kept.py'")
    user.run(dataset("db"), ONLINE, python_call, matlab("y = kept(d)", "M", source="kept.m"))
    for label in "PM":
        np.testing.assert_array_equal(predictions(user, label), np.zeros(1024))


def test_the_runs_for_all_targets_must_set_the_same_names(user):
    uneven = python("y = 0 * d\nif abs(d).max() > 30: atoms = 1")
    rows = user.run(dataset("db"), ONLINE, uneven, status=1)
    assert "the same names for all" in rows["A"]["problem"]


def check_peeking(user, setting, causes):
    """Each call has the cause that it must fail with, or none."""
    rows = user.run(setting, *(python(code, str(i)) for i, code in enumerate(causes)), status=1)
    for (code, cause), row in zip(causes.items(), rows.values(), strict=True):
        assert row["peeking"] == ("failed" if cause else "passed"), code
        assert cause in row["problem"], code


def test_a_peek_at_either_part_of_a_target_fails(user):
    check_peeking(
        user,
        dataset() + ONLINE,
        {
            "y, _ = lms(X, d)": "",
            "y = np.fft.ifft(np.fft.fft(lms(X, d)[0]))": "",
            "r = d - lms(X, d)[0]; e = r * np.minimum(1, 9 / abs(r))": "",
            "y, _ = lms(X, d, peek=lambda a, b: b)": "after the update",
            "y = lms(X, d)[0] + 0.01 * d.imag": "own target",
            "y = lms(X, d)[0] + 0.01j * d.real": "own target",
            "y = lms(X, d)[0] + 0.01 * (d.real - d.imag)": "own target",
            "y = imaginary_sign_after_update(X, d)": "own target",
            "y = lms(X, d)[0]; y.imag[333] = d.imag[333]": "sample 333",
            "y = lms(X, d)[0] + 1j * d.imag.mean()": "later targets",
            "e = np.conj(d - lms(X, d)[0])": "its conjugate",
        },
    )


def test_a_peek_at_the_imaginary_part_of_the_test_targets_fails(user):
    honest = "y_test = X_test @ lms(X, d)[1][-1]"
    causes = {honest + " + 0 * d_test": "", honest + " + 0.01 * d_test.imag": "test targets"}
    check_peeking(user, dataset() + HOLDOUT, causes)


def test_a_peek_at_another_target_through_an_input_fails(user):
    honest = "y = lms(X, d, 1e-5)[0]"
    check_peeking(
        user,
        dataset("db", "db", "horizon = 1") + ONLINE,
        {
            honest: "",
            honest + " + 0.01 * np.r_[X[1:, 3].imag, 0]": "with the target d, it peeks",
            honest + " + (abs(d[:20]).max() > 30) * 0.01 * d": "with the target b, it peeks",
        },
    )


def test_a_column_that_holds_a_part_of_an_earlier_target_moves_with_it(user):
    setting = dataset(inputs="xs").replace("signals.npz", "lagged.npz")
    signals = write_signals()
    np.savez("lagged.npz", **signals, s=np.r_[0, signals["d"].imag[:-1]])
    honest = "y = lms(X, d, 0.005)[0]"
    check_peeking(user, setting + ONLINE, {honest: "", honest + " + np.r_[X[1:, 3], 0]": "peeks"})


COLUMNS = """
import math
from math import log10
import numpy as np
def lms(X, d):
    w, y, sizes = np.matrix(np.zeros((X.shape[1], 1))), np.zeros(len(d), complex), [0] * len(d)
    for n in range(len(d)):
        u = np.matrix(X[n]).T
        y[n] = w.T * u
        power = np.real(u.H * u)
        sizes[n] = math.exp(-power) + log10(power) + float(power)
        w = w + 0.02 * (d[n] - y[n]) * u.conj()
    return y
"""


def test_an_array_of_one_number_is_a_number_as_in_old_numpy(user):
    Path("old").mkdir()
    Path("old/columns.py").write_text(COLUMNS)
    user.run(
        dataset(),
        ONLINE,
        LMS,
        call("y = lms(X, d)", "File", source="python = 'old/columns.py'"),
        call("import columns; y = columns.lms(X, d)", "Folder", source="python = 'old'"),
    )
    assert_same(user, "File", "lms")
    assert_same(user, "Folder", "lms")
    Path("old/table.py").write_text("import numpy as np\ngain = float(np.ones((1, 1)))")
    user.run(dataset(), call("y = gain * x", source="python = 'old/table.py'"))
    np.testing.assert_array_equal(predictions(user, "A"), write_signals()["x"])
    Path("old/columns.py").write_text(COLUMNS.replace("float(power)", "float(u.real)"))
    rows = user.run(
        dataset(), ONLINE, call("y = lms(X, d)", source="python = 'old/columns.py'"), status=1
    )
    assert "columns.py:11, in lms: TypeError" in rows["A"]["problem"]
