"""Estimators for python-peers.toml that are built from parts, and so need a function."""

from __future__ import annotations

from river import compose, linear_model, optim, preprocessing


def scaled_linear(step: float = 0.01) -> compose.Pipeline:
    """River's linear regression, on inputs that it standardises as it goes."""
    return compose.Pipeline(
        preprocessing.StandardScaler(), linear_model.LinearRegression(optimizer=optim.SGD(step))
    )
