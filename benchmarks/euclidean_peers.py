"""Other solvers for plain Euclidean distance. As in `peers`, each returns the work to be timed."""

import numpy as np
from peers import SIDE, Sites, Work


def cvxpy_k_centrum(k: int | None) -> Work:
    """A second-order cone programme for the sum of the k farthest, or of them all."""
    import cvxpy as cp

    def work(sites: Sites) -> float:
        points, x = np.array(sites) / SIDE, cp.Variable((1, 2))
        distances = cp.norm(points - np.ones((len(points), 1)) @ x, axis=1)
        if k is None:
            ordered = cp.sum(distances)
        else:
            ordered = cp.max(distances) if k == 1 else cp.sum_largest(distances, k)
        problem = cp.Problem(cp.Minimize(ordered), [x >= 0, x <= 1])
        return float(problem.solve(cp.CLARABEL)) * SIDE

    return work


def pointpats_median() -> Work:
    from pointpats.centrography import euclidean_median

    def work(sites: Sites) -> float:
        points = np.array(sites, float)
        return float(np.hypot(*(points - euclidean_median(points)).T).sum())

    return work


def scip_partial_center(k: int) -> Work:
    """The least squared radius that covers all but k, whose root is the Euclidean optimum."""
    from peers import scip

    squared = scip("partial", k)
    return lambda sites: float(squared(sites) ** 0.5)
