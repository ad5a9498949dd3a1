"""A map's axes, and the windows that its panels show."""

from collections.abc import Iterable, Sequence

from gmpy2 import mpq

from exactloc.geometry.kernel.primitives import Box, Location, Point, Vertex, as_vertex
from exactloc.present.figure.canvas import AxesPoint, Scale, Window
from exactloc.present.maps.framing import frame
from exactloc.present.maps.scene import Scene
from exactloc.present.maps.sites import mapped_groups
from exactloc.present.measuring.nearby import longer_side

INSET = 0.31
"""An inset's side, as a share of the map's."""

_CORNERS = [(0.68, 0.68), (0.01, 0.68), (0.68, 0.01), (0.68, 0.345), (0.01, 0.345), (0.345, 0.68)]
_MOST_OUTPOSTS = 3
_SPECK = 0.02
_FINEST = 1e-7
"""The least window, as a share of the whole, that floats can draw."""


class Windows:
    """`whole` has all of the answer. It is more than `mainland` if there are `outposts`.

    `enlarged` is round the mainland's share of the answer, if that is too small to make out.
    """

    def __init__(self, scene: Scene, marked: Sequence[Location]) -> None:
        self._scene = scene
        metres = scene.problem.metres
        mainland, outposts, view, _ = frame(scene, marked)
        self.x = Scale((view.left, view.right), longer_side(view), metres)
        self.y = Scale((view.bottom, view.top), longer_side(view), metres)
        self.whole = self._around(view.corners(), 0.04)
        self.mainland = self._around(mainland.corners(), 0.04) if outposts else self.whole
        self.outposts = [
            _square(self._around(box.corners(), 0.3), _FINEST * side_of(self.whole))
            for box in outposts[:_MOST_OUTPOSTS]
        ]
        outlines = (Box.around(outer) for outer, *_ in scene.problem.region.polygons)
        self._parts = [self._around(box.corners()[::2], 0) for box in outlines]
        self.enlarged = self._round_the_answer()
        zoom = side_of(self.enlarged or self.mainland) / side_of(self.mainland)
        self.grain: mpq = longer_side(mainland) / max(10**4, round(1000 / zoom))
        """How closely curves are to be followed."""

    def at(self, point: Location) -> AxesPoint:
        return self.x(point.x), self.y(point.y)

    def exact(self, spot: AxesPoint) -> Vertex:
        return as_vertex(Point(self.x.exact(spot[0]), self.y.exact(spot[1])))

    def specks(self, window: Window) -> list[AxesPoint]:
        """Where the region's parts are, if every one is too small to make out in this window."""
        is_small = all(side_of(part) < _SPECK * side_of(window) for part in self._parts)
        return [(left, bottom) for left, _, bottom, _ in self._parts] if is_small else []

    def free_corners(self) -> list[AxesPoint]:
        """Places for insets on the whole map, as shares of it. Those that hide least come first."""
        left, right, bottom, top = self.whole

        def hidden(corner: AxesPoint) -> int:
            x, y = left + corner[0] * (right - left), bottom + corner[1] * (top - bottom)
            inset = x, x + INSET * (right - left), y, y + INSET * (top - bottom)
            shown = filter(None, [self.mainland, self.enlarged, *self.outposts])
            return sum(_touch(inset, window) for window in shown)

        return sorted(_CORNERS, key=hidden)

    def out_of_view(self) -> str:
        """What even the whole map leaves out, in words."""
        problem = self._scene.problem
        groups = mapped_groups(problem)
        parts = [polygon[0][0] for polygon in problem.region.polygons]
        sites = {place.point for group in groups for place in group.dots}
        shapes = [shape.box for group in groups for shape in group.shapes]
        counts = {
            ("outlying part", "outlying parts"): self._unseen(parts),
            ("site", "sites"): self._unseen(sites),
            ("line or area", "lines or areas"): sum(not self._meets(box) for box in shapes),
            ("existing facility", "existing facilities"): self._unseen(problem.existing),
        }
        words = [f"{n:,} {one if n == 1 else many}" for (one, many), n in counts.items() if n]
        return f"{' and '.join(words)} out of view" if words else ""

    def _unseen(self, points: Iterable[Location]) -> int:
        return sum(not holds(self.whole, self.at(point)) for point in points)

    def _meets(self, box: Box) -> bool:
        return _touch(self.whole, self._around(box.corners()[::2], 0))

    def _round_the_answer(self) -> Window | None:
        scene = self._scene
        main = scene.suitable or scene.weak_pareto or scene.pareto
        sets = [main] if main else [optimum.where for optimum in scene.optima]
        points = [corner for shown in sets for corner in shown.corners()]
        points += (arc.curve.middle() for shown in sets for arc in shown.locations.arcs)
        points = [point for point in points if holds(self.mainland, self.at(point))]
        if not points:
            return None
        answer = self._around(points, 0)
        parcels = []
        if self.specks(self.mainland):
            parcels = [part for part in self._parts if _touch(part, answer)]
        lefts, rights, bottoms, tops = zip(answer, *parcels, strict=True)
        window = _square(_padded((min(lefts), max(rights), min(bottoms), max(tops)), 0.15))
        is_small = _FINEST * side_of(self.whole) < side_of(window) < 0.35 * side_of(self.mainland)
        return window if is_small else None

    def _around(self, points: Iterable[Location], margin: float) -> Window:
        xs, ys = zip(*map(self.at, points), strict=True)
        return _padded((min(xs), max(xs), min(ys), max(ys)), margin)


def _padded(window: Window, margin: float) -> Window:
    left, right, bottom, top = window
    pad = margin * side_of(window)
    return left - pad, right + pad, bottom - pad, top + pad


def _touch(one: Window, other: Window) -> bool:
    across = one[0] <= other[1] and other[0] <= one[1]
    return across and one[2] <= other[3] and other[2] <= one[3]


def side_of(window: Window) -> float:
    return max(window[1] - window[0], window[3] - window[2])


def holds(window: Window, spot: AxesPoint) -> bool:
    return window[0] <= spot[0] <= window[1] and window[2] <= spot[1] <= window[3]


def _square(window: Window, least: float = 0) -> Window:
    left, right, bottom, top = window
    half = max(side_of(window), least) / 2
    x = (left + right) / 2
    y = (bottom + top) / 2
    return x - half, x + half, y - half, y + half
