"""Numbers, places and users' text as a terminal shows them."""

from exactloc.errors import printable
from exactloc.exact.display import decimal_text, magnitude
from exactloc.exact.surd import Number
from exactloc.geometry.primitives import Location, point_text, squared_distance
from exactloc.model.problem import Problem

DIGITS = 7

ROUNDING_NOTE = (
    "Values are sums of squared distances, and lower is better. "
    "Decimals are rounded; --json is exact."
)


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun if count == 1 else 'vertices' if noun == 'vertex' else noun + 's'}"


def value_text(value: Number) -> str:
    return decimal_text(value, DIGITS)


class Places:
    """Writes a problem's locations, with enough digits to tell them apart within its region."""

    def __init__(self, problem: Problem) -> None:
        self._problem = problem
        box = problem.region.bounds
        size = max(box.right - box.left, box.top - box.bottom)
        self._digits = DIGITS + max(0, magnitude(max(map(abs, box))) - magnitude(size))

    def bare(self, point: Location) -> str:
        """The point on the plane and, if the problem has a projection, in degrees too."""
        text = point_text(point, self._digits)
        if projection := self._problem.projection:
            text += " = lon {:.6f}, lat {:.6f}".format(*projection.lonlat(point))
        return text

    def named(self, point: Location) -> str:
        """The point, with the name of the nearest inhabited site if the sites have names."""
        if self._problem.names is None:
            return self.bare(point)
        nearest = min(
            self._problem.inhabitants.places, key=lambda place: squared_distance(point, place.point)
        )
        relation = "at" if nearest.point == point else "nearest to"
        return f"{self.bare(point)}, {relation} {printable(self._problem.names[nearest.sites[0]])}"
