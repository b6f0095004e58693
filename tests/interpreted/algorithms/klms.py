import numpy as np


class Klms:
    """Kernel LMS, with an atom for each sample."""

    def __init__(self, step=0.5, sigma=1.0):
        self.step, self.sigma = step, sigma
        self.atoms, self.weights = [], []

    def predict(self, u):
        distances = np.sum((np.reshape(self.atoms, (-1, len(u))) - u) ** 2, axis=1)
        return np.exp(-distances / (2 * self.sigma**2)) @ self.weights

    def learn(self, u, d):
        self.weights.append(self.step * (d - self.predict(u)))
        self.atoms.append(u)
