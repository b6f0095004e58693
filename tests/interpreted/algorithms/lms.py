import numpy as np


class Lms:
    def __init__(self, dimension, step=0.05):
        self.step = step
        self.weights = np.zeros(dimension)

    def predict(self, u):
        return self.weights @ u

    def learn(self, u, d):
        self.weights += self.step * (d - self.weights @ u) * u
