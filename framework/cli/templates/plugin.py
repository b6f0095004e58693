"""{{id}}: kernel LMS that adds an atom only where it has none nearby. Put your rule in learn()."""

from __future__ import annotations

import numpy as np


class Filter:
    """Kernel LMS with a sparse dictionary."""

    # Optional. With `search`, tune = true tunes a parameter. With `scale`, its default and its
    # search are multiples of a typical distance between two inputs. Add "complex": True if your
    # rule takes complex values itself; otherwise it is given their real and imaginary parts.
    kafbench = {
        "multiplications": "(L + 4) * r",
        "parameters": {
            "step": {"above": 0, "below": 2, "search": (0.01, 1)},
            "coherence": {"above": 0, "below": 1},
            "sigma": {"above": 0, "scale": 1, "search": (0.1, 5)},
        },
    }

    def __init__(
        self, dimension: int, step: float = 0.3, coherence: float = 0.9, sigma: float = 0.5
    ) -> None:
        self.step = step
        self.coherence = coherence
        self.sigma = sigma
        self.atoms = np.empty((0, dimension))  # reports show how many there are
        self.weights = np.empty(0)

    def kernel(self, u: np.ndarray) -> np.ndarray:
        return np.asarray(np.exp(-((self.atoms - u) ** 2).sum(axis=1) / (2 * self.sigma**2)))

    def predict(self, u: np.ndarray) -> float:
        return float(self.weights @ self.kernel(u))

    def learn(self, u: np.ndarray, d: float) -> None:
        k = self.kernel(u)
        correction = self.step * (d - self.weights @ k)
        if k.max(initial=0) <= self.coherence:
            self.atoms = np.vstack([self.atoms, u])
            self.weights = np.append(self.weights, correction)
        else:
            self.weights += correction / (k @ k) * k
