"""Solvers that are right: python tests/support/right_solvers.py fuzzes each, for false alarms.

Those with cvxpy need the `peers` extra.
"""

import json
import subprocess
import sys
from fractions import Fraction

import numpy as np
from moved_plain import ONE_DECIDES, weber_point

from exactloc import problem_from_json, solve, to_json


def exactly(problem):
    """Each float is its exact value, which its shortest decimal is not."""
    numbers = json.loads(json.dumps(problem), parse_float=lambda text: str(Fraction(float(text))))
    return problem_from_json(json.dumps(numbers))


def precise_median(problem):
    return weber_point(exactly(problem))


def by_the_squared_problem(problem):
    """Whole sets, from the exact solvers. They are the same if one inhabitant decides."""
    squared = exactly(problem).replace(distance="squared")
    answer = json.loads(to_json(solve(squared)))
    if "pareto" in answer:
        return {"pareto": answer["pareto"]}
    return {"optima": [{"set": answer["optima"][0]["set"]}]}


def centre_of_gravity(sites, weights):
    return weights @ sites / weights.sum()


def cvxpy_model(sites, populations, scales, region, criteria, problem):
    """`weber` or `center`, in a convex region, with the numbers brought to about 1."""
    import cvxpy as cp

    ring = np.array(region["coordinates"][0] if region else sites[:1], float)
    origin, unit = sites[0], np.ptp([*sites, *ring], axis=0).max() or 1
    points, ring, x = (sites - origin) / unit, (ring - origin) / unit, cp.Variable(2)
    walls = []
    for start, (dx, dy) in zip(ring, np.diff(ring, axis=0), strict=False):
        walls.append(np.array([dy, -dx]) / np.hypot(dx, dy) @ (x - start) <= 0)

    length = cp.norm if "distance" in problem else cp.sum_squares
    distances = cp.hstack([length(x - point) for point in points])
    if criteria == ["center"]:
        value = cp.max(cp.multiply(scales / scales.max(), distances))
    else:
        value = populations * scales / (populations @ scales) @ distances
    cp.Problem(cp.Minimize(value), walls).solve(cp.CLARABEL)
    return origin + unit * x.value


PLAIN = "--distance euclidean"
MEDIAN = f"{PLAIN} --site-scales --no-region -c weber --max-sites 7 --any-optimum"
DECIDED = " ".join([PLAIN, *(f"-c {name}" for name in ONE_DECIDES)])
MODEL = "-c weber -c center --max-sites 7 --value-tolerance 1e-6"

RUNS = [
    ("precise_median", 300, f"{MEDIAN} --tolerance 1e-9"),
    ("precise_median", 150, f"{MEDIAN} --tolerance 1e-6 --scale map"),
    ("precise_median", 150, f"{MEDIAN} --tolerance 1e-6 --scale extreme"),
    ("by_the_squared_problem", 200, f"{DECIDED} --tolerance 1e-6"),
    ("by_the_squared_problem", 100, f"{DECIDED} --tolerance 1e-3 --scale map"),
    ("by_the_squared_problem", 100, f"{DECIDED} --tolerance 1e-6 --scale extreme"),
    ("by_the_squared_problem", 40, f"{DECIDED} --tolerance 1e-3 --min-criteria 2"),
    ("centre_of_gravity", 100, "--no-region -c weber --tolerance 1e-12"),
    ("centre_of_gravity", 100, "--no-region -c weber --tolerance 1e-6 --scale map"),
    ("cvxpy_model", 200, f"{MODEL} {PLAIN} --site-scales --no-region --tolerance 1e-4"),
    ("cvxpy_model", 200, f"{MODEL} {PLAIN} --site-scales --convex-region --tolerance 1e-4"),
    ("cvxpy_model", 150, f"{MODEL} {PLAIN} --site-scales --convex-region --scale map"),
    ("cvxpy_model", 200, f"{MODEL} --convex-region --tolerance 1e-3"),
    ("cvxpy_model", 100, f"{MODEL} --convex-region --scale map --tolerance 1km"),
]


def main():
    failures = 0
    for seed, (name, count, flags) in enumerate(RUNS):
        command = [sys.executable, "-m", "exactloc", "fuzz", "--function", f"{__file__}:{name}"]
        command += [*flags.split(), f"--budget={count}", f"--seed={seed}", "--timeout=60"]
        done = subprocess.run(command, stdout=subprocess.PIPE, text=True)
        print(name, flags, "\n ", done.stdout.partition("\nCovered:")[0], flush=True)
        if done.returncode:
            failures += 1
    sys.exit(1 if failures else 0)


if __name__ == "__main__":
    main()
