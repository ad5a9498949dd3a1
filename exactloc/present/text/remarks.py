"""What is said of every place that is shown: its parcel, and how many people are near it."""

from collections.abc import Iterator, Sequence

from exactloc.exact.display import decimal_text
from exactloc.geometry.kernel.primitives import Location
from exactloc.model.coverage import mass_within
from exactloc.model.inhabitants import Inhabitants
from exactloc.model.problem import Problem
from exactloc.model.readings import length_text
from exactloc.present.measuring.nearby import groups_in_use
from exactloc.present.text.land_use import parcel_at
from exactloc.present.text.words import plain_float, shortened, wrapped


def counted_groups(problem: Problem) -> dict[str | None, Inhabitants]:
    """Those whose people are counted round each place. There are none unless that was asked."""
    return {} if problem.counting_distance is None else groups_in_use(problem)


def count_heading(problem: Problem, name: str | None, group: Inhabitants) -> tuple[str, str]:
    """Such as "people" and "within 30 km"."""
    assert problem.counting_distance is not None
    if group.unit != 1:
        noun = "weight"
    elif max(group.counts) > 1:
        noun = "people"
    else:
        noun = "towns" if problem.names and not name else "sites"
    whose = f" of {shortened(name, 20)}" if name else ""
    return noun + whose, f"within {length_text(problem.counting_distance, problem.metres, 7)}"


def remark_lines(problem: Problem, point: Location, indent: str) -> Iterator[str]:
    remarks = []
    if parcel := parcel_at(problem, point):
        remarks.append(f"in parcel {shortened(parcel)}")
    for name, group in counted_groups(problem).items():
        heading = " ".join(count_heading(problem, name, group))
        remarks.append(f"{heading}: {_count_text(problem, group, point)}")
    if remarks:
        yield from wrapped(indent + "; ".join(remarks), indent + "  ")


def remark_columns(problem: Problem, points: Sequence[Location]) -> Iterator[list[str]]:
    """For a table. Each starts with two lines of heading."""
    if any(parcels := [shortened(parcel_at(problem, point), 30) for point in points]):
        yield ["parcel", "", *parcels]

    for name, group in counted_groups(problem).items():
        counts = (_count_text(problem, group, point) for point in points)
        yield [*count_heading(problem, name, group), *counts]


def remark_properties(problem: Problem, point: Location) -> dict[str, object]:
    """For JSON."""
    properties: dict[str, object] = {}
    if problem.parcels:
        properties["parcel"] = parcel_at(problem, point) or None
    for name, group in counted_groups(problem).items():
        assert problem.counting_distance is not None
        mass = mass_within(group, point, problem.counting_distance)
        key = f"people_within@{name}" if name else "people_within"
        properties[key] = mass if isinstance(mass, int) else plain_float(mass)
    return properties


def _count_text(problem: Problem, group: Inhabitants, point: Location) -> str:
    """A share is never rounded to none or to all."""
    assert problem.counting_distance is not None
    mass = mass_within(group, point, problem.counting_distance)
    whole = group.total * group.unit
    share = f"{float(100 * mass / whole):.0f}%"
    if share == "0%" and mass:
        share = "under 1%"
    elif share == "100%" and mass < whole:
        share = "over 99%"
    amount = f"{mass:,}" if isinstance(mass, int) else decimal_text(mass)
    return f"{amount} ({share})"
