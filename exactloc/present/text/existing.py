"""What a new facility changes, beside those that are open already."""

from collections.abc import Iterator, Sequence
from itertools import compress

from gmpy2 import mpq

from exactloc.errors import first_few
from exactloc.exact.display import decimal_text
from exactloc.exact.root_sums import bounds_of
from exactloc.exact.surd import ZERO, Number
from exactloc.geometry.kernel.primitives import Box, Vertex
from exactloc.geometry.kernel.rings import clipped, signed_area
from exactloc.model.enclosed import EnclosedOptimum
from exactloc.model.objective import Objective, values_at, values_before
from exactloc.model.problem import Problem
from exactloc.model.readings import area_text
from exactloc.present.text.readings import Reader
from exactloc.present.text.words import counted, shortened, value_text, wrapped

_MOST_BOXES_CLIPPED, _MOST_VERTICES_CLIPPED = 200, 200_000


def what_changes(
    optimum: EnclosedOptimum, objective: Objective, reader: Reader, problem: Problem
) -> Iterator[str]:
    """For an optimum that has a location."""
    assert optimum.at is not None
    (before,) = values_before([objective])
    (after,) = values_at([objective], optimum.at)
    if after == before:
        yield "    That is as it was before, with only the existing facilities."
    else:
        amount = reader.amount(bounds_of(before, 160)[0], 4)
        yield f"    Before, with only the existing facilities, it was {amount}."
    yield from wrapped(f"    {who_switches(problem, objective, optimum.at)}.", "      ")
    if plateau := _plateau(optimum, reader, problem, max(before, -before, after, -after)):
        yield from wrapped(f"    {plateau}", "      ")


def who_switches(problem: Problem, objective: Objective, point: Vertex) -> str:
    group = objective.inhabitants
    sites = [index for index in problem.switching(point) if group.counts[index]]
    if not sites:
        return "Nobody would switch to it"
    people = sum(group.counts[index] for index in sites)
    words = counted(len(sites), "site")
    if set(compress(group.counts, group.counts)) != {1} or group.unit != 1:
        amount = (
            f"{people:,} inhabitants"
            if group.unit == 1
            else f"a weight of {value_text(people * group.unit)}"
        )
        words += f" with {amount}"
    words += f" ({decimal_text(mpq(100 * people, group.total), 3)}%) would switch to it"
    if problem.names:
        names = [problem.names[i] for i in sorted(sites, key=lambda i: -group.counts[i])]
        words += f": {first_few(names, 4, lambda name: shortened(name, 30))}"
    return words


def _plateau(
    optimum: EnclosedOptimum, reader: Reader, problem: Problem, size: Number
) -> str | None:
    """If the boxes are worth calling an area, and the slack is small beside the value."""
    if optimum.slack is None or not optimum.reached or 100 * optimum.slack > size:
        return None
    area = _area_within(optimum.boxes, problem)
    if 1000 * area < problem.region.area:
        return None
    within = reader.change(optimum.slack, [optimum.lower + optimum.slack])
    share = float(decimal_text(min(100 * area / problem.region.area, mpq(100)), 2))
    return (
        f"This is a plateau: every feasible place in those boxes does as well, to within {within}. "
        f"They cover about {area_text(area, problem.metres, 2)}, or {share:g}% of the region."
    )


def _area_within(boxes: Sequence[Box], problem: Problem) -> mpq:
    """The largest are clipped to the region, and the small ones taken whole."""

    def area_of(box: Box) -> mpq:
        return (box.right - box.left) * (box.top - box.bottom)

    rings = problem.region.rings
    by_size = sorted(boxes, key=area_of, reverse=True)
    count = min(_MOST_BOXES_CLIPPED, 1 + _MOST_VERTICES_CLIPPED // sum(map(len, rings)))
    inside = (signed_area(ring) for box in by_size[:count] for ring in clipped(rings, box))
    return sum(inside, ZERO) + sum(map(area_of, by_size[count:]), ZERO)
