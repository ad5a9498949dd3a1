"""Problems whose criteria have chosen forms on a few islands, which makes rare ties common.

Each island is a unit square within one cell. With 3k + 1 sites for k islands, any forms that share
their A are those of some weights, and those solve a linear system.
"""

import random
from fractions import Fraction

import flint

from exactloc import Problem

ORIGINS = [(0, 0), (900, 100), (200, 1000)]


def square(x, y):
    return [(x, y), (x + 1, y), (x + 1, y + 1), (x, y + 1)]


def distance(p, q):
    return (p[0] - q[0]) ** 2 + (p[1] - q[1]) ** 2


def sites_and_moments(r, origins):
    """The rows give A, and then each island's bx, by and c, from the weights."""
    while True:
        count = 3 * len(origins) + 1
        sites = [
            (100 * r.randint(-10, 10) + 7, 100 * r.randint(-10, 10) + 31) for _ in range(count)
        ]
        rows, are_in_cells = [[1] * count], True
        for x, y in origins:
            order = sorted(sites, key=lambda site, at=(x, y): distance(at, site))
            for corner in square(x, y):
                gaps = [distance(corner, site) for site in order]
                are_in_cells &= gaps == sorted(set(gaps))
            rows += [[2 * (x - u) for u, _ in order], [2 * (y - v) for _, v in order]]
            rows.append([distance((x, y), site) for site in order])
        if are_in_cells and flint.fmpq_mat(rows).det():
            return sites, flint.fmpq_mat(rows)


def islands(seed):
    r = random.Random(repr(seed))
    origins = ORIGINS[: r.randint(2, 3)]
    sites, moments = sites_and_moments(r, origins)
    targets = []
    for _ in range(r.choice([3, 3, 4])):
        target = [r.randint(-1, 1)]
        for island in range(len(origins)):
            own = [r.randint(-2, 2), r.randint(-2, 2), r.randint(-1, 1)]
            if targets and r.random() < 0.4:  # it pulls against the first on this island
                own[:2] = (-value for value in targets[0][3 * island + 1 : 3 * island + 3])
                target[0] = -targets[0][0]
            target += own
        targets.append(target)
    solved = (moments.solve(flint.fmpq_mat([[value] for value in t])).entries() for t in targets)
    weights = [[Fraction(int(w.p), int(w.q)) for w in each] for each in solved]
    return Problem(sites, weights, [[square(*origin)] for origin in origins])
