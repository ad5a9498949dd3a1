"""Bound a batch of boxes, and discard those that the rules show to be beaten.

A box is discarded only if every feasible point in it is beaten on every criterion, or is above a
level. The cheap bounds come first. The rules' numbers are those of the manual's page on pruning.
"""

from collections.abc import Sequence
from itertools import compress

import numpy as np

from exactloc.boxes.arrays import Flags, Floats
from exactloc.boxes.clipped_region import INTERIOR, ClippedRegion, region_in
from exactloc.exact.surd import Number
from exactloc.geometry.kernel.primitives import Vertex
from exactloc.geometry.kernel.rings import contains
from exactloc.pruning import guesses
from exactloc.pruning.proved.bounds import OnBoxes, blend_floor, on_boxes
from exactloc.pruning.proved.centres import AtCentres, at_centres
from exactloc.pruning.proved.contests import Contests
from exactloc.pruning.proved.criterion import FloatCriterion
from exactloc.pruning.proved.directions import all_fall
from exactloc.pruning.proved.floors import first_floors, floors_elsewhere
from exactloc.pruning.proved.frame import Frame
from exactloc.pruning.proved.level import KnownForms, Level
from exactloc.pruning.proved.rules import Blend, Floors, Goal, Rules
from exactloc.pruning.proved.squares import Squares
from exactloc.pruning.proved.trimming import trimmed
from exactloc.pruning.work import Meter

_MOST_FORMS = 256
"""Each known form is tried on each box, so with more of them that is not done."""


class Sieve:
    """For some of a problem's criteria, by their indices."""

    def __init__(
        self,
        frame: Frame,
        criteria: Sequence[int],
        meter: Meter,
        levels: Sequence[Number | None] = (),
        goal: Goal = Goal.EFFICIENT,
    ) -> None:
        self.frame, self._meter, self._goal = frame, meter, goal
        floats = [FloatCriterion(frame, index) for index in criteria]
        self.rules = Rules(floats, levels, goal)
        self.top = Level(
            Squares.alone(frame.root),
            [ClippedRegion(frame.problem.region.rings, [])],
            [Contests.whole(criterion) for criterion in floats],
            Floors(np.full((len(floats), 1), -np.inf)),
            pairs=np.array([np.inf]),
        )
        """What is known before any box is looked at. It holds on the whole plane."""
        self.better: Vertex | None = None
        """If the goal is a point below every level, one that has turned up."""
        self._has_known_forms = len(floats) == 1 and floats[0].is_greatest_of_its_forms
        self._turn = 0

    def sift(self, parents: Level, squares: Squares) -> Level:
        """The survivors among squares that lie within their parents."""
        centres, all_rows = self._at_centres(parents, squares), squares.rows
        floors = Floors(np.array([first_floors(each) for each in centres]))
        was_inside = np.array([parents.regions[row] is INTERIOR for row in squares.rows.tolist()])
        self._note_centres(centres, was_inside)
        regions, alive = self._clip(parents, squares, ~self.rules.beat(floors))

        feasible = self._feasible_centres(squares, regions)
        self._note_centres(centres, feasible & ~was_inside)
        self._note_vertices(centres, regions, alive & ~self.rules.beat(floors))
        alive &= ~self.rules.beat(floors)
        forms = self._known_forms(centres[0], feasible)
        alive &= self.not_ruled_out(forms, squares)

        squares, regions = squares.some(alive), list(compress(regions, alive.tolist()))
        bounds = [on_boxes(each.some(alive)) for each in centres]
        floors = _floors(bounds)
        alive = ~self.rules.beat(floors)
        alive[alive] = ~_all_fall(bounds, regions, alive)  # Rule 5
        self._meter.settling(parents.contests, np.append(all_rows, squares.rows[alive]))
        return _level(parents, squares, regions, bounds, floors, alive, forms)

    def keep_all(self, parents: Level, squares: Squares) -> Level:
        """All of the squares that meet the region."""
        centres = self._at_centres(parents, squares)
        regions, alive = self._clip(parents, squares, np.ones(len(squares.x), bool))
        bounds = [on_boxes(each) for each in centres]
        return _level(parents, squares, regions, bounds, _floors(bounds), alive, None)

    def glance(self, parents: Level, squares: Squares) -> KnownForms | None:
        """The one criterion's forms at these centres, with no sites settled and nothing clipped."""
        (contests,) = parents.contests
        self._meter.glancing(contests, squares.rows)
        centres = at_centres(contests, squares)
        regions = [parents.regions[row] for row in squares.rows.tolist()]
        feasible = self._feasible_centres(squares, regions)
        self._note_centres([centres], feasible)
        return self._known_forms(centres, feasible)

    def not_ruled_out(self, forms: KnownForms | None, squares: Squares) -> Flags:
        """Rules 1 and 3 with floors from the known forms, and rule 4."""
        if forms is None:
            return np.ones(len(squares.x), bool)
        floors, is_uphill = floors_elsewhere(forms.centres, squares, forms.feasible)
        kept = ~(self.rules.beat(Floors(floors[None])) | is_uphill)
        kept[np.where(is_uphill, np.inf, floors).argmin()] = True  # a batch must not be empty
        return kept

    def _known_forms(self, centres: AtCentres, feasible: Flags) -> KnownForms | None:
        if self._has_known_forms and len(feasible) <= _MOST_FORMS:
            return KnownForms(centres._replace(blocks=()), feasible)
        return None

    def _at_centres(self, parents: Level, squares: Squares) -> list[AtCentres]:
        self._meter.bounding(parents.contests, squares.rows)
        return [at_centres(*trimmed(contests, squares)) for contests in parents.contests]

    def _clip(
        self, parents: Level, squares: Squares, alive: Flags
    ) -> tuple[list[ClippedRegion], Flags]:
        """The region in each live box, and which boxes are live and meet it.

        Any other box keeps its parent's region, which is right within it too.
        """
        regions = [parents.regions[row] for row in squares.rows.tolist()]
        meets = alive.copy()
        for box in np.flatnonzero(alive).tolist():
            if regions[box] is not INTERIOR:
                self._meter.clipping(regions[box])
                if clipped := region_in(self.frame.box(squares.square(box)), regions[box].rings):
                    regions[box] = clipped
                else:
                    meets[box] = False
        return regions, meets

    def _feasible_centres(self, squares: Squares, regions: Sequence[ClippedRegion]) -> Flags:
        """Those that are known to be in the region."""
        feasible = np.array([region is INTERIOR for region in regions])
        for box in guesses.centres_to_test(regions):
            feasible[box] = contains(regions[box].rings, self._centre(squares, box))
        return feasible

    def _centre(self, squares: Squares, box: int) -> Vertex:
        return self.frame.exact(float(squares.x[box]), float(squares.y[box]))

    def _note_centres(self, centres: Sequence[AtCentres], feasible: Flags) -> None:
        boxes = np.flatnonzero(feasible)
        if len(boxes):
            best = self._note(np.array([each.ceiling[boxes] for each in centres]))
            if best is not None:
                self.better = self._centre(centres[0].squares, boxes[best])

    def _note_vertices(
        self, centres: Sequence[AtCentres], regions: Sequence[ClippedRegion], alive: Flags
    ) -> None:
        """In each live box on the boundary, try the vertex that promises most, if it promises."""
        boxes: list[int] = []
        vertices: list[Vertex] = []
        for box in np.flatnonzero(alive).tolist():
            for edge in regions[box].boundary[guesses.edges_to_try(regions[box])]:
                boxes += [box, box]
                vertices += edge
        if not vertices:
            return
        x, y = np.array([self.frame.rounded(vertex) for vertex in vertices]).T
        points = Squares(x, y, 0.0, np.array(boxes))
        promised = np.array([_promised(each, points) for each in centres])
        self._turn = (self._turn + 1) % len(centres)
        tried = guesses.favourites(points.rows, promised[self._turn])
        tried = tried[~self.rules.points_beat(promised[:, tried])]
        if len(tried):
            best = self._note(np.array([_ceilings(each, points.some(tried)) for each in centres]))
            if best is not None:
                self.better = vertices[tried[best]]

    def _note(self, ceilings: Floats) -> int | None:
        """Of feasible points. Gives the index of one that ends the search, if any does."""
        self.rules.add_feasible(ceilings)
        below = np.flatnonzero(self.rules.are_below_every_level(ceilings))
        return int(below[0]) if self._goal is Goal.BETTER and len(below) else None


