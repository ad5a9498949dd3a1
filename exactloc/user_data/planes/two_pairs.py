"""Tables that give each point twice: as x and y, and as longitude and latitude.

x and y are usually the finer pair, but they do not say which projection they are in, and the
automatic one moves with the data. So they are checked against the longitudes and latitudes.
"""

import math
from collections.abc import Sequence
from typing import NamedTuple

from gmpy2 import mpq

from exactloc.errors import InputError, notice, option, quoted
from exactloc.exact.surd import ONE, ZERO, Number
from exactloc.geometry.kernel.primitives import Location
from exactloc.model.projection import GRID, LONLAT, datum_shift_error, metres_per_unit, transform
from exactloc.model.readings import length_text
from exactloc.user_data.layer import Axes, Layer
from exactloc.user_data.planes.systems import is_geographic
from exactloc.user_data.rounding import last_digit

_METRES_IN_A_DEGREE = 111_700
"""At most."""
_COARSEST_IN_DEGREES = mpq(1, 100)
_SECOND = mpq(1, 3600)
_LAST_DIGITS = 1.5
"""Rounding two coordinates moves a point by up to 0.71 of a last digit, and the page's degrees may
be off by 0.35 more."""
_WORST_SHIFT = 1000
"""In metres, where PROJ can only guess the shift between two datums."""
_FARTHEST = 10**12
_SAMPLE = 50


class _Disagreement(NamedTuple):
    index_of_point: int
    metres: float
    """Infinite if x and y are nowhere on the Earth."""

    def text(self, layer: Layer) -> str:
        how_far = "nowhere near"
        if math.isfinite(self.metres):
            how_far = f"{length_text(mpq(self.metres), ONE, 3)} from"
        place = layer.site_text(self.index_of_point)
        return f"the x and y of {place} are {how_far} its longitude and latitude"


def choose_pair(layer: Layer, crs: str | None) -> None:
    """Keep the points' x and y, unless in the system `crs` they are not where the degrees say."""
    if layer.second_pair is None:
        return
    used, columns, lonlats = layer.second_pair
    disagreement = None if crs is None else _disagreement(layer, crs)
    if disagreement is None:
        notice(f"of its two pairs of coordinates, {' and '.join(map(quoted, used))} were used")
        if crs and None in lonlats:
            notice(
                f"{layer.site_text(lonlats.index(None))} has no longitude and latitude that can "
                "be read, so its x and y were not checked against this problem's projection"
            )
        return
    cause = f"in this problem's projection, {disagreement.text(layer)}"
    if None in lonlats:
        place = layer.site_text(lonlats.index(None))
        raise InputError(f"{cause}, so x and y cannot be used; but {place} has nothing else")
    names = " and ".join(map(quoted, columns))
    notice(f"{cause}; so of its two pairs of coordinates, {names} were used")
    layer.axes = Axes.LONLAT
    layer.points = list(filter(None, lonlats))


def caution_if_pairs_disagree(sites: Layer) -> None:
    """For sites whose x and y were taken to be in a projection."""
    if not (sites.second_pair and sites.crs) or is_geographic(sites):
        return
    if disagreement := _disagreement(sites, sites.crs):
        lon, lat = sites.second_pair.lonlat_columns
        sites.caution(
            f"{disagreement.text(sites)}, and may be in another projection. "
            f"To use the degrees, give {option('columns', f'lon={lon},lat={lat}')}"
        )


def _disagreement(layer: Layer, crs: str) -> _Disagreement | None:
    """The first point whose two places are farther apart than their digits and PROJ explain."""
    import pyproj

    assert layer.second_pair
    given = {i: lonlat for i, lonlat in enumerate(layer.second_pair.lonlats) if lonlat}
    if not given:
        return None
    points = [layer.points[index] for index in given]
    lonlats = list(given.values())
    found = transform(crs, LONLAT, *_as_floats(points), strict=False)
    *_, gaps = pyproj.Geod(ellps="WGS84").inv(*found, *_as_floats(lonlats))
    allowed = _allowance(points, lonlats, crs)
    for index, gap in zip(given, gaps, strict=True):
        if math.isnan(gap) or gap > allowed:
            return _Disagreement(index, math.inf if math.isnan(gap) else gap)
    return None


def _allowance(points: Sequence[Location], lonlats: Sequence[Location], crs: str) -> float:
    """In metres."""
    on_plane = float(max(_finest_digit(points, ONE, ZERO), GRID)) * metres_per_unit(crs)
    on_globe = float(_finest_digit(lonlats, _COARSEST_IN_DEGREES, _SECOND)) * _METRES_IN_A_DEGREE
    shift = datum_shift_error(LONLAT, crs, float(lonlats[0].x), float(lonlats[0].y))
    return _LAST_DIGITS * (on_plane + on_globe) + min(shift, _WORST_SHIFT)


def _finest_digit(points: Sequence[Location], coarsest: mpq, if_no_decimal: mpq) -> mpq:
    """One number may end in zeros, so the first rows of both columns are looked at together."""
    digits = (last_digit(value, coarsest) for point in points[:_SAMPLE] for value in point)
    return min(digit or if_no_decimal for digit in digits)


def _as_floats(points: Sequence[Location]) -> tuple[list[float], list[float]]:
    def bounded(value: Number) -> float:
        return float(value) if -_FARTHEST < value < _FARTHEST else math.inf

    return [bounded(x) for x, _ in points], [bounded(y) for _, y in points]
