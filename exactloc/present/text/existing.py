"""What a new facility changes, beside those that are open already."""

from collections.abc import Iterator, Sequence
from itertools import compress

from gmpy2 import mpq

from exactloc.errors import first_few
from exactloc.exact.display import decimal_text
from exactloc.exact.root_sums import bounds_of
from exactloc.exact.surd import ZERO
from exactloc.geometry.kernel.primitives import Box, Vertex
from exactloc.geometry.kernel.rings import clipped, signed_area
from exactloc.model.enclosed import EnclosedOptimum
from exactloc.model.objective import Objective, values_before
from exactloc.model.problem import Problem
from exactloc.present.text.readings import Reader
from exactloc.present.text.words import counted, shortened, value_text, wrapped

_MOST_BOXES_CLIPPED, _MOST_VERTICES_CLIPPED = 200, 200_000


def what_changes(
    optimum: EnclosedOptimum, objective: Objective, reader: Reader, problem: Problem
) -> Iterator[str]:
    """For an optimum that has a location."""
    assert optimum.at is not None
    (before,) = values_before([objective])
    now = reader.amount(bounds_of(before, 160)[0], 4)
    if before <= optimum.lower + optimum.gap_aim:
        yield f"    Before, it was {now} too: no new facility improves on the existing ones."
    else:
        yield f"    Before, with only the existing facilities, it was {now}."
    yield from wrapped(f"    {who_switches(problem, objective, optimum.at)}.", "      ")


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


def plateau_words(boxes: Sequence[Box], problem: Problem) -> str | None:
    """If the boxes cover a part of the region that is worth calling an area."""
    area = _area_within(boxes, problem)
    if 1000 * area < problem.region.area:
        return None
    size = decimal_text(area, 2)
    if problem.metres:
        size = f"{float(decimal_text(area * problem.metres**2 / 10**6, 2)):,.12g} km²"
    share = decimal_text(min(100 * area / problem.region.area, mpq(100)), 2)
    return (
        f"This is a plateau: an area of about {size} ({float(share):g}% of the region) does as "
        "well, or nearly, since a new facility there changes nothing for those who decide it."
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
