"""Fast online nonlinear estimators, and fair comparisons of them.

`Filter` runs one algorithm on arrays. `compare` and `run` rank a whole field, and give a `Result`,
as `load` does for a stored run. `kafbench.sklearn` and `kafbench.river` have a `Regressor` each.

>>> import kafbench
>>> model = kafbench.Filter("lms", step=0.5, bias=False)
>>> model.process([[1.0], [1.0], [1.0]], [8.0, 8.0, 8.0])
array([0., 4., 6.])
"""

from ._answers import Answers
from ._comparing import compare, run
from ._core import VERSION, ModelError
from ._filter import Filter
from ._program import SUITES, describe, plugins
from ._result import Result, load

__version__ = VERSION
__all__ = [
    "SUITES",
    "Answers",
    "Filter",
    "ModelError",
    "Result",
    "compare",
    "describe",
    "load",
    "plugins",
    "run",
]
