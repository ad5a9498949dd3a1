"""A floating-point solver for `center` in a convex region, with a weakness for the fuzzer to find.

It finds the smallest circle round the sites, and if its centre is outside the region it moves
to the nearest point of the boundary.
"""

import json
import sys
from itertools import combinations


def circumcentre(a, b, c):
    twice_area = ((b - a).conjugate() * (c - a)).imag
    if abs(twice_area) < 1e-9:
        return a
    return a + (abs(b - a) ** 2 * (c - a) - abs(c - a) ** 2 * (b - a)) / (2j * twice_area)


def nearest_on_side(z, a, b):
    return a + min(max(((z - a) / (b - a)).real, 0), 1) * (b - a)


def center(sites, corners):
    sites, corners = ([complex(x, y) for x, y in points] for points in (sites, corners))
    centres = [*sites, *((a + b) / 2 for a, b in combinations(sites, 2))]
    centres += [circumcentre(*three) for three in combinations(sites, 3)]
    best = min(centres, key=lambda z: max(abs(z - site) for site in sites))
    sides = list(zip(corners, corners[1:] + corners[:1], strict=True))
    if any(((best - a) / (b - a)).imag < 0 for a, b in sides):
        best = min((nearest_on_side(best, a, b) for a, b in sides), key=lambda z: abs(z - best))
    return best.real, best.imag


if __name__ == "__main__":
    problem = json.load(sys.stdin)
    x, y = center(problem["sites"], problem["region"]["coordinates"][0][:-1])
    print(json.dumps({"optima": [{"set": {"points": [[x, y]]}}]}))
