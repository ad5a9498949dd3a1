"""Numbers, places and users' text as a terminal shows them."""

import math
import textwrap
import unicodedata
from collections.abc import Sequence
from functools import cache

from exactloc.errors import printable
from exactloc.exact.display import decimal_text, magnitude, rounded
from exactloc.exact.surd import Number
from exactloc.geometry.kernel.primitives import Location, point_text
from exactloc.geometry.sets.pointset import PointSet
from exactloc.model.criteria import Criterion
from exactloc.model.inhabitants import Inhabitants, Place
from exactloc.model.problem import Problem
from exactloc.present.measuring.nearby import RankFinder, groups_in_use, longer_side

DIGITS = 7
WIDTH = 100

_PLURALS = {"vertex": "vertices", "stretch": "stretches", "box": "boxes"}
_PARTS = ("point", "segment", "area", "arc", "curved area")


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun if count == 1 else _PLURALS.get(noun, noun + 's')}"


def contents(locations: PointSet, problem: Problem) -> str:
    """How many parts of each kind a set has. With a gauge, none is really curved."""
    sizes = dict(zip(_PARTS, map(len, vars(locations).values()), strict=False))
    if problem.metric.is_flat:
        sizes["segment"] += sizes.pop("arc")
        sizes["area"] += sizes.pop("curved area")
    return ", ".join(counted(size, noun) for noun, size in sizes.items() if size)


def value_text(value: Number) -> str:
    return decimal_text(value, DIGITS)


def plain_float(value: Number) -> float | None:
    """To twelve digits, for JSON, which has no infinity."""
    number = float(rounded(value, 12))
    return number if math.isfinite(number) else None


def shortened(text: str, most: int = 40) -> str:
    """A user's text, made printable and cut to a length."""
    text = printable(text)
    return text if len(text) <= most else text[: most - 3] + "..."


def short_name(criterion: Criterion) -> str:
    return shortened(str(criterion))


def wrapped(text: str, indent: str = "  ") -> list[str]:
    """The text on lines that fit, each after the first with this indent."""
    return textwrap.wrap(
        text, WIDTH, subsequent_indent=indent, break_long_words=False, break_on_hyphens=False
    )


def width_of(text: str) -> int:
    """In a terminal's columns, of which a Chinese or Japanese letter takes two."""
    letters = (letter for letter in text if not unicodedata.combining(letter))
    return sum(2 if unicodedata.east_asian_width(letter) in ("W", "F") else 1 for letter in letters)


def table(columns: Sequence[Sequence[str]], indent: str = "") -> list[str]:
    """The columns side by side. Rows that are blank are left out."""
    widths = [max(map(width_of, column)) for column in columns]
    padded = (
        [cell + " " * (width - width_of(cell)) for cell in column]
        for column, width in zip(columns, widths, strict=True)
    )
    lines = ((indent + "  ".join(row)).rstrip() for row in zip(*padded, strict=True))
    return [line for line in lines if line]


class Places:
    """Writes a problem's locations, with enough digits to tell them apart within its region."""

    def __init__(self, problem: Problem) -> None:
        self._problem = problem
        self._ranking = cache(RankFinder)
        box = problem.region.bounds
        self._digits = DIGITS + max(0, magnitude(max(map(abs, box))) - magnitude(longer_side(box)))

    def bare(self, point: Location) -> str:
        """The point on the plane and, if the problem has a projection, in degrees too."""
        text = point_text(point, self._digits)
        if projection := self._problem.projection:
            text += " = lon {:.6f}, lat {:.6f}".format(*projection.lonlat(point))
        return text

    def for_pasting(self, point: Location) -> str:
        """As `check --at` takes it: in degrees if the problem has a projection."""
        if projection := self._problem.projection:
            return "{:.6f},{:.6f}".format(*projection.lonlat(point))
        return ",".join(decimal_text(value, self._digits) for value in point)

    def named(self, point: Location) -> str:
        """The point, and its nearest site if that has a name."""
        return ", ".join(filter(None, [self.bare(point), self.whereabouts(point)]))

    def whereabouts(self, point: Location) -> str:
        """Such as "nearest to Mito", or nothing."""
        place = self._nearest(point)
        if place is None or not self._name(place):
            return ""
        return f"{'nearest to' if place.distance_to(point) else 'at'} {self._name(place)}"

    def site_at(self, point: Location) -> str:
        """Such as "which is site 3", or nothing."""
        sites = self._problem.stated_sites
        return f"which is site {sites.index(point) + 1}" if point in sites else ""

    def nearest_name(self, point: Location) -> str:
        place = self._nearest(point)
        return "" if place is None else self._name(place)

    def name_at_rank(self, inhabitants: Inhabitants, rank: int, point: Location) -> str:
        if self._problem.names is None:
            return ""
        return self._name(self._ranking(inhabitants).place_of(rank, point))

    def _nearest(self, point: Location) -> Place | None:
        if self._problem.names is None:
            return None
        groups = [group.without_caps for group in groups_in_use(self._problem).values()]
        groups = [group for group in groups if not group.has_shapes] or groups
        nearest = (self._ranking(group).place_of(0, point) for group in groups)
        return min(nearest, key=lambda place: place.distance_to(point))

    def _name(self, place: Place) -> str:
        assert self._problem.names is not None
        return shortened(self._problem.names[place.sites[0]], 30)
