"""Other solvers, each given the criterion as A·|x|² plus an ordered sum of affine functions.

Each function imports what it needs and returns the work to be timed. That work takes the sites,
scales them to the unit square, and returns the optimal value in the original units.
"""

import json
import shutil
import subprocess
import tempfile
from collections.abc import Callable
from pathlib import Path
from typing import Any

import numpy as np

SIDE = 10**6

Sites = list[tuple[int, int]]
Work = Callable[[Sites], Any]


def _affine(sites: Sites) -> tuple[Any, Any]:
    """(slopes, offsets) with |x - p|² = |x|² + slopes·x + offsets."""
    points = np.array(sites) / SIDE
    return -2 * points, (points**2).sum(axis=1)


def cvxpy_k_centrum(k: int) -> Work:
    import cvxpy as cp

    def work(sites: Sites) -> float:
        slopes, offsets = _affine(sites)
        x = cp.Variable(2)
        terms = slopes @ x + offsets
        ordered = cp.max(terms) if k == 1 else cp.sum_largest(terms, k)
        problem = cp.Problem(cp.Minimize(k * cp.sum_squares(x) + ordered), [x >= 0, x <= 1])
        return float(problem.solve(cp.CLARABEL)) * SIDE**2

    return work


def cvxpy_cutting_planes() -> Work:
    """Kelley's method for the mean difference, to a relative gap of 10⁻⁶."""
    import cvxpy as cp

    def work(sites: Sites) -> float:
        slopes, offsets = _affine(sites)
        n = len(sites)
        weights = np.arange(1 - n, n, 2) / n**2
        x = cp.Variable(2)
        top = cp.Variable()
        point = np.array([0.5, 0.5])
        cuts = []
        upper = np.inf
        lower = -np.inf
        while True:
            order = np.argsort(slopes @ point + offsets)
            cuts.append([*(weights @ slopes[order]), weights @ offsets[order]])
            upper = min(upper, np.dot(cuts[-1], [*point, 1]))
            if upper - lower <= 1e-6 * upper:
                return float(upper) * n**2 * SIDE**2
            rows = np.array(cuts)
            constraints = [rows[:, :2] @ x + rows[:, 2] <= top, x >= 0, x <= 1]
            lower = cp.Problem(cp.Minimize(top), constraints).solve(cp.CLARABEL)
            point = x.value

    return work


def scip(kind: str, k: int) -> Work:
    """ "anti": minus the sum of the k nearest. "partial": the farthest but k."""
    from pyscipopt import Model, quicksum

    def work(sites: Sites) -> float:
        model = Model()
        model.hideOutput()
        model.setParam("limits/time", 300)
        x, y = model.addVar(ub=1), model.addVar(ub=1)
        level, square = model.addVar(lb=-4, ub=4), model.addVar(ub=2)
        slopes, offsets = _affine(sites)
        terms = [a * x + b * y + c for (a, b), c in zip(slopes, offsets, strict=True)]
        if kind == "partial":
            ignored = [model.addVar(vtype="B") for _ in terms]
            for term, flag, (a, b) in zip(terms, ignored, -slopes / 2, strict=True):
                farthest = max(a, 1 - a) ** 2 + max(b, 1 - b) ** 2  # the tightest big M
                model.addCons(term <= level + farthest * flag)
            model.addCons(quicksum(ignored) <= k)
            model.addCons(x * x + y * y <= square)
            model.setObjective(square + level)
        else:
            excesses = [model.addVar(ub=None if k > 1 else 0) for _ in terms]
            for term, excess in zip(terms, excesses, strict=True):
                model.addCons(-term <= level + excess)
            model.addCons(x * x + y * y >= square)
            model.setObjective(k * (level - square) + quicksum(excesses))
        model.optimize()
        return float(model.getObjVal()) * SIDE**2

    return work


def nsga2() -> Work:
    """`center` against `anticenter`, 100 individuals for 200 generations. Gives its points."""
    from pymoo.algorithms.moo.nsga2 import NSGA2
    from pymoo.core.problem import Problem
    from pymoo.optimize import minimize

    def work(sites: Sites) -> Any:
        slopes, offsets = _affine(sites)

        class PushPull(Problem):
            def _evaluate(self, x: Any, out: Any, *_: Any, **__: Any) -> None:
                terms = x @ slopes.T + offsets
                square = (x**2).sum(axis=1)
                out["F"] = np.column_stack([square + terms.max(1), -square - terms.min(1)])

        problem = PushPull(n_var=2, n_obj=2, xl=0, xu=1)
        return (minimize(problem, NSGA2(pop_size=100), ("n_gen", 200), seed=1).F * SIDE**2).tolist()

    return work


def scipy_voronoi() -> Work:
    """Only the diagram is timed: in floats, and with no boundary, so it has no value to compare."""
    from scipy.spatial import Voronoi

    def work(sites: Sites) -> None:
        Voronoi(np.array(sites, float))

    return work


def geos_circle() -> Work:
    import shapely

    return lambda sites: shapely.minimum_bounding_radius(shapely.multipoints(sites)) ** 2


def cgal(sites: Sites) -> dict[str, Any] | None:
    """Build and run arrangement.cpp, which times itself. None if there is no compiler or CGAL."""
    source = Path(__file__).with_name("arrangement.cpp")
    with tempfile.TemporaryDirectory() as folder:
        program = str(Path(folder) / "arrangement")
        build = ["g++", "-O2", "-DNDEBUG", str(source), "-o", program, "-lgmp", "-lmpfr"]
        if not shutil.which("g++") or subprocess.run(build, capture_output=True).returncode:
            return None
        text = "\n".join(f"{x} {y}" for x, y in sites)
        runs = [subprocess.check_output(program, input=text, text=True) for _ in range(3)]
    return min(map(json.loads, runs), key=lambda run: run["seconds"])


def nsga3(problem: Any, seconds: float) -> list[tuple[float, float]]:
    """The locations that pymoo's NSGA-III ends with, for three criteria, after so long."""
    import shapely
    from pymoo.algorithms.moo.nsga3 import NSGA3
    from pymoo.core.problem import Problem
    from pymoo.optimize import minimize
    from pymoo.termination.max_time import TimeBasedTermination
    from pymoo.util.ref_dirs import get_reference_directions

    region = shapely.geometry.shape(problem.region.__geo_interface__)
    shapely.prepare(region)
    sites, people = np.array(problem.sites, float), np.array(problem.populations, float)
    knots = [o.weights.starts for o in problem.objectives]
    sums = [[float(o.weights.cumulative(k)) for k in o.weights.starts] for o in problem.objectives]

    class Placing(Problem):
        def _evaluate(self, x: Any, out: Any, *_: Any, **__: Any) -> None:
            distances = ((x[:, None] - sites) ** 2).sum(axis=2)
            order = distances.argsort(axis=1)
            ahead = np.pad(people[order].cumsum(axis=1), ((0, 0), (1, 0)))
            ranked = np.take_along_axis(distances, order, axis=1)
            shares = (np.diff(np.interp(ahead, k, s)) for k, s in zip(knots, sums, strict=True))
            out["F"] = np.column_stack([(share * ranked).sum(axis=1) for share in shares])
            out["G"] = shapely.distance(region, shapely.points(x))

    low, high = np.array(region.bounds).reshape(2, 2)
    placing = Placing(n_var=2, n_obj=3, n_ieq_constr=1, xl=low, xu=high)
    algorithm = NSGA3(get_reference_directions("das-dennis", 3, n_partitions=18))
    result = minimize(placing, algorithm, TimeBasedTermination(seconds), seed=1)
    return list(map(tuple, result.X.tolist()))
