"""Forbidden zones: polygons, and all that is within a distance of points, lines and polygons."""

import os
import re
from collections.abc import Mapping
from contextlib import suppress
from typing import Any, NamedTuple

from gmpy2 import mpq

from exactloc.errors import InputError, notice, option, quoted, within
from exactloc.exact.display import decimal_text
from exactloc.exact.reading import rational
from exactloc.exact.surd import ZERO
from exactloc.files import label_and_source
from exactloc.geometry.planar.overlay import combine
from exactloc.geometry.sets.buffers import without_buffer
from exactloc.geometry.sets.region import Region, canonical_region
from exactloc.model.land_use import ForbiddenZone
from exactloc.model.projection import Projection, box_in_degrees
from exactloc.model.readings import METRES_IN, length_text
from exactloc.user_data.layer import Layer, Reading
from exactloc.user_data.named_areas import named_areas
from exactloc.user_data.outlines import checked_region
from exactloc.user_data.planes.nearby import lines_near
from exactloc.user_data.planes.plane import moved_region
from exactloc.user_data.planes.projecting import cropped, keep_near
from exactloc.user_data.planes.systems import is_geographic
from exactloc.user_data.sources import read_layer

_LENGTH = re.compile(r"\s*([-+.0-9].*?)\s*([A-Za-z]*)\s*", re.DOTALL)


class Clearance(NamedTuple):
    amount: mpq
    unit: str
    """Empty for the plane's own."""


class Zone(NamedTuple):
    name: str
    layer: Layer
    distance: Clearance | None


def read_zones(forbid: Any, reading: Reading) -> list[Zone]:
    """A list is a list of zones, unless it is itself coordinates."""
    if isinstance(forbid, list | tuple) and not any(isinstance(z, list | tuple) for z in forbid):
        return [_read_zone(zone, f"zone {i + 1}", reading) for i, zone in enumerate(forbid)]
    return [] if forbid is None else [_read_zone(forbid, "zone 1", reading)]


def _spelling(distance: str) -> str:
    if option("forbid") == "--forbid":
        return f"--forbid {distance}=FILE"
    return f"forbid={{'within': {distance!r}, 'of': source}}"


def _advice() -> str:
    return f"; to keep away from points or lines, give a distance, as in {_spelling('500m')}"


def _read_zone(source: object, name: str, reading: Reading) -> Zone:
    """It has this name unless it is a file."""
    distance = None
    if isinstance(source, str):
        label, source = label_and_source(source)
        distance = None if label is None else _read_distance(label)
    elif isinstance(source, Mapping) and "within" in source:
        if source.keys() != {"within", "of"}:
            raise InputError(f"expected {_spelling('500m')}, not the keys {quoted(list(source))}")
        distance = _read_distance(source["within"])
        source = source["of"]
    reading = reading._replace(any_shape=distance is not None, advice=_advice())
    layer = read_layer(source, "forbid", reading, polygons=True)
    if layer.points:
        layer.lines += ((point,) for point in layer.vertices())
        layer.points = []
    if layer.is_one_ring and not (isinstance(source, list | tuple) or hasattr(source, "tolist")):
        notice(f"{layer.title}: its rows were read as the vertices of one polygon{_advice()}")
    is_file = isinstance(source, str | os.PathLike)
    return Zone(os.path.basename(layer.title) if is_file else name, layer, distance)


def _read_distance(value: object) -> Clearance:
    number, unit = value, ""
    if isinstance(value, str) and (match := _LENGTH.fullmatch(value)):
        number, unit = match[1], match[2].lower()
    try:
        amount = rational(number)
    except InputError:
        amount = None
    if amount is None or amount <= 0:
        raise InputError(f"{quoted(value)} is not a distance above 0, as in {_spelling('500m')}")
    if unit and unit not in METRES_IN:
        raise InputError(f"the unit of {quoted(value)} is not one of {', '.join(METRES_IN)}")
    return Clearance(amount, unit)


def forbidden_zone(
    zone: Zone, before: Region, after: Region, crs: str | None, target: str | None
) -> ForbiddenZone:
    """On the plane `target`. The two regions are in the system `crs`."""
    changed = set(before.rings) ^ set(after.rings)
    rings = [ring for ring in before.rings if ring in changed]
    rings += (ring[::-1] for ring in after.rings if ring in changed)
    taken = combine([rings])
    if taken and crs != target:
        with suppress(InputError):  # it is too thin to be left after rounding
            area, taken = canonical_region(taken), ()
            taken = moved_region(area, zone.layer, target).polygons
    distance = zone.distance and _in_plane_units(zone.distance, crs)
    return ForbiddenZone(zone.name, distance, taken, named_areas(zone.layer, target))


def without_zone(area: Region, crs: str | None, zone: Zone, repair: bool) -> Region:
    """An area, which is in the system `crs`, without a zone."""
    layer = zone.layer
    rest = area
    with within(layer.title):
        if zone.distance:
            distance = _in_plane_units(zone.distance, crs)
            if crs and not zone.distance.unit:
                taken_as = length_text(distance, _metres_in(crs), 7)
                notice(f"its distance has no unit, and was taken as {taken_as}")
            lines = lines_near(layer, area.bounds.grown(distance), crs)
            rest = without_buffer(rest, lines, distance)
        rest = _without_polygons(rest, crs, layer, repair)
        if rest == area:
            notice("it removes nothing from the region")
    return rest


def _in_plane_units(distance: Clearance, crs: str | None) -> mpq:
    amount, unit = distance
    if crs is None:
        if unit:
            raise InputError(
                "the data's own unit is not known, so give the distance in that unit with no name, "
                f"as in {_spelling(decimal_text(amount, 15))}; or say which projection the data "
                f"is in, with {option('crs')}"
            )
        return amount
    return amount * METRES_IN[unit] / _metres_in(crs) if unit else amount


def _metres_in(crs: str) -> mpq:
    return Projection(crs, None, ZERO).metres


def _without_polygons(area: Region, crs: str | None, zone: Layer, repair: bool) -> Region:
    box = None
    if crs and zone.polygons and is_geographic(zone):  # it may be a layer of the whole world
        corners = [vertex for ring in area.rings for vertex in ring]
        box = area.bounds if zone.crs == crs else box_in_degrees(corners, crs)
        keep_near(zone, box)
    try:
        taken = checked_region(zone.polygons, repair, zone.places) if zone.polygons else None
    except InputError as fault:
        advice = _advice() if zone.is_one_ring else ""
        raise type(fault)(f"{fault}{advice}") from None
    if taken and box and zone.crs != crs:
        taken = cropped(taken, box)
    return area.without(moved_region(taken, zone, crs)) if taken else area
