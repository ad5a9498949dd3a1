"""Pickles of earlier releases, whose classes have since moved or had a field renamed.

A pickle names each class by its module, and each field by its name. Every such name that a
release has written must go on leading somewhere.
"""

import importlib
import sys
from functools import partial
from types import ModuleType
from typing import Any

import networkx as nx

_MOVED = {
    "exactloc.model.answer": {
        "Answer": "exactloc.api.answer",
        **dict.fromkeys(["Assumption", "Optimum", "Witness"], "exactloc.model.solution"),
    },
    "exactloc.geometry.pointset": {"Band": "exactloc.geometry.parts"},
    "exactloc.model.problem": {"Place": "exactloc.model.inhabitants"},
    "exactloc.search": {},
    "exactloc.search.problems": {"Kind": "exactloc.generators.problems"},
}
"""For each module that old pickles name, where its classes are now."""

_RENAMED = {
    "_curve": "curve",
    "_sources": "sources",
    "_is_percentage": "is_percentage",
    "_test": "test",
    "_hypotheses": "conditions",
    "_kind": "kind",
    "_proof": "proof",
}


_OF_AN_EMBEDDING = ("__forbidden", "_forbidden")
"""Old pickles of a subdivision name a private method of networkx, which differs by its version.
The embedding that they hold is thrown away once it is read, so anything will do by that name."""


def forward_old_names() -> None:
    """Let `pickle.load` find the classes that moved. Call it once the package is imported."""
    for old, homes in _MOVED.items():
        module = sys.modules.setdefault(old, ModuleType(old))
        vars(module)["__getattr__"] = partial(_moved_class, old, homes)
    for name in _OF_AN_EMBEDDING:
        if not hasattr(nx.PlanarEmbedding, name):
            setattr(nx.PlanarEmbedding, name, None)


def _moved_class(old: str, homes: dict[str, str], name: str) -> Any:
    if name not in homes:
        raise AttributeError(f"module {old!r} has no attribute {name!r}")
    return getattr(importlib.import_module(homes[name]), name)


def set_renamed_state(self: object, state: dict[str, Any]) -> None:
    """The `__setstate__` of a class that has a renamed field."""
    vars(self).update({_RENAMED.get(name, name): value for name, value in state.items()})
