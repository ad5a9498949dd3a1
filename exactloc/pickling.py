"""Pickles of earlier releases, whose classes have since moved or had a field renamed.

A pickle names each class by its module, and each field by its name. Every such name that a
release has written must go on leading somewhere.
"""

import pkgutil
import sys
from functools import partial
from types import ModuleType
from typing import Any

import networkx as nx

_MOVED_MODULES = {
    "api.shortlist": "checking.shortlist",
    "geometry.conics": "geometry.conic.conics",
    "geometry.curves": "geometry.conic.curves",
    "geometry.form": "geometry.kernel.form",
    "geometry.parts": "geometry.parts.kinds",
    "geometry.pointset": "geometry.sets.pointset",
    "geometry.primitives": "geometry.kernel.primitives",
    "geometry.region": "geometry.sets.region",
    "model.answer": "model.solution",
    "model.patch": "cells.patch",
    "model.subdivision": "cells.subdivision",
    "present.candidates": "present.text.candidates",
    "pruning.budget": "boxes.budget",
    "pruning.frame": "pruning.proved.frame",
    "search": "generators",
    "search.problems": "generators.problems",
    "user_data.queries": "checking.queries",
}
"""For each module that old pickles name, where its contents are."""

_MOVED_NAMES = {
    "geometry.pointset": {
        name: f"geometry.parts.kinds:{name}" for name in ("Area", "Band", "Segment")
    },
    "model.answer": {"Answer": "api.answer:Answer"},
    "model.distance": {
        "Gauge": "model.distances.gauge:Gauge",
        "SQUARED": "model.distances.squared:SQUARED",
    },
    "model.front": {"Curve": "model.front:FrontCurve"},
    "model.problem": {"Place": "model.inhabitants:Place"},
    "model.subdivision": {"_Source": "cells.subdivision:_Reason"},
    "oracle.pieces": {"Piece": "oracle.tiles:Tile"},
}
"""And those that went elsewhere, or under another name.

A module that still exists can be listed only if the package imports it at once, since a stand-in
would take its place. One that is loaded on demand keeps the old name itself.
"""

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
    for old in sorted({*_MOVED_MODULES, *_MOVED_NAMES}):
        module = sys.modules.setdefault(f"exactloc.{old}", ModuleType(f"exactloc.{old}"))
        vars(module)["__getattr__"] = partial(_find, old)
    for name in _OF_AN_EMBEDDING:
        if not hasattr(nx.PlanarEmbedding, name):
            setattr(nx.PlanarEmbedding, name, None)


def _find(old: str, name: str) -> Any:
    if name in _MOVED_NAMES.get(old, {}):
        return pkgutil.resolve_name(f"exactloc.{_MOVED_NAMES[old][name]}")
    if old in _MOVED_MODULES and not name.startswith("__"):
        return pkgutil.resolve_name(f"exactloc.{_MOVED_MODULES[old]}:{name}")
    raise AttributeError(f"module 'exactloc.{old}' has no attribute {name!r}")


def set_renamed_state(self: object, state: dict[str, Any]) -> None:
    """The `__setstate__` of a class that has a renamed field."""
    vars(self).update({_RENAMED.get(name, name): value for name, value in state.items()})
