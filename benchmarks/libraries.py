"""Fuzz public solvers: python benchmarks/libraries.py [NAME]... prints the figures of the manual's
page on libraries.

`exactloc fuzz` stops at the first failure. This goes on, so as to count them, and then shrinks the
smallest of each kind.
"""

from collections import Counter
from collections.abc import Callable
from dataclasses import replace
from importlib.metadata import version
from pathlib import Path
from typing import NamedTuple

import click
from gmpy2 import mpq
from measuring import header

from exactloc import InputError, Problem, grade
from exactloc.enclosing.optimum import enclose_optimum
from exactloc.enclosing.proved.sheet import Sheet
from exactloc.enclosing.strategy.effort import Effort
from exactloc.generators.problems import Kind, random_problem
from exactloc.generators.shrink import shrink, size
from exactloc.grading.running.external import doubles_json
from exactloc.grading.running.function import FunctionSolver
from exactloc.grading.running.runs import Failure
from exactloc.grading.submission import read_submission

SOLVERS = str(Path(__file__).with_name("library_solvers.py"))
LEEWAY = {"tolerance": mpq(1, 1000), "value_tolerance": mpq(1, 10**6)}
WORK, TIMEOUT = 150_000, 60

WEIGHTED = Kind(
    criteria=("weber",), max_criteria=1, max_sites=8, distance="euclidean", region=False
)
MEDIAN = replace(WEIGHTED, populations=False)
CIRCLE = replace(MEDIAN, criteria=("center",))
POLYGON = Kind(criteria=("anticenter",), max_criteria=1, max_sites=1, populations=False)


def as_it_is(problem: Problem) -> Problem:
    return problem


def far_from_the_outline(problem: Problem) -> Problem:
    lines = [[*ring, ring[0]] for ring in problem.region.rings]
    outline = {"type": "MultiLineString", "coordinates": lines}
    return Problem([outline], "anticenter", problem.region, distance="euclidean")


class Library(NamedTuple):
    package: str
    function: str
    kind: Kind
    posed: Callable[[Problem], Problem] = as_it_is
    """The problem that the function solves, from the one that it is given."""


LIBRARIES = [
    Library("shapely", "shapely_bounding_circle", CIRCLE),
    Library("shapely", "shapely_inscribed_circle", POLYGON, far_from_the_outline),
    Library("miniball", "miniball_circle", CIRCLE),
    Library("miniball", "miniball_without_repeats", CIRCLE),
    Library("pointpats", "pointpats_circle", CIRCLE),
    Library("pointpats", "pointpats_median", MEDIAN),
    Library("geom_median", "geom_median", WEIGHTED),
    Library("cvxpy", "cvxpy_median", WEIGHTED),
    Library("scipy", "bfgs_median", WEIGHTED),
    Library("scipy", "nelder_mead_median", WEIGHTED),
    Library("scipy", "nelder_mead_circle", CIRCLE),
]


class Outcome(NamedTuple):
    verdict: str
    answer: str
    """Or the last line of the error."""


def outcome_of(library: Library, problem: Problem) -> Outcome:
    solver = FunctionSolver(SOLVERS, library.function)
    ran = solver.run(doubles_json(problem), TIMEOUT, lambda: False)
    if isinstance(ran, Failure):
        cause = (line for line in reversed(ran.details.splitlines()) if "Error" in line)
        return Outcome(ran.kind, next(cause, ran.details)[:100])
    answer, posed = ran.text.decode().strip(), library.posed(problem)
    try:
        (stated,) = read_submission(answer, posed).optima
    except InputError:
        return Outcome("no answer", answer)
    if stated.value is None and not stated.locations.points:
        return Outcome("no answer", answer)
    result = grade(posed, answer, work_limit=WORK, **LEEWAY)
    if result.is_undecided:
        return Outcome("undecided", answer)
    return Outcome("right" if result.passed else "wrong", answer)


def error_of(problem: Problem, answer: str) -> float:
    """In the radius or the mean distance. The optimum's own doubt is taken off."""
    (objective,), (stated,) = problem.objectives, read_submission(answer, problem).optima
    best = enclose_optimum(Sheet(problem), objective, 12, Effort(WORK), only_the_value=True)
    value = stated.value
    if value is None:
        (value,) = problem.values(stated.locations.points[0])
    error = max(float(value - best.upper), float(best.lower - value), 0)
    return error / float(abs(objective.weights.total))


def smallest_like(library: Library, problem: Problem, verdict: str) -> str:
    def fails_alike(other: Problem) -> bool:
        return library.kind.admits(other) and outcome_of(library, other).verdict == verdict

    *_, smallest = problem, *shrink(problem, fails_alike)
    answer = outcome_of(library, smallest).answer
    return f"{verdict}: `{doubles_json(smallest).strip()}` gives `{answer}`"


def row(library: Library, count: int) -> str:
    problems = [random_problem(f"0/{index}", library.kind) for index in range(count)]
    outcomes = [(problem, outcome_of(library, problem)) for problem in problems]
    tally = Counter(outcome.verdict for _, outcome in outcomes)
    worst = max(
        error_of(library.posed(problem), outcome.answer)
        for problem, outcome in outcomes
        if outcome.verdict in ("right", "wrong", "undecided")
    )
    examples = []
    for verdict in sorted(tally.keys() - {"right", "undecided"}):
        failing = [problem for problem, outcome in outcomes if outcome.verdict == verdict]
        examples.append(smallest_like(library, min(failing, key=size), verdict))
    counts = ", ".join(f"{number} {verdict}" for verdict, number in tally.most_common())
    cells = [library.function, version(library.package), counts, f"{worst:.2g}"]
    return f"| {' | '.join(cells)} | {'; '.join(examples)} |"


@click.command(help=__doc__)
@click.argument("names", nargs=-1, type=click.Choice([own.function for own in LIBRARIES]))
@click.option("--count", default=500, help="How many problems each is given.")
def main(names: tuple[str, ...], count: int) -> None:
    print(header("Function", "Version", "Problems", "Worst error", "Smallest failures"))
    for library in LIBRARIES:
        if library.function in names or not names:
            print(row(library, count), flush=True)


if __name__ == "__main__":
    main()
