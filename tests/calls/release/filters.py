"""Filters over whole signals, in the styles in which authors publish them."""

import numpy as np


def nlms(x, d, taps, mu, peeks_at=lambda n: False):
    w, u, y = np.zeros(taps), np.zeros(taps), np.zeros(len(d))
    for n in range(len(d)):
        u = np.r_[x[n], u[:-1]]
        y[n] = w @ u
        w += mu * (d[n] - y[n]) * u / (1e-6 + u @ u)
        if peeks_at(n):
            y[n] = w @ u
    return y, w


def robust_after_update(inputs, d, gain):
    """Such a filter all but ignores a target that has moved by much."""
    w, y = np.zeros(inputs.shape[1]), np.zeros(len(d))
    for n, u in enumerate(inputs):
        w += 0.01 * gain(d[n] - w @ u) * u
        y[n] = w @ u
    return y


def block_lms(x, d, block, mu, kind=np.float64, after_update=False):
    """By overlap and save. A block's FFT takes in its later inputs, and so does its rounding."""
    x, d = np.r_[np.zeros(block), x].astype(kind), d.astype(kind)
    weights = np.fft.rfft(np.zeros(2 * block, kind))
    y = np.zeros(len(d), kind)
    for first in range(0, len(d), block):
        part = slice(first, first + block)
        spectrum = np.fft.rfft(x[first : first + 2 * block])
        y[part] = np.fft.irfft(spectrum * weights)[block:]
        errors = np.fft.rfft(np.r_[np.zeros(block, kind), d[part] - y[part]])
        gradient = np.fft.irfft(spectrum.conj() * errors)[:block]
        weights += mu / (1 + np.mean(abs(spectrum) ** 2)) * np.fft.rfft(gradient, 2 * block)
        if after_update:
            y[part] = np.fft.irfft(spectrum * weights)[block:]
    return y


class Klms:
    def __init__(self, step):
        self.step = step

    def fit(self, inputs, d):
        self.atoms, self.weights, self.outputs = inputs, np.zeros(len(d)), np.zeros(len(d))
        for n, u in enumerate(inputs):
            self.outputs[n] = self.predict(u)
            self.weights[n] = self.step * (d[n] - self.outputs[n])
        return self

    def predict(self, u):
        return self.weights @ np.exp(-np.sum((self.atoms - u) ** 2, axis=1) / 2)


def lms_curves(inputs, d, mu, measure):
    """Only a figure after each step, as much of the literature returns."""
    w, curve = np.zeros(inputs.shape[1]), []
    for u, target in zip(inputs, d, strict=True):
        w = w + mu * (target - w @ u) * u
        curve.append(measure(w))
    return curve