def _promised(centres: AtCentres, points: Squares) -> Floats:
    """The centres' forms at points whose rows say which of the boxes they are in."""
    boxes, a = points.rows, centres.contests.criterion.a
    dx, dy = points.x - centres.squares.x[boxes], points.y - centres.squares.y[boxes]
    return guesses.form_values(centres.value[boxes], centres.gradient[:, boxes], a, dx, dy)


def _ceilings(centres: AtCentres, points: Squares) -> Floats:
    """Ceilings at such points, which are evaluated afresh."""
    rows = centres.squares.rows[points.rows]
    return at_centres(centres.contests, points._replace(rows=rows)).ceiling


def _floors(bounds: Sequence[OnBoxes]) -> Floors:
    each = np.array([own.floor for own in bounds])
    if len(bounds) != 2:
        return Floors(each)
    f, g = bounds
    guess = guesses.blend_weight(f.centres.gradient, g.centres.gradient)
    weight = np.clip(guess, 2.0**-100, 2.0**100)
    return Floors(each, Blend(weight, blend_floor(f, g, weight)))


def _all_fall(bounds: Sequence[OnBoxes], regions: Sequence[ClippedRegion], boxes: Flags) -> Flags:
    slopes = np.array([each.slope[:, boxes] for each in bounds])
    doubts = np.array([each.doubt[:, boxes] for each in bounds])
    return all_fall(slopes, doubts, list(compress(regions, boxes.tolist())))


def _level(
    parents: Level,
    squares: Squares,
    regions: Sequence[ClippedRegion],
    bounds: Sequence[OnBoxes],
    floors: Floors,
    alive: Flags,
    forms: KnownForms | None,
) -> Level:
    return Level(
        squares.some(alive),
        list(compress(regions, alive.tolist())),
        [each.with_sites_settled(alive) for each in bounds],
        floors.some(alive),
        np.sum([each.pairs[alive] for each in bounds], axis=0),
        parents,
        forms,
    )
