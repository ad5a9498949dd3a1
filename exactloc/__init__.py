"""Exact single-facility location under quadratic ordered median criteria.

The names in `__all__` are public. Modules that the manual does not name are internal.

>>> answer = solve(Problem([(0, 0), (4, 0), (0, 3)], ["center", "weber"]))
>>> answer.optima[0].locations.points
((2, 3/2),)
"""

import importlib
from typing import TYPE_CHECKING

from exactloc import pickling
from exactloc.api.answer import Answer
from exactloc.api.documents import (
    answer_from_json,
    enclosure_from_json,
    load_answer,
    load_enclosure,
    load_problem,
    problem_from_json,
    save,
    to_json,
)
from exactloc.api.enclosure import Enclosure, enclose
from exactloc.api.examples import example
from exactloc.api.solve import solve
from exactloc.api.suitable import SuitableLand, suitable_land
from exactloc.api.symbolic import to_sympy
from exactloc.cells.subdivision import Bisector, Boundary, Ray, Subdivision, Tangency, subdivide
from exactloc.errors import (
    GeneralPositionError,
    InputError,
    InputWarning,
    LimitError,
    NotConvexError,
)
from exactloc.exact import protocols
from exactloc.exact.display import rounded
from exactloc.exact.reading import number
from exactloc.exact.surd import Surd, sqrt
from exactloc.geometry.kernel.primitives import Point
from exactloc.geometry.parts.kinds import Area, Segment
from exactloc.geometry.sets.pointset import PointSet
from exactloc.geometry.sets.region import Region
from exactloc.model.criteria import Criterion
from exactloc.model.problem import Problem

if TYPE_CHECKING:
    from exactloc.checking.queries import shortlist
    from exactloc.grading.grade import grade
    from exactloc.oracle.oracle import Oracle
    from exactloc.user_data.assemble import problem_from_data
    from exactloc.user_data.by_value import problems_from_data
else:
    _LOADED_ON_DEMAND = {
        "grade": "grading.grade",
        "problem_from_data": "user_data.assemble",
        "problems_from_data": "user_data.by_value",
        "Oracle": "oracle.oracle",
        "shortlist": "checking.queries",
    }

    def __getattr__(name: str) -> object:
        """A plain solve needs none of these, and starts sooner without them."""
        if name not in _LOADED_ON_DEMAND:
            raise AttributeError(f"module 'exactloc' has no attribute {name!r}")
        return getattr(importlib.import_module(f"exactloc.{_LOADED_ON_DEMAND[name]}"), name)

    def __dir__() -> list[str]:
        return __all__


pickling.forward_old_names()
protocols.install()

__all__ = [
    "Answer",
    "Area",
    "Bisector",
    "Boundary",
    "Criterion",
    "Enclosure",
    "GeneralPositionError",
    "InputError",
    "InputWarning",
    "LimitError",
    "NotConvexError",
    "Oracle",
    "Point",
    "PointSet",
    "Problem",
    "Ray",
    "Region",
    "Segment",
    "Subdivision",
    "SuitableLand",
    "Surd",
    "Tangency",
    "answer_from_json",
    "enclose",
    "enclosure_from_json",
    "example",
    "grade",
    "load_answer",
    "load_enclosure",
    "load_problem",
    "number",
    "problem_from_data",
    "problem_from_json",
    "problems_from_data",
    "rounded",
    "save",
    "shortlist",
    "solve",
    "sqrt",
    "subdivide",
    "suitable_land",
    "to_json",
    "to_sympy",
]
