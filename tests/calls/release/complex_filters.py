"""Complex filters over the whole signal, with y = w^T u."""

import numpy as np


def lms(inputs, d, step=0.02, peek=lambda before, after: before):
    """Returns what `peek` makes of the outputs before and after each update, and the weights."""
    w = np.zeros(inputs.shape[1], complex)
    y, history = [], []
    for u, target in zip(inputs, d, strict=True):
        before = w @ u
        w = w + step * (target - before) * u.conj()
        y.append(peek(before, w @ u))
        history.append(w)
    return np.array(y), np.array(history)


def imaginary_sign_after_update(inputs, d):
    """Only the sign of the error's imaginary part reaches the output too early."""
    y, _ = lms(inputs, d)
    return y + 0.01j * np.sign((d - y).imag)


def real_lms(inputs, d):
    w, y = np.zeros(inputs.shape[1], complex), np.zeros(len(d))
    for n, u in enumerate(inputs):
        y[n] = w @ u
        w = w + 0.02 * (d[n] - y[n]) * u.conj()
    return y
