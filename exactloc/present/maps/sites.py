"""A problem's sites as a map has them: dots, and lines and areas."""

from typing import NamedTuple

from exactloc.geometry.kernel.primitives import Vertex
from exactloc.geometry.kernel.rings import Ring
from exactloc.geometry.sets.shape import Shape
from exactloc.model.inhabitants import Inhabitants, Place
from exactloc.model.problem import Problem
from exactloc.present.measuring.nearby import groups_in_use


class MappedGroup(NamedTuple):
    name: str | None
    dots: list[Place]
    """The places that are points, the largest first."""
    shapes: list[Shape]

    @property
    def rings(self) -> list[Ring]:
        return [ring for shape in self.shapes for ring in shape.rings]

    @property
    def lines(self) -> list[tuple[Vertex, ...]]:
        return [line for shape in self.shapes for line in shape.lines]


def largest_first(group: Inhabitants) -> list[Place]:
    return sorted(group.places, key=lambda place: -place.population)


def mapped_groups(problem: Problem) -> list[MappedGroup]:
    """Those that a criterion or a requirement counts."""
    groups = []
    for name, group in groups_in_use(problem).items():
        dots = [place for place in largest_first(group) if place.shape is None]
        shapes = [place.shape for place in group.places if place.shape]
        groups.append(MappedGroup(name, dots, shapes))
    return groups
