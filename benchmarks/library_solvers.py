"""Public libraries as their users call them, with their default settings.

Each is a function for `exactloc fuzz --function benchmarks/library_solvers.py:NAME`. Each imports
its own library, so the others need not be installed.
"""

import numpy as np


def shapely_bounding_circle(sites):
    import shapely

    return shapely.minimum_bounding_circle(shapely.MultiPoint(sites)).centroid


def shapely_inscribed_circle(region):
    """Its tolerance is on the radius, so that is the answer. `anticenter` is its negative."""
    import shapely

    radius = shapely.maximum_inscribed_circle(shapely.geometry.shape(region), tolerance=0.001)
    return {"optima": [{"value": -radius.length}]}


def miniball_circle(sites):
    import miniball

    return miniball.get_bounding_ball(sites, rng=np.random.default_rng(0))[0]


def miniball_without_repeats(sites):
    """As its README asks."""
    return miniball_circle(np.unique(sites, axis=0))


def pointpats_circle(sites):
    from pointpats.centrography import minimum_bounding_circle

    return minimum_bounding_circle(sites)[0]


def pointpats_median(sites):
    from pointpats.centrography import euclidean_median

    return euclidean_median(sites)


def geom_median(sites, weights):
    from geom_median.numpy import compute_geometric_median

    return compute_geometric_median(sites, weights).median


def cvxpy_median(sites, weights):
    import cvxpy as cp

    x = cp.Variable(2)
    total = sum(weight * cp.norm(x - site) for site, weight in zip(sites, weights, strict=True))
    cp.Problem(cp.Minimize(total)).solve(cp.CLARABEL)
    return x.value


def _scipy(of_distances, sites, start, method):
    from scipy.optimize import minimize

    return minimize(lambda x: of_distances(np.hypot(*(sites - x).T)), start, method=method).x


def bfgs_median(sites, weights):
    return _scipy(weights.dot, sites, weights @ sites / weights.sum(), "BFGS")


def nelder_mead_median(sites, weights):
    return _scipy(weights.dot, sites, weights @ sites / weights.sum(), "Nelder-Mead")


def nelder_mead_circle(sites):
    return _scipy(np.max, sites, sites.mean(axis=0), "Nelder-Mead")
