"""Which coordinate system each layer is in, and whether the layers belong together.

Degrees are never to be treated as planar, nor small planar numbers as degrees. What a source
declares is believed; the rest is inferred from the other layers, and announced.
"""

from collections.abc import Sequence

from exactloc.errors import InputError, notice, option, within
from exactloc.geometry.primitives import Box, Point, Vertex, point_text
from exactloc.model.projection import LONLAT, crs_of
from exactloc.user_data.layer import Axes, Layer

PLANAR = "planar"


def fits_degrees(points: Sequence[Vertex]) -> bool:
    return all(-180 <= x <= 360 and -90 <= y <= 90 for x, y in points)


def _swapped(points: Sequence[Vertex]) -> list[Vertex]:
    return [Point(y, x) for x, y in points]


def _looks_like_degrees(layer: Layer) -> bool:
    """In range, mostly with three decimals or more, and not just in the unit square."""
    points = layer.vertices()
    fine = sum(100 % int(value.denominator) != 0 for point in points for value in point)
    is_unit = all(abs(value) <= 1 for point in points for value in point)
    fits = fits_degrees(points) or (layer.axes is Axes.UNKNOWN and fits_degrees(_swapped(points)))
    return fits and fine > len(points) and not is_unit


def is_geographic(layer: Layer) -> bool:
    return layer.crs is not None and bool(crs_of(layer.crs).is_geographic)


def assign_systems(layers: Sequence[Layer], crs: str | None) -> str | None:
    """Set each layer's `crs`, and give the projected system that is named, if one is.

    The sites come first. If the result and every `crs` are None, everything is plainly planar.
    """
    for layer in layers:
        with within(layer.title):
            if layer.crs is not None and crs_of(layer.crs).is_engineering:
                layer.crs = None
            layer.crs = layer.crs or (LONLAT if layer.axes is Axes.LONLAT else None)
            if is_geographic(layer):
                _check_degrees(layer)
                if crs == PLANAR:
                    raise InputError("it says that it is in degrees, so it cannot be planar")
    if crs == PLANAR:
        for layer in layers:
            layer.crs = None
        return None
    asked = crs_of(crs) if crs else None
    if asked and not (asked.is_geographic or asked.is_projected):
        raise InputError(f"{option('crs', crs)} is neither a projection nor longitude and latitude")
    stated = [layer.crs for layer in layers if layer.crs and not is_geographic(layer)]
    target = crs if asked and asked.is_projected else next(iter(stated), None)
    degrees = crs if asked and asked.is_geographic else None
    in_degrees = degrees or _degrees_are_evident(layers, target is not None)
    for layer in layers:
        if layer.crs is None:
            with within(layer.title):
                _infer(layer, layers, target, degrees or (LONLAT if in_degrees else None))
                if target != crs and layer.crs is not None and layer.crs == target:
                    name = crs_of(layer.crs).name
                    notice(
                        f"it was taken to be in {name}, "
                        f"as another file is (if not: {option('crs')})"
                    )
    return target


def _degrees_are_evident(layers: Sequence[Layer], has_target: bool) -> bool:
    geojson = [layer for layer in layers if layer.axes is Axes.GEOJSON and layer.crs is None]
    fitting = [layer for layer in geojson if fits_degrees(layer.vertices())]
    unlabelled = [layer for layer in layers if layer.axes is not Axes.PLANAR]
    return any(map(is_geographic, layers)) or bool(
        fitting
        and (has_target or len(fitting) == len(layers) or any(map(_looks_like_degrees, unlabelled)))
    )


def _infer(layer: Layer, layers: Sequence[Layer], target: str | None, degrees: str | None) -> None:
    crs, planar, lonlat = option("crs"), option("crs", PLANAR), option("crs", LONLAT)
    if degrees and fits_degrees(layer.vertices()):
        layer.crs = degrees
        if layer.axes is not Axes.GEOJSON:
            notice(f"its coordinates were read as longitude and latitude (if not: {planar})")
    elif degrees and not target:
        if fits_degrees(_swapped(layer.vertices())):
            _check_degrees(layer)
        raise InputError(
            f"its coordinates are not degrees, but {crs} or another file is in longitude and "
            f"latitude: they are different systems. Name this file's system with {crs}, or give "
            f"{planar} if nothing is in degrees"
        )
    else:
        layer.crs = target
        others = [other for other in layers if other is not layer]
        if _looks_like_degrees(layer):
            are_larger = bool(others) and not any(fits_degrees(o.vertices()) for o in others)
            if target or are_larger or all(each.axes is not Axes.PLANAR for each in layers):
                raise InputError(
                    "its coordinates look like longitude and latitude, and may be in a different "
                    "system from the rest. If they are, name its columns lon and lat or give "
                    f"{lonlat}; if not, give {planar}"
                )
            notice(f"its coordinates were read as planar; if they are degrees, give {lonlat}")
        elif layer.axes is Axes.GEOJSON and fits_degrees(layer.vertices()):
            notice(f"its coordinates were read as planar; if they are degrees, give {lonlat}")


def _check_degrees(layer: Layer) -> None:
    for point in layer.vertices():
        if not fits_degrees([point]):
            swapped = fits_degrees(_swapped(layer.vertices()))
            hint = "the axes seem to be swapped" if swapped else "is it in a projected system?"
            raise InputError(f"{point_text(point)} is not a longitude and a latitude; {hint}")


def check_together(sites: Layer, region: Layer) -> None:
    """Sites may lie outside the region. But if none is even near it, something may be amiss."""
    if sites.crs != region.crs and not (is_geographic(sites) and is_geographic(region)):
        return
    left, bottom, right, top = Box.around(region.vertices())
    width, height = (right - left) / 4, (top - bottom) / 4
    near = Box(left - width, bottom - height, right + width, top + height)
    turns = (-360, 0, 360) if is_geographic(sites) else (0,)
    points = sites.vertices()
    here, swapped = (
        sum(any(near.holds(Point(p[i] + turn, p[1 - i])) for turn in turns) for p in points)
        for i in (0, 1)
    )
    if here:
        return
    if is_geographic(sites) and 2 * swapped > len(points):
        raise InputError(
            f"the axes of {sites.title} or of {region.title} seem to be swapped: the sites are "
            "far from the region, but in it with longitude and latitude exchanged"
        )
    if is_geographic(sites) and Axes.PLANAR in (sites.axes, region.axes):
        raise InputError(
            f"{sites.title} and {region.title} seem to be in different systems: one has x and y, "
            f"the other degrees, and they are far apart. Name the system with {option('crs')}"
        )
    cause = "are the axes swapped?" if swapped else "are they in different systems?"
    notice(f"no site of {sites.title} is near {region.title}; {cause}")
