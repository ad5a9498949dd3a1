"""Exact single-facility location under quadratic ordered median criteria.

The names in `__all__` are public. Modules that the manual does not name are internal.

>>> answer = solve(Problem([(0, 0), (4, 0), (0, 3)], ["center", "weber"]))
>>> answer.optima[0].locations.points
((2, 3/2),)
"""

from exactloc.errors import (
    GeneralPositionError,
    InputError,
    InputWarning,
    LimitError,
    NotConvexError,
)
from exactloc.exact.display import rounded, to_sympy
from exactloc.exact.reading import number
from exactloc.exact.surd import Surd, sqrt
from exactloc.geometry.pointset import Area, PointSet, Segment
from exactloc.geometry.primitives import Point
from exactloc.geometry.region import Region
from exactloc.grading.grade import grade
from exactloc.importing.assemble import problem_from_data
from exactloc.io.documents import (
    answer_from_json,
    load_answer,
    load_problem,
    problem_from_json,
    save,
    to_json,
)
from exactloc.io.examples import example
from exactloc.model.answer import Answer
from exactloc.model.criteria import Criterion
from exactloc.model.problem import Problem
from exactloc.model.subdivision import Bisector, Boundary, Subdivision, Tangency, subdivide
from exactloc.oracle.oracle import Oracle
from exactloc.solvers.solve import solve

__all__ = [
    "Answer",
    "Area",
    "Bisector",
    "Boundary",
    "Criterion",
    "GeneralPositionError",
    "InputError",
    "InputWarning",
    "LimitError",
    "NotConvexError",
    "Oracle",
    "Point",
    "PointSet",
    "Problem",
    "Region",
    "Segment",
    "Subdivision",
    "Surd",
    "Tangency",
    "answer_from_json",
    "example",
    "grade",
    "load_answer",
    "load_problem",
    "number",
    "problem_from_data",
    "problem_from_json",
    "rounded",
    "save",
    "solve",
    "sqrt",
    "subdivide",
    "to_json",
    "to_sympy",
]
