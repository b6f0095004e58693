"""What published code expects of its machine: a screen, a keyboard, and the NumPy of its day."""

from __future__ import annotations

import builtins
import dis
import importlib.util
import os
import sys
import warnings
from importlib.abc import Loader, MetaPathFinder
from importlib.machinery import ModuleSpec, PathFinder
from types import ModuleType
from typing import Any, Iterator

import numpy as np

PLOTTING = {"matplotlib", "mpl_toolkits", "pylab", "seaborn"}
# In an installed Matplotlib, these would open a window, wait, or write into the user's folder.
SILENCED = {
    "matplotlib": ["use"],
    "matplotlib.pyplot": ["show", "pause", "ion", "ginput", "waitforbuttonpress", "savefig"],
}
REMOVED_FROM_NUMPY = {
    **{kind.__name__: kind for kind in (int, float, complex, bool, object, str)},
    "float_": np.float64,
    "complex_": np.complex128,
    "mat": np.asmatrix,
    "product": np.prod,
    "Inf": np.inf,
    "infty": np.inf,
    "NaN": np.nan,
    "asscalar": np.ndarray.item,
}


class Blank(ModuleType):
    """Stands for a plotting package that is not installed, and for anything that it returns."""

    def __getattr__(self, name: str) -> Any:
        if name.startswith("__"):
            raise AttributeError(name)
        return self

    def __call__(self, *_arguments: Any, **_keywords: Any) -> Blank:
        return self

    __getitem__ = __setitem__ = __enter__ = __call__

    def __exit__(self, *_: object) -> None:
        return None

    def __iter__(self) -> Iterator[Blank]:
        """As many as are asked for, as in `figure, (left, right) = plt.subplots(1, 2)`."""
        caller = sys._getframe(1)
        steps = dis.get_instructions(caller.f_code)
        step = next((step for step in steps if step.offset == caller.f_lasti), None)
        is_unpacked = step is not None and step.opname == "UNPACK_SEQUENCE"
        return iter([self] * (step.argval if step and is_unpacked else 0))


class QuietPlots(MetaPathFinder, Loader):
    def __init__(self) -> None:
        self.absent = {name for name in PLOTTING if importlib.util.find_spec(name) is None}

    def find_spec(self, name: str, path: Any, _target: Any = None) -> ModuleSpec | None:
        if name.partition(".")[0] in self.absent:
            return ModuleSpec(name, self, is_package=True)
        found = PathFinder.find_spec(name, path) if name in SILENCED else None
        if found is None:
            return None
        found.loader_state, found.loader = found.loader, self
        return found

    def create_module(self, spec: ModuleSpec) -> ModuleType | None:
        return None if spec.loader_state else Blank(spec.name)

    def exec_module(self, module: ModuleType) -> None:
        if isinstance(module, Blank) or module.__spec__ is None:
            return
        loader = module.__loader__ = module.__spec__.loader = module.__spec__.loader_state
        loader.exec_module(module)
        for name in SILENCED[module.__name__]:
            setattr(module, name, lambda *_arguments, **_keywords: None)


def seed_new_generators() -> None:
    """`default_rng()` would draw anew in each call, so that nothing could be repeated or tested."""
    usual = np.random.default_rng

    def default_rng(seed: Any = None) -> np.random.Generator:
        return usual(np.random.randint(2**31, size=4) if seed is None else seed)

    np.random.default_rng = default_rng


def arrange() -> None:
    for variable in ("DISPLAY", "WAYLAND_DISPLAY"):
        os.environ.pop(variable, None)
    os.environ["MPLBACKEND"] = "Agg"
    warnings.filterwarnings("ignore", ".*(non-interactive|non-GUI).*")
    sys.meta_path.insert(0, QuietPlots())
    builtins.input = lambda *_: ""  # as after "Press Enter to go on"
    for name, value in REMOVED_FROM_NUMPY.items():
        vars(np).setdefault(name, value)
    seed_new_generators()


def close_figures() -> None:
    if pyplot := sys.modules.get("matplotlib.pyplot"):
        pyplot.close("all")
