"""What a picture shows, whether of an exact answer or of an enclosure.

An enclosure is shown as an answer would be whose sets were only the points that it lists, with its
boxes under them, and in words of its own.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple, TypeAlias

from exactloc.exact.surd import Number
from exactloc.geometry.kernel.primitives import Location
from exactloc.geometry.kernel.rings import Polygon
from exactloc.geometry.parts.kinds import corners_of
from exactloc.geometry.sets.pointset import PointSet, parts_of
from exactloc.model.front import FrontPiece, Values
from exactloc.model.problem import Problem


class SceneWords(NamedTuple):
    """What things are called, so that nobody takes an enclosure for an exact answer."""

    pareto: str
    """What is drawn of the Pareto set, apart from any boxes."""
    best: str
    """To stand before "for" and a criterion."""


EXACT_WORDS = SceneWords(pareto="best compromises", best="best")
ENCLOSURE_WORDS = SceneWords(pareto="compromises found", best="best found")
MAY_BE_EFFICIENT, MAY_BE_OPTIMAL = "may be a best compromise", "may be a best place"
"""What an enclosure's boxes are called."""
PLATEAU = "plateau: as good, or nearly"
SUITABLE = "land that would do"
RULED_OUT = "ruled out by a requirement"


class ShownSet(NamedTuple):
    locations: PointSet
    """The exact set, or an enclosure's points. There are none if it found nothing feasible."""
    boxes: Sequence[Polygon] = ()
    """The union of an enclosure's boxes, within the region. A ring may enclose nothing."""
    is_isolated: bool = False
    """Whether the boxes are so close round the points that those can stand for them."""

    @property
    def wide_boxes(self) -> Sequence[Polygon]:
        return () if self.is_isolated else self.boxes

    def corners(self) -> list[Location]:
        """What a map must keep in view."""
        own = [corner for part in parts_of(self.locations) for corner in corners_of(part)]
        return own + [corner for outer, *_ in self.wide_boxes for corner in outer]


class ShownOptimum(NamedTuple):
    value: Number
    """The least or, for an enclosure, the least found. If none was, it is the bound from below."""
    where: ShownSet
    plateau: str = ""
    """A sentence, if existing facilities make a whole area tie."""


class ListedStep(NamedTuple):
    """A piece of an enclosure's trade-off curve: a listed point, and the straight step to the next.

    Where a gap may follow, it ends where it starts.
    """

    start: Values
    end: Values
    locations: PointSet
    closed: tuple[bool, bool] = (True, True)
    curve: None = None


ShownPiece: TypeAlias = FrontPiece | ListedStep


@dataclass(frozen=True)
class Scene:
    """The fields that it shares with `Solution` mean the same."""

    problem: Problem
    is_exact: bool
    optima: Sequence[ShownOptimum]
    pareto: ShownSet | None = None
    front: Sequence[ShownPiece] | None = None
    """It is empty if nothing feasible was found."""
    weak_pareto: ShownSet | None = None
    paths: Mapping[tuple[int, ...], PointSet] = field(default_factory=dict)
    caveats: Sequence[str] = ()
    """Sentences on how far an enclosure is from the exact answer."""
    slack: str = ""
    """A sentence on its listed points, for where there is room."""
    suitable: ShownSet | None = None
    """The land that would do, as boxes, if that is what was asked for."""

    @property
    def words(self) -> SceneWords:
        return EXACT_WORDS if self.is_exact else ENCLOSURE_WORDS

    @property
    def plateaus(self) -> list[str]:
        return [optimum.plateau for optimum in self.optima if optimum.plateau]
