"""What a clean run of `fuzz` tried, and what it did not."""

from collections.abc import Iterator, Sequence

from exactloc.exact.display import decimal_text
from exactloc.generators.problems import ANY_BALL, NAMES, Kind
from exactloc.generators.scales import SCALES
from exactloc.grading.running.external import ExternalSolver
from exactloc.model.distances.reading import DISTANCES
from exactloc.model.problem import Problem
from exactloc.present.text.words import counted


def coverage(problems: Sequence[Problem], kind: Kind, solver: ExternalSolver) -> Iterator[str]:
    """The figures are those of the problems that were set, and not of the options."""
    yield "Covered:"
    yield from (f"  {words}" for words in _covered(problems, kind, solver))
    yield "Not covered:"
    yield from (f"  {words}" for words in _not_covered(problems, kind, solver))


def _covered(problems: Sequence[Problem], kind: Kind, solver: ExternalSolver) -> Iterator[str]:
    sites = [len(problem.sites) for problem in problems]
    criteria = [len(problem.criteria) for problem in problems]
    vertices = [sum(map(len, problem.region.rings)) for problem in problems]
    points = (
        p for problem in problems for run in (problem.sites, *problem.region.rings) for p in run
    )
    largest = max(abs(value) for point in points for value in point)
    crowd = _largest_population(problems)
    used = _names_used(problems)
    tolerance, _, share = solver.leeway
    how = f"to within {decimal_text(tolerance)}" if tolerance else "exactly"
    if share:
        value = f"to within {decimal_text(share)} of the value"
        how = f"{how}, or {value}" if tolerance else value
    yield f"--scale {kind.scale}: {SCALES[kind.scale].words}"
    yield f"{_many(sites, 'site', 'sites')} and {_many(criteria, 'criterion', 'criteria')}"
    yield f"regions of {_span(vertices)} vertices" if kind.region else "the whole plane"
    yield f"coordinates up to {decimal_text(largest)}, populations up to {crowd:,}"
    yield ", ".join(name for name in NAMES if name in used)
    if not kind.metric.is_default:
        yield _distances(problems)
    if scaled := [problem for problem in problems if problem.scales]:
        yield f"sites with scales, in {len(scaled):,} of the problems"
    yield f"graded {how}: {', '.join(sorted(solver.graded)) or 'nothing'}"


def _not_covered(problems: Sequence[Problem], kind: Kind, solver: ExternalSolver) -> Iterator[str]:
    most_sites = max(len(problem.sites) for problem in problems)
    most_criteria = max(len(problem.criteria) for problem in problems)
    used = _names_used(problems)
    has_scales = any(problem.scales for problem in problems)
    is_convex = all(problem.region.is_convex for problem in problems)
    never_graded = solver.ungraded - solver.graded
    yield from (f"--scale {name}: {s.words}" for name, s in SCALES.items() if name != kind.scale)
    criteria = _many([most_criteria], "criterion", "criteria")
    yield f"more than {counted(most_sites, 'site')} or {criteria}"
    for is_left_out, words in (
        (used != set(NAMES), ", ".join(name for name in NAMES if name not in used)),
        (_largest_population(problems) == 1, "populations"),
        (True, _other_distances(problems, kind)),
        (kind.metric.takes_scales and not has_scales, "sites with scales"),
        (not kind.region, "regions, and criteria that push"),
        (kind.box_region, "regions that are not boxes"),
        (kind.region and is_convex, "regions that are not convex"),
        (kind.convex_criteria, "criteria that are not convex"),
        (kind.general_position, "degenerate problems"),
        (
            solver.leeway.any_optimum or solver.leeway.value_tolerance,
            "whether every tied optimum is found",
        ),
        (solver.each, "Pareto sets"),
        (bool(never_graded), f"not graded: {', '.join(sorted(never_graded))}"),
    ):
        if is_left_out:
            yield words


def _largest_population(problems: Sequence[Problem]) -> int:
    return max(max(problem.inhabitants.counts) for problem in problems)


def _names_used(problems: Sequence[Problem]) -> set[str]:
    return {criterion.name for problem in problems for criterion in problem.criteria}


def _distances(problems: Sequence[Problem]) -> str:
    used = {problem.distance for problem in problems}
    words = [name for name in DISTANCES if name in used]
    if sizes := [len(ball) for ball in used if not isinstance(ball, str)]:
        words.append(f"{counted(len(sizes), 'ball')} of {_span(sizes)} vertices")
    return f"distances: {', '.join(words)}"


def _other_distances(problems: Sequence[Problem], kind: Kind) -> str:
    used = {problem.distance for problem in problems}
    words = [name for name in DISTANCES if name not in used]
    sizes = [len(ball) for ball in used if not isinstance(ball, str)]
    if kind.distance == ANY_BALL and sizes:
        words.append(f"balls of more than {max(sizes)} vertices")
    else:
        words.append("other balls")
    return f"distances: {', '.join(words)}"


def _many(counts: Sequence[int], singular: str, plural: str) -> str:
    return f"{_span(counts)} {singular if max(counts) == 1 else plural}"


def _span(counts: Sequence[int]) -> str:
    return f"{min(counts)} to {max(counts)}" if min(counts) < max(counts) else str(counts[0])
