"""Complex systems, made in NumPy so that a test can compute with the very same numbers."""

import numpy as np
from parts import plugin

TAPS = np.array([1 + 2j, -0.5j, 0.3])
OTHER_TAPS = np.array([-20, 10j, 5 + 5j])
LMS = plugin("lms", "params = { step = 0.02, bias = false }")


def draw(rng, samples):
    return rng.standard_normal(samples) + 1j * rng.standard_normal(samples)


def write_signals():
    """The input x gives the complex targets d and b. The real r gives the real p and q."""
    rng = np.random.default_rng(1)
    x, r = draw(rng, 512), rng.standard_normal(512)

    def through(signal, taps, noise):
        return np.convolve(signal, taps)[:512] + noise

    signals = {
        "x": x,
        "r": r,
        "d": through(x, TAPS, 0.05 * draw(rng, 512)),
        "b": through(x, OTHER_TAPS, 2 * draw(rng, 512)),
        "p": through(r, TAPS.real, 0.05 * rng.standard_normal(512)),
        "q": through(r, OTHER_TAPS.real, 2 * rng.standard_normal(512)),
    }
    np.savez("signals.npz", **signals)
    return signals


def dataset(target="d", inputs="x", keys=""):
    write_signals()
    return (
        f"[dataset]\nfile = 'signals.npz'\ninputs = {[*inputs]}\nembedding = 3\npad = 'zeros'\n"
        f"target = {[*target] if len(target) > 1 else repr(target)}\n{keys}\n"
    )


def weights(*taps):
    return f"weights = {[str(tap).strip('()') for tap in np.concatenate(taps)]}\n"


def plain_lms(x, d, step=0.02):
    """The predictions of complex LMS with three taps."""
    w, u, y = np.zeros(3, complex), np.zeros(3, complex), []
    for sample, target in zip(x, d, strict=True):
        u = np.r_[sample, u[:-1]]
        y.append(w @ u)
        w = w + step * (target - y[-1]) * u.conj()
    return np.array(y)


def predictions(user, label):
    """Where there are several targets, they take turns."""
    rows = [row for row in user.rows("predictions.csv") if row["label"] == label]
    return np.array(
        [complex(float(row["prediction"]), float(row.get("prediction_imag") or 0)) for row in rows]
    )


def assert_same(user, label, other):
    own = predictions(user, label)
    assert np.abs(own).max() > 0
    np.testing.assert_allclose(own, predictions(user, other), rtol=1e-9, atol=1e-11)
