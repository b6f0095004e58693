"""Code from a notebook, as a module that kafbench can run. Its pickle lies beside it."""

import importlib
import os
import pickle
import sys
from typing import Any


def _unpack() -> dict[str, Any]:
    with open(os.path.join(os.path.dirname(__file__), "notebook.pickle"), "rb") as file:
        version, folders, name = pickle.load(file)
        if version != sys.version_info[:2]:
            raise ImportError("this code came from a notebook in Python {}.{}".format(*version))
        sys.path += [folder for folder in folders if folder not in sys.path]
        entrant, definitions, settings = pickle.load(file)
    for where, owner, attribute, value in settings:
        module = importlib.import_module(where)
        setattr(getattr(module, owner) if owner else module, attribute, value)

    # Once they are this module's own, they pickle by name, and what they leave behind is noticed.
    members: dict[str, Any] = {}
    for definition in definitions:
        members.update(getattr(definition, "__globals__", {}))
    for definition in definitions:
        definition.__module__ = __name__
        if (
            isinstance(definition, type)
            or "." not in definition.__qualname__.split("<locals>.")[-1]
        ):
            definition.__qualname__ = definition.__name__
            members[definition.__name__] = definition
    return {**{k: v for k, v in members.items() if not k.startswith("__")}, name: entrant}


globals().update(_unpack())
