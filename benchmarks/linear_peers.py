"""Peers for rectilinear distances. As in `peers`, a function returns the work to be timed.

The three convex criteria are linear programmes. Each can be given to HiGHS in its usual form or
as its dual, and with any of its options.
"""

import importlib
from typing import Any

import numpy as np
from peers import SIDE, Sites, Work

NORMALS = np.array([(1, 1), (1, -1), (-1, 1), (-1, -1)])


def _load_highs() -> None:
    """Before the work is timed."""
    importlib.import_module("highspy")


def _highs(
    costs: Any, columns: tuple[Any, Any], matrix: Any, rows: tuple[Any, Any], **options: Any
) -> Any:
    """The least of costs·x, for x and matrix·x between their lower and upper bounds."""
    import highspy

    solver = highspy.Highs()
    matrix = matrix.tocsc()
    for name, value in {"output_flag": False, **options}.items():
        solver.setOptionValue(name, value)
    height, width = matrix.shape
    bounds = [
        np.broadcast_to(b, n).astype(float)
        for n, own in ((width, columns), (height, rows))
        for b in own
    ]
    solver.passModel(
        width, height, matrix.nnz, 1, 1, 0, np.array(costs, float), *bounds,
        matrix.indptr, matrix.indices, matrix.data.astype(float), np.zeros(width, np.int32),
    )  # fmt: skip
    return solver


def _least(solver: Any) -> float:
    solver.run()
    return float(solver.getObjectiveValue())


def _facets(sites: Sites) -> tuple[Any, Any]:
    """(slopes, offsets), four rows to a site, of which slopes·x - offsets is at most its
    distance."""
    return np.tile(NORMALS, (len(sites), 1)), (np.array(sites) / SIDE @ NORMALS.T).ravel()


def highs_weber(is_dual: bool, options: dict[str, str]) -> Work:
    """It falls into one programme for each axis."""
    from scipy import sparse

    _load_highs()

    def along(values: Any) -> float:
        n = len(values)
        ones = np.ones((len(values), 1))
        if is_dual:
            return -_least(_highs(values, (-1, 1), sparse.coo_array(ones.T), (0, 0), **options))
        matrix = sparse.hstack([ones, sparse.eye(n), -sparse.eye(n)])
        return _least(_highs([0] + [1] * 2 * n, (0, 1), matrix, (values, values), **options))

    return lambda sites: sum(map(along, np.array(sites).T / SIDE)) * SIDE


def highs_k_centrum(k: int, is_dual: bool, options: dict[str, str]) -> Work:
    """The least k·t plus the distances' excesses over t. For the centre, there are none."""
    from scipy import sparse

    _load_highs()

    def work(sites: Sites) -> float:
        slopes, offsets = _facets(sites)
        n = len(sites) if k > 1 else 0  # of excesses
        excesses = sparse.kron(sparse.eye(len(sites)), np.ones((4, 1))).tocsc()[:, :n]
        matrix = sparse.hstack([slopes, -np.ones((len(slopes), 1)), -excesses])
        costs = np.array([0, 0, k] + [1] * n)
        if is_dual:
            rows = -costs, np.append(-costs[:3], np.full(n, np.inf))
            return -_least(_highs(offsets, (0, 1), matrix.T, rows, **options)) * SIDE
        return _least(_highs(costs, (0, 2), matrix, (-np.inf, offsets), **options)) * SIDE

    return work


def highs_front(options: dict[str, str]) -> Work:
    """The corners of the front of `weber` and `center`, by weighted sums, each from the last
    basis."""
    from scipy import sparse

    _load_highs()

    def work(sites: Sites) -> Any:
        points = np.array(sites) / SIDE
        n = len(sites)
        farthest = (points @ NORMALS.T).min(axis=0)  # only four sites can matter to the centre
        pick = sparse.kron(sparse.eye(2), np.ones((n, 1)))
        parts = sparse.eye(2 * n)
        matrix = sparse.bmat([[pick, None, parts, -parts], [NORMALS, -np.ones((4, 1)), None, None]])
        rows = np.append(points.T, [-np.inf] * 4), np.append(points.T, farthest)
        costs = np.array([[0, 0, 0] + [1] * 4 * n, [0, 0, 1] + [0] * 4 * n], float)
        solver = _highs(costs[0], (0, 2), matrix, rows, **options)
        every = np.arange(4 * n + 3)

        def best(blend: Any) -> Any:
            solver.changeColsCost(len(every), every, blend @ costs / blend[0])
            solver.run()
            return costs @ solver.getSolution().col_value

        corners = [best(np.array(blend)) for blend in ([1, 1e-3], [1, 1e7])]
        gaps = [corners[:]]
        for one, other in gaps:
            blend = np.array([one[1] - other[1], other[0] - one[0]])
            if blend.min() <= 0:
                continue
            new = best(blend)
            if blend @ (one - new) > 1e-9 * blend[0]:
                corners.append(new)
                gaps += ([one, new], [new, other])
        return (np.array(corners) * SIDE).tolist()

    return work


def scip_median(k: int) -> Work:
    """The farthest but k, with the tightest big M for each of a site's four forms."""
    from pyscipopt import Model, quicksum

    def work(sites: Sites) -> float:
        model = Model()
        model.hideOutput()
        model.setParam("limits/time", 300)
        x, y, level = model.addVar(ub=1), model.addVar(ub=1), model.addVar(ub=2)
        ignored = [model.addVar(vtype="B") for _ in sites]
        for index, ((a, b), offset) in enumerate(zip(*_facets(sites), strict=True)):
            most = max(a, 0) + max(b, 0) - offset
            model.addCons(a * x + b * y - offset <= level + most * ignored[index // 4])
        model.addCons(quicksum(ignored) <= k)
        model.setObjective(level)
        model.optimize()
        return float(model.getObjVal()) * SIDE

    return work
