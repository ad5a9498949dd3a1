"""The land that would do, as GeoJSON features on the problem's plane."""

from collections.abc import Iterator, Sequence
from typing import Any

import shapely
from gmpy2 import mpq

from exactloc.geometry.approximate.geo_interface import polygons_geometry
from exactloc.geometry.kernel.primitives import Box
from exactloc.geometry.kernel.rings import Polygon
from exactloc.geometry.sets.region import Region
from exactloc.model.problem import Problem
from exactloc.present.gis.degrees import mended
from exactloc.present.gis.enclosure_features import outline_of
from exactloc.present.measuring.land_parts import land_parts
from exactloc.present.text.words import plain_float

_LEAST_SHARE = mpq(1, 10**9)
"""A polygon that is narrower than this, as a share of its coordinates, may be lost to rounding."""
_LEAST_METRES = mpq(1, 100)
"""Likewise, if it will be put in degrees."""


def land_features(
    problem: Problem, inner: Region | None, outer: Region, reached: bool
) -> Iterator[tuple[dict[str, Any], dict[str, Any]]]:
    """One for each part of the inner region, and one for all of the outer, if that differs.

    A speck of the inner region is left out. A speck of the outer one is given as a box round it.
    """

    def properties(name: str, area: mpq) -> dict[str, Any]:
        unit = (problem.metres or 1) ** 2
        return {"set": name, "area": plain_float(area * unit), "reached": reached}

    for part in land_parts(inner, outer):
        if polygons := [own for own in part.inner if not _is_a_speck(own, problem)]:
            yield properties("allowed", part.areas[0]), polygons_geometry(polygons)
    if outer != inner:
        yield properties("may_be_allowed", outer.area), _with_specks(outer.polygons, problem)


def _is_a_speck(polygon: Polygon, problem: Problem) -> bool:
    box = Box.around(polygon[0])
    least = _LEAST_SHARE * max(map(abs, box))
    if problem.projection:
        least = max(least, _LEAST_METRES / problem.projection.metres)
    return min(box.right - box.left, box.top - box.bottom) < least


def _with_specks(polygons: Sequence[Polygon], problem: Problem) -> dict[str, Any]:
    specks = [Box.around(own[0]) for own in polygons if _is_a_speck(own, problem)]
    large = [own for own in polygons if not _is_a_speck(own, problem)]
    geometries = [mended(polygons_geometry(large))] if large else []
    if specks:
        geometries.append(outline_of(specks, problem))
    return dict(shapely.union_all(list(map(shapely.geometry.shape, geometries))).__geo_interface__)
